"""ELEFAN's score, and the search for its highest value. A curve is (l_inf, k, t_anchor, amplitude, peak)."""

import math
from typing import NamedTuple

import numpy as np

from workbench._base.jit import compiled
from workbench.biology import Floats
from workbench.lengths._restructuring import peak_tops, restructured

_TURN = 2 * math.pi


class Peaks(NamedTuple):
    """Restructured samples, and the rules for scoring them. A ``max_age`` of 0 means that it follows from k."""

    values: Floats
    tops: np.ndarray
    available: float  # the sum of all the peaks' tops
    times: Floats
    sines: Floats
    cosines: Floats
    lowest: float
    width: float
    flagging: bool
    max_age: float

    @classmethod
    def of(
        cls,
        counts: Floats,
        times: Floats,
        edges: Floats,
        *,
        window: int,
        square_root: bool,
        flagging: bool,
        max_age: float | None,
    ) -> "Peaks":
        values = restructured(counts, window, square_root)
        tops = peak_tops(values)
        available = float(values[tops == np.arange(tops.shape[1])].sum())
        turns, width = _TURN * (times % 1), (edges[-1] - edges[0]) / (len(edges) - 1)
        sines, cosines = np.sin(turns), np.cos(turns)
        return cls(values, tops, available, times, sines, cosines, edges[0], width, flagging, float(max_age or 0))


@compiled()
def explained(peaks: Peaks, curve: Floats) -> float:
    """The sum of the values of the classes that the cohorts pass through."""
    l_inf, k, anchor, amplitude, peak = curve[0], curve[1], curve[2], curve[3], curve[4]
    values, tops, classes = peaks.values, peaks.tops, peaks.values.shape[1]
    max_age = peaks.max_age if peaks.max_age > 0 else math.ceil(math.log(20) / k)
    yearly, swing = math.exp(-k), amplitude / _TURN
    peak_cos, peak_sin, at_birth = math.cos(_TURN * peak), math.sin(_TURN * peak), math.sin(_TURN * (anchor - peak))
    total, per_cm = 0.0, 1 / peaks.width
    for sample in range(len(values)):
        age = peaks.times[sample] - anchor
        age -= math.ceil(age) - 1  # of the youngest cohort: above 0, and at most 1
        season = peaks.sines[sample] * peak_cos - peaks.cosines[sample] * peak_sin
        left = l_inf * math.exp(-k * (age + swing * (season - at_birth)))
        # Older cohorts are longer, so only the last class and the last peak can be hit again.
        last_class, last_top, credited = -1, -1, 0.0
        while age <= max_age:
            place = (l_inf - left - peaks.lowest) * per_cm
            if place >= classes:
                break
            if place >= 0:
                hit = int(place)
                value, top = values[sample, hit], tops[sample, hit]
                if not peaks.flagging:
                    total += value if hit != last_class else 0.0
                elif top >= 0 and top == last_top:
                    total += values[sample, top] - credited
                    credited = values[sample, top]
                else:
                    total += value
                    credited = value
                last_class, last_top = hit, top
            age += 1
            left *= yearly
    return total


@compiled()
def best_over_anchors(peaks: Peaks, curve: Floats, anchors: int) -> float:
    """The most that this curve explains, at any of some evenly spaced t_anchor."""
    shifted, best = curve.copy(), -math.inf
    for step in range(anchors):
        shifted[2] = curve[2] + step / anchors
        best = max(best, explained(peaks, shifted))
    return best


@compiled()
def evolve(peaks: Peaks, low: Floats, high: Floats, size: int, generations: int, seed: int) -> tuple[float, Floats]:
    """The best curve between the bounds that differential evolution finds, after what it explains.

    The score is a staircase with many summits, which rules out gradients. scipy's version of this search would take
    far longer to propose a curve than to score it.
    """
    np.random.seed(seed)  # noqa: NPY002 (numba keeps a generator for each thread)
    flock, scores = np.empty((size, 5)), np.empty(size)
    trial, curve = np.empty(5), np.empty(5)
    for one in range(size):
        for j in range(5):
            flock[one, j] = _uniform()
        scores[one] = explained(peaks, _scaled(flock[one], low, high, curve))
    for _ in range(generations):
        for one in range(size):
            base, plus, minus = int(size * _uniform()), int(size * _uniform()), int(size * _uniform())
            stride = 0.3 + 0.6 * _uniform()
            for j in range(5):
                gap = flock[plus, j] - flock[minus, j]
                if j in (2, 4):  # seasons lie on a circle
                    moved = flock[base, j] + stride * (gap - math.floor(gap + 0.5))
                    moved -= math.floor(moved)
                else:
                    moved = flock[base, j] + stride * gap
                    if not 0 <= moved <= 1:
                        moved = (flock[base, j] + (moved > 1)) / 2
                trial[j] = moved if _uniform() < 0.9 else flock[one, j]
            score = explained(peaks, _scaled(trial, low, high, curve))
            if score >= scores[one]:
                scores[one] = score
                for j in range(5):
                    flock[one, j] = trial[j]
    best = np.argmax(scores)
    return scores[best], _scaled(flock[best], low, high, curve)


@compiled(inline="always")
def _uniform() -> float:
    return np.random.random()  # noqa: NPY002


@compiled(inline="always")
def _scaled(unit: Floats, low: Floats, high: Floats, curve: Floats) -> Floats:
    """Fill in the curve from five numbers between 0 and 1. k is spread evenly in its logarithm."""
    for j in range(5):
        curve[j] = low[j] + unit[j] * (high[j] - low[j])
    curve[1] = low[1] * (high[1] / low[1]) ** unit[1]
    return curve
