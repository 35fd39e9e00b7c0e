"""The door for released spellings. Past it, a trait has the name and the unit that `species.Species` gives it."""

import inspect
import sys
from collections.abc import Callable, Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import fields
from functools import wraps
from math import isclose
from numbers import Real
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar, cast

import numpy as np

from workbench._base.checks import shown
from workbench._text.notes import InputError, Note, changed, term

if TYPE_CHECKING:
    import pandas as pd

F = TypeVar("F", bound=Callable[..., Any])
C = TypeVar("C", bound=type)


class Alias(NamedTuple):
    spelling: str
    factor: float = 1  # the alias's value is the trait's times this


ALIASES = {
    "maturity_length": Alias("l_mat"),
    "maturity_age": Alias("t_mat"),
    "max_age": Alias("t_max"),
    "weight_a": Alias("a", 1000),  # kg, and grams
    "weight_b": Alias("b"),
}
TRAIT_OF = {alias.spelling: name for name, alias in ALIASES.items()}


def as_alias(name: str, value: Any) -> tuple[str, Any]:
    spelling, factor = ALIASES.get(name, Alias(name))
    return spelling, scaled(value, factor)


def as_trait(spelling: str, value: Any) -> tuple[str, Any]:
    if spelling not in TRAIT_OF:
        return spelling, value
    return TRAIT_OF[spelling], scaled(value, 1 / ALIASES[TRAIT_OF[spelling]].factor)


def scaled(value: Any, factor: float) -> Any:
    """In another unit, so that 0.011 comes back as 0.011. What is not a number passes, to be refused further in."""
    if factor == 1 or isinstance(value, bool):
        return value
    if isinstance(value, Real):
        return float(f"{float(value) * factor:.15g}")
    with suppress(TypeError):
        return np.multiply(value, factor)
    return value


def as_traits(given: Mapping[str, Any], spellings: Collection[str] = TRAIT_OF) -> dict[str, Any]:
    """The values under the traits' names, and in their units. A trait given in both spellings must have one value."""
    values = {name: value for name, value in given.items() if name not in spellings}
    for spelling in given.keys() - values.keys():
        name, value = as_trait(spelling, given[spelling])
        if (other := values.get(name)) is None:
            values[name] = value
        elif value is not None and not (isinstance(value, Real) and isinstance(other, Real) and isclose(value, other)):
            raise InputError(
                "{name} is {value} and {other} is {other_value}, but they are one trait. Give only one of them.",
                name=term(name),
                value=shown(other),
                other=term(spelling),
                other_value=shown(given[spelling]),
                argument=name,
            )
    return values


def _as_given(note: Note, given: Mapping[str, Any]) -> Note:
    """A refusal that holds the names and the value that the user wrote, where it held the traits'."""
    written = {TRAIT_OF[name]: name for name in given if name in TRAIT_OF and given.get(TRAIT_OF[name]) is None}
    values = {
        field: term(written[value.template]) if isinstance(value, Note) and value.template in written else value
        for field, value in note.values.items()
    }
    if note.argument not in written:
        return changed(note, values=values)
    spelling = written[note.argument]
    return changed(note, values=values | {"value": shown(given[spelling])}, argument=spelling)


def _listing_aliases(signature: inspect.Signature) -> inspect.Signature:
    """Each released spelling in its place, and the traits' names after them. Either will do, so neither is required."""
    placed, added = [], []
    for one in signature.parameters.values():
        if one.name in ALIASES:
            added.append(one.replace(default=None if one.default is one.empty else one.default))
            placed.append(added[-1].replace(name=ALIASES[one.name].spelling))
        else:
            placed.append(one)
    return signature.replace(parameters=sorted(placed + added, key=lambda one: one.kind))


def takes_aliases(function: F) -> F:
    """Let a function take the released spellings of the traits among its arguments, which must be keyword-only."""
    signature = inspect.signature(function)
    spellings = {ALIASES[name].spelling for name in signature.parameters if name in ALIASES}

    @wraps(function)
    def call(*arguments: Any, **options: Any) -> Any:
        if spellings.isdisjoint(options):
            return function(*arguments, **options)
        traits = as_traits(options, spellings)
        try:
            return function(*arguments, **traits)
        except InputError as error:
            raise InputError(_as_given(error.note, options)) from None

    call.__signature__ = _listing_aliases(signature)  # type: ignore[attr-defined]
    return cast(F, call)


