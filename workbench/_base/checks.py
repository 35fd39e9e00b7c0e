"""Checks on users' values. Every refusal names the value and what would be accepted."""

import math
from collections.abc import Collection
from numbers import Real
from typing import Any, TypeVar

import numpy as np

from workbench._text import InputError

T = TypeVar("T")


def shown(value: object) -> str:
    """A value as the user would have typed it."""
    if isinstance(value, Real) and not isinstance(value, bool):
        return f"{float(value):.12g}"
    return repr(value)


def _range_in_words(low: float, high: float, above: float, below: float) -> str:
    if low > -math.inf and high < math.inf:
        return f" from {shown(low)} to {shown(high)}"
    bounds = {"above": above, "of at least": low, "below": below, "at most": high}
    limits = [f" {words} {shown(bound)}" for words, bound in bounds.items() if math.isfinite(bound)]
    return " and".join(limits)


def number(
    name: str,
    value: Any,
    low: float = -math.inf,
    high: float = math.inf,
    *,
    above: float = -math.inf,
    below: float = math.inf,
    kind: str = "number",
) -> float:
    """``value`` as a finite float within inclusive (low, high) and exclusive (above, below) bounds."""
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    if not (is_number and low <= value <= high and above < value < below):
        allowed = _range_in_words(low, high, above, below)
        raise InputError(f"{name} is {shown(value)}, but must be a {kind}{allowed}.")
    return float(value)


def whole(name: str, value: Any, low: float = -math.inf, high: float = math.inf) -> int:
    """``value`` as an int; 1e5 counts as whole."""
    if not number(name, value, low, high, kind="whole number").is_integer():
        allowed = _range_in_words(low, high, -math.inf, math.inf)
        raise InputError(f"{name} is {shown(value)}, but must be a whole number{allowed}.")
    return int(value)


def one_of(name: str, value: T, options: Collection[T]) -> T:
    if value not in list(options):
        raise InputError(f"{name} is {shown(value)}, but must be one of {', '.join(map(shown, options))}.")
    return value


def instance(name: str, value: object, kind: type[T]) -> T:
    if not isinstance(value, kind):
        raise InputError(f"{name} is {shown(value)[:80]}, but must be a {kind.__name__}.")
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
        raise InputError(f"{name} is {shown(values)[:60]}, but must hold only numbers.") from error
    is_bad = ~(np.isfinite(array) & (array >= low) & (array <= high) & (array > above))
    if is_bad.any():
        number(name, array[is_bad][0], low, high, above=above)  # it says what is wrong
    return array
