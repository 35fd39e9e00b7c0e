import re
from dataclasses import replace
from pathlib import Path

import pytest

from workbench import report, santos
from workbench.panel import Panel

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLES = [
    pytest.param(code, id=f"{page.stem}-{number}")
    for page in PAGES
    for number, code in enumerate(re.findall(r"(?s)```python\n(.*?)```", page.read_text(encoding="utf-8")))
]


@pytest.mark.parametrize("code", EXAMPLES)
def test_an_example_runs_on_its_own(code, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    namespace = {}
    exec(code, namespace)
    assert [value.message for value in namespace.values() if isinstance(value, Panel) and value.error] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\(([^)#]+)[^)]*\)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_the_example_experiment_runs(tmp_path):
    (text,) = re.findall(r"(?s)```toml\n(.*?)```", (ROOT / "docs" / "experiments.md").read_text(encoding="utf-8"))
    (tmp_path / "trial.toml").write_text(text, encoding="utf-8")
    table = santos.sweep(replace(santos.load_experiment(tmp_path / "trial.toml"), method="equilibrium"))
    assert table.status.tolist() == ["stable"] * 12


def test_the_readme_links_every_notebook_and_page():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert [path.name for path in [*report.bundled_notebooks(), *PAGES[1:]] if path.name not in readme] == []
