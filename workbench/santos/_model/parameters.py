"""What a user chooses: the stock, the fishery and the founders."""

from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import ArrayLike

from workbench import biology
from workbench._base.checks import Fields, number, one_of, shown
from workbench._text import InputError, Note, listed, term

# Together these keep a year's eggs within a 64-bit integer.
_LARGEST_CAPACITY = 10**12
LARGEST_BROOD = 10**6


@dataclass(frozen=True, kw_only=True)
class Stock:
    """A species and its river in the Santos model (Anjos 2017, §2.7).

    Parameters
    ----------
    l_inf : asymptotic length L∞ (cm).
    beta : β (years). A fish with ``s`` ones in its phenotype grows at ``k = s / (bits·β)``.
    t0 : age at length zero (years).
    weight_a, weight_b : weight is ``weight_a·L^weight_b`` kg, with L in cm.
    quali : newborn per kg of parent per year.
    bits : length of the genotype and of the phenotype.
    capacity : the number of fish at which competition kills all.
    maturity_slope : steepness of the maturation curve (per cm).
    flip_probability : ω, the chance that each of a newborn's phenotype mutations happens.
    mutations : M, the bits drawn for mutation in each string of a newborn.
    mutation_limit : T, the number of expressed harmful mutations that kills.
    fecundity : "proportional" is ``quali·W`` (eq. 5.2); "original" is
        ``1 + quali·(W − W at maturity)`` (eq. 2.27). Broods are rounded down.

    Only the individuals engine takes other than the default for the last three.
    """

    l_inf: float
    beta: float
    t0: float = -0.41
    weight_a: float = 14e-6
    weight_b: float = 2.945
    quali: float = 2.0
    bits: int = 128
    capacity: int = 100_000
    maturity_slope: float = 0.5
    flip_probability: float = 0.5
    mutations: int = 1
    mutation_limit: int = 1
    fecundity: str = "proportional"

    def __post_init__(self) -> None:
        check = Fields(self)
        check.number("l_inf", -np.inf, 5000, above=0)
        check.positive("beta", "weight_a", "quali", "maturity_slope")
        check.number("t0", -20, 20)
        check.number("weight_b", 1, 5)
        check.whole("bits", 2, 128)
        check.whole("capacity", 2, _LARGEST_CAPACITY)
        check.number("flip_probability", 0, 1)
        check.whole("mutations", 0, self.bits)
        check.whole("mutation_limit", 1, self.bits)
        one_of("fecundity", self.fecundity, ("proportional", "original"))
        brood = self.quali * biology.weight_in_kg(self.l_inf, weight_a=self.weight_a, weight_b=self.weight_b)
        if brood > LARGEST_BROOD:
            raise InputError(
                "quali {quali}, weight_a {weight_a} and l_inf {l_inf} give broods of {brood:.3g}, but the limit is "
                "{most:,}. Check that weight_a gives kg from cm, or lower quali.",
                quali=shown(self.quali),
                weight_a=shown(self.weight_a),
                l_inf=shown(self.l_inf),
                brood=brood,
                most=LARGEST_BROOD,
            )


@dataclass(frozen=True, kw_only=True)
class Fishery:
    """Size-selective fishing (Anjos 2017, §2.7 and §5.2).

    Parameters
    ----------
    encounter : γ, the yearly chance that one boat finds a given fish (E in Anjos 2013).
    boats : the number of boats; a fraction stands for part of a season.
    min_length : the length at which half the fish found are kept (cm).
    max_length : longer fish are released (cm), or None.
    slope : steepness of the selectivity curve (per cm).
    """

    encounter: float
    boats: float = 1
    min_length: float = 0.0
    max_length: float | None = None
    slope: float = 0.6

    def __post_init__(self) -> None:
        check = Fields(self)
        check.number("encounter", 0, 1)
        check.number("boats", 0)
        check.number("min_length", 0)
        check.positive("slope")
        if self.max_length is not None:
            check.positive("max_length")
            if self.max_length <= self.min_length:
                raise InputError(
                    "max_length is {max_length}, but must be above min_length ({min_length}), or None for no upper "
                    "limit.",
                    max_length=shown(self.max_length),
                    min_length=shown(self.min_length),
                )

    @classmethod
    def from_mortality(cls, F: float, *, sl50: float, sl95: float) -> "Fishery":
        """One boat with this yearly F, whose gear holds 50% and 95% of the fish at these lengths (cm).

        >>> from workbench import santos
        >>> santos.Fishery.from_mortality(0.5, sl50=40, sl95=50).capture_probability([100]).round(2)
        array([0.39])
        """
        width = number("sl95", sl95, number("sl50", sl50)) - sl50
        return cls(
            encounter=-np.expm1(-number("F", F, 0)), min_length=max(sl50, 0), slope=np.log(19) / max(width, 0.01)
        )

    def capture_probability(self, length: ArrayLike) -> biology.Floats:
        """Yearly chance that a fish of this length (cm) is caught: ``1 − (1 − γ·S(L))^boats`` (Anjos 2017, §5.2).

        >>> from workbench import santos
        >>> santos.Fishery(encounter=0.4, boats=3, min_length=60).capture_probability([40, 60, 80]).round(2)
        array([0.  , 0.49, 0.78])
        """
        one_boat = self.encounter * biology.selectivity(
            length, min_length=self.min_length, slope=self.slope, max_length=self.max_length
        )
        return one_boat if self.boats == 1 else 1 - (1 - one_boat) ** self.boats


@dataclass(frozen=True, kw_only=True)
class Founders:
    """Newborn with no harmful mutation and random phenotypes, each bit 1 with chance ``ones_fraction``."""

    number: int = 10_000
    ones_fraction: float = 0.5

    def __post_init__(self) -> None:
        check = Fields(self)
        check.whole("number", 1, _LARGEST_CAPACITY)
        check.number("ones_fraction", 0, 1)


def beyond_classes(stock: Stock) -> str:
    """The settings under which fish can no longer be pooled into classes, in words; empty if none."""
    pooled = {"mutations": 1, "mutation_limit": 1, "fecundity": "proportional"}
    settings = {name: getattr(stock, name) for name in pooled}
    return listed((f"{name}={value!r}" for name, value in settings.items() if value != pooled[name]), quoted=False)


def require_classes(stock: Stock, method: str) -> None:
    if settings := beyond_classes(stock):
        raise InputError(
            '{method} cannot model {settings}. Use simulate(..., engine="individuals").',
            method=method,
            settings=settings,
        )


def described(parameters: Stock | Fishery | None) -> str:
    """The parameters that differ from their defaults, for a caption."""
    if parameters is None:
        return Note("no fishing")
    values = ((field, getattr(parameters, field.name)) for field in fields(parameters))
    return Note.join(", ", (term(one.name) + " = " + shown(value) for one, value in values if value != one.default))


BARBADO = Stock(l_inf=90.6, beta=2)
"""Pinirampus pirinampu as modelled by Anjos (2017), chapter 5."""

PINTADO = Stock(l_inf=150, beta=4, t0=-0.871, weight_a=1.734e-6, weight_b=3.335, bits=64)
"""Pseudoplatystoma corruscans as modelled by Anjos (2013), whose tables follow from L∞ = 150, not its printed 149.7."""
