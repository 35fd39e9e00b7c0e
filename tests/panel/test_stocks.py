"""The first steps of "Your own stock" keep the user's work in a stock file. All tables here are simulated."""

from pathlib import Path

import numpy as np
import pytest
from field_samples import fish, history
from pytest import approx

from workbench import fitting
from workbench.assessment import Assessment, read_stock
from workbench.panel._upload import Upload

FISH = fish(np.random.default_rng(1), 150)[["age", "length"]].round(1).assign(sex=["F", "M", "F"] * 50)
IN_MM = FISH.assign(length=10 * FISH["length"]).rename(columns={"length": "CT (cm)"})  # and wrongly headed
YEARS = history(np.random.default_rng(2)).round(3)
FIRST = """
from workbench.panel import DataForm, Panel, Slider, Source, stock_from

def fits(axes, source, choices):
    shown["first"] = stock_from(source, choices)

SOURCES = ["simulated sample", "typed values", "Barbado"]
data = Panel("Data", fits, Source("source", "Data", SOURCES[0], SOURCES, stocks="stocks"), DataForm(), height=1)
"""
SECOND = """
def later(axes, source, choices, degrees):
    shown["later"] = stock_from(source, choices), degrees

DEGREES = Slider("degrees", "T", 26, 2, 34, 0.5)
water = Panel("M", later, DEGREES, follows=data, saves={"degrees": "temperature"}, height=1)
"""


class Notebook:
    """A new one is a restart of the kernel, and Run All."""

    def __init__(self):
        self.shown = {}
        self.variables = {"shown": self.shown}
        self.run(FIRST + SECOND)

    def run(self, cell):
        exec(cell, self.variables)
        self.data, self.water = self.variables["data"], self.variables["water"]
        self.view, self.form = self.data._view, self.data._view.inputs["choices"]

    @property
    def stock(self):
        assert (self.data.error, self.water.error) == (None, None)
        assert self.shown["first"] is self.shown["later"][0], "one stock feeds every step"
        return self.shown["first"]

    def send(self, button, name, table, size=None):
        content = table if isinstance(table, bytes) else table.to_csv(index=False).encode()
        button = button if isinstance(button, Upload) else self.view.uploads[["Upload", "Add"].index(button)]
        if content:
            button._receive(None, {"name": name, "start": 0}, [content])
        button._receive(None, {"name": name, "size": size or len(content), "done": True}, [])

    def answer(self, label):
        buttons = [row.children[0] for box in self.form.asked.children for row in box.children[1:]]
        next(button for button in buttons if button.description == label).click()


