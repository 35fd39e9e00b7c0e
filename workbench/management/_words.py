"""Advice in sentences and labelled tables, for a reader who is no modeller."""

import math
from collections.abc import Callable, Sequence

import pandas as pd

from workbench._text import Note, as_html, card, fold, rounded, term, warning
from workbench.management._choice import Choice
from workbench.management._importance import UNKNOWNS
from workbench.management._outcomes import BAD_YEAR_CHANCE, BAD_YEAR_RECRUITS, COLLAPSE
from workbench.management._rules import Rule, timeline
from workbench.management._stock import LEAST_START

STATUS = {
    "M": Note("Natural mortality M (1/year)"),
    "Z": Note("Total mortality Z (1/year)"),
    "F": Note("Fishing mortality F (1/year)"),
    "f_over_m": "F ÷ M",
    "spr": Note("Spawning per recruit (SPR), of unfished"),
    "spawning_share": Note("Spawning biomass, of unfished"),
}
HEADINGS = {
    "status": Note("Status"),
    "advice": Note("Advice"),
    "confidence": Note("How sure it is"),
    "next": Note("What to measure next"),
    "assumed": Note("What was assumed"),
}
"""The heading of each paragraph in `Advice.summary`."""
WITHHELD = {
    "status": Note("No verdict is given while a question is open whose answer could reverse it."),
    "advice": Note("Answer the questions first. The advice then follows."),
}


def percent(share: float) -> str:
    return (
        "–"
        if math.isnan(share)
        else Note("{sign}{n:,}%", sign="−" * (round(100 * share) < 0), n=abs(round(100 * share)))
    )


def chance(share: float) -> str:
    """Some hundreds of draws cannot show that a thing is certain."""
    return Note("under 1%") if share < 0.01 else Note("over 99%") if share > 0.99 else percent(share)


def _ranged(row: pd.Series, name: str, show: Callable[[float], str] = percent) -> str:
    if math.isnan(row[name]):
        return "–"
    estimate, low, high = (show(row[name + end]) for end in ("", "_low", "_high"))
    return Note("{estimate} ({low} to {high})", estimate=estimate, low=low, high=high)


def _count(value: float) -> str:
    return Note("{value:.0f}", value=value)


def summary(advice: Choice) -> dict[str, str]:
    parts: dict[str, Sequence[str]]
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
    return {name: Note.join(sentences) for name, sentences in parts.items() if sentences}


def _status(advice: Choice) -> list[Note]:
    estimate, low, high = map(percent, advice.status.loc["spr"])
    below_20, below_40 = advice.chance_spr_below(0.2), advice.chance_spr_below(0.4)
    if advice.verdict == "z_below_m":
        Z, M = (rounded(advice.status.at[name, "estimate"], 2) for name in "ZM")
        return [
            Note(
                "The data cannot tell how hard the stock is fished. Total mortality is {Z} a year, and natural "
                "mortality is put at {M}, which leaves no room for fishing. If the stock is fished at all, one of the "
                "two is wrong.",
                Z=Z,
                M=M,
            )
        ]
    if below_20 >= advice.probability:
        opening = Note("The stock is probably fished far too hard.")
    elif below_40 >= advice.probability:
        opening = Note("The stock is probably fished too hard.")
    elif below_40 <= 1 - advice.probability:
        opening = Note("The stock is probably not fished too hard.")
    else:
        opening = Note("The data cannot tell whether the stock is fished too hard.")
    return [
        opening,
        Note(
            "Over its life, a young fish now spawns about {estimate} of what it would with no fishing. This share is "
            "called SPR, and its 95% range is {low} to {high}.",
            estimate=estimate,
            low=low,
            high=high,
        ),
        Note(
            "The chance that it is below the usual target of 40% is {below_40}, and the chance that it is below the "
            "danger level of 20% is {below_20}.",
            below_40=chance(below_40),
            below_20=chance(below_20),
        ),
    ]


