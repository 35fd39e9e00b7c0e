"""Diagrams for the lessons on Anjos (2017)."""

from itertools import pairwise

from workbench._text import Note
from workbench.figures._style import BLUE, GREEN, GREY, INK, RED
from workbench.figures.diagrams._parts import Diagram, arrow, bit_string, box, life_cycle, note, sheet


def two_strings() -> Diagram:
    """What a fish's genotype and phenotype mean."""
    figure, ax = sheet(
        29,
        Note(
            "Two rows of zeros and ones. In the genotype each place is an age, and the first one, here at age 7, ends "
            "the fish's life. In the phenotype only the number of ones matters: the more there are, the faster the "
            "fish grows."
        ),
    )
    note(ax, 1, 21, Note("Genotype"), RED, align="left", bold=True)
    places = bit_string(ax, 14, 21, "000000010110…", RED)
    note(ax, 12.5, 25.5, Note("age"), align="right")
    for age, x in enumerate(places[:-1]):
        note(ax, x, 25.5, str(age))
    arrow(ax, (62, 21), box(ax, 84, 21, Note("The first 1 is at age 7,\nso the fish dies at 7"), RED))
    note(ax, 1, 7, Note("Phenotype"), BLUE, align="left", bold=True)
    bit_string(ax, 14, 7, "110101101011…")
    arrow(ax, (62, 7), box(ax, 84, 7, Note("Count the ones, $s$:\nmore ones, faster growth")))
    return figure


def one_year() -> Diagram:
    """The steps that every fish goes through each year."""
    figure, ax = sheet(
        42,
        Note(
            "A ring of six steps. Each year a fish may mature, spawns if mature, may be caught, may die of old age, "
            "may die of crowding, and otherwise grows a year older."
        ),
    )
    stages: dict[str, str] = {
        Note("1. It may mature"): BLUE,
        Note("2. If mature, it spawns"): GREEN,
        Note("3. It may be caught"): RED,
        Note("4. It may die of old age"): RED,
        Note("5. It may die of crowding"): RED,
        Note("6. It grows a year older"): BLUE,
    }
    life_cycle(ax, stages, centre=(50, 21), radii=(36, 17))
    note(ax, 50, 21, Note("One year in the\nlife of a fish"), bold=True)
    return figure


def validation() -> Diagram:
    """Which traits are chosen, which evolve, and what they are compared with."""
    figure, ax = sheet(
        33,
        Note(
            "We choose a final length and a time scale. The stock evolves, as larger broods favour fast growth and "
            "early breeding favours slow growth. The growth rate, maturity and longevity that result are compared with "
            "real fish."
        ),
    )
    for x, title in [(11, Note("We choose")), (45, Note("The stock evolves")), (84, Note("We read off"))]:
        note(ax, x, 30.5, title, bold=True)
    chosen = box(ax, 11, 21.5, Note("final length $L_\\infty$\ntime scale $\\beta$"))
    evolved = box(ax, 45, 21.5, Note("More ones: larger broods\nFewer ones: breeds smaller"), GREEN)
    results = box(ax, 84, 21.5, Note("growth rate $k$\nlength and age at maturity\nlongevity"))
    real = box(ax, 84, 4, Note("The same traits in real fish"), GREY)
    arrow(ax, chosen, evolved)
    arrow(ax, evolved, results)
    arrow(ax, results, real, Note("same patterns?"), side="left")
    return figure


def room_to_shrink() -> Diagram:
    """Lengths at maturity without and with fishing, in the smallest and largest species of Table 4.1."""
    figure, ax = sheet(
        35,
        Note(
            "Two species as bars along a ruler. No fish under 35 cm can breed. The small species already matures at "
            "that length, and cannot change. The large one matures at 101 cm unfished, and at 82 cm when fished."
        ),
    )

    def place(length: float) -> float:
        return 13 + 0.425 * length

    ax.fill_between([place(0), place(35)], 7, 30, color="#ECECEC", lw=0)
    note(ax, place(17.5), 32, Note("too light to breed"))
    for y, name, l_inf, unfished in [(23, Note("Small\nspecies"), 40, 35.8), (12, Note("Large\nspecies"), 190, 100.9)]:
        note(ax, 1, y, name, align="left", bold=True)
        ax.plot([place(0), place(l_inf)], [y, y], color=GREY, lw=5, solid_capstyle="butt")
        ax.plot(place(unfished), y, "o", color=BLUE, ms=13)
    ax.plot([place(35.6), place(82)], [23, 12], "o", color=RED, ms=8)
    note(ax, place(45), 23, Note("matures as small as it can, fished or not"), align="left")
    arrow(ax, (place(100.9), 14.6), (place(82), 14.6))
    note(ax, place(104), 15, Note("matures here if unfished"), BLUE, align="left")
    note(ax, place(79), 15, Note("here if fished"), RED, align="right")
    ax.plot([place(0), place(190)], [6, 6], color=INK, lw=0.8)
    for length in (0, 35, 100, 150, 190):
        ax.plot([place(length)] * 2, [5.3, 6], color=INK, lw=0.8)
        note(ax, place(length), 3.3, f"{length} cm")
    return figure


def three_boats() -> Diagram:
    """A fish must escape every boat in turn."""
    figure, ax = sheet(
        27,
        Note(
            "A fish meets three boats in turn. Each catches it with the chance gamma times S, and it lives on only if "
            "it escapes all three."
        ),
    )
    stops = [box(ax, 6, 21, Note("A fish")), *(box(ax, 4 + 22 * n, 21, Note("Boat {n}", n=n), GREY) for n in (1, 2, 3))]
    stops.append(box(ax, 93, 21, Note("Lives on"), GREEN))
    arrow(ax, stops[0], stops[1])
    for boat, following in pairwise(stops[1:]):
        arrow(ax, boat, following, Note("escapes\n$1 - \\gamma S$"))
        arrow(ax, boat, box(ax, boat.get_position()[0], 4, Note("Caught"), RED), "$\\gamma S$", RED, side="right")
    return figure
