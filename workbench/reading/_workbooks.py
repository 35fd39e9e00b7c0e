"""The sheets of an xlsx, xls or ods file."""

import datetime as dt
import io
import re
import zipfile
from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial
from typing import Any, NamedTuple
from xml.etree import ElementTree

from workbench._text import Note
from workbench.reading._source import require_size

MOST_CELLS = 20_000_000
_LARGEST_UNPACKED = {"xlsx": 500_000_000, "ods": 100_000_000}  # bytes; odfpy holds a whole document in memory

EPOCH = dt.datetime(1899, 12, 30)  # of a spreadsheet's count of days
_MAC_EPOCH = dt.datetime(1904, 1, 1)
_UNSAVED = re.compile(
    rb'<c r="([A-Z]+)(\d+)"(?![^>]*t="str")[^>]*><f(?:[^>]*/>|[^>]*>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>'
)

Rows = Iterable[tuple[int, Sequence[Any]]]


class Merge(NamedTuple):
    """One cell that spans rows, which are numbered from 1. Columns count from 0."""

    first_row: int
    last_row: int
    column: int


class Unsaved(str):
    """Stands for a formula that the file holds no value of, as when a program and not a spreadsheet wrote it."""

    @property
    def address(self) -> str:
        return self[1:]


class Sheet(NamedTuple):
    """``unsaved`` gives the rows and columns of such formulas. It and ``merges`` are called after ``rows``."""

    rows: Callable[[], Rows]
    merges: Callable[[], list[Merge]]
    unsaved: Callable[[], list[tuple[int, int]]] = list
    epoch: dt.datetime = EPOCH


def _xlsx(content: bytes) -> dict[str, Sheet]:
    import openpyxl
    from openpyxl.utils import column_index_from_string as place_of

    def rows(sheet: Any) -> Rows:
        sheet.reset_dimensions()  # the size that a file declares is often wrong
        return enumerate(sheet.iter_rows(values_only=True), start=1)

    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)

    def as_sheet(sheet: Any) -> Sheet:
        xml = cache(partial(_xml_of, content, sheet.title))

        def merges() -> list[Merge]:
            ranges = re.findall(rb"mergeCell ref=.([A-Z]+)(\d+):[A-Z]+(\d+)", xml())
            return [Merge(int(top), int(foot), place_of(left.decode()) - 1) for left, top, foot in ranges]

        def unsaved() -> list[tuple[int, int]]:
            found = _UNSAVED.findall(xml()) if b"<f" in xml() else []
            return [(int(row), place_of(column.decode()) - 1) for column, row in found]

        return Sheet(partial(rows, sheet), merges, unsaved, book.epoch)

    return {sheet.title: as_sheet(sheet) for sheet in book.worksheets}


def _xml_of(content: bytes, title: str) -> bytes:
    """openpyxl gives merged cells only when it holds every cell in memory, and formulas only in place of values."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        (sheet,) = (one for one in sheets if one.get("name") == title)
        (identity,) = (value for key, value in sheet.items() if key.endswith("}id"))
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        (target,) = (link.attrib["Target"] for link in links if link.get("Id") == identity)
        return archive.read(target[1:] if target.startswith("/") else f"xl/{target}")


def _xls(content: bytes) -> dict[str, Sheet]:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, ragged_rows=True, formatting_info=True, logfile=io.StringIO())

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        return xlrd.error_text_from_code[cell.value] if cell.ctype == xlrd.XL_CELL_ERROR else cell.value

    def rows(sheet: Any) -> Rows:
        return enumerate(([value(cell) for cell in row] for row in sheet.get_rows()), start=1)

    def merges(sheet: Any) -> list[Merge]:
        return [Merge(top + 1, foot, left) for top, foot, left, _ in sheet.merged_cells]

    epoch = _MAC_EPOCH if book.datemode else EPOCH
    return {one.name: Sheet(partial(rows, one), partial(merges, one), epoch=epoch) for one in book.sheets()}


def _ods(content: bytes) -> dict[str, Sheet]:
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

    def rows(sheet: Any, merges: list[Merge], unsaved: list[tuple[int, int]]) -> Rows:
        number = 1
        for row in sheet.getElementsByType(table.TableRow):
            cells: list[Any] = []
            place = 0
            for cell in (node for node in row.childNodes if getattr(node, "tagName", "").endswith("table-cell")):
                count = repeats(cell, "columns")
                if (held := value(cell)) != "":  # runs of empty cells pad a sheet to its far edge
                    cells += [None] * min(place - len(cells), MOST_CELLS) + [held] * min(count, MOST_CELLS)
                elif cell.getAttrNS(TABLENS, "formula") and not cell.getAttrNS(OFFICENS, "value-type"):
                    unsaved.append((number, place))
                if spanned := cell.getAttrNS(TABLENS, "number-rows-spanned"):
                    merges.append(Merge(number, number + int(spanned) - 1, place))
                place += count
                if len(cells) > MOST_CELLS:
                    break
            yield from ((number + copy, cells) for copy in range(repeats(row, "rows") if cells else 0))
            number += repeats(row, "rows")

    def as_sheet(sheet: Any) -> Sheet:
        merges: list[Merge] = []  # found as the rows are read
        unsaved: list[tuple[int, int]] = []
        return Sheet(partial(rows, sheet, merges, unsaved), merges.copy, unsaved.copy)

    sheets = opendocument.load(io.BytesIO(content)).spreadsheet.getElementsByType(table.Table)
    return {sheet.getAttribute("name"): as_sheet(sheet) for sheet in sheets}


def sheets_of(name: str, content: bytes) -> dict[str, Sheet]:
    if not content.startswith(b"PK"):
        return _xls(content)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        kind = "ods" if "content.xml" in archive.namelist() else "xlsx"
        require_size(
            Note("Once unpacked, {name}", name=name),
            sum(part.file_size for part in archive.infolist()),
            _LARGEST_UNPACKED[kind],
        )
    return _ods(content) if kind == "ods" else _xlsx(content)
