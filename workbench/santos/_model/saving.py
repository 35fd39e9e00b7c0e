"""A run in one file: NumPy's npz archive, with a header in JSON and no pickle."""

import io
import json
from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from workbench import __version__
from workbench._base.files import write_whole
from workbench._text import InputError
from workbench.santos._model.census import Census
from workbench.santos._model.kernels.classes import AGE, LIFESPAN, ONES
from workbench.santos._model.kernels.individuals import IMMATURE
from workbench.santos._model.life_table import LifeTable
from workbench.santos._model.parameters import Fishery, Stock
from workbench.santos._model.population import Population, has_strings

FORMAT = 1


def save_run(run: Any, path: Path) -> None:
    header = {
        "format": FORMAT,
        "written_by": f"Fishery Workbench {__version__}",
        "version": run.version,
        "stock": asdict(run.stock),
        "timeline": [[year, rule and asdict(rule)] for year, rule in run._timeline.items()],
        "engine": run.engine,
        "seed": run.seed,
        "status": run.status,
        "first_year": int(run.series.index[0]),
        "quantities": list(run.series),
        "recorded": list(run._censuses),
    }
    arrays: dict[str, Any] = {
        "header": np.array(json.dumps(header)),
        "series": run.series.to_numpy(),
        "population": run.population._members,
        "by_age": run._by_age,
        "random_state": run._random_state,
    }
    for year, census in run._censuses.items():
        arrays |= {
            f"tally {year}": census.tally,
            f"life table {year}": np.array(census.table),
        }
    np.savez_compressed(content := io.BytesIO(), **arrays)
    write_whole(path, content.getvalue())


def saved_fields(path: Path) -> dict[str, Any]:
    """The fields of the run in this file."""
    if not path.is_file():
        raise InputError(
            "There is no file {path!r} in {cwd}. Check its name and folder.", path=str(path), cwd=Path.cwd()
        )
    try:
        with path.open("rb") as file, np.load(file, allow_pickle=False) as arrays:
            header = json.loads(arrays["header"].item())
            if header["format"] <= FORMAT:
                return _fields(header, arrays)
    except (PermissionError, MemoryError):
        raise
    except Exception as error:  # zip, zlib, NumPy and JSON each have their own
        raise InputError("{name} is damaged, or is not a saved run. Use another copy of it.", name=path.name) from error
    raise InputError(
        "{name} has format {format}, and this version reads up to {newest}. Upgrade Fishery Workbench.",
        name=path.name,
        format=header["format"],
        newest=FORMAT,
    )


def _fields(header: Mapping[str, Any], arrays: Mapping[str, Any]) -> dict[str, Any]:
    stock, series, members, state = (
        Stock(**header["stock"]),
        arrays["series"],
        arrays["population"],
        arrays["random_state"],
    )
    years = pd.RangeIndex(header["first_year"], header["first_year"] + len(series), name="year")
    timeline = {year: rule and Fishery(**rule) for year, rule in header["timeline"]}
    if not _is_possible(members, stock.bits) or (state.dtype, state.shape) != (np.uint64, (1,)):
        raise ValueError("impossible fish or random state")
    return dict(  # noqa: C408
        stock=stock,
        regimes={year: rule for year, rule in timeline.items() if year in years},
        engine=header["engine"],
        seed=header["seed"],
        status=header["status"],
        series=pd.DataFrame(series, years, header["quantities"]),
        population=Population(stock, years.stop, members),
        _timeline=timeline,
        _censuses={
            year: Census(arrays[f"tally {year}"], LifeTable(*arrays[f"life table {year}"]))
            for year in header["recorded"]
        },
        _by_age=arrays["by_age"],
        _random_state=state,
        version=header.get("version") or header["written_by"].split()[-1],
    )


def _is_possible(members: Any, bits: int) -> bool:
    """The compiled loops index their tables by these numbers, unchecked."""
    if has_strings(members):
        ones, matured = np.bitwise_count(members["strings"][:, 2:]).sum(axis=1), members["matured"]
        return bool(
            np.all((ones <= bits) & (members["age"] < bits) & ((matured < members["age"]) | (matured == IMMATURE)))
        )
    in_range = (members[:, ONES] <= bits) & (members[:, AGE] <= members[:, LIFESPAN]) & (members[:, LIFESPAN] < bits)
    distinct = len(np.unique(members[:, : AGE + 1], axis=0)) == len(members)
    return bool(
        members.dtype == np.int64 and members.shape[1] == 5 and (members >= 0).all() and in_range.all() and distinct
    )
