"""Finding the table in a file, and naming its columns."""

from collections.abc import Collection, Mapping
from itertools import islice
from typing import Any

import pandas as pd

from workbench._checks import InputError, one_of
from workbench.reading._cells import readings
from workbench.reading._columns import Choices, Column, typed_table
from workbench.reading._grids import MOST_CELLS, Grid, grid_of
from workbench.reading._headers import ANY_UNIT, Heading, heading, recognised_in
from workbench.reading._source import content_of, plain

_SUMMARIES = ("total", "totals", "totais", "total geral", "sum", "soma", "suma", "mean", "average", "media", "promedio")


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
    mature_stages : the values of the ``mature`` column that count as mature.
    """
    settled = Choices(**choices)
    one_of("decimal", settled.decimal, (None, ".", ","))
    name, content = content_of(source)
    grid = grid_of(name, content, sheet, encoding, delimiter)
    rows = {number: row for number, row in grid.rows.items() if number not in skip_rows}
    first = _header_row(name, rows) if header_row is None else header_row
    if first not in rows:
        raise InputError(f"header_row is {first!r}, but that row of {name} is empty.")
    notes = [f"What stands above row {first} is taken as a title."] if min(rows) < first else []
    titles, body = _titles_and_body(rows[first], {number: row for number, row in rows.items() if number > first})
    _check_body(name, grid, titles, body)

    width = max(len(titles), *map(len, body.values()))
    if width * len(body) > 4 * MOST_CELLS:
        raise InputError(
            f"{name} spans {len(body):,} rows and {width:,} columns. Delete the stray cells at its far right."
        )
    raw = {place: [row[place] if place < len(row) else None for row in body.values()] for place in range(width)}
    titles += [""] * (width - len(titles))
    kept = {
        place: titles[place] or f"column {place + 1}"
        for place in raw
        if titles[place] or any(c is not None for c in raw[place])
    }
    headings = _named(list(kept.values()), columns or {}, notes)
    for unit_for in settled.units:
        one_of("A name in units", unit_for, [one.name for one in headings])
    numbers = list(body)
    return typed_table(
        [Column(one, raw[place], numbers, settled) for one, place in zip(headings, kept, strict=True)],
        grid.delimiter,
        notes,
    )


def standardised(table: pd.DataFrame) -> pd.DataFrame:
    """A DataFrame with headings such as "Comprimento (mm)" named and converted as `read_table` would."""
    known = [one for text in table if isinstance(text, str) and (one := heading(text)).known and one.name not in table]
    if not known:
        return table
    headings = [one for one in _named([one.text for one in known], {}, []) if one.known]
    converted = typed_table(
        [Column(one, table[one.text].tolist(), table.index, Choices()) for one in headings], ",", []
    )
    renamed = table.rename(columns={one.text: one.name for one in headings})
    return renamed.assign(**{name: values.to_numpy() for name, values in converted.items()})


def _header_row(name: str, rows: dict[int, list[Any]]) -> int:
    """The row with the most known headings; if there are none, the first that is about as full as any."""
    top = dict(islice(rows.items(), 100))
    if not top:
        raise InputError(f"{name} is empty.")
    filled = {number: sum(cell is not None for cell in row) for number, row in top.items()}
    full = [number for number in top if 2 * filled[number] > max(filled.values())]
    best = max(top, key=lambda number: (recognised_in(top[number]), number in full))
    if not recognised_in(top[best]):
        best = full[0]
        if all(readings(cell) for cell in top[best] if cell is not None):
            raise InputError(
                f"{name} has numbers in row {best}, where its headings should be. Add headings, or pass header_row=."
            )
    return best


def _titles_and_body(header: list[Any], body: dict[int, list[Any]]) -> tuple[list[str], dict[int, list[Any]]]:
    """A row of units under the headings joins them."""
    titles = ["" if cell is None else f"{cell:.15g}" if isinstance(cell, float) else str(cell) for cell in header]
    if body:
        number, below = next(iter(body.items()))
        words = [plain(cell or "-").strip("()[]°") for cell in below]
        measured = [
            word
            for title, word in zip(titles, words, strict=False)
            if heading(title).name in ("length", "weight", "age", "catch", "temperature")
        ]
        if any(word in ANY_UNIT for word in measured) and not any(map(readings, below)):
            units = dict(enumerate(words))
            titles = [
                f"{title} ({units[i]})" if units.get(i) in ANY_UNIT and heading(title).known else title
                for i, title in enumerate(titles)
            ]
            del body[number]
    return titles, body


def _check_body(name: str, grid: Grid, titles: list[str], body: dict[int, list[Any]]) -> None:
    if not body:
        raise InputError(f"{name} has headings but no data under them.")
    for number, row in body.items():
        if (grid.delimiter is not None and len(row) > len(titles)) or (
            grid.delimiter == " " and len(row) < len(titles)
        ):
            cause = " A decimal comma needs semicolons between cells." if grid.delimiter == "," else ""
            raise InputError(
                f"Row {number} of {name} has {len(row)} cells under {len(titles)} headings.{cause} "
                f"Correct it, or pass delimiter= or skip_rows=[{number}]."
            )
    for number in list(body)[-3:]:
        if plain(label := next(cell for cell in body[number] if cell is not None)).rstrip(":") in _SUMMARIES:
            raise InputError(
                f"Row {number} of {name} is a summary ({label!r}), and not data. "
                f"Delete it, or pass skip_rows=[{number}]."
            )


def _named(titles: list[str], chosen: Mapping[str, str], notes: list[str]) -> list[Heading]:
    headings = [heading(title) for title in titles]
    for name, title in chosen.items():
        if not heading(name).known:
            raise InputError(
                f"columns names {name!r}, which is not a standard name such as 'length', 'age' or 'mature'."
            )
        matches = [place for place, text in enumerate(titles) if plain(text) == plain(title)]
        if not matches:
            raise InputError(f"columns asks for {title!r}, but the headings are {', '.join(map(repr, titles))}.")
        unit = heading(title).unit or heading(f"length ({title.partition('(')[2]}").unit
        headings[matches[0]] = Heading(titles[matches[0]], heading(name).name, True, -1, unit)
    for name in dict.fromkeys(one.name for one in headings):
        places = sorted(
            (place for place, one in enumerate(headings) if one.name == name), key=lambda i: headings[i].rank
        )
        first, *others = (headings[place] for place in places)
        if others and plain(first.text) == plain(others[0].text):
            raise InputError(f"Two columns have the heading {first.text!r}. Rename one.")
        if others and first.rank == others[0].rank:
            raise InputError(
                f"Both {first.text!r} and {others[0].text!r} could be the {name}. "
                f"Choose, as in columns={{{name!r}: {first.text!r}}}."
            )
        for place, other in zip(places[1:], others, strict=True):
            spare = " ".join(other.text.casefold().split())
            headings[place] = Heading(other.text, f"other {spare}" if spare == name else spare)
            notes.append(f"The {name} is taken from {first.text!r}, and not from {other.text!r}.")
    return headings
