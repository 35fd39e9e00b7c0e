"""The two engines behind one interface: each holds its fish and advances them by some years."""

import numpy as np
import psutil

from workbench._base.checks import whole
from workbench._text import InputError, Note
from workbench.biology import Floats
from workbench.santos._model.kernels.chance import Ints, Words
from workbench.santos._model.kernels.classes import LIFESPAN, packed, room_for, unpacked
from workbench.santos._model.kernels.counts import advance_classes
from workbench.santos._model.kernels.individuals import FISH, PACKED, WORKING_BYTES, Fish, advance_fish
from workbench.santos._model.life_table import LifeTable
from workbench.santos._model.parameters import Stock, require_classes
from workbench.santos._model.population import Population, as_classes, fish_of, rules_of


def require_memory(needed: float, request: str, remedy: str) -> None:
    free = psutil.virtual_memory().available
    if needed > 0.8 * free:
        raise InputError(
            "{request} needs about {needed:,.1f} GB of memory, but {free:,.1f} GB is free. {remedy}",
            request=request,
            needed=needed / 1e9,
            free=free / 1e9,
            remedy=remedy,
        )


class Counts:
    """Binomial draws on the numbers of interchangeable fish."""

    def __init__(self, stock: Stock, start: Population, random: np.random.Generator) -> None:
        require_classes(stock, 'engine="counts"')
        self._rules = rules_of(stock)
        self._classes = as_classes(start._members, stock)
        self.size = start.size
        self.max_age = int(self._classes[:, LIFESPAN].max(initial=0))
        self._room = room_for(stock.bits, self.max_age + 1)

    def advance(self, state: Words, table: LifeTable, *records: Floats, has_census: bool = True) -> int:
        rows, ages, is_fished = len(self._classes), table.length.shape[1], bool(table.capture.any())
        self._room.classes[:, :rows] = packed(self._classes, ages)
        years, rows, self.size = advance_classes(
            self._room, rows, state, table, is_fished, self._rules, has_census, *records
        )
        self._classes = unpacked(self._room.classes[:, :rows], ages)
        self.max_age = int(self._classes[:, LIFESPAN].max(initial=0))
        return years

    def members(self) -> Ints:
        return self._classes if self.size < self._rules.capacity else self._classes[:0]


class Individuals:
    """Two bit strings for every fish."""

    def __init__(self, stock: Stock, start: Population, random: np.random.Generator) -> None:
        require_memory(
            stock.capacity * WORKING_BYTES,
            Note('engine="individuals" with capacity {capacity:,}', capacity=stock.capacity),
            Note('Lower the capacity, or use engine="counts".'),
        )
        whole(Note('With engine="individuals", capacity'), stock.capacity, 2, 4 * 10**9)  # places are 32-bit
        self._rules = rules_of(stock)
        self._strings, self._tags = np.empty((stock.capacity, 4), np.uint64), np.empty(stock.capacity, np.uint32)
        self.size = 0
        for block in fish_of(start, stock, random):
            places, packed = slice(self.size, self.size + len(block)), block.view(PACKED)
            self._strings[places], self._tags[places] = packed["strings"], packed["tag"]
            self.size = places.stop
        self._find_max_age()

    def advance(self, state: Words, table: LifeTable, *records: Floats, has_census: bool = True) -> int:
        """The census is taken in any case, since this engine counts its fish as it meets them."""
        years, self.size = advance_fish(
            self._strings.ravel(), self._tags, self.size, state, table, self._rules, *records
        )
        self._find_max_age()
        return years

    def members(self) -> Fish:
        packed = np.empty(self._held, PACKED)
        packed["strings"], packed["tag"] = self._strings[: self._held], self._tags[: self._held]
        return packed.view(FISH)

    @property
    def _held(self) -> int:
        return self.size if self.size < self._rules.capacity else 0

    def _find_max_age(self) -> None:
        _, ages, lifespans, _ = self._tags[: self._held].view(np.uint8).reshape(-1, 4).T
        self.max_age = int(max(ages.max(initial=0), lifespans.max(initial=0)))


ENGINES: dict[str, type[Counts] | type[Individuals]] = {"counts": Counts, "individuals": Individuals}
