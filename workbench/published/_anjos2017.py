"""The tables of Anjos (2017) against the direct equilibrium."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd

from workbench import santos
from workbench.published._comparison import Comparison, Known, Within, against_print, table

_CELL = ["l_inf", "beta"]
_A_YEAR = Within(absolute=1)
# Small unfished stocks lose their longest-lived fish by chance, which an equilibrium does not.
_UNFISHED_LONGEVITY = Within(absolute=10)


def printed_life_histories() -> santos.LifeHistories:
    """Tables A.1 and A.2 of Anjos (2017), in the form that `santos.life_histories` returns."""
    unfished, fished = (table(f"anjos2017-{name}").astype(float).set_index(_CELL) for name in ("A.1", "A.2"))
    return santos.LifeHistories(unfished=unfished, fished=fished)


def printed_viability() -> pd.Series:
    """The fate of each (l_inf, beta) in Figure 4.1 of Anjos (2017), as its §3.3 and Table A.1 tell it."""
    survivors = printed_life_histories().unfished.index
    cells = pd.MultiIndex.from_product([np.arange(10.0, 200, 10), survivors.unique("beta")], names=_CELL)
    lost = np.where(cells.get_level_values("l_inf") <= 30, "extinct", "exploded")
    return pd.Series(np.where(cells.isin(survivors), "stable", lost), cells)


_grid = cache(santos.life_histories)


def _cell(l_inf: float, beta: float, fishing: str) -> dict[str, Any]:
    state = getattr(_grid(), fishing).loc[(l_inf, beta)]
    share = state["spawning_biomass"] / state["biomass"] if state["biomass"] else 0
    return {**state, "maturity_ratio": state["maturity_length"] / l_inf, "spawning_share": share}


def _traits(longevity: Within) -> Callable[[Any, str], Within]:
    return lambda _, quantity: longevity if quantity == "longevity" else Within(0.025)


def _unfished_grid(name: str) -> Comparison:
    copied = Known((40, 10.5), ("l50",), "L∞ 40, β 10.5: the printed L50 repeats the age at maturity beside it.")
    return against_print(name, _CELL, partial(_cell, fishing="unfished"), _traits(_UNFISHED_LONGEVITY), [copied])


def _fished_grid(name: str) -> Comparison:
    stray = Known((80, 2), (), "L∞ 80, β 2: the solver and simulation both give k = 0.266, not 0.2807.")
    return against_print(name, _CELL, partial(_cell, fishing="fished"), _traits(_A_YEAR), [stray])


def _nearest_species(name: str) -> Comparison:
    return against_print(
        name, ["species", *_CELL], lambda _, l_inf, beta: _cell(l_inf, beta, "fished"), _traits(_A_YEAR)
    )


def _slopes(name: str) -> Comparison:
    def slopes(fishing: str) -> dict[str, float]:
        stocks = getattr(_grid(), fishing).loc[getattr(printed_life_histories(), fishing).dropna().index].reset_index()
        small, large = stocks[stocks["l_inf"] <= 80], stocks[stocks["l_inf"] > 80]
        return {
            "β on age at maturity": np.polyfit(stocks["maturity_age"], stocks["beta"], 1)[0],
            "length at maturity on L∞ up to 80 cm": np.polyfit(small["l_inf"], small["maturity_length"], 1)[0],
            "length at maturity on L∞ from 90 cm": np.polyfit(large["l_inf"], large["maturity_length"], 1)[0],
        }

    return against_print(name, ["fishing"], slopes, Within(0.025))


def _four_stocks(name: str) -> Comparison:
    def tolerance(row: tuple[float, float, str], quantity: str) -> Within:
        l_inf, _, fishing = row
        if quantity == "longevity":
            return _A_YEAR if fishing == "fished" else _UNFISHED_LONGEVITY
        return Within(0.02 if l_inf >= 100 else 0.08)

    known = [
        Known(
            (50, 12, "fished"),
            ("abundance", "biomass", "spawning_biomass"),
            "L∞ 50, β 12, fished: a stock of under 2,000 fish is worn down by chance, which an equilibrium omits.",
        ),
        Known(
            (100, 1.5, "fished"),
            ("harvest_rate",),
            "L∞ 100, β 1.5: the printed catch and biomass give 0.218, which was cut to 0.21.",
        ),
        Known(
            (190, 12, "fished"),
            ("spawning_share",),
            "L∞ 190, β 12: the printed biomasses give a spawning share of 0.184, and ours is 0.185.",
        ),
    ]
    return against_print(name, [*_CELL, "fishing"], _cell, tolerance, known)


def _regression(name: str, trait: str) -> Comparison:
    """The printed grid goes in, so this checks the regression and not the model."""
    fit = santos.regress_effect(printed_life_histories(), trait)
    checks = {"R²": fit.r_squared, "Shapiro–Wilk W": fit.shapiro_w, "Shapiro–Wilk p": fit.shapiro_p}
    ours = pd.concat([fit.coefficients, pd.Series(checks).to_frame("estimate")])
    return against_print(name, ["term"], lambda term: ours.loc[term], Within())


def _barbado(quali: float, encounter: float = 0, boats: float = 1) -> dict[str, Any]:
    fishery = santos.Fishery(encounter=encounter, min_length=60)
    state = santos.effort_curve(replace(santos.BARBADO, quali=quali), fishery, [boats]).iloc[0]
    return {**state, "catch_per_boat": state["catch"] / boats}


def _barbado_stock(name: str) -> Comparison:
    keys = [key for key in ("quali", "encounter", "boats") if key in table(name)]
    return against_print(
        name,
        keys,
        _barbado,
        lambda _, quantity: Within(absolute=2) if quantity == "longevity" else Within(0.02),
    )


def _barbado_effort(name: str, known: tuple[Known, ...] = ()) -> Comparison:
    return against_print(name, ["quali", "encounter", "boats"], _barbado, Within(0.01), known)


def _schaefer_fits(name: str) -> Comparison:
    """Eqs. 2.21 and 2.22, fitted to our equilibria at the thesis's efforts."""

    def fits(quali: float) -> dict[str, Any]:
        efforts = table("anjos2017-5.2" if quali < 1 else "anjos2017-5.3")[["encounter", "boats"]]
        states = pd.DataFrame([_barbado(quali, *effort) for effort in efforts.to_numpy()])
        parabola = np.polynomial.Polynomial.fit(states["harvest_rate"], states["catch"], 2)
        line = np.polynomial.Polynomial.fit(states["harvest_rate"], states["biomass"], 1)
        (best,), (collapse,) = parabola.deriv().roots(), line.roots()
        return {
            "MSY (t/year)": parabola(best),
            "qE at MSY": best,
            "unfished biomass (t)": line(0),
            "qE at collapse": collapse,
        }

    return against_print(name, ["quali"], fits, Within(0.02))


