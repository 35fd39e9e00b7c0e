"""A built wheel, in a new environment outside the checkout. This fetches the dependencies, so it runs only in CI."""

import os
import subprocess
import sys
import venv
from pathlib import Path

import pytest
from jupyterlab_driver import browser, panel_on, run_notebook, server

from workbench import report

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not os.environ.get("CI"), reason="it installs packages; set CI=true to run it"),
]


def test_the_wheel_works_in_a_folder_with_accents_and_no_utf8_locale(tmp_path):
    (home := tmp_path / "Área de trabalho").mkdir()
    build = [sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", f"--wheel-dir={home}"]
    subprocess.run([*build, Path(__file__).resolve().parents[1]], check=True)
    venv.create(home / "ambiente")
    programs = home / "ambiente" / ("Scripts" if os.name == "nt" else "bin")
    install = [sys.executable, "-m", "pip", f"--python={home / 'ambiente'}", "install", "--quiet", "--no-compile"]
    subprocess.run([*install, *home.glob("*.whl")], check=True)

    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0", "PYTHONPATH": ""}
    with server(home, [programs / "workbench"], PYTHONPATH="") as lab, browser() as chromium:
        assert "Mean length at maturity" in panel_on(run_notebook(chromium, lab, "start_here.ipynb")).inner_text()
    assert len(list(home.glob("notebooks/**/[!.]*.ipynb"))) >= len(report.bundled_notebooks())

    (home / "ensaio.toml").write_text('method = "equilibrium"\n[stock]\nl_inf = 90\nbeta = [2, 3]\n')
    for arguments in (
        ["report", "start_here", "--language=pt"],
        ["sweep", "ensaio.toml"],
        ["reproduce", "anjos2017-5.3"],
    ):
        subprocess.run([programs / "workbench", *arguments], cwd=home, env=os.environ | ascii_only, check=True)
    page = (home / "reports" / "start_here.pt.html").read_text(encoding="utf-8")
    assert all(text in page for text in ("γ", "Comece aqui", "Tamanho de maturação"))
    listing = "from workbench import santos; print(len(santos.EXPERIMENTS))"
    assert int(subprocess.check_output([programs / "python", "-c", listing], cwd=home)) == 4
