"""The counts engine's year: binomial draws on the numbers of interchangeable fish.

Newborn join the end of the list of classes, so the adults gather in its first rows, the ``elders``. A slow stock has
thousands of rows after those, and the loops look only at their juveniles.

Indices are unsigned where it matters, which spares numba's check for counting from the end.
"""

import numpy as np
from numpy import uint64

from workbench._base.jit import compiled, helper, pasted
from workbench.biology import Floats
from workbench.santos._model.kernels.binomial import binomials
from workbench.santos._model.kernels.births import hatch, in_small_classes
from workbench.santos._model.kernels.chance import ONE, ZERO, Ints, Word, Words, heads_before, toss_ahead
from workbench.santos._model.kernels.classes import (
    ONE_YEAR,
    SMALL_CLASS,
    Room,
    last_stage_of,
    list_newborn,
    ones_of,
    stage_of,
)
from workbench.santos._model.kernels.tally import ALIVE, CAUGHT, MATURE, Rules, clear, complete
from workbench.santos._model.life_table import LifeTable


@helper
def _survey(classes: Ints, rows: int) -> tuple[int, int, int]:
    """The number of fish, and the range of their ones."""
    keys, juveniles, adults = classes[0], classes[1], classes[2]
    size, low, high = 0, 255, 0
    for row in range(rows):
        size += juveniles[row] + adults[row]
        low, high = min(low, ones_of(keys[row])), max(high, ones_of(keys[row]))
    return size, low, high + 1


@helper
def _count(classes: Ints, rows: int, elders: int, low: int, high: int, grids: Ints, tally: Floats) -> None:
    """Write the year's census to the tally."""
    keys, juveniles, adults = classes[0], classes[1], classes[2]
    immature, mature, ages = grids[2], grids[3], tally.shape[2]
    for row in range(rows):
        immature[uint64(stage_of(keys[row]))] += juveniles[row]
    for row in range(elders):
        mature[uint64(stage_of(keys[row]))] += adults[row]
    all_alive, all_mature = tally[ALIVE].flat, tally[MATURE].flat
    for stage in range(uint64(low * ages), uint64(high * ages)):
        all_alive[stage], all_mature[stage] = immature[stage] + mature[stage], mature[stage]
        immature[stage] = mature[stage] = 0


@pasted
def _mature(
    counter: Word, classes: Ints, rows: int, elders: int, maturing: Floats, matured: Ints, chances: Floats
) -> tuple[Word, int]:
    """Returns the counter, and how many rows are now elders."""
    keys, juveniles, adults = classes[0], classes[1], classes[2]
    for row in range(rows):
        chances[row] = maturing.flat[uint64(stage_of(keys[row]))]
    ripe = elders  # the rows after these are too young to mature
    for row in range(rows):
        ripe = max(ripe, (row + 1) * (chances[row] > 0))
    counter = binomials(counter, juveniles, chances, ripe, matured)
    elders = 0
    for row in range(ripe):
        juveniles[row] -= matured[row]
        adults[row] += matured[row]
        elders = max(elders, (row + 1) * (adults[row] > 0))
    return counter, elders


@pasted
def _catch(
    counter: Word, classes: Ints, rows: int, elders: int, capture: Floats, landed: Floats, fish: Ints, chances: Floats
) -> Word:
    keys, juveniles, adults = classes[0], classes[1], classes[2]
    for row in range(rows):  # an elder row takes two places in the list, and each later row one
        at = uint64(row + min(row, elders))
        fish[at], fish[at + ONE] = juveniles[row], adults[row]
        chances[at] = chances[at + ONE] = capture.flat[uint64(stage_of(keys[row]))]
    counter = binomials(counter, fish, chances, rows + elders, fish)
    for row in range(rows):
        at = uint64(row + min(row, elders))
        if row < elders or fish[at]:
            young, old = fish[at], fish[at + ONE] * (row < elders)
            juveniles[row] -= young
            adults[row] -= old
            landed.flat[uint64(stage_of(keys[row]))] += young + old
    return counter


