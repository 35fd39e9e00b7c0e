"""One stock through the years under one plan."""

import math
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
from scipy.special import ndtri

from workbench import biology
from workbench._base.checks import instance, number, shown, whole
from workbench._text import InputError, Note, assumption, card, warning
from workbench.management._kernel import CATCH, GROWTH, MATURITY, RECRUITMENT, REVENUE, SPAWNING
from workbench.management._rules import CLOSED, Plan, Prices, Rule, plan_name, timeline
from workbench.management._stock import LEAST_START, Life, Trial, present_value, profits, run
from workbench.species import Species

QUANTITIES = {
    "catch": Note("Catch (kg/year)"),
    "spawning_share": Note("Spawning biomass, share of unfished"),
    "recruitment": Note("Recruits, share of unfished"),
    "spr": Note("Spawning per recruit, share of unfished (SPR)"),
    "l_inf": "L∞ (cm)",
    "maturity_length": Note("Length at maturity (cm)"),
    "F": Note("Fishing mortality F (1/year)"),
    "revenue": Note("Revenue a year"),
    "profit": Note("Profit a year"),
}
"""The columns of a projection's series, each with its meaning and unit."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Projection:
    """From `project`. ``series`` holds the `QUANTITIES` by year, and year 0 is the last before the plan.

    Its ``l_inf`` and ``maturity_length`` are those of each year's young, and its ``spr`` is that of the year's rule
    with the first traits. ``present_value`` is the discounted profit from year 1 on. ``trait_costs`` are c₁ and c₂.
    """

    name: str
    present_value: float
    steps_per_year: int
    trait_costs: tuple[float, float]
    notes: tuple[str, ...]
    series: pd.DataFrame = field(repr=False)

    def _repr_html_(self) -> str:
        last = self.series.index[-1]
        table = self.series.loc[sorted({0, 1, min(10, last), last})].T.rename(index=QUANTITIES)
        return card(self.name, table.rename_axis(columns=Note("Year")), *self.notes)


def project(
    fish: Species,
    rule: Plan,
    *,
    M: float,
    steepness: float = 0.7,
    heritability: float = 0.2,
    cv: float = 0.1,
    years: int = 100,
    before: Rule | None = None,
    sl50: float | None = None,
    sl95: float | None = None,
    maturity_length_95: float | None = None,
    M_warm: float | None = None,
    prices: Prices | None = None,
    recruits: float = 1.0,
    steps_per_year: int | None = None,
) -> Projection:
    """Follow an age-structured stock whose growth and maturity are inherited from two parents.

    Parameters
    ----------
    fish : needs growth, weight, and length or age at maturity. Its ``max_age`` is not used: M alone ends lives.
    rule : a `Rule`, or {years from now: the rule that then begins}. None is no fishing.
    M : natural mortality (per year). ``M_warm`` takes its place from year 1 on.
    steepness : the share of its unfished recruitment that the stock keeps with a fifth of its unfished spawners.
    heritability : the share of the parents' difference from their cohort that their young inherit. 0 stops evolution.
    cv : the spread among fish of log length at an age, and of log length at maturity.
    before : the fishery under which the stock rests at the start. None is an unfished stock. A rule without an F
        takes that of this fishery, but none of its limits.
    sl50, sl95 : lengths at which the gear holds 50% and 95% of the fish (cm). Without them it holds every size.
    maturity_length_95 : the length at which 95% are mature (cm). Without it, ``cv`` sets that spread.
    recruits : young of age 0 a year in the unfished stock. At 1, catch and money are per recruit.
    steps_per_year : by default, enough that more would change nothing visible.

    >>> from workbench import management, species
    >>> run = management.project(species.BARBADO, management.Rule(F=0.3, min_length=60), M=0.4, years=30)
    >>> run.series["spawning_share"].iloc[[0, -1]].round(1).tolist()
    [1.0, 0.5]
    """
    traits, notes = _traits(instance("fish", fish, Species))
    cv = number("cv", cv, 0, 0.5)
    if maturity_length_95 is None:
        maturity_length_95 = traits["maturity_length"] * math.exp(ndtri(0.95) * cv)
    if sl50 is None and sl95 is not None:
        raise InputError("sl95 is {sl95}, but sl50 is missing. Give both.", sl95=shown(sl95))
    life = Life(
        **traits,
        cv=cv,
        maturity_length_95=number("maturity_length_95", maturity_length_95, traits["maturity_length"]),
        M=number("M", M, 0.001, 50),
        sl50=None if sl50 is None else number("sl50", sl50, 0),
        sl95=None if sl95 is None else number("sl95", sl95, sl50 or 0),
        steepness=number("steepness", steepness, -math.inf, 1, above=0.2),
        heritability=number("heritability", heritability, 0, 1),
    )
    before = CLOSED if before is None else instance("before", before, Rule)
    prices = Prices() if prices is None else instance("prices", prices, Prices)
    plan, recruits = timeline(rule), number("recruits", recruits, above=0)
    present_F = None if before.F is None else before.F * before.effort
    heaviest = max(one.yearly_F(present_F) for one in (before, *plan.values()))
    if prices.cost_share and not before.yearly_F():
        raise InputError("cost_share needs a present fishery. Give before=Rule(F=...), or Prices(cost_per_F=...).")
    steps = life.steps_per_year(heaviest) if steps_per_year is None else whole("steps_per_year", steps_per_year, 1, 365)
    trial = Trial(
        M=life.M if M_warm is None else number("M_warm", M_warm, 0.001, 50),
        heritability=life.heritability,
        year_classes=np.ones(whole("years", years, 1, 5000) + 1),
    )
    runs = run(life, before, [plan], [trial], present_F=present_F, prices=prices, steps_per_year=steps)

    out = runs.series[0, 0].T
    profit = profits(recruits * out[REVENUE], runs.F[0], prices)
    series = {
        "catch": recruits * out[CATCH],
        "spawning_share": out[SPAWNING],
        "recruitment": out[RECRUITMENT],
        "spr": runs.spr[0, 0],
        "l_inf": life.l_inf * out[GROWTH],
        "maturity_length": life.maturity_length * out[MATURITY],
        "F": runs.F[0],
        "revenue": recruits * out[REVENUE],
        "profit": profit,
    }
    if runs.resting_recruitment < LEAST_START:
        notes.append(
            warning(
                "The earlier fishery all but ends this stock. It starts with {share:.0%} of its recruits.",
                share=LEAST_START,
            )
        )
    if recruits == 1:
        notes.append(Note("Catch and money are for each yearly recruit of the unfished stock."))
    notes.append(
        assumption(
            "Steepness is {h:g}, heritability {h2:g} and the spread of sizes {cv:g}.",
            h=life.steepness,
            h2=life.heritability,
            cv=cv,
        )
    )
    return Projection(
        name=plan_name({year: replace(one, F=present_F) if one.F is None else one for year, one in plan.items()}),
        present_value=float(present_value(profit, prices)),
        steps_per_year=steps,
        trait_costs=runs.costs,
        notes=tuple(notes),
        series=pd.DataFrame(series).rename_axis("year"),
    )


def _traits(fish: Species) -> tuple[dict[str, float], list[Note]]:
    if fish.weight_a is None or fish.weight_b is None:
        raise InputError("The fish needs weight_a (kg) and weight_b. Many fish have about 1e-5 and 3.")
    growth, notes = {"l_inf": fish.l_inf, "k": fish.k, "t0": fish.t0 or 0.0}, []
    maturity_length = fish.maturity_length
    if maturity_length is None:
        if fish.maturity_age is None or fish.maturity_age <= growth["t0"]:
            raise InputError("The fish needs its maturity_length, or else its maturity_age, above its t0.")
        maturity_length = float(biology.length_at_age(fish.maturity_age, **growth))
        notes.append(
            assumption(
                "The length at maturity, {length:.3g} cm, is taken from the age at maturity.", length=maturity_length
            )
        )
    weight = {"weight_a": fish.weight_a, "weight_b": number("weight_b", fish.weight_b, 1, 5)}
    return {**growth, **weight, "maturity_length": maturity_length}, notes
