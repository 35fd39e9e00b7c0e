"""The Santos model: fishing-induced evolution in a bit-string population (Anjos 2017, §2.7)."""

from workbench.santos._census import QUANTITIES
from workbench.santos._effort import effort_curve
from workbench.santos._equilibrium import Equilibrium, equilibrium
from workbench.santos._laws import Scenarios, compare_laws, pintado_scenario, pintado_strategy
from workbench.santos._life_histories import (
    THESIS_GRID,
    EffectRegression,
    LifeHistories,
    life_histories,
    regress_effect,
)
from workbench.santos._life_table import life_of_a_fish
from workbench.santos._parameters import BARBADO, PINTADO, Fishery, Founders, Stock
from workbench.santos._population import Population
from workbench.santos._run import Run
from workbench.santos._simulate import simulate

__all__ = [
    "BARBADO",
    "PINTADO",
    "QUANTITIES",
    "THESIS_GRID",
    "EffectRegression",
    "Equilibrium",
    "Fishery",
    "Founders",
    "LifeHistories",
    "Population",
    "Run",
    "Scenarios",
    "Stock",
    "compare_laws",
    "effort_curve",
    "equilibrium",
    "life_histories",
    "life_of_a_fish",
    "pintado_scenario",
    "pintado_strategy",
    "regress_effect",
    "simulate",
]
