"""From a grid to columns under titles, with every other cell accounted for."""

import datetime as dt
from dataclasses import dataclass, replace
from itertools import chain, zip_longest
from typing import Any

import numpy as np
import pandas as pd

from workbench._text import InputError, Note, listed, place, to_pass
from workbench.reading import _dates as dates
from workbench.reading._cells import class_limits, readings
from workbench.reading._grids import Grid, Row
from workbench.reading._heading_rows import filled, has_numbers, head_of, main_row, title_of
from workbench.reading._headings import heading, recognised_in
from workbench.reading._hints import TIMES, hints
from workbench.reading._options import Options
from workbench.reading._questions import Answer, question
from workbench.reading._record import Record
from workbench.reading._scales import classes_among, time_in, times_among
from workbench.reading._source import plain
from workbench.reading._workbooks import EPOCH, MOST_CELLS, Unsaved


@dataclass
class Body:
    """Each column's title and cells, and the number in the file of each row. ``record.merged`` is by title."""

    titles: list[str]
    cells: list[np.ndarray]
    numbers: np.ndarray
    record: Record

    def without(self, places: Any) -> "Body":
        kept = np.delete(np.arange(len(self.numbers)), places)
        return replace(self, cells=[cells[kept] for cells in self.cells], numbers=self.numbers[kept])


def laid_out(name: str, grid: Grid, options: Options) -> Grid:
    """Without the rows to skip, and with its headings across the top."""
    skipped = set(options.skip_rows or ())
    rows = {number: row for number, row in grid.rows.items() if number not in skipped} if skipped else grid.rows
    if not rows:
        raise InputError("{name} is empty. Save the sheet that holds the data, as xlsx or CSV.", name=name)
    return (_turned(grid._replace(rows=rows)) if options.header_row is None else None) or grid._replace(rows=rows)


def body_of(name: str, grid: Grid, options: Options) -> Body:
    rows, record = grid.rows, Record(file=name, notes=list(grid.notes), captions=list(grid.captions))
    head = head_of(name, rows, options.header_row)
    if min(rows) < head.first:
        record.notes.append(Note("What stands above row {first} is taken as a title.", first=head.first))
        record.captions += [_text_of(rows[number]) for number in range(head.first) if number in rows]
        if options.header_row is None:
            _ask_about_numbers_above(rows, head.first, record)
    if head.last > head.first:
        record.notes.append(Note("Rows {first} to {last} are the headings.", first=head.first, last=head.last))
    record.span, titles = head.span, head.titles
    numbers = _without_footnotes(rows, [number for number in rows if number > head.last], record)
    if not numbers:
        raise InputError("{name} has headings but no data under them.", name=name)

    cells = _cells_of(name, grid.delimiter, len(titles), numbers, [rows[number] for number in numbers])
    titles += [""] * (cells.shape[1] - len(titles))
    kept = [place for place, title in enumerate(titles) if title or pd.notna(cells[:, place]).any()]
    titles = _told_apart(_with_corner([_dated(title, grid.epoch) for title in titles], cells, record))
    for top, foot, column in grid.merges:
        if foot > top > head.last and column in kept and len(row := grid.rows.get(top, ())) > column:
            cells[slice(*np.searchsorted(numbers, [top, foot + 1])), column] = row[column]
            record.merged.setdefault(titles[column], []).append([top, foot])
    return Body([titles[place] for place in kept], [cells[:, place] for place in kept], np.array(numbers), record)


def _ask_about_numbers_above(rows: dict[int, Row], first: int, record: Record) -> None:
    above = [number for number in range(first) if sum(bool(readings(cell)) for cell in rows.get(number, ())) > 1]
    if len(above) > 2 and (other := max((number for number in range(above[0]) if number in rows), default=None)):
        answers = [Answer(Note("row {row}", row=str(row)), row, row == first) for row in (first, other)]
        asked = Note(
            "Rows {rows} hold numbers, but stand above the headings. Where does the table start?", rows=listed(above)
        )
        record.say(question(asked, "header_row", answers))


def _text_of(row: Row) -> str:
    return " ".join(map(title_of, filled(row)))


def _turned(grid: Grid) -> Grid | None:
    """The grid with its rows as columns, if its headings run down the first column."""
    rows = grid.rows
    if len(rows) > 200 or (widest := max(map(len, rows.values()))) < 4:
        return None
    start = min(next(place for place, cell in enumerate(row) if cell is not None) for row in rows.values())
    long = {number: row[start:] for number, row in rows.items() if len(filled(row)) > 2}
    titles = [title_of(row[0]) for row in long.values()]
    if not titles or not all(titles) or any(readings(title) and not time_in(title) for title in titles):
        return None
    named = {title for title in titles if heading(title).known or hints(title) & {"count", "catch", "effort", "index"}}
    are_headings = len(named) > max(1, *map(recognised_in, long.values())) and len(set(titles)) == len(titles)
    are_samples = len(times_among(titles)) == len(titles) and widest > 8 and main_row(rows) is None
    if not (are_headings or are_samples) or len(titles) > widest:
        return None
    notes = [Note("The headings run down the first column, so each column is read as a row, and is numbered so.")]
    if others := [number for number in rows if number not in long]:
        notes.append(Note("Rows {rows} are taken as notes.", rows=listed(others)))
    columns = enumerate(zip_longest(*long.values()), start=start + 1)
    return grid._replace(
        rows={number: column for number, column in columns if filled(column)},
        delimiter=None,
        notes=[*grid.notes, *notes],
        merges=(),
        captions=[_text_of(rows[number]) for number in others],
    )


