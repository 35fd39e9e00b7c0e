"""How often each fit's 95% interval holds the truth, in simulated samples. It prints a table of docs/evidence.md."""

import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from timing import Result

from workbench import InputError, fitting

sys.path.append(str(Path(__file__).resolve().parents[1] / "tests"))
import field_samples as samples

SAMPLES = 400
GROWTH = {"l_inf": samples.L_INF, "k": samples.K}


class Case(NamedTuple):
    name: str
    fit: Callable[..., fitting.Fit]
    sample: Callable[..., pd.DataFrame]
    truth: dict[str, float]
    warning: str = ""  # words of the note that is due where the case breaks the method's assumptions


def fish(**design: Any) -> Callable[..., pd.DataFrame]:
    return partial(samples.fish, **design)


def keyed(random: np.random.Generator) -> pd.DataFrame:
    return samples.subsampled(random, samples.fish(random, 3000))


def lengths(random: np.random.Generator, **design: Any) -> pd.DataFrame:
    return samples.fish(random, **design)[["length"]]


def first_six_ages(random: np.random.Generator) -> pd.DataFrame:
    return samples.fish(random, Z=0.3).query("age <= 6")


def plus_group(random: np.random.Generator) -> pd.DataFrame:
    ages = samples.fish(random)["age"]
    return pd.DataFrame({"age": ages.astype(object).mask(ages >= 6, "6+")})


def rates(random: np.random.Generator) -> pd.DataFrame:
    return pd.DataFrame({"age": range(1, 11), "catch": np.exp(-0.55 * np.arange(10)) * random.lognormal(0, 0.15, 10)})


by_age = partial(fitting.catch_curve, method="auto")
with_gear = partial(fitting.catch_model, M=0.33)
by_length = partial(fitting.length_catch_curve, **GROWTH)
Z = {"Z": 0.55}
ALL_YEAR = {"all_year": True, "gear": 25}
CASES = [
    Case("Growth, 600 fish", fitting.growth, fish(), GROWTH),
    Case("Growth, 80 fish", fitting.growth, fish(size=80), GROWTH),
    Case("Growth, by a key", fitting.growth, keyed, GROWTH),
    Case("Growth, selective gear", fitting.growth, fish(gear=40), GROWTH, "Young fish"),
    Case("Weight, 600 fish", fitting.length_weight, fish(), {"a": 0.011, "b": 3}),
    Case("Weight, 30 fish", fitting.length_weight, fish(size=30), {"b": 3}),
    Case("Maturity, 600 fish", fitting.maturity, fish(), {"l50": samples.L50}),
    Case("Maturity, 80 fish", fitting.maturity, fish(size=80), {"l50": samples.L50}),
    Case("Z by age, 600 fish", by_age, fish(), Z),
    Case("Z by age, 80 fish", by_age, fish(size=80), Z),
    Case("Z by age, 5,000 fish", by_age, fish(size=5000), Z),
    Case("Z by age, heavy fishing", by_age, fish(Z=1.2), {"Z": 1.2}),
    Case("Z by age, year classes vary by 30%", by_age, fish(recruitment=0.3), Z),
    Case("Z by age, year classes vary by 60%", by_age, fish(recruitment=0.6), Z),
    Case("Z by age, by a key", by_age, keyed, Z),
    Case("Z by age, a plus group", by_age, plus_group, Z),
    Case("Z by age, ages stop at 6", by_age, first_six_ages, {"Z": 0.3}),
    Case("Z by age, selective gear", by_age, fish(gear=40), Z, "still misses"),
    Case("Z by regression, catch rates", fitting.catch_curve, rates, Z),
    Case("Z by regression, 600 fish", fitting.catch_curve, fish(), Z, "Prefer"),
    Case("Z by length, 600 fish", by_length, partial(lengths, **ALL_YEAR), Z),
    Case("Z by length, heavy fishing", by_length, partial(lengths, Z=1.0, **ALL_YEAR), {"Z": 1.0}),
    Case("Z by length, heavy, 5,000 fish", by_length, partial(lengths, Z=1.0, size=5000, **ALL_YEAR), {"Z": 1.0}),
    Case("Z by length, heavy, one season", by_length, partial(lengths, Z=1.0), {"Z": 1.0}),
    Case("Z by length, light, one season", by_length, partial(lengths, Z=0.3), {"Z": 0.3}),
    Case(
        "Z by length, heavy, year classes vary by 30%",
        by_length,
        partial(lengths, Z=1.0, recruitment=0.3, **ALL_YEAR),
        {"Z": 1.0},
        "steady",
    ),
    Case("Schaefer, error in the index", fitting.schaefer, samples.history, {"msy": 90, "r": 0.4}),
    Case(
        "Schaefer, and 10% in the stock", fitting.schaefer, partial(samples.history, process=0.1), {"msy": 90, "r": 0.4}
    ),
    Case("Catch model, selective gear", with_gear, fish(gear=40), GROWTH | Z),
    Case("Catch model, and year classes vary by 30%", with_gear, fish(gear=40, recruitment=0.3), GROWTH | Z),
]
DIFFERENCES = {
    "growth": (fitting.growth, {}),
    "weight": (fitting.length_weight, {}),
    "maturity": (fitting.maturity, {}),
    "Z": (fitting.catch_curve, {"method": "auto"}),
}


def trial(place: int) -> Result:
    case, fits = CASES[place], []
    for seed in range(SAMPLES):
        try:
            fits.append(case.fit(case.sample(np.random.default_rng([place, seed]))))
        except InputError:
            continue
    sound = [fit for fit in fits if not fit.flaw]
    cells = []
    for name, truth in case.truth.items():
        rows = pd.DataFrame([fit.estimates.loc[name] for fit in sound])
        held, bias = ((rows["low"] < truth) & (truth < rows["high"])).mean(), rows["estimate"].median() / truth - 1
        cells.append(f"{name} held {held:.0%}, bias {bias:+.0%}")
    cells.append(f"refused or flagged {1 - len(sound) / SAMPLES:.0%}")
    if case.warning:
        cells.append(f"warned {np.mean([any(case.warning in note for note in fit.notes) for fit in sound]):.0%}")
    return Result(case.name, None, None, "; ".join(cells))


def false_differences(name: str) -> Result:
    (fit, options), found = DIFFERENCES[name], []
    for seed in range(SAMPLES):
        random = np.random.default_rng(seed)
        table = samples.fish(random).assign(sex=random.choice(["F", "M"], 600, p=[0.7, 0.3]))
        with suppress(InputError):  # a group too small to fit
            found.append(fitting.compare(fit, table, "sex", **options).p_value < 0.05)
    return Result(f"Equal sexes called different, in {name}", None, None, f"{np.mean(found):.1%}")


def measure() -> list[Result]:
    with ProcessPoolExecutor() as pool:
        return [*pool.map(trial, range(len(CASES))), *pool.map(false_differences, DIFFERENCES)]
