"""Tables of ages and of years in their many shapes, and what is asked of them. All are simulated."""

from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from field_samples import fish, history
from layouts import write_workbook
from pytest import approx

from workbench import InputError, fitting, lengths, read_table
from workbench.assessment import Assessment

FISH = fish(np.random.default_rng(1)).round(1).rename(columns={"length": "length (cm)", "weight": "weight (g)"})
YEARS = history(np.random.default_rng(2)).astype({"year": int})
YEARS = YEARS.assign(effort=1000 * YEARS["catch"] / YEARS.pop("index")).round(1)
HALVES = YEARS.assign(catch=YEARS.catch / 2, effort=YEARS.effort / 2)
SEASONS = [f"{year}/{(year + 1) % 100:02}" for year in YEARS.year]


def saved(table, index=False, **options):
    return table.to_csv(index=index, **options).encode()


def asked(table, **choices):
    return [question.argument for question in fitting.describe(table, **choices).questions]


def warned(data):
    return [note for note in data.notes if note.level == "warning"]


@pytest.mark.parametrize("corner", ["Length (cm)", "Comprimento (cm) \\ Idade"])
@pytest.mark.parametrize("age", ["{}", "Age {}", "idade_{}", "{} anos"])
def test_a_matrix_of_age_by_length(corner, age):
    whole = FISH.assign(length=FISH["length (cm)"] // 1)[["age", "length"]].astype(int)
    matrix = pd.crosstab(whole.length, whole.age, margins=True, margins_name="Total")
    matrix = matrix.rename(columns=lambda one: one if one == "Total" else age.format(one)).rename_axis(corner)
    assert fitting.growth(saved(matrix, index=True)).l_inf == approx(fitting.growth(whole).l_inf)
    turned = pd.crosstab(whole.age, whole.length).rename_axis("Idade")
    assert fitting.growth(saved(turned, index=True)).l_inf == approx(fitting.growth(whole).l_inf)


@pytest.mark.parametrize("is_turned", [False, True])
def test_a_matrix_of_age_by_year(is_turned):
    ages = np.arange(9)
    matrix = pd.DataFrame({year: (size * np.exp(-0.6 * ages)).round() for year, size in [(2019, 9e3), (2020, 5e3)]})
    matrix = matrix.T.rename_axis("Ano") if is_turned else matrix.rename_axis("Idade")
    assert approx(0.6, abs=0.003) == fitting.catch_curve(saved(matrix, index=True)).Z
    assert asked(saved(matrix, index=True)) == []


def test_mean_lengths_by_age_and_year_are_not_taken_for_counts():
    means = pd.DataFrame({year: 60 * -np.expm1(-0.3 * np.arange(1, 9)) for year in (2019, 2020)}, range(1, 9))
    content = saved(means.round(1).rename_axis("age"), index=True)
    assert asked(content) == ["cells"]
    assert fitting.growth(content).k == approx(0.3, abs=0.005)


@pytest.mark.parametrize("heading", ["year", "date", "time", "quando"])
def test_decimal_years(heading):
    table = pd.DataFrame({heading: [2021.04, 2021.04, 2021.5, 2022.0], "length (cm)": [11.2, 12.1, 14.3, 18]})
    assert lengths.frequencies(saved(table)).counts.columns.strftime("%Y-%m").tolist() == [
        "2021-01",
        "2021-07",
        "2022-01",
    ]


def test_numbers_of_specimens_that_start_with_the_year_are_no_dates():
    table = pd.DataFrame({"fish.id": 1992 + np.arange(1, 31) / 1e4, "length (cm)": np.linspace(10, 30, 30).round(1)})
    assert not fitting.describe(saved(table)).has("date")


def steady_catch(edges):
    return (-40_000 * np.diff((1 - np.asarray(edges) / 60) ** (1.4 / 0.5))).round()


@pytest.mark.parametrize("switch", [20, 30, 40])
@pytest.mark.parametrize("as_ranges", [True, False])
def test_classes_of_two_widths_in_one_table(switch, as_ranges):
    edges = [*range(10, switch, 2), *range(switch, 61, 5)]
    labels = [f"{low}-{high}" if as_ranges else low for low, high in pairwise(edges)]
    content = saved(pd.DataFrame({"length (cm)": labels, "number": steady_catch(edges)}))
    assert approx(1.4, rel=0.03) == fitting.length_catch_curve(content, l_inf=60, k=0.5, method="regression").Z


@pytest.mark.parametrize("label", ["{low}-{high}", "{low}"])
@pytest.mark.parametrize("is_split", [False, True])
def test_samples_with_classes_of_different_widths(label, is_split):
    tables = []
    for year, width in ((2020, 2), (2021, 5)):
        edges = np.arange(10, 61, width)
        labels = [label.format(low=low, high=low + width) for low in edges[:-1]]
        tables.append(pd.DataFrame({"year": year, "length (cm)": labels, "number": steady_catch(edges)}))
    content = list(map(saved, tables)) if is_split else saved(pd.concat(tables))
    counts = lengths.frequencies(content, length_marks="lower").counts
    assert counts.index.tolist() == [15, 25, 35, 45, 55]
    assert counts[2020].tolist() == approx(counts[2021].tolist(), abs=3)


@pytest.mark.parametrize(
    "content",
    [
        "De (cm);Até (cm);N\n10;12;5\n12;14;9\n14;16;3\n16;18;1",
        "Comprimento (mm);;N\nde;até;\n100;119;5\n120;139;9\n140;159;3\n160;179;1",
        "Upper length (cm),n\n12,5\n14,9\n16,3\n18,1",
        "Length (cm),n,%,cumulative\n<12,5,27.8,5\n12-14,9,50,14\n14-16,3,16.7,17\n16-18,1,5.6,18",
        "Length (cm),10-12,12-14,14-16,16-18\nCount,5,9,3,1",
        "L11,L13,L15,L17\n5,9,3,1",
        "Ponto médio (cm);Fêmeas;Machos;Total\n11;2;3;5\n13;5;4;9\n15;0;3;3\n17;1;0;1",
        "site,length (cm),n\nA,10-12,5\nA,12-14,4\nsite,length (cm),n\nB,12-14,5\nB,14-16,3\nB,16-18,1",
    ],
)
def test_other_ways_to_write_one_tally(content):
    assert lengths.frequencies(content.encode()).counts["all"].to_dict() == {11: 5, 13: 9, 15: 3, 17: 1}


@pytest.mark.parametrize(
    "content",
    [
        saved(YEARS.set_index("year").T, index=True, index_label="Year"),
        saved(YEARS.set_axis(["Jahr", "Fang (t)", "Aufwand"], axis=1)),
        saved(YEARS.set_axis(["Safra", "Desembarque (t)", "Esforço"], axis=1).assign(Safra=SEASONS)),
        b"Our landings\n\n" + saved(YEARS) + f"Total,{YEARS.catch.sum():.1f},\n\nSource: the port".encode(),
        [saved(YEARS[["year", "catch"]]), saved(YEARS[["year", "effort"]])],
        [saved(YEARS[:9]), saved(YEARS[9:])],
        saved(YEARS.drop(columns="catch").assign(boats=YEARS.catch / 4, canoes=0.75 * YEARS.catch, Total=YEARS.catch)),
        saved(pd.concat([HALVES.assign(fleet="A"), HALVES.assign(fleet="B"), YEARS.assign(fleet="both")])),
        saved(YEARS.assign(catch=YEARS.catch / 1000).rename(columns={"catch": "Captura (mil t)"})),
    ],
)  # fmt: skip
def test_a_history_in_any_layout(content):
    assert fitting.schaefer(content).msy == approx(fitting.schaefer(YEARS).msy)
    assert asked(content) == []


def test_landings_by_month_are_asked_about_and_added_up():
    months = dict.fromkeys(("jan", "abr", "jul", "out"), YEARS.catch / 4)
    content = [saved(pd.DataFrame({"Ano": YEARS.year, **months})), saved(YEARS[["year", "effort"]])]
    assert fitting.schaefer(content).msy == approx(fitting.schaefer(YEARS).msy)
    assert asked(content) == ["cells"]


def test_a_corrected_file_of_landings_does_not_count_twice():
    corrected = YEARS.assign(catch=YEARS.catch.mask(YEARS.index == 3, YEARS.catch * 1.3))
    stock = Assessment([YEARS, corrected])
    (question,) = stock.questions
    assert stock.table["catch"].tolist() == corrected["catch"].tolist()
    assert stock.answered(question, True).table["catch"].tolist() == approx((YEARS + corrected)["catch"].tolist())


def test_a_corrected_file_of_fish_does_not_count_twice():
    corrected = FISH.assign(age=FISH.age.mask(FISH.index == 3, 9))
    data = fitting.describe([FISH, corrected])
    assert data.table["age"].tolist() == corrected["age"].tolist()
    assert [question.argument for question in data.questions] == ["stack"]
    assert len(fitting.describe([FISH[:300], FISH[300:]]).table) == len(FISH)


@pytest.mark.parametrize("label", ["Total", "Yhteensä", ""])
def test_a_total_is_checked_and_set_aside(label):
    rows = "length (cm),2020,2021\n10.5,5,2\n11.5,9,8\n12.5,3,7\n"
    data = fitting.describe(f"{rows}{label},17,17".encode())
    assert (data.counts.sum(), warned(data)) == (34, [])


@pytest.mark.parametrize(
    "content",
    [
        "length (cm),n\n10.5,5\n11.5,9\n12.5,3\nTotal,27",
        "CT (cm),2020,2021,Total\n10.5,5,2,7\n11.5,9,8,27\n12.5,3,7,10",
    ],
)
def test_a_total_that_is_not_the_sum_is_a_warning(content):
    (warning,) = warned(fitting.describe(content.encode()))
    assert (warning.values["stated"], warning.values["summed"]) == (27, 17)


def test_totals_that_were_never_calculated_do_no_harm(tmp_path):
    rows = [["CT (cm)", 2020, 2021, "Total"], [10.5, 5, 2, "=B2+C2"], [11.5, 9, 8, "=B3+C3"], [12.5, 3, 7, "=B4+C4"]]
    write_workbook(tmp_path / "a.xlsx", [*rows, ["Total", "=SUM(B2:B4)", "=SUM(C2:C4)"]])
    assert fitting.describe(tmp_path / "a.xlsx").counts.sum() == 34


def test_a_sheet_for_each_month(tmp_path):
    with pd.ExcelWriter(path := tmp_path / "a.xlsx") as book:
        for place, name in enumerate(["nov 2020", "dez 2020", "jan 2021"]):
            FISH[["length (cm)"]][place::3].to_excel(book, sheet_name=name, index=False)
    counts = lengths.frequencies(path).counts
    assert counts.sum().to_dict() == dict.fromkeys(pd.to_datetime(["2020-11-15", "2020-12-15", "2021-01-15"]), 200)
    assert asked(path) == ["sheet"]


@pytest.mark.parametrize("codes", [("x", "y"), (7, 31)])
def test_a_code_that_parts_two_sizes_of_fish_is_asked_about(codes):
    small = FISH[:200].assign(**{"length (cm)": FISH["length (cm)"] / 2, "weight (g)": FISH["weight (g)"] / 8})
    stock = Assessment(saved(pd.concat([FISH.assign(laji=codes[0]), small.assign(laji=codes[1])])))
    (question,) = stock.questions
    assert stock.answered(question, {"laji": "species"}).traits["l_inf"] == approx(fitting.growth(FISH).l_inf)
    assert asked(saved(FISH.assign(laji=[*codes] * 300))) == []


def test_unknown_headings_are_told_by_their_shape_or_asked_about():
    stock = Assessment(saved(FISH.set_axis(["ikä", "pituus (cm)", "paino (g)", "kypsä"], axis=1)))
    for role in ("length", "age", "mature"):
        question = next(one for one in stock.questions if any(role in option.values() for option in one.options))
        stock = stock.answered(question, next(option for option in question.options if role in option.values()))
    assert stock.traits == Assessment(FISH).traits
    assert stock.questions == []


def test_spellings_of_a_sex_are_one_group_and_other_labels_can_be_joined():
    table = FISH.assign(
        sexo=["F", "Fêmea", "fêmea ", "M", "macho", "F"] * 100, site=["Negro", "R. Negro", "Cuiabá"] * 200
    )
    data = fitting.describe(saved(table), relabel={"R. Negro": "Negro"})
    assert data.levels() == {"sex": ["F", "M"], "site": ["Cuiabá", "Negro"]}
    assert len(fitting.describe(data, where={"sex": "female"}).table) == 400


@pytest.mark.parametrize("word", ["mo", "mês", "Month", "MON", "mois"])
def test_every_call_knows_the_same_words_for_month(word):
    samples = lengths.simulated_samples(months=3, width=2).counts.rename_axis("mid_length")
    table = samples.set_axis([1, 2, 3], axis=1).melt(ignore_index=False, var_name=word, value_name="n").reset_index()
    assert lengths.frequencies(table).counts.columns.month.tolist() == [1, 2, 3]
    assert fitting.describe(table, where={word: 2}).counts.sum() == 300


def test_notes_outlive_the_joining_of_tables():
    parts = [read_table(saved(part.rename(columns={"length (cm)": "length"}))) for part in (FISH[:300], FISH[300:])]
    assert "no unit in its heading" in " ".join(fitting.growth(parts).notes)


@pytest.mark.parametrize(
    ("column", "factor"), [("length (cm)", 10), ("weight (g)", 4), ("weight (g)", 0.1), ("age", 100)]
)
def test_a_fish_that_cannot_be_is_asked_about_by_its_row(column, factor):
    table = FISH.copy()
    table.loc[FISH["length (cm)"].idxmax(), column] *= factor
    question = fitting.describe(saved(table)).questions[0]
    assert f"rows {FISH['length (cm)'].idxmax() + 2}." in question
    mended = fitting.describe(saved(table), outliers=question.options[1])
    assert (mended.table[column.split()[0]].count(), mended.questions) == (len(FISH) - 1, [])


@pytest.mark.parametrize(("column", "factor", "unit"), [("length (cm)", 10, "mm"), ("weight (g)", 0.001, "kg")])
def test_a_stated_unit_that_makes_monsters_is_asked_about(column, factor, unit):
    content = saved(FISH.assign(**{column: FISH[column] * factor}))
    (question,) = fitting.describe(content).questions
    assert {column: unit} in question.options
    assert fitting.length_weight(content, units={column: unit}).a == approx(fitting.length_weight(FISH).a)


def test_a_table_that_was_read_can_be_given_another_unit():
    table = read_table(b"CT (mm),age\n523,3\n610,4\n")
    assert fitting.describe(table, units={"length": "cm"}).table["length"].tolist() == [523, 610]
    with pytest.raises(InputError, match="already read"):
        fitting.describe(table, decimal=",")


@pytest.mark.parametrize(
    "names", [("catch obs", "catch pred"), ("Captura (t)", "Industrial (t)"), ("catch", "landings")]
)
def test_two_columns_of_catches_are_added_only_on_the_users_word(names):
    stock = Assessment(saved(YEARS.drop(columns="catch").assign(**{names[0]: YEARS.catch, names[1]: 2 * YEARS.catch})))
    (question,) = stock.questions
    catches = [stock.answered(question, option).table["catch"].sum() for option in question.options]
    assert catches == approx([factor * YEARS.catch.sum() for factor in (1, 2, 3)])
    assert stock.table["catch"].sum() == approx(catches[0])


@pytest.mark.parametrize(
    ("titles", "samples"),
    [(("2021", "2022"), 4), (("Fêmeas", "Machos"), 2), (("Local: Miranda", "Local: Cuiabá"), 2), (("", ""), 2)],
)
def test_tables_one_under_another(titles, samples):
    block = "Classe (cm);jan;fev\n11;5;2\n13;9;8\n15;3;7\nTotal;17;17\n"
    data = fitting.describe("\n".join(f"{title}\n{block}" for title in titles).encode())
    counts = lengths.frequencies(data).counts
    assert (counts.sum(axis=None), counts.shape, data.questions, warned(data)) == (68, (3, samples), [], [])


def test_a_table_for_each_species_or_date_one_under_another():
    parts = FISH[:400], FISH[400:]
    for titles in (("Espécie: pacu", "Espécie: piau"), ("Coleta de 15/03/2021", "Coleta de 15/04/2021")):
        content = b"\n".join(f"{title}\n".encode() + saved(part) for title, part in zip(titles, parts, strict=True))
        assert lengths.frequencies(content).counts.sum().tolist()[0] == 400


@pytest.mark.parametrize(
    "content",
    [
        "Fêmeas;;Machos;\nCT (mm);Peso (g);CT (mm);Peso (g)\n210;95;305;290\n250;160;;",
        "15/03/2021;;15/04/2021;\nCT (mm);Peso (g);CT (mm);Peso (g)\n210;95;305;290\n250;160;;",
        "CT fêmeas (cm);CT machos (cm)\n21;\n25;\n;30,5",
        "Length,Unit\n21,cm\n250,mm\n305,mm",
        "Comprimento (mm);;Peso (g);\nPadrão;Total;Gônada;Total\n180;210;2;95\n215;250;3;160\n260;305;9;290",
    ],
)
def test_other_ways_to_write_three_fish(content):
    assert fitting.describe(content.encode()).measured("length")["value"].tolist() == [21, 25, 30.5]


def test_the_size_of_its_sample_beside_each_fish_is_no_count():
    table = FISH[:100].assign(site=["A"] * 70 + ["B"] * 30, N=[70] * 70 + [30] * 30)
    assert fitting.describe(saved(table)).counts.sum() == 100


@pytest.mark.parametrize("months", [("2021.01", "2021.10"), ("202101", "202110")])
def test_a_year_and_its_month_as_one_number(months):
    wide = "length (cm),{},{}\n10.5,1,2\n11.5,3,4\n12.5,5,6".format(*months)
    long = "date,length (cm)\n{0},10\n{0},11\n{1},12".format(*months)
    for content in (wide, long):
        assert lengths.frequencies(content.encode()).counts.columns.month.tolist() == [1, 10]


@pytest.mark.parametrize("headings", [("Imaturos", "Maduros"), ("N", "Mature")])
def test_numbers_of_mature_fish_by_class(headings):
    whole = FISH.assign(length=FISH["length (cm)"] // 1)[["length", "mature"]]
    counts = pd.crosstab(whole.length, whole.mature)
    table = pd.DataFrame({headings[0]: counts[0] + counts[1] * (headings[0] == "N"), headings[1]: counts[1]})
    assert fitting.maturity(saved(table, index=True)).l50 == approx(fitting.maturity(whole).l50, rel=1e-4)


def test_a_length_that_the_large_fish_lack_is_asked_about():
    table = FISH[["age"]].assign(**{"TL (cm)": FISH["length (cm)"].mask(FISH.age > 3), "FL (cm)": FISH["length (cm)"]})
    assert fitting.describe(saved(table)).questions[0].options == ({"length": "TL (cm)"}, {"length": "FL (cm)"})


def test_a_file_without_the_chosen_group_says_that_all_its_fish_are_used():
    tally = b"length (cm),n\n20.5,9\n21.5,12\n22.5,4"
    stock = Assessment([FISH.assign(sex=["F", "M"] * 300), tally], where={"sex": "F"})
    assert any("all of them are used" in warning for warning in stock.warnings)
