"""Advice in sentences and labelled tables, for a reader who is no modeller."""

import math
import re
from collections.abc import Callable
from html import escape

import pandas as pd

from workbench._text import card, labelled, rounded
from workbench.management._choice import Choice
from workbench.management._importance import UNKNOWNS
from workbench.management._outcomes import BAD_YEAR_CHANCE, BAD_YEAR_RECRUITS, COLLAPSE
from workbench.management._rules import Rule, timeline
from workbench.management._stock import LEAST_START

STATUS = {
    "M": "Natural mortality M (1/year)",
    "Z": "Total mortality Z (1/year)",
    "F": "Fishing mortality F (1/year)",
    "f_over_m": "F ÷ M",
    "spr": "Spawning per recruit (SPR), of unfished",
    "spawning_share": "Spawning biomass, of unfished",
}
HEADINGS = {
    "status": "Status",
    "advice": "Advice",
    "confidence": "How sure it is",
    "next": "What to measure next",
    "assumed": "What was assumed",
}
"""The heading of each paragraph in `Advice.summary`."""


def percent(share: float) -> str:
    return "–" if math.isnan(share) else f"{round(100 * share):,}%".replace("-", "−")


def chance(share: float) -> str:
    """Some hundreds of draws cannot show that a thing is certain."""
    return "under 1%" if share < 0.01 else "over 99%" if share > 0.99 else percent(share)


def _ranged(row: pd.Series, name: str, show: Callable[[float], str] = percent) -> str:
    if math.isnan(row[name]):
        return "–"
    return f"{show(row[name])} ({show(row[f'{name}_low'])} to {show(row[f'{name}_high'])})"


def _count(value: float) -> str:
    return f"{value:.0f}"


def summary(advice: Choice) -> dict[str, str]:
    if advice.verdict == "conflict":
        parts = {"advice": _advised(advice), "confidence": findings(advice)}
    else:
        parts = {
            "status": _status(advice),
            "advice": _advised(advice),
            "confidence": [*_confidence(advice), *findings(advice)],
            "next": _next(advice),
            "assumed": _assumed(advice),
        }
    return {name: " ".join(sentences) for name, sentences in parts.items() if sentences}


def _status(advice: Choice) -> list[str]:
    estimate, low, high = map(percent, advice.status.loc["spr"])
    below_20, below_40 = advice.chance_spr_below(0.2), advice.chance_spr_below(0.4)
    if advice.verdict == "z_below_m":
        Z, M = (rounded(advice.status.at[name, "estimate"], 2) for name in "ZM")
        return [
            f"The data cannot tell how hard the stock is fished. Total mortality is {Z} a year, and natural mortality "
            f"is put at {M}, which leaves no room for fishing. If the stock is fished at all, one of the two is wrong."
        ]
    if below_20 >= advice.probability:
        opening = "The stock is probably fished far too hard."
    elif below_40 >= advice.probability:
        opening = "The stock is probably fished too hard."
    elif below_40 <= 1 - advice.probability:
        opening = "The stock is probably not fished too hard."
    else:
        opening = "The data cannot tell whether the stock is fished too hard."
    return [
        opening,
        f"Over its life, a young fish now spawns about {estimate} of what it would with no fishing. This share is "
        f"called SPR, and its 95% range is {low} to {high}.",
        f"The chance that it is below the usual target of 40% is {chance(below_40)}, and the chance that it is below "
        f"the danger level of 20% is {chance(below_20)}.",
    ]


