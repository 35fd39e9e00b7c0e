import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from workbench import InputError, santos

STOCK = replace(santos.BARBADO, capacity=3000)
LAWS = {20: santos.Fishery(encounter=0.3, min_length=55), 90: None}
KEPT = Path(__file__).with_name("formats")


@pytest.fixture
def saved(tmp_path):
    santos.simulate(STOCK, years=30, seed=1).save(path := tmp_path / "lagoa é.run")
    return path


def rewrite(path, **changes):
    with np.load(path) as arrays:
        parts = {name: changes.get(name, lambda part: part)(part) for name, part in arrays.items()}
    with path.open("wb") as file:
        np.savez(file, **parts)


@pytest.mark.parametrize("engine", ["counts", "individuals"])
@pytest.mark.parametrize("capacity", [3000, 100_000])
def test_a_loaded_run_continues_as_if_it_had_not_stopped(tmp_path, engine, capacity):
    """From founders, so that the longest lifespan falls on the way, and with a law still to come."""
    stock, options = (
        replace(STOCK, capacity=capacity),
        {"seed": 4, "engine": engine, "start": santos.Founders(number=999)},
    )
    whole, first = (santos.simulate(stock, LAWS, years=years, record=[30], **options) for years in (400, 57))
    first.save(tmp_path / "half")
    loaded = santos.load_run(tmp_path / "half")
    assert (loaded.stock, loaded.regimes, loaded.seed, loaded.status) == (stock, first.regimes, 4, first.status)
    assert loaded.distribution("catch_length", year=30).equals(first.distribution("catch_length", year=30))
    assert loaded.survival.equals(first.survival)
    rest = santos.resume(loaded, years=343)
    pd.testing.assert_frame_equal(pd.concat([loaded.series, rest.series]), whole.series, check_exact=True)


@pytest.mark.parametrize("engine", ["counts", "individuals"])
def test_format_1_still_opens_and_continues(engine):
    """Each file holds 40 simulated years. What follows them may differ by chance in another version."""
    run = santos.load_run(KEPT / f"format-1-{engine}.run")
    assert (run.engine, run.seed, len(run.series)) == (engine, 1, 40)
    assert run.distribution("age", year=25).sum() == run.series.abundance[25]
    later = santos.resume(run, years=60).series
    assert later.abundance[40] == run.population.size > 0
    assert later.catch.loc[:69].sum() > later.catch.loc[70:].sum() == 0  # the closure saved for year 70


def test_an_extinct_run_is_saved_too(tmp_path):
    santos.simulate(replace(STOCK, l_inf=20), years=5, seed=1).save(tmp_path / "none")
    assert santos.resume(santos.load_run(tmp_path / "none"), years=3).status == "extinct"


def test_damage_anywhere_is_noticed_or_harmless(saved):
    content, series = saved.read_bytes(), santos.load_run(saved).series
    for place in np.random.default_rng(1).integers(len(content), size=40):
        saved.write_bytes(content[:place])
        with pytest.raises(InputError, match="damaged"):
            santos.load_run(saved)
        saved.write_bytes(content[:place] + bytes([content[place] ^ 255]) + content[place + 1 :])
        try:
            assert santos.load_run(saved).series.equals(series)
        except InputError as error:
            assert "damaged" in str(error)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"header": lambda text: json.dumps(json.loads(text.item()) | {"format": 2})}, "format 2.*Upgrade"),
        ({"population": lambda classes: classes + 200}, "damaged"),
        ({"series": lambda series: series.astype(object)}, "damaged"),  # which would need pickle
    ],
)
def test_newer_and_impossible_files_are_refused(saved, changes, message):
    rewrite(saved, **changes)
    with pytest.raises(InputError, match=message):
        santos.load_run(saved)


def test_a_failed_write_leaves_the_earlier_file(saved, monkeypatch):
    def full(_):
        raise OSError("No space left")

    before = saved.read_bytes()
    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(OSError, match="No space"):
        santos.simulate(STOCK, years=9, seed=2).save(saved)
    assert [file.read_bytes() for file in saved.parent.iterdir()] == [before]
