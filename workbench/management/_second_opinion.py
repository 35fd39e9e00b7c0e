"""The same rules in the two-parent model and among the clones of the Santos model."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from workbench import biology, santos
from workbench._base.checks import instance, number
from workbench._text import InputError, Note, card, warning
from workbench.management._draws import named_plans
from workbench.management._project import project
from workbench.management._rules import Rule
from workbench.management._words import percent
from workbench.species import Species

# name: (label, the least gap between two changes that matters)
_QUANTITIES = {
    "catch": (Note("Catch"), 0.1),
    "spawning_biomass": (Note("Spawners"), 0.1),
    "maturity_length": (Note("Length at maturity"), 0.01),
}
_CHANGES = {
    "catch": Note("the catch changes"),
    "spawning_biomass": Note("spawners change"),
    "maturity_length": Note("the length at maturity changes"),
}
_WITHOUT_CHANCE = 10**11  # a capacity at which a run is its own expectation


@dataclass(frozen=True, kw_only=True)
class _RuledFishery(santos.Fishery):
    """The same gear and sharp size limits as in `project`."""

    F: float
    rule: Rule
    gear: santos.Fishery | None

    def capture_probability(self, length: ArrayLike) -> biology.Floats:
        length = np.asarray(length)
        met = self.F * (1 if self.gear is None else self.gear.capture_probability(length))
        legal = (length >= (self.rule.min_length or 0)) & (length <= (self.rule.max_length or np.inf))
        return -np.expm1(-met * legal)


@dataclass(frozen=True, kw_only=True, eq=False)
class SecondOpinion:
    """From `second_opinion`. ``table`` has a row for each rule and quantity, with each model's relative change.

    Its ``disagreement`` is "direction" where the changes have opposite signs, "size" where one is over twice the
    other, and otherwise "". Gaps under 10 points of catch or spawners, or 1 of maturity, are no disagreement.
    """

    years: int
    calibration: santos.Calibration | None = field(repr=False)
    table: pd.DataFrame = field(repr=False)
    notes: tuple[str, ...] = ()  # warnings about the stock that both models were given

    @property
    def agree(self) -> bool:
        return bool((self.table["disagreement"] == "").all())

    def __str__(self) -> str:
        sentences = []
        for (rule, quantity), row in self.table[self.table["disagreement"] != ""].iterrows():
            ours, theirs = _signed(row["two_parents"]), _signed(row["clones"])
            both = Note("by {ours} with two parents, but by {theirs} among clones", ours=ours, theirs=theirs)
            sentences.append(Note("Under “{rule}”, {change} {both}.", rule=rule, change=_CHANGES[quantity], both=both))
        if self.table["clones"].isna().any():
            sentences = [Note("Under some rule the clones die out."), *sentences[:3]]
        elif self.agree:
            sentences = [Note("The two models agree on the direction and rough size of every change.")]
        else:
            sentences = [
                Note("The two models disagree on {n} of {total} changes.", n=len(sentences), total=len(self.table)),
                *sentences[:3],
            ]
        if self.calibration and self.calibration.verdict == "poor":
            sentences.append(warning("The Santos model fits this stock poorly, so its opinion weighs little."))
        return Note.join(sentences)

    def _repr_html_(self) -> str:
        verdicts = {"": Note("agree"), "size": Note("differ in size"), "direction": Note("differ in direction")}
        shown = pd.DataFrame(
            {
                Note("Two parents"): self.table["two_parents"].map(_signed),
                Note("Clones (Santos)"): self.table["clones"].map(_signed),
                Note("They"): self.table["disagreement"].map(verdicts),
            }
        )
        labels = {name: label for name, (label, _) in _QUANTITIES.items()}
        return card(
            Note("Change after {years} years against the present fishery, in two models", years=self.years),
            shown.rename(labels, level="quantity").rename_axis([None, None]),
            str(self),
            str(self.calibration or ""),
            Note("Every released fish survives here, since the Santos model has no deaths after release."),
            *self.notes,
            theirs=["index"],
        )


def _signed(share: float) -> str:
    if np.isnan(share) or abs(share) >= 0.1:
        return ("+" if share > 0 else "") + percent(share)
    return ("−" if round(share, 3) < 0 else "+") + Note("{share:.1%}", share=abs(round(share, 3)))


def second_opinion(
    fish: Species,
    rules: Any,
    *,
    M: float,
    F: float,
    sl50: float | None = None,
    sl95: float | None = None,
    years: int = 30,
    clones: santos.Stock | None = None,
    **stock: Any,
) -> SecondOpinion:
    """What each rule changes after so many years, against keeping the present fishery, in both models.

    Both start at rest under the present ``F`` and gear. ``rules`` are as in `advise`, and other keywords go to
    `project`. ``clones`` is the Santos stock, by default one calibrated to the fish, M and that fishery. With an F of 0
    there is no catch to compare with, so that row is left out.

    >>> from workbench import management, species
    >>> opinion = management.second_opinion(species.BARBADO, [management.Rule(effort=0.5)], M=0.4, F=0.3, sl50=50)
    >>> bool((opinion.table.loc[("50% effort", "spawning_biomass"), ["two_parents", "clones"]] > 0).all())
    True
    """
    F, plans = number("F", F, 0, 50), named_plans(rules)
    ours = {}
    for name, plan in plans.items():
        harmless = {year: replace(rule, release_mortality=0) for year, rule in plan.items()}
        run = project(fish, harmless, M=M, before=Rule(F=F), sl50=sl50, sl95=sl95, years=years, **stock)
        ours[name] = run.series.rename(columns={"spawning_share": "spawning_biomass"}).iloc[-1]

    gear = None
    if sl50 is not None:
        gear = replace(santos.Fishery.from_mortality(F, sl50=sl50, sl95=sl95 or sl50), encounter=1)

    def fishery(rule: Rule) -> santos.Fishery:
        return _RuledFishery(encounter=0, F=rule.yearly_F(F), rule=rule, gear=gear)

    calibration = santos.calibrate(fish, fishery(Rule()), M=M) if clones is None else None
    clones = calibration.stock if calibration else instance("clones", clones, santos.Stock)
    large = replace(clones, capacity=_WITHOUT_CHANCE)
    today, theirs = santos.equilibrium(large, fishery(Rule())), {}
    if today.status == "extinct":
        raise InputError("The clones die out under the present fishery. Leave clones out, to have them calibrated.")
    for name, plan in plans.items():
        regimes = {year: fishery(rule) for year, rule in ({0: Rule()} | plan).items()}
        series = santos.simulate(large, regimes, years=years, start=today, seed=0, progress=False).series
        theirs[name] = series.reindex([years - 1]).iloc[0].fillna({"catch": 0, "spawning_biomass": 0})

    present, *others = plans
    rows = {}
    for name in others or [present]:
        by_model = [model[name] / model[present] - 1 for model in (ours, theirs)]
        for quantity, (_, gap) in _QUANTITIES.items():
            if F > 0 or quantity != "catch":
                one, other = (changes[quantity] for changes in by_model)
                rows[name, quantity] = [one, other, _disagreement(one, other, gap)]
    index = pd.MultiIndex.from_tuples(rows, names=["rule", "quantity"])
    table = pd.DataFrame(rows.values(), index, ["two_parents", "clones", "disagreement"])
    return SecondOpinion(years=years, calibration=calibration, table=table)


def _disagreement(one: float, other: float, gap: float) -> str:
    if not abs(one - other) > gap:
        return ""
    if one * other < 0:
        return "direction"
    return "size" if max(abs(one), abs(other)) > 2 * min(abs(one), abs(other)) else ""
