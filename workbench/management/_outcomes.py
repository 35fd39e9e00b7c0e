"""What every plan does to one drawn stock."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from workbench._text import Note
from workbench.biology import Floats
from workbench.management._kernel import CATCH, GROWTH, MATURITY, REVENUE, SPAWNING
from workbench.management._rules import Conditions, Prices, Rule
from workbench.management._stock import Life, Trial, present_value, profits, run

OUTCOMES = {
    "spr": Note("Spawning per recruit (SPR), share of unfished"),
    "spawning_share": Note("Spawners in the last year, share of unfished"),
    "catch": Note("Mean catch, share of today's"),
    "final_catch": Note("Catch in the last year, share of today's"),
    "lowest_catch": Note("Catch in the worst year, share of today's"),
    "lean_years": Note("Lean years, with under 90% of today's catch"),
    "profit": Note("Mean profit, share of today's revenue"),
    "present_value": Note("Discounted gain over the present fishery, in years of today's revenue"),
    "l_inf_shift": Note("Change in L∞"),
    "maturity_shift": Note("Change in length at maturity"),
    "evolution_cost": Note("Share of the last year's catch lost to evolution"),
    "spawning_share_bad_years": Note("Spawners in the last year with bad years, share of unfished"),
}
"""What is worked out for each rule in each draw."""

MARGINS = ("margin", "margin_bad_years")  # by how much the conditions are met: below 0, they are not
PATHS = {"spawning_share": SPAWNING, "catch": CATCH, "l_inf": GROWTH, "maturity_length": MATURITY}
BAD_YEAR_CHANCE, BAD_YEAR_RECRUITS = 0.2, 0.2
COLLAPSE = 0.1  # of the unfished spawners
_LEAN = 0.9
_NO_CATCH = 0.01  # of today's: too little to lose a share of
_FAINT_F = 1e-6  # stands for none, so that a catch still has a ratio to today's


@dataclass(frozen=True, kw_only=True)
class Question:
    """What is the same for every draw. The first plan is the present fishery."""

    plans: list[dict[int, Rule]]
    prices: Prices


class Stakes(NamedTuple):
    """What conditions and costs are applied to. Those of many draws are stacked along a first axis."""

    spr: Floats  # [climate, plan, MARGINS], as are the next three
    spawning: Floats
    lowest_catch: Floats
    shift: Floats
    revenue: Floats  # [climate, plan, year]
    F: Floats  # the same


class Answer(NamedTuple):
    spr: float
    spawning_share: float
    resting_recruitment: float
    outcomes: dict[str, Floats]  # those that are not `judged`, by [climate, plan]
    stakes: Stakes
    paths: np.ndarray  # [climate, plan, year, PATHS]


def answer(question: Question, life: Life, F: float, mortalities: list[float], year_classes: Floats) -> Answer:
    """Each climate's M is run three ways: as it is, without evolution, and with bad years."""
    steady = np.ones_like(year_classes)
    ways = ((life.heritability, steady), (0.0, steady), (life.heritability, year_classes))
    trials = [Trial(M, *way) for M in mortalities for way in ways]
    runs = run(life, Rule(), question.plans, trials, present_F=max(F, _FAINT_F), prices=question.prices)

    series = runs.series
    series[..., [CATCH, REVENUE]] /= series[0, 0, 0, [CATCH, REVENUE]]
    usual, frozen, unlucky, spr = series[0::3], series[1::3], series[2::3], runs.spr[0::3, :, -1]
    both = np.stack([usual, unlucky], axis=2)
    if F == 0:  # a rule with an F of its own has nothing today to be a share of
        usual[:, [any(rule.F for rule in plan.values()) for plan in question.plans], :, CATCH : REVENUE + 1] = np.nan

    catch, last = usual[:, :, 1:, CATCH], usual[:, :, -1]
    frozen_catch = frozen[:, :, -1, CATCH]
    values = {
        "spr": spr,
        "spawning_share": last[..., SPAWNING],
        "catch": catch.mean(axis=-1),
        "final_catch": last[..., CATCH],
        "lowest_catch": catch.min(axis=-1),
        "lean_years": np.where(np.isnan(last[..., CATCH]), np.nan, (catch < _LEAN).sum(axis=-1)),
        "l_inf_shift": last[..., GROWTH] - 1,
        "maturity_shift": last[..., MATURITY] - 1,
        "evolution_cost": 1 - last[..., CATCH] / np.where(frozen_catch > _NO_CATCH, frozen_catch, np.nan),
        "spawning_share_bad_years": unlucky[:, :, -1, SPAWNING],
    }
    stakes = Stakes(
        spr=np.stack([spr, spr], axis=2),
        spawning=both[..., -1, SPAWNING],
        lowest_catch=both[..., 1:, CATCH].min(axis=-1),
        shift=np.abs(both[..., -1, [GROWTH, MATURITY]] - 1).max(axis=-1),
        revenue=usual[..., REVENUE],
        F=np.broadcast_to(runs.F, usual.shape[:3]),
    )
    return Answer(
        spr=runs.spr[0, 0, 0],
        spawning_share=series[0, 0, 0, SPAWNING],
        resting_recruitment=runs.resting_recruitment,
        outcomes={name: table.copy() for name, table in values.items()},  # a view would keep the whole run in memory
        stakes=Stakes(*map(np.copy, stakes)),
        paths=usual[..., list(PATHS.values())].astype(np.float32),
    )


def gathered(answers: list[Answer], conditions: Conditions, prices: Prices) -> tuple[dict[str, Floats], Stakes | None]:
    """Every outcome and margin as a column, by draw, climate and plan, and the stakes of all the draws."""
    if not answers:
        return {}, None
    stakes = Stakes(*map(np.stack, zip(*(one.stakes for one in answers), strict=True)))
    columns = {name: np.ravel([one.outcomes[name] for one in answers]) for name in answers[0].outcomes}
    return columns | judged(stakes, conditions, prices), stakes


def judged(stakes: Stakes, conditions: Conditions, prices: Prices) -> dict[str, Floats]:
    """The outcomes that depend on the conditions and on costs, a value for each draw, climate and plan."""
    profit = profits(stakes.revenue, stakes.F, prices)
    worth = present_value(profit, prices)
    margin = _margin(stakes, conditions)
    values = {"profit": profit[..., 1:].mean(axis=-1), "present_value": worth - worth[..., :1]}
    values |= {name: margin[..., way] for way, name in enumerate(MARGINS)}
    return {name: table.ravel() for name, table in values.items()}


def _margin(stakes: Stakes, conditions: Conditions) -> Floats:
    """The room left under the tightest condition, as a share of its limit. A condition of 0 or 1 may be no limit."""
    floors = (
        (stakes.spr, conditions.min_spr),
        (stakes.spawning, conditions.min_spawning),
        (stakes.lowest_catch, conditions.min_catch),
    )
    room = [value / floor - 1 for value, floor in floors if floor]
    room.append(1 - stakes.shift / max(conditions.max_shift, 1e-9))
    return np.min(room, axis=0) + 1e-9  # rounding fails no rule
