"""Any file as numbered rows of cells, before any meaning is given to them."""

import csv
import datetime as dt
import io
import re
import warnings
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import Any, NamedTuple

from workbench._text import InputError, Note, as_in
from workbench.reading._cells import readings
from workbench.reading._headings import recognised_in
from workbench.reading._options import Options
from workbench.reading._scales import time_in
from workbench.reading._source import decode
from workbench.reading._workbooks import EPOCH, MOST_CELLS, Merge, Rows, Sheet, Unsaved, sheets_of

_SPACES = " "

Row = tuple[Any, ...]


class Grid(NamedTuple):
    """The rows that hold anything, by their number in the file. Empty cells are None."""

    rows: dict[int, Row]
    delimiter: str | None = None  # None for a workbook, and "" for a single column of text
    notes: Sequence[str] = ()
    merges: Sequence[Merge] = ()
    epoch: dt.datetime = EPOCH
    has_unsaved: bool = False
    captions: Sequence[str] = ()


class _Trimmed(dict[Any, Any]):
    """Equal texts become one object, which is what keeps a million rows small and quick."""

    def __missing__(self, cell: Any) -> Any:
        if not isinstance(cell, str):
            return cell
        self[cell] = trimmed = cell.strip(" \t\n\xa0\u200b") or None
        return trimmed


def _require_cells(name: str, cells: int) -> None:
    if cells > MOST_CELLS:
        raise InputError("{name} has more than {n:,} cells, which is the limit. Split it up.", name=name, n=MOST_CELLS)


def _collect(name: str, rows: Rows) -> dict[int, Row]:
    kept, cells, trim = {}, 0, _Trimmed().__getitem__
    for number, raw in rows:
        cells += len(raw)
        if cells > MOST_CELLS:
            _require_cells(name, cells)
        row = tuple(map(trim, raw))
        if row and row[-1] is not None:  # as most rows are
            kept[number] = row
            continue
        filled = len(row)
        while filled and row[filled - 1] is None:
            filled -= 1
        if filled:
            kept[number] = row[:filled]
    return kept


def _split(text: str, delimiter: str, strict: bool = True) -> Iterator[tuple[int, list[str]]]:
    if delimiter == _SPACES:  # a unit in brackets stays with its name
        for number, line in enumerate(text.split("\n"), start=1):
            yield number, [cell.strip('"') for cell in re.findall(r'"[^"]*"|\S+(?: +[(\[][^)\]]*[)\]])?', line)]
        return
    csv.field_size_limit(max(csv.field_size_limit(), len(text)))
    reader = csv.reader(io.StringIO(text), delimiter=delimiter or "\0", skipinitialspace=True, strict=strict)
    number = 0
    try:
        for number, row in enumerate(reader, start=1):
            yield number, row
    except csv.Error:
        raise InputError(
            'Row {number} has a quotation mark (") that is not closed at the end of its cell. Fix it.',
            number=number + 1,
        ) from None


def _guess_delimiter(text: str) -> str:
    """The one that shows most known headings, then one that parts numbers, then one whose rows fit its headings."""

    def merit(delimiter: str) -> tuple[int, bool, bool]:
        rows = [row for _, row in islice(_split(text[:100_000], delimiter, strict=False), 200) if any(row)]
        width = Counter(map(len, rows)).most_common(1)[0][0] if rows else 0
        headed = any(len(row) == width > 1 and _may_head(row) for row in rows)
        if delimiter == _SPACES and (not headed or _headings_hold_a_delimiter(rows[:50], width)):
            return 0, False, False
        numbers = [sum(bool(readings(cell.strip())) for cell in row[:6]) for row in rows[:30] if len(row) > 1]
        least = 3 if delimiter == "," and not headed else 1  # two may be one number with a decimal comma
        parts_numbers = (
            2 * sum(n >= least for n in numbers) > min(len(rows), 30) - 4 and max(numbers, default=0) >= least
        )
        return max(map(recognised_in, rows[:50]), default=0), parts_numbers, headed

    merits = {delimiter: merit(delimiter) for delimiter in ("\t", ";", ",", "|", "", _SPACES)}
    most_known = max(merits[one][0] for one in "\t;,|")  # spaces find words in any title
    best = next((one for one in "\t;" if merits[one][:2] == (most_known, True)), None)
    best = best or max(merits, key=merits.__getitem__)
    return "" if merits[""][0] and not any(merits[best][1:]) else best


def _may_head(row: list[str]) -> bool:
    """Words, dates or years. Bare numbers may be one column with decimal commas."""
    return bool(re.search(r"[^\W\d]", "".join(row))) or sum(time_in(cell) is not None for cell in row) > 1


def _headings_hold_a_delimiter(rows: list[list[str]], width: int) -> bool:
    """Then their spaces only part the words of long headings."""
    headings = max(rows, key=lambda row: (recognised_in(row), len(row) == width))
    return any(re.search("[;|,]", re.sub(r"\(.*?\)", "", cell)) for cell in headings)


