"""Plausible values of each trait, from the fit that gave it. A function's rows are joined into coherent stocks."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from numpy.random import Generator
from scipy import stats

from workbench import biology, climate, fitting, lengths, mortality
from workbench._base.checks import number, shown
from workbench._text import InputError
from workbench.assessment._gear import Gear
from workbench.biology import Floats

# Standard deviations of the logarithm, for values that come with no interval.
_TYPED_LENGTH, _TYPED_K, _TYPED_RATE = 0.05, 0.1, 0.15
_YEAR_CLASSES = 0.2  # what they do to a Z from lengths, whose own interval leaves them out
_USUAL_CV, USUAL_MATURING = 0.1, 1.15


def about(value: float, spread: float, size: int, random: Generator) -> Floats:
    return value * random.lognormal(0, spread, size)


def _errors(covariance: Floats, freedom: float, size: int, random: Generator) -> Floats:
    """From Student's t, so that a small sample gives wide tails."""
    normal = random.multivariate_normal(np.zeros(len(covariance)), covariance, size, check_valid="ignore")
    freedom = np.clip(freedom, 4, 1e6)
    return normal / np.sqrt(random.chisquare(freedom, (size, 1)) / freedom)


def growth(fit: fitting.Fit | None, best: dict[str, float], typed: set[str], size: int, random: Generator) -> Any:
    """``l_inf``, ``k``, ``t0`` and ``cv``. A high L∞ goes with a low k, also where they were typed.

    `fitting.catch_model` also gives the ``sl50``, ``sl95`` and ``Z`` that go with them.
    """
    table = pd.DataFrame({**best, "cv": _USUAL_CV}, range(size))
    if isinstance(fit, lengths.LengthFit):
        rows = fit.draws.sample(size, replace=True, random_state=random, ignore_index=True)
        table = table.assign(l_inf=rows["l_inf"], k=rows["k"], cv=rows["cv"])
    elif fit is not None and fit._joint is not None and fit._joint.derived is not None:
        errors = _errors(fit._joint.covariance, fit._joint.freedom, size, random)
        table = pd.DataFrame(fit._joint.derived((fit._joint.best + errors).T))
    elif fit is not None and fit._joint is not None:
        errors = _errors(fit._joint.covariance, fit._joint.freedom, size, random)
        table["l_inf"] *= np.exp(errors[:, 0] / best["l_inf"])
        table["k"] *= np.exp(errors[:, 1] / best["k"])
        table["t0"] += errors[:, 2]
        table["cv"] = _spread_at_age(fit, best)
    if typed & {"l_inf", "k"}:
        along_the_ridge = random.lognormal(0, _TYPED_LENGTH, size)
        table["l_inf"] *= along_the_ridge
        table["k"] *= random.lognormal(0, _TYPED_K if "k" in typed else 0, size) / along_the_ridge**2
    return table.assign(cv=(table["cv"] * random.lognormal(0, 0.15, size)).clip(0.03, 0.2))


def _spread_at_age(fit: fitting.Fit, best: dict[str, float]) -> float:
    """Among the older half of the fish, where a few months of age matter least. Means of ages show none."""
    old = fit.points[fit.points["x"] >= fit.points["x"].median()]
    if len(old) < 3 * old["x"].nunique() and len(old) < 30:
        return _USUAL_CV
    return float(stats.median_abs_deviation(old["y"] / biology.length_at_age(old["x"], **best), scale="normal"))


def weight(fit: fitting.Fit | None, best: dict[str, float], size: int, random: Generator) -> pd.DataFrame:
    errors = np.zeros((size, 2))
    if fit is not None and fit._joint is not None:
        errors = _errors(fit._joint.covariance, fit._joint.freedom, size, random)
    return pd.DataFrame(
        {"weight_a": best["weight_a"] * np.exp(errors[:, 0]), "weight_b": (best["weight_b"] + errors[:, 1]).clip(1, 5)}
    )


