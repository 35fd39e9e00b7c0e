"""Estimating a stock's parameters from its data. Each call takes a table or a file, and needs no starting values."""

from workbench.fitting._catch_curves import catch_curve, length_catch_curve
from workbench.fitting._individuals import growth, length_weight, maturity
from workbench.fitting._production import schaefer
from workbench.fitting._result import Fit
from workbench.fitting._sample import simulated_sample

__all__ = [
    "Fit",
    "catch_curve",
    "growth",
    "length_catch_curve",
    "length_weight",
    "maturity",
    "schaefer",
    "simulated_sample",
]
