"""The same measures written several times across a sheet, once for each sex, date or site, as one set of columns."""

import re
from typing import Any

import pandas as pd

from workbench._text import Note, assumption, listed
from workbench.reading._groups import sex_of
from workbench.reading._headings import Heading, heading
from workbench.reading._record import row_numbers
from workbench.reading._scales import JOINT, time_in
from workbench.reading._table import Draft

_MEASURES = ("length", "weight", "age", "mature")


def _parted(title: str) -> tuple[str, Heading] | None:
    """The label and the measure of "jan/20 | CT (mm)", "CT machos (cm)", or the "length.1" that pandas makes."""
    words = title.split()
    splits = [
        (" ".join(parts[:at] + parts[at + 1 :]), parts[at])
        for parts in [title.split(JOINT)]
        for at in range(len(parts))
    ]
    splits += [(word, " ".join(words[:at] + words[at + 1 :])) for at, word in enumerate(words) if sex_of(word)]
    splits += [(found[2], found[1]) for found in [re.fullmatch(r"(.+)\.(\d)", title)] if found]
    return next(((label, heading(text)) for label, text in splits if heading(text).name in _MEASURES), None)


def stack_sets(draft: Draft) -> bool:
    sets: dict[str, dict[str, tuple[Any, Heading]]] = {}
    for name in draft.table:
        if not draft.role(name) and (found := _parted(draft.title(name))):
            sets.setdefault(found[0], {}).setdefault(found[1].name, (name, found[1]))
    sets = {label: columns for label, columns in sets.items() if "length" in columns}
    if len(sets) < 2 or ("" in sets and not all(label.isdigit() for label in sets if label)):
        return False
    used = [name for columns in sets.values() for name, _ in columns.values()]
    rest, rows, pieces = draft.table.drop(columns=used), row_numbers(draft.table), []
    kind = "date" if all(map(time_in, sets)) else "sex" if all(map(sex_of, sets)) else "group"
    for label, columns in sets.items():
        piece = Draft(draft.table[[name for name, _ in columns.values()]], draft.record, draft.options)
        for meaning, (name, one) in columns.items():
            if name != meaning:
                piece.name(name, meaning, one.unit)
        labels = {} if "" in sets or kind in rest else {kind: label}
        table = rest.assign(**piece.table, **labels).set_axis([f"{row} under {label or 0}" for row in rows])
        pieces.append(table[piece.table.notna().any(axis=1).to_numpy()])
    record = draft.record
    record.wide, record.rows = {str(record.title(name)): "length" for name in used}, ""
    draft.table = pd.concat(pieces)
    draft.table.attrs = {}
    if kind in draft.table and kind not in rest:
        record.headings[kind] = kind
        if kind == "date":
            draft.name("date", "date")
    labelled = listed(label for label in sets if label)
    record.say(
        assumption("The columns under {labels} are taken as further fish.", labels=labelled)
        if "" in sets
        else Note("The fish under {labels} are put together.", labels=labelled)
    )
    return True