def _advised(advice: Choice) -> list[str]:
    name, wanted, years = advice.leading, percent(advice.probability), advice.years
    row = advice.rules.loc[name]
    refusals = {
        "conflict": "No advice can be given, because the stock's traits conflict. Check that all are of the same stock "
        "and in the same units.",
        "z_below_m": "The data cannot tell which rule is best, because total mortality is more likely than not below "
        "natural mortality. Either the stock is hardly fished, or natural mortality is put too high, or the sample "
        "holds too many old fish.",
        "collapse": f"Under every rule tried, the stock is more likely than not to have under {percent(COLLAPSE)} of "
        f"its unfished spawners after {years} years. Try stricter rules, or closing the fishery.",
        "none_meets": f"No rule tried meets the conditions. The nearest is “{name}”, whose chance of meeting them is "
        f"{chance(row['chance'])}. Try stricter rules, or more years.",
        "cannot_tell": f"The data cannot tell which rule is safe: none meets the conditions with a chance of {wanted}. "
        f"The nearest is “{name}”, whose chance is {chance(row['chance'])}.",
    }
    if advice.verdict in refusals:
        return [refusals[advice.verdict]]

    sentences = [
        f"Of the rules that meet the conditions with a chance of at least {wanted}, “{name}” gives the most catch."
    ]
    if isinstance(advice.rule, Rule):
        sentences += _spelt_out(advice.rule)
    if name != advice.present and not math.isnan(row["catch"]):
        sentences += [
            f"Over {years} years its catch averages {_ranged(row, 'catch')} of today's, with the 95% range in "
            "brackets.",
            f"In the worst year the catch is {_ranged(row, 'lowest_catch')} of today's, and the number of lean years, "
            f"with under 90% of today's catch, is {_ranged(row, 'lean_years', _count)}.",
        ]
    cost = row["evolution_cost"]
    if abs(cost) < 0.005:
        sentences.append(f"By year {years}, evolution has probably changed the catch by less than 1%.")
    elif cost > 0:
        sentences.append(f"By year {years}, evolution has taken about {percent(cost)} off the catch.")
    elif cost < 0:
        sentences.append(f"By year {years}, evolution has added about {percent(-cost)} to the catch.")
    return sentences


def _spelt_out(rule: Rule) -> list[str]:
    sentences = []
    if rule.min_length:
        sentences.append(f"Fish under {rule.min_length:g} cm must be released.")
    if rule.max_length:
        sentences.append(f"Fish over {rule.max_length:g} cm must be released.")
    if rule.F is None and rule.effort != 1:
        sentences.append(f"Fishing effort becomes {percent(rule.effort)} of today's.")
    return sentences


def _confidence(advice: Choice) -> list[str]:
    if advice.verdict == "z_below_m":
        return []
    name = advice.leading
    sentences = [f"Each chance is a share of {len(advice._sound):,} draws, each one a stock that the data allow."]
    row = advice.rules.loc[name]
    if advice.best:
        sentences.append(
            f"The advised rule's chance of meeting the conditions is {chance(row['chance'])}. With bad years for young "
            f"fish, it is {chance(row['chance_bad_years'])}."
        )
    if name != advice.present:
        sentences.append(f"For the present fishery the chance is {chance(advice.rules['chance'].iloc[0])}.")
    for second in advice._passing("")[1:2]:
        catch = advice.across_draws("catch")
        upsets = (catch[second] > catch[name]).mean()
        if upsets > 1 - advice.probability or advice.rules.at[second, "catch"] > 0.98 * row["catch"]:
            sentences.append(f"“{second}” also meets the conditions, with much the same catch.")
    if advice.has_warming:
        sentences.append(f"In warmer water, the chance for “{name}” is {chance(row['chance_warm'])}.")
        if advice.best_warm not in (None, advice.best):
            sentences.append(f"The advice there would be “{advice.best_warm}”.")
        elif advice.best and not advice.best_warm:
            sentences.append("No rule tried is safe enough there.")
    return sentences


def findings(advice: Choice) -> list[str]:
    draws, sentences = advice.draws, []
    for reason, count in draws.loc[draws["conflict"] != "", "conflict"].value_counts().items():
        sentences += [f"Traits conflict in {count:,} of the {len(draws):,} draws, which are left out.", str(reason)]
    if advice.verdict == "conflict":
        return sentences
    if advice.chance_z_below_m:
        sentences.append(
            f"Total mortality is not above natural mortality in {(draws['F'] == 0).sum():,} of the {len(draws):,} "
            "draws. They are kept, as stocks that fishing does not harm."
        )
    if advice.best and advice.chance_z_below_m >= 0.05:
        fished = advice.across_draws("margin")[advice.best][advice._sound["F"] > 0]
        sentences.append(f"Without them, the advised rule's chance would be {chance((fished >= 0).mean())}.")
    if failing := (draws["resting_recruitment"] < LEAST_START).sum():
        sentences.append(
            f"In {failing:,} of the {len(draws):,} draws the present fishery all but ends the stock. Their futures "
            f"start from {percent(LEAST_START)} of the unfished number of young."
        )
    if len(draws) < 100:
        sentences.append(f"The number of draws is only {len(draws)}, so chances and ranges are rough.")
    return sentences


def _next(advice: Choice) -> list[str]:
    if advice.verdict == "z_below_m":
        return [UNKNOWNS["M"].remedy]
    if advice.matters_most is None:
        return []
    share = percent(advice.importance["advice"].iloc[0])
    return [
        UNKNOWNS[advice.matters_most].remedy,
        f"This unknown accounts for about {share} of the spread in how well “{advice.leading}” meets the conditions.",
    ]


