"""All that a user can settle about how a table is read. Calls, flags, the form and stock files go by this."""

# ruff: noqa: RUF009
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, fields, replace
from numbers import Real
from typing import Any, NamedTuple

from workbench._base.checks import about, number, one_of, whole
from workbench._text import InputError, Note
from workbench.reading._source import plain

ROLES = {
    "unused": Note("not used"), "length": Note("length"), "mid_length": Note("middle of length class"),
    "weight": Note("weight"), "age": Note("age"), "mature": Note("maturity"), "count": Note("count of fish"),
    "species": Note("species"), "sex": Note("sex"), "group": Note("other group"), "id": Note("name of the fish"),
    "date": Note("date"), "year": Note("year"), "month": Note("month"), "day": Note("day"),
    "catch": Note("yearly catch"), "effort": Note("effort"), "index": Note("abundance index"),
}  # fmt: skip
MEANINGS = tuple(role for role in ROLES if role not in ("unused", "count", "group", "id"))
"""The roles that one column alone can have. That column takes the role as its name."""

CELLS = {
    "count": Note("counts of fish"), "length": Note("lengths"), "weight": Note("weights"), "age": Note("ages"),
    "catch": Note("catches"), "effort": Note("efforts"), "index": Note("abundance indices"),
    "index_error": Note("errors of indices"), "unused": Note("nothing that is needed"),
}  # fmt: skip
ACROSS = {"length": Note("lengths"), "age": Note("ages"), "month": Note("months"), "sample": Note("names of samples")}
_ROWS = {
    "fish": Note("one fish"), "tally": Note("a number of fish"), "average": Note("a class of fish, with no count"),
    "year": Note("a year of the fishery"),
}  # fmt: skip
_ENCODINGS = {
    "utf-8": "UTF-8", "cp1252": Note("Western"), "cp1250": Note("Central European"), "cp1251": Note("Cyrillic"),
    "gbk": Note("Chinese"), "cp932": Note("Japanese"), "mac_roman": Note("Old Mac"), "cp850": "DOS",
}  # fmt: skip
_DELIMITERS = {",": Note("comma"), ";": Note("semicolon"), "\t": Note("tab"), " ": Note("spaces"), "|": Note("bar")}
_GEARS = {
    "trawl": Note("trawl or seine"), "hook": Note("hook or harpoon"), "gillnet": Note("gillnet"),
    "market": Note("chosen at a market"), "survey": Note("a survey"),
}  # fmt: skip
_YES_NO = {True: Note("yes"), False: Note("no")}


class Option(NamedTuple):
    """``holds`` is "choice" (of the menu), "text", "row", "rows", "number", "texts" or "pairs" (by heading).

    Those ``of_file`` mean nothing for a table that is already read.
    """

    label: str
    holds: str
    menu: Mapping[Any, str] = {}
    of_file: bool = False


def _option(label: str, holds: str, menu: Mapping[Any, str] | None = None, of_file: bool = False) -> Any:
    metadata = {"option": Option(label, holds, menu or {}, of_file)}
    return (
        field(default_factory=dict, metadata=metadata) if holds == "pairs" else field(default=None, metadata=metadata)
    )


