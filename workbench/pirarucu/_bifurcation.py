"""How the equilibria move, change kind and vanish as a parameter grows."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, fields, replace
from functools import cache
from itertools import pairwise

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from workbench._base.checks import instance, number, one_of, whole
from workbench._text import Note, card, term
from workbench.pirarucu._equilibria import Balance, living_equilibria
from workbench.pirarucu._lake import STAGES, Lake

_BOTH_SEXES = {"fishing": ("male_fishing", "female_fishing"), "mortality": ("male_mortality", "female_mortality")}


def _varying(lake: Lake, parameter: str) -> Callable[[float], Lake]:
    one_of("parameter", parameter, [*(field.name for field in fields(instance("lake", lake, Lake))), *_BOTH_SEXES])
    return lambda value: replace(lake, **dict.fromkeys(_BOTH_SEXES.get(parameter, [parameter]), value))


def _margin(lake: Lake) -> float:
    return Balance(lake._terms).margin()


@dataclass(frozen=True, kw_only=True, eq=False)
class Bifurcation:
    """Living equilibria along one parameter, from `bifurcation`.

    ``branches`` has the columns of `equilibria`, the parameter's ``value``, and a ``branch`` number by rising size.
    ``events`` gives each ``value`` at which something happens: a "fold", where two equilibria meet and vanish, or
    a change of kind such as "focus to node".
    """

    lake: Lake
    parameter: str
    branches: pd.DataFrame = field(repr=False)
    events: pd.DataFrame

    @property
    def folds(self) -> list[float]:
        """The parameter's values at the folds."""
        return self.events["value"][self.events["event"] == "fold"].tolist()

    def _repr_html_(self) -> str:
        return card(
            Note("As {parameter} grows", parameter=term(self.parameter)), self.events, index=False, words=["event"]
        )


def bifurcation(lake: Lake, parameter: str, low: float, high: float, points: int = 101) -> Bifurcation:
    """Equilibria as a field of `Lake`, or "fishing" or "mortality" of both sexes, goes from ``low`` to ``high``.

    Events are found between ``points`` even steps, and then located to near rounding error (Figure 5.19).

    >>> from workbench import pirarucu
    >>> round(float(pirarucu.bifurcation(pirarucu.Lake(), "fishing", 0, 0.2, 21).folds[0]), 3)
    0.178
    """
    lake_at = _varying(lake, parameter)
    grid = np.linspace(number("low", low), number("high", high, above=low), whole("points", points, 2, 100_000))

    states_at = cache(lambda value: living_equilibria(lake_at(value)))

    def picture(value: float) -> tuple[str, ...]:
        states = states_at(value)
        return tuple(s["kind"] if s["stable"] or s["kind"] == "saddle" else "unstable focus" for s in states)

    def changes(left: float, right: float, before: tuple[str, ...], after: tuple[str, ...]) -> Iterable[tuple]:
        if before == after:
            return
        if right - left > 1e-10 * (high - low):
            middle = (left + right) / 2
            between = picture(middle)
            yield from changes(left, middle, before, between)
            yield from changes(middle, right, between, after)
        else:
            alive = left if len(before) >= len(after) else right
            states = states_at(alive)
            if len(before) != len(after):
                yield (
                    "fold",
                    alive,
                    states[int(np.argmin(np.diff([s["males"] for s in states]))) if len(states) > 1 else 0],
                )
            else:
                place = next(i for i, kinds in enumerate(zip(before, after, strict=True)) if kinds[0] != kinds[1])
                yield f"{before[place]} to {after[place]}", alive, states[place]

    pictures = [(value, picture(value)) for value in grid]
    events = [event for (x, a), (y, b) in pairwise(pictures) for event in changes(x, y, a, b)]
    # Branches turn sharply at a fold, and need more points there.
    near = np.outer([-1, 1], (grid[1] - grid[0]) * np.array([0, 0.02, 0.1, 0.3, 0.6])).ravel()
    values = np.unique(np.clip([*grid, *(x for _, value, _ in events for x in value + near)], low, high))
    rows = [
        {"value": value, "branch": branch, **state} for value in values for branch, state in enumerate(states_at(value))
    ]
    return Bifurcation(
        lake=lake,
        parameter=parameter,
        branches=pd.DataFrame(rows, columns=["value", "branch", *STAGES, "kind", "stable", "eigenvalues"]),
        events=pd.DataFrame(
            [(name, value, state["males"]) for name, value, state in events], columns=["event", "value", "males"]
        ),
    )


def safe_region(lake: Lake, points: int = 41) -> pd.Series:
    """The largest care deficit α at which a stock can exist, indexed by the fishing rate of both sexes.

    It falls to 0 at the heaviest fishing that the lake can bear, and is empty if the lake holds no stock at all.
    This is the fold of system 6.1.

    >>> from workbench import pirarucu
    >>> round(pirarucu.safe_region(pirarucu.Lake()).iloc[0])
    221
    """
    points = whole("points", points, 2, 10_000)

    def limit(lake_at: Callable[[float], Lake]) -> float:
        if _margin(lake_at(0)) <= 0:
            return 0.0
        high = 1.0
        while _margin(lake_at(high)) > 0:
            high *= 4
        return brentq(lambda value: _margin(lake_at(value)), 0, high)

    fished = _varying(replace(lake, care_deficit=0), "fishing")
    heaviest = limit(fished)
    efforts = pd.Index(np.linspace(0, heaviest, points if heaviest else 0), name="fishing")
    return pd.Series([limit(_varying(fished(f), "care_deficit")) for f in efforts], efforts, float, "care_deficit")
