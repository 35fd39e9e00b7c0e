"""Any file as numbered rows of cells, before any meaning is given to them."""

import csv
import io
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any, NamedTuple

from workbench._checks import InputError
from workbench.reading._headers import recognised_in
from workbench.reading._source import decode, require_size

MOST_CELLS = 5_000_000
_LARGEST_UNPACKED = {"xlsx": 500_000_000, "ods": 100_000_000}  # bytes; odfpy holds a whole document in memory
_SPACES = " "

Rows = Iterable[tuple[int, list[Any]]]


class Grid(NamedTuple):
    """The rows that hold anything, by their number in the file. Empty cells are None."""

    rows: dict[int, list[Any]]
    delimiter: str | None = None  # None for a workbook, and "" for a single column of text


def _collect(name: str, rows: Rows) -> dict[int, list[Any]]:
    kept, cells = {}, 0
    for number, row in rows:
        cells += len(row)
        if cells > MOST_CELLS:
            raise InputError(f"{name} has more than {MOST_CELLS:,} cells, which is the limit. Split it up.")
        row = [(cell.strip(" \t\n\xa0\u200b") or None) if isinstance(cell, str) else cell for cell in row]
        while row and row[-1] is None:
            row.pop()
        if row:
            kept[number] = row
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
            f'Row {number + 1} has a quotation mark (") that is not closed at the end of its cell. Fix it.'
        ) from None


def _guess_delimiter(text: str) -> str:
    """The one that shows the most known headings, and then the one that gives rows as wide as a row of words."""

    def merit(delimiter: str) -> tuple[int, bool]:
        rows = [row for _, row in islice(_split(text[:100_000], delimiter, strict=False), 200) if any(row)]
        width = Counter(map(len, rows)).most_common(1)[0][0] if rows else 0
        headed = any(len(row) == width > 1 and re.search(r"[^\W\d]", "".join(row)) for row in rows)
        known = max(map(recognised_in, rows[:50]), default=0)
        return known if delimiter != _SPACES or headed else 0, headed

    merits = {delimiter: merit(delimiter) for delimiter in ("\t", ";", ",", "|", "", _SPACES)}
    best = max(merits, key=merits.__getitem__)
    return "" if merits[""][0] and not merits[best][1] else best


def _text(name: str, content: bytes, encoding: str | None, delimiter: str | None) -> Grid:
    text = decode(name, content, encoding)
    if re.match(r"\s*(<\?xml|<html|<!doctype|<table|%PDF)", text[:200], re.IGNORECASE):
        raise InputError(
            f"{name} is a web page or document, and not a table. Open it in a spreadsheet and save it as xlsx."
        )
    if declared := re.match(r'"?sep=(.)"?[,;\t]*\n', text):  # Excel's own hint
        delimiter, text = delimiter or declared[1], text[declared.end() - 1 :]
    if delimiter is not None and len(delimiter) != 1:
        raise InputError(f'delimiter is {delimiter!r}, but must be one character, such as ";".')
    delimiter = _guess_delimiter(text) if delimiter is None else delimiter
    return Grid(_collect(name, _split(text, delimiter)), delimiter)


def _xlsx(content: bytes) -> dict[str, Callable[[], Rows]]:
    import openpyxl

    def rows(sheet: Any) -> Rows:
        sheet.reset_dimensions()  # the size that a file declares is often wrong
        return enumerate(map(list, sheet.iter_rows(values_only=True)), start=1)

    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    return {sheet.title: lambda sheet=sheet: rows(sheet) for sheet in book.worksheets}  # type: ignore[misc]


def _xls(content: bytes) -> dict[str, Callable[[], Rows]]:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, ragged_rows=True, logfile=io.StringIO())

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        return xlrd.error_text_from_code[cell.value] if cell.ctype == xlrd.XL_CELL_ERROR else cell.value

    def rows(sheet: Any) -> Rows:
        return enumerate(([value(cell) for cell in row] for row in sheet.get_rows()), start=1)

    return {sheet.name: lambda sheet=sheet: rows(sheet) for sheet in book.sheets()}  # type: ignore[misc]


