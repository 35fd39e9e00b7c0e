"""Cells, headings and units as field spreadsheets have them. All tables here are simulated."""

import numpy as np
import openpyxl
import pytest
import xlwt
from field_samples import fish
from odf import opendocument, text
from odf import table as odf_table
from pytest import approx

from workbench import InputError, fitting, read_table, reading
from workbench.assessment import Assessment


@pytest.fixture
def csv(tmp_path):
    def write(content, encoding="utf-8"):
        (tmp_path / "fish.csv").write_text(content, encoding=encoding)
        return tmp_path / "fish.csv"

    return write


MERGED = [["Local", "Comprimento (cm)"], ["Miranda", 31], [None, 32], [None, 33], ["Cuiabá", 41], [None, 42]]
SPANS = {1: 3, 4: 2}  # first row, and how many are merged


def merged_xlsx(path):
    book = openpyxl.Workbook()
    for row in MERGED:
        book.active.append(row)
    for first, rows in SPANS.items():
        book.active.merge_cells(f"A{first + 1}:A{first + rows}")
    book.save(path)


def merged_xls(path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("fish")
    for place, (site, length) in enumerate(MERGED):
        if site:
            sheet.write_merge(place, place + SPANS.get(place, 1) - 1, 0, 0, site)
        sheet.write(place, 1, length)
    book.save(str(path))


def merged_ods(path):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), odf_table.Table(name="fish")
    for place, cells in enumerate(MERGED):
        row = odf_table.TableRow()
        for value, span in zip(cells, (SPANS.get(place, 1), 1), strict=True):
            cell = odf_table.CoveredTableCell()
            if value is not None:
                cell = odf_table.TableCell(valuetype="string", numberrowsspanned=span)
                cell.addElement(text.P(text=str(value)))
            row.addElement(cell)
        sheet.addElement(row)
    book.spreadsheet.addElement(sheet)
    book.save(str(path))


@pytest.mark.parametrize(("suffix", "write"), [("xlsx", merged_xlsx), ("xls", merged_xls), ("ods", merged_ods)])
def test_a_merged_cell_speaks_for_all_its_rows(tmp_path, suffix, write):
    write(path := tmp_path / f"fish.{suffix}")
    assert read_table(path).iloc[:, 0].tolist() == 3 * ["Miranda"] + 2 * ["Cuiabá"]


@pytest.mark.parametrize("label", ["Total", "Subtotal", "Média", "TOTAL Miranda"])
def test_a_total_between_two_sites_is_no_fish(csv, label):
    path = csv(f"site,length (cm)\nMiranda,31\nMiranda,32\n{label},63\nCuiabá,41\nCuiabá,42\n")
    table = read_table(path)
    assert table["length"].tolist() == [31, 32, 41, 42]
    assert "set aside: 4." in " ".join(table.attrs["notes"])


@pytest.mark.parametrize("is_formatted", [True, False])
def test_percentages_are_divided_once(tmp_path, is_formatted):
    book = openpyxl.Workbook()
    book.active.append(["Comprimento (cm)", "Maduro (%)", "n"])
    for length in range(38, 80, 4):
        share = 1 / (1 + np.exp(-0.2 * (length - 58)))
        book.active.append([length, share if is_formatted else 100 * share, 50])
        book.active.cell(book.active.max_row, 2).number_format = "0%" if is_formatted else "0"
    book.save(tmp_path / "fish.xlsx")
    assert fitting.maturity(tmp_path / "fish.xlsx").l50 == approx(58)


@pytest.mark.parametrize("unknown", ["Unknown", "indeterminado", "?"])
def test_an_unknown_stage_is_left_out_and_the_immature_stages_are_listed(csv, unknown):
    table = read_table(csv(f"length (cm),maturity\n10,Virgin\n20,Mature\n15,{unknown}\n"), mature_stages=["Mature"])
    assert table["mature"].tolist() == approx([0, 1, np.nan], nan_ok=True)
    assert "Virgin" in " ".join(table.attrs["notes"])


