"""A grid of stocks and fisheries with its protocol, and the running of one cell of it."""

import hashlib
import json
import math
import tomllib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, fields, replace
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from workbench._base.checks import Fields, one_of, shown
from workbench._text import InputError, Note, listed, term
from workbench.reading import content_of, decode
from workbench.santos._model.engines import ENGINES
from workbench.santos._model.equilibrium import Equilibrium, equilibrium
from workbench.santos._model.parameters import Fishery, Founders, Stock
from workbench.santos._model.run import Run, last_fifth
from workbench.santos._model.simulate import run_years

_FOLDER = Path(__file__).with_name("theses")
EXPERIMENTS = tuple(sorted(path.stem for path in _FOLDER.glob("*.toml")))
"""The theses' experiments, which `load_experiment` and `sweep` take by name."""

_STOCK, _FISHERY = ([field.name for field in fields(kind)] for kind in (Stock, Fishery))
_MOST_RUNS = 200_000

Cell = dict[str, Any]


@dataclass(frozen=True, kw_only=True)
class Experiment:
    """What `sweep` runs. A TOML file has the same names.

    Parameters
    ----------
    stock, fishery : a `Stock` and a `Fishery`, or their parameters by name. Every combination of those given as lists
        is run. A ``min_length`` of "maturity" is the stock's own length at maturity before the fishery starts, and a
        ``max_length`` of inf is none.
    cases : for a grid that is not a rectangle, sets of parameters that each override the above and may hold lists.
    method : "equilibrium", "counts" or "individuals".
    years, replicates : of each simulation. An equilibrium is solved once.
    seed : with a cell's parameters and replicate, it decides that run's own seed.
    founders : start from this many `Founders`, and not from an equilibrium.
    fishing_from : the year in which ``fishery`` starts.
    earlier_fishery : the parameters that differ before that year, by name. Without it nobody fishes until then.
    """

    stock: Stock | Mapping[str, Any]
    fishery: Fishery | Mapping[str, Any] | None = None
    cases: Sequence[Mapping[str, Any]] = ()
    method: str = "counts"
    years: int = 5000
    replicates: int = 1
    seed: int = 1
    founders: int | None = None
    fishing_from: int = 0
    earlier_fishery: Mapping[str, float] | None = None

    def __post_init__(self) -> None:
        check = Fields(self)
        one_of("method", self.method, ("equilibrium", *ENGINES))
        check.whole("years", 1)
        check.whole("replicates", 1)
        check.whole("seed", 0)
        check.whole("fishing_from", 0, self.years - 1)
        if self.founders is not None:
            check.whole("founders", 1)
        if self.earlier_fishery is not None:
            _listed("earlier_fishery", self.earlier_fishery, _FISHERY)
            if not self.fishing_from:
                raise InputError("earlier_fishery needs fishing_from, the year in which it ends.")
        runs = self._replicates * sum(math.prod(map(len, grid.values())) for grid in self._grids())
        if runs > _MOST_RUNS:
            raise InputError(
                "The experiment has {n:,} runs, and the limit is {most:,}. Split it up.", n=runs, most=_MOST_RUNS
            )

    @property
    def _replicates(self) -> int:
        return 1 if self.method == "equilibrium" else self.replicates

    def _grids(self) -> list[dict[str, list[Any]]]:
        shared = _listed("stock", self.stock, _STOCK) | _listed("fishery", self.fishery or {}, _FISHERY)
        grids = [shared | _listed(Note("a case"), case, _STOCK + _FISHERY) for case in self.cases or [{}]]
        for grid in grids:
            needed = ["l_inf", "beta", *(["encounter"] if grid.keys() & _FISHERY else [])]
            if lacking := [name for name in needed if name not in grid]:
                names = listed(map(term, lacking), "or")
                raise InputError("The experiment gives no {names}. Add a value or a list.", names=names)
        return grids

    def _cells(self) -> dict[str, Cell]:
        """Each run's parameters and replicate, under a key that depends on nothing else."""
        cells = (
            dict(zip([*grid, "replicate"], values, strict=True))
            for grid in self._grids()
            for values in product(*grid.values(), range(1, self._replicates + 1))
        )
        return {_key(cell): cell for cell in cells}

    def _settings(self) -> dict[str, Any]:
        """All that the results depend on, as JSON holds it."""
        protocol = {name: value for name, value in asdict(self).items() if name not in ("stock", "fishery", "cases")}
        return protocol | {"grid": _digest(" ".join(sorted(self._cells()))).hex()}


