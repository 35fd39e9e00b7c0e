"""A lesson's comparisons with the print, folded away under one line of verdict."""

from dataclasses import dataclass

import pandas as pd

from workbench._text import Note, fold
from workbench.published._comparison import Comparison


@dataclass(frozen=True, eq=False, repr=False)
class Summary:
    """Several comparisons. In Jupyter it shows their ``verdict``, which unfolds to every value."""

    comparisons: tuple[Comparison, ...]

    @property
    def values(self) -> pd.DataFrame:
        """Every comparison's `Comparison.values`, with the name of its table."""
        return pd.concat({one.name: one.values for one in self.comparisons}, names=["table"]).reset_index("table")

    @property
    def verdict(self) -> str:
        """How far we agree with the print, in one line."""
        values = self.values
        independent = values[values["evidence"] == "independent"]
        explained, unexplained, failing = (
            (values["outcome"] == one).sum() for one in ("explained", "unexplained", "fails")
        )
        tests = Note(
            "{n:,} of {total:,} independent values agree with the print.",
            n=independent["agrees"].sum(),
            total=len(independent),
        )
        sentences = [tests if len(independent) else Note("None of these values is an independent test.")]
        if values["agrees"].all():
            sentences.append(Note("No value differs, of {total:,} compared.", total=len(values)))
        else:
            sentences.append(
                Note(
                    "Differences among all {total:,}: {n:,} explained, {rest:,} unexplained.",
                    total=len(values),
                    n=explained,
                    rest=unexplained,
                )
            )
        if failing:
            sentences.append(Note("Values that fail: {n:,}.", n=failing))
        return Note.join(sentences)

    def __repr__(self) -> str:
        return self.verdict

    def _repr_html_(self) -> str:
        tables = "".join(one._repr_html_() for one in self.comparisons)
        return fold(self.verdict, tables)
