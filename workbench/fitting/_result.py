"""What every fit returns, and the steps that all of them share."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy import optimize, stats

from workbench._base.released import as_trait
from workbench._text import card
from workbench.biology import Floats

_TRAIT_OF = {"l50": "maturity_length", "t50": "maturity_age"}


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
    """

    name: str
    estimates: pd.DataFrame
    notes: tuple[str, ...]
    x_label: str = field(repr=False)
    y_label: str = field(repr=False)
    points: pd.DataFrame = field(repr=False)
    curve: pd.Series = field(repr=False)
    flaw: str = ""
    _joint: Joint | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        if self.flaw and self.flaw not in self.notes:
            object.__setattr__(self, "notes", (*self.notes, self.flaw))

    def __getattr__(self, name: str) -> float:
        estimates = vars(self).get("estimates", pd.DataFrame())
        for table in (estimates, by_trait(estimates)):
            if name in table.index:
                return float(table.at[name, "estimate"])
        raise AttributeError(f"This fit has no {name!r}. It estimates {', '.join(by_trait(estimates).index)}.")

    def _repr_html_(self) -> str:
        table = by_trait(self.estimates).set_axis(["estimate", "standard error", "95% from", "to"], axis=1)
        return card(f"{self.name}: not fit for use" if self.flaw else self.name, table, *self.notes)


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


def intervals(
    derived: Callable[[Floats], Mapping[str, float]], joint: Joint, logged: Iterable[str] = ()
) -> pd.DataFrame:
    """Wald intervals by the delta method, on the logarithmic scale for the ``logged`` names."""
    values = pd.Series(derived(joint.best), dtype=float)
    slopes = slopes_of(lambda x: np.array(list(derived(x).values())), joint.best)
    errors = np.sqrt(np.maximum(np.einsum("ij,jk,ik->i", slopes, joint.covariance, slopes), 0))
    reach = stats.t.ppf(0.975, joint.freedom) * errors
    table = pd.DataFrame({"estimate": values, "standard_error": errors, "low": values - reach, "high": values + reach})
    for name in logged:
        with np.errstate(over="ignore"):
            table.loc[name, ["low", "high"]] = values[name] * np.exp(
                np.array([-1, 1]) * (table["high"][name] / values[name] - 1)
            )
    return table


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
    loose = [name for name in names if estimates["standard_error"][name] > 0.3 * abs(estimates["estimate"][name])]
    return [f"The data fix {' and '.join(loose)} poorly. {advice}"] if loose else []
