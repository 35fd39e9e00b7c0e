"""The table of draws: checking it, and the candidate rules that suit it."""

import math
from dataclasses import fields
from typing import Any

import numpy as np
import pandas as pd

from workbench._base.checks import instance, number
from workbench._text import InputError, Note, term
from workbench.management._rules import Rule, plan_name, timeline
from workbench.management._stock import Life

_ANY = math.inf
# name: (what it must be above, its least, its most)
_BOUNDS = {
    "l_inf": (0, 0, _ANY),
    "k": (0, 0, _ANY),
    "t0": (-_ANY, -_ANY, _ANY),
    "cv": (-_ANY, 0, 0.5),
    "weight_a": (0, 0, _ANY),
    "weight_b": (0, 0, 10),
    "maturity_length": (0, 0, _ANY),
    "maturity_length_95": (0, 0, _ANY),
    "M": (0, 0, _ANY),
    "Z": (-_ANY, -_ANY, _ANY),
    "sl50": (-_ANY, -_ANY, _ANY),
    "sl95": (-_ANY, -_ANY, _ANY),
    "steepness": (0.2, 0, 1),
    "heritability": (-_ANY, 0, 1),
}


def checked(draws: Any) -> pd.DataFrame:
    """The draws as floats, numbered from 0, with F = max(Z − M, 0)."""
    if not len(instance("draws", draws, pd.DataFrame)):
        raise InputError("draws has no rows. Give a row for each stock that the data allow.")
    if missing := [name for name in _BOUNDS if name not in draws]:
        raise InputError("draws lacks the columns {missing}.", missing=Note.join(", ", missing))
    bounds = _BOUNDS | ({"M_warm": _BOUNDS["M"]} if "M_warm" in draws else {})
    table = pd.DataFrame(index=pd.RangeIndex(len(draws), name="draw"))
    for name, (above, low, high) in bounds.items():
        values = pd.to_numeric(draws[name], errors="coerce").to_numpy(float, na_value=np.nan)
        is_bad = ~(np.isfinite(values) & (values > above) & (values >= low) & (values <= high))
        if is_bad.any():
            place = int(is_bad.argmax())
            least = -_ANY if above >= low else low
            where = Note("{name} in draw {place}", name=term(name), place=place)
            number(where, draws[name].iloc[place], least, high, above=above)
        table[name] = values
    table["F"] = np.maximum(table["Z"] - table["M"], 0)
    if "F" in draws and not np.allclose(pd.to_numeric(draws["F"], errors="coerce"), table["F"], atol=1e-3):
        raise InputError("The column F of draws must be Z − M, or 0 where Z is below M. Mend it, or leave it out.")
    return table


def conflicts(draws: pd.DataFrame) -> pd.Series:
    """For each draw, a sentence on why no fish can be like it, or "" if one can."""
    found = pd.Series("", draws.index, object)
    tests = {
        Note("The length at maturity is not below L∞."): draws["maturity_length"] >= draws["l_inf"],
        Note("Fewer fish are mature as they grow longer."): draws["maturity_length_95"] < draws["maturity_length"],
        Note("The gear holds fewer fish as they grow longer."): draws["sl95"] < draws["sl50"],
        Note("The gear holds only fish longer than L∞."): draws["sl50"] >= draws["l_inf"] * (1 + draws["cv"]),
        Note("The fish die before they start to grow."): draws["M"] * draws["t0"] > 5,
    }
    for sentence, applies in tests.items():
        found[applies & (found == "")] = sentence
    return found


def lives(draws: pd.DataFrame) -> list[Life]:
    names = [field.name for field in fields(Life)]
    return [Life(**dict(zip(names, row, strict=True))) for row in draws[names].to_numpy().tolist()]


def candidate_rules(draws: pd.DataFrame, *, release_mortality: float = 0.1) -> list[Rule]:
    """About thirty rules in round centimetres: the present fishery, other efforts, minimum sizes and slots.

    The minimum sizes run from just above the length that the gear half holds to about three quarters of L∞.

    >>> from workbench import fitting, management
    >>> from workbench.assessment import Assessment
    >>> draws = Assessment(fitting.simulated_sample()).draws(20)
    >>> [str(rule) for rule in management.candidate_rules(draws)[:2]]
    ['Present fishery', 'From 40 cm']
    """
    l_inf, sl50, maturity_length = checked(draws)[["l_inf", "sl50", "maturity_length"]].median()
    unit = max(size for size in (0.1, 0.5, 1, 2, 5, 10) if size <= max(l_inf / 14, 0.1))

    def round_size(length: float) -> float:
        return round(unit * round(length / unit), 1)

    lowest = round_size(max(sl50 + 0.75 * unit, 0.3 * l_inf, 0.7 * maturity_length))
    highest = max(0.75 * l_inf, min(1.1 * maturity_length, 0.9 * l_inf))
    gap = max(unit, round_size((highest - lowest) / 4))
    sizes = [round_size(lowest + place * gap) for place in range(5)]
    minimums = [size for size in sizes if size <= 0.9 * l_inf] or sizes[:1]
    middle = minimums[len(minimums) // 2]
    slots = [
        (low, round_size(low + share * l_inf)) for low, share in ((minimums[0], 0.2), (minimums[0], 0.3), (middle, 0.2))
    ]

    def sized(low: float | None, high: float | None = None, effort: float = 1) -> Rule:
        return Rule(effort=effort, min_length=low, max_length=high, release_mortality=release_mortality if low else 0)

    rules = [sized(low, effort=effort) for effort in (1, 0.75, 0.5, 0.25) for low in (None, *minimums)]
    rules += [sized(None, effort=0.1), sized(None, effort=1.5), sized(middle, effort=1.5)]
    rules += [sized(low, high) for low, high in slots if low < high < l_inf]
    return list(dict.fromkeys(rules))


def named_plans(rules: Any) -> dict[str, dict[int, Rule]]:
    """The candidates by name, with the present fishery first."""
    is_named = isinstance(rules, dict) and all(isinstance(name, str) for name in rules)
    if not is_named and not isinstance(rules, list | tuple):
        rules = [rules]
    pairs = rules.items() if is_named else ((None, rule) for rule in rules)
    given = [(name, timeline(rule)) for name, rule in pairs]
    present = [pair for pair in given if _is_present(pair[1])] or [(None, timeline(Rule()))]
    plans: dict[str, dict[int, Rule]] = {}
    for name, plan in [present[0], *given]:
        if plan in plans.values() or (plans and _is_present(plan)):
            continue
        name = base = name or plan_name(plan)
        for copy in range(2, len(given) + 2):
            if name in plans:
                name = base + f" ({copy})"
        plans[name] = plan
    return plans


def _is_present(plan: dict[int, Rule]) -> bool:
    return all(rule == Rule(release_mortality=rule.release_mortality) for rule in plan.values())
