"""Finding the headings and the rows of data in a grid."""

import re
from collections.abc import Collection
from itertools import chain, islice
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from workbench._tables.cells import readings
from workbench._tables.grids import Grid, Row
from workbench._tables.headers import ANY_UNIT, heading, recognised_in
from workbench._tables.source import plain
from workbench._tables.workbooks import MOST_CELLS
from workbench._text import InputError, Note, place, to_pass

_TOTAL = r"(sub|sub-|sub |grand )?(total|totals|totais|totales|total geral)|sum|soma|suma|somatorio"
_MEAN = r"mean|average|media|promedio"
# Beside these, "total" is a kind of length or of spawning.
_BESIDE_TOTAL = ("standard", "fork", "furcal", "padrao", "estandar", "partial", "parcial", "parcelada")
_TELLING = re.compile(r"tota|s[ou]m|m[eé]di|mean|aver|nda|fork|furc|padr|par[tc]", re.IGNORECASE)  # a quick first sieve


class Body(NamedTuple):
    """Each column's title and cells, and the number in the file of each row."""

    titles: list[str]
    cells: list[np.ndarray]
    numbers: list[int]
    notes: list[str]


def body_of(name: str, grid: Grid, header_row: int | None, skip_rows: Collection[int]) -> Body:
    skipped = set(skip_rows)
    rows = {number: row for number, row in grid.rows.items() if number not in skipped} if skipped else grid.rows
    first = _header_row(name, rows) if header_row is None else header_row
    if first not in rows:
        raise InputError("header_row is {first!r}, but that row of {name} is empty.", first=first, name=name)
    notes = [
        *grid.notes,
        *([Note("What stands above row {first} is taken as a title.", first=first)] if min(rows) < first else []),
    ]
    numbers = [number for number in rows if number > first]
    titles = [_title(cell) for cell in rows[first]]
    if numbers and (with_units := _with_units(titles, rows[numbers[0]])):
        titles, numbers = with_units, numbers[1:]
    if not numbers:
        raise InputError("{name} has headings but no data under them.", name=name)

    body = [rows[number] for number in numbers]
    widths = set(map(len, body))
    width = max(len(titles), *widths)
    if width * len(body) > MOST_CELLS:
        raise InputError(
            "{name} spans {n:,} rows and {width:,} columns. Delete the stray cells at its far right.",
            name=name,
            n=len(body),
            width=width,
        )
    if grid.delimiter is not None and widths != {len(titles)}:
        _require_even_rows(name, grid.delimiter, len(titles), numbers, body)
    padded = body if widths == {width} else (row + (None,) * (width - len(row)) for row in body)
    cells = np.fromiter(chain.from_iterable(padded), object, len(body) * width).reshape(-1, width)
    for merge in grid.merges:
        if merge.first_row > first and len(top := grid.rows.get(merge.first_row, ())) > merge.column < width:
            start, stop = np.searchsorted(numbers, [merge.first_row, merge.last_row + 1])
            cells[start:stop, merge.column] = top[merge.column]

    titles += [""] * (width - len(titles))
    kept = [place for place in range(width) if titles[place] or pd.notna(cells[:, place]).any()]
    titles = [titles[place] or f"column {place + 1}" for place in kept]
    return Body(titles, [cells[:, place] for place in kept], numbers, notes)


def _title(cell: Any) -> str:
    return "" if cell is None else f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def _header_row(name: str, rows: dict[int, Row]) -> int:
    """The row with the most known headings; if there are none, the first that is about as full as any."""
    top = dict(islice(rows.items(), 100))
    if not top:
        raise InputError("{name} is empty.", name=name)
    filled = {number: sum(cell is not None for cell in row) for number, row in top.items()}
    full = [number for number in top if 2 * filled[number] > max(filled.values())]
    best = max(top, key=lambda number: (recognised_in(top[number]), number in full))
    if not recognised_in(top[best]):
        best = full[0]
        if all(readings(cell) for cell in top[best] if cell is not None):
            raise InputError(
                "{name} has numbers in row {best}, where its headings should be. Add headings, or {remedy}.",
                name=name,
                best=best,
                remedy=to_pass(header_row=""),
            )
    return best


