"""A table with a column of counts for each date or year, as the rows of tallies that every fit takes."""

import numpy as np
import pandas as pd

from workbench import _tables as tables
from workbench._text import Note, assumption, listed
from workbench.fitting._groups import filled_down, group_columns
from workbench.fitting._layout import numbers_in


def stacked_samples(table: pd.DataFrame, notes: list[str]) -> pd.DataFrame | None:
    """With a row for each length and sample, counted by ``number``. None if the table is not of this kind."""
    samples = tables.sample_titles(list(table))
    length = next((name for name in ("length", "mid_length") if name in table), None)
    if not samples or length is None:
        return None
    name, times = tables.sample_times(samples, table.attrs.get("day_first"), notes)
    if name == "year" and "year" in table:
        return None
    if name == "month" and "year" not in table:
        name, times = "date", tables.dates_of_months(times, notes)
    notes.append(Note("Each column headed like {title!r} is taken as the counts of one sample.", title=str(samples[0])))

    # Bad cells are reported now, while they still have their own row and column.
    for title in samples:
        if table[title].dtype != float or (table[title] < 0).any() or np.isinf(table[title]).any():
            tables.column(table.loc[table[title].notna(), [title]], title, 0)
    counts = table[samples].to_numpy(object)
    if blank := pd.isna(counts).sum():
        notes.append(assumption("Blank cells ({blank}) are read as no fish.", blank=blank))
    counts = np.where(pd.isna(counts), 0, counts).astype(float)

    rest = table.drop(columns=samples)
    headings = table.attrs.get("headings", {})
    copies = [other for other in rest if headings.get(other, 0) == headings.get(length) and other != length]
    groups = [group for group in group_columns(rest) if group not in copies]
    kept = [length, *groups]
    if unused := [other for other in rest if other not in kept + copies and numbers_in(rest[other]).notna().any()]:
        notes.append(
            Note(
                "Columns that are not headed by a date or year are left out: {unused}.", unused=listed(map(str, unused))
            )
        )
    rest = rest[kept].assign(**{group: filled_down(rest[group], notes) for group in groups})

    stack = rest.iloc[np.tile(np.arange(len(rest)), len(samples))]
    stack = stack.assign(**{name: pd.Index(times).repeat(len(rest)), "number": counts.ravel("F")})
    rows = tables.row_numbers(table)
    stack.index = pd.Index([f"{row} under {title}" for title in samples for row in rows])
    stack.attrs = {key: value for key, value in table.attrs.items() if key != "rows"}
    return stack
