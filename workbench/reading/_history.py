"""Beside years and no fish: catches, effort, and any number of indices with their errors."""

from typing import Any

import pandas as pd

from workbench._text import Note, assumption, listed
from workbench.reading._headings import heading, unit_in
from workbench.reading._hints import TIMES, hints
from workbench.reading._naming import history_meaning
from workbench.reading._options import CELLS
from workbench.reading._questions import Answer, question
from workbench.reading._roles import SIZES, amounts, ask_role, take
from workbench.reading._scales import numbers_in
from workbench.reading._table import Draft
from workbench.reading._totals import total_columns

INDEX, ERROR = "cpue ", "se "  # open the names of several indices, and of their errors
_NOT_OF_THE_FISHERY = {*TIMES, "species", "spawners", "recruits"}


def name_history(draft: Draft) -> None:
    if draft.has(*SIZES, "weight") or not draft.has("year") or draft.record.is_stack:
        return
    spare = [name for name in amounts(draft, draft.spare()) if not hints(draft.title(name)) & _NOT_OF_THE_FISHERY]
    meanings = {name: history_meaning(draft.title(name)) for name in spare}
    meanings |= {name: "catch" for name in spare if not meanings[name] and unit_in(draft.title(name), "catch") == "t"}
    untold = [name for name in spare if not meanings[name]]
    chosen = [name for name in draft.table if draft.role(name) == "catch" and name != "catch"]
    are_parts = False
    if told := _held_by(draft, untold, meanings):
        meanings |= dict.fromkeys(untold, told)
        are_parts = told == "catch"
        names = listed(map(draft.title, untold))
        draft.record.say(assumption("The columns {names} are taken as {held}.", names=names, held=CELLS[told]))
    held = {meaning: [name for name in meanings if meanings[name] == meaning] for meaning in CELLS}
    if chosen or (are_parts and draft.options.cells):
        _add_up(draft, chosen or held["catch"])
    elif "catch" not in draft.options.roles.values() and "catch" not in draft.options.columns:
        _name_catch(draft, held["catch"], are_parts)
    if len(held["effort"]) == 1 and not draft.has("effort"):  # those of different fleets cannot be added
        take(draft, held["effort"][0], "effort")
    if len(held["index"]) == 1 and not draft.has("index"):
        take(draft, held.pop("index")[0], "index")
    for meaning, opening in (("index", INDEX), ("index_error", ERROR)):
        for name in held.get(meaning, []):
            _name_series(draft, name, opening)


def _held_by(draft: Draft, untold: list[Any], meanings: dict[Any, str]) -> str:
    """What the columns hold whose own headings do not tell. If nothing else tells either, that is asked."""
    found = {*meanings.values(), *(name for name in ("catch", "effort", "index") if draft.has(name))}
    if not untold or draft.options.cells:
        return draft.options.cells if untold and draft.options.cells else ""
    if not found & {"catch", "index"} and (told := history_meaning(f"{draft.record.file} {draft.record.span}")):
        return told
    if "catch" not in found and any("total" in hints(draft.title(name)) for name in untold):
        return "catch"
    lacking = [*({"catch"} - found), *([] if found & {"effort", "index"} else ["index", "effort"])]
    if len(untold) > 3 and "catch" in lacking:
        answers = [Answer(CELLS[one], one, one == "unused") for one in ("unused", *lacking)]
        asked = Note("What do the columns {names} hold?", names=listed(map(draft.title, untold)))
        draft.record.say(question(asked, "cells", answers))
    for name in untold if lacking and len(untold) <= 3 else []:
        ask_role(draft, name, ["unused", *lacking])
    return ""


def _name_catch(draft: Draft, names: list[Any], are_parts: bool) -> None:
    """Several may be fleets to add up, or the same catch twice, or other species."""
    rivals = [name for name in draft.table if name != "catch" and heading(draft.title(name)).name == "catch"]
    names = [*(["catch"] if draft.has("catch") else []), *names, *(name for name in rivals if not draft.role(name))]
    if len(names) > 2 and (totals := total_columns(draft.table, names, names, draft.record)):
        _add_up(draft, [name for name in names if name not in totals])
        return
    titles = list(map(draft.title, names))
    if len(names) > 1:
        answers = [
            Answer(
                title,
                {one: "catch" if one == title else "unused" for one in titles},
                title == titles[0] and not are_parts,
            )
            for title in titles[:6]
        ]
        answers.append(Answer(Note("add them all up"), dict.fromkeys(titles, "catch"), are_parts))
        asked = Note("The columns {titles} all seem to hold catches. Which is this stock's?", titles=listed(titles))
        draft.record.say(question(asked, "roles", answers), "catch")
    if are_parts and len(names) > 1:
        _add_up(draft, names)
    elif names and names[0] != "catch":
        take(draft, names[0], "catch")


def _add_up(draft: Draft, names: list[Any]) -> None:
    parts, titles = [], listed(map(draft.title, names))
    for name in sorted(names, key=lambda name: name != "catch"):
        if name != "catch":
            draft.name(name, "catch")
        parts.append(numbers_in(draft.table["catch"]))
    draft.table = draft.table.assign(catch=pd.concat(parts, axis=1).sum(axis=1, min_count=1))
    draft.record.say(assumption("The catch is the sum of {titles}.", titles=titles), "catch")


def _name_series(draft: Draft, name: Any, opening: str) -> None:
    """As "cpue JPN_LL1", from "JPN_LL1" or "CPUE_JPN_LL1"."""
    title = draft.title(name)
    words = [word for word in title.replace("_", " _ ").split() if not hints(word) & {"index", "error"}]
    series = opening + " ".join(words).replace(" _ ", "_").strip("_ ")
    draft.record.forget(name)
    draft.table = draft.table.assign(**{name: numbers_in(draft.table[name])}).rename(columns={name: series})
    draft.record.headings[series], draft.record.units[series] = title, ""
