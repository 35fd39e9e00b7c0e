"""An assessment from plain choices, such as a form or a command's flags give, with its messages in their terms.

The choices hold ``more`` files; each file's options under ``files``; ``where``; ``traits``; and ``compare``, ``key``
and ``first_age``.
"""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from workbench import _tables as tables
from workbench import fitting
from workbench._text import InputError, Note, term
from workbench._text.labels import FIELDS
from workbench.assessment import Assessment

_LAYOUT_OPTIONS = ("rows", "age_step", "length_marks", "plus_group")
_FIELD_OF = {"sheets": "sheet", "first_age": "ages"}


def descriptions_of(path: str, options: Mapping[str, Any]) -> list[fitting.Description]:
    return [_described(table, options) for table in tables.tables_of(path, options)]


def _described(table: pd.DataFrame, options: Mapping[str, Any]) -> fitting.Description:
    roles = {tables.plain(title): role for title, role in options.get("roles", {}).items()}
    role_of = {name: roles.get(tables.plain(table.attrs["headings"].get(name))) for name in table}
    given = {name: options[name] for name in _LAYOUT_OPTIONS if name in options}
    if not {"age", "length", "mid_length"} & set(table):
        given = {}
    if counting := [name for name, role in role_of.items() if role == tables.COUNT]:
        given = {**given, "rows": None, "column": counting}
    if groups := [name for name, role in role_of.items() if role == tables.GROUP]:
        given["groups"] = [*fitting.describe(table, **given).groups, *groups]
    return fitting.describe(table, **given)


def assessed(data: Any, choices: Mapping[str, Any], reword: Callable[[str], str], **others: Any) -> Assessment:
    """``data`` is the path of the first file, a table, or None."""
    try:
        sources = [] if data is None or isinstance(data, str) else [data]
        for path in [*([data] if isinstance(data, str) else []), *choices.get("more", [])]:
            sources += descriptions_of(path, choices.get("files", {}).get(path, {}))
        first_age = choices.get("first_age")
        return Assessment(
            sources or None,
            where=choices.get("where"),
            key=choices.get("key"),
            ages=None if first_age is None else (first_age, 500),
            compare=choices.get("compare"),
            **choices.get("traits", {}),
            audience=reword,
            **others,
        )
    except InputError as error:
        raise InputError(reword(str(error))) from None


def in_words(choices: Mapping[str, Any]) -> str:
    """The choices as a report states them."""
    parts: list[str] = [Note("also {name!r}", name=Path(path).name) for path in choices.get("more", [])]
    for path, options in choices.get("files", {}).items():
        said: list[str] = [
            Note("{title!r} as {role}", title=title, role=term(role))
            for title, role in options.get("roles", {}).items()
        ]
        said += [
            Note("{title!r} in {unit}", title=title, unit=unit) for title, unit in options.get("units", {}).items()
        ]
        said += [_setting(name, value) for name, value in options.items() if name not in ("roles", "units")]
        if said:
            parts.append(Note("in the file {name!r}, {said}", name=Path(path).name, said=Note.join(", ", said)))
    parts += [tables.column_title(name) + f" = {value!r}" for name, value in choices.get("where", {}).items()]
    parts += [
        Note("{name} = {value}", name=term(name), value=value) for name, value in choices.get("traits", {}).items()
    ]
    parts += [_setting(name, choices[name]) for name in ("compare", "key", "first_age") if name in choices]
    return Note.join("; ", parts) or Note("as detected")


def _setting(name: str, value: Any) -> str:
    if name == "day_first":
        value = Note("day first") if value else Note("month first")
    elif name == "key":
        value = Note("a random sample") if value is False else Note("raised by a key, if few")
    elif name not in ("rows", "length_marks"):  # the others hold the user's own text
        value = ", ".join(map(repr, value)) if isinstance(value, list) else repr(value)
    else:
        value = term(value)
    return FIELDS.get(_FIELD_OF.get(name, name), name) + ": " + value
