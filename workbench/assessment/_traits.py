"""The traits that an assessment holds, and the check of those that are typed."""

from typing import Any, NamedTuple

from workbench import mortality
from workbench._base.checks import number, one_of
from workbench._base.released import TRAIT_OF, as_traits
from workbench._text import InputError, Note, capitalised

_HEAVIEST_AT_ONE_CM = 5e-4  # kg; a weight_a above this was surely typed in grams
_FOR_GROWTH = Note("ages and lengths, or lengths by month,")


class Trait(NamedTuple):
    meaning: str
    data: str  # that would give it
    fit: str = ""

    @property
    def label(self) -> str:
        return self.meaning if "," in self.meaning else capitalised(self.meaning)


TRAITS = {
    "l_inf": Trait(Note("L∞, final length (cm)"), _FOR_GROWTH, Note("Growth")),
    "k": Trait(Note("k, growth rate (1/year)"), _FOR_GROWTH, Note("Growth")),
    "t0": Trait(Note("t0, age at length 0 (years)"), Note("ages and lengths"), Note("Growth")),
    "weight_a": Trait(Note("weight at 1 cm (kg)"), Note("lengths and weights"), Note("Weight")),
    "weight_b": Trait(Note("weight exponent"), Note("lengths and weights"), Note("Weight")),
    "maturity_length": Trait(Note("length at maturity (cm)"), Note("lengths and maturity"), Note("Maturity")),
    "maturity_age": Trait(Note("age at maturity (years)"), Note("ages and maturity")),
    "max_age": Trait(Note("greatest age (years)"), Note("ages")),
    "M": Trait(Note("M, natural (1/year)"), Note("ages and lengths")),
    "Z": Trait(Note("Z, total (1/year)"), Note("the ages or lengths of a catch")),
    "sl50": Trait(Note("sl50, half caught at (cm)"), Note("the ages or lengths of a catch")),
}
OF_THE_FISHERY = ("M", "Z", "sl50")  # held as traits only where they are typed
USUAL_WEIGHT: dict[str, Any] = {"weight_a": 1e-5, "weight_b": 3.0}


def of_the_fish(traits: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in traits.items() if name not in OF_THE_FISHERY}


def checked(typed: dict[str, Any]) -> dict[str, Any]:
    for name, value in typed.items():
        if name not in TRAIT_OF:
            one_of(Note("A typed trait"), name, TRAITS)
        if name in OF_THE_FISHERY and value is not None:
            number(name, value, high=5000 if name == "sl50" else 20, above=0)
    mortality.Traits(**of_the_fish(typed))
    if typed.get("weight_a") is not None and number("weight_a", typed["weight_a"]) > _HEAVIEST_AT_ONE_CM:
        raise InputError(
            "weight_a is {weight_a:g}, but is in kg, where fish have about 0.00001. If yours is in grams, divide it by "
            "1,000.",
            weight_a=typed["weight_a"],
        )
    return as_traits(typed)
