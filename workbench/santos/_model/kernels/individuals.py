"""The individuals engine's year. Its loops avoid branches, since no processor can predict a fish's fate.

Indices are unsigned, which spares numba's check for counting from the end.
"""

from typing import Any

import numpy as np
from numpy import int32, uint32, uint64
from numpy.typing import NDArray

from workbench._base.jit import compiled, helper
from workbench.biology import Floats
from workbench.santos._model.kernels.binomial import binomial
from workbench.santos._model.kernels.chance import (
    ONE,
    ZERO,
    Ints,
    Word,
    Words,
    count_ones,
    draw,
    heads_before,
    split,
    threshold,
    toss_ahead,
    uniform,
)
from workbench.santos._model.kernels.tally import ALIVE, CAUGHT, MATURE, MATURED, Rules, add_up, clear
from workbench.santos._model.life_table import LifeTable

Fish = NDArray[Any]
Strings = NDArray[Any]
Tags = NDArray[np.uint32]

# One fish. Its strings are two words of genotype and two of phenotype; `matured` is the age at which it did.
FISH = np.dtype([("strings", "<u8", 4), *((name, "u1") for name in ("ones", "age", "lifespan", "matured"))])
# The same bytes as the loops hold them: the four small numbers make one tag, whose low half is the fish's stage.
PACKED = np.dtype([("strings", "<u8", 4), ("tag", "<u4")])
IMMATURE = 255
WORKING_BYTES = 2 * PACKED.itemsize + 24  # for each fish of capacity, at the most

_BYTE, _STAGE = uint64(255), uint64(65535)
_AGE, _LIFESPAN, _MATURED = uint64(8), uint64(16), uint64(24)  # shifts within a tag
_HALF, _TOP_BITS = uint64(32), uint64(2**63 + 2**31)
_STRINGS = np.dtype([("words", "<u8", 4)])  # so that a fish's strings are copied as one
_AS_FLOAT = np.array([0.0, 1.0])  # a conversion would be compiled to a branch
_BLOCK = 2048  # fish at a time, so that each pass finds them in the fastest cache
_SMALL_BROOD = 128


@helper
def _lifespan(first: Word, second: Word, rules: Rules) -> int:
    """The place of a genotype's T-th set bit, or the end of the string."""
    for _ in range(rules.mutation_limit - 1):
        if first:
            first &= first - ONE
        else:
            second &= second - ONE
    place = count_ones(~first & (first - ONE)) if first else 64 + count_ones(~second & (second - ONE))
    return min(place, rules.bits - 1)


@compiled()
def read_strings(fish: Fish, rules: Rules) -> None:
    """Set each fish's ones and lifespan from its strings. A fish already past its lifespan dies this year."""
    for one in fish:
        one.ones = count_ones(one.strings[2]) + count_ones(one.strings[3])
        one.lifespan = _lifespan(one.strings[0], one.strings[1], rules)


@compiled()
def write_strings(fish: Fish, state: Words, bits: int) -> None:
    """Give each blank fish a genotype first set at its lifespan, and a random phenotype with its number of ones."""
    counter = state[0]
    for one in fish:
        last, missing = np.int64(one.lifespan), np.int64(one.ones)
        one.strings[last >> 6] = uint64(last < bits - 1) << uint64(last & 63)  # the string's end needs no mutation
        for place in range(bits):
            counter, chance = uniform(counter)
            chosen = np.int64(chance * (bits - place) < missing)
            one.strings[2 + (place >> 6)] |= uint64(chosen) << uint64(place & 63)
            missing -= chosen
    state[0] = counter


@helper
def _set_odds(table: LifeTable, v: float, low: int, high: int, odds: Words) -> None:
    """Each stage's chances of maturing and of living, out of 2³¹, in the two halves of a word."""
    for age in range(table.length.shape[1]):
        for ones in range(low, high):
            matures, lives = table.maturing[ones, age], (1 - table.capture[ones, age]) * v
            odds[256 * age + ones] = uint64(int(matures * 2**31 + 0.5)) | uint64(int(lives * 2**31 + 0.5)) << _HALF


@helper
def _meet_fates(counter: Word, tags: Tags, odds: Words, seen: Tags, fates: Words) -> Word:
    """Count the fish by stage. One subtraction sets a random number against both chances: a half's top bit means no."""
    for i in range(len(tags)):
        stage = tags[i] & _STAGE
        seen[stage] += 1
        counter, word = draw(counter)
        fates[i] = (word | _TOP_BITS) - odds[stage]
    return counter


