"""The three methods, and a plain twin, agree on stocks that are in no printed table."""

from dataclasses import replace

import pandas as pd
import pytest
from santos.plain_model import history
from scipy import stats

from workbench import santos

STOCK = santos.Stock(l_inf=83, beta=2.6, quali=2.4, bits=96, capacity=4000, flip_probability=0.4)
SLOT = santos.Fishery(encounter=0.25, boats=2, min_length=52, max_length=68)
TRAITS = ["abundance", "biomass", "spawning_biomass", "catch", "k", "maturity_length", "maturity_age"]
RARE = 1e-4  # the chance of a false alarm in each of some 60 comparisons


def last_years(stock, replicates, first_seed=0, **options):
    seeds = range(first_seed, first_seed + replicates)
    return pd.DataFrame([santos.simulate(stock, SLOT, seed=seed, **options).series.iloc[-1] for seed in seeds])


@pytest.mark.slow
@pytest.mark.parametrize("start", [None, santos.Founders(number=1500)], ids=["equilibrium", "founders"])
def test_the_engines_agree_in_mean_and_variance(start):
    counts = last_years(STOCK, 300, years=30, start=start)
    individuals = last_years(STOCK, 300, 1000, years=30, start=start, engine="individuals")
    for trait in [*TRAITS, "longevity", "catch_number"]:
        assert stats.ttest_ind(counts[trait], individuals[trait], equal_var=False).pvalue > RARE, trait
        if not trait.startswith("maturity"):  # the counts engine gives these two by expectation
            assert stats.levene(counts[trait], individuals[trait]).pvalue > RARE, trait


@pytest.mark.slow
@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"mutation_limit": 3, "mutations": 2, "flip_probability": 0.9},
        {"fecundity": "original", "bits": 128, "mutation_limit": 2, "mutations": 5},
    ],
)
def test_individuals_agree_with_the_plain_twin(changes):
    stock = replace(STOCK, **{"bits": 24, "capacity": 2000, **changes})
    plain = pd.DataFrame([history(stock, SLOT, 700, 16, seed) for seed in range(40)])
    ours = last_years(stock, 200, years=16, start=santos.Founders(number=700), engine="individuals")
    for trait in TRAITS:
        assert stats.ttest_ind(plain[trait], ours[trait], equal_var=False).pvalue > RARE, trait


@pytest.mark.parametrize("stock", [STOCK, santos.Stock(l_inf=137, beta=3.3, quali=1.1)])
def test_a_huge_stock_from_founders_settles_on_the_equilibrium(stock):
    stock = replace(stock, capacity=10**11, bits=16)
    run = santos.simulate(stock, SLOT, years=8000, seed=1, start=santos.Founders(number=10**10))
    state = santos.equilibrium(stock, SLOT)
    pd.testing.assert_series_equal(run.summary, state.summary, rtol=2e-4)
    pd.testing.assert_series_equal(run.survival, state.survival, atol=1e-4)
    for name in ["age", "length", "phenotype", "maturity_age", "maturity_length", "catch_length", "biomass_length"]:
        expected = state.distribution(name)
        assert run.distribution(name).sub(expected, fill_value=0).abs().max() < 1e-3 * expected.max(), name


def test_individuals_stay_at_the_equilibrium():
    stock = replace(STOCK, capacity=100_000)
    run = santos.simulate(stock, SLOT, years=1000, seed=1, engine="individuals")
    pd.testing.assert_series_equal(
        run.series.mean()[TRAITS], santos.equilibrium(stock, SLOT).summary[TRAITS], rtol=0.01
    )
