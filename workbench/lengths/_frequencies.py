"""Numbers of fish by length class and sample."""

import datetime as dt
from dataclasses import dataclass
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd

from workbench._base.checks import instance, number, one_of, shown
from workbench._text import InputError, Note, assumption, card, term, warning
from workbench.biology import Floats

_MOST_CLASSES = 5000


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Frequencies:
    """Length frequencies. `frequencies` makes them from a file or a table.

    ``counts`` has a row for each class, indexed by its mid-length in cm, and a column for each sample. Classes are of
    one width, and hold their lower edge but not their upper. Columns are all dates, all whole years, or all plain
    names. ``notes`` say what was changed or assumed, and pass into every result.
    """

    counts: pd.DataFrame
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        notes = [self.notes] if isinstance(self.notes, str) else list(self.notes)
        counts = _as_numbers(instance("counts", self.counts, pd.DataFrame), notes)
        counts = _with_even_classes(counts, notes)
        counts = _with_distinct_samples(counts, notes)
        notes += _doubts_about_counting(counts)
        object.__setattr__(self, "counts", counts.rename_axis(index="mid_length", columns=None))
        object.__setattr__(self, "notes", tuple(dict.fromkeys(notes)))

    @property
    def width(self) -> float:
        """The width of a class, in cm."""
        mids = self.counts.index
        return round(float(mids[-1] - mids[0]) / (len(mids) - 1), 10)

    @property
    def dated(self) -> bool:
        """Whether the samples have dates, and not just years or names."""
        return isinstance(self.counts.columns, pd.DatetimeIndex)

    @property
    def times(self) -> Floats:
        """Each sample's date in years: 2 July 2021 is about 2021.5."""
        if not self.dated:
            raise InputError(
                "The samples cannot fix growth: they are labelled {labels}, and not by date, so no mode can be "
                "followed from month to month. Give a column for each sampling date.",
                labels=_listed(self.counts.columns),
            )
        dates = self.counts.columns
        return np.asarray(dates.year + (dates.day_of_year - 1) / (365 + dates.is_leap_year), dtype=float)

    def regroup(self, width: float) -> "Frequencies":
        """The same fish in wider classes. ``width`` is a whole multiple of the present width.

        >>> from workbench import lengths
        >>> lengths.simulated_samples(width=1).regroup(2).width
        2.0
        """
        joined = number("width", width, above=0) / self.width
        if round(joined) < 1 or abs(joined - round(joined)) > 1e-6:
            raise InputError(
                "width is {wanted}, but classes of {width:g} cm cannot be split. Give a multiple, such as {twice:g} or "
                "{thrice:g}.",
                wanted=shown(width),
                width=self.width,
                twice=2 * self.width,
                thrice=3 * self.width,
            )
        origin = (self._edges[0] + 1e-9) % self.width - 1e-9  # 0 where the present edges allow
        groups = np.floor((self._mids - origin) / width)
        counts = self.counts.groupby(np.round(origin + (groups + 0.5) * width, 8)).sum()
        return Frequencies(counts=counts, notes=self.notes)

    def pool(self, by: str) -> "Frequencies":
        """Add up the samples of each "month", "quarter" or "year", or "all" of them.

        A month or quarter takes the mean date of its fish.

        >>> from workbench import lengths
        >>> lengths.simulated_samples().pool("quarter").counts.sum().tolist()
        [900.0, 900.0, 900.0, 900.0]
        """
        labels = self._pools(one_of("by", by, ("month", "quarter", "year", "all")))
        return Frequencies(counts=self.counts.T.groupby(labels, sort=False).sum().T, notes=self.notes)

    def monthly_if_thin(self) -> "Frequencies":
        """A few fish from each of many landings show no modes until they are put together.

        >>> import pandas as pd
        >>> from workbench import lengths
        >>> counts = pd.DataFrame(2, [10, 11, 12], pd.date_range("2021-01-01", "2021-03-31"))
        >>> lengths.Frequencies(counts=counts).monthly_if_thin().counts.shape
        (3, 3)
        """
        if not self.dated or self.counts.shape[1] < 1.5 * self._pools("month").nunique():
            return self
        if np.median(self._measured.sum(axis=0)) >= 100:
            return self
        note = Note("Most dates have under 100 fish, so the samples are pooled by month.")
        return Frequencies(counts=self.pool("month").counts, notes=(*self.notes, note))

    def _pools(self, by: str) -> pd.Index:
        """For each sample, the label of its pool."""
        labels = self.counts.columns
        if by == "all":
            return pd.Index([Note("all")] * len(labels))
        if by == "year" and (self.dated or labels.dtype.kind == "i"):
            return labels.year if self.dated else labels
        if not self.dated:
            raise InputError(
                "The samples {labels} have no dates to pool by {by}. Pool 'all' instead.",
                labels=_listed(labels),
                by=term(by),
            )
        periods, fish = labels.to_period(by[0].upper()), self.counts.sum()
        fish_days = (fish * (labels - labels[0]).days).groupby(periods).transform("sum")
        days = (fish_days / fish.groupby(periods).transform("sum")).round()
        return labels[0] + pd.to_timedelta(days.to_numpy(), unit="D")

    @property
    def _years(self) -> pd.Index:
        """For each sample, its year, or its name if it has no time."""
        return self.counts.columns.year.astype(int) if self.dated else self.counts.columns

    @property
    def _mids(self) -> Floats:
        return self.counts.index.to_numpy(float)

    @property
    def _edges(self) -> Floats:
        return np.round(np.append(self._mids, self._mids[-1] + self.width) - self.width / 2, 10)

    @property
    def _measured(self) -> Floats:
        """The counts, by class and sample, with percentages and raised numbers scaled back to about the fish seen."""
        counts = self.counts.to_numpy()
        return counts / np.array([_one_fish(sample) for sample in counts.T])

    def _quantile(self, share: float) -> float:
        """The first mid-length at which this share of all the fish is reached."""
        running = self.counts.sum(axis=1).cumsum().to_numpy()
        return float(self._mids[np.argmax(running >= share * running[-1] * (1 - 1e-12))])

    def _share_above(self, length: float) -> float:
        """The share of all the fish that lie in classes wholly above this length."""
        pooled = self.counts.sum(axis=1).to_numpy()
        return float(pooled[self._edges[:-1] >= length].sum() / pooled.sum())

    def _checked_l_inf(self, l_inf: float) -> float:
        """Refuse an L∞ that cannot be of these fish."""
        l_inf = number("l_inf", l_inf, above=0)
        if self._share_above(l_inf) > 0.25 or self._quantile(1) < 0.35 * l_inf:
            raise InputError(
                "l_inf is {l_inf:g}, but the fish run from {low:g} to {high:g} cm. Check that l_inf is of this stock, "
                "and that both are the same kind of length, in cm.",
                l_inf=l_inf,
                low=self._quantile(1e-9),
                high=self._quantile(1),
            )
        return l_inf

    def __repr__(self) -> str:
        samples = Note("{n} samples", n=self.counts.shape[1]) if self.counts.shape[1] > 1 else Note("1 sample")
        span = Note("from {low:g} to {high:g} cm", low=self._edges[0], high=self._edges[-1])
        classes = Note("{n} classes of {width:g} cm", n=len(self.counts), width=self.width)
        return Note("Length frequencies: {samples}, in {classes} {span}", samples=samples, classes=classes, span=span)

    def _repr_html_(self) -> str:
        counts = self.counts.rename(columns=name_of)
        lengths = (counts > 0).mul(self._mids, axis=0).where(counts > 0)
        summary = {
            "fish": counts.sum(),
            Note("smallest class (cm)"): lengths.min(),
            Note("mean length (cm)"): self._mids @ counts / counts.sum(),
            Note("largest class (cm)"): lengths.max(),
        }
        more = Note("The first 24 of {n} samples are listed.", n=counts.shape[1]) if counts.shape[1] > 24 else ""
        return card(repr(self), pd.DataFrame(summary).head(24), more, *self.notes, theirs=["index"])


