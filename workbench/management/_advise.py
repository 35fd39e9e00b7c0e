"""From draws to advice: every rule is tried on every draw, and the results are summed up."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from workbench._base.checks import instance, number, whole
from workbench._base.cores import cores
from workbench._base.progress import progress_bar
from workbench._text import InputError, Note
from workbench.management._advice import Advice
from workbench.management._draws import candidate_rules, checked, conflicts, lives, named_plans
from workbench.management._outcomes import (
    BAD_YEAR_CHANCE,
    BAD_YEAR_RECRUITS,
    MARGINS,
    OUTCOMES,
    PATHS,
    Answer,
    Question,
    answer,
    gathered,
)
from workbench.management._rules import Conditions, Prices


def advise(
    draws: pd.DataFrame,
    *,
    rules: Any = None,
    conditions: Conditions | None = None,
    probability: float = 0.8,
    prices: Prices | None = None,
    years: int = 30,
    scenario: str = "",
    seed: int | None = 0,
    progress: bool = True,
    workers: int | None = None,
) -> Advice:
    """A stock's status, and the rule with the most catch among those that meet the conditions with this probability.

    Parameters
    ----------
    draws : a row for each stock that the data allow, with the columns l_inf, k, t0, cv, weight_a, weight_b,
        maturity_length, maturity_length_95, M, Z, sl50, sl95, steepness and heritability, as in `project`. The present
        F is Z − M, or 0. A column M_warm adds a warmer climate, which ``scenario`` names.
    rules : a list of rules or of plans by year, or {name: rule}. By default `candidate_rules`. The present fishery is
        always among them.
    prices : by default one price for all sizes, with costs that take half of today's revenue.
    years : how far ahead each rule is followed, from a stock at rest under the present fishery.
    seed : chooses the bad years. Nothing else here is random.
    workers : threads to use, by default one for each core. The result does not depend on it.

    >>> from workbench import fitting, management
    >>> from workbench.assessment import Assessment
    >>> draws = Assessment(fitting.simulated_sample()).draws(20)
    >>> list(management.advise(draws, rules=[management.Rule(min_length=60)], years=10).rules.index)
    ['Present fishery', 'From 60 cm']
    """
    table = checked(draws)
    plans = named_plans(candidate_rules(table) if rules is None else rules)
    conditions = Conditions() if conditions is None else instance("conditions", conditions, Conditions)
    question = Question(
        plans=list(plans.values()),
        prices=Prices(cost_share=0.5) if prices is None else instance("prices", prices, Prices),
    )
    if question.prices.cost_per_F:
        raise InputError("The stock's size is not known, so cost_per_F has no scale here. Give Prices(cost_share=...).")
    probability, years = number("probability", probability, 0.5, 1), whole("years", years, 1, 200)
    if (last := max(year for plan in plans.values() for year in plan)) >= years:
        raise InputError("A rule begins after year {last}, but years is {years}. Raise years.", last=last, years=years)
    threads = min(cores(), 8) if workers is None else whole("workers", workers, 1)

    random = np.random.default_rng(None if seed is None else whole("seed", seed, 0))
    recruits = np.where(random.random((len(table), years + 1)) < BAD_YEAR_CHANCE, BAD_YEAR_RECRUITS, 1.0)
    recruits[:, 0] = 1
    table["conflict"] = conflicts(table)
    sound = table[table["conflict"] == ""]
    climates = {"today": "M", "warm": "M_warm"} if "M_warm" in table else {"today": "M"}
    stocks = lives(sound), sound["F"], sound[list(climates.values())].to_numpy().tolist(), recruits[sound.index]

    answers: dict[int, Answer] = {}
    pool = ThreadPoolExecutor(threads)
    try:
        results = pool.map(partial(_answer_or_sentence, question), *stocks)
        title, unit = Note("Trying the rules"), Note("draws")
        bar = progress_bar(results, title=title, unit=unit, wanted=progress, total=len(sound), leave=False, delay=1)
        for result, draw in zip(bar, sound.index, strict=True):
            if isinstance(result, str):
                table.loc[draw, "conflict"] = result
            else:
                answers[draw] = result
    finally:
        pool.shutdown(cancel_futures=True)  # so that Ctrl+C does not wait for the rest

    for name in ("spr", "spawning_share", "resting_recruitment"):
        table[name] = pd.Series({draw: getattr(one, name) for draw, one in answers.items()}, dtype=float)
    index = pd.MultiIndex.from_product([list(answers), list(climates), list(plans)], names=["draw", "climate", "rule"])
    outcomes, stakes = gathered(list(answers.values()), conditions, question.prices)
    paths = np.reshape([one.paths for one in answers.values()], (-1, len(climates), len(plans), years + 1, len(PATHS)))
    return Advice(
        draws=table,
        outcomes=pd.DataFrame(outcomes, index, [*OUTCOMES, *MARGINS], float),
        candidates={name: plan[0] if list(plan) == [0] else plan for name, plan in plans.items()},
        conditions=conditions,
        probability=probability,
        prices=question.prices,
        years=years,
        scenario=instance("scenario", scenario, str),
        _paths=paths,
        _stakes=stakes,
    )


def _answer_or_sentence(question: Question, *stock: Any) -> Answer | str:
    try:
        return answer(question, *stock)
    except InputError as error:
        return str(error)
