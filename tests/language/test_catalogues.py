import ast
import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from language_kit import english_words, words

import workbench
from tools.catalogues.agreement import differences
from tools.catalogues.files import faults
from tools.catalogues.sources import KEYWORDS, has_words, python_code, wanted
from workbench import report
from workbench._text import languages


@pytest.mark.parametrize("language", languages()[1:])
def test_no_translation_is_missing_old_or_at_odds_with_its_english(language):
    assert faults(language) == [], f"run: python -m tools.catalogues {language}"


def templated_calls():
    for file, code in python_code():
        for call in ast.walk(ast.parse(code)):
            if isinstance(call, ast.Call) and getattr(call.func, "id", "") in KEYWORDS and call.args:
                yield f"{file}:{call.lineno}", call


def test_every_template_is_extracted_and_has_a_value_for_each_field():
    extracted = wanted()["messages"]
    for where, call in templated_calls():
        template, given = call.args[0], {keyword.arg for keyword in call.keywords}
        assert not isinstance(template, ast.JoinedStr), f"{where}: an f-string cannot be looked up"
        if isinstance(template, ast.Constant) and has_words(template.value):
            assert template.value in extracted, f"{where}: Babel misses a note nested so deep. Give it a name first."
            if given - {"level", "kind", "argument", "options"} and None not in given:
                fields = re.findall(r"\{(\w+)", template.value.replace("{{", ""))
                assert set(fields) <= given, where


ENGLISH = "In Table 5.2, {0} [stocks](a.ipynb#B) of 1,200 fish give $k_\\text{fast} = 0.3$ at 2.5 cm."
RIGHT = "Na Tabela 5.2, {0} [estoques](a.ipynb#B) de 1.200 peixes dão $k_\\text{rápido} = 0.3$ com 2,5 cm."


@pytest.mark.parametrize(
    ("right", "wrong", "kind"),
    [
        ("2,5", "2.5", "numbers"),
        ("2,5", "2,6", "numbers"),
        ("1.200", "1,200", "numbers"),
        ("5.2", "5,2", "numbers"),
        ("0.3", "0.4", "formulas"),
        ("#B", "#C", "links"),
        ("{0}", "{1}", "placeholders"),
    ],
)
def test_each_kind_of_slip_is_caught(right, wrong, kind):
    assert differences(ENGLISH, RIGHT, "pt") == []
    assert [one.split()[0] for one in differences(ENGLISH, RIGHT.replace(right, wrong), "pt")] == [kind]


@pytest.mark.slow
def test_changed_english_is_caught_and_a_new_language_needs_no_code(tmp_path):
    package = Path(workbench.__file__).parent
    shutil.copytree(package, tmp_path / "workbench", ignore=shutil.ignore_patterns("*.nb?"))
    shutil.copytree(package.parent / "tools", tmp_path / "tools")
    (tmp_path / "notebooks").mkdir()
    lesson = report.find_notebook("start_here").read_text(encoding="utf-8")
    (tmp_path / "notebooks/start_here.ipynb").write_text(lesson.replace("is meant to", "is said to"), encoding="utf-8")
    script = """
from tools.catalogues import files, sources
from workbench._text import Note, speaking, translated
from workbench._text.catalogue import FOLDER
print(*files.faults(files.update("pt")))
page = FOLDER / files.update("es") / "messages.po"
page.write_bytes(page.read_bytes().replace(b'"Contents"\\nmsgstr ""', b'"Contents"\\nmsgstr "Contenido"'))
with speaking("es"):
    print(translated(Note("Contents") + ": " + Note("{x}", x=0.5)))
"""
    stale, spanish = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True).splitlines()
    assert stale.startswith("lessons/start_here.po: missing, or marked fuzzy: 'A minimum size is said to")
    assert stale.count(".po:") == 1
    assert "#, fuzzy" in (tmp_path / "workbench/locale/pt/lessons/start_here.po").read_text(encoding="utf-8")
    assert spanish == "Contenido: 0,5"


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("curso")
    return dict(zip(report.bundled_notebooks(), report.copy_notebooks(folder, language="pt"), strict=True))


def sources(path, kind):
    return [cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == kind]


def test_a_lessons_code_is_the_english_ones(course):
    for english, copy in course.items():
        nbformat.validate(json.loads(copy.read_bytes()))
        ours, theirs = ([ast.dump(ast.parse(code)) for code in sources(path, "code")] for path in (english, copy))
        assert theirs[1:] == ours
        assert not ours or 'set_language("pt")' in sources(copy, "code")[0]


def test_every_link_leads_to_a_portuguese_heading(course):
    checked = 0
    for copy in course.values():
        for name, anchor in re.findall(r"\]\(([^():#]*\.ipynb)?(?:#([^)]*))?\)", "\n".join(sources(copy, "markdown"))):
            target = copy.parent / name if name else copy
            assert target.name.endswith(".pt.ipynb")
            cells = json.loads(target.read_bytes())["cells"]
            assert not anchor or anchor in [f"cell-id={cell['id']}" for cell in cells if cell["source"][0][0] == "#"]
            checked += 1
    assert checked > 200


def test_no_paragraph_is_left_in_english(course):
    common = {"the", "and", "with", "that", "is", "fish"}
    assert {"mortality", "whose"} <= english_words()
    for copy in course.values():
        text = re.sub(
            r"(?s)```.*?```|`.*?`|\]\(.*?\)|\*[^*\n]+\*(?!\*)|“.*?”", " ", "\n".join(sources(copy, "markdown"))
        )
        assert not words(text) & common, copy.name