def _assumed(advice: Choice) -> list[str]:
    conditions, middle = advice.conditions, advice._sound[["steepness", "heritability"]].median()
    sentences = [
        f"A rule meets the conditions if its SPR is at least {percent(conditions.min_spr)}, and if after "
        f"{advice.years} years the spawners are at least {percent(conditions.min_spawning)} of the unfished ones, and "
        f"neither the adults' size nor the length at maturity has evolved by more than {percent(conditions.max_shift)}."
    ]
    if conditions.min_catch:
        sentences.append(f"No year's catch may fall below {percent(conditions.min_catch)} of today's.")
    sentences += [
        "The stock is taken to be at rest under the present fishery, and every rule to be obeyed.",
        f"The steepness of recruitment is about {middle['steepness']:.2f}, and heritability about "
        f"{middle['heritability']:.2f}.",
    ]
    rules = [rule for plan in advice.candidates.values() for rule in timeline(plan).values()]
    deaths = sorted({rule.release_mortality for rule in rules if rule.min_length or rule.max_length})
    if len(deaths) == 1:
        sentences.append(f"Of the fish released under a size limit, {percent(deaths[0])} die.")
    elif deaths:
        sentences.append(f"Of the fish released, {percent(deaths[0])} to {percent(deaths[-1])} die, by the rule.")
    sentences += [
        f"Fishing costs {percent(advice.prices.cost_share)} of today's revenue.",
        f"In the test of bad years, each year has a {percent(BAD_YEAR_CHANCE)} chance of bringing only "
        f"{percent(BAD_YEAR_RECRUITS)} of the usual young.",
    ]
    if advice.has_warming:
        rise = (advice.draws["M_warm"] / advice.draws["M"]).median() - 1
        sentences.append(f"Warming changes only natural mortality, by about {percent(rise)}, and does so at once.")
        if advice.scenario:
            sentences.append(f"The scenario is {advice.scenario}.")
    return sentences


def status_table(advice: Choice) -> pd.DataFrame:
    rows = {
        STATUS[name]: [percent(value) if name in ("spr", "spawning_share") else rounded(value, 2) for value in row]
        for name, row in advice.status.iterrows()
    }
    return pd.DataFrame.from_dict(rows, "index", columns=["Estimate", "95% from", "to"])


def rules_table(advice: Choice, warm: bool) -> pd.DataFrame:
    end, rows = "_warm" if warm else "", {}
    for name, row in advice.rules.sort_values(f"catch{end}", ascending=False, kind="stable").iterrows():
        rows[name] = {
            "Chance of meeting the conditions": percent(row[f"chance{end}"]),
            "The same with bad years": percent(row[f"chance_bad_years{end}"]),
            "SPR": _ranged(row, f"spr{end}"),
            "Catch, of today's": _ranged(row, f"catch{end}"),
            "Profit, of today's revenue": _ranged(row, f"profit{end}"),
            "Lean years": _ranged(row, f"lean_years{end}", _count),
            "Catch lost to evolution": _ranged(row, f"evolution_cost{end}"),
        }
    return pd.DataFrame.from_dict(rows, "index")


def as_html(advice: Choice, paragraphs: dict[str, str]) -> str:
    """The summary, with what was assumed as a list, and then the tables."""
    parts = []
    for name, text in paragraphs.items():
        if name == "assumed":
            items = "".join(
                f"<li>{escape(labelled(sentence))}</li>" for sentence in re.split(r"(?<=\.) (?=[A-Z])", text)
            )
            parts.append(
                f"<details open><summary><strong>{HEADINGS[name]}.</strong></summary><ul>{items}</ul></details>"
            )
        else:
            parts.append(f"<p><strong>{HEADINGS[name]}.</strong> {escape(labelled(text))}</p>")
    if advice.verdict != "conflict":
        parts.append(card("The stock today", status_table(advice)))
        titles = {False: "Every rule, in today's climate", True: "Every rule, in warmer water"}
        for warm in (False, True) if advice.has_warming else (False,):
            unbroken = rules_table(advice, warm).replace(" to ", "\N{NO-BREAK SPACE}to\N{NO-BREAK SPACE}", regex=True)
            table = unbroken.to_html(border=0)
            scrolling = f'<div style="overflow-x: auto">{table}</div>'
            parts.append(f"<details><summary>{titles[warm]}, with 95% ranges</summary>{scrolling}</details>")
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'
