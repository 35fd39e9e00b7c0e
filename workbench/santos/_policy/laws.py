"""Fishing laws on calendar years, and what follows from each (Anjos 2013, chapters 3 and 4)."""

import secrets
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial

import numpy as np
import pandas as pd

from workbench._base.checks import instance, number, one_of, whole
from workbench._base.progress import progress_bar
from workbench._text import InputError, Note, card
from workbench.santos._model.census import QUANTITIES
from workbench.santos._model.equilibrium import Equilibrium, equilibrium
from workbench.santos._model.parameters import Fishery, Stock
from workbench.santos._model.run import Run
from workbench.santos._model.simulate import regimes_within, simulate

Timeline = Mapping[int, Fishery | None]

_SIZE_LIMITS = {1: (80, None), 2: (85, None), 3: (90, 102), 4: (90, 115)}
# The year in which each strategy takes over. The thesis's t = 1 is 1946.
_CHANGES: dict[int, dict[int, int]] = {
    1: {},
    2: {2000: 2},
    3: {2000: 2, 2012: 3},
    4: {2000: 2, 2012: 3, 2013: 4},
    5: {2000: 2, 2012: 3, 2013: 2},
}


def pintado_strategy(strategy: int, encounter: float = 0.3) -> Fishery:
    """Mato Grosso's size limits (eqs. 3.8–3.11): 1 is 80 cm, 2 is 85 cm, 3 is 90–102 cm and 4 is 90–115 cm.

    >>> from workbench import santos
    >>> law = santos.pintado_strategy(3)
    >>> law.min_length, law.max_length
    (90.0, 102.0)
    """
    low, high = _SIZE_LIMITS[one_of("strategy", strategy, _SIZE_LIMITS)]
    return Fishery(encounter=encounter, min_length=low, max_length=high, slope=0.5)


def pintado_scenario(scenario: int, encounter: float = 0.3) -> dict[int, Fishery]:
    """The timeline {first year: Fishery} of a scenario of §3.2, from 1946.

    1 keeps 80 cm. 2 moves to 85 cm in 2000. 3 goes on to 90–102 cm in 2012. In 2013, 4 widens that to 90–115 cm,
    and 5, which is what happened, returns to 85 cm.

    >>> from workbench import santos
    >>> {year: law.min_length for year, law in santos.pintado_scenario(2).items()}
    {1946: 80.0, 2000: 85.0}
    """
    changes = {1946: 1, **_CHANGES[one_of("scenario", scenario, _CHANGES)]}
    return {year: pintado_strategy(strategy, encounter) for year, strategy in changes.items()}


