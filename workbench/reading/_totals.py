"""Rows and columns of totals, which are checked against their sums and set aside."""

import re
from itertools import takewhile
from typing import Any

import numpy as np
import pandas as pd

from workbench._text import Note, listed, warning
from workbench.reading._body import Body
from workbench.reading._cells import MISSING, class_limits, readings
from workbench.reading._dates import is_date, month_number, month_parts
from workbench.reading._hints import hints
from workbench.reading._record import Record
from workbench.reading._scales import numbers_in, time_in, times_among
from workbench.reading._source import plain

_TOTAL = r"(sub|sub-|sub |grand )?(total|totals|totais|totales|total geral)|sum|soma|suma|somatorio"
_MEAN = r"mean|average|media|promedio"
_STATISTIC = rf"{_MEAN}|moyenne|mittel\w*|median\w*|s\.?d\.?|d\.?p\.?|desv\w*.*|st\w*\.? ?dev\w*|m(in|ax)\w*|n|count|%"
# Beside these, "total" is a kind of length or of spawning.
_BESIDE_TOTAL = ("standard", "fork", "furcal", "padrao", "estandar", "partial", "parcial", "parcelada")
_SPAWNING = ("desova", "tipo de desova", "desove", "spawning", "spawning type")
_TELLING = re.compile(r"tota|s[ou]m|m[eé]di|mean|aver|nda|fork|furc|padr|par[tc]", re.IGNORECASE)  # a quick first sieve


def _agree(stated: Any, summed: Any) -> Any:
    """To within what the rounding of many cells could explain."""
    return np.abs(stated - summed) <= 1e-9 + (0.005 * np.abs(summed) if np.any(summed % 1) else 0)


def _sums_up(stated: Any, sums: Any, counts: Any) -> Any:
    is_mean = np.abs(stated - sums / np.maximum(counts, 1)) <= 0.01 * stated
    return _agree(stated, sums) | (stated == counts) | is_mean


def without_summaries(body: Body) -> Body:
    """A row of totals or means, wherever it stands, would be taken for a fish or counted twice."""
    body = _without_sample_facts(body)
    labels = _labelled(body)
    others = [place for place in _odd_rows(body) if place not in labels]
    if not labels and not others:
        return body
    sums = _Sums(body, [*labels, *(place for place in others if _label_in(body, place))])
    for place in others:
        label = _label_in(body, place)
        if (
            re.fullmatch(_STATISTIC, label)
            or "total" in hints(label)
            or sums.is_unnamed_total(place, _closes(body, place))
        ):
            labels[place] = label
    if not labels or len(labels) == len(body.numbers):
        return body
    totals = [place for place in sorted(labels) if not re.search(rf"\b({_MEAN})\b|^({_STATISTIC})$", labels[place])]
    if len(totals) > 3 and np.median(np.diff(totals)) == 1:  # a whole group's, whose sums lie in other blocks
        totals = []
    elif len(totals) > 3 and np.mean([sums.has_sum(place) for place in totals[:200]]) < 0.2:
        said = Note(
            "Rows {rows} are labelled as totals, but add nothing up, so they are kept.",
            rows=listed(body.numbers[totals].tolist()),
        )
        body.record.say(said)
        return body
    rows = listed(body.numbers[sorted(labels)].tolist())
    body.record.say(Note("Rows of totals or means are set aside: {rows}.", rows=rows))
    for place, (column, stated, summed) in [(at, found) for at in totals if (found := sums.miss(at))][:3]:
        where = Note("row {row}, column {title!r}", row=body.numbers[place], title=body.titles[column])
        body.record.say(_mismatch(where, stated, summed))
    return body.without(list(labels))


def _closes(body: Body, place: int) -> bool:
    """Whether a word that no other row has opens the first or the last."""
    is_end = place in (0, len(body.numbers) - 1)
    return is_end and bool(_label_in(body, place)) and (body.cells[0] == body.cells[0][place]).sum() == 1


def _without_sample_facts(body: Body) -> Body:
    """Between the dates and the first class, rows such as "Depth" or "Gear" say something of each sample."""
    facts = list(takewhile(lambda place: _label_in(body, place), range(min(5, len(body.numbers) - 3))))
    facts = [place for place in facts if "total" not in hints(body.cells[0][place])]
    if not facts or len(times_among(body.titles[1:])) < 2 or time_in(body.titles[0]):
        return body
    body.record.say(Note("Rows {rows} are taken as notes.", rows=listed(body.numbers[facts].tolist())))
    return body.without(facts)


