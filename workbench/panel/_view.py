"""A panel's widgets."""

import secrets
import warnings
from collections.abc import Callable
from functools import partial
from html import escape
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from workbench._base.files import write_whole
from workbench._text import InputError, Note, as_html, translated
from workbench._text.speech import local_marks
from workbench.panel._controls import DataForm, Seed, Source, offered
from workbench.panel._export import export_open_notebook
from workbench.panel._state import State
from workbench.panel._stock import EXAMPLE_TRAITS, SIMULATED, TYPED, choices_for, is_stock_file

_STYLE = """<style>
.wb-controls .widget-inline-hbox {flex-wrap: wrap; align-items: center; height: auto; width: auto; margin: 0 8px 0 0}
.wb-controls .widget-label {
  width: 100%; height: auto; line-height: 17px; white-space: normal; text-align: left; margin: 0
}
.wb-controls .widget-hslider .slider-container {margin: 0 0 0 9px; flex: 1 1 60px}
.wb-controls .widget-readout {min-width: 46px; margin-left: 10px; height: 24px; line-height: 24px; flex: 0 0 auto}
.wb-controls select, .wb-controls input {flex: 1 1 60px}
.wb-controls .jupyter-button {width: auto; flex: 1 1 44%; padding: 0 4px}
.wb-controls .widget-checkbox {height: 22px; line-height: 22px; margin-left: 2px}
.wb-controls .widget-checkbox input {flex: none}
.wb-panel .widget-html-content {line-height: 1.35}
.wb-panel img {width: 100%; max-width: 780px; height: auto; margin: 0}
.wb-panel .wb-stale {opacity: 0.15}
.wb-panel .wb-working {visibility: hidden; margin-left: 1em; color: var(--jp-warn-color0); font-weight: bold}
.wb-busy .wb-working {animation: wb-appear 0s 0.33s forwards}
.wb-busy img:not(.wb-stale) {opacity: 0.4; transition: opacity 0.15s 0.33s}
@keyframes wb-appear {to {visibility: visible}}
</style>"""
_NO_PRESET, _WORKING = Note("(your own)"), Note("Working…")


def _text_widget() -> widgets.HTML:
    widget = widgets.HTML()
    widget.add_class("mathjax_ignore")
    widget.add_class("tex2jax_ignore")
    return widget


def _decimal_mark() -> list[widgets.Widget]:
    mark = local_marks().decimal
    if mark == ".":
        return []
    from workbench.panel._decimals import DecimalMark

    return [DecimalMark(mark=mark)]


