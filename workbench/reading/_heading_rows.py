"""Finding the row or two of headings in a grid, and making one title of them for each column."""

import re
from itertools import islice, zip_longest
from typing import Any, NamedTuple

from workbench._text import InputError, to_pass
from workbench.reading import _dates as dates
from workbench.reading._cells import MISSING, class_limits, readings
from workbench.reading._grids import Row
from workbench.reading._headings import ANY_UNIT, UNITS, heading, recognised_in
from workbench.reading._hints import TIMES, hints
from workbench.reading._scales import JOINT, classes_among, time_in, times_among
from workbench.reading._source import plain


class Head(NamedTuple):
    titles: list[str]
    first: int
    last: int
    span: str = ""  # what stands over a run of dates or classes


def title_of(cell: Any) -> str:
    return "" if cell is None else f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def filled(row: Row) -> list[Any]:
    return [cell for cell in row if cell is not None and not (isinstance(cell, str) and plain(cell) in MISSING)]


def has_numbers(row: Row) -> bool:
    return any(map(readings, row))


def _is_a_label(row: Row) -> bool:
    """As "Species:" and its value."""
    return any(str(cell).endswith(":") for cell in filled(row)[:1]) and len(filled(row)) < 5


def _may_be_headings(row: Row, above: Row) -> bool:
    """Words, with no numbers but a scale or years. Those are data too, if each has its own heading above it."""
    numbers = [title_of(cell) for cell in row if readings(cell)]
    if not numbers:
        return not _is_a_label(row) and not all(plain(cell).strip("()[]") in ANY_UNIT for cell in filled(row))
    first = row[0] if readings(next(iter(filled(row)))) else filled(row)[0]
    over = [title_of(upper) for upper, cell in zip_longest(above, row) if readings(cell)]
    if all(over) and len(set(over)) == len(over) and not _is_a_label(above):
        return False
    if len(times_among(list(dict.fromkeys(numbers)))) == len(set(numbers)):
        return not _is_a_label(row)
    return not (class_limits(first) or time_in(title_of(first))) and len(classes_among(numbers).marks) == len(numbers)


def main_row(rows: dict[int, Row]) -> int | None:
    """Of the rows that are as full as the data, the one with most known headings, or else the last before the data."""
    top = dict(islice(rows.items(), 100))
    sizes = {number: len(filled(row)) for number, row in top.items()}
    widest = max((sizes[number] for number, row in top.items() if has_numbers(row)), default=max(sizes.values()))
    merits: dict[int, tuple[int, ...]] = {}
    data_rows, above = 0, Row()
    for number, row in top.items():
        is_full, known = 2 * sizes[number] > widest, 0 if _is_a_label(row) else recognised_in(row)
        is_full = is_full or _are_months_under_years(row, top.get(number + 1, (None,)))
        is_shaped = data_rows < 3 and _may_be_headings(row, above if number - 1 in top or data_rows else ())
        if (is_shaped or known) and not any(top[earlier] == row for earlier in merits):
            order = number if any(map(has_numbers, top.values())) and is_shaped else -number
            merits[number] = (is_full, known, is_shaped, sizes[number], order)
        data_rows = data_rows + 1 if data_rows >= 3 or (has_numbers(row) and not is_shaped) else 0
        above = row
    best = max(merits, key=merits.__getitem__, default=None)
    return best if best is not None and (merits[best][0] or merits[best][1]) else None


def head_of(name: str, rows: dict[int, Row], header_row: int | None) -> Head:
    main = main_row(rows) if header_row is None else header_row
    if main is None:
        raise InputError(
            "{name} has numbers in row {best}, where its headings should be. Add headings, or {remedy}.",
            name=name,
            best=next((number for number, row in rows.items() if has_numbers(row)), min(rows)),
            remedy=to_pass(header_row=""),
        )
    if main not in rows:
        raise InputError("header_row is {first!r}, but that row of {name} is empty.", first=main, name=name)
    below = list(islice((number for number in rows if number > main), 2))
    head = Head([title_of(cell) for cell in rows[main]], main, main)
    if len(below) == 2 and _continues(rows[main], rows[below[0]], rows[below[1]]):
        head = _joined(rows[main], rows[below[0]])._replace(first=main, last=below[0])
    elif main - 1 in rows and _spans(rows[main - 1], rows[main]):
        head = _joined(rows[main - 1], rows[main])._replace(first=main - 1, last=main)
    after = next((number for number in below if number > head.last), None)
    if after and (with_units := _with_units(head.titles, rows[after])):
        over_samples = {title_of(unit) for title, unit in zip(head.titles, rows[after], strict=False) if time_in(title)}
        head = Head(with_units, head.first, after, " ".join([head.span, *over_samples]).strip())
    return head


