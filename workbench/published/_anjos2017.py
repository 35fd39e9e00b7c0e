"""The tables of Anjos (2017) against the direct equilibrium."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd

from workbench import santos
from workbench._text import Note
from workbench.published._comparison import Comparison, against_print, table
from workbench.published._rules import Evidence, Known, Unexplained, Within

_CELL = ["l_inf", "beta"]
_NEAR = Within(0.01)
_STOCK_SIZE = ("abundance", "biomass", "spawning_biomass")
_WHOLE_CENTIMETRES = Note(
    "The minimum size is the unfished length at maturity of Table A.1, rounded to a whole centimetre."
)
_SHORTER_LIVES = Note(
    "Small stocks lose their longest-lived fish by chance. Our simulation does too, but not the equilibrium."
)
_LONGEVITY = Known(_SHORTER_LIVES, quantities=("longevity",), gap=(0, 0.3))


def printed_life_histories() -> santos.LifeHistories:
    """Tables A.1 and A.2 of Anjos (2017), in the form that `santos.life_histories` returns.

    >>> from workbench import published
    >>> published.printed_life_histories().unfished.at[(90, 2), "k"].item()
    0.3115
    """
    unfished, fished = (table(f"anjos2017-{name}").astype(float).set_index(_CELL) for name in ("A.1", "A.2"))
    return santos.LifeHistories(unfished=unfished, fished=fished)


def printed_viability() -> pd.Series:
    """The fate of each (l_inf, beta) in Figure 4.1 of Anjos (2017), as its §3.3 and Table A.1 tell it.

    >>> from workbench import published
    >>> published.printed_viability().at[90, 2]
    'stable'
    """
    survivors = printed_life_histories().unfished.index
    cells = pd.MultiIndex.from_product([np.arange(10.0, 200, 10), survivors.unique("beta")], names=_CELL)
    lost = np.where(cells.get_level_values("l_inf") <= 30, "extinct", "exploded")
    return pd.Series(np.where(cells.isin(survivors), "stable", lost), cells)


@cache
def _grid() -> santos.LifeHistories:
    """As `santos.life_histories`, but the thesis's fished stocks follow from minimum sizes in whole centimetres."""
    unfished, fished = {}, {}
    for (l_inf, beta), length in printed_life_histories().unfished["maturity_length"].items():
        before = santos.equilibrium(replace(santos.BARBADO, l_inf=l_inf, beta=beta))
        fishery = santos.Fishery(encounter=0.5, min_length=round(length))
        unfished[l_inf, beta] = before.summary
        fished[l_inf, beta] = santos.equilibrium(before.stock, fishery, before.lifespan).summary
    before, after = (pd.DataFrame(states).T.rename_axis(_CELL) for states in (unfished, fished))
    return santos.LifeHistories(unfished=before, fished=after)


def _cell(l_inf: float, beta: float, fishing: str) -> dict[str, Any]:
    state = getattr(_grid(), fishing).loc[(l_inf, beta)]
    share = state["spawning_biomass"] / state["biomass"] if state["biomass"] else 0
    return {**state, "maturity_ratio": state["maturity_length"] / l_inf, "spawning_share": share}


def _grid_tolerance(_: Any, quantity: str) -> Within:
    return Within(absolute=1) if quantity == "longevity" else _NEAR


def _grid_evidence(_: Any, quantity: str) -> Evidence:
    return "derived" if quantity in ("l50", "maturity_ratio") else "independent"


def _unfished_grid(name: str) -> Comparison:
    known = [
        _LONGEVITY,
        Known(
            Note("L∞ 40, β 10.5: the printed L50 repeats the age at maturity beside it."),
            rows=((40, 10.5),),
            quantities=("l50",),
            gap=(0.1, 0.12),
        ),
        Unexplained(
            Note("L∞ 40, β 10.5 and L∞ 50, β 4: growth differs by up to 1.5%."),
            rows=((40, 10.5), (50, 4)),
            gap=(-0.015, 0.015),
        ),
    ]
    ours = partial(_cell, fishing="unfished")
    return against_print(name, _CELL, ours, _grid_tolerance, evidence=_grid_evidence, known=known)


