"""Checking a user's series, and working with its labels."""

from typing import Any

import numpy as np
import pandas as pd

from workbench._base.checks import shown
from workbench._text import InputError, Note


def _some(labels: Any) -> str:
    return ", ".join(map(str, labels[:5])) + (Note(" and {n} more", n=len(labels) - 5) if len(labels) > 5 else "")


def checked(series: Any, at_least: int, purpose: str) -> pd.Series:
    """A float Series that is long enough, evenly spaced and not constant, with NaN at each time that has no value."""
    if isinstance(series, pd.DataFrame) and series.shape[1] == 1:
        series = series.iloc[:, 0]
    if np.ndim(series) != 1:
        raise InputError('series must be one column of numbers, such as table.set_index("year")["catch"].')
    given = pd.Series(series)
    values = pd.to_numeric(given, errors="coerce").astype(float)
    if (unusable := given.notna() & ~np.isfinite(values)).any():
        raise InputError(
            "The series has {value} at {time}, which is not a finite number. Correct it, or put NaN there to leave a "
            "gap.",
            value=shown(given[unusable].iloc[0]),
            time=given.index[unusable][0],
        )
    if values.count() < at_least:
        raise InputError(
            "The series is too short: it has {n} values, and {purpose} needs {least}.",
            n=values.count(),
            purpose=purpose,
            least=at_least,
        )
    if np.ptp(values.dropna()) <= 1e-13 * values.abs().max():
        raise InputError("The series is constant at {value:g}, so there is nothing to analyse.", value=values.max())
    values = values.set_axis(_times(given.index))
    return values.reindex(_without_holes(values.index))


def given_times(series: Any) -> pd.Index:
    """The labels of the rows that the user gave, as `checked` writes them."""
    return _times(series.index if isinstance(series, pd.DataFrame) else pd.Series(series).index)


def gaps_in_words(series: pd.Series) -> str:
    gaps = series.index[series.isna()]
    if len(gaps) == 1:
        return Note("1 of the {total} times has no value ({times})", total=len(series), times=_some(gaps))
    return Note("{n} of the {total} times have no value ({times})", n=len(gaps), total=len(series), times=_some(gaps))


def _times(index: pd.Index) -> pd.Index:
    if index.inferred_type == "string":
        try:
            index = pd.PeriodIndex([pd.Period(label) for label in index], name=index.name)
        except ValueError as error:
            raise InputError(
                "The labels {labels} are not times. Use years, or dates like 1996-01.", labels=_some(index)
            ) from error
    if index.inferred_type == "date":
        index = pd.DatetimeIndex(index)
    if not (index.dtype.kind in "iufM" or isinstance(index, pd.PeriodIndex)) or index.hasnans:
        raise InputError("The series must be indexed by years, dates or periods, none of them missing.")
    if index.has_duplicates:
        raise InputError(
            "The series has {times} more than once. Give one value each.", times=_some(index[index.duplicated()])
        )
    if not index.is_monotonic_increasing:
        raise InputError("The series is not in order of time. Sort it with series.sort_index().")
    if isinstance(index, pd.DatetimeIndex):
        if (regular := pd.DatetimeIndex(index, freq=index.freq or "infer")).freq:
            return regular
        months = index.tz_localize(None).to_period("M")  # dates such as mid-month have no pandas frequency
        index = months if months.is_unique else index
    return index


def _without_holes(index: pd.Index) -> pd.Index:
    """The index with the times that it skips. Its shortest interval is taken as the time step."""
    if isinstance(index, pd.DatetimeIndex) and index.freq:
        return index
    clock = index.tz_localize(None) if isinstance(index, pd.DatetimeIndex) else index  # summer time shifts no day
    intervals = np.diff(np.asarray(clock if index.dtype.kind in "iuf" else clock.asi8)).astype(float)
    single = intervals <= 1.05 * intervals.min()
    if single.all():
        return index
    steps = intervals / intervals[single].mean()
    if (uneven := np.flatnonzero(np.abs(steps - steps.round()) > 0.1)).size:
        raise InputError(
            "The series is not evenly spaced: from {first} to {second} is {steps:.3g} of its shortest steps. Give one "
            "value for each year, month or other equal period.",
            first=index[uneven[0]],
            second=index[uneven[0] + 1],
            steps=steps[uneven[0]],
        )
    if pd.Series(steps.round()).mode()[0] > 1:
        raise InputError(
            "The series is not evenly spaced: {first} and {second} are closer than most of its times. Correct or drop "
            "one, or add a row of NaN for each time without a value.",
            first=index[intervals.argmin()],
            second=index[intervals.argmin() + 1],
        )
    places = np.r_[0, steps.round().cumsum()]
    if places[-1] >= 2 * len(index):
        raise InputError(
            "The series skips more times than it has, most of all between {first} and {second}. Check those labels, "
            "write months like 1996-01, or use a fuller stretch.",
            first=index[steps.argmax()],
            second=index[steps.argmax() + 1],
        )
    every = np.arange(int(places[-1]) + 1)
    if index.dtype.kind in "iuf":
        labels = np.interp(every, places, index)
        return pd.Index(labels if index.dtype.kind == "f" else labels.round().astype(int), name=index.name)
    step = (clock[1:] - clock[:-1])[intervals.argmin()]
    full = pd.Index([clock[0] + step * place for place in every.tolist()], name=index.name)
    if isinstance(full, pd.DatetimeIndex):
        full = pd.DatetimeIndex(full.tz_localize(index.tz), freq="infer")
    if not index.isin(full).all():
        raise InputError(
            "The times {times} are out of step with the rest. Round them.", times=_some(index[~index.isin(full)])
        )
    return full


def following(index: pd.Index, steps: int) -> pd.Index:
    """The labels after the last."""
    if isinstance(index, pd.DatetimeIndex):
        return pd.date_range(index[-1], periods=steps + 1, freq=index.freq, name=index.name)[1:]
    step = (index[-1] - index[0]) / (len(index) - 1) if index.dtype.kind == "f" else index[1] - index[0]
    return pd.Index([index[-1] + step * ahead for ahead in range(1, steps + 1)], name=index.name)


def position(index: pd.Index, label: Any, *, last: bool = False) -> int | None:
    """Where a label stands. A year in a monthly series means its first month, or its last."""
    dated = isinstance(index, pd.DatetimeIndex | pd.PeriodIndex)
    try:
        found = index.get_loc(str(label) if dated and isinstance(label, int | np.integer) else label)
    except (KeyError, TypeError, ValueError, pd.errors.InvalidIndexError):
        return None
    places = np.atleast_1d(np.arange(len(index))[found])
    return int(places[-1 if last else 0]) if len(places) else None


def seasons_per_year(index: pd.Index) -> int | None:
    """12 for monthly dates and 4 for quarterly ones."""
    if not isinstance(index, pd.DatetimeIndex | pd.PeriodIndex):
        return None
    return {1: 12, 3: 4}.get(int(np.median(np.diff(index.year * 12 + index.month))))
