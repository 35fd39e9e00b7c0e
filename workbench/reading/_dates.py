"""Dates as people and spreadsheets write them, in cells or as headings."""

import datetime as dt
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any

from workbench._text import InputError, Note, assumption
from workbench.reading._cells import readings, stage
from workbench.reading._options import Options
from workbench.reading._questions import Answer, question
from workbench.reading._source import plain
from workbench.reading._workbooks import EPOCH

NO_YEAR = 1900  # stands in where only months are given, and cannot be mistaken for a real survey's
MID_MONTH = assumption("Dates that give only a month are taken as its 15th day.")
NO_YEAR_NOTE = assumption(
    "The months have no year, so they are dated from {no_year}. If they span several years, add the year.",
    no_year=NO_YEAR,
)
_DECIMAL_YEARS = assumption("Years with decimals are taken as dates: 2021.5 is early in July.")
SEASONS = assumption("A season such as 2004/05 is taken as its first year.")

_MONTH_NAMES = """january janeiro enero janvier januar gennaio januari
february fevereiro febrero fevrier februar febbraio februari
march marco marzo mars marz maerz maart maret mrt mrz
april abril avril aprile
may maio mayo mai maggio mei
june junho junio juin juni giugno
july julho julio juillet juli luglio
august agosto aout augustus agustus
september setembro septiembre setiembre septembre settembre
october outubro octubre octobre oktober ottobre
november novembro noviembre novembre
december dezembro diciembre decembre dezember dicembre desember"""
_MONTHS = {
    name[:size]: number
    for number, names in enumerate(_MONTH_NAMES.splitlines(), start=1)
    for name in names.split()
    for size in (3, 4, len(name))
    if name[:size] != "jui"  # French for two
}
_YEAR = r"(?:1[89]|2\d)\d\d"
_DATE = re.compile(
    r"(\d{1,4})[-/._ ]+(?:de )?(\d{1,2}|[a-z]{3,})[-/.,_ ]+(?:de )?(\d{1,4})(?:[ t,]+\d{1,2}:\d\d.*)?"
    r"|((?:19|20)\d\d)(0[1-9]|1[0-2])([0-3]\d)(?:\.0)?|(\d\d?)([a-z]{3})(\d{4})"
)
_MONTH_FIRST = re.compile(rf"([a-z]{{3,}})[-. ]+(\d\d?)(?:st|nd|rd|th)?[-, ]+({_YEAR})")
_MONTH_AND_YEAR = (
    r"(?P<month>[a-z]+)[-/.,_' ]*(?:de )?(?P<year>(?:1[89]|2\d)?\d\d)",
    rf"(?P<month>\d\d?)[-/_](?P<year>{_YEAR})",
    r"(?P<month>\d\d?)/(?P<year>1[3-9]|[2-9]\d)",  # 05/01 may be a day
    rf"(?P<year>{_YEAR})(?:[-/_ ]|m(?=\d))(?P<month>\d\d?|[a-z]+)\.?",
)


def month_number(cell: Any) -> int:
    """Of a month's name or number, or 0."""
    text = stage(cell).strip(".")
    return int(text) if re.fullmatch(r"0?[1-9]|1[0-2]", text) else _MONTHS.get(text, 0)


def date_parts(cell: Any) -> tuple[str, ...] | None:
    if not isinstance(cell, str):
        return None
    if (found := _MONTH_FIRST.fullmatch(plain(cell))) and month_number(found[1]):
        return found[2], found[1], found[3]
    found = _DATE.fullmatch(plain(cell))
    return tuple(filter(None, found.groups())) if found else None


def month_parts(cell: Any) -> tuple[str, int] | None:
    """The year as written, and the month, of the likes of "Jul-74", "jan/2020", "03/20" and "2020-03"."""
    text = plain(cell) if isinstance(cell, str) else ""
    for pattern in _MONTH_AND_YEAR:
        if (found := re.fullmatch(pattern, text)) and month_number(found["month"]):
            return found["year"], month_number(found["month"])
    return None


