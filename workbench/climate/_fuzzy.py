"""Fuzzy numbers, held as the function that gives their α-cuts, and Zadeh's extension (Campos 2021, Appendix I)."""

from collections.abc import Callable
from functools import lru_cache
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from workbench._base.checks import number, numbers, one_of
from workbench._text import InputError, Note, card
from workbench.biology import Floats

LOWEST_LEVEL = 0.01  # a number with endless tails is cut off here, as Buckley's is
_LEVELS = np.unique([*np.linspace(0, 1, 51), *np.geomspace(LOWEST_LEVEL, 0.1, 12)])


def _last_true(holds: Callable[[float], bool], inside: float, outside: float) -> float:
    """Bisection, down to neighbouring floats."""
    for _ in range(100):
        if (middle := (inside + outside) / 2) in (inside, outside):
            break
        inside, outside = (middle, outside) if holds(middle) else (inside, middle)
    return inside


class FuzzyNumber:
    """A quantity whose values are each possible to a degree α from 0 to 1.

    ``cuts`` maps α to the interval of values at least that possible. See `triangle`, `from_shape` and `extend`.

    >>> from workbench import climate
    >>> climate.triangle(26, 28, 31) + climate.interval(1, 2)
    <Fuzzy number from 27 to 33, fully possible from 29 to 30>
    """

    def __init__(self, cuts: Callable[[float], tuple[float, float]]) -> None:
        self._cuts = lru_cache(256)(cuts)

    def cut(self, alpha: float) -> tuple[float, float]:
        """The lowest and highest value that is possible to the degree ``alpha``.

        >>> from workbench import climate
        >>> climate.triangle(26, 28, 31).cut(0.5)
        (27.0, 29.5)
        """
        low, high = self._cuts(number("alpha", alpha, 0, 1))
        return float(low), float(high)

    def cuts(self, alphas: ArrayLike = _LEVELS) -> pd.DataFrame:
        """``low`` and ``high`` for each α.

        >>> from workbench import climate
        >>> climate.triangle(26, 28, 31).cuts([0, 0.5, 1])
                low  high
        alpha
        0.0    26.0  31.0
        0.5    27.0  29.5
        1.0    28.0  28.0
        """
        levels = pd.Index(numbers("alphas", alphas, 0, 1).ravel(), name="alpha")
        return pd.DataFrame([self.cut(alpha) for alpha in levels], levels, ["low", "high"])

    def membership(self, value: float) -> float:
        """The degree to which this value is possible.

        >>> from workbench import climate
        >>> climate.triangle(26, 28, 31).membership(27)
        0.5
        """
        value = number("value", value)

        def within(alpha: float) -> bool:
            low, high = self.cut(alpha)
            return low <= value <= high

        return 1.0 if within(1) else round(_last_true(within, 0.0, 1.0), 12) if within(0) else 0.0

    @property
    def centroid(self) -> float:
        """The centre of the area under the membership function, by scikit-fuzzy."""
        import skfuzzy

        table, (low, high) = self.cuts(), self.cut(0)
        if low == high:
            return low
        outline = np.r_[table["low"], table["high"][::-1]], np.r_[table.index, table.index[::-1]]
        return low + (high - low) * float(skfuzzy.defuzz((outline[0] - low) / (high - low), outline[1], "centroid"))

    def __add__(self, other: "FuzzyNumber | float") -> "FuzzyNumber":
        return extend(lambda a, b: a + b, self, other, monotone=True)

    __radd__ = __add__

    def __repr__(self) -> str:
        return "<Fuzzy number from {:.4g} to {:.4g}, fully possible from {:.4g} to {:.4g}>".format(
            *self.cut(0), *self.cut(1)
        )

    def _repr_html_(self) -> str:
        return card(
            Note("Fuzzy number"), self.cuts([1, 0.8, 0.4, 0.05, 0]).rename(index="α = {:g}".format).rename_axis(None)
        )


def trapezoid(low: float, core_low: float, core_high: float, high: float) -> FuzzyNumber:
    """Fully possible within the core, and less so in a straight line out to ``low`` and ``high``.

    >>> from workbench import climate
    >>> climate.trapezoid(25, 27, 28, 31)
    <Fuzzy number from 25 to 31, fully possible from 27 to 28>
    """
    low = number("low", low)
    core_low = number(Note("the core"), core_low, low)
    core_high = number(Note("the core's upper end"), core_high, core_low)
    high = number("high", high, core_high)
    return FuzzyNumber(lambda a: (core_low - (1 - a) * (core_low - low), core_high + (1 - a) * (high - core_high)))


def triangle(low: float, peak: float, high: float) -> FuzzyNumber:
    """Fully possible only at ``peak``.

    >>> from workbench import climate
    >>> climate.triangle(26, 28, 31)
    <Fuzzy number from 26 to 31, fully possible from 28 to 28>
    """
    return trapezoid(low, peak, peak, high)


def interval(low: float, high: float) -> FuzzyNumber:
    """Every value from ``low`` to ``high`` is fully possible.

    >>> from workbench import climate
    >>> climate.interval(1, 2).cut(1)
    (1.0, 2.0)
    """
    high = number("high", high, number("low", low))
    return trapezoid(low, low, high, high)


def _from_function(
    degree: Callable[[float], float], peak: float, ends: tuple[float, float], floor: float
) -> FuzzyNumber:
    def cuts(alpha: float) -> tuple[float, float]:
        def possible(x: float) -> bool:
            return degree(x) >= max(alpha, floor) and degree(x) > 0

        low, high = (end if possible(end) else _last_true(possible, peak, end) for end in ends)
        return float(f"{low:.14g}"), float(f"{high:.14g}")

    return FuzzyNumber(cuts)


