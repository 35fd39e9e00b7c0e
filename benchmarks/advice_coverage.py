"""Whether the advice earns its ranges: varied stocks from `plain_fishery` are sampled, assessed and then managed."""

from concurrent.futures import ProcessPoolExecutor
from typing import Any

import numpy as np
import pandas as pd
from plain_fishery import Law, River, Truth
from timing import Result

from workbench import InputError, fitting, management
from workbench._base.allowances import allowance
from workbench.assessment import Assessment

STOCKS, DRAWS, YEARS = 240, 200, 30
SEEDS = 2027  # the allowances were tuned on the stocks of 2021
DESIGNS = ("all aged", "a few aged in each length class", "lengths by month, no ages")
CONDITIONS = management.Conditions()


def sample(river: River, design: str, random: np.random.Generator) -> pd.DataFrame:
    if design == DESIGNS[0]:
        return river.monthly_catches(random.integers(25, 100))
    fish = river.monthly_catches(random.integers(120, 300)).sample(frac=1, random_state=random)
    fish.loc[random.random(len(fish)) > 0.15, ["weight", "mature"]] = np.nan
    if design == DESIGNS[2]:
        return fish.drop(columns="age")
    return fish.assign(age=fish["age"].where(fish.groupby(fish["length"] // (river.truth.l_inf / 20)).cumcount() < 15))


def trial(seed: int) -> dict[str, Any]:
    random = np.random.default_rng([SEEDS, seed])
    truth, design = Truth.drawn(random), DESIGNS[seed % len(DESIGNS)]
    river = River(truth, random)
    found: dict[str, Any] = {"design": design, "true spr": truth.spr(Law())}
    try:
        stock = Assessment(sample(river, design, random))
        advice = stock.advise(draws=DRAWS, years=YEARS, seed=seed, progress=False, workers=1)
    except InputError:
        return found
    if advice.verdict == "conflict":
        return found
    estimate, low, high = advice.status.loc["spr"]
    found |= {"held": low <= found["true spr"] <= high, "width": high - low, "error": estimate - found["true spr"]}
    if rule := advice.rule:
        law = Law(rule.effort, rule.min_length or 0, rule.max_length or np.inf, rule.release_mortality)
        real = river.future(law, YEARS)
        found["claimed"] = advice.rules.at[advice.best, "chance"]
        found["met"] = (
            real["spr"] >= CONDITIONS.min_spr
            and real["spawning"] >= CONDITIONS.min_spawning
            and real["shift"] <= CONDITIONS.max_shift
        )
    return found


def trial_with_known_m(seed: int) -> dict[str, Any]:
    """The same stock and sample, with M measured to 15%. Doubt about M can then no longer hide other errors."""
    random = np.random.default_rng([SEEDS, seed])
    truth, design = Truth.drawn(random), DESIGNS[seed % len(DESIGNS)]
    fish, true_spr = sample(River(truth, random), design, random), truth.spr(Law())
    try:
        stock = Assessment(fish, M=truth.M * random.lognormal(0, 0.15))
        advice = stock.advise(draws=DRAWS, rules=[], years=1, seed=seed, progress=False, workers=1)
    except InputError:
        return {"design": design}
    _, low, high = advice.status.loc["spr"]
    return {"design": design} | (
        {} if advice.verdict == "conflict" else {"held": low <= true_spr <= high, "width": high - low}
    )


def catch_model_errors(seed: int) -> dict[str, float]:
    """For L∞, k and Z: the error of the logarithm, as a share of the interval's reach; and that interval's width."""
    random = np.random.default_rng([SEEDS, seed])
    truth, found = Truth.drawn(random), {}
    fish = sample(River(truth, random), DESIGNS[seed % 2], random)
    try:
        fit = fitting.catch_model(fish, M=1.5 * truth.k)
    except InputError:
        return {}
    for name, true in {} if fit.flaw else {"l_inf": truth.l_inf, "k": truth.k, "Z": truth.M + truth.F}.items():
        estimate, _, low, high = fit.estimates.loc[name]
        found |= {name: abs(np.log(estimate / true)) / np.log(high / estimate), f"{name} width": high / low}
    return found


def _catch_model_result(name: str, errors: pd.DataFrame) -> Result:
    held, bare = (errors[name].dropna().le(reach).mean() for reach in (1, 1 / allowance("catch_model")))
    width = errors[f"{name} width"].median()
    detail = f"{errors[name].count()} fits; held in {held:.0%}, or {bare:.0%} unwidened; median high/low {width:.2f}"
    return Result(f"catch_model, {name}", None, None, detail)


def _known_m_result(name: str, trials: pd.DataFrame) -> Result:
    held, width = trials["held"].astype(float).mean(), trials["width"].median()
    return Result(f"{name}, M measured", None, None, f"the range held SPR in {held:.0%}, median width {width:.2f}")


def _result(name: str, trials: pd.DataFrame) -> Result:
    counts, means = trials.count(), trials.drop(columns="design").astype(float).mean()
    detail = (
        f"{len(trials)} stocks, {counts['held']} assessed; the range held SPR in {means['held']:.0%}, "
        f"median width {trials['width'].median():.2f}, median error {trials['error'].median():+.2f}; "
        f"{counts['met']} advised, and the rule met its conditions in {means['met']:.0%}, "
        f"against {means['claimed']:.0%} claimed"
    )
    return Result(name, None, None, detail)


def measure() -> list[Result]:
    with ProcessPoolExecutor() as pool:
        trials = pd.DataFrame(pool.map(trial, range(STOCKS)))
        known_m = pd.DataFrame(pool.map(trial_with_known_m, range(STOCKS)))
        errors = pd.DataFrame(pool.map(catch_model_errors, range(STOCKS)))
    groups = {
        **dict(list(trials.groupby("design"))),
        "true SPR under 40%": trials[trials["true spr"] < 0.4],
        "all": trials,
    }
    results = [_catch_model_result(name, errors) for name in ("l_inf", "k", "Z")]
    results += [_result(name, group) for name, group in groups.items()]
    return results + [_known_m_result(name, known_m.loc[group.index]) for name, group in groups.items()]
