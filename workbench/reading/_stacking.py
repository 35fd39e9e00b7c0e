"""Several tables of fish as one."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import reduce
from itertools import combinations
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from workbench._text import InputError, Note, assumption, listed, to_pass, warning
from workbench.reading import _dates as dates
from workbench.reading._describe import described
from workbench.reading._description import Description, selected
from workbench.reading._hints import kind_of_length
from workbench.reading._marks import in_one_width, regrouped_note
from workbench.reading._options import Options
from workbench.reading._questions import Answer, of_file, question
from workbench.reading._record import Record, row_numbers
from workbench.reading._scales import in_order, numbers_in
from workbench.reading._units import unit_question

_MEASURES = ("age", "length", "weight", "mature")
_HANDED_ON = ("age_step", "plus_group", "outliers", "caught_by")  # from the tables to their stack
_LEAVE = Note("leave this table out")


class Part(NamedTuple):
    """One table among several, with the ``key`` of its file and the groups that were already ``wanted`` of it."""

    key: Any
    data: Description
    wanted: Mapping[Any, Any] = {}
    sheet: str = ""

    @property
    def name(self) -> str:
        file = self.data._record.file or Note("Table {place}", place=self.key + 1)
        return Note("{name}, sheet {sheet}", name=file, sheet=self.sheet) if self.sheet else file

    def again(self, **options: Any) -> "Part":
        return self._replace(data=described(self.data._source, self.data._options.updated(options)))

    def with_note(self, note: str) -> "Part":
        record = self.data._record.copy()
        record.say(note)
        return self._replace(data=replace(self.data, _record=record))

    def with_notes_changed(self, change: Callable[[Any], str], file: str) -> "Part":
        record, asked = self.data._record.copy(), self.data.question
        record.notes, record.remarks = list(map(change, record.notes)), list(map(change, record.remarks))
        record.column_notes = {name: list(map(change, notes)) for name, notes in record.column_notes.items()}
        record.problems = {name: change(note) for name, note in record.problems.items()}
        record.file = file or record.file
        data = replace(
            self.data, _record=record, _whole=record.attached(self.data._whole), question=asked and change(asked)
        )
        return self._replace(data=data, sheet="" if file else self.sheet)

    def asking(self, asked: str, answers: Sequence[Answer]) -> Note:
        return of_file(question(asked, "stack", answers), self.key, self.name)


def merged_record(records: Sequence[Record]) -> Record:
    merged = Record(is_stack=True)
    for record in records:
        merged.notes += record.notes
        merged.remarks += record.remarks
        for name, notes in record.column_notes.items():
            merged.column_notes[name] = [*merged.column_notes.get(name, []), *notes]
        for part in ("problems", "headings", "guessed", "units"):
            setattr(merged, part, getattr(record, part) | getattr(merged, part))
    return merged


def with_marks_shared(parts: list[Part]) -> list[Part]:
    """What the user said of one table's classes holds for the others that have the same, and were asked about."""
    told = {part.data.class_width: marks for part in parts if (marks := part.data._options.length_marks)}
    return [
        part.again(length_marks=told[part.data.class_width])
        if part.data.class_width in told and any(one.argument == "length_marks" for one in part.data.questions)
        else part
        for part in parts
    ]


def stacked(parts: list[Part], *, as_one: bool) -> list[Description]:
    """Single fish go together, and so do tallies of the same measures. A biometry stays beside a larger tally."""
    tallied = {_measures(part.data) for part in parts if part.data.rows == "tally"}
    piles: dict[Any, list[Part]] = {}
    for place, part in enumerate(parts):
        measures, rows = _measures(part.data), part.data.rows
        if rows not in ("fish", "tally"):
            pile: Any = place
        elif as_one and "length" in measures:
            pile = "length"
        else:
            pile = measures if measures in tallied else "fish"
        piles.setdefault(pile, []).append(part)
    return [_stack(pile) if pile[1:] else selected(pile[0].data, pile[0].wanted) for pile in piles.values()]


def _measures(data: Description) -> tuple[str, ...]:
    return tuple(name for name in _MEASURES if data.has(name))