@helper
def _grow_older(classes: Ints, rows: int, elders: int, stream: Words, large: Ints, trials: Ints) -> tuple[int, int]:
    """Read each small class's survivors from the tosses, and keep the rows that have both fish and life left.

    Large classes are only listed, with their new places, or -1 if they die of age. Returns the numbers kept and listed.
    """
    keys, juveniles, adults, width = classes[0], classes[1], classes[2], classes.shape[1]
    kept = many = place = before = 0
    for row in range(elders):
        key, at, fish = keys[row] + ONE_YEAR, uint64(kept), 0
        for kind in range(1, 3):
            count = classes[kind, row]
            if count > SMALL_CLASS:
                large[uint64(many)], trials[uint64(many)] = kind * width + kept if key >= 0 else -1, count
                many += 1
            else:
                place += count
                heads = heads_before(stream, place)
                count, before = heads - before, heads
            classes[kind, at] = count
            fish += count
        keys[at] = key
        kept += (key | fish - 1) >= 0  # neither is negative
    for row in range(uint64(kept), uint64(elders)):
        adults[row] = 0
    for row in range(uint64(elders), uint64(rows)):  # the same, for juveniles alone
        key, at, count = keys[row] + ONE_YEAR, uint64(kept), juveniles[row]
        if count > SMALL_CLASS:
            large[uint64(many)], trials[uint64(many)] = width + kept if key >= 0 else -1, count
            many += 1
        else:
            place += count
            heads = heads_before(stream, place)
            count, before = heads - before, heads
        keys[at], juveniles[at] = key, count
        kept += (key | count - 1) >= 0
    return kept, many


@pasted
def _compete(
    counter: Word, classes: Ints, rows: int, elders: int, v: float, stream: Words, lists: Ints, chances: Floats
) -> tuple[Word, int]:
    """Each fish survives with chance v, and grows a year older. Returns the counter and the rows left."""
    large, trials = lists[0], lists[1]
    counter = toss_ahead(counter, v, in_small_classes(classes[1], rows) + in_small_classes(classes[2], elders), stream)
    rows, many = _grow_older(classes, rows, elders, stream, large, trials)
    for i in range(many):
        chances[i] = v
    counter = binomials(counter, trials, chances, many, trials)
    for i in range(many):
        if large[i] >= 0:
            classes.flat[large[i]] = trials[i]
    return counter, rows


@compiled()
def advance_classes(
    room: Room,
    rows: int,
    state: Words,
    table: LifeTable,
    is_fished: bool,
    rules: Rules,
    has_census: bool,
    tally: Floats,
    totals: Floats,
    by_age: Floats,
) -> tuple[int, int, int]:
    """Run the room's first ``rows`` classes for a year per row of ``totals``, or until extinction or overshoot.

    Returns the years run, the rows now in use and the number of fish. ``tally`` keeps the last census. Without a
    census, only each year's number of fish is written.
    """
    classes, lists, chances, stream, grids, singles = room
    keys, juveniles, adults, eggs, newborn = classes[0], classes[1], classes[2], grids[0], grids[1]
    counter, ages = state[0], table.length.shape[1]
    elders, low, high, year = rows, ZERO, rules.bits + 1, 0
    while True:
        counted_low, counted_high = low, high
        size, low, high = _survey(classes, rows)
        if year == len(totals) or not 0 < size < rules.capacity:
            break
        v = 1 - size / rules.capacity
        totals[year, 0] = size
        if has_census:
            clear(tally, counted_low, counted_high)
            _count(classes, rows, elders, low, high, grids, tally)
        counter, elders = _mature(counter, classes, rows, elders, table.maturing, lists[0], chances)
        for row in range(elders):
            brood = np.int64(table.brood.flat[uint64(stage_of(keys[row]))])
            eggs[uint64(last_stage_of(keys[row]))] += adults[row] * brood
        if is_fished:
            counter = _catch(counter, classes, rows, elders, table.capture, tally[CAUGHT], lists[0], chances)
        if has_census:
            complete(tally, table, low, high, totals[year], by_age)

        counter, survivors = _compete(counter, classes, rows, elders, v, stream, lists, chances)
        counter = hatch(counter, v, low, high, ages, rules, grids, lists, chances, stream, singles)
        rows = list_newborn(newborn, ages, max(low - 1, 0), min(high + 1, rules.bits + 1), keys, juveniles, survivors)
        for row in range(uint64(survivors), uint64(rows)):
            adults[row] = 0
        elders = min(elders, survivors)
        year += 1
    state[0] = counter
    return year, rows, size
