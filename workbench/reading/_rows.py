"""What a fit takes from a description: checked numbers, with the notes that its result must repeat."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from workbench._text import InputError, Note, assumption, listed, rounded, term, to_pass
from workbench.biology import Floats
from workbench.reading import _groups as grouping
from workbench.reading._cells import is_unknown
from workbench.reading._description import Description, selected
from workbench.reading._options import Options
from workbench.reading._record import Record
from workbench.reading._taking import column

_NEVER_ZERO = ("length", "mid_length", "weight")


@dataclass(frozen=True, eq=False)
class Rows:
    """Checked numbers for a fit, indexed by their rows in the spreadsheet."""

    values: pd.DataFrame
    counts: Floats
    notes: list[str]

    def __getitem__(self, name: str) -> Floats:
        return self.values[name].to_numpy()


def rows_of(
    data: Description, names: Sequence[str], at_least: int, *, optional: Sequence[str] = (), keep_plus: bool = False
) -> Rows:
    """The rows that have these columns and stand for some fish, with notes on the rest."""
    if data.rows == "year":
        raise InputError(
            "Each row is a year of the fishery, and this fit needs fish. If they are, {remedy}.",
            remedy=to_pass(rows="'fish'"),
        )
    values = pd.DataFrame({name: data._checked(name) for name in [*names, *optional]})
    counts, notes, total = data.counts, [], len(values)
    for name in values.columns.intersection(_NEVER_ZERO):
        if (zeros := (values[name] == 0) & (data.rows != "tally" or name == "weight")).any():
            where = listed(data._row_numbers[zeros.to_numpy()], most=5)
            notes.append(
                Note(
                    "{n} rows with a {name} of 0 are left out ({where}).",
                    n=zeros.sum(),
                    name=term(name),
                    where=where,
                )
            )
            values.loc[zeros, name] = np.nan
            total -= int(zeros.sum()) if name in names else 0
    kept = values[list(names)].notna().all(axis=1)
    if lacking := total - kept.sum():
        absent = listed(map(term, names), "or")
        notes.insert(
            0,
            Note("{n} of {total} rows lack {names}, and are left out.", n=lacking, total=len(values), names=absent),
        )
    if uncounted := (kept & counts.isna()).sum():
        notes.append(assumption("{n} rows have no count, and are taken to hold no fish.", n=uncounted))
    for name in [] if keep_plus else names:
        if (limit := data.plus_groups.get(data._length if name == "length" else name)) is not None:
            pooled = kept & (values[name] >= limit)
            notes.append(
                Note(
                    "{n} rows in the plus group ({name} {limit:g}+) are left out.",
                    n=pooled.sum(),
                    name=term(name),
                    limit=limit,
                )
            )
            kept &= ~pooled
    kept &= counts.notna() if keep_plus else counts > 0
    require_rows(kept.sum(), names, at_least)
    if "length" in values and not keep_plus and data.length_marks == "lower":
        values["length"] = data._middles(values["length"])
    values.index = pd.Index(data._row_numbers)
    return Rows(values[kept.to_numpy()], counts[kept].to_numpy(), notes_for(data, list(values), notes))


def notes_for(data: Description, names: Sequence[str], own: Sequence[str] = (), *, of_rows: bool = True) -> list[str]:
    """What a result from these columns must say: the species first. ``of_rows`` adds how the rows were understood."""
    columns = [data._length if name == "length" else name for name in names]
    assumed = [note for name in columns for note in data._record.column_notes.get(name, [])]
    return [*filter(None, [data._species_note]), *own, *(data._decisions if of_rows else []), *assumed]


def require_rows(n: int, names: Sequence[str], least: int) -> None:
    if n < least:
        raise InputError(
            "Only {n} rows have {names}, and this fit needs {least}.", n=n, names=listed(map(term, names)), least=least
        )


def values_of(data: Description, name: str) -> pd.Series:
    """A standard column as checked numbers, for every row in use."""
    return data._checked(name)


def record_of(data: Description) -> Record:
    return data._record


def origin_of(data: Description) -> tuple[Any, dict[str, Any], dict[Any, Any]]:
    """The table or upload, the options and the groups that give this description."""
    return data._source, data._options.given, dict(data._wanted)


def options_of(data: Description) -> Options:
    return data._options


def are_means(data: Description, rows: Rows, by: str) -> bool:
    """With one row for each size in each group, the other columns hold means and not the measures of fish."""
    if data.rows == "fish":
        return False
    if (rows.counts % 1 != 0).any():
        return True
    keys = data.table[[*data.groups, *({"date"} & set(data.table))]].assign(size=data._checked(by))
    return not keys[keys["size"].notna() & (data.counts > 0)].duplicated().any()


def plus_length(data: Description) -> float:
    return data.plus_groups.get(data._length, np.inf)


def written_limits(data: Description) -> list[list[float]]:
    """Of the length classes, where the table gives both."""
    return data._record.ranges.get(data._length, [])


def marks_note(data: Description) -> list[str]:
    """Where nothing tells what a length marks, and that was too small a matter to ask about."""
    if data.length_marks is not None or any(note.argument == "length_marks" for note in data.questions):
        return []
    return [
        assumption(
            "Lengths are taken as the lower limits of classes of {width} cm. If they are the middles, {remedy}.",
            width=rounded(data.class_width, 3),
            remedy=to_pass(length_marks="'middle'"),
        )
    ]


def is_dated(data: Description) -> bool:
    return data.has("date") or data.has("month")


def by_sample(data: Description) -> Description:
    """For a result that keeps the dates apart, and so does not pool them."""
    return replace(data, groups=tuple(name for name in data.groups if name not in ("year", "month")))


def undated(data: Description) -> Description:
    """So that all the fish count as one sample, those without a date too."""
    return replace(by_sample(data), table=data.table.drop(columns=["date", "year", "month"], errors="ignore"))


def sample_labels(data: Description, notes: list[str]) -> pd.Series:
    """Each row's date, or else its year, or else "all", by row of the spreadsheet."""
    table, labels = data.table, data._dates(notes)
    notes += data._record.column_notes.get("date", []) + data._record.column_notes.get("year", [])
    if labels is None and data.has("year") and not data._holds_history:  # a fishery's years may stand beside the fish
        years = column(table.loc[table["year"].notna(), ["year"]], "year", 0)
        labels = pd.Series(np.floor(years), table.index[table["year"].notna()]).reindex(table.index).astype("Int64")
    labels = (pd.Series(Note("all"), table.index) if labels is None else labels).set_axis(data._row_numbers)
    return labels[~labels.index.duplicated()]


