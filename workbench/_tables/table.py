"""Reading a file as a table, and naming its columns."""

import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from workbench._base.checks import one_of
from workbench._base.released import with_alias_columns
from workbench._tables.body import Body, body_of, refuse_summaries
from workbench._tables.cells import readings
from workbench._tables.columns import Choices, Column
from workbench._tables.grids import grid_of
from workbench._tables.headers import UNITS, Heading, heading, in_english, loose_heading, unit_of
from workbench._tables.rows import remember_rows, row_of
from workbench._tables.samples import class_heading, sample_titles, told_apart
from workbench._tables.source import content_of, plain
from workbench._tables.typing import typed_table
from workbench._tables.units import settle_units
from workbench._text import InputError, Note, as_in, assumption, term

_NEVER_ZERO = ("length", "mid_length", "weight", "index", "effort")
_OFTEN_ZERO = ("age", "mature", "number", "catch")


def read_table(
    source: Any,
    *,
    sheet: str | int | None = None,
    header_row: int | None = None,
    skip_rows: Collection[int] = (),
    columns: Mapping[str, str] | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    **choices: Any,
) -> pd.DataFrame:
    """A CSV, TSV, TXT, xlsx, xls or ods file as a clean table. ``source`` is a path, an upload or an open file.

    Known headings in English, Portuguese or Spanish get standard names such as ``length``, ``weight`` and ``age``, in
    cm, grams and years. Other columns keep their headings, in lower case. ``table.attrs["notes"]`` says what was
    assumed. What is ambiguous raises an `InputError` that names one of these arguments.

    Parameters
    ----------
    sheet : a workbook's sheet, by name or counted from 0.
    header_row, skip_rows : the row of headings, and rows to leave out, numbered as in the spreadsheet.
    columns : the heading to use for a standard name, as in ``{"length": "CP (mm)"}``.
    encoding, delimiter : of a text file.
    decimal : "." or ",".
    day_first : whether 03/04/2020 is the third of April.
    units : units that the headings lack, as in ``{"length": "mm"}``.
    missing : further marks that mean no value.
    mature_stages : the values of the ``mature`` column that count as mature. The others count as immature, but for
        the likes of "unknown".

    >>> from pathlib import Path
    >>> from workbench import read_table
    >>> _ = Path("peixes.csv").write_text("Comprimento (mm);Peso (g)\\n523;1480,5\\n")
    >>> read_table("peixes.csv")
       length  weight
    0    52.3  1480.5
    """
    return read(source, sheet, header_row, skip_rows, columns or {}, encoding, delimiter, Choices(**choices))


def read(
    source: Any,
    sheet: str | int | None = None,
    header_row: int | None = None,
    skip_rows: Collection[int] = (),
    columns: Mapping[str, str] | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    choices: Choices | None = None,
    *,
    deferred: Collection[str] = (),
    unnamed: Collection[str] = (),
    units_by_title: Mapping[str, str] | None = None,
) -> pd.DataFrame:
    """`read_table`, with columns whose faults are ``deferred``, and titles left ``unnamed`` whatever they seem."""
    name, content = content_of(source)
    grid = grid_of(name, content, sheet, encoding, delimiter)
    body, delimiter = body_of(name, grid, header_row, skip_rows), grid.delimiter
    del grid  # a large file's rows are most of the memory
    refuse_summaries(name, body)
    body = body._replace(titles=told_apart(body.titles))

    choices, notes = choices or Choices(), body.notes
    vouched = {*map(plain, (columns or {}).values()), *map(plain, units_by_title or {})}
    doubted = _false_lengths(body._replace(titles=["" if plain(one) in vouched else one for one in body.titles]), notes)
    headings = _named(body.titles, columns or {}, notes, {*unnamed, *doubted})
    added = _loosely_named(body.titles, headings, unnamed)
    units = {heading(key).name: unit for key, unit in choices.units.items()}
    for key in units:
        one_of(Note("A name in units"), key, [one.name for one in [*headings, *added.values()]])
    for one in [*headings, *added.values()]:
        if one.known and one.text in (units_by_title or {}):
            units[one.name] = (units_by_title or {})[one.text]
    choices = replace(choices, units=units)
    spared = _sparing_zeros(choices, headings, body, notes)

    def column(one: Heading, place: int) -> Column:
        return Column(one, body.cells[place], body.numbers.__getitem__, spared if one.name in _OFTEN_ZERO else choices)

    found = [column(one, place) for place, one in enumerate(headings)]
    found += [column(one, place) for place, one in added.items()]
    table = typed_table(found, delimiter, [*deferred, *(one.name for one in added.values())])
    table.attrs["notes"] = notes + table.attrs["notes"]
    table.attrs["file"] = name
    if sample_titles(body.titles):  # `fitting.describe` reads the dates in these headings
        usual = None if in_english(headings) else True
        table.attrs["day_first"] = usual if choices.day_first is None else choices.day_first
    settle_units(table)
    remember_rows(table, body.numbers)
    return with_alias_columns(table)


