"""The last part of "Your own stock", which puts the stock into the publications' models."""

import json
import re

import numpy as np
import pytest
from lesson_kit import run

from workbench import InputError, figures, report
from workbench.cli import main
from workbench.report._page import text_of

GROWTH = {"l_inf": 70, "k": 0.3, "t0": 0}
SETTINGS = {
    "warming": {"temperature": 26, "first_capture": 40, "scenario": "RCP8.5"},
    "maps": {"across": "effort", "encounter": 0.4},
    "money": {"old": 30, "new": 45, "boats": 2, "premium": 1.5, "cost": 2000, "discount": 5},
}


def drawn(panel, traits, **settings):
    """The sentence and the results of one panel, for a stock with only these traits."""
    _, axes = figures.new(2, 3)
    said = run("your_stock")[panel](axes, "typed values", json.dumps({"traits": traits}), **SETTINGS[panel] | settings)
    return said if isinstance(said, tuple) else (said,)


def kinds_of_assumption(sentence):
    return {part.kind for part in sentence.parts if getattr(part, "level", "") == "assumed"}


def test_the_loss_to_warming_is_that_of_a_cohort_summed_by_hand():
    ages = np.linspace(-np.log(1 - 0.4) / 0.3, 60, 6000)
    F = np.geomspace(0.1, 20, 400)[:, None]

    def greatest_yield(temperature):
        M = 10 ** (-0.0066 - 0.279 * np.log10(70) + 0.6543 * np.log10(0.3) + 0.4634 * np.log10(temperature))
        alive = np.exp(-M * ages - F * (ages - ages[0]))
        return np.trapezoid(F * alive * (1 - np.exp(-0.3 * ages)) ** 3, ages).max()

    (sentence,) = drawn("warming", GROWTH)
    loss = sentence.parts[0].values
    by_hand = [1 - greatest_yield(26 + rise) / greatest_yield(26) for rise in (2.6, 4.8)]
    assert [loss["least"], loss["most"]] == pytest.approx(by_hand, abs=0.002)


@pytest.mark.parametrize(
    ("panel", "traits", "lacking"),
    [("warming", {"l_inf": 70}, "k"), ("maps", GROWTH, "maturity_length"), ("money", GROWTH, "maturity_length")],
)
def test_a_stock_that_lacks_a_trait_is_told_which(panel, traits, lacking):
    with pytest.raises(InputError, match=f"needs {lacking}"):
        drawn(panel, traits)


@pytest.mark.slow
@pytest.mark.parametrize("panel", ["maps", "money"])
def test_what_is_assumed_stands_beside_the_result(panel):
    few = GROWTH | {"maturity_length": 40}
    all_known = few | {"weight_a": 1e-5, "weight_b": 3, "M": 0.5, "Z": 0.7, "sl50": 40}
    assert kinds_of_assumption(drawn(panel, few)[0]) - {"prices"} == {"M", "unfished", "weight"}
    assert kinds_of_assumption(drawn(panel, all_known)[0]) - {"prices"} == set()


@pytest.mark.slow
def test_a_fleet_that_ends_the_stock_gets_no_present_value():
    traits = GROWTH | {"maturity_length": 40}
    assert any(hasattr(result, "profits") for result in drawn("money", traits))
    sentence, *results = drawn("money", traits, boats=1000, old=10)
    assert sentence.parts[0].kind == "extinct"
    assert not any(hasattr(result, "profits") for result in results)


def test_the_text_gives_the_size_of_the_models_river():
    lesson = run("your_stock")
    stock = lesson["stock_from"]("simulated sample", "{}")
    lesson.says(f"holds {stock.calibration.stock.capacity:,} fish")


@pytest.mark.slow
def test_released_names_reach_their_panels_in_a_report_of_several_notebooks(tmp_path):
    notebooks = [str(report.find_notebook(name)) for name in ("your_stock", "glossary")]
    settings = ["--set", "cost=3100", "--set", "best_rule.encounter=0.65", "--set", "best_rule.seed=77"]
    assert main(["report", *notebooks, "--out", str(tmp_path), *settings]) == 0
    page = text_of(re.sub(r"(?s)<(style|script).*?</\1>", "", (tmp_path / "your_stock.html").read_text("utf-8")))
    assert re.search(r"Cost of a boat \(per year\)\D*3,?100", page)
    assert "Fishing costs 50% of today's revenue" in page
    assert "γ = 0.65" in page
    assert re.search(r"Random seed\D*77", page)
