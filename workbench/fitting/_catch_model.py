"""Growth, the gear and total mortality, fitted together to the ages and lengths of one catch."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.random import Generator
from scipy import integrate, optimize, special

from workbench import reading
from workbench._base import sampling
from workbench._base.allowances import allowance
from workbench._base.checks import number
from workbench._text import InputError, Note, assumption, rounded
from workbench.biology import Floats
from workbench.fitting._regression import LABELS, points
from workbench.fitting._result import Fit, Joint, delta_method, slopes_of
from workbench.reading import Description, describe

# Places among the parameters. All but T0 and SEASON are logarithms, and the year classes' strengths follow them.
L_INF, K, T0, CV, SL50, WIDTH, Z, SEASON, YEAR_CLASSES = range(9)
_WITHIN_CLASS = (np.arange(4) + 0.5) / 4
_MOST_FISH = 1000  # more than this of one haul or season say little that is new
_MISREAD = 0.02  # the share of ages read one class too old, and the same too young
_STRENGTH_SPREAD = 0.4


class _Catch(NamedTuple):
    aged: Floats  # by age class and length class
    measured: Floats  # by length class
    edges: Floats
    ages: Floats
    step: float


def catch_model(
    table: Any, *, M: float, l_inf: float | None = None, k: float | None = None, t0: float | None = None, **choices: Any
) -> Fit:
    """``l_inf``, ``k``, ``t0``, ``cv``, the gear's ``sl50`` and ``sl95``, and ``Z`` of the fish that it holds fully.

    Gear that takes only the largest young fish makes `growth` too flat, and the Z of `catch_curve` too low. This fit
    allows for that, with one likelihood for all the ages and lengths. ``M`` need only be rough. Fish without an age
    count by their length. A growth parameter that is given is held. The ``choices`` are those of `describe`.

    >>> from workbench import fitting
    >>> round(fitting.catch_model(fitting.simulated_sample(), M=0.3).Z, 1)
    0.6
    """
    M, data = number("M", M, above=0), describe(table, **choices)
    rows = reading.rows_of(data, ["length"], 30, optional=["age"])
    is_aged = ~np.isnan(rows["age"])
    catch = _counted(data, rows["age"], rows["length"], rows.counts)
    centre, spread = _priors(catch)
    for place, name, value in ((L_INF, "l_inf", l_inf), (K, "k", k), (T0, "t0", t0)):
        if value is not None:
            centre[place] = number(name, value) if place == T0 else np.log(number(name, value, above=0))
            spread[place] = 1e-4

    def doubts(x: Floats) -> Floats:
        """How far each parameter is from what was expected. A slow grower's t0 may lie further from 0."""
        found = (x - centre) / spread
        if t0 is None:
            found[T0] = (x[T0] + 0.3 * catch.step + 0.1 / np.exp(x[K])) / np.hypot(
                0.35 * catch.step, 0.12 / np.exp(x[K])
            )
        return found

    seen = np.r_[catch.measured, catch.aged.ravel()]

    def residuals(x: Floats) -> Floats:
        expected = _expected(x, catch, M)
        return np.r_[np.sign(seen - expected) * np.sqrt(2 * special.kl_div(seen, expected) + 1e-12), doubts(x)]

    bounds = np.column_stack([centre - 5 * spread, centre + 5 * spread])
    bounds[SEASON] = 0.01, 1
    scale = np.minimum(spread, 0.1)
    best = optimize.least_squares(residuals, centre, bounds=bounds.T, x_scale=scale, ftol=1e-5, max_nfev=60).x
    expected, slopes = _expected(best, catch, M), slopes_of(lambda x: _expected(x, catch, M), best)
    is_full = expected > 2
    dispersion = max(np.mean((seen - expected)[is_full] ** 2 / expected[is_full]), 1) if is_full.any() else 1
    prior = slopes_of(doubts, best)
    covariance = np.linalg.inv((slopes.T / expected) @ slopes / dispersion + prior.T @ prior)
    # Widened for what the model leaves out, such as the early loss of fast growers.
    joint = Joint(best[:SEASON], allowance("catch_model") ** 2 * covariance[:SEASON, :SEASON], np.inf, derived=_named)
    estimates = delta_method(_named, joint, ["l_inf", "k", "cv", "sl50", "sl95", "Z"]).estimates
    shown = np.linspace(0, 1.05 * rows["age"][is_aged].max(), 100)
    return Fit(
        name=Note("Growth, gear and Z together"),
        estimates=estimates,
        notes=(
            *rows.notes,
            assumption("The gear is taken to hold all large fish alike, and year classes to vary by about 40%."),
        ),
        flaw=_flaw(estimates, rows["length"].max(), dispersion, l_inf is not None),
        x_label=LABELS["age"],
        y_label=LABELS["length"],
        points=points(rows["age"][is_aged], rows["length"][is_aged]),
        curve=pd.Series(_mean_length(best, shown + best[SEASON] * catch.step / 2), shown),
        joint=joint,
        sampler=partial(_drawn, joint),
    )


def _drawn(joint: Joint, n: int, random: Generator) -> pd.DataFrame:
    """Through the parameters, which keep sl95 above sl50."""
    return pd.DataFrame(_named((joint.best + sampling.errors(joint.covariance, joint.freedom, n, random)).T))


