"""The worked examples of Sparre and Venema (1997), chapter 8, against the projections."""

from collections.abc import Callable
from functools import partial

import pandas as pd

from workbench import projection
from workbench.published._comparison import Comparison, Known, Within, against_print, table

NEMIPTERUS = projection.Cohort(M=1.1, k=0.37, w_inf=286, l_inf=28.4, t_c=1, t_r=0.4, t0=-0.2)
"""Nemipterus marginatus of example 28, in grams and cm."""


def shrimp_model() -> projection.ThompsonBell:
    """Kuwait's shrimp by month, in grams (Tables 8.6.1 and 8.6.3, after Garcia and van Zalinge 1982)."""
    inputs = table("sparre1997-8.6.1")[["age", "weight", "price"]].merge(table("sparre1997-8.6.3").drop(columns="F"))
    return projection.by_age(inputs, M=3, time_step=1 / 12)


def whiting_model(*, plus_group: bool = False) -> tuple[projection.ThompsonBell, pd.Series]:
    """North Sea whiting in millions, and its numbers in 1980 (Table 8.6.6). The chapter has no weights: each is 1."""
    inputs = table("sparre1997-8.6.6")[["age", "F", "N 1980"]].assign(weight=1)
    return projection.by_age(inputs, M=0.2, recruits=2849, plus_group=plus_group), inputs["N 1980"]


def hake_model(method: str = "jones") -> projection.ThompsonBell:
    """Senegal's hake in thousands and tonnes (example 30), with F from the catches, and three misprints corrected."""
    catches = table("sparre1997-8.7.2").set_index("length")["catch_number"].astype(float)
    catches[[18, 24]] = 25_227, 8134  # transposed digits; with these the column adds up to its total
    prices = table("sparre1997-8.7.1").set_index("length")["price"]
    prices[60] = 3.0  # as the values of Table 8.7.2 have it
    inputs = projection.length_cohort_analysis(
        pd.DataFrame({"catch": catches, "price": prices}), l_inf=130, k=0.1, M=0.28
    )
    return projection.by_length(inputs, l_inf=130, k=0.1, a=1e-5, method=method)


def _per_recruit(name: str) -> Comparison:
    def row(F: float) -> dict[str, float]:
        virgin, fished = projection.yield_per_recruit([0, F], NEMIPTERUS).to_dict("records")
        return {
            "Y/R": fished["catch"],
            "B/R": fished["biomass"],
            "% of virgin": 100 * fished["biomass"] / virgin["biomass"],
        }

    # The book derives the last two columns from the rounded first, so they hold to one unit of their last digit.
    last_digit = {"Y/R": 0, "B/R": 0.1, "% of virgin": 1}
    return against_print(name, ["F"], row, lambda _, quantity: Within(0.001, last_digit[quantity]))


def _relative(name: str) -> Comparison:
    def row(E: float) -> dict[str, float]:
        return {
            "(Y/R)′": projection.relative_yield_per_recruit(E, m_over_k=1.1 / 0.37, l_c=10.2, l_inf=28.4)[
                "catch"
            ].item()
        }

    return against_print(name, ["E"], row, Within())


def _shrimp_classes(name: str) -> Comparison:
    ours = shrimp_model().table()
    ours["biomass"] *= 12  # the book lists each month's mean, and averages them after
    return against_print(
        name, ["age", "weight", "price"], lambda age, *_: ours.loc[age], Within(0.001), _KNOWN.get(name, [])
    )


def _shrimp_fleets(name: str) -> Comparison:
    ours = shrimp_model().table()
    return against_print(name, ["age", "F_artisanal", "F_industrial"], lambda age, *_: ours.loc[age], Within())


def _curve(
    name: str, model: Callable[[], projection.ThompsonBell], within: float, fleet: str | None = None
) -> Comparison:
    ours = model().curve(table(name)["effort"], fleet=fleet)
    return against_print(name, ["effort"], lambda effort: ours.loc[effort], Within(within), _KNOWN.get(name, []))


def _whiting(name: str, effort: float, plus_group: bool, keys: list[str]) -> Comparison:
    model, start = whiting_model(plus_group=plus_group)
    change = projection.transition(model, model.at_effort(effort), start=start)
    named = {"N": change.numbers, "C": change.catch_numbers}
    ours = pd.concat([part.rename(columns=lambda year, n=n: f"{n} {1980 + year}") for n, part in named.items()], axis=1)
    return against_print(name, keys, lambda age, *_: ours.loc[age], Within(absolute=1), _KNOWN.get(name, []))


def _hake_classes(name: str, effort: float) -> Comparison:
    ours = hake_model().table(effort)
    return against_print(name, ["length"], lambda length: ours.loc[length], Within(0.0005), _KNOWN.get(name, []))


def _hake_optima(name: str) -> Comparison:
    points = hake_model().reference_points().table
    return against_print(name, ["point"], lambda point: points.loc[point], Within(0.0005), _KNOWN.get(name, []))


_OBSERVED = [Known(6, ("C 1980",), "Age 6 in 1980: the book repeats the observed catch of ages 6 and over.")]
_KNOWN = {
    "sparre1997-8.6.7": _OBSERVED,
    "sparre1997-8.6.8": _OBSERVED,
    "sparre1997-8.7.2": [
        Known(length, ("catch_number",), "Two catches are misprinted: 25,227 and 8,134 give the printed total.")
        for length in (18, 24)
    ],
    "sparre1997-8.7.3": [Known(84, ("catch_number",), "The plus group's catch of 0.55 is printed as 0.5.")],
    "sparre1997-8.7.4-optima": [
        Known("max", ("effort", "biomass"), "The flat peak is at X = 0.342; the printed biomass is that at 0.343.")
    ],
}

COMPARISONS: dict[str, Callable[[str], Comparison]] = {
    "sparre1997-8.2.1": _per_recruit,
    "sparre1997-8.4": _relative,
    "sparre1997-8.6.1": _shrimp_classes,
    "sparre1997-8.6.2": partial(_curve, model=shrimp_model, within=0.001),
    "sparre1997-8.6.3": _shrimp_fleets,
    "sparre1997-8.6.4": partial(_curve, model=shrimp_model, within=0.001),
    "sparre1997-8.6.5": partial(_curve, model=shrimp_model, within=0.001, fleet="industrial"),
    "sparre1997-8.6.6": partial(_whiting, effort=2, plus_group=False, keys=["age", "N 1980", "F"]),
    "sparre1997-8.6.7": partial(_whiting, effort=2, plus_group=False, keys=["age"]),
    "sparre1997-8.6.8": partial(_whiting, effort=0.5, plus_group=True, keys=["age"]),
    "sparre1997-8.7.2": partial(_hake_classes, effort=1),
    "sparre1997-8.7.3": partial(_hake_classes, effort=2),
    "sparre1997-8.7.4": partial(_curve, model=hake_model, within=0.0005),
    "sparre1997-8.7.4-optima": _hake_optima,
}
