"""Fits to measurements of single fish: growth, weight and maturity."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import optimize, special

from workbench import biology
from workbench._checks import InputError, one_of
from workbench._tables import column
from workbench.biology import Floats
from workbench.fitting._result import (
    Fit,
    complete_rows,
    counts_of,
    intervals,
    least_squares_covariance,
    straight_line,
    vague,
)

LABELS = {"age": "Age (years)", "length": "Length (cm)"}


def _require_spread(name: str, values: Floats, distinct: int) -> None:
    if len(np.unique(values)) < distinct:
        raise InputError(
            f"Column {name!r} has {len(np.unique(values))} different values, and this fit needs {distinct}."
        )


def _strays(table: pd.DataFrame, residuals: Floats) -> list[str]:
    """Slips of the pen, such as a length in mm, stand far outside the rest."""
    far = table.index[
        np.abs(residuals - np.median(residuals)) > 9 * np.median(np.abs(residuals - np.median(residuals))) + 1e-6
    ]
    listed = ", ".join(map(str, far[:8]))
    return (
        [f"{len(far)} fish lie far from the curve, and are kept: check the table's rows {listed}."] if len(far) else []
    )


def growth(table: Any) -> Fit:
    """Von Bertalanffy's ``l_inf`` (cm), ``k`` (per year) and ``t0`` (years) by least squares (Anjos 2017, eq. 2.7).

    The table has a row per fish, with its ``age`` and ``length``.
    """
    table, notes = complete_rows(table, ["age", "length"], 4)
    age, length = column(table, "age", 0), column(table, "length", above=0)
    _require_spread("age", age, 3)

    def best_at(log_k: float) -> tuple[float, float, float]:
        """Given k, the curve is a straight line in exp(−k·age), so only k needs a search."""
        remaining = np.exp(-np.exp(log_k) * (age - age.min()))
        slope = np.mean((remaining - remaining.mean()) * length) / remaining.var()
        l_inf = length.mean() - slope * remaining.mean()
        return float(np.sum((l_inf + slope * remaining - length) ** 2)), l_inf, slope

    grid = np.log(np.geomspace(0.005, 60, 60) / np.ptp(age))
    place = int(np.argmin([best_at(log_k)[0] for log_k in grid]))
    if place in (0, len(grid) - 1) or best_at(grid[place])[2] >= 0:
        problem = (
            "does not level off with age: add older fish"
            if place == 0
            else "does not rise steadily with age: add younger fish"
        )
        raise InputError(f"No growth curve fits, because length {problem}, or give l_inf and k from the literature.")
    log_k = optimize.minimize_scalar(
        lambda x: best_at(x)[0], bounds=grid[[place - 1, place + 1]], options={"xatol": 1e-10}
    ).x
    (_, l_inf, slope), k = best_at(log_k), np.exp(log_k)
    t0 = age.min() + np.log(-slope / l_inf) / k
    remaining = np.exp(-k * (age - t0))
    fitted = l_inf * (1 - remaining)
    slopes = np.column_stack([1 - remaining, l_inf * (age - t0) * remaining, -l_inf * k * remaining])
    covariance = least_squares_covariance(slopes, length - fitted, len(age) - 3)
    estimates = intervals(
        lambda x: dict(zip(("l_inf", "k", "t0"), x, strict=True)),
        np.array([l_inf, k, t0]),
        covariance,
        len(age) - 3,
        ["l_inf", "k"],
    )
    ages = np.linspace(0, 1.05 * age.max(), 100)
    notes += vague(estimates, ["l_inf", "k"], "A wider range of ages would help.")
    notes += _strays(table, (length - fitted) / np.sqrt(np.maximum(fitted, length.min())))
    if l_inf > 1.5 * length.max():
        notes.append("L∞ is far beyond the largest fish, so it is an extrapolation.")
    return Fit(
        name="Growth",
        estimates=estimates,
        notes=tuple(notes),
        x_label=LABELS["age"],
        y_label=LABELS["length"],
        points=pd.DataFrame({"x": age, "y": length, "used": True}),
        curve=pd.Series(biology.length_at_age(ages, l_inf=l_inf, k=k, t0=t0), ages),
    )


def length_weight(table: Any) -> Fit:
    """``a`` and ``b`` of weight = a·length^b, in grams and cm, by regression of logs (Anjos 2017, §2.1)."""
    table, notes = complete_rows(table, ["length", "weight"], 3)
    length, weight = column(table, "length", above=0), column(table, "weight", above=0)
    _require_spread("length", length, 2)
    best, covariance, freedom = straight_line(np.log(length), np.log(weight))
    a, b = np.exp(best[0]), best[1]
    notes += _strays(table, np.log(weight) - best[0] - b * np.log(length))
    if not 0.03 < np.median(100 * weight / length**3) < 10:  # Fulton's factor, from eels to puffers
        notes.append('These weights are unlikely for these lengths. Check the units, as in units={"length": "mm"}.')
    lengths = np.linspace(0, length.max(), 100)[1:]
    return Fit(
        name="Length and weight",
        estimates=intervals(lambda x: {"a": np.exp(x[0]), "b": x[1]}, best, covariance, freedom, ["a"]),
        notes=tuple(notes),
        x_label=LABELS["length"],
        y_label="Weight (g)",
        points=pd.DataFrame({"x": length, "y": weight, "used": True}),
        curve=pd.Series(biology.weight_at_length(lengths, a=a, b=b), lengths),
    )


def maturity(table: Any, by: str = "length") -> Fit:
    """The logistic ogive of ``mature``: its ``slope``, and ``l50`` and ``l95`` in cm (by age, ``t50`` and ``t95``).

    Rows are single fish, or classes with the share mature and their ``number``. See Anjos 2017, eq. 2.25.
    """
    from statsmodels.genmod import families, generalized_linear_model

    table, notes = complete_rows(table, [one_of("by", by, LABELS), "mature"], 3)
    size, mature, count = column(table, by, 0), column(table, "mature", 0, 1), counts_of(table)
    if "number" not in table and ((mature > 0) & (mature < 1)).any():
        raise InputError("Column 'mature' holds shares, so the table needs a column 'number' with the fish examined.")
    young, grown = size[(mature < 1) & (count > 0)], size[(mature > 0) & (count > 0)]
    if not len(young) or not len(grown):
        raise InputError(f"Every fish is {'immature' if len(young) else 'mature'}, and an ogive needs both kinds.")
    if young.max() <= grown.min():
        raise InputError(
            f"Immature and mature fish do not overlap, so no ogive is defined: half mature lies between {by} "
            f"{young.max():g} and {grown.min():g}. Sample more fish there, or give that value yourself."
        )
    if grown.max() <= young.min() or np.cov(size, mature, aweights=count)[0, 1] <= 0:
        raise InputError(f"Maturity does not rise with {by}. Check that 1 or 'yes' marks the mature fish.")
    design = np.column_stack([np.ones(len(size)), size])
    model = generalized_linear_model.GLM(mature, design, families.Binomial(), freq_weights=count).fit()
    letter = "l" if by == "length" else "t"

    def figures(x: Floats) -> dict[str, float]:
        return {f"{letter}50": -x[0] / x[1], f"{letter}95": (np.log(19) - x[0]) / x[1], "slope": x[1]}

    sums = (
        pd.DataFrame({"x": size * count, "y": mature * count, "n": count})
        .groupby(pd.cut(size, 20), observed=True)
        .sum()
    )
    sizes = np.linspace(size.min(), size.max(), 100)
    return Fit(
        name=f"Maturity by {by}",
        estimates=intervals(figures, model.params, model.cov_params(), np.inf),
        notes=tuple(notes),
        x_label=LABELS[by],
        y_label="Share mature",
        points=sums[["x", "y"]].div(sums["n"], axis=0).dropna().assign(used=True).reset_index(drop=True),
        curve=pd.Series(special.expit(model.params[0] + model.params[1] * sizes), sizes),
    )
