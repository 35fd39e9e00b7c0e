"""Settling what one table holds, from its shape and the user's choices."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from workbench._text import InputError, Note, as_in, assumption, listed, place
from workbench.reading import _groups as grouping
from workbench.reading._derived import apply_unit_columns, ask_about_gaps_in_length, drop_summed_group, share_mature
from workbench.reading._description import Description, counts_of, selected
from workbench.reading._frames import draft_of, is_table
from workbench.reading._history import ERROR, INDEX, name_history
from workbench.reading._layout import Layout, layout_of
from workbench.reading._marks import settle_marks
from workbench.reading._options import MEANINGS, Options
from workbench.reading._outliers import outliers
from workbench.reading._questions import Answer, question
from workbench.reading._repeats import ask_about_species, keep_each_fish_once, share_merged_cells
from workbench.reading._roles import SIZES, name_measures
from workbench.reading._scales import numbers_in
from workbench.reading._side_by_side import stack_sets
from workbench.reading._source import content_of, plain
from workbench.reading._table import Draft
from workbench.reading._taking import name_in
from workbench.reading._units import doubt_units, scaled, settle_units
from workbench.reading._wide import lengthen


def described(source: Any, options: Options) -> Description:
    """Of all its rows: no group is chosen yet, and the fish are not yet `checked`."""
    if not is_table(source):
        source = dict(zip(("name", "content"), content_of(source), strict=True))
    draft = draft_of(source, options)
    if draft.table.empty:
        raise InputError("The table has {n} rows, but needs at least {at_least}.", n=len(draft.table), at_least=1)
    if draft.table.index.has_duplicates:
        draft.table = draft.table.reset_index(drop=True)
    draft.record.written = list(map(draft.title, draft.table))
    _shape(draft)
    groups = _groups(draft)
    layout = _layout(draft, groups)
    groups = [name for name in groups if name not in layout.columns]
    share_merged_cells(draft, [*layout.columns, *(["catch", "effort"] if layout.rows == "year" else [])])
    drop_summed_group(
        draft, groups, ["catch"] if layout.rows == "year" and draft.has("catch") else list(layout.columns)
    )
    if layout.rows == "fish":
        keep_each_fish_once(draft, groups)

    counts = _counts_or_ones(draft, layout)
    length = "mid_length" if "mid_length" in draft.table and "length" not in draft.table else "length"
    width, marks = settle_marks(draft, length, counts, [name for name in ("date", *groups) if draft.has(name)])
    if factor := _conversion(draft, length):
        draft.table, width = scaled(draft.table, draft.record, length, factor), width and width * factor
    if layout.rows != "year" and not draft.record.is_stack:
        doubt_units(draft.table, draft.record, length, list(options.units))
    if layout.rows != "year" and grouping.species_column(draft.table) is None:
        ask_about_species(draft, counts, list(layout.columns))
    _note_unused(draft, [*groups, *layout.columns])
    table = draft.record.attached(draft.table)
    return Description(
        table=table,
        rows=layout.rows,
        column=layout.columns if len(layout.columns) > 1 else next(iter(layout.columns), None),
        groups=tuple(groups),
        where={},
        question=layout.question,
        _whole=table,
        _source=source,
        _options=options,
        _record=draft.record,
        _classes=(width, marks),
    )


def _shape(draft: Draft) -> None:
    """Leave a row for each fish, tally or year, with standard names and units."""
    draft.table = draft.table.drop(columns=[name for name in draft.table if draft.role(name) == "unused"])
    if draft.record.file and (is_blank := draft.table.isna().all(axis=1)).any():
        draft.record.notes.append(Note("{n:,} rows hold only marks for no value, and are left out.", n=is_blank.sum()))
        draft.table = draft.table[~is_blank]
    stack_sets(draft)
    lengthen(draft)
    apply_unit_columns(draft)
    ask_about_gaps_in_length(draft)
    share_mature(draft)
    name_measures(draft)
    name_history(draft)
    draft.table = settle_units(draft.table, draft.record)
    if "mature" in draft.record.problems and draft.has("mature") and draft.options.mature_stages is None:
        _ask_stages(draft)


def _ask_stages(draft: Draft) -> None:
    """Offer each place at which the stages can be cut, in the order of their numbers or else of their fish's sizes."""
    cells = draft.table["mature"]
    stages = [stage for stage in grouping.levels(cells) if not grouping.is_unknown(stage)]
    size = next((name for name in ("length", "mid_length", "age") if draft.has(name)), None)
    if not 2 <= len(stages) <= 12 or size is None:
        return
    if not all(str(stage)[0].isdigit() or set(str(stage)) <= set("IV") or len(str(stage)) == 1 for stage in stages):
        stages.sort(key=numbers_in(draft.table[size]).groupby(cells).mean().fillna(0).get)
    answers = [
        Answer(Note("from {stage!r} on", stage=stages[cut]), stages[cut:]) for cut in range(1, min(len(stages), 6))
    ]
    asked = Note(
        "{title!r} holds the gonad stages {stages}. Which of them count as mature?",
        title=draft.title("mature"),
        stages=listed(stages, most=12),
    )
    draft.record.problems["mature"] = question(asked, "mature_stages", answers)


