"""Comparing size limits, choosing one, and checking the choice."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import product

import numpy as np
import pandas as pd

from workbench._base.checks import instance, number, whole
from workbench._text import InputError, Note, card, term
from workbench.santos._model.equilibrium import Equilibrium, equilibrium, frozen_equilibrium
from workbench.santos._model.parameters import Fishery, Stock
from workbench.santos._policy.laws import compare_laws

ASSUMPTIONS = Note(
    "The model's fish are clones of one parent, its fecundity counts recruits and not eggs, and its river holds a "
    "fixed number of fish. Read its results as a comparison of rules, and never as a quota."
)
"""What every result of the model rests on."""

_OUTCOMES = ("catch", "spawning_share", "maturity_shift")


def unfished_state(stock: Stock) -> Equilibrium:
    state = equilibrium(stock)
    if not state.summary["spawning_biomass"] > 0:
        raise InputError("This stock cannot replace itself even unfished. Raise its quali.")
    return state


def _outcome(state: Equilibrium, unfished: Equilibrium) -> list[float]:
    now, before = state.summary, unfished.summary
    return [
        now["catch"],
        now["spawning_biomass"] / before["spawning_biomass"],
        now["maturity_length"] / before["maturity_length"] - 1,
    ]


def size_limit_map(
    stock: Stock,
    fishery: Fishery,
    *,
    encounter: Iterable[float] | None = None,
    boats: Iterable[float] | None = None,
    min_length: Iterable[float] | None = None,
    max_length: Iterable[float | None] | None = None,
) -> pd.DataFrame:
    """The long run under every combination of these values, with the rest taken from ``fishery``. A row for each:

    ``catch`` (t/year); ``spawning_share`` of the unfished spawning biomass; and ``maturity_shift``, the relative change
    in length at maturity. The ``_frozen`` columns are the same without evolution (see `frozen_equilibrium`).
    ``evolution_share`` is the part of the lost biomass that is due to evolution. No maximum size shows as infinite, and
    slots that close before they open are NaN.

    >>> from workbench import santos
    >>> table = santos.size_limit_map(santos.BARBADO, santos.Fishery(encounter=0.3), min_length=[50, 70])
    >>> table["spawning_share"].round(2).tolist()
    [0.61, 0.88]
    """
    given = {"encounter": encounter, "boats": boats, "min_length": min_length, "max_length": max_length}
    instance("fishery", fishery, Fishery)
    axes = {
        name: [getattr(fishery, name)] if values is None else list(np.ravel(np.array(values, object)))
        for name, values in given.items()
    }
    unfished, rows = unfished_state(stock), []
    for effort, fleet, low, high in product(*axes.values()):
        high = None if high in (None, np.inf) else high
        row = [effort, fleet, low, np.inf if high is None else high]
        if high is None or high > low:
            rule = replace(fishery, encounter=effort, boats=fleet, min_length=low, max_length=high)
            evolved, frozen = equilibrium(stock, rule, unfished.lifespan), frozen_equilibrium(unfished, rule)
            virgin, left, unevolved = (state.summary["biomass"] for state in (unfished, evolved, frozen))
            share = (unevolved - left) / (virgin - left) if virgin - left > 1e-6 * virgin else np.nan
            row += [*_outcome(evolved, unfished), *_outcome(frozen, unfished), share]
        rows.append(row)
    columns = [*given, *_OUTCOMES, *(f"{name}_frozen" for name in _OUTCOMES), "evolution_share"]
    return pd.DataFrame([dict(zip(columns, row, strict=False)) for row in rows], columns=columns, dtype=float)


@dataclass(frozen=True, kw_only=True, eq=False)
class SizeLimits:
    """The best ``minimum`` size and the best ``slot``, from `best_size_limits`; None where no such rule will do."""

    minimum: Fishery | None
    slot: Fishery | None
    table: pd.DataFrame = field(repr=False)

    def _repr_html_(self) -> str:
        absent = [term(name) for name in ("minimum", "slot") if not getattr(self, name)]
        lacking = [Note("No {name} meets the conditions and still yields a catch.", name=name) for name in absent]
        shown = self.table * [1, 1, 1, 100, 100]
        headings = [
            Note("from (cm)"),
            Note("to (cm)"),
            Note("catch (t/year)"),
            Note("spawners (% of unfished)"),
            Note("shift in maturity (%)"),
        ]
        return card(Note("Best size limits"), shown.set_axis(headings, axis=1), *lacking, ASSUMPTIONS)


def best_size_limits(
    stock: Stock, fishery: Fishery, *, min_spawning: float = 0.4, max_shift: float = 0.1
) -> SizeLimits:
    """The limits that give the most lasting catch at ``fishery``'s effort, to a hundredth of L∞.

    Spawning biomass must stay above the share ``min_spawning`` of the unfished one, and length at maturity within the
    share ``max_shift`` of its unfished value. A slot must spare some fish, and may well yield less than a plain
    minimum.

    >>> from workbench import santos
    >>> limits = santos.best_size_limits(santos.BARBADO, santos.Fishery(encounter=0.3))
    >>> round(limits.minimum.min_length)
    21
    """
    floor, reach = number("min_spawning", min_spawning, 0, 1), number("max_shift", max_shift, 0, 1)
    instance("fishery", fishery, Fishery)
    unfished, step = unfished_state(stock), stock.l_inf / 100
    lengths = unfished.distribution("biomass_length", bin_width=step).cumsum()
    largest = int(lengths.index[lengths >= 0.98 * lengths.iloc[-1]][0] / step)  # a maximum above this is none at all

    def rule(low: int, high: int | None) -> Fishery:
        return replace(
            fishery, min_length=round(low * step, 2), max_length=None if high is None else round(high * step, 2)
        )

    @cache
    def outcome(low: int, high: int | None) -> list[float]:
        return _outcome(equilibrium(stock, rule(low, high), unfished.lifespan), unfished)

    def ranked(limits: Iterable[tuple[int, int | None]]) -> list[tuple[int, int | None]]:
        sound = [(low, high) for low, high in limits if low >= 0 and (high is None or low < high <= largest)]
        met = [one for one in sound if outcome(*one)[1] >= floor and abs(outcome(*one)[2]) <= reach]
        return sorted(
            (one for one in met if outcome(*one)[0] > 1e-4 * unfished.summary["biomass"]),
            key=lambda one: -outcome(*one)[0],
        )

    coarse = ranked(product(range(10, 100, 4), range(largest, 10, -4)))
    nearby = ((low + i, (high or 0) + j) for low, high in coarse[:4] for i, j in product(range(-3, 4), repeat=2))
    best = {"minimum": ranked((low, None) for low in range(100)), "slot": ranked(nearby)}
    rules = {name: rule(*found[0]) for name, found in best.items() if found}
    rows = {name: [one.min_length, one.max_length or np.inf, *outcome(*best[name][0])] for name, one in rules.items()}
    table = pd.DataFrame.from_dict(rows, "index", float, ["min_length", "max_length", *_OUTCOMES])
    return SizeLimits(minimum=rules.get("minimum"), slot=rules.get("slot"), table=table)


@dataclass(frozen=True, kw_only=True, eq=False)
class RuleCheck:
    """Replicates of fishing and then a closure, from `check_rule`.

    ``risk`` is the share that collapsed, with a 95% ``risk_interval``. ``recovery`` gives each replicate's years of
    closure until its spawning biomass, and its length at maturity, were back; infinite if not within the run.
    ``spawners`` and ``maturity`` hold those two by year and replicate, as shares of the unfished values.
    """

    risk: float
    risk_interval: tuple[float, float]
    closure_year: int
    recovery: pd.DataFrame = field(repr=False)
    spawners: pd.DataFrame = field(repr=False)
    maturity: pd.DataFrame = field(repr=False)

    def __str__(self) -> str:
        longest = self.spawners.index[-1] + 1 - self.closure_year

        def when(years: float) -> str:
            if np.isinf(years):
                return Note("in over {longest} years", longest=longest)
            return Note("in {years:.0f} years", years=np.ceil(years)) if years > 1 else Note("within a year")

        spawners, maturity = map(when, self.recovery.median())
        runs = len(self.recovery)
        return Note(
            "{n:.0f} of {runs} runs collapsed. After a closure, spawners typically recover {spawners}, and the length "
            "at maturity {maturity}.",
            n=self.risk * runs,
            runs=runs,
            spawners=spawners,
            maturity=maturity,
        )

    def _repr_html_(self) -> str:
        return card(str(self), None, Note("The only chance here is that of births and deaths: there are no bad years."))


def check_rule(
    stock: Stock,
    fishery: Fishery,
    *,
    years: int = 100,
    closure_years: int = 200,
    replicates: int = 20,
    collapse: float = 0.2,
    recovered: float = 0.9,
    seed: int | None = None,
) -> RuleCheck:
    """Fish a virgin stock for ``years``, and then close the fishery.

    It collapses if its spawning biomass falls below the share ``collapse`` of the unfished one. Spawners have recovered
    when back at the share ``recovered``, and the length at maturity when within 2%.

    >>> from workbench import santos
    >>> nets = santos.Fishery(encounter=0.3, min_length=60)
    >>> float(santos.check_rule(santos.BARBADO, nets, replicates=3, seed=1).risk)
    0.0
    """
    before, years = unfished_state(stock).summary, whole("years", years, 1)
    timeline = {-1: None, 0: instance("fishery", fishery, Fishery), years: None}
    total = 1 + years + whole("closure_years", closure_years, 1)
    runs = compare_laws(stock, {"rule": timeline}, years=total, replicates=replicates, seed=seed)
    spawners, maturity = (
        runs.replicates("rule", name).loc[0:] / before[name] for name in ("spawning_biomass", "maturity_length")
    )
    collapsed = int((~(spawners.loc[:years] >= number("collapse", collapse, 0, 1))).any().sum())
    back = {
        "spawning_biomass": spawners >= number("recovered", recovered, 0, 1),
        "maturity_length": (maturity - 1).abs() <= 0.02,
    }
    waits = {
        name: (met.loc[years:].idxmax() - years).where(met.loc[years:].any(), np.inf) for name, met in back.items()
    }
    return RuleCheck(
        risk=collapsed / replicates,
        risk_interval=_exact_interval(collapsed, replicates),
        closure_year=years,
        recovery=pd.DataFrame(waits),
        spawners=spawners,
        maturity=maturity,
    )


def _exact_interval(count: int, trials: int) -> tuple[float, float]:
    from scipy import stats  # here, since it is slow to load

    low, high = stats.binomtest(count, trials).proportion_ci()
    return low, high