def _text(name: str, content: bytes, encoding: str | None, delimiter: str | None, most_rows: int | None) -> Grid:
    notes: list[str] = []
    if content.startswith((b"%PDF", b"\x89PNG", b"\xff\xd8\xff")):
        raise InputError(
            "{name} is a PDF or a picture, and not a table. Copy its table into a spreadsheet, with the headings in "
            "the first row, and save that as xlsx or CSV.",
            name=name,
        )
    text = decode(name, content, encoding, notes)
    if re.match(r"\s*(<\?xml|<html|<!doctype|<table)", text[:200], re.IGNORECASE):
        raise InputError(
            "{name} is a web page or document, and not a table. Open it in a spreadsheet and save it as xlsx.",
            name=name,
        )
    if declared := re.match(r'"?sep=(.)"?[,;\t]*\n', text):  # Excel's own hint
        delimiter, text = delimiter or declared[1], text[declared.end() - 1 :]
    if delimiter is not None and len(delimiter) != 1:
        raise InputError('delimiter is {delimiter!r}, but must be one character, such as ";".', delimiter=delimiter)
    delimiter = _guess_delimiter(text) if delimiter is None else delimiter
    if most_rows is None and delimiter.strip(" "):
        _require_cells(name, text.count(delimiter) + text.count("\n"))
    return Grid(_collect(name, islice(_split(text, delimiter), most_rows)), delimiter, notes)


def _likely_sheets(name: str, sheets: dict[str, Sheet]) -> list[str]:
    """Those with numbers under known headings or in a matrix, or failing that those with anything."""
    if len(sheets) == 1:
        return list(sheets)
    heads = {title: list(_collect(name, islice(sheet.rows(), 200)).values()) for title, sheet in sheets.items()}
    numbers = {title: sum(bool(readings(cell)) for row in head for cell in row) for title, head in heads.items()}
    headed = [title for title, head in heads.items() if any(map(recognised_in, head))]
    with_data = [title for title, n in numbers.items() if n >= 12 or (n and any(map(recognised_in, heads[title][:-1])))]
    return with_data or headed[:1] or [title for title, head in heads.items() if head] or list(sheets)[:1]


def _workbook(name: str, content: bytes, sheet: str | int | None, most_rows: int | None) -> Grid:
    sheets = sheets_of(name, content)
    if sheet is None:
        sheet, *others = _likely_sheets(name, sheets)
        if others:
            listed = ", ".join(map(repr, [sheet, *others]))
            raise InputError(
                "{name} has data in the sheets {listed}. Choose one{how}.",
                name=name,
                listed=listed,
                how=as_in(sheet=repr(sheet)),
            )
    chosen = list(sheets)[sheet] if isinstance(sheet, int) and 0 <= sheet < len(sheets) else sheet
    if chosen not in sheets:
        raise InputError(
            "sheet is {sheet!r}, but {name} has the sheets {sheets}.",
            sheet=sheet,
            name=name,
            sheets=Note.join(", ", map(repr, sheets)),
        )
    one = sheets[str(chosen)]
    rows, unsaved = _collect(name, islice(one.rows(), most_rows)), one.unsaved()
    for number, place in unsaved if most_rows is None else []:
        row = [*rows.get(number, ()), *[None] * (place + 1 - len(rows.get(number, ())))]
        row[place] = Unsaved(f"={_column_letters(place)}{number}")
        rows[number] = tuple(row)
    grid = Grid(dict(sorted(rows.items())) if unsaved else rows, None, (), one.merges(), one.epoch, bool(unsaved))
    return grid._replace(captions=[str(chosen)]) if re.search(r"\b(mm|cm|kg)\b", str(chosen)) else grid


def _column_letters(place: int) -> str:
    return (_column_letters(place // 26 - 1) if place >= 26 else "") + chr(ord("A") + place % 26)


def _is_workbook(content: bytes) -> bool:
    """The format is told from the content, since many a ".xls" is really text."""
    return content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


@contextmanager
def _opening(name: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles, which do not matter here
            yield
    except InputError:
        raise
    except Exception as error:  # each library has its own errors for a damaged file
        raise InputError(
            "{name} is damaged, locked with a password, or not a spreadsheet. Save it again as xlsx or CSV.", name=name
        ) from error


def sheet_names(name: str, content: bytes) -> tuple[list[str], list[str]]:
    """All of a workbook's sheets, and those that seem to hold data. A text file has none."""
    if not _is_workbook(content):
        return [], []
    with _opening(name):
        sheets = sheets_of(name, content)
        return list(sheets), _likely_sheets(name, sheets)


def grid_of(name: str, content: bytes, options: Options, most_rows: int | None = None) -> Grid:
    if not _is_workbook(content):
        return _text(name, content, options.encoding, options.delimiter, most_rows)
    sheet, *others = options.sheet or [None]
    if others:
        raise InputError("read_table reads one sheet. Give several to fitting.describe, or read each in turn.")
    with _opening(name):
        return _workbook(name, content, sheet, most_rows)
