import subprocess
import sys
import tomllib
from pathlib import Path

import numba
import pytest
import yaml

from workbench._base.jit import compiled
from workbench.cli import _precompile

ROOT = Path(__file__).resolve().parents[1]


def test_the_conda_environment_lists_the_projects_dependencies():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    *from_conda, from_pip = yaml.safe_load((ROOT / "environment.yml").read_text(encoding="utf-8"))["dependencies"]
    expected = [*project["dependencies"], f"python{project['requires-python']}", "pip", "--editable ."]
    assert sorted([*from_conda, *from_pip["pip"]]) == sorted(expected)


def test_importing_the_package_loads_nothing_heavy():
    code = (
        "import sys, workbench; print(*{'numba', 'pandas', 'matplotlib', 'pmdarima', 'jupyterlab'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == ""


def test_code_compiles_where_no_cache_can_be_written():
    namespace = {}
    exec("def double(x): return 2 * x", namespace)  # with no source file, numba has nowhere to cache
    double = compiled()(namespace["double"])
    assert isinstance(double, numba.core.dispatcher.Dispatcher)
    assert double(4) == 8


@pytest.mark.slow
def test_after_precompiling_a_new_process_compiles_nothing():
    with _precompile.in_background() as process:
        assert process.wait() == 0
    code = """
from numba.core import event
from workbench import lengths, management, pirarucu, santos, species
with event.install_recorder("numba:compile") as compilations:
    santos.simulate(santos.PINTADO, santos.Fishery(encounter=0.3), years=3)
    pirarucu.basins(pirarucu.Lake(), size=3)
    samples = lengths.simulated_samples(months=8, width=2)
    lengths.growth(samples, k=0.6, recruitments=1)
    lengths.elefan(samples, seasonal=True, k=(0.3, 1), max_age=4, replicates=40).surface(2)
    lengths.score(samples, l_inf=50, k=1, t_anchor=0)
    lengths.lbspr(samples, l_inf=50, m_over_k=2, maturity_length=25, dome=(30, 45), rules='reference')
    management.project(species.JAU, management.Rule(F=1), M=1, sl50=40, steepness=1, heritability=0, M_warm=2)
print(len(compilations.buffer))
"""
    assert int(subprocess.check_output([sys.executable, "-c", code])) == 0


def test_precompiling_ends_with_its_block():
    with _precompile.in_background() as process:
        assert process.poll() is None
    assert process.returncode not in (0, None)


@pytest.mark.slow
def test_editing_a_helper_recompiles_its_callers_in_other_files(tmp_path):
    head = "from workbench._base.jit import compiled\n"
    (tmp_path / "caller.py").write_text(head + "from helper import one\n@compiled()\ndef two(): return 2 * one()\n")
    for value in (1, 50):
        (tmp_path / "helper.py").write_text(head + f"@compiled()\ndef one(): return {value}\n")
        command = [sys.executable, "-c", "import caller; print(caller.two())"]
        assert int(subprocess.check_output(command, cwd=tmp_path)) == 2 * value


@pytest.mark.slow
def test_the_cache_is_used_again_after_an_upgrade_moves_a_function(tmp_path):
    head = "from workbench._base.jit import compiled\n"
    command = [sys.executable, "-Bc", "from caller import two; two(); print(len(two.stats.cache_hits))"]
    for gap in ("", "\n\n"):  # numba names its files after the line number, so the old ones stay
        (tmp_path / "helper.py").write_text(head + gap + "@compiled()\ndef one(): return 1\n")
        (tmp_path / "caller.py").write_text(
            head + gap + "from helper import one\n@compiled()\ndef two(): return one()\n"
        )
        assert [int(subprocess.check_output(command, cwd=tmp_path)) for _ in range(2)] == [0, 1]


def test_a_lessons_first_imports_leave_out_what_is_slow_and_seldom_needed():
    slow = {"scipy.stats", "scipy.optimize", "networkx", "workbench.report", "workbench.timeseries"}
    imports = "import sys; from workbench import classic, figures, panel, published, santos"
    code = f"{imports}; print(*{slow} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == ""


@pytest.mark.slow
def test_editing_a_helpers_helper_recompiles_its_callers(tmp_path):
    head = "from workbench._base.jit import compiled, helper, inlined\n"
    (tmp_path / "top.py").write_text(head + "from middle import two\n@compiled()\ndef four(): return 2 * two()\n")
    (tmp_path / "middle.py").write_text(head + "from bottom import one\n@helper\ndef two(): return 2 * one()\n")
    for value in (1, 50):
        (tmp_path / "bottom.py").write_text(head + f"@inlined\ndef one(): return {value}\n")
        command = [sys.executable, "-Bc", "import top; print(top.four())"]
        assert int(subprocess.check_output(command, cwd=tmp_path)) == 4 * value
