"""Fuzzy natural mortality and yield under IPCC warming (Campos 2021, chapters II and III)."""

from workbench.climate._fuzzy import FuzzyNumber, extend, from_membership, from_shape, interval, trapezoid, triangle
from workbench.climate._stocks import SPECIES, Stock, fuzzy_mortality, fuzzy_yield, msy_range, yield_band
from workbench.climate._temperature import SCENARIOS, FuzzyTemperature, fuzzy_temperature, warming

__all__ = [
    "SCENARIOS",
    "SPECIES",
    "FuzzyNumber",
    "FuzzyTemperature",
    "Stock",
    "extend",
    "from_membership",
    "from_shape",
    "fuzzy_mortality",
    "fuzzy_temperature",
    "fuzzy_yield",
    "interval",
    "msy_range",
    "trapezoid",
    "triangle",
    "warming",
    "yield_band",
]
