import numpy as np
import pandas as pd
import pytest
from scipy import signal
from statsmodels.stats.diagnostic import acorr_ljungbox
from statsmodels.tsa.stattools import pacf

from workbench import InputError, timeseries

TIME = np.arange(320)
WHITE = np.random.default_rng(1).normal(size=320)
RED = signal.lfilter([1], [1, -0.7], WHITE)


def test_the_correlogram_follows_its_definition():
    table, centred = timeseries.correlogram(RED, 10), RED - RED.mean()
    assert table.acf[3] == pytest.approx(centred[3:] @ centred[:-3] / (centred @ centred))
    np.testing.assert_allclose(table.pacf, pacf(RED, 10, method="ywm")[1:])


def test_the_periodogram_is_scipys():
    np.testing.assert_allclose(timeseries.periodogram(RED)[:-1], signal.periodogram(RED)[1][1:-1])


def test_portmanteau_tests_agree_with_statsmodels():
    theirs = acorr_ljungbox(WHITE, [20], boxpierce=True, model_df=2).iloc[0]
    ljung, box = timeseries.ljung_box(WHITE, 20, fitted=2), timeseries.box_pierce(WHITE, 20, fitted=2)
    assert [ljung.statistic, ljung.p_value, box.statistic, box.p_value] == pytest.approx(list(theirs))


def test_anjos_2013_77_rises_of_160_are_no_trend():
    test = timeseries.cox_stuart(np.r_[np.zeros(160), np.ones(77), -np.ones(83)])
    assert (test.statistic, test.significant) == (77, False)
    assert timeseries.cox_stuart(WHITE - TIME / 100).conclusion == "a falling trend"


def test_anjos_2013_fishers_critical_value_and_a_known_cycle():
    test = timeseries.fisher(WHITE + np.sin(2 * np.pi * TIME / 8))
    assert test.critical_value == pytest.approx(0.04949, abs=5e-6)
    assert (test.significant, test.period) == (True, 8)


@pytest.mark.slow
@pytest.mark.parametrize("test", [timeseries.cox_stuart, timeseries.fisher, timeseries.ljung_box])
def test_white_noise_raises_false_alarms_at_about_the_stated_rate(test):
    samples = np.random.default_rng(2).normal(size=(400, 320))
    assert np.mean([test(sample).significant for sample in samples]) == pytest.approx(0.05, abs=0.033)


def test_differences_and_ranges():
    squares = pd.Series(TIME[:12] ** 2, range(2000, 2012))
    assert timeseries.difference(squares, lag=2).loc[2002:2004].tolist() == [4, 8, 12]
    assert timeseries.range_mean(squares, 5).to_numpy().tolist() == [[6, 16], [51, 56]]


def test_the_eight_steps_find_a_real_step_and_reject_a_false_one():
    real = timeseries.analyse(RED + 8 * (TIME >= 150), [timeseries.Step(150)])
    assert real.best is real.with_interventions
    assert real.best.aic == real.candidates.aic.min() < real.without_interventions.aic - 10
    assert real.best.effects.omega_low.iloc[0] < 8 < real.best.effects.omega_high.iloc[0]
    assert len(real.steps) == 8
    assert real.candidates.model.str.contains(r"^ARIMA\(\d,1,\d\)$").all()
    false = timeseries.analyse(RED, [timeseries.Pulse(150)], differences=0)
    assert false.with_interventions.aic > false.without_interventions.aic - 2


def test_the_eight_steps_difference_a_monthly_season_away():
    monthly = pd.Series(WHITE + 3 * np.sin(2 * np.pi * TIME / 12), pd.period_range("1990-01", periods=320, freq="M"))
    assert timeseries.analyse(monthly, max_order=1).best.seasonal_order[1::2] == (1, 12)


def test_aic_is_compared_only_at_equal_differencing():
    white, red, differenced = (timeseries.fit(RED, order) for order in [(0, 0, 0), (1, 0, 0), (1, 1, 0)])
    assert timeseries.compare([white, red]).model[0] == "ARIMA(1,0,0)"
    with pytest.raises(InputError, match="not differenced alike"):
        timeseries.compare([red, differenced])
