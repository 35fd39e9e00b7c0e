"""Each allowance reaches what it is meant to widen. All data here are simulated."""

from functools import cache

import numpy as np
import pandas as pd
import pytest
from lengths.plain_stock import recaptures
from pytest import approx

from workbench import fitting, lengths, mortality
from workbench._base.allowances import ALLOWANCES
from workbench.assessment import Assessment

FISH = fitting.simulated_sample()
SAMPLES = lengths.simulated_samples()
TRAITS = {"l_inf": 100, "k": 0.22, "maturity_length": 58, "M": 0.3}
TYPED = TRAITS | {"Z": 0.55, "sl50": 40}


def width(fit, name):
    """Of the 95% interval, as the standard deviation of a logarithm."""
    return np.log(fit.estimates.at[name, "high"] / fit.estimates.at[name, "low"]) / 3.92


def drawn(name, table=None, **typed):
    return np.log(Assessment(table, **typed).draws(10_000).eval(name)).std()


def spread_of_m(**traits):
    return np.log(mortality.estimate(**traits).sample(1000)["M"]).std()


def spr_width():
    found = lengths.lbspr(SAMPLES, l_inf=50, m_over_k=1.5, maturity_length=28, k=0.6).estimates.iloc[0]
    return np.log(found["spr_high"] / found["spr_low"])


def changed(monkeypatch, name, value):
    monkeypatch.setitem(ALLOWANCES, name, ALLOWANCES[name]._replace(value=value))


@cache
def few_dates():
    return lengths.simulated_samples(months=5, width=2, fish=600)


# An error of its own, whose variance adds to the rest: its size, and the spread that it is part of.
ADDED = [
    ("M_from_growth", 0.85, lambda: spread_of_m(k=0.3)),
    ("M_from_longevity", 0.31, lambda: spread_of_m(max_age=10)),
    ("M_from_others", 0.85, lambda: spread_of_m(maturity_age=3)),
    ("typed_length", 0.05, lambda: drawn("l_inf", **TYPED)),
    ("typed_length", 0.05, lambda: drawn("maturity_length", **TYPED)),
    ("typed_length", 0.05, lambda: drawn("sl50", **TYPED)),
    ("typed_k", 0.1, lambda: drawn("k", **TYPED)),
    ("typed_rate", 0.15, lambda: drawn("M", **TYPED)),
    ("typed_rate", 0.15, lambda: drawn("Z", **TYPED)),
    ("cv", 0.15, lambda: drawn("cv", **TYPED)),
    ("Z_from_lengths", 0.2, lambda: drawn("Z", FISH[["length"]], **TRAITS)),
    ("gear_from_lengths", 0.06, lambda: drawn("sl50", FISH[["length"]], **TRAITS)),
    ("gear_from_ages", 0.15, lambda: drawn("sl50", FISH[["age"]], **TRAITS)),
]
ADDED_TO_MODES = [
    ("modes_l_inf", 0.045, lambda: width(lengths.growth(SAMPLES), "l_inf")),
    ("modes_k", 0.09, lambda: width(lengths.growth(SAMPLES), "k")),
    ("modes_beside_held", 0.04, lambda: width(lengths.growth(SAMPLES, l_inf=50), "k")),
]
# The others: a value that allows for less, and the spread that must then shrink.
OTHERS = [
    ("year_classes", 0.05, lambda: width(fitting.catch_curve(FISH, method="auto"), "Z")),
    ("year_classes", 0.05, spr_width),
    ("uneven_recruitment", 0, lambda: width(fitting.catch_curve(FISH, method="auto"), "Z")),
    ("ogive", 0, lambda: width(lengths.ogive(SAMPLES, l_inf=50, k=0.6), "sl50")),
    ("tagging_cv", 0, lambda: width(lengths.tagging(recaptures(300, 1)), "l_inf")),
]
OTHERS_OF_MODES = [
    ("modes_variance", 0, lambda: width(lengths.growth(SAMPLES), "cv")),
    ("rival_curves", 0.01, lambda: width(lengths.growth(few_dates()), "k")),
]


def with_slow(quick, slow):
    return [pytest.param(*row, id=row[0], marks=[pytest.mark.slow] * (row in slow)) for row in quick + slow]


@pytest.mark.slow
@pytest.mark.parametrize(("name", "size", "spread"), with_slow(ADDED, ADDED_TO_MODES))
def test_an_added_error_has_its_stated_size(monkeypatch, name, size, spread):
    allowed = spread()
    changed(monkeypatch, name, 1e-6)
    assert np.sqrt(allowed**2 - spread() ** 2) == approx(size, rel=0.1)


@pytest.mark.parametrize(("name", "less", "spread"), with_slow(OTHERS, OTHERS_OF_MODES))
def test_an_interval_is_narrower_with_less_allowance(monkeypatch, name, less, spread):
    allowed = spread()
    changed(monkeypatch, name, less)
    assert spread() < 0.98 * allowed


def test_the_catch_model_widens_its_errors_and_keeps_its_estimates(monkeypatch):
    allowed = fitting.catch_model(FISH, M=0.3).estimates
    changed(monkeypatch, "catch_model", 1)
    ratios = allowed / fitting.catch_model(FISH, M=0.3).estimates
    assert ratios[["estimate", "standard_error"]].to_numpy() == approx(np.tile([1, 1.4], (7, 1)))


def test_every_allowance_is_tested_here_and_has_a_source():
    tested = {row[0] for row in ADDED + ADDED_TO_MODES + OTHERS + OTHERS_OF_MODES} | {"catch_model"}
    assert tested == set(ALLOWANCES)
    assert pd.Series([one.source for one in ALLOWANCES.values()]).str.contains(r"judgement|\(\d{4}\)").all()
