"""Von Bertalanffy's growth curve, fitted to ages and lengths."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import optimize

from workbench import biology, reading
from workbench._base.checks import number
from workbench._text import InputError, Note, rounded, term, warning
from workbench.biology import Floats
from workbench.fitting._key import Sample, aged_sample
from workbench.fitting._regression import LABELS, points, require_spread, robust_covariance, strays
from workbench.fitting._result import Fit, Joint, delta_method, vague
from workbench.reading import describe

_NAMES = ("l_inf", "k", "t0")


def growth(
    table: Any,
    *,
    l_inf: float | None = None,
    k: float | None = None,
    t0: float | None = None,
    key: bool | None = None,
    **choices: Any,
) -> Fit:
    """Von Bertalanffy's ``l_inf`` (cm), ``k`` (per year) and ``t0`` (years) by least squares (Anjos 2017, eq. 2.7).

    The table has an ``age`` and a ``length`` for each fish or tally. A parameter that is given is held, and the others
    are fitted to go with it. Where only some fish were aged, an `age_length_key` weights them, unless ``key=False``.
    The ``choices`` are those of `describe`.

    >>> from workbench import fitting
    >>> fit = fitting.growth(fitting.simulated_sample())
    >>> round(fit.l_inf), round(fit.k, 2)
    (100, 0.22)
    """
    given = {"l_inf": (l_inf, 0), "k": (k, 0), "t0": (t0, -np.inf)}
    held = {name: number(name, value, above=low) for name, (value, low) in given.items() if value is not None}
    data = describe(table, **choices)
    sample = aged_sample(data, ["age", "length"], 4, key=key)
    age, length = sample.rows["age"], sample.rows["length"]
    require_spread("age", age, 3 - min(len(held), 1))
    totals = pd.DataFrame({"fish": sample.weights, "length": sample.weights * length}).groupby(age).sum()
    ages, fish = totals.index.to_numpy(), totals["fish"].to_numpy()
    best = _least_squares(ages, totals["length"].to_numpy() / fish, fish, held)

    l_inf, k, t0 = best
    remaining = np.exp(-k * (age - t0))
    fitted = l_inf * (1 - remaining)
    slopes = np.column_stack([1 - remaining, l_inf * (age - t0) * remaining, -l_inf * k * remaining])
    free = [place for place, name in enumerate(_NAMES) if name not in held]
    covariance, freedom = np.zeros((3, 3)), np.inf
    if free:
        are_means = reading.are_means(data, sample.rows, "age")
        covariance[np.ix_(free, free)], freedom = robust_covariance(sample, slopes[:, free], length - fitted, are_means)
    joint = Joint(best, covariance, freedom, lambda x, at: x[0] * -np.expm1(-x[1] * (at - x[2])))
    wald = delta_method(lambda x: dict(zip(_NAMES, x, strict=True)), joint, ["l_inf", "k"])
    estimates = wald.estimates

    notes = [*sample.rows.notes, *vague(estimates, ["l_inf", "k"], Note("A wider range of ages would help."))]
    notes += strays(sample.rows, (length - fitted) / np.sqrt(np.maximum(fitted, length.min())))
    if held:
        values = (Note.join(" = ", [term(name), rounded(value)]) for name, value in held.items())
        notes.append(Note("Held as given: {values}.", values=Note.join(", ", values)))
    if l_inf > 1.5 * length.max():
        notes.append(warning("L∞ is far beyond the largest fish, so it is an extrapolation."))
    if "k" not in held:
        notes += _selection_warning(sample, ages, fish, l_inf)
    shown = np.linspace(0, 1.05 * age.max(), 100)
    seen_over_fitted = np.average(length / np.maximum(fitted, 1e-9), weights=sample.weights * fitted**2)
    return Fit(
        name=Note("Growth"),
        estimates=estimates,
        notes=tuple(notes),
        flaw=sample.flaw or _flaw(estimates, held, length, seen_over_fitted),
        x_label=LABELS["age"],
        y_label=LABELS["length"],
        points=points(age, length),
        curve=pd.Series(biology.length_at_age(shown, l_inf=l_inf, k=k, t0=t0), shown),
        joint=joint,
        sampler=wald.draw if free else None,
    )


def _least_squares(ages: Floats, means: Floats, fish: Floats, held: dict[str, float]) -> Floats:
    """Given k, the curve is a straight line in exp(−k·age), so only k needs a search."""

    def best_at(k: float) -> tuple[float, float, float]:
        """The squared error of the best curve ``top − gap·remaining``, and those two."""
        remaining = np.exp(-k * np.maximum(ages - held.get("t0", ages[0]), -1 / k))
        if "t0" in held:
            top = gap = held.get("l_inf") or (fish * (1 - remaining)) @ means / (fish @ (1 - remaining) ** 2)
        elif "l_inf" in held:
            top = held["l_inf"]
            gap = (fish * remaining) @ (top - means) / (fish @ remaining**2)
        else:
            centred = remaining - np.average(remaining, weights=fish)
            gap = -(fish * centred) @ means / (fish @ centred**2)
            top = np.average(means + gap * remaining, weights=fish)
        return float(fish @ (top - gap * remaining - means) ** 2), top, gap

    k, place = held.get("k"), None
    if k is None:
        grid = np.log(np.geomspace(0.005, 60, 60) / np.ptp(ages))
        place = int(np.argmin([best_at(np.exp(log_k))[0] for log_k in grid]))
        bounds = grid[[max(place - 1, 0), min(place + 1, len(grid) - 1)]]
        k = np.exp(optimize.minimize_scalar(lambda x: best_at(np.exp(x))[0], bounds=bounds, options={"xatol": 1e-10}).x)
    _, top, gap = best_at(k)
    if place in (0, 59) or gap <= 0 or top <= 0:
        if "l_inf" in held:
            raise InputError(
                "No growth curve with l_inf {l_inf:g} fits fish whose mean lengths run from {first:.3g} to {last:.3g}. "
                "Check that both are in cm, or leave l_inf to be fitted.",
                l_inf=held["l_inf"],
                first=means[0],
                last=means[-1],
            )
        if place == 0:
            raise InputError(
                "No growth curve fits, because length does not level off with age: add older fish, or give l_inf from "
                "the literature."
            )
        raise InputError(
            "No growth curve fits, because length does not rise steadily with age: add younger fish, or give l_inf "
            "from the literature."
        )
    return np.array([top, k, held.get("t0", ages[0] + np.log(gap / top) / k)])


def _selection_warning(sample: Sample, ages: Floats, fish: Floats, l_inf: float) -> list[str]:
    """Gear that takes only the largest of the young fish flattens the curve, and no interval shows it."""
    youngest = sample.rows["age"] < ages[0] + min(np.ptp(ages) / 5, 0.99)
    mean_length = np.average(sample.rows["length"][youngest], weights=sample.weights[youngest])
    next_youngest = ~youngest & (sample.rows["age"] < ages[0] + 2 * min(np.ptp(ages) / 5, 0.99) + 0.02)
    is_scarce = sample.weights[youngest].sum() < 0.75 * sample.weights[next_youngest].sum()
    if not (is_scarce or mean_length > 0.45 * l_inf):
        return []
    return [
        warning(
            "Young fish are scarce or missing. If the gear is selective and takes only the largest of them, k is too "
            "low and L∞ too high, by more than the intervals say. Add small fish caught with a finer mesh.",
            kind="selection",
        )
    ]


def _flaw(estimates: pd.DataFrame, held: dict[str, float], lengths: Floats, seen_over_fitted: float) -> str:
    l_inf, _, low, high = estimates.loc["l_inf"]
    remedy = Note("Add older fish, or give l_inf from the literature.")
    if "l_inf" not in held and l_inf > 2 * lengths.max():
        return Note(
            "L∞ comes out at {l_inf} cm, over twice the largest fish, and cannot be trusted. {remedy}",
            l_inf=rounded(l_inf, 3),
            remedy=remedy,
        )
    if high > 5 * low:
        return Note(
            "L∞ could be anything from {low} to {high} cm. {remedy}",
            low=rounded(low, 2),
            high=rounded(high, 2),
            remedy=remedy,
        )
    if not 0.85 < seen_over_fitted < 1.18:
        return Note(
            "The curve with the given values misses these fish. Check that all are of one stock, in cm and years."
        )
    return ""
