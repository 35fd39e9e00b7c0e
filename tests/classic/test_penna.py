import numpy as np
import pytest
from scipy.optimize import brentq

from workbench import classic


def resting_survival(maturity, last_age, kept):
    """Euler and Lotka: the survival at which a genotype that passes unharmed to a share `kept` replaces itself."""
    return brentq(lambda v: kept * sum(v ** np.arange(maturity, last_age + 1)) - 1, 0, 2)


def test_without_mutation_there_is_no_ageing():
    run = classic.simulate_penna(classic.Penna(mutations=0, maturity_age=4), years=400, seed=1)
    v = resting_survival(4, 31, 1)
    assert run.abundance.tail(80).mean() == pytest.approx(100_000 * (1 - v), rel=0.01)
    np.testing.assert_allclose(run.survival[:12], v ** np.arange(12), rtol=0.03)
    assert not run.mutations_by_age.any()


def test_with_one_lethal_mutation_the_best_lifespan_sets_the_abundance():
    run = classic.simulate_penna(classic.Penna(mutation_limit=1, maturity_age=3, bits=16), years=1000, seed=1)
    v = min(resting_survival(3, last, 1 - last / 16) for last in range(4, 16))
    assert run.abundance.tail(200).mean() == pytest.approx(100_000 * (1 - v), rel=0.01)
    assert run.mutations_by_age[:3].max() < 0.1 < 0.99 < run.mutations_by_age[12:].min()


@pytest.mark.parametrize(
    ("changes", "status"), [({"births": 20, "maturity_age": 1}, "overshoot"), ({"mutations": 20}, "extinct")]
)
def test_an_ending_is_a_status(changes, status):
    assert classic.simulate_penna(classic.Penna(capacity=2000, **changes), seed=1).status == status
