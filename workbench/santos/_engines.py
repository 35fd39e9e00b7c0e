"""The two engines behind one interface: each holds its fish and advances them by some years."""

import numpy as np
import psutil

from workbench._checks import InputError
from workbench.biology import Floats
from workbench.santos import _kernels as kernels
from workbench.santos._life_table import LifeTable
from workbench.santos._parameters import Stock, require_classes
from workbench.santos._population import Population, as_classes, fill_pond, rules_of


def require_memory(needed: float, request: str, remedy: str) -> None:
    free = psutil.virtual_memory().available
    if needed > 0.8 * free:
        raise InputError(
            f"{request} needs about {needed / 1e9:,.1f} GB of memory, but {free / 1e9:,.1f} GB is free. {remedy}"
        )


class Counts:
    """Binomial draws on the numbers of interchangeable fish."""

    def __init__(self, stock: Stock, start: Population, random: np.random.Generator) -> None:
        require_classes(stock, 'engine="counts"')
        self._rules = rules_of(stock)
        classes = as_classes(start._members, stock)
        self.size = start.size
        self.max_age = int(classes[:, kernels.LIFESPAN].max(initial=0))
        # A row for every class that could exist; the memory of rows never reached is never touched.
        possible = (stock.bits + 1) * (self.max_age + 1) * (self.max_age + 2) // 2
        self._classes = np.empty((possible + 1, classes.shape[1]), np.int64)
        self._rows = len(classes)
        self._classes[: self._rows] = classes

    def advance(self, state: kernels.State, table: LifeTable, *records: Floats) -> int:
        years, self._rows, self.size = kernels.advance_classes(
            self._classes, self._rows, state, table, self._rules, *records
        )
        self.max_age = int(self._classes[: self._rows, kernels.LIFESPAN].max(initial=0))
        return years

    def members(self) -> kernels.Ints:
        return self._classes[: self._rows if self.size < self._rules.capacity else 0].copy()


class Individuals:
    """Two bit strings for every fish."""

    def __init__(self, stock: Stock, start: Population, random: np.random.Generator) -> None:
        require_memory(
            stock.capacity * (3 * kernels.FISH.itemsize + 8),
            f'engine="individuals" with capacity {stock.capacity:,}',
            'Lower the capacity, or use engine="counts".',
        )
        self._rules = rules_of(stock)
        self._ponds = np.zeros((2, stock.capacity), kernels.FISH)
        self._current = 0
        self.size = start.size
        fill_pond(self._ponds[0], start, stock, random)
        self._find_max_age()

    def advance(self, state: kernels.State, table: LifeTable, *records: Floats) -> int:
        now, later = self._ponds[self._current], self._ponds[1 - self._current]
        years, self.size = kernels.advance_fish(now, later, self.size, state, table, self._rules, *records)
        self._current = (self._current + years) % 2
        self._find_max_age()
        return years

    def members(self) -> kernels.Fish:
        return self._living().copy()

    def _living(self) -> kernels.Fish:
        return self._ponds[self._current, : self.size if self.size < self._rules.capacity else 0]

    def _find_max_age(self) -> None:
        self.max_age = int(self._living()["lifespan"].max(initial=0))


ENGINES: dict[str, type[Counts] | type[Individuals]] = {"counts": Counts, "individuals": Individuals}
