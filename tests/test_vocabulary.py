import inspect
import json
import pickle
import re
from dataclasses import fields, replace
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from workbench import InputError, biology, climate, mortality, projection
from workbench.assessment import Assessment

ROOT = Path(__file__).resolve().parents[1]
GROWTH = {"l_inf": 100, "k": 0.22, "t0": -0.5}
NAMED = {"maturity_length": 58, "maturity_age": 3.5, "max_age": 15, "weight_a": 1.1e-5, "weight_b": 3.1}
ALIASED = {"l_mat": 58, "t_mat": 3.5, "t_max": 15, "a": 0.011, "b": 3.1}


def test_either_spelling_gives_the_same_stock():
    named, aliased = Assessment(**GROWTH, **NAMED), Assessment(**GROWTH, **ALIASED)
    assert named.traits == approx(aliased.traits)
    assert aliased.require(*NAMED) == approx(NAMED)
    assert named.require(*ALIASED) == approx(ALIASED)
    assert named.cohort(M=0.3, l_c=40).w_inf == approx(1000 * 1.1e-5 * 100**3.1)


def test_either_spelling_gives_the_same_mortality():
    named, aliased = (mortality.estimate(**GROWTH, **traits, temperature=26) for traits in (NAMED, ALIASED))
    assert named["M"].tolist() == approx(aliased["M"].tolist(), nan_ok=True)


def test_a_cohort_is_read_and_changed_by_either_name():
    cohort = projection.Cohort.from_lengths(**GROWTH, w_inf=1e4, weight_b=3.1, M=0.3, l_c=40, maturity_length=58)
    assert cohort.weight_b == cohort.b == 3.1
    assert replace(cohort, weight_b=2.9) == replace(cohort, b=2.9) != cohort


@pytest.mark.parametrize("kind", [projection.Cohort, mortality.Traits, climate.Stock])
def test_fields_are_the_traits_and_help_shows_both_spellings(kind):
    held, taken = {field.name for field in fields(kind)}, set(inspect.signature(kind).parameters)
    assert held.isdisjoint(ALIASED)
    assert {"max_age", "weight_b"} <= held
    assert held | {"t_max", "b"} <= taken


def test_a_is_in_grams_and_weight_a_in_kg_wherever_they_are_set_or_read():
    cohort = projection.Cohort(**GROWTH, M=0.3, t_c=2, a=0.011)
    assert (cohort.a, cohort.weight_a, projection.Cohort.b) == (0.011, 1.1e-5, 3)
    assert replace(cohort, a=0.02).weight_a == replace(cohort, weight_a=2e-5).weight_a == 2e-5
    assert replace(cohort, M=0.5).a == 0.011
    assert replace(cohort, a=None, w_inf=11_000).weight_a is None
    assert biology.weight_at_length(10, a=[0.01, 0.02], b=3) == approx([10, 20])
    assert biology.weight_at_length(10, weight_a=np.array([1e-5, 2e-5]), weight_b=3) == approx([10, 20])


@pytest.mark.parametrize(
    ("traits", "argument", "message"),
    [
        ({"a": -0.011}, "a", "a is -0.011, but must be a number above 0."),
        ({"weight_a": -1.1e-5}, "weight_a", "weight_a is -1.1e-05, but must be a number above 0."),
        ({"a": "heavy"}, "a", "a is 'heavy', but must be a number above 0."),
        ({"t_mat": 9, "max_age": 8}, "t_mat", "t_mat is 9, but must be below max_age (8)."),
        ({"maturity_age": 9, "t_max": 8}, "maturity_age", "maturity_age is 9, but must be below t_max (8)."),
    ],
)
def test_a_refusal_has_the_users_own_spelling_and_value(traits, argument, message):
    with pytest.raises(InputError) as refusal:
        mortality.Traits(**traits)
    assert str(refusal.value).startswith(message)
    assert refusal.value.note.argument == argument


def test_released_pickles_open():
    cohort = pickle.loads(
        b"ccopy_reg\n_reconstructor\n(cworkbench.projection._beverton_holt\nCohort\nc__builtin__\nobject\nNtR"
        b"(dVM\nF0.3\nsVk\nF0.2\nsVt_c\nF2.0\nsVw_inf\nNsVt_r\nF0.0\nsVt0\nF0.0\nsVb\nF3.1\nsVt_max\nF15.0\n"
        b"sVl_inf\nF100.0\nsVa\nF0.011\nsVt_mat\nF3.5\nsb."
    )
    traits = {name: value for name, value in NAMED.items() if name != "maturity_length"}
    assert cohort == projection.Cohort(M=0.3, k=0.2, t_c=2, l_inf=100, **traits) == pickle.loads(pickle.dumps(cohort))
    assert pickle.loads(b"cworkbench._vocabulary\nBothSpellings\n.") is type(Assessment(**GROWTH).traits)


def test_only_the_door_and_the_labels_of_refusals_know_the_released_spellings():
    sources = (ROOT / "workbench").rglob("*.py")
    knowing = {path.name for path in sources if re.search(r"\b(l_mat|t_mat|t_max)\b", path.read_text(encoding="utf-8"))}
    assert knowing <= {"released.py", "labels.py"}


def test_two_values_of_one_trait_and_grams_for_kg_are_refused():
    with pytest.raises(InputError, match="one trait"):
        mortality.estimate(max_age=10, t_max=12)
    with pytest.raises(InputError, match="divide it by 1,000"):
        Assessment(weight_a=0.011, weight_b=3)


def test_notebooks_and_examples_teach_one_vocabulary():
    pages = {page.name: page.read_text(encoding="utf-8") for page in (ROOT / "docs").rglob("*.md")}
    code = {name: "".join(re.findall(r"(?s)```python\n(.*?)```", text)) for name, text in pages.items()}
    for path in (ROOT / "notebooks").rglob("*.ipynb"):
        cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
        code[path.name] = "".join("".join(cell["source"]) for cell in cells)
    assert [name for name, text in code.items() if re.search(r"\b(l_mat|t_mat|t_max)\b", text)] == []