def _advised(advice: Choice) -> list[Note]:
    name, wanted, years = advice.leading, percent(advice.probability), advice.years
    row = advice.rules.loc[name]
    refusals = {
        "conflict": Note(
            "No advice can be given, because the stock's traits conflict. Check that all are of the same stock and in "
            "the same units."
        ),
        "z_below_m": Note(
            "The data cannot tell which rule is best, because total mortality is more likely than not below natural "
            "mortality. Either the stock is hardly fished, or natural mortality is put too high, or the sample holds "
            "too many old fish."
        ),
        "collapse": Note(
            "Under every rule tried, the stock is more likely than not to have under {collapse} of its unfished "
            "spawners after {years} years. Try stricter rules, or closing the fishery.",
            collapse=percent(COLLAPSE),
            years=years,
        ),
        "none_meets": Note(
            "No rule tried meets the conditions. The nearest is “{name}”, whose chance of meeting them is {chance}. "
            "Try stricter rules, or more years.",
            name=name,
            chance=chance(row["chance"]),
        ),
        "cannot_tell": Note(
            "The data cannot tell which rule is safe: none meets the conditions with a chance of {wanted}. The nearest "
            "is “{name}”, whose chance is {chance}.",
            wanted=wanted,
            name=name,
            chance=chance(row["chance"]),
        ),
    }
    if advice.verdict in refusals:
        return [refusals[advice.verdict]]

    sentences = [
        Note(
            "Of the rules that meet the conditions with a chance of at least {wanted}, “{name}” gives the most catch.",
            wanted=wanted,
            name=name,
        )
    ]
    if isinstance(advice.rule, Rule):
        sentences += _spelt_out(advice.rule)
    if name != advice.present and not math.isnan(row["catch"]):
        sentences += [
            Note(
                "Over {years} years its catch averages {catch} of today's, with the 95% range in brackets.",
                years=years,
                catch=_ranged(row, "catch"),
            ),
            Note(
                "In the worst year the catch is {catch} of today's, and the number of lean years, with under 90% of "
                "today's catch, is {lean}.",
                catch=_ranged(row, "lowest_catch"),
                lean=_ranged(row, "lean_years", _count),
            ),
        ]
    cost = row["evolution_cost"]
    if abs(cost) < 0.005:
        sentences.append(
            Note("By year {years}, evolution has probably changed the catch by less than 1%.", years=years)
        )
    elif cost > 0:
        sentences.append(
            Note("By year {years}, evolution has taken about {cost} off the catch.", years=years, cost=percent(cost))
        )
    elif cost < 0:
        sentences.append(
            Note("By year {years}, evolution has added about {cost} to the catch.", years=years, cost=percent(-cost))
        )
    return sentences


def _spelt_out(rule: Rule) -> list[Note]:
    sentences = []
    if rule.min_length:
        sentences.append(Note("Fish under {min_length:g} cm must be released.", min_length=rule.min_length))
    if rule.max_length:
        sentences.append(Note("Fish over {max_length:g} cm must be released.", max_length=rule.max_length))
    if rule.F is None and rule.effort != 1:
        sentences.append(Note("Fishing effort becomes {effort} of today's.", effort=percent(rule.effort)))
    return sentences


def _confidence(advice: Choice) -> list[Note]:
    if advice.verdict == "z_below_m":
        return []
    name = advice.leading
    sentences = [
        Note("Each chance is a share of {n:,} draws, each one a stock that the data allow.", n=len(advice._sound))
    ]
    row = advice.rules.loc[name]
    if advice.best:
        sentences.append(
            Note(
                "The advised rule's chance of meeting the conditions is {chance}. With bad years for young fish, it is "
                "{bad}.",
                chance=chance(row["chance"]),
                bad=chance(row["chance_bad_years"]),
            )
        )
    if name != advice.present:
        sentences.append(
            Note("For the present fishery the chance is {chance}.", chance=chance(advice.rules["chance"].iloc[0]))
        )
    for second in advice._passing("")[1:2]:
        catch = advice.across_draws("catch")
        upsets = (catch[second] > catch[name]).mean()
        if upsets > 1 - advice.probability or advice.rules.at[second, "catch"] > 0.98 * row["catch"]:
            sentences.append(Note("“{second}” also meets the conditions, with much the same catch.", second=second))
    if advice.has_warming:
        sentences.append(
            Note("In warmer water, the chance for “{name}” is {chance}.", name=name, chance=chance(row["chance_warm"]))
        )
        if advice.best_warm not in (None, advice.best):
            sentences.append(Note("The advice there would be “{name}”.", name=advice.best_warm))
        elif advice.best and not advice.best_warm:
            sentences.append(Note("No rule tried is safe enough there."))
    return sentences


def findings(advice: Choice) -> list[Note]:
    draws, sentences = advice.draws, []
    for reason, n in draws.loc[draws["conflict"] != "", "conflict"].value_counts().items():
        count = Note("Traits conflict in {n:,} of the {total:,} draws, which are left out.", n=n, total=len(draws))
        sentences += [count, Note("The conflict in those draws: {reason}", reason=term(reason))]
    if advice.verdict == "conflict":
        return sentences
    if advice.chance_z_below_m:
        sentences.append(
            Note(
                "Total mortality is not above natural mortality in {count:,} of the {n:,} draws. They are kept, as "
                "stocks that fishing does not harm.",
                count=(draws["F"] == 0).sum(),
                n=len(draws),
            )
        )
    if advice.best and advice.chance_z_below_m >= 0.05:
        fished = advice.across_draws("margin")[advice.best][advice._sound["F"] > 0]
        sentences.append(
            Note("Without them, the advised rule's chance would be {chance}.", chance=chance((fished >= 0).mean()))
        )
    if failing := (draws["resting_recruitment"] < LEAST_START).sum():
        sentences.append(
            Note(
                "In {count:,} of the {n:,} draws the present fishery all but ends the stock. Their futures start from "
                "{share} of the unfished number of young.",
                count=failing,
                n=len(draws),
                share=percent(LEAST_START),
            )
        )
    if 0 < advice.conditions.min_spr < 0.01:
        sentences.append(warning("The least SPR asked for is under 1%, which is no limit. The usual one is 40%."))
    if len(draws) < 100:
        sentences.append(warning("The number of draws is only {n}, so chances and ranges are rough.", n=len(draws)))
    return sentences