def _has_gaps(upper: Row, lower: Row) -> bool:
    """Whether a heading of the upper row stands over several of the lower."""
    over = [title_of(cell) for cell, below in zip_longest(upper, lower) if below is not None]
    return "" in over or len(set(over)) < len(over)


def _are_months_under_years(upper: Row, lower: Row) -> bool:
    under = [
        below for cell, below in zip_longest(upper, lower) if dates.is_year(max(readings(cell).values(), default=0))
    ]
    if not under or not all(map(dates.month_number, under)):
        return False
    corner, beneath = next((cell, below) for cell, below in zip_longest(upper, lower) if cell or below)
    if isinstance(corner, str) and not readings(corner) and (beneath is None or "month" in hints(beneath)):
        return True  # a row of counts would start with its class
    return not (lower[0] and class_limits(lower[0])) and (_has_gaps(upper, lower) or not any(map(readings, under)))


def _continues(upper: Row, lower: Row, data: Row) -> bool:
    if _are_months_under_years(upper, lower) or (
        lower[0] is None and _are_months_under_years(lower, (None, *upper[1:]))
    ):
        return True
    over_numbers = sum(bool(readings(value)) for cell, value in zip(lower, data, strict=False) if cell is not None)
    is_over_data = len(filled(lower)) > 1 and 2 * over_numbers >= len(filled(lower))
    return is_over_data and _has_gaps(upper, lower) and _may_be_headings(lower, upper)


def _spans(upper: Row, lower: Row) -> bool:
    return len(upper) > 1 and not _is_a_label(upper) and (_has_gaps(upper, lower) or None in lower[: len(upper)])


def _joined(upper: Row, lower: Row) -> Head:
    pairs, over = [], ""
    for cell, below in zip_longest(upper, lower):
        pairs.append((title_of(cell) or (over if below is not None else ""), title_of(below)))
        over = pairs[-1][0] if below is not None else ""
    lowers = [below for _, below in pairs]
    scale = {*times_among(lowers), *classes_among(lowers).marks}
    spans = {above for above, below in pairs if below in scale}
    titles, year_of = [], _Years()
    for above, below in pairs:
        is_needed = lowers.count(below) > 1 or (time_in(above) is not None and below not in scale)
        if not (above and below) or above == below:
            titles.append(above or below)
        elif month := year_of.month(above, below) or year_of.month(below, above):
            titles.append(month)
        elif plain(below).strip("()[]") in ANY_UNIT and not is_needed:
            titles.append(f"{above} ({below.strip('()[]')})")
        elif below not in scale and heading(above).name in UNITS and not heading(below).known:
            name, bracket, unit = above.partition("(")
            titles.append(f"{name.strip()} {below} {bracket}{unit}".strip())
        elif is_needed:
            titles.append("" if hints(above) & TIMES and hints(below) & TIMES else above + JOINT + below)
        else:
            titles.append(below)
    return Head(titles, 0, 0, " ".join(sorted(spans)).strip())


class _Years:
    """Dates the months under a year. Where they go back, as from December to January, the next year has begun."""

    def __init__(self) -> None:
        self._last, self._turns = ("", 0), 0

    def month(self, year: str, month: str) -> str:
        found, number = re.fullmatch(r"((?:1[89]|2\d)\d\d)(?:[-/]\d+)?", year), dates.month_number(month)
        if not (found and number):
            return ""
        self._turns = self._turns + (number < self._last[1] - 5) if year == self._last[0] else 0
        self._last = year, number
        return f"{int(found[1]) + self._turns}-{number:02}"


def _with_units(titles: list[str], below: Row) -> list[str] | None:
    """The headings joined to the row below them, if that is a row of units."""
    units = {place: plain(cell or "-").strip("()[]°") for place, cell in enumerate(below)}
    is_measured = any(
        unit in ANY_UNIT and (len(unit) > 1 or heading(titles[place]).name in ("length", "weight", "catch"))
        for place, unit in units.items()
        if place < len(titles) and unit not in ("no", "in", "of", "ind")
    )
    if not is_measured or any(map(class_limits, filled(below))):
        return None
    takes_unit = [
        units.get(place) in ANY_UNIT and one.unit != units[place] and not time_in(one.text)
        for place, one in enumerate(map(heading, titles))
    ]
    return [f"{title} ({units[place]})" if takes_unit[place] else title for place, title in enumerate(titles)]