def _named(x: Any) -> dict[str, Any]:
    return {
        "l_inf": np.exp(x[L_INF]),
        "k": np.exp(x[K]),
        "t0": x[T0],
        "cv": np.exp(x[CV]),
        "sl50": np.exp(x[SL50]),
        "sl95": np.exp(x[SL50]) * (1 + np.exp(x[WIDTH])),
        "Z": np.exp(x[Z]),
    }


def _counted(data: Description, age: Floats, length: Floats, counts: Floats) -> _Catch:
    is_aged, step = ~np.isnan(age), data.age_step or 1.0
    if (
        data.rows == "average"
        or data.plus_groups
        or reading.are_means(data, reading.rows_of(data, ["age", "length"], 4), "age")
    ):
        raise InputError("This fit needs the ages and lengths of single fish, or tallies of them, with no plus group.")
    places = reading.age_places(age[is_aged], step)
    if counts[is_aged].sum() < 50 or len(np.unique(places)) < 4 or places.max() > 120:
        raise InputError("This fit needs at least 50 aged fish, in 4 to 120 age classes.")
    recorded = data.class_width or 0
    edges = reading.even_classes(
        length, counts, reading.nearest_width(length.max() / 35, recorded), recorded, True
    ).edges
    edges = np.r_[max(2 * edges[0] - edges[1], 0) / 2, edges, 1.3 * edges[-1]]  # that none fell here is evidence too
    sizes = np.searchsorted(edges, length + 1e-7, side="right") - 1
    aged = np.zeros((places.max() + 3, len(edges) - 1))
    np.add.at(aged, (places, sizes[is_aged]), counts[is_aged])
    measured = np.bincount(sizes, counts, len(edges) - 1)
    aged_share, measured_share = (min(_MOST_FISH / fish.sum(), 1) for fish in (aged, measured))
    ages = (step * np.arange(len(aged))).astype(float)
    return _Catch(aged * aged_share, measured * measured_share, edges, ages, step)


def _priors(catch: _Catch) -> tuple[Floats, Floats]:
    """The centre and standard deviation of each parameter. They are wide, and matter only where the data are silent."""
    small, large = np.interp([0.12, 0.995], catch.measured.cumsum() / catch.measured.sum(), catch.edges[1:])
    lifespan = catch.ages[-2]
    usual = {
        L_INF: (np.log(large), 0.4),
        K: (np.log(2.5 / lifespan), 1),
        T0: (-0.3 * catch.step, 2),
        CV: (np.log(0.1), 0.5),
        SL50: (np.log(small), 0.3),
        WIDTH: (np.log(0.2), 0.6),
        Z: (np.log(7 / lifespan), 1),
        SEASON: (0.5, 1),
    }
    centre, spread = np.array([*usual.values(), *[(0, _STRENGTH_SPREAD)] * len(catch.ages)]).T
    return centre, spread


def _mean_length(x: Floats, age: Floats) -> Floats:
    return np.exp(x[L_INF]) * np.maximum(-np.expm1(-np.exp(x[K]) * np.maximum(age - x[T0], 0)), 0.01)


def _expected(x: Floats, catch: _Catch, M: float) -> Floats:
    """The fish measured in each length class, and then those aged, by age and length.

    The second part is given the lengths, so it does not matter how many of each length were chosen for ageing.
    SEASON is the share of an age class's span over which its fish were caught.
    """
    ages = catch.ages[:, np.newaxis] + x[SEASON] * catch.step * _WITHIN_CLASS
    mean, middles = _mean_length(x, ages)[..., np.newaxis], (catch.edges[1:] + catch.edges[:-1]) / 2
    by_length = np.diff(special.ndtr((catch.edges / mean - 1) / np.exp(x[CV])))
    held = by_length * special.expit(np.log(19) * (middles / np.exp(x[SL50]) - 1) / np.exp(x[WIDTH]))
    fished = integrate.cumulative_trapezoid(held.sum(axis=2).ravel(), ages.ravel(), initial=0).reshape(ages.shape)
    alive = np.exp(x[YEAR_CLASSES:, np.newaxis] - M * ages - (np.exp(x[Z]) - M) * fished)
    caught = np.einsum("as,asl->al", alive, held)
    slips = _MISREAD * np.diff(caught[1:], axis=0)
    caught[1:-1] += slips
    caught[2:] -= slips
    caught = caught / (caught.sum() + 1e-300) + 1e-4 / caught.size  # so that one stray fish cannot steer the fit
    of_length = caught.sum(axis=0)
    return np.r_[catch.measured.sum() * of_length, (catch.aged.sum(axis=0) * caught / of_length).ravel()] + 1e-9


def _flaw(estimates: pd.DataFrame, largest: float, dispersion: float, is_held: bool) -> str:
    (l_inf, sl50), widths = estimates["estimate"][["l_inf", "sl50"]], estimates["high"] / estimates["low"]
    if dispersion > 4:
        return Note("One growth curve and one gear do not fit this catch. Check for mixed sexes, species or gears.")
    if (l_inf > 1.5 * largest and not is_held) or sl50 > 0.9 * l_inf:
        return Note(
            "L∞ comes out at {l_inf} cm, which these fish do not support. Give it from the literature.",
            l_inf=rounded(l_inf, 3),
        )
    if widths["k"] > 6 or widths["Z"] > 6:
        return Note("These fish fix k and Z too poorly. Age more fish, above all the smallest and the largest.")
    return ""