def _with_units(titles: list[str], below: Row) -> list[str] | None:
    """The headings joined to the row below them, if that is a row of units."""
    units = {place: plain(cell or "-").strip("()[]°") for place, cell in enumerate(below)}
    measures = ("length", "weight", "age", "catch", "temperature")
    is_measured = any(units.get(i) in ANY_UNIT for i, title in enumerate(titles) if heading(title).name in measures)
    if not is_measured or any(map(readings, below)):
        return None
    return [
        f"{one.text} ({units[i]})" if units.get(i) in ANY_UNIT and one.known and one.unit != units[i] else one.text
        for i, one in enumerate(map(heading, titles))
    ]


def _require_even_rows(name: str, delimiter: str, width: int, numbers: list[int], body: list[Row]) -> None:
    for number, row in zip(numbers, body, strict=True):
        if len(row) > width or (delimiter == " " and len(row) < width):
            cause = Note(" A decimal comma needs semicolons between cells.") if delimiter == "," else ""
            raise InputError(
                "Row {number} of {name} has {n} cells under {width} headings.{cause} Correct it, or {remedy}.",
                number=number,
                name=name,
                n=len(row),
                width=width,
                cause=cause,
                remedy=Note("{remedy} or {other}", remedy=to_pass(delimiter=""), other=place("skip_rows", [number])),
            )


def refuse_summaries(name: str, body: Body) -> None:
    """A row of totals or means, wherever it stands, would be taken for a fish or counted twice."""
    labels: dict[int, Any] = {}
    leads = np.ones(len(body.numbers), bool)  # no cell to the left holds anything
    for cells in body.cells:
        codes, distinct = pd.factorize(cells)
        texts = ((code, cell) for code, cell in enumerate(distinct) if isinstance(cell, str))
        words = {code: plain(cell).strip(":. ") for code, cell in texts if _TELLING.search(cell)}
        is_a_kind = any(word in _BESIDE_TOTAL for word in words.values())
        for code, word in words.items():
            if not is_a_kind and re.search(rf"\b({_TOTAL}|{_MEAN})\b", word):
                places = np.flatnonzero(codes == code)
                if _is_summary(word, places, leads) or _is_mean_of_group(word, distinct):
                    labels |= dict.fromkeys(places.tolist(), distinct[code])
        leads &= codes < 0
    if labels:
        rows = [body.numbers[place] for place in sorted(labels)]
        first = Note(
            "Row {row} of {name} is a summary ({cell!r}), and not data",
            row=rows[0],
            name=name,
            cell=labels[min(labels)],
        )
        rest = [
            Note(". Delete it, or "), Note(", and so is 1 more. Delete them, or "),
            Note(", and so are {n} more. Delete them, or ", n=len(rows) - 1),
        ]  # fmt: skip
        raise InputError(first + rest[min(len(rows), 3) - 1] + to_pass(skip_rows=rows[:200]) + ".")


def _is_mean_of_group(word: str, column: Any) -> bool:
    """As "Média Cáceres" is, in a column that also holds "Cáceres"."""
    found = re.fullmatch(rf"(?:{_MEAN})(?: (?:de|do|da|of|for))?[ :-]+(.+)|(.+?)[ :-]+(?:{_MEAN})", word)
    return found is not None and (found[1] or found[2]) in map(plain, column[:5000])


def _is_summary(word: str, places: np.ndarray, leads: np.ndarray) -> bool:
    if len(places) > len(leads) / 2:
        return False
    if re.fullmatch(_TOTAL, word):
        return True
    if not leads[places].all():
        return False
    if re.fullmatch(rf"({_TOTAL})\b.*|.*\btotal", word):  # "Total Rio Negro", or Excel's "Rio Negro Total"
        return True
    # "Média" may also be a tide or a size, but those are common, and recur in neighbouring rows.
    is_rare = len(places) <= max(len(leads) / 10, 1) and not (np.diff(places) == 1).any()
    return bool(re.fullmatch(rf"({_MEAN})( geral)?", word)) and is_rare
