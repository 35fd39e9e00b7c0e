"""Age–length keys: letting the fish that were aged speak for all that were measured."""

from dataclasses import dataclass, field, replace
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from workbench import reading
from workbench._base.checks import number
from workbench._text import InputError, Note, as_warning, assumption, card, kind_of, rounded, to_pass, warning
from workbench.biology import Floats
from workbench.fitting._design import age_zero_flaw
from workbench.reading import Description, Rows, describe, require_rows

_LEAST_UNAGED = 0.05  # below this share, a key would change next to nothing
_ROUND_WIDTHS = (0.1, 0.2, 0.5, 1, 2, 5, 10, 20)


@dataclass(frozen=True, kw_only=True, eq=False)
class Sample:
    """The rows of a fit. Each stands for ``rows.counts`` fish seen, and each of those for ``raising`` fish measured."""

    rows: Rows
    raising: Floats
    strata: np.ndarray | None = None  # each row's length class, where a key is in use
    edges: Floats | None = None
    flaw: str = ""

    @property
    def weights(self) -> Floats:
        return self.rows.counts * self.raising

    def covariance(self, influence: Floats) -> Floats:
        """Of the sum of each fish's ``influence``: from which fish were caught, and then from which were aged."""
        covariance = (influence.T * self.weights) @ influence
        if self.strata is None:
            return covariance
        aged = np.bincount(self.strata, self.rows.counts)[self.strata]
        sums = np.column_stack([np.bincount(self.strata, self.rows.counts * column) for column in influence.T])
        # A class's only aged fish shows no spread, so its whole influence stands in.
        deviations = influence - np.where(aged > 1, 1 / aged, 0)[:, np.newaxis] * sums[self.strata]
        factors = self.weights * (self.raising - 1) * aged / np.maximum(aged - 1, 1)
        return covariance + (deviations.T * factors) @ deviations


_KEYS: WeakKeyDictionary[Description, Sample] = WeakKeyDictionary()  # several fits of one table share a key


def aged_sample(
    data: Description, names: list[str], at_least: int, *, key: bool | None, keep_plus: bool = False
) -> Sample:
    """The rows with these columns, age among them, raised by a key where only some measured fish were aged."""
    if key is False or not data.has("length", "age") or not (key or _is_subsample(data)):
        rows = reading.rows_of(data, names, at_least, keep_plus=keep_plus)
        measured = (
            reading.rows_of(data, ["age"], 1, optional=["length"], keep_plus=True)
            if data.has("age", "length")
            else rows
        )
        return Sample(rows=rows, raising=np.ones(len(rows.counts)), flaw=age_zero_flaw(measured))
    if data not in _KEYS:
        _KEYS[data] = _keyed(data, None)
    sample = _KEYS[data]
    values = sample.rows.values
    if others := [name for name in names if name not in values]:
        measured = reading.rows_of(data, ["length"], 1, optional=others, keep_plus=True).values
        values = values.join(measured[others])
    kept = values[names].notna().all(axis=1).to_numpy()
    if not keep_plus:
        kept = kept & (values["age"] < data.plus_groups.get("age", np.inf)).to_numpy()
    require_rows(kept.sum(), names, at_least)
    rows = Rows(values[kept], sample.rows.counts[kept], list(sample.rows.notes))
    return replace(sample, rows=rows, raising=sample.raising[kept], strata=np.asarray(sample.strata)[kept])


def _is_subsample(data: Description) -> bool:
    measured = data.counts[reading.values_of(data, "length") > 0]
    unaged = measured[reading.values_of(data, "age").isna()].sum()
    return bool(_LEAST_UNAGED * measured.sum() < unaged < measured.sum())


