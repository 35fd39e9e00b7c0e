"""A panel as JupyterLab and reports show it."""

import base64
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any

from workbench._course.settings import PANEL_MIME
from workbench._text import InputError, Note, labelled, translated
from workbench.panel._controls import DataForm, Seed, Source
from workbench.panel._live._dials import Shown
from workbench.panel._live._kernel import SHOWN
from workbench.panel._state import State
from workbench.panel._stock import SIMULATED, choices_for, stock_from
from workbench.panel._view import View


class Panel(State):
    """Controls beside a figure. Leave it as the last line of a cell to show it.

    Parameters
    ----------
    title : the heading.
    draw : called as ``draw(axes, **settings)``. It runs the model, plots on the list of axes, and may return
        a sentence, or a tuple of one and results to show beneath. An `InputError` becomes a sentence too.
        The function's name is the panel's ``name``.
    controls : one for each setting.
    grid : rows and columns of axes; ``height`` and ``three_d`` are as in `figures.new`.
    live : redraw while a slider is dragged. Slow panels pass False, and redraw on release.
    presets : named groups of settings, offered in a menu.
    follows : an earlier panel, whose settings ``draw`` gets too. This panel redraws when they change.
    pairs : controls, by name, whose every combination a live report must hold, as in ``[("F", "M")]``.
    stops : values at which a control must stop in a live report, as in ``{"F": [0.35]}``.
    saves : controls whose values the stock's file keeps, with their names there, as in ``{"floor": "min_spr"}``.
    """

    def set(self, **settings: Any) -> None:
        """Move controls and redraw. ``message`` then holds the sentence, and ``error`` any exception.

        >>> from workbench import figures, panel
        >>> top = panel.Slider("top", "Height", 2, 0, 10, 1)
        >>> ramp = panel.Panel("A ramp", lambda axes, top: figures.mark(axes[0], y=top), top)
        >>> ramp.set(top=5)
        >>> ramp.settings
        {'top': 5}
        """
        views = self._open_views()
        for view in views:
            view.set_busy(True)
        try:
            super().set(**settings)
        finally:
            for view in views:
                view.set_busy(False)

    def _open_views(self) -> list[View]:
        """Its own, and those of the panels that will follow it."""
        own = [self._view] if "_view" in vars(self) else []
        return own + [view for follower in self._followers.values() for view in follower._open_views()]

    def _redraw(self) -> None:
        super()._redraw()
        if "_view" in vars(self):
            self._view.show(self._picture)
            self._view.set_busy(False)

    @cached_property
    def _view(self) -> View:
        view = View(self)
        view.show(self._picture)
        return view

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        bundle: dict[str, Any] = {"text/plain": f"{translated(self.title)}. {translated(self.message)}"}
        if not self._in_report:
            still = {"image/png": self._picture} if self._picture else {}
            return {**self._view.widget._repr_mimebundle_(), **bundle, **still}
        self._shown = self._as_shown()
        SHOWN.append(self._shown)
        return {**bundle, PANEL_MIME: self._for_report(self._shown.number)}

    def _for_report(self, number: int) -> dict[str, Any]:
        controls = [
            {
                "name": name,
                "label": translated(control.label),
                "value": self._plain(name, self._settings),
                "default": self._plain(name, self._settings | {name: self._defaults[name]}),
            }
            for name, control in self.controls.items()
        ]
        return {
            "number": number,
            "name": self.name,
            "title": translated(self.title),
            "picture": "" if self.error else base64.b64encode(self.figure.png()).decode(),
            "alt": "" if self.error else self.figure.describe(),
            "sentence": translated(self.message),
            "details": self._details,
            "controls": controls,
            "questions": self._questions(),
            "stock": self._own_stock(),
            "moved": self._settings != self._defaults,
            "seeds": [self._settings[name] for name, control in self.controls.items() if isinstance(control, Seed)],
            "files": [str(path.resolve()) for path in self._files() if path.is_file()],
        }

    def _forms(self) -> list[tuple[str, str]]:
        """The source and the choices of each."""
        settings = self._all_settings()
        return [
            (settings[one.source], settings[name]) for name, one in self.controls.items() if isinstance(one, DataForm)
        ]

    def _own_stock(self) -> str:
        """Its name, unless it is the simulated one."""
        names = (source if isinstance(source, Note) else Path(source).stem for source, _ in self._forms())
        return translated(next((name for name in names if name != SIMULATED), ""))

    def _questions(self) -> list[str]:
        with suppress(InputError):
            return [translated(labelled(one)) for form in self._forms() for one in stock_from(*form).questions]
        return []

    def _files(self) -> list[Path]:
        settings, files = self._all_settings(), []
        for name, control in self.controls.items():
            if isinstance(control, Source):
                files.append(settings[name])
            elif isinstance(control, DataForm):
                with suppress(InputError):
                    files += choices_for(settings[control.source], settings[name]).get("more", [])
        return [Path(file) for file in files]

    def _as_shown(self) -> Shown:
        return Shown(
            number=len(SHOWN),
            controls=self.controls,
            settings=self._all_settings(),
            presets=self.presets,
            pairs=self._pairs,
            stops=self._stops,
            slow=not self.live,
            make_figure=self._make_figure,
            draw=self._draw,
            in_words=self._plain,
            leader=self._shown_leader(),
        )

    def _shown_leader(self) -> Shown | None:
        """The nearest panel that this one follows, among those that the page shows at their present settings."""
        leader = self._leader
        if leader is None:
            return None
        if leader._shown and leader._shown.settings == leader._all_settings():
            return leader._shown
        return leader._shown_leader()
