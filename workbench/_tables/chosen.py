"""Reading a file by choices that were made column by column, in a form or on the command line."""

import json
from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from workbench._tables.body import body_of
from workbench._tables.columns import Choices
from workbench._tables.grids import grid_of, sheet_names
from workbench._tables.headers import heading
from workbench._tables.source import content_of, plain
from workbench._tables.table import read
from workbench._tables.template import are_template_sheets
from workbench._text import InputError, Note, term

UNUSED, GROUP, COUNT = "unused", "group", "count"
MEANINGS = (
    "length", "mid_length", "weight", "age", "mature", "sex", "species", "date", "year", "catch", "effort", "index",
)  # fmt: skip
_READER_OPTIONS = ("sheets", "header_row", "skip_rows", "encoding", "delimiter", "roles", "units")
_CELL_OPTIONS = ("decimal", "day_first", "missing", "mature_stages")


class Glimpse(NamedTuple):
    """The top of a file as it is written, which can be shown even where the file cannot be read."""

    sheets: list[str]
    chosen_sheets: list[str]
    cells: dict[str, list[Any]]  # by heading


def _key(path: str, options: Mapping[str, Any], names: tuple[str, ...]) -> tuple[str, int, str]:
    changed = Path(path).stat().st_mtime_ns if Path(path).is_file() else 0
    return str(Path(path).resolve()), changed, json.dumps({name: options[name] for name in names if name in options})


def glimpse(path: str, options: Mapping[str, Any]) -> Glimpse:
    return _glimpse(*_key(path, options, ("sheets", "header_row", "encoding", "delimiter")))


@lru_cache(8)
def _glimpse(path: str, _: int, as_json: str) -> Glimpse:
    options, found = json.loads(as_json), Glimpse([], [], {})
    try:
        name, content = content_of(path)
        sheets, likely = sheet_names(name, content)
        is_settled = len(likely) == 1 or are_template_sheets(likely)
        found = Glimpse(sheets, options.get("sheets") or (likely if is_settled else []), {})
        for sheet in found.chosen_sheets if sheets else [None]:
            grid = grid_of(name, content, sheet, options.get("encoding"), options.get("delimiter"), most_rows=300)
            body = body_of(name, grid._replace(delimiter=None), options.get("header_row"), ())
            for title, cells in zip(body.titles, body.cells, strict=True):
                found.cells.setdefault(title, [cell for cell in cells if cell is not None])
    except InputError:
        return found  # reading it in full says why
    return found


def tables_of(path: str, options: Mapping[str, Any]) -> list[pd.DataFrame]:
    """A table for each chosen sheet. ``roles`` and ``units`` are by heading; the other options are `read_table`'s."""
    return _tables_of(*_key(path, options, (*_READER_OPTIONS, *_CELL_OPTIONS)))


@lru_cache(4)
def _tables_of(path: str, _: int, as_json: str) -> list[pd.DataFrame]:
    options = json.loads(as_json)
    seen = glimpse(path, options)
    for title in [*options.get("roles", {}), *options.get("units", {})] if seen.cells else []:
        if plain(title) not in map(plain, seen.cells):
            raise InputError(
                "{name} has no heading {title!r}. It has {cells}.",
                name=Path(path).name,
                title=title,
                cells=Note.join(", ", map(repr, seen.cells)),
            )
    sheets: list[str | None] = [*seen.chosen_sheets] or [None]
    tables = [_table_of(path, sheet, options) for sheet in sheets]
    for table, sheet in zip(tables, seen.chosen_sheets if len(tables) > 1 else [], strict=False):
        table.attrs["file"] = Note("{name}, sheet {sheet}", name=Path(path).name, sheet=sheet)
    return tables


def _table_of(path: str, sheet: str | None, options: dict[str, Any]) -> pd.DataFrame:
    titles = {plain(title): title for title in glimpse(path, {**options, "sheets": sheet and [sheet]}).cells}
    roles, units = (
        {titles[plain(title)]: value for title, value in options.get(name, {}).items() if plain(title) in titles}
        for name in ("roles", "units")
    )
    columns = {role: title for title, role in roles.items() if role in MEANINGS}
    unnamed = [title for title, role in roles.items() if role in (UNUSED, GROUP)]
    table = read(
        path,
        sheet,
        options.get("header_row"),
        options.get("skip_rows", ()),
        columns,
        options.get("encoding"),
        options.get("delimiter"),
        Choices(**{name: options[name] for name in _CELL_OPTIONS if name in options}),
        deferred=("date", "mature"),
        unnamed=unnamed,
        units_by_title=units,
    )
    unused = [name for name, title in table.attrs["headings"].items() if roles.get(title) == UNUSED]
    return table.drop(columns=unused)


def column_title(name: Any) -> str:
    """A column's name in a sentence. It is the user's word, unless the reader gave it."""
    return term(name) if name in (*MEANINGS, "month", "file") else str(name)


def likely_role(title: str) -> str:
    return heading(title).name if heading(title).name in MEANINGS else UNUSED
