"""The kinds of control: what each accepts, and the widget that shows it."""

import json
import re
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from workbench._base.checks import number, one_of, shown, whole
from workbench._text import ENGLISH, InputError, Note, current, terms, translated
from workbench._text.labels import OPTIONS


def option_name(value: Any, among: Sequence[Any] = ()) -> str:
    """An option is translated only if it is a note, or if all of its menu's are among our own terms."""
    if str(value).endswith(".toml"):
        return Path(value).name
    ours = dict(zip(map(str, among), terms(among), strict=True)).get(str(value), value)
    return translated(OPTIONS.get(ours, ours) if isinstance(ours, str) else shown(ours))


def offered(values: Sequence[Any]) -> Sequence[Any]:
    """A menu's options, each with its name in the reader's language."""
    if current() == ENGLISH and all(option_name(value) == value or not isinstance(value, str) for value in values):
        return values
    return [(option_name(value, values), value) for value in values]


def _as_number(value: Any) -> Any:
    """Text from the command line as a number, where it is one. 3,000 could be two, and so is none."""
    try:
        return float(re.sub(r",(?!\d{3}$)", ".", value)) if isinstance(value, str) else value
    except ValueError:
        return value


@dataclass(frozen=True)
class Slider:
    """A number from ``low`` to ``high``; a whole number if ``step`` is an int.

    ``name`` is the drawing function's argument, and ``label`` gives the symbol, meaning and unit.
    """

    name: str
    label: str
    value: float
    low: float
    high: float
    step: float

    def __post_init__(self) -> None:
        self._checked(self.value)

    def _checked(self, value: Any) -> float:
        check = whole if isinstance(self.step, int) else number
        return check(self.name, _as_number(value), self.low, self.high)

    def _widget(self, live: bool) -> widgets.Widget:
        shared = {"value": self.value, "min": self.low, "max": self.high, "step": self.step, "continuous_update": live}
        if isinstance(self.step, int):
            return widgets.IntSlider(**shared)
        decimals = max(-int(Decimal(f"{x:.10g}").as_tuple().exponent) for x in (self.step, self.value))
        return widgets.FloatSlider(readout_format=f".{max(decimals, 0)}f", **shared).add_class("wb-number")


@dataclass(frozen=True)
class Choice:
    """One of ``options``, from a menu or, if they are ``ordered``, along a slider."""

    name: str
    label: str
    value: Any
    options: Sequence[Any]
    _: KW_ONLY
    ordered: bool = False

    def __post_init__(self) -> None:
        self._checked(self.value)

    def _checked(self, value: Any) -> Any:
        options = list(self.options)
        by_text = {str(option): option for option in options}
        value = by_text.get(value, _as_number(value)) if isinstance(value, str) else value
        if value not in options and self.ordered and all(isinstance(option, int | float) for option in options):
            return number(self.name, value, min(options), max(options))  # between the slider's stops
        return options[options.index(one_of(self.name, value, options))]

    def _widget(self, live: bool) -> widgets.Widget:
        if self.ordered:
            return widgets.SelectionSlider(value=self.value, options=offered(self.options), continuous_update=live)
        return widgets.Dropdown(value=self.value, options=offered(self.options))


@dataclass(frozen=True)
class Seed:
    """The seed of a random model. It stays the same as sliders move, and a button draws another."""

    name: str = "seed"
    label: str = Note("Random seed")
    value: int = 1

    def _checked(self, value: Any) -> int:
        return whole(self.name, _as_number(value), 0, 2**31)

    def _widget(self, live: bool) -> widgets.Widget:
        return widgets.BoundedIntText(value=self.value, min=0, max=2**31)


@dataclass(frozen=True)
class Source:
    """One of ``options`` or the path of a file, with a button that uploads one to the folder ``uploads``.

    With a folder for ``stocks``, and a `DataForm`, each file starts a stock file there, which is saved at every change.
    The panel then offers those too, and opens on the one that was last used.
    """

    name: str
    label: str
    value: str
    options: Sequence[str]
    _: KW_ONLY
    stocks: str | None = None

    def _checked(self, value: Any) -> str:
        if value not in self.options and not Path(str(value)).is_file():
            raise InputError(
                "{name} is {value!r}, but must be one of {choices}, or the path of a file, absolute or from the "
                "notebook's folder.",
                name=self.name,
                value=value,
                choices=Note.join(", ", map(repr, self.options)),
            )
        return next((option for option in self.options if option == value), str(value))

    def _widget(self, live: bool) -> widgets.Widget:
        return widgets.Dropdown(value=self.options[0], options=offered(self.options))


@dataclass(frozen=True)
class DataForm:
    """How to read the file of the `Source` named ``source``: its sheet, each column's role and unit, the group, further
    files, and known traits. The value is JSON text, which `stock_from` takes.
    """

    name: str = "choices"
    label: str = Note("How the data are read")
    value: str = "{}"
    source: str = "source"

    def _checked(self, value: Any) -> str:
        try:
            choices = json.loads(value) if isinstance(value, str) else value
            return json.dumps({**choices}, ensure_ascii=False, sort_keys=True)
        except (TypeError, ValueError):
            raise InputError(
                '{name} is {value!r}, but must be JSON such as {{"where": {{"sex": "F"}}}}.',
                name=self.name,
                value=str(value)[:60],
            ) from None

    def _widget(self, live: bool) -> widgets.Widget:
        from workbench.panel._form import Form

        return Form(value=self.value)


Control = Slider | Choice | Seed | Source | DataForm