def _width(data: Description, aged: Floats, counts: Floats) -> float:
    """The finest round width with five aged fish to a class, but with eight classes at least."""
    recorded = data.class_width or 0
    widths = sorted({reading.nearest_width(width, recorded) for width in _ROUND_WIDTHS})
    for width, wider in zip(widths, [*widths[1:], np.inf], strict=True):
        if counts.sum() >= 5 * len(np.unique(aged // width)) or np.ptp(aged) < 8 * wider:
            break
    return width


def _keyed(data: Description, width: float | None) -> Sample:
    rows = reading.rows_of(data, ["length"], 1, optional=["age"], keep_plus=True)
    length, counts = rows["length"], rows.counts
    is_aged = ~np.isnan(rows["age"]) & (counts > 0)
    if not is_aged.any():
        raise InputError("No fish has both an age and a length, and a key needs some that do.")
    width = width or _width(data, length[is_aged], counts[is_aged])
    edges = reading.even_classes(length, counts, width, data.class_width or 0, data.length_marks == "middle").edges
    places = np.clip(np.searchsorted(edges, length + 1e-7, side="right") - 1, 0, len(edges) - 2)

    # A class with no aged fish borrows from the nearest that has some, unless its fish are far smaller than any.
    known = np.unique(places[is_aged])
    nearest = np.abs(np.arange(len(edges))[:, np.newaxis] - known).argmin(axis=1)
    too_small, too_large = places < known[0] - 1, places > known[-1] + 1
    strata = nearest[places]
    measured, aged = (np.bincount(strata[kept], counts[kept], len(known)) for kept in (~too_small, is_aged))

    notes = [
        assumption(
            "Only {n:,.0f} of {total:,.0f} measured fish were aged. An age–length key with classes of {width} cm "
            "raises them to all. If they were a random sample, you may {remedy}.",
            n=counts[is_aged].sum(),
            total=counts.sum(),
            width=rounded(width, 3),
            remedy=to_pass(key=False),
        )
    ]
    if small := counts[too_small].sum():
        notes.append(warning("{n:,.0f} fish are smaller than any that was aged, and are left out.", n=small))
    if borrowed := counts[~np.isin(places, known) & ~too_small].sum():
        notes.append(
            assumption(
                "{n:,.0f} fish are in classes where none was aged, and take the ages of the nearest.", n=borrowed
            )
        )
    flaw = ""
    if aged.sum() < 30 or counts[too_large].sum() > 0.05 * counts.sum() or borrowed > 0.3 * counts.sum():
        flaw = Note(
            "The {n:,.0f} aged fish are too few, or miss too many lengths, to stand for the others. Age five to ten "
            "fish in every length class.",
            n=aged.sum(),
        )
    first = sum(kind_of(note) == "species" for note in rows.notes[:1])
    return Sample(
        rows=Rows(rows.values[is_aged], counts[is_aged], [*rows.notes[:first], *notes, *rows.notes[first:]]),
        raising=(measured / aged)[strata[is_aged]],
        strata=strata[is_aged],
        edges=edges[known],
        flaw=flaw,
    )


@dataclass(frozen=True, kw_only=True, eq=False)
class AgeLengthKey:
    """From `age_length_key`.

    ``shares`` has a row for each length class, by its lower limit in cm, and the share of its fish at each age.
    ``numbers`` is how many of all the measured fish are of each age, and ``mean_length`` is their mean length.
    """

    shares: pd.DataFrame = field(repr=False)
    numbers: pd.Series = field(repr=False)
    mean_length: pd.Series = field(repr=False)
    notes: tuple[str, ...]

    def _repr_html_(self) -> str:
        by_age = pd.DataFrame({"fish": self.numbers, Note("mean length (cm)"): self.mean_length})
        return card(Note("Ages by the key"), by_age, *self.notes) + card(
            Note("Share of each length at each age"), self.shares
        )


def age_length_key(table: Any, *, bin_width: float | None = None, **choices: Any) -> AgeLengthKey:
    """The ages at each length among the fish that were aged, applied to all that were measured (Fridriksson 1934).

    `growth`, `catch_curve` and `maturity` by age use such a key unasked. ``bin_width`` is the classes' width in cm.
    The ``choices`` are those of `describe`.

    >>> from workbench import fitting
    >>> fish = fitting.simulated_sample()
    >>> fish.loc[200:, "age"] = None  # only a third were aged
    >>> round(fitting.age_length_key(fish).numbers.sum())
    600
    """
    data = describe(table, **choices)
    sample = _keyed(data, None if bin_width is None else number("bin_width", bin_width, 0.01))
    fish = sample.rows.values.assign(start=np.asarray(sample.edges)[sample.strata], number=sample.weights)
    counts = fish.pivot_table(index="start", columns="age", values="number", aggfunc="sum", fill_value=0)
    numbers = counts.sum().rename("number")
    return AgeLengthKey(
        shares=counts.div(counts.sum(axis=1), axis=0).rename_axis("length"),
        numbers=numbers,
        mean_length=((fish["length"] * fish["number"]).groupby(fish["age"]).sum() / numbers).rename("length"),
        notes=(*sample.rows.notes, *map(as_warning, filter(None, [sample.flaw]))),
    )
