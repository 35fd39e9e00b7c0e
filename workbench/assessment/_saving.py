"""From the arguments of an assessment to the choices that a stock file holds."""

import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from workbench import reading
from workbench._base.checks import one_of
from workbench._base.files import checksum, csv_bytes, keep_upload, require_writable
from workbench._text import InputError, Note, kind_of
from workbench.assessment._choices import Choices, species_as_data
from workbench.assessment._settings import SETTINGS, checked_setting
from workbench.assessment._stock_file import read_stock, write_stock
from workbench.assessment._traits import checked

_STANDARD_UNITS = {"length": "cm", "mid_length": "cm", "weight": "g"}


def save_stock(path: Path, tables: list[Any], arguments: Mapping[str, Any], settings: Mapping[str, Any]) -> None:
    advice = {one_of(Note("A setting"), name, SETTINGS): value for name, value in settings.items() if value is not None}
    advice = {name: checked_setting(name, value) for name, value in advice.items()}
    require_place(path)
    shared = {name: arguments[name] for name in reading.OPTIONS if arguments.get(name) is not None}
    own = reading.options_by_table(tables, arguments.get("files"), shared)
    choices: Choices = {"more": [], "files": {}, "reading": shared, "where": dict(arguments.get("where") or {})}
    for place, table in enumerate(tables):
        file, options = _as_file(table, path, place, choices["where"])
        choices["more"].append(file)
        choices["files"][file] = options | dict(own[place])
    choices["checksums"] = {file: checksum(file) for file in choices["more"]}
    choices |= {"traits": checked(arguments["typed"]), "advice": advice}
    choices |= {"key": arguments["key"], "compare": arguments["compare"]}
    if arguments["species"] is not None:
        choices["species"] = species_as_data(arguments["species"])
    if arguments["ages"] is not None:
        choices["first_age"], choices["last_age"] = arguments["ages"]
    write_stock(path, json.loads(json.dumps(choices, default=_plain)))


def _plain(value: Any) -> Any:
    if hasattr(value, "tolist"):
        return value.tolist()
    return list(value) if isinstance(value, set | frozenset | range) else str(value)


def require_place(path: Path) -> None:
    require_writable(path.parent)
    if path.suffix.lower() != ".toml":
        raise InputError("A stock file's name ends in .toml, and {name!r} does not. Choose another.", name=path.name)
    if path.exists():
        try:
            read_stock(path)
        except InputError:
            raise InputError("{path} exists, and would be lost. Choose another name.", path=path) from None


def _as_file(table: Any, stock: Path, place: int, where: dict[Any, Any]) -> tuple[str, dict[str, Any]]:
    """Its path and how to read it. What is only in memory is written beside the stock file, never over another."""
    options: dict[str, Any] = {}
    if isinstance(table, reading.Description):
        table, options, wanted = reading.origin_of(table)
        where |= {name: value for name, value in wanted.items() if name not in where}
    if isinstance(table, str | os.PathLike):
        return str(Path(table).expanduser()), options
    if not reading.is_table(table):
        return str(keep_upload(stock.parent, table["name"], table["content"])), options
    frame = pd.DataFrame(table)
    is_simulated = any(kind_of(note) == "simulated" for note in getattr(table, "attrs", {}).get("notes", []))
    name = f"{stock.stem}-{'simulated' if is_simulated else 'table'}-{place + 1}.csv"
    frame = frame.reset_index() if None not in frame.index.names and frame.index.name not in frame else frame
    units = {column: unit for column, unit in _STANDARD_UNITS.items() if column in frame}
    options |= {"decimal": ".", "units": units | options.get("units", {})}
    return str(keep_upload(stock.parent, name, csv_bytes(frame))), options
