"""Cells and titles that only look like units, totals or dates must change nothing. All the fish are simulated."""

import numpy as np
import pandas as pd
import pytest
from field_samples import fish
from pytest import approx

from workbench import fitting, lengths

FISH = fish(np.random.default_rng(1)).round(1)[["length", "age"]]
ROWS = np.arange(len(FISH))


def saved(table, title=""):
    return (title + table.to_csv(index=False)).encode()


def is_unchanged(source):
    table = fitting.describe(source).table
    return table[list(FISH)].to_numpy(float).tolist() == FISH.to_numpy(float).tolist()


@pytest.mark.parametrize(
    "columns",
    [
        {"State": "MO"},
        {"UF": "MG"},
        {"Observer": np.where(ROWS % 2, "CM", "MM")},
        {"Mesh": 40, "Mesh unit": "mm"},
        {"Effort": 3, "Unit": "days"},
        {"Desova": np.where(ROWS % 3, "", "Total")},
        {"Eclipse": np.where(ROWS % 3, "", "Total")},
        {"Comments": np.where(ROWS[-1] == ROWS, "total loss of scales", "")},
    ],
    ids=lambda columns: next(iter(columns)),
)
def test_a_column_that_is_neither_a_unit_nor_a_total(columns):
    assert is_unchanged(saved(pd.concat([pd.DataFrame(columns, FISH.index), FISH], axis=1)))


@pytest.mark.parametrize("title", ["Mesh size (mm): 40", "Otolith radius in mm", "Lengths to the nearest mm"])
def test_a_unit_in_the_title_that_is_of_something_else(title):
    assert is_unchanged(saved(FISH, f"{title}\n\n"))


def test_a_column_of_lists():
    assert is_unchanged(FISH.assign(photos=[[1, 2]] * len(FISH)))


@pytest.mark.parametrize("labels", [["Mar", "Rio"], ["1", "2", "3a"]])
def test_a_fish_as_long_as_its_neighbours_together_is_no_total(labels):
    for rng in map(np.random.default_rng, range(8)):
        table = pd.DataFrame({"Ambiente": rng.choice(labels, 300), "length": rng.integers(10, 60, 300)})
        assert len(fitting.describe(table).table) == 300


def test_a_fleet_with_half_the_quota_is_counted_with_a_warning():
    catches = np.outer(np.arange(100, 1100, 100), [0.2, 0.3, 0.5])
    table = pd.DataFrame({"year": np.repeat(range(2000, 2010), 3), "fleet": [*"ABC"] * 10, "catch": catches.ravel()})
    data = fitting.describe(saved(table))
    assert data.table["catch"].sum() == approx(catches.sum())
    assert any(note.level == "warning" and "'C'" in note for note in data.notes)


@pytest.mark.parametrize(
    ("title", "cells"),
    [("Station", ["3/21", "4/22"]), ("Observer", ["Jan", "May"]), ("hatch date", ["2015-03-18", "2017-05-20"])],
)
def test_what_looks_like_a_date_does_not_override_the_year(title, cells):
    table = FISH[["length"]].assign(year=2021, **{title: np.resize(cells, len(FISH))})
    assert lengths.frequencies(saved(table)).counts.columns.tolist() == [2021]


def test_months_over_their_years():
    content = b"Length (cm),jan,jul,jan\n,2020,2020,2021\n10.5,1,2,3\n11.5,4,5,6\n12.5,7,8,9"
    assert lengths.frequencies(content).counts.columns.strftime("%Y-%m").tolist() == ["2020-01", "2020-07", "2021-01"]


def test_a_row_for_each_ring_with_no_name_for_the_fish():
    aged = FISH.assign(age=FISH.age.astype(int) + 1)
    rings = aged.loc[aged.index.repeat(aged.age)]
    table = fitting.describe(saved(rings.assign(Annulus=rings.groupby(level=0).cumcount() + 1))).table
    assert table["length"].tolist() == FISH.length.tolist()


def test_numbers_within_each_site_are_no_counts():
    table = pd.DataFrame({"Site": ROWS[:24] // 3 + 1, "Fish": ROWS[:24] % 3 + 1, "length": ROWS[:24] + 20})
    assert fitting.describe(saved(table)).counts.sum() == 24


def test_eggs_rise_as_weights_do_but_leave_the_lengths_alone():
    assert is_unchanged(saved(FISH.assign(Eggs=(0.4 * FISH.length**3).round())))


def test_the_unit_in_the_name_of_a_sheet(tmp_path):
    pd.DataFrame({"length": [21, 25, 30]}).to_excel(tmp_path / "fish.xlsx", sheet_name="Lengths (mm)", index=False)
    assert fitting.describe(tmp_path / "fish.xlsx").table["length"].tolist() == [2.1, 2.5, 3]


def test_a_second_file_of_fish_ten_times_as_long_is_asked_about():
    small = FISH[["length"]] / FISH.length.max() * 9
    files = [saved(small[:300].add_suffix(" (cm)").round(1)), saved((10 * small[300:]).round())]
    assert [question.argument for question in fitting.describe(files).questions] == ["units"]


@pytest.mark.parametrize(("title", "per_year"), [("Edad (semanas)", 365.25 / 7), ("età (mesi)", 12)])
def test_other_units_of_age(title, per_year):
    table = FISH[["length"]].assign(**{title: FISH.age * per_year})
    assert fitting.describe(saved(table)).table["age"].tolist() == approx(FISH.age.tolist())


def test_units_in_doubt_are_asked_about():
    ounces = FISH.assign(weight=(0.01 * FISH.length**3 / 28.35).round(2)).rename(columns={"length": "length (cm)"})
    assert {"weight": "oz"} in fitting.describe(saved(ounces)).questions[0].options
    months = FISH.rename(columns={"age": "Idade (m)"})
    assert {"Idade (m)": "months"} in fitting.describe(saved(months)).questions[0].options


def test_fishing_areas_as_headings_can_be_told_from_lengths():
    content = b"year,27,34,41\n2000,100,50,30\n2001,120,60,40\n2002,130,40,45\n2003,90,70,20"
    assert fitting.describe(content).questions[0].options == ("length", "sample")
    assert fitting.describe(content, across="sample", cells="catch").table["catch"].tolist() == [180, 220, 215, 180]
