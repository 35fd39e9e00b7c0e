"""Counting a table's fish by length class and sample."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from workbench import reading
from workbench._base.checks import number
from workbench._text import InputError, Note, assumption, for_python, warning
from workbench.biology import Floats
from workbench.fitting._catch_curves import require_counts
from workbench.reading import Description, Rows, describe

_ROUND_WIDTHS = np.outer([0.01, 0.1, 1, 10], [1, 2, 5]).ravel()
_MOST_KEPT = {"fish": 100, "tally": 250}  # recorded classes; any more are grouped
_MOST_CLASSES = 5000


class LengthTally(NamedTuple):
    """``counts`` by mid-length in cm (rows) and by date or year (columns), and ``notes`` on what was assumed."""

    counts: pd.DataFrame
    notes: tuple[str, ...]


def length_tally(table: Any, *, width: float | None = None, **choices: Any) -> LengthTally:
    """The fish of any table of lengths, in even classes. A table with no dates or years has the one column "all".

    Classes are ``width`` cm wide: by default as recorded, or a round width that gives about 40 where lengths were
    measured finely. The ``choices`` are those of `describe`.

    >>> from workbench import fitting
    >>> fitting.length_tally({"length": [31.5, 32.2, 36.1, 44.8]}, width=5).counts["all"].tolist()
    [2.0, 1.0, 1.0]
    """
    data = reading.by_sample(describe(table, **choices))
    require_counts(data)
    rows = reading.rows_of(data, ["length"], 3, keep_plus=True)
    if data.has("age") and reading.are_means(data, rows, "age"):
        raise InputError("These lengths are the means of age classes. Give the lengths of single fish, or tallies.")
    if not rows.counts.any():
        raise InputError("Every count is 0 or blank. Give the number of fish in each class.")
    notes = rows.notes
    labels = reading.sample_labels(data, notes).reindex(rows.values.index)
    if undated := rows.counts[labels.isna()].sum():
        level = "warning" if undated > 0.03 * rows.counts.sum() else "info"
        notes.append(Note("{n:,.0f} fish have no date, and are left out.", n=undated, level=level))
    lengths = _with_plus_group(data, rows)
    places, mids = _classes_of(data, lengths, rows.counts, width, notes)
    if (
        reading.record_of(data).wide
        and data.rows == "tally"
        and width is None
        and (absent := len(mids) - len(np.unique(places)))
    ):
        notes.append(assumption("Classes that have no row ({absent}) are taken to be empty.", absent=absent))
    tallies = pd.DataFrame({"place": places, "sample": labels.array, "fish": rows.counts})
    counts = tallies.groupby(["place", "sample"])["fish"].sum().unstack(fill_value=0.0)
    counts = counts.reindex(range(len(mids)), fill_value=0.0).set_axis(pd.Index(mids, name="mid_length"))
    return LengthTally(counts.rename_axis(columns=None), tuple(dict.fromkeys(notes)))


def _with_plus_group(data: Description, rows: Rows) -> Floats:
    limit = reading.plus_length(data)
    share = rows.counts[rows["length"] >= limit].sum() / rows.counts.sum()
    if share > 0.05:
        raise InputError(
            "{share:.0%} of the fish are pooled as {limit:g}+ cm, but growth and fishing show in the largest fish. "
            "Give their own lengths.",
            share=share,
            limit=limit,
        )
    if share > 0:
        rows.notes.append(
            warning(
                "The fish of {limit:g}+ cm are counted in one class, which makes l_inf and SPR too low.", limit=limit
            )
        )
    return np.minimum(rows["length"], limit)


def _classes_of(
    data: Description, lengths: Floats, counts: Floats, width: float | None, notes: list[str]
) -> tuple[np.ndarray, Floats]:
    """Each row's class, counted from the first, and the classes' mid-lengths."""
    recorded = data.class_width or 0.0
    large = float(np.quantile(lengths[counts > 0], 0.99))
    if data.rows == "tally":
        _require_even(data, lengths, counts, recorded)
    is_coarse = bool(recorded) and large - lengths.min() <= _MOST_KEPT[data.rows or "fish"] * recorded
    if width is not None:
        width = number("width", width, above=0)
        if abs(reading.nearest_width(width, recorded) - width) > 1e-4 * width:
            raise InputError(
                "width is {width:g}, but classes of {recorded:g} cm cannot be split. Give a multiple, such as "
                "{twice:g} or {thrice:g}.",
                width=width,
                recorded=recorded,
                twice=2 * recorded,
                thrice=3 * recorded,
            )
    elif is_coarse:
        width = recorded
    else:
        width = reading.nearest_width(_ROUND_WIDTHS[np.argmin(np.abs(np.log(_ROUND_WIDTHS * 45 / large)))], recorded)
        notes.append(
            Note("The fish are grouped in classes of {width:g} cm.", width=width)
            + for_python(
                Note(" For others, pass width={width!s}.", width=round(2 * width, 6) if width % 0.5 else int(2 * width))
            )
        )
    if np.ptp(lengths) > _MOST_CLASSES * width:
        raise InputError(
            "Lengths up to {largest:g} cm make over {n:,} classes of {width:g} cm. Check the largest length, or use "
            "wider classes.",
            largest=lengths.max(),
            n=_MOST_CLASSES,
            width=width,
        )

    if recorded > large / 100:
        notes += reading.marks_note(data)
    lower = lengths - (recorded / 2 if data.length_marks == "middle" else 0)
    origin = np.median(np.round(lower % recorded, 6) % round(recorded, 6)) if recorded else 0.0
    places = np.floor((lower - origin) / width + 1e-5).astype(int)
    mids = origin + width * (np.arange(places.min(), places.max() + 1) + 0.5)
    return places - places.min(), np.round(mids, 8)


def _require_even(data: Description, lengths: Floats, counts: Floats, recorded: float) -> None:
    """Wide steps between well-filled classes are wider classes, and not empty ones left out."""
    totals = pd.Series(counts).groupby(lengths).sum()
    marks, steps = totals.index.to_numpy(), np.diff(totals.index)
    if len(marks) >= 100 or len(marks) < 3:
        return
    is_listed = bool(reading.record_of(data).wide or reading.written_limits(data))
    is_off_grid = is_listed and np.median(steps) > 1.5 * recorded
    is_crowded = totals[totals > 0].median() >= 5  # or else they are single fish, measured finely
    is_uneven = len({round(high - low, 6) for low, high in reading.written_limits(data)}) > 1
    if is_off_grid or is_uneven or (is_crowded and reading.own_edges(marks, totals.to_numpy(), recorded) is not None):
        place = np.argmax(np.abs(steps - steps[0]) > 0.01 * steps[0])
        if place:
            raise InputError(
                "The classes are uneven: lengths step by {first:.3g} cm at first, but by {later:.3g} cm after "
                "{length:g}. Regroup the fish in classes of one width, with a row for each empty class.",
                first=steps[0],
                later=steps[place],
                length=marks[place],
            )
