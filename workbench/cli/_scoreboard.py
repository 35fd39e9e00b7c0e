"""Every comparison in a few lines of text, for ``workbench reproduce``."""

import math
import re
from typing import get_args

import pandas as pd

from workbench._text import InputError
from workbench.published import COMPARED, Comparison, Evidence, Summary

HEADING = f"{'table':<26}{'independent':>12}{'values':>8}{'median':>9}{'worst':>9}"
_OUTCOMES = ["agrees", "explained", "unexplained", "fails"]


def chosen(wanted: list[str]) -> list[str]:
    """The tables with these names or of these publications, in their printed order; all if none is named."""
    for name in wanted:
        if not any(name in (one, one.partition("-")[0]) for one in COMPARED):
            raise InputError(
                "No comparison is named {name!r}. Choose from {names}.", name=name, names=", ".join(COMPARED)
            )
    names = [one for one in COMPARED if not wanted or {one, one.partition("-")[0]} & set(wanted)]
    return sorted(names, key=lambda name: re.sub(r"\d+", lambda number: number[0].zfill(4), name))


def lines(comparison: Comparison) -> str:
    summary = comparison.summary
    median, worst = ("-" if math.isnan(gap) else f"{gap:.2%}" for gap in summary[["median", "worst"]])
    state = "FAILS" if summary["failures"] else "differs" if summary["exceptions"] else "ok"
    return "\n".join(
        [
            f"{comparison.name:<26}{summary['independent']:>12.0f}{summary['values']:>8.0f}"
            f"{median:>9}{worst:>9}  {state}",
            *([f"    {comparison.method}"] if comparison.method else []),
            *(f"    {note}" for note in comparison.notes),
            *(
                f"    {v.case}, {v.quantity}: ours {v.ours:.6g}, printed {v.printed:g}"
                for v in comparison.failures.itertuples()
            ),
        ]
    )


def counts(values: pd.DataFrame) -> pd.DataFrame:
    """The values by evidence and outcome."""
    table = pd.crosstab(values["evidence"], values["outcome"])
    table = table.reindex(index=get_args(Evidence), columns=_OUTCOMES, fill_value=0)
    table.loc["all"] = table.sum()
    return table.rename_axis(index=None, columns=None)


def verdict(comparisons: list[Comparison]) -> str:
    summary = Summary(tuple(comparisons))
    return (
        f"\n{summary.verdict}\n\n{counts(summary.values).to_string()}\n\n"
        f"These are the values of {len(comparisons)} tables. Only the independent ones test a model afresh.\n"
        "The median and worst leave out inputs, listed differences, and numbers printed to under three digits.\n"
        "A table that is one random run is judged against the spread of ours, so its differences can be large."
    )


def all_values(comparisons: list[Comparison]) -> pd.DataFrame:
    return Summary(tuple(comparisons)).values
