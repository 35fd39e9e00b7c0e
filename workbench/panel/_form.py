"""The widgets of a `DataForm`: the open questions, the stock's files, its group and its known traits."""

import base64
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from html import escape
from pathlib import Path
from typing import Any

import ipywidgets as widgets
import traitlets

from workbench import assessment, reading
from workbench._base.checks import number as checked_number
from workbench._text import InputError, Note, as_html, translated
from workbench.panel import _edits as edits
from workbench.panel._fields import Fields, Place
from workbench.panel._file_fields import fields_of, number
from workbench.panel._stock import as_json, choices_for, reword, stock_from
from workbench.panel._upload import Upload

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
.wb-form .wb-refusal {max-width: 172px; margin: 0 10px 6px 2px; color: var(--jp-error-color1)}
.wb-form .wb-file {border-top: 1px solid var(--jp-border-color2); padding: 6px 0}
.wb-form > .widget-hbox:first-child {align-items: center; gap: 8px}
.wb-form .wb-file .wb-refusal {max-width: none}
.wb-asked .wb-question {border-left: 4px solid var(--jp-warn-color1); padding: 2px 8px; margin: 4px 0}
.wb-asked .widget-hbox {align-items: center}
</style>"""

_KNOWN, _REPLACE = Note("Known traits"), Note(", which replace the fitted ones")
_WITHOUT_FIELDS = ("columns", "column", "groups", "relabel", "outliers")


def _template_link() -> str:
    content = base64.b64encode(reading.template_bytes()).decode()
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
    name, words = translated(Note("stock template")).replace(" ", "-"), as_html(Note("Download a template spreadsheet"))
    return f'<a download="{name}.xlsx" href="data:{kind};base64,{content}">{words}</a>'


class Form(widgets.VBox):
    """``asked`` holds the open questions, which a panel shows before all else."""

    value = traitlets.Unicode("{}")

    def __init__(self, value: str) -> None:
        super().__init__()
        self.value, self._source, self._fields = value, "", Fields(self._choose)
        self.inputs = self._fields.inputs
        self._earlier: list[dict[str, Any]] = []
        self.asked = widgets.VBox().add_class("wb-asked")
        self._top = _STYLE + _template_link()
        self.add_class("wb-form")

    def add_file(self, path: str) -> None:
        edits.require_table(path)
        self._set(edits.with_file(self._fields.choices, path))

    def _set(self, choices: dict[str, Any]) -> None:
        self._earlier.append(self._fields.choices)
        self._hold(choices)

    def _undo(self) -> None:
        self._fields.forget_refusals()
        self._hold(self._earlier.pop())

    def _hold(self, choices: dict[str, Any]) -> None:
        self.value = as_json({key: one for key, one in choices.items() if key != "advice"} | {"source": self._source})

    def _edit(self, edit: Callable[..., dict[str, Any]], *arguments: Any) -> None:
        self._set(edit(self._fields.choices, *arguments))

    def _choose(self, place: Place, value: Any) -> None:
        if place[0] == "join":
            self._join()
        else:
            self._edit(edits.chosen, place, None if value == "sample" and "roles" in place else value)

    def show(self, source: str | None) -> None:
        """For no ``source``, or a stock file that cannot be read, there is nothing to choose."""
        fields = self._fields
        try:
            fields.choices = choices_for(source or "", self.value)
        except InputError:  # the panel's sentence says why
            source = None
        if source != self._source:
            fields.forget_refusals()
            self._earlier.clear()
        if source is None:
            self.children: Any = ()
            self.asked.children = ()
            return
        self._source, fields.is_showing = source, True
        try:
            stock, questions = self._stock()
            seen = {path: self._glimpse(path) for path in fields.choices.get("more", [])}
            traits = [fields.typed(("traits", name), about.label, number) for name, about in assessment.TRAITS.items()]
            undo = fields.button(("undo",), Note("Undo the last change"), self._undo)
            undo.disabled = not self._earlier
            self.asked.children = [self._question(at, question) for at, question in enumerate(questions)]
            self.children = [
                fields.row(("top", "all"), [undo, fields.html(("top",), self._top)]),
                *(self._file(path, one, len(seen) > 1) for path, one in seen.items()),
                *self._settled(),
                *self._groups(
                    stock.descriptions
                    if stock and seen
                    else [data for one in seen.values() for data in one.descriptions]
                ),
                fields.html(("traits title",), f"<b>{as_html(_KNOWN)}</b>{as_html(_REPLACE)}"),
                fields.row(("traits", "all"), traits),
            ]
        finally:
            fields.is_showing = False

    def _stock(self) -> tuple[Any, list[Note]]:
        try:
            stock = stock_from(self._source, self.value)
            return stock, stock.questions
        except InputError as error:
            return None, [error.note] if error.note.answers else []

    def _glimpse(self, path: str) -> reading.Glimpse:
        return reading.glimpse(path, self._fields.get(("files", path)) or {}, self._fields.get(("reading",)) or {})

    def _question(self, at: int, question: Note) -> widgets.Widget:
        fields, rows = self._fields, []
        for place, answer in enumerate(question.answers):
            action = partial(self._edit, edits.answered, question, answer.value)
            said = reading.answer_in_words(answer, with_label=False)
            button = fields.button(("question", at, place), answer.label, action)
            rows.append(fields.row(("answer", at, place), [button, fields.html(("effect", at, place), as_html(said))]))
        asked = fields.html(("question", at), f"<b>{as_html(reword()(reading.bare(question)))}</b>")
        return fields.box(("asked", at), [asked, *rows]).add_class("wb-question")

    def _file(self, path: str, seen: reading.Glimpse, has_others: bool) -> widgets.Widget:
        fields, place = self._fields, ("files", path)
        facts = Note.join(
            "; ", (name + ": " + fact for one in seen.descriptions for name, fact in self._facts(one).items())
        )
        top = [fields.html((*place, "title"), f"<b>{escape(Path(path).name)}</b>&nbsp;")]
        if path != self._source:  # as it is where no stock file is kept
            top.append(fields.kept((*place, "replace"), partial(self._replace_button, path)))
            top.append(fields.button((*place, "remove"), Note("Remove"), partial(self._edit, edits.without_file, path)))
        if Path(path).is_file() and assessment.changed_files({**fields.choices, "more": [path]}):
            action = partial(self._edit, edits.accepted, path)
            top.append(fields.button((*place, "accept"), Note("I changed this file myself"), action))
        said = fields.html((*place, "facts"), escape(translated(facts)))
        parts = [fields.row((*place, "top"), top), fields.refusal(place), said]
        return fields.box(place, [*parts, *fields_of(fields, path, seen, has_others=has_others)]).add_class("wb-file")

    def _facts(self, data: reading.Description) -> dict[str, str]:
        where = self._fields.get(("where",)) or {}
        with suppress(InputError):  # the panel's sentence says why
            data = (
                data
                if data.rows == "year"
                else reading.describe(
                    data, where={name: one for name, one in where.items() if reading.has_group(data, name)}
                )
            )
        return data.facts()

    def _replace_button(self, path: str) -> widgets.Widget:
        def replace(store: Callable[[], str]) -> None:
            edits.require_table(new := store())
            self._edit(edits.replaced, path, new)

        button = Upload(
            translated(Note("Replace")), lambda store: self._fields.attempt(("files", path), partial(replace, store))
        )
        button.layout.margin = "2px"
        return button

    def _settled(self) -> list[widgets.Widget]:
        """The answers that no field shows, each with a button that takes it back."""
        fields, rows = self._fields, []
        places: list[Place] = [("reading", name) for name in fields.get(("reading",)) or {}]
        places += [
            ("files", path, name)
            for path, options in (fields.get(("files",)) or {}).items()
            for name in options
            if name in _WITHOUT_FIELDS
        ]
        for place in places:
            said = Note.join(", ", assessment.options_in_words({place[-1]: fields.get(place)}))
            undo = fields.button((*place, "undo"), Note("Undo"), partial(self._choose, place, None))
            rows.append(fields.row((*place, "settled"), [undo, fields.html((*place, "said"), as_html(said))]))
        return rows

    def _groups(self, read: list[reading.Description]) -> list[widgets.Widget]:
        fields, menus = self._fields, []
        levels: dict[str, dict[Any, str]] = {name: {} for name in fields.get(("where",)) or {}}
        for one in read:
            for name, held in one.levels().items():
                levels.setdefault(str(name), {}).update({level: str(level) for level in held})
        taken = dict(read[0].where) if read else {}
        for name, found in levels.items():
            is_species = any(name == one.species_column for one in read)
            menu = found if is_species and name in taken else {None: Note("all together"), **found}
            menus.append(fields.menu(("where", name), reading.column_title(name), menu, taken.get(name)))
        if menus:
            columns = {name: reading.column_title(name) for name in levels}
            menus.append(fields.menu(("compare",), assessment.LABELS["compare"], {None: Note("nothing"), **columns}))
        if labels := {
            text: text for name, found in levels.items() if not reading.is_time(name) for text in found.values()
        }:
            menus.append(fields.menu(("join", "old"), Note("Join the label"), {None: "", **labels}))
            menus.append(fields.menu(("join", "new"), Note("to the label"), {None: "", **labels}))
        if any(one.has("age") for one in read):
            menus.append(fields.typed(("first_age",), assessment.LABELS["ages"], _first_age))
            menus.append(fields.menu(("key",), assessment.LABELS["key"], assessment.KEYING))
        title = fields.html(("groups title",), f"<b>{as_html(assessment.LABELS['where'])}</b>")
        return [title, fields.row(("groups", "all"), menus)] if menus else []

    def _join(self) -> None:
        (old,), (new,) = (self.inputs["join", side].value for side in ("old", "new"))
        if old and new and old != new:
            where = {
                name: new if str(one) == old else one for name, one in (self._fields.get(("where",)) or {}).items()
            }
            earlier = self._fields.get(("reading", "relabel")) or {}
            joined = {label: new if target == old else target for label, target in earlier.items()} | {old: new}
            self._set(edits.chosen(self._fields.choices | {"where": where}, ("reading", "relabel"), joined))


def _first_age(text: str) -> float:
    return checked_number(assessment.LABELS["ages"], number(text), 0, 500)
