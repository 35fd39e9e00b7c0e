"""A table with a column for each sample, or for each class, as the rows that every fit takes."""

import datetime as dt
from typing import Any

import numpy as np
import pandas as pd

from workbench._text import InputError, Note, assumption, listed
from workbench.reading import _dates as dates
from workbench.reading._groups import filled_down, group_columns, is_text, sex_of
from workbench.reading._headings import heading, unit_in
from workbench.reading._hints import hints
from workbench.reading._naming import history_meaning
from workbench.reading._options import ACROSS, CELLS
from workbench.reading._questions import Answer, question
from workbench.reading._record import row_numbers
from workbench.reading._roles import SIZES, amounts, is_scale, name_sizes, name_times
from workbench.reading._scales import (
    Across,
    Time,
    classes_among,
    marks_in,
    may_be_ages,
    numbers_in,
    runs_in_order,
    time_in,
    times_among,
)
from workbench.reading._table import Draft
from workbench.reading._taking import column
from workbench.reading._totals import total_columns

_VALUE = {"count": "number"}  # the name of the column that the cells become, where it is not what they hold


def lengthen(draft: Draft) -> bool:
    """Name the columns that say what each row is. If a scale runs across the headings, make a row of each cell."""
    free = [name for name in draft.table if name not in draft.record.units and draft.role(name) in (None, "count")]
    times, classes = times_among(list(map(draft.record.title, free))), classes_among(list(map(draft.title, free)))
    samples = {name: times[draft.record.title(name)] for name in free if draft.record.title(name) in times}
    marks = {name: classes.marks[draft.title(name)] for name in free if draft.title(name) in classes.marks}
    across = list(samples or marks)
    rest = [name for name in draft.spare() if name not in across]
    is_wide = bool(across) and draft.options.column is None and draft.options.rows in (None, "tally", "year")
    name_times(draft, rest)
    if is_wide:
        rest = _without_row_numbers(draft, [name for name in rest if name in draft.spare()], across)
    rest = [name for name in rest if name in draft.spare()]
    if is_wide and not samples:
        rest = _without_statistics(draft, rest, across)
    name_sizes(draft, rest, is_wide=bool(across))
    if not is_wide or _holds_single_fish(draft):
        return False
    return _by_time(draft, samples) if samples else _by_class(draft, Across(marks, classes.words))


def _holds_single_fish(draft: Draft) -> bool:
    """Then what runs across is something else, such as each fish's length at each ring."""
    return draft.has("age") and draft.has("length") and len(draft.table) > 3 * draft.table["age"].nunique()


def _look_like_counts(cells: pd.DataFrame) -> bool:
    """Counts have empty classes, or change smoothly from one to the next. Single lengths do neither."""
    values = cells.apply(numbers_in)
    if (values == 0).mean(axis=None) > 0.02:
        return True
    steps = values.diff()
    is_smooth = (steps**2).mean(axis=None) < values.var().mean()
    return bool(is_smooth and (steps < 0).any(axis=None) and values.min(axis=None) < values.max(axis=None) / 8)


def _without_row_numbers(draft: Draft, rest: list[Any], across: list[Any]) -> list[Any]:
    for name in rest:
        values, hinted = numbers_in(draft.table[name]), hints(draft.title(name))
        if runs_in_order(values) and values.min() <= 1 and not hinted & {"length", "age", "class"}:
            is_needed = not draft.has(*SIZES, "date", "year") and len(amounts(draft, rest)) == 1
            if not (is_needed and _look_like_counts(draft.table[across])):
                draft.record.notes.append(Note("{title!r} only numbers the rows.", title=draft.title(name)))
                draft.table = draft.table.drop(columns=name)
    return [name for name in rest if name in draft.table]