def _fished_grid(name: str) -> Comparison:
    other_size = Unexplained(
        Note("Four stocks differ by 1–3%. The thesis does not print its minimum sizes, and may have used others here."),
        rows=((80, 10.5), (90, 9), (90, 10.5), (110, 9)),
        gap=(-0.03, 0.015),
    )
    ours = partial(_cell, fishing="fished")
    return against_print(
        name, _CELL, ours, _grid_tolerance, evidence=_grid_evidence, known=[other_size], method=_WHOLE_CENTIMETRES
    )


def _nearest_species(name: str) -> Comparison:
    """Four rows of Table A.2 again."""
    return against_print(
        name,
        ["species", *_CELL],
        lambda _, l_inf, beta: _cell(l_inf, beta, "fished"),
        _grid_tolerance,
        evidence="derived",
    )


def _slopes(name: str) -> Comparison:
    def slopes(fishing: str) -> dict[str, float]:
        stocks = getattr(_grid(), fishing).loc[getattr(printed_life_histories(), fishing).dropna().index].reset_index()
        small, large = stocks[stocks["l_inf"] <= 80], stocks[stocks["l_inf"] > 80]
        return {
            Note("β on age at maturity"): np.polyfit(stocks["maturity_age"], stocks["beta"], 1)[0],
            Note("length at maturity on L∞ up to 80 cm"): np.polyfit(small["l_inf"], small["maturity_length"], 1)[0],
            Note("length at maturity on L∞ from 90 cm"): np.polyfit(large["l_inf"], large["maturity_length"], 1)[0],
        }

    return against_print(name, ["fishing"], slopes, _NEAR, evidence="derived")


def _four_stocks(name: str) -> Comparison:
    def evidence(_: Any, quantity: str) -> Evidence:
        """The traits are those of Tables A.1 and A.2 again, and the rest are ratios."""
        return "independent" if quantity in (*_STOCK_SIZE, "catch") else "derived"

    known = [
        _LONGEVITY,
        Known(
            _SHORTER_LIVES, rows=(50, (190, 12, "unfished")), quantities=(*_STOCK_SIZE, "spawning_share"), gap=(0, 0.08)
        ),
        Known(
            Note("L∞ 50, β 12, fished: the printed share is the ratio of the rounded biomasses, 0.03 ÷ 0.24."),
            rows=((50, 12, "fished"),),
            quantities=("spawning_share",),
            gap=(-0.08, -0.06),
        ),
        Known(
            Note("L∞ 100, β 1.5: the printed catch and biomass give 0.218, which was cut to 0.21."),
            rows=((100, 1.5, "fished"),),
            quantities=("harvest_rate",),
            gap=(0.03, 0.05),
        ),
    ]
    return against_print(
        name, [*_CELL, "fishing"], _cell, _grid_tolerance, evidence=evidence, known=known, method=_WHOLE_CENTIMETRES
    )


def _regression(name: str, trait: str) -> Comparison:
    """The printed grid goes in, so this checks the regression and not the model."""
    fit = santos.regress_effect(printed_life_histories(), trait)
    checks = {"R²": fit.r_squared, Note("Shapiro–Wilk W"): fit.shapiro_w, Note("Shapiro–Wilk p"): fit.shapiro_p}
    ours = pd.concat([fit.coefficients, pd.Series(checks).to_frame("estimate")])
    return against_print(name, ["term"], lambda term: ours.loc[term], Within(), evidence="derived")


def _barbado(quali: float, encounter: float = 0, boats: float = 1) -> dict[str, Any]:
    fishery = santos.Fishery(encounter=encounter, min_length=60)
    state = santos.effort_curve(replace(santos.BARBADO, quali=quali), fishery, [boats]).iloc[0]
    return {**state, "catch_per_boat": state["catch"] / boats}


