"""One stock on a grid of ages and growth types: what each rule does to each fish, and the runs that follow."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import expit, ndtr, ndtri

from workbench import biology
from workbench._text import InputError
from workbench.biology import Floats
from workbench.management._kernel import (
    GROWTH,
    MATURITY,
    NODES,
    OUTPUTS,
    SPACING,
    Breeding,
    Fates,
    run_plans,
    type_shares,
)
from workbench.management._rules import Prices, Rule

LEAST_START = 0.1
"""A stock that is there to be fished starts with at least this share of its unfished recruitment."""

_PARTS = 3  # of a time step, within which growth and fishing are followed
_LAST_CLASS = np.array([0, 0.6, 1.8, 9])  # its parts, in mean lifetimes: it holds all the rest of a fish's life
_MOST_AGES = 2000


@dataclass(frozen=True, kw_only=True)
class Life:
    """A stock's values, already checked. Without ``sl50`` the gear holds fish of every size."""

    l_inf: float
    k: float
    t0: float
    cv: float
    weight_a: float
    weight_b: float
    maturity_length: float
    maturity_length_95: float
    M: float
    sl50: float | None
    sl95: float | None
    steepness: float
    heritability: float

    def steps_per_year(self, F: float) -> int:
        """Enough that a step sees little growth and little death."""
        return min(math.ceil(max(5 * self.k, 5 * self.M, 2 * F)), 100)


class Trial(NamedTuple):
    """A way to run every plan: at this natural mortality and heritability, with recruits × ``year_classes``."""

    M: float
    heritability: float
    year_classes: Floats


class Runs(NamedTuple):
    """From `run`. Catch and revenue are per unfished recruit, and the traits are shares of their first values."""

    series: Floats  # [trial, plan, year, output]
    spr: Floats  # [trial, plan, year]
    F: Floats  # [plan, year]
    resting_recruitment: float  # under the first fishery; 0 if the stock cannot bear it
    costs: tuple[float, float]


