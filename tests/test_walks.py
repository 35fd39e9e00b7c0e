"""The manual's two worked cases: their code runs, and gives the results that their text states."""

import re
import shutil
from pathlib import Path

import numpy as np
import pytest

import workbench

ROOT = Path(__file__).resolve().parents[1]
WALKS = ROOT / "docs" / "walks"
CODE = re.compile(r"(?s)```python\n(.*?)```")


@pytest.fixture
def follow(tmp_path, monkeypatch):
    """Runs a page's code as a reader would, and gives its variables."""

    def run(page):
        namespace = {}
        for code in CODE.findall((WALKS / page).read_text(encoding="utf-8")):
            exec(code, namespace)
        return namespace

    shutil.copy(WALKS / "simulated_catfish.csv", tmp_path)
    monkeypatch.chdir(tmp_path)
    yield run
    workbench.set_language("en")


@pytest.fixture
def simulation(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    import manual_catfish

    return manual_catfish


def unsaid(page, phrases):
    text = " ".join((WALKS / page).read_text(encoding="utf-8").split()).replace("−", "-")
    return [phrase for phrase in phrases if phrase not in text]


def test_the_spreadsheet_is_of_the_stock_whose_truth_is_stated(simulation):
    assert (WALKS / "simulated_catfish.csv").read_text(encoding="utf-8") == simulation.as_text()


@pytest.mark.slow
def test_from_a_spreadsheet_to_advice(follow, simulation):
    from plain_fishery import Law

    walk, truth = follow("spreadsheet-to-advice.md"), simulation.TRUTH
    fish, stock, advice, informed = (walk[name] for name in ("fish", "stock", "advice", "informed"))
    plain, refitted = stock.traits, stock.allowing_for_gear.traits
    M = workbench.mortality.summarise(stock.mortality(temperature=26))["M"]
    vague, sharp = advice.status.loc["spr"], informed.status.loc["spr"]
    true_spr = truth.spr(Law())
    assert all(spr.low < true_spr < spr.high for spr in (vague, sharp))

    rows, reached = [], []
    for result in (advice, informed):
        rule, row = result.rule, result.rules.loc[result.best]
        shares = " | ".join(f"{share:.0%}" for share in (rule.effort, row.chance, row.catch, row.lowest_catch))
        size = f"{rule.min_length:g} cm" if rule.min_length else "none"
        rows.append(f"| {size} | {shares} |")
        reached.append(truth.spr(Law(rule.effort, rule.min_length or 0, np.inf, rule.release_mortality)))
    assert 0.4 < reached[1] < reached[0]

    phrases = [
        f"each of {len(fish)} fish",
        f"is {fish.length.iloc[0]:g} cm and {fish.weight.iloc[0]:g} g",
        f"mature at {plain['maturity_length']:.1f} cm",
        f"Z of {stock.Z:.2f} a year",
        f"curve has L∞ {plain['l_inf']:.0f} cm and k {plain['k']:.2f}",
        f"gives L∞ {refitted['l_inf']:.0f} cm and k {refitted['k']:.2f}",
        f"selected at {refitted['sl50']:.0f} cm",
        f"growth give {M['growth']:.2f} a year, and those based on maturity {M['maturity']:.2f}",
        f"draws {len(advice.draws)} stocks",
        f"SPR is {vague.estimate:.0%}, with a 95% interval of {vague.low:.0%} to {vague.high:.0%}",
        f"M explains {advice.importance.at['M', 'status']:.0%}",
        f"SPR is then {sharp.estimate:.0%} ({sharp.low:.0%} to {sharp.high:.0%})",
        f"target with a probability of {informed.chance_spr_below(0.4):.0%}",
        f"With M estimated {rows[0]}",
        f"With M measured {rows[1]}",
        f"L∞ {truth.l_inf} cm, k {truth.k}, M {truth.M} and Z {truth.M + truth.F:g}. Its true SPR is {true_spr:.0%}",
        f"raise it to {reached[0]:.0%} and {reached[1]:.0%}",
    ]
    assert unsaid("spreadsheet-to-advice.md", phrases) == []


def test_from_a_question_to_a_figure(follow, tmp_path):
    walk = follow("question-to-figure.md")
    today = walk["project"](walk["rules"]["Slot"])["spr"].iloc[0]
    l_inf, catch = (walk["sensitivity"][column].unstack() for column in ("l_inf", "catch"))
    assert (l_inf["Minimum size"] < 0).all() and (l_inf["Slot"] > 0).all()

    phrases = [f"from {today:.0%} to {spr:.0%}" for spr in walk["spr"].values()]
    for name, changes in walk["results"].items():
        last = changes.loc[50]
        phrases.append(f"| {name} | {last.l_inf:+.1f}% | {last.maturity_length:+.1f}% | {last.catch:+.0f}% |")
    minimum, slot = catch["Minimum size"], catch["Slot"]
    phrases.append(f"by {minimum[0.3]:+.0f}% and the slot by {slot[0.3]:+.0f}%")
    phrases.append(f"at M 0.7, by {minimum[0.7]:+.0f}% and {slot[0.7]:+.0f}%")
    assert unsaid("question-to-figure.md", phrases) == []
    assert (tmp_path / "size-limits.pdf").read_bytes().startswith(b"%PDF")


def numbers(page):
    return re.findall(r"[−+]?\d+(?:\.\d+)?%?", re.sub(r"(?<=\d),(?=\d)", ".", (WALKS / page).read_text("utf-8")))


@pytest.mark.parametrize("name", ["spreadsheet-to-advice", "question-to-figure"])
def test_the_portuguese_has_the_same_numbers_in_its_text_and_code(name):
    assert numbers(f"{name}.pt.md") == numbers(f"{name}.md")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "label"), [("spreadsheet-to-advice", "Comprimento (cm)"), ("question-to-figure", "Mudança em L∞ (%)")]
)
def test_the_portuguese_runs_and_draws_in_portuguese(follow, name, label):
    assert label in follow(f"{name}.pt.md")["figure"].describe()
