"""Single cells as numbers, classes and yes or no. Each reader raises ValueError, with the remedy, if it cannot."""

import math
import re
from collections.abc import Collection, Iterable
from typing import Any

from workbench._text import Note, as_in, place
from workbench.reading._source import plain


def _listed(text: str) -> list[str]:
    return text.split("|")


MISSING = frozenset(
    _listed("|na|n/a|n.a.|#n/a|nan|null|none|nil|<na>|missing|\\n|-|--|---|–|—|?|.|..|...|*|-99|-999|-9999")
    + _listed("nd|n/d|n.d.|#n/d|s/d|sd|s/i|si/d|sem dado|sem dados|sin dato|sin datos")
)
_TIDY = str.maketrans({"−": "-", "–": "-", "\xa0": " ", "\u202f": " ", "\u2009": " ", "'": " ", "’": " "})
_NUMBERS = {
    point: re.compile(
        rf"[+-]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[{groups} ]\d{{3}})+)(?:[{point}]\d*)?|[{point}]\d+)(?:[eE][+-]?\d+)?"
    )
    for point, groups in (".,", ",.")
}
_MAY_BE_NUMBER = re.compile(r"R\$|US\$|[\W\d]")
_YES = _listed(
    "1|yes|y|true|mature|m|adult|sim|s|verdadeiro|maduro|madura|maturo|matura|adulto|adulta|si|verdadero|oui|ja"
)
_NO = _listed("0|no|n|false|immature|i|juvenile|nao|falso|imaturo|imatura|jovem|juvenil|inmaduro|inmadura|non|nein")
UNKNOWN = frozenset(
    _listed("unknown|unk|u|undetermined|undeterminable|indeterminate|unidentified|undefined|unsexed|unstaged|unsure")
    + _listed("uncertain|not determined|not recorded|not examined|not known|no data|ind|indet|ni|n/i|ignorado")
    + _listed("indeterminado|indeterminada|indefinido|indefinida|desconhecido|desconhecida|desconocido|desconocida")
    + _listed("nao identificado|nao identificada|nao determinado|nao observado|no identificado|no determinado")
)
"""Words for a sex, stage or species that was not told."""
MAY_MEAN_NO_VALUE = Note("Correct it, or list it in {place} if it means no value", place=place("missing", "[...]"))
_MARK = r"\d+(?:[.,]\d+)?"
_UNIT = r"(?: ?[cm]m)?"
_RANGES = (
    re.compile(
        rf"(?:[Dd]e |[Ff]rom )?[\[(\]]?({_MARK}){_UNIT} ?"
        rf"(?:-|–|—|_|a|à|to|bis|\|[-–—]+|-+\||-<|⊢|;|\.\.+) ?<?({_MARK})[\[)\]]?{_UNIT}"
    ),
    re.compile(r"[\[(\]](\d+(?:\.\d+)?) ?, ?(\d+(?:\.\d+)?)[\[)\]]"),
    re.compile(rf"[\[(\]]({_MARK}), ({_MARK})[\[)\]]"),
)
_OPEN = re.compile(rf"(?P<sign>[<>≤≥])?=? ?(?P<size>{_MARK}){_UNIT} ?(?P<plus>\+)?")


def readings(cell: Any) -> dict[str, float]:
    """The cell's value under each decimal mark that makes it a number."""
    if not isinstance(cell, str):
        return dict.fromkeys(".,", float(cell)) if isinstance(cell, int | float) and math.isfinite(cell) else {}
    if not _MAY_BE_NUMBER.match(cell):
        return {}
    text = re.sub(r"^(R\$|US\$|\$|€) ?", "", cell.translate(_TIDY).strip())
    values = {
        point: float(text.replace(" ", "").replace("," if point == "." else ".", "").replace(",", "."))
        for point, pattern in _NUMBERS.items()
        if pattern.fullmatch(text)
    }
    return {point: value for point, value in values.items() if math.isfinite(value)}


def class_limits(cell: Any) -> tuple[float, float] | None:
    """Of "10-12", "[10,12)", "<10" or "40+". A plain number has no upper limit, which is then NaN."""
    if not isinstance(cell, str):
        return (float(cell), math.nan) if readings(cell) else None
    if found := next(filter(None, (pattern.fullmatch(cell) for pattern in _RANGES)), None):
        lower, upper = (float(limit.replace(",", ".")) for limit in found.groups())
        return (lower, upper) if lower < upper else None
    if not (found := _OPEN.fullmatch(cell)):
        return None
    size = float(found["size"].replace(",", "."))
    return (
        (-math.inf, size)
        if found["sign"] in ("<", "≤")
        else (size, math.inf if found["sign"] or found["plus"] else math.nan)
    )


def decimal_marks(cells: Iterable[dict[str, float]]) -> set[str]:
    """The marks that some cell's readings prove to be in use."""
    return {next(iter(values)) for values in cells if len(values) == 1}


class EitherMark(ValueError):
    """The cell is one number with a decimal point, and another with a decimal comma."""


def as_number(values: dict[str, float], decimal: str | None, forced: bool) -> float:
    if decimal in values:
        return values[decimal]
    if not values or forced:
        raise ValueError(Note("is not a number. {remedy}", remedy=MAY_MEAN_NO_VALUE))
    if len(set(values.values())) > 1:
        raise EitherMark(Note("could be {one:g} or {other:g}", one=values["."], other=values[","]))
    return next(iter(values.values()))


def stage(cell: Any) -> str:
    return plain(cell).removesuffix(".0")


def is_unknown(cell: Any) -> bool:
    return re.sub(r"[._ ]+", " ", plain(cell)).strip() in UNKNOWN


def is_yes_or_no(cell: Any) -> bool:
    return stage(cell) in _YES + _NO


def as_maturity(cell: Any, mature_stages: Collection[Any] | None) -> float:
    if mature_stages is not None and stage(cell) in map(stage, mature_stages):
        return 1.0
    if is_unknown(cell):
        return math.nan
    if mature_stages is not None:
        return 0.0
    if is_yes_or_no(cell):
        return float(stage(cell) in _YES)
    raise ValueError(
        Note("is not yes or no. If these are gonad stages, list the mature ones{how}", how=as_in(mature_stages=[3, 4]))
    )