@helper
def _grow_older(tags: Tags, fates: Words, events: NDArray[np.uint8]) -> None:
    """Age the fish in place. An event's low bit says that the fish dies, and the next that it spawns."""
    halves = fates.view(uint32)  # narrow numbers go eight to an instruction
    for i in range(len(tags)):
        tag, waits, dies = tags[i], int32(halves[2 * i] >> 31), int32(halves[2 * i + 1]) < 0
        age, lifespan = int32(tag >> _AGE & _BYTE), int32(tag >> _LIFESPAN & _BYTE)
        matured = min(int32(tag >> _MATURED), int32(age | waits * IMMATURE))
        tags[i] = (tag & 0xFFFFFF | matured << 24) + 256
        events[i] = (dies | (age >= lifespan)) | (matured != int32(IMMATURE)) << 1


@helper
def _list_events(events: NDArray[np.uint8], first: int, dead: Tags, spawners: Tags) -> tuple[int, int]:
    deaths = parents = 0
    for i in range(len(events)):
        event = int(np.int64(events[i]))
        dead[uint64(deaths)] = spawners[uint64(parents)] = first + i
        deaths, parents = deaths + (event & 1), parents + (event >> 1)
    return deaths, parents


@helper
def _count_catch(dead: Tags, tags: Tags, fates: Words, odds: Words, capture: Floats, landed: Floats) -> None:
    """The number that decided a fish's life also tells whether a net took it: if it is among the highest."""
    for i in dead:
        stage = (tags[i] - (ONE << _AGE)) & _STAGE
        ones, age, number = (
            stage & _BYTE,
            stage >> _AGE,
            np.int64(((fates[i % _BLOCK] + odds[stage]) ^ _TOP_BITS) >> _HALF),
        )
        landed[ones, age] += number + 0.5 > (1 - capture[ones, age]) * 2**31


@helper
def _spawn(
    counter: Word, spawners: Tags, tags: Tags, v: float, table: LifeTable, rules: Rules, tally: Floats, hatched: Ints
) -> Word:
    """Tally the spawners, and draw how many young of each survive."""
    broods, weight, ages = table.brood.ravel(), table.weight.ravel(), uint64(table.brood.shape[1])
    mature, matured_at = tally[MATURE].ravel(), tally[MATURED].ravel()
    for spawner in range(len(spawners)):
        hatched[spawner] = tags[spawners[spawner]] - (ONE << _AGE)
    for spawner in range(len(spawners)):
        tag = uint64(hatched[spawner])
        row = (tag & _BYTE) * ages
        now, then = row + (tag >> _AGE & _BYTE), row + (tag >> _MATURED)
        was_mature = _AS_FLOAT[uint64(then < now)]
        mature[now] += was_mature
        matured_at[then] += was_mature
        hatched[spawner] = 1 + rules.quali * (weight[now] - weight[then]) if rules.original_fecundity else broods[now]
    stream, place, before, tossed = np.empty((2, 33), uint64), 0, 0, 0
    for spawner in range(len(spawners)):
        eggs = hatched[spawner]
        if eggs > _SMALL_BROOD:
            counter, hatched[spawner] = binomial(counter, eggs, v)
            continue
        if place + eggs >= tossed:
            place, before, tossed = 0, 0, 64 * (stream.shape[1] - 1)
            counter = toss_ahead(counter, v, tossed, stream)
        place += eggs
        heads = heads_before(stream, place)
        hatched[spawner], before = heads - before, heads
    return counter


@helper
def _set_aside(spawners: Tags, hatched: Ints, strings: Strings, tags: Tags, inherited: Strings, steps: Tags) -> None:
    """Copy the parents, whose own places may go to newborn. ``spawners`` become the tags of their young.

    The running sum of ``steps``, which has one entry more than there are newborn, gives each its parent.
    """
    for child in range(len(steps)):
        steps[child] = 0
    for spawner in range(len(spawners)):
        inherited[spawner] = strings[spawners[spawner]]
        spawners[spawner] = tags[spawners[spawner]] & uint64(0xFF00FF) | _BYTE << _MATURED
    born = 0
    for spawner in range(len(spawners)):
        born += hatched[spawner]
        steps[uint64(born)] += 1


@helper
def _copy_parents(
    parent: Word, slots: Tags, steps: Tags, inherited: Strings, new_tags: Tags, strings: Strings, tags: Tags
) -> Word:
    for child in range(len(slots)):
        parent += steps[child]
        strings[slots[child]], tags[slots[child]] = inherited[parent], new_tags[parent]
    return parent


