"""Telling what a row of a table is, and which column counts its fish."""

from typing import Any, NamedTuple

import pandas as pd

from workbench._text import Note, assumption, listed
from workbench.reading._groups import MEASURES
from workbench.reading._hints import hints
from workbench.reading._options import ROLES
from workbench.reading._questions import Answer, question
from workbench.reading._roles import amounts
from workbench.reading._scales import in_order, is_grid, numbers_in, runs_in_order
from workbench.reading._table import Draft
from workbench.reading._totals import total_columns

_NEVER_COUNTS = ("price", "temperature", "effort", "l_inf", "k", "t0", "w_inf")


class Layout(NamedTuple):
    """``rows`` is "fish", "tally", "average" or "year", or None where the ``question`` must be answered first."""

    rows: str | None
    columns: tuple[Any, ...] = ()  # that count the fish
    question: str = ""


def size_columns(table: pd.DataFrame) -> list[str]:
    return [name for name in ("age", "length", "mid_length") if name in table and table[name].notna().any()]


def class_column(table: pd.DataFrame, groups: tuple[Any, ...]) -> str | None:
    """The size of which each group has a row per class, if there is one. A few classes may take two rows."""
    for name in size_columns(table):
        sizes = numbers_in(table[name])
        if sizes.notna().mean() > 0.9 and is_grid(sizes.dropna()):
            keys = table.loc[sizes.notna(), [*groups, *({"date"} & set(table))]].assign(**{name: sizes})
            if keys.duplicated().mean() <= (0.1 if len(keys) >= 10 and in_order(sizes) else 0):
                return name
    return None


def layout_of(draft: Draft, groups: tuple[Any, ...]) -> Layout:
    table, sizes = draft.table, size_columns(draft.table)
    if not sizes:
        return Layout("year" if "year" in table and "weight" not in table else "fish")
    if _is_a_row_per_year(table, sizes):
        return Layout("year")
    table = table[table[sizes].notna().any(axis=1)]
    free = [name for name in draft.spare() if name not in groups]
    numeric = [*amounts(draft, free), *(name for name in ("number", "catch", "index", "F", "M") if draft.has(name))]
    named = [name for name in numeric if name != "number" and "count" in hints(draft.title(name))]
    for rank in (["number"], named, ["catch"], ["index"]):
        verdicts = {name: _judge(table, name, groups) for name in rank if name in numeric}
        for name, why in verdicts.items():
            if isinstance(why, Note):
                draft.record.say(assumption("{title!r} {why}.", title=draft.title(name), why=why))
        if counting := [name for name, verdict in verdicts.items() if verdict in ("counts", "?")]:
            if len(counting) == 1 and verdicts[counting[0]] == "counts":
                return Layout("tally", tuple(counting))
            return _asking(draft, counting)

    others = [name for name in numeric if name not in (*MEASURES, *named, *_NEVER_COUNTS)]
    others = [name for name in others if not hints(draft.title(name)) & {"not of the fish", "cumulative", "weight"}]
    if counting := [name for name in others if _may_count_classes(table, name, groups, others)]:
        if len(counting) == 1 and draft.has("weight") and not draft.has("age"):  # as a few single fish may look
            draft.record.say(_whether_it_counts(draft.title(counting[0]), "count"))
        return Layout("tally", tuple(counting)) if len(counting) == 1 else _among_several(draft, counting)
    for name in others:
        if guess := _resembles_counts(table, name):
            draft.record.say(_whether_it_counts(draft.title(name), guess))
            return Layout("tally", (name,)) if guess == "count" else Layout("fish")
    by = class_column(table, groups)
    is_average = by == "age" or (by is not None and len(table) >= 8 and in_order(table[by]))
    return Layout("average" if is_average else "fish")


def _among_several(draft: Draft, names: list[Any]) -> Layout:
    """Beside length classes they are samples, unless some are made from the others. Beside ages, anything may be."""
    values = draft.table[names].apply(numbers_in)
    whole = [name for name in names if not (values[name] % 1).any()] or names
    if len(whole) > 2 and (totals := total_columns(draft.table, whole, whole, draft.record)):
        return Layout("tally", tuple(name for name in whole if name not in totals))
    if draft.has("age"):
        return _asking(draft, names)
    draft.record.say(_which_count(list(map(draft.title, names)), list(map(draft.title, whole))))
    return Layout("tally", tuple(whole))


