"""Diagrams for the lessons on Campos (2021)."""

from workbench._text import Note
from workbench.figures._style import GREEN, GREY, ORANGE, RED
from workbench.figures.diagrams._parts import Diagram, arrow, box, note, sheet

__all__ = ["fates_of_a_recruit", "routes_to_mortality", "warming_to_mortality"]


def routes_to_mortality() -> Diagram:
    """From traits that can be measured to M, and from M to the mortality that fishing causes."""
    figure, ax = sheet(
        36,
        Note(
            "Greatest age, growth and age at maturity each give an estimate of natural mortality. Total mortality, "
            "from the ages in the catch, less natural mortality is fishing mortality."
        ),
    )
    note(ax, 14, 34, Note("Easier to measure"), bold=True)
    natural = box(ax, 52, 17, Note("Natural\nmortality $M$"), ORANGE)
    traits = {
        28: Note(r"Greatest age $t_\mathrm{max}$"),
        17: Note(r"Growth: $k$ and $L_\infty$"),
        6: Note("Age at maturity"),
    }
    for y, trait in traits.items():
        arrow(ax, box(ax, 14, y, trait, GREEN), natural, Note("estimators") if y == 17 else "")
    total = box(ax, 85, 30, Note("Total mortality $Z$,\nfrom ages in the catch"), GREEN)
    fishing = box(ax, 85, 17, Note("Fishing mortality\n$F = Z - M$"), RED)
    arrow(ax, natural, fishing)
    arrow(ax, total, fishing)
    arrow(ax, fishing, box(ax, 85, 4, Note("Advice to managers")))
    return figure


def warming_to_mortality() -> Diagram:
    """How two ranges of temperature become a range of M."""
    figure, ax = sheet(
        32,
        Note(
            "A range for today's temperature and a range of warming add up to a range of future temperature. With the "
            "fish's growth, Pauly's equation turns that into a range of natural mortality."
        ),
    )
    today = box(ax, 13, 26, Note("Today's mean\ntemperature: a range"), ORANGE)
    warming = box(ax, 13, 7, Note("Warming in a\nscenario: a range"), ORANGE)
    future = box(ax, 37, 16.5, Note("Their sum, $T$:\na wider range"), ORANGE)
    equation = box(ax, 63, 16.5, Note("Pauly's\nequation"))
    arrow(ax, today, future)
    arrow(ax, warming, future)
    arrow(ax, future, equation, Note("each end"))
    arrow(ax, box(ax, 63, 3.5, Note(r"Growth of the fish: $L_\infty$ and $k$"), GREEN), equation)
    arrow(ax, equation, box(ax, 88, 16.5, Note("Natural mortality\n$M$: a range"), RED))
    return figure


def fates_of_a_recruit() -> Diagram:
    """A cohort that grows in weight while fishing and natural deaths thin it."""
    figure, ax = sheet(
        35,
        Note(
            "Many light recruits become fewer and heavier fish. At every age some are caught, and add their weight to "
            "the yield, and some die naturally. Warming raises the natural deaths."
        ),
    )
    stages = {
        14: Note("Recruits, at age $t_c$:\nmany and light"),
        50: Note("Older fish:\nfewer and heavier"),
        86: Note("Oldest fish:\nfew and heavy"),
    }
    young, older, oldest = (box(ax, x, 17.5, stage) for x, stage in stages.items())
    arrow(ax, young, older, Note("grow"))
    arrow(ax, older, oldest, Note("grow"))
    for stage in (young, older, oldest):
        x = stage.get_position()[0]
        arrow(ax, stage, (x, 30), "$F$", RED, side="right")
        arrow(ax, stage, (x, 5), "$M$", GREY, side="right")
    note(ax, 50, 32, Note("Caught: the weights of all these fish add up to the yield $Y$"), RED)
    note(ax, 50, 3, Note("Dead of natural causes, and lost to the fishery. Warming makes these arrows stronger."))
    return figure
