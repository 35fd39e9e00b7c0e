"""The living fish, as class counts or as bit strings, and the ways of making them."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from workbench._base.checks import whole
from workbench.santos._model.equilibrium import Equilibrium
from workbench.santos._model.kernels.chance import Ints
from workbench.santos._model.kernels.classes import ADULTS, AGE, JUVENILES, LIFESPAN, ONES
from workbench.santos._model.kernels.individuals import FISH, IMMATURE, Fish, read_strings, write_strings
from workbench.santos._model.kernels.tally import Rules
from workbench.santos._model.life_table import life_table
from workbench.santos._model.parameters import Founders, Stock

_BLOCK = 100_000  # fish made at a time, so that an interrupt is heard


@dataclass(frozen=True, eq=False)
class Population:
    """The fish of ``stock`` alive at the start of ``year``. Pass one to `simulate` as ``start``."""

    stock: Stock
    year: int
    _members: Ints | Fish = field(repr=False)

    @property
    def size(self) -> int:
        """The number of fish."""
        return len(self._members) if has_strings(self._members) else int(self._members[:, JUVENILES:].sum())

    def sample(self, number: int, *, seed: int | None = None) -> "Population":
        """``number`` fish drawn at random without replacement, as in Anjos (2017), §5.2.

        >>> from workbench import santos
        >>> run = santos.simulate(santos.BARBADO, years=50, seed=1)
        >>> run.sample(500, seed=1).sample(50, seed=2).size
        50
        """
        number = whole("number", number, 1, self.size)
        random = np.random.default_rng(None if seed is None else whole("seed", seed, 0))
        chosen = random.choice(self.size, number, replace=False)
        if has_strings(self._members):
            return Population(self.stock, self.year, self._members[chosen])
        classes = self._members.copy()
        ends = np.cumsum(classes[:, JUVENILES:])
        drawn = np.bincount(np.searchsorted(ends, chosen, side="right"), minlength=len(ends))
        classes[:, JUVENILES:] = drawn.reshape(-1, 2)
        return Population(self.stock, self.year, classes[classes[:, JUVENILES:].any(axis=1)])


def has_strings(members: Ints | Fish) -> bool:
    return members.dtype == FISH


def rules_of(stock: Stock) -> Rules:
    shared = (getattr(stock, name) for name in Rules._fields[:-1])
    return Rules._make([*shared, stock.fecundity == "original"])


def _occupied(counts: Ints) -> Ints:
    """The table of classes for counts by [ones, lifespan, age, mature]."""
    where = np.nonzero(counts.any(axis=3))
    return np.column_stack([*where, counts[where]]).astype(np.int64)


def founder_classes(founders: Founders, stock: Stock, random: np.random.Generator) -> Ints:
    from scipy import stats  # here, since it is slow to load

    shares = stats.binom.pmf(np.arange(stock.bits + 1), stock.bits, founders.ones_fraction)
    counts = np.zeros((stock.bits + 1, stock.bits, 1, 2), np.int64)
    counts[:, -1, 0, 0] = random.multinomial(founders.number, shares / shares.sum())
    return _occupied(counts)


def resting_classes(state: Equilibrium, random: np.random.Generator) -> Ints:
    """As many fish as the equilibrium expects, drawn from its classes."""
    ages = state._reaching.shape[1]
    alive = state._newborn[:, :, np.newaxis] * state._reaching[:, np.newaxis, :] * np.tri(ages)
    counts = np.zeros((*alive.shape, 2), np.int64)
    if total := alive.sum():
        possible = alive > 0
        drawn = np.zeros(alive.shape, np.int64)
        drawn[possible] = random.multinomial(round(total), alive[possible] / total)
        counts[:, :, 1:, 1] = random.binomial(drawn[:, :, 1:], state._census.table.mature_by[:, np.newaxis, :-1])
        counts[..., 0] = drawn - counts[..., 1]
    return _occupied(counts)


def as_classes(members: Ints | Fish, stock: Stock) -> Ints:
    if not has_strings(members):
        return members
    counts = np.zeros((stock.bits + 1, stock.bits, stock.bits, 2), np.int64)
    for first in range(0, len(members), _BLOCK):
        fish: Fish = members[first : first + _BLOCK].copy()
        read_strings(fish, rules_of(stock))
        mature = (fish["matured"] != IMMATURE).astype(int)
        np.add.at(counts, (fish["ones"], np.maximum(fish["lifespan"], fish["age"]), fish["age"], mature), 1)
    return _occupied(counts)


def fish_of(source: Population, stock: Stock, random: np.random.Generator) -> Iterator[Fish]:
    """The source's fish in blocks, with strings drawn for those known only by class."""
    members = source._members
    for first in range(0, source.size, _BLOCK):
        fish = np.zeros(min(_BLOCK, source.size - first), FISH)
        if has_strings(members):
            fish[:] = members[first : first + _BLOCK]
        else:
            _draw_fish(fish, first, source, random)
        read_strings(fish, rules_of(stock))
        yield fish


def _draw_fish(fish: Fish, first: int, source: Population, random: np.random.Generator) -> None:
    classes, bits = source._members, source.stock.bits
    ends = np.cumsum(classes[:, JUVENILES:])
    rows, kinds = np.divmod(np.searchsorted(ends, first + np.arange(len(fish)), side="right"), 2)
    ones, ages = classes[rows, ONES], classes[rows, AGE]
    fish["ones"], fish["lifespan"], fish["age"] = ones, classes[rows, LIFESPAN], ages
    write_strings(fish, random.integers(2**64, size=1, dtype=np.uint64), bits)
    adult = kinds == ADULTS - JUVENILES
    mature_by = life_table(source.stock, None, int(ages.max())).mature_by[ones[adult]]
    last_year = ages[adult] - 1
    thresholds = random.random(len(last_year)) * mature_by[np.arange(len(last_year)), last_year]
    fish["matured"] = IMMATURE
    fish["matured"][adult] = np.minimum((mature_by <= thresholds[:, np.newaxis]).sum(axis=1), last_year)
