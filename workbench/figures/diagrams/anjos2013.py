"""Diagrams for the lessons on Anjos (2013)."""

from workbench._text import Note
from workbench.figures._style import BLUE, GREEN, GREY, RED
from workbench.figures.diagrams._parts import Diagram, arrow, bit_string, box, chain, note, sheet

__all__ = ["parts_of_a_series", "pintado_year", "twin_rivers"]


def parts_of_a_series() -> Diagram:
    """A catch as the sum of a usual level, the effect of an event, and noise with memory."""
    figure, ax = sheet(
        40,
        Note(
            "The event feeds the effect, and a random shock feeds the noise. Each also keeps a share of its own value "
            "of last year. The effect, the noise and the usual level add up to the catch."
        ),
    )
    effect, noise = box(ax, 45, 25, Note("Effect $U_y$"), RED), box(ax, 45, 14, Note("Noise $N_y$"), GREEN)
    catch = box(ax, 84, 19.5, Note("The catch\nthat we see, $Z_y$"))
    arrow(ax, box(ax, 11, 25, Note("The event $X_y$"), RED), effect, Note(r"times $\omega$"))
    arrow(ax, box(ax, 11, 14, Note("A shock $a_y$"), GREEN), noise)
    arrow(ax, box(ax, 45, 36.5, Note("Last year's effect"), RED), effect, Note(r"times $\delta$"), side="right")
    arrow(ax, box(ax, 45, 3, Note("Last year's noise"), GREEN), noise, Note(r"times $\varphi$"), side="right")
    arrow(ax, box(ax, 84, 36.5, Note(r"Usual level $\mu$"), GREY), catch, Note("add"), side="right")
    arrow(ax, effect, catch, Note("add"))
    arrow(ax, noise, catch, Note("add"), side="below")
    return figure


def pintado_year() -> Diagram:
    """What a fish inherits, and the steps of its year."""
    figure, ax = sheet(
        42,
        Note(
            "A fish inherits a growth string, whose number of ones sets its growth rate, and an ageing string, whose "
            "first one sets the age at which it dies. Each year it may mature, spawn, be caught, or die of age or "
            "crowding."
        ),
    )
    note(ax, 2, 39.5, Note("What a fish inherits"), align="left", bold=True)
    for y, name, bits, colour, meaning in (
        (
            34,
            Note("Growth string"),
            "1011001010…1",
            BLUE,
            Note("More ones: it grows faster,\nand matures at a greater length"),
        ),
        (
            27,
            Note("Ageing string"),
            "0000000010…0",
            RED,
            Note("The place of the first one\nis the last age that it can reach"),
        ),
    ):
        note(ax, 2, y, name, align="left")
        bit_string(ax, 18, y, bits, colour)
        note(ax, 64, y, meaning, align="left")
    note(ax, 2, 19.5, Note("Its year"), align="left", bold=True)
    steps = [
        Note("Matures, if\nlarge enough"),
        Note("Spawns, if\nmature"),
        Note("May be caught,\nif large enough"),
        Note("May die of age\nor crowding"),
    ]
    first, *_, last = chain(ax, 13, steps, span=(11, 88))
    older = box(ax, 49.5, 3, Note("A year older, and longer"), GREY)
    arrow(ax, last, older)
    arrow(ax, older, first)
    return figure


def twin_rivers() -> Diagram:
    """How a simulation checks an estimate that was made from one series."""
    figure, ax = sheet(
        31,
        Note(
            "One simulated river is run with the law and without it. The gap between the two is the true effect. A "
            "manager sees only the river with the law, and must estimate the effect from that one series."
        ),
    )
    start = box(ax, 9, 15, Note("One river\nuntil 1999"), GREY)
    with_law, without = box(ax, 38, 25, Note("With the new law")), box(ax, 38, 5, Note("Without it"), GREY)
    arrow(ax, start, with_law)
    arrow(ax, start, without)
    arrow(
        ax, with_law, box(ax, 86, 25, Note("Estimated effect"), RED), Note("a manager fits a model\nto this one series")
    )
    gap = box(ax, 55, 13, Note("The gap"), GREY)
    arrow(ax, with_law, gap)
    arrow(ax, without, gap)
    arrow(ax, gap, box(ax, 86, 13, Note("True effect"), GREEN), Note("only in a\nsimulation"))
    return figure