@dataclass(frozen=True, eq=False)
class Split:
    """A description by the ``levels`` of some of its groups, under their ``title``."""

    title: str
    levels: list[tuple[Any, ...]]
    notes: list[str]
    _data: Description
    _fixed: dict[Any, Any]
    _names: list[Any]

    def parts(self) -> Iterator[tuple[Any, Description]]:
        for values in self.levels:
            where = {**self._data._wanted, **self._fixed, **dict(zip(self._names, values, strict=True))}
            yield values if len(values) > 1 else values[0], selected(self._data, where)


def split(data: Description, groups: Sequence[Any]) -> Split:
    whole, names = data._whole, []
    for wanted in groups:
        whole, name = grouping.with_column(whole, wanted)
        names.append(name)
    by_species = grouping.species_column(whole) in names
    fixed = dict(data._wanted if by_species else data.where)
    notes = [] if by_species or not data._species_note else [data._species_note]
    is_chosen = grouping.chosen_rows(whole, {name: value for name, value in fixed.items() if name in whole}, [])
    labels = whole.loc[is_chosen, names]
    known = labels.apply(lambda cells: cells.isin([one for one in cells.dropna().unique() if not is_unknown(one)]))
    titles = list(map(grouping.column_title, names))
    if unknown := (~known.all(axis=1)).sum():
        notes.append(
            Note(
                "{n:,} rows whose {names} is not known are left out.",
                n=unknown,
                names=listed(titles, "or", quoted=False),
            )
        )
    levels = labels[known.all(axis=1)].drop_duplicates().sort_values(names, key=_sortable).itertuples(index=False)
    return Split(
        listed(titles, quoted=False), [tuple(map(grouping.label, one)) for one in levels], notes, data, fixed, names
    )


def _sortable(cells: pd.Series) -> pd.Series:
    return cells.astype(str) if grouping.is_text(cells) else cells
