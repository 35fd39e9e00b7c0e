"""The columns that sort rows into groups, and choosing among the groups."""

import re
from collections.abc import Mapping
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from workbench._text import InputError, Note, assumption, listed, term, to_pass, warning
from workbench.reading._cells import is_unknown
from workbench.reading._hints import TIMES, hints
from workbench.reading._options import MEANINGS
from workbench.reading._record import Record
from workbench.reading._source import plain
from workbench.reading._taking import name_in, require

MEASURES = ("age", "length", "mid_length", "weight", "mature", "number", "catch", "effort", "index", "date", "day")
_MOST_LEVELS = 60  # of a column whose heading does not say that it is a group
_SEXES = {"♀": r"f|females?|femeas?|fem|feminino|hembras?|femelle", "♂": r"m|males?|machos?|masculino"}


def sex_of(word: str) -> str | None:
    return next((sex for sex, words in _SEXES.items() if re.fullmatch(words, plain(word))), None)


def are_species(labels: pd.Series) -> bool:
    """Scientific names, such as "Mugil liza" and "M. curema"."""
    pattern = r"([A-Z][a-z]*(us|a|um|is|on|ops|ys|x|er|il|es|o)|[A-Z]\.) [a-z]{2,}(us|a|um|is|i|ae|e|s)"
    return all(re.fullmatch(pattern, str(label)) for label in labels.dropna().unique())


def is_time(name: Any) -> bool:
    return bool(hints(name) & TIMES)


def column_title(name: Any) -> str:
    """A column's name in a sentence. It is the user's word, unless the reader gave it."""
    return term(name) if name in (*MEANINGS, "file") else str(name)


def is_text(cells: pd.Series) -> bool:
    return cells.dtype.kind not in "iufM"


def species_column(table: pd.DataFrame) -> Any:
    for name in sorted(table, key=lambda name: name != "species"):
        may_name_single_fish = "fish" in hints(name)
        if "species" in hints(name) or (
            may_name_single_fish and is_text(table[name]) and 2 * table[name].nunique() <= len(table)
        ):
            return name
    return None


def group_columns(table: pd.DataFrame, record: Record) -> list[Any]:
    species, found = species_column(table), []
    named = {record.title(name) for name in table if name in record.units}
    for name in table:
        if name in MEASURES or "remark" in hints(name) or (name not in record.units and record.title(name) in named):
            continue
        is_named = name == species or hints(name) & {"sex", "year", "month", "period", "group"}
        if is_named or (is_text(table[name]) and 0 < table[name].nunique() <= min(_MOST_LEVELS, len(table) / 2)):
            found.append(name)
    return found


def label(cell: Any) -> Any:
    """The year 2001, and not 2001.0."""
    if isinstance(cell, Real) and not isinstance(cell, bool):
        return int(float(cell)) if float(cell).is_integer() else float(cell)
    return cell


def _key(cell: Any, name: Any) -> str:
    text = plain(label(cell))
    return (sex_of(text) if "sex" in hints(name) else None) or text


def tidied(cells: pd.Series, record: Record, relabel: Mapping[str, str]) -> pd.Series:
    """Labels that differ only in case, accents or spaces, or that name one sex, take their commonest spelling."""
    wanted = {_key(old, cells.name): new for old, new in relabel.items()}
    if wanted and (found := {one: wanted[key] for one in levels(cells) if (key := _key(one, cells.name)) in wanted}):
        cells = cells.map(lambda cell: found.get(cell) or str(label(cell)), "ignore")
        for old, new in found.items():
            record.say(
                Note(
                    "In {name!r}, {cell!r} is joined to {usual!r}.", name=record.title(cells.name), cell=old, usual=new
                )
            )
    if not is_text(cells):
        return cells
    usual: dict[str, Any] = {}
    spelling = {cell: usual.setdefault(_key(cell, cells.name), cell) for cell in cells.value_counts().index}
    if len(usual) == len(spelling):
        return cells
    changed = [cell for cell, common in spelling.items() if cell != common]
    record.say(
        assumption(
            "In {name!r}, {cell!r} is taken as {usual!r}, and the like.",
            name=record.title(cells.name),
            cell=changed[0],
            usual=spelling[changed[0]],
        )
    )
    return cells.map(spelling).astype(object)


def filled_down(cells: pd.Series, record: Record) -> pd.Series:
    """A label written once above its rows, as merged cells become in a CSV, belongs to them all."""
    written = cells.notna()
    in_a_row = (written & written.shift(fill_value=False)).sum()
    if not written.iloc[0] or written.sum() > len(cells) / 3 or in_a_row > written.sum() / 4:
        return cells
    record.say(
        assumption(
            "{name!r} is written only at the top of each block, and is taken to hold for the rows below.",
            name=record.title(cells.name),
        )
    )
    return cells.ffill()


def with_column(table: pd.DataFrame, wanted: Any) -> tuple[pd.DataFrame, Any]:
    """The table and its name for a grouping column. A year or month may come from the dates."""
    if wanted in ("year", "month") and wanted not in table and "date" in table:
        table = table.assign(**{wanted: getattr(pd.to_datetime(require(table, "date")).dt, wanted)})
    if wanted == "species" and species_column(table) is not None:
        return table, species_column(table)
    return table, name_in(table, wanted)


def levels(cells: pd.Series) -> list[Any]:
    return sorted(map(label, cells.dropna().unique()), key=lambda level: (isinstance(level, str), level))


def chosen_rows(table: pd.DataFrame, where: Mapping[Any, Any], notes: list[str]) -> np.ndarray:
    """Which rows have the wanted value, or one of a list of values, in each column."""
    chosen = np.ones(len(table), bool)
    for name, wanted in where.items():
        values = list(wanted) if isinstance(wanted, list | tuple | set | range) else [wanted]
        by_key = {_key(cell, name): cell for cell in table[name].dropna().unique()}
        if absent := [value for value in values if _key(value, name) not in by_key]:
            raise InputError(
                "No row has {absent} as its {name}. Choose from {choices}.",
                absent=listed(absent, "or"),
                name=column_title(name),
                choices=listed(levels(table[name]), most=20),
            )
        chosen &= table[name].isin([by_key[_key(value, name)] for value in values]).to_numpy()
        if blank := table[name].isna().sum():
            notes.append(
                Note(
                    "{n:,} rows have no {name}, and are left out.",
                    n=blank,
                    name=column_title(name),
                )
            )
    if not chosen.any():
        raise InputError("No row has {where} together. Drop one of these conditions.", where=in_words(where))
    return chosen


def in_words(where: Mapping[Any, Any]) -> str:
    chosen = {
        name: value if isinstance(value, list | tuple | set | range) else [value] for name, value in where.items()
    }
    return listed(Note.join([column_title(name), listed(values, "or")]) for name, values in chosen.items())


def most_numerous(species: pd.Series, counts: pd.Series) -> tuple[Any, str]:
    """The species with most fish, and a sentence that says so. None where there is only one."""
    totals = counts.groupby(species).sum().sort_values(ascending=False, kind="stable")
    named = [label(name) for name in totals.index if not is_unknown(name)]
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
            name=column_title(name),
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
