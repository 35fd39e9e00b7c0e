"""The tables of Campos (2021) against the bibliometrics and the fuzzy models."""

from collections.abc import Callable
from functools import cache, partial

import pandas as pd

from workbench import climate
from workbench._text import Note
from workbench.bibliometrics import Bibliography, from_records
from workbench.published._comparison import Comparison, against_print, table
from workbench.published._rules import Evidence, Known, Unexplained, Within


def portfolio() -> Bibliography:
    """The 100 papers of Appendix B, most cited first: titles, years, journals, and up to six authors of each.

    >>> from workbench import published
    >>> len(published.portfolio())
    100
    """
    papers = table("campos2021-I.B").drop(columns="id")
    papers["authors"] = papers["authors"].str.split("; ").map(tuple)
    return from_records(papers.astype(object).where(papers.notna(), None).to_dict("records"))


def _counts(name: str, by: str) -> Comparison:
    counts = portfolio().count(by)
    cut = Known(Note("Appendix B names only a paper's first six authors, so ours can only be fewer."), gap=(-0.7, 0))
    return against_print(
        name,
        [by],
        lambda item: {"papers": counts.get(item, 0)},
        Within(),
        evidence="independent",
        known=[cut] if by == "authors" else [],
    )


def _scenario(name: str) -> str | None:
    return None if name == "today" else name


def _mortality(name: str) -> Comparison:
    printed = table(name).set_index(["species", "scenario"])

    def cut(species: str, scenario: str) -> dict[str, float]:
        low, high = climate.SPECIES[species].mortality(_scenario(scenario)).cut(0.05)
        return {"low": low, "high": high}

    def evidence(row: tuple[str, str], end: str) -> Evidence:
        species, scenario = row
        if end == "high" and printed.at[row, "low"] == printed.at[row, "high"]:
            return "derived"  # one number is printed for both ends
        rise = printed.at[row, end] - printed.at[(species, "today"), end]
        if scenario != "today" and rise < 0.015:
            return "derived"  # two decimals cannot tell it from today's
        return "independent"

    odd = Unexplained(
        Note(
            "Five cells of Cichla and Cynoscion, most of which print one value for a range, are 0.011–0.014 from ours."
        ),
        rows=("Cichla temensis", "Cynoscion acoupa"),
        gap=(-0.035, 0.045),
    )
    method = Note("A value agrees if ours, rounded or cut to two decimals, is the printed one.")
    keys = ["species", "scenario"]
    return against_print(name, keys, cut, Within(cut=True), evidence=evidence, known=[odd], method=method)


_F_STEP = 0.002  # F is printed in these steps


def _msy(name: str) -> Comparison:
    keys = ["species", "scenario", "α"]
    printed = table(name).set_index(keys)

    @cache
    def ranges(species: str, scenario: str, alpha: float) -> pd.Series:
        return climate.msy_range(climate.SPECIES[species], _scenario(scenario), alpha)

    def tolerance(row: tuple[str, str, float], quantity: str) -> Within:
        species, scenario, alpha = row
        step = _F_STEP if quantity.startswith("F") else 0
        if scenario == "today" or species == "Cichla temensis":  # Cichla's gap is no rounding, so is not allowed for
            return Within(0.006, step)
        today = (species, "today", alpha)
        return Within(0.0005, step, shift=ranges(*today)[quantity] / printed.at[today, quantity] - 1)

    def evidence(row: tuple[str, str, float], quantity: str) -> Evidence:
        species, scenario, alpha = row
        if scenario == "today":
            return "fitted"  # the standard error of the temperature was recovered from these ranges
        if alpha > 0.01:
            return "derived"  # the same warming, on a narrower cut of today's water
        change = abs(printed.at[row, quantity] - printed.at[(species, "today", alpha), quantity])
        if quantity.startswith("F") and change < 1.5 * _F_STEP:
            return "derived"  # the steps of F cannot tell it from today's
        return "independent"

    method = Note(
        "Today's values may differ by 0.6%, since the inputs are printed rounded. Under warming, the change from "
        "today's MSY must be right to 0.05% of it, and that of F to one step of 0.002."
    )
    return against_print(name, keys, ranges, tolerance, evidence=evidence, known=_KNOWN.get(name, []), method=method)


_KNOWN = {
    "campos2021-III.2": [
        Known(
            Note(
                "Cichla's printed figures follow from water of 28.8 °C. We keep the 27.3 °C that chapter II gives it."
            ),
            rows=("Cichla temensis",),
            gap=(-0.045, 0.025),
        ),
        Known(
            Note(
                "Triportheus: our F is 0.7% lower. It agrees with Pauly's unrounded coefficients and a first capture "
                "at 0.3925 years, which is printed as 0.39."
            ),
            rows=("Triportheus angulatus",),
            quantities=("F_low", "F_high"),
            gap=(-0.007, -0.006),
        ),
    ],
}

COMPARISONS: dict[str, Callable[[str], Comparison]] = {
    "campos2021-I.1": partial(_counts, by="journal"),
    "campos2021-I.2": partial(_counts, by="authors"),
    "campos2021-II.4": _mortality,
    "campos2021-III.2": _msy,
    "campos2021-III.3": _msy,
}
