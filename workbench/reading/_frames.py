"""A table that is already in memory, named and converted as a file would be."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from workbench._text import InputError, Note
from workbench.reading._body import Body
from workbench.reading._columns import Column, typed_columns
from workbench.reading._headings import heading, in_english
from workbench.reading._naming import headings_of
from workbench.reading._options import OPTIONS, Options
from workbench.reading._record import Record, with_trusted_rows
from workbench.reading._scales import JOINT
from workbench.reading._source import plain
from workbench.reading._table import DEFERRED, Draft, read
from workbench.reading._totals import without_summaries


def is_table(source: Any) -> bool:
    """And not a file. An upload is a mapping too."""
    return isinstance(source, pd.DataFrame) or (isinstance(source, Mapping) and "content" not in source)


def draft_of(source: Any, options: Options, *, keep_totals: bool = False) -> Draft:
    if not is_table(source):
        return read(source, options)
    if of_file := [name for name in options.given if OPTIONS[name].of_file]:
        raise InputError(
            "This table is already read. Give {reading} to read_table, with the file.",
            reading=Note.join(", ", map(repr, of_file)),
        )
    table = _as_frame(source)
    draft = Draft(table, Record.of(table), options)
    if not draft.record.headings and not keep_totals and len(table):
        _drop_totals(draft)
    _standardise(draft)
    return draft


def _as_frame(source: Any) -> pd.DataFrame:
    """A named index counts as a column."""
    try:
        table = with_trusted_rows(source if isinstance(source, pd.DataFrame) else pd.DataFrame(source))
    except ValueError:
        raise InputError(
            "The columns {names} must be lists of one length.", names=Note.join(", ", map(repr, source))
        ) from None
    if table.columns.nlevels > 1:
        table = table.set_axis([JOINT.join(filter(None, map(str, parts))) for parts in table.columns], axis=1)
    if table.columns.has_duplicates:
        raise InputError(
            "The table has two columns named {name!r}. Rename one.", name=table.columns[table.columns.duplicated()][0]
        )
    is_named = all(name is not None and name not in table for name in table.index.names)
    table = table.reset_index() if is_named else table
    kinds = {name: getattr(kind, "categories", table[name]).dtype for name, kind in table.dtypes.items()}
    table = table.astype({name: str for name, kind in kinds.items() if isinstance(kind, pd.IntervalDtype)})
    for name in table.select_dtypes(object, exclude="string"):
        if pd.api.types.infer_dtype(table[name]).startswith("mixed") and not all(
            map(pd.api.types.is_hashable, table[name])
        ):
            table[name] = table[name].map(str, na_action="ignore")
    return table


def _drop_totals(draft: Draft) -> None:
    table = draft.table
    if table.shape[1] and table.iloc[:, 0].dtype.kind not in "iufbM" and len(table) < 5000:
        cells = [table[name].astype(object).where(table[name].notna(), None).to_numpy() for name in table]
        body = without_summaries(Body(list(map(str, table)), cells, np.arange(len(table)), draft.record))
        draft.table = table if len(body.numbers) == len(table) else table.iloc[body.numbers].infer_objects()


def _standardise(draft: Draft) -> None:
    """Name and convert the columns that the reader has not seen, or that the options speak of."""
    options, record, is_new = draft.options, draft.record, not draft.record.headings
    named = set(map(plain, [*options.headings(), *options.columns, *options.roles.values()]))
    named |= {"mature"} if options.mature_stages is not None and "mature" in {*record.problems, *named} else set()
    named |= {"date"} if "date" in record.problems else set()
    for name in [
        name for name in draft.table if name in record.units and {plain(name), plain(draft.title(name))} & named
    ]:
        _as_written(draft, name)
    table = draft.table
    titles = [title for title in table if isinstance(title, str) and title not in record.headings]
    body = Body(titles, [table[title].to_numpy() for title in titles], np.arange(0), record)

    def is_read_again(title: str, name: str) -> bool:
        is_text = table[title].dtype.kind not in "iufbM"
        return (
            title != name
            or bool({plain(title), plain(name)} & named)
            or (name == "mature" and options.mature_stages is not None)
            or (is_text and name in ("date", "year", "length") and not table[title].map(_is_plain).all())
        )

    headings = headings_of(_without_rivals(body, table, named), options)
    known = [one for one in headings if one.known and is_read_again(one.text, one.name)]
    if is_new:
        record.day_first = None if in_english(headings) else True
    renamed = {one.text: one.name for one in headings if one in known or one.name.startswith("other ")}
    found = [Column(one, table[one.text].to_numpy(object), draft.row_of, options) for one in known]
    converted = typed_columns(found, record, ",", DEFERRED)
    draft.table = table.rename(columns=renamed).assign(**{name: one.to_numpy() for name, one in converted.items()})
    if not is_new or options.given:
        record.headings |= {renamed.get(one, one): one for one in titles if renamed.get(one, one) not in converted}


def _is_plain(cell: Any) -> bool:
    return not isinstance(cell, str) or cell.endswith("+")


def _without_rivals(body: Body, table: pd.DataFrame, named: set[str]) -> Body:
    """A column that already has a standard name keeps it."""
    kept = [
        place
        for place, title in enumerate(body.titles)
        if plain(title) in named or heading(title).name == title or heading(title).name not in table
    ]
    return Body([body.titles[at] for at in kept], [body.cells[at] for at in kept], body.numbers, body.record)


def _as_written(draft: Draft, name: str) -> None:
    """Undo the naming and converting of a column."""
    record, title, cells = draft.record, draft.title(name), draft.table[name]
    factor = draft.factor(name)
    if factor != 1 and name != "mature" and cells.dtype.kind == "f":
        cells = (cells / factor).round(9)
    if name in record.ranges:
        cells = cells.map({low: f"{low / factor:g}-{high / factor:g}" for low, high in record.ranges[name]})
    copies = [other for other in draft.table if draft.title(other) == title and other != name]
    for other in (name, *copies):
        record.forget(other)
    draft.table = draft.table.drop(columns=copies).assign(**{name: cells}).rename(columns={name: title})
