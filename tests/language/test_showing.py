import re
from datetime import date
from html import unescape
from io import BytesIO
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from language_kit import in_portuguese

from workbench import InputError, Note, cli, figures, fitting, read_table, report
from workbench._course.answers import holds_answers
from workbench._text import speaking, translated
from workbench.panel import Choice, Panel, Slider
from workbench.reading import glimpse, template_bytes
from workbench.report import _export

PANEL = """
from workbench import Note, figures
from workbench.panel import Panel, Slider

def line(axes, top):
    axes[0].plot([0, 1], [0, top], label=Note("unfished"))
    figures.label(axes[0], Note("Age (years)"), Note("Length (cm)"))
    return Note("Length (cm)") + Note(": {top:,.3f}", top=top)

Panel(Note("Growth"), line, Slider("top", Note("Length (cm)"), 1.25, 0.25, 2.25, 0.5))
"""


def line(axes, top, kind="unfished"):
    axes[0].plot([0, 1], [0, top], label=Note(kind))
    figures.label(axes[0], Note("Age (years)"), Note("Length (cm)"))
    return Note("Length (cm)") + Note(": {top:,.3f}", top=top)


def test_a_panel_shows_portuguese_and_saves_english(tmp_path):
    top = Slider("top", Note("Length (cm)"), 1.25, 0, 2000, 0.25)
    controls = top, Choice("kind", Note("Case"), "unfished", ["unfished", "x"])
    english = Panel(Note("Growth"), line, *controls)
    with in_portuguese() as left:
        panel = Panel(Note("Growth"), line, *controls)
        view, (ax,) = panel._view, panel.figure.axes
        for _ in range(2):  # a second pass must not turn the marks back
            assert "Comprimento (cm): 1,250" in view.message.value
            assert (ax.get_xlabel(), ax.get_legend().get_texts()[0].get_text()) == ("Idade (anos)", "sem pesca")
            assert "0,2" in [text.get_text() for text in ax.get_xticklabels()]
            panel.figure.png(dpi=30)
            panel.set()
        assert (view.inputs["kind"].label, view.buttons["Pin"].description) == ("sem pesca", "Fixar")
        assert panel.message == english.message
        assert panel.save(tmp_path / "pt")[1].read_bytes() == english.save(tmp_path / "en")[1].read_bytes()
        view.inputs["top"].value = 1250
        assert "1.250,000" in view.message.value
    assert left == {}
    assert Panel("Growth", line, *controls).figure.axes[0].get_xlabel() == "Age (years)"


def test_the_portuguese_template_is_read_without_guessing(tmp_path):
    with in_portuguese() as left:
        book = openpyxl.load_workbook(BytesIO(template_bytes()))
    for length in (30.5, 41, 52):
        book.worksheets[0].append(["pacu", "rio", None, "F", length, 900, 3, "sim"])
    book.save(tmp_path / "modelo.xlsx")
    table = read_table(tmp_path / "modelo.xlsx")
    assert {"species", "sex", "length", "weight", "age", "mature"} <= set(table)
    assert (table.length.tolist(), table.attrs["guessed"], left) == ([30.5, 41, 52], {}, {})
    for year in range(2001, 2005):
        book.worksheets[1].append([year, 120, 30])
    book.save(tmp_path / "both.xlsx")
    assert glimpse(str(tmp_path / "both.xlsx"), {}).chosen_sheets == ["Peixes", "Desembarques"]


