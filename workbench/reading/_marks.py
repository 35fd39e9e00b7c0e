"""What a length stands for: the lower limit or the middle of its class, and how wide that class is."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from workbench._text import InputError, Note, assumption, listed, to_pass
from workbench.reading._classes import are_middles, resolution
from workbench.reading._hints import hints
from workbench.reading._options import OPTIONS
from workbench.reading._questions import Answer, question
from workbench.reading._scales import is_grid, numbers_in
from workbench.reading._table import Draft

_MATTERS = 0.03  # half a class, as a share of the mean length
_MIDDLES = assumption(
    "Lengths are taken as the middles of their classes. If not, {remedy}.", remedy=to_pass(length_marks="'lower'")
)


def settle_marks(draft: Draft, length: str, counts: pd.Series, keys: list[str]) -> tuple[float | None, str | None]:
    """The width of the classes, and whether a length is the "lower" limit or the "middle". None where nothing tells."""
    options, record = draft.options, draft.record
    if not draft.has(length):
        return options.class_width, options.length_marks
    lengths = numbers_in(draft.table[length])
    width, hinted = options.class_width or resolution(lengths.dropna().to_numpy()), hints(draft.title(length))
    if length in record.ranges:
        marks: str | None = "lower"
        width = options.class_width or _even_width(record.ranges[length]) or width
    elif options.length_marks or length == "mid_length" or "middle" in hinted:
        marks = options.length_marks or "middle"
    elif hinted & {"lower", "upper"}:
        marks = "lower"
        if "lower" not in hinted:
            draft.table = draft.table.assign(**{length: (lengths - width).round(10)})
    else:
        marks = _guessed(draft, length, lengths, counts, width)
    if not options.class_width and (by_sample := _widths_by_sample(draft, length, keys, counts)) is not None:
        lower = numbers_in(draft.table[length]) - (by_sample / 2 if marks == "middle" else 0)
        width, lower = in_one_width(lower, by_sample)
        draft.table, marks = draft.table.assign(**{length: lower}), "lower"
        record.ranges.pop(length, None)
        record.say(regrouped_note(by_sample, width), length)
    return width or None, marks


def _even_width(ranges: list[list[float]]) -> float:
    widths = np.diff(ranges).round(6)
    return float(widths.max()) if np.ptp(widths) == 0 else 0.0


def _guessed(draft: Draft, length: str, lengths: pd.Series, counts: pd.Series, width: float) -> str | None:
    is_by_sample = "count" in draft.record.wide.values()  # as FiSAT and the R packages write them, by the middles
    is_halfway = are_middles(lengths.dropna().to_numpy(), width)
    has_room = lengths.min() >= width / 2 - 1e-9
    marks = "middle" if is_halfway or (is_by_sample and has_room) else "lower" if is_by_sample else None
    is_evident = is_halfway and (is_by_sample or (lengths % 1).any() or "class" in hints(draft.title(length)))
    mean = (lengths * counts).sum() / max(counts[lengths.notna()].sum(), 1e-9)
    matters = width > 1.01 and has_room and (is_halfway or width / 2 > _MATTERS * mean)
    if matters and not is_evident and lengths.nunique() > 2 and is_grid(lengths.dropna()):
        menu = OPTIONS["length_marks"].menu
        answers = [Answer(label, one, one == (marks or "lower")) for one, label in menu.items()]
        asked = Note(
            "The lengths are in classes of {width:g} cm. Is {length:g} the lower limit of its class, or the middle?",
            width=width,
            length=lengths.min(),
        )
        draft.record.say(question(asked, "length_marks", answers), length)
    elif is_by_sample and marks == "middle":
        draft.record.say(_MIDDLES, length)
    return marks


def _widths_by_sample(draft: Draft, length: str, keys: list[str], counts: pd.Series) -> pd.Series | None:
    """Each row's class width, if the samples were not all recorded in the same."""
    lengths = numbers_in(draft.table[length])
    if len(lengths) > 50_000 or (lengths % 0.5 > 0).mean() > 0.7:  # or they are measured finely
        return None
    for key in keys:
        is_ample = counts.groupby(draft.table[key]).transform("sum") >= 30  # a few fish may lie evenly by chance
        seen = lengths[is_ample & (counts > 0)] if draft.record.wide else lengths[is_ample]
        widths = seen.groupby(draft.table[key]).agg(_plain_width)
        if widths.nunique() > 1 and widths.max() > 1.01:
            return draft.table[key].map(widths).astype(float).fillna(widths.min())
    return None


def _plain_width(lengths: pd.Series) -> float:
    """Of one sample, if it has enough classes in a row to show it."""
    steps = np.diff(np.unique(lengths.dropna())).round(6)
    is_plain = len(steps) >= 5 and (steps == steps.min()).mean() >= 0.7 and np.allclose(steps % steps.min(), 0)
    return float(steps.min()) if is_plain else np.nan


def in_one_width(lower: pd.Series, widths: pd.Series) -> tuple[float, pd.Series]:
    """The narrowest width whose classes cut none of these, and each row's lower limit in it."""
    classes = pd.DataFrame({"lower": lower, "width": widths}).dropna().drop_duplicates()
    widest = classes["width"].max()
    for width in widest * np.arange(1, 6):
        for origin in np.unique((classes["lower"][classes["width"] == widest] % width).round(6)):
            if ((classes["lower"] - origin + 1e-6) % width + classes["width"] <= width + 1e-4).all():
                return float(width), (origin + width * np.floor((lower - origin + 1e-6) / width)).round(8).clip(lower=0)
    raise InputError(
        "The samples have classes of {widths} cm whose limits never meet. Check whether each length is the lower limit "
        "or the middle of its class, or regroup the fish in classes of one width.",
        widths=listed(sorted(classes["width"].unique().tolist())),
    )


def regrouped_note(widths: Sequence[float] | pd.Series, width: float) -> Note:
    return assumption(
        "The samples were recorded in classes of {widths} cm, and are regrouped in classes of {width:g} cm.",
        widths=listed(sorted({float(one) for one in widths if one})),
        width=width,
    )