def _asking(draft: Draft, names: list[Any]) -> Layout:
    titles = list(map(draft.title, names))
    return Layout(None, (), _which_count(titles, []) if titles[1:] else _whether_it_counts(titles[0], ""))


def _which_count(titles: list[str], taken: list[str]) -> Note:
    answers = [Answer(Note("add them all up"), taken if taken[1:] else titles, len(taken) > 1)]
    answers += [Answer(title, title, [title] == taken) for title in titles[:6]]
    asked = Note("The columns {titles} could each count the fish. Which is meant?", titles=listed(titles))
    return question(asked, "column", answers)


def _whether_it_counts(title: str, taken: str) -> Note:
    labels = {"count": ROLES["count"], "unused": Note("each row is one fish")}
    answers = [Answer(label, {title: role}, role == taken) for role, label in labels.items()]
    return question(Note("Does {title!r} say how many fish each row stands for?", title=title), "roles", answers)


def _resembles_counts(table: pd.DataFrame, name: Any) -> str:
    """The likelier role of a column of whole numbers that may count, though the rows are no plain table of classes."""
    values, sizes = numbers_in(table[name]).dropna(), numbers_in(table[size_columns(table)[-1]])
    is_varied = values.nunique() > 2 and (values.diff() != 0).mean() > 0.3 and not runs_in_order(values)
    if len(values) < 0.9 * len(table) or (values % 1).any() or not is_varied or "id" in hints(name):
        return ""
    is_skewed = values.min() <= max(2, values.max() / 10) and values.mean() < 0.45 * (values.min() + values.max())
    if not is_skewed or values.corr(sizes, method="spearman") > 0.5:
        return ""
    if is_grid(sizes.dropna()) and (sizes.diff() > 0).mean() > 0.7:
        return "count"
    return "unused" if len(size_columns(table)) == 1 or values.mode()[0] == 1 else ""


def _is_a_row_per_year(table: pd.DataFrame, sizes: list[str]) -> bool:
    """A history that also gives each year's mean length. With ages, it would be one cohort followed through."""
    has_catch = "year" in table and bool({"catch", "effort", "index"} & set(table))
    return has_catch and sizes == ["length"] and table["year"].notna().all() and table["year"].is_unique


def _judge(table: pd.DataFrame, name: Any, groups: tuple[Any, ...]) -> str:
    """Of a column headed like a count: "counts", "?", why it is not one, or "" where that needs no saying."""
    values = numbers_in(table[name])
    filled = values.dropna()
    by, rows = class_column(table, groups), filled[filled > 0].value_counts()
    if len(rows) > 1 and rows.index.max() >= 5 and not (rows % rows.index).any():
        return Note("is the number of rows that share it, so each row is taken as one fish")
    if name in ("catch", "index") and _is_yearly(table, values):
        return ""
    if runs_in_order(filled):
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
        return "counts" if len(size_columns(table)) == 1 and in_order(table[size_columns(table)[0]]) else "?"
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


def _may_count_classes(table: pd.DataFrame, name: Any, groups: tuple[Any, ...], numeric: list[Any]) -> bool:
    """A column with an unknown heading counts only in a table of classes. One that rises with size is a measure."""
    values = numbers_in(table[name])
    if str(name).startswith("F_") or (name in ("F", "M") and (values.dropna() % 1 != 0).any()):
        return False
    if len(values) >= 12 and ((values.diff() == 1) | (values == 1)).all() and (values == 1).mean() <= 0.5:
        return False  # it numbers the fish of each sample
    codes = (other for other in numeric if other != name and 3 * table[other].nunique() <= len(table))
    by = class_column(table, groups) or class_column(table, (*groups, *codes))
    if by is None or runs_in_order(values.dropna()) or values.nunique() < 2:
        return False
    is_dense = len(table) >= 12 and not (values % 1).any()  # so many fish would not all differ by chance
    if by != "age" and not in_order(table[by]) and not is_dense:
        return False
    return not values.corr(numbers_in(table[by]), method="spearman") > 0.9
