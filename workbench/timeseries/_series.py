"""Checking a user's series, and working with its labels."""

from typing import Any

import numpy as np
import pandas as pd

from workbench._checks import InputError


def _some(labels: Any) -> str:
    return ", ".join(map(str, labels[:5])) + (f" and {len(labels) - 5} more" if len(labels) > 5 else "")


def checked(series: Any, at_least: int, purpose: str) -> pd.Series:
    """A float Series that is long enough, complete, evenly spaced and not constant."""
    if isinstance(series, pd.DataFrame) and series.shape[1] == 1:
        series = series.iloc[:, 0]
    if np.ndim(series) != 1:
        raise InputError('series must be one column of numbers, such as table.set_index("year")["catch"].')
    given = pd.Series(series)
    if len(given) < at_least:
        raise InputError(f"The series is too short: it has {len(given)} values, and {purpose} needs {at_least}.")
    values = pd.to_numeric(given, errors="coerce").astype(float)
    if not (finite := np.isfinite(values)).all():
        raise InputError(
            f"The series is missing a number at {_some(given.index[~finite])}. Fill the gaps, or use a stretch without."
        )
    if np.ptp(values) <= 1e-13 * values.abs().max():
        raise InputError(f"The series is constant at {values.iloc[0]:g}, so there is nothing to analyse.")
    return values.set_axis(_even_index(given.index))


def _even_index(index: pd.Index) -> pd.Index:
    if index.inferred_type == "string":
        try:
            index = pd.PeriodIndex([pd.Period(label) for label in index], name=index.name)
        except ValueError as error:
            raise InputError(f"The labels {_some(index)} are not times. Use years, or dates like 1996-01.") from error
    if index.inferred_type == "date":
        index = pd.DatetimeIndex(index)
    if not (index.dtype.kind in "iufM" or isinstance(index, pd.PeriodIndex)) or index.hasnans:
        raise InputError("The series must be indexed by years, dates or periods, none of them missing.")
    if index.has_duplicates:
        raise InputError(f"The series has {_some(index[index.duplicated()])} more than once. Give one value each.")
    if not index.is_monotonic_increasing:
        raise InputError("The series is not in order of time. Sort it with series.sort_index().")
    if isinstance(index, pd.DatetimeIndex):
        if (regular := pd.DatetimeIndex(index, freq=index.freq or "infer")).freq:
            return regular
        months = index.tz_localize(None).to_period("M")  # dates such as mid-month have no pandas frequency
        index = months if months.is_unique else index
    times = np.asarray(index.asi8 if index.dtype.kind not in "iuf" else index, dtype=float)
    gaps = np.flatnonzero(np.diff(times) > 1.05 * np.diff(times).min())
    if len(gaps):
        holes = [f"between {index[gap]} and {index[gap + 1]}" for gap in gaps]
        raise InputError(f"The series has missing times {_some(holes)}. Fill the gaps, or use a stretch without.")
    return index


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