def _next(advice: Choice) -> list[str]:
    if advice.verdict == "z_below_m":
        return [UNKNOWNS["M"].remedy]
    if advice.matters_most is None:
        return []
    share = percent(advice.importance["advice"].iloc[0])
    return [
        UNKNOWNS[advice.matters_most].remedy,
        Note(
            "This unknown accounts for about {share} of the spread in how well “{leading}” meets the conditions.",
            share=share,
            leading=advice.leading,
        ),
    ]


def _assumed(advice: Choice) -> list[Note]:
    conditions, middle = advice.conditions, advice._sound[["steepness", "heritability"]].median()
    sentences = [
        Note(
            "A rule meets the conditions if its SPR is at least {min_spr}, and if after {years} years the spawners are "
            "at least {min_spawning} of the unfished ones, and neither the adults' size nor the length at maturity has "
            "evolved by more than {max_shift}.",
            min_spr=percent(conditions.min_spr),
            years=advice.years,
            min_spawning=percent(conditions.min_spawning),
            max_shift=percent(conditions.max_shift),
        )
    ]
    if conditions.min_catch:
        sentences.append(
            Note("No year's catch may fall below {min_catch} of today's.", min_catch=percent(conditions.min_catch))
        )
    sentences += [
        Note("The stock is taken to be at rest under the present fishery, and every rule to be obeyed."),
        Note(
            "The steepness of recruitment is about {steepness:.2f}, and heritability about {heritability:.2f}.",
            **middle,
        ),
    ]
    rules = [rule for plan in advice.candidates.values() for rule in timeline(plan).values()]
    deaths = sorted({rule.release_mortality for rule in rules if rule.min_length or rule.max_length})
    if len(deaths) == 1:
        sentences.append(Note("Of the fish released under a size limit, {deaths} die.", deaths=percent(deaths[0])))
    elif deaths:
        sentences.append(
            Note(
                "Of the fish released, {low} to {high} die, by the rule.",
                low=percent(deaths[0]),
                high=percent(deaths[-1]),
            )
        )
    sentences += [
        Note("Fishing costs {cost_share} of today's revenue.", cost_share=percent(advice.prices.cost_share)),
        Note(
            "In the test of bad years, each year has a {chance} chance of bringing only {share} of the usual young.",
            chance=percent(BAD_YEAR_CHANCE),
            share=percent(BAD_YEAR_RECRUITS),
        ),
    ]
    if advice.has_warming:
        rise = (advice.draws["M_warm"] / advice.draws["M"]).median() - 1
        sentences.append(
            Note("Warming changes only natural mortality, by about {rise}, and does so at once.", rise=percent(rise))
        )
        if advice.scenario:
            sentences.append(Note("The scenario is {scenario}.", scenario=advice.scenario))
    return sentences


def status_table(advice: Choice) -> pd.DataFrame:
    rows = {
        STATUS[name]: [percent(value) if name in ("spr", "spawning_share") else rounded(value, 2) for value in row]
        for name, row in advice.status.iterrows()
    }
    return pd.DataFrame.from_dict(rows, "index", columns=[Note("Estimate"), Note("95% from"), "to"])


def rules_table(advice: Choice, warm: bool) -> pd.DataFrame:
    end, rows = "_warm" if warm else "", {}
    for name, row in advice.rules.sort_values(f"catch{end}", ascending=False, kind="stable").iterrows():
        rows[name] = {
            Note("Chance of meeting the conditions"): percent(row[f"chance{end}"]),
            Note("The same with bad years"): percent(row[f"chance_bad_years{end}"]),
            "SPR": _ranged(row, f"spr{end}"),
            Note("Catch, of today's"): _ranged(row, f"catch{end}"),
            Note("Profit, of today's revenue"): _ranged(row, f"profit{end}"),
            Note("Lean years"): _ranged(row, f"lean_years{end}", _count),
            Note("Catch lost to evolution"): _ranged(row, f"evolution_cost{end}"),
        }
    return pd.DataFrame.from_dict(rows, "index")


def advice_card(advice: Choice, paragraphs: dict[str, str], *, with_tables: bool) -> str:
    """The summary, with what was assumed as a list, and then the tables."""
    parts = []
    for name, text in paragraphs.items():
        heading = f"<strong>{as_html(HEADINGS[name])}.</strong>"
        if name == "assumed":
            items = "".join(f"<li>{as_html(sentence)}</li>" for sentence in Note.join([text]).parts)
            parts.append(f"<details open><summary>{heading}</summary><ul>{items}</ul></details>")
        else:
            parts.append(f"<p>{heading} {as_html(text)}</p>")
    if with_tables and advice.verdict != "conflict":
        parts.append(card(Note("The stock today"), status_table(advice)))
        titles = {
            False: Note("Every rule, in today's climate, with 95% ranges"),
            True: Note("Every rule, in warmer water, with 95% ranges"),
        }
        for warm in (False, True) if advice.has_warming else (False,):
            table = card("", rules_table(advice, warm), theirs=["index"])
            parts.append(fold(titles[warm], f'<div style="overflow-x: auto; white-space: nowrap">{table}</div>'))
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'
