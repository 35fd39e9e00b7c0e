from itertools import accumulate

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import optimize, stats
from statsmodels.regression.linear_model import OLS

from workbench import InputError, fitting


def test_black_drum_growth(outside):
    fit = fitting.growth(outside / "black_drum_male_length_at_age.csv")
    assert (10 * fit.l_inf, fit.k, fit.t0) == approx((1196.72, 0.14183, -1.5943), rel=5e-5)


def test_brook_trout_catch_curves(outside):
    path = outside / "brook_trout_catch_curve.csv"
    line = fitting.catch_curve(path, ages=(2, 6)).estimates.loc["Z"]
    assert (line.estimate, line.standard_error) == approx((0.659987, 0.136741), abs=1e-6)
    assert approx(0.4946, abs=5e-5) == fitting.catch_curve(path, ages=(2, 6), method="chapman_robson").S


def test_albacore_production(outside):
    fit = fitting.schaefer(outside / "albacore_catch_cpue.csv")
    assert (round(fit.r, 3), round(fit.msy, 2)) == (0.308, 19.38)

    # The quoted capacity, 251.5, lies on a flat ridge just short of the optimum, 251.6.
    data = pd.read_csv(outside / "albacore_catch_cpue.csv")

    def squares(r, first, capacity):
        biomass = list(
            accumulate(data.catch[:-1], lambda B, C: max(B + r * B * (1 - B / capacity) - C, 1), initial=first)
        )
        return np.log(data.cpue_index / biomass).var()

    quoted = optimize.minimize(lambda x: squares(*x, 251.5), [0.3, 280], method="Nelder-Mead", tol=1e-12).fun
    assert quoted * (1 - 1e-6) < squares(fit.r, fit.first_biomass, fit.capacity) < quoted


@given(st.floats(3, 400), st.floats(0.05, 2), st.floats(-1, 0.2))
def test_growth_is_found_unaided_at_any_scale(l_inf, k, t0):
    age = np.linspace(0.5, 0.5 + 3 / k, 12)
    fit = fitting.growth({"age": age, "length": l_inf * (1 - np.exp(-k * (age - t0)))})
    assert (fit.l_inf, fit.k, fit.t0) == approx((l_inf, k, t0), rel=1e-5, abs=1e-5)


def test_estimates_agree_with_scipy_and_errors_with_statsmodels():
    fish = fitting.simulated_sample()

    def curve(x):
        return x[0] * (1 - np.exp(-x[1] * (fish.age.to_numpy() - x[2])))

    best = optimize.least_squares(lambda x: curve(x) - fish.length, [90, 0.2, 0]).x
    linearised = OLS(fish.length - curve(best), optimize.approx_fprime(best, curve)).fit(cov_type="HC3")
    estimates = fitting.growth(fish).estimates
    assert estimates.estimate.tolist() == approx(best, rel=1e-4)
    assert estimates.standard_error.tolist() == approx(linearised.bse.tolist(), rel=1e-3)
    line = OLS(np.log(fish.weight), np.vander(np.log(fish.length), 2)).fit(cov_type="HC3")
    assert fitting.length_weight(fish).estimates.loc["b"].iloc[:2].tolist() == approx(
        [line.params.iloc[0], line.bse.iloc[0]]
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("fit", "name", "truth"),
    [
        (fitting.length_weight, "b", 3),
        (fitting.maturity, "l50", 58),
        (lambda table: fitting.catch_curve(table, method="chapman_robson", ages=(2, 20)), "Z", 0.55),
        (fitting.schaefer, "msy", 90),
    ],
)
def test_intervals_hold_the_truth_as_often_as_they_claim(fit, name, truth):
    rows = [fit(fitting.simulated_sample(seed=seed)).estimates.loc[name] for seed in range(40)]
    assert sum(row.low < truth < row.high for row in rows) >= stats.binom.ppf(0.001, 40, 0.95)


def test_grouped_maturity_equals_single_fish():
    fish = fitting.simulated_sample().round({"length": -1})
    groups = fish.groupby("length").mature.agg(mature="mean", number="size").reset_index()
    pd.testing.assert_frame_equal(fitting.maturity(groups).estimates, fitting.maturity(fish).estimates, rtol=1e-5)


def test_length_converted_curve_of_an_exact_cohort():
    edges = np.arange(20.0, 90, 2)
    survivors = (1 - edges / 100) ** (0.9 / 0.3)
    table = {"length": edges[:-1], "catch": -1e5 * np.diff(survivors)}
    assert approx(0.9, rel=2e-3) == fitting.length_catch_curve(table, l_inf=100, k=0.3).Z


def test_two_years_zeros_and_a_plus_group():
    content = b"Idade;2019;2020\n1;50;10\n2;800;90\n3;400;50\n4;0;20\n5;100;9\n6;50;4\n7+;900;30"
    assert "pooled over year" in " ".join(fitting.catch_curve(content).notes)
    assert approx(np.log(2)) == fitting.catch_curve(content, where={"year": 2019}).Z
    assert approx(np.log(2)) == fitting.catch_curve(content, column=2019).Z


def test_catch_rates_suit_a_regression_only():
    rates = pd.DataFrame({"age": range(7), "catch": [0.089, 0.070, 0.055, 0.024, 0.018, 0.023, 0.028]})
    with pytest.raises(InputError, match="needs counts"):
        fitting.catch_curve(rates, method="chapman_robson")
    assert approx(fitting.catch_curve(rates * [1, 1000]).Z) == fitting.catch_curve(rates).Z


def test_headings_of_a_data_frame_are_honoured_and_gaps_are_counted():
    fish = fitting.simulated_sample()
    local = pd.DataFrame({"Idade": fish.age, "Comprimento (mm)": 10 * fish.length.mask(fish.index < 3)})
    fit = fitting.growth(local)
    assert fit.l_inf == approx(fitting.growth(fish[3:]).l_inf)
    assert "3 of 600 rows lack" in fit.notes[0]


@pytest.mark.parametrize(
    ("fit", "table", "message"),
    [
        (fitting.catch_curve, {"length": [10, 20, 30]}, "l_inf=..., k=..."),
        (fitting.length_catch_curve, {"length": [10, 20, 30]}, "l_inf=..., k=..."),
        (fitting.growth, {"age": [1, 2, 3, 4], "length": [10, 20, 31, 45]}, "does not level off"),
        (fitting.growth, {"age": [1, 1, 2, 2], "length": [10, 11, 20, 21]}, "needs 3"),
        (fitting.maturity, {"length": [1, 2, 3, 4], "mature": [0, 0, 1, 1]}, "between length 2 and 3"),
        (fitting.maturity, {"length": [1, 2, 3], "mature": [1, 1, 1]}, "Every fish is mature"),
        (fitting.schaefer, {"year": [1, 2, 3, 4, 5, 6, 9], "catch": [1] * 7}, "between 6 and 9"),
        (fitting.schaefer, {"year": range(7), "catch": [1] * 7}, "'effort'"),
    ],
)
def test_data_that_cannot_be_fitted_say_why(fit, table, message):
    with pytest.raises(InputError, match=message):
        fit(table)
