"""Everything about a fish that follows from its phenotype and age. All three methods read this table."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from workbench import biology
from workbench._base.checks import number, whole
from workbench.biology import Floats
from workbench.santos._model.parameters import Fishery, Stock


class LifeTable(NamedTuple):
    """Arrays indexed by [ones in the phenotype, age]."""

    length: Floats
    weight: Floats
    brood: Floats
    maturing: Floats  # chance that an immature fish matures at this age
    matures_at: Floats  # chance that a newborn, if it lives, matures at exactly this age
    mature_by: Floats  # ... or at any age up to this one
    capture: Floats


def growth_rates(stock: Stock) -> Floats:
    """k for each number of ones in the phenotype."""
    return np.arange(stock.bits + 1.0) / (stock.bits * stock.beta)


def life_table(stock: Stock, fishery: Fishery | None, max_age: int) -> LifeTable:
    k = growth_rates(stock)[:, np.newaxis]
    length = biology.length_at_age(np.arange(max_age + 1), l_inf=stock.l_inf, k=k, t0=stock.t0)
    weight = biology.weight_in_kg(length, weight_a=stock.weight_a, weight_b=stock.weight_b)
    brood = np.floor(stock.quali * weight)
    maturing = biology.logistic(length, l50=stock.beta * k * stock.l_inf, slope=stock.maturity_slope)
    if stock.fecundity == "proportional":
        maturing *= brood >= 1
    matures_at = maturing.copy()
    matures_at[:, 1:] *= np.cumprod(1 - maturing[:, :-1], axis=1)
    mature_by = np.minimum(np.cumsum(matures_at, axis=1), 1.0)
    capture = np.zeros_like(length) if fishery is None else fishery.capture_probability(length)
    return LifeTable(length, weight, brood, maturing, matures_at, mature_by, capture)


def life_of_a_fish(stock: Stock, ones: float, fishery: Fishery | None = None, max_age: int = 12) -> pd.DataFrame:
    """By age, the life of a fish with so many ``ones`` in its phenotype, to the nearest whole one.

    Columns: length (cm), weight (kg), its brood if mature, and its chances of being mature and of being
    caught that year (Anjos 2017, eqs. 2.23–2.28).

    >>> from workbench import santos
    >>> santos.life_of_a_fish(santos.BARBADO, ones=80, max_age=3)["length"].round().tolist()
    [11.0, 32.0, 48.0, 59.0]
    """
    row = round(number("ones", ones, 0, stock.bits))
    table = life_table(stock, fishery, whole("max_age", max_age, 0, stock.bits - 1))
    columns = {"length": table.length, "weight": table.weight, "brood": table.brood}
    columns |= {"mature": table.mature_by, "capture": table.capture}
    return pd.DataFrame({name: column[row] for name, column in columns.items()}).rename_axis("age")
