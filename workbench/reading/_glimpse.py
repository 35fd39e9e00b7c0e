"""A file as a form shows it: its sheets, and each column's role, unit and first values, even if it cannot be read."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from workbench._text import InputError
from workbench.reading._blocks import whole_body
from workbench.reading._description import Description
from workbench.reading._grids import grid_of, sheet_names
from workbench.reading._headings import heading
from workbench.reading._history import ERROR, INDEX
from workbench.reading._options import MEANINGS, Options
from workbench.reading._several import parts_of
from workbench.reading._source import content_of


class Seen(NamedTuple):
    """One column. The ``role`` is one of `ROLES`, or "sample" for one of a run of dates or classes."""

    title: str
    role: str
    values: list[Any]
    unit: str = ""
    is_guessed: bool = False  # the unit


class Glimpse(NamedTuple):
    sheets: list[str]
    chosen_sheets: list[str]
    columns: list[Seen]
    descriptions: list[Description]  # none, if it cannot be read


def glimpse(path: str, choices: Mapping[str, Any], shared: Mapping[str, Any] | None = None) -> Glimpse:
    """``shared`` are the choices for all of a stock's files."""
    found, cells = Glimpse([], [], [], []), dict[str, list[Any]]()
    with suppress(InputError):  # reading it in full says why
        options, (name, content) = Options(**shared or {}).updated(choices), content_of(path)
        sheets, likely = sheet_names(name, content)
        found = Glimpse(sheets, [sheet for sheet in options.sheet or [] if sheet in sheets] or likely, [], [])
        chosen: list[Any] = found.chosen_sheets
        for sheet in chosen or [None]:
            grid = grid_of(name, content, options.with_sheet(sheet), most_rows=300)
            body = whole_body(name, grid._replace(delimiter=None), options)
            for title, column in zip(body.titles, body.cells, strict=True):
                cells.setdefault(title, [cell for cell in column if cell is not None][:6])
    with suppress(InputError):
        found.descriptions.extend(
            part.data for part in parts_of(path, path, shared or {}, choices, is_alone=not shared)
        )
    roles = choices.get("roles", {})
    return found._replace(columns=[_seen(title, values, found.descriptions, roles) for title, values in cells.items()])


def stages_in(path: str, choices: Mapping[str, Any]) -> list[str]:
    """What the column of maturity holds, unless that is plainly yes and no."""
    with suppress(InputError):
        for part in parts_of(path, path, {}, {**choices, "mature_stages": None}, is_alone=True):
            if "mature" in part.data._record.problems:
                return sorted(map(str, part.data.table["mature"].dropna().unique()))[:40]
    return []


def _seen(title: str, values: list[Any], read: list[Description], roles: Mapping[str, str]) -> Seen:
    seen = Seen(title, heading(title).name if heading(title).name in MEANINGS and not read else "unused", values)
    for data in read:
        record = data._record
        if title in record.wide:
            return seen._replace(role="sample")
        for name in (name for name, text in record.headings.items() if text == title and name in data.table):
            if (role := _role_in(data, name)) != "unused":
                unit = record.guessed.get(name) or record.units.get(name, "")
                shown = values if record.wide else data.table[name].dropna().head(6).tolist()
                seen = Seen(title, role, shown, unit, name in record.guessed)
    return seen._replace(role=roles.get(title, seen.role))


def _role_in(data: Description, name: Any) -> str:
    if name in data.count_columns:
        return "count"
    if name == data.species_column:
        return "species"
    if str(name).startswith((INDEX, ERROR)):
        return "sample"
    return name if name in MEANINGS else "group" if name in data.groups else "unused"
