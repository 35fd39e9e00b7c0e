"""The compiled loop: cohorts grow old, are fished, and breed the next one."""

from typing import NamedTuple

import numpy as np
from numpy import uint64
from numpy.typing import NDArray

from workbench._base.jit import compiled, helper
from workbench.biology import Floats

NODES = 16  # growth types that a cohort is split into
SPACING = 0.55  # between them, in standard deviations
_BELL = np.exp(-0.5 * (SPACING * (np.arange(NODES) - (NODES - 1) / 2)) ** 2)
OUTPUTS = ("catch", "revenue", "spawning_share", "recruitment", "growth", "maturity")
CATCH, REVENUE, SPAWNING, RECRUITMENT, GROWTH, MATURITY = range(len(OUTPUTS))


class Fates(NamedTuple):
    """What one time step does to a fish, by [rule, age class, growth type]."""

    survival: Floats
    presence: Floats  # kg × years lived
    catch: Floats  # kg
    revenue: Floats


class Breeding(NamedTuple):
    """The stock's side of the loop. The traits g and m are counted in steps of the grid of growth types."""

    mature: Floats  # the share, by [age class, g − m]
    mature_slope: Floats  # its change with g − m
    steps_per_year: int
    margin: int  # how far the grid lets a mean move
    unfished_eggs: float  # kg × years of mature life per recruit
    steepness: float
    growth_cost: float  # c₁
    maturity_cost: float  # c₂
    maturity_variance: float


@compiled()
def type_shares(mean: float, shares: Floats) -> None:
    """Fill in a normal curve over the growth types, whose middle is ``mean`` steps from theirs."""
    tilt, factor, whole = np.exp(SPACING**2 * mean), 1.0, 0.0
    for node in range(NODES):
        shares[node] = _BELL[node] * factor
        whole += shares[node]
        factor *= tilt
    for node in range(NODES):
        shares[node] *= 1 / whole


@helper
def _young(
    laid: tuple[float, float, float], last: tuple[float, float], costs: tuple[float, float], unfished: float, h: float
) -> tuple[float, float, float]:
    """Recruitment and its mean g and m, from a step's eggs and the sums of their breeding values."""
    eggs, eggs_g, eggs_m = laid
    if eggs < 1e-100:
        return 0.0, last[0], last[1]
    g, m = eggs_g / eggs, eggs_m / eggs
    spawn = eggs / unfished * np.exp(-costs[0] * g - costs[1] * m)
    return 4 * h * spawn / (1 - h + (5 * h - 1) * spawn), g, m


