import csv
import datetime as dt
import io
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
import xlwt
from hypothesis import given
from hypothesis import strategies as st

from workbench import InputError, read_table
from workbench.reading import _grids, _source

CLEAN = pd.DataFrame(
    {
        "date": pd.to_datetime(["2021-04-03", "2021-12-25", "2022-01-09"]).astype("datetime64[s]"),
        "species": pd.Series(["Jaú", "Piraíba", "Cação"], dtype=object),
        "length": [52.3, 104.5, 8.0],
        "weight": [1450.5, 12300.0, np.nan],
        "age": [3.0, 11.0, 1.0],
    }
)
PLAIN = (
    "date,species,length,weight,age\n"
    "2021-04-03,Jaú,52.3,1450.5,3\n2021-12-25,Piraíba,104.5,12300,11\n2022-01-09,Cação,8,,1\n"
)
BRAZILIAN = (
    "Data;Espécie;Comprimento (mm);Peso (g);Idade\n"
    "03/04/2021;Jaú;523;1.450,5;3\n25/12/2021;Piraíba;1.045;12.300;11\n09/01/2022;Cação;80;-;1\n"
)
TEXTS = {
    "plain": PLAIN,
    "tabs": PLAIN.replace(",", "\t"),
    "bars": PLAIN.replace(",", "|"),
    "aligned with spaces": PLAIN.replace(",,", ",NA,").replace(",", "   "),
    "semicolons and decimal points": PLAIN.replace(",", ";"),
    "Brazilian": BRAZILIAN,
    "Windows line ends": BRAZILIAN.replace("\n", "\r\n"),
    "old Mac line ends": BRAZILIAN.replace("\n", "\r"),
    "Excel's hint": "sep=;\n" + BRAZILIAN,
    "a title": "Biometria, rio Cuiabá;;;;\nIdade lida em otólitos\n\n" + BRAZILIAN,
    "empty rows and columns": "\n;;;;;;\n".join(f";{line.replace(';', ';;', 1)};" for line in BRAZILIAN.splitlines()),
    "spaces and case": BRAZILIAN.replace(";", " ; ").replace("Peso", "PESO").replace("Idade", "idade\xa0"),
    "a row of units": BRAZILIAN.replace(" (mm)", "").replace(" (g)", "").replace("\n", "\n;;mm;g;anos\n", 1),
    "thousands by comma": PLAIN.replace("1450.5", '"1,450.5"').replace("12300", '"12,300"'),
    "thousands by space": BRAZILIAN.replace("1.", "1\u202f").replace("12.", "12 "),
    "quoted decimal commas": PLAIN.replace("52.3", '"52,3"').replace("104.5", '"104,5"').replace("1450.5", '"1450,5"'),
    "Spanish, in metres, kilos and months": (
        "Fecha;Especie;Longitud total [m];Peso (kg);Edad (meses)\n"
        "3 de abril de 2021;Jaú;0,523;1,4505;36\n25-dic-21;Piraíba;1,045;12,3;132\n9.1.2022;Cação;0,08;s/d;12\n"
    ),
    "units in the cells": PLAIN.replace("52.3", "52.3 cm").replace(",8,", ",8cm,"),
    "month first": PLAIN.replace("2021-04-03", "4/3/2021").replace("2021-12-25", "12/25/21"),
}
ROWS = [
    ["Biometria"],
    [],
    [None, "Data", "Espécie", "Comprimento (mm)", "Peso (g)", "Idade"],
    [None, dt.datetime(2021, 4, 3), "Jaú", 523, 1450.5, 3],
    [],
    [None, "25/12/2021", " Piraíba", "1045", "12300,0", 11],
    [None, dt.datetime(2022, 1, 9), "Cação", 80, "NA", 1],
]


def read(text, **settings):
    return read_table(text.encode(), **settings)


def workbook(path, **sheets):
    if path.suffix == ".xls":
        book, dated = xlwt.Workbook(), xlwt.easyxf(num_format_str="DD/MM/YYYY")
        for name, rows in sheets.items():
            sheet = book.add_sheet(name)
            for i, row in enumerate(rows):
                for j, cell in enumerate(row):
                    sheet.write(i, j, cell, *[dated] * isinstance(cell, dt.date))
        book.save(path)
    else:
        with pd.ExcelWriter(path) as writer:
            for name, rows in sheets.items():
                pd.DataFrame([dict(enumerate(row)) for row in rows], dtype=object).to_excel(
                    writer, sheet_name=name, header=False, index=False
                )
    return path


@pytest.mark.parametrize("form", TEXTS)
def test_each_form_of_text_reads_like_the_clean_one(form):
    pd.testing.assert_frame_equal(read(TEXTS[form]), CLEAN)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_each_encoding(encoding):
    pd.testing.assert_frame_equal(read_table(BRAZILIAN.encode(encoding)), CLEAN)


@pytest.mark.parametrize("mark", ["", "NA", "n/a", "NaN", "#N/D", "ND", "s/d", "-", "?", ".", "null", "-999"])
def test_each_mark_for_a_missing_value(mark):
    pd.testing.assert_frame_equal(read(BRAZILIAN.replace(";-;", f";{mark};")), CLEAN)


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_workbooks_and_their_sheets(tmp_path, suffix):
    path = workbook(tmp_path / f"pesca é.{suffix}", Leia=[["Notas de campo"]], Dados=ROWS)
    pd.testing.assert_frame_equal(read_table(path), CLEAN)

    path = workbook(path, A=[["Idade"], [1], ["dois"]], B=ROWS)
    with pytest.raises(InputError, match="sheet='A'"):
        read_table(path)
    with pytest.raises(InputError, match="Row 3, column 'Idade': 'dois'"):
        read_table(path, sheet=0)
    pd.testing.assert_frame_equal(read_table(path, sheet="B"), CLEAN)

    path.write_bytes(path.read_bytes()[:900])
    with pytest.raises(InputError, match="damaged"):
        read_table(path)


