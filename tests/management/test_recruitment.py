import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import optimize

from workbench import InputError
from workbench.management import stock_recruitment

CURVES = {"beverton-holt": lambda s, a, b: a * s / (1 + b * s), "ricker": lambda s, a, b: a * s * np.exp(-b * s)}


def simulated(random, curve="beverton-holt", likeness=0.0, scatter=0.5, years=35):
    """An unfished stock of 1,000 spawners and 500 recruits, with a steepness of 0.6, fished down and let back."""
    spawners = np.interp(range(years), [0, 0.6 * years, years], [1000, 80, 400]) * random.lognormal(0, 0.1, years)
    noise = random.normal(0, scatter, years)
    for year in range(1, years):
        noise[year] = likeness * noise[year - 1] + np.sqrt(1 - likeness**2) * noise[year]
    slope, beta = (3, 0.005) if curve == "beverton-holt" else (0.5 * 3**1.25, np.log(3**1.25) / 1000)
    recruits = CURVES[curve](spawners, slope, beta) * np.exp(noise - scatter**2 / 2)
    return pd.DataFrame({"year": 1980 + np.arange(years), "spawners": spawners, "recruits": recruits})


@pytest.mark.parametrize("curve", CURVES)
@pytest.mark.parametrize("known", [{"unfished_spawners": 1000}, {"spawners_per_recruit": 2}])
def test_it_recovers_a_known_steepness(curve, known):
    table = simulated(np.random.default_rng(0), curve, scatter=1e-4)
    assert stock_recruitment(table, curve, **known).steepness == approx(0.6, abs=0.002)


@pytest.mark.slow
@pytest.mark.parametrize(("curve", "likeness"), [("beverton-holt", 0), ("beverton-holt", 0.5), ("ricker", 0.5)])
def test_the_interval_holds_the_truth_also_when_good_years_come_in_runs(curve, likeness):
    random = np.random.default_rng(0)
    fits = [stock_recruitment(simulated(random, curve, likeness), curve, spawners_per_recruit=2) for _ in range(100)]
    assert np.mean([fit.estimates.low["steepness"] < 0.6 < fit.estimates.high["steepness"] for fit in fits]) >= 0.89


@pytest.mark.parametrize("curve", CURVES)
@pytest.mark.parametrize(("name", "columns"), [("Hake", ["spawn.biomass", "recruits"]), ("HerringISS", ["ssb", "rec"])])
def test_real_tables_agree_with_scipy(outside, curve, name, columns):
    spawners, recruits = pd.read_csv(outside / "field" / f"{name}.csv")[columns].dropna().to_numpy().T
    best, _ = optimize.curve_fit(
        lambda s, a, b: np.log(CURVES[curve](s, a, b)),
        spawners / spawners.mean(),
        np.log(recruits),
        [recruits.mean(), 1],
    )
    assert stock_recruitment(outside / "field" / f"{name}.csv", curve).slope == approx(
        best[0] / spawners.mean(), rel=2e-3
    )


def test_a_lag_pairs_years_and_not_rows():
    table = simulated(np.random.default_rng(0), scatter=1e-4)
    late = table.assign(recruits=table.recruits.shift(2)).drop(index=[10, 11, 20]).iloc[::-1]
    late.columns = ["Ano", "Biomassa desovante (t)", "Recrutas"]
    assert stock_recruitment(late, lag=2, unfished_spawners=1000).steepness == approx(0.6, abs=0.002)


def test_it_says_what_the_data_lack():
    table = simulated(np.random.default_rng(0))
    assert "For steepness, give" in " ".join(stock_recruitment(table).notes)
    assert "do not fix the bend" in stock_recruitment(table.assign(recruits=1e5 / table.spawners)).flaw
    with pytest.raises(InputError, match="needs 8"):
        stock_recruitment(table.head(5))
    with pytest.raises(InputError, match='recruits="'):
        stock_recruitment(table.rename(columns={"recruits": "x"}))


@pytest.mark.parametrize("curve", CURVES)
def test_its_draws_span_its_intervals(curve):
    fit = stock_recruitment(simulated(np.random.default_rng(1), curve, scatter=0.3), curve, unfished_spawners=1000)
    ends = fit.sample(20_000).quantile([0.025, 0.975]).T
    assert ends.to_numpy() == approx(fit.estimates.loc[ends.index, ["low", "high"]].to_numpy(), rel=0.03)
