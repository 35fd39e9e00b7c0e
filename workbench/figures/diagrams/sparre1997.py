"""Diagrams for the lessons on Sparre and Venema (1997)."""

import numpy as np

from workbench._text import Note
from workbench.figures._style import BLUE, GREEN, GREY, INK, RED
from workbench.figures.diagrams._parts import Diagram, arrow, box, chain, note, sheet


def cohort() -> Diagram:
    """The three stages of a cohort's life in Beverton and Holt's model."""
    figure, ax = sheet(
        28,
        Note(
            "Young fish recruit at the age Tr. Until the age at first capture, Tc, they die only of natural causes, at "
            "the rate M. From then on they are also caught, at the rate F."
        ),
    )
    stages = [
        Note("Eggs and larvae\n(not modelled)"),
        Note("Recruits, too\nsmall for the net"),
        Note("Fish large enough\nto be caught"),
    ]
    _, small, large = chain(ax, 22, stages, [Note("age $T_r$"), Note("age $T_c$")], span=(11, 79))
    dead, caught = box(ax, 55, 4, Note("Natural deaths"), GREY), box(ax, 89, 4, Note("The yield"), RED)
    arrow(ax, small, dead, "$M$", side="left")
    arrow(ax, large, dead, "$M$", side="right")
    arrow(ax, large, caught, "$F$", RED, side="right")
    return figure


def stock_and_recruitment() -> Diagram:
    """A sketch of recruits against spawners, with the range in which constant recruitment is a fair guess."""
    figure, ax = sheet(
        30,
        Note(
            "A sketch of recruits against the biomass of spawners. The curve starts at zero, rises steeply, and levels "
            "off. The model assumes the level part everywhere."
        ),
    )
    x = np.linspace(14, 92)
    ax.fill_between([14, 34], 5, 28, color=RED, alpha=0.1, lw=0)
    ax.plot(x, 5 + 17 * (1 - np.exp(-(x - 14) / 8)), color=BLUE, lw=2)
    ax.plot([14, 92], [22.3, 22.3], "--", color=INK, lw=1.2)
    ax.plot([14, 14, 92], [28, 5, 5], color=GREY, lw=1)
    note(ax, 12.5, 17, Note("Recruits"), align="right")
    note(ax, 53, 2, Note("Biomass of spawners"))
    note(ax, 64, 25, Note("what the model assumes"))
    note(ax, 64, 19, Note("a likely shape for a real stock (sketch)"), BLUE)
    note(ax, 26.5, 9, Note("recruitment\noverfishing"), RED)
    return figure


def bookkeeping() -> Diagram:
    """How fish pass from one class to the next in Thompson and Bell's model."""
    figure, ax = sheet(
        39,
        Note(
            "Survivors pass from one class to the next. The deaths in each class are split between natural causes and "
            "the catch. The number caught, times weight and price, gives the value."
        ),
    )
    classes = [
        Note("Class 1\n$N_1$ recruits"),
        Note("Class 2\n$N_2$ enter"),
        Note("Class 3\n$N_3$ enter"),
        Note("and so on"),
    ]
    first, *_ = chain(ax, 34, classes, [Note("survivors")] * 3, span=(11, 92))
    deaths = box(ax, 11, 19, Note("Deaths\n$N_1 - N_2$"), GREY)
    caught = box(ax, 42, 19, Note("Number\ncaught $C_1$"), RED)
    weight, value = box(ax, 69, 19, Note("Yield $Y_1$"), RED), box(ax, 92, 19, Note("Value $V_1$"), GREEN)
    arrow(ax, first, deaths)
    arrow(ax, deaths, box(ax, 11, 3.5, Note("Natural deaths"), GREY), Note("the rest"), side="right")
    arrow(ax, deaths, caught, Note("share $X F_1 / Z_1$"))
    arrow(ax, caught, weight, Note("× weight"))
    arrow(ax, weight, value, Note("× price"))
    note(ax, 66, 9, Note("Every class has a row like this. Add them up for the year's totals."))
    return figure
