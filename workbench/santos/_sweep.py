"""Running every cell of an experiment, on this machine or on a cluster."""

import os
import warnings
from collections.abc import Iterator
from concurrent.futures import Executor, ThreadPoolExecutor, as_completed
from contextlib import contextmanager
from dataclasses import fields
from pathlib import Path
from threading import Event
from typing import Any

import pandas as pd
from tqdm import tqdm

from workbench import __version__
from workbench._checks import InputError, whole
from workbench.santos._census import QUANTITIES
from workbench.santos._experiment import Cell, Experiment, load_experiment, run_cell
from workbench.santos._journal import add_to_journal, open_journal
from workbench.santos._parameters import Fishery, Stock
from workbench.santos._simulate import stop_signal

_PATIENCE = 30  # seconds for a cluster to answer


def sweep(
    experiment: Experiment | str | Path,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    journal: str | Path | None = None,
    progress: bool = True,
) -> pd.DataFrame:
    """Run an `Experiment`, a TOML file or one of `EXPERIMENTS`. The table does not depend on who ran what, or when.

    A row holds a run's parameters, ``replicate``, ``seed`` and ``status``, the ``end_year`` of a stock that died out or
    overshot, and its summary. One that could not run has the status "failed" and an ``error``.

    Parameters
    ----------
    workers : how many cores to use here; by default all.
    scheduler : the address of a Dask scheduler, whose workers run the cells instead.
    journal : a file to which each finished run is added. With the same file and experiment, a sweep resumes.
    """
    experiment = experiment if isinstance(experiment, Experiment) else load_experiment(experiment)
    if workers is not None and scheduler is not None:
        raise InputError("workers counts local cores, and a scheduler has its own. Pass only one of them.")
    workers = _cores() if workers is None else whole("workers", workers, 1)
    cells, path = experiment._cells(), journal and Path(journal).expanduser()
    results = open_journal(path, experiment._settings()) if path else {}
    waiting = [key for key in cells if key not in results]
    with (
        _cluster(scheduler) if scheduler and waiting else _threads(workers) as executor,
        tqdm(total=len(cells), initial=len(cells) - len(waiting), unit=" runs", delay=1, disable=not progress) as bar,
    ):
        futures = {executor.submit(_run, experiment, cells[key], __version__): key for key in waiting}
        for future in as_completed(futures):
            key = futures[future]
            try:
                results[key] = future.result()
            except Exception as error:
                cause = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
                results[key] = {"status": "failed", "error": cause}
            else:
                if path:
                    add_to_journal(path, key, results[key])
            bar.update()
    table = _table(cells, results)
    if len(failed := table.loc[table["status"] == "failed", "error"]):
        warnings.warn(f"{len(failed)} of {len(table)} runs failed. The first: {failed.iloc[0]}", stacklevel=2)
    return table


def _run(experiment: Experiment, cell: Cell, version: str) -> dict[str, Any]:
    if version != __version__:
        raise InputError(f"A worker has Fishery Workbench {__version__}, and not {version}. Install the same on all.")
    return run_cell(experiment, cell)


def _table(cells: dict[str, Cell], results: dict[str, dict[str, Any]]) -> pd.DataFrame:
    named = {name for cell in cells.values() for name in cell}
    parameters = [field for kind in (Stock, Fishery) for field in fields(kind) if field.name in named]
    defaults = {field.name: field.default for field in parameters if field.name not in ("l_inf", "beta", "encounter")}
    columns = [*(field.name for field in parameters), "replicate", "seed", "status", "end_year", *QUANTITIES, "error"]
    rows = [{**defaults, "error": "", **cell, **results[key]} for key, cell in cells.items()]
    return pd.DataFrame(rows, columns=columns).astype({"seed": "Int64", "end_year": "Int64"})


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def _threads(workers: int) -> Iterator[Executor]:
    """The compiled loops release Python's lock, so threads use every core and need no start-up."""
    stop = Event()
    executor = ThreadPoolExecutor(workers, initializer=stop_signal.set, initargs=(stop,))
    try:
        yield executor
    finally:
        stop.set()
        executor.shutdown(cancel_futures=True)


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError('A cluster needs Dask. Install it with: pip install "dask[distributed]"') from None
    try:
        client = Client(address, timeout=_PATIENCE, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(
            f"No Dask scheduler answers at {address!r}. Use the address that `dask scheduler` prints."
        ) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_PATIENCE)
        except TimeoutError:
            raise InputError(f"The scheduler has no workers. Start some with: dask worker {address}") from None
        yield client.get_executor(pure=False)
