import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from workbench import biology


def test_anjos_2017_barbado_at_three_years_section_5_3_1():
    length = biology.length_at_age(3, l_inf=90.6, k=0.33, t0=-0.41)
    assert length == pytest.approx(61.2, abs=0.05)
    assert biology.weight_at_length(length, a=14e-6, b=2.945) == pytest.approx(2.56, abs=0.005)


@given(st.floats(0, 20), st.floats(0.05, 0.8), st.floats(-1, 0))
def test_age_at_length_undoes_length_at_age(age, k, t0):
    length = biology.length_at_age(age, l_inf=80, k=k, t0=t0)
    assert biology.age_at_length(length, l_inf=80, k=k, t0=t0) == pytest.approx(age, abs=1e-6)


def test_a_slot_keeps_half_at_its_minimum_and_none_past_its_maximum():
    kept = biology.selectivity([90, 102, 102.1], min_length=90, max_length=102, slope=0.5)
    np.testing.assert_allclose(kept, [0.5, 1 / (1 + np.exp(-6)), 0])
