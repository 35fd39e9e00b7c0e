"""The tables and cases of Coutinho (2008) against the pirarucu model."""

from collections.abc import Callable
from typing import Any

import numpy as np

from workbench import pirarucu
from workbench.pirarucu import CASES, Lake
from workbench.published._comparison import Comparison, Known, Within, against_print

_NEXT_TO_A_FOLD = ("5.III", "6.III", "6.VI", 220)


def _point(lake: Lake, point: str) -> dict[str, Any]:
    state = pirarucu.equilibria(lake).iloc[int(point[1]) - 1]
    eigenvalues = np.array(state["eigenvalues"])
    parts = {f"λ{place}": value for place, value in enumerate(eigenvalues.real, start=1)}
    return {**state, **parts, "imaginary part": eigenvalues.imag.max()}


def _cases(name: str) -> Comparison:
    def tolerance(row: tuple[str, str], quantity: str) -> Within:
        if quantity == "males":
            return Within(absolute=1)  # printed as whole numbers, some cut and some rounded
        if quantity in ("eggs", "larvae"):
            return Within(0.012 if row[0] in _NEXT_TO_A_FOLD else 0.005)
        return Within(absolute=0.01)

    return against_print(name, ["case", "point"], lambda case, point: _point(CASES[case], point), tolerance)


def _care(name: str) -> Comparison:
    return against_print(
        name,
        ["α", "point"],
        lambda deficit, point: _point(Lake(care_deficit=deficit), point),
        lambda row, _: Within(0.012 if row[0] in _NEXT_TO_A_FOLD else 0.005),
    )


def _thresholds(name: str) -> Comparison:
    reason = "Next to a fold a path takes centuries to show its fate, and the print is up to 0.5% off."
    known = [Known(case, (), reason) for case in _NEXT_TO_A_FOLD]
    return against_print(name, ["case"], lambda case: pirarucu.separatrix(CASES[case], 2).iloc[0], Within(0.001), known)


def _folds(name: str) -> Comparison:
    ranges = {"care_deficit": 300, "fishing": 0.3}
    return against_print(
        name,
        ["parameter"],
        lambda which: {"fold": pirarucu.bifurcation(Lake(), which, 0, ranges[which]).folds[0]},
        Within(),
    )


def _eggs(name: str) -> Comparison:
    def eggs(_: int, adults: float, share: float) -> Any:
        return pirarucu.egg_recruitment([adults], [share]).iloc[0]

    # The thesis cuts the pairs to one decimal before multiplying.
    return against_print(name, ["year", "adults", "breeding_share"], eggs, Within(0.01))


def _recruitment(name: str) -> Comparison:
    return against_print(name, ["mortality"], lambda m: vars(pirarucu.estimate_lake(mortality=m)), Within())


def _fertility(name: str) -> Comparison:
    def lake(_: str, capacity: float, mortality: float, recruitment: float) -> dict[str, float]:
        return vars(
            pirarucu.estimate_lake(
                capacity=capacity, adults=0.9 * capacity, mortality=mortality, recruitment=recruitment
            )
        )

    return against_print(name, ["case", "capacity", "mortality", "recruitment"], lake, Within())


COMPARISONS: dict[str, Callable[[str], Comparison]] = {
    "coutinho2008-2.1": _eggs,
    "coutinho2008-4.1": _recruitment,
    "coutinho2008-4.5": _fertility,
    **{f"coutinho2008-{number}": _cases for number in ("4.6", "5.2", "6.3", "6.4")},
    "coutinho2008-5.3": _care,
    "coutinho2008-folds": _folds,
    "coutinho2008-separatrix": _thresholds,
}