def _stack(parts: list[Part]) -> Description:
    for one, other in combinations(parts, 2):
        if len(one.data._whole) > 5 and one.data._whole.equals(other.data._whole) and one.wanted == other.wanted:
            raise InputError("{name} is given twice. Leave one out.", name=other.name)
    notes: list[str] = []
    parts = _without_copies(_of_one_kind(parts, notes), notes)
    notes += _doubted_units(parts)
    if len(parts) == 1:
        return selected(reduce(Part.with_note, notes, parts[0]).data, parts[0].wanted)
    record = merged_record([part.data._record for part in parts])
    for note in notes:
        record.say(note)
    pieces = [_piece(part, place, record) for place, part in enumerate(parts, start=1)]
    stack = pd.concat(pieces)
    given = {name: one for part in parts for name, one in part.data._options.given.items() if name in _HANDED_ON}
    if "species" in stack and stack["species"].nunique() == 1:
        stack["species"] = stack["species"].fillna(stack["species"].dropna().iloc[0])
    if any(part.data.rows == "tally" for part in parts):
        given["column"] = "number"
    else:
        stack, given["rows"] = stack.drop(columns="number"), "fish"
    if "length" in stack:
        stack["length"], given["class_width"], given["length_marks"] = _in_one_scale(parts, pieces, record)
    if len(gears := sorted({gear for part in parts if (gear := part.data._options.caught_by)})) > 1:
        given["caught_by"] = None
        record.say(warning("Samples of different gears are pooled: {gears}. Assess each apart.", gears=listed(gears)))
    record.say(assumption("{n} tables of fish are stacked. A fish that is in two of them counts twice.", n=len(parts)))
    groups = dict.fromkeys([*(name for part in parts for name in part.data.groups if name in stack), "file"])
    return described(record.settled(stack), Options(**given, groups=list(groups)))


def _of_one_kind(parts: list[Part], notes: list[str]) -> list[Part]:
    """Total, fork and standard lengths differ by a tenth or more, and are stacked only on the user's word."""
    titles = {
        place: part.data._record.title(part.data._length)
        for place, part in enumerate(parts)
        if part.data.has("length") and not part.data._record.is_converted
    }
    main = min(titles, key=lambda place: kind_of_length(titles[place]) != "total", default=0)
    doubts = {
        place: Note(
            "{title!r} seems to be another kind of length than {other!r} in {name}. Can they be stacked? To turn one "
            "into the other, {remedy}.",
            title=title,
            other=titles[main],
            name=parts[main].name,
            remedy=to_pass(convert={title: 1.2}),
        )
        for place, title in titles.items()
        if kind_of_length(title) != kind_of_length(titles[main])
    }
    return _undoubted(parts, doubts, Note("stack them as they are"), notes)


def _doubted_units(parts: list[Part]) -> list[Note]:
    """A table with no unit, whose fish are several times as long as another's, may be in mm."""
    sized = [part for part in parts if part.data.has("length")]
    medians = [numbers_in(part.data._whole[part.data._length]).median() for part in sized]
    asked = []
    for part, median in zip(sized, medians, strict=True):
        record, length = part.data._record, part.data._length
        is_asked = any(one.argument == "units" for one in part.data.questions)
        if record.guessed.get(length) == "cm" and median > 5 * min(medians) and not is_asked:
            said = Note(
                "These fish are {ratio:.0f} times as long as another table's. What is their unit?",
                ratio=median / min(medians),
            )
            asked.append(of_file(unit_question(said, [{length: "cm"}, {length: "mm"}], record), part.key, part.name))
    return asked


def _without_copies(parts: list[Part], notes: list[str]) -> list[Part]:
    """A table whose fish are nearly all in a larger or later one is a draft of it."""
    prints = [_fingerprints(part.data) for part in parts]
    doubts = {
        draft: Note("Most of these fish are also in {name}. Is this table a copy of them?", name=parts[final].name)
        for draft, final in combinations(sorted(range(len(parts)), key=lambda place: len(prints[place])), 2)
        if len(prints[draft] & prints[final]) > max(0.6 * len(prints[draft]), 5)
    }
    return _undoubted(parts, doubts, Note("they are other fish"), notes)


