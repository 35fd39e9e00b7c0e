"""What every fit returns, and the steps that all of them share."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from scipy import optimize, stats

from workbench._checks import InputError
from workbench._display import card
from workbench._tables import as_table, column, require
from workbench.biology import Floats


@dataclass(frozen=True, kw_only=True, eq=False)
class Fit:
    """Each row of ``estimates`` is also an attribute, as in ``fit.l_inf``. Draw it with `figures.fitting.fit`.

    ``estimates`` holds the ``estimate``, its ``standard_error`` and a 95% interval from ``low`` to ``high``. ``points``
    holds the data as ``x``, ``y`` and whether ``used``, and ``curve`` the fitted ``y`` by ``x``. ``notes`` say what was
    left out, and what to doubt.
    """

    name: str
    estimates: pd.DataFrame
    notes: tuple[str, ...]
    x_label: str = field(repr=False)
    y_label: str = field(repr=False)
    points: pd.DataFrame = field(repr=False)
    curve: pd.Series = field(repr=False)

    def __getattr__(self, name: str) -> float:
        names = list(vars(self).get("estimates", pd.DataFrame()).index)
        if name not in names:
            raise AttributeError(f"This fit has no {name!r}. It estimates {', '.join(names)}.")
        return float(self.estimates.at[name, "estimate"])

    def _repr_html_(self) -> str:
        return card(
            self.name, self.estimates.set_axis(["estimate", "standard error", "95% from", "to"], axis=1), *self.notes
        )


def complete_rows(table: Any, names: Iterable[str], at_least: int) -> tuple[pd.DataFrame, list[str]]:
    """The rows that have all these columns, and a note on any that do not."""
    table, names = as_table(table), list(names)
    complete = pd.concat([require(table, name) for name in names], axis=1).notna().all(axis=1)
    if complete.sum() < at_least:
        raise InputError(f"Only {complete.sum()} rows have {' and '.join(names)}, and this fit needs {at_least}.")
    lost = len(table) - complete.sum()
    return table[complete], [
        f"{lost} of {len(table)} rows lack {' or '.join(names)}, and are left out."
    ] if lost else []


def counts_of(table: pd.DataFrame) -> Floats:
    """How many fish each row stands for."""
    return column(table, "number", 0) if "number" in table else np.ones(len(table))


def intervals(
    derived: Callable[[Floats], Mapping[str, float]],
    best: Floats,
    covariance: Floats,
    freedom: float,
    logged: Iterable[str] = (),
) -> pd.DataFrame:
    """Wald intervals by the delta method, on the logarithmic scale for the ``logged`` names."""
    values = pd.Series(derived(best), dtype=float)
    steps = 1e-7 * np.maximum(np.abs(best), 1e-3)
    slopes = np.atleast_2d(optimize.approx_fprime(best, lambda x: np.array(list(derived(x).values())), steps))
    errors = np.sqrt(np.maximum(np.einsum("ij,jk,ik->i", slopes, covariance, slopes), 0))
    reach = stats.t.ppf(0.975, freedom) * errors
    table = pd.DataFrame({"estimate": values, "standard_error": errors, "low": values - reach, "high": values + reach})
    for name in logged:
        with np.errstate(over="ignore"):
            table.loc[name, ["low", "high"]] = values[name] * np.exp(
                np.array([-1, 1]) * (table["high"][name] / values[name] - 1)
            )
    return table


def least_squares_covariance(slopes: Floats, residuals: Floats, freedom: float) -> Floats:
    """From the residuals' derivatives. A direction that the data do not fix gets a huge variance, and not 0."""
    scale = np.linalg.norm(slopes, axis=0) + 1e-300
    information = (slopes / scale).T @ (slopes / scale) + 1e-14 * np.eye(len(scale))
    return np.linalg.inv(information) / np.outer(scale, scale) * (residuals @ residuals) / freedom


def straight_line(x: Floats, y: Floats) -> tuple[Floats, Floats, int]:
    """Intercept and slope, their covariance, and the degrees of freedom."""
    design = np.column_stack([np.ones(len(x)), x])
    best: Any = np.linalg.lstsq(design, y)[0]
    return best, least_squares_covariance(design, y - design @ best, len(x) - 2), len(x) - 2


def vague(estimates: pd.DataFrame, names: Iterable[str], advice: str) -> list[str]:
    loose = [name for name in names if estimates["standard_error"][name] > 0.3 * abs(estimates["estimate"][name])]
    return [f"The data fix {' and '.join(loose)} poorly. {advice}"] if loose else []
