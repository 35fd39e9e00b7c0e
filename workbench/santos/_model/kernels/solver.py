"""The compiled linear algebra behind `equilibrium`.

With ``v`` the chance of surviving competition, ``R[d, s]`` is the lifetime number of surviving offspring of a
newborn with lifespan ``d`` and ``s`` ones. Offspring that keep ``d`` follow the tridiagonal operator
``A_d = (1 − d/bits) · Flip · diag(R[d])``. The stock is at rest when the largest eigenvalue over all ``d`` is 1.
"""

import numpy as np

from workbench._base.jit import compiled, helper
from workbench.biology import Floats
from workbench.santos._model.kernels.chance import Ints


@helper
def _lifetime_offspring(births: Floats, v: float, last: int, offspring: Floats) -> None:
    surviving = 1.0
    for age in range(last + 1):
        surviving = surviving * v if surviving > 1e-200 else 0.0  # subnormal numbers are slow
        for ones in range(births.shape[1]):
            earlier = offspring[age - 1, ones] if age else 0.0
            offspring[age, ones] = earlier + surviving * births[age, ones]


@helper
def _declines(offspring: Floats, lifespan: int, flip: float, pivots: Floats) -> bool:
    """Whether A's largest eigenvalue is below 1, which is when all pivots of I − A are positive."""
    bits = len(pivots) - 1
    kept = 1 - lifespan / bits
    moving = kept * flip / bits
    coupling = moving * moving
    for ones in range(bits + 1):
        here = offspring[lifespan, ones]
        pivot = 1 - kept * (1 - flip) * here
        if ones:
            pivot -= coupling * ones * (bits - ones + 1) * here * offspring[lifespan, ones - 1] / pivots[ones - 1]
        if pivot <= 0:
            return False
        pivots[ones] = pivot
    return True


@helper
def _solve(offspring: Floats, lifespan: int, flip: float, pivots: Floats, x: Floats) -> None:
    """Replace x by the solution y of (I − A) y = x, for a lifespan that declines."""
    _declines(offspring, lifespan, flip, pivots)
    bits = len(pivots) - 1
    moving = (1 - lifespan / bits) * flip / bits
    for ones in range(1, bits + 1):
        x[ones] += moving * (bits - ones + 1) * offspring[lifespan, ones - 1] * x[ones - 1] / pivots[ones - 1]
    x[bits] /= pivots[bits]
    for ones in range(bits - 1, -1, -1):
        x[ones] = (x[ones] + moving * (ones + 1) * offspring[lifespan, ones + 1] * x[ones + 1]) / pivots[ones]


@helper
def _longer_lives_decline(
    births: Floats, most_births: Floats, v: float, flip: float, offspring: Floats, pivots: Floats
) -> bool:
    """Whether every lifespan beyond ``births`` declines at v, even with ``most_births`` at each later age for ever."""
    ages, phenotypes = births.shape
    _lifetime_offspring(births, v, ages - 1, offspring)
    for ones in range(phenotypes):
        offspring[ages, ones] = offspring[ages - 1, ones] + most_births[ones] * v ** (ages + 1.0) / (1 - v)
    return _declines(offspring, ages, flip, pivots)


def resting_newborn(births: Floats, most_births: Floats, flip: float) -> tuple[float, Floats, bool]:
    """The v at rest, newborn by [lifespan, ones] up to a factor, and whether no longer life could do better.

    ``births[age, ones]`` is the brood at that age expected of a newborn, were there no competition. No later age has
    more than ``most_births``. There are no lifespans if the stock dies out.
    """
    ages, phenotypes = births.shape
    newborn, offspring, work = np.zeros(births.shape), np.empty((ages + 1, phenotypes)), np.zeros((2, phenotypes))
    v, lifespans, is_final = _rest(births, most_births, flip, newborn, offspring, work, np.arange(ages, dtype=np.int64))
    return v, newborn[:lifespans], is_final


@compiled()
def _rest(
    births: Floats, most_births: Floats, flip: float, newborn: Floats, offspring: Floats, work: Floats, candidates: Ints
) -> tuple[float, int, bool]:
    count, phenotypes = births.shape
    bits, pivots, mutants = phenotypes - 1, work[0], work[1]
    # Bisect on v. A lifespan that declines where another grows cannot be the top one, and is dropped.
    low, high, v = 0.0, 1.0, 0.5
    while low < v < high:
        _lifetime_offspring(births, v, candidates[count - 1], offspring)
        growing = 0
        for i in range(count):
            if not _declines(offspring, candidates[i], flip, pivots):
                candidates[growing] = candidates[i]
                growing += 1
        if growing:
            high, count = v, growing
        else:
            low = v
        v = (low + high) / 2
    if high == 1:
        return 1.0, 0, False

    top = candidates[count - 1]
    v = low * (1 - 1e-14)  # clear of rounding, so that every pivot is positive
    _lifetime_offspring(births, v, top, offspring)
    for ones in range(phenotypes):
        newborn[top, ones] = 1.0
    for _ in range(3):  # inverse iteration, next to the eigenvalue
        _solve(offspring, top, flip, pivots, newborn[top])
        for ones in range(phenotypes):
            newborn[top, ones] *= 1e-14
    # The mutants are those born into each shorter lifespan, by their parent's ones.
    for lifespan in range(top - 1, -1, -1):
        for ones in range(phenotypes):
            mutants[ones] += offspring[lifespan + 1, ones] * newborn[lifespan + 1, ones] / bits
            lowered = mutants[ones] * flip * ones / bits
            newborn[lifespan, ones] += mutants[ones] * (1 - flip)
            newborn[lifespan, max(ones - 1, 0)] += lowered
            newborn[lifespan, min(ones + 1, bits)] += mutants[ones] * flip * (bits - ones) / bits
        _solve(offspring, lifespan, flip, pivots, newborn[lifespan])
    return v, top + 1, _longer_lives_decline(births, most_births, v, flip, offspring, pivots)
