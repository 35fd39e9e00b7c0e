"""Length frequencies from a user's file or table."""

from typing import Any

from workbench import fitting, reading
from workbench._base.checks import one_of
from workbench._text import InputError, Note
from workbench.lengths._frequencies import Frequencies


def frequencies(source: Any, *, width: float | None = None, pool: str | None = None, **choices: Any) -> Frequencies:
    """Length frequencies from a file, a table or a `fitting.Description`. A list of them is one sample.

    The table has a row for each fish, or rows of tallies, with a date, or a year and month, or just a year. Or it has a
    row for each mid-length, and a column of counts under each date or year. Of several species, one is taken.

    Parameters
    ----------
    width : of the classes in cm; see `fitting.length_tally` for the default.
    pool : add up the samples of each "month", "quarter" or "year", or "all" of them.
    choices : those of `fitting.describe`, such as ``where``.

    >>> from workbench import fitting, lengths
    >>> samples = lengths.frequencies(fitting.simulated_sample(), width=5)
    >>> samples.width, samples.counts.sum().item()
    (5.0, 600.0)
    """
    for name in choices:
        one_of(Note("An argument's name"), name, ["width", "pool", "where", "files", *reading.OPTIONS])
    if isinstance(source, Frequencies):
        if choices:
            names = ", ".join(map(repr, choices))
            raise InputError(
                "These samples are already counted. Give {names} to lengths.frequencies, with the table.", names=names
            )
        samples = source if width is None else source.regroup(width)
    else:
        tally = fitting.length_tally(source, width=width, **choices)
        samples = Frequencies(counts=tally.counts, notes=tally.notes)
    return samples if pool is None else samples.pool(pool)
