import json
import shutil
import signal
import subprocess
import sys
import time
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

from workbench import InputError, __version__, cli, published, santos
from workbench.santos import Experiment
from workbench.santos._experiments import sweep as _sweep
from workbench.santos._experiments import workers as _workers

SMALL = Experiment(
    stock={"l_inf": 90.6, "beta": [2, 3], "capacity": 4000},
    fishery={"encounter": [0, 0.3], "min_length": "maturity"},
    years=60,
    fishing_from=30,
    founders=500,
    replicates=2,
)
TOML = "years = {years}\nreplicates = 12\n[stock]\nl_inf = 90.6\nbeta = [2, {beta}]\ncapacity = 5000\n"


def wait_until(condition):
    deadline = time.monotonic() + 200
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def finished(journal):
    return journal.read_bytes().count(b"\n") - 1 if journal.exists() else 0


@pytest.mark.parametrize("method", ["counts", "individuals"])
def test_a_row_depends_only_on_the_seed_and_its_own_cell(method):
    table = santos.sweep(small := replace(SMALL, method=method), workers=1)
    assert len(table) == table.seed.nunique() == 8
    assert table.equals(santos.sweep(small, workers=3))
    other = santos.sweep(replace(small, stock={"capacity": 4000, "beta": [5, 3.0], "l_inf": 90.6, "bits": 128}))
    assert other.biomass[other.beta == 3].tolist() == table.biomass[table.beta == 3].tolist()
    assert not santos.sweep(replace(small, seed=2)).biomass.isin(table.biomass).any()


def test_a_row_is_the_plain_run_with_its_seed():
    row = santos.sweep(SMALL).iloc[2]
    stock, law = (
        santos.Stock(l_inf=90.6, beta=2, capacity=4000),
        santos.Fishery(encounter=0.3, min_length=row.min_length),
    )
    run = santos.simulate(stock, {30: law}, years=60, seed=row.seed, start=santos.Founders(number=500))
    assert row[list(santos.QUANTITIES)].tolist() == approx(run.summary.tolist())
    assert row.min_length == approx(run.series.maturity_length.loc[24:29].mean())


def test_the_shipped_experiments_give_the_printed_tables():
    tables = {
        name: santos.sweep(replace(santos.load_experiment(name), method="equilibrium")) for name in santos.EXPERIMENTS
    }
    grid, printed = tables["anjos2017_grid"].query("encounter > 0"), published.table("anjos2017-A.2")
    both = grid.merge(printed, on=["l_inf", "beta"]).dropna(subset="k_y")
    both = both.query("l_inf != 80 or beta != 2")  # the table's known exception
    assert len(grid) == len(printed)
    assert both.maturity_length_x.tolist() == approx(both.maturity_length_y.tolist(), rel=0.025)
    laws = tables["anjos2013_pintado"].query("encounter == 0.3")
    assert laws.catch[:3].tolist() == approx(published.table("anjos2013-3").catch.tolist(), rel=0.01)
    both = tables["anjos2017_barbado"].merge(published.table("anjos2017-5.2"), on=["quali", "encounter", "boats"])
    assert both.catch_x.tolist() == approx(
        published.table("anjos2017-5.2").merge(both[["encounter", "boats"]], "right").catch.tolist(), rel=0.01
    )
    assert set(tables["anjos2017_viability"].query("l_inf <= 30").status) == {"extinct"}


def test_a_failing_cell_is_reported_and_the_rest_run():
    with pytest.warns(UserWarning, match="1 of 3 runs failed.*beta is -1"):
        table = santos.sweep(Experiment(stock={"l_inf": 90, "beta": [2, -1, 3]}, method="equilibrium"))
    assert table.status.tolist() == ["stable", "failed", "stable"]


def test_a_journal_resumes_even_with_its_last_line_cut(tmp_path, monkeypatch):
    table = santos.sweep(SMALL, journal=(journal := tmp_path / "journal"))
    journal.write_bytes(journal.read_bytes()[:-30])
    ran, run_cell = [], _sweep.run_cell
    monkeypatch.setattr(_sweep, "run_cell", lambda *arguments: ran.append(1) or run_cell(*arguments))
    for _ in range(2):
        assert santos.sweep(SMALL, journal=journal).equals(table)
    assert len(ran) == 1

    content = journal.read_bytes()
    for field, value, name in [
        ("years", 61, "years"),
        ("stock", santos.BARBADO, "grid"),
        ("replicates", 7, "replicates"),
    ]:
        with pytest.raises(InputError, match=f"differs in {name}, so"):
            santos.sweep(replace(SMALL, **{field: value}), journal=journal)
    assert journal.read_bytes() == content
    journal.write_text("my notes")
    with pytest.raises(InputError, match="not a sweep's journal"):
        santos.sweep(SMALL, journal=journal)