@pytest.fixture
def notebook(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Notebook()


@pytest.fixture
def worked(notebook):
    notebook.send("Upload", "pacu.csv", IN_MM)
    notebook.answer("mm")
    notebook.form.inputs["where", "sex"].label = "F"
    notebook.form.inputs["traits", "M"].value = "0,3"
    notebook.water.set(degrees=28)
    return notebook


def is_as_left(notebook):
    traits = notebook.stock.traits
    assert traits["l_inf"] == approx(fitting.growth(FISH, where={"sex": "F"}).l_inf)
    assert notebook.form.inputs["traits", "M"].value == "0.3"
    return (traits["M"], notebook.shown["later"][1], notebook.form.asked.children) == (0.3, 28, ())


def test_the_work_outlives_a_restart_reset_another_file_and_the_first_cell(worked):
    notebook = Notebook()
    assert is_as_left(notebook)
    notebook.view.buttons["Reset"].click()
    assert is_as_left(notebook)
    notebook.send("Upload", "piau.csv", FISH)
    assert ("M" in notebook.stock.traits, notebook.shown["later"][1]) == (False, 26)
    notebook.view.inputs["source"].label = "pacu.toml"
    assert is_as_left(notebook)
    notebook.send("Upload", "piau.csv", FISH)
    notebook.send("Upload", "pacu.csv", IN_MM)
    notebook.run(FIRST)
    assert is_as_left(notebook)
    notebook.form.inputs["traits", "M"].value = "0.4"
    assert Assessment.load("stocks/pacu.toml").traits.items() <= notebook.stock.traits.items()
    assert sorted(path.name for path in Path("stocks").glob("*.toml")) == ["pacu.toml", "piau.toml"]


@pytest.mark.slow
def test_files_are_added_replaced_and_removed_and_the_group_stays(worked):
    worked.send("Add", "landings.csv", YEARS)
    assert is_as_left(worked)
    worked.send(
        worked.form.inputs["files", "uploads/landings.csv", "replace"],
        "landings.csv",
        YEARS.assign(catch=2 * YEARS.catch),
    )
    assert worked.stock.fits["Production"].msy == approx(2 * fitting.schaefer(YEARS).msy, rel=1e-4)
    worked.form.inputs["files", "uploads/landings-1.csv", "remove"].click()
    assert "Production" not in worked.stock.fits
    worked.send(worked.form.inputs["files", "uploads/pacu.csv", "replace"], "new.csv", IN_MM.assign(remark="x"))
    assert is_as_left(Notebook())
    assert read_stock("stocks/pacu.toml")["more"] == ["uploads/new.csv"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("content", "size", "remedy"),
    [(b"", None, "as xlsx or CSV"), (b"%PDF-1.4 \xff", None, "as xlsx or CSV"), (b"", 55_000_000, "Split")],
)
def test_after_a_bad_file_no_result_of_the_earlier_one_is_left(worked, content, size, remedy):
    worked.send("Upload", "bad.csv", content, size)
    for panel in (worked.data, worked.water):
        assert remedy in panel.message
        assert (len(panel._view.image.value), panel._view.details.value) == (0, "")
    assert worked.form.children == ()
    worked.view.buttons["Reset"].click()
    assert is_as_left(worked)


@pytest.mark.parametrize("source", ["simulated sample", "typed values"])
def test_real_fish_never_join_the_examples(notebook, source):
    notebook.data.set(source=source)
    notebook.send("Add", "pacu.csv", FISH)
    assert notebook.stock.traits == Assessment(FISH).traits | {
        name: notebook.stock.traits[name] for name in ("weight_a", "a", "weight_b", "b")
    }
    assert len(notebook.stock.table) == len(FISH)


@pytest.mark.slow
@pytest.mark.parametrize("text", ["o.3", "-1", "300"])
def test_a_mistyped_trait_is_refused_beside_its_field(worked, text):
    worked.form.inputs["traits", "M"].value = text
    assert "not used" in worked.form.inputs["traits", "M", "box"].children[1].value
    assert is_as_left(Notebook())


def test_columns_of_months_show_as_samples_and_one_can_be_left_out(notebook):
    notebook.send("Upload", "a.csv", b"Classe (cm);jan/20;fev/20;mar/20\n11;5;2;1\n13;9;8;1\n15;3;7;1\n")
    menu = notebook.form.inputs["files", "uploads/a.csv", "roles", "mar/20"]
    assert menu.label == "a sample"
    menu.label = "not used"
    assert notebook.stock.frequencies.counts.sum().tolist() == [17, 17]
    menu.label = "as detected"
    assert notebook.stock.frequencies.counts.sum().tolist() == [17, 17, 3]


@pytest.mark.slow
def test_typed_values_and_copies_are_kept_too(worked):
    worked.view.copy.value = "pacu, males"
    worked.form.inputs["where", "sex"].label = "M"
    worked.data.set(source="typed values")
    worked.form.inputs["traits", "l_inf"].value = "55"
    assert Notebook().stock.traits["l_inf"] == 55
    assert [read_stock(f"stocks/{name}.toml")["where"] for name in ("pacu", "pacu, males")] == [
        {"sex": "F"},
        {"sex": "M"},
    ]


def test_an_edit_by_hand_is_not_overwritten_and_a_broken_file_is_left_alone(worked):
    path = Path("stocks/pacu.toml")
    path.write_text(path.read_text().replace("M = 0.3", "M = 0.3\nZ = 0.9  # mine"))
    worked.form.inputs["traits", "sl50"].value = "30"
    assert {name: worked.stock.traits[name] for name in ("Z", "sl50")} == {"Z": 0.9, "sl50": 30}
    path.write_text(broken := path.read_text().replace("Z = 0.9", "Z = 0,9"))
    worked.water.set(degrees=20)
    assert "could not be saved" in worked.water.message
    assert "pacu.toml, line" in Notebook().data.message
    assert path.read_text() == broken


@pytest.mark.slow
def test_a_data_file_that_changed_or_went_missing_is_named(worked):
    Path("uploads/pacu.csv").write_text(IN_MM[1:].to_csv(index=False))
    notebook = Notebook()
    assert "pacu.csv has changed" in notebook.stock.doubts[0]
    notebook.form.inputs["files", "uploads/pacu.csv", "accept"].click()
    assert not any(doubt.kind == "changed_file" for doubt in notebook.stock.doubts)
    Path("uploads/pacu.csv").unlink()
    notebook = Notebook()
    assert "pacu.csv" in notebook.data.message
    notebook.send(notebook.form.inputs["files", "uploads/pacu.csv", "replace"], "pacu.csv", IN_MM)
    assert is_as_left(notebook)


def test_labels_can_be_joined_and_parted_again(notebook):
    notebook.send("Upload", "a.csv", FISH.assign(site=["Negro", "R. Negro", "Cuiabá"] * 50))
    notebook.form.inputs["join", "old"].label = "R. Negro"
    notebook.form.inputs["join", "new"].label = "Negro"
    assert notebook.stock.descriptions[0].levels()["site"] == ["Cuiabá", "Negro"]
    notebook.form.inputs["reading", "relabel", "undo"].click()
    assert len(notebook.stock.descriptions[0].levels()["site"]) == 3


def test_an_edit_by_hand_reaches_every_step_at_the_next_move_of_any(worked):
    path = Path("stocks/pacu.toml")
    path.write_text(path.read_text().replace("M = 0.3", "M = 0,25"))
    worked.water.set(degrees=20)
    path.write_text(path.read_text().replace("M = 0,25", "M = 0.25"))
    worked.water.set(degrees=21)
    assert (worked.stock.traits["M"], worked.form.inputs["traits", "M"].value) == (0.25, "0.25")


@pytest.mark.slow
def test_a_wrong_replacement_or_removal_loses_nothing(worked):
    replace = worked.form.inputs["files", "uploads/pacu.csv", "replace"]
    worked.send(replace, "notes.csv", b"Monday\nrain\nwind")
    assert is_as_left(worked)
    worked.send(replace, "unsexed.csv", FISH[["age", "length"]])
    assert "no column 'sex'" in worked.data.message
    worked.form.inputs["files", "uploads/unsexed.csv", "remove"].click()
    for _ in range(2):
        worked.form.inputs["undo",].click()
    assert is_as_left(Notebook())


def test_a_stock_that_has_no_temperature_is_not_given_one(notebook):
    path = Assessment(l_inf=60, k=0.3).save("mine.toml")
    before = path.read_bytes()
    notebook.data.set(source="mine.toml")
    assert (notebook.shown["later"][1], path.read_bytes()) == (None, before)
    notebook.water.set(degrees=20)
    assert (notebook.shown["later"][1], Assessment.load(path).settings) == (20, {"temperature": 20})
