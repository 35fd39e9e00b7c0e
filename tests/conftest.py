import os
from pathlib import Path

import nbformat
import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """The tests that run notebooks stay in one worker, so that each notebook is run once."""
    for item in items:
        if item.path.parent.name == "lessons" or item.path.name in ("test_notebooks.py", "test_labels.py"):
            item.add_marker(pytest.mark.xdist_group("notebooks"))


@pytest.fixture
def outside():
    """Other people's data with known answers, which may not be copied into the project."""
    folder = Path(os.environ.get("WORKBENCH_OUTSIDE_DATA") or Path(__file__).resolve().parents[2] / "shared/outside")
    if not folder.is_dir():
        pytest.skip("set WORKBENCH_OUTSIDE_DATA to the folder of outside data")
    return folder


@pytest.fixture
def write_notebook(tmp_path):
    """Cells that begin with "# " are Markdown."""

    def write(name, *sources):
        v4 = nbformat.v4
        cells = [(v4.new_markdown_cell if text.startswith("# ") else v4.new_code_cell)(text) for text in sources]
        nbformat.write(v4.new_notebook(cells=cells), tmp_path / f"{name}.ipynb")
        return tmp_path / f"{name}.ipynb"

    return write
