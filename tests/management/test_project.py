from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from management.individual_twin import simulate
from pytest import approx
from scipy import stats

from workbench import InputError, projection
from workbench.management import Prices, Rule, project
from workbench.species import Species

FISH = Species(name="", l_inf=100, k=0.22, t0=-0.5, maturity_length=58, weight_a=1e-5, weight_b=3)
BRIEF = Species(name="", l_inf=12, k=1.8, t0=-0.05, maturity_length=7, weight_a=1e-5, weight_b=3.1)
RULE = Rule(F=0.4, min_length=45)


@pytest.mark.parametrize(
    ("fish", "M", "F", "size"), [(FISH, 0.32, 0.4, 45), (FISH, 0.15, 0.9, 70), (BRIEF, 2.3, 3, 6), (BRIEF, 1.2, 1, 9)]
)
def test_without_inheritance_or_spread_it_is_yield_per_recruit(fish, M, F, size):
    traits = {name: getattr(fish, name) for name in ("l_inf", "k", "t0", "maturity_length", "weight_a", "weight_b")}
    at_birth = fish.l_inf * -np.expm1(fish.k * fish.t0)
    textbook = projection.yield_per_recruit(F, M=M, l_c=size, l_r=at_birth, **traits).iloc[0]
    last = project(fish, Rule(F=F, min_length=size), M=M, steepness=1, heritability=0, cv=0).series.iloc[-1]
    assert 1000 * last.catch == approx(textbook.catch, rel=0.005)
    assert last.spawning_share == approx(textbook.spr, rel=0.01)


@pytest.mark.parametrize("M", [0.12, 0.32, 0.6])
@pytest.mark.parametrize("limits", [(0, np.inf), (62, np.inf), (83, np.inf), (40, 71)])
def test_spawning_per_recruit_matches_a_fine_integral_over_ages_and_sizes(M, limits):
    ages, growth = np.arange(0.005, 14 / M, 0.01)[:, None], stats.norm.ppf((np.arange(200) + 0.5) / 200, -0.005, 0.1)
    length = 100 * -np.expm1(-0.22 * (ages + 0.5)) * np.exp(growth)
    eggs = length**3 * np.exp(-M * ages) * stats.norm.cdf(np.log(length / 58) * 1.645 / np.log(70 / 58))
    fishing = 0.5 / (1 + 19 ** ((35 - length) / 10)) * np.where((length > limits[0]) & (length < limits[1]), 1, 0.2)
    expected = (eggs * np.exp(-0.01 * (fishing.cumsum(axis=0) - fishing / 2))).sum() / eggs.sum()
    rule = Rule(F=0.5, min_length=limits[0], max_length=min(limits[1], 999), release_mortality=0.2)
    found = project(FISH, rule, M=M, sl50=35, sl95=45, maturity_length_95=70, years=1)
    assert found.series.spr[1] == approx(expected, abs=0.004)


def test_truncation_gives_the_breeders_equation():
    # These fish are full grown at once, so the limit removes the larger half of them before they breed.
    fish, cv = replace(FISH, k=30, t0=0, maturity_length=30), 0.1
    cull = Rule(F=50, min_length=100 * np.exp(-(cv**2) / 2))
    young = project(fish, cull, before=cull, M=0.02, heritability=0.3, cv=cv, years=1, steps_per_year=2).series.l_inf[1]
    cut = -3 * cv  # eggs go with weight, which moves the parents' mean up by 3·cv²
    differential = -cv * stats.norm.pdf(cut) / stats.norm.cdf(cut)
    assert np.log(young / 100) == approx(0.3 * differential, rel=0.03)