def _barbado_stock(name: str) -> Comparison:
    def tolerance(_: Any, quantity: str) -> Within:
        return Within() if quantity == "longevity" else _NEAR

    def evidence(_: Any, quantity: str) -> Evidence:
        """The fished stocks' biomass and k are in Tables 5.2 and 5.3 too."""
        return "derived" if quantity in ("biomass", "k") and name != "anjos2017-5.1" else "independent"

    keys = [key for key in ("quali", "encounter", "boats") if key in table(name)]
    return against_print(name, keys, _barbado, tolerance, evidence=evidence, known=_KNOWN.get(name, []))


def _barbado_effort(name: str) -> Comparison:
    def evidence(_: Any, quantity: str) -> Evidence:
        return "derived" if quantity in ("harvest_rate", "catch_per_boat") else "independent"

    keys = ["quali", "encounter", "boats"]
    return against_print(name, keys, _barbado, _NEAR, evidence=evidence, known=_KNOWN.get(name, []))


def _schaefer_fits(name: str) -> Comparison:
    """Eqs. 2.21 and 2.22, fitted to our equilibria at the thesis's efforts."""

    def fits(quali: float) -> dict[str, Any]:
        efforts = table("anjos2017-5.2" if quali < 1 else "anjos2017-5.3")[["encounter", "boats"]]
        states = pd.DataFrame([_barbado(quali, *effort) for effort in efforts.to_numpy()])
        parabola = np.polynomial.Polynomial.fit(states["harvest_rate"], states["catch"], 2)
        line = np.polynomial.Polynomial.fit(states["harvest_rate"], states["biomass"], 1)
        (best,), (collapse,) = parabola.deriv().roots(), line.roots()
        return {
            Note("MSY (t/year)"): parabola(best),
            Note("qE at MSY"): best,
            Note("unfished biomass (t)"): line(0),
            Note("qE at collapse"): collapse,
        }

    higher = Unexplained(
        Note("Quali 2: our line starts at 36.1 t and the printed one at 36.77 t. Table 5.3 itself gives 36.5 t."),
        rows=(2,),
        quantities=(Note("unfished biomass (t)"),),
        gap=(-0.02, -0.01),
    )
    return against_print(name, ["quali"], fits, _NEAR, evidence="derived", known=[higher])


_KNOWN: dict[str, list[Known]] = {
    "anjos2017-5.1": [
        _LONGEVITY,
        Unexplained(
            Note(
                "Quali 0.7: our spawning biomass is 1.7% higher. The shorter lives account for less than half of that."
            ),
            rows=(0.7,),
            quantities=("spawning_biomass",),
            gap=(0.01, 0.02),
        ),
    ],
    "anjos2017-5.3": [
        Unexplained(
            Note(
                "γ 0.6, one boat: our biomass is 25.9 t. The printed 26.81 t is above that of a stock fished more "
                "lightly."
            ),
            rows=((2, 0.6, 1),),
            quantities=("biomass",),
            gap=(-0.04, -0.03),
        )
    ],
    "anjos2017-5.4": [_LONGEVITY],
}

COMPARISONS: dict[str, Callable[[str], Comparison]] = {
    "anjos2017-3.2": _nearest_species,
    "anjos2017-3.4": _slopes,
    "anjos2017-4.1": _four_stocks,
    "anjos2017-4.2": partial(_regression, trait="maturity_length"),
    "anjos2017-4.3": partial(_regression, trait="maturity_age"),
    "anjos2017-4.4": partial(_regression, trait="k"),
    "anjos2017-5.1": _barbado_stock,
    "anjos2017-5.2": _barbado_effort,
    "anjos2017-5.3": _barbado_effort,
    **{f"anjos2017-5.{n}": _barbado_stock for n in range(4, 9)},
    "anjos2017-5.9": _schaefer_fits,
    "anjos2017-A.1": _unfished_grid,
    "anjos2017-A.2": _fished_grid,
}
