"""An assessment from plain choices, such as a form or a command's flags give, with its messages in their terms.

The choices hold ``more`` files; each file's options under ``files``; ``where``; ``traits``; and ``compare``, ``key``
and ``first_age``.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from workbench import _tables as tables
from workbench import fitting
from workbench._text import InputError, Note
from workbench._text.labels import FIELDS
from workbench.assessment import Assessment

_LAYOUT_OPTIONS = ("rows", "age_step", "length_marks", "plus_group")
_FIELD_OF = {"sheets": "sheet", "first_age": "ages"}
_ONLY_IN_PYTHON = re.compile(r" For others, pass \w+=\S*\.(?= |$)")
_VALUE = r"""(?:\{.*?\}(?!\S*['"])|\[.*?\]|\(.*?\)|'[^']*'|"[^"]*"|\w*)"""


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
        stock = Assessment(
            sources or None,
            where=choices.get("where"),
            key=choices.get("key"),
            ages=None if first_age is None else (first_age, 500),
            compare=choices.get("compare"),
            **choices.get("traits", {}),
            **others,
        )
    except InputError as error:
        raise InputError(reword(str(error))) from None

    stock._assume_weight()

    def reworded(fit: Any) -> Any:
        flaw = {"flaw": reword(fit.flaw)} if isinstance(fit, fitting.Fit) else {}
        return replace(fit, notes=tuple(map(reword, fit.notes)), **flaw)

    stock.notes, stock.cautions = list(map(reword, stock.notes)), list(map(reword, stock.cautions))
    stock.missing = {name: reword(reason) for name, reason in stock.missing.items()}
    stock.fits = {name: reworded(fit) for name, fit in stock.fits.items()}
    stock.comparisons = {name: reworded(one) for name, one in stock.comparisons.items()}
    stock._reword = reword
    return stock


def rewording(places: Mapping[str, str], verb: str, preposition: str) -> Callable[[str], str]:
    """Turns "pass sheet='A'" into the ``verb`` and the place where that is set, for a user who writes no Python."""
    names = "|".join(places)
    remedy = re.compile(
        rf"(?P<lead>,? (?:or )?as in |\b[Pp]ass | in | with )(?:read_table\(\.\.\., )?(?P<name>{names})={_VALUE}"
        rf"(?: or (?P<other>{names})={_VALUE})?(?:(?<=[}}\"])\)(?=\.))?"
    )

    def in_place(found: re.Match[str]) -> str:
        place = " or ".join(dict.fromkeys(places[name] for name in found.group("name", "other") if name))
        if found["lead"].lower() == "pass ":
            return f"{verb.capitalize() if found['lead'][0] == 'P' else verb} {place}"
        return f"{', or' if ' or ' in found['lead'] else ''} {preposition} {place}"

    def reword(text: str) -> str:
        text = text.replace(tables.READER_HINT, "").replace("give a list of them", "choose several")
        return _ONLY_IN_PYTHON.sub("", remedy.sub(in_place, text))

    return reword


def in_words(choices: Mapping[str, Any]) -> str:
    """The choices as a report states them."""
    parts = [Note("also {name!r}", name=Path(path).name) for path in choices.get("more", [])]
    for path, options in choices.get("files", {}).items():
        said = [Note("{title!r} as {role}", title=title, role=role) for title, role in options.get("roles", {}).items()]
        said += [
            Note("{title!r} in {unit}", title=title, unit=unit) for title, unit in options.get("units", {}).items()
        ]
        said += [_setting(name, value) for name, value in options.items() if name not in ("roles", "units")]
        parts += (
            [Note("in the file {name!r}, {said}", name=Path(path).name, said=Note.join(", ", said))] if said else []
        )
    parts += [f"{name} = {value!r}" for key in ("where", "traits") for name, value in choices.get(key, {}).items()]
    parts += [_setting(name, choices[name]) for name in ("compare", "key", "first_age") if name in choices]
    return Note.join("; ", parts) or Note("as detected")


def _setting(name: str, value: Any) -> str:
    if name == "day_first":
        value = Note("day first") if value else Note("month first")
    elif name == "key":
        value = Note("a random sample") if value is False else Note("raised by a key, if few")
    elif name not in ("rows", "length_marks"):  # the others hold the user's own text
        value = ", ".join(map(repr, value)) if isinstance(value, list) else repr(value)
    return f"{FIELDS.get(_FIELD_OF.get(name, name), name)}: {value}"
