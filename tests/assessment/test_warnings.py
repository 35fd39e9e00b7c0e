"""Every warning of every step that a result rests on reaches that result, once."""

import ast
from pathlib import Path

import pandas as pd
import pytest

import workbench
from workbench import Note, fitting, lengths
from workbench.assessment import Assessment

QUICK = {"draws": 20, "rules": [], "years": 1, "progress": False}


def warnings_in(notes):
    return [note for note in notes if note.level == "warning"]


@pytest.fixture(scope="module")
def few_months():
    return Assessment(lengths.simulated_samples(months=5, width=2, fish=600).counts, maturity_length=25)


def test_a_doubt_about_the_modes_reaches_all_that_rests_on_growth(few_months):
    doubts = warnings_in(few_months.fits["Growth"].notes)
    assert any("may have joined the wrong modes" in doubt for doubt in doubts)
    results = [
        str(few_months.advise(**QUICK)),
        " ".join(few_months.spr_from_lengths().notes),
        " ".join(few_months.indicators().notes),
        " ".join(few_months.calibration.notes),
    ]
    assert [[text.count(doubt) for doubt in doubts] for text in results] == [[1] * len(doubts)] * len(results)


def test_a_warning_counts_by_its_level_whatever_its_words():
    stock, fit = Assessment(fitting.simulated_sample()), fitting.maturity
    added = Note("Qqq.", level="warning"), Note("Z is too low, and left out.")
    stock.fits["Maturity"] = workbench.fitting.Fit(**vars(fit(fitting.simulated_sample())) | {"notes": added})
    said = str(stock.advise(**QUICK))
    assert (said.count("Maturity: Qqq."), said.count(added[1])) == (1, 0)


def test_a_warning_that_several_fits_repeat_is_said_once():
    fish = fitting.simulated_sample()[["age", "length", "weight", "mature"]]
    stock = Assessment(pd.concat([fish.assign(species="pacu"), fish.head(50).assign(species="dourado")]))
    (taken,) = {note for fit in stock.fits.values() for note in fit.notes if note.kind == "species"}
    assert str(stock.advise(**QUICK)).count(taken) == 1


def test_a_fit_that_the_advice_does_not_use_adds_no_warning():
    fish = fitting.simulated_sample()[["age", "length", "mature"]].query("age > 2")
    (doubt,) = [note for note in warnings_in(fitting.growth(fish).notes) if note.startswith("Young fish")]
    assert doubt in str(Assessment(fish, maturity_length=58, key=False).advise(**QUICK))
    refitted = Assessment(fish, maturity_length=58)
    assert refitted.allowing_for_gear is not refitted and doubt not in str(refitted.advise(**QUICK))
    assert doubt not in str(Assessment(fish, l_inf=100, k=0.22, t0=-0.5).advise(**QUICK))


def test_no_code_looks_for_words_in_a_sentence():
    for path in Path(workbench.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            words = None
            if isinstance(node, ast.Compare) and isinstance(node.ops[0], ast.In | ast.NotIn):
                words, text = node.left, node.comparators[0]
            elif isinstance(node, ast.Call) and getattr(node.func, "attr", "") in ("startswith", "endswith", "replace"):
                words, text = next(iter(node.args), None), node.func.value
            if isinstance(words, ast.Constant) and isinstance(words.value, str) and len(words.value.split()) > 1:
                assert ast.unparse(text) not in ("note", "reason", "flaw", "text", "message", "str(error)"), path
