"""Every allowance that widens an interval or a draw for error that the data do not show.

A value is the standard deviation of a logarithm, unless its row says otherwise. None of them moves a fit's estimate.
"""

from typing import NamedTuple


class Allowance(NamedTuple):
    value: float
    widens: str
    source: str = "judgement"


_TUNED = "judgement, tuned on simulated stocks"

ALLOWANCES = {
    # In the fits' own intervals.
    "catch_model": Allowance(1.4, "fitting.catch_model: a factor on every standard error", _TUNED),
    "year_classes": Allowance(0.5, "fitting.catch_curve and lengths.lbspr: the usual spread of recruitment"),
    "uneven_recruitment": Allowance(0.3, "fitting.catch_curve: the prior probability that recruitment varies"),
    "modes_variance": Allowance(1.2, "lengths.growth: the least factor on the variances", _TUNED),
    "modes_l_inf": Allowance(0.045, "lengths.growth: L∞ along its ridge with k, as from domed gear", _TUNED),
    "modes_k": Allowance(0.09, "lengths.growth: k along the same ridge", _TUNED),
    "modes_beside_held": Allowance(0.04, "lengths.growth: L∞ or k, where the other is held", _TUNED),
    "rival_curves": Allowance(2, "lengths.growth: what the evidence against a rival curve is divided by"),
    "ogive": Allowance(0.18, "lengths.ogive: its ages, for a year of samples and k 0.5", _TUNED),
    "tagging_cv": Allowance(0.25, "lengths.tagging: the error in the assumed cv, as a share of it"),
    # About one estimator of M. Over the 218 stocks of Then et al. (2015), those from growth miss by 0.84 to 0.89.
    # Those from longevity miss by 0.43, and Hamel and Cope put half of that variance down to the measured M.
    "M_from_growth": Allowance(0.85, "M from growth", "Hamel and Cope (2022); the data of Then et al. (2015)"),
    "M_from_longevity": Allowance(0.31, "M from the greatest age", "Hamel and Cope (2022)"),
    "M_from_others": Allowance(0.85, "M from maturity, gonads or size, taken to be no surer than from growth"),
    # In the advice alone.
    "typed_length": Allowance(0.05, "a typed or published L∞, maturity_length or sl50"),
    "typed_k": Allowance(0.1, "a typed or published k, besides its ridge with L∞"),
    "typed_rate": Allowance(0.15, "a typed M or Z"),
    "cv": Allowance(0.15, "the spread of lengths at an age"),
    "Z_from_lengths": Allowance(0.2, "Z from lengths, whose own interval leaves out year classes"),
    "gear_from_lengths": Allowance(0.06, "sl50 and sl95 from LBSPR, for year classes and error in growth"),
    "gear_from_ages": Allowance(0.15, "sl50 and sl95 from the shortfall of young ages"),
}


def allowance(name: str) -> float:
    return ALLOWANCES[name].value
