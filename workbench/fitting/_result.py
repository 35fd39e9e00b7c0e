"""What every fit returns, and the steps that all of them share."""

import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.random import Generator
from scipy import optimize, stats

from workbench._base import sampling
from workbench._base.released import as_trait
from workbench._text import InputError, Note, as_warning, card, listed, term, warning
from workbench.biology import Floats

_TRAIT_OF = {"l50": "maturity_length", "t50": "maturity_age"}
_NEARLY_ALL_MATURE = {"l95": "maturity_length_95", "t95": "maturity_age_95"}


class Joint(NamedTuple):
    """A fit's parameters together, with their covariance and its degrees of freedom.

    ``signature(parameters, places)`` is what a test between groups compares. It is nearer normal than the parameters.
    ``derived(parameters)`` gives the estimates by name, where they are not the parameters themselves.
    """

    best: Floats
    covariance: Floats
    freedom: float
    signature: Callable[[Floats, Floats], Floats] | None = None
    derived: Callable[[Any], Mapping[str, Any]] | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class Fit:
    """Each row of ``estimates`` is also an attribute, as in ``fit.l_inf``. Draw it with `figures.fitting.fit`.

    ``estimates`` holds the ``estimate``, its ``standard_error`` and a 95% interval from ``low`` to ``high``. ``points``
    holds the data as ``x``, ``y`` and whether ``used``, and ``curve`` the fitted ``y`` by ``x``. ``notes`` say what was
    left out, and what to doubt. ``flaw`` is empty, or says why the result is not fit for use; `Assessment` then takes
    nothing from it.

    The rest is for the authors of estimators. `compare` tests the ``joint``. ``sampler(n, random)`` gives the rows of
    `sample`, and ``follower(rows, given)`` moves them to go with the draws of an earlier fit.
    """

    name: str
    estimates: pd.DataFrame
    notes: tuple[str, ...]
    x_label: str = field(repr=False)
    y_label: str = field(repr=False)
    points: pd.DataFrame = field(repr=False)
    curve: pd.Series = field(repr=False)
    flaw: str = ""
    joint: Joint | None = field(default=None, repr=False)
    sampler: Callable[[int, Generator], pd.DataFrame] | None = field(default=None, repr=False)
    follower: Callable[[pd.DataFrame, pd.DataFrame], pd.DataFrame] | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        if self.flaw:
            object.__setattr__(self, "flaw", as_warning(self.flaw))
        if self.flaw and self.flaw not in self.notes:
            object.__setattr__(self, "notes", (*self.notes, self.flaw))

    def __getattr__(self, name: str) -> float:
        estimates = vars(self).get("estimates", pd.DataFrame())
        for table in (estimates, by_trait(estimates)):
            if name in table.index:
                return float(table.at[name, "estimate"])
        raise AttributeError(f"This fit has no {name!r}. It estimates {', '.join(by_trait(estimates).index)}.")

    def sample(
        self, n: int | None = None, seed: int | Generator = 1, *, given: pd.DataFrame | None = None
    ) -> pd.DataFrame:
        """``n`` joint draws of the estimates, by default 500, in the names and units of `species.Species`.

        They scatter as the intervals say, and each row belongs together: a high L∞ goes with a low k. A parameter that
        was held does not vary. Different fits give independent draws, even with one ``seed``.

        `length_catch_curve` and `lengths.ogive` take growth as exact. Pass them draws of growth as ``given``, and each
        row of the result goes with the same row of those.

        >>> from workbench import fitting
        >>> fish = fitting.simulated_sample()
        >>> growth = fitting.growth(fish).sample(500, seed=1)
        >>> list(growth), bool(growth["l_inf"].corr(growth["k"]) < -0.9)
        (['l_inf', 'k', 't0'], True)
        >>> curve = fitting.length_catch_curve(fish, l_inf=100, k=0.22)
        >>> growth.join(curve.sample(given=growth)).shape
        (500, 5)
        """
        n, random = sampling.start(n, seed, self.estimates["estimate"], given)
        if self.sampler is None:
            raise InputError("This fit has no intervals to draw from. Its notes say why.")
        if self.flaw:
            warnings.warn(self.flaw, RuntimeWarning, stacklevel=2)
        table = self.sampler(n, random)
        if given is not None:
            if self.follower is None:
                raise InputError("This fit cannot follow the draws of another. Leave given out.")
            table = self.follower(table.set_axis(given.index), given)
        return by_trait(table.T).T.rename(columns=_NEARLY_ALL_MATURE)

    def _repr_html_(self) -> str:
        table = by_trait(self.estimates).set_axis(["estimate", Note("standard error"), Note("95% from"), "to"], axis=1)
        return card(Note("{name}: not fit for use", name=self.name) if self.flaw else self.name, table, *self.notes)


