"""Diagrams for the lesson on lengths."""

import numpy as np

from workbench._text import Note
from workbench.biology import length_at_age
from workbench.figures._style import BLUE, GREEN, GREY, ORANGE
from workbench.figures.diagrams._parts import Diagram, arrow, note, sheet


def moving_modes() -> Diagram:
    """Three cohorts as humps along a length axis, on two dates half a year apart."""
    figure, ax = sheet(
        42,
        Note(
            "Two histograms of length, half a year apart. Each has three humps, one for each cohort. Every hump has "
            "moved to the right in the second: the youngest far, and the oldest only a little."
        ),
    )
    along, asymptote = np.linspace(14, 97, 400), 92
    cohorts = (
        (Note("youngest"), BLUE, 0.6, 11),
        (Note("a year older"), ORANGE, 1.6, 7),
        (Note("two years older"), GREEN, 2.6, 4),
    )
    for name, colour, age, height in cohorts:
        first, second = 10 + length_at_age([age, age + 0.5], l_inf=asymptote - 10, k=0.6)
        for middle, base, survivors in ((first, 26, 1), (second, 7, 0.8)):
            hump = survivors * height * np.exp(-0.5 * ((along - middle) / (2 + middle / 40)) ** 2)
            ax.fill_between(along, base, base + hump, color=colour, alpha=0.55, lw=0)
        note(ax, first, 28.5 + height, name, colour, bold=True)
        arrow(ax, (first, 25.5), (second, 7.5 + 0.8 * height), colour=colour)
    for base, month in ((26, Note("January")), (7, Note("July"))):
        ax.plot(along[[0, -1]], [base, base], color=GREY, lw=1)
        note(ax, 2, base + 2, month, align="left", bold=True)
    ax.plot([asymptote, asymptote], [7, 36], ":", color=GREY)
    note(ax, asymptote, 38.5, r"$L_\infty$")
    arrow(ax, (14, 4.5), (97, 4.5), Note("length of the fish (a taller hump holds more fish)"), side="below")
    return figure
