"""Species, groups and age–length keys. All tables here are simulated."""

import numpy as np
import pandas as pd
import pytest
from field_samples import L_INF, K, fish, history, subsampled
from pytest import approx
from scipy import stats

from workbench import InputError, figures, fitting
from workbench.assessment import Assessment


def two_kinds(column, labels, scale=0.3, seed=1):
    random = np.random.default_rng(seed)
    many, few = fish(random, 900, Z=0.5), fish(random, 500, Z=0.9)
    few["length"] *= scale
    return pd.concat([few.assign(**{column: labels[0]}), many.assign(**{column: labels[1]})], ignore_index=True)


@pytest.mark.parametrize("heading", ["species", "Espécie", "spp", "Nome científico"])
def test_species_are_never_pooled_and_that_is_said_first(heading):
    table = two_kinds(heading, ["lambari", "dourado"])
    stock = Assessment(table)
    assert stock.traits["l_inf"] == approx(L_INF, rel=0.05)
    assert all("dourado" in notes[0] for notes in (stock.notes, stock.cautions, fitting.growth(table).notes))
    assert Assessment(table, where={heading: "lambari"}).traits["l_inf"] == approx(0.3 * L_INF, rel=0.15)
    with pytest.raises(InputError, match="never pooled"):
        Assessment(table, where={heading: ["lambari", "dourado"]})


def test_a_group_that_is_not_there_lists_those_that_are():
    with pytest.raises(InputError, match=r"'X'.*F.*M"):
        Assessment(two_kinds("sex", "MF"), where={"sex": "X"})


def test_compare_fits_each_group_and_finds_a_real_difference():
    table = two_kinds("sex", "MF", scale=0.9)
    by_sex = fitting.compare(fitting.growth, table, groups="sex")
    assert by_sex.fits["F"].l_inf == approx(fitting.growth(table[table.sex == "F"]).l_inf)
    assert by_sex.p_value < 0.001
    assert Assessment(table, compare="sex").comparisons["Growth"].p_value == approx(by_sex.p_value)
    _, (ax,) = figures.new()
    figures.fitting.comparison(ax, by_sex)
    assert [text.get_text()[0] for text in ax.get_legend().get_texts()] == ["F", "M"]


def test_the_test_of_two_rates_is_the_z_test_by_hand():
    table = two_kinds("site", "AB").groupby("site").head(60)
    found = fitting.compare(fitting.catch_curve, table, groups="site", method="chapman_robson")
    a, b = (fit.estimates.loc["Z"] for fit in found.fits.values())
    z = (a.estimate - b.estimate) / np.hypot(a.standard_error, b.standard_error)
    assert found.p_value == approx(2 * stats.norm.sf(abs(z)), rel=1e-3)


@pytest.mark.slow
def test_equal_groups_give_evenly_spread_p_values():
    found = []
    for seed in range(50):
        random = np.random.default_rng(seed)
        table = fish(random, 400).assign(sex=random.choice(["F", "M"], 400))
        found.append(fitting.compare(fitting.growth, table, "sex").p_value)
    assert stats.kstest(found, "uniform").pvalue > 0.01


def test_a_key_worked_by_hand():
    table = pd.DataFrame(
        {"length": [10, 10, 10, 20, 20, 20], "age": [1, 2, None, 2, 3, None], "number": [3, 1, 96, 2, 2, 16]}
    )
    key = fitting.age_length_key(table, bin_width=10)
    assert key.numbers.to_dict() == approx({1: 75, 2: 25 + 10, 3: 10})
    assert key.shares.sum(axis=1).tolist() == approx([1, 1])


def test_a_few_aged_in_each_class_stand_for_all_that_were_measured():
    stocks = []
    for seed in range(12):
        random = np.random.default_rng(seed)
        table = subsampled(random, fish(random, 3000))[["age", "length"]]
        stocks.append(Assessment(table))
    assert np.mean([stock.Z for stock in stocks]) == approx(0.55, rel=0.05)
    assert np.mean([stock.traits["k"] for stock in stocks]) == approx(K, rel=0.05)
    assert "age–length key" in stocks[0]._repr_html_()
    assert fitting.catch_curve(table, method="auto", key=False).Z < 0.4


def test_several_tables_feed_one_stock():
    random = np.random.default_rng(4)
    biometry, landings = fish(random), history(random)
    stock = Assessment([biometry, landings])
    assert stock.traits["l_inf"] == approx(fitting.growth(biometry).l_inf)
    assert stock.fits["Production"].msy == approx(fitting.schaefer(landings).msy)


def test_an_index_of_zero_is_left_out():
    landings = history(np.random.default_rng(5))
    landings.loc[7, "index"] = 0
    fit = fitting.schaefer(landings)
    assert fit.msy == approx(90, rel=0.1)
    assert "2007" in " ".join(fit.notes)
