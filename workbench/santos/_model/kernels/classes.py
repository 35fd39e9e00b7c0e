"""How the counts engine's loops hold their classes of interchangeable fish."""

from typing import NamedTuple

import numpy as np
from numpy import uint64
from numpy.typing import NDArray

from workbench._base.jit import helper, inlined
from workbench.biology import Floats
from workbench.santos._model.kernels.chance import Ints, Words

# Columns of the table of classes. A lifespan is the last age that the genotype allows.
ONES, LIFESPAN, AGE, JUVENILES, ADULTS = range(5)

# Up to these numbers, a toss or a draw for each fish is quicker than binomial draws for all.
SMALL_CLASS = 100
FEW_NEWBORN = 20
FEW_LEAVING = 256

# Within the loops a class has one key. From the top down, it holds the years left to live, the ones, and the stage:
# the place of [ones, age] in a flattened table. So a key turns negative when its class outlives its lifespan.
ONE_YEAR = 1 - 2**32


@inlined
def years_left(key: int) -> int:
    return key >> 32


@inlined
def ones_of(key: int) -> int:
    return key >> 16 & 255


@inlined
def stage_of(key: int) -> int:
    return key & 65535


@inlined
def last_stage_of(key: int) -> int:
    """The place of [ones, lifespan]."""
    return (key & 65535) + (key >> 32)


def packed(classes: Ints, ages: int) -> Ints:
    """Keys, juveniles and adults from a table of classes, for a life table of so many ages."""
    ones, lifespan, age, juveniles, adults = classes.T
    return np.array([(lifespan - age) << 32 | ones << 16 | ones * ages + age, juveniles, adults])


def unpacked(classes: Ints, ages: int) -> Ints:
    keys, juveniles, adults = classes[:, classes[1:].any(axis=0)]
    ones, age = np.divmod(keys & 65535, ages)
    return np.column_stack([ones, age + (keys >> 32), age, juveniles, adults])


@helper
def list_newborn(grid: Ints, ages: int, low: int, high: int, keys: Ints, counts: Ints, listed: int) -> int:
    """Empty a grid by [ones, lifespan] onto the end of a list of classes, at age 0. Returns the list's new length."""
    for ones in range(low, high):
        for lifespan in range(ages):
            cell, row = uint64(ones * ages + lifespan), uint64(listed)
            keys[row], counts[row] = lifespan << 32 | ones << 16 | ones * ages, grid[cell]
            listed += grid[cell] > 0
            grid[cell] = 0
    return listed


class Room(NamedTuple):
    """The loops' working memory. It has a place for every class that could exist, and most are never touched."""

    classes: Ints  # keys, juveniles and adults
    lists: Ints
    chances: Floats
    tosses: Words
    grids: Ints  # flattened [ones, age] or [ones, lifespan], and empty between uses
    singles: NDArray[np.uint32]  # empty between uses


def room_for(bits: int, ages: int) -> Room:
    cells = (bits + 1) * ages
    rows = cells * (ages + 1) // 2 + 1
    return Room(
        classes=np.empty((3, rows), np.int64),
        lists=np.empty((6, 2 * rows), np.int64),
        chances=np.empty(2 * rows),
        tosses=np.empty((2, 2 * rows * SMALL_CLASS // 64 + 1), uint64),
        grids=np.zeros((4, cells), np.int64),
        singles=np.zeros(cells * FEW_LEAVING + 1, np.uint32),
    )