def _without_statistics(draft: Draft, rest: list[Any], across: list[Any]) -> list[Any]:
    """Beside a column for each class, a length or a total that is no scale only sums up its row."""
    if draft.has("length") and not draft.has("age") and not is_scale(draft, "length"):
        draft.record.say(Note("These columns are not used: {names}.", names=listed([draft.title("length")])))
        draft.table = draft.table.drop(columns="length")
        draft.record.forget("length")
    sums = draft.table[across].apply(numbers_in).sum(axis=1)
    return [name for name in amounts(draft, rest) if is_scale(draft, name) and not sums.equals(draft.table[name])]


def _by_time(draft: Draft, samples: dict[Any, Time]) -> bool:
    kinds = {time.kind: draft.title(name) for name, time in samples.items()}
    if draft.has("date") or ("year" in kinds and draft.has("year")):
        return False
    if len(kinds) > 1 and not all(
        str(time.written)[:4].isdecimal() and len(time.written) < 9 for time in samples.values()
    ):
        raise InputError(
            "The headings {values} are of different kinds. Head every sample by its date, or every one by its year.",
            values=listed(kinds.values()),
        )
    samples = _without_shares(draft, samples)
    held = _held(draft, list(samples))
    if held == "unused":
        return False
    labels = _times_of(draft, samples, "date" if "date" in kinds else next(iter(kinds)))
    if len(parts := {time.label for time in samples.values()}) > 1:
        kind = "sex" if all(map(sex_of, parts)) else "group"
        labels[kind], draft.record.headings[kind] = [time.label or None for time in samples.values()], kind
    elif (part := parts.pop()) and held != "count":
        draft.record.span += f" {part}"
    title = draft.title(next(iter(samples)))
    draft.record.say(
        Note("Each column headed like {title!r} is taken as the counts of one sample.", title=title)
        if held == "count"
        else assumption("Each column headed like {title!r} is taken to hold {held}.", title=title, held=CELLS[held])
    )
    _melt(draft, list(samples), labels, held)
    return True


def _without_shares(draft: Draft, samples: dict[Any, Time]) -> dict[Any, Time]:
    """Under each date there may stand a count and its percentage, or the sexes and their total."""
    labels = {time.label for time in samples.values()}
    counts = {label for label in labels if hints(label) & {"count", "length"}}
    kept = counts or {label for label in labels if "total" not in hints(label) and "%" not in label} or labels
    return {name: time for name, time in samples.items() if time.label in kept}


def _held(draft: Draft, samples: list[Any]) -> str:
    """What the cells under the dates are."""
    if draft.options.cells:
        return draft.options.cells
    cells, about = draft.table[samples].apply(numbers_in), " ".join([draft.record.span, *draft.record.captions])
    if draft.has("age") and not draft.has("length") and len(cells) > 3:
        rise = cells.rank().corrwith(numbers_in(draft.table["age"]).rank()).median()
        return _asked(draft, ["length", "weight", "count"]) if rise > 0.9 else "count"
    if draft.has(*SIZES):
        return "count"
    labels = [name for name in draft.table if name == "year" or is_text(draft.table[name])]
    if len(cells) < 3 or any(draft.table[name].is_unique for name in labels if name not in samples):
        told = history_meaning(f"{draft.record.file} {about}")
        return told if told in ("catch", "effort", "index") else _asked(draft, ["catch", "index", "effort", "length"])
    if _look_like_counts(cells) or (hints(about) & {"weight", "age"} and "length" not in hints(about)):
        return _asked(draft, ["unused", "length", "weight", "age"])
    return (
        _asked(draft, ["length", "age"]) if cells.max(axis=None) <= 15 and not (cells % 1).any(axis=None) else "length"
    )


def _asked(draft: Draft, held: list[str]) -> str:
    answers = [Answer(CELLS[one], one, one == held[0]) for one in held]
    draft.record.say(question(Note("What do the cells under the dates or years hold?"), "cells", answers))
    return held[0]


