"""Diagrams for the lessons on Coutinho (2008)."""

from itertools import pairwise

from matplotlib.axes import Axes

from workbench._text import Note
from workbench.figures._style import BLUE, GREEN, GREY, INK, RED
from workbench.figures.diagrams._parts import Diagram, arrow, box, note, sheet

__all__ = ["failing_care", "fished_lake", "flows", "harvest_rules", "juveniles", "life_cycle"]


def flows() -> Diagram:
    """The three stages as tanks, with what flows into and out of each in a year."""
    figure, ax = sheet(
        32,
        Note(
            "Eggs hatch into larvae, half of the larvae that mature become males, and adults lay eggs. An arrow of "
            "deaths leaves each stage."
        ),
    )
    eggs = box(ax, 13, 15, Note("Eggs\n$g_1$"), GREEN)
    larvae = box(ax, 50, 15, Note("Larvae\n$g_2$"), GREEN)
    males = box(ax, 87, 15, Note("Males\n$P$"))
    arrow(ax, eggs, larvae, Note("hatch: $c_1 g_1$"))
    arrow(ax, larvae, males, Note("mature as males: $c_2 g_2 / 2$"))
    arrow(ax, males, eggs, Note(r"pairs lay eggs: $a P^2 (1 - 2P/k)$"), bend=0.3)
    for stage, deaths in ((eggs, "$m_1 g_1$"), (larvae, "$m_2 g_2$"), (males, "$m_3 P$")):
        arrow(ax, stage, (stage.get_position()[0], 2), Note("die: {deaths}", deaths=deaths), GREY, side="right")
    return figure


def harvest_rules() -> Diagram:
    """A stock under a fixed quota and under a fixed effort."""
    figure, ax = sheet(
        30,
        Note(
            "Two stocks, each fed by its own growth. Under a fixed quota the catch is always the same. Under a fixed "
            "effort it is a share of the stock, and shrinks when the stock does."
        ),
    )
    rules = [
        (22, Note("Fixed quota"), Note("catch: $C$"), Note("The same catch,\nwhatever the stock")),
        (7, Note("Fixed effort"), Note("catch: $f N$"), Note("A smaller stock\ngives a smaller catch")),
    ]
    for y, rule, catch, meaning in rules:
        note(ax, 1, y, rule, align="left", bold=True)
        stock = box(ax, 48, y, Note("Stock\n$N$"))
        arrow(ax, (18, y), stock, Note("growth: $r N (1 - N/k)$"), BLUE)
        arrow(ax, stock, (72, y), catch, RED)
        note(ax, 75, y, meaning, align="left")
    return figure


def _lake(ax: Axes, *, unguarded: str = "", fished: bool = False) -> None:
    """The life cycle, with any new loss of larvae and any fishing in orange."""
    eggs = box(ax, 9, 22, Note("Eggs\n$g_1$"), GREEN)
    larvae = box(ax, 40, 22, Note("Larvae\n$g_2$"), GREEN)
    males = box(ax, 74, 31, Note("Males\n$P$"))
    females = box(ax, 74, 13, Note("Females\n$Q$"))
    arrow(ax, eggs, larvae, Note("hatch: $c_1$"))
    arrow(ax, larvae, males)
    arrow(ax, larvae, females)
    note(ax, 58, 22, Note("mature: $c_2$,\nhalf to each sex"), align="left")
    arrow(ax, males, eggs, bend=0.35)
    note(ax, 36, 41, Note("a male and a female make eggs: $a$"))
    arrow(ax, eggs, (9, 8), Note("die: $m_1$"), GREY, side="right")
    arrow(ax, larvae, (33, 8), Note("die: $m_2$"), GREY, side="left")
    arrow(ax, males, (74, 44), Note("die: $m_3$"), GREY, side="right")
    arrow(ax, females, (74, 0), Note("die: $m_4$"), GREY, side="right")
    if unguarded:
        arrow(ax, larvae, (47, 8), colour=RED)
        note(ax, 47, 5, unguarded, RED)
    if fished:
        arrow(ax, males, (98, 31), Note("caught: $f_3$"), RED)
        arrow(ax, females, (98, 13), Note("caught: $f_4$"), RED)


_CYCLE = Note("Eggs hatch into larvae, which mature into males and females, which make eggs. Some die at every stage.")


def life_cycle() -> Diagram:
    """The reference lake of chapter 4, with the rate on each arrow."""
    figure, ax = sheet(45, _CYCLE)
    _lake(ax)
    return figure


def failing_care() -> Diagram:
    """The life cycle with the loss of larvae that chapter 5 adds."""
    figure, ax = sheet(45, _CYCLE + Note(" An orange arrow takes away the larvae that are poorly guarded."))
    _lake(ax, unguarded=Note("poorly guarded,\nand eaten: $h$"))
    return figure


def fished_lake() -> Diagram:
    """The life cycle with the catches and the orphans of chapter 6."""
    figure, ax = sheet(
        45, _CYCLE + Note(" Orange arrows take away the adults that are caught, and the orphaned larvae.")
    )
    _lake(ax, unguarded=Note("orphaned when\nfathers are caught"), fished=True)
    return figure


def juveniles() -> Diagram:
    """The life cycle with a juvenile stage (system 4.2), above the one without (system 4.5)."""
    figure, ax = sheet(
        24,
        Note(
            "In the full model, fish pass from eggs to larvae to juveniles to adults. The short model joins larvae and "
            "juveniles into one stage."
        ),
    )
    rows: list[tuple[float, str, dict[float, str]]] = [
        (18, Note("Full model"), {26: Note("Eggs"), 47: Note("Larvae"), 68: Note("Juveniles"), 90: Note("Adults")}),
        (
            6,
            Note("Short model"),
            {26: Note("Eggs"), 57.5: Note("Larvae, with the juveniles counted in"), 90: Note("Adults")},
        ),
    ]
    for y, name, stages in rows:
        note(ax, 1, y, name, INK, align="left", bold=True)
        boxes = [box(ax, x, y, stage, BLUE if x == max(stages) else GREEN) for x, stage in stages.items()]
        for earlier, later in pairwise(boxes):
            arrow(ax, earlier, later)
    return figure
