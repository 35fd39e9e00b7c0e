"""The widgets of a form, each tied to one place in a stock's choices. They are kept from one redraw to the next."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from html import escape
from typing import Any

import ipywidgets as widgets

from workbench._text import InputError, Note, as_html, translated

Place = tuple[Any, ...]  # the keys that lead to a choice


class Fields:
    """``choose`` is called with a place and its new value. It raises an `InputError` for one that will not do."""

    def __init__(self, choose: Callable[[Place, Any], None]) -> None:
        self.inputs: dict[Place, Any] = {}
        self.choices: dict[str, Any] = {}
        self.is_showing = False  # then a widget is being moved to match the choices, and not by the user
        self._choose = choose
        self._refused: dict[Place, str] = {}

    def get(self, place: Place) -> Any:
        found: Any = self.choices
        for key in place:
            found = found.get(key) if isinstance(found, Mapping) else None
        return found

    def forget_refusals(self) -> None:
        self._refused.clear()

    def kept(self, place: Place, make: Callable[[], Any], parse: Callable[[Any], Any] | None = None) -> Any:
        if place not in self.inputs:
            self.inputs[place] = widget = make()
            if parse is not None:
                widget.observe(partial(self._changed, place, parse), "value")
                widget.add_class("wb-field" if widget.description else "wb-choice")
        return self.inputs[place]

    def _changed(self, place: Place, parse: Callable[[Any], Any], change: Any) -> None:
        if not self.is_showing:
            self.attempt(place, lambda: self._choose(place, parse(change["new"])))

    def attempt(self, place: Place, action: Callable[[], object]) -> None:
        """A refusal is shown beside the field, which keeps what was typed."""
        self._refused.pop(place, None)
        try:
            action()
        except InputError as error:
            self._refused[place] = Note("{error} It is not used.", error=error.note)
        self.refusal(place)

    def refusal(self, place: Place) -> widgets.HTML:
        said = self._refused.get(place, "")
        widget = self.html((*place, "refusal"), f'<b role="alert">{as_html(said)}</b>' if said else "")
        widget.layout.display = None if said else "none"
        return widget.add_class("wb-refusal")

    def html(self, place: Place, html: str) -> widgets.HTML:
        widget = self.kept(place, lambda: widgets.HTML().add_class("mathjax_ignore").add_class("tex2jax_ignore"))
        widget.value = html
        return widget

    def cell(self, place: Place, html: str) -> widgets.HTML:
        return self.html(place, html).add_class("wb-cell")

    def row(self, place: Place, children: Sequence[widgets.Widget]) -> widgets.HBox:
        row = self.kept(place, partial(widgets.HBox, layout={"flex_flow": "row wrap"}))
        row.children = children
        return row

    def box(self, place: Place, children: Sequence[widgets.Widget]) -> widgets.VBox:
        box = self.kept(place, widgets.VBox)
        box.children = children
        return box

    def button(self, place: Place, label: str, action: Callable[[], object]) -> widgets.Button:
        def make() -> widgets.Button:
            button = widgets.Button(layout={"width": "auto", "flex": "0 0 auto", "max_width": "100%"})
            button.on_click(lambda _: button.action())
            return button.add_class("mathjax_ignore")

        button = self.kept(place, make)
        button.description, button.action = translated(label), action
        return button

    def menu(self, place: Place, label: str, options: Mapping[Any, Any], detected: Any = None) -> widgets.Dropdown:
        """``options`` are the values, each with its label. ``detected`` shows while none is chosen."""
        # ipywidgets takes None for "nothing is selected", so the menu holds each value in a tuple.
        menu = self.kept(place, partial(widgets.Dropdown, description=translated(label)), lambda boxed: boxed[0])
        chosen = detected if self.get(place) is None else self.get(place)
        chosen = tuple(chosen) if isinstance(chosen, list) else chosen
        if chosen not in options:  # as a stock file may hold
            chosen = next((value for value in options if str(value) == str(chosen)), chosen)
            options = (
                {**options}
                if chosen is None
                else {chosen: ", ".join(map(str, chosen)) if isinstance(chosen, tuple) else str(chosen), **options}
            )
        boxed = tuple((translated(text), (value,)) for value, text in options.items())
        if menu.options != boxed:
            menu.options = boxed
        menu.index = list(options).index(chosen) if chosen in options else 0
        return menu.add_class("mathjax_ignore")

    def several(self, place: Place, label: str, options: list[str], chosen: list[Any]) -> widgets.Widget:
        boxes = [self.kept((*place, option), partial(self._checkbox, place, option)) for option in options]
        for box in boxes:
            box.value = box.description in map(str, chosen)
        return self.row(place, [self.cell((*place, ""), f"<b>{escape(translated(label))}:</b>&nbsp;"), *boxes])

    def _checkbox(self, place: Place, option: str) -> widgets.Checkbox:
        def toggled(_: Any) -> None:
            if not self.is_showing:
                self._choose(place, [one.description for one in self.inputs[place].children[1:] if one.value])

        box = widgets.Checkbox(description=option, indent=False, layout={"margin": "2px 12px 2px 2px", "width": "auto"})
        box.observe(toggled, "value")
        return box.add_class("mathjax_ignore")

    def typed(self, place: Place, label: str, parse: Callable[[str], Any]) -> widgets.Widget:
        make = partial(widgets.Text, description=translated(label), continuous_update=False)
        field = self.kept(place, make, lambda text: parse(text.strip()) if text.strip() else None)
        value = self.get(place)
        if isinstance(value, list | str):
            value = "; ".join(map(str, value)) if isinstance(value, list) else value
        elif value is not None:
            value = translated(Note("{value:.12g}", value=value))
        if place not in self._refused:
            field.value = value or ""
        return self.box((*place, "box"), [field, self.refusal(place)])
