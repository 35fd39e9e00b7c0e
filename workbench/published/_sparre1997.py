"""The worked examples of Sparre and Venema (1997), chapter 8, against the projections."""

from collections.abc import Callable
from functools import partial
from typing import Any

import pandas as pd

from workbench import projection
from workbench._text import Note
from workbench.published._comparison import Comparison, against_print, table
from workbench.published._rules import Evidence, Known, Unexplained, Within

NEMIPTERUS = projection.Cohort(M=1.1, k=0.37, w_inf=286, l_inf=28.4, t_c=1, t_r=0.4, t0=-0.2)
"""Nemipterus marginatus of example 28, in grams and cm."""


def shrimp_model() -> projection.ThompsonBell:
    """Kuwait's shrimp by month, in grams (Tables 8.6.1 and 8.6.3, after Garcia and van Zalinge 1982).

    >>> from workbench import published
    >>> round(published.shrimp_model().table()["catch"].sum(), -2).item()
    4600.0
    """
    inputs = table("sparre1997-8.6.1")[["age", "weight", "price"]].merge(table("sparre1997-8.6.3").drop(columns="F"))
    return projection.by_age(inputs, M=3, time_step=1 / 12)


def whiting_model(*, plus_group: bool = False) -> tuple[projection.ThompsonBell, pd.Series]:
    """North Sea whiting in millions, and its numbers in 1980 (Table 8.6.6). The chapter has no weights: each is 1.

    >>> from workbench import published
    >>> model, numbers = published.whiting_model()
    >>> len(numbers)
    7
    """
    inputs = table("sparre1997-8.6.6")[["age", "F", "N 1980"]].assign(weight=1)
    return projection.by_age(inputs, M=0.2, recruits=2849, plus_group=plus_group), inputs["N 1980"]


def hake_model(method: str = "jones") -> projection.ThompsonBell:
    """Senegal's hake in thousands and tonnes (example 30), with F from the catches, and three misprints corrected.

    >>> from workbench import published
    >>> round(published.hake_model().table()["catch"].sum(), -2).item()
    13000.0
    """
    catches = table("sparre1997-8.7.2").set_index("length")["catch_number"].astype(float)
    catches[[18, 24]] = 25_227, 8134  # transposed digits; with these the column adds up to its total
    prices = table("sparre1997-8.7.1").set_index("length")["price"]
    prices[60] = 3.0  # as the values of Table 8.7.2 have it
    inputs = projection.length_cohort_analysis(
        pd.DataFrame({"catch": catches, "price": prices}), l_inf=130, k=0.1, M=0.28
    )
    # The book has 1e-5 kg. A thousandth of it makes the model's grams read as the book's kg.
    return projection.by_length(inputs, l_inf=130, k=0.1, weight_a=1e-8, method=method)


def _per_recruit(name: str) -> Comparison:
    def row(F: float) -> dict[str, float]:
        virgin, fished = projection.yield_per_recruit([0, F], NEMIPTERUS).to_dict("records")
        return {
            "Y/R": fished["catch"],
            "B/R": fished["biomass"],
            Note("% of virgin"): 100 * fished["biomass"] / virgin["biomass"],
        }

    def tolerance(_: float, quantity: str) -> Within:
        """The book works the last two columns out from the rounded first."""
        return Within(0.001 if quantity == "Y/R" else 0.005)

    def evidence(F: float, quantity: str) -> Evidence:
        if F == 0:
            return "independent" if quantity == "B/R" else "input"
        return "independent" if quantity == "Y/R" else "derived"

    return against_print(name, ["F"], row, tolerance, evidence=evidence, known=_KNOWN[name])


def _relative(name: str) -> Comparison:
    def row(E: float) -> dict[str, float]:
        return {
            "(Y/R)′": projection.relative_yield_per_recruit(E, m_over_k=1.1 / 0.37, l_c=10.2, l_inf=28.4)[
                "catch"
            ].item()
        }

    return against_print(name, ["E"], row, Within(), evidence="independent")


def _class_evidence(is_first: bool, quantity: str) -> Evidence:
    """Survivors and the catch in numbers test the model. The rest is those, times weights, prices and rates."""
    if quantity == "number":
        return "input" if is_first else "independent"
    return "independent" if quantity == "catch_number" else "derived"


def _shrimp_classes(name: str) -> Comparison:
    ours = shrimp_model().table()
    ours["biomass"] *= 12  # the book lists each month's mean, and averages them after
    return against_print(
        name,
        ["age", "weight", "price"],
        lambda age, *_: ours.loc[age],
        Within(0.001),
        evidence=lambda row, quantity: _class_evidence(row[0] == 1, quantity),
    )


def _shrimp_fleets(name: str) -> Comparison:
    ours = shrimp_model().table()
    keys = ["age", "F_artisanal", "F_industrial"]
    return against_print(name, keys, lambda age, *_: ours.loc[age], Within(), evidence="input")


