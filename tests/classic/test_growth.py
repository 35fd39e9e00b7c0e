import numpy as np
import pandas as pd
import pytest
from scipy.integrate import solve_ivp

from workbench import InputError, classic


def test_verhulst_solves_its_differential_equation():
    time = np.linspace(0, 20, 21)
    solved = solve_ivp(lambda _, n: 0.5 * n * (1 - n / 1000), (0, 20), [100], t_eval=time, rtol=1e-10).y[0]
    np.testing.assert_allclose(classic.verhulst(time, r=0.5, capacity=1000, initial=100), solved, rtol=1e-7)


def test_a_verhulst_fit_recovers_the_curve_on_calendar_years():
    sizes = pd.Series(classic.verhulst(np.arange(60), r=0.3, capacity=48, initial=0.5), index=range(1990, 2050))
    fit = classic.fit_verhulst(sizes)
    assert (fit.r, fit.capacity, fit.initial) == pytest.approx((0.3, 48, 0.5), rel=1e-5)
    np.testing.assert_allclose(fit.fitted, sizes, rtol=1e-5)


def test_a_stock_that_died_out_has_no_verhulst_fit():
    with pytest.raises(InputError, match="all positive"):
        classic.fit_verhulst(pd.Series([3, 2, 1, 0, 0]))


def test_malthus_doubles_in_its_doubling_time():
    assert classic.malthus(np.log(2) / 0.1, r=0.1, initial=50) == pytest.approx(100)


def test_the_discrete_logistic_settles_on_its_known_two_year_cycle():
    r = 2.2
    cycle = 1000 * (r + 2 + np.array([-1, 1]) * np.sqrt(r**2 - 4)) / (2 * r)
    assert sorted(classic.discrete_verhulst(300, r=r, capacity=1000, initial=100).tail(2)) == pytest.approx(cycle)
