"""Exact binomial draws, singly and in batches."""

import math

import numpy as np

from workbench._base.jit import helper, inlined
from workbench.biology import Floats
from workbench.santos._model.kernels.chance import ONE, ZERO, Ints, Word, Words, count_ones, scratch, toss, uniform

_LEAST_MEAN = 10  # of the rarer outcome, for rejection sampling
_RARE = 0.1  # below this mean, one uniform number nearly always settles a draw
_BATCH = 256


@helper
def _binomial_by_inversion(counter: Word, trials: int, p: float) -> tuple[Word, int]:
    while True:
        counter, rest = uniform(counter)
        if rest < 1 - trials * p:  # a lower bound on P(0) that needs no exponential
            return counter, 0
        mass = math.exp(trials * math.log1p(-p))
        odds = p / (1 - p)
        for successes in range(min(trials, 100) + 1):  # beyond 100 lies less than rounding error
            if rest < mass:
                return counter, successes
            rest -= mass
            mass *= odds * (trials - successes) / (successes + 1)


_LOG_FACTORIAL = np.array([math.lgamma(k + 1) for k in range(2048)])
_STIRLING = np.array(
    [math.lgamma(k + 1) - (k + 0.5) * math.log(k + 1) + k + 1 - math.log(2 * math.pi) / 2 for k in range(64)]
)


@inlined
def _stirling_error(k: float) -> float:
    if k < len(_STIRLING):
        return _STIRLING[np.int64(k)]
    x = 1 / (k + 1)
    return (1 / 12 - (1 / 360 - x * x / 1260) * x * x) * x


@helper
def _log_mass_ratio(k: float, mode: float, n: float, p: float) -> float:
    """ln P(k) − ln P(mode)."""
    if n < len(_LOG_FACTORIAL):
        table = _LOG_FACTORIAL
        return (
            table[np.int64(mode)]
            + table[np.int64(n - mode)]
            - table[np.int64(k)]
            - table[np.int64(n - k)]
            + (k - mode) * math.log(p / (1 - p))
        )
    return (
        (mode + 0.5) * math.log1p((mode - k) / (k + 1))
        + (n - mode + 0.5) * math.log1p((k - mode) / (n - k + 1))
        + (k - mode) * math.log((n - k + 1) * p / ((k + 1) * (1 - p)))
        + _stirling_error(mode) + _stirling_error(n - mode) - _stirling_error(k) - _stirling_error(n - k)
    )  # fmt: skip


@inlined
def _hat(n: float, p: float) -> tuple[float, float, float]:
    """Transformed rejection (Hörmann 1993), for p ≤ 1/2: the standard deviation, and his a and b."""
    spread = math.sqrt(n * p * (1 - p))
    b = 1.15 + 2.53 * spread
    return spread, -0.0873 + 0.0248 * b + 0.01 * p, b


@inlined
def _propose(n: float, p: float, u: float, height: float) -> tuple[float, bool]:
    """A candidate from two uniform numbers, and whether it is accepted at a glance."""
    _, a, b = _hat(n, p)
    edge = 0.5 - abs(u - 0.5)
    return np.floor((2 * a / edge + b) * (u - 0.5) + n * p + 0.5), (edge >= 0.07) & ((0.92 - height) * b >= 4.2)


@inlined
def _accepts(k: float, n: float, p: float, u: float, height: float) -> bool:
    if not 0 <= k <= n:
        return False
    spread, a, b = _hat(n, p)
    edge, variance, mode = 0.5 - abs(u - 0.5), spread * spread, np.floor((n + 1) * p)
    log_height = math.log(height * (2.83 * b + 5.1) * spread * edge * edge / (b * (a + b * edge * edge)))
    gap = abs(k - mode)
    if n >= len(_LOG_FACTORIAL) and gap < variance / 2 - 1:  # the normal curve nearly always settles it
        above_normal = log_height * variance + gap * gap / 2
        if abs(above_normal) > gap * (((gap / 3 + 0.625) * gap + 1 / 6) / variance + 0.5):
            return above_normal < 0
    return log_height <= _log_mass_ratio(k, mode, n, p)


@helper
def _binomial_by_rejection(counter: Word, n: float, p: float) -> tuple[Word, float]:
    while True:
        counter, u = uniform(counter)
        counter, height = uniform(counter)
        k, at_a_glance = _propose(n, p, u, height)
        if at_a_glance or _accepts(k, n, p, u, height):
            return counter, k


