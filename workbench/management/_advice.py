"""The result of `advise`, in numbers and in words."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import pandas as pd

from workbench._base.checks import instance, number, one_of
from workbench._text import InputError, Note
from workbench.management import _words
from workbench.management._choice import Choice
from workbench.management._outcomes import judged
from workbench.management._rules import Conditions
from workbench.management._second_opinion import SecondOpinion, second_opinion
from workbench.species import Species


@dataclass(frozen=True, kw_only=True, eq=False)
class Advice(Choice):
    """From `advise`. ``print(advice)`` gives it in plain sentences.

    An estimate is the median of the draws, a range holds their middle 95%, and a chance is a share of them.
    ``draws`` has each one's present ``spr``, and any ``conflict`` that left it out. ``outcomes`` has the `OUTCOMES` by
    draw, climate ("today" or "warm") and rule, with a ``margin`` that is 0 or more where the conditions are met.
    ``candidates`` holds the rules by name, the present fishery first.
    """

    cautions: tuple[str, ...] = ()  # about the data behind the draws; they open the summary
    assumptions: tuple[str, ...] = ()  # made in drawing them
    warnings: tuple[str, ...] = ()  # of the fits behind the draws; they open the paragraph on how sure it is
    checks: tuple[str, ...] = ()  # made of this advice by other means
    questions: tuple[str, ...] = ()  # about how the data are read; they come before all else
    is_withheld: bool = False  # an answer to one of them could reverse the verdict, so the summary gives none

    @property
    def summary(self) -> dict[str, str]:
        """Paragraphs for a manager, under the keys "status", "advice", "confidence", "next" and "assumed".

        One that has nothing to say is left out.
        """
        parts = dict(_words.WITHHELD) if self.is_withheld else _words.summary(self)
        first = (*self.questions, *self.cautions)
        openings = (next(iter(parts)), first), ("confidence", self.warnings), ("assumed", self.assumptions)
        for name, sentences in openings:
            if sentences:
                parts[name] = Note.join(filter(None, [*sentences, parts.get(name)]))
        if self.checks:
            parts["confidence"] = Note.join(filter(None, [parts.get("confidence"), *self.checks]))
        return {name: parts[name] for name in _words.HEADINGS if name in parts}

    @property
    def notes(self) -> tuple[str, ...]:
        """Open questions, and findings about the draws themselves. They are also in the summary."""
        return (*self.questions, *_words.findings(self))

    def revised(
        self, *, conditions: Conditions | None = None, probability: float | None = None, cost_share: float | None = None
    ) -> "Advice":
        """What `advise` would give with other conditions, probability or costs. It is quick, as no stock is run again.

        ``checks`` are dropped, since they were made of this advice.

        >>> from workbench import fitting, management
        >>> from workbench.assessment import Assessment
        >>> stock = Assessment(fitting.simulated_sample())
        >>> advice = stock.advise(draws=20, years=10, rules=[management.Rule(effort=0.5)])
        >>> advice.revised(probability=0.6).probability
        0.6
        """
        conditions = self.conditions if conditions is None else instance("conditions", conditions, Conditions)
        prices = self.prices if cost_share is None else replace(self.prices, cost_share=cost_share)
        return replace(
            self,
            conditions=conditions,
            probability=self.probability if probability is None else number("probability", probability, 0.5, 1),
            prices=prices,
            outcomes=self.outcomes.assign(**judged(self._stakes, conditions, prices) if self._stakes else {}),
            checks=(),
        )

    def second_opinion(self, names: Sequence[str] | None = None) -> SecondOpinion:
        """`second_opinion` for the median of the draws, on the rules of these names: by default the `leading` one.

        >>> from workbench import fitting, management
        >>> from workbench.assessment import Assessment
        >>> stock = Assessment(fitting.simulated_sample())
        >>> advice = stock.advise(draws=20, years=10, rules=[management.Rule(effort=0.5)])
        >>> list(advice.second_opinion(["50% effort"]).table)
        ['two_parents', 'clones', 'disagreement']
        """
        if self.verdict == "conflict":
            raise InputError("There is no stock to compare the models on, because its traits conflict.")
        middle = self._sound.median(numeric_only=True)
        fish = Species(name="", **middle[["l_inf", "k", "t0", "maturity_length", "weight_a", "weight_b"]])
        rules = {name: self.candidates[one_of("rule", name, self.candidates)] for name in names or [self.leading]}
        others = middle[["M", "F", "sl50", "sl95", "maturity_length_95", "cv", "steepness", "heritability"]]
        return replace(second_opinion(fish, rules, years=self.years, **others), notes=self.cautions + self.warnings)

    def status_table(self) -> pd.DataFrame:
        """`status` as text, with labels.

        >>> from workbench import fitting, management
        >>> from workbench.assessment import Assessment
        >>> stock = Assessment(fitting.simulated_sample())
        >>> advice = stock.advise(draws=20, years=10, rules=[management.Rule(effort=0.5)])
        >>> list(advice.status_table())
        ['Estimate', '95% from', 'to']
        """
        return _words.status_table(self)

    def rules_table(self, *, warm: bool = False) -> pd.DataFrame:
        """The main columns of `rules` as text, with labels, from the most catch to the least.

        >>> from workbench import fitting, management
        >>> from workbench.assessment import Assessment
        >>> stock = Assessment(fitting.simulated_sample())
        >>> advice = stock.advise(draws=20, years=10, rules=[management.Rule(effort=0.5)])
        >>> advice.rules_table().columns[0]
        'Chance of meeting the conditions'
        """
        self._climate(warm)
        return _words.rules_table(self, warm)

    def __str__(self) -> str:
        return Note.join("\n\n", self.summary.values())

    def _repr_html_(self) -> str:
        return _words.advice_card(self, self.summary, with_tables=not self.is_withheld)