def _ods(content: bytes) -> dict[str, Callable[[], Rows]]:
    from odf import opendocument, table, teletype
    from odf.namespaces import OFFICENS, TABLENS

    def value(cell: Any) -> Any:
        if (amount := cell.getAttrNS(OFFICENS, "value")) is not None:
            return float(amount)
        paragraphs = (
            teletype.extractText(part) for part in cell.childNodes if getattr(part, "tagName", "") == "text:p"
        )
        return (
            cell.getAttrNS(OFFICENS, "date-value") or cell.getAttrNS(OFFICENS, "boolean-value") or "\n".join(paragraphs)
        )

    def repeats(node: Any, what: str) -> int:
        return int(node.getAttrNS(TABLENS, f"number-{what}-repeated") or 1)

    def rows(sheet: Any) -> Rows:
        number = 1
        for row in sheet.getElementsByType(table.TableRow):
            cells: list[Any] = []
            place = 0
            for cell in (node for node in row.childNodes if getattr(node, "tagName", "").endswith("table-cell")):
                count = repeats(cell, "columns")
                if (held := value(cell)) != "":  # runs of empty cells pad a sheet to its far edge
                    cells += [None] * min(place - len(cells), MOST_CELLS) + [held] * min(count, MOST_CELLS)
                place += count
                if len(cells) > MOST_CELLS:
                    break
            yield from ((number + copy, cells) for copy in range(repeats(row, "rows") if cells else 0))
            number += repeats(row, "rows")

    sheets = opendocument.load(io.BytesIO(content)).spreadsheet.getElementsByType(table.Table)
    return {sheet.getAttribute("name"): lambda sheet=sheet: rows(sheet) for sheet in sheets}  # type: ignore[misc]


def _sheets(name: str, content: bytes) -> dict[str, Callable[[], Rows]]:
    if not content.startswith(b"PK"):
        return _xls(content)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        kind = "ods" if "content.xml" in archive.namelist() else "xlsx"
        require_size(
            f"Once unpacked, {name}", sum(part.file_size for part in archive.infolist()), _LARGEST_UNPACKED[kind]
        )
    return _ods(content) if kind == "ods" else _xlsx(content)


def _workbook(name: str, content: bytes, sheet: str | int | None) -> Grid:
    sheets = _sheets(name, content)
    if sheet is not None:
        chosen = list(sheets)[sheet] if isinstance(sheet, int) and 0 <= sheet < len(sheets) else sheet
        if chosen not in sheets:
            raise InputError(f"sheet is {sheet!r}, but {name} has the sheets {', '.join(map(repr, sheets))}.")
        return Grid(_collect(name, sheets[str(chosen)]()))
    heads = {title: _collect(name, islice(rows(), 200)) for title, rows in sheets.items()}
    filled = [title for title, head in heads.items() if head] or list(sheets)[:1]
    likely = [title for title in filled if any(map(recognised_in, heads[title].values()))] or filled
    if len(likely) > 1:
        raise InputError(
            f"{name} has data in the sheets {', '.join(map(repr, likely))}. Choose one, as in sheet={likely[0]!r}."
        )
    return Grid(_collect(name, sheets[likely[0]]()))


def grid_of(name: str, content: bytes, sheet: str | int | None, encoding: str | None, delimiter: str | None) -> Grid:
    """The format is told from the content, since many a ".xls" is really text."""
    if not content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return _text(name, content, encoding, delimiter)
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles, which do not matter here
            return _workbook(name, content, sheet)
    except InputError:
        raise
    except Exception as error:  # each library has its own errors for a damaged file
        raise InputError(
            f"{name} is damaged, locked with a password, or not a spreadsheet. Save it again as xlsx or CSV."
        ) from error