@dataclass(frozen=True, kw_only=True, eq=False)
class Scenarios:
    """Replicated histories of one stock under several timelines, from `compare_laws`. The first is the baseline.

    ``runs`` holds each scenario's replicates. Those of the same number are the same river until their laws differ.
    """

    stock: Stock
    timelines: Mapping[str, Timeline]
    seed: int
    runs: Mapping[str, list[Run]] = field(repr=False)
    _start: Equilibrium = field(repr=False)

    @cached_property
    def equilibria(self) -> dict[str, Equilibrium]:
        """Where each timeline's last law leads, given the lifespan that the stock started with."""
        lasts = {name: timeline[max(timeline)] if timeline else None for name, timeline in self.timelines.items()}
        return {name: equilibrium(self.stock, law, self._start.lifespan or 0) for name, law in lasts.items()}

    @property
    def long_run(self) -> pd.DataFrame:
        """Those equilibria's summaries, a column per scenario (Tables 3–6)."""
        return pd.DataFrame({name: state.summary for name, state in self.equilibria.items()})

    @property
    def differences(self) -> pd.DataFrame:
        """The long-run figures as percentages above the first scenario's."""
        table = self.long_run
        return 100 * (table.iloc[:, 1:].div(table.iloc[:, 0].replace(0, np.nan), axis=0) - 1)

    def replicates(self, scenario: str, quantity: str) -> pd.DataFrame:
        """A quantity by year, a column per replicate.

        >>> from workbench import santos
        >>> laws = {"open": {0: santos.Fishery(encounter=0.3)}, "closed": {0: None}}
        >>> result = santos.compare_laws(santos.BARBADO, laws, years=20, replicates=3, seed=1)
        >>> result.replicates("open", "catch").shape
        (20, 3)
        """
        runs, quantity = self.runs[one_of("scenario", scenario, self.runs)], one_of("quantity", quantity, QUANTITIES)
        return pd.DataFrame({place: run.series[quantity] for place, run in enumerate(runs)})

    def band(self, scenario: str, quantity: str, level: float = 0.9) -> pd.DataFrame:
        """By year, the ``mean`` over replicates and the range ``low`` to ``high`` that holds this share of them.

        >>> from workbench import santos
        >>> laws = {"open": {0: santos.Fishery(encounter=0.3)}, "closed": {0: None}}
        >>> result = santos.compare_laws(santos.BARBADO, laws, years=20, replicates=3, seed=1)
        >>> list(result.band("open", "biomass"))
        ['mean', 'low', 'high']
        """
        values, tail = self.replicates(scenario, quantity), (1 - number("level", level, 0, 1)) / 2
        limits = values.quantile([tail, 1 - tail], axis=1).to_numpy()
        return pd.DataFrame({"mean": values.mean(axis=1), "low": limits[0], "high": limits[1]})

    def true_effect(self, scenario: str, quantity: str) -> pd.Series:
        """By year, the mean over replicates of this scenario less the first: what its laws really did.

        >>> from workbench import santos
        >>> laws = {"open": {0: santos.Fishery(encounter=0.3)}, "closed": {0: None}}
        >>> result = santos.compare_laws(santos.BARBADO, laws, years=20, replicates=3, seed=1)
        >>> bool(result.true_effect("closed", "biomass").iloc[-1] > 0)
        True
        """
        baseline = self.replicates(next(iter(self.runs)), quantity)
        return (self.replicates(scenario, quantity) - baseline).mean(axis=1)

    def _repr_html_(self) -> str:
        table = self.long_run.rename(QUANTITIES)
        changes = self.differences.round(1).rename(QUANTITIES)
        html = card(Note("In the long run"), table, theirs=["columns"])
        if changes.columns.empty:
            return html
        return html + card(Note("Per cent above {name}", name=table.columns[0]), changes, theirs=["columns"])


def compare_laws(
    stock: Stock,
    timelines: Mapping[str, Timeline],
    *,
    years: int = 320,
    replicates: int = 10,
    seed: int | None = None,
    first_year: int | None = None,
    record: Iterable[int] = (),
    engine: str = "counts",
    progress: bool = True,
) -> Scenarios:
    """Simulate named timelines {first year: Fishery or None}, all branching from the same population.

    That population is the equilibrium of the first timeline in ``first_year``, by default the earliest year named.
    The other arguments are those of `simulate`. See Anjos 2013, §3.2.

    >>> from workbench import santos
    >>> laws = {"open": {0: santos.Fishery(encounter=0.3)}, "closed": {0: None}}
    >>> result = santos.compare_laws(santos.BARBADO, laws, years=20, replicates=3, seed=1)
    >>> result.long_run.loc["catch"].gt(0).to_dict()
    {'open': True, 'closed': False}
    """
    if not isinstance(timelines, Mapping) or not timelines:
        raise InputError('timelines must name at least one, as in {"85 cm": {2000: fishery}}.')
    for name, timeline in timelines.items():
        instance(Note("The timeline {name!r}", name=name), timeline, dict)
    named_years = [whole(Note("a year in a timeline"), year) for timeline in timelines.values() for year in timeline]
    first_year = min(named_years, default=0) if first_year is None else whole("first_year", first_year)
    span = range(first_year, first_year + whole("years", years, 1))
    start = equilibrium(stock, regimes_within(next(iter(timelines.values())), span)[first_year])
    seed = secrets.randbits(32) if seed is None else whole("seed", seed, 0)
    seeds = np.random.SeedSequence(seed).generate_state(whole("replicates", replicates, 1, 100_000), np.uint64)
    record = list(record)
    live = partial(simulate, stock, start=start, years=years, first_year=first_year, progress=False)
    runs: dict[str, list[Run]] = {name: [] for name in timelines}
    for one_seed in progress_bar(seeds.tolist(), unit=Note("replicates"), wanted=progress, delay=10, leave=False):
        for name, timeline in timelines.items():
            runs[name].append(live(timeline, seed=one_seed, record=record, engine=engine))
    copies = {name: dict(timeline) for name, timeline in timelines.items()}
    return Scenarios(stock=stock, timelines=copies, seed=seed, runs=runs, _start=start)
