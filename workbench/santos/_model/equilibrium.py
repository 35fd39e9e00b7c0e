"""The resting state of a large stock, solved without time steps."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from workbench._base.checks import instance, whole
from workbench._text import Note, term
from workbench.biology import Floats
from workbench.santos._model.census import QUANTITIES, Census, quantities, status_at, summary_card, survival_curve
from workbench.santos._model.kernels.solver import resting_newborn
from workbench.santos._model.kernels.tally import ALIVE, CAUGHT, MATURE, TOTALS, complete
from workbench.santos._model.life_table import LifeTable, life_table
from workbench.santos._model.parameters import Fishery, Stock, described, require_classes

_NAMES = pd.Index(list(QUANTITIES))


@dataclass(frozen=True, kw_only=True, eq=False)
class Equilibrium:
    """The expected state of a stock at rest, from `equilibrium`.

    ``status`` is "stable", "oscillating" (the stock circles this state instead of settling on it) or "extinct".
    ``lifespan`` is the last age that the best genotype allows, or None if extinct. The summary's longevity,
    the oldest age with one expected fish, is lower where that genotype is rare.
    """

    stock: Stock
    fishery: Fishery | None
    max_age: int | None
    status: str
    lifespan: int | None
    _census: Census = field(repr=False)
    _totals: Floats = field(repr=False)
    _newborn: Floats = field(repr=False)  # by [ones, lifespan]
    _reaching: Floats = field(repr=False)  # chance of reaching [ones, age], genetic death aside

    @cached_property
    def summary(self) -> pd.Series:
        """The figures named in `QUANTITIES`."""
        return pd.Series(quantities(self._totals, self.stock), index=_NAMES)

    @property
    def survival(self) -> pd.Series:
        """The share of fish of age 0 that reach each age."""
        return survival_curve(self._census.tally[ALIVE].sum(axis=0))

    @property
    def M(self) -> float:
        """Natural mortality (per year): the rate at which fish that escape the nets die, of crowding or of age."""
        alive, caught = self._census.tally[[ALIVE, CAUGHT]].sum(axis=1)
        return float(np.log((alive - caught).sum() / alive[1:].sum())) if alive[1:].any() else np.nan

    def distribution(self, name: str, *, bin_width: float = 2.0) -> pd.Series:
        """Expected fish by "age", "length", "phenotype" (its ones), "maturity_age", "maturity_length" or
        "catch_length"; or tonnes by length, for "biomass_length".

        Lengths are grouped in bins of ``bin_width`` cm and indexed by the middle of each.

        >>> from workbench import santos
        >>> santos.equilibrium(santos.BARBADO).distribution("maturity_age").idxmax()
        3
        """
        return self._census.distribution(name, bin_width)

    def _repr_html_(self) -> str:
        return summary_card(
            Note("Equilibrium: {status}", status=term(self.status)),
            self.summary,
            described(self.stock) + "; " + described(self.fishery),
        )


def equilibrium(stock: Stock, fishery: Fishery | None = None, max_age: int | None = None) -> Equilibrium:
    """Solve for the state in which mutation, selection and competition balance (Anjos 2017, §2.7).

    No mutation lengthens life. When this regime follows another, pass the earlier ``lifespan`` as
    ``max_age`` (years).

    >>> from workbench import santos
    >>> nets = santos.Fishery(encounter=0.3, min_length=60)
    >>> santos.equilibrium(santos.BARBADO, nets).summary[["catch", "maturity_length"]].round(1).to_dict()
    {'catch': 3.6, 'maturity_length': 56.2}
    """
    require_classes(instance("stock", stock, Stock), "equilibrium")
    if fishery is not None:
        instance("fishery", fishery, Fishery)
    last_age = stock.bits - 1 if max_age is None else min(whole("max_age", max_age, 0), stock.bits - 1)
    # Most of the work is in ages that no fish reaches, so try a short table first.
    for horizon in (min(int(9 + 3 * stock.beta), last_age), last_age):
        table = life_table(stock, fishery, horizon)
        uncaught, births = _schedule(table)
        most_births = uncaught[:, -1] * stock.quali * stock.weight_a * stock.l_inf**stock.weight_b
        v, newborn, is_final = resting_newborn(np.ascontiguousarray(births.T), most_births, stock.flip_probability)
        if horizon == last_age or is_final:
            break
    return _at_rest(stock, fishery, max_age, table, uncaught, v, newborn.T)


def frozen_equilibrium(unfished: Equilibrium, fishery: Fishery) -> Equilibrium:
    """The rest under ``fishery`` if nothing evolved: newborn keep the phenotypes and lifespans of ``unfished``.

    Its difference from `equilibrium` is what evolution does.

    >>> from workbench import santos
    >>> unfished, nets = santos.equilibrium(santos.BARBADO), santos.Fishery(encounter=0.3, min_length=60)
    >>> santos.frozen_equilibrium(unfished, nets).summary[["catch", "maturity_length"]].round(1).to_dict()
    {'catch': 4.5, 'maturity_length': 59.3}
    """
    from scipy.optimize import brentq  # here, since it is slow to load

    stock, newborn = instance("unfished", unfished, Equilibrium).stock, unfished._newborn
    table = life_table(stock, instance("fishery", fishery, Fishery), newborn.shape[1] - 1)
    uncaught, births = _schedule(table)
    by_age = (births * _living_to(newborn)).sum(axis=0)
    surplus = np.polynomial.Polynomial([-newborn.sum(), *by_age])  # of newborn over their parents, by v
    if surplus(1) <= 0:
        return _at_rest(stock, fishery, unfished.lifespan, table, uncaught, 1.0, newborn[:, :0])
    return _at_rest(stock, fishery, unfished.lifespan, table, uncaught, brentq(surplus, 0, 1, xtol=1e-15), newborn)


def _schedule(table: LifeTable) -> tuple[Floats, Floats]:
    """A newborn's chance of escaping the nets until each age, and its expected brood then, competition aside."""
    uncaught = np.ones_like(table.capture)
    uncaught[:, 1:] = np.cumprod(1 - table.capture[:, :-1], axis=1)
    return uncaught, uncaught * table.mature_by * table.brood