def _groups(draft: Draft) -> list[Any]:
    if (
        "group" in draft.table
        and not draft.has("species")
        and (draft.role("group") == "species" or grouping.are_species(draft.table["group"]))
    ):
        draft.name("group", "species")  # a column that the reader made, of titles or upper headings
    table, record = draft.record.attached(draft.table), draft.record
    found = [name for name in grouping.group_columns(table, record) if draft.role(name) not in ("id", "count")]
    chosen = [name for name in table if draft.role(name) == "group"]
    groups = []
    for wanted in [*(found if draft.options.groups is None else draft.options.groups), *chosen]:
        table, name = grouping.with_column(table, wanted)
        groups.append(name)
    groups = list(dict.fromkeys([*groups, *filter(None, [grouping.species_column(table)])]))
    for name in [*groups, *({"date"} & set(table))]:
        table[name] = grouping.tidied(grouping.filled_down(table[name], record), record, draft.options.relabel)
    draft.table = table
    return groups


def _layout(draft: Draft, groups: list[Any]) -> Layout:
    rows, named = draft.options.rows, draft.options.column
    if named is not None and rows not in (None, "tally"):
        raise InputError("rows is {rows!r}, so no column counts the fish. Give either rows or column.", rows=rows)
    if draft.record.wide and draft.has("number"):
        return Layout("tally", ("number",))
    named = named or [name for name in draft.table if draft.role(name) == "count"]
    if named and rows in (None, "tally"):
        return Layout("tally", tuple(dict.fromkeys(name_in(draft.table, name) for name in named)))
    if rows not in (None, "tally"):
        return Layout(rows)
    layout = layout_of(draft, tuple(groups))
    if rows == "tally" and not layout.columns:
        raise InputError(
            "rows is 'tally', but it is not clear which column counts the fish. Name it with {place}.",
            place=place("column"),
        )
    return layout


def _counts_or_ones(draft: Draft, layout: Layout) -> pd.Series:
    if not layout.columns:
        return pd.Series(1.0, draft.table.index)
    return draft.table[list(layout.columns)].apply(numbers_in).sum(axis=1)


def _conversion(draft: Draft, length: str) -> float | None:
    names = (plain(length), plain(draft.title(length)))
    factor = next((factor for title, factor in draft.options.convert.items() if plain(title) in names), None)
    if not factor or not draft.has(length):
        return None
    note = assumption(
        "The lengths of {title!r} are multiplied by {factor:g}.", title=draft.title(length), factor=factor
    )
    draft.record.say(note, length)
    draft.record.is_converted = True
    return factor


def _note_unused(draft: Draft, used: list[Any]) -> None:
    unused = [name for name in draft.spare() if name not in used and not str(name).startswith((INDEX, ERROR))]
    unused += [name for name in draft.record.units if name in draft.table and name not in (*MEANINGS, *used, "number")]
    titles = [draft.title(name) for name in unused if not str(name).startswith((INDEX, ERROR))]
    if titles:
        note = Note("These columns are not used: {names}.", names=listed(titles))
        if not all(map(draft.has, ("age", "mature"))) or not draft.has(*SIZES[1:]):
            role = "catch" if draft.has("year") and not draft.has(*SIZES) else "age"
            note += Note(" If one is needed, give it a role{how}.", how=as_in(roles={titles[0]: role}))
        draft.record.notes.append(note)


def checked(whole: Description, where: Mapping[Any, Any]) -> Description:
    """The rows of one group, with questions about any fish that cannot be right."""
    data = selected(whole, where)
    if data.rows == "year":
        return data
    record, options, table = data._record.copy(), data._options, data._whole.copy(deep=False)
    try:
        counts = counts_of(data.table, data.count_columns, True)
    except InputError:  # each fit that needs them says so
        counts = pd.Series(1.0, data.table.index)
    is_changed = False
    for name, rows in outliers(data.table, counts, record, options):
        table[name], is_changed = table[name].mask(table.index.isin(rows)), True
    if not is_changed:
        return replace(data, _record=record, _unchecked=whole)
    return selected(replace(whole, _whole=table, _record=record, _unchecked=whole), where)