def _times_of(draft: Draft, samples: dict[Any, Time], kind: str) -> dict[str, list[Any]]:
    """The standard column that these headings amount to, with its value for each."""
    written, record = [time.written for time in samples.values()], draft.record
    if kind == "year":
        if any(len(year) > 4 for year in written):
            record.say(dates.SEASONS)
        return {"year": [int(year[:4]) for year in written]}
    if kind == "month":
        return _of_months(draft, list(map(dates.month_number, written)))
    try:
        calendar = dates.Calendar(list(dict.fromkeys(written)), draft.options, record.day_first)
    except InputError as error:
        record.problems["date"] = error.note
        return {"date": list(map(str, written))}
    days = []
    for name, one in zip(samples, written, strict=True):
        try:
            days.append(calendar(one))
        except ValueError as error:
            raise InputError("The heading {title!r} {error}.", title=draft.title(name), error=str(error)) from None
    for note in calendar.notes:
        record.say(note, "date")
    return {"date": days}


def _of_months(draft: Draft, months: list[int]) -> dict[str, list[Any]]:
    """With no year beside them, they take the one in the title. A new one starts wherever they go back."""
    if draft.has("year"):
        return {"month": months}
    first = dates.year_in(" ".join([draft.record.span, *draft.record.captions]))
    told = assumption("The months are taken to start in {year}, as the title says.", year=str(first))
    draft.record.say(told if first else dates.NO_YEAR_NOTE, "date")
    years = (first or dates.NO_YEAR) + np.r_[0, np.cumsum(np.diff(months) < 0)]
    return {"date": [dt.datetime(year, month, 15) for year, month in zip(years, months, strict=True)]}


def _by_class(draft: Draft, across: Across) -> bool:
    names, record = list(across.marks), draft.record
    marks = marks_in(pd.Series(list(across.marks.values()), dtype=object))
    meaning = draft.options.across or _scale_across(draft, marks[np.isfinite(marks)], f"{across.words} {record.span}")
    if meaning == "sample" and not draft.has(*SIZES):  # with no fish, they name the columns of a history
        return False
    if meaning == "month" and not marks.isin(range(1, 13)).all():
        raise InputError("The headings {values} cannot be months.", values=listed(map(draft.title, names)))
    labels: dict[str, list[Any]] = {"sample" if meaning == "sample" else "class": list(across.marks.values())}
    held = "count"
    if meaning == "month":
        held, labels = _held(draft, names), _of_months(draft, marks.astype(int).tolist())
    first, last = draft.title(names[0]), draft.title(names[-1])
    record.say(
        Note(
            "The headings from {first!r} to {last!r} are taken as {held}.", first=first, last=last, held=ACROSS[meaning]
        )
    )
    _melt(draft, names, labels, held if held != "unused" else "count")
    if "class" in labels:
        unit = unit_in(f"of {across.words}", meaning) or unit_in(record.span, meaning)
        record.headings["class"] = record.span if hints(record.span) & {"length", "class"} else meaning
        draft.name("class", meaning, unit)
    return True


def _scale_across(draft: Draft, marks: pd.Series, words: str) -> str:
    """Lengths, ages, months or the names of samples, by what the rows are and how the numbers run."""
    hinted, has_lengths = hints(words), draft.has("length", "mid_length")
    if told := [one for one in ("age", "length", "month") if one in hinted and not draft.has(one)]:
        return told[0]
    if draft.has("age") or (unit_in(f"of {words}", "length") and not has_lengths):
        return "sample" if has_lengths else "length"
    likely = ["age"] if may_be_ages(marks) and marks.max() <= 25 else []
    if marks.isin(range(1, 13)).all() and not draft.has("date", "month"):
        likely.insert(0 if len(marks) == 12 else 1, "month")
    likely.append("sample" if has_lengths else "length")
    if likely == ["length"] and len(marks) <= 4 and draft.has("year") and draft.table["year"].is_unique:
        likely.append("sample")  # so few may be codes, such as the fishing areas 27, 34 and 41
    if likely == ["length"] or (likely[0] == "age" and marks.min() == 0):
        return likely[0]
    answers = [Answer(ACROSS[one], one, one == likely[0]) for one in likely]
    asked = Note("The headings run from {first:g} to {last:g}. What are they?", first=marks.min(), last=marks.max())
    if len(answers) > 1:
        draft.record.say(question(asked, "across", answers))
    return likely[0]


