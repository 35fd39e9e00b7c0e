import _thread
import signal
import threading
from dataclasses import replace

import pandas as pd
import pytest

from workbench import InputError, santos
from workbench._base import progress

STOCK = replace(santos.BARBADO, capacity=20_000)
FISHERY = santos.Fishery(encounter=0.4, boats=3, min_length=60)
both_engines = pytest.mark.parametrize("engine", ["counts", "individuals"])


@both_engines
def test_a_run_repeats_from_its_seed_whatever_it_records(engine):
    first = santos.simulate(STOCK, FISHERY, years=60, engine=engine)
    again = santos.simulate(STOCK, FISHERY, years=60, engine=engine, seed=first.seed, record=range(60))
    other = santos.simulate(STOCK, FISHERY, years=60, engine=engine, seed=first.seed + 1)
    assert first.series.equals(again.series)
    assert not first.series.equals(other.series)


@both_engines
def test_a_continued_run_is_the_run_that_never_stopped(engine):
    regimes = {20: FISHERY, 70: None}
    whole = santos.simulate(STOCK, regimes, years=100, seed=3, engine=engine)
    first = santos.simulate(STOCK, regimes, years=41, seed=3, engine=engine)
    for _ in range(2):  # continuing leaves the earlier run as it was
        rest = santos.simulate(STOCK, regimes, years=59, start=first, engine=engine)
        pd.testing.assert_frame_equal(pd.concat([first.series, rest.series]), whole.series, check_exact=True)


def test_regimes_change_on_calendar_years():
    run = santos.simulate(STOCK, {2000: FISHERY, 2010: None}, years=30, first_year=1990, seed=1)
    assert list(run.series.index[run.series.catch > 0]) == list(range(2000, 2010))


@both_engines
def test_recorded_distributions_match_that_years_census(engine):
    run = santos.simulate(STOCK, FISHERY, years=50, seed=1, engine=engine, record=[0, 17])
    for year in (0, 17, 49):
        census, ages = run.series.loc[year], run.distribution("maturity_age", year=year)
        assert run.distribution("length", year=year).sum() == census.abundance
        assert run.distribution("catch_length", year=year).sum() == census.catch_number
        assert ages @ ages.index / ages.sum() == pytest.approx(census.maturity_age)
    with pytest.raises(InputError, match=r"record=\[18\]"):
        run.distribution("age", year=18)


@both_engines
@pytest.mark.parametrize("earlier_engine", ["counts", "individuals"])
def test_a_stock_regrows_from_a_sample_of_either_engine(engine, earlier_engine):
    earlier = santos.simulate(STOCK, years=50, seed=1, engine=earlier_engine)
    run = santos.simulate(STOCK, years=100, start=earlier.sample(500, seed=2), seed=3, engine=engine)
    assert run.series.abundance[50] == 500
    assert run.series.k[50] == pytest.approx(earlier.summary.k, rel=0.02)
    assert run.series.maturity_age[50] == pytest.approx(earlier.summary.maturity_age, rel=0.06)
    assert run.summary.abundance == pytest.approx(earlier.summary.abundance, rel=0.02)


@both_engines
def test_extinction_is_a_result(engine):
    run = santos.simulate(STOCK, {5: santos.Fishery(encounter=1, min_length=5)}, years=40, seed=1, engine=engine)
    assert (run.status, run.summary.abundance, len(run.series), run.population.size) == ("extinct", 0, 40, 0)
    assert run.distribution("length").empty
    assert run.survival.empty
    assert f"year {run.series.abundance.idxmin()}" in run.fate


@both_engines
def test_overshoot_is_a_result(engine):
    stock = replace(STOCK, l_inf=250, beta=1)
    run = santos.simulate(stock, years=40, seed=1, engine=engine, start=santos.Founders(number=1000))
    counted = run.series.abundance.dropna()
    assert run.status == "overshoot"
    assert counted.iloc[-1] >= stock.capacity > counted.iloc[:-1].max()
    assert run.distribution("age").empty


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"years": 0}, "years is 0"),
        ({"years": 10**13}, "GB of memory"),
        ({"stock": replace(STOCK, capacity=10**12), "engine": "individuals"}, 'GB of memory.*engine="counts"'),
        ({"engine": "fish"}, "'fish', but must be one of 'counts', 'individuals'"),
        ({"seed": -1}, "seed is -1"),
        ({"fishery": 0.4}, "fishery is 0.4, but must be a Fishery"),
        ({"fishery": {1996: FISHERY}}, "first_year=1996"),
        ({"record": [10]}, "record is 10, but must be a whole number from 0 to 9"),
        ({"start": 500}, "start is 500"),
        ({"start": santos.Founders(number=20_000)}, "fewer than the capacity of 20,000"),
    ],
)
def test_a_bad_request_is_refused_with_its_remedy(options, message):
    with pytest.raises(InputError, match=message):
        santos.simulate(**{"stock": STOCK, "years": 10, **options})


@both_engines
def test_a_long_run_shows_progress_and_hears_an_interrupt(engine, monkeypatch, capsys):
    bars = []

    class Bar(progress.tqdm):
        def __init__(self, steps, **options):
            super().__init__(steps, **{**options, "delay": 0})
            bars.append(self)
            threading.Timer(0.3, _thread.interrupt_main).start()

    monkeypatch.setattr(progress, "tqdm", Bar)
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts deaf to it
    with pytest.raises(KeyboardInterrupt):
        santos.simulate(santos.BARBADO, years=10**6, engine=engine)
    assert bars[0].n < 10**5
    assert "/1000000" in capsys.readouterr().err