@helper
def binomial(counter: Word, trials: int, p: float) -> tuple[Word, int]:
    rarer = min(p, 1 - p)
    if trials == 0 or rarer <= 0:
        return counter, trials * (p >= 1)
    if trials * rarer < _LEAST_MEAN:
        counter, drawn = _binomial_by_inversion(counter, trials, rarer)
    else:
        counter, k = _binomial_by_rejection(counter, float(trials), rarer)
        drawn = int(k)
    return counter, drawn if p <= 0.5 else trials - drawn


@helper
def _by_rejection(counter: Word, trials: Ints, chances: Floats, places: Words, size: int, drawn: Ints) -> Word:
    """The draws at the first ``size`` places. Their first proposals are made side by side."""
    n, p, k = scratch(_BATCH, np.float64), scratch(_BATCH, np.float64), scratch(_BATCH, np.float64)
    u, height = scratch(_BATCH, np.float64), scratch(_BATCH, np.float64)
    settled, doubtful = scratch(_BATCH, np.int64), scratch(_BATCH, np.int64)
    for j in range(size):
        n[j], p[j] = trials[places[j]], min(chances[places[j]], 1 - chances[places[j]])
        counter, u[j] = uniform(counter)
        counter, height[j] = uniform(counter)
    for j in range(size):
        k[j], settled[j] = _propose(n[j], p[j], u[j], height[j])
    doubts = 0
    for j in range(size):
        doubtful[doubts] = j
        doubts += 1 - settled[j]
    for doubt in range(doubts):
        j = doubtful[doubt]
        if not _accepts(k[j], n[j], p[j], u[j], height[j]):
            counter, k[j] = _binomial_by_rejection(counter, n[j], p[j])
    for j in range(size):
        i, rare = places[j], np.int64(k[j])
        drawn[i] = rare + (chances[i] > 0.5) * (trials[i] - 2 * rare)
    return counter


@inlined
def _pass_over_rare(counter: Word, trials: Ints, chances: Floats, i: Word, end: Word, drawn: Ints) -> tuple[Word, Word]:
    """The commonest case, in a loop of its own: an event is rare and does not happen. Returns where that ends."""
    while i < end:
        mean = trials[i] * chances[i]
        after, u = uniform(counter)
        if not (0 < mean < _RARE and u < 1 - mean):
            break
        counter, drawn[i], i = after, 0, i + ONE
    return counter, i


@helper
def binomials(counter: Word, trials: Ints, chances: Floats, size: int, drawn: Ints) -> Word:
    """Write the first ``size`` draws to ``drawn``, which may be ``trials``. Large ones wait for a batch's end."""
    large = scratch(_BATCH, np.uint64)
    i, end = np.uint64(0), np.uint64(size)
    while i < end:
        made = waiting = ZERO
        shared, tosses, left = 0.0, np.uint64(0), 0  # neighbours often share a chance, and so a word of tosses
        while i < end and made < _BATCH:
            if not left:
                first = i
                counter, i = _pass_over_rare(counter, trials, chances, i, min(end, i + np.uint64(_BATCH - made)), drawn)
                made += np.int64(i - first)
                if i == end or made == _BATCH:
                    break
            count, chance = trials[i], chances[i]
            at, i = i, i + ONE
            rarer = min(chance, 1 - chance)
            if count * rarer <= 0:  # empty places must not move a batch's end, and so the draws
                drawn[at] = count * (chance >= 1)
                continue
            made += 1
            if count >= 64 and count * rarer >= _LEAST_MEAN:
                large[waiting] = at
                waiting += 1
                continue
            left, shared = left * (chance == shared), chance
            if count > left or count == 64:
                if count >= 64 or count * rarer < _RARE:
                    counter, rare = _binomial_by_inversion(counter, count, rarer)
                    drawn[at] = rare if chance <= 0.5 else count - rare
                    continue
                counter, tosses = toss(counter, np.uint64(chance * 2.0**64))
                left = 64
            drawn[at] = count_ones(tosses << np.uint64(64 - count))
            tosses, left = tosses >> np.uint64(count), left - count
        if waiting:
            counter = _by_rejection(counter, trials, chances, large, waiting, drawn)
    return counter
