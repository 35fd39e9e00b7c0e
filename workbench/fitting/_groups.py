"""The columns that sort rows into groups, and choosing among the groups."""

import re
from collections.abc import Mapping
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from workbench import _tables as tables
from workbench._text import InputError, Note, assumption, listed, to_pass, warning

MEASURES = ("age", "length", "mid_length", "weight", "mature", "number", "catch", "effort", "index", "date")
_SPECIES = re.compile(
    r"species|especies?|spp?|taxon|taxa|peixe|pez|fish"
    r"|(species|especie|sp|spp) (name|code|id|nome|codigo)|(cod|codigo|nome)( da| de)? especie"
    r"|(scientific|common|latin) ?name|(nome|nombre) (cientifico|comum|comun|popular|vulgar)"
)
_GROUPS = re.compile(
    r"sex|year|yr|month|mes|season|quarter|trimestre|periodo|site|sitio|loc|location|local|localidade|localidad|lugar"
    r"|station|estacao|estacion|ponto|area|zone|zona|region|regiao|river|rio|lake|lago|reservoir|reservatorio|stock"
    r"|gear|petrecho|apetrecho|arte|mesh|malha|malla|fleet|frota|group|grupo|file"
)
_REMARKS = re.compile(r"(obs|note|nota|comment|coment|remark|stage|estadio|estagio|other ).*")
_MOST_LEVELS = 60  # of a column whose heading does not say that it is a group


def words(name: Any) -> str:
    return " ".join(re.findall(r"[^\W_]+", tables.plain(name)))


def is_text(cells: pd.Series) -> bool:
    return cells.dtype.kind not in "iufM"


def species_column(table: pd.DataFrame) -> Any:
    for name in sorted(table, key=lambda name: name != "species"):
        if _SPECIES.fullmatch(words(name)):
            may_name_single_fish = words(name) in ("peixe", "pez", "fish")
            if not may_name_single_fish or (is_text(table[name]) and 2 * table[name].nunique() <= len(table)):
                return name
    return None


def group_columns(table: pd.DataFrame) -> list[Any]:
    species, found = species_column(table), []
    for name in table:
        if name in MEASURES or _REMARKS.fullmatch(words(name)):
            continue
        is_named = name == species or _GROUPS.fullmatch(words(name))
        if is_named or (is_text(table[name]) and 0 < table[name].nunique() <= min(_MOST_LEVELS, len(table) / 2)):
            found.append(name)
    return found


def label(cell: Any) -> Any:
    """The year 2001, and not 2001.0."""
    if isinstance(cell, Real) and not isinstance(cell, bool):
        return int(float(cell)) if float(cell).is_integer() else float(cell)
    return cell


def _key(cell: Any) -> str:
    return tables.plain(label(cell))


def tidied(cells: pd.Series, notes: list[str]) -> pd.Series:
    """Labels that differ only in case, accents or spaces take their commonest spelling."""
    if not is_text(cells):
        return cells
    usual: dict[str, Any] = {}
    spelling = {cell: usual.setdefault(_key(cell), cell) for cell in cells.value_counts().index}
    if len(usual) == len(spelling):
        return cells
    changed = [cell for cell, common in spelling.items() if cell != common]
    notes.append(
        assumption(
            "In {name!r}, {cell!r} is taken as {usual!r}, and the like.",
            name=cells.name,
            cell=changed[0],
            usual=spelling[changed[0]],
        )
    )
    return cells.map(spelling).astype(object)


def filled_down(cells: pd.Series, notes: list[str]) -> pd.Series:
    """A label written once above its rows, as merged cells become in a CSV, belongs to them all."""
    written = cells.notna()
    in_a_row = (written & written.shift(fill_value=False)).sum()
    if not written.iloc[0] or written.sum() > len(cells) / 3 or in_a_row > written.sum() / 4:
        return cells
    notes.append(
        assumption(
            "{name!r} is written only at the top of each block, and is taken to hold for the rows below.",
            name=cells.name,
        )
    )
    return cells.ffill()


def with_column(table: pd.DataFrame, wanted: Any) -> tuple[pd.DataFrame, Any]:
    """The table and its name for a grouping column. A year or month may come from the dates."""
    if wanted in ("year", "month") and wanted not in table and "date" in table:
        tables.require(table, "date")
        dates = tables.dates_in(table, [])
        table = table.assign(**{wanted: getattr(dates.dt, wanted)})
    if wanted == "species" and species_column(table) is not None:
        return table, species_column(table)
    return table, tables.name_in(table, wanted)


def levels(cells: pd.Series) -> list[Any]:
    return sorted(map(label, cells.dropna().unique()), key=lambda level: (isinstance(level, str), level))


def chosen_rows(table: pd.DataFrame, where: Mapping[Any, Any], notes: list[str]) -> np.ndarray:
    """Which rows have the wanted value, or one of a list of values, in each column."""
    chosen = np.ones(len(table), bool)
    for name, wanted in where.items():
        values = list(wanted) if isinstance(wanted, list | tuple | set | range) else [wanted]
        by_key = {_key(cell): cell for cell in table[name].dropna().unique()}
        if absent := [value for value in values if _key(value) not in by_key]:
            raise InputError(
                "No row has {absent} as its {name}. Choose from {choices}.",
                absent=listed(absent, "or"),
                name=tables.column_title(name),
                choices=listed(levels(table[name]), most=20),
            )
        chosen &= table[name].isin([by_key[_key(value)] for value in values]).to_numpy()
        if blank := table[name].isna().sum():
            notes.append(
                Note(
                    "{n:,} rows have no {name}, and are left out.",
                    n=blank,
                    name=tables.column_title(name),
                    kind="unlabelled_rows",
                )
            )
    if not chosen.any():
        raise InputError("No row has {where} together. Drop one of these conditions.", where=in_words(where))
    return chosen


def in_words(where: Mapping[Any, Any]) -> str:
    chosen = {
        name: value if isinstance(value, list | tuple | set | range) else [value] for name, value in where.items()
    }
    return listed(Note.join([tables.column_title(name), listed(values, "or")]) for name, values in chosen.items())


def most_numerous(species: pd.Series, counts: pd.Series) -> tuple[Any, str]:
    """The species with most fish, and a sentence that says so. None where there is only one."""
    totals = counts.groupby(species).sum().sort_values(ascending=False, kind="stable")
    named = [label(name) for name in totals.index if not tables.is_unknown(name)]
    if len(totals) < 2 or not named:
        return None, ""
    others = [label(name) for name in totals.index if label(name) != named[0]]
    return named[0], warning(
        "Only {name!r} is used: it is the most numerous of {n} species, and species are never pooled. For {others}, "
        "{remedy}.",
        name=named[0],
        n=len(totals),
        others=listed(others, "or"),
        remedy=to_pass(where={species.name: others[0]}),
        kind="species",
    )


def pooling_note(table: pd.DataFrame, groups: tuple[Any, ...]) -> list[str]:
    pooled = {name: found for name in groups if len(found := levels(table[name])) > 1}
    if not pooled:
        return []
    parts = (
        Note(
            "{name} ({values})",
            name=tables.column_title(name),
            values=listed(found) if len(found) < 5 else Note("{n} values", n=len(found)),
        )
        for name, found in pooled.items()
    )
    name, (first, *_) = next(iter(pooled.items()))
    remedy = to_pass(where={name: first})
    return [
        assumption(
            "Rows are pooled over {groups}. To take one group, {remedy}.", groups=Note.join(", ", parts), remedy=remedy
        )
    ]