def month_dates(cells: Iterable[Any]) -> dict[Any, dt.datetime]:
    """The 15th, for each cell that is a month and year. "Mar-28" beside "Apr-05" is a day, and is left out."""
    parts = {cell: found for cell in cells if (found := month_parts(cell))}
    short = sorted({_full_year(year) for year, _ in parts.values() if len(year) == 2})
    has_gaps = any(later - earlier > 3 for earlier, later in pairwise(short))
    may_be_days = all(1 <= year % 100 <= 31 for year in short) and (has_gaps or min(short, default=2000) < 2000)
    return {
        cell: dt.datetime(_full_year(year), month, 15)
        for cell, (year, month) in parts.items()
        if len(year) == 4 or not may_be_days
    }


def _full_year(year: str) -> int:
    return int(year) + (0 if len(year) > 2 else 2000 if int(year) <= dt.date.today().year % 100 else 1900)


def season_years(cells: Sequence[Any]) -> dict[Any, int]:
    """The first year of each, if all are written like "2004/05"."""
    found = {cell: re.fullmatch(rf"({_YEAR}) ?[-/–_] ?(\d\d)?(\d\d)", str(cell)) for cell in cells}
    years = {cell: int(one[1]) for cell, one in found.items() if one and int(one[3]) == (int(one[1]) + 1) % 100}
    return years if len(years) == len(found) else {}


def is_date(cell: Any) -> bool:
    return isinstance(cell, dt.date) or date_parts(cell) is not None


def is_year(value: float) -> bool:
    return 1800 < value < 2100


def of_decimal_year(year: float) -> dt.datetime:
    start = dt.datetime(int(year), 1, 1)
    return start + dt.timedelta(int(year % 1 * (start.replace(year=start.year + 1) - start).days + 0.01))


def year_in(text: str) -> int | None:
    """The year that a title names, or the first of a season."""
    years = re.findall(r"(?<![\d.,])((?:19|20)\d\d)(?:[-/]\d+)?(?!\d)", text)
    return int(years[0]) if len(set(years)) == 1 else None


def date_in(name: str) -> dt.datetime | None:
    """The day or month that the name of a file or a sheet, or a title, holds."""
    words = re.findall(r"[^\W_]+", plain(name))
    for size in (3, 2, 1):
        for start in range(len(words) - size + 1):
            text = "/".join(words[start : start + size])
            if size != 2 and (parts := date_parts(text)) and not (_may_be_either(parts) and int(parts[0]) <= 12):
                with suppress(ValueError):
                    return _of_parts(parts, True)
            if size < 3 and not re.fullmatch(r"set/?\d\d", text) and (months := month_dates([text])):
                return None if date_parts("/".join(words[max(start - 1, 0) : start + 2])) else months[text]
    return None


def _count_in(cell: Any) -> float:
    return min(readings(cell).values(), default=0)


