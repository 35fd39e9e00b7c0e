"""What is known of a table besides its cells: its headings and units, and what was assumed."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np
import pandas as pd


@dataclass(kw_only=True)
class Record:
    """The dicts are by the name of the column. A DataFrame that leaves the reader carries this as its ``attrs``."""

    file: str = ""
    captions: list[str] = field(default_factory=list)  # titles and footnotes
    span: str = ""  # a heading that stands over the others
    headings: dict[Any, str] = field(default_factory=dict)
    written: list[str] = field(default_factory=list)  # every heading, even of columns that are since gone
    units: dict[Any, str] = field(default_factory=dict)  # as stated, or "" where none is
    guessed: dict[Any, str] = field(default_factory=dict)  # the units that were taken in their place
    ranges: dict[Any, list[list[float]]] = field(default_factory=dict)  # the limits of classes written like "10-12"
    merged: dict[Any, list[list[int]]] = field(default_factory=dict)  # the first and last rows of merged cells
    wide: dict[str, str] = field(default_factory=dict)  # by heading, what the cells held that were made into rows
    problems: dict[Any, str] = field(default_factory=dict)  # why a column is still text
    is_converted: bool = False  # its lengths, to another kind
    is_stack: bool = False  # of several tables
    day_first: bool | None = None  # by the language of the headings
    rows: str = ""  # in the spreadsheet, as "2-40,42-90": pandas copies attrs at every step
    notes: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)  # the notes that every result repeats
    column_notes: dict[Any, list[str]] = field(default_factory=dict)  # those that a result from one column repeats

    @classmethod
    def of(cls, table: pd.DataFrame) -> "Record":
        return cls(**{one.name: table.attrs[one.name] for one in fields(cls) if one.name in table.attrs}).copy()

    def copy(self) -> "Record":
        parts: dict[str, Any] = {
            name: part.copy() if isinstance(part, list | dict) else part for name, part in vars(self).items()
        }
        return Record(**parts)

    def attached(self, table: pd.DataFrame) -> pd.DataFrame:
        table = table.copy(deep=False)
        table.attrs = {**table.attrs, **vars(self)}
        return table

    def settled(self, table: pd.DataFrame) -> pd.DataFrame:
        """A table that was put together from others that were read, so that nothing in it is guessed again."""
        self.headings = {name: self.title(name) for name in table}
        self.units = {name: self.units.get(name, "") for name in table}
        self.guessed = {name: self.guessed.get(name, "") for name in table if not self.units[name]}
        return self.attached(table)

    def say(self, note: str, about: Any = None) -> None:
        """Add a note that results will repeat: all of them, or those that use the column it is ``about``."""
        if note in self.notes:
            return
        self.notes.append(note)
        if about is None:
            self.remarks.append(note)
        else:
            self.column_notes[about] = [*self.column_notes.get(about, []), note]

    def forget(self, name: Any) -> None:
        self.notes = [note for note in self.notes if note not in self.column_notes.get(name, [])]
        for part in (self.headings, self.units, self.guessed, self.ranges, self.problems, self.column_notes):
            part.pop(name, None)

    def title(self, name: Any) -> Any:
        return self.headings.get(name, name)


def as_runs(numbers: Sequence[int]) -> str:
    rows = np.asarray(numbers)
    breaks = np.flatnonzero(np.diff(rows) != 1)
    runs = zip(rows[np.r_[0, breaks + 1]], rows[np.r_[breaks, -1]], strict=True)
    return ",".join(f"{first}-{last}" for first, last in runs)


def _runs(table: pd.DataFrame) -> list[range]:
    limits = (run.split("-") for run in table.attrs.get("rows", "").split(",") if run)
    return [range(int(first), int(last) + 1) for first, last in limits]


def with_trusted_rows(table: pd.DataFrame) -> pd.DataFrame:
    """Without the rows' numbers if the index was renumbered since, as they would then name the wrong rows."""
    if not table.attrs.get("rows"):
        return table
    is_renumbered = len(table) != sum(map(len, _runs(table))) and table.index.equals(pd.RangeIndex(len(table)))
    if is_renumbered or table.index.dtype.kind != "i" or table.index.name is not None or table.index.has_duplicates:
        table = table.copy(deep=False)
        table.attrs = {**table.attrs, "rows": "", "merged": {}}
    return table


def row_numbers(table: pd.DataFrame) -> Any:
    """The spreadsheet's number for each row, or else its label in the index."""
    runs = _runs(table)
    if not runs or table.index.dtype.kind != "i":
        return table.index
    numbers = np.concatenate([np.arange(run.start, run.stop) for run in runs])
    return numbers[table.index] if 0 <= table.index.min() <= table.index.max() < len(numbers) else table.index


def row_of(table: pd.DataFrame, place: Any) -> Any:
    return row_numbers(table.iloc[[place]])[0]
