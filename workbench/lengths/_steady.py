"""Two straight-line methods for the pooled catch of a steady stock: Powell–Wetherall, and the gear's ogive."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from workbench._base import sampling
from workbench._base.allowances import allowance
from workbench._base.checks import number, shown, whole
from workbench._text import InputError, Note, assumption, warning
from workbench.biology import Floats, age_at_length, length_at_age
from workbench.lengths._frequencies import Frequencies
from workbench.lengths._reading import frequencies
from workbench.lengths._result import LengthFit, summarised

_DRAWS = 4000


def powell_wetherall(
    samples: Any, *, between: tuple[float, float] | None = None, replicates: int = 1000, seed: int = 1, **choices: Any
) -> LengthFit:
    """``l_inf`` and ``z_over_k`` from the pooled samples, which should span a year. They need no dates.

    The mean length of the fish above a cut-off, less the cut-off, falls along a line that reaches zero at L∞.
    ``between`` gives the first and last mid-length of the fully selected classes. By default they run from just past
    the commonest class until 1% of the fish, or 10 fish, are left. The intervals are from a bootstrap. The
    ``choices`` are those of `frequencies`.

    >>> from workbench import lengths
    >>> round(lengths.powell_wetherall(lengths.simulated_samples(l_inf=50), replicates=100).l_inf, -1)
    50.0
    """
    samples, random = frequencies(samples, **choices), np.random.default_rng(whole("seed", seed, 0))
    replicates = whole("replicates", replicates, 40, 100_000)
    mids, cuts, counts = samples._mids, samples._edges[:-1], _pooled(samples)
    left = np.cumsum(counts[::-1])[::-1]
    usual = (mids > mids[np.argmax(counts)]) & (left >= max(10, counts.sum() / 100))
    used = _chosen(mids, between, usual) & (left > 0)
    span = _span(mids, used, "Powell–Wetherall")

    def excess(counts: Floats) -> Floats:
        with np.errstate(invalid="ignore"):
            return np.cumsum((counts * mids)[::-1])[::-1] / np.cumsum(counts[::-1])[::-1] - cuts

    def line(counts: Floats) -> Floats:
        y = excess(counts)
        seen = used & np.isfinite(y)
        return np.polyfit(cuts[seen], y[seen], 1) if seen.sum() > 1 else np.zeros(2)

    slope, intercept = line(counts)
    by_sample, fish = samples.counts.to_numpy(), round(counts.sum())
    slopes, intercepts = np.transpose([line(_redrawn(by_sample, fish, random)) for _ in range(replicates)])
    sound = (slopes > -1) & (slopes < 0)
    if not -1 < slope < 0 or sound.mean() < 0.975:
        raise InputError(
            "Over {span} the Powell–Wetherall line has slope {slope:.2g}, which must lie clearly between −1 and 0. "
            "Choose other classes with between=, or use another method.",
            span=span,
            slope=slope,
        )
    best = {"l_inf": -intercept / slope, "z_over_k": -1 - 1 / slope}
    draws = {"l_inf": -intercepts[sound] / slopes[sound], "z_over_k": -1 - 1 / slopes[sound]}
    notes = [
        *samples.notes,
        Note("The line is fitted to {span}. That choice drives the result: try others with between=.", span=span),
        warning(
            "The method takes recruitment as steady and all fish as growing alike. Where they differ, l_inf comes out "
            "too high and the intervals often miss the truth. Take it as a rough check, and hold no other fit's L∞ at "
            "it."
        ),
    ]
    if best["l_inf"] > 1.2 * samples._quantile(1):
        notes.append(
            warning(
                "l_inf lies far above the largest fish ({largest:g} cm), so it is an extrapolation.",
                largest=samples._quantile(1),
            )
        )
    if (beyond := samples._share_above(best["l_inf"])) > 0.01:
        notes.append(warning("{beyond:.0%} of the fish exceed this l_inf, so it is probably too low.", beyond=beyond))
    ends = np.array([cuts[used][0], best["l_inf"]])
    return LengthFit(
        name="Powell–Wetherall",
        notes=tuple(notes),
        x_label=Note("Cut-off length (cm)"),
        y_label=Note("Mean excess length (cm)"),
        points=pd.DataFrame({"x": cuts, "y": excess(counts), "used": used}).dropna(),
        curve=pd.Series(intercept + slope * ends, ends),
        samples=samples,
        **summarised(best, draws),
    )


def ogive(
    samples: Any, *, l_inf: float, k: float, between: tuple[float, float] | None = None, seed: int = 1, **choices: Any
) -> LengthFit:
    """The lengths ``sl50``, ``sl75`` and ``sl95`` at which the gear keeps 50, 75 and 95% of the fish.

    The length-converted catch curve of the pooled samples is extended back to the small classes. What was caught
    there, as a share of what that line expects, is the gear's selection (Sparre and Venema 1997). ``between`` gives the
    first and last mid-length of the catch curve. By default it runs from just past its top until fish are scarce. The
    intervals allow for strong and weak year classes. The ``choices`` are those of `frequencies`.

    >>> from workbench import lengths
    >>> round(lengths.ogive(lengths.simulated_samples(sl50=15), l_inf=50, k=0.6).sl50)
    15
    """
    samples, random = frequencies(samples, **choices), np.random.default_rng(whole("seed", seed, 0))
    curve = {"l_inf": samples._checked_l_inf(l_inf), "k": number("k", k, above=0)}
    counts, edges = _pooled(samples), samples._edges
    usable = (counts > 0) & (edges[1:] < l_inf) & (edges[1:] < edges[-1])
    mids = samples._mids[usable]
    _span(mids, np.ones(len(mids), bool), Note("The catch curve"))
    ages = age_at_length(mids, **curve)
    stays = age_at_length(edges[1:][usable], **curve) - age_at_length(edges[:-1][usable], **curve)
    y = np.log(counts[usable] / stays)
    used = _chosen(mids, between, (mids > mids[np.argmax(y)]) & (mids <= mids[y > 0.2].max(initial=0)))
    span = _span(mids, used, Note("The catch curve"))
    descent, descent_covariance = _line(ages[used], y[used])
    if descent[0] >= 0:
        raise InputError("The catch curve does not fall over {span}. Choose other classes with between=.", span=span)

    kept = np.exp(y - np.polyval(descent, ages))
    rising = (mids < mids[used][0]) & (kept < 1)
    if rising.sum() < 3:
        raise InputError(
            "An ogive needs 3 partly selected classes below {length:g} cm, but has {n}. The gear may cut sharply, near "
            "that length. Narrower classes may show its shape.",
            length=mids[used][0],
            n=rising.sum(),
        )
    ascent, ascent_covariance = _line(ages[rising], special.logit(kept[rising]))
    if ascent[0] <= 0 or ascent[1] >= 0:
        raise InputError(
            "Selection does not rise through a half below {length:g} cm, so there is no ogive. Check that the samples "
            "hold the small fish caught, or choose other classes with between=.",
            length=mids[used][0],
        )

    # The ogive's points all hang on the catch curve, so its error is added to theirs.
    design = np.column_stack([ages[rising], np.ones(rising.sum())])
    knock_on = np.linalg.pinv(design) @ (design / (1 - kept[rising, None]))
    covariance = ascent_covariance + knock_on @ descent_covariance @ knock_on.T
    best, draws = _selection_lengths(ascent, covariance, curve, len(samples._years.unique()), random)

    notes = [
        *samples.notes,
        assumption(
            "The catch curve is fitted to {span}, with l_inf {l_inf:.4g} cm and k {k:.3g} taken as exact.",
            span=span,
            l_inf=l_inf,
            k=k,
        ),
        assumption(
            "Small fish are taken to die as fast as those that are fished, and the gear to keep all large fish alike."
        ),
    ]
    if (beyond := samples._share_above(l_inf)) > 0:
        notes.append(
            Note("{percent:.2g}% of the fish exceed l_inf. They have no age, and are left out.", percent=100 * beyond)
        )
    if samples.dated and samples.counts.columns.quarter.nunique() < 3:
        notes.append(
            warning("The samples miss half the year or more, so a passing cohort may be mistaken for the gear's edge.")
        )
    result = summarised(best, draws)
    _, _, low, high = result["estimates"].loc["sl50"]
    shown_to = mids <= max(best["sl95"] * 1.25, mids[used][2])
    along = np.linspace(edges[:-1][usable][0], mids[shown_to][-1], 200)
    return LengthFit(
        name=Note("The gear's ogive"),
        notes=tuple(notes),
        flaw=Note("sl50 could be anything from {low:.3g} to {high:.3g} cm. Measure more fish.", low=low, high=high)
        if high > 3 * low
        else "",
        x_label=Note("Length (cm)"),
        y_label=Note("Share kept by the gear"),
        points=pd.DataFrame({"x": mids, "y": kept, "used": rising})[shown_to],
        curve=pd.Series(special.expit(np.polyval(ascent, age_at_length(along, **curve))), along),
        samples=samples,
        follower=partial(_with_growth, partial(ogive, samples, k=k, between=between), l_inf),
        **result,
    )


def _with_growth(
    refit: Callable[..., LengthFit], l_inf: float, draws: pd.DataFrame, given: pd.DataFrame
) -> pd.DataFrame:
    """The whole ogive moves with its sl50. Only L∞ moves that: k just sets the unit of age."""
    growth = sampling.earlier(given, ["l_inf", "k"])
    return draws.mul(sampling.along_l_inf(lambda other: refit(l_inf=other).sl50, l_inf, growth), axis=0)


def _selection_lengths(
    ascent: Floats, covariance: Floats, curve: dict[str, float], years: int, random: np.random.Generator
) -> tuple[dict[str, float], dict[str, Floats]]:
    """Estimates and draws, from the line of the logit of selection against age.

    The draws move the age at half selection and the ogive's spread in their logarithms, so that none is negative.
    """
    slope, intercept = ascent
    age = -intercept / slope
    to_logarithms = np.array([[-1 / slope, 1 / intercept], [-1 / slope, 0]])
    moves = np.exp(random.multivariate_normal([0, 0], to_logarithms @ covariance @ to_logarithms.T, _DRAWS))
    # A strong or weak year class is mistaken for the gear, and more so where more cohorts meet it.
    unseen = allowance("ogive") * (0.5 / curve["k"]) ** 0.3 / min(years, 3) ** 0.25
    moves *= random.lognormal(0, unseen, (_DRAWS, 1))
    best, draws = {}, {}
    for name, share in {"sl50": 0.5, "sl75": 0.75, "sl95": 0.95}.items():
        later = special.logit(share) / slope
        best[name] = float(length_at_age(age + later, **curve))
        draws[name] = length_at_age(moves @ [age, later], **curve)
    return best, draws


def _pooled(samples: Frequencies) -> Floats:
    """All the samples together, scaled to the number of fish measured."""
    counts = samples.counts.sum(axis=1).to_numpy()
    return counts * (samples._measured.sum() / counts.sum())


def _redrawn(counts: Floats, fish: int, random: np.random.Generator) -> Floats:
    """Pooled counts as they might have been. Whole samples are redrawn where there are enough, as well as fish."""
    if counts.shape[1] >= 6:
        counts = random.choice(counts, counts.shape[1], axis=1)
    return random.multinomial(fish, counts.sum(axis=1) / counts.sum()).astype(float)


def _chosen(mids: Floats, between: Any, usual: np.ndarray) -> np.ndarray:
    if between is None:
        return usual
    if not isinstance(between, tuple | list) or len(between) != 2:
        raise InputError("between is {between}, but must be two mid-lengths, as (first, last).", between=shown(between))
    first = number(Note("The first length of between"), between[0], 0)
    return (mids >= first) & (mids <= number(Note("The last length of between"), between[1], above=first))


def _span(mids: Floats, used: np.ndarray, method: str) -> str:
    if used.sum() < 3:
        raise InputError(
            "{method} has {n} fully selected classes to fit, but needs 3. Use narrower classes, measure more fish, or "
            "choose the classes with between=.",
            method=method,
            n=used.sum(),
        )
    return Note("the classes from {first:g} to {last:g} cm", first=mids[used][0], last=mids[used][-1])


def _line(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """Slope and intercept, and their covariance."""
    return np.polyfit(x, y, 1, cov=True)