@dataclass(frozen=True, kw_only=True)
class Options:
    """See `describe`. None leaves a point to the reader."""

    sheet: Any = _option(Note("Sheet"), "texts", of_file=True)
    header_row: int | None = _option(Note("Row of headings"), "row", of_file=True)
    skip_rows: Any = _option(Note("Rows to leave out"), "rows", of_file=True)
    encoding: str | None = _option(Note("Encoding"), "text", _ENCODINGS, of_file=True)
    delimiter: str | None = _option(Note("Between cells"), "text", _DELIMITERS, of_file=True)
    decimal: str | None = _option(Note("Decimal mark"), "choice", {".": Note("point"), ",": Note("comma")}, True)
    missing: Collection[Any] | None = _option(Note("Marks for no value"), "texts", of_file=True)
    day_first: bool | None = _option(Note("Dates"), "choice", {True: Note("day first"), False: Note("month first")})
    swap_dates: bool | None = _option(Note("Excel swapped day and month"), "choice", _YES_NO)
    mature_stages: Collection[Any] | None = _option(Note("Mature stages"), "texts")
    columns: Mapping[str, str] = _option(Note("Role"), "pairs")
    roles: Mapping[str, str] = _option(Note("Role"), "pairs", ROLES)
    units: Mapping[str, str] = _option(Note("Unit"), "pairs")
    convert: Mapping[str, float] = _option(Note("Multiply lengths by"), "pairs")
    relabel: Mapping[str, str] = _option(Note("Labels to join"), "pairs")
    across: str | None = _option(Note("Numbers as headings are"), "choice", ACROSS)
    cells: str | None = _option(Note("The cells hold"), "choice", CELLS)
    rows: str | None = _option(Note("A row is"), "choice", _ROWS)
    column: Any = _option(Note("Counted by"), "texts")
    groups: Any = _option(Note("Groups"), "texts")
    age_step: float | None = _option(Note("Age classes (years)"), "number")
    class_width: float | None = _option(Note("Length classes (cm)"), "number")
    length_marks: str | None = _option(
        Note("A length is its class's"), "choice", {"lower": Note("lower limit"), "middle": Note("middle")}
    )
    plus_group: bool | None = _option(Note("Last age is a plus group"), "choice", _YES_NO)
    outliers: Mapping[str, str] = _option(Note("Outliers"), "pairs", {"keep": Note("keep"), "drop": Note("leave out")})
    stack: bool | None = _option(Note("Add to the other files"), "choice", _YES_NO)
    caught_by: str | None = _option(Note("Caught by"), "choice", _GEARS)

    def __post_init__(self) -> None:
        for name, option in OPTIONS.items():
            value = getattr(self, name)
            empty: Any = {} if option.holds == "pairs" else None
            object.__setattr__(self, name, empty if value is None else _checked(name, option, value))

    @property
    def given(self) -> dict[str, Any]:
        return {name: value for name in OPTIONS if (value := getattr(self, name)) not in (None, {})}

    def updated(self, others: Mapping[str, Any]) -> "Options":
        """With ``others`` in place of these. What is set by heading adds to what was set for other headings."""
        new = Options(**others).given
        kept: dict[str, Any] = {"rows": None, "column": None} if {"rows", "column"} & set(new) else {}
        pairs: dict[str, Any] = {
            name: {**getattr(self, name), **new[name]} for name in new if OPTIONS[name].holds == "pairs"
        }
        return replace(self, **kept | new | pairs)

    def with_sheet(self, sheet: Any = None) -> "Options":
        return replace(self, sheet=sheet)

    def role_of(self, title: Any) -> str | None:
        return next((role for text, role in self.roles.items() if plain(text) == plain(title)), None)

    def headings(self) -> list[str]:
        """Those that these options name."""
        return [*self.columns.values(), *self.roles, *self.units, *self.convert]


OPTIONS: dict[str, Option] = {one.name: one.metadata["option"] for one in fields(Options)}


def _checked(name: str, option: Option, value: Any) -> Any:
    if option.holds == "choice":
        return one_of(name, value, option.menu)
    if option.holds == "number":
        return number(name, value, above=0)
    if option.holds == "row":
        return whole(name, value, 1)
    if option.holds == "text":
        if not isinstance(value, str):
            raise InputError("{name} is {value}, but must be text, in quotes.", **about(name, value))
        return value
    if option.holds == "pairs":
        return _checked_pairs(name, option, value)
    several = list(value) if isinstance(value, Collection) and not isinstance(value, str | Mapping) else [value]
    if any(isinstance(one, Collection) and not isinstance(one, str) for one in several):
        raise InputError("{name} is {value}, but must be one value or a plain list.", **about(name, value))
    if option.holds == "rows":
        return [whole(name, row, 0) for row in several] or None
    return several if several or name in ("groups", "mature_stages") else None


def _checked_pairs(name: str, option: Option, pairs: Any) -> dict[str, Any]:
    if not isinstance(pairs, Mapping):
        raise InputError("{name} is {value}, but must give a value for each name, in braces.", **about(name, pairs))
    for key, value in pairs.items():
        if option.menu:
            one_of(name, value, option.menu)
        if name == "convert":
            number(name, value, 0.2, 5)
        elif not isinstance(value, str | Real):
            raise InputError("{name} is {value}, but must be text, in quotes.", **about(name, value))
        if name == "outliers":
            one_of(Note("A name in outliers"), key, ("length", "weight", "age", "date"))
    return {str(key): value if name == "convert" else str(value) for key, value in pairs.items()}
