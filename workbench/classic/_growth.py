"""Unharvested growth of a population."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from workbench._base.checks import number, whole
from workbench._text import InputError, Note, card
from workbench.biology import Floats


def malthus(time: ArrayLike, *, r: float, initial: float) -> Floats:
    """Exponential growth, or decline, at rate ``r`` per year (Coutinho 2008, §3.1.1).

    >>> from workbench import classic
    >>> classic.malthus([0, 5, 10], r=0.1, initial=100).round()
    array([100., 165., 272.])
    """
    return number("initial", initial, 0) * np.exp(number("r", r) * np.asarray(time, dtype=float))


def discrete_verhulst(years: int, *, r: float, capacity: float, initial: float) -> pd.Series:
    """Logistic growth in yearly steps, from year 0 to ``years`` (Anjos 2017, eq. 2.15).

    It cycles above ``r`` = 2 and is chaotic above 2.57. A size that would fall below 0 is 0.

    >>> from workbench import classic
    >>> classic.discrete_verhulst(3, r=0.5, capacity=1000, initial=100).round().tolist()
    [100.0, 145.0, 207.0, 289.0]
    """
    r, capacity, sizes = number("r", r, 0), number("capacity", capacity, above=0), [number("initial", initial, 0)]
    for _ in range(whole("years", years, 0, 10**7)):
        sizes.append(max(sizes[-1] * (1 + r * (1 - sizes[-1] / capacity)), 0.0))
    return pd.Series(sizes).rename_axis("year")


def verhulst(time: ArrayLike, *, r: float, capacity: float, initial: float) -> Floats:
    """Logistic growth at rate ``r`` per year from ``initial`` towards ``capacity`` (Anjos 2017, eq. 2.13).

    >>> from workbench import classic
    >>> classic.verhulst([0, 5, 20], r=0.5, capacity=1000, initial=100).round()
    array([ 100.,  575., 1000.])
    """
    r, capacity, initial = (
        number("r", r, 0),
        number("capacity", capacity, above=0),
        number("initial", initial, 0),
    )
    remaining = np.exp(-r * np.asarray(time, dtype=float))
    if initial == 0:
        return np.zeros_like(remaining)
    return capacity * initial / (initial + (capacity - initial) * remaining)


@dataclass(frozen=True, kw_only=True, eq=False)
class VerhulstFit:
    """The logistic curve nearest to ``observed``, from `fit_verhulst`. ``r`` is per year.

    >>> from workbench import classic
    >>> classic.fit_verhulst([100, 232, 451, 691, 858, 943]).fitted.round().tolist()
    [100.0, 232.0, 451.0, 691.0, 859.0, 943.0]
    """

    r: float
    capacity: float
    initial: float
    observed: pd.Series = field(repr=False)

    @property
    def fitted(self) -> pd.Series:
        """The curve at the observed times."""
        time = self.observed.index
        return pd.Series(verhulst(time - time[0], r=self.r, capacity=self.capacity, initial=self.initial), time)

    def _repr_html_(self) -> str:
        values = {Note("r (1/year)"): self.r, "capacity": self.capacity, Note("initial size"): self.initial}
        return card(Note("Verhulst fit"), pd.Series(values).to_frame("value"))


def fit_verhulst(sizes: pd.Series) -> VerhulstFit:
    """Fit eq. 2.13 of Anjos (2017) by least squares to population sizes indexed by year.

    >>> import pandas as pd
    >>> from workbench import classic
    >>> fit = classic.fit_verhulst(pd.Series([100, 232, 451, 691, 858, 943], index=range(2001, 2007)))
    >>> print(f"r = {fit.r:.2f}, capacity = {fit.capacity:.0f}")
    r = 1.00, capacity = 1000
    """
    from scipy.optimize import least_squares  # here, since it is slow to load

    sizes = pd.Series(sizes, dtype=float)
    if len(sizes) < 4 or not sizes.between(0, np.inf, inclusive="neither").all():
        raise InputError(
            "sizes has {n} values, {total} of them positive, but a Verhulst fit needs at least 4, all positive. A "
            "stock that died out has no logistic curve.",
            n=len(sizes),
            total=(sizes > 0).sum(),
        )
    time, scale = np.asarray(sizes.index - sizes.index[0], dtype=float), sizes.max()
    relative = sizes.to_numpy() / scale

    def misfit(logs: Floats) -> Floats:
        r, capacity, initial = np.exp(logs)
        return verhulst(time, r=r, capacity=capacity, initial=initial) - relative

    half_time = max(time[np.argmax(relative >= 0.5)], time[1])
    guess = [max(-np.log(relative[0]), 0.1) / half_time, 1.0, relative[0]]
    r, capacity, initial = np.exp(least_squares(misfit, np.log(guess), bounds=(-200, 200)).x)
    return VerhulstFit(r=r, capacity=capacity * scale, initial=initial * scale, observed=sizes)
