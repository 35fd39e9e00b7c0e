"""The dates of samples: in a column, in columns of year and month, or as headings over columns of counts."""

import datetime as dt
import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from workbench._tables import cells
from workbench._tables.columns import Choices, Column
from workbench._tables.headers import Heading, heading
from workbench._tables.rows import row_of
from workbench._tables.source import plain
from workbench._text import InputError, Note, assumption, listed

NO_YEAR = 1900  # stands in where only months are given, and cannot be mistaken for a real survey's
_NO_YEAR_NOTE = assumption(
    "The months have no year, so they are dated from {no_year}. If they span several years, add the year.",
    no_year=NO_YEAR,
)
_CLASS = re.compile(r"\b(class(es?)?|clases?|ml|l|cc|mid\w*|\w*lengths?|lmids?|comprimentos?|tallas?|intervalos?)\b")


def _written(title: Any) -> Any:
    """A heading without what R puts before a number, or what tells repeated headings apart."""
    if isinstance(title, dt.date):
        return title
    text = re.sub(r"^x(?=\d)| \(\d+\)$", "", plain(title))
    return re.sub(r"^(\d{4})\.0$|^(\w+[-/]\w+(?:[-/]\w+)?)\.\d$", r"\1\2", text)


def _kind(title: Any) -> str:
    """Whether a heading is a "date", a "year" or a bare "month". Empty if it is none of them."""
    written = _written(title)
    if isinstance(written, dt.date) or cells.date_parts(written) or cells.month_parts(written):
        return "date"
    if re.fullmatch(r"[2-5]\d{4}", written):  # a spreadsheet's count of days
        return "date"
    if re.fullmatch(r"(1[89]|20)\d\d", written):
        return "year"
    return "month" if cells.month_number(written) and not written[0].isdigit() else ""


def sample_titles(titles: Sequence[Any]) -> list[Any]:
    """The headings that name samples, if this is a table with a column for each."""
    if {"age", "date"} & {heading(str(title)).name for title in titles}:
        return []
    found = [title for title in titles if _kind(title)]
    if all(plain(title).startswith("set") for title in found):  # "Set 10" is a haul, and not September 2010
        return []
    return found if len(found) > 1 or (len(titles) == 2 and _kind(found[0]) != "month") else []


def told_apart(titles: list[str]) -> list[str]:
    """Two samples may share a date, though two columns may not share a heading."""
    samples, distinct = sample_titles(titles), []
    for place, title in enumerate(titles):
        earlier = titles[:place].count(title)
        distinct.append(f"{title} ({earlier + 1})" if earlier and title in samples else title)
    return distinct


def class_heading(titles: Sequence[Any]) -> Heading | None:
    """Beside columns of samples, the column of lengths, where its heading is an unusual one such as "Classe (mm)"."""
    samples = sample_titles(titles)
    if not samples or {"length", "mid_length"} & {heading(str(title)).name for title in titles}:
        return None
    others = [str(title) for title in titles if title not in samples and not heading(str(title)).known]
    named = [title for title in others if _CLASS.search(plain(title).replace("_", " "))]
    unnamed = [title for title in others[:1] if re.fullmatch(r"column 1|unnamed: 0|cm|mm|", plain(title))]
    if not named and not unnamed:
        return None
    title = [*named, *unnamed][0]
    words = plain(title).replace("_", " ")
    if re.search(r"\b(age|idade|edad|etaria|weight|peso|k?g)\b", words):
        return None
    unit = re.search(r"\b(cm|mm)\b", words)
    return Heading(title, "length", True, 0, unit[0] if unit else "")


