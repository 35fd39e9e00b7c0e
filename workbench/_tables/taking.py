"""Taking columns from a user's table. Every refusal names the column and the row."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from workbench._base.checks import number, shown
from workbench._tables.headers import heading
from workbench._tables.rows import row_of, with_trusted_rows
from workbench._tables.source import plain
from workbench._tables.table import read, standardised
from workbench._text import InputError, Note, for_python

_READER_HINT = for_python(Note(" Give that to read_table(file, ...), and use its result in place of the file."))


def as_table(table: Any, at_least: int = 1) -> pd.DataFrame:
    """A DataFrame, a dict of columns or a file, with standard headings. A named index counts as a column."""
    if isinstance(table, Mapping) and "content" not in table:  # an upload is a mapping too
        try:
            table = pd.DataFrame(table)
        except ValueError:
            raise InputError(
                "The columns {names} must be lists of one length.", names=Note.join(", ", map(repr, table))
            ) from None
    if not isinstance(table, pd.DataFrame):
        try:
            table = read(table, deferred=("date", "mature"))
        except InputError as error:
            raise InputError(_with_reader(str(error))) from None
    table = with_trusted_rows(table)
    if len(table) < at_least:
        raise InputError("The table has {n} rows, but needs at least {at_least}.", n=len(table), at_least=at_least)
    if table.columns.has_duplicates:
        raise InputError(
            "The table has two columns named {name!r}. Rename one.", name=table.columns[table.columns.duplicated()][0]
        )
    if table.index.name is not None and table.index.name not in table:
        table = table.reset_index()
    return standardised(table)


def name_in(table: pd.DataFrame, wanted: Any) -> Any:
    """The column that a user means, by its name here or by its heading in the file, in any case."""
    headings = table.attrs.get("headings", {})
    if wanted in table:
        return wanted
    for name in table:
        if plain(wanted) in (plain(name), plain(headings.get(name, name))):
            return name
    if heading(str(wanted)).name not in table:
        require(table, wanted)
    return heading(str(wanted)).name


def _with_reader(message: str) -> str:
    """The reader's remedies are its own arguments, which the call that was given the file lacks."""
    return message + _READER_HINT if getattr(message, "argument", None) else message


def require(table: pd.DataFrame, name: Any) -> pd.Series:
    if name in table.attrs.get("problems", {}) and name in table and table[name].dtype == object:
        raise InputError(_with_reader(table.attrs["problems"][name]))
    if name not in table:
        raise InputError(
            "The table has no column {name!r}. Its columns are: {names}.",
            name=name,
            names=Note.join(", ", map(repr, table)),
        )
    return table[name]


def column(
    table: pd.DataFrame, name: Any, low: float = -math.inf, high: float = math.inf, *, above: float = -math.inf
) -> np.ndarray:
    """A column as floats, all present and within the bounds."""
    cells = require(table, name)
    values = pd.to_numeric(cells, errors="coerce").to_numpy(float, na_value=np.nan)
    is_bad = ~(np.isfinite(values) & (values >= low) & (values <= high) & (values > above))
    if is_bad.any():
        place = int(is_bad.argmax())
        where = Note("Column {name!r}, row {row},", name=name, row=row_of(table, place))
        if pd.isna(cells.iloc[place]):
            remedy = (
                Note("Give every row a number, 0 where there is none.")
                if low == 0
                else Note("Give every row a number.")
            )
            raise InputError("{where} is empty. {remedy}", where=where, remedy=remedy)
        number(where, cells.iloc[place] if np.isnan(values[place]) else values[place], low, high, above=above)
    return values


def rising(table: pd.DataFrame, name: str, values: np.ndarray) -> np.ndarray:
    falls = np.diff(values) <= 0
    if falls.any():
        place = int(falls.argmax()) + 1
        raise InputError(
            "Column {name!r}, row {row}, is {value}, after {before}. Classes must rise from row to row, each appearing "
            "once.",
            name=name,
            row=row_of(table, place),
            value=shown(values[place]),
            before=shown(values[place - 1]),
        )
    return values


def classes(table: pd.DataFrame, name: str) -> tuple[np.ndarray, bool]:
    """Rising class labels as numbers, and whether the last is a plus group, written like "7+"."""
    cells = require(table, name).astype(object)
    plus = str(cells.iloc[-1]).strip().endswith("+")
    if plus:
        cells.iloc[-1] = str(cells.iloc[-1]).strip().removesuffix("+")
    return rising(table, name, column(cells.to_frame(), name, 0)), plus
