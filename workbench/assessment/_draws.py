"""Plausible values of each trait, from the fit that gave it. A function's rows are joined into coherent stocks."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.random import Generator
from scipy import stats

from workbench import biology, climate, fitting
from workbench._base.allowances import allowance
from workbench._base.checks import number, shown
from workbench._text import InputError, term
from workbench.assessment._gear import Gear
from workbench.biology import Floats

_USUAL_CV, USUAL_MATURING = 0.1, 1.15


def about(value: float, allowed: str, size: int, random: Generator) -> Floats:
    """For a value that comes with no interval. ``allowed`` names its allowance."""
    return value * random.lognormal(0, allowance(allowed), size)


def growth(fit: fitting.Fit | None, best: dict[str, float], typed: set[str], size: int, random: Generator) -> Any:
    """``l_inf``, ``k``, ``t0`` and ``cv``. A high L∞ goes with a low k, also where they were typed.

    `fitting.catch_model` also gives the ``sl50``, ``sl95`` and ``Z`` that go with them.
    """
    table = pd.DataFrame({**best, "cv": _USUAL_CV}, range(size))
    if fit is not None:
        drawn = fit.sample(size, random).filter([*table, "sl50", "sl95", "Z"])
        table = table.assign(**drawn, **({} if "cv" in drawn else {"cv": _spread_at_age(fit, best)}))
    if typed:
        along_the_ridge = about(1, "typed_length", size, random)
        table["l_inf"] *= along_the_ridge
        table["k"] *= (about(1, "typed_k", size, random) if "k" in typed else 1) / along_the_ridge**2
    return table.assign(cv=(table["cv"] * about(1, "cv", size, random)).clip(0.03, 0.2))


def _spread_at_age(fit: fitting.Fit, best: dict[str, float]) -> float:
    """Among the older half of the fish, where a few months of age matter least. Means of ages show none."""
    old = fit.points[fit.points["x"] >= fit.points["x"].median()]
    if len(old) < 3 * old["x"].nunique() and len(old) < 30:
        return _USUAL_CV
    return float(stats.median_abs_deviation(old["y"] / biology.length_at_age(old["x"], **best), scale="normal"))


def weight(fit: fitting.Fit | None, best: dict[str, float], size: int, random: Generator) -> pd.DataFrame:
    table = pd.DataFrame(best, range(size)) if fit is None else fit.sample(size, random)
    return table.assign(weight_b=table["weight_b"].clip(1, 5))


def maturity(fit: fitting.Fit | None, best: float, size: int, random: Generator) -> pd.DataFrame:
    if fit is not None:
        return fit.sample(size, random).drop(columns="slope")
    half = about(best, "typed_length", size, random)
    return pd.DataFrame({"maturity_length": half, "maturity_length_95": USUAL_MATURING * half})


def selectivity(gear: Gear, size: int, random: Generator) -> pd.DataFrame:
    moves = random.lognormal(0, gear.error, size)
    return pd.DataFrame({"sl50": gear.sl50 * moves, "sl95": gear.sl95 * moves})


def share(name: str, given: Any, low: float, size: int, random: Generator) -> Floats:
    """Steepness or heritability, from one number, a 95% range, or a fit that estimates it."""
    if isinstance(given, fitting.Fit):
        if given.flaw or name not in given.estimates.index:
            raise InputError(
                "That fit gives no {name} to use. {flaw}", name=term(name), flaw=given.flaw or given.notes[-1]
            )
        return given.sample(size, random)[name].clip(low + 0.02, 1).to_numpy()
    if np.ndim(given) == 0:
        return np.full(size, number(name, given, low, 1, above=low or -1))
    if np.shape(given) != (2,):
        raise InputError(
            "{name} is {given}, but must be one number, or a range as (low, high).", name=term(name), given=shown(given)
        )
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
