from contextlib import nullcontext

import nbformat
import pytest
from jupyterlab.labapp import LabApp

from workbench import report
from workbench._course.answers import remove_answers
from workbench._course.notebooks import FOLDER
from workbench.cli import _precompile, main

ANSWER = "<details><summary>Answer</summary>\n\nforty-two\n\n</details>"


@pytest.fixture
def launched(monkeypatch, tmp_path):
    """The options that JupyterLab would have been started with."""
    options = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(LabApp, "launch_instance", options.extend)
    monkeypatch.setattr(_precompile, "in_background", nullcontext)
    return options


@pytest.mark.parametrize(
    ("text", "left"),
    [
        (f"Why?\n\n{ANSWER}\n\nHow?\n{ANSWER}", "Why?\n\nHow?"),
        ("Why? <details open>\n<summary> answer </summary>a<details>b</details>c</details> How?", "Why?\n\nHow?"),
        ("Why?\n<details><summary>Answer</summary>never closed", "Why?"),
        ("<details><summary>Hint</summary>Look.</details>", "<details><summary>Hint</summary>Look.</details>"),
    ],
)
def test_answers_go_and_everything_else_stays(text, left):
    notebook = {"cells": [{"cell_type": kind, "source": text} for kind in ("markdown", "code")]}
    remove_answers(notebook)
    assert [cell["source"] for cell in notebook["cells"]] == [left, text]


def test_a_class_gets_every_question_and_no_answer_in_a_folder_of_its_own(launched, tmp_path):
    assert main(["lab", "--no-answers"]) == 0
    folder = tmp_path.resolve() / "workbench-exercises"
    assert f"--ServerApp.root_dir={folder}" in launched
    for source in report.bundled_notebooks():
        full, copy = (nbformat.read(path, 4) for path in (source, folder / source.relative_to(FOLDER)))
        nbformat.validate(copy)
        for before, after in zip(full.cells, copy.cells, strict=True):
            assert after.metadata == before.metadata
            questions = [piece.partition("<details><summary>Answer")[0] for piece in before.source.split("</details>")]
            assert after.source.split() == " ".join(questions).split()


def test_a_users_copy_keeps_its_answers_and_is_named(launched, tmp_path, capsys):
    mine, *others = report.copy_notebooks(tmp_path / "class")
    for path in others:
        path.unlink()
    content = mine.read_bytes()
    assert main(["lab", "class", "--no-answers"]) == 0
    assert mine.read_bytes() == content
    assert f"still hold answers: {mine.name}." in capsys.readouterr().err


def test_the_packages_own_notebooks_are_refused(launched, capsys):
    assert main(["lab", str(FOLDER), "--no-answers"]) == 1
    assert "another folder" in capsys.readouterr().err
    assert not launched


@pytest.mark.slow
def test_a_report_leaves_the_answers_out_and_the_notebook_as_it_was(write_notebook, tmp_path):
    lesson = write_notebook("lesson", f"# Lesson\n\nWhy?\n\n{ANSWER}")
    assert main(["report", str(lesson), "--out", str(tmp_path), "--no-answers"]) == 0
    html = (tmp_path / "lesson.html").read_text(encoding="utf-8")
    assert "Why?" in html
    assert "forty-two" not in html
    assert "forty-two" in report.export(lesson, tmp_path).read_text(encoding="utf-8")
    assert "forty-two" not in report.export(lesson, tmp_path, answers=False).read_text(encoding="utf-8")
