"""Fuzzy mortality and yield of a stock."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from workbench._base.checks import instance, number, numbers, shown
from workbench._base.released import has_aliases
from workbench._text import InputError, term
from workbench.climate._fuzzy import FuzzyNumber, as_fuzzy, extend
from workbench.climate._temperature import Scenario, fuzzy_temperature, warming
from workbench.projection import Cohort, f_max

Uncertain = FuzzyNumber | float


def _pauly(l_inf: float, k: float, temperature: float) -> float:
    """As chapter II rounds it in natural logarithms, which is within 0.2% of the estimator in `workbench.mortality`."""
    return math.exp(-0.0152) * l_inf**-0.279 * k**0.6543 * temperature**0.463


def _inputs(l_inf: Uncertain, k: Uncertain, temperature: Uncertain, scenario: Scenario) -> list[FuzzyNumber]:
    inputs = {"l_inf": as_fuzzy("l_inf", l_inf), "k": as_fuzzy("k", k)}
    inputs["temperature"] = as_fuzzy("temperature", temperature) + warming(scenario)
    for name, value in inputs.items():
        if (lowest := value.cut(0)[0]) <= 0:
            raise InputError(
                "{name} may be as low as {lowest}, but Pauly's equation needs it above 0.",
                name=term(name),
                lowest=shown(lowest),
            )
    return list(inputs.values())


def fuzzy_mortality(
    *, l_inf: Uncertain, k: Uncertain, temperature: Uncertain, scenario: Scenario = None
) -> FuzzyNumber:
    """Pauly's M per year, from L∞ (cm), k (per year) and temperature (°C), any of which may be fuzzy.

    ``scenario`` is as in `warming`. Maunder et al. (2023) no longer recommend this estimator, and its successor has no
    temperature term: read the effect of warming as a what-if.

    >>> from workbench import climate
    >>> climate.fuzzy_mortality(l_inf=68, k=0.2, temperature=climate.triangle(26, 28, 31))
    <Fuzzy number from 0.4785 to 0.5192, fully possible from 0.4953 to 0.4953>
    """
    return extend(_pauly, *_inputs(l_inf, k, temperature, scenario), monotone=True)


@has_aliases
@dataclass(frozen=True, kw_only=True)
class Stock:
    """A `projection.Cohort` whose M follows from the temperature. ``l_inf`` (cm), ``k`` and that may be fuzzy.

    ``w_inf`` belongs to the middle of L∞, and varies with it. Fish recruit at ``t_c`` unless ``t_r`` is given.
    ``weight_b`` and ``max_age`` are as in the cohort.

    >>> from workbench import climate
    >>> water = climate.triangle(26, 28, 31)
    >>> stock = climate.Stock(l_inf=68, k=0.2, temperature=water, w_inf=5000, t_c=2, max_age=14)
    >>> stock.mortality()
    <Fuzzy number from 0.4785 to 0.5192, fully possible from 0.4953 to 0.4953>
    """

    l_inf: Uncertain
    k: Uncertain
    temperature: Uncertain
    w_inf: float
    t_c: float
    weight_b: float = 3.0
    max_age: float = math.inf
    t0: float = 0.0
    t_r: float | None = None
    strategy: str = ""
    environment: str = ""

    def __post_init__(self) -> None:
        self._cohort(*(one.cut(1)[0] for one in _inputs(self.l_inf, self.k, self.temperature, None)))

    def mortality(self, scenario: Scenario = None) -> FuzzyNumber:
        """This stock's `fuzzy_mortality`.

        >>> from workbench import climate
        >>> stock = climate.SPECIES["Cichla temensis"]
        >>> stock.mortality("RCP8.5").cuts([0.05]).round(2)
                low  high
        alpha
        0.05   0.51  0.53
        """
        return fuzzy_mortality(l_inf=self.l_inf, k=self.k, temperature=self.temperature, scenario=scenario)

    def _cohort(self, l_inf: float, k: float, temperature: float) -> Cohort:
        size = l_inf / (sum(as_fuzzy("l_inf", self.l_inf).cut(1)) / 2)
        return Cohort(
            M=_pauly(l_inf, k, temperature),
            k=k,
            w_inf=number("w_inf", self.w_inf, above=0) * size ** number("weight_b", self.weight_b),
            t_c=self.t_c,
            t_r=self.t_c if self.t_r is None else self.t_r,
            t0=self.t0,
            weight_b=self.weight_b,
            max_age=self.max_age,
        )

    def _extend(self, figure: Callable[[Cohort], float], scenario: Scenario, monotone: bool) -> FuzzyNumber:
        """k and L∞ act through both growth and M, so they are varied in both at once."""
        inputs = _inputs(self.l_inf, self.k, self.temperature, scenario)
        monotone = monotone and self._has_crisp_growth
        return extend(lambda *values: figure(self._cohort(*values)), *inputs, monotone=monotone)

    @property
    def _has_crisp_growth(self) -> bool:
        return not any(isinstance(one, FuzzyNumber) for one in (self.l_inf, self.k))


def _yield(cohort: Cohort, F: float) -> float:
    return F * float(cohort.biomass_per_recruit(np.array([F]))[0])


def fuzzy_yield(stock: Stock, F: float, scenario: Scenario = None) -> FuzzyNumber:
    """Yield per recruit at the fishing mortality ``F``, in the unit of ``w_inf`` (chapter III, eq. 10).

    >>> from workbench import climate
    >>> stock = climate.SPECIES["Cichla temensis"]
    >>> climate.fuzzy_yield(stock, F=0.5).cuts([0.05, 1]).round()
             low   high
    alpha
    0.05   198.0  200.0
    1.00   199.0  199.0
    """
    F = number("F", F, 0)
    return instance("stock", stock, Stock)._extend(lambda cohort: _yield(cohort, F), scenario, monotone=True)


def yield_band(stock: Stock, F: ArrayLike, scenario: Scenario = None, alpha: float = 0.01) -> pd.DataFrame:
    """The α-cut of `fuzzy_yield`, ``low`` to ``high``, at each F (Figures 3 and 4).

    >>> from workbench import climate
    >>> stock = climate.SPECIES["Cichla temensis"]
    >>> climate.yield_band(stock, [0.2, 0.5], "RCP8.5").round()
           low   high
    F
    0.2  143.0  152.0
    0.5  185.0  192.0
    """
    rates = pd.Index(numbers("F", F, 0).ravel(), name="F")
    if not instance("stock", stock, Stock)._has_crisp_growth:
        return pd.DataFrame([fuzzy_yield(stock, rate, scenario).cut(alpha) for rate in rates], rates, ["low", "high"])
    # Yield only falls as the water warms, so two whole curves bound the band.
    (l_inf, _), (k, _), ends = (one.cut(alpha) for one in _inputs(stock.l_inf, stock.k, stock.temperature, scenario))
    curves = [rates.to_numpy() * stock._cohort(l_inf, k, end).biomass_per_recruit(rates.to_numpy()) for end in ends]
    return pd.DataFrame(np.sort(curves, axis=0).T, rates, ["low", "high"])


def msy_range(stock: Stock, scenario: Scenario = None, alpha: float = 0.01) -> pd.Series:
    """``msy_low`` and ``msy_high`` per recruit, and ``F_low`` and ``F_high`` that give a maximum (Tables 2 and 3).

    The lower MSY usually goes with the higher F. An infinite F means that the curve has no maximum; the MSY is then
    the level that it approaches.

    >>> from workbench import climate
    >>> stock = climate.SPECIES["Cichla temensis"]
    >>> climate.msy_range(stock).round(1).to_dict()
    {'msy_low': 198.8, 'msy_high': 200.8, 'F_low': 0.6, 'F_high': 0.6}
    """
    best = cache(f_max)
    msy = instance("stock", stock, Stock)._extend(lambda c: _yield(c, best(c) or 1e9), scenario, monotone=True)
    slowest, fastest = stock._extend(lambda c: 1 / (best(c) or math.inf), scenario, monotone=True).cut(alpha)
    rates = [1 / value if value else math.inf for value in (fastest, slowest)]
    return pd.Series([*msy.cut(alpha), *rates], ["msy_low", "msy_high", "F_low", "F_high"])


# The thesis does not print its temperature records. These errors were recovered from the widths in its Tables 2 and 3.
_AMAZON = fuzzy_temperature(mean=27.3, standard_error=0.133)
_NORTH_ATLANTIC_COAST = fuzzy_temperature(mean=28.8, standard_error=0.102)
_EAST_ATLANTIC_COAST = fuzzy_temperature(mean=25.3, standard_error=0.247)

# fmt: off
SPECIES = {
    name: Stock(l_inf=l_inf, k=k, w_inf=w_inf, weight_b=weight_b, t_c=t_c, max_age=max_age, temperature=water,
                strategy=strategy, environment="freshwater" if water is _AMAZON else "marine")
    for name, l_inf, k, w_inf, weight_b, t_c, max_age, water, strategy in (
        ("Cichla temensis", 68.05, 0.20, 5037.63, 3.232, 1.88, 14.00, _AMAZON, "equilibrium"),
        ("Prochilodus nigricans", 34.60, 0.44, 967.45, 2.720, 0.78, 6.80, _AMAZON, "seasonal"),
        ("Triportheus angulatus", 26.78, 0.77, 350.36, 2.859, 0.39, 3.89, _AMAZON, "opportunist"),
        ("Cynoscion acoupa", 142.90, 0.13, 16112.66, 3.028, 0.73, 10.00, _NORTH_ATLANTIC_COAST, "equilibrium"),
        ("Lutjanus synagris", 56.00, 0.22, 2200.00, 2.890, 0.91, 18.00, _EAST_ATLANTIC_COAST, "seasonal"),
        ("Sardinella brasiliensis", 23.68, 0.26, 180.33, 3.130, 0.56, 10.73, _EAST_ATLANTIC_COAST, "opportunist"),
    )
}
"""The six stocks of Campos (2021), from Table 1 of its chapters II and III. Weights are in grams."""
# fmt: on
