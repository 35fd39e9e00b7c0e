"""Total mortality Z from the way that numbers fall with age."""

from typing import Any

import numpy as np
import pandas as pd

from workbench import _tables as tables
from workbench import biology
from workbench._checks import InputError, number, numbers, one_of
from workbench.biology import Floats
from workbench.fitting._result import Fit, complete_rows, intervals, straight_line


def _frequencies(table: pd.DataFrame, by: str, column: Any) -> tuple[pd.DataFrame, Any, list[str]]:
    """The usable rows, and the column that counts them: None where each row is one fish."""
    if column is None:
        others = [name for name in table.select_dtypes("number") if name != by]
        named = [name for name in ("number", "catch") if name in others]
        is_sample = table[by].dropna().duplicated().any() or bool({"length", "weight", "mature"} & set(others))
        candidates = named[:1] if "number" in named or (named and not is_sample) else [] if is_sample else others
        if len(candidates) > 1:
            listed = ", ".join(map(repr, candidates))
            raise InputError(
                f"The columns {listed} could each be the catch. Choose one, as in column={candidates[0]!r}."
            )
        column = next(iter(candidates), None)
    elif column not in table and str(column) in table:
        column = str(column)
    rows, notes = complete_rows(table, [by] if column is None else [by, column], 3)
    return rows, column, notes


def _chosen(name: str, places: Floats, heights: Floats, limits: Any) -> np.ndarray:
    """The classes within the limits, or else those from the peak on, where fish are fully caught."""
    if limits is None:
        return np.arange(len(places)) >= np.argmax(heights)
    if numbers(name, limits, 0).shape != (2,):
        raise InputError(f"{name} is {limits!r}, but must be the first and the last to use, as in {name}=(2, 6).")
    return (places >= limits[0]) & (places <= limits[1])


def _regression(
    name: str, ages: Floats, amounts: Floats, used: np.ndarray, notes: list[str], labels: tuple[str, str]
) -> Fit:
    if zeros := int((used & (amounts == 0)).sum()):
        notes.append(f"{zeros} classes with no catch stay out of the fit.")
    ages, logs, used = ages[amounts > 0], np.log(amounts[amounts > 0]), used[amounts > 0]
    if used.sum() < 3:
        raise InputError(
            f"Only {used.sum()} classes lie on the falling side of the catch curve, and a fit needs 3. Widen the range."
        )
    best, covariance, freedom = straight_line(ages[used], logs[used])
    if best[1] >= 0:
        raise InputError("The catch does not fall over these classes, so it gives no Z. Choose older ones.")
    return Fit(
        name=name,
        estimates=intervals(lambda x: {"Z": -x[1], "S": np.exp(x[1])}, best, covariance, freedom, ["S"]),
        notes=tuple(notes),
        x_label=labels[0],
        y_label=labels[1],
        points=pd.DataFrame({"x": ages, "y": logs, "used": used}),
        curve=pd.Series(best[0] + best[1] * ages[used], ages[used]),
    )


def _chapman_robson(ages: Floats, counts: Floats, used: np.ndarray, plus_group: bool, notes: list[str]) -> Fit:
    if (counts != counts.round()).any():
        raise InputError(
            "Chapman–Robson needs counts of fish, and these are not whole numbers. "
            'For catch rates use method="regression".'
        )
    if used.sum() < 2 or (counts[used][1:] == 0).all():
        raise InputError("Chapman–Robson needs fish of at least two ages from the peak on. Widen the range.")
    coded, seen = ages[used] - ages[used][0], counts[used]
    n, total, pooled = seen.sum(), seen @ coded, seen[-1] if plus_group and used[-1] else 0
    survival = total / (n - pooled + total) if pooled else total / (n + total - 1)
    Z = -np.log(survival) - (0 if pooled else (n - 1) * (n - 2) / (n * (total + 1) * (n + total - 1)))
    expected = n * (1 - survival) * survival**coded
    if pooled:
        expected[-1] /= 1 - survival
        notes.append("The plus group counts only as having reached its age.")
    dispersion = max(np.sum((seen - expected) ** 2 / expected) / max(len(seen) - 2, 1), 1)
    variance = (1 - survival) ** 2 / ((n - pooled) * survival) * dispersion
    estimates = intervals(
        lambda x: {"Z": x[0], "S": survival * np.exp(Z - x[0])}, np.array([Z]), np.array([[variance]]), np.inf, ["S"]
    )
    line = np.log(n * (1 - survival)) + coded * np.log(survival)
    return Fit(
        name="Chapman–Robson",
        estimates=estimates,
        notes=tuple(notes),
        x_label="Age (years)",
        y_label="ln(catch)",
        points=pd.DataFrame({"x": ages[counts > 0], "y": np.log(counts[counts > 0]), "used": used[counts > 0]}),
        curve=pd.Series(line, ages[used]),
    )


