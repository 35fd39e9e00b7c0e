"""From a table to advice. All tables here are simulated; benchmarks/advice_coverage.py has the full study."""

import numpy as np
import pandas as pd
import pytest
from field_samples import L50, L_INF, K, fish
from pytest import approx

from workbench import InputError, climate, fitting, lengths, management, mortality
from workbench.assessment import Assessment

FEW = {"draws": 60, "rules": [management.Rule(effort=0.3)], "years": 10, "progress": False}


@pytest.fixture(scope="module")
def stock():
    return Assessment(fitting.simulated_sample())


@pytest.fixture(scope="module")
def by_lengths():
    return Assessment(lengths.simulated_samples().counts, maturity_length=30)


def test_draws_scatter_as_the_fits_say_and_keep_their_ridge(stock):
    draws = stock.draws(2000, temperature=26)
    for name, fit, row in [
        ("l_inf", "Growth", "l_inf"),
        ("Z", "Catch curve", "Z"),
        ("maturity_length", "Maturity", "l50"),
    ]:
        estimate, _, low, high = stock.fits[fit].estimates.loc[row]
        assert draws[name].median() == approx(estimate, rel=0.01)
        assert np.ptp(draws[name].quantile([0.025, 0.975])) == approx(high - low, rel=0.15)
    assert draws["l_inf"].corr(draws["k"]) < -0.9


def test_m_has_the_spread_between_and_within_estimators_and_follows_each_draw():
    estimates = mortality.estimate(max_age=10)
    traits = pd.DataFrame({"max_age": [5, 20] * 1000})
    drawn = np.log(mortality.draw(estimates, traits))
    short, long = drawn[::2], drawn[1::2]
    assert short.mean() - long.mean() == approx(np.log(4), rel=0.1)  # these estimators are all near c/tmax
    assert 0.31 < short.std() < 0.45


def test_the_steps_agree_with_the_advice(stock):
    status = stock.advise(temperature=26, **FEW).status["estimate"]
    assert status["M"] == approx(stock.natural_mortality(26))
    assert status["M"] == approx(mortality.summarise(stock.mortality(26)).at["overall", "M"])
    assert status["Z"] == approx(stock.Z, rel=0.02)


def test_the_oldest_fish_of_a_hard_fished_stock_does_not_raise_m():
    light, heavy = (Assessment(fish(np.random.default_rng(1), 2000, Z=Z)) for Z in (0.55, 1.2))
    assert heavy.natural_mortality() < 1.35 * light.natural_mortality()
    assert "shows Z" in heavy.mortality().at["hamel_cope_2022_longevity", "note"]


def test_a_known_m_gives_a_narrow_range_about_the_true_spr():
    table = fish(np.random.default_rng(2), 1500, gear=40, all_year=True).assign(age=lambda fish: fish.age // 1)
    ages = np.arange(0, 40, 0.01)
    length = L_INF * -np.expm1(-K * (ages + 0.5))
    eggs, held = length**3 / (1 + np.exp(-0.2 * (length - L50))), 1 / (1 + np.exp(-(length - 40) / 2))
    true_spr = (eggs * np.exp(-0.3 * ages - 0.25 * 0.01 * held.cumsum())).sum() / (eggs * np.exp(-0.3 * ages)).sum()
    _, low, high = Assessment(table, M=0.3).advise(**FEW | {"draws": 200}).status.loc["spr"]
    assert 0.4 * true_spr < low < true_spr < high < 2.2 * true_spr


@pytest.mark.slow
def test_selective_gear_is_allowed_for_and_that_is_said():
    found = []
    for seed in range(8):
        table = fish(np.random.default_rng(seed), 1000, gear=50, all_year=True).assign(age=lambda fish: fish.age // 1)
        stock = Assessment(table)
        found.append([stock.traits["k"], *stock.allowing_for_gear.require("k", "Z", "sl50").values()])
    plain_k, k, Z, sl50 = np.median(found, axis=0)
    assert plain_k < 0.8 * K
    assert (k, Z, sl50) == approx((K, 0.55, 50), rel=0.12)
    assert stock.advise(**FEW).summary["assumed"].startswith("The gear misses")


def test_warming_moves_m_as_in_climate(stock):
    draws = stock.draws(200, temperature=26, scenario=(2, 2))
    today, warm = (climate.fuzzy_mortality(l_inf=100, k=0.22, temperature=26, scenario=one) for one in (None, (2, 2)))
    assert (draws["M_warm"] / draws["M"]).to_numpy() == approx(warm.cut(1)[0] / today.cut(1)[0])


def test_the_same_seed_gives_the_same_advice_on_any_number_of_cores(stock):
    one, two, other = (stock.advise(**FEW, **given).rules for given in ({"workers": 1}, {"workers": 2}, {"seed": 2}))
    assert one.equals(two)
    assert not one.equals(other)


def test_lengths_alone_lead_to_yield_per_recruit_and_advice(by_lengths):
    assert by_lengths.sources["k"] == "from lengths"
    assert by_lengths.sources["weight_a"] == "assumed"
    assert by_lengths.cohort(M=0.8, l_c=20).w_inf == approx(0.01 * by_lengths.traits["l_inf"] ** 3)
    draws = by_lengths.draws(300)
    assert (draws["Z"] / draws["k"]).corr(draws["l_inf"]) > 0.2  # a larger L∞ makes the same fish look more fished
    assert 0 < by_lengths.advise(**FEW).status.at["spr", "estimate"] <= 1


def test_ages_alone_show_the_gear():
    catch = np.round(5000 * np.exp(-0.5 * np.arange(12)) * [0.5, *[1] * 11])
    stock = Assessment(pd.DataFrame({"age": np.arange(2, 14), "catch": catch}), l_inf=100, k=0.2, t0=0)
    assert stock.gear.sl50 == approx(100 * -np.expm1(-0.2 * 2), rel=0.02)  # half are held at age 2


@pytest.mark.parametrize(
    ("typed", "verdict", "words"),
    [({"maturity_length": 130}, "conflict", "not below L∞"), ({"M": 2}, "z_below_m", "below natural mortality")],
)
def test_what_cannot_be_is_a_result_in_words(typed, verdict, words):
    advice = Assessment(fitting.simulated_sample(), **typed).advise(**FEW)
    assert (advice.verdict, advice.best) == (verdict, None)
    assert words in str(advice)
    assert words in advice._repr_html_()


@pytest.mark.parametrize(
    ("columns", "lacking"), [(["age", "length"], "maturity_length: add"), (["length", "mature"], "l_inf and k")]
)
def test_advice_says_what_it_lacks(columns, lacking):
    with pytest.raises(InputError, match=lacking):
        Assessment(fitting.simulated_sample()[columns]).advise(**FEW)
