"""Taking a user's table, and columns from it. Every refusal names the column and the row."""

import math
import warnings
from typing import Any

import numpy as np
import pandas as pd

from workbench._base.checks import number, shown
from workbench._text import InputError, Note, for_python
from workbench.reading._frames import draft_of, is_table
from workbench.reading._headings import heading
from workbench.reading._options import Options
from workbench.reading._record import row_of
from workbench.reading._source import plain
from workbench.reading._table import finished

_READER_HINT = for_python(Note(" Give that to read_table(file, ...), and use its result in place of the file."))


def as_table(table: Any, at_least: int = 1) -> pd.DataFrame:
    """A DataFrame, a dict of columns or a file, with standard headings, for a call that takes no reading options."""
    is_file = not is_table(table)
    try:
        table = finished(draft_of(table, Options(), keep_totals=True))
    except InputError as error:
        raise InputError(error.note + _READER_HINT if error.note.argument else error.note) from None
    for note in table.attrs["notes"] if is_file else []:
        if note.level in ("question", "warning"):  # these calls have no notes of their own
            warnings.warn(note + _READER_HINT if note.argument else note, stacklevel=3)
    if len(table) < at_least:
        raise InputError("The table has {n} rows, but needs at least {at_least}.", n=len(table), at_least=at_least)
    return table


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


def require(table: pd.DataFrame, name: Any) -> pd.Series:
    if name in table.attrs.get("problems", {}) and name in table and table[name].dtype.kind not in "iufM":
        raise InputError(table.attrs["problems"][name])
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
