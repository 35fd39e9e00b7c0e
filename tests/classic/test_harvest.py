import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from workbench import InputError, classic


@given(st.sampled_from([0, 5, 12.5, 20]), st.sampled_from([0, 0.2, 0.5, 0.9]), st.floats(1, 150))
def test_the_harvested_logistic_solves_its_equation(quota, rate, initial):
    model, time = classic.HarvestedLogistic(r=0.5, capacity=100, quota=quota, harvest_rate=rate), np.arange(31.0)

    def change(_, size):
        return 0.5 * size * (1 - size / 100) - quota - rate * size if size[0] > 0 else [0]

    solved = solve_ivp(change, (0, 30), [initial], t_eval=time, rtol=1e-9, atol=1e-9).y[0]
    np.testing.assert_allclose(model.trajectory(time, initial), solved, atol=1e-4)
    np.testing.assert_allclose(
        model.growth(model.equilibria["size"]), model.harvest(model.equilibria["size"]), atol=1e-9
    )


@pytest.mark.parametrize(
    ("harvest", "expected"),
    [
        ({"quota": 12}, [[40, False], [60, True]]),
        ({"quota": 12.6}, []),
        ({"harvest_rate": 0.2}, [[0, False], [60, True]]),
        ({"harvest_rate": 0.6}, [[0, True]]),
    ],
)
def test_coutinho_2008_equilibria_of_section_3_1_3(harvest, expected):
    assert classic.HarvestedLogistic(r=0.5, capacity=100, **harvest).equilibria.round(9).to_numpy().tolist() == expected


def test_anjos_2017_schaefer_figures_2_3_to_2_5():
    model = classic.Schaefer(r=0.2, capacity=50_000, catchability=0.00005)
    assert (model.msy, model.effort_at_msy, model.growth(25_000)) == pytest.approx((2500, 2000, 2500))
    np.testing.assert_allclose(model.biomass([0, 2000, 4000, 5000]), [50_000, 25_000, 0, 0], atol=1e-9)
    assert list(model.project([1000] * 300).iloc[-1]) == pytest.approx([37_500, model.sustainable_yield(1000)])
    assert model.project([10**6] * 2).to_numpy().tolist() == [[50_000, 50_000], [0, 0]]
    with pytest.raises(InputError, match="effort is -1"):
        model.biomass([5, -1])
