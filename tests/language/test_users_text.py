"""What a user wrote reaches a Portuguese page as they wrote it."""

import json
import subprocess
from html import escape, unescape
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from workbench import Note, figures, fitting, management, report
from workbench._text import speaking, translated
from workbench._text.catalogue import messages
from workbench.assessment import Assessment

FISH = fitting.simulated_sample(240)[["age", "length", "weight"]]
OUR_WORDS = sorted(text for text in messages("pt") if len(text) < 24 and text.isprintable() and len(text) > 3)
PIECES = st.sampled_from(OUR_WORDS) | st.from_regex(
    r"\d{1,4}[.,]\d{1,3}|[A-Za-zãç{}<&$%]{2,6}| of | and ", fullmatch=True
)
NAMES = st.lists(PIECES, min_size=1, max_size=3).map(lambda pieces: " ".join(" ".join(pieces).split()))


def page_of(body, folder):
    return unescape(report.write_page("p", folder, title="p", body=body).read_text(encoding="utf-8"))


@settings(max_examples=15)
@given(NAMES.filter(lambda name: not fitting.describe({"length": [1], "site": [name]}).table["site"].isna().any()))
@example("3.10")
@example("Bay of Pigs")
@example("Growth")
@example("mature")
def test_a_groups_name_is_never_translated(tmp_path_factory, name):
    table = FISH.assign(site=[name, "Zz"] * 120)
    with speaking("pt"):
        compared = fitting.compare(fitting.length_weight, table, "site")
        figure, (ax,) = figures.new()
        figures.fitting.comparison(ax, compared)
        figure.describe()
        chosen = fitting.describe(table, where={"site": name})
        page = page_of(compared._repr_html_() + chosen._repr_html_(), tmp_path_factory.mktemp("page"))
    assert f"<th>{name}</th>" in page
    assert repr(name[:40]) in page
    assert "Entre parênteses" in page
    assert any(name.startswith(text.get_text().rstrip("…")) for text in ax.get_legend().get_texts())


@given(st.text() | NAMES)
def test_any_text_passes_through_a_translated_note(text):
    with speaking("pt"):
        assert translated(text) == text
        assert translated(Note("Role of {title}", title=text)).endswith(f" de {text}")
        assert translated(Note.join([text, Note("Growth")])) == f"{text} Crescimento"


def test_the_names_of_rules_and_files_stay_in_the_advice(tmp_path):
    fitting.simulated_sample().to_csv(path := tmp_path / "Bay of Pigs 3.10.csv", index=False)
    rules = {name: management.Rule(effort=0.1 * place) for place, name in enumerate(["3.10", "Growth", "A of B"], 1)}
    with speaking("pt"):
        html = Assessment(path).advise(draws=20, years=2, rules=rules, progress=False)._repr_html_()
    assert all(f"<th>{escape(name)}</th>" in html for name in rules)
    assert "<th>Pescaria atual</th>" in html


def test_a_note_serves_wherever_a_plain_str_did(tmp_path):
    name = Note("Growth")
    assert tmp_path / name / (name + ".csv") == Path(tmp_path, "Growth", "Growth.csv")
    assert next(pd.DataFrame({name: [1]}).itertuples()).Growth == 1
    assert json.dumps({name: name}) == '{"Growth": "Growth"}'


@pytest.mark.slow
@pytest.mark.parametrize("lesson", ["start_here", "your_stock", "sparre1997/sparre1997_2_thompson_bell"])
def test_a_released_lesson_still_runs_in_portuguese(tmp_path, lesson):
    command = ["git", "show", f"e2d8385:notebooks/{lesson}.ipynb"]
    released = subprocess.run(command, cwd=Path(__file__).parent, capture_output=True)
    if released.returncode:
        pytest.skip("the project's history is not here")
    (path := tmp_path / f"{Path(lesson).name}.ipynb").write_bytes(released.stdout)
    page = report.export(path, tmp_path, language="pt").read_text(encoding="utf-8")
    assert 'lang="pt-BR"' in page
    assert page.count("<img") >= 2
