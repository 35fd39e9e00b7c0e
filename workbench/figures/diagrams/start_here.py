"""The diagram of the first lesson."""

from matplotlib.axes import Axes
from matplotlib.patches import Ellipse, Polygon

from workbench._text import Note
from workbench.figures._style import BLUE, RED
from workbench.figures.diagrams._parts import Diagram, arrow, note, sheet


def selection() -> Diagram:
    """One generation of fast and slow growers, with the nets between birth and spawning."""
    figure, ax = sheet(
        36,
        Note(
            "Five fast and five slow fish. The nets take three of the fast ones. The two that are left have five young "
            "each, and the slow fish four each, so that only a third of the young are fast growers."
        ),
    )
    for x, title in [(14, Note("A generation")), (48, Note("Those that spawn")), (85, Note("Their young"))]:
        note(ax, x, 33.5, title, bold=True)
    for row in range(5):
        y = 28 - 4.8 * row
        _fish(ax, 9, y, 8, BLUE)
        _fish(ax, 19, y, 5.5, RED)
        _fish(ax, 43, y, 8, BLUE, caught=row >= 2)
        _fish(ax, 53, y, 5.5, RED)
        for column in range(6):
            _fish(ax, 74.5 + 4.3 * column, y, 3, BLUE if column < 2 else RED)
    for x, fast, slow in [
        (9, Note("5 fast"), Note("5 slow")),
        (43, Note("2 fast"), Note("5 slow")),
        (76, Note("10 fast"), Note("20 slow")),
    ]:
        note(ax, x, 3.5, fast, BLUE, bold=True)
        note(ax, x + (13 if x > 50 else 10), 3.5, slow, RED, bold=True)
    arrow(ax, (24, 17), (37, 17), Note("nets take\nlarge fish"))
    arrow(ax, (58, 17), (71, 17), Note("young are like\ntheir parent"))
    return figure


def _fish(ax: Axes, x: float, y: float, length: float, colour: str, caught: bool = False) -> None:
    alpha = 0.15 if caught else 1
    tail = [(x - 0.25 * length, y), (x - 0.55 * length, y + 0.18 * length), (x - 0.55 * length, y - 0.18 * length)]
    ax.add_artist(Ellipse((x + 0.1 * length, y), 0.8 * length, 0.36 * length, color=colour, alpha=alpha, linewidth=0))
    ax.add_artist(Polygon(tail, color=colour, alpha=alpha, linewidth=0))