def by_trait(estimates: pd.DataFrame) -> pd.DataFrame:
    """The estimates under the traits' own names and units."""
    names, factors = [], []
    for row in estimates.index:
        name, factor = as_trait(_TRAIT_OF.get(row, row), 1.0)
        names.append(name)
        factors.append(factor)
    return estimates.mul(factors, axis=0).set_axis(names) if names else estimates


def slopes_of(function: Callable[[Floats], Any], best: Floats) -> Floats:
    """The derivative of each result (down) by each parameter (across)."""
    steps = 1e-7 * np.maximum(np.abs(best), 1e-3)
    return np.atleast_2d(optimize.approx_fprime(best, function, steps))


class Wald(NamedTuple):
    """Intervals and draws from a covariance. They are on the logarithmic scale for the ``logged`` estimates."""

    best: pd.Series
    covariance: Floats
    freedom: float
    logged: list[str]

    @property
    def estimates(self) -> pd.DataFrame:
        errors = np.sqrt(np.maximum(np.diag(self.covariance), 0))
        with np.errstate(over="ignore"):
            low, high = self._moved(np.outer([-1, 1], stats.t.ppf(0.975, self.freedom) * errors)).to_numpy()
        return pd.DataFrame({"estimate": self.best, "standard_error": errors, "low": low, "high": high})

    def draw(self, n: int, random: Generator) -> pd.DataFrame:
        """Every estimate but t0 is positive, and its draws stay so, and finite, however wide the interval."""
        with np.errstate(over="ignore"):
            table = self._moved(sampling.errors(self.covariance, self.freedom, n, random))
        for name, best in self.best[self.best > 0].drop("t0", errors="ignore").items():
            table[name] = table[name].clip(1e-6 * best, 1e6 * best)
        return table

    def _moved(self, errors: Floats) -> pd.DataFrame:
        table, is_logged = self.best.to_numpy() + errors, self.best.index.isin(self.logged)
        best = self.best.to_numpy()[is_logged]
        table[:, is_logged] = best * np.exp(errors[:, is_logged] / best)
        return pd.DataFrame(table, columns=self.best.index)


def delta_method(derived: Callable[[Floats], Mapping[str, float]], joint: Joint, logged: Iterable[str] = ()) -> Wald:
    """For the estimates that ``derived`` makes from the parameters."""
    slopes = slopes_of(lambda x: np.array(list(derived(x).values())), joint.best)
    best = pd.Series(derived(joint.best), dtype=float)
    return Wald(best, slopes @ joint.covariance @ slopes.T, joint.freedom, list(logged))


def inverse_information(slopes: Floats, weights: Floats | float = 1.0) -> Floats:
    """(JᵀWJ)⁻¹. A direction that the data do not fix gets a huge variance, and not 0."""
    information = (slopes.T * weights) @ slopes
    scale = np.outer(*[np.sqrt(np.diag(information)) + 1e-150] * 2)
    return np.linalg.inv(information / scale + 1e-14 * np.eye(len(scale))) / scale


def straight_line(x: Floats, y: Floats) -> Joint:
    """Intercept and slope by ordinary least squares."""
    design = np.column_stack([np.ones(len(x)), x])
    best: Any = np.linalg.lstsq(design, y)[0]
    residuals = y - design @ best
    return Joint(best, inverse_information(design) * (residuals @ residuals) / (len(x) - 2), len(x) - 2)


def vague(estimates: pd.DataFrame, names: Iterable[str], advice: str) -> list[str]:
    loose = [term(name) for name in names if estimates["standard_error"][name] > 0.3 * abs(estimates["estimate"][name])]
    return [warning("The data fix {names} poorly. {advice}", names=listed(loose), advice=advice)] if loose else []