def test_a_journal_of_format_1_still_resumes(tmp_path):
    journal = Path(shutil.copy(Path(__file__).with_name("formats") / "format-1-journal.jsonl", tmp_path))
    kept = [json.loads(line)["results"]["biomass"] for line in journal.read_text().splitlines()[1:]]
    assert set(kept) < set(santos.sweep(SMALL, journal=journal).biomass)
    assert finished(journal) == 8


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[stock]\nlinf = 90", "linf"),
        ("year = 5\n[stock]\nl_inf = 90\nbeta = 2", "'year'"),
        ("[stock]\nl_inf = 90,6", "not valid TOML.*line 2"),
        ("[stock]\nl_inf = 90", "no beta"),
        ("[stock]\nl_inf = 90\nbeta = []", "list of values"),
        ("[stock]\nl_inf = 90\nbeta = 2\n[fishery]\nboats = 2", "no encounter"),
        ("replicates = 1_000_000\n[stock]\nl_inf = 90\nbeta = 2", "limit is 200,000"),
    ],
)
def test_a_bad_file_is_refused_before_anything_runs(tmp_path, text, message):
    (path := tmp_path / "bad.toml").write_text(text, encoding="utf-8-sig")
    with pytest.raises(InputError, match=message):
        santos.load_experiment(path)


def test_the_command_reports_failures_and_spares_other_files(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("mine.toml").write_text(TOML.format(years=5, beta=-1))
    assert cli.main(["sweep", "mine.toml", "--replicates=2"]) == 1
    assert "2 failed: beta is -1" in capsys.readouterr().err
    assert len(pd.read_csv("mine.csv")) == 4
    assert cli.main(["sweep", "mine.toml", "--out=mine.toml"]) == 1
    assert Path("mine.toml").read_text().startswith("years")


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="Ctrl+C cannot be sent to one process on Windows")
def test_ctrl_c_ends_even_long_runs_and_loses_nothing(tmp_path):
    # The first stock dies out at once, and the second would take minutes.
    (tmp_path / "e.toml").write_text("years = 3_000_000\n[stock]\nl_inf = [20, 90]\nbeta = 2\n")
    command = [
        sys.executable,
        "-c",
        "import signal, sys, workbench.cli as c; signal.signal(2, signal.default_int_handler); sys.exit(c.main())",
    ]
    with subprocess.Popen([*command, "sweep", "e.toml"], cwd=tmp_path, stderr=subprocess.PIPE) as process:
        wait_until(lambda: finished(tmp_path / "e.csv.jsonl"))
        process.send_signal(signal.SIGINT)
        assert b"the same command resumes" in process.communicate()[1]
    assert (process.returncode, finished(tmp_path / "e.csv.jsonl")) == (130, 1)


@pytest.fixture
def start(tmp_path):
    """Start a module as a process, with its complaints in a file."""
    with ExitStack() as stack:

        def start(*command, log="others.log"):
            errors = stack.enter_context((tmp_path / log).open("ab"))
            process = subprocess.Popen([sys.executable, "-m", *command], cwd=tmp_path, stderr=errors)
            stack.callback(lambda: (process.kill(), process.wait()))
            return process

        yield start


@pytest.mark.slow
def test_a_cluster_that_loses_its_worker_and_then_its_scheduler_says_so_and_loses_nothing(tmp_path, start):
    pytest.importorskip("distributed")
    (tmp_path / "e.toml").write_text(TOML.format(years=8000, beta=3))
    local, journal, log = santos.sweep(tmp_path / "e.toml"), tmp_path / "e.csv.jsonl", tmp_path / "sweep.log"
    alone = ["--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0"]
    scheduler = start("dask", "scheduler", *alone, "--port=0", "--scheduler-file=address.json")
    wait_until((file := tmp_path / "address.json").exists)
    wait_until(lambda: file.read_text().endswith("}"))
    address = json.loads(file.read_text())["address"]
    joining = ("dask", "worker", address, *alone, "--no-nanny", "--nthreads=1")
    worker, command = start(*joining), start("workbench", "sweep", "e.toml", f"--scheduler={address}", log=log.name)

    wait_until(lambda: finished(journal) >= 2)
    worker.kill()
    wait_until(lambda: "no workers left" in log.read_text(errors="replace"))
    before = finished(journal)
    start(*joining)
    wait_until(lambda: finished(journal) > before)
    scheduler.kill()
    assert command.wait(200) == 1
    said = log.read_text(errors="replace")
    assert all(words in said for words in ("was lost", "resumes"))
    assert "Traceback" not in said
    assert before < finished(journal) < len(local)
    assert santos.sweep(tmp_path / "e.toml", journal=journal).equals(local)


def test_short_runs_give_the_same_table_on_processes(tmp_path, monkeypatch):
    experiment = santos.Experiment(stock={"l_inf": list(range(60, 130)), "beta": [2, -1]}, method="equilibrium")
    moved, on_processes = [], _workers._on_processes
    monkeypatch.setattr(_workers, "_WORTH_PROCESSES", 0)
    monkeypatch.setattr(_workers, "_on_processes", lambda *job, batch: moved.append(1) or on_processes(*job, batch))
    with pytest.warns(UserWarning, match="70 of 140 runs failed"):
        alone, shared = (santos.sweep(experiment, workers=n, journal=tmp_path / f"{n}.jsonl") for n in (1, 2))
    assert moved == [1]
    assert shared.equals(alone)
    assert {json.loads(line)["version"] for line in (tmp_path / "2.jsonl").read_text().splitlines()} == {__version__}
