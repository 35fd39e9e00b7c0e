"""Every comparison in a few lines of text, for ``workbench reproduce``."""

import math
import re

import pandas as pd

from workbench._checks import InputError
from workbench.published import COMPARED, Comparison

HEADING = f"{'table':<26}{'values':>7}{'median':>9}{'worst':>9}"


def chosen(wanted: list[str]) -> list[str]:
    """The tables with these names or of these publications, in their printed order; all if none is named."""
    for name in wanted:
        if not any(name in (one, one.partition("-")[0]) for one in COMPARED):
            raise InputError(f"No comparison is named {name!r}. Choose from {', '.join(COMPARED)}.")
    names = [one for one in COMPARED if not wanted or {one, one.partition("-")[0]} & set(wanted)]
    return sorted(names, key=lambda name: re.sub(r"\d+", lambda number: number[0].zfill(4), name))


def lines(comparison: Comparison) -> str:
    summary = comparison.summary
    median, worst = ("-" if math.isnan(gap) else f"{gap:.2%}" for gap in summary[["median", "worst"]])
    state = "FAILS" if summary["failures"] else "ok"
    return "\n".join(
        [
            f"{comparison.name:<26}{summary['values']:>7.0f}{median:>9}{worst:>9}  {state}",
            *([f"    {comparison.method}"] if comparison.method else []),
            *(f"    known: {reason}" for reason in comparison.exceptions),
            *(
                f"    {v.case}, {v.quantity}: ours {v.ours:.6g}, printed {v.printed:g}"
                for v in comparison.failures.itertuples()
            ),
        ]
    )


def verdict(comparisons: list[Comparison]) -> str:
    values, exceptions, failures = (
        sum(int(one.summary[name]) for one in comparisons) for name in ("values", "exceptions", "failures")
    )
    return (
        f"\n{len(comparisons)} tables, {values:,} values: {values - exceptions - failures:,} agree, "
        f"{exceptions} differ for a known reason, and {failures} fail.\n"
        "The median and worst leave out the known exceptions, and numbers printed to under three digits.\n"
        "A table that is one random run is judged against the spread of ours, so its differences can be large."
    )


def all_values(comparisons: list[Comparison]) -> pd.DataFrame:
    return pd.concat({one.name: one.values for one in comparisons}, names=["table"]).reset_index("table")