class _Grid:
    """Arrays here are by [part of a step, age class, growth type]."""

    def __init__(self, life: Life, steps_per_year: int, margin: int) -> None:
        self.life, self.steps_per_year, self.margin = life, steps_per_year, margin
        self.spacing = SPACING * max(life.cv, 1e-6)
        ages = min(max(math.ceil(6 / life.M * steps_per_year), 2), _MOST_AGES)
        edges = (np.arange(ages) + np.linspace(0, 1, _PARTS + 1)[:, np.newaxis]) / steps_per_year
        edges[:, -1] = edges[0, -1] + _LAST_CLASS / life.M
        edges = edges[:, :, np.newaxis]
        self.end, self.duration = edges[1:], np.diff(edges, axis=0)
        self.middle = self.end - self.duration / 2
        curve = {"l_inf": life.l_inf, "k": life.k, "t0": life.t0}
        self.mean_length = np.maximum(biology.length_at_age(self.middle, **curve), 1e-9)
        self.relative_gain = np.diff(biology.length_at_age(edges, **curve), axis=0) / self.mean_length
        self.factor = self._factors(margin)
        self.length = self.mean_length * self.factor
        self.weight = biology.weight_in_kg(self.length, weight_a=life.weight_a, weight_b=life.weight_b)
        self.shares = np.empty(NODES)
        type_shares(0.0, self.shares)

    def _factors(self, margin: int) -> Floats:
        """Each growth type's length over the mean length."""
        steps = np.arange(-margin, NODES + margin) - (NODES - 1) / 2
        return np.exp(steps * self.spacing - self.life.cv**2 / 2)

    def time_above(self, length: float) -> Floats:
        """The share of each part that a fish spends above this length."""
        l_inf = self.life.l_inf * self.factor
        age = biology.age_at_length(np.minimum(length, l_inf), l_inf=l_inf, k=self.life.k, t0=self.life.t0)
        return np.clip((self.end - age) / self.duration, 0, 1)

    def held_by_gear(self) -> Floats:
        sl50, sl95 = self.life.sl50, self.life.sl95
        if sl50 is None:
            return np.ones_like(self.length)
        if sl95 is None or sl95 == sl50:
            return self.time_above(sl50)
        # Growth within a part blurs the curve, as if it were a little wider.
        width = np.hypot((sl95 - sl50) / np.log(19), self.relative_gain * self.length / (2 * np.pi))
        return expit((self.length - sl50) / width)

    def fates(self, rules: Sequence[Rule], F: Floats, M: float, prices: Prices) -> Fates:
        limits = {limit for rule in rules for limit in (rule.min_length, rule.max_length) if limit}
        above = {limit: self.time_above(limit) for limit in limits}
        gear = self.held_by_gear()
        landing, dying = np.empty((2, len(rules), *gear.shape))
        for place, rule in enumerate(rules):
            legal = above[rule.min_length] if rule.min_length else 1.0
            if rule.max_length:
                legal = legal - above[rule.max_length]
            met = F[place] * gear
            landing[place] = met * legal
            dying[place] = M + landing[place] + rule.release_mortality * (met - landing[place])

        price, last_price = np.zeros_like(gear), 0.0
        for length, amount in prices._by_length():
            price += (amount - last_price) * (self.time_above(length) if length else 1)
            last_price = amount

        alive = np.ones_like(dying[:, 0])
        presence, catch, revenue = np.zeros((3, *alive.shape))
        for part in range(_PARTS):
            deaths = -alive * np.expm1(-dying[:, part] * self.duration[part])
            present = deaths / dying[:, part] * self.weight[part]
            landed = present * landing[:, part]
            presence += present
            catch += landed
            revenue += landed * price[part]
            alive -= deaths
        return Fates(alive, presence, catch, revenue)

    def breeding(self, unfished: Fates) -> Breeding:
        """With the costs in early survival that leave an unfished stock as it is."""
        life = self.life
        spread = math.log(life.maturity_length_95 / life.maturity_length) / ndtri(0.95)
        log_ratio = np.log(self.mean_length * self._factors(2 * self.margin + 1) / life.maturity_length)
        ripe = ndtr(log_ratio / np.sqrt(spread**2 + self.relative_gain**2 / 12 + 1e-18))
        weights = self.mean_length**life.weight_b * self.duration * np.exp(-life.M * (self.middle - self.middle[0]))
        wide = (ripe * weights).sum(axis=0) / weights.sum(axis=0)
        mature, slope = wide[:, 1:].copy(), np.gradient(wide, axis=1)[:, 1:].copy()

        present = self.per_recruit(unfished)[0]
        eggs = present * self.today(mature)
        total = eggs.sum()
        if not total > 0:
            raise InputError("No fish lives to mature. Check M, k and maturity_length, and their units.")
        mean_parent = eggs.sum(axis=0) @ (np.arange(NODES) - (NODES - 1) / 2) / total
        return Breeding(
            mature=mature,
            mature_slope=slope,
            steps_per_year=self.steps_per_year,
            margin=self.margin,
            unfished_eggs=float(total),
            steepness=life.steepness,
            growth_cost=float(mean_parent * SPACING**2),
            maturity_cost=float(-(present * self.today(slope)).sum() / total),
            maturity_variance=float((min(life.cv, spread) / self.spacing) ** 2),
        )

    def today(self, by_maturity: Floats) -> Floats:
        """The columns of a maturity table that today's growth types use."""
        return by_maturity[:, 2 * self.margin : 2 * self.margin + NODES]

    def per_recruit(self, fates: Fates) -> Floats:
        """The kg × years that a recruit with today's traits lives, by [rule, age class, growth type]."""
        types = slice(self.margin, self.margin + NODES)
        present = fates.presence[:, :, types] * self.shares
        present[:, 1:] *= np.cumprod(fates.survival[:, :-1, types], axis=1)
        return present


