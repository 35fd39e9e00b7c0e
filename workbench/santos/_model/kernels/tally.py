"""The yearly census, and the layouts that both engines share."""

from typing import NamedTuple

import numpy as np

from workbench._base.jit import compiled, helper
from workbench.biology import Floats
from workbench.santos._model.life_table import LifeTable

# Layers of a tally, which counts one year's fish by [layer, ones, age].
# MATURED counts the mature fish by the age at which they matured.
ALIVE, MATURE, MATURED, CAUGHT = range(4)
# A year's totals: numbers of fish, and sums over them of kg, cm, ones and years.
TOTALS = ("fish", "kg", "ones", "mature", "mature_kg", "matured_cm", "matured_age",
          "caught", "caught_kg", "caught_cm", "oldest")  # fmt: skip


class Rules(NamedTuple):
    """The scalar parameters that the loops need, with Stock's names."""

    bits: int
    capacity: int
    flip_probability: float
    mutations: int
    mutation_limit: int
    quali: float
    original_fecundity: bool


@helper
def _infer_maturation(tally: Floats, mature_by: Floats, matures_at: Floats, low: int, high: int) -> None:
    """Share out the mature fish over the ages at which they matured, by expectation.

    Survival does not depend on maturity, so phenotype and age tell all there is to know.
    """
    for ones in range(low, high):
        older = 0.0
        for age in range(tally.shape[2] - 2, -1, -1):
            mature = tally[MATURE, ones, age + 1]
            if mature_by[ones, age] > 1e-200:
                older += mature / mature_by[ones, age]
                mature = 0.0  # what is left over matured under another stock's rules
            tally[MATURED, ones, age] = older * matures_at[ones, age] + mature


@helper
def add_up(
    tally: Floats, lengths: Floats, weights: Floats, low: int, high: int, totals: Floats, by_age: Floats
) -> None:
    """Write a tally's TOTALS, and add its fish to ``by_age``. Only ones in [low, high) are read."""
    fish = kg = all_ones = adults = adult_kg = matured_cm = matured_age = landed = landed_kg = landed_cm = 0.0
    oldest = -1
    for ones in range(low, high):
        for age in range(tally.shape[2]):
            alive, mature = tally[ALIVE, ones, age], tally[MATURE, ones, age]
            matured, caught = tally[MATURED, ones, age], tally[CAUGHT, ones, age]
            length, weight = lengths[ones, age], weights[ones, age]
            by_age[age] += alive
            fish += alive
            kg += alive * weight
            all_ones += alive * ones
            adults += mature
            adult_kg += mature * weight
            matured_cm += matured * length
            matured_age += matured * age
            landed += caught
            landed_kg += caught * weight
            landed_cm += caught * length
            oldest = max(oldest, age if alive > 0 else -1)
    for i, total in enumerate(
        (
            fish,
            kg,
            all_ones,
            adults,
            adult_kg,
            matured_cm,
            matured_age,
            landed,
            landed_kg,
            landed_cm,
            np.float64(oldest),
        )
    ):
        totals[i] = total


@compiled()
def complete(tally: Floats, table: LifeTable, low: int, high: int, totals: Floats, by_age: Floats) -> None:
    """For a tally by classes, which do not know when their adults matured: infer that, and `add_up`."""
    _infer_maturation(tally, table.mature_by, table.matures_at, low, high)
    add_up(tally, table.length, table.weight, low, high, totals, by_age)


@helper
def clear(tally: Floats, low: int, high: int) -> None:
    for layer in range(4):
        for ones in range(low, high):
            for age in range(tally.shape[2]):
                tally[layer, ones, age] = 0.0
