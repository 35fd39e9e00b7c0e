"""Giving named columns of raw cells their types and units."""

import math
import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from workbench._checks import InputError, one_of
from workbench.reading import _cells as cells
from workbench.reading._headers import UNITS, Heading, in_english, unit_of
from workbench.reading._source import plain

_TEXT = ("sex", "species")
_MAY_BE_NEGATIVE = ("t0", "temperature")


@dataclass(frozen=True, kw_only=True)
class Choices:
    """What the user settled; see `read_table`."""

    decimal: str | None = None
    day_first: bool | None = None
    units: Mapping[str, str] = field(default_factory=dict)
    missing: Collection[Any] = ()
    mature_stages: Collection[Any] | None = None


class Column:
    """Each distinct cell is read once."""

    def __init__(self, heading: Heading, raw: Sequence[Any], rows: Sequence[Any], choices: Choices) -> None:
        self.heading, self._rows, self._choices = heading, rows, choices
        self._codes, distinct = pd.factorize(np.array(raw, dtype=object))
        marks = {plain(mark) for mark in choices.missing} | (
            cells.MISSING if heading.known else cells.MISSING - {"-99", "-999", "-9999"}
        )
        self.cells = [None if _mark(cell) in marks else cell for cell in distinct]
        self._present = [cell for cell in self.cells if cell is not None]
        self._readings = {cell: cells.readings(_unsuffixed(cell, heading.name)) for cell in self._present}
        counted = [cell for cell in self._present if self._readings[cell]]
        is_code = any(isinstance(cell, str) and re.fullmatch(r"0\d+|\d{16,}", cell) for cell in counted)
        self.numeric = heading.name not in (*_TEXT, "date") and (
            heading.known or (2 * len(counted) >= len(self._present) and not is_code)
        )
        self.marks = cells.decimal_marks(self._readings.values()) if self.numeric else set()

    def values(self, file_marks: set[str], day_first: bool | None) -> pd.Series:
        name = self.heading.name
        if name == "date" or (not self.heading.known and self._present and all(map(_is_date, self._present))):
            orders = cells.day_orders(self._present)
            order = (
                self._choices.day_first if self._choices.day_first is not None else max(orders) if orders else day_first
            )
            dates = self._each(lambda cell: cells.as_date(cell, order), lenient=name != "date")
            return dates.astype("datetime64[s]") if all(map(_is_moment, dates.dropna())) else self._each(str)
        if not self.numeric:
            return self._each(
                lambda cell: " ".join(f"{cell:.15g}".split() if isinstance(cell, float) else str(cell).split())
            )
        marks = self.marks or file_marks
        decimal = self._choices.decimal or (next(iter(marks)) if len(marks) == 1 else None)
        values = self._each(lambda cell: self._number(cell, decimal))
        return values if any(isinstance(value, str) for value in values) else values.astype(float)

    def _number(self, cell: Any, decimal: str | None) -> float | str:
        name, readings = self.heading.name, self._readings[cell]
        if not self.heading.known and not readings:
            return str(cell)
        if name == "mature" and (not readings or self._choices.mature_stages is not None):
            return cells.as_maturity(cell, self._choices.mature_stages)
        value = cells.as_number(readings, decimal, forced=self._choices.decimal is not None)
        if value < 0 and self.heading.known and name not in _MAY_BE_NEGATIVE:
            raise ValueError("cannot be negative. Correct it, or list it in missing=[...] if it means no value")
        value = self._converted(value / 100 if str(cell).endswith("%") and self.unit != "%" else value)
        if name == "mature" and value > 1:
            return cells.as_maturity(cell, None)
        return f"{value:g}+" if self._is_plus_group(cell) else value

    def _is_plus_group(self, cell: Any) -> bool:
        """Ages written 0+, 1+, 2+ are plain classes. A lone "7+" stands for all older ones."""
        return (
            isinstance(cell, str)
            and cell.endswith("+")
            and sum(str(other).endswith("+") for other in self._present) == 1
        )

    @property
    def unit(self) -> str:
        name = self.heading.name
        units = UNITS["weight" if name == "price" else name] if name in (*UNITS, "price") else {}
        if name in self._choices.units:
            return one_of(f"The unit of {name}", re.sub("[°º]", "", self._choices.units[name].lower()), units)
        return unit_of(self.heading, units) if units else ""

    def _converted(self, value: float) -> float:
        name, unit = self.heading.name, self.unit
        if name == "temperature":
            value = (
                (value - 32) / 1.8
                if unit in ("f", "of", "fahrenheit")
                else value - 273.15
                if unit.startswith("k")
                else value
            )
        elif unit and name != "price":
            value *= UNITS[name][unit]
        return float(f"{value:.14g}")  # 523 mm is 52.3 cm to the last bit

    def _each(self, read: Callable[[Any], Any], lenient: bool = False) -> pd.Series:
        results: list[Any] = []
        for code, cell in enumerate(self.cells):
            try:
                results.append(math.nan if cell is None else read(cell))
            except InputError:
                raise
            except ValueError as error:
                if not lenient:
                    row = self._rows[int(np.argmax(self._codes == code))]
                    raise InputError(f"Row {row}, column {self.heading.text!r}: {str(cell)[:40]!r} {error}.") from None
                results.append(cell)
        return pd.Series(np.array([*results, math.nan], dtype=object)[self._codes], dtype=object)


def _mark(cell: Any) -> str:
    return plain(cell) if isinstance(cell, str) else f"{cell:g}" if isinstance(cell, int | float) else "a value"


def _unsuffixed(cell: Any, name: str) -> Any:
    suffixes = {"age": "+", "length": "+", "mature": "%"}
    return cell.removesuffix(suffixes.get(name, "")).strip() if isinstance(cell, str) else cell


def _is_moment(cell: Any) -> bool:
    return hasattr(cell, "year")


def _is_date(cell: Any) -> bool:
    return _is_moment(cell) or cells.date_parts(cell) is not None


def typed_table(columns: list[Column], delimiter: str | None, notes: list[str]) -> pd.DataFrame:
    # A point between commas can only be a decimal one.
    file_marks = set().union(*(column.marks for column in columns))
    if (
        not file_marks
        and delimiter == ","
        and not any("," in str(cell) for c in columns if c.numeric for cell in c.cells)
    ):
        file_marks = {"."}
    day_first = None if in_english(column.heading for column in columns) else True
    table = pd.DataFrame({column.heading.name: column.values(file_marks, day_first) for column in columns})
    units = {column.heading.name: column.unit for column in columns}
    if "price" in table and "weight" in table:  # keep weight × price a value
        table["price"] /= UNITS["weight"][units["price"] or units["weight"] or "g"]
    assumed = {"length": "cm", "weight": "grams"}
    table.attrs["notes"] = notes + [
        f"The {name} has no unit in its heading, and is taken to be in {unit}."
        for name, unit in assumed.items()
        if units.get(name) == ""
    ]
    return table
