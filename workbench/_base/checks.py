"""Checks on users' values. Every refusal names the value and what would be accepted."""

import math
from collections.abc import Collection
from functools import reduce
from numbers import Real
from typing import Any, TypeVar

import numpy as np

from workbench._text.notes import InputError, Note, term

T = TypeVar("T")


def shown(value: object) -> str:
    """A value as the user would have typed it. A number is a note, so that it takes the language's decimal mark."""
    if isinstance(value, Real) and not isinstance(value, bool):
        return Note("{number:.12g}", number=float(value))
    return repr(value)


def about(name: str, value: object) -> dict[str, Any]:
    """The ``name`` and ``value`` of a refusal, and the argument that it is about."""
    return {"name": term(name), "value": shown(value), "argument": name if name.isidentifier() else None}


def _is_within(value: Any, low: float, high: float, above: float = -math.inf, below: float = math.inf) -> bool:
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    return is_number and low <= value <= high and above < value < below


def _limits(low: float, high: float, above: float = -math.inf, below: float = math.inf) -> Note | None:
    if low > -math.inf and high < math.inf:
        return Note("from {low:.12g} to {high:.12g}", low=low, high=high)
    every = (
        Note("above {bound:.12g}", bound=above),
        Note("of at least {bound:.12g}", bound=low),
        Note("below {bound:.12g}", bound=below),
        Note("at most {bound:.12g}", bound=high),
    )
    limits = [limit for limit in every if math.isfinite(limit.values["bound"])]
    return reduce(lambda one, other: Note("{one} and {other}", one=one, other=other), limits) if limits else None


def number(
    name: str,
    value: Any,
    low: float = -math.inf,
    high: float = math.inf,
    *,
    above: float = -math.inf,
    below: float = math.inf,
) -> float:
    """``value`` as a finite float within inclusive (low, high) and exclusive (above, below) bounds."""
    if _is_within(value, low, high, above, below):
        return float(value)
    if limits := _limits(low, high, above, below):
        raise InputError("{name} is {value}, but must be a number {limits}.", limits=limits, **about(name, value))
    raise InputError("{name} is {value}, but must be a number.", **about(name, value))


def whole(name: str, value: Any, low: float = -math.inf, high: float = math.inf) -> int:
    """``value`` as an int; 1e5 counts as whole."""
    if _is_within(value, low, high) and float(value).is_integer():
        return int(value)
    if limits := _limits(low, high):
        raise InputError("{name} is {value}, but must be a whole number {limits}.", limits=limits, **about(name, value))
    raise InputError("{name} is {value}, but must be a whole number.", **about(name, value))


def one_of(name: str, value: T, options: Collection[T]) -> T:
    if value not in list(options):
        choices = Note.join(", ", map(shown, options))
        raise InputError("{name} is {value}, but must be one of {choices}.", choices=choices, **about(name, value))
    return value


def instance(name: str, value: object, kind: type[T]) -> T:
    if not isinstance(value, kind):
        briefly = about(name, value) | {"value": shown(value)[:80]}
        raise InputError("{name} is {value}, but must be a {type}.", type=kind.__name__, **briefly)
    return value


class Fields:
    """Checks the fields of a frozen dataclass and stores them as plain floats and ints.

    One type per field keeps numba from compiling again when a user writes 2 for 2.0.
    """

    def __init__(self, owner: object) -> None:
        self._owner = owner

    def number(self, name: str, *inclusive: float, above: float = -math.inf, below: float = math.inf) -> None:
        value = number(name, getattr(self._owner, name), *inclusive, above=above, below=below)
        object.__setattr__(self._owner, name, value)

    def positive(self, *names: str) -> None:
        for name in names:
            self.number(name, above=0)

    def whole(self, name: str, *inclusive: float) -> None:
        object.__setattr__(self._owner, name, whole(name, getattr(self._owner, name), *inclusive))


def numbers(name: str, values: Any, low: float = -math.inf, high: float = math.inf, *, above: float = -math.inf) -> Any:
    """``values`` as an array of finite floats within the bounds, in the shape given."""
    try:
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError) as error:
        briefly = about(name, values) | {"value": shown(values)[:60]}
        raise InputError("{name} is {value}, but must hold only numbers.", **briefly) from error
    is_bad = ~(np.isfinite(array) & (array >= low) & (array <= high) & (array > above))
    if is_bad.any():
        number(name, array[is_bad][0], low, high, above=above)  # it says what is wrong
    return array