def run(
    life: Life,
    before: Rule,
    plans: Sequence[dict[int, Rule]],
    trials: Sequence[Trial],
    *,
    present_F: float | None,
    prices: Prices,
    steps_per_year: int | None = None,
) -> Runs:
    """Every plan in every trial, from a stock at rest under ``before`` with today's traits and M."""
    rules = list(dict.fromkeys([before, *(rule for plan in plans for rule in plan.values())]))
    place_of = {rule: place for place, rule in enumerate(rules)}
    F = np.array([rule.yearly_F(present_F) for rule in rules])
    schedule = np.zeros((len(plans), len(trials[0].year_classes)), np.int64)
    for row, plan in zip(schedule, plans, strict=True):
        for year, rule in plan.items():
            row[year + 1 :] = place_of[rule]

    steps = steps_per_year or life.steps_per_year(F.max())
    # A narrow grid is quick, so it is tried first. Its width does not change the result.
    likely_reach = 3 * life.heritability * life.cv * life.M * schedule.shape[1]
    for margin in (min(3 + int(likely_reach), 20) * wider for wider in (1, 3, 9, 27)):
        runs = _run_on(_Grid(life, steps, margin), rules, F, schedule, trials, prices)
        if runs is not None:
            return runs
    raise InputError("The traits evolve beyond all likeness to this fish. Lower heritability, cv or years.")


def _run_on(
    grid: _Grid, rules: list[Rule], F: Floats, schedule: np.ndarray, trials: Sequence[Trial], prices: Prices
) -> Runs | None:
    life = grid.life
    stock = grid.breeding(grid.fates([Rule()], np.zeros(1), life.M, prices))
    fates = {M: grid.fates(rules, F, M, prices) for M in {life.M, *(trial.M for trial in trials)}}
    # Year 0 is today's in every trial, so today's fishery is added as one more rule, at today's M.
    for M in fates.keys() - {life.M}:
        fates[M] = Fates(*(np.concatenate([new, old[:1]]) for new, old in zip(fates[M], fates[life.M], strict=True)))
    spr = {
        M: (grid.per_recruit(table) * grid.today(stock.mature)).sum(axis=(1, 2)) / stock.unfished_eggs
        for M, table in fates.items()
    }
    resting = resting_recruitment(spr[life.M][0], life.steepness)

    series, yearly_spr = np.zeros((len(trials), *schedule.shape, len(OUTPUTS))), []
    for trial, out in zip(trials, series, strict=True):
        plans = schedule.copy()
        plans[:, 0] = 0 if trial.M == life.M else len(rules)
        if not run_plans(
            fates[trial.M], stock, plans, trial.year_classes, max(resting, LEAST_START), trial.heritability, out
        ):
            return None
        yearly_spr.append(spr[trial.M][plans])
    series[..., [GROWTH, MATURITY]] = np.exp(grid.spacing * series[..., [GROWTH, MATURITY]])
    costs = stock.growth_cost / grid.spacing, stock.maturity_cost / grid.spacing
    return Runs(series, np.array(yearly_spr), F[schedule], resting, costs)


def resting_recruitment(spr: float, steepness: float) -> float:
    """Beverton–Holt recruitment at rest, as a share of the unfished one."""
    surplus = 4 * steepness * spr - (1 - steepness)
    return float(surplus / ((5 * steepness - 1) * spr)) if surplus > 0 else 0.0


def profits(revenue: Floats, F: Floats, prices: Prices) -> Floats:
    """Revenue less cost, along the last axis, whose first place is today."""
    if not prices.cost_share:
        return revenue - prices.cost_per_F * F
    return revenue - prices.cost_share * revenue[..., :1] * F / F[..., :1]


def present_value(yearly: Floats, prices: Prices) -> Floats:
    """The discounted sum along the last axis, without today."""
    return (yearly[..., 1:] * (1 + prices.discount_rate) ** -np.arange(yearly.shape[-1] - 1.0)).sum(axis=-1)
