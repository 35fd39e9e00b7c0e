"""The form that settles how a stock's files are read. All tables here are simulated."""

import json
import re

import numpy as np
import pandas as pd
import pytest
from field_samples import fish, history
from pytest import approx

from workbench import fitting
from workbench.panel import DataForm, Panel, Source, stock_from


class Notebook:
    """The first panel of "Your own stock", worked through its widgets."""

    def __init__(self, path):
        def fits(axes, source, choices):
            self.stock = stock_from(source, choices)
            return " ".join(self.stock.cautions), self.stock

        self.path = str(path)
        self.panel = Panel("Data", fits, Source("source", "Data", "typed values", ["typed values"]), DataForm())
        self.form = self.panel._view.inputs["choices"]
        self.panel.set(source=self.path)

    def choose(self, *place, label):
        self.form.inputs[place].label = label

    def choose_in_file(self, *place, label):
        self.choose("files", self.path, *place, label=label)


@pytest.fixture
def sample():
    return fish(np.random.default_rng(1)).assign(sex=["F", "M", "F"] * 200)


@pytest.fixture
def opened(tmp_path):
    def open_table(table):
        table.to_csv(tmp_path / "fish.csv", index=False)
        return Notebook(tmp_path / "fish.csv")

    return open_table


@pytest.mark.slow
def test_roles_units_groups_and_traits_are_controls(opened, sample):
    notebook = opened(sample.rename(columns={"length": "X1", "age": "anéis"}).drop(columns="weight"))
    assert "l_inf" not in notebook.stock.traits
    notebook.choose_in_file("roles", "X1", label="length")
    notebook.choose_in_file("roles", "anéis", label="age")
    notebook.choose_in_file("units", "X1", label="mm")
    notebook.choose("where", "sex", label="M")
    assert notebook.stock.traits["l_inf"] == approx(fitting.growth(sample[sample.sex == "M"]).l_inf / 10)
    notebook.form.inputs["traits", "l_inf"].value = "10,5"
    assert (notebook.stock.traits["l_inf"], notebook.stock.sources["l_inf"]) == (10.5, "typed")


def test_a_question_names_a_control_that_answers_it(opened):
    counts = np.round(2000 * np.exp(-0.6 * np.arange(12)))
    notebook = opened(pd.DataFrame({"age": range(1, 13), "numF": counts, "numM": counts // 2}))
    assert "“count of fish”" in notebook.panel.message
    assert not re.search(r"\w=", notebook.panel.message)
    notebook.choose_in_file("roles", "numF", label="count of fish")
    assert approx(0.6, abs=0.01) == notebook.stock.Z


def test_stages_are_ticked(opened, sample):
    notebook = opened(sample.assign(mature=sample.mature.map({0: "virgem", 1: "desovado"})))
    assert "maturity_length" not in notebook.stock.traits
    notebook.form.inputs["files", notebook.path, "mature_stages", "desovado"].value = True
    assert notebook.stock.traits["maturity_length"] == approx(fitting.maturity(sample).l50)


@pytest.mark.slow
def test_a_second_file_and_a_second_sheet_feed_the_same_stock(opened, sample, tmp_path):
    landings = history(np.random.default_rng(2))
    landings.to_csv(tmp_path / "landings.csv", index=False)
    notebook = opened(sample)
    notebook.form.add_file(str(tmp_path / "landings.csv"))
    with pd.ExcelWriter(tmp_path / "both.xlsx") as book:
        sample.to_excel(book, sheet_name="Biometria", index=False)
        landings.to_excel(book, sheet_name="Desembarques", index=False)
    workbook = Notebook(tmp_path / "both.xlsx")
    assert [workbook.form.inputs["files", workbook.path, "sheet", name].value for name in ("Biometria", "Desembarques")]
    for stock in (notebook.stock, workbook.stock):
        assert stock.fits["Production"].msy == approx(fitting.schaefer(landings).msy)
        assert stock.traits["k"] == approx(fitting.growth(sample).k)


def test_choices_do_not_carry_over_to_another_file(opened, sample, tmp_path):
    notebook = opened(sample)
    notebook.form.inputs["traits", "l_inf"].value = "120"
    assert json.loads(notebook.panel.settings["choices"])["traits"] == {"l_inf": 120}
    sample.to_csv(tmp_path / "other.csv", index=False)
    notebook.panel.set(source=str(tmp_path / "other.csv"))
    assert notebook.stock.sources["l_inf"] == "fitted"
    assert notebook.form.inputs["traits", "l_inf"].value == ""


def test_headings_stay_text(opened, sample):
    notebook = opened(sample.assign(**{"<img src=x>": "<b>"}))
    shown = "".join(one.value for one in notebook.form.inputs.values() if type(one).__name__ == "HTML")
    assert "&lt;img src=x&gt;" in shown
    assert "<img" not in shown
