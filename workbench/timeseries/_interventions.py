"""Events of known date, and the shapes of their effects (Anjos 2013, §2.4.7)."""

from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from workbench._base.checks import Fields, number, shown
from workbench._text import InputError, Note, term
from workbench.biology import Floats
from workbench.timeseries._series import position


def respond(indicator: Floats, delta: float) -> Floats:
    """The indicator through 1/(1 − δB)."""
    return lfilter([1.0], [1.0, -delta], indicator)


@dataclass(frozen=True)
class Intervention:
    at: Any
    _: KW_ONLY
    decay: bool = False
    delta: float | None = None
    delay: int = 0

    def __post_init__(self) -> None:
        if not isinstance(self.decay, bool | np.bool_):
            raise InputError(
                "decay is {decay}, but must be True or False. To fix δ, pass delta=.", decay=shown(self.decay)
            )
        check = Fields(self)
        check.whole("delay", 0)
        if self.delta is not None:
            check.number("delta", -np.inf, 1, above=-1)

    def __str__(self) -> str:
        name = Note.join([term(type(self).__name__.lower()), self._when()])
        if self._estimates_delta:
            name += Note(", gradual")
        elif self.delta:
            name += Note(", δ = {delta:g}", delta=self.delta)
        return name + Note(", delay {n}", n=self.delay) if self.delay else name

    def response(self, index: Any, omega: float = 1.0) -> pd.Series:
        """The effect ``ω·B^delay / (1 − δB)`` at each label of ``index``, for this intervention's fixed ``delta``.

        >>> from workbench import timeseries
        >>> timeseries.Pulse(2001, delta=0.5).response(range(2000, 2004), omega=8).tolist()
        [0.0, 8.0, 4.0, 2.0]
        """
        index = pd.Index(index)
        if self._estimates_delta:
            raise InputError(
                "The δ of the {name} is not known before a fit. Pass delta= in place of decay=True.", name=str(self)
            )
        return pd.Series(number("omega", omega) * respond(self._indicator(index), self.delta or 0.0), index)

    @property
    def _estimates_delta(self) -> bool:
        return bool(self.decay) and self.delta is None

    def _when(self) -> str:
        return Note("at {time!s}", time=self.at)

    def _stop(self, index: pd.Index, start: int) -> int | None:
        """The position after the indicator's last 1; None if it never ends."""
        raise NotImplementedError

    def _locate(self, index: pd.Index, label: Any, last: bool = False) -> int:
        place = position(index, label, last=last)
        if place is None:
            raise InputError(
                "The {name} cannot be estimated: {label!r} is not among the series' labels, which run from {first} to "
                "{last}.",
                name=str(self),
                label=label,
                first=index[0],
                last=index[-1],
            )
        return place

    def _indicator(self, index: pd.Index, ahead: int = 0) -> Floats:
        start = self._locate(index, self.at)
        indicator = np.zeros(len(index) + ahead)
        indicator[self.delay :][start : self._stop(index, start)] = 1
        return indicator


@dataclass(frozen=True)
class Step(Intervention):
    """A lasting change from the label ``at`` on (eq. 2.21).

    The effect is abrupt. With ``decay=True`` it passes through ``ω/(1 − δB)`` and δ is estimated; ``delta`` fixes δ
    instead, and 1 makes a step a change of slope. ``delay`` postpones the effect by so many time steps.
    """

    def _stop(self, index: pd.Index, start: int) -> None:
        return None


@dataclass(frozen=True)
class Pulse(Intervention):
    """An event at the label ``at`` alone (eq. 2.22). The options are those of `Step`."""

    def _stop(self, index: pd.Index, start: int) -> int:
        return start + 1


@dataclass(frozen=True)
class Window(Intervention):
    """A change from the label ``at`` to the label ``until``, both included (eq. 2.23). Options as in `Step`."""

    until: Any

    def _when(self) -> str:
        return Note("{first!s} to {last!s}", first=self.at, last=self.until)

    def _stop(self, index: pd.Index, start: int) -> int:
        last = self._locate(index, self.until, last=True)
        if last < start:
            raise InputError("The {name} ends before it begins. Give its first label, then its last.", name=str(self))
        return last + 1
