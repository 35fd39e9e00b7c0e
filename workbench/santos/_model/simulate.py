"""Running the model through time."""

import secrets
import time
from collections.abc import Iterable, Mapping
from contextvars import ContextVar
from itertools import pairwise
from threading import Event

import numpy as np
import pandas as pd
from tqdm import tqdm

from workbench._base.checks import instance, one_of, shown, whole
from workbench._base.progress import progress_bar
from workbench._text import InputError, Note
from workbench.biology import Floats
from workbench.santos._model.census import QUANTITIES, Census, quantities, status_at
from workbench.santos._model.engines import ENGINES, Counts, Individuals, require_memory
from workbench.santos._model.equilibrium import Equilibrium, equilibrium
from workbench.santos._model.kernels.chance import Words
from workbench.santos._model.kernels.tally import TOTALS
from workbench.santos._model.life_table import life_table
from workbench.santos._model.parameters import Fishery, Founders, Stock, beyond_classes
from workbench.santos._model.population import Population, founder_classes, resting_classes
from workbench.santos._model.run import Run, last_fifth

Regimes = dict[int, Fishery | None]
Start = Founders | Equilibrium | Run | Population

_SECONDS_PER_CALL = 0.1  # compiled code cannot be interrupted, so it runs in short spells
stop_signal: ContextVar[Event | None] = ContextVar("stop_signal", default=None)  # a thread hears no Ctrl+C
_BYTES_PER_YEAR = 8 * (len(TOTALS) + 3 * len(QUANTITIES))


def simulate(
    stock: Stock,
    fishery: Fishery | Mapping[int, Fishery | None] | None = None,
    *,
    years: int = 5000,
    seed: int | None = None,
    engine: str = "counts",
    start: Start | None = None,
    first_year: int | None = None,
    record: Iterable[int] = (),
    progress: bool = True,
) -> Run:
    """Simulate the Santos model year by year (Anjos 2017, §2.7).

    Parameters
    ----------
    fishery : a `Fishery`, None, or a mapping {first year: Fishery or None}. Nobody fishes before its first year.
    years : how many years to run.
    seed : the same seed gives the same run. Without one, a run continues the random numbers of the run
        it starts from, or else draws a seed and keeps it in ``run.seed``.
    engine : "counts" pools interchangeable fish, and is much the faster. "individuals" carries every bit
        string, and takes any ``mutation_limit``, ``mutations`` and ``fecundity``.
    start : `Founders`, an `Equilibrium`, an earlier `Run`, or a sample of one. The default is the equilibrium
        of the first year's regime; for a stock that has no direct solution, founders at a tenth of capacity.
    first_year : the label of the first year: 0, or the year after an earlier run's last.
    record : years whose distributions are kept, besides the last.
    progress : show a progress bar once the run has taken two seconds.

    >>> from workbench import santos
    >>> run = santos.simulate(santos.BARBADO, {10: santos.Fishery(encounter=0.3, min_length=60)}, years=50, seed=1)
    >>> run.status, run.series["catch"].gt(0).idxmax()
    ('stable', 10)
    """
    return run_years(
        stock,
        fishery,
        years=years,
        seed=seed,
        engine=engine,
        start=start,
        first_year=first_year,
        record=record,
        progress=progress,
        census_years=years,
    )


def run_years(
    stock: Stock,
    fishery: Fishery | Mapping[int, Fishery | None] | None,
    *,
    years: int,
    census_years: int,
    engine: str,
    start: Start | None,
    seed: int | None = None,
    first_year: int | None = None,
    record: Iterable[int] = (),
    progress: bool = False,
) -> Run:
    """`simulate`, with a census in at least the last so many years. Earlier ones have only their abundance."""
    instance("stock", stock, Stock)
    one_of("engine", engine, ENGINES)
    years = whole("years", years, 1)
    earlier = start.population if isinstance(start, Run) else start
    if first_year is None:
        first_year = earlier.year if isinstance(earlier, Population) else 0
    first_year = whole("first_year", first_year)
    span = range(first_year, first_year + years)
    regimes = regimes_within(fishery, span)
    chosen = record if isinstance(record, Iterable) else [record]
    recorded = {whole(Note("a year in record"), year, span[0], span[-1]) for year in chosen} | {span[-1]}
    require_memory(
        years * _BYTES_PER_YEAR + len(recorded) * 8 * 4 * (stock.bits + 1) * stock.bits,
        Note("A run of {years:,} years with {n:,} recorded", years=years, n=len(recorded)),
        Note("Ask for fewer, or run it in parts with start=."),
    )

    if seed is not None:
        seed = whole("seed", seed, 0)
    elif not isinstance(start, Run):
        seed = secrets.randbits(32)
    continued = start._random_state.copy() if isinstance(start, Run) and seed is None else None
    random = np.random.default_rng(seed if continued is None else continued)
    state = random.integers(2**64, size=1, dtype=np.uint64) if continued is None else continued
    fish = ENGINES[engine](stock, _first_population(earlier, stock, regimes[first_year], random), random)

    nothing = np.zeros((4, 0, 0)), np.zeros((0, 0)), np.zeros(0)
    fish.advance(state, life_table(stock, None, fish.max_age), *nothing)  # any compiling happens off the bar's clock
    with progress_bar(unit=Note("years"), wanted=progress, total=years, delay=2, leave=False) as bar:
        totals, censuses, by_age = _live(fish, state, stock, regimes, span, span.stop - census_years, recorded, bar)
    series = pd.DataFrame(
        quantities(totals, stock),
        index=pd.RangeIndex(span.start, span.stop, name="year"),
        columns=list(QUANTITIES),
    )
    later = fishery if isinstance(fishery, Mapping) else {}
    return Run(
        stock=stock,
        regimes=regimes,
        engine=engine,
        seed=seed,
        status=_status(fish.size, totals[-last_fifth(years) :, 0], stock),
        series=series,
        population=Population(stock, span.stop, fish.members()),
        _timeline={**regimes, **{int(year): rule for year, rule in later.items() if year >= span.stop}},
        _censuses=censuses,
        _by_age=by_age,
        _random_state=state,
    )


