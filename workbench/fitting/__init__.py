"""Estimating a stock's parameters from its data. Each call takes a table or a file, and needs no starting values."""

from workbench.fitting._catch_curves import catch_curve
from workbench.fitting._catch_model import catch_model
from workbench.fitting._compare import Comparison, compare
from workbench.fitting._growth import growth
from workbench.fitting._key import AgeLengthKey, age_length_key
from workbench.fitting._length_curve import length_catch_curve
from workbench.fitting._maturity import maturity
from workbench.fitting._production import schaefer
from workbench.fitting._result import Fit, Joint
from workbench.fitting._sample import simulated_sample
from workbench.fitting._tally import LengthTally, length_tally
from workbench.fitting._weight import length_weight
from workbench.reading import Description, describe, describe_all

__all__ = [
    "AgeLengthKey",
    "Comparison",
    "Description",
    "Fit",
    "Joint",
    "LengthTally",
    "age_length_key",
    "catch_curve",
    "catch_model",
    "compare",
    "describe",
    "describe_all",
    "growth",
    "length_catch_curve",
    "length_tally",
    "length_weight",
    "maturity",
    "schaefer",
    "simulated_sample",
]
