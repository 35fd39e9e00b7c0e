"""What the tests and the examples in the package's docstrings share."""

import os

import pytest

# Test workers already use every core. The libraries read these when numpy is first imported.
for library in ("OMP", "OPENBLAS", "MKL"):
    os.environ.setdefault(f"{library}_NUM_THREADS", "1")

DISPLAY = {"display.width": 120, "display.max_columns": 50, "display.max_rows": 60, "display.precision": 6}


@pytest.fixture(autouse=True)
def _example_as_pasted(request):
    """Run a docstring's example as a reader would: with nothing imported yet, in an empty folder."""
    if not isinstance(request.node, pytest.DoctestItem):
        yield
        return
    import pandas as pd

    import workbench

    request.node.dtest.globs = {"__name__": "__main__"}
    request.getfixturevalue("monkeypatch").chdir(request.getfixturevalue("tmp_path"))
    with pd.option_context(*(part for option in DISPLAY.items() for part in option)):
        yield
    workbench.set_language("en")