def resume(run: Run, *, years: int, record: Iterable[int] = (), progress: bool = True) -> Run:
    """The next ``years`` of a run, exactly as if it had not stopped, with its own laws and random numbers.

    >>> from workbench import santos
    >>> run = santos.simulate(santos.BARBADO, years=50, seed=1)
    >>> santos.resume(run, years=10).series.index[[0, -1]].tolist()
    [50, 59]
    """
    if instance("run", run, Run).status == "overshoot":
        raise InputError("This run cannot go on. {fate}", fate=run.fate)
    return simulate(
        run.stock, run._timeline, years=years, engine=run.engine, start=run, record=record, progress=progress
    )


def regimes_within(fishery: Fishery | Mapping[int, Fishery | None] | None, span: range) -> Regimes:
    """The regimes that act within the span, from its first year on."""
    given = fishery if isinstance(fishery, Mapping) else {span.start: fishery}
    timeline = {
        whole(Note("a year in fishery"), year): None if rule is None else instance("fishery", rule, Fishery)
        for year, rule in given.items()
    }
    if timeline and min(timeline) >= span.stop:
        raise InputError(
            "The first regime starts in year {year}, but the run covers {first} to {last}. Pass first_year={year}, or "
            "more years.",
            year=min(timeline),
            first=span[0],
            last=span[-1],
        )
    regimes: Regimes = {span.start: None}
    for year in sorted(timeline):
        if year < span.stop:
            regimes[max(year, span.start)] = timeline[year]
    return regimes


def _first_population(
    start: Founders | Equilibrium | Population | None,
    stock: Stock,
    fishery: Fishery | None,
    random: np.random.Generator,
) -> Population:
    if start is None:
        has_solution = not beyond_classes(stock)
        start = equilibrium(stock, fishery) if has_solution else Founders(number=max(stock.capacity // 10, 1))
    if isinstance(start, Founders):
        start = Population(stock, 0, founder_classes(start, stock, random))
    elif isinstance(start, Equilibrium):
        start = Population(start.stock, 0, resting_classes(start, random))
    elif not isinstance(start, Population):
        raise InputError(
            "start is {start}, but must be Founders, an Equilibrium, a Run or a sample.", start=shown(start)[:80]
        )
    if start.stock.bits != stock.bits:
        raise InputError(
            "The starting fish have {bits} bits, but the stock has {wanted}. Make them equal.",
            bits=start.stock.bits,
            wanted=stock.bits,
        )
    if start.size >= stock.capacity:
        raise InputError(
            "start has {n:,} fish, but must have fewer than the capacity of {capacity:,}.",
            n=start.size,
            capacity=stock.capacity,
        )
    return start


def _live(
    fish: Counts | Individuals,
    state: Words,
    stock: Stock,
    regimes: Regimes,
    span: range,
    first_census: int,
    recorded: set[int],
    bar: tqdm,
) -> tuple[Floats, dict[int, Census], Floats]:
    """Yearly totals, the recorded censuses, and fish by age summed over the last fifth."""
    totals = np.zeros((len(span), len(TOTALS)))
    by_age = np.zeros(stock.bits)
    censuses = {}
    settled_from = span.stop - last_fifth(len(span))
    first_census = max(min(first_census, settled_from, *recorded), span.start)
    stops = sorted({span.stop, settled_from, first_census, *regimes, *(year + 1 for year in recorded)})
    fishery, table, spell = None, life_table(stock, None, 0), 1
    for first, stop in pairwise(stops):
        if first in regimes:
            fishery = regimes[first]
            table = life_table(stock, fishery, fish.max_age)
        if first == settled_from:
            by_age[:] = 0
        year = first
        while year < stop:
            if table.length.shape[1] > fish.max_age + 1:  # longevity only falls
                table = life_table(stock, fishery, fish.max_age)
            tally = np.zeros((4, *table.length.shape))
            rows = totals[year - span.start : min(year + spell, stop) - span.start]
            if 0 < fish.size < stock.capacity:
                began = time.perf_counter()
                done = fish.advance(state, table, tally, rows, by_age, has_census=year >= first_census)
                spell = int(min(4 * spell, 1 + done * _SECONDS_PER_CALL / (time.perf_counter() - began + 1e-6)))
                if fish.size >= stock.capacity:
                    after = totals[year - span.start + done :]
                    after[:] = np.nan
                    after[:1, 0] = fish.size
            else:
                done = stop - year
            year += done
            bar.update(done)
            if (signal := stop_signal.get()) and signal.is_set():
                raise KeyboardInterrupt
        if stop - 1 in recorded:
            censuses[stop - 1] = Census(tally, table)
    totals[: first_census - span.start, 1:] = np.nan
    return totals, censuses, by_age


def _status(size: int, settled_abundance: Floats, stock: Stock) -> str:
    if size == 0:
        return "extinct"
    if size >= stock.capacity:
        return "overshoot"
    # Over whole cycles, the geometric mean of v is its value at equilibrium.
    return status_at(np.exp(np.log1p(-settled_abundance / stock.capacity).mean()))
