"""Panels that follow one another, the first of which may show a stock that is saved."""

from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from workbench._text import InputError, term
from workbench.panel._canvas import Canvas
from workbench.panel._controls import Control, DataForm, Source
from workbench.panel._stock import choices_for, is_stock_file, stamps


class Link:
    """The half of a panel's `State` that keeps it in step with the others, and with the stock's file."""

    name: str
    controls: dict[str, Control]
    _draw: Callable[..., Any]
    _canvas: Canvas
    _defaults: dict[str, Any]
    _settings: dict[str, Any]
    _in_report: bool
    _leader: Any

    if TYPE_CHECKING:

        def set(self, **settings: Any) -> None: ...

        def _redraw(self) -> None: ...

    def _link(self, saves: dict[str, str]) -> None:
        self._saves, self._keeper = saves, self._own_keeper()
        self._followers: dict[str, Any] = {}
        self._refusal: InputError | None = None  # of a file or a change, which is shown in place of any result
        self._unset: frozenset[str] = frozenset()  # controls for which the stock's file has no value
        self._drawn_from: Any = None
        if self._leader is not None:
            self._leader._followers[self.name] = self
        self._open_stock()
        self._take_followers()

    def _own_keeper(self) -> Any:
        for control in self.controls.values():
            if isinstance(control, Source) and control.stocks:
                from workbench.panel._keeping import Keeper  # here, since it loads the fits

                return Keeper(control, self.controls, in_report=self._in_report)
        return None

    def _take_followers(self) -> None:
        """When its cell is run again, a panel takes over from the one that it replaces."""
        for earlier in list(getattr(self._draw, "__globals__", {}).values()):
            if isinstance(earlier, type(self)) and earlier.name == self.name and earlier._followers:
                self._followers |= earlier._followers
                earlier._followers = {}
        for follower in self._followers.values():
            follower._leader = self

    @property
    def _first(self) -> "Link":
        return self._leader._first if self._leader else self

    def _open_stock(self) -> None:
        """Move the controls that a stock's file holds to its values."""
        if self._saves and (keeper := self._first._keeper):
            usual = {key: self._defaults[name] for name, key in self._saves.items()}
            with suppress(InputError):  # the first panel says what is wrong with the file
                saved = keeper.advice(self._first._settings[keeper.source], usual)
                self._unset = frozenset(name for name, key in self._saves.items() if saved[key] is None)
                self._settings |= {
                    name: usual[key] if name in self._unset else saved[key] for name, key in self._saves.items()
                }

    def _to_export(self) -> dict[str, Any]:
        """A report reads for itself what a stock's file holds."""
        if self._first._refusal:
            raise InputError(
                "There is no result to {action}. Change the settings until a figure appears.", action=term("export")
            )
        keeper = self._first._keeper
        is_saved = keeper and is_stock_file(self._first._settings[keeper.source])
        return {name: value for name, value in self._settings.items() if not (is_saved and name in self._saves)}

    def _is_behind(self) -> bool:
        """Whether the stock's file or its data have been changed from outside since this panel was drawn."""
        if not self._keeper or self._in_report or self._refusal:
            return False
        held = self._keeper.shelf.choices(self._settings[self._keeper.source])
        return held not in ("{}", self._settings[self._keeper.form]) or self._inputs() != self._drawn_from

    def _catch_up(self) -> None:
        (self.set if self._is_behind() else self._lead)()

    def _is_of_data(self, name: str) -> bool:
        return isinstance(self.controls[name], Source | DataForm)

    def _saved(self, changes: dict[str, Any]) -> dict[str, Any]:
        if self._keeper:
            return self._keeper.kept(self._settings, changes)
        if keeper := self._first._keeper:
            moved = {key: changes[name] for name, key in self._saves.items() if name in changes}
            keeper.save_advice(self._first._settings[keeper.source], moved)
        return changes

    def _refuse(self, error: InputError) -> None:
        """A file that was to be shown cannot be, and the earlier one's results must not pass for its own."""
        self._refusal = InputError("{error} Reset brings back what was shown before.", error=error.note)
        self._redraw()
        self._lead()

    def _inputs(self) -> Any:
        """All that a drawing rests on."""
        settings, files = self._arguments(), []
        for name, control in self._first.controls.items():
            if isinstance(control, DataForm):
                with suppress(InputError):
                    choices = choices_for(settings[control.source], settings[name])
                    files += [choices, stamps(choices)]
        return settings, files, self._first._refusal

    def _lead(self) -> None:
        for follower in self._followers.values():
            follower._open_stock()
            if follower._refusal or follower._inputs() != follower._drawn_from:
                follower._refusal = None
                follower._canvas.start_afresh()
                follower._redraw()
            follower._lead()

    def _arguments(self) -> dict[str, Any]:
        """For the drawing function."""
        return {**(self._leader._arguments() if self._leader else {}), **self._settings, **dict.fromkeys(self._unset)}

    def _all_settings(self) -> dict[str, Any]:
        return {**(self._leader._all_settings() if self._leader else {}), **self._settings}
