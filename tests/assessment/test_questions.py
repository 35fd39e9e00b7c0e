"""What is asked of a stock, and what is held back meanwhile. All tables here are simulated."""

import pickle
import re
import shlex
from html import unescape

import pytest

from workbench import fitting, management
from workbench.assessment import Assessment
from workbench.cli import main

FISH = fitting.simulated_sample(400)[["age", "length", "mature"]]
IN_MM = FISH.assign(length=(2 * FISH["length"]).round()).rename(columns={"length": "tl"})  # of a fish of 20 cm
QUICK = {"draws": 20, "years": 5, "rules": [management.Rule(effort=0.5)], "progress": False}


def saved(table):
    return table.to_csv(index=False).encode()


def test_a_clean_file_raises_none():
    assert Assessment(saved(fitting.simulated_sample())).questions == []


def test_each_option_says_what_it_would_do_and_is_a_value_of_the_argument():
    (question,) = Assessment(saved(IN_MM)).questions
    assert (question.level, question.argument, question.options) == ("question", "units", ({"tl": "cm"}, {"tl": "mm"}))
    for answer in question.answers:
        stock = Assessment(saved(IN_MM), **{question.argument: answer.value})
        assert f"L∞ {stock.traits['l_inf']:.3g} cm" in answer.effect
        assert answer.effect in question
        assert stock.questions == []
    assert pickle.loads(pickle.dumps(question)).answers == question.answers


def test_a_fit_still_gives_its_number_with_the_question_among_its_notes():
    fit = fitting.growth(saved(IN_MM))
    assert fit.l_inf > 0
    assert [note.argument for note in fit.notes if note.level == "question"] == ["units"]


def test_no_verdict_is_given_while_an_answer_could_reverse_it():
    stock = Assessment(saved(IN_MM))
    advice = stock.advise(**QUICK)
    assert advice.summary["status"].startswith(stock.questions[0])
    assert "SPR" not in advice._repr_html_()
    assert advice.status.at["spr", "estimate"] > 0
    assert "SPR" in stock.answered(stock.questions[0], {"tl": "mm"}).advise(**QUICK).summary["status"]


def test_a_question_that_cannot_reverse_it_comes_first_and_the_verdict_follows():
    table = fitting.simulated_sample(400)[["age", "length", "weight", "mature"]]
    table.loc[5, "weight"] *= 5
    stock = Assessment(table)
    status = stock.advise(**QUICK).summary["status"]
    assert status.startswith(stock.questions[0])
    assert "SPR" in status


def test_a_guess_that_moves_nothing_is_not_asked_but_is_stated():
    table = FISH.assign(a=FISH["length"], b=FISH["length"] + 0.1).drop(columns="length")
    stock = Assessment(saved(table.rename(columns={"a": "Länge 1 (cm)", "b": "Länge 2 (cm)"})))
    assert (len(stock.descriptions[0].questions), stock.questions) == (1, [])
    assert "Länge 1" in stock.advise(**QUICK).summary["assumed"]


def test_maturity_that_ends_above_l_inf_is_doubted():
    late = FISH.assign(mature=(FISH["length"] + 40 * (FISH.index % 3 - 1) > 65) * 1.0)
    assert any("above L∞" in doubt for doubt in Assessment(late).doubts)
    assert Assessment(FISH).doubts == []


@pytest.mark.slow
@pytest.mark.parametrize("files", [["my fish.csv"], ["my fish.csv", "years.csv"]])
def test_the_command_prints_the_flag_that_answers_and_the_page_opens_with_the_question(
    tmp_path, monkeypatch, capsys, files
):
    monkeypatch.chdir(tmp_path)
    IN_MM[["age", "tl"]].to_csv("my fish.csv", index=False)
    (tmp_path / "years.csv").write_text("year,catch (t)\n2020,12\n2021,15\n")
    assert main(["assess", *files]) == 0
    page = unescape((tmp_path / "reports/my fish-assessment.html").read_text(encoding="utf-8"))
    assert re.search(r"(?s)Open questions.*--unit tl=mm.*Summary", page)
    flags = re.search(r"(--\S.*tl=mm)", capsys.readouterr().err)[1]
    assert main(["assess", *files, *shlex.split(flags), "--save", "fish.toml"]) == 0
    assert capsys.readouterr().err == ""
    assert Assessment.load("fish.toml").traits["l_inf"] == pytest.approx(20, rel=0.1)
