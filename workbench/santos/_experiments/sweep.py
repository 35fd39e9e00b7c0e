"""Running every cell of an experiment, on this machine or on a cluster."""

import sys
import warnings
from contextlib import closing
from dataclasses import fields
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd
from tqdm import tqdm

from workbench import __version__
from workbench._base.checks import whole
from workbench._base.cores import cores
from workbench._base.progress import progress_bar
from workbench._text import InputError, Note
from workbench.santos._experiments.experiment import Cell, Experiment, load_experiment, run_cell
from workbench.santos._experiments.journal import add_to_journal, open_journal
from workbench.santos._experiments.workers import here, on_cluster
from workbench.santos._model.census import QUANTITIES
from workbench.santos._model.parameters import Fishery, Stock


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

    >>> from workbench import santos
    >>> experiment = santos.Experiment(stock={"l_inf": [60, 90], "beta": 2}, method="equilibrium")
    >>> santos.sweep(experiment, workers=1)["maturity_length"].round().tolist()
    [41.0, 59.0]
    """
    experiment = experiment if isinstance(experiment, Experiment) else load_experiment(experiment)
    if workers is not None and scheduler is not None:
        raise InputError("workers counts local cores, and a scheduler has its own. Pass only one of them.")
    workers = cores() if workers is None else whole("workers", workers, 1)
    cells, path = experiment._cells(), journal and Path(journal).expanduser()
    results = open_journal(path, experiment._settings()) if path else {}
    waiting = {key: cell for key, cell in cells.items() if key not in results}
    job, done = partial(_run, experiment, __version__), len(cells) - len(waiting)
    if scheduler and waiting:
        finished = on_cluster(job, waiting, scheduler, partial(tqdm.write, file=sys.stderr))
    else:
        finished = here(job, waiting, workers)
    try:
        with (
            closing(finished),
            progress_bar(unit=Note("runs"), wanted=progress, total=len(cells), initial=done, delay=1) as bar,
        ):
            for key, result in finished:
                results[key] = _failed(result) if isinstance(result, Exception) else result
                if path and not isinstance(result, Exception):
                    add_to_journal(path, key, result)
                bar.update()
    except InputError as error:
        kept = Note("The finished runs are in {path}, and the same sweep resumes from them.", path=path)
        raise InputError(
            "{error}\n{kept}", error=str(error), kept=kept if path else Note("With a journal, a sweep would resume.")
        ) from None
    table = _table(cells, results)
    if len(failed := table.loc[table["status"] == "failed", "error"]):
        warnings.warn(
            Note(
                "{n} of {total} runs failed. The first: {error}", n=len(failed), total=len(table), error=failed.iloc[0]
            ),
            stacklevel=2,
        )
    return table


def _failed(error: Exception) -> dict[str, Any]:
    cause = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
    return {"status": "failed", "error": cause}


def _run(experiment: Experiment, version: str, cell: Cell) -> dict[str, Any]:
    if version != __version__:
        raise InputError(
            "A worker has Fishery Workbench {version}, and not {ours}. Install the same on all.",
            version=__version__,
            ours=version,
        )
    return run_cell(experiment, cell)


def _table(cells: dict[str, Cell], results: dict[str, dict[str, Any]]) -> pd.DataFrame:
    named = {name for cell in cells.values() for name in cell}
    parameters = [field for kind in (Stock, Fishery) for field in fields(kind) if field.name in named]
    defaults = {field.name: field.default for field in parameters if field.name not in ("l_inf", "beta", "encounter")}
    columns = [*(field.name for field in parameters), "replicate", "seed", "status", "end_year", *QUANTITIES, "error"]
    rows = [{**defaults, "error": "", **cell, **results[key]} for key, cell in cells.items()]
    return pd.DataFrame(rows, columns=columns).astype({"seed": "Int64", "end_year": "Int64"})
