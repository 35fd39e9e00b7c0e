"""The tables and cases of Coutinho (2008) against the pirarucu model."""

from collections.abc import Callable
from typing import Any

import numpy as np

from workbench import pirarucu
from workbench._text import Note
from workbench.pirarucu import CASES, Lake
from workbench.published._comparison import Comparison, against_print, table
from workbench.published._rules import Evidence, Known, Within

_NEAR = Within(0.001)
_FOUR_DIGITS = Note(
    "The thesis's figures follow from c₂ + m₂ cut to four digits, 0.1351. That shows only next to a fold."
)
_NEXT_TO_A_FOLD = Known(_FOUR_DIGITS, rows=("5.III", "6.III", "6.VI", 220), gap=(-0.007, 0.007))
_KNOWN = {
    "coutinho2008-4.6": [
        Known(
            Note("An eigenvalue of −1.007 is printed as −1. Only the former gives the sum that the four must have."),
            quantities=("λ4",),
            gap=(-0.008, -0.007),
        )
    ],
    "coutinho2008-5.2": [_NEXT_TO_A_FOLD],
    "coutinho2008-6.3": [_NEXT_TO_A_FOLD],
    "coutinho2008-6.4": [
        _NEXT_TO_A_FOLD,
        Known(
            Note(
                "Case VI: with the thesis's four digits there are 80,490 larvae. The printed 80,940 swaps two figures."
            ),
            rows=(("6.VI", "P3"),),
            quantities=("larvae",),
            gap=(-0.011, -0.01),
        ),
    ],
}


def _point(lake: Lake, point: str) -> dict[str, Any]:
    state = pirarucu.equilibria(lake).iloc[int(point[1]) - 1]
    eigenvalues = np.array(state["eigenvalues"])
    parts = {f"λ{place}": value for place, value in enumerate(eigenvalues.real, start=1)}
    return {**state, **parts, Note("imaginary part"): eigenvalues.imag.max()}


def _case_evidence(case: str) -> Evidence:
    if case == "6.III":
        return "fitted"  # its f = 0.1776 was chosen to meet these values
    if case == "4.III":
        return "derived"  # case 4.I in a lake 2.5 times as large
    return "independent"


def _cases(name: str) -> Comparison:
    printed = table(name).set_index(["case", "point"])

    def tolerance(_: Any, quantity: str) -> Within:
        if quantity == "males":
            return Within(cut=True)
        return _NEAR if quantity in ("eggs", "larvae") else Within(absolute=0.001)

    def evidence(row: tuple[str, str], quantity: str) -> Evidence:
        case, point = row
        if point == "P1":
            return "input"  # an empty lake, whose eigenvalues are the rates of loss
        if quantity.startswith("λ"):
            if abs(printed.at[row, quantity] + CASES[case].male_mortality + CASES[case].male_fishing) < 0.0005:
                return "input"  # the rate at which an uneven sex ratio fades
            if quantity != "λ1" and printed.at[row, quantity] == printed.at[row, f"λ{int(quantity[1]) - 1}"]:
                return "derived"  # the second of a complex pair
        if quantity in ("eggs", "males"):
            return "derived"  # at rest, the larvae fix both
        if quantity == "larvae" and case.startswith("4"):
            return "fitted"  # the fertility was chosen to fill the lake to 90%
        return _case_evidence(case)

    return against_print(
        name,
        ["case", "point"],
        lambda case, point: _point(CASES[case], point),
        tolerance,
        evidence=evidence,
        known=_KNOWN[name],
    )


def _care(name: str) -> Comparison:
    def evidence(row: tuple[int, str], quantity: str) -> Evidence:
        """α of 0, 30 and 100 are cases 4.III, 5.I and 5.II again."""
        return "independent" if quantity == "larvae" and row[0] not in (0, 30, 100) else "derived"

    return against_print(
        name,
        ["α", "point"],
        lambda deficit, point: _point(Lake(care_deficit=deficit), point),
        _NEAR,
        evidence=evidence,
        known=[_NEXT_TO_A_FOLD],
    )


def _thresholds(name: str) -> Comparison:
    return against_print(
        name,
        ["case"],
        lambda case: pirarucu.separatrix(CASES[case], 2).iloc[0],
        _NEAR,
        evidence=lambda case, _: _case_evidence(case),
        known=[_NEXT_TO_A_FOLD],
    )


def _folds(name: str) -> Comparison:
    ranges = {"care_deficit": 300, "fishing": 0.3}
    return against_print(
        name,
        ["parameter"],
        lambda which: {"fold": pirarucu.bifurcation(Lake(), which, 0, ranges[which]).folds[0]},
        Within(),
        evidence="independent",
    )


def _eggs(name: str) -> Comparison:
    def eggs(_: int, adults: float, share: float) -> Any:
        return pirarucu.egg_recruitment([adults], [share]).iloc[0]

    def evidence(_: Any, quantity: str) -> Evidence:
        return "independent" if quantity == "eggs" else "derived"

    # The thesis cuts the pairs to one decimal before multiplying.
    return against_print(name, ["year", "adults", "breeding_share"], eggs, Within(0.01), evidence=evidence)


def _recruitment(name: str) -> Comparison:
    return against_print(
        name, ["mortality"], lambda m: vars(pirarucu.estimate_lake(mortality=m)), Within(), evidence="independent"
    )


def _fertility(name: str) -> Comparison:
    def lake(_: str, capacity: float, mortality: float, recruitment: float) -> dict[str, float]:
        return vars(
            pirarucu.estimate_lake(
                capacity=capacity, adults=0.9 * capacity, mortality=mortality, recruitment=recruitment
            )
        )

    def evidence(row: tuple[Any, ...], quantity: str) -> Evidence:
        if quantity == "larval_mortality" and row[0] != "4.I":
            return "derived"
        return _case_evidence(row[0])

    return against_print(name, ["case", "capacity", "mortality", "recruitment"], lake, Within(), evidence=evidence)


COMPARISONS: dict[str, Callable[[str], Comparison]] = {
    "coutinho2008-2.1": _eggs,
    "coutinho2008-4.1": _recruitment,
    "coutinho2008-4.5": _fertility,
    **{f"coutinho2008-{number}": _cases for number in ("4.6", "5.2", "6.3", "6.4")},
    "coutinho2008-5.3": _care,
    "coutinho2008-folds": _folds,
    "coutinho2008-separatrix": _thresholds,
}
