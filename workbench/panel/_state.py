"""A figure that is redrawn from the model whenever a setting changes."""

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any, Self

import pandas as pd

from workbench import figures
from workbench._base.checks import one_of
from workbench._base.files import unused_paths, write_csv, write_whole
from workbench._course.settings import requested_settings
from workbench._text import InputError, Note, labelled, term, translated
from workbench.panel._canvas import Canvas
from workbench.panel._chain import Link
from workbench.panel._controls import Control, DataForm, option_name
from workbench.panel._data import plotted_data
from workbench.panel._export import remember
from workbench.panel._live._dials import Shown
from workbench.panel._outcome import failure, outcome_of
from workbench.panel._stock import choices_in_words


class State(Link):
    """A `Panel` apart from how it is shown: its settings, its figure, and what its buttons do."""

    def __init__(
        self,
        title: str,
        draw: Callable[..., Any],
        *controls: Control,
        grid: tuple[int, int] = (1, 1),
        height: float | None = None,
        three_d: Collection[int] = (),
        live: bool = True,
        presets: Mapping[str, Mapping[str, Any]] | None = None,
        follows: Self | None = None,
        pairs: Sequence[Sequence[str]] = (),
        stops: Mapping[str, Sequence[Any]] | None = None,
        saves: Mapping[str, str] | None = None,
    ) -> None:
        self.title = title
        self.name = getattr(draw, "__name__", "panel")
        self.controls = {control.name: control for control in controls}
        self.presets = {name: self._checked(settings) for name, settings in (presets or {}).items()}
        self.live = live
        self.message = ""
        self.error: Exception | None = None
        self._draw = draw
        self._make_figure = partial(figures.new, *grid, height=height, three_d=three_d)
        self._canvas = Canvas(self._make_figure)
        self._defaults = self._checked({control.name: control.value for control in controls})
        self._settings = dict(self._defaults)
        self._pinned_at: dict[str, Any] | None = None
        self._leader = follows
        self._pairs = [self._checked_pair(pair) for pair in pairs]
        self._stops = {name: self._checked_stops(name, values) for name, values in (stops or {}).items()}
        self._shown: Shown | None = None
        requested = requested_settings(self.name, self.controls)
        self._in_report = requested is not None
        self._link(dict(saves or {}))
        self.set(**(self._keeper.opening() if self._keeper else {}) | (requested or {}))
        if self._in_report and self.error and not isinstance(self.error, InputError):
            raise self.error
        remember(self.name, self._to_export)

    @property
    def settings(self) -> dict[str, Any]:
        """Where each control stands."""
        return dict(self._settings)

    @property
    def figure(self) -> figures.Figure:
        """The figure as last drawn."""
        return self._canvas.figure

    @property
    def data(self) -> pd.DataFrame:
        """The plotted numbers, a row per point."""
        return plotted_data(self.figure)

    def set(self, **settings: Any) -> None:
        """Move controls and redraw. ``message`` then holds the sentence, and ``error`` any exception."""
        changes, self._refusal = self._checked(settings), None
        try:
            changes = self._saved(changes)
        except InputError as error:  # it would be lost, so it is not made
            self._refusal = InputError("The change could not be saved, and is not made. {error}", error=error.note)
        else:
            if any(self._is_of_data(name) and value != self._settings[name] for name, value in changes.items()):
                self._canvas.forget_limits()
            self._settings.update(changes)
            self._unset -= set(changes)
        if not self._refusal and self._first is not self and self._first._is_behind():
            self._drawn_from = None
            self._first.set()
        else:
            self._redraw()
            self._lead()

    def _redraw(self) -> None:
        self._drawn_from = self._inputs()
        if refusal := self._refusal or self._first._refusal:
            outcome = failure(refusal)
        else:
            outcome = outcome_of(lambda: self._canvas.plot(lambda axes: self._draw(axes, **self._arguments())))
        self._picture = None
        if not (outcome.error or self._in_report):
            try:
                self._picture = self._canvas.picture()
            except Exception as error:  # a widget callback would swallow it
                outcome = failure(error)
        self.message, self._details, self.error = outcome

    def reset(self) -> None:
        """Return to the starting values and limits, with nothing pinned. A stock that is saved stays as it is.

        >>> from workbench import figures, panel
        >>> top = panel.Slider("top", "Height", 2, 0, 10, 1)
        >>> ramp = panel.Panel("A ramp", lambda axes, top: figures.mark(axes[0], y=top), top)
        >>> ramp.set(top=5)
        >>> ramp.reset()
        >>> ramp.settings
        {'top': 2}
        """
        self._canvas.start_afresh()
        is_kept = self._keeper and self._keeper.shelf.file_of(self._settings[self._keeper.source])
        self.set(**({} if is_kept else self._defaults))

    def pin(self) -> None:
        """Keep the present result in grey, to compare with those that follow.

        >>> from workbench import figures, panel
        >>> top = panel.Slider("top", "Height", 2, 0, 10, 1)
        >>> ramp = panel.Panel("A ramp", lambda axes, top: figures.mark(axes[0], y=top), top)
        >>> ramp.pin()
        >>> ramp.set(top=5)  # drawn over the first, which turns grey
        """
        self._require_picture("pin")
        self._canvas.pin()
        self._pinned_at = self.settings
        self.set()

    def unpin(self) -> None:
        """Drop the grey comparison.

        >>> from workbench import figures, panel
        >>> top = panel.Slider("top", "Height", 2, 0, 10, 1)
        >>> ramp = panel.Panel("A ramp", lambda axes, top: figures.mark(axes[0], y=top), top)
        >>> ramp.pin()
        >>> ramp.unpin()
        """
        self._canvas.unpin()
        self.set()

    def save(self, folder: str | Path = "saved") -> list[Path]:
        """Write the figure as PNG, and its data and settings as CSV, under a name not yet used.

        >>> from workbench import figures, panel
        >>> top = panel.Slider("top", "Height", 2, 0, 10, 1)
        >>> ramp = panel.Panel("A ramp", lambda axes, top: figures.mark(axes[0], y=top), top)
        >>> [path.suffix for path in ramp.save()]
        ['.png', '.csv']
        """
        self._require_picture("save")
        paths = unused_paths(Path(folder), self.name.strip("<>"), ".png", ".csv")
        write_whole(paths[0], self.figure.png(dpi=300))
        write_csv(
            paths[1], self.data.assign(**{f"setting_{name}": value for name, value in self._all_settings().items()})
        )
        return paths

    def _require_picture(self, action: str) -> None:
        if self.error:
            raise InputError(
                "There is no result to {action}. Change the settings until a figure appears.", action=term(action)
            )

    def _checked(self, settings: Mapping[str, Any]) -> dict[str, Any]:
        return {
            name: self.controls[one_of("setting", name, self.controls)]._checked(value)
            for name, value in settings.items()
        }

    def _checked_pair(self, pair: Sequence[str]) -> list[str]:
        if isinstance(pair, str):
            raise InputError(
                "pairs holds {pair!r}, but must be a list of pairs of names, such as [('F', 'M')].", pair=pair
            )
        return [one_of(Note("a name in pairs"), name, self._all_settings()) for name in dict.fromkeys(pair)]

    def _checked_stops(self, name: str, values: Any) -> list[Any]:
        several = [values] if isinstance(values, str | int | float) else values
        return [self._checked({name: value})[name] for value in several]

    def _pin_note(self) -> str:
        if not (self._canvas.pinned and self._pinned_at is not None):
            return ""
        moved = {name: value for name, value in self._pinned_at.items() if value != self._settings[name]}
        said = "; ".join(f"{translated(self.controls[name].label)} = {self._plain(name, moved)}" for name in moved)
        return translated(Note("Grey: {settings}.", settings=said or Note("these settings; now move a control")))

    def _plain(self, name: str, settings: Mapping[str, Any]) -> str:
        """One control's value among ``settings``, in the reader's words."""
        value = settings[name]
        if name in self._unset and value == self._settings[name]:
            return "–"
        if isinstance(form := self.controls[name], DataForm):
            try:
                return translated(labelled(choices_in_words({**self._all_settings(), **settings}[form.source], value)))
            except InputError:
                return "–"
        return option_name(value, getattr(self.controls[name], "options", ()))
