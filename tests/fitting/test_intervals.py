"""Intervals must hold the truth, and be no wider than the estimates really scatter. benchmarks/ has the full study."""

from functools import partial

import numpy as np
import pandas as pd
import pytest
from field_samples import L50, L_INF, K, fish, history, subsampled

from workbench import fitting

SAMPLES = 60
by_age = partial(fitting.catch_curve, method="auto")


def keyed(random):
    return subsampled(random, fish(random, 3000))[["age", "length"]]


def lengths(random):
    return fish(random, Z=1.0, all_year=True, gear=25)[["length"]]


def rates(random):
    return pd.DataFrame({"age": range(1, 11), "catch": np.exp(-0.55 * np.arange(10)) * random.lognormal(0, 0.15, 10)})


CASES = {
    "growth": (fitting.growth, fish, {"l_inf": L_INF, "k": K}),
    "growth by a key": (fitting.growth, keyed, {"l_inf": L_INF, "k": K}),
    "weight": (fitting.length_weight, fish, {"a": 0.011, "b": 3}),
    "maturity": (fitting.maturity, fish, {"l50": L50}),
    "Z by age": (by_age, fish, {"Z": 0.55}),
    "Z with uneven year classes": (by_age, partial(fish, recruitment=0.4), {"Z": 0.55}),
    "Z by a key": (by_age, keyed, {"Z": 0.55}),
    "Z from catch rates": (fitting.catch_curve, rates, {"Z": 0.55}),
    "Z by length, fished hard": (partial(fitting.length_catch_curve, l_inf=L_INF, k=K), lengths, {"Z": 1.0}),
    "Schaefer": (fitting.schaefer, partial(history, process=0.1), {"msy": 90}),
}


@pytest.mark.slow
@pytest.mark.parametrize(("fit", "sample", "truth"), CASES.values(), ids=CASES)
def test_intervals_are_as_wide_as_the_estimates_scatter(fit, sample, truth):
    fits = [fit(sample(np.random.default_rng(seed))) for seed in range(SAMPLES)]
    for name, value in truth.items():
        found = pd.DataFrame([one.estimates.loc[name] for one in fits])
        # A true rate of 93% gives fewer than 50 of 60 once in 400 tries.
        assert ((found.low < value) & (value < found.high)).sum() >= 50
        assert 0.7 < (found.high - found.low).median() / (2 * 1.96 * found.estimate.std()) < 1.7
        assert found.estimate.median() == pytest.approx(value, rel=0.05)


def test_gear_that_misses_young_fish_is_warned_of():
    random = np.random.default_rng(1)
    assert "Young fish are scarce" in " ".join(fitting.growth(fish(random, gear=40)).notes)
    assert "Young fish are scarce" not in " ".join(fitting.growth(fish(random)).notes)
