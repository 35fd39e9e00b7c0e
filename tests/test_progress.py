"""Progress bars show in a terminal and in Jupyter, and nowhere else."""

import os
import re
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import workbench
from workbench import report
from workbench._base.progress import progress_bar
from workbench._text import speaking

# The command, with bars that do not wait for a slow run.
COMMAND = """
import sys
from workbench._base import progress
from workbench.cli import main
class Prompt(progress.tqdm):
    def __init__(self, steps, **options):
        super().__init__(steps, **options | {"delay": 0, "mininterval": 0, "ncols": 80, "nrows": 24})
progress.tqdm = Prompt
sys.exit(main())
"""
CELL = "from workbench._base.progress import progress_bar\nprint(sum(progress_bar(range(5), unit='fish')), 'in all')"


def drawn(capsys, **options):
    assert list(progress_bar("abc", unit="years", **options)) == ["a", "b", "c"]
    return capsys.readouterr().err


def test_a_bar_shows_only_in_a_terminal_and_only_if_wanted(capsys, monkeypatch):
    assert drawn(capsys) == ""
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    assert re.search("3/3 .* years/s", drawn(capsys))
    assert drawn(capsys, wanted=False) == ""
    with speaking("pt"):
        assert drawn(capsys).endswith("3/3 [00:00<00:00]\n")


def test_every_bar_of_the_package_is_made_in_one_place():
    files = Path(workbench.__file__).parent.rglob("*.py")
    assert [file.name for file in files if re.search(r"\b(tqdm|trange)\(", file.read_text("utf-8"))] == ["progress.py"]


@pytest.mark.slow
def test_a_bar_shows_in_jupyter_but_not_on_the_page_made_of_the_same_notebook(write_notebook, tmp_path):
    path = write_notebook("counting", CELL)
    outputs = NotebookClient(nbformat.read(path, 4), kernel_name="python3").execute().cells[0].outputs
    assert "5/5" in "".join(output.text for output in outputs)
    page = report.export(path, tmp_path / "out").read_text("utf-8")
    assert "10 in all" in page
    assert "fish/s" not in page


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no pseudo-terminals of this kind")
@pytest.mark.parametrize(
    ("arguments", "bar"), [("sweep stocks.toml --workers 1", "2/2"), ("report sum.ipynb", "1 of 1 pages")]
)
def test_a_command_draws_its_bar_in_a_terminal_and_not_in_a_pipe(arguments, bar, write_notebook, tmp_path):
    def run(folder, stderr):
        folder.mkdir()
        (folder / "stocks.toml").write_text("years = 5\n[stock]\nl_inf = [80, 90]\nbeta = 2\n")
        write_notebook(f"{folder.name}/sum", "1 + 1")
        return subprocess.Popen([sys.executable, "-c", COMMAND, *arguments.split()], cwd=folder, stderr=stderr)

    with run(tmp_path / "piped", subprocess.PIPE) as process:
        assert (process.communicate()[1], process.returncode) == (b"", 0)

    screen, terminal = os.openpty()
    shown = b""
    with run(tmp_path / "watched", terminal), suppress(OSError):  # Linux ends a closed terminal with an error
        os.close(terminal)
        while more := os.read(screen, 4096):
            shown += more
    os.close(screen)
    assert bar.encode() in shown
