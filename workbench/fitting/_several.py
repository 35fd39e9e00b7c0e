"""Several tables of one stock, such as its biometry and its landings."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import reduce
from typing import Any

import pandas as pd

from workbench import _tables as tables
from workbench._text import InputError, Note, assumption
from workbench.fitting import _groups as grouping
from workbench.fitting._describe import describe
from workbench.fitting._description import Description


def describe_all(
    sources: Sequence[Any], *, where: Mapping[Any, Any] | None = None, **choices: Any
) -> list[Description]:
    """`describe` for the tables of one stock, with one species throughout.

    Tables of single fish are stacked, and tables of years are joined by year. A condition in ``where``, or a
    ``column``, applies to each table that has its column.

    >>> from workbench import fitting
    >>> fish, landings = {"length": [31.5, 40.2, 28.1]}, {"year": [2020, 2021], "catch": [12, 15]}
    >>> [data.rows for data in fitting.describe_all([fish, landings])]
    ['fish', 'year']
    """
    if len(sources) == 1:
        return [describe(sources[0], where=where, **choices)]
    parts = [source if isinstance(source, Description) else describe(source) for source in sources]
    if any(value is not None for value in choices.values()):
        parts = [describe(part, **_choices_for(part, choices)) for part in parts]
    conditions = dict(where or {})
    for name in conditions:
        if not any(_has(part, name) for part in parts):
            grouping.with_column(parts[0]._whole, name)  # it lists the columns that there are

    fish = [part for part in parts if part.rows == "fish"]
    if len(fish) > 1:
        parts = [_stacked(fish), *(part for part in parts if part.rows != "fish")]
    chosen = []
    for part in sorted(parts, key=lambda part: part.rows == "year"):
        own = {name: value for name, value in conditions.items() if _has(part, name)}
        if part.rows == "year":  # a history needs all its years, whichever year's fish are wanted
            own = {name: value for name, value in own.items() if tables.plain(name) not in ("year", "ano")}
        chosen.append(describe(part, where=own))
        species = grouping.species_column(part._whole)
        if species is not None and (names := grouping.levels(chosen[-1].table[species])):
            conditions.setdefault("species", names[0])
    years = [part for part in chosen if part.rows == "year"]
    return [part for part in chosen if part.rows != "year"] + ([_joined(years)] if len(years) > 1 else years)


def _has(part: Description, name: Any) -> bool:
    try:
        grouping.with_column(part._whole, name)
    except InputError:
        return False
    return True


def _choices_for(part: Description, choices: dict[str, Any]) -> dict[str, Any]:
    column = choices.get("column")
    names = [] if column is None else column if isinstance(column, list | tuple) else [column]
    if part.rows == "year":
        return {}
    given = part if part._unstacked is None else replace(part, _whole=part._unstacked)
    return choices if all(_has(given, name) for name in names) else {**choices, "column": None}


def _merged_record(parts: Sequence[Description]) -> dict[str, Any]:
    record: dict[str, Any] = {"notes": [], "column_notes": {}, "problems": {}, "headings": {}, "guessed": {}}
    for part in parts:
        attrs, file = part.table.attrs, part.table.attrs.get("file")
        prefix = file + ": " if file else ""
        record["notes"] += [prefix + note for note in attrs.get("notes", [])]
        for name, notes in attrs.get("column_notes", {}).items():
            record["column_notes"].setdefault(name, []).extend(prefix + note for note in notes)
        for key in ("problems", "headings", "guessed"):
            record[key] |= attrs.get(key, {})
    return record


def _stacked(parts: Sequence[Description]) -> Description:
    pieces = []
    given: dict[str, Any] = {}
    for place, part in enumerate(parts, start=1):
        table = part._select({}).table if part._given["where"] else part._whole
        if any(table.equals(other._whole) for other in parts[: place - 1]):
            name = table.attrs.get("file", Note("Table {place}", place=place))
            raise InputError("{name} is given twice. Leave one out.", name=name)
        file = f"{table.attrs.get('file', 'table')} ({place})"
        piece = table.rename(columns={grouping.species_column(table): "species"}).assign(file=file)
        piece.index = pd.Index([f"{row} of {file}" for row in tables.row_numbers(table)])
        piece.attrs = {}
        pieces.append(piece)
        given |= {name: value for name, value in part._given.items() if name not in ("where", "groups")}
    named = [piece["species"].dropna() for piece in pieces if "species" in piece]
    stack = pd.concat(pieces)
    if named and pd.concat(named).nunique() == 1:
        stack["species"] = stack["species"].fillna(pd.concat(named).iloc[0])
    stack.attrs = _merged_record(parts)
    stack.attrs["notes"].append(
        assumption("{n} tables of fish are stacked. A fish that is in two of them counts twice.", n=len(parts))
    )
    stacked = describe(stack, **{**given, "rows": "fish"})
    return replace(stacked, _remarks=(*stacked._remarks, *(note for part in parts for note in part._remarks)))


def _joined(parts: Sequence[Description]) -> Description:
    def join(left: pd.DataFrame, right: pd.DataFrame) -> pd.DataFrame:
        shares_a_measure = {"catch", "effort", "index"} & set(left) & set(right)
        if shares_a_measure or not (left["year"].is_unique and right["year"].is_unique):
            return pd.concat([left, right], ignore_index=True)
        return left.merge(right[["year", *right.columns.difference(left.columns)]], on="year", how="outer")

    table = reduce(join, (part.table for part in parts))
    table.attrs = _merged_record(parts)
    return describe(table, rows="year")
