"""Beverton and Holt's yield per recruit (Sparre and Venema 1997, §8.1–8.5)."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from workbench import biology
from workbench._base.checks import Fields, about, instance, number, numbers, shown
from workbench._base.released import has_aliases, takes_aliases
from workbench._text import Note
from workbench._text.notes import InputError, term
from workbench.biology import Floats
from workbench.projection._points import ReferencePoints, collect, falls_to, peak, tenth_of_slope

_NODES, _WEIGHTS = special.roots_laguerre(8)


@has_aliases
@dataclass(frozen=True, kw_only=True)
class Cohort:
    """A year class with von Bertalanffy growth, caught from one age on. Ages are in years and rates per year.

    Parameters
    ----------
    M, k, t0 : natural mortality, growth rate, and the age at length zero.
    w_inf : asymptotic weight, whose unit the results take. Or give ``weight_a`` (kg) and ``l_inf``, for grams.
    weight_b : the exponent of the length–weight relation.
    t_r, t_c : ages at recruitment and at first capture. Nothing is caught before recruitment.
    max_age : the last age.
    maturity_age : needed for spawning biomass.

    >>> from workbench import projection
    >>> fish = projection.Cohort(M=0.3, k=0.2, t_c=3, l_inf=100, weight_a=1e-5, maturity_age=4)
    >>> projection.yield_per_recruit([0.3], fish)[["catch", "spr"]].round(2)
          catch   spr
    F
    0.3  456.73  0.27
    """

    M: float
    k: float
    t_c: float
    w_inf: float | None = None
    t_r: float = 0.0
    t0: float = 0.0
    weight_b: float = 3.0
    max_age: float = math.inf
    l_inf: float | None = None
    weight_a: float | None = None
    maturity_age: float | None = None

    def __post_init__(self) -> None:
        check = Fields(self)
        check.positive("M", "k", *(name for name in ("w_inf", "l_inf", "weight_a") if getattr(self, name) is not None))
        check.number("weight_b", 0.1, 10)
        for name in ("t_c", "t_r", "t0", *(["maturity_age"] if self.maturity_age is not None else [])):
            check.number(name)
        if self.max_age != math.inf:
            check.number("max_age")
        for name in ("t_c", "t_r", "t0", "maturity_age"):
            if (age := getattr(self, name)) is not None and age >= self.max_age:
                raise InputError(
                    "{name} is {value}, but must be below {other} ({limit}).",
                    other=term("max_age"),
                    limit=shown(self.max_age),
                    **about(name, age),
                )
        if (self.w_inf is None) == (self.weight_a is None) or (self.weight_a and self.l_inf is None):
            raise InputError(
                "Give the weight in one way: w_inf, or else both a and l_inf (or weight_a, in kg, in place of a)."
            )

    @classmethod
    @takes_aliases
    def from_lengths(
        cls,
        *,
        l_inf: float,
        k: float,
        l_c: float,
        l_r: float = 0.0,
        maturity_length: float | None = None,
        **others: Any,
    ) -> "Cohort":
        """The same, from lengths at first capture, recruitment and ``maturity_length`` (eq. 8.5.1).

        With ``k=1``, M and F stand for M/K and F/K, as in eq. 8.5.2.

        >>> from workbench import projection
        >>> fish = projection.Cohort.from_lengths(l_inf=100, k=0.2, l_c=40, maturity_length=55, M=0.3, w_inf=10_000)
        >>> round(fish.t_c, 2), round(fish.maturity_age, 2)
        (2.55, 3.99)
        """
        growth = {"l_inf": number("l_inf", l_inf, above=0), "k": number("k", k, above=0)}
        growth["t0"] = number("t0", others.pop("t0", 0.0))
        sizes = (("t_c", "l_c", l_c), ("t_r", "l_r", l_r), ("maturity_age", "maturity_length", maturity_length))
        ages = {age: float(_age_at(name, size, **growth)) for age, name, size in sizes if size is not None}
        return cls(**growth, **ages, **others)

    @property
    def _w_inf(self) -> float:
        return self.w_inf or float(
            biology.weight_at_length(self.l_inf or 0, weight_a=self.weight_a or 0, weight_b=self.weight_b)
        )

    def _onwards(self, total_mortality: Floats, age: ArrayLike, power: float) -> Floats:
        """∫ survival × (L/L∞)^power from this age on, per fish of this age: an incomplete beta function."""
        age = np.asarray(age, dtype=float)
        z, grown = np.broadcast_arrays(total_mortality / self.k, self.k * np.maximum(age - self.t0, 0))
        steep = z * grown > 300  # the beta function would underflow, but the integrand is then nearly flat
        area = np.empty(z.shape)
        shape, x = z[~steep], grown[~steep]
        area[~steep] = special.betainc(shape, power + 1, np.exp(-x)) * np.exp(
            shape * x + special.betaln(shape, power + 1)
        )
        area[steep] = (-np.expm1(-grown[steep, None] - _NODES / z[steep, None])) ** power @ _WEIGHTS / z[steep]
        return area / self.k * np.exp(-total_mortality * np.maximum(self.t0 - age, 0))

    def _between(self, total_mortality: Floats, first: ArrayLike, last: float, power: float) -> Floats:
        area = self._onwards(total_mortality, first, power)
        if last < math.inf:
            survivors = np.exp(-total_mortality * np.subtract(last, first))
            area = np.maximum(area - survivors * self._onwards(total_mortality, last, power), 0)
        return area

    def biomass_per_recruit(self, F: Floats, t_c: ArrayLike | None = None) -> Floats:
        """The "biomass" of `yield_per_recruit` as a bare array, with no checks, for loops that call it often.

        >>> import numpy as np
        >>> from workbench import projection
        >>> bream = projection.Cohort(M=1.1, k=0.37, w_inf=286, t_c=1, t_r=0.4, t0=-0.2)
        >>> bream.biomass_per_recruit(np.array([0, 0.5])).round(1)
        array([22.4, 11.6])
        """
        first = np.clip(self.t_c if t_c is None else t_c, self.t_r, self.max_age)
        return (
            self._w_inf
            * np.exp(-self.M * (first - self.t_r))
            * self._between(self.M + F, first, self.max_age, self.weight_b)
        )

    def _spawners(self, F: Floats) -> Floats:
        if self.maturity_age is None:
            return np.full(F.shape, np.nan)
        mature, caught = max(self.maturity_age, self.t_r), max(self.t_c, self.t_r)
        both = max(mature, caught)
        safe = self._between(np.full(F.shape, self.M), mature, both, self.weight_b)
        exposed = self._between(self.M + F, both, self.max_age, self.weight_b) * np.exp(-F * (both - caught))
        return (
            self._w_inf * np.exp(-self.M * (mature - self.t_r)) * (safe + exposed * np.exp(-self.M * (both - mature)))
        )


def _age_at(name: str, length: Any, *, l_inf: float, k: float, t0: float) -> Floats:
    lengths = numbers(name, length, 0)
    if (lengths >= l_inf).any():
        raise InputError(
            "{name} is {value}, but must be below l_inf ({l_inf}), which no fish reaches.",
            l_inf=shown(l_inf),
            **about(name, lengths.max()),
        )
    return biology.age_at_length(lengths, l_inf=l_inf, k=k, t0=t0)


def _cohort(cohort: Cohort | None, parameters: dict[str, Any]) -> Cohort:
    if cohort is None:
        return Cohort.from_lengths(**parameters) if "l_c" in parameters else Cohort(**parameters)
    instance("cohort", cohort, Cohort)
    return replace(cohort, **parameters) if parameters else cohort


def yield_per_recruit(F: ArrayLike, cohort: Cohort | None = None, **parameters: Any) -> pd.DataFrame:
    """What one recruit yields at each fishing mortality ``F`` (eqs. 8.2.4 and 8.3.3–8.3.6).

    Pass a `Cohort`, or its parameters, or those of `Cohort.from_lengths`. Indexed by F:

    - ``E``, the exploitation rate F/Z; ``catch``; and ``biomass``, the mean biomass of catchable fish;
    - ``mean_age``, ``mean_weight`` and ``mean_length`` in the catch. Without ``l_inf``, the last is NaN:
      ``relative_length`` gives it as a share of L∞;
    - ``spawning_biomass`` and ``spr``, its share of the unfished one, or NaN without an age at maturity.

    >>> from workbench import projection
    >>> bream = projection.Cohort(M=1.1, k=0.37, w_inf=286, t_c=1, t_r=0.4, t0=-0.2)
    >>> projection.yield_per_recruit([0.5, 2], bream)[["catch", "biomass"]].round(1)
         catch  biomass
    F
    0.5    5.8     11.6
    2.0    7.9      4.0
    """
    fish = _cohort(cohort, parameters)
    rates = numbers("F", F, 0).ravel()
    total, first = fish.M + rates, max(fish.t_c, fish.t_r)
    span = fish.max_age - first
    fish_years = -np.expm1(-total * span) / total
    cut_short = span * np.exp(-total * span) / (total * fish_years) if span < math.inf else 0
    biomass, spawners = fish.biomass_per_recruit(rates), fish._spawners(np.r_[0, rates])
    relative_length = fish._between(total, first, fish.max_age, 1) / fish_years
    columns = {
        "E": rates / total,
        "catch": rates * biomass,
        "biomass": biomass,
        "mean_age": first + 1 / total - cut_short,
        "mean_length": relative_length * (fish.l_inf or np.nan),
        "relative_length": relative_length,
        "mean_weight": fish._w_inf * fish._between(total, first, fish.max_age, fish.weight_b) / fish_years,
        "spawning_biomass": spawners[1:],
        "spr": spawners[1:] / spawners[0],
    }
    return pd.DataFrame(columns, pd.Index(rates, name="F"))


@takes_aliases
def relative_yield_per_recruit(
    E: ArrayLike, *, m_over_k: float, l_c: float, l_inf: float, weight_b: float = 3.0
) -> pd.DataFrame:
    """(Y/R)′ as ``catch``, and ``biomass`` as a share of the unfished, by exploitation rate (eq. 8.4.1).

    >>> from workbench import projection
    >>> projection.relative_yield_per_recruit([0.3, 0.5], m_over_k=1.5, l_c=40, l_inf=100).round(3)
         catch  biomass
    E
    0.3  0.034    0.543
    0.5  0.044    0.306
    """
    fish = Cohort.from_lengths(
        l_inf=l_inf, k=1, l_c=l_c, M=number("m_over_k", m_over_k, above=0), w_inf=1, weight_b=weight_b
    )
    rates = numbers("E", E, 0, 1).ravel()
    F = fish.M * rates / np.maximum(1 - rates, 1e-12)  # E = 1 is the limit of endless effort
    biomass = fish.biomass_per_recruit(F)
    return pd.DataFrame(
        {"catch": F * biomass, "biomass": biomass / fish.biomass_per_recruit(np.zeros(1))}, pd.Index(rates, name="E")
    )


def isopleths(
    cohort: Cohort, F: ArrayLike, *, t_c: ArrayLike | None = None, l_c: ArrayLike | None = None
) -> pd.DataFrame:
    """Yield per recruit (eq. 8.2.4) with F across, and ages ``t_c`` or lengths ``l_c`` at first capture down.

    >>> from workbench import projection
    >>> bream = projection.Cohort(M=1.1, k=0.37, w_inf=286, t_c=1, t_r=0.4, t0=-0.2)
    >>> projection.isopleths(bream, [0.5, 2], t_c=[1, 2]).round(1)
    F    0.5  2.0
    t_c
    1.0  5.8  7.9
    2.0  4.2  7.1
    """
    instance("cohort", cohort, Cohort)
    if (t_c is None) == (l_c is None) or (l_c is not None and cohort.l_inf is None):
        raise InputError("Give either t_c, or l_c for a cohort that has l_inf.")
    rates = numbers("F", F, 0).ravel()
    if l_c is None:
        ages = numbers("t_c", t_c).ravel()
        index = pd.Index(ages, name="t_c")
    else:
        ages = _age_at("l_c", l_c, l_inf=cohort.l_inf or 0, k=cohort.k, t0=cohort.t0).ravel()
        index = pd.Index(np.ravel(l_c), name="l_c")
    return pd.DataFrame(
        rates * cohort.biomass_per_recruit(rates, ages[:, np.newaxis]), index, pd.Index(rates, name="F")
    )


def f_max(cohort: Cohort) -> float | None:
    """The F of greatest yield per recruit, or None if yield rises for ever. Quicker than all `reference_points`.

    >>> from workbench import projection
    >>> bream = projection.Cohort(M=1.1, k=0.37, w_inf=286, t_c=1, t_r=0.4, t0=-0.2)
    >>> round(projection.f_max(bream), 1)
    2.3
    """
    return peak(lambda F: F * cohort.biomass_per_recruit(F), 1e5 * cohort.M)


def reference_points(cohort: Cohort | None = None, *, spr: float = 0.4, **parameters: Any) -> ReferencePoints:
    """F and the figures of `yield_per_recruit` at each point (§8.2). The arguments are those of that function.

    "max" is Fmax, and its ``E`` is Emax. "0.1" is where the yield's slope has fallen to a tenth. "half_biomass" leaves
    half the virgin biomass. With an age at maturity, "spr" leaves the share ``spr`` of the virgin spawners.

    >>> from workbench import projection
    >>> bream = projection.Cohort(M=1.1, k=0.37, w_inf=286, t_c=1, t_r=0.4, t0=-0.2)
    >>> points = projection.reference_points(bream)
    >>> round(points["max"], 1), round(points["0.1"], 1)
    (2.3, 0.9)
    """
    fish, spr = _cohort(cohort, parameters), number("spr", spr, above=0, below=1)
    limit, none = 1e5 * fish.M, np.zeros(1)
    found = {
        "max": (f_max(fish), Note("There is no Fmax: yield rises with F for ever, as fish die faster than they grow.")),
        "0.1": (
            tenth_of_slope(lambda F: F * fish.biomass_per_recruit(F), limit),
            Note("There is no F0.1: the slope stays steep."),
        ),
        "half_biomass": (
            falls_to(fish.biomass_per_recruit, fish.biomass_per_recruit(none)[0] / 2, limit),
            Note("No F halves the biomass."),
        ),
        "spr": (None, Note("F at a given SPR needs the age or length at maturity.")),
    }
    if fish.maturity_age is not None:
        found["spr"] = (
            falls_to(fish._spawners, spr * fish._spawners(none)[0], limit),
            Note("No F brings the SPR down to {spr:.0%}: that much spawning is done before first capture.", spr=spr),
        )
    shown_columns = ["E", "catch", "biomass", *(["spr"] if fish.maturity_age is not None else [])]
    return collect(found, lambda rates: yield_per_recruit(rates, fish)[shown_columns])