_SLIPS_IN_5_3 = (
    Known(
        (2, 0.6, 1),
        ("biomass",),
        "γ 0.6, one boat: the biomass is 25.9 t; the printed 26.81 t is out of line.",
    ),
    Known((2, 0.1, 3), ("catch_per_boat",), "γ 0.1, 3 boats: the printed catch gives 1.117, and ours is 1.108."),
    Known(
        (2, 0.99, 1000),
        ("harvest_rate",),
        "1,000 boats: the printed catch and biomass give 0.405, cut to 0.40.",
    ),
)

COMPARISONS: dict[str, Callable[[str], Comparison]] = {
    "anjos2017-3.2": _nearest_species,
    "anjos2017-3.4": _slopes,
    "anjos2017-4.1": _four_stocks,
    "anjos2017-4.2": partial(_regression, trait="maturity_length"),
    "anjos2017-4.3": partial(_regression, trait="maturity_age"),
    "anjos2017-4.4": partial(_regression, trait="k"),
    "anjos2017-5.1": _barbado_stock,
    "anjos2017-5.2": _barbado_effort,
    "anjos2017-5.3": partial(_barbado_effort, known=_SLIPS_IN_5_3),
    **{f"anjos2017-5.{n}": _barbado_stock for n in range(4, 9)},
    "anjos2017-5.9": _schaefer_fits,
    "anjos2017-A.1": _unfished_grid,
    "anjos2017-A.2": _fished_grid,
}
