"""A lesson's comparisons with the print, folded away under one line of verdict."""

from dataclasses import dataclass
from html import escape

import pandas as pd

from workbench._text import Note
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
        counts = {
            "agreeing": independent["agrees"].sum(),
            "independent": len(independent),
            "total": len(values),
            "explained": (values["outcome"] == "explained").sum(),
            "unexplained": (values["outcome"] == "unexplained").sum(),
            "failing": (values["outcome"] == "fails").sum(),
        }
        sentences = [
            Note("{agreeing:,} of {independent:,} independent values agree with the print.")
            if len(independent)
            else Note("None of these values is an independent test.")
        ]
        if values["agrees"].all():
            sentences.append(Note("No value differs, of {total:,} compared."))
        else:
            sentences.append(
                Note("Differences among all {total:,}: {explained:,} explained, {unexplained:,} unexplained.")
            )
        if counts["failing"]:
            sentences.append(Note("Values that fail: {failing:,}."))
        return Note.join(sentence.format(**counts) for sentence in sentences)

    def __repr__(self) -> str:
        return self.verdict

    def _repr_html_(self) -> str:
        tables = "".join(one._repr_html_() for one in self.comparisons)
        return f"<details><summary>{escape(self.verdict)}</summary>{tables}</details>"
