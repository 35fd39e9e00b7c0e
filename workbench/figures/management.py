"""Figures for `workbench.management`. Every box spans the middle half of the draws, and its whiskers the middle 95%."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from workbench._base.checks import one_of
from workbench._text import Note, term
from workbench.figures._marks import curves, histogram, mark
from workbench.figures._style import BLUE, COLOURS, GREEN, GREY, INK, ORANGE, RED, label, named, unlisted, wrapped
from workbench.fitting import Fit
from workbench.management import Advice, Projection, SecondOpinion

__all__ = ["importance", "paths", "projection", "rules", "second_opinion", "status", "stock_recruitment", "trade_off"]

# name: (axis label, factor)
_OUTCOMES = {
    "spr": (Note("SPR (%)"), 100),
    "spawning_share": (Note("Spawners (% of unfished)"), 100),
    "catch": (Note("Mean catch (% of today's)"), 100),
    "final_catch": (Note("Last catch (% of today's)"), 100),
    "lowest_catch": (Note("Worst catch (% of today's)"), 100),
    "lean_years": (Note("Lean years"), 1),
    "profit": (Note("Profit (% of today's revenue)"), 100),
    "present_value": (Note("Gain (years of revenue)"), 1),
    "l_inf_shift": (Note("Change in L∞ (%)"), 100),
    "maturity_shift": (Note("Change in maturity length (%)"), 100),
    "evolution_cost": (Note("Catch lost to evolution (%)"), 100),
    "spawning_share_bad_years": (Note("Spawners, bad years (%)"), 100),
}
_PATHS = {
    "spawning_share": Note("Spawners (% of unfished)"),
    "catch": Note("Catch (% of today's)"),
    "l_inf": Note("L∞ (% of today's)"),
    "maturity_length": Note("Maturity (% of today's)"),
}
_SERIES = {
    "spawning_share": (Note("Spawners (% of unfished)"), 100),
    "recruitment": (Note("Recruits (% of unfished)"), 100),
    "catch": (Note("Catch (kg/year)"), 1),
    "profit": (Note("Profit a year"), 1),
    "l_inf": ("L∞ (cm)", 1),
    "maturity_length": (Note("Length at maturity (cm)"), 1),
}
_CHANGES = {
    "catch": Note("Change in catch (%)"),
    "spawning_biomass": Note("Change in spawners (%)"),
    "maturity_length": Note("Change in L50 (%)"),
}


def _nothing_to_show(ax: Axes, advice: Advice, title: str | None) -> bool:
    if advice.verdict == "conflict":
        ax.text(0.5, 0.5, Note("The traits conflict."), ha="center", transform=ax.transAxes)
        ax.set(xticks=[], yticks=[])
        label(ax, "", "", title)
    return advice.verdict == "conflict"


def _boxes(
    ax: Axes, values: pd.DataFrame, places: np.ndarray, width: float, colour: str, name: str, *, lying: bool = False
) -> None:
    """A box for each column. Two lines draw them all, which is quick enough for a slider."""
    outlines, medians, gap = [], [], (np.nan, np.nan)
    quantiles = values.quantile([0.025, 0.25, 0.5, 0.75, 0.975]).to_numpy().T
    for place, (least, low, middle, high, most) in zip(places, quantiles, strict=True):
        left, right = place - width / 2, place + width / 2
        outlines += [(left, low), (right, low), (right, high), (left, high), (left, low), gap]
        outlines += [(place, least), (place, low), gap, (place, high), (place, most), gap]
        medians += [(left, middle), (right, middle), gap]
    order = slice(None, None, -1 if lying else 1)
    ax.plot(*np.transpose(outlines)[order], color=colour, lw=1.1, label=name)
    unnamed = unlisted(f"{name} median")
    ax.plot(*np.transpose(medians)[order], color=colour, lw=2.4, solid_capstyle="butt", label=unnamed)


def _climates(advice: Advice) -> list[tuple[bool, float, str, str]]:
    """Whether it is the warm one, which side it stands on, its colour and its name."""
    if not advice.has_warming:
        return [(False, 0, BLUE, unlisted("today's climate"))]
    return [
        (False, -0.5, BLUE, named(Note("today's climate"))),
        (True, 0.5, RED, named(advice.scenario or Note("warmer"))),
    ]


def status(ax: Axes, advice: Advice, title: str | None = None) -> None:
    """How today's SPR is spread over the draws, beside the levels of 20% and 40%.

    >>> from workbench import figures, fitting, management
    >>> from workbench.assessment import Assessment
    >>> stock = Assessment(fitting.simulated_sample())
    >>> advice = stock.advise(draws=20, years=10, rules=[management.Rule(effort=0.5)])
    >>> figure, (ax,) = figures.new()
    >>> figures.management.status(ax, advice)
    """
    if _nothing_to_show(ax, advice, title):
        return
    spr = 100 * advice.draws["spr"].dropna()
    counts, edges = np.histogram(spr.clip(upper=100), np.arange(0, 101, 5))
    histogram(ax, pd.Series(100 * counts / len(spr), edges[:-1] + 2.5), 5, name=unlisted("draws"))
    for limit, colour in ((20, RED), (40, ORANGE)):
        name = Note("below {limit}%: {chance:.0%} of draws", limit=limit, chance=advice.chance_spr_below(limit / 100))
        mark(ax, x=limit, name=name, colour=colour)
    ax.set_xlim(0, 101)
    label(ax, Note("Spawning per recruit today, SPR (%)"), Note("Draws (%)"), title, from_zero=True)


def rules(
    ax: Axes, advice: Advice, outcome: str = "spr", title: str | None = None, *, names: Sequence[str] | None = None
) -> None:
    """Box-plots of one of `management.OUTCOMES`, for the rules of these ``names``.

    By default they are the present fishery, the leading rule, and a few others from unsafe to safe.

    >>> from workbench import figures, fitting, management
    >>> from workbench.assessment import Assessment
    >>> stock = Assessment(fitting.simulated_sample())
    >>> advice = stock.advise(draws=20, years=10, rules=[management.Rule(effort=0.5)])
    >>> figure, (ax,) = figures.new()
    >>> figures.management.rules(ax, advice, "spr")
    >>> figure.describe()
    'SPR (%): condition'
    """
    axis, factor = _OUTCOMES[one_of("outcome", outcome, _OUTCOMES)]
    if _nothing_to_show(ax, advice, title):
        return
    names = _shortlist(advice) if names is None else [one_of("rule", name, advice.candidates) for name in names]
    limits = {"spr": advice.conditions.min_spr, "spawning_share": advice.conditions.min_spawning}
    if limits.get(outcome):
        mark(ax, x=100 * limits[outcome], name=Note("condition"))
    elif outcome.endswith("catch"):
        mark(ax, x=100, name=unlisted("today's catch"))
    places = np.arange(len(names))
    for warm, side, colour, name in _climates(advice):
        values = factor * advice.across_draws(outcome, warm=warm)[names]
        _boxes(ax, values, places + 0.38 * side, 0.3 if side else 0.5, colour, name, lying=True)
    ax.set_yticks(places, names)
    ax.set_ylim(len(names) - 0.5, -0.5)
    ax.grid(False, axis="y")
    for text, name in zip(ax.get_yticklabels(), names, strict=True):
        text.set(fontsize=9, fontweight="bold" if name == advice.best else "normal")
    label(ax, axis, "", title)


def _shortlist(advice: Advice, most: int = 7) -> list[str]:
    """Rules that no other beats in both catch and chance come first."""
    table = advice.rules.sort_values(["chance", "catch"], ascending=False)
    unbeaten = table.index[table["catch"] >= table["catch"].cummax()]
    spaced = unbeaten[np.linspace(0, len(unbeaten) - 1, min(most - 2, len(unbeaten))).round().astype(int)]
    chosen = list(dict.fromkeys([advice.present, advice.leading, *spaced, *table.index]))[:most]
    return [advice.present, *table.loc[chosen[1:]].sort_values(["chance", "spr"]).index]


def trade_off(ax: Axes, advice: Advice, title: str | None = None, *, warm: bool = False) -> None:
    """A dot for each rule: its catch against its chance of meeting the conditions.

    >>> from workbench import figures, fitting, management
    >>> from workbench.assessment import Assessment
    >>> stock = Assessment(fitting.simulated_sample())
    >>> advice = stock.advise(draws=20, years=10, rules=[management.Rule(effort=0.5)])
    >>> figure, (ax,) = figures.new()
    >>> figures.management.trade_off(ax, advice)
    """
    if _nothing_to_show(ax, advice, title):
        return
    chance = 100 * (advice.across_draws("margin", warm=warm) >= 0).mean()
    catch = 100 * advice.across_draws("catch", warm=warm).median()
    mark(ax, x=100 * advice.probability, name=unlisted("chance asked for"))
    ax.plot(chance, catch, "o", color=GREY, ms=5, alpha=0.7, mew=0, label=unlisted("rules"))
    ax.plot(chance[advice.present], catch[advice.present], "s", color=INK, ms=7, label=Note("present"))
    if best := advice.best_warm if warm else advice.best:
        ax.plot(chance[best], catch[best], "*", color=GREEN, ms=14, label=Note("advised"))
    ax.set_xlim(-3, 103)
    label(ax, Note("Chance of success (%)"), _OUTCOMES["catch"][0], title, from_zero=True)


def paths(
    ax: Axes, advice: Advice, quantity: str = "spawning_share", title: str | None = None, *, rule: str | None = None
) -> None:
    """Box-plots through the years under one rule, by default the leading one. The quantity is as in `Advice.paths`.

    >>> from workbench import figures, fitting, management
    >>> from workbench.assessment import Assessment
    >>> stock = Assessment(fitting.simulated_sample())
    >>> advice = stock.advise(draws=20, years=10, rules=[management.Rule(effort=0.5)])
    >>> figure, (ax,) = figures.new()
    >>> figures.management.paths(ax, advice, "catch", rule="50% effort")
    >>> figure.describe()
    "50% effort: Catch (% of today's) against Years from now"
    """
    axis = _PATHS[one_of("quantity", quantity, _PATHS)]
    if _nothing_to_show(ax, advice, title):
        return
    rule = rule or advice.leading
    gap = next(gap for gap in (1, 2, 5, 10, 20, 25, 50) if advice.years / gap <= 7)
    years = np.arange(0, advice.years + 1, gap)
    if quantity != "spawning_share":
        mark(ax, y=100, name=unlisted("today"))
    for warm, side, colour, name in _climates(advice):
        values = 100 * advice.paths(rule, quantity, warm=warm)
        ax.plot(values.median(axis=1), color=colour, lw=0.8, alpha=0.6, label=unlisted(f"{name} by year"))
        _boxes(ax, values.loc[years].T, years + 0.32 * gap * side, gap * (0.26 if side else 0.4), colour, name)
    title = rule if title is None else title
    label(ax, Note("Years from now"), axis, title, from_zero=quantity in ("spawning_share", "catch"), whole_x=True)
    if quantity == "catch":  # a nearly ruined stock can give many times today's catch, which would flatten the boxes
        highest_box = 100 * advice.paths(rule, quantity).quantile(0.75, axis=1).max()
        ax.set_ylim(0, min(ax.get_ylim()[1], max(150, 1.5 * highest_box)), auto=None)


def importance(ax: Axes, advice: Advice, title: str | None = None) -> None:
    """The share of the doubt, about the advice and about today's status, that each unknown accounts for.

    >>> from workbench import figures, fitting, management
    >>> from workbench.assessment import Assessment
    >>> stock = Assessment(fitting.simulated_sample())
    >>> advice = stock.advise(draws=20, years=10, rules=[management.Rule(effort=0.5)])
    >>> figure, (ax,) = figures.new()
    >>> figures.management.importance(ax, advice)
    >>> figure.describe()
    'Spread explained (%): advice, status'
    """
    if _nothing_to_show(ax, advice, title):
        return
    table = advice.importance
    places = np.arange(len(table))
    for column, side, colour in (("advice", -0.19, BLUE), ("status", 0.19, ORANGE)):
        ax.barh(places + side, 100 * table[column], 0.36, color=colour, label=term(column))
    names = [
        name if varied else Note("{name} (fixed)", name=name)
        for name, varied in zip(table["label"], table["varied"], strict=True)
    ]
    ax.set_yticks(places, names, fontsize=9)
    ax.set(xlim=(0, 100), ylim=(len(table) - 0.5, -0.5))
    ax.grid(False, axis="y")
    label(ax, Note("Spread explained (%)"), "", title)


def projection(
    ax: Axes, runs: Projection | Mapping[str, Projection], quantity: str = "spawning_share", title: str | None = None
) -> None:
    """One column of the series of a projection, or of several by name.

    >>> from workbench import figures, management, species
    >>> figure, (ax,) = figures.new()
    >>> figures.management.projection(ax, management.project(species.BARBADO, management.Rule(F=0.3), M=0.4))
    >>> figure.describe()
    'Spawners (% of unfished) against Year'
    """
    axis, factor = _SERIES[one_of("quantity", quantity, _SERIES)]
    by_name = runs if isinstance(runs, Mapping) else {runs.name: runs}
    lines = {name: factor * run.series[quantity] for name, run in by_name.items()}
    curves(ax, lines, Note("Year"), axis, title, from_zero=quantity not in ("l_inf", "maturity_length", "profit"))


def second_opinion(ax: Axes, opinion: SecondOpinion, quantity: str = "catch", title: str | None = None) -> None:
    """Both models' change in "catch", "spawning_biomass" or "maturity_length". A ≠ marks where they disagree.

    >>> from workbench import figures, management, species
    >>> opinion = management.second_opinion(species.BARBADO, [management.Rule(effort=0.5)], M=0.4, F=0.3, sl50=50)
    >>> figure, (ax,) = figures.new()
    >>> figures.management.second_opinion(ax, opinion, "catch")
    >>> figure.describe()
    'Change in catch (%): two parents, clones'
    """
    axis = _CHANGES[one_of("quantity", quantity, _CHANGES)]
    table = opinion.table[opinion.table.index.get_level_values("quantity") == quantity]
    places = np.arange(len(table))
    ax.barh(places - 0.19, 100 * table["two_parents"], 0.36, color=BLUE, label=Note("two parents"))
    ax.barh(places + 0.19, 100 * table["clones"], 0.36, color=ORANGE, label=Note("clones"))
    ax.axvline(0, color=INK, lw=0.8, label="_today")
    names = [rule + " ≠" if differs else rule for (rule, _), differs in table["disagreement"].items()]
    ax.set_yticks(places, [wrapped(name, 16) for name in names], fontsize=9)
    ax.set_ylim(max(len(table), 1) - 0.5, -0.5)
    ax.grid(False, axis="y")
    label(ax, axis, "", title)


def stock_recruitment(ax: Axes, *fits: Fit, title: str | None = None) -> None:
    """The years of a table as dots, with the curve of each fit from `management.stock_recruitment`.

    >>> import numpy as np
    >>> from workbench import figures, management
    >>> spawners = np.linspace(5, 100, 20)
    >>> recruits = 100 * spawners / (20 + spawners) * np.tile([0.9, 1.1], 10)
    >>> fit = management.stock_recruitment({"spawners": spawners, "recruits": recruits}, unfished_spawners=100)
    >>> figure, (ax,) = figures.new()
    >>> figures.management.stock_recruitment(ax, fit)
    >>> figure.describe()
    'Recruits against Spawners: Beverton–Holt curve'
    """
    ax.plot(fits[0].points["x"], fits[0].points["y"], "o", color=GREY, ms=4.5, mew=0, label=unlisted("years"))
    for colour, fit in zip(COLOURS, fits, strict=False):
        ax.plot(fit.curve, color=colour, lw=1.8, ls=":" if fit.flaw else "-", label=named(fit.name))
    ax.set_xlim(left=0)
    ax.locator_params(axis="x", nbins=4)
    label(ax, Note("Spawners"), Note("Recruits"), title, from_zero=True)
