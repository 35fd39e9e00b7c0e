"""The model with juveniles as a stage of their own (Coutinho 2008, system 4.2)."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from scipy.integrate import solve_ivp

from workbench._base.checks import Fields, instance, number, shown, whole
from workbench._text import InputError
from workbench.biology import Floats
from workbench.pirarucu import _kernels as kernels
from workbench.pirarucu._equilibria import equilibria, jacobian, stability
from workbench.pirarucu._lake import STAGES, Lake
from workbench.pirarucu._paths import Trajectory, goals_of

_STAGES = ["eggs", "larvae", "juveniles", "males", "females"]
_LARVAE, _JUVENILES, _MALES, _FEMALES = 1, 2, 3, 4
_SHARED = [_STAGES.index(stage) for stage in STAGES]  # the stages that a `Lake` has too
_YEARS_TO_DECIDE = 2000

_Event = Callable[[float, Floats], float]


@dataclass(frozen=True, kw_only=True)
class JuvenileLake:
    """A `Lake` whose larvae become juveniles before they are adults (Coutinho 2008, system 4.2).

    The thesis gives no rates for this model. It takes the juveniles to be a fixed share ε of the larvae (eq. 4.3),
    which gives the `Lake`. Here that step is undone, so both models have the same equilibria. The paths to them
    differ, and an equilibrium that attracts in one may repel in the other.

    Parameters
    ----------
    lake : the model without juveniles. Its care deficit and fishing apply here too.
    maturation : ĉ₂, the yearly rate at which juveniles become adults.
    juvenile_mortality : m̂₂, their yearly death rate. A fish stays a juvenile for ``1/(ĉ₂ + m̂₂)`` years on average.
    """

    lake: Lake = field(default_factory=Lake)
    maturation: float
    juvenile_mortality: float

    def __post_init__(self) -> None:
        instance("lake", self.lake, Lake)
        check = Fields(self)
        check.number("maturation", 0.001, 1000)
        check.number("juvenile_mortality", 0, 1000)
        if self.larval_mortality < 0:
            most = self.lake.larval_mortality / self.juveniles_per_larva
            raise InputError(
                "juvenile_mortality is {value}, so more juveniles would die than the lake's larval_mortality allows "
                "for larvae and juveniles together. Lower it to {most:.3g} or less, or raise maturation.",
                value=shown(self.juvenile_mortality),
                most=most,
            )

    @property
    def juveniles_per_larva(self) -> float:
        """ε, the juveniles for each larva when the lake is at rest."""
        return self.lake.recruitment / self.maturation

    @property
    def larval_passage(self) -> float:
        """c̄₂, the yearly rate at which larvae become juveniles."""
        return self.juveniles_per_larva * (self.maturation + self.juvenile_mortality)

    @property
    def larval_mortality(self) -> float:
        """m̄₂, the yearly death rate of larvae alone. The lake's m₂ counts the deaths of juveniles too."""
        return self.lake.larval_mortality - self.juveniles_per_larva * self.juvenile_mortality

    def equilibria(self) -> pd.DataFrame:
        """As `pirarucu.equilibria`, with a column of ``juveniles`` and five eigenvalues.

        >>> from workbench import pirarucu
        >>> pirarucu.JuvenileLake(maturation=0.9, juvenile_mortality=0.1).equilibria()["males"].round().tolist()
        [0.0, 5.0, 45.0]
        """
        rows = []
        for rest in equilibria(self.lake)[list(STAGES)].to_numpy():
            state = dict(zip(_STAGES, self._with_juveniles(rest), strict=True))
            rows.append({**state, **stability(self._jacobian(rest))})
        return pd.DataFrame(rows)

    def trajectory(
        self,
        *,
        eggs: float = 0,
        larvae: float = 0,
        juveniles: float = 0,
        males: float = 0,
        females: float | None = None,
        years: float = 100,
        points: int = 401,
    ) -> Trajectory:
        """As `pirarucu.trajectory`. A path whose fate is not clear in 2,000 years is "undecided".

        >>> from workbench import pirarucu
        >>> pirarucu.JuvenileLake(maturation=0.9, juvenile_mortality=0.1).trajectory(males=2).status
        'extinct'
        """
        given = (eggs, larvae, juveniles, males, males if females is None else females)
        start = np.array([number(stage, value, 0) for stage, value in zip(_STAGES, given, strict=True)])
        times = np.linspace(0, number("years", years, 1e-6, 1e5), whole("points", points, 2, 100_000))

        troubles = self._troubles(start)
        trouble, series = self._follow(start, times, troubles)
        if trouble:
            return Trajectory(lake=self.lake, status=trouble, series=series)
        ahead = np.array([0, _YEARS_TO_DECIDE])
        fate, _ = self._follow(series.iloc[-1].to_numpy(), ahead, troubles | self._arrivals())
        return Trajectory(lake=self.lake, status=fate or "undecided", series=series)

    def _with_juveniles(self, state: Floats) -> Floats:
        return np.insert(state, _JUVENILES, self.juveniles_per_larva * state[_LARVAE])

    def _rates(self, state: Floats, terms: kernels.Terms) -> Floats:
        # Eggs and larvae change as in the lake, because c̄₂ + m̄₂ = c₂ + m₂.
        change = np.empty(5)
        kernels.rates(state[_SHARED], terms, change)
        _, larvae, juveniles, males, females = state
        maturing = self.maturation * juveniles
        change[_JUVENILES] = self.larval_passage * larvae - maturing - self.juvenile_mortality * juveniles
        change[_MALES] = maturing / 2 - terms.male_loss * males
        change[_FEMALES] = maturing / 2 - terms.female_loss * females
        return change

    def _jacobian(self, rest: Floats) -> Floats:
        slopes = np.zeros((5, 5))
        slopes[np.ix_(_SHARED, _SHARED)] = jacobian(rest, self.lake._terms)
        slopes[_JUVENILES, _LARVAE] = self.larval_passage
        slopes[_JUVENILES, _JUVENILES] = -self.maturation - self.juvenile_mortality
        slopes[[_MALES, _FEMALES], _LARVAE] = 0
        slopes[[_MALES, _FEMALES], _JUVENILES] = self.maturation / 2
        return slopes

    def _troubles(self, start: Floats) -> dict[str, _Event]:
        """Functions that fall below zero where the equations stop making sense."""
        terms = self.lake._terms
        slack = 1e-7 * terms.capacity  # a stage that starts at zero, or fades to it, is not negative
        troubles: dict[str, _Event] = {"negative": lambda _, state: state.min() + slack}
        if terms.care_deficit or terms.orphans:
            nearest = kernels.SINGULAR_WITHIN * terms.capacity
            side = np.sign(start[_MALES] - terms.capacity / 2)
            troubles["singular"] = lambda _, state: side * (state[_MALES] - terms.capacity / 2) - nearest
        return troubles

    def _arrivals(self) -> dict[str, _Event]:
        """Functions that fall below zero once the stock is sure to die out, or to settle."""
        goals, rests = goals_of(self.lake), self.equilibria().iloc[1:]
        doomed = self._with_juveniles(goals.doomed)
        havens = rests.loc[rests["stable"], _STAGES].to_numpy()
        arrivals: dict[str, _Event] = {"extinct": lambda _, state: (state / doomed).max() - 1}
        if len(havens):
            arrivals["survives"] = lambda _, state: np.abs(state / havens - 1).max(axis=1).min() - goals.near
        return arrivals

    def _follow(self, start: Floats, times: Floats, ends: dict[str, Any]) -> tuple[str, pd.DataFrame]:
        """The name of the first of ``ends`` that the path meets, if any, and the path until then."""
        for name, end in ends.items():
            end.terminal = True
            if end(0, start) < 0:
                return name, _series([0.0], [start])
        terms = self.lake._terms
        path = solve_ivp(
            lambda _, state: self._rates(state, terms),
            (0, times[-1]),
            start,
            method="LSODA",  # short juvenile stages make the equations stiff
            t_eval=times,
            events=list(ends.values()),
            rtol=1e-8,
            atol=1e-11 * terms.capacity,
        )
        for name, when, where in zip(ends, path.t_events, path.y_events, strict=True):
            if len(when):
                return name, _series([*path.t, when[0]], [*path.y.T, where[0]])
        return "", _series(path.t, path.y.T)


def _series(times: Any, states: Any) -> pd.DataFrame:
    return pd.DataFrame(np.maximum(states, 0), pd.Index(times, name="year"), _STAGES)