def standardised(table: pd.DataFrame) -> pd.DataFrame:
    """A DataFrame with headings such as "Comprimento (mm)" named and converted as `read_table` would."""
    if "headings" in table.attrs:
        titles = [text for text in table if isinstance(text, str) and text not in table.attrs["headings"]]
    else:
        titles = [text for text in table if isinstance(text, str)]
    body = Body(titles, [table[text].to_numpy() for text in titles], [], [])
    doubted = _false_lengths(body._replace(titles=[text if text != "length" else "" for text in titles]), [])
    known = [text for text in titles if heading(text).known and heading(text).name not in table and text not in doubted]
    headings = [one for one in _named(known, {}, [], ()) if one.known]
    if "headings" not in table.attrs and (classes := class_heading(list(table))):
        headings.append(classes)
    if not headings:
        return table
    found = [Column(one, table[one.text].tolist(), lambda place: row_of(table, place), Choices()) for one in headings]
    converted = typed_table(found, ",", deferred=("date", "mature"))
    renamed = table.rename(columns={one.text: one.name for one in headings})
    renamed = renamed.assign(**{name: values.to_numpy() for name, values in converted.items()})
    for key, record in converted.attrs.items():
        earlier = renamed.attrs.get(key, type(record)())
        renamed.attrs[key] = earlier | record if isinstance(record, dict) else [*earlier, *record]
    return with_alias_columns(renamed)


def _false_lengths(body: Body, notes: list[str]) -> list[str]:
    """Titles that name a length, over numbers that are something else."""
    has_latitude = any(re.match(r"lat(itude?)?\b", plain(title).replace("_", " ")) for title in body.titles)
    doubted = []
    for title, cells in zip(body.titles, body.cells, strict=True):
        if heading(title).name != "length":
            continue
        first_cells = (readings(cell) for cell in cells[:200].tolist())
        sizes = [min(values.values()) for values in first_cells if values] or [0]
        has_unit = bool(re.search(r"\b(cm|mm|m|in)\b", heading(title).unit))
        is_longitude = False
        if re.fullmatch(r"longitud\b(?! total| est| furc| horq).*", plain(title)) and not has_unit:
            is_longitude = has_latitude or bool(np.median(sizes) < 0)
        if is_longitude or (np.median(sizes) > 6000 and not has_unit):
            doubted.append(title)
            reason = Note("it is a longitude") if is_longitude else Note("no fish is so long")
            notes.append(assumption("{title!r} is not taken as a length, since {reason}.", title=title, reason=reason))
    return doubted


def _loosely_named(titles: list[str], headings: list[Heading], unnamed: Collection[str]) -> dict[int, Heading]:
    """By place, standard columns to add beside wordy ones, such as ``weight`` beside "Peso total do peixe (g)"."""
    taken = [one.name for one in headings]
    loose = {place: loose_heading(title) for place, title in enumerate(titles) if not heading(title).known}
    names = [one.name for one in loose.values()]
    added = {}
    for place, one in loose.items():
        is_free = one.name not in taken and names.count(one.name) == 1 and not headings[place].known
        if one.name in ("length", "weight", "age", "mature", "sex") and is_free and one.text not in unnamed:
            with suppress(InputError):  # an unknown unit
                unit_of(one, UNITS.get(one.name, {}))
                added[place] = one
    classes = class_heading(titles)
    if classes and classes.text not in unnamed and "length" not in [*taken, *(one.name for one in added.values())]:
        added[titles.index(classes.text)] = classes
    return added


def _sparing_zeros(choices: Choices, headings: list[Heading], body: Body, notes: list[str]) -> Choices:
    """Where 0 marks a missing weight, it must not erase the fish of age 0 too."""
    if not any(plain(mark) == "0" for mark in choices.missing):
        return choices
    for one, cells in zip(headings, body.cells, strict=True):
        if one.name in _NEVER_ZERO and any(0 in readings(cell).values() for cell in set(cells)):
            notes.append(
                assumption(
                    "0 means no value in {text!r}, but stays a value among ages, counts and maturity.", text=one.text
                )
            )
            return replace(choices, missing=[mark for mark in choices.missing if plain(mark) != "0"])
    return choices


def _spare(title: str) -> Heading:
    """A column with no meaning, whose name must not be a standard one."""
    name = " ".join(title.casefold().split())
    return Heading(title, f"other {name}" if heading(title).known and name == heading(title).name.lower() else name)


def _named(titles: list[str], chosen: Mapping[str, str], notes: list[str], unnamed: Collection[str]) -> list[Heading]:
    headings = [_spare(title) if title in unnamed else heading(title) for title in titles]
    for name, title in chosen.items():
        if not heading(name).known:
            raise InputError(
                "columns names {name!r}, which is not a standard name such as 'length', 'age' or 'mature'.", name=name
            )
        matches = [place for place, text in enumerate(titles) if plain(text) == plain(title)]
        if not matches:
            raise InputError(
                "columns asks for {title!r}, but the headings are {titles}.",
                title=title,
                titles=Note.join(", ", map(repr, titles)),
            )
        unit = loose_heading(title).unit or heading(f"length ({title.partition('(')[2]}").unit
        headings[matches[0]] = Heading(titles[matches[0]], heading(name).name, True, -1, unit)
    for name in dict.fromkeys(one.name for one in headings):
        places = sorted(
            (place for place, one in enumerate(headings) if one.name == name), key=lambda i: headings[i].rank
        )
        first, *others = (headings[place] for place in places)
        if others and plain(first.text) == plain(others[0].text):
            raise InputError("Two columns have the heading {text!r}. Rename one.", text=first.text)
        if others and first.rank == others[0].rank:
            raise InputError(
                "Both {text!r} and {other!r} could be the {name}. Choose{how}.",
                text=first.text,
                other=others[0].text,
                name=term(name),
                how=as_in(columns={name: first.text}),
            )
        for place, other in zip(places[1:], others, strict=True):
            headings[place] = _spare(other.text)
            notes.append(
                assumption(
                    "The {name} is taken from {text!r}, and not from {other!r}.",
                    name=term(name),
                    text=first.text,
                    other=other.text,
                )
            )
    return headings