def _without_footnotes(rows: dict[int, Row], numbers: list[int], record: Record) -> list[int]:
    """Words after the last numbers are a note, if they are a phrase or stand apart. A lone word may be a slip."""
    last = next((place for place in reversed(range(len(numbers))) if _is_data(rows[numbers[place]])), len(numbers))
    for start in range(last + 1, len(numbers)):
        text = _text_of(rows[numbers[start]])
        if numbers[start] - numbers[start - 1] > 1 or len(text.split()) > 2 or ":" in text or not text[:1].isalnum():
            record.captions += [_text_of(rows[number]) for number in numbers[start:]]
            record.notes.append(Note("What stands below row {last} is taken as a note.", last=numbers[start - 1]))
            return numbers[:start]
    return numbers


def _is_data(row: Row) -> bool:
    if str(next(iter(filled(row)), "")).endswith(":") and "total" not in hints(filled(row)[0]):
        return False
    return has_numbers(row) or len(filled(row)) > 2 or any(class_limits(cell) or dates.is_date(cell) for cell in row)


def _cells_of(name: str, delimiter: str | None, headings: int, numbers: list[int], body: list[Row]) -> np.ndarray:
    widths = set(map(len, body))
    width = max(headings, *widths)
    if width * len(body) > MOST_CELLS:
        raise InputError(
            "{name} spans {n:,} rows and {width:,} columns. Delete the stray cells at its far right.",
            name=name,
            n=len(body),
            width=width,
        )
    if delimiter is not None and widths != {headings}:
        _require_even_rows(name, delimiter, headings, numbers, body)
    padded = body if widths == {width} else (row + (None,) * (width - len(row)) for row in body)
    return np.fromiter(chain.from_iterable(padded), object, len(body) * width).reshape(-1, width)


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


def _dated(title: str, epoch: dt.datetime) -> str:
    """A heading that counts days from another start than the usual one."""
    is_count = epoch != EPOCH and title.isdecimal() and 20_000 <= int(title) < 60_000
    return f"{epoch + dt.timedelta(int(title)):%Y-%m-%d}" if is_count else title


def _with_corner(titles: list[str], cells: np.ndarray, record: Record) -> list[str]:
    """The corner of a matrix may name what runs across it, and not what runs down."""
    corner = next((place for place in range(len(titles)) if pd.notna(cells[:20, place]).any()), 0)
    title, under = titles[corner], [title_of(cell) for cell in filled(tuple(cells[:20, corner]))]
    timed = 2 * sum(time_in(cell) is not None for cell in under) > len(under)
    sized = 2 * sum(class_limits(cell) is not None for cell in under) > len(under) and not timed
    is_time = hints(title) & TIMES and not hints(title) & {"length", "class", "age"}
    is_size = heading(title).name in ("length", "mid_length", "age") or hints(title) & {"length", "class"}
    if (is_time and sized and times_among(titles)) or (is_size and not sized and classes_among(titles).marks):
        record.span = f"{record.span} {title}".strip()
        titles[corner] = ""
    return [title or f"column {place + 1}" for place, title in enumerate(titles)]


def _told_apart(titles: list[str]) -> list[str]:
    """Two samples may share a date, and "fi" differs from "Fi", though two columns may not have one meaning."""
    repeats = [list(map(plain, titles[:place])).count(plain(title)) for place, title in enumerate(titles)]
    return [
        f"{title} ({n + 1})" if n and not heading(title).known else title
        for title, n in zip(titles, repeats, strict=True)
    ]


def require_saved(body: Body, options: Options) -> None:
    """A formula that was never calculated would pass for an empty cell. In a column of totals it does no harm."""
    unsaved: list[str] = []
    for title, cells in zip(body.titles, body.cells, strict=True):
        places = [place for place, cell in enumerate(cells) if type(cell) is Unsaved]
        is_spare = options.role_of(title) == "unused" or ("total" in hints(title) and not heading(title).known)
        unsaved += [] if is_spare else [cells[place].address for place in places]
        cells[places] = None
    if unsaved:
        raise InputError(
            "{name} has formulas with no saved value, in {cells}. Open it in a spreadsheet, and save it again.",
            name=body.record.file,
            cells=listed(unsaved, quoted=False, most=12),
        )
