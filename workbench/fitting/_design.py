"""Signs that a table's fish are not what they seem: a quota from each length class, or 0 written for "not aged"."""

import numpy as np

from workbench import reading
from workbench._text import Note, rounded
from workbench.reading import Description, Rows

_USUAL_WIDTHS = (0.5, 1, 1.27, 2, 2.5, 2.54, 3, 4, 5, 10)


def quota_flaw(data: Description) -> str:
    """No real catch holds the same number of fish in most of its length classes."""
    if data.rows != "fish" or not data.has("length") or not 30 <= len(data.table) <= 5000:
        return ""
    lengths = reading.values_of(data, "length").dropna().to_numpy()
    for width in _USUAL_WIDTHS:
        counts = np.unique(np.floor(lengths / width + 1e-6), return_counts=True)[1]
        full = (counts >= counts.max() - (counts.max() >= 10)).sum()
        if counts.max() >= 4 and full >= max(6, len(counts) / 2):
            return Note(
                "Most length classes of {width} cm hold just {most} fish, so these seem to be only the fish that were "
                "picked for ageing, and their numbers say nothing of mortality. Add all the fish that were measured, "
                "with the age left empty.",
                width=rounded(width),
                most=counts.max(),
            )
    return ""


def age_zero_flaw(rows: Rows) -> str:
    if not {"age", "length"} <= set(rows.values):
        return ""
    youngest, older = ((is_of_age & (rows["length"] > 0)) for is_of_age in (rows["age"] == 0, rows["age"] >= 2))
    if rows.counts[youngest].sum() < 10 or not rows.counts[older].any():
        return ""
    large = np.quantile(rows["length"][youngest], 0.9, weights=rows.counts[youngest], method="inverted_cdf")
    if large < np.average(rows["length"][older], weights=rows.counts[older]):
        return ""
    return Note(
        "Many fish of age 0 are as long as those of age 2 or more. If 0 means not aged, leave those cells empty."
    )