def _curve(
    name: str, model: Callable[[], projection.ThompsonBell], within: float, fleet: str | None = None
) -> Comparison:
    printed = table(name).set_index("effort")
    ours = model().curve(printed.index, fleet=fleet)
    by_fleet = "catch_artisanal" in printed
    # These rows are the totals of a table by class, or a row of the table before.
    seen = {"sparre1997-8.6.2": [1], "sparre1997-8.6.5": [1], "sparre1997-8.7.4": [1, 2]}.get(name, [])

    def evidence(effort: float, quantity: str) -> Evidence:
        if printed.at[effort, quantity] == 0:
            return "input"
        if effort in seen:
            return "derived"
        if by_fleet and quantity in ("catch", "value"):
            return "derived"  # the sum of the fleets
        if name == "sparre1997-8.6.4" and quantity.endswith("industrial"):
            return "derived"  # the total of Table 8.6.2, less the other fleet
        return "independent"

    return against_print(name, ["effort"], lambda effort: ours.loc[effort], Within(within), evidence=evidence)


def _whiting(name: str, effort: float, plus_group: bool, keys: list[str]) -> Comparison:
    model, start = whiting_model(plus_group=plus_group)
    change = projection.transition(model, model.at_effort(effort), start=start)
    named = {"N": change.numbers, "C": change.catch_numbers}
    ours = pd.concat([part.rename(columns=lambda year, n=n: f"{n} {1980 + year}") for n, part in named.items()], axis=1)
    printed = table(name).set_index("age")

    def evidence(row: Any, quantity: str) -> Evidence:
        age = row[0] if isinstance(row, tuple) else row
        if age == 0 and quantity.startswith("N"):
            return "input"
        if name == "sparre1997-8.6.8" and quantity in ("N 1981", "C 1980"):
            return "derived"  # before the change, so as in Tables 8.6.6 and 8.6.7
        if quantity == "C 1980":
            return "fitted"  # the book works the numbers of 1980 back from these catches
        earlier_years = [column for column in printed if column[0] == quantity[0] and column < quantity]
        if any(ours.at[age, column] == ours.at[age, quantity] for column in earlier_years):
            return "derived"  # this age has settled
        return "independent"

    # The book carries whole numbers from year to year.
    within, known = Within(0.001, absolute=0.3), _KNOWN.get(name, [])
    return against_print(name, keys, lambda age, *_: ours.loc[age], within, evidence=evidence, known=known)


def _hake_classes(name: str, effort: float) -> Comparison:
    ours = hake_model().table(effort)

    def evidence(length: float, quantity: str) -> Evidence:
        if effort == 1:  # F was recovered from this table's catches
            return "input" if quantity == "catch_number" else "fitted"
        return _class_evidence(length == 6, quantity)

    return against_print(
        name, ["length"], lambda length: ours.loc[length], Within(0.0005), evidence=evidence, known=_KNOWN[name]
    )


def _hake_optima(name: str) -> Comparison:
    points = hake_model().reference_points().table
    return against_print(
        name,
        ["point"],
        lambda point: points.loc[point],
        Within(0.0005),
        evidence=lambda _, quantity: "derived" if quantity == "biomass" else "independent",
        known=_KNOWN[name],
    )


_KNOWN: dict[str, list[Known]] = {
    "sparre1997-8.2.1": [
        Known(
            Note("F = 4: the book's 8% comes from its rounded biomasses, 1.9 ÷ 22.4."),
            rows=(4,),
            quantities=(Note("% of virgin"),),
            gap=(0.08, 0.09),
        )
    ],
    "sparre1997-8.6.7": [
        Unexplained(
            Note(
                "Age 6 in 1980: the printed 22 million fish and F of 0.50 give a catch of 8 million, and the book has "
                "9."
            ),
            rows=(6,),
            quantities=("C 1980",),
            gap=(-0.13, -0.11),
        )
    ],
    "sparre1997-8.6.8": [
        Known(
            Note("Age 6 in 1980: the book repeats the catch of Table 8.6.7, while ours is that of a plus group."),
            rows=(6,),
            quantities=("C 1980",),
            gap=(0.7, 0.8),
        ),
        Unexplained(
            Note("Age 5 in 1982: the book has 64 million, and its own numbers of 1981 give 63."),
            rows=(5,),
            quantities=("N 1982",),
            gap=(-0.015, -0.01),
        ),
    ],
    "sparre1997-8.7.2": [
        Known(
            Note("Two catches are misprinted: 25,227 and 8,134 give the printed total."),
            rows=(18, 24),
            quantities=("catch_number",),
            gap=(-0.002, 0),
        )
    ],
    "sparre1997-8.7.3": [
        Unexplained(
            Note("The plus group's catch is printed as 0.5, and ours is 0.551."),
            rows=(84,),
            quantities=("catch_number",),
            gap=(0.1, 0.11),
        )
    ],
    "sparre1997-8.7.4-optima": [
        Known(
            Note(
                "The peak is flat: X = 0.343 and our 0.342 give the same catch. The printed biomass is ours at 0.343."
            ),
            rows=("max",),
            quantities=("effort", "biomass"),
            gap=(-0.004, 0.004),
        )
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
