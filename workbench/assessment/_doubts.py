"""Checks of one finding against another. Each sentence is a reason to distrust the advice, and opens its summary."""

import math
import re
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from workbench import biology, fitting, lengths
from workbench._text import InputError, Note, as_warning, listed, rounded, term, to_pass
from workbench.assessment._fitted import Fitted
from workbench.assessment._traits import TRAITS
from workbench.reading import column_title, is_time, options_of, plain

_GILLNET = re.compile(r"malhad|emalh|\bespera\b|gill ?-?net|trammel|tresmalho|feiticeira|agallera|enmall|trasmallo")


def doubts(stock: Fitted) -> list[str]:
    checks = (_given_against_data, _two_mortalities, _short_life, _never_all_mature, _gillnets, _unlike_groups)
    return list(dict.fromkeys(stock._reword(as_warning(sentence)) for check in checks for sentence in check(stock)))


def _differ(one: float, other: float, factor: float) -> bool:
    return abs(math.log(one / other)) > math.log(factor)


def _quantile(data: fitting.Description | None, name: str, share: float) -> float | None:
    try:
        rows = None if data is None else data.measured(name)
    except InputError:
        return None
    if rows is None or rows.empty:
        return None
    return float(np.quantile(rows["value"], share, weights=rows["fish"], method="inverted_cdf"))


def _given_against_data(stock: Fitted) -> Iterator[str]:
    given = {name: stock.traits[name] for name in stock._given(*TRAITS)}
    ogive, curve, measured = stock._sound("Maturity"), stock._mortality_fit, stock._table_with(["length"])
    found = {"maturity_length": (ogive and ogive.l50, 1.2), "Z": (curve and curve.Z, 1.35)}
    if "k" in stock.traits and stock.traits.get("maturity_length", math.inf) < stock.traits.get("l_inf", 0):
        found["maturity_age"] = (float(biology.age_at_length(stock.traits["maturity_length"], **stock._growth)), 1.6)
    for name, (value, factor) in found.items():
        if name in given and value and value > 0 and _differ(given[name], value, factor):
            yield Note(
                "The given {name} is {given:g}, and is used, but the data put it near {value}.",
                name=term(name),
                given=given[name],
                value=rounded(value, 2),
            )
    oldest = _quantile(stock._table_with(["age"]), "age", 1) if "max_age" in given else None
    if oldest and oldest > given["max_age"]:
        yield Note(
            "The given max_age is {max_age:g}, but the data hold fish of age {oldest:g}, so M is too high.",
            max_age=given["max_age"],
            oldest=oldest,
        )
    large = _quantile(measured, "length", 0.99) if "l_inf" in given else None
    if large and large > 1.2 * given["l_inf"]:
        yield (
            Note(
                "The given l_inf is {l_inf:g} cm, but one fish in a hundred is over {large:.3g} cm. Too low an L∞ "
                "makes the stock look less fished than it is.",
                l_inf=given["l_inf"],
                large=large,
            )
        )
    if "sl50" in given and (small := _quantile(measured, "length", 0.02)):
        middle = _quantile(measured, "length", 0.7) or small
        if not 0.75 * small < given["sl50"] < middle:
            yield (
                Note(
                    "The given sl50 is {sl50:g} cm, and is used, but most of the catch is of {small:.3g} to "
                    "{middle:.3g} cm, which such a gear would not give.",
                    sl50=given["sl50"],
                    small=small,
                    middle=middle,
                )
            )


def _two_mortalities(stock: Fitted) -> Iterator[str]:
    by_age, by_length = stock._sound("Catch curve"), stock._sound("Length curve")
    if by_age and by_length and "Z" not in stock.traits and _differ(by_age.Z, by_length.Z, 1.5):
        yield (
            Note(
                "Z is {by_age:.2f} from the ages, but {by_length:.2f} from the lengths, so one of them misleads. Check "
                "the ages, and whether the fish are a fair sample of the catch.",
                by_age=by_age.Z,
                by_length=by_length.Z,
            )
        )


def _short_life(stock: Fitted) -> Iterator[str]:
    by_length = stock._sound("Length curve")
    curve = stock._sound("Growth")
    if curve and not isinstance(curve, lengths.LengthFit) and not stock._given("k") and curve.points["x"].nunique() < 4:
        yield (
            Note(
                "Growth rests on only three ages, which makes k, and any Z from lengths, too low. Age the fish in "
                "months, or give growth from elsewhere."
            )
        )
    if by_length is None or by_length is not stock._mortality_fit or "Z" in stock.traits:
        return
    if stock.traits["k"] >= 1 or by_length.Z > 2.5:
        yield (
            Note(
                "This fish is short-lived, so it is scarce in the months when it is large. If each month's sample is "
                "of about the same size, Z is far too low, and the stock looks healthier than it is. Raise each sample "
                "to its month's landings."
            )
        )


def _never_all_mature(stock: Fitted) -> Iterator[str]:
    ogive, l_inf = stock._sound("Maturity"), stock.traits.get("l_inf", math.inf)
    if ogive and stock.sources.get("maturity_length") == "fitted" and ogive.l95 > l_inf:
        yield Note(
            "95% of the fish are mature only at {l95:.3g} cm, which is above L∞ ({l_inf:.3g}), so many would never "
            "spawn. Check whether resting adults were taken as immature, and that both are of the same stock and sex.",
            l95=ogive.l95,
            l_inf=l_inf,
        )


def _gillnets(stock: Fitted) -> Iterator[str]:
    for data in stock.descriptions:
        gears = (plain(value) for name in data.groups for value in data.table[name].dropna().unique()[:200])
        if data.rows != "year" and any(map(_GILLNET.search, [*gears, options_of(data).caught_by or ""])):
            yield (
                Note(
                    "Fish were caught with gillnets, which miss large fish as well as small ones. That makes Z too "
                    "high, and the stock may be far better off than it looks here. Add a sample from a gear that holds "
                    "all large fish, such as a seine."
                )
            )


def _unlike_groups(stock: Fitted) -> Iterator[str]:
    """Sexes or sites that were pooled, though one rule cannot suit both."""
    fits: dict[str, tuple[Callable[..., fitting.Fit], str, float]] = {
        "Maturity": (fitting.maturity, "maturity_length", 1.15),
        "Growth": (partial(fitting.growth, key=stock._key), "l_inf", 1.2),
        "Catch curve": (partial(fitting.catch_curve, method="auto", key=stock._key), "Z", 1.4),
    }
    for name, (fit, trait, factor) in fits.items():
        data = stock._used.get(name)
        for group in data.levels() if data else []:
            if data is None or is_time(group) or not 1 < data.table[group].nunique() <= 8:
                continue
            try:
                compared = fitting.compare(fit, data, group)
            except InputError:
                continue
            values = {level: getattr(one, trait) for level, one in compared.fits.items() if not one.flaw}
            low, high = min(values, key=values.__getitem__), max(values, key=values.__getitem__)
            if compared.p_value < 0.005 and _differ(values[low], values[high], factor):
                ends = [
                    Note("{value} for {group}", value=rounded(values[one], 2), group=str(one)) for one in (low, high)
                ]
                yield Note(
                    "The fish are pooled over {group}, but {trait} is {values}. Assess each apart: {remedy}.",
                    group=column_title(group),
                    trait=term(trait),
                    values=listed(ends),
                    remedy=to_pass(where={group: high}),
                )
