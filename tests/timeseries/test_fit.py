import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pmdarima import ARIMA
from scipy.signal import lfilter
from statsmodels.tsa.statespace.sarimax import SARIMAX

from workbench import InputError, timeseries
from workbench.report._maths import mathml
from workbench.timeseries import Pulse, Step, Window, _likelihood

YEARS = pd.RangeIndex(1900, 2060, name="year")


def noise(seed, ar=0.0, index=YEARS):
    return pd.Series(lfilter([1], [1, -ar], np.random.default_rng(seed).normal(size=len(index) + 50))[50:], index)


def gradual_step(omega, delta, at=1980):
    elapsed = np.maximum(YEARS - at + 1, 0)
    return omega * (1 - delta ** elapsed.to_numpy()) / (1 - delta)


def test_cryer_and_chans_air_miles(outside):
    miles = np.log(pd.read_csv(outside / "airmiles.csv", index_col="month")["airmiles"])
    events = [Pulse("1996-12"), Pulse("1997-01"), Pulse("2002-12"), Pulse("2001-09"), Pulse("2001-09", decay=True)]
    fit = timeseries.fit(miles, (0, 1, 1), (0, 1, 1, 12), events)
    assert [*fit.effects.omega[3:], fit.effects.delta.iloc[4]] == pytest.approx([-0.0949, -0.2715, 0.8139], abs=0.002)
    assert str(fit.forecast(2).index[0]) == "2005-06"


def test_box_and_tiaos_ozone(outside):
    data = pd.read_csv(outside / "ozone_box_tiao.csv", index_col="month", parse_dates=True).dropna()
    fit = timeseries.fit(data.ozone, (0, 0, 1), (0, 1, 1, 12), [Step(1960)], covariates=data[["summer", "winter"]])
    theirs = SARIMAX(data.ozone.to_numpy(), data.iloc[:, 1:].to_numpy(), (0, 0, 1), (0, 1, 1, 12)).fit(disp=False)
    assert fit.effects.omega.iloc[0] == pytest.approx(theirs.params[0], abs=1e-3)
    assert f"{fit.effects.omega.iloc[0]}".startswith("-1.33")
    assert len(fit.forecast(12, covariates=data[["winter", "summer"]].tail(12))) == 12
    with pytest.raises(InputError, match="summer"):
        fit.forecast(12)


@given(st.tuples(*[st.integers(0, 2)] * 4), st.integers(0, 1000))
def test_the_likelihood_is_the_kalman_filters(counts, seed):
    orders = _likelihood.Orders(*counts, 4)
    partials = np.random.default_rng(seed).uniform(-0.9, 0.9, orders.size)
    arma, y = orders.coefficients(partials), noise(seed).to_numpy()
    np.testing.assert_allclose(orders.partials(arma), partials)
    ours, _, residuals = _likelihood.Likelihood(y, lambda _: np.empty((len(y), 0)), orders).evaluate(arma, [])
    kalman = SARIMAX(y, order=(counts[0], 0, counts[1]), seasonal_order=(counts[2], 0, counts[3], 4))
    assert ours == pytest.approx(kalman.loglike([*arma, np.mean(residuals**2)]), rel=1e-6)


def test_abrupt_effects_errors_and_forecasts_agree_with_pmdarima_alone():
    series = noise(1, ar=0.5).cumsum() + 4 * (YEARS >= 1980) - 3 * YEARS.isin(range(1950, 1960))
    fit = timeseries.fit(series, (1, 1, 0), (1, 0, 0, 4), [Step(1980), Window(1950, 1959)])
    dummies = np.column_stack([YEARS >= 1980, YEARS.isin(range(1950, 1960))]).astype(float)
    theirs = ARIMA((1, 1, 0), (1, 0, 0, 4), with_intercept=False).fit(series.to_numpy(), dummies, cov_type="approx")
    ours = fit.coefficients.loc[["omega1", "omega2", "ar1", "seasonal_ar1"]]
    np.testing.assert_allclose(ours, np.column_stack([theirs.params(), theirs.bse()])[:4], atol=2e-3)
    expected = np.column_stack(theirs.predict(5, np.tile([1.0, 0.0], (5, 1)), return_conf_int=True))
    np.testing.assert_allclose(fit.forecast(5), expected, atol=0.01)


