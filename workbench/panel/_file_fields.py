"""The part of the form that shows how one file is read. Changing a field overrides that decision."""

import re
from collections.abc import Callable
from functools import partial
from html import escape
from typing import Any

import ipywidgets as widgets
import pandas as pd

from workbench import reading
from workbench._text import InputError, Note, translated
from workbench._text.speech import local_date
from workbench.panel._fields import Fields, Place

UNITS = {
    **dict.fromkeys(("length", "mid_length"), ("cm", "mm", "m", "in")),
    "weight": ("g", "kg", "lb"),
    "age": ("years", "months", "days"),
    "catch": ("t", "kg", "lb"),
    "mature": ("%",),
}
_DETECTED = Note("as detected")
_MOST_COLUMNS = 40


def number(text: str) -> float:
    try:
        return float(text.replace(",", ".").replace("−", "-"))
    except ValueError:
        raise InputError("{text!r} is not a number. Type one such as 0.25, or leave it empty.", text=text) from None


def _row_numbers(text: str) -> list[int]:
    if not re.fullmatch(r"\d{1,7}(-\d{1,7})?([\s,;]+\d{1,7}(-\d{1,7})?)*[\s,;]*", text):
        raise InputError("{text!r} is not a list of rows. Type them as in 12, 40-45.", text=text)
    spans = re.findall(r"(\d+)(?:-(\d+))?", text)
    return [row for first, last in spans for row in range(int(first), int(last or first) + 1)]


_PARSERS: dict[str, Callable[[str], Any]] = {
    "row": lambda text: _row_numbers(text)[0],
    "rows": _row_numbers,
    "number": number,
}


def fields_of(fields: Fields, path: str, seen: reading.Glimpse, *, has_others: bool) -> list[widgets.Widget]:
    place, options = ("files", path), reading.OPTIONS
    ticks = []
    if len(seen.sheets) > 1:
        ticks.append(fields.several((*place, "sheet"), options["sheet"].label, seen.sheets, seen.chosen_sheets))
    if stages := reading.stages_in(path, fields.get(place) or {}):
        chosen = fields.get((*place, "mature_stages")) or []
        ticks.append(fields.several((*place, "mature_stages"), options["mature_stages"].label, stages, chosen))
    others = [
        fields.menu((*place, name), option.label, {None: _DETECTED, **option.menu})
        if option.menu
        else fields.typed((*place, name), option.label, _PARSERS[option.holds])
        for name, option in options.items()
        if (option.holds in ("choice", "text", *_PARSERS)) and (has_others or name != "stack")
    ]
    others.append(fields.typed((*place, "missing"), options["missing"].label, lambda text: re.split(r" *; *", text)))
    for one in seen.columns:
        if one.role in ("length", "mid_length"):
            others.append(fields.typed((*place, "convert", one.title), options["convert"].label, number))
    more = fields.kept((*place, "more"), lambda: widgets.Accordion([fields.row((*place, "others"), [])]))
    fields.row((*place, "others"), others)
    more.titles = (translated(Note("More about how this file is read")),)
    return [fields.row((*place, "ticks"), ticks), _grid(fields, place, seen), more]


def _grid(fields: Fields, place: Place, seen: reading.Glimpse) -> widgets.Widget:
    make = partial(widgets.GridBox, layout={"grid_template_columns": "150px 175px 125px minmax(0, 1fr)"})
    titles = (
        Note("Column"),
        reading.OPTIONS["roles"].label,
        reading.OPTIONS["units"].label,
        Note("First values, as read"),
    )
    cells = [fields.cell((*place, "heading", title), f"<i>{translated(title)}</i>") for title in titles]
    for one in seen.columns[:_MOST_COLUMNS]:
        cells += _column(fields, place, one, is_read=bool(seen.descriptions))
    grid = fields.kept((*place, "grid"), make)
    grid.children = cells
    return grid


def _column(fields: Fields, file: Place, one: reading.Seen, *, is_read: bool) -> list[widgets.Widget]:
    roles: dict[Any, Note] = (
        {"sample": Note("a sample"), "unused": reading.ROLES["unused"]} if one.role == "sample" else reading.ROLES
    )
    if fields.get((*file, "roles", one.title)):
        roles = {**roles, None: _DETECTED}
    role_menu = fields.menu((*file, "roles", one.title), "", roles, one.role)
    unit = reading.UNIT_NAMES.get(one.unit, one.unit)
    unstated = Note("{unit} (assumed)", unit=unit) if one.is_guessed else unit
    if fields.get((*file, "units", one.title)) or not is_read:
        unstated = _DETECTED
    units = {unit: reading.UNIT_NAMES.get(unit, unit) for unit in UNITS.get(one.role, ())}
    unstated = unstated or (Note("years") if one.role == "age" else Note("none"))
    unit_menu = fields.menu((*file, "units", one.title), "", {None: unstated + " ", **units})
    unit_menu.layout.visibility = "visible" if units else "hidden"
    role_menu.tooltip = translated(Note("Role of {title}", title=one.title))
    unit_menu.tooltip = translated(Note("Unit of {title}", title=one.title))
    suffix = {"length": " cm", "mid_length": " cm", "weight": " g"}.get(one.role, "") if is_read else ""
    return [
        fields.cell((*file, "name", one.title), escape(one.title.removesuffix(" 00:00:00"))),
        role_menu,
        unit_menu,
        fields.cell((*file, "values", one.title), escape("; ".join(map(_as_read, one.values)) + suffix)),
    ]


def _as_read(value: Any) -> str:
    if isinstance(value, pd.Timestamp):
        return local_date(value)
    return translated(Note("{value:.8g}", value=value)) if isinstance(value, float) else str(value)