def from_shape(shape: str, *parameters: Any) -> FuzzyNumber:
    """One of scikit-fuzzy's membership functions, with its own parameters: ``from_shape("trimf", [26, 28, 31])``.

    Cuts are solved for, and not read off a grid. Bell shapes are cut off at α = 0.01.

    >>> from workbench import climate
    >>> climate.from_shape("gaussmf", 28, 1).cuts([0.05, 0.5]).round(2)
             low   high
    alpha
    0.05   25.55  30.45
    0.50   26.82  29.18
    """
    import skfuzzy

    bells = ("gaussmf", "gauss2mf", "gbellmf")
    function = getattr(skfuzzy, one_of("shape", shape, ("trimf", "trapmf", "pimf", *bells)))

    def degree(x: float) -> float:
        return float(function(np.array([x]), *parameters)[0])

    marks = np.concatenate([numbers("parameters", one).ravel() for one in parameters] or [[0.0]])
    try:
        with np.errstate(all="ignore"):
            peak = next(mark for mark in marks if degree(mark) == 1)
    except (AssertionError, TypeError, ValueError, StopIteration) as error:
        raise InputError(
            "{shape} has no peak with the parameters {parameters}. See help(skfuzzy.{shape}).",
            shape=shape,
            parameters=parameters,
        ) from error
    reach = 1e4 * (np.abs(marks).max() + 1)
    return _from_function(degree, peak, (peak - reach, peak + reach), LOWEST_LEVEL if shape in bells else 0)


def from_membership(values: ArrayLike, degrees: ArrayLike) -> FuzzyNumber:
    """Membership ``degrees`` at rising ``values``, as scikit-fuzzy holds them, joined by straight lines.

    >>> from workbench import climate
    >>> climate.from_membership([26, 27, 28, 31], [0, 0.8, 1, 0]).cuts([0.4, 0.8]).round(2)
            low  high
    alpha
    0.4    26.5  29.8
    0.8    27.0  28.6
    """
    x, y = numbers("values", values).ravel(), numbers("degrees", degrees, 0, 1).ravel()
    if len(x) != len(y) or (np.diff(x) <= 0).any():
        raise InputError("values must rise, and there must be one degree for each.")
    top = int(y.argmax()) if len(y) else 0
    if not len(y) or y[top] < 1 - 1e-9 or (np.diff(y[: top + 1]) < 0).any() or (np.diff(y[top:]) > 0).any():
        raise InputError("degrees must rise to 1 and then fall. If the grid misses the peak, use from_shape.")
    return _from_function(lambda value: float(np.interp(value, x, y / y[top])), x[top], (x[0], x[-1]), 0)


def as_fuzzy(name: str, value: FuzzyNumber | float) -> FuzzyNumber:
    return value if isinstance(value, FuzzyNumber) else interval(*[number(name, value)] * 2)


def extend(function: Callable[..., float], *inputs: FuzzyNumber | float, monotone: bool = False) -> FuzzyNumber:
    """Zadeh's (1965) extension: at each α, the least and greatest value of ``function`` over its inputs' cuts.

    The whole box is searched, by an even scan that is then refined, so extremes inside it are found unless they are
    spikes under 1% of its width. Pass ``monotone`` if the function only rises or falls in each input: corners suffice.

    >>> from workbench import climate
    >>> climate.extend(lambda k: 1.5 * k, climate.triangle(0.2, 0.3, 0.4), monotone=True)
    <Fuzzy number from 0.3 to 0.6, fully possible from 0.45 to 0.45>
    """
    fuzzy = [as_fuzzy(Note("an input"), one) for one in inputs]

    def cuts(alpha: float) -> tuple[float, float]:
        low, high = np.array([one.cut(alpha) for one in fuzzy]).T
        free = np.flatnonzero(high > low)

        def value_at(shares: Floats) -> float:
            point = low.copy()
            point[free] = low[free] * (1 - shares) + high[free] * shares
            if np.isnan(value := float(function(*point.tolist()))):
                raise InputError(
                    "The function is undefined at {point}, within the cut at α = {alpha:g}.",
                    point=point.round(6).tolist(),
                    alpha=alpha,
                )
            return value

        trials = np.array(list(product((0.0, 1.0), repeat=len(free))))
        search = bool(len(free)) and not monotone
        if search:
            from scipy import stats  # here, since it is slow to load

            trials = np.vstack(
                [trials, stats.qmc.Sobol(len(free), scramble=False).random_base2(min(6 + len(free), 11))]
            )
        values = np.array([value_at(shares) for shares in trials])
        if not search or values.min() == values.max():
            return values.min(), values.max()
        return _least(value_at, trials, values), -_least(lambda shares: -value_at(shares), trials, -values)

    return FuzzyNumber(cuts)


def _least(function: Callable[[Floats], float], trials: Floats, values: Floats) -> float:
    """Refine the best few trials that lie apart."""
    from scipy import optimize  # here, since it is slow to load

    starts: list[Floats] = []
    for trial in trials[np.argsort(values)]:
        if len(starts) < 4 and all(np.abs(trial - start).max() > 0.05 for start in starts):
            starts.append(trial)
    scale, bounds = np.ptp(values), [(0, 1)] * trials.shape[1]
    ends = [
        optimize.minimize(lambda x: (function(x) - values.min()) / scale, x, bounds=bounds, tol=1e-12).x for x in starts
    ]
    return min(values.min(), *map(function, ends))