class _AliasOf(NamedTuple):
    """Reads a trait, or on the class its default, by its released spelling."""

    name: str

    def __get__(self, owner: object, kind: type) -> Any:
        return as_alias(self.name, getattr(kind if owner is None else owner, self.name))[1]


def has_aliases(kind: C) -> C:
    """The same for a dataclass, which can then be read, replaced and unpickled in the released spellings."""
    names = {field.name for field in fields(kind)}
    initialise = takes_aliases(kind.__init__)  # type: ignore[misc]

    @wraps(initialise)
    def __init__(self: Any, **options: Any) -> None:
        if names <= options.keys():  # dataclasses.replace passes every old value beside the new one
            for spelling in TRAIT_OF.keys() & options.keys():
                options.pop(TRAIT_OF[spelling], None)
        initialise(self, **options)

    kind.__init__ = __init__  # type: ignore[misc]
    kind.__setstate__ = lambda self, state: vars(self).update(as_traits(state))  # type: ignore[attr-defined]
    for name in names & ALIASES.keys():
        setattr(kind, ALIASES[name].spelling, _AliasOf(name))
    return kind


def spelt_as_released(names: Iterable[str]) -> list[str]:
    return [as_alias(name, None)[0] for name in names]


def spelt_like(given: Collection[str], names: list[str]) -> list[str]:
    """``names`` for an answer to someone who wrote the ``given`` ones."""
    return names if TRAIT_OF.keys().isdisjoint(given) else spelt_as_released(names)


def control_names(control: str) -> list[str]:
    """A control answers to its trait's released spelling too, if the unit is the same."""
    alias = ALIASES.get(control)
    return [alias.spelling, control] if alias and alias.factor == 1 else [control]


def with_one_sheet_key(options: Mapping[str, Any]) -> dict[str, Any]:
    """A form's choices for one file named its list of sheets "sheets"."""
    return {"sheet" if name == "sheets" else name: value for name, value in options.items()}


def trait_columns(table: "pd.DataFrame", names: list[str]) -> list[str]:
    """The columns that hold these traits, in either spelling. A column "a" may be in any unit, and is not one."""
    return [name for name in dict.fromkeys([*spelt_as_released(names), *names]) if name in table and name != "a"]


def with_alias_columns(table: "pd.DataFrame") -> "pd.DataFrame":
    """Programs may ask for a trait's column by its released spelling."""
    for name in ("maturity_length", "maturity_age", "max_age"):
        if name in table and ALIASES[name].spelling not in table:
            table[ALIASES[name].spelling] = table[name]
    return table


class BothSpellings(dict[str, Any]):
    """Holds each trait under its name and its alias. ``converts`` is False for values that have no unit."""

    converts = True

    def __setitem__(self, key: str, value: Any) -> None:
        for name, converted in (as_trait(key, value), as_alias(key, value)):
            super().__setitem__(name, converted if self.converts else value)
        super().__setitem__(key, value)

    def named(self) -> dict[str, Any]:
        """Without the aliases."""
        return {name: value for name, value in self.items() if name not in TRAIT_OF}


sys.modules["workbench._vocabulary"] = sys.modules[__name__]  # where a released pickle of an Assessment looks for it


def routed_settings(settings: Mapping[str, Any], metadata: Mapping[str, Any]) -> dict[str, Any]:
    """``settings``, with each released name sent to its control in the notebook that has this ``metadata``.

    Only "Your own stock" needs it. Older copies of it lack the mark, and keep the meanings that they had.
    """
    if metadata.get("workbench_settings") != "your_stock":
        return dict(settings)
    try:
        is_cost_of_boat = float(settings.get("cost", 0)) > 100  # and so no percentage of the revenue
    except (TypeError, ValueError):
        is_cost_of_boat = False
    moved = {"cost": "money.cost" if is_cost_of_boat else "best_rule.cost", "best_rule.encounter": "maps.encounter"}
    routed = {control: settings[name] for name, control in moved.items() if name in settings}
    return routed | {name: value for name, value in settings.items() if name not in moved}
