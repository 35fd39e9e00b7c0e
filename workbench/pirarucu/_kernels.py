"""The equations and their compiled integrator, which knows when a path has met its fate."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import RK45

from workbench._base.jit import compiled
from workbench.biology import Floats

FATES = ("undecided", "extinct", "survives", "negative", "singular")
UNDECIDED, EXTINCT, SURVIVES, NEGATIVE, SINGULAR = range(5)
UNHINDERED = -1  # a path that was followed to its last year

# Dormand and Prince's coefficients; the last row of stages is the step itself.
_STAGES = np.zeros((7, 6))
_STAGES[:6, :5], _STAGES[6] = RK45.A, RK45.B
_ERROR = RK45.E.copy()
SINGULAR_WITHIN = 5e-4  # of capacity; nearer to P = k/2 the equations are too stiff to follow
_FIRST_STEP, _SHORTEST_STEP = 0.05, 1e-7
_MOST_YEARS, _MOST_STEPS = 20_000.0, 10_000  # after which a fate is undecided
_ABREAST = 64  # paths that `many_fates` advances together


class Terms(NamedTuple):
    capacity: float
    fertility: float
    hatching: float
    recruitment: float
    egg_loss: float
    larval_loss: float
    male_loss: float
    female_loss: float
    care_deficit: float
    orphans: float


class Goals(NamedTuple):
    """A state wholly below ``doomed`` dies out; one within a share ``near`` of a row of ``havens`` survives."""

    doomed: Floats
    havens: Floats
    near: float


Stages = tuple[float, float, float, float]


@compiled(forceinline=True)
def _changes(state: Stages | Floats, terms: Terms) -> Stages:
    eggs, larvae, males, females = state[0], state[1], state[2], state[3]
    unguarded = terms.care_deficit * larvae + terms.orphans * males**2
    if terms.care_deficit or terms.orphans:
        unguarded /= (males - terms.capacity / 2) ** 2
    return (
        terms.fertility * males * females * (1 - (males + females) / terms.capacity) - terms.egg_loss * eggs,
        terms.hatching * eggs - terms.larval_loss * larvae - unguarded,
        terms.recruitment * larvae / 2 - terms.male_loss * males,
        terms.recruitment * larvae / 2 - terms.female_loss * females,
    )


@compiled(forceinline=True)
def rates(state: Floats, terms: Terms, change: Floats) -> None:
    change[0], change[1], change[2], change[3] = _changes(state, terms)


@compiled(forceinline=True)
def _trouble(before: Stages | Floats, after: Stages | Floats, terms: Terms) -> int:
    gap, old_gap = after[2] - terms.capacity / 2, before[2] - terms.capacity / 2
    if (terms.care_deficit or terms.orphans) and (abs(gap) < SINGULAR_WITHIN * terms.capacity or gap * old_gap < 0):
        return SINGULAR
    return NEGATIVE if min(after[0], after[1], after[2], after[3]) < 0 else UNDECIDED


@compiled(forceinline=True)
def _arrival(state: Stages | Floats, goals: Goals) -> int:
    doomed = True
    for stage in range(4):
        doomed &= state[stage] < goals.doomed[stage]
    for haven in range(len(goals.havens)):
        near = True
        for stage in range(4):
            near &= abs(state[stage] - goals.havens[haven, stage]) < goals.near * goals.havens[haven, stage]
        if near:
            return SURVIVES
    return EXTINCT if doomed else UNDECIDED


@compiled(forceinline=True)
def _growth(error: float) -> float:
    """The factor for the next step, from the sum of squared errors in this one."""
    return min(5.0, max(0.2, 0.9 * error**-0.1)) if np.isfinite(error) else 0.2


@compiled()
def travel(
    state: Floats, years: float, terms: Terms, goals: Goals, tolerance: float, most_steps: int
) -> tuple[int, float, bool]:
    """Advance ``state`` until its fate is known or the years or steps are used up.

    Returns the fate, the years travelled, and whether the adults ever passed the capacity.
    """
    work = np.empty((8, 4))
    slopes, trial = work[:7], work[7]
    crowded = state[2] + state[3] > terms.capacity
    trouble = _trouble(state, state, terms)
    if trouble:
        return trouble, 0.0, crowded
    rates(state, terms, slopes[0])
    time, step = 0.0, _FIRST_STEP
    for _ in range(most_steps):
        fate = _arrival(state, goals)
        if fate or time >= years:
            return fate, time, crowded
        step = min(step, years - time)
        for row in range(1, 7):
            for stage in range(4):
                change = 0.0
                for earlier in range(row):
                    change += _STAGES[row, earlier] * slopes[earlier, stage]
                trial[stage] = state[stage] + step * change
            rates(trial, terms, slopes[row])
        error = 1e-20
        for stage in range(4):
            slip = 0.0
            for row in range(7):
                slip += _ERROR[row] * slopes[row, stage]
            size = max(state[stage], abs(trial[stage])) + terms.capacity * (1e-3 if stage > 1 else 1.0)
            error += (step * slip / (tolerance * size)) ** 2
        trouble = _trouble(state, trial, terms)
        if trouble:  # close in on it, or find that the step was only too long
            if step < _SHORTEST_STEP:
                return trouble, time, crowded
            step /= 4
            continue
        if error <= 1:
            time = years if step == years - time else time + step
            for stage in range(4):
                state[stage], slopes[0, stage] = trial[stage], slopes[6, stage]
            crowded |= state[2] + state[3] > terms.capacity
        step *= _growth(error)
    return UNDECIDED, time, crowded


@compiled()
def follow(path: Floats, times: Floats, terms: Terms, tolerance: float) -> tuple[int, int]:
    """Fill in ``path`` at ``times`` from its first row. Returns the rows filled, and the trouble that stopped it.

    A path that meets trouble ends there, and its last time is moved to match.
    """
    no_goals = Goals(np.zeros(4), np.zeros((0, 4)), 0.0)
    for row in range(1, len(times)):
        for stage in range(4):
            path[row, stage] = path[row - 1, stage]
        span = times[row] - times[row - 1]
        trouble, elapsed, _ = travel(path[row], span, terms, no_goals, tolerance, 2_000_000)
        if elapsed < span:
            times[row] = times[row - 1] + elapsed
            return row + (elapsed > 0), trouble
    return len(times), UNHINDERED


@compiled()
def fates(starts: Floats, terms: Terms, goals: Goals, tolerance: float) -> tuple[NDArray[np.int8], NDArray[np.bool_]]:
    """The fate of each row of ``starts``, and whether it passes the capacity on its way."""
    found, crowded = np.empty(len(starts), np.int8), np.empty(len(starts), np.bool_)
    for row in range(len(starts)):
        found[row], _, crowded[row] = travel(starts[row].copy(), _MOST_YEARS, terms, goals, tolerance, _MOST_STEPS)
    return found, crowded


@compiled(forceinline=True)
def _of(rows: Floats, lane: int) -> Stages:
    return rows[0, lane], rows[1, lane], rows[2, lane], rows[3, lane]


@compiled(forceinline=True)
def _put(rows: Floats, lane: int, values: Stages) -> None:
    rows[0, lane], rows[1, lane], rows[2, lane], rows[3, lane] = values


@compiled()
def _try_steps(
    state: Floats, step: Floats, slopes: Floats, trial: Floats, error: Floats, terms: Terms, tolerance: float, used: int
) -> None:
    """A step of `travel` in each of the first ``used`` lanes. Lanes are the inner loops, which run several at once."""
    for row in range(1, 7):
        for stage in range(4):
            for lane in range(used):
                change = 0.0
                for earlier in range(6):  # a fixed count is unrolled
                    change += _STAGES[row, earlier] * slopes[earlier, stage, lane] if earlier < row else 0.0
                trial[stage, lane] = state[stage, lane] + step[lane] * change
        into = slopes[row]
        for lane in range(used):
            _put(into, lane, _changes(_of(trial, lane), terms))
    error[:] = 1e-20
    for stage in range(4):
        for lane in range(used):
            slip = 0.0
            for row in range(7):
                slip += _ERROR[row] * slopes[row, stage, lane]
            size = max(state[stage, lane], abs(trial[stage, lane])) + terms.capacity * (1e-3 if stage > 1 else 1.0)
            error[lane] += (step[lane] * slip / (tolerance * size)) ** 2


@compiled()
def many_fates(
    starts: Floats, terms: Terms, goals: Goals, tolerance: float
) -> tuple[NDArray[np.int8], NDArray[np.bool_]]:
    """Exactly `fates`, but quicker for a map. Within one path each sum waits for the last, so paths go abreast."""
    found, crowded = np.zeros(len(starts), np.int8), starts[:, 2] + starts[:, 3] > terms.capacity
    state, trial, slopes = np.zeros((4, _ABREAST)), np.zeros((4, _ABREAST)), np.zeros((7, 4, _ABREAST))
    time, step, error = np.zeros(_ABREAST), np.zeros(_ABREAST), np.zeros(_ABREAST)
    path, steps = np.zeros(_ABREAST, np.intp), np.zeros(_ABREAST, np.intp)
    first_slope, last_slope = slopes[0], slopes[6]
    begun = used = 0
    while used or begun < len(starts):
        while used < _ABREAST and begun < len(starts):
            start = starts[begun, 0], starts[begun, 1], starts[begun, 2], starts[begun, 3]
            found[begun] = _trouble(start, start, terms) or _arrival(start, goals)
            if not found[begun]:
                _put(state, used, start)
                _put(first_slope, used, _changes(start, terms))
                path[used], time[used], step[used], steps[used] = begun, 0.0, _FIRST_STEP, 0
                used += 1
            begun += 1

        _try_steps(state, step, slopes, trial, error, terms, tolerance, used)
        for lane in range(used - 1, -1, -1):
            steps[lane] += 1
            fate = _trouble(_of(state, lane), _of(trial, lane), terms)
            if not fate:
                if error[lane] <= 1:
                    time[lane] = _MOST_YEARS if step[lane] == _MOST_YEARS - time[lane] else time[lane] + step[lane]
                    _put(state, lane, _of(trial, lane))
                    _put(first_slope, lane, _of(last_slope, lane))
                    crowded[path[lane]] |= state[2, lane] + state[3, lane] > terms.capacity
                    fate = _arrival(_of(state, lane), goals) if steps[lane] < _MOST_STEPS else UNDECIDED
                step[lane] = min(step[lane] * _growth(error[lane]), _MOST_YEARS - time[lane])
            elif step[lane] >= _SHORTEST_STEP:
                fate, step[lane] = UNDECIDED, step[lane] / 4
            if fate or time[lane] >= _MOST_YEARS or steps[lane] == _MOST_STEPS:
                found[path[lane]] = fate
                used -= 1  # the last lane takes its place
                _put(state, lane, _of(state, used))
                _put(first_slope, lane, _of(first_slope, used))
                path[lane], time[lane], step[lane], steps[lane] = path[used], time[used], step[used], steps[used]
    return found, crowded
