"""Columns into one table, with a record of what was assumed. The record is plain data in ``table.attrs``."""

from collections.abc import Collection

import pandas as pd

from workbench._tables.columns import Column
from workbench._tables.headers import UNITS, in_english
from workbench._text import InputError, Note


def typed_table(columns: list[Column], delimiter: str | None, deferred: Collection[str] = ()) -> pd.DataFrame:
    """A column in ``deferred`` that cannot be read stays as text, and only a step that needs it objects.

    Besides ``notes``, the attrs hold by column: its ``headings`` and ``units`` as written, the ``column_notes`` that
    a result from it should repeat, and any ``problems``. ``ranges`` lists the columns of classes such as "10-12".
    """
    marks = _file_marks(columns, delimiter)
    day_first = None if in_english(column.heading for column in columns) else True
    values, problems = {}, {}
    for column in columns:
        name = column.heading.name
        try:
            values[name] = column.values(marks, day_first)
        except InputError as error:
            if name not in deferred and not (name == "date" and not column.has_whole_dates):
                raise
            values[name], problems[name] = column.text(), str(error)
    table = pd.DataFrame(values)
    units = {column.heading.name: column.unit for column in columns if column.heading.known}
    if "price" in table and "weight" in table:  # keep weight × price a value
        table["price"] /= UNITS["weight"][units["price"] or units["weight"] or "g"]
    table.attrs = {
        "notes": [],
        "headings": {column.heading.name: column.heading.text for column in columns},
        "units": units,
        "column_notes": {},
        "problems": problems,
        "ranges": [column.heading.name for column in columns if column.holds_ranges],
    }
    for column in columns:
        for note in column.notes:
            add_note(table, column.heading.name, note)
    if "date" in problems:
        table.attrs["notes"].append(Note("The dates could not all be read, and are kept as text."))
    return table


def add_note(table: pd.DataFrame, name: str, note: str) -> None:
    table.attrs["notes"].append(note)
    table.attrs["column_notes"].setdefault(name, []).append(note)


def _file_marks(columns: list[Column], delimiter: str | None) -> set[str]:
    """The decimal marks that the file proves. A point between commas can only be a decimal one."""
    marks = set().union(*(column.marks for column in columns))
    if marks or delimiter != ",":
        return marks
    has_commas = any("," in str(cell) for column in columns if column.numeric for cell in column.cells)
    return set() if has_commas else {"."}
