import copy
import pickle
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from workbench import InputError, Note
from workbench._text import (
    Audience,
    as_in,
    capitalised,
    card,
    for_python,
    in_english,
    labelled,
    listed,
    rounded,
    speaking,
    term,
    to_pass,
    translated,
)
from workbench._text.catalogue import messages
from workbench._text.display import table_html
from workbench._text.labels import with_labels

FEW = Note("Only {n} fish are aged.", n=31, level="warning", kind="few", argument="rows", options=["fish", "year"])


def portuguese(note):
    with speaking("pt"):
        return translated(note)


@pytest.mark.parametrize("pass_on", [copy.copy, copy.deepcopy, lambda note: pickle.loads(pickle.dumps(note))])
def test_a_note_is_its_sentence_and_keeps_what_it_was_made_from(pass_on):
    note = pass_on(FEW)
    assert note == "Only 31 fish are aged." and hash(note) == hash("Only 31 fish are aged.")
    assert (note.template, note.values) == ("Only {n} fish are aged.", {"n": 31})
    assert (note.level, note.kind, note.argument, note.options) == ("warning", "few", "rows", ("fish", "year"))
    assert pass_on(capitalised(Note.join([term("weight"), FEW]))).level == "warning"


def test_an_error_carries_its_note_through_a_pickle():
    error = pickle.loads(pickle.dumps(InputError("Only {n} fish are aged.", n=31, argument="rows")))
    assert (str(error), error.note.values, error.note.argument) == (FEW, {"n": 31}, "rows")
    assert InputError(FEW).note is FEW
    assert str(InputError("Braces {stay}")) == "Braces {stay}"


def test_a_bad_note_is_refused():
    with pytest.raises(InputError, match=r"'warn'.*'warning'"):
        Note("Few fish.", level="warn")
    with pytest.raises(InputError, match="field with no value"):
        Note("{n} of {total}", n=1)


@given(st.text(), st.lists(st.text()))
def test_joining_gives_the_text_that_str_would(separator, texts):
    joined = Note.join(separator, texts)
    assert (joined, joined.parts) == (separator.join(texts), tuple(texts))


def test_joined_notes_keep_their_parts_and_the_gravest_level():
    weight = term("weight")
    for joined in (Note.join([weight, FEW]), Note(" ").join([weight, FEW]), weight + " " + FEW):
        assert (joined, joined.level) == ("weight Only 31 fish are aged.", "warning")
        assert joined.parts[0] is weight and joined.parts[-1] is FEW
        assert portuguese(joined).startswith("peso ")


@pytest.mark.parametrize(
    ("note", "shown"),
    [
        (Note("{x:,.1f} {y} {n}", x=1234.56, y=np.float32(0.5), n=2020), "1.234,6 0,5 2020"),
        (Note("{site} {x}", site="3.10", x=3.1), "3.10 3,1"),
        (Note("M={x!r} {x!s}", x=0.25), "M=0.25 0.25"),
        (Note("{ours}: {theirs}", ours=term("weight"), theirs="weight"), "peso: weight"),
        (listed([0.5, 2, 1.5]), "0,5; 2 e 1,5"),
        (listed(["3.10", "3.11", "weight"], "or", quoted=False), "3.10, 3.11 ou weight"),
        (rounded(12345.6), "12.346"),
        (capitalised(term("weight")), "Peso"),
        (Note("{name}.", name=term("l_inf")), "L∞."),
    ],
)
def test_values_are_shown_by_their_type(note, shown):
    assert portuguese(note) == portuguese(portuguese(note)) == shown
    assert in_english(portuguese(note)) == note


def test_only_our_own_identifiers_get_labels():
    note = Note("max_age at {site} is {max_age}.", site="max_age", max_age=9)
    assert labelled(note) == "Greatest age at max_age is 9."


def test_an_identifier_left_in_a_translation_gets_that_languages_label():
    assert with_labels("l_inf e max_age, em l_inf=3", messages("pt")) == "L∞ e idade máxima, em l_inf=3"


def test_a_remedy_is_put_in_the_words_of_its_reader():
    note = Note.join([Note("{site}", site="pass sheet='A'"), to_pass(sheet="'A'"), for_python(to_pass(width=2))])
    note += as_in(sheet="'B'") + as_in(other=0.5)
    assert note == "pass sheet='A' pass sheet='A' pass width=2, as in sheet='B', as in other=0.5"
    reworded = Audience({"sheet": "--sheet"}, Note("give"))(note)
    assert reworded == "pass sheet='A' give --sheet  with --sheet, as in other=0.5"
    assert portuguese(reworded).endswith("com --sheet, como em other=0.5")


def test_a_table_keeps_the_users_words_and_translates_ours():
    table = pd.DataFrame({"length": [1.5, 2.25], "site": ["3.10", "weight"]}, index=["Growth", "weight"])
    with speaking("pt"):
        pages = table_html(table, with_names=True), card(term("table"), table, theirs=["index"])
    for html in pages:
        assert all(text in html for text in ["<th>comprimento", "2,25", ">3.10<", "<td>weight<", "<th>weight<"])
        assert "<th>Growth<" in html
    assert "comprimento<br><code>length</code>" in pages[0]


@pytest.mark.parametrize("last", ["raise error", "sys.exit(str(error))"])
def test_a_script_that_ends_on_an_error_prints_it(last):
    script = f"import sys, workbench\nerror = workbench.InputError('{{n}} is too few.', n=2)\n{last}"
    assert "2 is too few." in subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stderr
