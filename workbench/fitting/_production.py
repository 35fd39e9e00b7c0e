"""Schaefer's surplus production, fitted to a history of catches."""

from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

from workbench._checks import InputError, number
from workbench._tables import column, rising
from workbench.biology import Floats
from workbench.fitting._result import Fit, complete_rows, intervals, least_squares_covariance, vague


def _abundance_index(table: pd.DataFrame, catch: Floats) -> tuple[Floats, np.ndarray]:
    """Its values, and the years that have one."""
    if "index" in table:
        seen = table["index"].notna().to_numpy()
        return column(table[seen], "index", above=0), seen
    if "effort" not in table:
        raise InputError("Schaefer's model needs a column 'effort', or 'index' for catch per effort or a survey.")
    seen = table["effort"].notna().to_numpy() & (catch > 0)
    return catch[seen] / column(table[seen], "effort", above=0), seen


def _biomass(r: float, capacity: float, first: float, catch: Floats) -> Floats:
    biomass = [first]
    for taken in catch[:-1].tolist():
        following = biomass[-1] * (1 + r * (1 - biomass[-1] / capacity)) - taken
        floor = 1e-3 * capacity  # approached smoothly, so that the search can climb back from a crash
        biomass.append(following if following > floor else floor / (2 - following / floor))
    return np.array(biomass)


def schaefer(table: Any, *, first_share: float | None = None) -> Fit:
    """Eq. 2.18 of Anjos (2017) from ``year``, ``catch``, and ``effort`` or an ``index``, by least squares on its log.

    Gives ``r`` per year; ``capacity``, ``first_biomass`` and ``msy`` in the catch's unit; ``catchability``;
    ``effort_at_msy``; and ``depletion``, the last biomass as a share of capacity. ``first_share`` fixes the first
    biomass as such a share. The index may have gaps, but the catch may not.
    """
    table, notes = complete_rows(table, ["year", "catch"], 7)
    table = table.iloc[np.argsort(column(table, "year"))]
    years, catch = rising(table, "year", column(table, "year")), column(table, "catch", 0)
    for gap in np.flatnonzero(np.diff(years) != 1)[:1]:
        raise InputError(
            f"There is no catch between {years[gap]:g} and {years[gap + 1]:g}. Give every year one, 0 if none."
        )
    index, seen = _abundance_index(table, catch)
    if seen.sum() < 6 or not catch.any() or np.ptp(index) == 0:
        raise InputError(
            f"Schaefer's model needs catches, and an index that varies over at least 6 years; there are {seen.sum()}."
        )
    fixed = None if first_share is None else number("first_share", first_share, above=0, below=2)

    def unpack(x: Floats) -> tuple[float, float, Floats]:
        r, capacity = np.exp(x[0]), np.exp(x[1]) * catch.max()
        return r, capacity, _biomass(r, capacity, capacity * (fixed or np.exp(x[2])), catch)

    def misfit(x: Floats) -> Floats:
        ratios = np.log(index / unpack(x)[2][seen])
        return ratios - ratios.mean()  # the best catchability is their mean

    free = 2 if fixed else 3
    bounds = np.log([[0.005, 1, 0.02], [2, 1e4, 3]])[:, :free]
    starts = sorted(
        np.log(list(product((0.1, 0.3, 0.9), (3, 8, 20, 60), (0.4, 1))))[:, :free], key=lambda x: np.sum(misfit(x) ** 2)
    )
    found = min(
        (least_squares(misfit, x, bounds=bounds, xtol=1e-12, ftol=1e-12) for x in starts[:8]), key=lambda fit: fit.cost
    )
    freedom, biomass = seen.sum() - free - 1, unpack(found.x)[2]
    covariance = np.diag(np.full(free + 1, 2 * found.cost / freedom / seen.sum()))  # the last is for the mean ratio
    covariance[:free, :free] = least_squares_covariance(found.jac, found.fun, freedom)

    def figures(x: Floats) -> dict[str, float]:
        r, capacity, biomass = unpack(x)
        q = np.exp(np.log(index / biomass[seen]).mean() + x[-1])
        sizes = {"r": r, "capacity": capacity, "first_biomass": biomass[0], "catchability": q}
        return sizes | {"msy": r * capacity / 4, "effort_at_msy": r / (2 * q), "depletion": biomass[-1] / capacity}

    best = np.r_[found.x, 0.0]
    estimates = intervals(figures, best, covariance, freedom, figures(best))
    if np.isclose(found.x, bounds, atol=1e-3).any():
        notes.append("An estimate is at the limit of the search, so do not rely on this fit.")
    notes += vague(estimates, ["r", "capacity"], "They part only where a stock has both fallen and recovered.")
    return Fit(
        name="Schaefer production",
        estimates=estimates,
        notes=tuple(notes),
        x_label="Year",
        y_label="Abundance index",
        points=pd.DataFrame({"x": years[seen], "y": index, "used": True}),
        curve=pd.Series(estimates["estimate"]["catchability"] * biomass, years),
    )
