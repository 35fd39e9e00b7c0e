"""Which unknown a result depends on most."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from workbench._text import Note


class Unknown(NamedTuple):
    label: str
    columns: tuple[str, ...]
    remedy: str


UNKNOWNS = {
    "M": Unknown(
        Note("Natural mortality"),
        ("M",),
        Note("Natural mortality matters most. To measure it, tag fish, or age a sample from water that is not fished."),
    ),
    "Z": Unknown(
        Note("Total mortality"),
        ("Z",),
        Note(
            "Total mortality matters most. Age or measure more fish, taken at random from the catch over several years."
        ),
    ),
    "growth": Unknown(
        Note("Growth"),
        ("l_inf", "k", "t0", "weight_b"),
        Note("Growth matters most. Age more fish, above all the smallest and the largest."),
    ),
    "maturity": Unknown(
        Note("Maturity"),
        ("maturity_length", "maturity_length_95"),
        Note("Maturity matters most. Stage the gonads of more middle-sized fish in the spawning season."),
    ),
    "gear": Unknown(
        Note("Gear selectivity"),
        ("sl50", "sl95"),
        Note("The gear's selectivity matters most. Compare its catch with that of a finer mesh in the same water."),
    ),
    "steepness": Unknown(
        Note("Steepness"),
        ("steepness",),
        Note("The steepness of recruitment matters most. Count spawners and young each year, for many years."),
    ),
    "inheritance": Unknown(
        Note("Inheritance"),
        ("heritability", "cv"),
        Note("Inheritance matters most. Record length at age and at maturity each year, to see whether they shift."),
    ),
}


def shares_explained(draws: pd.DataFrame, result: pd.Series) -> pd.Series:
    """For each unknown, the share of the result's spread that knowing it alone would remove.

    This is the adjusted R² of a quadratic in ranks. Unknowns that go together share credit, so the sum need not be 1.
    """
    shares = pd.Series(0.0, list(UNKNOWNS))
    if len(result) < 30 or np.ptp(result) < 1e-5:
        return shares
    target = result.round(5).rank().to_numpy()
    for name, unknown in UNKNOWNS.items():
        ranks = draws[list(unknown.columns)].rank(pct=True).to_numpy() - 0.5
        design = np.column_stack([np.ones(len(ranks)), ranks, ranks**2])
        slopes, _, used, _ = np.linalg.lstsq(design, target)
        left = np.sum((target - design @ slopes) ** 2) / (len(target) - used)
        shares[name] = max(1 - left / target.var(ddof=1), 0) if used > 1 else 0
    return shares