def catch_curve(
    table: Any,
    *,
    column: Any = None,
    ages: tuple[float, float] | None = None,
    method: str = "regression",
    plus_group: bool = False,
) -> Fit:
    """Total mortality ``Z`` per year and yearly survival ``S``, by "regression" or "chapman_robson".

    ``table`` has a row per fish with its ``age``, or a row per age with the catch in ``column``. The ``ages`` used run
    by default from the peak to the last. A last age written "7+" is a plus group, which like zeros stays out of a
    regression. Chapman and Robson's Z is corrected for bias, and its error for overdispersion. The model is
    ``catch ∝ exp(−Z·age)``.
    """
    table = tables.as_table(table)
    one_of("method", method, ("regression", "chapman_robson"))
    if "age" not in table and {"length", "mid_length"} & set(table):
        raise InputError(f"The table has lengths but no ages. {_NEEDS_GROWTH}")
    labels = tables.require(table, "age")
    marked = labels.astype(str).str.strip().str.endswith("+")
    table = table.assign(age=labels.astype(object).mask(marked, labels.astype(str).str.strip(" +")))
    rows, column, notes = _frequencies(table, "age", column)
    age = tables.column(rows, "age", 0, 500)
    if column is None:
        counts = pd.Series(np.bincount(age.astype(int))).loc[int(age.min()) :]
    else:
        counts = pd.Series(tables.column(rows, column, 0)).groupby(age).sum()
    classes, amounts, plus_group = (
        counts.index.to_numpy(float),
        counts.to_numpy(float),
        plus_group or bool(marked.any()),
    )
    used = _chosen("ages", classes, amounts[: len(amounts) - plus_group], ages)
    if method == "chapman_robson":
        return _chapman_robson(classes, amounts, used, plus_group, notes)
    if plus_group:
        used[-1] = False
        notes.append("The plus group stays out of the fit.")
    return _regression("Catch curve", classes, amounts, used, notes, ("Age (years)", "ln(catch)"))


_NEEDS_GROWTH = (
    "Turning lengths into ages needs growth: call length_catch_curve(table, l_inf=..., k=...), in cm and per year."
)


def length_catch_curve(
    table: Any,
    *,
    l_inf: float | None = None,
    k: float | None = None,
    column: Any = None,
    lengths: tuple[float, float] | None = None,
    bin_width: float | None = None,
) -> Fit:
    """``Z`` and ``S`` from the length-converted catch curve: ln(catch ÷ the years a class lasts) against relative age.

    ``table`` has a row per fish with its ``length``, grouped in classes of ``bin_width`` cm (a 25th of L∞), or a row
    per class with its lower ``length`` or ``mid_length`` and the catch in ``column``. The middles of the classes used
    run by default from the peak to 90% of L∞, beyond which length says little of age.
    """
    if l_inf is None or k is None:
        raise InputError(_NEEDS_GROWTH)
    growth = {"l_inf": number("l_inf", l_inf, above=0), "k": number("k", k, above=0)}
    table = tables.as_table(table)
    name = "mid_length" if "mid_length" in table and "length" not in table else "length"
    tables.require(table, name)
    rows, column, notes = _frequencies(table.drop(columns="age", errors="ignore") if column else table, name, column)
    size = tables.column(rows, name, 0, 100 * l_inf)
    if column is None or len(np.unique(size)) < len(size) or bin_width:
        width = l_inf / 25 if bin_width is None else number("bin_width", bin_width, l_inf / 1000)
        amounts = np.bincount(
            (size // width).astype(int), None if column is None else tables.column(rows, column, 0)
        ).astype(float)
        edges = width * np.arange(len(amounts) + 1)
    else:
        amounts, steps = tables.column(rows, column, 0), np.diff(tables.rising(rows, name, size))
        edges = np.r_[size, size[-1] + steps[-1]] - (steps[0] / 2 if name == "mid_length" else 0)
    ageable = edges[1:] < l_inf
    if beyond := amounts[~ageable].sum():
        notes.append(f"A catch of {beyond:g} in classes that reach L∞ cannot be aged, and stays out.")
    if ageable.sum() < 3:
        raise InputError(f"Nearly all the fish are as long as l_inf ({l_inf:g}). Check that both are in cm.")
    edges = edges[: ageable.sum() + 1]
    middles, rates = (edges[1:] + edges[:-1]) / 2, amounts[ageable] / np.diff(biology.age_at_length(edges, **growth))
    used = _chosen("lengths", middles, rates, lengths) & (lengths is not None or middles <= 0.9 * l_inf)
    labels = "Relative age (years)", "ln(catch ÷ Δt)"
    return _regression(
        "Length-converted catch curve", biology.age_at_length(middles, **growth), rates, used, notes, labels
    )