@compiled(fastmath={"reassoc"})  # the growth types may be summed in any order, and so several at once
def _run(
    fates: Fates,
    stock: Breeding,
    rules: NDArray[np.int64],
    year_classes: Floats,
    start: float,
    heritability: float,
    out: Floats,
) -> bool:
    survival, presence, catch, revenue = fates
    mature, mature_slope, margin = stock.mature, stock.mature_slope, stock.margin
    ages, step = survival.shape[1], 1 / stock.steps_per_year
    breeding = (stock.growth_cost, stock.maturity_cost), stock.unfished_eggs * step, stock.steepness
    # A parent's breeding value is its cohort's mean, plus heritability × how far it stands from the mean at birth.
    # Early deaths have moved that mean by the cost × the variance.
    at_birth = (NODES - 1) / 2 + stock.growth_cost / SPACING**2
    by_ripeness = -heritability * stock.maturity_variance

    # A cohort keeps its row for life. The row of the oldest passes to the next one born.
    fish, growth, maturity = np.empty((ages, NODES)), np.zeros(ages), np.zeros(ages)
    nearest, shares = np.zeros(ages, np.intp), np.empty(NODES)  # a cohort's types lie around the one nearest its mean
    type_shares(0.0, shares)
    for node in range(NODES):
        alive = shares[node] * start * step
        for age in range(ages):
            fish[age, node] = alive
            alive *= survival[rules[0], age, margin + node]

    youngest, recruits, g, m, earlier = 0, start, 0.0, 0.0, (0.0, 0.0, 0.0)
    for year in range(len(rules)):
        for _ in range(stock.steps_per_year):
            eggs = eggs_g = eggs_m = landed = earned = 0.0
            for age in range(ages - 1, -1, -1):
                row = youngest + age if youngest + age < ages else youngest + age - ages
                if age == 0:
                    # The young come from the eggs of the steps before and after their birth. Year 0 stands still.
                    older = eggs, eggs_g, eggs_m
                    if year > 0:
                        both = (earlier[0] + older[0]) / 2, (earlier[1] + older[1]) / 2, (earlier[2] + older[2]) / 2
                        recruits, g, m = _young(both, (g, m), *breeding)
                    if not (abs(g) < margin and abs(m) < margin):
                        return False
                    growth[row], maturity[row], nearest[row] = g, m, round(g)
                    type_shares(g - nearest[row], shares)
                    for node in range(NODES):
                        fish[row, node] = shares[node] * recruits * year_classes[year] * step

                # Unsigned indices spare numba's check for counting from the end.
                rule, first = rules[year], uint64(margin + nearest[row])
                place = 2 * margin + nearest[row] - maturity[row]  # between two columns of the maturity tables
                column, above = uint64(int(place)), place - int(place)
                laid = laid_by_type = ripening = 0.0
                for node in range(NODES):
                    kind, low, high = first + uint64(node), column + uint64(node), column + uint64(node + 1)
                    ripe = mature[age, low] + above * (mature[age, high] - mature[age, low])
                    slope = mature_slope[age, low] + above * (mature_slope[age, high] - mature_slope[age, low])
                    present = fish[row, node] * presence[rule, age, kind]
                    landed += fish[row, node] * catch[rule, age, kind]
                    earned += fish[row, node] * revenue[rule, age, kind]
                    laid += present * ripe
                    laid_by_type += present * ripe * (node - at_birth)
                    ripening += present * slope
                for node in range(NODES):
                    fish[row, node] *= survival[rule, age, first + uint64(node)]
                eggs += laid
                eggs_g += laid * growth[row] + heritability * (laid * (nearest[row] - growth[row]) + laid_by_type)
                eggs_m += laid * maturity[row] + by_ripeness * (laid * stock.maturity_cost + ripening)

            # Any eggs of the newborn came too late for their own birth, so they count twice at the next.
            now = eggs, eggs_g, eggs_m
            earlier = 2 * now[0] - older[0], 2 * now[1] - older[1], 2 * now[2] - older[2]
            youngest = youngest - 1 if youngest else ages - 1
            born, born_g, born_m = _young(now, (g, m), *breeding) if year else (start, 0.0, 0.0)
            out[year, CATCH] += landed
            out[year, REVENUE] += earned
            out[year, SPAWNING] += now[0] / stock.unfished_eggs
            out[year, RECRUITMENT] += born * year_classes[year] * step
            out[year, GROWTH] += born_g * step
            out[year, MATURITY] += born_m * step
    return True


@compiled()
def run_plans(
    fates: Fates,
    stock: Breeding,
    plans: NDArray[np.int64],
    year_classes: Floats,
    start: float,
    heritability: float,
    out: Floats,
) -> bool:
    """Add each plan's `OUTPUTS` to ``out[plan, year]``. False if a trait's mean ran off the grid.

    ``plans[plan, year]`` is a rule of ``fates``. In year 0 the stock rests, with the share ``start`` of its unfished
    recruitment. ``year_classes`` multiplies each year's recruitment, and is 1 in year 0.
    """
    for plan in range(len(plans)):  # numba has no all() of a generator
        if not _run(fates, stock, plans[plan], year_classes, start, heritability, out[plan]):
            return False
    return True
