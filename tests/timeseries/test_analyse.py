"""Whether `analyse` finds the effects that are there, and no others. All series are simulated."""

import numpy as np
import pandas as pd
import pytest
from scipy.linalg import toeplitz
from scipy.signal import lfilter
from statsmodels.api import GLS

from workbench import timeseries
from workbench.timeseries import Pulse, Step, _averaging


def noise(seed, memory, years=30):
    return pd.Series(lfilter([1], [1, -memory], np.random.default_rng(seed).normal(size=years + 50))[50:])


@pytest.mark.slow
def test_short_series_with_memory_seldom_show_a_false_step():
    false = 0
    for seed in range(30):
        analysis = timeseries.analyse(noise(seed, 0.6), [Step(15)], max_order=0)
        step, omega = (
            analysis.with_interventions.effects.iloc[0],
            analysis.with_interventions.coefficients.loc["omega1"],
        )
        found = not step.omega_low <= 0 <= step.omega_high
        assert found == bool(analysis.best.interventions) == ("has a clear effect" in analysis.steps.iloc[5])
        assert found or abs(omega.estimate) < 1.96 * omega.standard_error
        assert (step.long_run_low, step.long_run_high) == (step.omega_low, step.omega_high)
        false += found
    assert false <= 3


@pytest.mark.parametrize(("event", "omega", "delta"), [(Step, 5, 0), (Pulse, -5, 0), (Step, 4, 0.6)])
def test_a_large_effect_is_found_within_useful_limits(event, omega, delta):
    for seed in range(2):
        series = noise(seed, 0.3) + event(12, delta=delta).response(range(30), omega)
        best = timeseries.analyse(series, [event(12, decay=bool(delta))], max_order=0).best
        effect = best.effects.iloc[0]
        assert 1 < effect.omega_high - effect.omega_low < 6  # one shock's own 95% range is 3.9
        assert effect.long_run_low <= effect.long_run <= effect.long_run_high < 15


def test_with_one_noise_model_the_interval_is_that_of_generalised_least_squares(monkeypatch):
    monkeypatch.setattr(_averaging, "_noise_models", lambda *_: [(1, 0, np.array([1, -0.6]), np.ones(1))])
    monkeypatch.setattr(_averaging, "_TREND_WEIGHT", 1e-30)
    series = noise(1, 0.6).drop([3, 15, 16])
    ours = timeseries.analyse(series, [Step(15)], differences=0, max_order=0).with_interventions.effects
    correlation = toeplitz(0.6 ** np.arange(30))[np.ix_(series.index, series.index)]
    theirs = GLS(series.to_numpy(), np.column_stack([series.index >= 15, np.ones(27)]), correlation).fit()
    np.testing.assert_allclose(ours[["omega_low", "omega_high"]].iloc[0], theirs.conf_int()[0], rtol=1e-6)


def test_a_steady_trend_is_no_step_even_without_differencing():
    analysis = timeseries.analyse(noise(1, 0) + 0.3 * np.arange(30), [Step(15)], differences=0, max_order=0)
    assert analysis.with_interventions.aic < analysis.without_interventions.aic
    assert analysis.best is analysis.without_interventions


def test_a_rise_that_never_levels_off_has_no_upper_limit():
    series = noise(1, 0) + Step(12, delta=1).response(range(30))
    effect = timeseries.analyse(series, [Step(12, decay=True)], max_order=0).best.effects.iloc[0]
    assert 0 < effect.long_run_low < effect.long_run_high == np.inf


def test_among_several_interventions_a_marginal_one_is_not_called_clear():
    series = noise(1, 0)
    series[10] = series.mean() + 2.6 * series.drop(10).std()
    assert timeseries.analyse(series, [Pulse(10)], max_order=0).best.interventions
    several = timeseries.analyse(series, [Pulse(year) for year in range(10, 20)], max_order=0)
    assert not several.best.interventions
    assert "Each of the 10 intervals" in several.with_interventions.notes[-1]


def test_a_short_fit_of_one_model_warns_that_its_intervals_may_be_narrow():
    short, long = (timeseries.fit(noise(1, 0.6, years), (1, 0, 0), interventions=[Step(15)]) for years in (30, 150))
    assert "too narrow" in short._repr_html_()
    assert not long.notes
