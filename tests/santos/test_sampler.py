import numba
import numpy as np
import pytest
from scipy import stats

from workbench.santos._model.kernels import binomial, births, chance

binomials, thin, toss, toss_ahead = (
    numba.njit(helper.py_func, error_model="numpy")
    for helper in (binomial.binomials, births.thin, chance.toss, chance.toss_ahead)
)

DRAWS = 400_000


def draws(trials, p, size=DRAWS, shared_chance=False):
    counter = np.random.default_rng([trials, 7]).integers(2**64, dtype=np.uint64)
    counts, drawn = np.full(size, trials), np.empty(size, np.int64)
    if shared_chance:
        thin(
            counter, counts, size, p, np.empty((2, 2 * size), np.uint64), np.empty((3, size), np.int64), np.empty(size)
        )
        return counts
    binomials(counter, counts, np.full(size, p), size, drawn)
    return drawn


@pytest.mark.slow
# Each method, on both sides of each switch between them.
@pytest.mark.parametrize("trials", [1, 2, 7, 25, 63, 64, 100, 101, 300, 2047, 2048, 10**6, 10**13])
@pytest.mark.parametrize("p", [1e-12, 3e-6, 0.0019, 0.0021, 0.033, 0.16, 0.5, 0.54, 0.97, 0.99999])
def test_draws_follow_the_exact_binomial(trials, p):
    exact = stats.binom(trials, p)
    shares = np.r_[1e-4, 1e-3, np.linspace(0.01, 0.99, 60), 0.999, 0.9999]
    mean, spread = trials * p, np.sqrt(trials * p * (1 - p))
    edges = np.unique(np.floor(mean + spread * stats.norm.ppf(shares)) if spread > 100 else exact.ppf(shares))
    expected = DRAWS * np.diff(np.r_[0, exact.cdf(edges), 1])
    common = expected >= 5
    for sample in (draws(trials, p), draws(trials, p, shared_chance=True)):
        observed = np.bincount(np.searchsorted(edges, sample), minlength=len(expected))
        assert observed[~common].sum() <= stats.poisson.ppf(1 - 1e-6, expected[~common].sum() + 1e-12)
        misfit = ((observed - expected)[common] ** 2 / expected[common]).sum()
        assert stats.chi2.sf(misfit, common.sum()) > 1e-5  # 260 cases


@pytest.mark.parametrize(("trials", "p", "always"), [(0, 0.5, 0), (50, 0.0, 0), (50, 1.0, 50), (10**9, 1.0, 10**9)])
def test_certain_outcomes(trials, p, always):
    assert set(draws(trials, p, 100)) == {always}


@pytest.mark.parametrize("trials", [20, 5000])
def test_successive_draws_are_uncorrelated(trials):
    sample = draws(trials, 0.4)
    assert abs(np.corrcoef(sample[1:], sample[:-1])[0, 1]) < 4 / np.sqrt(DRAWS)


@pytest.mark.parametrize("p", [0.0, 1e-9, 0.3, 0.5, 0.75, 777 / 1024, 0.999])  # some have few binary digits
@pytest.mark.parametrize("words", [1, 5, 6, 5000])
def test_tosses_made_side_by_side_are_those_made_in_turn(p, words):
    counter, stream = np.uint64(words), np.empty((2, words), np.uint64)
    end, expected = toss_ahead(counter, p, 64 * words - 1, stream), []
    for _ in range(words):
        counter, word = toss(np.uint64(counter), np.uint64(p * 2.0**64))
        expected.append(word)
    assert (end, stream[0].tolist()) == (counter, expected)
    assert stream[1, 1:].tolist() == np.bitwise_count(stream[0, :-1]).cumsum().tolist()
