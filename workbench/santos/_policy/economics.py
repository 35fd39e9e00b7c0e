"""Profit and present value, which Anjos (2017) leaves as future work."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache

import numpy as np
import pandas as pd

from workbench._base.checks import Fields, instance, number, whole
from workbench._text import InputError, Note, card, rounded
from workbench.santos._model.census import Census
from workbench.santos._model.equilibrium import equilibrium
from workbench.santos._model.kernels.tally import CAUGHT
from workbench.santos._model.parameters import Fishery, Stock
from workbench.santos._model.simulate import simulate
from workbench.santos._policy.size_limits import ASSUMPTIONS, unfished_state

_WITHOUT_CHANCE = 10**11  # a capacity at which a run is its own expectation


@dataclass(frozen=True, kw_only=True)
class Economics:
    """``price`` per kg, as one number or as {from this length in cm: price}; the yearly cost of a boat; and the yearly
    ``discount_rate``. Fish below the first length are worth nothing."""

    price: float | Mapping[float, float]
    cost_per_boat: float = 0.0
    discount_rate: float = 0.05

    def __post_init__(self) -> None:
        check = Fields(self)
        check.number("cost_per_boat", 0)
        check.number("discount_rate", 0, 1)
        self._prices()

    def _prices(self) -> list[tuple[float, float]]:
        given = self.price if isinstance(self.price, Mapping) else {0: self.price}
        if not given:
            raise InputError("price is empty. Give a number, or prices by length, as in {0: 8, 70: 12}.")
        return sorted(
            (number(Note("A length in price"), length, 0), number("price", price, 0)) for length, price in given.items()
        )

    def _revenue(self, census: Census) -> float:
        lengths, prices = np.transpose(self._prices())
        price = np.r_[0, prices][np.searchsorted(lengths, census.table.length, side="right")]
        return float((census.tally[CAUGHT] * census.table.weight * price).sum())

    def _cost(self, fishery: Fishery | None) -> float:
        return self.cost_per_boat * fishery.boats if fishery else 0.0


def profit_curve(stock: Stock, fishery: Fishery, economics: Economics, *, max_boats: int = 50) -> pd.DataFrame:
    """Lasting ``catch`` (t), ``revenue``, ``cost`` and ``profit`` a year, for each whole number of boats.

    The row with the largest profit is its maximum; if that is the last, raise ``max_boats``.

    >>> from workbench import santos
    >>> nets, money = santos.Fishery(encounter=0.1, min_length=60), santos.Economics(price=10, cost_per_boat=5000)
    >>> int(santos.profit_curve(santos.BARBADO, nets, money, max_boats=10)["profit"].idxmax())
    5
    """
    instance("fishery", fishery, Fishery)
    instance("economics", economics, Economics)
    max_age, rows = unfished_state(stock).lifespan, []
    for boats in range(whole("max_boats", max_boats, 1, 10_000) + 1):
        state = equilibrium(stock, replace(fishery, boats=boats), max_age)
        rows.append((state.summary["catch"], economics._revenue(state._census), economics._cost(state.fishery)))
    return pd.DataFrame(rows, columns=["catch", "revenue", "cost"]).rename_axis("boats").eval("profit = revenue - cost")


@dataclass(frozen=True, kw_only=True, eq=False)
class PresentValue:
    """From `present_value`: the discounted gain ``value`` of a new rule, and the yearly ``profits`` of both."""

    value: float
    profits: pd.DataFrame = field(repr=False)

    def __str__(self) -> str:
        return Note(
            "Over {n} years the change is worth {value} in today's money.",
            n=len(self.profits),
            value=rounded(self.value, 3),
        )

    def _repr_html_(self) -> str:
        return card(str(self), None, ASSUMPTIONS)


def present_value(
    stock: Stock, old: Fishery | None, new: Fishery | None, economics: Economics, *, years: int = 100
) -> PresentValue:
    """The expected worth of moving a stock at rest under ``old`` to ``new``, through the lean years and evolution.

    The first year is not discounted.

    >>> from workbench import santos
    >>> old, new = (santos.Fishery(encounter=0.5, min_length=limit) for limit in (40, 60))
    >>> bool(santos.present_value(santos.BARBADO, old, new, santos.Economics(price=10)).value > 0)
    False
    """
    instance("economics", economics, Economics)
    span, large = range(whole("years", years, 1, 2000)), replace(stock, capacity=_WITHOUT_CHANCE)
    start = equilibrium(large, old, unfished_state(stock).lifespan)

    @cache
    def yearly(rule: Fishery | None) -> list[float]:
        censuses = simulate(large, rule, years=len(span), start=start, seed=0, record=span, progress=False)._censuses
        return [
            economics._revenue(censuses[year]) * stock.capacity / large.capacity - economics._cost(rule)
            for year in span
        ]

    profits = pd.DataFrame({"old": yearly(old), "new": yearly(new)}).rename_axis("year")
    discount = (1 + economics.discount_rate) ** -np.array(span, dtype=float)
    return PresentValue(value=float((profits["new"] - profits["old"]) @ discount), profits=profits)
