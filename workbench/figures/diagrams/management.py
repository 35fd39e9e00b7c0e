"""The diagram of the lesson on advice."""

from workbench._text import Note
from workbench.figures._style import BLUE, GREEN, ORANGE, RED
from workbench.figures.diagrams._parts import Diagram, arrow, box, sheet

__all__ = ["two_parents"]


def two_parents() -> Diagram:
    """The life cycle of the management model, with the places where fishing and warming act."""
    figure, ax = sheet(
        40,
        Note(
            "A life cycle. Young fish differ in size. They grow, and natural deaths and the catch remove some. Warming "
            "raises natural deaths, and the rule sets the catch. Survivors spawn in pairs, and their young inherit "
            "part "
            "of their difference in size and maturity."
        ),
    )
    young = box(ax, 12, 20, Note("Young fish,\neach a little\ndifferent"), BLUE)
    growing = box(ax, 45, 20, Note("Growing fish"), BLUE)
    parents = box(ax, 86, 20, Note("Survivors\nspawn in pairs"), GREEN)
    deaths = box(ax, 27, 35, Note("Natural deaths, $M$\nraised by warming"), ORANGE)
    catch = box(ax, 66, 35, Note("Catch, $F$\nset by effort and size limits"), RED)
    arrow(ax, young, growing, Note("they grow"))
    arrow(ax, growing, parents, Note("they mature"), side="below")
    arrow(ax, growing, deaths, colour=ORANGE)
    arrow(ax, growing, catch, colour=RED)
    inherit = Note("the young inherit a share $h^2$ of their parents' difference")
    arrow(ax, parents, young, inherit, GREEN, bend=-0.35, side="below")
    return figure