def test_a_step_in_a_random_walk_is_found_and_the_forecast_does_not_drift():
    series = 0.3 * noise(2).cumsum() + 5 * (YEARS >= 1980)
    fit = timeseries.fit(series, (0, 1, 0), interventions=[Step(1980)])
    assert fit.effects.omega.iloc[0] == pytest.approx(series[1980] - series[1979]) == pytest.approx(5, abs=0.9)
    np.testing.assert_allclose(fit.forecast(30).forecast, series.iloc[-1])
    pd.testing.assert_frame_equal(fit.forecast(1), fit.forecast(2).head(1))
    assert list(fit.forecast(2).index) == [2060, 2061]


def test_a_gradual_step_is_recovered_and_can_be_taken_out():
    background = 10 + 0.1 * noise(3, ar=0.4)
    fit = timeseries.fit(background + gradual_step(2, 0.7), (1, 0, 0), interventions=[Step(1980, decay=True)])
    assert list(fit.effects.iloc[0][["omega", "delta", "long_run"]]) == pytest.approx([2, 0.7, 6.67], rel=0.05)
    np.testing.assert_allclose(fit.counterfactual, background, atol=0.15)
    assert fit.forecast(50).forecast.iloc[-1] == pytest.approx(16.67, abs=0.1)
    assert fit.converged
    assert fit.checks.p.min() > 0.001


@pytest.mark.parametrize(
    ("event", "first_values", "long_run"),
    [
        (Step(1980), [0, 2, 2, 2], 2),
        (Pulse(1980), [0, 2, 0, 0], 0),
        (Step(1980, delta=0.5), [0, 2, 3, 3.5], 4),
        (Pulse(1980, delta=0.5), [0, 2, 1, 0.5], 0),
        (Step(1980, delta=1), [0, 2, 4, 6], np.inf),
        (Pulse(1980, delta=1), [0, 2, 2, 2], 2),
        (Window(1980, 1981, delta=1), [0, 2, 4, 4], 4),
        (Window(1980, 1980, delay=1), [0, 0, 2, 0], 0),
    ],
)
def test_the_response_shapes_of_figure_3(event, first_values, long_run):
    response = event.response(YEARS, omega=2)
    assert list(response.loc[1979:1982]) == first_values
    fit = timeseries.fit(response + 1e-3 * noise(4), (0, 0, 0), interventions=[event])
    assert list(fit.effects.iloc[0][["omega", "long_run"]]) == pytest.approx([2, long_run], abs=0.01)
    assert "\\" not in mathml(fit.equation, block=True)


@pytest.mark.slow
def test_intervals_cover_known_effects_at_their_stated_rate():
    truth = gradual_step(2, 0.7) - 3 * (YEARS == 1930)
    events = [Step(1980, decay=True), Pulse(1930)]
    hits = []
    for seed in range(150):
        effects = timeseries.fit(truth + 0.7 * noise(seed, ar=0.4), (1, 0, 0), interventions=events).effects
        step, pulse = effects.iloc[0], effects.iloc[1]
        hits.append([
            step.omega_low < 2 < step.omega_high, abs(step.delta - 0.7) < 1.96 * step.delta_se,
            step.long_run_low < 2 / 0.3 < step.long_run_high, pulse.omega_low < -3 < pulse.omega_high,
        ])  # fmt: skip
    assert np.mean(hits, axis=0) == pytest.approx([0.95] * 4, abs=3 * np.sqrt(0.95 * 0.05 / 150))


