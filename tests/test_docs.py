import re
from dataclasses import replace
from pathlib import Path
from textwrap import dedent

import pytest

import workbench
from workbench import report, santos
from workbench._base.allowances import ALLOWANCES
from workbench.panel import Panel

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
ALL_PAGES = [*PAGES, ROOT / "README.pt.md", *sorted((ROOT / "docs" / "walks").glob("*.md"))]
EXAMPLES = [
    pytest.param(code, id=f"{page.stem}-{number}")
    for page in PAGES
    for number, code in enumerate(re.findall(r"(?s)```python\n(.*?)```", page.read_text(encoding="utf-8")))
]


@pytest.mark.parametrize("code", EXAMPLES)
def test_an_example_runs_on_its_own(code, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    namespace = {}
    exec(dedent(code), namespace)
    assert [value.message for value in namespace.values() if isinstance(value, Panel) and value.error] == []


def test_the_estimator_of_the_architecture_page_works():
    (code,) = re.findall(r"(?s)```python\n(.*?)```", (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8"))
    exec(dedent(code), namespace := {})
    fit = namespace["mean_length"]({"length": [30, 35, 40], "number": [10, 20, 10]})
    assert (fit.mean_length, fit.notes[-1].level, len(fit.sample(9))) == (35, "warning", 9)


def anchors(page):
    """As GitHub makes them from headings."""
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text(encoding="utf-8"))
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("page", ALL_PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    broken = []
    for path, anchor in re.findall(r'(?:\]\(|src=")([^)#"]*)#?([^)"]*)', page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        if not target.exists() or (anchor and target.suffix == ".md" and anchor not in anchors(target)):
            broken.append(f"{path}#{anchor}")
    assert broken == []


def test_the_api_page_names_real_calls():
    text = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    rows = re.findall(r"(?m)^\|[^|]+\| (`[^|]+) \| (`[^|]+) \|$", text)
    assert len(rows) > 10
    for modules, names in rows:
        homes = [getattr(workbench, name, workbench) for name in re.findall(r"`(\w+)`", modules)]
        assert [name for name in re.findall(r"`(\w+)`", names) if not any(hasattr(home, name) for home in homes)] == []


def headline_figures(page, heading):
    section = (ROOT / page).read_text(encoding="utf-8").split(f"## {heading}\n")[1].split("\n## ")[0]
    return re.findall(r"\d+(?:[.,]\d+)*%?", section)


def test_both_readmes_give_the_headline_figures_of_the_evidence():
    english = headline_figures("README.md", "Headline figures")
    portuguese = headline_figures("README.pt.md", "Principais números")
    assert [figure.translate(str.maketrans(".,", ",.")) for figure in portuguese] == english
    evidence = (ROOT / "docs" / "evidence.md").read_text(encoding="utf-8")
    assert [figure for figure in english if not re.search(rf"(?<![\d.,]){re.escape(figure)}(?!\d)", evidence)] == []


def test_the_example_experiment_runs(tmp_path):
    (text,) = re.findall(r"(?s)```toml\n(.*?)```", (ROOT / "docs" / "experiments.md").read_text(encoding="utf-8"))
    (tmp_path / "trial.toml").write_text(text, encoding="utf-8")
    table = santos.sweep(replace(santos.load_experiment(tmp_path / "trial.toml"), method="equilibrium"))
    assert table.status.tolist() == ["stable"] * 12


def test_the_readme_links_every_notebook_and_page():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert [path.name for path in [*report.bundled_notebooks(), *PAGES[1:]] if path.name not in readme] == []


def test_the_manual_lists_every_allowance_with_its_value():
    rows = re.findall(r"(?m)^\| `(\w+)` \| ([\d.]+) \|", (ROOT / "docs" / "advice.md").read_text(encoding="utf-8"))
    listed = {name: float(value) for name, value in rows if name in ALLOWANCES}
    assert listed == {name: one.value for name, one in ALLOWANCES.items()}
