"""The growth curve in calendar time, with its seasonal swing."""

import numpy as np
from numpy.typing import ArrayLike

from workbench._base.allowances import allowance
from workbench._base.checks import number, numbers
from workbench.biology import Floats, length_at_age


def year_class_covariance(ages: Floats, years: float = 1) -> Floats:
    """How strong and weak year classes move the logarithms of the catches at these ages, pooled over some years.

    Fish less than a year apart may be of one year class, and so be plentiful or scarce together.
    """
    return allowance("year_classes") ** 2 / years * np.maximum(1 - np.abs(ages[:, None] - ages) / years, 0)


def cohort_length(
    time: ArrayLike, *, born: ArrayLike, l_inf: float, k: float, amplitude: float = 0, peak: float = 0
) -> Floats:
    """Mean length at ``time`` of the fish whose curve left zero at ``born``. Both are in years, and broadcast.

    Growth is fastest at the fraction ``peak`` of the year, and slowest half a year later. ``amplitude`` runs from 0,
    for the plain von Bertalanffy curve, to 1, where growth just stops.

    >>> from workbench import lengths
    >>> lengths.cohort_length([2021, 2022], born=2020, l_inf=50, k=0.6).round(1)
    array([22.6, 34.9])
    """
    time, born = numbers("time", time), numbers("born", born)
    turn, peak = 2 * np.pi, number("peak", peak)
    swing = number("amplitude", amplitude, 0, 1) / turn * (np.sin(turn * (time - peak)) - np.sin(turn * (born - peak)))
    return length_at_age(time - born + swing, l_inf=number("l_inf", l_inf, above=0), k=number("k", k, above=0))