def test_units_and_labels_do_not_change_the_fit():
    tonnes = 0.3 * noise(5, ar=0.6).cumsum() + gradual_step(2, 0.7)
    first = timeseries.fit(tonnes, (1, 1, 0), interventions=[Step(1980, decay=True)])
    grams = timeseries.fit(list(tonnes * 1e6), (1, 1, 0), interventions=[Step(80, decay=True)])
    np.testing.assert_allclose(grams.coefficients.div([1, 1, 1e6], axis=0), first.coefficients, rtol=1e-3)
    np.testing.assert_allclose(grams.forecast(3) / 1e6, first.forecast(3), rtol=1e-4)


def test_the_equation_carries_the_estimates_with_their_signs():
    fit = timeseries.fit(noise(6) + gradual_step(-2, 0.7), (0, 1, 1), interventions=[Step(1980, decay=True)])
    ma, delta, omega = fit.coefficients.estimate
    assert rf"Z_t &= - \frac{{{-omega:.4g}}}{{1 - {delta:.4g}B}}\,X_{{1,t}} + N_t" in fit.equation
    assert rf"\frac{{(1 - {-ma:.4g}B)}}{{(1 - B)}}\,a_t" in fit.equation


@pytest.mark.parametrize(
    ("series", "events", "message"),
    [
        ([3.0] * 40, [], "constant at 3"),
        (np.arange(40.0), [], "differenced, the series is constant"),
        ([1, 2, 4], [], "too short: it has 3"),
        (noise(1).mask(YEARS == 1950, -np.inf), [], "-inf at 1950.*put NaN"),
        (noise(1).astype(object).mask(YEARS == 1950, "1,5"), [], "'1,5' at 1950"),
        (noise(1).rename({2059: 20590}), [], "skips more times.*between 2058 and 20590"),
        (noise(1).rename({2059: 2059.5}), [], "not evenly spaced: from 2058.0 to 2059.5"),
        (noise(1).rename({2059: 2058.5}), [], "2058.0 and 2058.5 are closer than most"),
        (noise(1).drop(1950), [Pulse(1950)], "no value at the times when it acts"),
        (noise(1).mask(YEARS < 1950), [Step(1950)], "cannot be estimated.*first observation"),
        (noise(1).drop([1950, 1951]), [Step(1950), Step(1952)], "step at 1952 cannot be estimated.*its gaps"),
        (noise(1).iloc[::-1], [], "not in order"),
        (noise(1).rename({1951: 1950}), [], "1950 more than once"),
        (noise(1), [Step(1900)], "cannot be estimated.*first observation"),
        (noise(1), [Step(2060)], "cannot be estimated.*1900 to 2059"),
        (noise(1), [Step(2059, delay=1)], "cannot be estimated.*after the last"),
        (noise(1), [Step(2059, decay=True)], "cannot be estimated.*three observations"),
        (noise(1), [Step(1950), Step(1960), Window(1950, 1959)], "window 1950 to 1959 cannot be estimated"),
        (noise(1), [Window(1960, 1950)], "ends before it begins"),
        (noise(1), [1950], r"Write Step\(2000\)"),
        (pd.Series(1.0 * (YEARS >= 1950), YEARS), [Step(1950)], "exactly"),
    ],
)
def test_what_cannot_be_fitted_is_refused_with_its_cause(series, events, message):
    with pytest.raises(InputError, match=message):
        timeseries.fit(series, (0, 1, 1), interventions=events)


def test_a_misspelt_keyword_raises():
    with pytest.raises(TypeError, match="intervention"):
        timeseries.fit(noise(1), intervention=[Step(1950)])


def test_a_search_that_stops_short_says_so(monkeypatch):
    minimize = _likelihood.optimize.minimize
    monkeypatch.setattr(
        _likelihood.optimize, "minimize", lambda *a, options, **k: minimize(*a, options={"maxiter": 1}, **k)
    )
    with pytest.warns(RuntimeWarning, match="did not converge"):
        fit = timeseries.fit(noise(1) + gradual_step(2, 0.9), (1, 0, 0), interventions=[Step(1980, decay=True)])
    assert not fit.converged
    assert "did not converge" in fit._repr_html_()
