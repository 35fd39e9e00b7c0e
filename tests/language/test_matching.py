import pytest
from babel.numbers import format_decimal
from hypothesis import given
from hypothesis import strategies as st

from tools.catalogues.literals import literals_in
from workbench._text.matching import Translator
from workbench._text.numbers import Marks

MARKS = Marks.of("pt_BR")
TRANSLATOR = Translator(
    {
        "{0} is {1}, but must be {2}.": "{0} deve ser {2}, e não {1}.",
        "a number above {0}": "um número acima de {0}",
        "The mean of {0} is too low.": "A média de {0} é baixa demais.",
        "Check it.": "Confira.",
        "See Table {0}.": "Veja a Tabela {0}.",
        "{0} has no rows.": "{0} não tem linhas.",
        "{0} of {1}": "{0} de {1}",
        "Pass ages=({0}, {1}).": "Use ages=({0}, {1}).",
        "catch": "captura",
        "year": "ano",
        "MSY": "RMS",
        "no fishing at all": "sem pesca nenhuma",
    },
    MARKS,
)


@pytest.mark.parametrize(
    ("english", "shown"),
    [
        ("Catch is -1.5, but must be a number above 1,000.", "Captura deve ser um número acima de 1.000, e não -1,5."),
        ("The mean of catch is too low. Check it.", "A média de captura é baixa demais. Confira."),
        ("Catch (t/year)", "Captura (t/ano)"),
        ("Lago Grande: catch = 0.25", "Lago Grande: captura = 0,25"),
        ("no fishing\nat all", "sem pesca\nnenhuma"),
        ("See Table 5.2.", "Veja a Tabela 5.2."),
        ("Pass ages=(0.5, 2.5).", "Use ages=(0.5, 2.5)."),
        ("Catch (t) = 2.5", "Captura (t) = 2,5"),
        ("MSY: X = 0.34, 'MSY'", "RMS: X = 0,34, 'MSY'"),
        ("(0.5, 2)", "(0,5; 2)"),
        ("RCP8.5, anjos2017-5.2, F0.1, 1.2e-05, 2020-01-31", "RCP8.5, anjos2017-5.2, F0.1, 1,2e-05, 2020-01-31"),
        # The user's own text.
        ("k is '1,250', but must be a number above 0.", "k deve ser um número acima de 0, e não '1,250'."),
        ("The mean of 'catch. Check it.' is too low.", "A média de 'catch. Check it.' é baixa demais."),
        ("The mean of S. salar is too low. Check it.", "A média de S. salar é baixa demais. Confira."),
        ("catch 1.5, year 2.csv has no rows.", "catch 1.5, year 2.csv não tem linhas."),
        ("Growth and mortality of seven river fishes", "Growth and mortality of seven river fishes"),
    ],
)
def test_a_finished_sentence_finds_its_entries(english, shown):
    assert TRANSLATOR.read(english).text == shown


def test_what_is_left_is_reported():
    assert TRANSLATOR.read("The mean of effort is too low. Try again.").unknown == ("effort", "Try again")


@given(st.floats(-1e9, 1e9), st.integers(0, 5), st.sampled_from(["{}", "({})", "{}%", "k = {}.", "{}–{}", "±{} cm"]))
def test_numbers_are_as_babel_writes_them(value, decimals, frame):
    written = f"{value:,.{decimals}f}"
    due = format_decimal(written.replace(",", ""), "#,##0." + "0" * decimals if decimals else "#,##0", locale="pt_BR")
    assert TRANSLATOR.read(frame.replace("{}", written)).text == frame.replace("{}", due)


@given(st.text("abcç ,.;:()'\"“”\n=/<>${}", max_size=60))
def test_text_with_nothing_to_translate_is_unchanged(text):
    assert TRANSLATOR.read(text).text == text


def test_formulas_keep_their_names():
    assert MARKS.in_formula(r"$F_{0.1} = 0.6 + 1{,}000$") == r"$F_{0.1} = 0{,}6 + 1.000$"


def test_sentences_are_found_in_plain_code():
    code = '''
def check(rows, l_inf):
    """Not for readers."""
    if rows["sex"] == "not known":
        raise TypeError("Not for readers either.")
    return f"<p>{len(rows):,} {'row is' if one else 'rows are'} above l_inf. Check " + name + ".</p>"
'''
    found = {literal.text for literal in literals_in(code)}
    assert found == {"{0} row is above L∞.", "{0} rows are above L∞.", "Check {0}."}
