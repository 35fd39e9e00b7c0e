"""Single cells as numbers, dates and yes or no. Each reader raises ValueError, with the remedy, if it cannot."""

import datetime as dt
import math
import re
from collections.abc import Collection, Iterable
from itertools import pairwise
from typing import Any

from workbench._tables.source import plain
from workbench._text import Note, as_in, assumption, capitalised, for_python, place, to_pass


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
_YES = _listed("1|yes|y|true|mature|m|adult|sim|s|verdadeiro|maduro|madura|maturo|matura|adulto|adulta|si|verdadero")
_NO = _listed("0|no|n|false|immature|i|juvenile|nao|falso|imaturo|imatura|jovem|juvenil|inmaduro|inmadura")
UNKNOWN = frozenset(
    _listed("unknown|unk|u|undetermined|undeterminable|indeterminate|unidentified|undefined|unsexed|unstaged|unsure")
    + _listed("uncertain|not determined|not recorded|not examined|not known|no data|ind|indet|ni|n/i|ignorado")
    + _listed("indeterminado|indeterminada|indefinido|indefinida|desconhecido|desconhecida|desconocido|desconocida")
    + _listed("nao identificado|nao identificada|nao determinado|nao observado|no identificado|no determinado")
)
"""Words for a sex, stage or species that was not told."""
_MONTH_NAMES = _listed("jan ene|feb fev|mar|apr abr|may mai|jun|jul|aug ago|sep set|oct out|nov|dec dez dic")
_MONTHS = {name: number for number, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
_MONTH = re.compile(  # in full, or cut to three or four letters
    r"jan(uary|eiro)?|ene(ro)?|feb(ruary|rero)?|fev(ereiro)?|mar(ch|co|zo)?|apr(il)?|abr(il)?|mayo?|maio?"
    r"|jun(e|ho|io)?|jul(y|ho|io)?|aug(ust)?|ago(sto)?|sep(t|tember|tiembre)?|set(embro|iembre)?|oct(ober|ubre)?"
    r"|out(ubro)?|nov(ember|embro|iembre)?|dec(ember)?|dez(embro)?|dic(iembre)?"
)
MID_MONTH = assumption("Dates that give only a month are taken as its 15th day.")
MAY_MEAN_NO_VALUE = Note("Correct it, or list it in {place} if it means no value", place=place("missing", "[...]"))
_CHOOSE_DECIMAL = capitalised(to_pass(decimal='"."')) + for_python(Note(' or decimal=","'))
_CHOOSE_ORDER = capitalised(to_pass(day_first=True)) + for_python(Note(" or day_first=False"))
_DATE = re.compile(r"(\d{1,4})[-/. ]+(?:de )?(\d{1,2}|[a-z]{3,})[-/., ]+(?:de )?(\d{1,4})(?:[ t,]+\d{1,2}:\d\d.*)?")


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


def decimal_marks(cells: Iterable[dict[str, float]]) -> set[str]:
    """The marks that some cell's readings prove to be in use."""
    return {next(iter(values)) for values in cells if len(values) == 1}


def as_number(values: dict[str, float], decimal: str | None, forced: bool) -> float:
    if decimal in values:
        return values[decimal]
    if not values or forced:
        raise ValueError(Note("is not a number. {remedy}", remedy=MAY_MEAN_NO_VALUE))
    if len(set(values.values())) > 1:
        raise ValueError(
            Note("could be {one:g} or {other:g}. {remedy}", one=values["."], other=values[","], remedy=_CHOOSE_DECIMAL)
        )
    return next(iter(values.values()))


def stage(cell: Any) -> str:
    return plain(cell).removesuffix(".0")


def is_unknown(cell: Any) -> bool:
    return re.sub(r"[._ ]+", " ", plain(cell)).strip() in UNKNOWN


def as_maturity(cell: Any, mature_stages: Collection[Any] | None) -> float:
    if mature_stages is not None and stage(cell) in map(stage, mature_stages):
        return 1.0
    if is_unknown(cell):
        return math.nan
    if mature_stages is not None:
        return 0.0
    if stage(cell) in _YES + _NO:
        return float(stage(cell) in _YES)
    raise ValueError(
        Note("is not yes or no. If these are gonad stages, list the mature ones{how}", how=as_in(mature_stages=[3, 4]))
    )


def date_parts(cell: Any) -> tuple[str, str, str] | None:
    found = _DATE.fullmatch(plain(cell)) if isinstance(cell, str) else None
    return (found[1], found[2], found[3]) if found else None


def month_number(cell: Any) -> int:
    """Of a month's name or number, or 0."""
    text = stage(cell).strip(".")
    if _MONTH.fullmatch(text):
        return _MONTHS[text[:3]]
    return int(text) if re.fullmatch(r"0?[1-9]|1[0-2]", text) else 0


def month_parts(cell: Any) -> tuple[str, int] | None:
    """The year as written, and the month, of the likes of "Jul-74", "jan/2020", "03/2020" and "2020-03"."""
    text = plain(cell) if isinstance(cell, str) else ""
    for pattern in (
        r"(?P<month>[a-z]+)[-/.,_' ]*(?:de )?(?P<year>(?:1[89]|20)?\d\d)",
        r"(?P<month>\d\d?)[-/](?P<year>(?:1[89]|20)\d\d)",
        r"(?P<year>(?:1[89]|20)\d\d)[-/_ ](?P<month>\d\d?|[a-z]+)",
    ):
        if (found := re.fullmatch(pattern, text)) and month_number(found["month"]):
            return found["year"], month_number(found["month"])
    return None


def month_dates(cells: Iterable[Any]) -> dict[Any, dt.datetime]:
    """The 15th, for each cell that is a month and year. "Mar-28" beside "Apr-05" is a day, and is left out."""
    parts = {cell: found for cell in cells if (found := month_parts(cell))}
    short = sorted({_full_year(year) for year, _ in parts.values() if len(year) == 2})
    has_gaps = any(later - earlier > 3 for earlier, later in pairwise(short))
    may_be_days = all(1 <= year % 100 <= 31 for year in short) and (has_gaps or min(short, default=2000) < 2000)
    return {
        cell: dt.datetime(_full_year(year), month, 15)
        for cell, (year, month) in parts.items()
        if len(year) == 4 or not may_be_days
    }


def _full_year(year: str) -> int:
    return int(year) + (0 if len(year) > 2 else 2000 if int(year) <= dt.date.today().year % 100 else 1900)


def day_orders(cells: Iterable[Any]) -> set[bool]:
    """True if some date must have its day first, and False if some must have its month first."""
    parts = (part for cell in cells if (part := date_parts(cell)) and len(part[0]) < 3 and part[1].isdigit())
    return {int(first) > 12 for first, second, _ in parts if max(int(first), int(second)) > 12}


def as_date(cell: Any, day_first: bool | None) -> dt.datetime:
    if isinstance(cell, dt.date):
        return dt.datetime(cell.year, cell.month, cell.day)
    if 10_000 < (serial := readings(cell).get(".", 0)) < 80_000:  # a spreadsheet's count of days
        return dt.datetime(1899, 12, 30) + dt.timedelta(int(serial))
    remedy = Note("is not a date. Write it as 31/12/2020 or 2020-12-31")
    if not (parts := date_parts(cell)):
        raise ValueError(remedy)
    day, month, year = parts[::-1] if len(parts[0]) == 4 else parts
    if len(parts[0]) < 4 and month.isdigit() and not day_first and int(day) != int(month):
        if day_first is None:
            raise ValueError(Note("could have its day or its month first. {remedy}", remedy=_CHOOSE_ORDER))
        day, month = month, day
    try:
        return dt.datetime(_full_year(year), _MONTHS.get(month[:3]) or int(month), int(day))
    except ValueError:
        raise ValueError(remedy) from None