@pytest.mark.slow
@pytest.mark.parametrize(
    "rule",
    [Rule(F=0.5, min_length=65, release_mortality=0.1), Rule(F=0.5, min_length=40, max_length=65, closed_months=3)],
    ids=str,
)
def test_single_fish_with_two_parents_follow_the_same_path(rule):
    stock = {"M": 0.32, "steepness": 0.7, "heritability": 0.3, "cv": 0.1, "years": 45}
    twin = simulate(FISH, rule, gear=(35, 45), recruits=10_000, **stock)
    model = project(FISH, rule, sl50=35, sl95=45, **stock).series.loc[1:, twin.columns]
    twin, model = (table.groupby(lambda year: (year - 1) // 15).mean() for table in (twin, model))
    # Chance moves the twin's traits by about 0.25% from seed to seed, and its amounts by about 2%.
    for name, tolerance in {"catch": 0.05, "spawning_share": 0.05, "l_inf": 0.006, "maturity_length": 0.006}.items():
        assert model[name].tolist() == approx(twin[name].tolist(), rel=tolerance)
    assert abs(model.l_inf.iloc[-1] / 100 - 1) > 0.015, "the check would pass without evolution"


@pytest.mark.parametrize(
    ("fish", "M", "rule"),
    [
        (FISH, 0.32, RULE),
        (FISH, 0.2, Rule(F=0.5, min_length=40, max_length=65)),
        (BRIEF, 2.3, Rule(F=2.5, min_length=6)),
        (BRIEF, 2.3, Rule(F=5, min_length=7)),
    ],
)
def test_halving_the_time_step_changes_nothing_visible(fish, M, rule):
    usual = project(fish, rule, M=M)
    finer = project(fish, rule, M=M, steps_per_year=2 * usual.steps_per_year).series
    assert ((usual.series - finer).abs().max() / finer.max()).max() < 0.005


@given(
    k=st.floats(0.08, 2),
    m_over_k=st.floats(0.5, 3),
    ripe=st.floats(0.3, 0.85),
    cv=st.floats(0, 0.25),
    h=st.floats(0, 1),
)
def test_an_unfished_stock_stays_as_it_is(k, m_over_k, ripe, cv, h):
    fish = replace(FISH, k=k, t0=-0.1 / k, maturity_length=100 * ripe)
    series = project(fish, None, M=k * m_over_k, cv=cv, heritability=h, years=40).series
    for name, value in {"spawning_share": 1, "l_inf": 100, "maturity_length": 100 * ripe, "catch": 0}.items():
        assert series[name].tolist() == approx([value] * 41, rel=1e-6)


@given(F=st.floats(0, 3), low=st.floats(0, 110), width=st.floats(1, 100), steepness=st.floats(0.21, 1))
def test_any_rule_gives_finite_amounts(F, low, width, steepness):
    series = project(FISH, Rule(F=F, min_length=low, max_length=low + width), M=0.32, steepness=steepness).series
    assert np.isfinite(series).all(axis=None)
    assert (series >= 0).all(axis=None)


def test_recruitment_settles_where_beverton_and_holt_say():
    last = project(FISH, RULE, M=0.32, steepness=0.8, heritability=0, years=300).series.iloc[-1]
    assert last.recruitment == approx((3.2 * last.spr - 0.2) / (3 * last.spr))
    resting = project(FISH, Rule(), before=replace(RULE, min_length=None, F=0.2), M=0.32, heritability=0).series
    assert np.ptp(resting.to_numpy(), axis=0) == approx(0, abs=1e-9)


def test_the_parts_of_a_rule_mean_what_they_say():
    def series(rule, **more):
        return project(FISH, rule, M=0.32, years=30, steps_per_year=2, **more).series

    assert series(replace(RULE, closed_months=3)).to_numpy() == approx(series(replace(RULE, F=0.3)).to_numpy())
    assert series(replace(RULE, effort=0.75)).to_numpy() == approx(series(replace(RULE, F=0.3)).to_numpy())
    assert series(Rule(F=0.4), sl50=45).to_numpy() == approx(series(RULE).to_numpy())
    wasteful, unlimited = series(replace(RULE, release_mortality=1)), series(Rule(F=0.4))
    assert wasteful.spawning_share.tolist() == approx(unlimited.spawning_share.tolist())
    assert (wasteful.catch < unlimited.catch)[1:].all()
    staged = series({0: RULE, 10: None, 20: RULE})
    assert staged.loc[:10].to_numpy() == approx(series(RULE).loc[:10].to_numpy())
    assert (staged.catch > 0).tolist() == [False] + [True] * 10 + [False] * 10 + [True] * 10


def test_warming_starts_from_todays_stock_and_ends_at_the_warm_one():
    warm = project(FISH, RULE, before=RULE, M=0.32, M_warm=0.4, steepness=1, heritability=0).series
    today, later = (project(FISH, RULE, M=M, steepness=1, heritability=0).series.catch[100] for M in (0.32, 0.4))
    assert [warm.catch[0], warm.catch[100]] == approx([today, later], rel=1e-3)


def test_profit_and_present_value():
    def path(**prices):
        resting = {"before": RULE, "heritability": 0, "steepness": 0.9, "recruits": 1000, "years": 50}
        return project(FISH, RULE, M=0.32, prices=Prices(discount_rate=0.08, **prices), **resting)

    flat = path(price=10, cost_per_F=500)
    profit = 10 * flat.series.catch[0] - 200
    assert flat.present_value == approx(profit * (1 - 1.08**-50) / (1 - 1 / 1.08))
    small, large = path(price={0: 10, 60: 0}).series.revenue[1], path(price={60: 10}).series.revenue[1]
    assert small + large == approx(flat.series.revenue[1])
    assert min(small, large) > 0.2 * (small + large)
    assert path(price=10, cost_share=0.25).series.profit[9] == approx(0.75 * flat.series.revenue[9])


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: Rule(min_length=60, max_length=50), "max_length is 50"),
        (lambda: Rule(release_mortality=20), "release_mortality is 20"),
        (lambda: project(FISH, Rule(min_length=45), M=0.3), "has no F"),
        (lambda: project(FISH, RULE, M=0.3, steepness=0.2), "steepness is 0.2"),
        (lambda: project(FISH, RULE, M=0.3, sl50=40, sl95=30), "sl95 is 30"),
        (lambda: project(FISH, RULE, M=0.3, prices=Prices(cost_share=0.5)), "needs a present fishery"),
        (lambda: project(FISH, {-1: RULE}, M=0.3), "year of the plan"),
        (lambda: project(replace(FISH, weight_a=None), RULE, M=0.3), "weight_a"),
        (lambda: project(replace(FISH, maturity_length=None), RULE, M=0.3), "maturity_length"),
    ],
)
def test_refusals_name_the_value(call, words):
    with pytest.raises(InputError, match=words):
        call()
