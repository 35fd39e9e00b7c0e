"""The traits that an assessment holds, and the check of those that are typed."""

from typing import Any, NamedTuple

from workbench import mortality
from workbench._base.checks import number, one_of
from workbench._base.released import TRAIT_OF, as_traits
from workbench._text import InputError

_HEAVIEST_AT_ONE_CM = 5e-4  # kg; a weight_a above this was surely typed in grams
_FOR_GROWTH = "ages and lengths, or lengths by month,"


class Trait(NamedTuple):
    meaning: str
    data: str  # that would give it
    fit: str = ""

    @property
    def label(self) -> str:
        return self.meaning if "," in self.meaning else self.meaning.capitalize()


TRAITS = {
    "l_inf": Trait("L∞, final length (cm)", _FOR_GROWTH, "Growth"),
    "k": Trait("k, growth rate (1/year)", _FOR_GROWTH, "Growth"),
    "t0": Trait("t0, age at length 0 (years)", "ages and lengths", "Growth"),
    "weight_a": Trait("weight at 1 cm (kg)", "lengths and weights", "Weight"),
    "weight_b": Trait("weight exponent", "lengths and weights", "Weight"),
    "maturity_length": Trait("length at maturity (cm)", "lengths and maturity", "Maturity"),
    "maturity_age": Trait("age at maturity (years)", "ages and maturity"),
    "max_age": Trait("greatest age (years)", "ages"),
    "M": Trait("M, natural (1/year)", "ages and lengths"),
    "Z": Trait("Z, total (1/year)", "the ages or lengths of a catch"),
    "sl50": Trait("sl50, half caught at (cm)", "the ages or lengths of a catch"),
}
OF_THE_FISHERY = ("M", "Z", "sl50")  # held as traits only where they are typed
USUAL_WEIGHT: dict[str, Any] = {"weight_a": 1e-5, "weight_b": 3.0}


def of_the_fish(traits: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in traits.items() if name not in OF_THE_FISHERY}


def checked(typed: dict[str, Any]) -> dict[str, Any]:
    for name, value in typed.items():
        if name not in TRAIT_OF:
            one_of("A typed trait", name, TRAITS)
        if name in OF_THE_FISHERY and value is not None:
            number(name, value, high=5000 if name == "sl50" else 20, above=0)
    mortality.Traits(**of_the_fish(typed))
    if typed.get("weight_a") is not None and number("weight_a", typed["weight_a"]) > _HEAVIEST_AT_ONE_CM:
        raise InputError(
            f"weight_a is {typed['weight_a']:g}, but is in kg, where fish have about 0.00001. "
            "If yours is in grams, divide it by 1,000."
        )
    return as_traits(typed)