def _mismatch(where: str, stated: float, summed: float) -> Note:
    return warning(
        "The total in {where} is {stated:,.10g}, but its cells add up to {summed:,.10g}. The cells are used: check "
        "that none is mistyped or missing.",
        where=where,
        stated=stated,
        summed=summed,
        kind="total",
    )


def _labelled(body: Body) -> dict[int, str]:
    """By place, the rows that call themselves a total or a mean."""
    labels: dict[int, str] = {}
    leads = np.ones(len(body.numbers), bool)  # no cell to the left holds anything
    for title, cells in zip(body.titles, body.cells, strict=True):
        # One search of all the words spares a million numbers a search each.
        distinct = pd.unique(cells)
        if not _TELLING.search("\n".join(cell for cell in distinct if isinstance(cell, str))):
            leads = leads & pd.isna(cells) if leads.any() else leads
            continue
        codes, distinct = pd.factorize(cells)
        texts = ((code, cell) for code, cell in enumerate(distinct) if isinstance(cell, str))
        words = {code: plain(cell).strip(":. ") for code, cell in texts if _TELLING.search(cell)}
        is_a_kind = any(word in _BESIDE_TOTAL for word in words.values()) or plain(title) in _SPAWNING
        if "remark" in hints(title):
            words = {code: word for code, word in words.items() if re.fullmatch(_TOTAL, word)}
        for code, word in words.items():
            if not is_a_kind and re.search(rf"\b({_TOTAL}|{_MEAN})\b", word):
                places = np.flatnonzero(codes == code)
                if _is_summary(word, places, leads) or _is_mean_of_group(word, distinct):
                    labels |= dict.fromkeys(places.tolist(), word)
        leads &= codes < 0
    return labels


def _is_mean_of_group(word: str, column: Any) -> bool:
    """As "Média Cáceres" is, in a column that also holds "Cáceres"."""
    found = re.fullmatch(rf"(?:{_MEAN})(?: (?:de|do|da|of|for))?[ :-]+(.+)|(.+?)[ :-]+(?:{_MEAN})", word)
    return found is not None and (found[1] or found[2]) in map(plain, column[:5000])


def _is_summary(word: str, places: np.ndarray, leads: np.ndarray) -> bool:
    if len(places) > len(leads) / 2:
        return False
    if re.fullmatch(_TOTAL, word):
        return True
    if not leads[places].all():
        return False
    if re.fullmatch(rf"({_TOTAL})\b.*|.*\btotal", word):  # "Total Rio Negro", or Excel's "Rio Negro Total"
        return True
    # "Média" may also be a tide or a size, but those are common, and recur in neighbouring rows.
    is_rare = len(places) <= max(len(leads) / 10, 1) and not (np.diff(places) == 1).any()
    return bool(re.fullmatch(rf"({_MEAN})( geral)?", word)) and is_rare


def _is_value(cell: Any) -> bool:
    return bool(class_limits(cell) or readings(cell) or is_date(cell) or month_parts(cell) or month_number(cell))


def _label_in(body: Body, place: int) -> str:
    """The word that opens a row, where the first column otherwise holds numbers or dates."""
    cell = body.cells[0][place]
    if not isinstance(cell, str) or _is_value(cell) or plain(cell) in MISSING - {"sd"}:
        return ""
    usual = [one for one in body.cells[0][:40] if one is not None]
    return plain(cell).strip(":. ") if 2 * sum(map(_is_value, usual)) > len(usual) else ""


def _odd_rows(body: Body) -> list[int]:
    """Those that may be totals in another language, or with no label: the first, the last, and any led by a word."""
    last = len(body.numbers) - 1
    if last > 20_000:
        return [place for place in range(last - 8, last + 1) if _label_in(body, place) or body.cells[0][place] is None]
    codes, distinct = pd.factorize(body.cells[0])
    words = [code for code, cell in enumerate(distinct) if isinstance(cell, str) and not _is_value(cell)]
    places = np.flatnonzero(np.isin(codes, words)).tolist()
    return sorted({0, last, *(place for place in places if 2 * len(places) < last + 2 and _label_in(body, place))})


