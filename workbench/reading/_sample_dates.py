"""Each row's date: from the column of dates, or from those of year, month and day."""

from datetime import date

import numpy as np
import pandas as pd

from workbench._text import InputError, listed
from workbench.reading._dates import MID_MONTH, NO_YEAR, NO_YEAR_NOTE, month_number
from workbench.reading._record import Record, row_of


def row_dates(table: pd.DataFrame, record: Record, notes: list[str]) -> pd.Series | None:
    if "date" in table and table["date"].notna().any():
        if "date" in record.problems:
            raise InputError(record.problems["date"])
        return pd.to_datetime(table["date"]).dt.tz_localize(None).dt.normalize()
    if "month" not in table or not len(written := table["month"].dropna().unique()):
        return None
    numbers = {cell: month_number(cell) for cell in written}
    if unknown := [cell for cell, number in numbers.items() if not number]:
        cell = unknown[0]
        row = row_of(table, int(np.argmax(table["month"] == cell)))
        raise InputError(
            "Row {row}, column {month!r}: {value} is not a month. Write 1 to 12, or its name.",
            row=row,
            month=record.title("month"),
            value=listed([cell]),
        )
    parts = pd.DataFrame({"year": NO_YEAR, "month": table["month"].map(numbers).astype(float), "day": 15})
    if "year" in table:
        parts["year"] = pd.to_numeric(table["year"], errors="coerce")
        parts["year"] += (parts["year"] < 100) * np.where(parts["year"] <= date.today().year % 100, 2000, 1900)
    else:
        notes.append(NO_YEAR_NOTE)
    if "day" not in table:
        notes.append(MID_MONTH)
    else:
        parts["day"] = pd.to_numeric(table["day"], errors="coerce").fillna(15)
    dates = pd.to_datetime(parts[parts["year"].between(1800, 2260)].dropna(), errors="coerce").reindex(table.index)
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
