"""One name and one unit for each trait, those of `species.Species`, and the older spellings that still work."""

from collections.abc import Callable, Mapping
from dataclasses import fields
from functools import wraps
from math import isclose
from numbers import Real
from typing import Any, NamedTuple, TypeVar, cast

from workbench._base.checks import shown
from workbench._text import InputError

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
    return spelling, _scaled(value, factor)


def as_trait(spelling: str, value: Any) -> tuple[str, Any]:
    if spelling not in TRAIT_OF:
        return spelling, value
    return TRAIT_OF[spelling], _scaled(value, 1 / ALIASES[TRAIT_OF[spelling]].factor)


def _scaled(value: Any, factor: float) -> Any:
    """Anything but a positive number passes as it is, to be refused as the user wrote it."""
    if factor == 1 or not isinstance(value, Real) or isinstance(value, bool) or value <= 0:
        return value
    return float(f"{float(value) * factor:.15g}")


def renamed(given: Mapping[str, Any], rename: Callable[[str, Any], tuple[str, Any]]) -> dict[str, Any]:
    """The values in one spelling. A trait given in both must have one value."""
    values: dict[str, Any] = {}
    written: dict[str, str] = {}
    for key, original in given.items():
        name, value = rename(key, original)
        earlier = values.get(name)
        if earlier is None:
            values[name], written[name] = value, key
        elif value is not None and not (isinstance(value, Real) and isclose(value, earlier)):
            raise InputError(
                f"{written[name]} is {shown(given[written[name]])} and {key} is {shown(original)}, "
                "but they are one trait. Give only one of them."
            )
    return values


def in_users_spelling(error: InputError, given: Mapping[str, Any]) -> InputError:
    """The same refusal, naming each trait as the user did."""
    words = str(error).split(" ")
    for place, word in enumerate(words):
        is_article = word == "a" and place > 0
        if word in TRAIT_OF and TRAIT_OF[word] in given and not is_article:
            words[place] = TRAIT_OF[word]
    return InputError(" ".join(words))


def takes_traits(function: F) -> F:
    """Let a function whose arguments are the older spellings take the traits' names too."""

    @wraps(function)
    def call(*arguments: Any, **options: Any) -> Any:
        if not ALIASES.keys() & options.keys():
            return function(*arguments, **options)
        aliased = renamed(options, as_alias)
        try:
            return function(*arguments, **aliased)
        except InputError as error:
            raise in_users_spelling(error, options) from None

    return cast(F, call)


def has_traits(kind: C) -> C:
    """The same for a dataclass, whose traits can then be read by either name."""
    names = {field.name for field in fields(kind)}
    initialise = takes_traits(kind.__init__)  # type: ignore[misc]

    @wraps(initialise)
    def __init__(self: Any, **options: Any) -> None:
        if names <= options.keys():  # dataclasses.replace passes every old value beside the new one
            for name in ALIASES.keys() & options.keys():
                options.pop(ALIASES[name].spelling, None)
        initialise(self, **options)

    kind.__init__ = __init__  # type: ignore[misc]
    for spelling in names & TRAIT_OF.keys():
        setattr(kind, TRAIT_OF[spelling], _reader(spelling))
    return kind


def _reader(spelling: str) -> property:
    return property(lambda owner: as_trait(spelling, getattr(owner, spelling))[1])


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
