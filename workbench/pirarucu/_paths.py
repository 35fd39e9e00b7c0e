"""Where a lake goes from a given start: trajectories, the separatrix, and basins of attraction."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np
import pandas as pd

from workbench._base.checks import instance, number, whole
from workbench._base.cores import cores
from workbench._text import Note, card
from workbench.biology import Floats
from workbench.pirarucu import _kernels as kernels
from workbench.pirarucu._equilibria import Balance, living_equilibria
from workbench.pirarucu._lake import STAGES, Lake, checked_state

_PRECISE, _FOR_MAPS = 1e-9, 1e-5


def goals_of(lake: Lake) -> kernels.Goals:
    return _goals_of(instance("lake", lake, Lake))


@lru_cache(8)  # a phase portrait asks for each of its paths
def _goals_of(lake: Lake) -> kernels.Goals:
    balance, living = Balance(lake._terms), living_equilibria(lake)
    # Without crowding or neglect the stock would do better at every stage, and even that one dies below its saddle.
    males = 0.99 * min(balance.larvae * balance.terms.larval_loss / balance.gain, balance.full / 4)
    doomed = balance.state(males)
    doomed[0] /= 1 - males / balance.full
    havens = np.array([[state[stage] for stage in STAGES] for state in living if state["stable"]]).reshape(-1, 4)
    sizes = np.log([state["males"] for state in living])
    return kernels.Goals(doomed, havens, float(np.min(0.2 * np.diff(sizes), initial=0.03)))


def _starts(males: Floats, larvae: Floats, eggs: float = 0.0) -> Floats:
    return np.column_stack([np.full(males.size, eggs), larvae.ravel(), males.ravel(), males.ravel()])


def larval_scale(lake: Lake) -> float:
    """The larvae that would keep the lake full of adults.

    >>> from workbench import pirarucu
    >>> round(pirarucu.larval_scale(pirarucu.Lake()), -3)
    71000.0
    """
    return Balance(lake._terms).larvae * lake.capacity / 2


@dataclass(frozen=True, kw_only=True, eq=False)
class Trajectory:
    """A path through time, from `trajectory`.

    ``series`` holds the stages by year. ``status`` is the path's fate, even if that lies beyond the last year:
    "survives", "extinct", or "undecided" (it keeps cycling, or sits on the separatrix). With "negative" or
    "singular" the equations stop making sense, and the series ends where they do.
    """

    lake: Lake
    status: str
    series: pd.DataFrame = field(repr=False)

    @property
    def fate(self) -> str:
        """The status as a sentence."""
        return {
            "survives": Note("From this start the stock survives."),
            "extinct": Note("From this start the stock dies out."),
            "undecided": Note("From this start the stock neither settles nor dies out."),
            "negative": Note("From this start eggs or larvae would fall below zero, so the path stops."),
            "singular": Note(
                "From this start the males reach k/2, where the equations are singular, so the path stops."
            ),
        }[self.status]

    def _repr_html_(self) -> str:
        return card(self.fate, self.series.iloc[[0, -1]])


def trajectory(
    lake: Lake,
    *,
    eggs: float = 0,
    larvae: float = 0,
    males: float = 0,
    females: float | None = None,
    years: float = 100,
    points: int = 401,
) -> Trajectory:
    """Follow system 6.1 of Coutinho (2008) for ``years``. By default there are as many females as males.

    >>> from workbench import pirarucu
    >>> [pirarucu.trajectory(pirarucu.Lake(), males=males).status for males in (8, 9)]
    ['extinct', 'survives']
    """
    state = checked_state(np.array([eggs, larvae, males, males if females is None else females], dtype=object))
    times = np.linspace(0, number("years", years, 1e-6, 1e5), whole("points", points, 2, 100_000))
    terms, path = instance("lake", lake, Lake)._terms, np.tile(state, (len(times), 1))
    fate = int(kernels.fates(state[np.newaxis], terms, goals_of(lake), _PRECISE)[0][0])
    rows, trouble = kernels.follow(path, times, terms, _PRECISE)
    series = pd.DataFrame(path[:rows], pd.Index(times[:rows], name="year"), list(STAGES))
    return Trajectory(
        lake=lake, status=kernels.FATES[fate if trouble == kernels.UNHINDERED else trouble], series=series
    )


def separatrix(lake: Lake, points: int = 25) -> pd.DataFrame:
    """Starts (``males``, ``larvae``) on the edge between dying out and surviving, with no eggs and equal sexes.

    Rows run from larvae alone to adults alone, in ``points`` directions. A direction is left out if it holds no
    such edge, so the table is empty for a lake that cannot keep a stock. See Coutinho 2008, Figure 4.2.

    >>> from workbench import pirarucu
    >>> pirarucu.separatrix(pirarucu.Lake(), points=2)["males"].round(1).tolist()
    [0.0, 8.1]
    """
    terms, goals = lake._terms, goals_of(lake)
    share = np.linspace(0, 1, whole("points", points, 2, 10_000))
    directions = _starts(share * lake.capacity / 2, (1 - share) * larval_scale(lake))
    sizes = np.geomspace(1e-4, 6, 100)
    edge = []
    for direction in directions if len(goals.havens) else []:
        scan = kernels.fates(sizes[:, np.newaxis] * direction, terms, goals, _FOR_MAPS)[0]
        first = int(np.argmax(scan != kernels.EXTINCT))
        if first and scan[first] in (kernels.SURVIVES, kernels.UNDECIDED):
            low, high = sizes[max(first - 2, 0)], sizes[first] * 1.001
            for _ in range(24):
                middle = (low + high) / 2
                dies = kernels.fates(middle * direction[np.newaxis], terms, goals, 1e-7)[0][0] == kernels.EXTINCT
                low, high = (middle, high) if dies else (low, middle)
            edge.append(high * direction[[2, 1]])
    return pd.DataFrame(edge, columns=["males", "larvae"], dtype=float)


@dataclass(frozen=True, kw_only=True, eq=False)
class Basins:
    """The fate of each start, from `basins`: tables with larvae down the index and males across.

    ``fate`` holds the statuses of `Trajectory`. ``admissible`` marks survivors whose adults never pass the capacity.
    """

    lake: Lake
    fate: pd.DataFrame = field(repr=False)
    admissible: pd.DataFrame = field(repr=False)

    def _repr_html_(self) -> str:
        shares = 100 * self.fate.stack().value_counts(normalize=True)
        return card(Note("Fates of the starting points"), shares.to_frame(Note("per cent")))


def basins(
    lake: Lake, *, max_males: float | None = None, max_larvae: float | None = None, eggs: float = 0, size: int = 200
) -> Basins:
    """Basins of attraction over a ``size`` × ``size`` grid of starts with equal sexes (Figures 4.17, 5.21, 6.34).

    The default window reaches a little past a full lake. The work is shared among all cores.

    >>> from workbench import pirarucu
    >>> pirarucu.basins(pirarucu.Lake(), size=20).fate.iloc[0, 0]
    'extinct'
    """
    terms, goals, size = lake._terms, goals_of(lake), whole("size", size, 2, 2000)
    max_males = 0.56 * lake.capacity if max_males is None else number("max_males", max_males, above=0)
    max_larvae = 2 * larval_scale(lake) if max_larvae is None else number("max_larvae", max_larvae, above=0)
    middles = (np.arange(size) + 0.5) / size
    males, larvae = pd.Index(middles * max_males, name="males"), pd.Index(middles * max_larvae, name="larvae")
    male_grid, larval_grid = np.meshgrid(males, larvae)
    starts = _starts(male_grid, larval_grid, number("eggs", eggs, 0))
    with ThreadPoolExecutor(cores()) as pool:  # the compiled code releases Python's lock
        batches = np.array_split(starts, len(starts) // 1000 + 1)
        parts = list(pool.map(lambda batch: kernels.many_fates(batch, terms, goals, _FOR_MAPS), batches))
    fates, crowded = (np.concatenate(part).reshape(size, size) for part in zip(*parts, strict=True))
    return Basins(
        lake=lake,
        fate=pd.DataFrame(np.array(kernels.FATES, dtype=object)[fates], larvae, males, dtype=object),
        admissible=pd.DataFrame((fates == kernels.SURVIVES) & ~crowded, larvae, males),
    )
