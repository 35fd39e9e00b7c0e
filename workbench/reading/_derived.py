"""Columns and rows that say something of others: a unit, numbers of mature fish, a better length, a group's total."""

from typing import Any

import numpy as np
import pandas as pd

from workbench._text import Note, assumption, term, warning
from workbench.reading._headings import UNITS, heading
from workbench.reading._hints import hints
from workbench.reading._questions import Answer, question
from workbench.reading._scales import numbers_in
from workbench.reading._source import plain
from workbench.reading._table import Draft

_OTHER_MEASURES = {"effort", "index", "gear", "not of the fish"}
_ALL = ("all", "both", "combined", "todas", "todos", "ambos", "geral", "general", "tous", "alle")


def apply_unit_columns(draft: Draft) -> None:
    """A column of "mm" and "cm" gives each row's unit."""
    for column in draft.spare():
        if len(written := draft.table[column].dropna().unique()) > 3 or not all(
            isinstance(one, str) for one in written
        ):
            continue
        for name in ("length", "weight", "age", "catch"):
            units = {word: UNITS[name].get(plain(word)) for word in written}
            is_open = draft.has(name) and not draft.record.units.get(name) and name not in draft.record.guessed
            if is_open and all(units.values()) and _is_unit_of(draft, column, name):
                factors = draft.table[column].map(units).astype(float).ffill().bfill()
                values = (numbers_in(draft.table[name]) * factors).round(10)
                draft.table = draft.table.drop(columns=column).assign(**{name: values})
                draft.record.units[name] = next(unit for unit, factor in UNITS[name].items() if factor == 1)
                said = assumption("{title!r} gives the unit of the {name}.", title=draft.title(column), name=term(name))
                draft.record.say(said, name)
                break


def _is_unit_of(draft: Draft, column: Any, name: str) -> bool:
    """MG and IN are also states, and "days" may be the unit of the effort."""
    hinted, order = hints(draft.title(column)), list(draft.table)
    before = order[order.index(column) - 1] if order.index(column) else None
    if "unit" not in hinted:
        return (
            before == name
            and not hinted
            and all(len(one) > 1 and one.islower() for one in draft.table[column].dropna()[:50])
        )
    owner = hinted - {"unit"} or (hints(draft.title(before)) if before else frozenset())
    return not owner & _OTHER_MEASURES and (name in hinted or hinted == {"unit"})


def ask_about_gaps_in_length(draft: Draft) -> None:
    """A length that only some fish have would leave the others out, and they are seldom a fair part."""
    if not draft.has("length") or "length" in (*draft.options.columns, *draft.options.roles.values()):
        return
    title = draft.title("length")
    for name in draft.table:
        other = draft.title(name)
        if other == title or heading(other).name != "length" or draft.role(name):
            continue
        if (lacking := (draft.table[name].notna() & draft.table["length"].isna()).sum()) > 0.03 * len(draft.table):
            answers = [Answer(one, {"length": one}, one == title) for one in (title, other)]
            asked = Note(
                "{n:,} fish have no {title!r}, but have {other!r}. Which length is to be used?",
                n=lacking,
                title=title,
                other=other,
            )
            draft.record.say(question(asked, "columns", answers), "length")
            return


def share_mature(draft: Draft) -> None:
    """By class, a table may give how many fish are mature, beside how many are not or how many there are."""
    table = draft.table
    sizes = [name for name in ("length", "mid_length", "age") if draft.has(name)]
    if len(sizes) != 1 or len(table) > 2000:
        return
    found = {
        hint: next((name for name in table if hint in hints(draft.title(name)) and name not in sizes), None)
        for hint in ("mature", "immature", "count")
    }
    if found["mature"] is None or "%" in draft.title(found["mature"]) or found["immature"] is found["count"] is None:
        return
    mature, other = (numbers_in(table[name]) for name in (found["mature"], found["immature"] or found["count"]))
    fish = mature.fillna(0) + other.fillna(0) if found["immature"] else other
    if (
        mature.max() > 1
        and not (mature % 1).any()
        and not (mature > fish).any()
        and table[sizes[0]].nunique() > len(table) / 4
    ):
        title = draft.title(found["mature"])
        for name in (names := list(filter(None, found.values()))):
            draft.record.forget(name)
        draft.table = table.drop(columns=names).assign(number=fish, mature=mature.fillna(0) / fish.where(fish > 0))
        draft.record.units |= {"number": "", "mature": ""}
        draft.record.headings["mature"] = title
        draft.record.say(assumption("{title!r} is taken as the number of mature fish in each class.", title=title))


def drop_summed_group(draft: Draft, groups: list[Any], amounts: list[Any]) -> None:
    """Among fleets or sexes, one such as "Todas" may be the sum of the others."""
    table = draft.table
    keys = [name for name in dict.fromkeys(["length", "mid_length", "age", "date", "year", *groups]) if draft.has(name)]
    for name in groups if amounts and len(table) < 100_000 else []:
        if not 2 < table[name].nunique() <= 30 or len(keys) < 2:
            continue
        values = table[amounts].apply(numbers_in).sum(axis=1)
        cells = values.groupby([table[key] for key in keys if key != name] + [table[name]], dropna=False).sum()
        cells = cells.unstack(fill_value=0)
        largest, total = cells.sum().idxmax(), cells.sum(axis=1)
        is_sum = np.isclose(2 * cells[largest], total, rtol=0.005)[total > 0]
        if len(is_sum) >= 4 and is_sum.mean() > 0.85 and pd.notna(largest):
            shares = cells.div(total, axis=0)
            if shares.std().max() < 0.005 and "total" not in hints(largest) and plain(largest) not in _ALL:
                said = warning(  # as where a quota is shared out
                    "The rows of {label!r} equal the sum of the others, and are counted with them. If they are totals, "
                    "label them Total.",
                    label=str(largest),
                )
                draft.record.say(said)
                return
            draft.table = table[table[name] != largest]
            said = Note("The rows of {label!r} are the sum of the others, and are set aside.", label=str(largest))
            draft.record.say(said)
            return
