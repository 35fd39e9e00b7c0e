"""Every fit's joint draws. All data here are simulated."""

import pickle
from functools import cache

import numpy as np
import pandas as pd
import pytest
from lengths.plain_stock import recaptures
from pytest import approx

from workbench import InputError, fitting, lengths, mortality, timeseries

FISH = fitting.simulated_sample()
SAMPLES = lengths.simulated_samples()
MAKERS = {
    "growth": lambda: fitting.growth(FISH),
    "growth of few fish": lambda: fitting.growth(fitting.simulated_sample(60)),
    "growth of five means": lambda: fitting.growth(pd.DataFrame({"age": range(1, 6), "length": [28, 43, 53, 63, 70]})),
    "weight": lambda: fitting.length_weight(FISH),
    "maturity": lambda: fitting.maturity(FISH),
    "maturity by age": lambda: fitting.maturity(FISH, by="age"),
    "catch curve": lambda: fitting.catch_curve(FISH),
    "Chapman and Robson": lambda: fitting.catch_curve(FISH, method="auto"),
    "length curve": lambda: fitting.length_catch_curve(FISH, l_inf=100, k=0.22),
    "catch model": lambda: fitting.catch_model(FISH, M=0.3),
    "production": lambda: fitting.schaefer(FISH),
    "Powell and Wetherall": lambda: lengths.powell_wetherall(SAMPLES),
    "ogive": lambda: lengths.ogive(SAMPLES, l_inf=50, k=0.6),
    "tagging": lambda: lengths.tagging(recaptures(60, 1)),
}
RENAMED = {"a": "weight_a", "b": "weight_b", "l50": "maturity_length", "l95": "maturity_length_95"}
RENAMED |= {"t50": "maturity_age", "t95": "maturity_age_95"}


@cache
def made(name):
    return MAKERS[name]()


def spr_fit(**options):
    return lengths.lbspr(SAMPLES, **{"l_inf": 50, "m_over_k": 1.5, "maturity_length": 28} | options)


def assert_spans(values, low, high, slack=0.1):
    assert values.quantile([0.025, 0.975]).tolist() == approx([low, high], abs=slack * (high - low))


@pytest.mark.parametrize("name", MAKERS)
def test_draws_span_the_intervals_in_the_traits_names_and_units(name):
    estimates, draws = made(name).estimates, made(name).sample(20_000)
    assert list(draws) == [RENAMED.get(row, row) for row in estimates.index]
    for row, (low, high) in estimates[["low", "high"]].iterrows():
        unit = 1e-3 if row == "a" else 1
        assert_spans(draws[RENAMED.get(row, row)], unit * low, unit * high)
    assert np.isfinite(draws).all(axis=None)
    assert (draws.drop(columns="t0", errors="ignore") > 0).all(axis=None)


@pytest.mark.slow
def test_draws_are_correlated_as_the_estimates_of_repeated_samples_are():
    for fit in (fitting.growth, fitting.length_weight, fitting.maturity):
        repeated = pd.DataFrame([fit(fitting.simulated_sample(seed=seed)).estimates["estimate"] for seed in range(60)])
        assert fit(FISH).sample(4000).corr().iloc[0, 1] == approx(repeated.corr().iloc[0, 1], abs=0.15)


def test_rows_are_possible_however_wide_the_interval():
    ages = pd.DataFrame({"age": [1, 2, 3, 4], "catch": [100, 40, 50, 15]})
    rates = fitting.catch_curve(ages).sample(5000)
    assert rates["Z"].min() > 0
    assert rates["S"].max() <= 1
    assert made("maturity").sample().eval("maturity_length < maturity_length_95").all()
    assert made("catch model").sample().eval("sl50 < sl95").all()
    assert spr_fit(m_over_k=3, k=0.6).sample().eval("0 < spr <= 1 and f_over_m >= 0 and sl50 < sl95").all()


def arima():
    return timeseries.fit(np.random.default_rng(1).normal(size=40).cumsum(), (1, 0, 0))


@pytest.mark.parametrize("make", [MAKERS["growth"], MAKERS["tagging"], spr_fit, arima, lambda: mortality.estimate(k=1)])
def test_the_seed_fixes_the_draws_and_bad_values_are_refused(make):
    fit = make()
    assert fit.sample(7, 3).equals(fit.sample(7, seed=3))
    assert not fit.sample(1, 3).equals(fit.sample(1, 4))
    assert len(fit.sample()) == 500
    for n in (0, -1, 2.5, "ten", True):
        with pytest.raises(InputError, match=r"n is .*whole number"):
            fit.sample(n)
    with pytest.raises(InputError, match="seed is -1"):
        fit.sample(5, -1)


def test_fits_that_share_a_seed_do_not_share_errors():
    one, other = (fitting.catch_curve(fitting.simulated_sample(seed=seed)).sample(2000, 1)["Z"] for seed in (1, 2))
    assert abs(one.corr(other)) < 0.1