class _Sums:
    """Each column's running sums and counts, under either decimal mark, without the rows at ``apart``."""

    def __init__(self, body: Body, apart: list[int]) -> None:
        self._values = np.empty((2, len(body.numbers), len(body.cells)))
        for column, cells in enumerate(body.cells):
            codes, distinct = pd.factorize(cells)
            read = [*map(readings, distinct), {}]
            for side, mark in enumerate(".,"):
                numbers = [one.get(mark, next(iter(one.values()), np.nan)) for one in read]
                self._values[side, :, column] = np.array(numbers)[codes]
        data = self._values.copy()
        data[:, apart] = np.nan
        self._sums, self._counts = (
            np.pad(np.cumsum(part, axis=1), [(0, 0), (1, 0), (0, 0)]) for part in (np.nan_to_num(data), ~np.isnan(data))
        )
        self._stops = np.array(sorted({0, *apart, len(body.numbers)}))

    def _blocks(self, place: int) -> tuple[np.ndarray, np.ndarray]:
        """The sums and counts of the runs of rows that end or start here, by mark, run and column."""
        above, below = self._stops[self._stops < place][::-1], self._stops[self._stops > place]
        above, below = np.r_[above[:60], above[-1:]], np.r_[below[:1], below[-1:]]
        sums, counts = (
            np.concatenate([part[:, [place]] - part[:, above], part[:, below] - part[:, [place + 1]]], axis=1)
            for part in (self._sums, self._counts)
        )
        return sums, counts

    def is_unnamed_total(self, place: int, is_labelled: bool) -> bool:
        """Only the arithmetic tells, so every number must be a sum, of enough cells to rule out chance."""
        stated, (sums, counts) = self._values[:, [place]], self._blocks(place)
        is_stated = ~np.isnan(stated)
        is_exact = (_agree(stated, sums) | ~is_stated).all(axis=2)
        evidence = (counts * (is_stated & (sums > 0) & (counts > 1))).sum(axis=2)
        return bool((is_exact & (evidence >= (2 if is_labelled else 6))).any())

    def has_sum(self, place: int) -> bool:
        """Whether most of its numbers are sums, counts or means of the run of rows just above or below it."""
        stated, (sums, counts) = self._values[:, [place]], self._blocks(place)
        fits = _sums_up(stated, sums, counts)[:, [0, -2]].any(axis=(0, 1))
        return bool(2 * fits.sum() > np.isfinite(stated[0, 0]).sum())

    def miss(self, place: int) -> tuple[int, float, float] | None:
        """The first column whose total is no sum, count or mean of the cells, with the total and the sum."""
        stated, (sums, counts) = self._values[:, [place]], self._blocks(place)
        fits = _sums_up(stated, sums, counts).any(axis=(0, 1))
        if not len(wrong := np.flatnonzero(~fits & ~np.isnan(stated[0, 0]) & counts.any(axis=(0, 1)))):
            return None
        errors = np.where(counts > 0, np.abs(stated - sums), np.inf)[..., wrong[0]]
        side, run = np.unravel_index(errors.argmin(), errors.shape)
        return wrong[0], stated[side, 0, wrong[0]], sums[side, run, wrong[0]]


def total_columns(table: pd.DataFrame, names: list[Any], parts: list[Any], record: Record) -> list[Any]:
    """Those of these columns that add up the ``parts``, or a run of them beside it, or are headed as if they did."""
    cells = table[parts].apply(numbers_in).fillna(0)
    order, found = list(table), []
    for name in names:
        stated = numbers_in(table[name])
        before = [part for part in parts if order.index(part) < order.index(name) and part != name]
        runs = [[part for part in parts if part != name], *(before[start:] for start in range(len(before) - 1))]
        sums = [cells[run].sum(axis=1)[stated.notna()] for run in runs]
        misses = [~_agree(stated.dropna(), summed) for summed in sums]
        best = int(np.argmin([miss.sum() for miss in misses]))
        is_headed = "total" in hints(record.title(name))
        if is_headed or (len(runs[best]) > 1 and stated.sum() > 0 and misses[best].mean() < 0.2):
            found.append(name)
            if misses[best].any():
                row = misses[best].idxmax()
                where = Note("column {title!r}", title=str(record.title(name)))
                record.say(_mismatch(where, stated[row], sums[best][row]))
    if found:
        record.say(Note("Columns of totals are left out: {names}.", names=listed(map(str, found))))
    return found
