"""Telling what a row of a table is, and which column counts its fish."""

import re
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from workbench._text import Note, as_in, assumption, for_python, listed, to_pass
from workbench.fitting._groups import MEASURES, words

_FISH = r"(fish|peixes|peces|ind|indiv|individuos|individuals|exemplares|ejemplares|specimens)"
_COUNT = re.compile(
    rf"(n|no|nr|nro|nb|num|numero|numbers?|qtd|qtde|quant|quantidade|cantidad|counts?|freq|frequencia|frecuencia)"
    rf"( (de |of )?{_FISH})?( (caught|examined|measured|aged|sampled|capturados|examinados|medidos|absoluta))?"
    r"|abundance|abundancia|individuos|individuals|exemplares|ejemplares"
)
_SEVERAL = for_python(Note("give a list of them"), Note("choose several"))
_NEVER_COUNTS = ("price", "temperature", "effort", "l_inf", "k", "t0", "w_inf")


class Layout(NamedTuple):
    """``rows`` is "fish", "tally", "average" or "year", or None where the ``question`` must be answered first."""

    rows: str | None
    columns: tuple[Any, ...] = ()  # that count the fish
    notes: tuple[str, ...] = ()
    question: str = ""


def numbers_in(cells: pd.Series) -> pd.Series:
    """As floats, with a plus group at its lower limit and NaN for words."""
    if cells.dtype.kind in "iufb":
        return cells.astype(float)
    codes, distinct = pd.factorize(cells)
    values = pd.to_numeric(pd.Series(distinct, dtype=object).astype(str).str.strip(" +"), errors="coerce")
    return pd.Series(np.append(values.to_numpy(float), np.nan)[codes], cells.index, name=cells.name)


def size_columns(table: pd.DataFrame) -> list[str]:
    return [name for name in ("age", "length", "mid_length") if name in table and table[name].notna().any()]


def class_column(table: pd.DataFrame, groups: tuple[Any, ...]) -> str | None:
    """The size of which each group has a row per class, if there is one."""
    for name in size_columns(table):
        sizes = numbers_in(table[name])
        if sizes.notna().mean() > 0.9 and _is_grid(sizes.dropna()):
            keys = table.loc[sizes.notna(), [*groups, *({"date"} & set(table))]].assign(**{name: sizes})
            if not keys.duplicated().any():
                return name
    return None


def _is_grid(sizes: pd.Series) -> bool:
    """Mostly one step apart, as classes are and the sizes of a few fish are not."""
    steps = np.diff(np.unique(sizes))
    return len(steps) >= 2 and np.isclose(steps, steps.min(), rtol=0.2).mean() >= 0.5


def layout_of(table: pd.DataFrame, groups: tuple[Any, ...]) -> Layout:
    sizes = size_columns(table)
    if not sizes:
        return Layout("year" if "year" in table and "weight" not in table else "fish")
    if _is_a_row_per_year(table, sizes):
        return Layout("year")
    notes = []
    table = table[table[sizes].notna().any(axis=1)]
    numeric = [name for name in table if name not in groups and _holds_amounts(table, name)]
    named = [name for name in numeric if name != "number" and _COUNT.fullmatch(words(name))]
    for rank in (["number"], named, ["catch"], ["index"]):
        verdicts = {name: _judge(table, name, groups) for name in rank if name in numeric}
        notes += [
            assumption("{title!r} {why}.", title=_title(table, name), why=why)
            for name, why in verdicts.items()
            if isinstance(why, Note)
        ]
        if counting := [name for name, verdict in verdicts.items() if verdict in ("counts", "?")]:
            if len(counting) == 1 and verdicts[counting[0]] == "counts":
                return Layout("tally", tuple(counting), tuple(notes))
            return Layout(None, (), tuple(notes), _question(table, counting))

    others = [name for name in numeric if name not in (*MEASURES, *named, *_NEVER_COUNTS)]
    counting = [name for name in others if _may_count_classes(table, name, groups, others)]
    if len(counting) > 1:
        return Layout(None, (), tuple(notes), _question(table, counting))
    if counting:
        return Layout("tally", tuple(counting), tuple(notes))
    by = class_column(table, groups)
    is_average = by == "age" or (by is not None and len(table) >= 8 and _in_order(table[by]))
    return Layout("average" if is_average else "fish", (), tuple(notes))


def _title(table: pd.DataFrame, name: Any) -> Any:
    return table.attrs.get("headings", {}).get(name, name)


def _question(table: pd.DataFrame, names: list[Any]) -> str:
    titles = [_title(table, name) for name in names]
    if len(titles) > 1:
        return Note(
            "The columns {titles} could each count the fish. Which is meant? Choose one{how}, or {several} to add up.",
            titles=listed(titles),
            how=as_in(column=repr(titles[0])),
            several=_SEVERAL,
            level="question",
            options=titles,
        )
    return Note(
        "Does {title!r} say how many fish each row stands for? If so, {yes}; if each row is one fish, {no}.",
        title=titles[0],
        yes=to_pass(column=repr(titles[0])),
        no=to_pass(rows="'fish'"),
        level="question",
    )