def _listed(what: str, given: Any, allowed: list[str]) -> dict[str, list[Any]]:
    given = asdict(given) if isinstance(given, Stock | Fishery) else given
    if not isinstance(given, Mapping):
        raise InputError(
            "{what} is {given}, but must give parameters by name, as in {{'beta': [2, 4]}}.",
            what=what,
            given=shown(given)[:60],
        )
    lists = {}
    for name, values in given.items():
        one_of(Note("A name in {what}", what=what), name, allowed)
        many = list(values) if isinstance(values, Iterable) and not isinstance(values, str) else [values]
        lists[name] = [value.item() if isinstance(value, np.generic) else value for value in many]
        if not many or not all(isinstance(value, int | float | str | None) for value in lists[name]):
            raise InputError(
                "{name} is {values}, but must be a value or a list of values.", name=name, values=shown(values)[:60]
            )
    return lists


def _digest(text: str) -> bytes:
    return hashlib.sha256(text.encode()).digest()


def _key(cell: Cell) -> str:
    """The same for 2 and 2.0, and whether or not a default is written out."""
    defaults = {field.name: field.default for kind in (Stock, Fishery) for field in fields(kind)}
    chosen = {name: value for name, value in sorted(cell.items()) if value != defaults.get(name)}
    return json.dumps({name: float(value) if type(value) is int else value for name, value in chosen.items()})


def load_experiment(source: str | Path) -> Experiment:
    """An `Experiment` from a TOML file, or one of `EXPERIMENTS` by name.

    >>> from workbench import santos
    >>> santos.load_experiment("anjos2017_barbado").years
    150000
    """
    if not Path(source).expanduser().is_file():
        if (name := str(source).removesuffix(".toml")) not in EXPERIMENTS:
            raise InputError(
                "There is no file {source!r}. The theses' experiments are {experiments}.",
                source=str(source),
                experiments=Note.join(", ", EXPERIMENTS),
            )
        source = _FOLDER / f"{name}.toml"
    name, content = content_of(source)
    try:
        settings = tomllib.loads(decode(name, content))
    except tomllib.TOMLDecodeError as error:
        raise InputError(
            "{name} is not valid TOML: {error}. Decimals take a point, and text needs quotes.",
            name=name,
            error=str(error),
        ) from None
    for key in settings:
        one_of(Note("A name in {name}", name=name), key, [field.name for field in fields(Experiment)])
    return Experiment(**{"stock": {}, **settings})


def run_cell(experiment: Experiment, cell: Cell) -> dict[str, Any]:
    """The results in one row of a sweep."""
    stock = Stock(**{name: cell[name] for name in _STOCK if name in cell})
    if experiment.method == "equilibrium":
        has_past = experiment.fishing_from or cell.get("min_length") == "maturity"
        before = equilibrium(stock, _earlier(experiment, cell)) if has_past else None
        state = equilibrium(stock, fishery := _fishery(cell, before), (before.lifespan or 0) if before else None)
        results = {"status": state.status, **state.summary}
    else:
        seed = int.from_bytes(_digest(f"{experiment.seed} {_key(cell)}")[:6])
        run, fishery = _simulated(experiment, cell, stock, seed)
        results = {"seed": seed, "status": run.status, "end_year": run._end_year, **run.summary}
    if cell.get("min_length") == "maturity":
        results["min_length"] = fishery and fishery.min_length
    return results


def _fishery(cell: Cell, before: Equilibrium | Run | None) -> Fishery | None:
    rule = {name: cell[name] for name in _FISHERY if name in cell}
    if rule.get("max_length") == math.inf:
        rule["max_length"] = None
    if rule.get("min_length") == "maturity":  # a stock without adults dies out whatever the limit
        rule["min_length"] = np.nan_to_num(before.summary["maturity_length"]) if before else 0
    return Fishery(**rule) if "encounter" in rule else None


def _earlier(experiment: Experiment, cell: Cell) -> Fishery | None:
    return None if experiment.earlier_fishery is None else _fishery({**cell, **experiment.earlier_fishery}, None)


def _simulated(experiment: Experiment, cell: Cell, stock: Stock, seed: int) -> tuple[Run, Fishery | None]:
    """The run's summary is over the last fifth of all its years, as in the theses, but of fished years only."""
    live = partial(run_years, stock, engine=experiment.method, census_years=0)  # none but those of a run's summary
    start = None if experiment.founders is None else Founders(number=experiment.founders)
    fishery = _fishery(cell, None)  # so that a bad one fails before the long wait
    if not experiment.fishing_from:
        fishery = _fishery(cell, equilibrium(stock)) if cell.get("min_length") == "maturity" else fishery
        return live(fishery, years=experiment.years, start=start, seed=seed), fishery
    before = live(_earlier(experiment, cell), years=experiment.fishing_from, start=start, seed=seed)
    if before.status in ("extinct", "overshoot"):
        return before, None
    fishery = _fishery(cell, before)
    fished_years = experiment.years - experiment.fishing_from
    after = live(fishery, years=fished_years, start=before, census_years=last_fifth(experiment.years))
    return replace(after, series=pd.concat([before.series, after.series]).tail(5 * len(after.series))), fishery