def test_quoted_headings_with_spaces_between_semicolons(csv):
    table = read_table(csv('"Comprimento total do peixe (cm)";"Peso total do peixe (g)"\n"31,5";"300"\n"40";"610"\n'))
    assert table[["length", "weight"]].to_dict("list") == {"length": [31.5, 40], "weight": [300, 610]}


@pytest.mark.parametrize("date", ["28-Mar", "spring", "seca 2019"])
def test_dates_that_cannot_be_read_stop_only_what_needs_them(csv, date):
    assert read_table(csv(f"date,length (cm)\n{date},31\n2020-03-01,32\n"))["length"].tolist() == [31, 32]


def test_a_mistyped_date_does_not_stop_a_fit_that_needs_none(csv):
    rows = fish(np.random.default_rng(1), 60).assign(date=["31/31/2020", *["01/03/2020"] * 59])
    assert fitting.growth(csv(rows.to_csv(index=False))).k == approx(fitting.growth(rows.drop(columns="date")).k)


@pytest.mark.parametrize("content", ["Latitud,Longitud\n-34.5,58.2\n-34.6,58.4\n", "yr,ct\n1990,171078\n1991,165020\n"])
def test_what_only_looks_like_a_length_is_not_one(csv, content):
    assert "length" not in read_table(csv(content))


def test_a_missing_unit_is_inferred_from_the_weights_or_else_marked(csv):
    sample = fish(np.random.default_rng(1)).assign(length=lambda table: table.length * 2)  # in mm, of a 20 cm fish
    sample["weight"] /= 125
    weighed = Assessment(csv(sample.rename(columns={"weight": "weight (g)"}).to_csv(index=False)))
    assert weighed.traits["l_inf"] == approx(20, rel=0.1)
    unweighed = Assessment(csv(sample.drop(columns="weight").to_csv(index=False)))
    assert "no unit for length" in " ".join(unweighed.cautions)


def test_zero_as_the_mark_of_no_value_spares_age_zero(csv):
    table = read_table(csv("age,length (cm),weight (g)\n0,8,0\n1,20,90\n"), missing=[0])
    assert table["age"].tolist() == [0, 1]
    assert table["weight"].isna().tolist() == [True, False]


@pytest.mark.parametrize(("name", "encoding"), [("Волга", "cp1251"), ("长江", "gbk")])
def test_an_assumed_encoding_is_noted(csv, name, encoding):
    path = csv(f"site,length (cm)\n{name},31\n", encoding)
    assert "encoding=" in " ".join(read_table(path).attrs["notes"])
    assert read_table(path, encoding=encoding)["site"].tolist() == [name]


def test_a_fit_names_the_row_of_the_spreadsheet(csv):
    rows = fish(np.random.default_rng(1), 60)[["age", "length"]]
    rows.loc[[0, 30], "length"] = [0, 900]
    notes = " ".join(fitting.growth(csv("Simulated\n\n" + rows.to_csv(index=False, header=["age", "TL (cm)"]))).notes)
    assert "left out (4)" in notes
    assert "check rows 34" in notes
    with pytest.raises(InputError, match="ow 3"):
        fitting.growth(csv("age,length (cm)\n1,20\n-2,30\n3,40\n4,45\n5,48\n"))


def test_the_template_is_read_as_it_is_filled_in(tmp_path):
    reading.write_template(path := tmp_path / "template.xlsx")
    book = openpyxl.load_workbook(path)
    sheet, sample = book.worksheets[0], fish(np.random.default_rng(1), 200)
    headings = [str(cell.value).split()[0].lower() for cell in sheet[1]]
    for row in sample.to_dict("records"):
        sheet.append([row.get(heading) for heading in headings])
    book.save(path)
    assert Assessment(path).traits["l_inf"] == approx(fitting.growth(sample).l_inf)


def test_a_row_of_units_may_repeat_the_headings_but_not_contradict_them(csv):
    table = read_table(csv("length (mm),weight\nmm,kg\n523,2\n610,3\n"))
    assert table.attrs["headings"] == {"length": "length (mm)", "weight": "weight (kg)"}
    assert table.length.tolist() == [52.3, 61]
    with pytest.raises(ValueError, match=r"length \(cm\) \(mm\)"):
        read_table(csv("length (cm),weight\nmm,kg\n523,2\n610,3\n"))
