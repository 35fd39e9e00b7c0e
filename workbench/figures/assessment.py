"""The steps of an assessment, as both "Your own stock" and ``workbench assess`` show them.

Each draws on a list of axes, and returns a sentence and the results to show beneath. A step that the data cannot
support raises an `InputError` that says what is missing.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from workbench import lengths as by_length
from workbench import projection
from workbench._text import InputError, Note, assumption, at_level, warning
from workbench.assessment import NO_VERDICT, Assessment
from workbench.figures import fitting, lengths, management, mortality
from workbench.figures import projection as curves
from workbench.figures._marks import mark
from workbench.figures._style import GREEN, RED
from workbench.management import Advice, Rule

__all__ = [
    "advice",
    "fits",
    "future",
    "length_check",
    "natural_mortality",
    "per_recruit",
    "rules_to_compare",
    "second_opinion",
]

Said = tuple[Any, ...]
_WITH_GEAR = Note("fitted with the gear")


def fits(axes: Sequence[Axes], stock: Assessment) -> Said:
    """On 2 × 3 axes.

    >>> from workbench import figures, fitting
    >>> from workbench.assessment import Assessment
    >>> figure, axes = figures.new(2, 3)
    >>> figures.assessment.fits(axes, Assessment(fitting.simulated_sample()))[0]
    '6 of 6 fits could be made. Z is 0.57 a year, from the ages.'
    """
    fitting.all_fits(axes, stock)
    in_use = stock.allowing_for_gear
    sentences = [
        *stock.cautions,
        *at_level("warning", stock.doubts),
        Note("{n} of 6 fits could be made.", n=len(stock.fits)),
    ]
    if in_use is not stock:
        sentences += in_use.cautions[len(stock.cautions) :]
    elif stock.Z:
        sentences.append(_about_Z(stock))
    return Note.join(sentences), stock


def _about_Z(stock: Assessment) -> str:
    """With its source, since the two catch curves give one each."""
    if "Z" in stock.traits:
        source = _WITH_GEAR if stock.sources["Z"] != "typed" else Note("as typed")
    else:
        is_by_age = "Catch curve" in stock.fits and stock.fits["Catch curve"].Z == stock.Z
        source = Note("from the ages") if is_by_age else Note("from the lengths")
    return Note("Z is {Z:.2f} a year, {source}.", Z=stock.Z, source=source)


def natural_mortality(axes: Sequence[Axes], stock: Assessment, temperature: float | None) -> Said:
    """On one pair of axes.

    >>> from workbench import figures
    >>> from workbench.assessment import Assessment
    >>> figure, axes = figures.new()
    >>> figures.assessment.natural_mortality(axes, Assessment(l_inf=100, k=0.22, M=0.3, Z=0.5), 26)
    ('M is 0.30 a year, as typed. Z is 0.50 a year, as typed. So F is about 0.20.',)
    """
    stock = stock.allowing_for_gear
    M, Z = stock.natural_mortality(temperature), stock.Z
    if Z is not None:
        mark(axes[0], x=Z, name="Z", colour=RED)
    if "M" in stock.traits:
        mark(axes[0], x=M, name=Note("typed M"), colour=GREEN)
    mortality.estimates(axes[0], stock.mortality(temperature))
    said = (
        Note("M is {M:.2f} a year, as typed.", M=M) if "M" in stock.traits else Note("M is about {M:.2f} a year.", M=M)
    )
    if temperature is None and "M" not in stock.traits:
        said += Note(" No water temperature is set, so the formulas that need one are left out.")
    if Z is None:
        return (Note("{said} A catch curve would give Z, and so the present F.", said=said),)
    F = (
        Note("So F is about {F:.2f}.", F=Z - M)
        if Z > M
        else Note("That is no higher than M, so F cannot be told from 0.")
    )
    return (Note.join([said, _about_Z(stock), F]),)


def per_recruit(axes: Sequence[Axes], stock: Assessment, temperature: float | None, first_capture: float = 0) -> Said:
    """On 1 × 2 axes. ``first_capture`` is a share of L∞, or 0 for the present gear.

    >>> from workbench import figures, fitting
    >>> from workbench.assessment import Assessment
    >>> figure, axes = figures.new(1, 2)
    >>> sentence, points = figures.assessment.per_recruit(axes, Assessment(fitting.simulated_sample()), 26)
    """
    stock = stock.allowing_for_gear
    M, l_inf = stock.natural_mortality(temperature), stock.require("l_inf")["l_inf"]
    try:
        l_c = first_capture * l_inf or stock.gear.sl50
        supposed = Note("Suppose that fish were first caught at {l_c:.3g} cm.", l_c=l_c)
        sentences = [supposed if first_capture else Note("Fish are first caught at {l_c:.3g} cm.", l_c=l_c)]
    except InputError:
        l_c = 0.45 * l_inf
        sentences = [
            assumption("The data do not show the gear, so first capture is put at {l_c:.3g} cm, 45% of L∞.", l_c=l_c)
        ]
    cohort, now = stock.cohort(M=M, l_c=l_c), stock.Z - M if stock.Z and stock.Z > M else None
    table = projection.yield_per_recruit(np.linspace(0, max(5 * M, 1.2 * (now or 0)), 101), cohort)
    points, F = projection.reference_points(cohort), Note("F fishing mortality (1/year)")
    curves.curve(
        axes[0], {"yield": table["catch"]}, F, Note("Yield (g/recruit)"), points=points, show=("max", "0.1"), now=now
    )
    curves.curve(axes[1], {"SPR": 100 * table["spr"]}, F, Note("SPR (%)"), points=points, show=("spr",), now=now)
    if now:
        sentences.append(Note("The dashed line is the present F."))
    if stock.sources["weight_a"] == "assumed":
        sentences.append(Note("The weights are assumed, so read the shape of the yield and not its grams."))
    if "maturity_length" not in stock.traits:
        sentences.append(
            warning("No length at maturity is known, so SPR counts every fish as a spawner, and is too high.")
        )
    return Note.join(sentences), points


def length_check(axes: Sequence[Axes], stock: Assessment, temperature: float | None) -> Said:
    """On 1 × 3 axes: the samples, LBSPR's fit to the latest full year, and SPR by year.

    >>> from workbench import figures, fitting
    >>> from workbench.assessment import Assessment
    >>> figure, axes = figures.new(1, 3)
    >>> sentence, lights, fit = figures.assessment.length_check(axes, Assessment(fitting.simulated_sample()), 26)
    """
    stock, growth = stock.allowing_for_gear, stock.fits.get("Growth")
    samples = stock.frequencies
    lengths.histograms(axes[0], samples, growth if isinstance(growth, by_length.LengthFit) else None)
    try:
        stock.require_answers()
        fit, lights = stock.spr_from_lengths(temperature), stock.indicators(temperature)
    except InputError as error:
        for ax in axes[1:]:
            ax.axison = False
        return (str(error),)
    for ax in axes[1:]:
        ax.axison = True
    fish = fit.estimates["fish"]
    year = fish.index[fish >= fish.median() / 2].tolist()[-1]  # a year that has only begun would mislead
    lengths.lbspr_fit(axes[1], fit, year, Note("Catch") if year == "all" else None)
    lengths.spr_by_year(axes[2], fit)
    spr, low, high = fit.estimates.loc[year, ["spr", "spr_low", "spr_high"]]
    said = Note(
        "The lengths in the middle plot put SPR at {spr:.0%} ({low:.0%} to {high:.0%}). That takes M and growth as "
        "exact, so it is a check and a trend. The status is the wider range that comes with the advice.",
        spr=spr,
        low=low,
        high=high,
    )
    return said, lights, fit


def advice(axes: Sequence[Axes], result: Advice) -> Said:
    """On 2 × 2 axes.

    >>> from workbench import figures, fitting, management
    >>> from workbench.assessment import Assessment
    >>> stock = Assessment(fitting.simulated_sample())
    >>> advice = stock.advise(draws=20, years=10, rules=[management.Rule(effort=0.5)])
    >>> figure, axes = figures.new(2, 2)
    >>> sentence, _ = figures.assessment.advice(axes, advice)
    """
    _require_verdict(result)
    management.status(axes[0], result)
    management.trade_off(axes[1], result)
    management.importance(axes[2], result)
    management.rules(axes[3], result, "spr")
    if result.best:
        return Note("The advised rule is “{best}”.", best=result.best), result
    return Note("No rule can be advised. The summary says why."), result


def _require_verdict(result: Advice) -> None:
    if result.is_withheld:
        raise InputError(NO_VERDICT)


def rules_to_compare(result: Advice) -> list[Any] | None:
    """For the second opinion: the advised rule, if there is one, and half the effort.

    >>> from workbench import figures, fitting
    >>> from workbench.assessment import Assessment
    >>> advice = Assessment(fitting.simulated_sample()).advise(draws=20, years=10, rules=[])
    >>> figures.assessment.rules_to_compare(advice) is None
    True
    """
    _require_verdict(result)
    return [result.rule, Rule(effort=0.5)] if result.best not in (None, result.present) else None


def future(axes: Sequence[Axes], result: Advice) -> Said:
    """On 1 × 3 axes: spawners, catch and maturity under the advised rule, or the nearest to it.

    >>> from workbench import figures, fitting, management
    >>> from workbench.assessment import Assessment
    >>> stock = Assessment(fitting.simulated_sample())
    >>> advice = stock.advise(draws=20, years=10, rules=[management.Rule(effort=0.5)])
    >>> figure, axes = figures.new(1, 3)
    >>> (sentence,) = figures.assessment.future(axes, advice)
    """
    _require_verdict(result)
    if result.verdict == "conflict":
        raise InputError(result.summary["advice"])
    for ax, quantity in zip(axes, ("spawning_share", "catch", "maturity_length"), strict=True):
        management.paths(ax, result, quantity, "")
    if result.best:
        return (Note("The next {years} years under the advised rule, “{best}”.", years=result.years, best=result.best),)
    years, rule = result.years, result.leading
    return (Note("No rule is advised. These are the next {n} years under the nearest, “{rule}”.", n=years, rule=rule),)


def second_opinion(axes: Sequence[Axes], stock: Assessment, temperature: float | None, rules: Any = None) -> Said:
    """On 1 × 3 axes.

    >>> from workbench import figures, fitting
    >>> from workbench.assessment import Assessment
    >>> figure, axes = figures.new(1, 3)
    >>> sentence, opinion = figures.assessment.second_opinion(axes, Assessment(fitting.simulated_sample()), None)
    """
    opinion = stock.second_opinion(rules, temperature=temperature)
    for ax, quantity in zip(axes, ("catch", "spawning_biomass", "maturity_length"), strict=True):
        management.second_opinion(ax, opinion, quantity)
    if opinion.agree:
        return Note("The two models agree."), opinion
    return Note("The two models disagree where a rule is marked ≠."), opinion