def test_what_is_held_does_not_vary_and_a_fit_with_no_intervals_says_so():
    assert (fitting.growth(FISH, l_inf=100).sample()["l_inf"] == 100).all()
    for fit in (fitting.growth(FISH, l_inf=100, k=0.22, t0=0), fitting.length_weight(FISH, weight_a=1e-5, weight_b=3)):
        with pytest.raises(InputError, match="no intervals"):
            fit.sample()


@pytest.mark.slow
def test_elefan_has_draws_only_with_its_bootstrap():
    with pytest.raises(InputError, match="no intervals"):
        lengths.elefan(SAMPLES, replicates=0).sample()


def test_a_flawed_fit_warns():
    with pytest.warns(RuntimeWarning, match="unlikely for these lengths"):
        fitting.length_weight(FISH.assign(weight=FISH["weight"] * 1000)).sample()


@pytest.mark.parametrize(
    ("name", "estimate", "refit"),
    [
        ("length curve", "Z", lambda l_inf, k: fitting.length_catch_curve(FISH, l_inf=l_inf, k=k)),
        ("ogive", "sl50", lambda l_inf, k: lengths.ogive(SAMPLES, l_inf=l_inf, k=k)),
    ],
)
def test_each_row_follows_the_growth_of_its_row(name, estimate, refit):
    l_inf, k = (100, 0.22) if name == "length curve" else (50, 0.6)
    curves = [(0.9 * l_inf, 1.5 * k), (1.15 * l_inf, 0.5 * k)]
    given = pd.DataFrame(curves * 2000, np.arange(4000)[::-1], ["l_inf", "k"])
    fit = pickle.loads(pickle.dumps(made(name)))
    joined = given.join(fit.sample(given=given))
    for curve, rows in joined.groupby(["l_inf", "k"]):
        wanted = getattr(refit(*curve), estimate) / getattr(fit, estimate)
        assert rows[estimate].median() / fit.sample(4000)[estimate].median() == approx(wanted, rel=0.02)


def test_m_follows_the_traits_of_its_row():
    estimates, given = mortality.estimate(t_max=10), pd.DataFrame({"max_age": [5, 20] * 500, "other": 1})
    M = estimates.sample(given=given)["M"]
    assert M[::2].median() / M[1::2].median() == approx(4, rel=0.1)  # these estimators are all near c/tmax
    assert estimates.sample(1000)["M"].median() == approx(mortality.summarise(estimates).at["overall", "M"], rel=0.03)


def test_spr_spans_its_intervals_and_follows_the_traits_of_its_row():
    fit = spr_fit(k=0.6)
    draws, (found,) = fit.sample(20_000), fit.estimates.to_dict("records")
    for name in draws:
        assert_spans(draws[name], found[f"{name}_low"], found[f"{name}_high"])
    given = pd.DataFrame({"l_inf": [48, 56] * 10 + [15], "M": 0.6, "k": 0.5})
    spr = spr_fit().sample(given=given)["spr"]
    for l_inf in (48, 56):
        wanted = spr_fit(l_inf=l_inf, m_over_k=1.2).estimates["spr"].item()
        assert spr[given["l_inf"] == l_inf].median() == approx(wanted, rel=0.1)
    assert np.isnan(spr.iloc[-1])


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("growth", {"given": pd.DataFrame({"l_inf": [90]})}, "cannot follow"),
        ("length curve", {"given": pd.DataFrame({"l_inf": [90]}), "n": 5}, "given has 1 rows"),
        ("length curve", {"given": pd.DataFrame({"Linf": [90]})}, "no column"),
        ("length curve", {"given": pd.DataFrame({"k": [np.nan]})}, "k is nan"),
        ("length curve", {"given": pd.DataFrame({"l_inf": [990, 1000]})}, "cannot be fitted"),
        ("length curve", {"given": [90]}, "must be a DataFrame"),
    ],
)
def test_earlier_draws_that_cannot_be_followed_are_refused(name, options, words):
    with pytest.raises(InputError, match=words):
        made(name).sample(**options)


def test_a_series_effects_are_drawn_as_their_intervals_say():
    series = np.random.default_rng(1).normal(size=40) + 6 * (1 - 0.5 ** np.maximum(np.arange(40) - 19, 0))
    steps = [timeseries.Step(20, decay=True)]
    for fit in (timeseries.fit(series, (1, 0, 0), None, steps), timeseries.analyse(series, steps).with_interventions):
        draws = fit.sample(4000)
        assert_spans(draws["omega1"], *fit.effects.iloc[0][["omega_low", "omega_high"]])
        assert draws["omega1"].corr(draws["delta1"]) < -0.5
        assert draws["delta1"].abs().max() < 1
    assert arima().sample()["ar1"].max() < 1