def test_paths_uploads_and_open_files_are_alike(tmp_path):
    (path := tmp_path / "really text.xls").write_bytes(content := BRAZILIAN.encode())
    for source in (path, str(path), io.BytesIO(content), {"name": "a.csv", "content": memoryview(content)}):
        pd.testing.assert_frame_equal(read_table(source), CLEAN)


@pytest.mark.parametrize(
    ("text", "message", "remedy", "name", "expected"),
    [
        ("Peso;Idade\n1.250;1\n2.500;2", "1.25 or 1250.*decimal=", {"decimal": ","}, "weight", [1250, 2500]),
        ("date,age\n03/04/2020,1", "day_first=", {"day_first": False}, "date", [pd.Timestamp("2020-03-04")]),
        ("CT;Comprimento\n10;12", "columns=", {"columns": {"length": "CT"}}, "length", [10]),
        ("Comprimento (palmos)\n10", "units=", {"units": {"length": "mm"}}, "length", [1]),
        ("age,weight\n1,5\n2,6\n3,7,5", r"skip_rows=\[4\]", {"skip_rows": [4]}, "weight", [5, 6]),
        ("Idade;Peso\n1;5\n\n2;perdido", "Row 4, column 'Peso'.*missing=", {"missing": ["Perdido"]}, "age", [1, 2]),
        ("CT;Maturidade\n10;1\n30;3", "mature_stages=", {"mature_stages": [3, 4]}, "mature", [0, 1]),
    ],
)
def test_what_is_ambiguous_names_the_argument_that_settles_it(text, message, remedy, name, expected):
    with pytest.raises(InputError, match=message):
        read(text)
    assert read(text, **remedy)[name].tolist() == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("age,length\n1,20\n2,30,5\n3,40", "Row 3 .* 3 cells under 2 headings"),
        ("age,length\n1,20\n2,3O", "Row 3, column 'length': '3O' is not a number"),
        ("age,length\n1,20\n2,-30", "Row 3, column 'length'.*negative"),
        ("age,length\n1,20\n2,inf", "Row 3, column 'length'"),
        ('age,note\n1,"open\n2,b', "Row 2 has a quotation mark"),
        ("Data;Idade\n31/02/2020;1", "Row 2, column 'Data'.*not a date"),
        ("age,age\n1,2", "Two columns"),
        ("1,20\n2,30", "headings should be"),
        ("age,length\n", "no data"),
        (" \n", "empty"),
        ("<html><table>", "web page"),
    ],
)
def test_bad_files_are_refused_by_row_and_column(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_misspelt_keyword_raises():
    with pytest.raises(TypeError, match="decimals"):
        read(PLAIN, decimals=",")


def test_other_columns_keep_their_text():
    table = read("Etiqueta;Obs;Idade\n007;=1+1;2\n012;custa $5;3")
    assert table["etiqueta"].tolist() == ["007", "012"]
    assert table["obs"].tolist() == ["=1+1", "custa $5"]


def test_oversized_files_are_refused(tmp_path, monkeypatch):
    with (path := tmp_path / "huge.csv").open("wb") as file:
        file.truncate(_source.LARGEST_FILE + 1_000_000)
    with pytest.raises(InputError, match="51 MB, and the limit is 50 MB"):
        read_table(path)

    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("content.xml", b" " * 101_000_000)
    with pytest.raises(InputError, match="Once unpacked"):
        read_table(path)

    monkeypatch.setattr(_grids, "MOST_CELLS", 10)
    with pytest.raises(InputError, match="more than 10 cells"):
        read(PLAIN)


def test_a_formatted_cell_far_away_adds_no_rows(tmp_path):
    book = openpyxl.Workbook()
    for row in ROWS:
        book.active.append(row)
    book.active["XFD200000"].number_format = "0.0"
    book.save(tmp_path / "far.xlsx")
    pd.testing.assert_frame_equal(read_table(tmp_path / "far.xlsx"), CLEAN)


@given(
    st.lists(st.tuples(st.integers(0, 40), st.integers(1, 10**8)), min_size=1, max_size=30),
    st.sampled_from(";,\t"),
    st.sampled_from([".,", ",.", ". ", ", "]),
)
def test_any_numbers_come_back_whatever_their_marks(rows, delimiter, marks):
    text, local = io.StringIO(), str.maketrans(".,", marks)
    written = [(age, f"{cents / 100:,.2f}".translate(local)) for age, cents in rows]
    csv.writer(text, delimiter=delimiter).writerows([("Idade", "Peso (g)"), *written])
    assert read(text.getvalue()).to_numpy().tolist() == [[age, cents / 100] for age, cents in rows]


@given(st.text('age,length;"\n\t0123.-/+%é '))
def test_any_text_gives_a_table_or_a_clear_error(text):
    try:
        outcome = len(read("age,length\n" + text))
    except InputError as error:
        outcome = len(str(error))
    assert outcome > 0
