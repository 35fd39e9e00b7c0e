"""Giving named columns of raw cells their types and units."""

import datetime as dt
import math
import re
from collections.abc import Callable, Collection, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from workbench._base.checks import one_of
from workbench._text import InputError, Note, assumption, listed, place, term
from workbench.reading import _cells as cells
from workbench.reading import _dates as dates
from workbench.reading._headings import UNITS, Heading, heading, unit_of
from workbench.reading._options import OPTIONS, Options
from workbench.reading._questions import Answer, question
from workbench.reading._ranges import Ranges
from workbench.reading._record import Record
from workbench.reading._source import plain
from workbench.reading._workbooks import EPOCH

_TEXT = ("sex", "species")
_MAY_BE_NEGATIVE = ("t0", "temperature")
_CLASSES = ("age", "length", "mid_length")
_PLAIN_NUMBER = re.compile(r"(?:0|[1-9]\d{0,14})(?:[.,](?:\d{1,2}|\d{4,}))?")  # no thousands, sign or code


class Column:
    """Each distinct cell is read once. ``notes`` say what was assumed of it."""

    def __init__(
        self,
        heading: Heading,
        raw: Sequence[Any] | np.ndarray,
        row_of: Callable[[int], Any],
        choices: Options,
        epoch: dt.datetime = EPOCH,
    ) -> None:
        self.heading, self._row_of, self._choices, self._epoch = heading, row_of, choices, epoch
        self.notes: list[str] = []
        self._codes, distinct = pd.factorize(np.asarray(raw, dtype=object))
        marks = {plain(mark) for mark in choices.missing or ()} | (
            cells.MISSING if heading.known else cells.MISSING - {"-99", "-999", "-9999"}
        )
        self.cells = list(distinct)
        self._plain_mark = self._mark_of_plain_numbers(marks)
        if self._plain_mark is None:
            self.cells = [None if _mark(cell) in marks else cell for cell in distinct]
        self._present = [cell for cell in self.cells if cell is not None]
        self.ranges = Ranges.among(self._present) if heading.name in _CLASSES else None
        self._seasons = dates.season_years(self._present) if heading.name == "year" else {}
        if self._plain_mark is not None:
            self.numeric, self.marks = True, set(self._plain_mark)
            return
        self._readings = {cell: cells.readings(self._bare(cell)) for cell in self._present}
        counted = [cell for cell in self._present if self._readings[cell]]
        is_code = any(isinstance(cell, str) and re.fullmatch(r"0\d+|\d{16,}", cell) for cell in counted)
        self.numeric = heading.name not in (*_TEXT, "date") and (
            heading.known or (2 * len(counted) >= len(self._present) and not is_code)
        )
        self.marks = cells.decimal_marks(self._readings.values()) if self.numeric else set()

    def _mark_of_plain_numbers(self, missing: set[str]) -> str | None:
        """The decimal mark ("" if none) of a long column of plain numbers, which can be read all at once."""
        if len(self.cells) < 2000 or self.heading.name in (*_TEXT, "date", "mature") or self._choices.missing:
            return None
        others = [cell for cell in self.cells if not (isinstance(cell, str) and _PLAIN_NUMBER.fullmatch(cell))]
        if len(others) > 5000:
            return None
        blanks = {cell for cell in others if _mark(cell) in missing}
        unclear = set(others) - blanks
        text = "".join(cell for cell in self.cells if cell not in blanks and cell not in unclear)
        mark = "".join(mark for mark in ".," if mark in text)
        if len(mark) > 1 or (mark and self._choices.decimal not in (None, mark)):
            return None
        if not all(mark and re.fullmatch(rf"(0|[1-9]\d*)[{mark}]\d{{3}}", str(cell)) for cell in unclear):
            return None
        self.cells = [None if cell in blanks else cell for cell in self.cells]
        return mark

    def _bare(self, cell: Any) -> Any:
        """A class such as "7+" or "10-12" by its lower limit, and "58%" without its sign."""
        if self.ranges and cell in self.ranges.lower:
            return self.ranges.lower[cell]
        if cell in self._seasons or not isinstance(cell, str):
            return self._seasons.get(cell, cell)
        if self.heading.name in _CLASSES and cell[0] in ">≥" and (limits := cells.class_limits(cell)):
            return limits[0]
        if self._unit_in_cells:
            cell = cell.removesuffix(self._unit_in_cells)
        suffix = "+" if self.heading.name in _CLASSES else "%" if self.heading.name == "mature" else ""
        return cell.removesuffix(suffix).rstrip("* ") if self.heading.known else cell  # a star marks a footnote

    @cached_property
    def _unit_in_cells(self) -> str:
        """As in "42.6 cm", if every cell that names a unit names the same one, and the heading no other."""
        units = UNITS.get(self.heading.name, {}) if self.heading.name in ("length", "weight", "age", "catch") else {}
        texts = (cell for cell in self._present if isinstance(cell, str) and cell[-1:].isalpha()) if units else ()
        found = {
            unit[1] for cell in texts if (unit := re.fullmatch(r"[^a-z]*\d(?: [ato]+ [\d.,]+)?\W? ?([a-z]+)", cell))
        }
        is_usable = len(found) == 1 and found <= units.keys() and self.heading.unit in ("", *found)
        return found.pop() if is_usable else ""

    def values(self, file_marks: set[str], day_first: bool | None) -> pd.Series:
        name = self.heading.name
        if self._plain_mark is not None:
            numbers = np.array([math.nan if cell is None else float(cell.replace(",", ".")) for cell in self.cells])
            return pd.Series(np.append(self._converted(numbers), math.nan)[self._codes])
        if name == "date" or (
            not self.heading.known and self._present and all(map(dates.is_date, self._present)) and not self.numeric
        ):
            return self._dates(day_first)
        if not self.numeric:
            return self.text()
        marks = self.marks or file_marks
        decimal = self._choices.decimal or (next(iter(marks)) if len(marks) == 1 else None)
        values = self._each(lambda cell: self._number(cell, decimal))
        if name == "mature":
            self._note_stages()
        if self.ranges and name == "age":
            self.ranges.require_even(self.heading.text)
        self.notes += [*(self.ranges.notes if self.ranges else []), *([dates.SEASONS] if self._seasons else [])]
        return values if pd.api.types.infer_dtype(values) in ("mixed", "string") else values.astype(float)

    def text(self) -> pd.Series:
        return self._each(lambda cell: " ".join((f"{cell:.15g}" if isinstance(cell, float) else str(cell)).split()))

    @property
    def has_whole_dates(self) -> bool:
        """False for the likes of "28-Mar", which lack a year or a day."""
        return all(dates.is_date(cell) or cells.readings(cell).get(".", 0) > 10_000 for cell in self._present)

    def _dates(self, day_first: bool | None) -> pd.Series:
        try:
            calendar = dates.Calendar(self._present, self._choices, day_first, self._epoch)
            values = self._each(calendar).astype("datetime64[s]")
        except InputError:
            if self.heading.name == "date":
                raise
            return self._each(str)
        self.notes += calendar.notes
        return values

    def _number(self, cell: Any, decimal: str | None) -> float | str:
        name, readings = self.heading.name, self._readings[cell]
        if (not self.heading.known or name == "month") and not readings:
            return str(cell)
        if name == "mature" and (not readings or self._choices.mature_stages is not None):
            return cells.as_maturity(cell, self._choices.mature_stages)
        value = cells.as_number(readings, decimal, forced=self._choices.decimal is not None)
        if value < 0 and self.heading.known and name not in _MAY_BE_NEGATIVE:
            raise ValueError(Note("cannot be negative. {remedy}", remedy=cells.MAY_MEAN_NO_VALUE))
        if name == "mature":
            is_percentage = str(cell).endswith("%") or (self.unit == "%" and not self._holds_shares)
            share = float(f"{value / 100:.14g}") if is_percentage else value
            return cells.as_maturity(cell, None) if share > 1 else share
        value = self._in_unit(value)
        return f"{value:g}+" if cell in self._plus_groups else value

    def _in_unit(self, value: float) -> float:
        return float(f"{self._converted(value):.14g}")  # 523 mm is 52.3 cm to the last bit

    @property
    def limits(self) -> list[list[float]]:
        return [[self._in_unit(limit) for limit in pair] for pair in self.ranges.limits] if self.ranges else []

    @cached_property
    def _holds_shares(self) -> bool:
        """A spreadsheet shows 58% but holds 0.58."""
        numbers = [min(one.values()) for cell, one in self._readings.items() if one and not str(cell).endswith("%")]
        return bool(numbers) and max(numbers) <= 1

    @cached_property
    def _plus_groups(self) -> set[str]:
        """Ages written 0+, 1+, 2+ are plain classes. A "7+" after plain ones stands for all older fish."""
        sizes = {cell: min(one.values()) for cell, one in self._readings.items() if one}
        marked = {cell for cell in sizes if isinstance(cell, str) and (cell.endswith("+") or cell[0] in ">≥")}
        others = [size for cell, size in sizes.items() if cell not in marked]
        old = {cell for cell in marked if others and sizes[cell] > np.median(others)}
        return old if len(marked - old) <= 1 and 2 * len(old) <= len(others) + 1 else set()

    def _note_stages(self) -> None:
        stages, title = self._choices.mature_stages, self.heading.text
        fish = dict(zip(self.cells, np.bincount(self._codes[self._codes >= 0]), strict=True))
        if stages is not None:
            written = {cell: cells.as_maturity(cell, stages) for cell in self._present}
            if 1 not in written.values():
                raise InputError(
                    "No cell of {title!r} is {stages}. Its stages are {written}. List the mature ones in {place}.",
                    title=title,
                    stages=listed(stages, "or"),
                    written=listed(written, most=20),
                    place=place("mature_stages", "[...]"),
                )
            if immature := [cell for cell, mature in written.items() if mature == 0]:
                self.notes.append(
                    assumption(
                        "In {title!r}, taken as immature: {stages}.", title=title, stages=listed(immature, most=20)
                    )
                )
        elif self.unit == "%" and self._holds_shares:
            self.notes.append(
                assumption(
                    "No number under {title!r} is above 1, so they are taken as shares: 0.58 is 58%.", title=title
                )
            )
        if unknown := [cell for cell in self._present if cells.is_unknown(cell) and cell not in (stages or ())]:
            rows = sum(fish[cell] for cell in unknown)
            self.notes.append(
                Note(
                    "{rows} rows are {unknown} in {title!r}, and are left out of maturity.",
                    rows=rows,
                    unknown=listed(unknown, "or"),
                    title=title,
                )
            )

    @cached_property
    def unit(self) -> str:
        name = self.heading.name
        units = UNITS["weight" if name == "price" else name] if name in (*UNITS, "price") else {}
        stated = {plain(key): unit for key, unit in self._choices.units.items()}
        by_name = {
            heading(key).name: unit for key, unit in stated.items() if heading(key).name == key or key == "mid length"
        }
        if units and (unit := stated.get(plain(self.heading.text)) or by_name.get(name)):
            return one_of(Note("The unit of {name}", name=term(name)), re.sub("[°º]", "", unit.lower()), units)
        return (unit_of(self.heading, units) or self._unit_in_cells) if units and self.heading.known else ""

    def _converted(self, value: Any) -> Any:
        name, unit = self.heading.name, self.unit
        if name == "temperature" and unit in ("f", "of", "fahrenheit"):
            return (value - 32) / 1.8
        if name == "temperature" and unit in ("k", "kelvin"):
            return value - 273.15
        return value * UNITS[name][unit] if unit and name != "price" else value

    def _each(self, read: Callable[[Any], Any]) -> pd.Series:
        results: list[Any] = []
        for code, cell in enumerate(self.cells):
            try:
                results.append(math.nan if cell is None else read(cell))
            except InputError:
                raise
            except ValueError as error:
                row = self._row_of(int(np.argmax(self._codes == code)))
                said = Note(
                    "Row {row}, column {text!r}: {cell!r} {error}.",
                    row=row,
                    text=self.heading.text,
                    cell=str(cell)[:40],
                    error=str(error),
                )
                if isinstance(error, cells.EitherMark):
                    answers = [
                        Answer(Note("{mark}: it is {value:.12g}", mark=label, value=self._readings[cell][mark]), mark)
                        for mark, label in OPTIONS["decimal"].menu.items()
                    ]
                    said = question(said + Note(" Which is the decimal mark?"), "decimal", answers)
                raise InputError(said) from None
        return pd.Series(np.array([*results, math.nan], dtype=object)[self._codes], dtype=object)


