"""The compiled time loops, with the random numbers and the census that they share.

They stay in one file because numba's cache does not notice edits to a helper in another.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numba import types
from numba.extending import intrinsic
from numpy.typing import NDArray

from workbench._jit import compiled
from workbench.biology import Floats
from workbench.santos._life_table import LifeTable

Ints = NDArray[np.int64]
State = NDArray[np.uint64]
Fish = NDArray[Any]

# Layers of a tally, which counts one year's fish by [layer, ones, age].
# MATURED counts the mature fish by the age at which they matured.
ALIVE, MATURE, MATURED, CAUGHT = range(4)
# A year's totals: numbers of fish, and sums over them of kg, cm, ones and years.
TOTALS = ("fish", "kg", "ones", "mature", "mature_kg", "matured_cm", "matured_age",
          "caught", "caught_kg", "caught_cm", "oldest")  # fmt: skip
# Columns of the counts engine's table of classes. A lifespan is the last age that the genotype allows.
ONES, LIFESPAN, AGE, JUVENILES, ADULTS = range(5)
# One fish of the individuals engine; `matured` is the age at which it did, or IMMATURE.
FISH = np.dtype(
    [
        ("genotype", "u8", 2),
        ("phenotype", "u8", 2),
        *((name, "u1") for name in ("ones", "lifespan", "age", "matured")),
    ],
    align=True,
)
IMMATURE = 255


class Rules(NamedTuple):
    """The scalar parameters that the loops need, with Stock's names."""

    bits: int
    capacity: int
    flip_probability: float
    mutations: int
    mutation_limit: int
    quali: float
    original_fecundity: bool


# Random numbers

_STRIDE = np.uint64(0x9E3779B97F4A7C15)
_ONE = np.uint64(1)
_ALL_BITS = np.uint64(2**64 - 1)


def _popcount(context: Any, word: Any) -> Any:
    return types.int64(word), lambda context, builder, signature, arguments: builder.ctpop(arguments[0])


_count_ones: Any = intrinsic(_popcount)


