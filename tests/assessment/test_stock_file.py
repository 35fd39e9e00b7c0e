"""Stock files. All tables here are simulated."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from workbench import InputError, fitting, management, species
from workbench.assessment import Assessment, read_stock, write_stock
from workbench.assessment._stock_file import FORMAT
from workbench.cli import main

FORMATS = Path(__file__).with_name("formats")
FISH = fitting.simulated_sample(300)[["age", "length", "mature"]].assign(sex=["F", "M", "F"] * 100)
QUICK = {"years": 5, "rules": [management.Rule(effort=0.5)], "progress": False}


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def stock():
    Path("home/data").mkdir(parents=True)
    FISH.assign(length=10 * FISH["length"]).rename(columns={"length": "X"}).to_csv("home/data/fish.csv", index=False)
    return Assessment(
        "home/data/fish.csv", roles={"X": "length"}, units={"X": "mm"}, where={"sex": "F"}, M=0.3, l_mat=55
    )


def test_every_format_has_a_file_that_still_opens():
    assert sorted(path.name for path in FORMATS.glob("*.toml")) == [f"format-{n + 1}.toml" for n in range(FORMAT)]
    stock = Assessment.load(FORMATS / "format-1.toml")
    assert stock.table["length"].tolist() == [31, 42.5, 52.3, 58, 63.4]
    assert stock.descriptions[1].table["catch"].tolist() == [12.5, 15]
    assert (stock.traits["M"], stock.sources["l_inf"], stock._key) == (0.3, "published", False)
    assert stock.settings == {"temperature": 27, "min_spr": 35, "draws": 100}
    assert not any(note.kind == "changed_file" for note in stock.warnings)


def test_a_stock_comes_back_whole_wherever_its_folder_is_moved(stock):
    stock.save("home/pacu.toml", temperature=27, min_spr=35, draws=20)
    expected = stock.advise(temperature=27, draws=20, conditions=management.Conditions(min_spr=0.35), **QUICK)
    shutil.move("home", "moved away")
    loaded = Assessment.load("moved away/pacu.toml")
    assert loaded.traits == stock.traits
    assert loaded.advise(**QUICK).rules.equals(expected.rules)
    assert 'path = "data/fish.csv"' in Path("moved away/pacu.toml").read_text()


@pytest.mark.parametrize(
    "table",
    [FISH, FISH.to_dict("list"), FISH.to_csv(index=False).encode(), fitting.describe(FISH, where={"sex": "M"}), None],
)
def test_what_is_only_in_memory_is_written_beside_it(table):
    stock = Assessment(table, species=species.Species(name="Mine", l_inf=90, k=0.25), ages=(2, 8), key=False)
    loaded = Assessment.load(stock.save("pacu.toml"))
    assert (loaded.traits, loaded.Z) == (stock.traits, stock.Z)


def test_a_changed_file_is_named_in_the_advice_and_a_missing_one_is_refused(stock):
    stock.save("pacu.toml", draws=20)
    with Path("home/data/fish.csv").open("a") as file:
        file.write("3,550,1,F\n")
    loaded = Assessment.load("pacu.toml")
    assert "fish.csv has changed" in loaded.advise(**QUICK).summary["status"]
    assert Assessment.load(loaded.save("pacu.toml")).doubts == stock.doubts
    Path("home/data/fish.csv").unlink()
    with pytest.raises(InputError, match=r"fish\.csv"):
        Assessment.load("pacu.toml")


def test_saving_keeps_comments_and_never_replaces_another_kind_of_file(stock):
    path = stock.save("pacu.toml")
    path.write_text(path.read_text().replace("M = 0.3", "M = 0.3  # from tagging"))
    Assessment.load(path).save(path, seed=4)
    assert "M = 0.3  # from tagging" in path.read_text()
    Path("sweep.toml").write_text("years = 10")
    for name in ("sweep.toml", "home/data/fish.csv"):
        with pytest.raises(InputError, match="Choose another"):
            stock.save(name)


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("format = 1\n\n[traits]\nk = 0.2\nlinf = 50", 5, "'linf'.*l_inf"),
        ('[[data]]\npath = "a.csv"\n[[data]]\npath = "b.csv"\nunit = "mm"', 5, "'unit'.*units"),
        ('[[data]]\npath = "a.csv"\ndecimal = ","\n[[data]]\npath = "b.csv"\ndecimal = ";"', 6, "decimal is"),
        ('[[data]]\npath = "a.csv"\n\n[data.roles]\nCT = "size"', 4, "'size'"),
        ('[[data]]\npath = "a.csv"\n[[data]]\nsheet = "A"', 3, "needs a path"),
        ("[advice]\nseed = 2\nmin_spr = 0.4", 3, "Write 40"),
        ('[advice]\n# seed = 1\n"seed" = "one"', 3, "seed is"),
        ("[traits]\nM = \"__import__('os')\"", 2, "must be a number"),
        ("\n[trait]\nM = 0.3", 2, "'trait'.*traits"),
        ("format = 1\ntraits.M = -1", 2, "M is -1"),
        ("[traits]\nM = 0,3", 2, "not TOML"),
        ('[data]\npath = "a.csv"', 1, r"\[\[data\]\]"),
        ("# mine\nformat = 99\nnovelty = 1", 2, "later Workbench"),
    ],
)
def test_a_bad_key_gets_a_sentence_with_its_line(text, line, words):
    Path("pacu.toml").write_text(text)
    with pytest.raises(InputError, match=f"pacu.toml, line {line}: .*{words}"):
        Assessment.load("pacu.toml")


@settings(max_examples=25)
@given(
    st.text(st.characters(exclude_categories=["Cs"]), min_size=1),
    st.text(st.characters(exclude_categories=["Cs"]), min_size=1),
)
def test_any_heading_or_label_comes_back(heading, label):
    choices = {"more": ["a.csv"], "files": {"a.csv": {"units": {heading: "mm"}}}, "where": {heading: label}}
    write_stock("pacu.toml", choices)
    assert read_stock("pacu.toml") == choices


def test_flags_override_the_file_and_leave_it_as_it_was():
    path = Assessment(l_inf=100, k=0.22, M=0.3, Z=0.5).save("pacu.toml", temperature=20)
    before = path.read_bytes()
    assert main(["assess", "pacu.toml", "--trait", "M=0.35"]) == 0
    assert "M is 0.35 a year" in Path("reports/pacu-assessment.html").read_text(encoding="utf-8")
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    ("flags", "words"), [(["huge.csv"], "limit is 50 MB"), (["--out", "fish.csv/x"], "Nothing can be written")]
)
def test_what_cannot_succeed_is_refused_before_any_work(monkeypatch, capsys, flags, words):
    monkeypatch.setattr(Assessment, "__init__", lambda *_, **__: pytest.fail("the work began"))
    FISH.to_csv("fish.csv", index=False)
    with Path("huge.csv").open("wb") as file:
        file.truncate(51_000_000)
    assert main(["assess", "fish.csv", *flags]) == 1
    assert re.fullmatch(f"workbench: .*{words}.*\n", capsys.readouterr().err)


@pytest.mark.parametrize("library", ["numpy.linalg", "pandas.core.frame"])
def test_ctrl_c_while_the_libraries_load_gets_one_sentence(library):
    code = f"""import signal, sys
sys.addaudithook(lambda event, what: (event, *what[:1]) == ("import", {library!r}) and signal.raise_signal(2))
from workbench.cli import main
sys.exit(main(["assess", "fish.csv"]))"""
    ended = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (ended.returncode, ended.stderr) == (130, "workbench: Stopped by Ctrl+C. Your files are as they were.\n")
