"""Scales: evenly rising numbers, ranges or dates, down a column or across the headings."""

import datetime as dt
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from workbench.reading import _dates as dates
from workbench.reading._cells import class_limits
from workbench.reading._headings import ANY_UNIT
from workbench.reading._hints import hints
from workbench.reading._source import plain

JOINT = " | "  # between the parts of a heading that takes two rows


def numbers_in(cells: pd.Series) -> pd.Series:
    """As floats, with a plus group at its lower limit and NaN for words."""
    if cells.dtype.kind in "iufb":
        return cells.astype(float)
    codes, distinct = pd.factorize(cells)
    values = pd.to_numeric(pd.Series(distinct, dtype=object).astype(str).str.strip(" +"), errors="coerce")
    return pd.Series(np.append(values.to_numpy(float), np.nan)[codes], cells.index, name=cells.name)


def is_grid(sizes: Any) -> bool:
    """Mostly one step apart, or in runs of one step, as classes are and the sizes of a few fish are not."""
    steps = np.diff(np.unique(sizes))
    if len(steps) < 2:
        return False
    if len(steps) < 4:
        return bool(np.isclose(steps, steps.min(), rtol=0.2).mean() > 0.6)
    runs = np.isclose(steps[1:], steps[:-1], rtol=0.01)
    return bool(np.isclose(steps, steps.min(), rtol=0.2).mean() >= 0.5 or runs.mean() >= 0.7)


def in_order(sizes: pd.Series) -> bool:
    """Mostly rising or mostly falling, allowing for a fresh start with each group."""
    steps = numbers_in(sizes).diff().dropna()
    return bool(max((steps >= 0).mean(), (steps <= 0).mean()) >= 0.7)


def runs_in_order(values: pd.Series) -> bool:
    """As 1, 2, 3…"""
    steps = values.diff().dropna()
    return len(steps) >= 3 and ((steps == 1).mean() >= 0.75 or (len(steps) >= 20 and (steps == -1).mean() >= 0.9))


def are_years(values: pd.Series) -> bool:
    filled = values.dropna()
    return len(filled) > 0 and bool(
        filled.between(1900, 2100).mean() > 0.9 and np.ptp(filled.quantile([0.1, 0.9])) < 99
    )


def may_be_ages(values: Any) -> bool:
    distinct = np.unique(values)
    return bool(distinct[0] <= 3 and distinct[-1] <= 40 and np.median(np.diff(distinct)) == 1 and distinct[0] % 1 == 0)


def marks_in(cells: pd.Series) -> pd.Series:
    """As `numbers_in`, with a range at its lower limit."""
    values = numbers_in(cells)
    if cells.dtype.kind not in "iufbM" and len(distinct := cells.dropna().unique()) < 500:
        limits = {cell: found[0] for cell in distinct if (found := class_limits(cell))}
        values = values.fillna(cells.map(limits).astype(float))
    return values


def holds_ranges(cells: pd.Series) -> bool:
    return (
        cells.dtype.kind not in "iufbM" and 2 * (marks_in(cells).count() - numbers_in(cells).count()) >= len(cells) > 0
    )


class Time(NamedTuple):
    """A heading that names a sample. ``kind`` is "date", "year" or a bare "month"."""

    kind: str
    written: Any
    label: str = ""  # its other row, such as a sex


def time_in(title: Any) -> Time | None:
    if isinstance(title, dt.date):
        return Time("date", title)
    parts = str(title).split(JOINT)
    for place, part in enumerate(parts):
        if found := _time(part):
            return found._replace(label=" ".join(parts[:place] + parts[place + 1 :]))
    return None


def _time(title: str) -> Time | None:
    # Without what R puts before a number, or what tells repeated headings apart.
    text = re.sub(r"^x(?=\d)| \(\d+\)$", "", plain(title))
    text = re.sub(r"^(\d{4})\.0$|^(\w+[-/]\w+(?:[-/]\w+)?)\.\d$", r"\1\2", text)
    if stored := re.fullmatch(r"(\d{4}-\d\d-\d\d) 00:00:00", text):  # a spreadsheet's own date
        return Time("date", dt.datetime.fromisoformat(stored[1]))
    if re.fullmatch(r"(1[89]|2[0-2])\d\d", text) or (dates.season_years([text]) and not dates.month_parts(text)):
        return Time("year", text)
    if (
        dates.date_parts(text)
        or dates.month_parts(text)
        or re.fullmatch(r"[2-5]\d{4}|(19|20)\d\d([.,]\d+|0[1-9]|1[0-2])", text)
    ):
        return Time("date", text)
    return Time("month", text) if dates.month_number(text) and not text[0].isdigit() else None


def times_among(titles: Sequence[Any]) -> dict[Any, Time]:
    """The headings that name samples by their time."""
    found = {title: time for title in titles if (time := time_in(title))}
    if all(plain(title).startswith("set") for title in found):  # "Set 10" is a haul, and not September 2010
        return {}
    if len(classes_among(titles).marks) > len(found):  # lengths in mm run on into the 1800s
        return {}
    if dates.season_years([time.written for time in found.values()]):
        return {title: time._replace(kind="year") for title, time in found.items()}
    return found if len(found) > 1 or next(iter(found.values())).kind != "month" else {}


class Across(NamedTuple):
    """Headings that are a scale: each one's number or range, and the ``words`` that they all have beside it."""

    marks: dict[Any, str]
    words: str = ""


_CLASS = re.compile(
    r"(?P<before>[^\W\d_][^\d<>≤≥\[(]*?)?[ _.]*(?P<mark>[<>≤≥\[(\]]?=? ?\d.*?)[ _]*(?P<after>\(?[a-z]+\)?)?"
)


def classes_among(titles: Sequence[Any]) -> Across:
    """Of headings such as 10, "X10", "L_10", "10-12 cm" or "Age 3", if they rise evenly."""
    kinds: dict[str, dict[Any, str]] = {}
    for title in titles:
        found = _CLASS.fullmatch(plain(title))
        if not found or class_limits(found["mark"]) is None:
            continue
        before, after = (found["before"] or "").strip(" _."), (found["after"] or "").strip("()").removesuffix("s")
        names_a_size = before in ("", "x", "a") or hints(before) & {"length", "age", "class"}
        if names_a_size and (not after or {after, f"{after}s"} & ANY_UNIT):
            kinds.setdefault(f"{before} {after}".strip(), {})[title] = found["mark"]
    words, marks = max(kinds.items(), key=lambda kind: len(kind[1]), default=("", {}))
    lowers = np.array([limits[0] for mark in marks.values() if (limits := class_limits(mark))])
    lowers = lowers[np.isfinite(lowers)]
    is_scale = is_grid(lowers) and (np.diff(lowers) > 0).mean() > 0.8 and not all(map(dates.is_year, lowers))
    return Across(marks, words) if is_scale and lowers.max() < 10_000 else Across({})
