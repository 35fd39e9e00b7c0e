"""Growth, weight and selectivity: the curves that every model shares. Arguments broadcast."""

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import expit

from workbench._base.released import scaled, takes_aliases

__all__ = ["age_at_length", "length_at_age", "logistic", "selectivity", "weight_at_length"]

Floats = NDArray[np.float64]


def length_at_age(age: ArrayLike, *, l_inf: ArrayLike, k: ArrayLike, t0: ArrayLike = 0.0) -> Floats:
    """Von Bertalanffy length in the unit of ``l_inf``, and 0 before ``t0`` (Anjos 2017, eq. 2.7).

    ``age`` and ``t0`` are in years and ``k`` is per year.

    >>> from workbench import biology
    >>> biology.length_at_age([1, 5, 10], l_inf=90.6, k=0.3, t0=-0.41).round(1)
    array([31.2, 72.7, 86.6])
    """
    growing_for = np.maximum(np.subtract(age, t0), 0.0)
    return np.multiply(l_inf, -np.expm1(-np.multiply(k, growing_for)))


def age_at_length(length: ArrayLike, *, l_inf: ArrayLike, k: ArrayLike, t0: ArrayLike = 0.0) -> Floats:
    """Age in years at which ``length`` is reached: the inverse of `length_at_age`, infinite at ``l_inf``.

    >>> from workbench import biology
    >>> print(biology.age_at_length(52, l_inf=90.6, k=0.3, t0=-0.41).round(2))
    2.43
    """
    with np.errstate(divide="ignore"):
        return np.subtract(t0, np.log1p(-np.divide(length, l_inf)) / np.asarray(k))


def weight_in_kg(length: ArrayLike, *, weight_a: float, weight_b: float) -> Floats:
    """For the models of whole stocks, which count in kg."""
    return weight_a * np.asarray(length, dtype=float) ** weight_b


@takes_aliases
def weight_at_length(length: ArrayLike, *, weight_a: float, weight_b: float) -> Floats:
    """Weight in grams, like the weights of a table, of a fish of ``weight_a·length^weight_b`` kg.

    Given ``a`` and ``b`` instead, it is ``a·length^b``, in the unit of ``a`` (Anjos 2017, eqs. 2.1–2.5).

    >>> from workbench import biology
    >>> biology.weight_at_length([10, 50], weight_a=1e-5, weight_b=3).round()
    array([  10., 1250.])
    """
    return scaled(weight_a, 1000) * np.asarray(length, dtype=float) ** weight_b


def logistic(length: ArrayLike, *, l50: ArrayLike, slope: float) -> Floats:
    """A probability that rises with length and is one half at ``l50`` (Anjos 2017, eqs. 2.25 and 2.28).

    ``slope`` is per unit of length.

    >>> from workbench import biology
    >>> biology.logistic([40, 50, 60], l50=50, slope=0.2).round(2)
    array([0.12, 0.5 , 0.88])
    """
    return expit(slope * np.subtract(length, l50))


def selectivity(length: ArrayLike, *, min_length: float, slope: float, max_length: float | None = None) -> Floats:
    """Chance that a fish, once found, is kept: logistic, and 0 above ``max_length`` (Anjos 2013, eq. 3.10).

    Lengths are in cm and ``slope`` is per cm.

    >>> from workbench import biology
    >>> biology.selectivity([40, 50, 60, 90], min_length=50, slope=0.2, max_length=80).round(2)
    array([0.12, 0.5 , 0.88, 0.  ])
    """
    kept = logistic(length, l50=min_length, slope=slope)
    return kept if max_length is None else np.where(np.greater(length, max_length), 0.0, kept)
