"""Reading a file as a table of typed columns under standard names."""

import json
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import pandas as pd

from workbench._base.released import with_alias_columns
from workbench._text import InputError, Note, assumption, listed
from workbench.reading._blocks import whole_body
from workbench.reading._body import Body, require_saved
from workbench.reading._cells import readings
from workbench.reading._columns import Column, typed_columns
from workbench.reading._grids import grid_of
from workbench.reading._headings import UNITS, Heading, heading, in_english, unit_in
from workbench.reading._naming import added_headings, headings_of
from workbench.reading._options import OPTIONS, Options
from workbench.reading._record import Record, as_runs, row_of
from workbench.reading._source import content_of, plain
from workbench.reading._units import settle_units

_NEVER_ZERO = ("length", "mid_length", "weight", "index", "effort")
_OFTEN_ZERO = ("age", "mature", "number", "catch")
_OF_COLUMNS = ("day_first", "swap_dates", "mature_stages", "columns", "roles", "units")
DEFERRED = ("date", "mature")  # a fault in these stops only the steps that need them


@dataclass
class Draft:
    """A table on its way to being described. The steps change it in place."""

    table: pd.DataFrame
    record: Record
    options: Options

    def title(self, name: Any) -> str:
        return str(self.record.title(name))

    def role(self, name: Any) -> str | None:
        return self.options.role_of(self.title(name)) or self.options.role_of(name)

    def has(self, *names: str) -> bool:
        """Any of them."""
        return any(name in self.table and self.table[name].notna().any() for name in names)

    def spare(self) -> list[Any]:
        """The columns that hold something, but have no meaning yet and were given no role."""
        taken = {self.title(name) for name in self.table if name in self.record.units or heading(str(name)).known}
        return [name for name in self.table if self.title(name) not in taken and not self.role(name) and self.has(name)]

    def name(self, column: Any, meaning: str, unit: str = "") -> None:
        """Read a column afresh, with this meaning. It has the unit that its heading states, or else this one."""
        title = self.title(column)
        one = Heading(title, meaning, True, 0, unit_in(title, meaning) or unit)
        cells = Column(one, self.table[column].to_numpy(object), self.row_of, self.options)
        self.record.forget(column)
        values = typed_columns([cells], self.record, ",", DEFERRED)[meaning].set_axis(self.table.index)
        self.table = self.table.drop(columns={meaning} & set(self.table) - {column})
        self.table = self.table.rename(columns={column: meaning}).assign(**{meaning: values})

    def factor(self, name: str) -> float:
        """By which a column was multiplied."""
        return UNITS.get(name, {}).get(self.record.guessed.get(name) or self.record.units.get(name, ""), 1)

    def row_of(self, place: int) -> Any:
        return row_of(self.table, place)


def read_table(
    source: Any,
    *,
    sheet: str | int | None = None,
    header_row: int | None = None,
    skip_rows: Collection[int] = (),
    columns: Mapping[str, str] | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    **choices: Any,
) -> pd.DataFrame:
    """A CSV, TSV, TXT, xlsx, xls or ods file as a clean table. ``source`` is a path, an upload or an open file.

    Known headings in English, Portuguese or Spanish get standard names such as ``length``, ``weight`` and ``age``, in
    cm, grams and years. Other columns keep their headings, in lower case. ``table.attrs["notes"]`` says what was
    assumed, and what is left to ask. What cannot be guessed raises an `InputError` that names the remedy.

    The arguments are those of `describe` from ``sheet`` to ``units``. That goes on to tell what the rows are.

    >>> from pathlib import Path
    >>> from workbench import read_table
    >>> _ = Path("peixes.csv").write_text("Comprimento (mm);Peso (g)\\n523;1480,5\\n")
    >>> read_table("peixes.csv")
       length  weight
    0    52.3  1480.5
    """
    named: dict[str, Any] = {"header_row": header_row, "skip_rows": skip_rows, "columns": columns}
    options = Options(sheet=sheet, encoding=encoding, delimiter=delimiter, **named, **choices)
    if later := [name for name in options.given if not _is_of_columns(name)]:
        raise InputError(
            "read_table does not take {names}. Give that to the fit, or to fitting.describe.", names=listed(later)
        )
    draft = _read(*content_of(source), options, ())
    require_headings(options, [draft.record])
    return finished(draft)


def _is_of_columns(option: str) -> bool:
    return OPTIONS[option].of_file or option in _OF_COLUMNS


def finished(draft: Draft) -> pd.DataFrame:
    draft.table = settle_units(draft.table, draft.record)
    return with_alias_columns(draft.record.attached(draft.table))


def read(source: Any, options: Options) -> Draft:
    """The last few files are kept, since a form asks for its own again at every change."""
    own = {name: value for name, value in options.given.items() if _is_of_columns(name)}
    draft = _kept(*content_of(source), json.dumps(own, default=str))
    return Draft(draft.table.copy(deep=False), draft.record.copy(), options)


@lru_cache(3)
def _kept(name: str, content: bytes, options: str) -> Draft:
    return _read(name, content, Options(**json.loads(options)), DEFERRED)


def _read(name: str, content: bytes, options: Options, deferred: Collection[str]) -> Draft:
    grid = grid_of(name, content, options)
    body, delimiter, epoch, has_unsaved = whole_body(name, grid, options), grid.delimiter, grid.epoch, grid.has_unsaved
    del grid  # a large file's rows are most of the memory
    if has_unsaved:
        require_saved(body, options)
    record, headings = body.record, headings_of(body, options)
    added = added_headings(body, headings, options)
    spared = _sparing_zeros(options, headings, body)
    found = [
        Column(one, body.cells[place], body.numbers.item, spared if one.name in _OFTEN_ZERO else options, epoch)
        for place, one in [*enumerate(headings), *added.items()]
    ]
    record.day_first = None if in_english(headings) else True
    table = pd.DataFrame(typed_columns(found, record, delimiter, [*deferred, *(one.name for one in added.values())]))
    record.rows = table.attrs["rows"] = as_runs(body.numbers.tolist())
    return Draft(table, record, options)


def _sparing_zeros(options: Options, headings: list[Heading], body: Body) -> Options:
    """Where 0 marks a missing weight, it must not erase the fish of age 0 too."""
    others = [mark for mark in options.missing or () if plain(mark) != "0"]
    if len(others) == len(options.missing or ()):
        return options
    for one, cells in zip(headings, body.cells, strict=True):
        if one.name in _NEVER_ZERO and any(0 in readings(cell).values() for cell in set(cells)):
            body.record.notes.append(
                assumption(
                    "0 means no value in {text!r}, but stays a value among ages, counts and maturity.", text=one.text
                )
            )
            return replace(options, missing=others)
    return options


def require_headings(options: Options, records: list[Record]) -> None:
    """A choice for a heading that no table has is a slip, and must not pass for having been followed."""
    titles = list(
        dict.fromkeys(str(title) for record in records for title in (*record.written, *record.headings.values()))
    )
    known = {*map(plain, titles), *(plain(name) for record in records for name in record.headings)}
    for name in options.columns:
        if not heading(name).known and name not in ("month", "day"):
            raise InputError(
                "columns names {name!r}, which is not a standard name such as 'length', 'age' or 'mature'.", name=name
            )
    for title in options.headings():
        if plain(title) not in known and plain(heading(title).name) not in known:
            raise InputError(
                "There is no heading {title!r}. The headings are {titles}.",
                title=title,
                titles=Note.join(", ", map(repr, titles[:40])),
            )
