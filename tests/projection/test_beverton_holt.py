import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from workbench import InputError, projection
from workbench.published import NEMIPTERUS

cohorts = st.builds(
    projection.Cohort,
    M=st.floats(0.05, 3),
    k=st.floats(0.05, 2),
    w_inf=st.just(100),
    l_inf=st.just(50),
    t_c=st.floats(0, 4),
    t_r=st.floats(0, 1),
    t0=st.floats(-1, 0.5),
    b=st.floats(2.4, 3.6),
    t_max=st.just(math.inf) | st.floats(5, 30),
    t_mat=st.floats(0.6, 4),
)


@given(cohorts, st.sampled_from([0, 0.3, 4, 60]))
def test_every_figure_is_the_integral_that_defines_it(fish, F):
    first = max(fish.t_c, fish.t_r)

    def size(age):
        return max(1 - math.exp(-fish.k * (age - fish.t0)), 0)

    def total(of, since):
        def alive(age):
            return math.exp(-fish.M * (age - fish.t_r) - F * max(age - first, 0)) * of(age)

        last = min(fish.t_max, since + 40 / fish.M)
        corners = [age for age in (first, fish.t0, first + 1, since + 1) if since < age < last]
        return quad(alive, since, last, points=corners, epsabs=0, epsrel=1e-10, limit=400)[0]

    count, biomass = total(lambda _: 1, first), total(lambda age: 100 * size(age) ** fish.b, first)
    expected = {
        "catch": F * biomass,
        "biomass": biomass,
        "mean_age": total(lambda age: age, first) / count,
        "mean_length": 50 * total(size, first) / count,
        "mean_weight": biomass / count,
        "spawning_biomass": total(lambda age: 100 * size(age) ** fish.b, max(fish.t_mat, fish.t_r)),
    }
    ours = projection.yield_per_recruit(F, fish).iloc[0]
    assert ours[list(expected)].to_dict() == pytest.approx(expected, rel=1e-6, abs=1e-9)


@given(cohorts)
def test_reference_points_meet_their_definitions(fish):
    points = projection.reference_points(fish, spr=0.3)

    def at(F, name):
        return projection.yield_per_recruit(F, fish)[name].to_numpy()

    first = max(fish.t_c, fish.t_r)
    still_gaining = first <= fish.t0 or fish.b * fish.k / math.expm1(fish.k * (first - fish.t0)) > fish.M
    assert (points["max"] is not None) == still_gaining
    if still_gaining:
        assert at(points["max"] * np.array([0.99, 1, 1.01]), "catch").argmax() == 1
    assert at(points["half_biomass"], "biomass") == pytest.approx(at(0, "biomass") / 2)
    assert np.diff(at(points["0.1"] + np.array([-1e-4, 1e-4]), "catch")) / 2e-4 == pytest.approx(
        at(0, "biomass") / 10, rel=1e-3
    )
    assert at(points["spr"], "spr") == pytest.approx(0.3) if points["spr"] else at(1e4, "spr") > 0.3


def test_example_28_has_its_maximum_at_2_3():
    assert projection.reference_points(NEMIPTERUS).table.loc["max", ["F", "catch"]].tolist() == pytest.approx(
        [2.3, 7.93], abs=0.05
    )
    assert "no Fmax" in projection.reference_points(NEMIPTERUS, t_c=2).missing["max"]


def test_the_length_forms_agree_with_the_age_form():
    F, length = np.array([0, 0.5, 3]), 28.4 * (1 - np.exp(-0.37 * (np.array([1, 0.4]) + 0.2)))
    by_age = projection.yield_per_recruit(F, NEMIPTERUS).catch.to_numpy()
    sizes = {"l_c": length[0], "l_r": length[1], "l_inf": 28.4, "a": 286 / 28.4**3}
    np.testing.assert_allclose(projection.yield_per_recruit(F, M=1.1, k=0.37, **sizes).catch, by_age)
    np.testing.assert_allclose(projection.yield_per_recruit(F / 0.37, M=1.1 / 0.37, k=1, **sizes).catch, by_age)
    np.testing.assert_allclose(projection.isopleths(NEMIPTERUS, F, l_c=length).iloc[0], by_age)
    relative = projection.relative_yield_per_recruit(
        [*(F / (F + 1.1)), 1], m_over_k=1.1 / 0.37, l_c=length[0], l_inf=28.4
    )
    left = 1 - length[0] / 28.4
    expected = [*(by_age * np.exp(-1.1 * 0.6) / 286), left ** (1.1 / 0.37) * (1 - left) ** 3]
    np.testing.assert_allclose(relative.catch, expected)


@pytest.mark.parametrize(
    ("F", "changes", "message"),
    [
        (1, {"l_mat": 35}, r"l_mat is 35, but must be below l_inf \(27.18\)"),
        ([0, -1], {}, "F is -1"),
        (1, {"w_inf": None}, "w_inf, or else both a and l_inf"),
        (1, {"t_max": 0.1}, "t_c is .* below t_max"),
    ],
)
def test_impossible_inputs_are_named(F, changes, message):
    with pytest.raises(InputError, match=message):
        projection.yield_per_recruit(F, **{"M": 1, "k": 0.5, "l_inf": 27.18, "l_c": 10, "w_inf": 200, **changes})


def test_a_misspelt_keyword_raises():
    with pytest.raises(TypeError, match="tmax"):
        projection.yield_per_recruit(1, M=1, k=0.5, t_c=1, w_inf=200, tmax=5)