@helper
def _mutate(
    counter: Word, slots: Tags, words: Words, tag_bytes: NDArray[np.uint8], rules: Rules, places: Words
) -> Word:
    """One mutation in each string. A lifespan becomes that for T = 1."""
    bits, flips = uint64(rules.bits), threshold(rules.flip_probability)
    two, six, within, flipping = uint64(2), uint64(6), uint64(63), 0
    for child in range(len(slots)):
        at = uint64(slots[child]) << two
        counter, rest = draw(counter)
        harmed, rest = split(rest, bits)
        flipped, rest = split(rest, bits)
        places[uint64(flipping)] = (at + two << six) + flipped
        flipping += rest >> ONE < flips
        words[at + (harmed >> six)] |= ONE << (harmed & within)
        tag_bytes[at + two] = min(uint64(tag_bytes[at + two]), harmed)
    for place in places[:flipping]:
        old = words[place >> six]
        words[place >> six] = old ^ ONE << (place & within)
        tag_bytes[place >> uint64(8) << two] += ONE - ((old >> (place & within) & ONE) << ONE)
    return counter


@helper
def _close_gaps(strings: Strings, tags: Tags, size: int, gaps: Tags) -> None:
    """Move the last fish into the places that no newborn took, which are in rising order."""
    for gap in gaps[::-1]:
        size -= 1
        strings[gap], tags[gap] = strings[size], tags[size]


@compiled()
def advance_fish(
    words: Words,
    tags: Tags,
    size: int,
    state: Words,
    table: LifeTable,
    rules: Rules,
    tally: Floats,
    totals: Floats,
    by_age: Floats,
) -> tuple[int, int]:
    """Run the first ``size`` fish for a year per row of ``totals``, as `advance_classes` does.

    Newborn take the places of the dead, so that no survivor is copied. Returns the years run and the number of fish.
    """
    counter, ages, room = state[0], table.length.shape[1], rules.capacity + 1
    strings, tag_bytes, inherited = words.view(_STRINGS), tags.view(np.uint8), np.empty(room, _STRINGS)
    slots, spawners, steps = np.empty(room, uint32), np.empty(room, uint32), np.empty(room, uint32)
    fates, events, hatched = np.empty(_BLOCK, uint64), np.empty(_BLOCK, np.uint8), np.empty(room, np.int64)
    odds, seen, is_fished = np.empty(256 * ages, uint64), np.zeros(256 * ages, uint32), table.capture.any()
    low, high, year = ZERO, rules.bits + 1, 0
    while year < len(totals) and 0 < size < rules.capacity:
        v = 1 - size / rules.capacity
        clear(tally, low, high)
        first, stop = max(low - rules.mutations, 0), min(high + rules.mutations, rules.bits + 1)
        _set_odds(table, v, first, stop, odds)
        deaths = parents = 0
        for start in range(0, size, _BLOCK):
            block = tags[start : min(start + _BLOCK, size)]
            counter = _meet_fates(counter, block, odds, seen, fates)
            _grow_older(block, fates, events)
            dying, spawning = _list_events(events[: len(block)], start, slots[deaths:], spawners[parents:])
            if is_fished:
                _count_catch(slots[deaths : deaths + dying], tags, fates, odds, table.capture, tally[CAUGHT])
            deaths, parents = deaths + dying, parents + spawning
        low, high = stop, first
        for age in range(ages):
            for ones in range(first, stop):
                if seen[256 * age + ones]:
                    tally[ALIVE, ones, age], seen[256 * age + ones] = seen[256 * age + ones], 0
                    low, high = min(low, ones), max(high, ones + 1)
        counter = _spawn(counter, spawners[:parents], tags, v, table, rules, tally, hatched)
        add_up(tally, table.length, table.weight, low, high, totals[year], by_age)

        born = hatched[:parents].sum()
        if size - deaths + born < rules.capacity:  # an overshoot is only counted
            for extra in range(born - deaths):
                slots[deaths + extra] = size + extra
            _set_aside(spawners[:parents], hatched, strings, tags, inherited, steps[: born + 1])
            parent = uint64(0)
            for start in range(0, born, _BLOCK // 8):
                young = slots[start : min(start + _BLOCK // 8, born)]
                parent = _copy_parents(parent, young, steps[start:], inherited, spawners, strings, tags)
                for _ in range(rules.mutations):
                    counter = _mutate(counter, young, words, tag_bytes, rules, fates)
            if rules.mutation_limit > 1:
                for slot in slots[:born]:
                    tag_bytes[4 * slot + 2] = _lifespan(words[4 * slot], words[4 * slot + 1], rules)
            _close_gaps(strings, tags, size, slots[born:deaths])
        size += born - deaths
        year += 1
    state[0] = counter
    return year, size