def _mark(cell: Any) -> str:
    return plain(cell) if isinstance(cell, str) else f"{cell:g}" if isinstance(cell, int | float) else "a value"


def typed_columns(
    columns: list[Column], record: Record, delimiter: str | None, deferred: Collection[str] = ()
) -> dict[str, pd.Series]:
    """By name. A column in ``deferred`` that cannot be read stays as text, and only a step that needs it objects."""
    marks, values = _file_marks(columns, delimiter), {}
    for column in columns:
        name = column.heading.name
        try:
            values[name] = column.values(marks, record.day_first)
        except InputError as error:
            if name not in deferred and not (name == "date" and not column.has_whole_dates):
                raise
            values[name], record.problems[name] = column.text(), error.note
            if name == "date" and error.note.level != "question":
                record.notes.append(Note("The dates could not all be read, and are kept as text."))
        record.headings[name] = column.heading.text
        if column.heading.known:
            record.units[name] = column.unit
        if column.ranges:
            record.ranges[name] = column.limits
        for note in column.notes:
            record.say(note, "date" if values[name].dtype.kind == "M" else name)
    if "price" in values and "weight" in values:  # keep weight × price a value
        values["price"] /= UNITS["weight"][record.units["price"] or record.units["weight"] or "g"]
    return values


def _file_marks(columns: list[Column], delimiter: str | None) -> set[str]:
    """The decimal marks that the file proves. A point between commas can only be a decimal one."""
    marks = set().union(*(column.marks for column in columns))
    if marks or delimiter != ",":
        return marks
    has_commas = any("," in str(cell) for column in columns if column.numeric for cell in column.cells)
    return set() if has_commas else {"."}