def _holds_amounts(table: pd.DataFrame, name: Any) -> bool:
    cells = table[name]
    if name in ("number", "catch"):  # a bad cell in them is reported by the fit, with its row
        return bool(cells.notna().any())
    if cells.dtype.kind == "M" or (cells.dtype.kind not in "iuf" and numbers_in(cells.head(200)).notna().mean() < 0.7):
        return False
    return bool(numbers_in(cells).min() >= 0)


def _is_a_row_per_year(table: pd.DataFrame, sizes: list[str]) -> bool:
    """A history that also gives each year's mean length. With ages, it would be one cohort followed through."""
    has_catch = "year" in table and bool({"catch", "effort", "index"} & set(table))
    return has_catch and sizes == ["length"] and table["year"].notna().all() and table["year"].is_unique


def _judge(table: pd.DataFrame, name: Any, groups: tuple[Any, ...]) -> str:
    """Of a column headed like a count: "counts", "?", why it is not one, or "" where that needs no saying."""
    values = numbers_in(table[name])
    filled = values.dropna()
    by = class_column(table, groups)
    if name in ("catch", "index") and _is_yearly(table, values):
        return ""
    if _runs_in_order(filled):
        return Note("runs 1, 2, 3…, so it is taken to name the fish and not to count them")
    if by is not None:
        return "counts"
    keys = [*size_columns(table), *groups, *({"date", "mature"} & set(table))]
    repeats = table.duplicated(keys).any()
    if name in ("catch", "index"):
        is_shared = len(filled) >= 12 and (filled.diff() != 0).mean() < 1 / 3 and filled.median() != 1
        if is_shared and (repeats or len(size_columns(table)) > 1 or "weight" in table):
            return Note("is the same for many rows together, so it is taken as the whole haul's and not as a count")
        return "?" if repeats and (len(size_columns(table)) > 1 or name == "index") else "counts"
    if len(filled) < 0.7 * len(values) and repeats:
        return "?"
    if len(filled) >= 20 and (filled % 1 == 0).all():
        return _judge_whole_numbers(table, filled, groups, repeats)
    return "counts"


def _judge_whole_numbers(table: pd.DataFrame, values: pd.Series, groups: tuple[Any, ...], repeats: bool) -> str:
    """Counts are mostly small and often equal. Specimen numbers are not, even after sorting, or with gaps."""
    distinct, span = values.nunique(), values.max() - values.min() + 1
    names_fish = Note("differs for every fish, so it is taken to name them and not to count them")
    if distinct > 0.97 * len(values):
        if span <= 3 * len(values) or values.is_monotonic_increasing or values.min() > span:
            return names_fish
        return "counts" if len(size_columns(table)) == 1 and _in_order(table[size_columns(table)[0]]) else "?"
    if values.is_monotonic_increasing and distinct > 2:
        return (
            Note("only ever rises down the table, so it is taken to name samples and not to count fish")
            if repeats
            else "?"
        )
    is_even = span >= 10 and distinct >= 0.8 * span and values.median() >= values.min() + span / 4
    for name in [*groups, *({"date"} & set(table))] if is_even else []:
        pairs = pd.DataFrame({"group": table.loc[values.index, name], "value": values})
        if not pairs.duplicated().any() and 5 * pairs["group"].nunique() <= len(pairs):
            return names_fish
    return "?" if is_even and repeats else "counts"


def _is_yearly(table: pd.DataFrame, values: pd.Series) -> bool:
    """A fishery's history may stand beside the fish, or be repeated on each fish of its year."""
    if "year" not in table:
        return False
    years = table["year"][values.notna()]
    if years.nunique() < 2 or (values.dropna().groupby(years).nunique() > 1).any():
        return False
    follows_a_cohort = "age" in table and (numbers_in(table["age"]) - numbers_in(table["year"])).nunique() == 1
    return not follows_a_cohort


def _runs_in_order(values: pd.Series) -> bool:
    steps = values.diff().dropna()
    return len(steps) >= 3 and ((steps == 1).mean() >= 0.75 or (len(steps) >= 20 and (steps == -1).mean() >= 0.9))


def _in_order(sizes: pd.Series) -> bool:
    """Mostly rising or mostly falling, allowing for a fresh start with each group."""
    steps = numbers_in(sizes).diff().dropna()
    return bool(max((steps >= 0).mean(), (steps <= 0).mean()) >= 0.7)


def _may_count_classes(table: pd.DataFrame, name: Any, groups: tuple[Any, ...], numeric: list[Any]) -> bool:
    """A column with an unknown heading counts only in a table of classes. One that rises with size is a measure."""
    values = numbers_in(table[name])
    if str(name).startswith("F_") or (name in ("F", "M") and (values.dropna() % 1 != 0).any()):
        return False
    codes = (other for other in numeric if other != name and 3 * table[other].nunique() <= len(table))
    by = class_column(table, groups) or class_column(table, (*groups, *codes))
    if by is None or _runs_in_order(values.dropna()) or values.nunique() < 2:
        return False
    if by != "age" and not _in_order(table[by]):
        return False
    return not values.corr(numbers_in(table[by]), method="spearman") > 0.9
