"""The tables of Campos (2021) against the bibliometrics and the fuzzy models."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd

from workbench import climate
from workbench.bibliometrics import Bibliography
from workbench.bibliometrics._bibliography import bibliography
from workbench.published._comparison import Comparison, Known, Within, against_print, table


def portfolio() -> Bibliography:
    """The 100 papers of Appendix B, most cited first: titles, years, journals, and up to six authors of each."""
    papers = table("campos2021-I.B").drop(columns="id")
    papers["authors"] = papers["authors"].str.split("; ").map(tuple)
    return bibliography(papers.astype(object).where(papers.notna(), None).to_dict("records"))


def _counts(name: str, by: str) -> Comparison:
    counts = portfolio().count(by)
    cut = Known(None, (), "Appendix B names only a paper's first six authors, and the thesis counted them all.")
    return against_print(
        name, [by], lambda item: {"papers": counts.get(item, 0)}, Within(), [cut] if by == "authors" else []
    )


def _scenario(name: str) -> str | None:
    return None if name == "today" else name


def _mortality(name: str) -> Comparison:
    def cut(species: str, scenario: str) -> dict[str, float]:
        return dict(
            zip(("low", "high"), climate.SPECIES[species].mortality(_scenario(scenario)).cut(0.05), strict=True)
        )

    return against_print(name, ["species", "scenario"], cut, Within(absolute=0.01), _KNOWN.get(name, []))


def _msy(name: str) -> Comparison:
    def ranges(species: str, scenario: str, alpha: float) -> pd.Series:
        stock = climate.SPECIES[species]
        if species == "Cichla temensis":
            stock = replace(stock, temperature=climate.SPECIES["Cynoscion acoupa"].temperature)
        return climate.msy_range(stock, _scenario(scenario), alpha)

    method = "Cichla is run in the north Atlantic's water, as the thesis did by mistake." if name.endswith("2") else ""

    def tolerance(_: Any, quantity: str) -> Within:
        return Within(0.006, absolute=0.002 if quantity.startswith("F") else 0)  # F is printed in steps of 0.002

    return against_print(name, ["species", "scenario", "α"], ranges, tolerance, _KNOWN.get(name, []), method)


_KNOWN = {
    "campos2021-II.4": [
        Known(species, (), "Several cells of Cichla and Cynoscion give one value, or one out of order, for a range.")
        for species in ("Cichla temensis", "Cynoscion acoupa")
    ],
    "campos2021-III.2": [
        Known("Triportheus angulatus", ("F_low", "F_high"), "Triportheus: our F is up to 0.7% lower, and its MSY 0.5%.")
    ],
}

COMPARISONS: dict[str, Callable[[str], Comparison]] = {
    "campos2021-I.1": partial(_counts, by="journal"),
    "campos2021-I.2": partial(_counts, by="authors"),
    "campos2021-II.4": _mortality,
    "campos2021-III.2": _msy,
    "campos2021-III.3": _msy,
}
