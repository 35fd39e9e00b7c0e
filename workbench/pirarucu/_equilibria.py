"""Every resting state of a lake, and its kind."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from workbench._base.checks import instance, numbers
from workbench.biology import Floats
from workbench.pirarucu._kernels import Terms
from workbench.pirarucu._lake import STAGES, Lake


def _root(function: Callable[[float], float], low: float, high: float) -> float:
    return brentq(function, low, high, xtol=1e-300, rtol=1e-15, maxiter=500)


class Balance:
    """Larvae gained less lost per male, when the other stages are at rest with P males (eq. 6.3).

    It is concave on each side of P = k/2. So each side has one peak, with a root on both its flanks or on
    neither, and no pair of roots is missed however close they lie.
    """

    def __init__(self, terms: Terms) -> None:
        self.terms = terms
        self.females = terms.male_loss / terms.female_loss
        self.larvae = 2 * terms.male_loss / terms.recruitment
        self.gain = terms.hatching * terms.fertility * self.females / terms.egg_loss
        self.full = terms.capacity / (1 + self.females)
        self.singular = bool(terms.care_deficit or terms.orphans)

    def __call__(self, males: float) -> float:
        plain = self.gain * males * (1 - males / self.full) - self.larvae * self.terms.larval_loss
        return plain - self._unguarded(males) / (males - self.terms.capacity / 2) ** 2 if self.singular else plain

    def _unguarded(self, males: float) -> float:
        return self.terms.care_deficit * self.larvae + self.terms.orphans * males

    def _slope(self, males: float) -> float:
        plain, gap = self.gain * (1 - 2 * males / self.full), males - self.terms.capacity / 2
        return plain + (2 * self._unguarded(males) / gap - self.terms.orphans) / gap**2 if self.singular else plain

    def humps(self) -> list[tuple[float, float, float]]:
        """The left end, peak and right end of each side."""
        half = self.terms.capacity / 2
        sides = [(0, min(half * (1 - 1e-15), self.full)), (half * (1 + 1e-15), self.full)]
        humps = []
        for low, high in sides if self.singular else [(0, self.full)]:
            if low < high:
                at_end = low if self._slope(low) <= 0 else high if self._slope(high) >= 0 else None
                humps.append((low, _root(self._slope, low, high) if at_end is None else at_end, high))
        return humps

    def margin(self) -> float:
        """Positive where the lake can hold a stock, and 0 at a fold."""
        return max(self(peak) for _, peak, _ in self.humps())

    def roots(self) -> list[float]:
        flanks = [(end, peak) for low, peak, high in self.humps() if self(peak) >= 0 for end in (low, high)]
        return sorted({_root(self, end, peak) for end, peak in flanks if self(end) < 0})

    def state(self, males: float) -> Floats:
        terms, females = self.terms, self.females * males
        eggs = terms.fertility * males * females * (1 - males / self.full) / terms.egg_loss
        return np.array([eggs, self.larvae * males, males, females])


def jacobian(state: Floats, terms: Terms) -> Floats:
    _, larvae, males, females = state
    room, gap = 1 - (males + females) / terms.capacity, males - terms.capacity / 2
    crowding = males * females / terms.capacity
    neglect = by_males = 0.0
    if terms.care_deficit or terms.orphans:
        neglect = terms.care_deficit / gap**2
        by_males = (2 * terms.care_deficit * larvae + terms.orphans * males * terms.capacity) / gap**3
    by_parent = terms.fertility * (np.array([females, males]) * room - crowding)
    return np.array(
        [
            [-terms.egg_loss, 0, *by_parent],
            [terms.hatching, -terms.larval_loss - neglect, by_males, 0],
            [0, terms.recruitment / 2, -terms.male_loss, 0],
            [0, terms.recruitment / 2, 0, -terms.female_loss],
        ]
    )


def stability(slopes: Floats) -> dict[str, Any]:
    """The kind of equilibrium whose Jacobian matrix is ``slopes``."""
    eigenvalues = np.sort_complex(np.linalg.eigvals(slopes))[::-1].tolist()
    spirals = [abs(value.imag) > 1e-7 * abs(value) for value in eigenvalues]
    saddle = eigenvalues[0].real >= 0 and not spirals[0]
    return {
        "kind": "saddle" if saddle else "focus" if any(spirals) else "node",
        "stable": eigenvalues[0].real < 0,
        "eigenvalues": tuple(eigenvalues),
    }


def describe(state: Floats, terms: Terms) -> dict[str, Any]:
    return {**dict(zip(STAGES, state, strict=True)), **stability(jacobian(state, terms))}


def living_equilibria(lake: Lake) -> list[dict[str, Any]]:
    balance = Balance(lake._terms)
    return [describe(balance.state(males), balance.terms) for males in balance.roots()]


def equilibria(lake: Lake) -> pd.DataFrame:
    """Every equilibrium, by rising size and with extinction first (Coutinho 2008, eq. 6.2).

    Columns: eggs, larvae, males, females; ``kind``, which is "node", "focus" or "saddle"; ``stable``; and the four
    ``eigenvalues`` (per year), largest real part first. If females die faster than males, there can be two more
    equilibria beyond the singularity at P = k/2.

    >>> from workbench import pirarucu
    >>> pirarucu.equilibria(pirarucu.Lake())[["males", "stable"]].round(1)
       males  stable
    0    0.0    True
    1    5.0   False
    2   45.0    True
    """
    extinction = describe(np.zeros(4), instance("lake", lake, Lake)._terms)
    return pd.DataFrame([extinction, *living_equilibria(lake)])


def gains_and_losses(lake: Lake, males: ArrayLike) -> pd.DataFrame:
    """Males ``gained`` and ``lost`` each year, if their number were held at each of ``males``.

    Eggs, larvae and females are taken to have settled, so the two are equal at the `equilibria`. Where the equations
    would give negative eggs or larvae, nothing is gained.

    >>> from workbench import pirarucu
    >>> pirarucu.gains_and_losses(pirarucu.Lake(), [3, 20]).round(1)
           gained  lost
    males
    3.0       0.2   0.3
    20.0      5.3   2.0
    """
    balance = Balance(instance("lake", lake, Lake)._terms)
    terms, held = balance.terms, numbers("males", males, 0).ravel()
    hatched = np.maximum(balance.gain * held**2 * (1 - held / balance.full), 0)
    # The least gap keeps the care terms finite at P = k/2, where they leave no larvae.
    gap_squared = np.maximum((held - terms.capacity / 2) ** 2, 1e-100)
    not_orphaned = np.maximum(hatched - terms.orphans * held**2 / gap_squared, 0)
    larvae = not_orphaned / (terms.larval_loss + terms.care_deficit / gap_squared)
    flows = {"gained": terms.recruitment * larvae / 2, "lost": terms.male_loss * held}
    return pd.DataFrame(flows, pd.Index(held, name="males"))
