"""What a simulation returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import pandas as pd

from workbench import __version__
from workbench._text import InputError, Note, term
from workbench.biology import Floats
from workbench.santos._model.census import Census, summary_card, survival_curve
from workbench.santos._model.kernels.chance import Words
from workbench.santos._model.parameters import Fishery, Stock, described
from workbench.santos._model.population import Population
from workbench.santos._model.saving import save_run, saved_fields


def last_fifth(years: int) -> int:
    """How many years the summary covers."""
    return max(years // 5, 1)


@dataclass(frozen=True, kw_only=True, eq=False)
class Run:
    """One simulated history, from `simulate`.

    Attributes
    ----------
    regimes : the fishery in force from each year on.
    seed : repeats the run when passed to `simulate` with the same arguments.
    series : the figures named in `QUANTITIES`, at each year's census. Amounts are 0 after extinction.
        The model ends at an overshoot: that year has only its abundance, and later years are NaN.
    status : "stable", "oscillating", "extinct", or "overshoot" if the stock reached its capacity.
    population : the fish alive after the last year.
    version : of the package that made it.
    """

    stock: Stock
    regimes: Mapping[int, Fishery | None]
    engine: str
    seed: int | None
    status: str
    series: pd.DataFrame = field(repr=False)
    population: Population = field(repr=False)
    _timeline: Mapping[int, Fishery | None] = field(repr=False)  # with the regimes that are yet to come
    _censuses: Mapping[int, Census] = field(repr=False)
    _by_age: Floats = field(repr=False)
    _random_state: Words = field(repr=False)
    version: str = field(default=__version__, repr=False)

    @cached_property
    def summary(self) -> pd.Series:
        """Means of the series over its last fifth; longevity is the oldest age seen in those years."""
        settled = self.series.tail(last_fifth(len(self.series)))
        means = settled.mean()
        means["longevity"] = settled["longevity"].max()
        return means

    @property
    def _end_year(self) -> int | None:
        """When the stock died out or overshot."""
        abundance = self.series["abundance"]
        ended = abundance.index[(abundance == 0) | (abundance >= self.stock.capacity)]
        return int(ended[0]) if len(ended) else self.population.year if not self.population.size else None

    @property
    def fate(self) -> str:
        """A sentence on what went wrong for the stock and when; empty if it is stable."""
        abundance, year = self.series["abundance"], self._end_year
        return {
            "stable": "",
            "oscillating": Note("The stock breeds so fast that its numbers swing from year to year."),
            "overshoot": Note(
                "The stock overshoots the river's capacity in year {year}, where the model ends.", year=year
            ),
            "extinct": Note("The stock dies out in year {year}.", year=year)
            if abundance.iloc[0]
            else Note("The stock cannot replace itself: there are no fish to begin with."),
        }[self.status]

    @property
    def survival(self) -> pd.Series:
        """Fish of each age for every fish of age 0, over the last fifth of the run."""
        return survival_curve(self._by_age)

    def distribution(self, name: str, *, year: int | None = None, bin_width: float = 2.0) -> pd.Series:
        """As `Equilibrium.distribution`, in the last year or in one that `simulate` was asked to ``record``.

        >>> from workbench import santos
        >>> run = santos.simulate(santos.BARBADO, years=50, seed=1, record=[10])
        >>> run.distribution("age", year=10).index.name
        'age'
        """
        if year is None:
            year = max(self._censuses)
        if year not in self._censuses:
            raise InputError(
                "year is {year!r}, but this run recorded only {years}. Pass record=[{year!r}] to simulate.",
                year=year,
                years=Note.join(", ", map(str, self._censuses)),
            )
        return self._censuses[year].distribution(name, bin_width)

    def sample(self, number: int, *, seed: int | None = None) -> Population:
        """``number`` of the final fish, drawn at random, to start another run from.

        >>> from workbench import santos
        >>> run = santos.simulate(santos.BARBADO, years=50, seed=1)
        >>> run.sample(500, seed=1).size
        500
        """
        return self.population.sample(number, seed=seed)

    def save(self, path: str | Path) -> None:
        """Write the whole run to one file, in one step. `load_run` reads it.

        >>> from workbench import santos
        >>> santos.simulate(santos.BARBADO, years=50, seed=1).save("barbado.run")
        >>> santos.load_run("barbado.run").seed
        1
        """
        save_run(self, Path(path).expanduser())

    def _repr_html_(self) -> str:
        years = self.series.index
        regimes = Note.join(
            "; ", [Note("from year {n}, {rule}", n=n, rule=described(rule)) for n, rule in self.regimes.items()]
        )
        seed = Note("continuing an earlier run") if self.seed is None else Note("seed {seed}", seed=self.seed)
        return summary_card(
            Note(
                "Simulated years {first} to {last}: {status}", first=years[0], last=years[-1], status=term(self.status)
            ),
            self.summary,
            self.fate,
            Note(
                "Means over the last fifth. {stock}; {regimes}; {engine} engine, {seed}.",
                stock=described(self.stock),
                regimes=regimes,
                engine=term(self.engine),
                seed=seed,
            ),
        )


def load_run(path: str | Path) -> Run:
    """A run as `Run.save` wrote it. `resume` continues it.

    >>> from workbench import santos
    >>> santos.simulate(santos.BARBADO, years=50, seed=1).save("barbado.run")
    >>> len(santos.load_run("barbado.run").series)
    50
    """
    return Run(**saved_fields(Path(path).expanduser()))