@compiled(inline="always")
def _scramble(counter: np.uint64) -> np.uint64:
    """SplitMix64 (Steele, Lea and Flood 2014): the whole state is one counter, which is easy to save."""
    word = (counter ^ (counter >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    word = (word ^ (word >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return word ^ (word >> np.uint64(31))


@compiled(inline="always")
def _uniform(counter: np.uint64) -> float:
    return np.int64(_scramble(counter) >> np.uint64(11)) * 2.0**-53


@compiled(inline="always")
def _binomial_by_digits(counter: np.uint64, trials: int, p: float) -> tuple[np.uint64, int]:
    """Compare up to 64 uniform numbers with p at once, one binary digit at a time, until all differ."""
    digits = np.uint64(p * 2.0**64)
    undecided = _ALL_BITS >> np.uint64(64 - trials)
    successes = np.uint64(0)
    while undecided:
        for _ in range(4):
            counter += _STRIDE
            differing = undecided & _scramble(counter)
            successes |= differing & np.uint64(np.int64(digits) >> 63)
            undecided ^= differing
            digits <<= _ONE
    return counter, _count_ones(successes)


@compiled(inline="always")
def _binomial_by_inversion(counter: np.uint64, trials: int, p: float) -> tuple[np.uint64, int]:
    while True:
        counter += _STRIDE
        rest = _uniform(counter)
        if rest < 1 - trials * p:  # a lower bound on P(0) that needs no exponential
            return counter, 0
        mass = math.exp(trials * math.log1p(-p))
        odds = p / (1 - p)
        for successes in range(min(trials, 100) + 1):  # beyond 100 lies less than rounding error
            if rest < mass:
                return counter, successes
            rest -= mass
            mass *= odds * (trials - successes) / (successes + 1)


_STIRLING = np.array(
    [math.lgamma(k + 1) - (k + 0.5) * math.log(k + 1) + k + 1 - math.log(2 * math.pi) / 2 for k in range(64)]
)


@compiled(inline="always")
def _stirling_error(k: float) -> float:
    if k < len(_STIRLING):
        return _STIRLING[int(k)]
    x = 1 / (k + 1)
    return (1 / 12 - (1 / 360 - x * x / 1260) * x * x) * x


@compiled()
def _binomial_by_rejection(counter: np.uint64, trials: int, p: float) -> tuple[np.uint64, int]:
    """Transformed rejection with a squeeze (Hörmann 1993), for p ≤ 1/2 and a mean of 10 or more."""
    n = float(trials)
    spread = math.sqrt(n * p * (1 - p))
    b = 1.15 + 2.53 * spread
    a = -0.0873 + 0.0248 * b + 0.01 * p
    while True:
        u = _uniform(counter + _STRIDE) - 0.5
        counter += _STRIDE + _STRIDE
        height = _uniform(counter)
        edge = 0.5 - abs(u)
        k = np.floor((2 * a / edge + b) * u + n * p + 0.5)
        if edge >= 0.07 and height * b <= 0.92 * b - 4.2:
            return counter, int(k)
        if not 0 <= k <= n:
            continue
        height *= (2.83 + 5.1 / b) * spread / (a / (edge * edge) + b)
        mode = np.floor((n + 1) * p)
        log_mass_ratio = (
            (mode + 0.5) * math.log1p((mode - k) / (k + 1))
            + (n - mode + 0.5) * math.log1p((k - mode) / (n - k + 1))
            + (k - mode) * math.log((n - k + 1) * p / ((k + 1) * (1 - p)))
            + _stirling_error(mode) + _stirling_error(n - mode) - _stirling_error(k) - _stirling_error(n - k)
        )  # fmt: skip
        if math.log(height) <= log_mass_ratio:
            return counter, int(k)


@compiled()
def _binomial(counter: np.uint64, trials: int, p: float) -> tuple[np.uint64, int]:
    """An exact binomial draw, and the advanced counter."""
    if trials == 0 or p <= 0:
        return counter, 0
    if p >= 1:
        return counter, trials
    if trials == 1:
        counter += _STRIDE
        return counter, int(_uniform(counter) < p)
    rarer = min(p, 1 - p)
    if trials <= 64 and trials * rarer > 0.2:
        return _binomial_by_digits(counter, trials, p)
    if trials * rarer < 10:
        counter, drawn = _binomial_by_inversion(counter, trials, rarer)
    else:
        counter, drawn = _binomial_by_rejection(counter, trials, rarer)
    return counter, drawn if p <= 0.5 else trials - drawn


@compiled()
def binomial_sample(state: State, trials: int, p: float, size: int) -> Ints:
    """Draws from the engines' sampler, so that it can be tested alone."""
    sample = np.empty(size, np.int64)
    for i in range(size):
        state[0], sample[i] = _binomial(state[0], trials, p)
    return sample


# The census


@compiled()
def infer_maturation(tally: Floats, table: LifeTable, low: int, high: int) -> None:
    """Share out the mature fish over the ages at which they matured, by expectation.

    Survival does not depend on maturity, so phenotype and age tell all there is to know.
    """
    for ones in range(low, high):
        older = 0.0
        for age in range(tally.shape[2] - 2, -1, -1):
            mature = tally[MATURE, ones, age + 1]
            if table.mature_by[ones, age] > 1e-200:
                older += mature / table.mature_by[ones, age]
                mature = 0.0  # what is left over matured under another stock's rules
            tally[MATURED, ones, age] = older * table.matures_at[ones, age] + mature


@compiled()
def add_up(tally: Floats, table: LifeTable, low: int, high: int, totals: Floats, by_age: Floats) -> None:
    """Write a tally's TOTALS, and add its fish to ``by_age``. Only ones in [low, high) are read."""
    fish = kg = all_ones = adults = adult_kg = matured_cm = matured_age = landed = landed_kg = landed_cm = 0.0
    oldest = -1
    for ones in range(low, high):
        for age in range(tally.shape[2]):
            alive, mature = tally[ALIVE, ones, age], tally[MATURE, ones, age]
            matured, caught = tally[MATURED, ones, age], tally[CAUGHT, ones, age]
            length, weight = table.length[ones, age], table.weight[ones, age]
            by_age[age] += alive
            fish += alive
            kg += alive * weight
            all_ones += alive * ones
            adults += mature
            adult_kg += mature * weight
            matured_cm += matured * length
            matured_age += matured * age
            landed += caught
            landed_kg += caught * weight
            landed_cm += caught * length
            oldest = max(oldest, age if alive > 0 else -1)
    for i, total in enumerate(
        (
            fish,
            kg,
            all_ones,
            adults,
            adult_kg,
            matured_cm,
            matured_age,
            landed,
            landed_kg,
            landed_cm,
            float(oldest),
        )
    ):
        totals[i] = total


@compiled()
def _clear(tally: Floats, low: int, high: int) -> None:
    for layer in range(4):
        for ones in range(low, high):
            for age in range(tally.shape[2]):
                tally[layer, ones, age] = 0.0


# The counts engine


@compiled()
def _hatch_classes(
    counter: np.uint64, eggs: Ints, low: int, high: int, v: float, rules: Rules, newborn: Ints
) -> np.uint64:
    """Turn eggs by the parent's [ones, lifespan] into surviving newborn by their own. Empties ``eggs``."""
    for ones in range(low, high):
        shortened = 0  # newborn whose new mutation lies at or below this lifespan, all places alike
        for lifespan in range(eggs.shape[1] - 1, -1, -1):
            if shortened == 0 and eggs[ones, lifespan] == 0:
                continue
            counter, arriving = _binomial(counter, shortened, 1 / (lifespan + 1))
            counter, hatched = _binomial(counter, eggs[ones, lifespan], v)
            counter, leaving = _binomial(counter, hatched, lifespan / rules.bits)
            eggs[ones, lifespan] = 0
            shortened += leaving - arriving
            here = hatched - leaving + arriving
            counter, flipped = _binomial(counter, here, rules.flip_probability)
            counter, lowered = _binomial(counter, flipped, ones / rules.bits)
            newborn[ones, lifespan] += here - flipped
            newborn[max(ones - 1, 0), lifespan] += lowered
            newborn[min(ones + 1, rules.bits), lifespan] += flipped - lowered
    return counter


@compiled()
def advance_classes(
    classes: Ints,
    rows: int,
    state: State,
    table: LifeTable,
    rules: Rules,
    tally: Floats,
    totals: Floats,
    by_age: Floats,
) -> tuple[int, int, int]:
    """Run the first ``rows`` classes for a year per row of ``totals``, or until extinction or overshoot.

    Returns the years run, the rows now in use and the number of fish. ``tally`` keeps the last census.
    """
    counter = state[0]
    eggs: Ints = np.zeros(table.length.shape, np.int64)
    newborn = np.zeros(table.length.shape, np.int64)
    size = 0
    for row in range(rows):
        size += classes[row, JUVENILES] + classes[row, ADULTS]
    low, high = 0, rules.bits + 1
    year = 0
    while year < len(totals) and 0 < size < rules.capacity:
        v = 1 - size / rules.capacity
        _clear(tally, low, high)
        low, high, kept, size = rules.bits, 0, 0, 0
        for row in range(rows):
            ones, lifespan, age = classes[row, ONES], classes[row, LIFESPAN], classes[row, AGE]
            juveniles, adults = classes[row, JUVENILES], classes[row, ADULTS]
            low, high = min(low, ones), max(high, ones + 1)
            tally[ALIVE, ones, age] += juveniles + adults
            tally[MATURE, ones, age] += adults
            counter, matured = _binomial(counter, juveniles, table.maturing[ones, age])
            juveniles, adults = juveniles - matured, adults + matured
            eggs[ones, lifespan] += adults * int(table.brood[ones, age])
            if table.capture[ones, age] > 0:
                counter, juveniles_caught = _binomial(counter, juveniles, table.capture[ones, age])
                counter, adults_caught = _binomial(counter, adults, table.capture[ones, age])
                juveniles, adults = juveniles - juveniles_caught, adults - adults_caught
                tally[CAUGHT, ones, age] += juveniles_caught + adults_caught
            if age < lifespan:
                counter, juveniles = _binomial(counter, juveniles, v)
                counter, adults = _binomial(counter, adults, v)
                _write_class(classes, kept, ones, lifespan, age + 1, juveniles, adults)
                kept += juveniles + adults > 0
                size += juveniles + adults
        infer_maturation(tally, table, low, high)
        add_up(tally, table, low, high, totals[year], by_age)
        counter = _hatch_classes(counter, eggs, low, high, v, rules, newborn)
        for ones in range(max(low - 1, 0), min(high, rules.bits) + 1):
            for lifespan in range(eggs.shape[1]):
                if newborn[ones, lifespan]:
                    _write_class(classes, kept, ones, lifespan, 0, newborn[ones, lifespan], 0)
                    kept += 1
                    size += newborn[ones, lifespan]
                    newborn[ones, lifespan] = 0
        rows = kept
        year += 1
    state[0] = counter
    return year, rows, size


@compiled(inline="always")
def _write_class(classes: Ints, row: int, ones: int, lifespan: int, age: int, juveniles: int, adults: int) -> None:
    classes[row, ONES], classes[row, LIFESPAN], classes[row, AGE] = ones, lifespan, age
    classes[row, JUVENILES], classes[row, ADULTS] = juveniles, adults


# The individuals engine


@compiled(inline="always")
def _bit(place: Any) -> tuple[np.uint64, np.uint64]:
    """The two words of a string in which only this place is set."""
    bit = _ONE << np.uint64(place & 63)
    in_second = np.uint64(-(place >> 6))
    return bit & ~in_second, bit & in_second


@compiled(inline="always")
def _lifespan(first: np.uint64, second: np.uint64, rules: Rules) -> int:
    """The place of a genotype's T-th set bit, or the end of the string."""
    for _ in range(rules.mutation_limit - 1):
        if first:
            first &= first - _ONE
        else:
            second &= second - _ONE
    place = _count_ones(~first & (first - _ONE)) if first else 64 + _count_ones(~second & (second - _ONE))
    return min(place, rules.bits - 1)


@compiled()
def read_strings(fish: Fish, rules: Rules) -> None:
    """Set each fish's ones and lifespan from its strings. A fish already past its lifespan dies this year."""
    for one in fish:
        one.ones = _count_ones(one.phenotype[0]) + _count_ones(one.phenotype[1])
        one.lifespan = max(_lifespan(one.genotype[0], one.genotype[1], rules), np.int64(one.age))


@compiled()
def write_strings(fish: Fish, state: State, bits: int) -> None:
    """Give each fish a genotype first set at its lifespan, and a random phenotype with its number of ones."""
    counter = state[0]
    for one in fish:
        one.genotype[0], one.genotype[1] = _bit(np.int64(one.lifespan))
        first, second, missing = np.uint64(0), np.uint64(0), np.int64(one.ones)
        for place in range(bits):
            counter += _STRIDE
            chosen = np.int64(_uniform(counter) * (bits - place) < missing)
            in_first, in_second = _bit(place)
            first, second = first | in_first * np.uint64(chosen), second | in_second * np.uint64(chosen)
            missing -= chosen
        one.phenotype[0], one.phenotype[1] = first, second
    state[0] = counter


@compiled(inline="always")
def _give_birth(counter: np.uint64, parent: Any, child: Any, rules: Rules) -> np.uint64:
    genes, more_genes = parent.genotype[0], parent.genotype[1]
    traits, more_traits = parent.phenotype[0], parent.phenotype[1]
    for _ in range(rules.mutations):
        counter += _STRIDE
        first, second = _bit(int(_uniform(counter) * rules.bits))
        genes, more_genes = genes | first, more_genes | second
        counter += _STRIDE
        first, second = _bit(int(_uniform(counter) * rules.bits))
        counter += _STRIDE
        flips = np.uint64(-np.int64(_uniform(counter) < rules.flip_probability))
        traits, more_traits = traits ^ (first & flips), more_traits ^ (second & flips)
    child.genotype[0], child.genotype[1] = genes, more_genes
    child.phenotype[0], child.phenotype[1] = traits, more_traits
    child.ones = _count_ones(traits) + _count_ones(more_traits)
    child.lifespan = _lifespan(genes, more_genes, rules)
    child.age, child.matured = 0, IMMATURE
    return counter


@compiled()
def advance_fish(
    now: Fish,
    later: Fish,
    size: int,
    state: State,
    table: LifeTable,
    rules: Rules,
    tally: Floats,
    totals: Floats,
    by_age: Floats,
) -> tuple[int, int]:
    """Run the first ``size`` fish of ``now`` for a year per row of ``totals``, as `advance_classes` does.

    The two arrays change roles every year. Returns the years run and the number of fish.
    """
    counter = state[0]
    parents = np.empty(rules.capacity, np.int64)
    year = 0
    while year < len(totals) and 0 < size < rules.capacity:
        v = 1 - size / rules.capacity
        _clear(tally, 0, rules.bits + 1)
        kept = spawners = 0
        for i in range(size):  # written without branches: the fates are coin tosses that no processor can predict
            one = now[i]
            ones, age = one.ones, one.age
            tally[ALIVE, ones, age] += 1
            counter += _STRIDE
            matures = _uniform(counter) < table.maturing[ones, age]
            matured = min(one.matured, age if matures else IMMATURE)
            parents[spawners] = i * 256 + matured
            spawners += matured != IMMATURE
            counter += _STRIDE
            fate, capture = _uniform(counter), table.capture[ones, age]
            tally[CAUGHT, ones, age] += fate < capture
            later[kept] = one
            later[kept].age, later[kept].matured = age + 1, matured
            kept += (1 - fate <= (1 - capture) * v) & (age < one.lifespan)
        for spawner in range(spawners):
            parent, matured = now[parents[spawner] >> 8], parents[spawner] & 255
            ones, age = parent.ones, parent.age
            tally[MATURE, ones, age] += matured < age
            tally[MATURED, ones, matured] += matured < age
            brood = table.brood[ones, age]
            if rules.original_fecundity:
                brood = 1 + rules.quali * (table.weight[ones, age] - table.weight[ones, matured])
            counter, hatched = _binomial(counter, int(brood), v)
            if kept + hatched < rules.capacity:  # an overshoot is only counted
                for child in range(kept, kept + hatched):
                    counter = _give_birth(counter, parent, later[child], rules)
            kept += hatched
        add_up(tally, table, 0, rules.bits + 1, totals[year], by_age)
        now, later, size = later, now, kept
        year += 1
    state[0] = counter
    return year, size