def _melt(draft: Draft, names: list[Any], labels: dict[str, list[Any]], held: str) -> None:
    table, record, value = draft.table, draft.record, _VALUE.get(held, held)
    if added := [name for name in table if draft.role(name) == "count" and name not in names]:
        names, labels = names + added, {name: values + [None] * len(added) for name, values in labels.items()}
    for name in names:  # bad cells are reported now, while they still have their own row and column
        if table[name].dtype != float or (table[name] < 0).any() or np.isinf(table[name]).any():
            column(table.loc[table[name].notna(), [name]], name, 0)
    cells = table[names].apply(numbers_in)
    if held == "count" and (blank := cells.isna().sum().sum()):
        record.say(assumption("Blank cells ({blank}) are read as no fish.", blank=blank))
    rest = _beside(draft, names, held)
    rows = row_numbers(table)
    stack = rest.iloc[np.tile(np.arange(len(rest)), len(names))]
    stack.index = pd.Index([f"{row} under {name}" for name in names for row in rows])
    repeated = {name: pd.Index(values).repeat(len(rest)) for name, values in labels.items()}
    stack = stack.assign(**repeated, **{value: (cells.fillna(0) if held == "count" else cells).to_numpy().ravel("F")})
    stack.attrs, record.rows, record.merged = {}, "", {}
    record.wide = {draft.title(name): held for name in names}
    draft.table = stack[stack[value].notna()] if held in (*SIZES, "weight") else stack
    if held != "count":
        draft.name(value, value, unit_in(record.span, value))


def _beside(draft: Draft, names: list[Any], held: str) -> pd.DataFrame:
    """The columns that say what each row is. Other numbers are totals, or are left out with a word."""
    rest = draft.table.drop(columns=names)
    said = [name for name in (*SIZES, "date", "year", "month", "day") if name in rest and name != held]
    copies = [name for name in rest if name not in said and draft.title(name) in map(draft.title, said)]
    numeric = [name for name in amounts(draft, list(rest)) if name not in said + copies and draft.has(name)]
    groups = [
        name
        for name in rest
        if name not in said + copies and (name not in numeric or name in group_columns(rest, draft.record))
        if draft.role(name) in ("group", "species", "sex") or "remark" not in hints(draft.title(name))
    ]
    numeric = [name for name in numeric if name not in groups and draft.role(name) != "group"]
    totals = total_columns(draft.table, numeric, names, draft.record)
    if unused := [name for name in numeric if name not in totals]:
        draft.record.say(Note("These columns are not used: {names}.", names=listed(map(draft.title, unused))))
    for name in unused if held == "count" and draft.has(*SIZES) else []:
        values, title = numbers_in(rest[name]), draft.title(name)
        is_large = values.sum() > 0.03 * draft.table[names].apply(numbers_in).sum().sum()
        is_bare = not heading(title).known and not (hints(title) - {"count"} or draft.role(name) or time_in(title))
        if is_large and is_bare and not (values % 1).any() and not values.is_monotonic_increasing:
            answers = [Answer(Note("leave it out"), {title: "unused"}, True), Answer(CELLS["count"], {title: "count"})]
            asked = Note("The heading {title!r} is no date. Is that column a sample too?", title=title)
            draft.record.say(question(asked, "roles", answers))
    kept = [*said, *groups, *(name for name in rest if draft.role(name) == "group" and name not in groups)]
    return rest[kept].assign(**{name: filled_down(rest[name], draft.record) for name in kept if name not in SIZES})