def sample_times(titles: Sequence[Any], day_first: bool | None, notes: list[str]) -> tuple[str, list[Any]]:
    """The standard column that these headings amount to, and its value for each."""
    kinds = {_kind(title): title for title in titles}
    if len(kinds) > 1:
        raise InputError(
            "The headings {values} are of different kinds. Head every sample by its date, or every one by its year.",
            values=listed(map(str, kinds.values())),
        )
    written = [_written(title) for title in titles]
    if "year" in kinds:
        return "year", [int(year) for year in written]
    if "month" in kinds:
        return "month", [cells.month_number(month) for month in written]
    if orders := cells.day_orders(written):
        day_first = max(orders)
    months, dates = cells.month_dates(written), []
    for title, one in zip(titles, written, strict=True):
        try:
            dates.append(months.get(one) or cells.as_date(one, day_first))
        except ValueError as error:
            raise InputError("The heading {title!r} {error}.", title=str(title), error=str(error)) from None
    if months:
        notes.append(cells.MID_MONTH)
    return "date", dates


def dates_of_months(months: Sequence[int], notes: list[str]) -> list[dt.datetime]:
    """For months in the order of sampling, a new year starts wherever they go back."""
    notes.append(_NO_YEAR_NOTE)
    years = NO_YEAR + np.r_[0, np.cumsum(np.diff(months) < 0)]
    return [dt.datetime(year, month, 15) for year, month in zip(years, months, strict=True)]


def dates_in(table: pd.DataFrame, notes: list[str]) -> pd.Series:
    """The column ``date``, which in a table made by hand may still be text."""
    dates = table["date"]
    if dates.dtype.kind == "M":
        return dates
    choices = Choices(day_first=table.attrs.get("day_first"))
    column = Column(heading("date"), dates.to_numpy(object), lambda place: row_of(table, place), choices)
    dates = column.values(set(), None).set_axis(dates.index)
    notes += column.notes
    return dates


def row_dates(table: pd.DataFrame, notes: list[str]) -> pd.Series | None:
    """Each row's date, from its year, month and day, or from the one column of dates under an unusual heading."""
    month, day = (_titled(table, words) for words in (("month", "mes", "mo"), ("day", "dia")))
    dated = [name for name in table if table[name].dtype.kind == "M"]
    if len(dated) == 1 and (month is None or "year" not in table):
        notes.append(Note("The dates are taken from {name!r}.", name=dated[0]))
        return table[dated[0]]
    if month is None or table[month].isna().all():
        return None
    written = table[month].dropna().unique()
    if len(whole := cells.month_dates(written)) == len(written):
        notes.append(cells.MID_MONTH)
        return pd.to_datetime(table[month].map(whole))
    numbers = {cell: cells.month_number(cell) for cell in written}
    if unknown := [cell for cell, number in numbers.items() if not number]:
        cell = unknown[0]
        row = row_of(table, int(np.argmax(table[month] == cell)))
        raise InputError(
            "Row {row}, column {month!r}: {value} is not a month. Write 1 to 12, or its name.",
            row=row,
            month=month,
            value=listed([cell]),
        )
    parts = pd.DataFrame({"year": NO_YEAR, "month": table[month].map(numbers).astype(float), "day": 15})
    if "year" in table:
        parts["year"] = pd.to_numeric(table["year"], errors="coerce")
    else:
        notes.append(_NO_YEAR_NOTE)
    if day is None:
        notes.append(cells.MID_MONTH)
    else:
        parts["day"] = pd.to_numeric(table[day], errors="coerce").fillna(15)
    dates = pd.to_datetime(parts[parts["year"].between(1800, 2200)].dropna(), errors="coerce").reindex(table.index)
    is_impossible = dates.isna() & parts.notna().all(axis=1)
    if is_impossible.any():
        place = int(is_impossible.argmax())
        year, month, day = parts.iloc[place]
        raise InputError(
            "Row {row} has year {year:g}, month {month:g} and day {day:g}, which is no date. Correct it, and write "
            "years in full.",
            row=row_of(table, place),
            year=year,
            month=month,
            day=day,
        )
    return dates


def _titled(table: pd.DataFrame, words: tuple[str, ...]) -> Any:
    return next((name for name in table if plain(name) in words), None)
