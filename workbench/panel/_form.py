"""The widgets of a `DataForm`. Each shows what was decided, and changing it overrides that."""

import base64
import json
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from copy import deepcopy
from functools import partial
from html import escape
from pathlib import Path
from typing import Any

import ipywidgets as widgets
import pandas as pd
import traitlets

from workbench import _tables as tables
from workbench._course.choices import descriptions_of
from workbench._text import InputError, Note, as_html, translated
from workbench._text.labels import FIELDS
from workbench._text.speech import local_date
from workbench.assessment import TRAITS
from workbench.fitting import Description
from workbench.panel._stock import choices_for, stock_from

_ROLES = {
    Note("not used"): tables.UNUSED, Note("length"): "length", Note("middle of length class"): "mid_length",
    Note("weight"): "weight", Note("age"): "age", Note("maturity"): "mature", Note("count of fish"): tables.COUNT,
    Note("species"): "species", Note("sex"): "sex", Note("other group"): tables.GROUP, Note("date"): "date",
    Note("year"): "year", Note("yearly catch"): "catch", Note("effort"): "effort", Note("abundance index"): "index",
}  # fmt: skip
_UNITS = {
    **dict.fromkeys(("length", "mid_length"), ("cm", "mm", "m", "in")),
    "weight": ("g", "kg", "lb"),
    "age": ("years", "months", "days"),
    "mature": ("%",),
}
_UNIT_NAMES = {"in": Note("inches"), "years": Note("years"), "months": Note("months"), "days": Note("days")}
_MENUS: dict[str, dict[str, Any]] = {
    "rows": {Note("one fish"): "fish", Note("a class, with no count"): "average", Note("a year"): "year"},
    "decimal": {Note("point"): ".", Note("comma"): ","},
    "day_first": {Note("day first"): True, Note("month first"): False},
    "delimiter": {Note("comma"): ",", Note("semicolon"): ";", Note("tab"): "\t", Note("spaces"): " ", Note("bar"): "|"},
    "encoding": {
        "UTF-8": "utf-8", Note("Western"): "cp1252", Note("Central European"): "cp1250", Note("Cyrillic"): "cp1251",
        Note("Chinese"): "gbk", Note("Japanese"): "cp932", Note("Old Mac"): "mac_roman", "DOS": "cp850",
    },
    "length_marks": {Note("lower limit"): "lower", Note("middle"): "middle"},
}  # fmt: skip
_STYLE = """<style>
.wb-form .widget-inline-hbox {width: auto; min-width: 0}
.wb-form .wb-field {flex-wrap: wrap; height: auto; width: 172px; margin: 0 10px 4px 0; align-content: flex-end}
.wb-form .wb-field .widget-label {
  width: 100%; height: auto; line-height: 19px; white-space: normal; text-align: left; margin: 0
}
.wb-form .wb-field select, .wb-form .wb-field input {flex: 1 1 60px; min-width: 0; height: 28px}
.wb-form .wb-cell .widget-html-content {
  line-height: 28px; white-space: nowrap; overflow: hidden; text-overflow: ellipsis
}
.wb-form .wb-cell {min-width: 0}
.wb-form .jp-RenderedHTMLCommon table {margin: 0; table-layout: auto}
.wb-form a {color: var(--jp-content-link-color); text-decoration: underline}
</style>"""

_KNOWN, _REPLACE = Note("Known traits"), Note(", which replace the fitted ones")

Place = tuple[str, ...]  # the keys that lead to a choice


def _number(text: str) -> float:
    try:
        return float(text.replace(",", ".").replace("−", "-"))
    except ValueError:
        raise InputError("{text!r} is not a number. Type one such as 0.25, or leave it empty.", text=text) from None


def _row_numbers(text: str) -> list[int]:
    if not re.fullmatch(r"(\d{1,7}(-\d{1,7})?[\s,;]*)+", text):
        raise InputError("{text!r} is not a list of rows. Type them as in 12, 40-45.", text=text)
    spans = re.findall(r"(\d+)(?:-(\d+))?", text)
    return [row for first, last in spans for row in range(int(first), int(last or first) + 1)]


_TYPED: dict[str, Callable[[str], Any]] = {
    "header_row": lambda text: _row_numbers(text)[0],
    "skip_rows": _row_numbers,
    "missing": lambda text: [mark.strip() for mark in text.split(";")],
    "age_step": _number,
}


