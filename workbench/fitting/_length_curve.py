"""Total mortality Z from lengths, with growth to turn them into ages."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from scipy import optimize, special

from workbench import biology, reading
from workbench._base import sampling
from workbench._base.checks import number, one_of
from workbench._text import InputError, Note, assumption, rounded, warning
from workbench.biology import Floats
from workbench.fitting._catch_curves import (
    DOES_NOT_FALL,
    NEEDS_GROWTH,
    chosen_classes,
    mortality_fit,
    regression,
    require_counts,
)
from workbench.fitting._design import quota_flaw
from workbench.fitting._result import Fit, Joint, slopes_of
from workbench.reading import Classes, Description, Rows, describe

_NAME, _LABELS = (
    Note("Length-converted catch curve"),
    (Note("Relative age (years)"), Note("ln(catch ÷ Δt)", kind="logarithm")),
)
_DEVIATES = special.ndtri((np.arange(61) + 0.5) / 61)  # equally likely growers, slow to fast
_USUAL_CV, _CV_DOUBT = 0.1, 0.04


def length_catch_curve(
    table: Any,
    *,
    l_inf: float | None = None,
    k: float | None = None,
    column: Any = None,
    lengths: tuple[float, float] | None = None,
    bin_width: float | None = None,
    method: str = "auto",
    **choices: Any,
) -> Fit:
    """``Z`` and ``S`` from the length-converted catch curve: ln(catch ÷ the years a class lasts) against relative age.

    ``table`` has a row per fish with its ``length``, grouped in classes of ``bin_width`` cm (about a 25th of L∞), or
    tallies with each class's lower ``length`` or ``mid_length``, and the catch in ``column``. ``lengths`` limits the
    middles of the classes used. The ``choices`` are those of `describe`.

    ``method`` is "regression", the textbook line from the peak to 90% of L∞, or "likelihood", which starts a class past
    the peak and allows that fish of one age differ in length. "auto" is the likelihood, but for catches that are not
    counts and where ``lengths`` is given.

    >>> from workbench import fitting
    >>> round(fitting.length_catch_curve(fitting.simulated_sample(), l_inf=100, k=0.22).Z, 1)
    0.6
    """
    if l_inf is None or k is None:
        raise InputError(NEEDS_GROWTH)
    l_inf, k = number("l_inf", l_inf, above=0), number("k", k, above=0)
    one_of("method", method, ("auto", "regression", "likelihood"))
    fit_at = partial(_fitted, describe(table, column=column, **choices), lengths, bin_width, method)
    return replace(fit_at(k, l_inf), follower=partial(_with_growth, fit_at, l_inf, k))


def _with_growth(
    fit_at: Callable[[float, float], Fit], l_inf: float, k: float, draws: pd.DataFrame, given: pd.DataFrame
) -> pd.DataFrame:
    """Lengths fix only Z/k. That depends on L∞, and a little on the k that goes with it."""
    growth = pd.DataFrame({"l_inf": l_inf, "k": k}, given.index).assign(**sampling.earlier(given, ["l_inf", "k"]))

    def z_over_k(other: float) -> float:
        its_k = k if other == l_inf else growth["k"].iloc[(growth["l_inf"] - other).abs().argmin()]
        return fit_at(its_k, other).Z / its_k

    Z = draws["Z"] * growth["k"] / k * sampling.along_l_inf(z_over_k, l_inf, growth)
    return draws.assign(Z=Z, S=np.exp(-Z))


def _fitted(
    data: Description, lengths: tuple[float, float] | None, bin_width: float | None, method: str, k: float, l_inf: float
) -> Fit:
    require_counts(data)
    rows = reading.rows_of(data, ["length"], 3, keep_plus=True)
    if data.has("age") and reading.are_means(data, rows, "age"):
        raise InputError(
            "These lengths are the means of age classes, and say nothing of how many fish have each length."
        )
    flaw = _check_against_growth(rows, l_inf) or quota_flaw(data)
    width = None if bin_width is None else number("bin_width", bin_width, l_inf / 1000)
    catch = _catch_at_length(data, rows, l_inf, width)
    are_counts = (rows.counts % 1 == 0).all()

    ageable = catch.edges[1:] < l_inf
    ageable[-1] &= not catch.is_open
    if ageable.sum() < 3:
        raise InputError(
            "Only {n} length classes lie below l_inf ({l_inf:g}), and a fit needs 3. Check that both are in cm, or "
            "measure fish more finely.",
            n=ageable.sum(),
            l_inf=l_inf,
        )
    edges = catch.edges[: ageable.sum() + 1]
    middles = (catch.edges[1:] + catch.edges[:-1]) / 2
    ages = biology.age_at_length(middles[ageable], l_inf=l_inf, k=k)
    rates = catch.amounts[ageable] / np.diff(biology.age_at_length(edges, l_inf=l_inf, k=k))
    used = chosen_classes("lengths", middles, rates, lengths)
    if method == "regression" or (method == "auto" and (lengths is not None or not are_counts)):
        if beyond := catch.amounts[~ageable].sum():
            rows.notes.append(
                Note("A catch of {beyond:g} in classes that reach L∞ cannot be aged, and stays out.", beyond=beyond)
            )
        used = used[ageable] & (lengths is not None or middles[ageable] <= 0.9 * l_inf)
        if are_counts:
            rows.notes.append(
                warning(
                    "Under heavy fishing a regression gives too low a Z, by more than its interval says. Prefer "
                    'method="likelihood".'
                )
            )
        return regression(_NAME, ages, rates, used, rows.notes, _LABELS, flaw)

    weights = np.ones(len(used))
    if lengths is None:
        used = np.arange(len(used)) > _peak(ages, rates, catch.amounts[ageable])  # at it, the gear may still miss some
        used &= catch.edges[:-1] < 1.35 * l_inf
        weights = _eased_in(catch, used, l_inf, k)
    joint, cv = _by_likelihood(catch, used, weights[used], l_inf, k)
    rows.notes.append(
        assumption(
            "Lengths at one age are taken to vary by {cv:.0%}. The interval of Z leaves out any error in L∞ and k, and "
            "assumes steady recruitment: strong and weak year classes move Z by more than it says.",
            cv=cv,
        )
    )
    if catch.amounts[used].sum() < 30:
        flaw = flaw or Note(
            "Only {n:.0f} fish lie past the peak of the catch. Measure more fish.", n=catch.amounts[used].sum()
        )
    caught = rates > 0
    points = pd.DataFrame({"x": ages[caught], "y": np.log(rates[caught]), "used": used[ageable][caught]})
    expected = np.zeros(len(used))
    expected[used] = catch.amounts[used].sum() * _shares(_limits(catch, used), l_inf, joint.best[0] / k, cv)
    durations = np.diff(biology.age_at_length(edges, l_inf=l_inf, k=k))
    drawn = used[ageable]
    curve = pd.Series(np.log(expected[ageable][drawn] / durations[drawn]), ages[drawn])
    return mortality_fit(_NAME, joint, points, curve, rows.notes, _LABELS, flaw)


def _check_against_growth(rows: Rows, l_inf: float) -> str:
    lengths = rows["length"][rows.counts > 0]
    if not len(lengths):
        raise InputError("Every count is 0, so there are no fish to fit.")
    largest, above = lengths.max(), rows.counts[rows["length"] >= l_inf].sum() / rows.counts.sum()
    remedy = Note("Check that the lengths and l_inf are both in cm, and of one species.")
    if largest < 0.35 * l_inf:
        raise InputError(
            "The fish are far smaller than l_inf ({l_inf:g}): the largest is {largest}. {remedy}",
            l_inf=l_inf,
            largest=rounded(largest),
            remedy=remedy,
        )
    if above > 0.5:
        raise InputError(
            "{above:.0%} of the fish are longer than l_inf ({l_inf:g}). {remedy}",
            above=above,
            l_inf=l_inf,
            remedy=remedy,
        )
    if largest < 0.55 * l_inf:
        rows.notes.append(
            warning(
                "The largest fish is only {share:.0%} of L∞. If the gear misses large fish, Z is too high.",
                share=largest / l_inf,
            )
        )
    if above <= 0.25:
        return ""
    return Note(
        "{above:.0%} of the fish are longer than L∞, so their lengths say little of age. {remedy}",
        above=above,
        remedy=remedy,
    )


def _catch_at_length(data: Description, rows: Rows, l_inf: float, width: float | None) -> Classes:
    plus = reading.plus_length(data)
    length, recorded = np.minimum(rows["length"], plus), data.class_width or 0
    are_middles = data.length_marks == "middle"
    if recorded > l_inf / 100:
        rows.notes.extend(reading.marks_note(data))
    totals = pd.Series(rows.counts).groupby(length).sum()
    marks, amounts = totals.index.to_numpy(), totals.to_numpy()
    if limits := _uneven_limits(reading.written_limits(data), plus):
        places = np.searchsorted(limits, marks + 1e-6) - 1
        caught = np.bincount(places, amounts, len(limits) - 1).astype(float)
        return Classes(np.array(limits), caught, bool(np.isfinite(plus)))
    if width is None and data.rows == "tally" and reading.are_means(data, rows, "length") and len(marks) < 100:
        edges = reading.own_edges(marks, amounts, recorded)
        if edges is not None and not are_middles:
            rows.notes.append(assumption("The classes are uneven: each is taken to reach the start of the next."))
            return Classes(edges, amounts, bool(np.isfinite(plus)))
        if edges is not None:
            raise InputError("The mid-lengths are unevenly spaced. Give the classes' lower limits, as column 'length'.")
        width = recorded if recorded >= l_inf / 100 and "age" not in data.table else None
    wanted = width or l_inf / 25
    width = reading.nearest_width(wanted, recorded)
    if abs(width - wanted) > 0.05 * wanted and wanted != l_inf / 25:
        rows.notes.append(
            Note(
                "Classes are {width} cm wide, to fit the {recorded} cm recorded.",
                width=rounded(width, 3),
                recorded=rounded(recorded, 3),
            )
        )
    return reading.even_classes(marks, amounts, width, recorded, are_middles)._replace(is_open=bool(np.isfinite(plus)))


def _uneven_limits(limits: list[list[float]], plus: float) -> list[float]:
    """Of classes that the table gives in several widths, the limits that cut none of them."""
    if len({round(high - low, 6) for low, high in limits}) < 2:
        return []
    edges = sorted({edge for pair in limits for edge in pair if not any(low < edge < high for low, high in limits)})
    return edges if np.isinf(plus) else [*(edge for edge in edges if edge < plus), plus, 2 * plus - limits[-1][0]]


def _peak(ages: Floats, rates: Floats, amounts: Floats) -> int:
    """The class where the catch peaks. The narrow mode of young fish that are only partly caught is passed over."""
    highest = int(np.argmax(rates))
    within_a_year = np.abs(ages[:, np.newaxis] - ages) < 0.5
    fullest = int(np.argmax(within_a_year @ amounts * (within_a_year.sum(axis=1) > 1)))
    return fullest if ages[fullest] > ages[highest] + 0.7 else highest


def _eased_in(catch: Classes, used: np.ndarray, l_inf: float, k: float) -> Floats:
    """Weights that rise over the first year of age. A sharp start would cut one year class, which tilts Z."""
    middles = np.minimum((catch.edges[1:] + catch.edges[:-1]) / 2, 0.99 * l_inf)
    start = min(catch.edges[np.argmax(used)], 0.98 * l_inf)
    years = np.maximum(np.log((l_inf - start) / (l_inf - middles)) / k, 0)
    if not catch.amounts[used].any():
        return np.ones(len(used))
    span = min(1.0, 1.5 * np.average(years[used], weights=catch.amounts[used]))  # less, if they live but months
    return np.minimum(years / span, 1)


def _limits(catch: Classes, used: np.ndarray) -> Floats:
    """The edges of the used classes. Where the catch peters out, the last also covers the fish that were not seen."""
    places = np.flatnonzero(used)
    edges = catch.edges[places[0] : places[-1] + 2].copy()
    if used[-1] and (catch.is_open or catch.amounts[-1] < 5):
        edges[-1] = np.inf
    return edges


def _shares(edges: Floats, l_inf: float, z_over_k: float, cv: float) -> Floats:
    """Of the catch between the edges, where each fish has its own L∞ and numbers fall steadily with age."""
    own_l_inf = l_inf * (1 + cv * _DEVIATES)
    reaching = (np.maximum(1 - edges[:, np.newaxis] / own_l_inf, 0) ** z_over_k).mean(axis=1)
    shares = -np.diff(reaching)
    return shares / max(shares.sum(), 1e-300) + 1e-9


def _by_likelihood(catch: Classes, used: np.ndarray, weights: Floats, l_inf: float, k: float) -> tuple[Joint, float]:
    """Z, and the spread of lengths at an age, which is fitted too but leans towards the usual 10%."""
    seen = catch.amounts[used]
    if (seen > 0).sum() < 3:
        raise InputError(
            "Only {n} classes lie on the falling side of the catch curve, and a fit needs 3. Add larger fish, or check "
            "l_inf.",
            n=(seen > 0).sum(),
        )
    edges, weighted = _limits(catch, used), weights * seen
    n = weighted.sum()

    def shares(x: Floats) -> Floats:
        thinned = weights * _shares(edges, l_inf, np.exp(x[0]), x[1])
        return thinned / thinned.sum()

    def misfit(x: Floats, dispersion: float) -> float:
        deviance = special.xlogy(weighted, weighted / (n * shares(x))).sum()
        return deviance / dispersion + ((x[1] - _USUAL_CV) / _CV_DOUBT) ** 2 / 2

    best, dispersion = np.array([1.0, _USUAL_CV]), 1.0
    for _ in range(2):  # the second time, knowing how much more than by chance the classes scatter
        best = optimize.minimize(
            misfit, best, (dispersion,), "Nelder-Mead", bounds=[(-3, 4.5), (0.001, 0.25)], options={"xatol": 1e-5}
        ).x
        expected = n * shares(best) / weights
        full = expected >= min(2, np.sort(expected)[-3])
        freedom = max(full.sum() - 2, 1)
        dispersion = max(np.sum((seen - expected)[full] ** 2 / expected[full]) / freedom, 1)
    if not -2.9 < best[0] < 4.4:
        raise InputError(DOES_NOT_FALL)

    scores = slopes_of(shares, best) / shares(best)[:, np.newaxis]
    prior = np.diag([0, _CV_DOUBT**-2])
    bread = np.linalg.inv((scores.T * weights * expected) @ scores / dispersion + prior)
    covariance = bread @ ((scores.T * weights**2 * expected) @ scores / dispersion + prior) @ bread
    Z = k * np.exp(best[0])
    return Joint(np.array([Z]), Z**2 * covariance[:1, :1], freedom if dispersion > 1 else np.inf), best[1]
