"""A 500 × 500 table of yield per recruit, for a weight exponent with no closed form."""

import numpy as np
from timing import Result, best_of

from workbench import projection


def measure() -> list[Result]:
    cohort = projection.Cohort(M=1.1, k=0.37, w_inf=286, t_c=1, t_r=0.4, t0=-0.2, weight_b=2.9, max_age=8)
    seconds, _ = best_of(3, projection.isopleths, cohort, np.linspace(0, 6, 500), t_c=np.linspace(0.4, 6, 500))
    return [Result("500 × 500 isopleths", None, None, f"{seconds:.2f} s")]