def _template_link() -> str:
    content = base64.b64encode(tables.template_bytes()).decode()
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
    name, words = translated(Note("stock template")).replace(" ", "-"), as_html(Note("Download a template spreadsheet"))
    return f'<a download="{name}.xlsx" href="data:{kind};base64,{content}">{words}</a>'


class Form(widgets.VBox):
    """Widgets are kept from one redraw to the next, so that a field being typed in keeps its text."""

    value = traitlets.Unicode("{}")

    def __init__(self, value: str) -> None:
        super().__init__()
        self.value, self.inputs = value, dict[Place, Any]()
        self._source, self._is_showing = "", False
        self._choices: dict[str, Any] = {}
        self._top = _STYLE + _template_link()
        self.add_class("wb-form")

    def add_file(self, path: str) -> None:
        if path not in (self._source, *self._choices.get("more", [])):
            self._choose(("more",), [*self._choices.get("more", []), path])

    def show(self, source: str) -> None:
        self._source, self._choices, self._is_showing = source, choices_for(source, self.value), True
        try:
            paths = [*([source] if Path(source).is_file() else []), *self._choices.get("more", [])]
            read = {path: self._descriptions(path) for path in paths}
            self.children = [
                self._html(("top",), self._top),
                self._html(("problem",), ""),
                *(self._file(path, descriptions) for path, descriptions in read.items()),
                *self._groups([one for descriptions in read.values() for one in descriptions]),
                self._html(("traits title",), f"<b>{as_html(_KNOWN)}</b>{as_html(_REPLACE)}"),
                self._row(
                    ("traits",), [self._typed(("traits", name), about.label, _number) for name, about in TRAITS.items()]
                ),
            ]
        finally:
            self._is_showing = False

    def _descriptions(self, path: str) -> list[Description]:
        try:
            return descriptions_of(path, self._get(("files", path)) or {})
        except InputError:  # the panel's sentence says why
            return []

    def _file(self, path: str, read: list[Description]) -> widgets.Widget:
        place, options = ("files", path), self._get(("files", path)) or {}
        seen = tables.glimpse(path, options)
        facts = Note.join("; ", (name + ": " + fact for one in read for name, fact in one.facts().items()))
        top = [self._html((*place, "title"), f"<b>{escape(Path(path).name)}</b> {escape(translated(facts))}")]
        if path != self._source:
            top.append(self._kept((*place, "remove"), partial(self._remove_button, path)))
        questions = []
        if len(seen.sheets) > 1:
            questions.append(self._several((*place, "sheets"), FIELDS["sheet"], seen.sheets, seen.chosen_sheets))
        if stages := self._stages(path, read):
            chosen = options.get("mature_stages", [])
            questions.append(self._several((*place, "mature_stages"), FIELDS["mature_stages"], stages, chosen))
        grid = self._kept(
            (*place, "grid"),
            partial(widgets.GridBox, layout={"grid_template_columns": "150px 175px 125px minmax(0, 1fr)"}),
        )
        titles = (Note("Column"), FIELDS["columns"], FIELDS["units"], Note("First values, as read"))
        grid.children = [
            *(self._cell((*place, "heading", title), f"<i>{translated(title)}</i>") for title in titles),
            *(
                widget
                for title, cells in list(seen.cells.items())[:40]
                for widget in self._column(place, title, cells, read)
            ),
        ]
        others = [
            self._menu((*place, name), FIELDS[name], {Note("as detected"): None, **menu})
            for name, menu in _MENUS.items()
        ]
        others += [self._typed((*place, name), FIELDS[name], parse) for name, parse in _TYPED.items()]
        box = self._kept(place, widgets.VBox)
        box.children = [
            self._row((*place, "top"), top),
            self._row((*place, "questions"), questions),
            grid,
            self._row((*place, "others"), others),
        ]
        return box

    def _remove_button(self, path: str) -> widgets.Button:
        button = widgets.Button(description=translated(Note("Leave this file out")))
        button.on_click(lambda _: self._choose(("more",), [one for one in self._choices["more"] if one != path]))
        return button

    def _stages(self, path: str, read: list[Description]) -> list[str]:
        """What the column of maturity holds, unless that is plainly yes and no."""
        options = self._get(("files", path)) or {}
        with suppress(InputError):
            unstaged = {name: value for name, value in options.items() if name != "mature_stages"}
            for table in tables.tables_of(path, unstaged):
                if "mature" in table.attrs["problems"]:
                    return sorted(table["mature"].dropna().unique())[:40]
        return []

    def _column(self, file: Place, title: str, cells: list[Any], read: list[Description]) -> list[widgets.Widget]:
        role, unit, values = tables.likely_role(title), "", cells[:6]
        for one in read:
            attrs = one.table.attrs
            for name in (name for name, text in attrs["headings"].items() if text == title and name in one.table):
                role, values = _role_in(one, name), one.table[name].dropna().head(6).tolist()
                guessed = attrs["guessed"].get(name)
                unit = Note("{unit} (assumed)", unit=guessed) if guessed else attrs["units"].get(name, "")
        role = self._get((*file, "roles", title)) or role
        units = _UNITS.get(role, ())
        chosen_unit = self._get((*file, "units", title))
        unstated = (
            Note("as detected")
            if chosen_unit or not read
            else unit or (Note("years") if role == "age" else Note("none"))
        )
        unit_menu = self._menu(
            (*file, "units", title), "", {unstated + " ": None, **{_UNIT_NAMES.get(one, one): one for one in units}}
        )
        unit_menu.layout.visibility = "visible" if units else "hidden"
        suffix = {"length": " cm", "mid_length": " cm", "weight": " g"}.get(role, "") if read else ""
        shown = "; ".join(map(_as_read, values))
        role_menu = self._menu((*file, "roles", title), "", _ROLES, role)
        role_menu.tooltip = translated(Note("Role of {title}", title=title))
        unit_menu.tooltip = translated(Note("Unit of {title}", title=title))
        return [
            self._cell((*file, "name", title), escape(title)),
            role_menu,
            unit_menu,
            self._cell((*file, "values", title), escape(shown + suffix)),
        ]

    def _groups(self, read: list[Description]) -> list[widgets.Widget]:
        levels: dict[str, dict[str, Any]] = {}
        for one in read:
            for name, held in one.levels().items():
                levels.setdefault(str(name), {}).update({str(level): level for level in held})
        taken: dict[str, Any] = {}
        with suppress(InputError):
            taken = stock_from(self._source, self.value).descriptions[0].where if read else {}
        fields = []
        for name, found in levels.items():
            is_species = any(name == one.species_column for one in read)
            menu = found if is_species and name in taken else {Note("all together"): None, **found}
            fields.append(self._menu(("where", name), tables.column_title(name), menu, taken.get(name)))
        if fields:
            columns = {tables.column_title(name): name for name in levels}
            fields.append(self._menu(("compare",), FIELDS["compare"], {Note("nothing"): None, **columns}))
        if any(one.has("age") for one in read):
            fields.append(self._typed(("first_age",), FIELDS["ages"], _number))
            keying = {Note("raised by a key, if few"): None, Note("a random sample"): False}
            fields.append(self._menu(("key",), FIELDS["key"], keying))
        title = self._html(("groups title",), f"<b>{translated(FIELDS['where'])}</b>")
        return [title, self._row(("groups",), fields)] if fields else []

    def _get(self, place: Place) -> Any:
        found: Any = self._choices
        for key in place:
            found = found.get(key) if found is not None else None
        return found

    def _choose(self, place: Place, value: Any) -> None:
        choices: dict[str, Any] = deepcopy(self._choices) | {"source": self._source}
        holder = choices
        for key in place[:-1]:
            holder = holder.setdefault(key, {})
        if place[-2:-1] == ("roles",):
            _free_role(choices["files"][place[1]], place[-1], value)
        if place[-1] in ("sheets", "header_row", "encoding", "delimiter") and len(place) == 3:  # other headings
            _forget(holder, "roles", "units", "mature_stages")
        if place[0] == "more" or (place[0] == "files" and place[2] in ("roles", "sheets", "encoding")):  # other groups
            _forget(choices, "where", "compare")
        if value is None or value == []:
            holder.pop(place[-1], None)
        else:
            holder[place[-1]] = value
        self.value = json.dumps(choices, ensure_ascii=False, sort_keys=True)

    def _changed(self, place: Place, parse: Callable[[Any], Any], change: Any) -> None:
        if self._is_showing:
            return
        problem = self.inputs["problem",]
        try:
            problem.value = ""
            self._choose(place, parse(change["new"]))
        except InputError as error:
            problem.value = f"<b>{escape(change['owner'].description)}: {escape(translated(str(error)))}</b>"

    def _kept(self, place: Place, make: Callable[[], Any], parse: Callable[[Any], Any] | None = None) -> Any:
        if place not in self.inputs:
            self.inputs[place] = widget = make()
            if parse is not None:
                widget.observe(partial(self._changed, place, parse), "value")
                widget.add_class("wb-field" if widget.description else "wb-choice")
        return self.inputs[place]

    def _html(self, place: Place, html: str) -> widgets.HTML:
        widget = self._kept(place, lambda: widgets.HTML().add_class("mathjax_ignore").add_class("tex2jax_ignore"))
        widget.value = html
        return widget

    def _cell(self, place: Place, html: str) -> widgets.HTML:
        return self._html(place, html).add_class("wb-cell")

    def _row(self, place: Place, children: Sequence[widgets.Widget]) -> widgets.HBox:
        row = self._kept(place, partial(widgets.HBox, layout={"flex_flow": "row wrap"}))
        row.children = children
        return row

    def _menu(self, place: Place, label: str, options: dict[Any, Any], detected: Any = None) -> widgets.Dropdown:
        # ipywidgets takes None for "nothing is selected", so the menu holds each value in a tuple.
        menu = self._kept(place, partial(widgets.Dropdown, description=translated(label)), lambda boxed: boxed[0])
        boxed = tuple((translated(text), (value,)) for text, value in options.items())
        if menu.options != boxed:
            menu.options = boxed
        chosen = detected if self._get(place) is None else self._get(place)
        menu.index = list(options.values()).index(chosen) if chosen in options.values() else 0
        return menu.add_class("mathjax_ignore")

    def _several(self, place: Place, label: str, options: list[str], chosen: list[Any]) -> widgets.Widget:
        boxes = []
        for option in options:
            box = self._kept((*place, option), partial(self._checkbox, place, option))
            box.value = option in map(str, chosen)
            boxes.append(box)
        return self._row(place, [self._cell((*place, ""), f"<b>{translated(label)}:</b>&nbsp;"), *boxes])

    def _checkbox(self, place: Place, option: str) -> widgets.Checkbox:
        def toggled(_: Any) -> None:
            if not self._is_showing:
                self._choose(place, [one.description for one in self.inputs[place].children[1:] if one.value])

        box = widgets.Checkbox(description=option, indent=False, layout={"margin": "2px 12px 2px 2px"})
        box.observe(toggled, "value")
        return box.add_class("mathjax_ignore")

    def _typed(self, place: Place, label: str, parse: Callable[[str], Any]) -> widgets.Text:
        make = partial(widgets.Text, description=translated(label), continuous_update=False)
        field = self._kept(place, make, lambda text: parse(text.strip()) if text.strip() else None)
        value = self._get(place)
        if isinstance(value, list):
            field.value = "; ".join(map(str, value))
        else:
            field.value = "" if value is None else translated(Note("{value:.12g}", value=value))
        return field


def _as_read(value: Any) -> str:
    if isinstance(value, pd.Timestamp):
        return local_date(value)
    return translated(Note("{value:.8g}", value=value)) if isinstance(value, float) else str(value)


def _role_in(data: Description, name: Any) -> str:
    if name in data.count_columns:
        return tables.COUNT
    if name == data.species_column:
        return "species"
    if name in tables.MEANINGS:
        return name
    return tables.GROUP if name in data.groups else tables.UNUSED


def _forget(choices: dict[str, Any], *names: str) -> None:
    for name in names:
        choices.pop(name, None)


def _free_role(options: dict[str, Any], title: str, role: str) -> None:
    """One column has each meaning, and a column that changes its role loses its unit."""
    options.get("units", {}).pop(title, None)
    if role in tables.MEANINGS:
        for other in [other for other, held in options["roles"].items() if held == role]:
            options["roles"][other] = tables.UNUSED
            options.get("units", {}).pop(other, None)
    if role == tables.COUNT:
        options.pop("rows", None)