def _undoubted(parts: list[Part], doubts: dict[int, Note], yes: str, notes: list[str]) -> list[Part]:
    """A table that is in doubt stays out, until the user says to stack it."""
    for place, asked in doubts.items():
        if (is_stacked := parts[place].data._options.stack) is None:
            notes.append(parts[place].asking(asked, [Answer(_LEAVE, False, True), Answer(yes, True)]))
        elif not is_stacked:
            notes.append(Note("{name} is left out.", name=parts[place].name))
    return [part for place, part in enumerate(parts) if place not in doubts or part.data._options.stack]


def _fingerprints(data: Description) -> set[tuple[int, ...]]:
    """Each row with the next two, since single rows recur by chance."""
    table = data._whole[[name for name in ("date", "year", *_MEASURES[:3], *data.count_columns) if name in data._whole]]
    if data.count_columns:
        table = table[table[list(data.count_columns)].apply(numbers_in).sum(axis=1) > 0]
    hashes = pd.util.hash_pandas_object(table.head(100_000).astype(str), index=False).tolist()
    runs = zip(hashes, hashes[1:], hashes[2:], strict=False)
    return {run for run in runs if len(set(run)) == 3} if data.count_columns or not _is_sorted(table) else set()


def _is_sorted(table: pd.DataFrame) -> bool:
    """Two samples of one measure, each in order, share most of their runs."""
    return table.shape[1] == 1 and in_order(table.iloc[:, 0])


def _piece(part: Part, place: int, record: Record) -> pd.DataFrame:
    """With the columns that every table shares: ``number``, ``date``, ``length``, ``species`` and ``file``."""
    data = selected(part.data, part.wanted) if part.wanted else replace(part.data, table=part.data._whole)
    table, file = data.table, f"{part.name} ({place})"
    kept = [name for name in (*_MEASURES, data._length, "date", "year", *data.groups) if name in table]
    piece = table[list(dict.fromkeys(kept))].rename(columns={data.species_column: "species", data._length: "length"})
    piece = piece.assign(number=data.counts, file=file)
    notes: list[str] = []
    try:
        days = data._dates(notes)
    except InputError as error:
        days, record.problems["date"] = None, error.note
    for note in notes:
        record.say(note, "date")
    if days is None and not data.has("year") and (day := _date_in_name(part)):
        days = pd.Series(day, table.index)
        record.say(
            assumption("{name} has no dates, so it is dated {day} by its name.", name=part.name, day=f"{day:%Y-%m-%d}")
        )
    if days is not None:
        piece = piece.drop(columns="month", errors="ignore").assign(date=days.astype("datetime64[s]"))
    piece.index = pd.Index([f"{row} of {file}" for row in row_numbers(table)])
    piece.attrs = {}
    return piece


def _date_in_name(part: Part) -> Any:
    own = part.data._options.sheet or []
    source = part.data._source
    stem = Path(source["name"]).stem if isinstance(source, dict) and "content" in source else ""
    return next(filter(None, map(dates.date_in, [*map(str, own), *part.data._record.captions, stem])), None)


def _in_one_scale(parts: list[Part], pieces: list[pd.DataFrame], record: Record) -> tuple[Any, Any, Any]:
    """The lengths, with their classes' width and marks."""
    lengths = pd.concat(pieces)["length"]
    classes = {(part.data.class_width, part.data.length_marks) for part in parts if part.data.has("length")}
    # A few single fish may happen to lie an even step apart, but were measured finely.
    is_classed = [part.data.rows == "tally" or part.data.length_marks or len(part.data.table) > 30 for part in parts]
    widths = [(part.data.class_width or 0.0) * bool(is_so) for part, is_so in zip(parts, is_classed, strict=True)]
    if len(classes) == 1 and all(is_classed):
        return lengths, *classes.pop()
    if max(widths) <= 1.01 and all(part.data.rows == "fish" for part in parts):
        return lengths, None, None
    sizes = [len(piece) for piece in pieces]
    by_row = pd.Series(np.repeat(widths, sizes), lengths.index)
    is_middle = np.repeat([part.data.length_marks == "middle" for part in parts], sizes)
    width, lower = in_one_width(numbers_in(lengths) - is_middle * by_row / 2, by_row)
    if len(set(widths)) > 1:
        record.say(regrouped_note(widths, width), "length")
    return lower, width, "lower"