def _living_to(newborn: Floats) -> Floats:
    """Newborn whose genotype allows each age."""
    return np.cumsum(newborn[:, ::-1], axis=1)[:, ::-1]


def _at_rest(
    stock: Stock,
    fishery: Fishery | None,
    max_age: int | None,
    table: LifeTable,
    uncaught: Floats,
    v: float,
    newborn: Floats,
) -> Equilibrium:
    extinct = newborn.size == 0
    newborn = np.zeros((stock.bits + 1, 1)) if extinct else newborn
    ages = newborn.shape[1]
    table = LifeTable(*(column[:, :ages].copy() for column in table))
    reaching = uncaught[:, :ages] * v ** np.arange(ages)
    alive = reaching * _living_to(newborn)
    scale = 0.0 if extinct else stock.capacity * (1 - v) / alive.sum()
    census, totals = _expected_census(alive * scale, table)
    return Equilibrium(
        stock=stock,
        fishery=fishery,
        max_age=max_age,
        status="extinct" if extinct else status_at(v),
        lifespan=None if extinct else ages - 1,
        _census=census,
        _totals=totals,
        _newborn=newborn * scale,
        _reaching=reaching,
    )


def _expected_census(alive: Floats, table: LifeTable) -> tuple[Census, Floats]:
    tally = np.zeros((4, *alive.shape))
    tally[ALIVE] = alive
    tally[MATURE, :, 1:] = alive[:, 1:] * table.mature_by[:, :-1]
    tally[CAUGHT] = alive * table.capture
    totals, by_age = np.zeros(len(TOTALS)), np.zeros(alive.shape[1])
    complete(tally, table, 0, len(alive), totals, by_age)
    totals[TOTALS.index("oldest")] = np.flatnonzero(by_age >= 1).max(initial=0)
    return Census(tally, table), totals
