"""The counts engine's eggs: which survive, and how they mutate. They are held as lists of keys and counts."""

import numpy as np
from numpy import uint64
from numpy.typing import NDArray

from workbench._base.jit import helper, pasted
from workbench.biology import Floats
from workbench.santos._model.kernels.binomial import binomials
from workbench.santos._model.kernels.chance import (
    ONE,
    ZERO,
    Ints,
    Word,
    Words,
    draw,
    heads_before,
    split,
    threshold,
    toss_ahead,
)
from workbench.santos._model.kernels.classes import (
    FEW_LEAVING,
    FEW_NEWBORN,
    SMALL_CLASS,
    last_stage_of,
    list_newborn,
    ones_of,
    years_left,
)
from workbench.santos._model.kernels.tally import Rules


@helper
def in_small_classes(counts: Ints, size: int) -> int:
    total = 0
    for i in range(size):
        total += counts[i] * (counts[i] <= SMALL_CLASS)
    return total


@pasted
def thin(counter: Word, counts: Ints, size: int, v: float, stream: Words, work: Ints, chances: Floats) -> Word:
    """Keep each fish in the first ``size`` counts with chance v."""
    large, trials = work[0], work[1]
    counter = toss_ahead(counter, v, in_small_classes(counts, size), stream)
    many, place, before = ZERO, 0, 0
    for i in range(size):
        at, count = uint64(many), counts[i]
        large[at], trials[at], chances[at] = i, count, v
        many += count > SMALL_CLASS
        place += count * (count <= SMALL_CLASS)
        heads = heads_before(stream, place)
        counts[i], before = heads - before, heads
    counter = binomials(counter, trials, chances, many, trials)
    for j in range(many):
        counts[uint64(large[j])] = trials[j]
    return counter


@helper
def _mutate_singly(
    counter: Word,
    keys: Ints,
    counts: Ints,
    size: int,
    anywhere: np.bool_,
    rules: Rules,
    ages: int,
    newborn: Ints,
    singles: NDArray[np.uint32],
) -> Word:
    """Take the small classes out of a list, and mutate their fish one by one.

    A harmful mutation falls ``anywhere`` in the genotype, or else below the parent's lifespan.
    """
    listed, limit = 0, FEW_NEWBORN if anywhere else FEW_LEAVING
    for i in range(size):
        lifespan, few = years_left(keys[i]), counts[i] * (counts[i] <= limit)
        places = rules.bits if anywhere else lifespan
        counts[i] -= few
        # Mark where this parent class begins. The marks of empty ones are overwritten.
        singles[uint64(listed)] = 1 << 24 | places << 16 | lifespan << 8 | ones_of(keys[i])
        listed += few
    flips, parent, byte = threshold(rules.flip_probability), uint64(0), uint64(255)
    lowers = flips // uint64(rules.bits)
    for i in range(listed):
        parent, singles[i] = singles[i] | parent & (uint64(singles[i] >> 24) - ONE), 0
        counter, word = draw(counter)
        place, rest = split(word, parent >> uint64(16) & byte)
        held, rest = parent & byte, rest >> ONE
        own = held + uint64(rest < flips) - (uint64(rest < lowers * held) << ONE)
        newborn[own * uint64(ages) + min(place, parent >> uint64(8) & byte)] += 1
    singles[uint64(listed)] = 0
    return counter


@pasted
def _shorten_together(
    counter: Word,
    keys: Ints,
    counts: Ints,
    size: int,
    low: int,
    width: int,
    ages: int,
    grids: Ints,
    drawn: Ints,
    chances: Floats,
) -> Word:
    """Give the listed fish a harmful mutation below their parent's lifespan, all places alike, a place at a time."""
    hatched, pooled, longest = grids[0], grids[2], 0  # pooled is by [lifespan, ones − low]
    for i in range(size):
        if counts[i]:
            pooled[uint64(years_left(keys[i]) * width + ones_of(keys[i]) - low)] = counts[i]
            longest = max(longest, years_left(keys[i]))
    for lifespan in range(longest, 0, -1):
        for row in range(width):
            drawn[row], chances[row] = pooled[uint64(lifespan * width + row)], 1 / lifespan
        counter = binomials(counter, drawn, chances, width, drawn)
        for row in range(width):
            at = uint64(lifespan * width + row)
            hatched[uint64((low + row) * ages + lifespan - 1)] += drawn[row]
            pooled[at - uint64(width)] += pooled[at] - drawn[row]
            pooled[at] = 0
    return counter


@pasted
def hatch(
    counter: Word,
    v: float,
    low: int,
    high: int,
    ages: int,
    rules: Rules,
    grids: Ints,
    lists: Ints,
    chances: Floats,
    stream: Words,
    singles: NDArray[np.uint32],
) -> Word:
    """From the first grid's eggs, by their parent's [ones, lifespan], to the second's newborn, by their own."""
    eggs, newborn = grids[0], grids[1]
    keys, young, moving, drawn, work = lists[0], lists[1], lists[2], lists[3], lists[4:]
    size = list_newborn(eggs, ages, low, high, keys, young, ZERO)
    counter = thin(counter, young, size, v, stream, work, chances)
    counter = _mutate_singly(counter, keys, young, size, np.True_, rules, ages, newborn, singles)

    # In the larger classes, first those whose harmful mutation shortens their life.
    for i in range(size):
        chances[i] = years_left(keys[i]) / rules.bits
    counter = binomials(counter, young, chances, size, moving)
    for i in range(size):
        eggs[uint64(last_stage_of(keys[i]))] = young[i] - moving[i]
    counter = _mutate_singly(counter, keys, moving, size, np.False_, rules, ages, newborn, singles)
    counter = _shorten_together(counter, keys, moving, size, low, high - low, ages, grids, drawn, chances)

    # Then those whose phenotype has a bit flipped, and of these, those who lose a one by it.
    size = list_newborn(eggs, ages, low, high, keys, young, ZERO)
    for i in range(size):
        moving[i] = young[i]
    if rules.flip_probability < 1:
        counter = thin(counter, moving, size, rules.flip_probability, stream, work, chances)
    for i in range(size):
        chances[i] = ones_of(keys[i]) / rules.bits
    counter = binomials(counter, moving, chances, size, drawn)
    for i in range(size):
        cell, lowered, raised = last_stage_of(keys[i]), drawn[i], moving[i] - drawn[i]
        newborn[uint64(cell)] += young[i] - moving[i]
        newborn[uint64(cell - ages * (lowered > 0))] += lowered  # the first and last rows have no row beyond them
        newborn[uint64(cell + ages * (raised > 0))] += raised
    return counter
