"""From tallies of fish to the figures and distributions that users read."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from workbench._base.checks import number, one_of
from workbench._text import Note, card, without_unit
from workbench.biology import Floats
from workbench.santos._model.kernels.tally import ALIVE, CAUGHT, MATURED, TOTALS
from workbench.santos._model.life_table import LifeTable
from workbench.santos._model.parameters import Stock

QUANTITIES = {
    "abundance": Note("Abundance (fish)"),
    "biomass": Note("Biomass (t)"),
    "spawning_biomass": Note("Spawning biomass (t)"),
    "catch": Note("Catch (t/year)"),
    "k": Note("Growth rate k (1/year)"),
    "maturity_length": Note("Length at maturity (cm)"),
    "maturity_age": Note("Age at maturity (years)"),
    "longevity": Note("Longevity (years)"),
    "l50": "L50 (cm)",
    "catch_number": Note("Catch (fish/year)"),
    "catch_length": Note("Length in the catch (cm)"),
    "harvest_rate": Note("qE, catch ÷ biomass (1/year)"),
}
"""The names in every summary and series, each with its meaning and unit."""

# name: (layer of the tally, what it is grouped by)
_DISTRIBUTIONS = {
    "age": (ALIVE, "age"),
    "length": (ALIVE, "length"),
    "phenotype": (ALIVE, "ones"),
    "maturity_age": (MATURED, "age"),
    "maturity_length": (MATURED, "length"),
    "catch_length": (CAUGHT, "length"),
    "biomass_length": (ALIVE, "length"),
}


def plain_name(quantity: str) -> str:
    """A quantity's meaning without its unit."""
    return without_unit(QUANTITIES[quantity])


def quantities(totals: Floats, stock: Stock) -> Floats:
    """QUANTITIES from TOTALS, along the last axis. A mean over no fish is NaN."""
    total = dict(zip(TOTALS, totals.T, strict=True))
    with np.errstate(invalid="ignore"):
        share_of_ones = total["ones"] / total["fish"] / stock.bits
        values = {
            "abundance": total["fish"],
            "biomass": total["kg"] / 1000,
            "spawning_biomass": total["mature_kg"] / 1000,
            "catch": total["caught_kg"] / 1000,
            "k": share_of_ones / stock.beta,
            "maturity_length": total["matured_cm"] / total["mature"],
            "maturity_age": total["matured_age"] / total["mature"],
            "longevity": np.where(total["fish"] > 0, total["oldest"], np.nan),
            "l50": share_of_ones * stock.l_inf,
            "catch_number": total["caught"],
            "catch_length": total["caught_cm"] / total["caught"],
            "harvest_rate": total["caught_kg"] / total["kg"],
        }
    return np.array([values[name] for name in QUANTITIES]).T


def status_at(v: float) -> str:
    """N follows a logistic map of rate 1/v, whose fixed point is unstable above a rate of 3."""
    return "oscillating" if v < 1 / 3 else "stable"


def survival_curve(by_age: Floats) -> pd.Series:
    alive = np.trim_zeros(by_age, "b")
    surviving = alive / alive[0] if alive[:1].any() else alive[:0]
    return pd.Series(surviving, index=pd.RangeIndex(len(surviving), name="age"), name="survival")


def summary_card(title: str, summary: pd.Series, *notes: str) -> str:
    return card(title, summary.dropna().rename(QUANTITIES).to_frame("value"), *notes)


@dataclass(frozen=True)
class Census:
    """One year's tally with the table that gives its lengths and weights."""

    tally: Floats
    table: LifeTable

    def distribution(self, name: str, bin_width: float) -> pd.Series:
        layer, grouping = _DISTRIBUTIONS[one_of("distribution", name, _DISTRIBUTIONS)]
        bin_width = number("bin_width", bin_width, 0.01)
        amounts, unit = self.tally[layer], "fish"
        if name == "biomass_length":
            amounts, unit = amounts * self.table.weight / 1000, "tonnes"
        if grouping == "ones":
            return pd.Series(amounts.sum(axis=1), name=unit).rename_axis(name)
        if grouping == "age":
            return pd.Series(np.trim_zeros(amounts.sum(axis=0), "b"), name=unit).rename_axis(name)
        bins = (self.table.length // bin_width).astype(int)
        binned = np.trim_zeros(np.bincount(bins.ravel(), amounts.ravel()), "b")
        return pd.Series(binned, index=pd.Index((np.arange(len(binned)) + 0.5) * bin_width, name=name), name=unit)