def numbered_months(cells: Sequence[Any]) -> dict[Any, dt.datetime]:
    """If all are like 202103, or like 2021.03, which as decimal years would all fall in a few weeks."""
    codes = {cell: count if (count := _count_in(cell)) > 10_000 else round(100 * count, 6) for cell in cells[:600]}
    if not all(is_year(code // 100) and code % 100 in range(1, 13) for code in codes.values()):
        return {}
    return {cell: dt.datetime(int(code // 100), int(code % 100), 15) for cell, code in codes.items()}


def _swapped(day: dt.datetime) -> dt.datetime:
    return day.replace(month=day.day, day=day.month) if day.day <= 12 else day


def _disorder(days: Sequence[dt.datetime]) -> int:
    """The days travelled from each to the next. People write their samples down in order."""
    return sum(abs((later - earlier).days) for earlier, later in pairwise(days))


def _is_one_month_a_year(days: Iterable[dt.datetime]) -> bool:
    months = {(day.year, day.month) for day in days}
    return len({month for _, month in months}) == 1


class Calendar:
    """Reads the dates among these distinct ``cells``, which settle each other's order of day and month.

    ``usual`` is whether the day comes first in the language of the headings, or None in English.
    """

    def __init__(self, cells: Sequence[Any], options: Options, usual: bool | None, epoch: dt.datetime = EPOCH) -> None:
        self._cells, self._epoch, self._months = cells, epoch, month_dates(cells)
        self._months |= numbered_months(cells)
        self._has_decimals = any(is_year(count) and count % 1 for count in map(_count_in, cells[:50]))
        self.notes: list[str] = [MID_MONTH] if self._months else [_DECIMAL_YEARS] if self._has_decimals else []
        self._written = {cell: parts for cell in cells if (parts := date_parts(cell)) and _may_be_either(parts)}
        self._day_first, self._swaps = options.day_first, bool(options.swap_dates)
        if self._day_first is None:
            self._settle_order(usual)
        if options.swap_dates is None:
            self._settle_swap()

    def __call__(self, cell: Any) -> dt.datetime:
        """Raises ValueError, with the remedy, for a cell that is no date."""
        if isinstance(cell, dt.date):
            day = dt.datetime(cell.year, cell.month, cell.day)
            return _swapped(day) if self._swaps else day
        if cell in self._months:
            return self._months[cell]
        count = _count_in(cell)
        if 10_000 < count < 80_000:
            return self._epoch + dt.timedelta(int(count))
        if is_year(count) and self._has_decimals:
            return of_decimal_year(count)
        return _of_parts(date_parts(f"{count:.0f}" if count > 1e7 else cell), bool(self._day_first))

    def _settle_order(self, usual: bool | None) -> None:
        proofs = {int(one) > 12 for one, other, _ in self._written.values() if max(int(one), int(other)) > 12}
        unclear = [cell for cell, (one, other, _) in self._written.items() if int(one) != int(other)]
        self._day_first = max(proofs, default=True)
        if proofs or not unclear:
            return
        try:
            read = {order: [_of_parts(parts, order) for parts in self._written.values()] for order in (True, False)}
        except ValueError:  # reading that cell says so
            return
        # Monthly samples, read the wrong way round, fall in the first days of one month.
        spread = [order for order, days in read.items() if not _is_one_month_a_year(days)]
        likelier = spread[0] if len(spread) == 1 and len(read[True]) >= 3 else None
        if usual and (spread != [False]):
            self.notes.append(assumption("Dates such as {cell!r} are read with the day first.", cell=unclear[0]))
            return
        taken = usual if likelier is None else likelier
        answers = [
            Answer(label, order, order is taken)
            for label, order in ((Note("day first"), True), (Note("month first"), False))
        ]
        asked = Note("A date such as {cell!r} could have its day or its month first. Which is it?", cell=unclear[0])
        if taken is None:
            raise InputError(question(asked, "day_first", answers))
        self._day_first = taken
        self.notes.append(question(asked, "day_first", answers))

    def _settle_swap(self) -> None:
        """Excel reads 10/01 as 1 October where the month comes first, and leaves 13/01 as text."""
        converted = [cell for cell in self._cells if isinstance(cell, dt.date)]
        if not converted or any(day.day > 12 for day in converted) or all(day.day == day.month for day in converted):
            return
        left_as_text = self._written and all(max(int(one), int(other)) > 12 for one, other, _ in self._written.values())
        is_crowded = len(converted) >= 6 and _is_one_month_a_year(map(self, converted))
        if not (left_as_text or is_crowded):
            return
        disorder = {}
        for self._swaps in (False, True):
            try:
                disorder[self._swaps] = _disorder([self(cell) for cell in self._cells])
            except ValueError:
                disorder[self._swaps] = 0
        self._swaps = bool(left_as_text) and disorder[True] < disorder[False]
        day = next(day for day in converted if day.day != day.month)
        asked = Note(
            "Excel swaps day and month where it can, if its language is not the writer's. Is {stored} really {other}?",
            stored=f"{day:%Y-%m-%d}",
            other=f"{day:%Y-%d-%m}",
        )
        answers = [
            Answer(Note("day and month were swapped"), True, self._swaps),
            Answer(Note("the dates are right as they are"), False, not self._swaps),
        ]
        self.notes.append(question(asked, "swap_dates", answers))


def _may_be_either(parts: tuple[str, ...]) -> bool:
    return len(parts[0]) < 3 and parts[1].isdigit()


def _of_parts(parts: tuple[str, ...] | None, day_first: bool) -> dt.datetime:
    remedy = Note("is not a date. Write it as 31/12/2020 or 2020-12-31")
    if not parts:
        raise ValueError(remedy)
    day, month, year = parts[::-1] if len(parts[0]) == 4 else parts
    if _may_be_either(parts) and not day_first:
        day, month = month, day
    try:
        return dt.datetime(_full_year(year), month_number(month), int(day))
    except ValueError:
        raise ValueError(remedy) from None
