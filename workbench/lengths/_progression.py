"""Whether modes move up the lengths from date to date. Without that, any fitted growth is chance.

The thresholds are set on simulated stocks: those that spawn all year, or whose dates are shuffled, should fail.
"""

import math

import numpy as np
from scipy.ndimage import gaussian_filter1d

from workbench._text import InputError, warning
from workbench.biology import Floats
from workbench.lengths._cohorts import Candidate, Cohorts
from workbench.lengths._hauls import Problem, Trial

_SHUFFLES = 999
_NEIGHBOURS = 4  # each sample is compared with this many that follow it


def require_moving_modes(cohorts: Cohorts, fit: Candidate) -> list[str]:
    """Refuse samples whose modes do not move, and give a note if they do so only faintly."""
    dates = len(cohorts.times)
    # Few dates have few orders, so even the true one cannot stand out far.
    allowed = 0.01 if dates >= 8 else max(0.05, 4.5 / math.factorial(dates))
    chance = _chance_of_progression(cohorts.counts, cohorts.times, cohorts.mids, cohorts.large)
    gain, explained = _gain_from_movement(fit)
    per_fish = gain / fit.trial.problem.counts.sum()
    if chance > allowed or gain < 30 or per_fish < 0.04 or explained < 0.5:
        raise InputError(
            "The samples cannot fix growth: they show no modes that move up the lengths from date to date. Spawning "
            "may last all year, the gear may miss the young, the fish or dates may be too few, or the dates may be "
            "wrong. Take growth from ages, from tagging or from a published study."
        )
    if chance > 0.02 or per_fish < 0.06 or explained < 0.8:
        return [
            warning(
                "The modes move only faintly or unevenly, so the fit may have joined the wrong ones, and the intervals "
                "may miss the truth. Check the curve against the histograms, and against other studies."
            )
        ]
    return []


def _gain_from_movement(fit: Candidate) -> tuple[float, float]:
    """What the fit's moving modes take off the deviance, and which share of the differences among dates they explain.

    The rival is a stock with the same lengths on every date. Both may have any shape on average, so only change counts.
    """
    counts, log_catch = fit.trial.problem.counts, fit.trial.log_catch
    moving, still = _with_any_shape(counts, log_catch), _with_any_shape(counts, np.zeros_like(log_catch))
    differences = still.dispersion - min(fit.noise, moving.dispersion)
    explained = (still.dispersion - moving.dispersion) / differences if differences > 0 else 0.0
    return (still.misfit - moving.misfit) / max(1, moving.dispersion), explained


def _with_any_shape(counts: Floats, log_catch: Floats) -> Trial:
    classes = counts.shape[1]
    slopes = np.broadcast_to(np.eye(classes), (*counts.shape, classes))
    shares = np.exp(log_catch) / np.exp(log_catch).sum(axis=1, keepdims=True)
    usual = np.log((counts.sum(axis=0) + 0.1) / (counts.sum(axis=1) @ shares + 0.1))
    problem = Problem(counts=counts, model=lambda x: (log_catch + x, slopes), usual=usual, spread=np.full(classes, 3.0))
    return Trial(problem, usual).improved(12, tolerance=0.5)


def _chance_of_progression(counts: Floats, times: Floats, mids: Floats, large: float) -> float:
    """The share of shuffled dates under which the samples' modes line up as well as under the true dates.

    ``counts`` are by sample and class, and ``large`` is a length that few fish exceed. What sets each sample apart from
    the average is grown forward to later dates, and matched with what sets those apart, at the k that does best.
    """
    roots = gaussian_filter1d(np.sqrt(counts / counts.sum(axis=1, keepdims=True)), 0.7, axis=1)
    marks = roots - roots.mean(axis=0)
    marks -= gaussian_filter1d(marks, len(mids) / 8, axis=1)  # a haul's broad liking for large or small fish
    marks /= np.linalg.norm(marks, axis=1, keepdims=True) + 1e-12
    marks *= np.sqrt(counts.sum(axis=1, keepdims=True))  # a small sample's marks are mostly noise

    # How well sample a, grown by each value of k·time, matches sample b.
    l_inf, step, steps = 1.15 * large, 0.02, 100
    grown = l_inf - (l_inf - mids) * np.exp(-step * np.arange(steps))[:, None]
    matches = np.stack([marks @ np.interp(grown, mids, later).T for later in marks], axis=1)

    early, late = np.nonzero(np.triu(np.tri(len(times), k=_NEIGHBOURS), 1))
    growths = np.outer(times[late] - times[early], np.geomspace(0.08, 6, 30))
    growths = np.minimum(np.round(growths / step).astype(int), steps - 1)

    def agreement(order: np.ndarray) -> float:
        return matches[order[early, None], order[late, None], growths].sum(axis=0).max()

    random, true = np.random.default_rng(0), agreement(np.arange(len(times)))
    as_good = sum(agreement(random.permutation(len(times))) >= true - 1e-9 for _ in range(_SHUFFLES))
    return (as_good + 1) / (_SHUFFLES + 1)
