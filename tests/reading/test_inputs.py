"""Ordinary files, each with the value that it was simulated to have."""

from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

from workbench import InputError, fitting, lengths, read_table
from workbench.assessment import Assessment


@pytest.fixture(autouse=True)
def _among_the_inputs(monkeypatch):
    monkeypatch.chdir(Path(__file__).with_name("inputs"))


@pytest.mark.parametrize(
    ("files", "fish", "samples", "first_class"),
    [
        ("a/01_counts_ok.csv", 2999, 4, 6.5),
        ("a/01_counts_one_row_split.csv", 2999, 4, 6.5),
        ("a/07_row_per_annulus.csv", 150, 1, 13.5),
        ("a/08_mm_as_cm.csv", 181, 1, 11.5),
        ("a/09_LH.csv", 500, 2, 6.5),
        ("a/09_lengthClass.csv", 2999, 12, 6.5),
        ("a/10_dates_underscore.csv", 2999, 12, 6.5),
        ("a/11_lengths_across.csv", 2999, 12, 6),
        ("a/12_raw_by_year.csv", 150, 3, 15.5),
        ("a/13_classes_and_big_fish.csv", 73, 1, 13.5),
        ("a/15_years_merged_over_months.xlsx", 168, 6, 10),
        ("a/19_merged_count.xlsx", 102, 1, 10.5),
        ("b/01_a.csv b/01_b.csv", 69, 4, 11),
        ("b/04_year_row.csv", 60, 4, 11),
        ("b/05_mm_in_title.csv", 34, 2, 11),
        ("b/06_brackets.csv", 34, 2, 11),
        ("b/07_long_classe.csv", 17, 1, 11),
        ("b/08_mes_ano.csv", 4, 4, 11.5),
        ("b/10_mm_yy.csv", 34, 2, 11),
        ("b/11_transposed.csv", 34, 2, 11),
        ("b/12_lower.csv", 34, 2, 11),
    ],
)
def test_the_fish_are_all_there_and_nothing_is_asked(files, fish, samples, first_class):
    counts = lengths.frequencies(files.split()).counts
    assert (counts.sum(axis=None), counts.shape[1], counts.index[0]) == (fish, samples, first_class)
    assert fitting.describe(files.split()).questions == []


@pytest.mark.parametrize("name", ["04_year_row", "13_metadata_rows", "14_raw_by_month", "19_total_row"])
def test_one_sample_in_five_layouts(name):
    expected = pd.read_csv("b/09_blank_corner.csv", sep=";", index_col=0)
    for path in (f"b/{name}.xlsx", "b/09_blank_corner.csv"):
        counts = lengths.frequencies(path, width=2).counts
        assert counts.to_numpy().tolist() == expected.to_numpy().tolist()
        assert counts.index.tolist() == expected.index.tolist()
        assert counts.columns.strftime("%Y-%m-%d").tolist() == expected.columns.tolist()
        assert fitting.describe(path).questions == []


@pytest.mark.parametrize("name", ["code", "spec"])
def test_species_under_other_headings_are_not_pooled(name):
    assert fitting.growth(f"a/02_species_{name}.csv").l_inf == approx(29.9, abs=0.05)


def test_dates_that_excel_swapped_are_put_back():
    swapped = fitting.describe("a/03_dates_half_converted.xlsx")
    assert swapped.table["date"].equals(read_table("a/03_dates_ok.xlsx")["date"])
    assert [question.argument for question in swapped.questions] == ["swap_dates"]


@pytest.mark.parametrize("choices", [{}, {"columns": {"age": "age.mon"}}, {"roles": {"age.mon": "age"}}])
def test_ages_in_months(choices):
    assert fitting.growth("a/04_age_months.csv", **choices).k == approx(0.94, abs=0.01)


def test_pounds():
    data = fitting.describe("a/05_pounds.csv")
    assert data.table["weight"][0] == approx(18.9 * 453.59237)
    assert data.questions[0].options == ({"weight": "lb"}, {"weight": "kg"})


def test_a_yearly_catch_is_no_length():
    table = read_table("a/06_ct_is_catch.csv")
    assert table.loc[0, ["year", "catch", "index"]].tolist() == [1995, 3521, 2.03]
    assert "length" not in table


def test_formulas_without_values_are_named():
    with pytest.raises(InputError, match=r"C12, C13.*C21"):
        read_table("a/16_formula_no_value.xlsx")


def test_a_workbook_that_counts_days_from_1904():
    assert read_table("a/17_1904_serial.xlsx")["date"].tolist() == [pd.Timestamp("2021-03-04")] * 2


def test_one_year_is_read_as_two_are():
    two = pd.read_csv("a/18_one_year_classe.csv").assign(**{"2022": 1}).to_csv(index=False).encode()
    assert lengths.frequencies("a/18_one_year_classe.csv").counts[2021].equals(lengths.frequencies(two).counts[2021])


def test_the_first_of_four_months_is_likelier_than_four_days():
    stock = Assessment("b/02_month_first.csv")
    (question,) = stock.questions
    assert (question.argument, question.options) == ("day_first", (False, True))
    assert stock.table["date"].dt.month.tolist() == [1, 2, 3, 4]


def test_two_kinds_of_length_are_stacked_only_on_the_users_word():
    files = ["b/03_total.csv", "b/03_standard.csv"]
    stock = Assessment(files)
    (question,) = stock.questions
    assert stock.table["length"].tolist() == [20, 21, 25]
    assert len(stock.answered(question, True).table) == 6
    converted = Assessment(files, convert={"CP (cm)": 1.25})
    assert converted.table["length"].tolist() == [20, 21, 25, 20, 22.5, 26.25]
    assert converted.questions == []


def test_a_mistyped_year_is_asked_about_by_its_row():
    samples = lengths.frequencies("b/18_year_typo.csv")
    assert set(samples.counts.columns.year) == {2023}
    assert any(note.level == "question" and "rows 7." in note for note in samples.notes)


def test_a_survey_does_not_show_the_fisherys_gear():
    traits = {"l_inf": 20, "k": 0.5, "maturity_length": 10}
    assert Assessment("a/14_survey_all_sizes.csv", **traits).gear.sl50 > 0
    survey = Assessment("a/14_survey_all_sizes.csv", caught_by="survey", **traits)
    with pytest.raises(InputError, match="does not show the fishery's gear"):
        survey.advise(draws=20)
    assert Assessment("a/14_survey_all_sizes.csv", caught_by="market", **traits).Z is None


def test_seasons_and_kilograms(outside):
    saved, clean = (fitting.describe(outside / f"dynamics/garfish_{name}.csv") for name in ("catch_as_saved", "catch"))
    assert len(saved.table) == 16
    assert saved.table[["year", "catch"]].equals(clean.table[["year", "catch"]])


@pytest.mark.parametrize("is_renamed", [False, True])
def test_three_files_as_jabba_takes_them_are_one_table(outside, is_renamed):
    paths = [outside / f"dynamics/swordfish_jabba_{name}.csv" for name in ("se", "catch", "cpue")]
    (data,) = fitting.describe_all([path.read_bytes() for path in paths] if is_renamed else paths)
    clean = fitting.describe(outside / "dynamics/swordfish.csv")
    assert data.table["catch"].tolist() == clean.table["catch"].tolist()
    pd.testing.assert_frame_equal(data.indices, clean.indices, check_like=True)
    errors = pd.read_csv(paths[0], index_col=0)
    assert data.index_errors[list(errors)].to_numpy() == approx(errors.to_numpy(), nan_ok=True)
    assert data.questions == []
