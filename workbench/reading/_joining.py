"""Several tables of years as one: catches, effort, indices and their errors."""

import numpy as np
import pandas as pd

from workbench._text import Note, assumption, listed
from workbench.reading._describe import described
from workbench.reading._description import Description
from workbench.reading._history import ERROR, INDEX
from workbench.reading._options import Options
from workbench.reading._questions import Answer
from workbench.reading._record import Record
from workbench.reading._scales import numbers_in
from workbench.reading._stacking import Part, merged_record


def with_errors_told(parts: list[Part]) -> list[Part]:
    """Of two tables with the same headings and gaps, and no word on what they hold, one is the other's errors."""
    years = [at for at, part in enumerate(parts) if part.data.rows == "year" and not part.data._options.cells]
    untold = [at for at in years if not parts[at].data.has("catch") and not parts[at].data.has("effort")]
    for at in untold:
        twins = [other for other in untold if other > at and _are_twins(parts[at].data, parts[other].data)]
        if twins:
            small, large = sorted([at, twins[0]], key=lambda one: _values(parts[one].data).median(axis=None))
            for place, held in ((small, "index_error"), (large, "index")):
                parts[place] = parts[place].again(cells=held)
    return parts


def _values(data: Description) -> pd.DataFrame:
    return data._whole.drop(columns="year").apply(numbers_in)


def _are_twins(one: Description, other: Description) -> bool:
    if (
        list(one._record.headings.values()) != list(other._record.headings.values())
        or one._whole.shape != other._whole.shape
    ):
        return False
    is_told = any(str(name).startswith(ERROR) for name in (*one._whole, *other._whole))
    smaller = min(_values(one).max(axis=None), _values(other).max(axis=None))
    is_alike = np.isclose(_values(one), _values(other)).sum() > _values(one).count().sum() / 2
    return not is_told and not is_alike and smaller < 3 and one._whole["year"].equals(other._whole["year"])


def joined_years(parts: list[Part]) -> Description:
    if len(parts) == 1:
        return parts[0].data
    record = merged_record([part.data._record for part in parts])
    table = _by_year(parts[0].data, record)
    for part in parts[1:]:
        table = _joined(table, _by_year(part.data, record), part, record)
    return described(record.settled(table.sort_index().reset_index()), Options(rows="year"))


def _by_year(data: Description, record: Record) -> pd.DataFrame:
    names = [
        name for name in data.table if name in ("catch", "effort", "index") or str(name).startswith((INDEX, ERROR))
    ]
    years = data.table[names].apply(numbers_in).groupby(numbers_in(data.table["year"]))
    for note in filter(None, [data._species_note]):
        record.say(note)
    if data.table["year"].dropna().is_unique:
        return years.first()
    record.say(assumption("Rows of the same year are added up, and their indexes averaged."))
    sums, means = years.sum(min_count=1), years.mean()
    return means.assign(**{name: sums[name] for name in ("catch", "effort") if name in sums})


def _joined(table: pd.DataFrame, other: pd.DataFrame, part: Part, record: Record) -> pd.DataFrame:
    """Where both give a catch for the same year, the later is either a correction or another port's."""
    shared = [name for name in ("catch", "effort") if name in table and name in other]
    both = table[shared].dropna(how="all").index.intersection(other[shared].dropna(how="all").index)
    is_added = part.data._options.stack
    if len(both) and is_added is None:
        asked = Note(
            "An earlier table also gives the years {years}. Does this one correct it, or add to it?",
            years=listed([f"{year:g}" for year in both], most=4, quoted=False),
        )
        record.say(part.asking(asked, [Answer(Note("it corrects it"), False, True), Answer(Note("add them up"), True)]))
    if "index" in table and "index" in other and (is_added or not len(both)):
        overlap = table["index"].dropna().index.intersection(other["index"].dropna().index)
        if len(overlap):
            other = other.rename(columns={"index": INDEX + str(part.name)})
    joined = other.combine_first(table)
    for name in shared if is_added else []:
        joined[name] = table[name].add(other[name], fill_value=0)
    return joined.rename_axis("year")
