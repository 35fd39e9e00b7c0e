"""Checking the fish: single lengths, weights, ages and dates that are far from all the others."""

import datetime as dt
from collections.abc import Iterator

import numpy as np
import pandas as pd

from workbench._text import Note, listed
from workbench.reading._options import Options
from workbench.reading._questions import Answer, question
from workbench.reading._record import Record, row_numbers
from workbench.reading._scales import numbers_in

_LONGEST, _OLDEST = 600, 150  # cm and years: of any fish that is fished
_FEW = 0.1  # a larger share is no slip


def outliers(
    table: pd.DataFrame, counts: pd.Series, record: Record, options: Options
) -> Iterator[tuple[str, pd.Index]]:
    """Ask about each kind that is not yet answered, and yield the columns and rows to leave empty."""
    seen = table if (counts > 0).all() else table[counts > 0]
    length = "length" if "length" in table else "mid_length"
    checks = {length: _odd_lengths, "age": _odd_ages, "weight": _odd_weights, "date": _odd_dates, "year": _odd_years}
    for name, check in checks.items():
        if name not in seen or name in record.problems or (found := check(seen, name, length)) is None:
            continue
        is_odd, what = found
        if not is_odd.any():
            continue
        seen = seen.assign(**{name: seen[name].mask(is_odd)})  # one slip is one question
        kind = {"mid_length": "length", "year": "date"}.get(name, name)
        answer = options.outliers.get(kind)
        # A date in another century would stretch every fit over all the years between.
        is_dropped = answer == "drop" or (answer is None and kind == "date")
        rows = listed(dict.fromkeys(np.asarray(row_numbers(seen))[is_odd.to_numpy()].tolist()), most=6, quoted=False)
        if answer is None:
            effect = Note("growth is followed across all the years between") if kind == "date" else ""
            answers = [
                Answer(Note("they are right"), {kind: "keep"}, not is_dropped, effect),
                Answer(Note("leave those cells out"), {kind: "drop"}, is_dropped),
            ]
            asked = Note("{what}: see rows {rows}. Are they right? If not, correct the file.", what=what, rows=rows)
            record.say(question(asked, "outliers", answers, kind=f"odd_{kind}"), kind if kind == "date" else name)
        elif is_dropped:
            record.say(Note("{what}. They are left out: rows {rows}.", what=what, rows=rows), name)
        if is_dropped:
            yield name, seen.index[is_odd]


def _beyond_a_gap(values: pd.Series, factor: float) -> pd.Series:
    """The few that are this many times the next largest."""
    top = np.sort(values.dropna().to_numpy())[-int(_FEW * values.count()) - 1 :]
    gaps = np.flatnonzero(top[1:] > factor * top[:-1])
    return values > (top[gaps[0]] if len(gaps) else np.inf)


def _odd_lengths(table: pd.DataFrame, name: str, _: str) -> tuple[pd.Series, Note] | None:
    lengths = numbers_in(table[name])
    if lengths.count() < 5 or lengths.quantile(1 - _FEW) > 450:  # then it is the unit that is asked about
        return None
    is_odd = _beyond_a_gap(lengths, 2.5) | (lengths > min(3 * lengths.quantile(0.97), _LONGEST))
    return is_odd, Note(
        "Some fish are far longer than the rest, up to {length:.4g} cm, and bend the fits", length=lengths.max()
    )


def _odd_ages(table: pd.DataFrame, name: str, _: str) -> tuple[pd.Series, Note] | None:
    ages = numbers_in(table[name])
    if ages.count() < 20 or ages.quantile(1 - _FEW) > 60:
        return None
    is_odd = (_beyond_a_gap(ages, 3) & (ages > 20)) | (ages > _OLDEST)
    return is_odd, Note("Some fish are far older than the rest, up to {age:.4g} years", age=ages.max())


def _odd_weights(table: pd.DataFrame, name: str, length: str) -> tuple[pd.Series, Note] | None:
    if length not in table:
        return None
    weights, lengths = (numbers_in(table[one]).where(lambda values: values > 0) for one in (name, length))
    logs = pd.DataFrame({"x": np.log(lengths), "y": np.log(weights)})
    some = logs.dropna().iloc[:: len(logs) // 5000 + 1]
    if len(some) < 10 or some["x"].nunique() < 3:
        return None
    # A line through the medians of the smallest and largest thirds, which no few fish can move.
    small, large = (
        some[rows].median() for rows in (some.x <= some.x.quantile(1 / 3), some.x >= some.x.quantile(2 / 3))
    )
    slope = np.clip((large.y - small.y) / (large.x - small.x), 2.5, 3.5) if large.x > small.x else 3
    misses = logs["y"] - slope * logs["x"]
    misses -= misses.median()
    is_rounded = np.maximum(weights, weights / np.exp(misses)) < 4 * weights.min()  # by the balance, for tiny fish
    is_odd = (misses.abs() > np.log(3)) & ~is_rounded
    what = Note("Some weights are over three times, or under a third of, what their lengths allow")
    return is_odd, what


def _apart(years: pd.Series) -> pd.Series:
    """Beyond a gap of many years from most of the others, and either few, in the future or a lifetime away."""
    rows = years.value_counts().sort_index()
    runs = pd.Series(np.cumsum(np.diff(rows.index, prepend=rows.index[0]) > 8), rows.index)
    shares = rows.groupby(runs).transform("sum") / rows.sum()
    is_absurd = (rows.index > dt.date.today().year + 2) | (np.abs(rows.index - shares.idxmax()) > 80)
    return years.isin(rows.index[(shares < shares.max()) & ((shares <= 0.02) | is_absurd)])


def _odd_dates(table: pd.DataFrame, name: str, _: str) -> tuple[pd.Series, Note] | None:
    if table[name].dtype.kind != "M" or table[name].isna().all():
        return None
    is_odd = _apart(table[name].dt.year)
    example = f"{table[name][is_odd].iloc[0]:%Y-%m-%d}" if is_odd.any() else ""
    return is_odd, Note("Some dates, such as {date}, are far from the rest", date=example)


def _odd_years(table: pd.DataFrame, name: str, length: str) -> tuple[pd.Series, Note] | None:
    years = numbers_in(table[name])
    if not {length, "age"} & set(table) or years.dropna().is_unique:  # a history names its own gaps
        return None
    is_odd = _apart(years)
    return is_odd, Note("Some dates, such as {date}, are far from the rest", date=f"{years[is_odd].max():.0f}")