@pytest.mark.parametrize("command", [["lab"], ["report", "start_here"], ["assess", "a.csv"]])
def test_an_unknown_language_lists_those_there_are(command, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert cli.main([*command, "--language", "fr"]) == 1
    assert "'fr', but must be one of 'en', 'pt'" in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == []
    with pytest.raises(InputError, match="'en', 'pt'"):
        report.copy_notebooks(tmp_path, language="../pt")


def test_copies_stand_beside_the_english_ones(tmp_path):
    english = {path: path.read_bytes() for path in report.copy_notebooks(tmp_path)}
    portuguese = report.copy_notebooks(tmp_path, language="pt-BR")
    assert len(portuguese) == len(english)
    assert all(path.read_bytes() == content for path, content in english.items())
    assert report.copy_notebooks(tmp_path, language="pt") == []
    assert report.find_notebook("barbado", tmp_path).name == "anjos2017_ch5_barbado.ipynb"
    assert report.find_notebook("barbado", tmp_path, language="pt").name == "anjos2017_ch5_barbado.pt.ipynb"
    assert holds_answers(portuguese[0])
    without = report.copy_notebooks(tmp_path / "turma", language="pt", answers=False)
    assert not any(b"<summary>Resposta" in path.read_bytes() for path in without)


@pytest.mark.slow
def test_a_live_page_in_each_language_shares_a_folder(write_notebook, tmp_path):
    printing = 'print(Note("Length (cm)") + ":", 1.25)\nprint([0.5, 1.5])\nprint("10,25 and 3.5")'
    notebook, out = write_notebook("mine", "# Mine", PANEL, printing), tmp_path / "site"
    page = report.export(notebook, out, live=True, language="pt")
    html = page.read_text(encoding="utf-8")
    assert (page.name, (out / "index.html").read_bytes()) == ("mine.pt.html", (out / "index.pt.html").read_bytes())
    assert all(text in html for text in ['lang="pt-BR"', "Reiniciar", '"Comprimento (cm): 2,250"', '"0,75"'])
    assert '<span id="cell-id=' in html  # where a translation's links lead
    assert "Comprimento (cm): 1,25\n[0.5, 1.5]\n10,25 and 3.5" in html

    assert "Length (cm): 1.250" in report.export(notebook, out).read_text(encoding="utf-8")
    assert page.read_text(encoding="utf-8") == html
    for index, own in (("index.html", "mine.html"), ("index.pt.html", "mine.pt.html")):
        assert re.findall(r'<li><a href="(.*?)"', (out / index).read_text(encoding="utf-8")) == [own]


@pytest.mark.slow
def test_an_assessment_and_its_refusals_are_in_portuguese(tmp_path, capsys):
    fish = fitting.simulated_sample(600, seed=5)
    sheet = pd.DataFrame(
        {"Idade": fish.age, "CT": fish.length.round(1), "Peso (g)": fish.weight, "Madura": fish.mature}
    )
    sheet.to_csv(path := tmp_path / "catch 1.5.csv", sep=";", decimal=",", index=False)
    command = ["assess", str(path), "--out", str(tmp_path), "--language=pt", "--draws=20", "--temperature=26"]
    with in_portuguese() as left:
        assert cli.main([*command, "--role", "CT=length", "--missing", "mature,none", "--dates", "day-first"]) == 0
        assert cli.main([*command, "--where", "rio=Cuiabá"]) == 1
    assert left == {}
    html = (tmp_path / "catch 1.5-assessment.pt.html").read_text(encoding="utf-8")
    assert f"{fitting.growth(read_table(path)).l_inf:.4g}".replace(".", ",") in html
    assert "Marcas de valor ausente: 'mature' e 'none', Datas: dia primeiro" in unescape(html)
    assert f"Feito em {date.today():%d/%m/%Y}" in html
    text = re.sub(r"(?s)<style>.*?</style>|<footer>.*|<[^>]*>", " ", html).replace("catch 1.5", "")
    assert re.findall(r"\b0\.\d+|\d\.\d\d?\b", re.sub(r"RCP8\.5|SSP2-4\.5|F0\.1", "", text)) == []  # names
    assert "'rio'" in capsys.readouterr().err


def test_a_note_on_a_full_page_does_not_translate_its_title_twice():
    with speaking("pt"):
        note = translated(_export._note_on_lack(Path("lake.ipynb"), "Um lago (Figuras 6.4–6.35)"))
    assert note.startswith("Em lake.ipynb, o painel “Um lago (Figuras 6.4–6.35)” não contém")
    assert note.endswith("com --max-size.")