class View:
    def __init__(self, panel: State) -> None:
        self._panel = panel
        self._following = False  # widgets are being moved to match the panel, not by the reader
        self.inputs = {}
        self._options = {name: list(one.options) for name, one in panel.controls.items() if hasattr(one, "options")}
        for name, control in panel.controls.items():
            self.inputs[name] = widget = control._widget(panel.live)
            widget.description = translated(control.label)
            widget.observe(partial(self._moved, name), "value")
        self.preset = widgets.Dropdown(
            description=translated(Note("Case")), options=offered([*panel.presets, _NO_PRESET])
        )
        self.preset.observe(self._chose_preset, "value")
        self.buttons = {
            "Reset": self._button(Note("Reset"), Note("Return to the published values"), panel.reset),
            "Pin": self._button(Note("Pin"), Note("Keep this result in grey, to compare"), self._pin),
            "Save": self._button(Note("Save"), Note("Save the figure and its data"), self._save),
            "Export": self._button(
                Note("Export"), Note("Write the notebook as a web page, with these settings"), self._export
            ),
        }
        for name, control in panel.controls.items():
            if isinstance(control, Seed):
                self.buttons["New seed"] = self._button(
                    Note("New seed"), Note("Draw other random numbers"), partial(self._reseed, name)
                )
        self.export_live = widgets.Checkbox(description=translated(Note("Export with live sliders")), indent=False)
        self.forms = {name: control for name, control in panel.controls.items() if isinstance(control, DataForm)}
        self.uploads = [
            self._upload_button(Note("Upload"), partial(self._use_file, name), replaces=True)
            for name, control in panel.controls.items()
            if isinstance(control, Source)
        ]
        self.uploads += [
            self._upload_button(Note("Add another file"), partial(self._add_file, name)) for name in self.forms
        ]
        self.copy = widgets.Text(description=translated(Note("Save a copy as")), continuous_update=False)
        self.copy.observe(self._named_copy, "value")
        self.kept = _text_widget()
        self.details = _text_widget()
        self.details.add_class("jp-RenderedHTMLCommon")
        self.image = widgets.Image(format="png")
        self.message, self.notice = _text_widget(), _text_widget()
        side = widgets.VBox(
            [
                *([self.preset] if panel.presets else []),
                *(widget for name, widget in self.inputs.items() if name not in self.forms),
                *self.uploads,
                *([self.copy, self.kept] if panel._keeper else []),
                widgets.HBox(list(self.buttons.values()), layout={"flex_flow": "row wrap", "margin": "6px 6px 0 0"}),
                self.export_live,
                *_decimal_mark(),
            ],
            layout={"flex": "0 0 236px", "overflow": "hidden"},
        )
        side.add_class("wb-controls")
        main = widgets.VBox([self.image, self.message, self.notice], layout={"flex": "1 1 420px", "min_width": "0"})
        title = f'<b class="mathjax_ignore">{as_html(panel.title)}</b>'
        heading = widgets.HTML(f'{_STYLE}{title}<span class="wb-working">{as_html(_WORKING)}</span>')
        top = widgets.HBox([side, main], layout={"flex_flow": "row wrap"})
        asked = [self.inputs[name].asked for name in self.forms]
        self.widget = widgets.VBox([heading, *asked, top, *(self.inputs[name] for name in self.forms), self.details])
        self.widget.add_class("wb-panel")

    def set_busy(self, is_busy: bool) -> None:
        """The browser waits a third of a second before it shows this, so a quick redraw does not flicker."""
        (self.widget.add_class if is_busy else self.widget.remove_class)("wb-busy")

    def show(self, picture: bytes | None) -> None:
        """Bring every widget into line with the panel."""
        panel = self._panel
        if picture:
            self.image.value = picture
            self.image.remove_class("wb-stale")
        elif any(isinstance(control, Source) for control in panel._first.controls.values()):
            self.image.value = b""  # it may be of another file
        else:
            self.image.add_class("wb-stale")
        self.image.layout.display = None if len(self.image.value) else "none"
        sentence = escape(translated(panel.message))
        self.message.value = f"{f'<b>{sentence}</b>' if panel.error else sentence} <i>{escape(panel._pin_note())}</i>"
        self.details.value, self.notice.value = panel._details, ""
        self.buttons["Pin"].description = translated(Note("Unpin") if panel._canvas.pinned else Note("Pin"))
        self._following = True
        try:
            if keeper := panel._keeper:
                self._show_stocks(keeper)
            for name, value in panel.settings.items():
                widget = self.inputs[name]
                if value not in (options := self._options.get(name, [value])):
                    options[:] = [*options, value] if isinstance(value, str) else sorted([*options, value])
                    widget.options = offered(list(options))
                widget.value = value
            for name, form in self.forms.items():
                self.inputs[name].show(None if panel._refusal else panel._all_settings()[form.source])
            matching = (name for name, preset in panel.presets.items() if preset.items() <= panel.settings.items())
            self.preset.value = next(matching, _NO_PRESET)
        finally:
            self._following = False

    def _show_stocks(self, keeper: Any) -> None:
        options = [*keeper.shelf.stocks(), *self._panel.controls[keeper.source].options]  # type: ignore[union-attr]
        if options != self._options[keeper.source]:
            self._options[keeper.source], self.inputs[keeper.source].options = options, offered(list(options))
        path = keeper.shelf.file_of(self._panel.settings[keeper.source])
        said = (
            Note("Every change is saved in {path}. After a restart, choose Run All Cells.", path=path.as_posix())
            if path
            else Note("Changes to the simulated sample are not saved.")
        )
        self.kept.value = f"<small>{as_html(said)}</small>"
        self.copy.value, self.copy.layout.display = "", None if path else "none"

    def _named_copy(self, change: Any) -> None:
        panel, keeper = self._panel, self._panel._keeper

        def copy() -> None:
            settings = panel.settings
            panel.set(
                **{keeper.source: keeper.shelf.copy(settings[keeper.source], settings[keeper.form], change["new"])}
            )

        if change["new"].strip() and not self._following:
            self._act(self.copy, copy)

    def _moved(self, name: str, change: Any) -> None:
        value = change["new"]
        if isinstance(value, float):  # the browser sends 0.3 back as 0.30000000000000004
            value = float(f"{value:.12g}")
        if not self._following:
            self._panel.set(**{name: value})

    def _chose_preset(self, change: Any) -> None:
        if not self._following and change["new"] != _NO_PRESET:
            self._panel.set(**self._panel.presets[change["new"]])

    def _button(self, name: str, tooltip: str, action: Callable[[], str | None]) -> widgets.Button:
        button = widgets.Button(description=translated(name), tooltip=translated(tooltip))
        button.on_click(lambda _: self._act(button, action))
        return button

    def _upload_button(self, label: str, use: Callable[[str], None], *, replaces: bool = False) -> widgets.Widget:
        from workbench.panel._upload import Upload

        def announce(name: str) -> None:
            self.notice.value = as_html(Note("Reading {name}…", name=name))

        def receive(store: Callable[[], str]) -> None:
            try:
                use(store())
            except InputError as error:
                if not replaces:
                    raise
                self._panel._refuse(error)

        button = Upload(translated(label), lambda store: self._act(button, partial(receive, store)), announce)
        return button

    def _use_file(self, name: str, path: str) -> None:
        if self._panel._keeper:
            from workbench.panel._edits import require_table

            require_table(path)
        self._panel.set(**{name: path})

    def _add_file(self, form: str, path: str) -> None:
        """Real fish never join the simulated ones, or the example's traits."""
        from workbench.panel._edits import require_table

        name, panel = self.forms[form].source, self._panel
        source, held = panel._all_settings()[name], panel.settings[form]
        if panel._refusal or source == SIMULATED or (source == TYPED and not panel._keeper):
            self._use_file(name, path)
        elif panel._keeper and source in panel.controls[name].options:  # type: ignore[union-attr]
            require_table(path)
            choices = choices_for(source, held)
            traits = {
                trait: one
                for trait, one in choices.get("traits", {}).items()
                if one != EXAMPLE_TRAITS.get(trait) or source != TYPED
            }
            panel.set(
                **{name: panel._keeper.shelf.stock_of(path, {"species": choices.get("species"), "traits": traits})}
            )
        else:
            self.inputs[form].add_file(path)

    def _act(self, button: widgets.Widget, action: Callable[[], str | None]) -> None:
        button.disabled = True
        try:
            self.notice.value = escape(translated(action() or ""))
        except Exception as error:  # a widget callback would swallow it
            cause = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
            failed = Note("{button} failed.", button=button.description)
            self.notice.value = f"<b>{as_html(failed)} {as_html(cause)}</b>"
        finally:
            button.disabled = False

    def _pin(self) -> None:
        if self._panel._canvas.pinned:
            self._panel.unpin()
        else:
            self._panel.pin()

    def _reseed(self, name: str) -> None:
        self._panel.set(**{name: secrets.randbelow(10**6)})

    def _save(self) -> str:
        picture, data = self._panel.save()
        return Note("Saved {picture} and {data}.", picture=picture.resolve(), data=data.name)

    def _export(self) -> str:
        live, first = self.export_live.value, self._panel._first
        first._catch_up()
        self.notice.value = translated(
            Note("Running the notebook, as last saved, at many settings. This takes a minute or two…")
            if live
            else Note("Running the notebook, as last saved, with the present settings…")
        )
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", UserWarning)
            page = export_open_notebook(live)
        notes = [str(note.message) for note in caught if note.category is UserWarning]
        if first._keeper and is_stock_file(stock := first._settings[first._keeper.source]):
            # The next stock's report will take this one's name.
            write_whole(copy := Path(stock).with_suffix(".html"), page.read_bytes())
            notes.insert(0, Note("(a copy is kept as {copy})", copy=copy.as_posix()))
        return Note.join([Note("Report written to {page}", page=page.resolve()), *notes])