def maturity(fit: fitting.Fit | None, best: float, size: int, random: Generator) -> pd.DataFrame:
    if fit is None:
        half = about(best, _TYPED_LENGTH, size, random)
        return pd.DataFrame({"maturity_length": half, "maturity_length_95": USUAL_MATURING * half})
    half, slope = (_from_fit(fit, name, size, random) for name in ("l50", "slope"))
    return pd.DataFrame({"maturity_length": half, "maturity_length_95": half + np.log(19) / slope})


def _from_fit(fit: fitting.Fit, name: str, size: int, random: Generator) -> Floats:
    """Positive values with the fit's own estimate and interval."""
    estimate, _, _, high = fit.estimates.loc[name]
    return about(estimate, (high / estimate - 1) / 1.96, size, random)


def total_mortality(fit: fitting.Fit | None, best: float, size: int, random: Generator) -> Floats:
    return about(best, _TYPED_RATE, size, random) if fit is None else _from_fit(fit, "Z", size, random)


def total_mortality_by_length(
    fit: fitting.Fit, refit: Callable[..., fitting.Fit], l_inf: float, k: float, table: pd.DataFrame, random: Generator
) -> Floats:
    """Lengths fix only Z/k, and that depends on L∞. So the curve is fitted again across the draws' range of L∞."""
    ratios = {l_inf: fit.Z / k}
    for other in table["l_inf"].quantile([0.01, 0.15, 0.85, 0.99]):
        try:
            ratios[other] = refit(l_inf=other, k=k).Z / k
        except InputError:  # no curve fits with this L∞, so its draws take the nearest that does
            continue
    known = pd.Series(ratios).sort_index()
    errors = _from_fit(fit, "Z", len(table), random) / fit.Z * random.lognormal(0, _YEAR_CLASSES, len(table))
    return table["k"].to_numpy() * np.interp(table["l_inf"], known.index, known) * errors


def natural_mortality(
    typed: float | None, estimates: Callable[[], Any], traits: pd.DataFrame, random: Generator
) -> Any:
    if typed is not None:
        return about(typed, _TYPED_RATE, len(traits), random)
    return mortality.draw(estimates(), traits, seed=int(random.integers(2**31)))


def selectivity(gear: Gear, size: int, random: Generator) -> pd.DataFrame:
    moves = random.lognormal(0, gear.error, size)
    return pd.DataFrame({"sl50": gear.sl50 * moves, "sl95": gear.sl95 * moves})


def share(name: str, given: Any, low: float, size: int, random: Generator) -> Floats:
    """Steepness or heritability, from one number, a 95% range, or a fit that estimates it."""
    if isinstance(given, fitting.Fit):
        if given.flaw or name not in given.estimates.index:
            raise InputError(f"That fit gives no {name} to use. {given.flaw or given.notes[-1]}")
        given = tuple(given.estimates.loc[name, ["low", "high"]].clip(low + 0.01, 1))
    if np.ndim(given) == 0:
        return np.full(size, number(name, given, low, 1, above=low or -1))
    if np.shape(given) != (2,):
        raise InputError(f"{name} is {shown(given)}, but must be one number, or a range as (low, high).")
    first = number(name, given[0], low, 1)
    last = number(name, given[1], first, 1)
    values = first + (last - first) * (0.5 + random.standard_normal(size) / 3.92)
    return values.clip(low + 0.02 if low else 0, 1)


def warmed(table: pd.DataFrame, temperature: float, scenario: Any, random: Generator) -> Floats:
    """M under the scenario. It rises by the factor that Pauly's equation gives, as in `climate`."""
    warmer = temperature + random.uniform(*climate.warming(scenario).cut(1), len(table))
    degrees = np.linspace(temperature, warmer.max() + 1e-9, 9)
    pauly = [climate.fuzzy_mortality(l_inf=50, k=0.3, temperature=one).cut(1)[0] for one in degrees]  # any fish will do
    return table["M"].to_numpy() * np.interp(warmer, degrees, pauly) / pauly[0]
