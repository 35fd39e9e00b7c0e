"""Length frequencies from a user's file or table."""

from inspect import signature
from typing import Any

import pandas as pd

from workbench import fitting
from workbench._base.checks import one_of
from workbench._text import InputError, Note
from workbench.lengths._frequencies import Frequencies
from workbench.reading import read_table

_DESCRIBING = [name for name in signature(fitting.describe).parameters if name != "table"]
_READING = ["sheet", "header_row", "skip_rows", "columns", "encoding", "delimiter"]
_READING += ["decimal", "day_first", "units", "missing"]


def frequencies(source: Any, *, width: float | None = None, pool: str | None = None, **choices: Any) -> Frequencies:
    """Length frequencies from a file, a table or a `fitting.Description`.

    The table has a row for each fish, or rows of tallies, with a date, or a year and month, or just a year. Or it has a
    row for each mid-length, and a column of counts under each date or year. Of several species, one is taken.

    Parameters
    ----------
    width : of the classes in cm; see `fitting.length_tally` for the default.
    pool : add up the samples of each "month", "quarter" or "year", or "all" of them.
    choices : those of `fitting.describe`, such as ``where``, and for a file those of `read_table`.

    >>> from workbench import fitting, lengths
    >>> samples = lengths.frequencies(fitting.simulated_sample(), width=5)
    >>> samples.width, samples.counts.sum().item()
    (5.0, 600.0)
    """
    for name in choices:
        one_of(Note("An argument's name"), name, ["width", "pool", *_DESCRIBING, *_READING])
    if isinstance(source, Frequencies):
        if choices:
            names = ", ".join(map(repr, choices))
            raise InputError(
                "These samples are already counted. Give {names} to lengths.frequencies, with the table.", names=names
            )
        samples = source if width is None else source.regroup(width)
    else:
        reading = {name: choices.pop(name) for name in _READING if name in choices}
        tally = fitting.length_tally(_read(source, reading), width=width, **choices)
        samples = Frequencies(counts=tally.counts, notes=tally.notes)
    return samples if pool is None else samples.pool(pool)


def _read(source: Any, reading: dict[str, Any]) -> Any:
    if not reading:
        return source
    if not isinstance(source, pd.DataFrame | fitting.Description):
        return read_table(source, **reading)
    if not isinstance(source, pd.DataFrame) or set(reading) != {"day_first"}:
        raise InputError(
            "This table is already read. Give {reading} to read_table, with the file.",
            reading=Note.join(", ", map(repr, reading)),
        )
    table = source.copy(deep=False)
    table.attrs = source.attrs | reading
    return table