def name_of(label: Any) -> str:
    return f"{label:%Y-%m-%d}" if isinstance(label, dt.date) else str(label)


def _listed(labels: Any) -> str:
    return Note.join(", ", map(name_of, labels[:4])) + (
        Note(" and {n} more", n=len(labels) - 4) if len(labels) > 4 else ""
    )


def _as_numbers(table: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    if len(table) < 3 or table.shape[1] < 1:
        raise InputError(
            "The table has {n} length classes and {samples} samples, but needs at least 3 and 1. Use narrower classes, "
            "and give a column of counts.",
            n=len(table),
            samples=table.shape[1],
        )
    blank = table.isna().to_numpy()
    counts = table.apply(pd.to_numeric, errors="coerce").to_numpy(float, na_value=np.nan)
    is_bad = ~blank & ~(np.isfinite(counts) & (counts >= 0))
    if is_bad.any():
        row, place = np.argwhere(is_bad)[0]
        raise InputError(
            "The count of sample {sample} at length {length} is {count}, but must be a number of at least 0.",
            sample=name_of(table.columns[place]),
            length=table.index[row],
            count=shown(table.iat[row, place]),
        )
    if blank.any():
        notes.append(assumption("Blank cells ({n}) are read as no fish.", n=blank.sum()))
    return pd.DataFrame(np.where(blank, 0, counts), table.index, table.columns)


def _with_even_classes(counts: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    mids = [number(Note("A class's mid-length"), label, above=0) for label in counts.index]
    counts = counts.set_axis(mids).sort_index()
    if counts.index.has_duplicates:
        twice = counts.index[counts.index.duplicated()][0]
        raise InputError("The length {length:g} has two rows. Give each class one row.", length=twice)
    steps = np.diff(counts.index)
    classes = np.round(steps / steps.min())
    width = steps.sum() / classes.sum()
    # Equal wide steps in a row are wider classes, and not empty ones left out.
    widened = (classes[1:] > 1) & (classes[1:] == classes[:-1])
    if np.abs(steps / width - classes).max() > 0.02 or widened.any() or np.median(classes) > 1:
        place = np.argmax(np.abs(steps - steps[0]) > 0.01 * steps[0])
        raise InputError(
            "The classes are uneven: mid-lengths step by {first:g} cm at first, but by {later:g} cm after {length:g}. "
            "Regroup the fish in classes of one width, with a row for each empty class.",
            first=steps[0],
            later=steps[place],
            length=counts.index[place],
        )
    if classes.sum() >= _MOST_CLASSES:
        raise InputError(
            "Lengths up to {largest:g} cm make over {n:,} classes of {width:g} cm. Check the largest length, or use "
            "wider classes.",
            largest=counts.index[-1],
            n=_MOST_CLASSES,
            width=width,
        )
    if counts.index[0] < 0.49 * width:
        raise InputError(
            "The first class, centred on {length:g} cm and {width:g} cm wide, reaches below zero. Label each class by "
            "its mid-length, and not by its lower edge.",
            length=counts.index[0],
            width=width,
        )
    if classes.max() > 1:
        notes.append(assumption("Classes that have no row ({n:.0f}) are taken to be empty.", n=(classes - 1).sum()))
    places = np.r_[0, np.cumsum(classes)].astype(int)
    filled = counts.set_axis(places).reindex(range(places[-1] + 1), fill_value=0.0)
    return filled.set_axis(np.round(counts.index[0] + width * filled.index, 8))


def _with_distinct_samples(counts: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    labels = list(counts.columns)
    if all(isinstance(label, dt.date) and not pd.isna(label) for label in labels):
        counts = counts.set_axis(pd.DatetimeIndex(labels).tz_localize(None).normalize(), axis=1).sort_index(axis=1)
    elif all(isinstance(label, Integral) for label in labels):
        counts = counts.set_axis(pd.Index(labels, dtype=int), axis=1).sort_index(axis=1)
    elif not all(isinstance(label, str) for label in labels):
        kinds = list({type(label): label for label in labels}.values())
        raise InputError(
            "Samples are labelled {kinds}, but must be all dates, all whole years or all names. Correct the odd "
            "heading, or remove its column.",
            kinds=_listed(kinds),
        )
    if counts.columns.has_duplicates:
        repeated = counts.columns[counts.columns.duplicated()].unique()
        notes.append(Note("Samples with the same label are added together: {repeated}.", repeated=_listed(repeated)))
        counts = counts.T.groupby(level=0, sort=False).sum().T
    empty = counts.sum() == 0
    if empty.all():
        raise InputError("Every count is 0 or blank. Give the number of fish in each class.")
    if empty.any():
        notes.append(Note("Samples without fish are left out: {samples}.", samples=_listed(counts.columns[empty])))
    return counts.loc[:, ~empty]


def _one_fish(sample: Floats) -> float:
    """What one measured fish seems to count for."""
    seen = sample[sample > 0]
    if not np.allclose(seen, seen.round(), rtol=0, atol=1e-6):
        return float(max(seen.min(), seen.sum() / 10_000))
    # A few small counts may share a factor by chance.
    return float(np.gcd.reduce(seen.round().astype(np.int64))) if len(np.unique(seen)) >= 6 else 1.0


def _doubts_about_counting(counts: pd.DataFrame) -> list[str]:
    totals, values = counts.sum().to_numpy(), counts.to_numpy()
    are_shares = np.allclose(totals, 100, rtol=0.02) or np.allclose(totals, 1, rtol=0.02)
    if any(_one_fish(sample) != 1 for sample in values.T):
        return [
            warning(
                "The counts look like {what}, and not fish measured. For intervals, each sample's smallest step is "
                "taken as one fish. Give true counts if you can.",
                what=Note("percentages or shares") if are_shares else Note("raised numbers"),
            )
        ]
    if are_shares:
        return [
            warning(
                "Every sample adds up to about 100. If these are percentages, intervals are wrong: give true counts."
            )
        ]
    if values[values > 0].min() >= 10 and totals.max() > 10_000:
        return [
            warning(
                "No class holds fewer than 10 fish. If these numbers were raised to the landings, intervals may be far "
                "too narrow: give the fish measured."
            )
        ]
    return []
