import re
from html import unescape

import pandas as pd
import pytest
from lesson_kit import run

from workbench import report
from workbench._text import Note, card, labelled
from workbench.panel import Panel
from workbench.report._html import _with_labels


def test_a_card_shows_labels_and_leaves_the_table_as_it_is():
    table = pd.DataFrame({"l_inf": [90, 70], "spr": [0.4, 0.3]}, index=pd.Index(["F", "rio_negro"], name="max_age"))
    html = card(Note("As care_deficit grows"), table, Note("l_inf = 90, beta = 2"))
    words = ["As care deficit α grows", "L∞", "SPR", "greatest age", "F", "rio_negro", "L∞ = 90, β = 2"]
    assert re.findall(r">([^<\d\s][^<]*)<", html) == words
    assert (list(table), table.index.name) == (["l_inf", "spr"], "max_age")


@pytest.mark.parametrize(
    "text",
    ["The column 'l_inf' is empty.", "Read uploads/l_inf.csv", "max_age-2020.csv", "Pass l_inf=90.", "A beta site"],
)
def test_the_users_own_words_and_advice_on_code_stay(text):
    assert labelled(Note(text)) == text


def test_a_refusal_opens_with_a_capital():
    assert labelled(Note("maturity_length is 99, but must be below l_inf.")) == (
        "Length at maturity is 99, but must be below L∞."
    )


@pytest.mark.slow
@pytest.mark.parametrize("path", report.bundled_notebooks(), ids=lambda path: path.stem)
def test_no_lesson_shows_an_identifier(path):
    """To mend a failure, add the name to workbench/_labels.py."""
    html = ""
    for output in run(path).shown:
        if isinstance(output, Panel):
            html += f" {output.message} {output._details}"
        elif hasattr(output, "_repr_html_"):
            html += _with_labels(output._repr_html_() or "")
    text = unescape(re.sub(r"(?s)<style.*?</style>|<code>.*?</code>|</?[a-z][^>]*>", " ", html))
    assert not set(re.findall(r"(?<![\w.'/])[A-Za-z]+(?:_[A-Za-z0-9]+)+(?![\w=(']|\.\w)", text))
