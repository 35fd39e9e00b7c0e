"""Boxes, arrows and bit strings. Places are on a sheet 100 units wide, with the origin at its lower left."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_rgb
from matplotlib.patches import FancyArrowPatch, Rectangle
from matplotlib.text import Text

from workbench._text import translated
from workbench.figures._style import BLUE, GREY, INK, Figure

Place = tuple[float, float]
Side = Literal["above", "below", "left", "right"]

_INCHES_WIDE = 7.8
_SIDES = {  # offset in points, and the alignment that keeps the words clear of the arrow
    "above": ((0, 5), "center", "bottom"),
    "below": ((0, -5), "center", "top"),
    "left": ((-6, 0), "right", "center"),
    "right": ((6, 0), "left", "center"),
}


class Diagram(Figure):
    """A figure with no plotted numbers, whose alt text is written by its author."""

    description = ""

    def describe(self) -> str:
        """What the diagram shows, for readers who cannot see it.

        >>> from workbench import figures
        >>> figure, ax = figures.diagrams.sheet(20, "A sketch")
        >>> figure.describe()
        'A sketch'
        """
        return translated(self.description)


def sheet(height: float, description: str) -> tuple[Diagram, Axes]:
    """A blank diagram, 100 units wide and ``height`` units high. A line of text is about 2.3 units high.

    >>> from workbench import figures
    >>> figure, ax = figures.diagrams.sheet(20, "A sketch")
    >>> [float(limit) for limit in ax.get_ylim()]
    [0.0, 20.0]
    """
    figure = Diagram(figsize=(_INCHES_WIDE, _INCHES_WIDE * height / 100), facecolor="white")
    figure.description = description
    FigureCanvasAgg(figure)
    ax = figure.add_axes((0, 0, 1, 1), xlim=(0, 100), ylim=(0, height))
    ax.set_axis_off()
    return figure, ax


def box(ax: Axes, x: float, y: float, text: str, colour: str = BLUE) -> Text:
    """Words in a rounded box, centred on a place. The box grows to fit them, and ``$...$`` is a formula.

    >>> from workbench import figures
    >>> figure, ax = figures.diagrams.sheet(20, "A sketch")
    >>> figures.diagrams.box(ax, 50, 10, "Eggs").get_position()
    (50, 10)
    """
    frame = {"boxstyle": "round,pad=0.5", "facecolor": _pale(colour), "edgecolor": colour, "linewidth": 1.3}
    return ax.text(x, y, text, ha="center", va="center", fontsize=10.5, color=INK, bbox=frame, zorder=3)


def note(
    ax: Axes, x: float, y: float, text: str, colour: str = INK, *, align: str = "center", bold: bool = False
) -> Text:
    """Words with no box.

    >>> from workbench import figures
    >>> figure, ax = figures.diagrams.sheet(20, "A sketch")
    >>> figures.diagrams.note(ax, 50, 10, "not to scale").get_text()
    'not to scale'
    """
    return ax.text(x, y, text, ha=align, va="center", fontsize=10, color=colour, weight="bold" if bold else "normal")


def arrow(
    ax: Axes,
    start: Text | Place,
    end: Text | Place,
    text: str = "",
    colour: str = INK,
    *,
    bend: float = 0,
    side: Side = "above",
) -> None:
    """An arrow between boxes or places, with words on one ``side`` of its middle.

    A ``bend`` of 0.3 is a gentle curve to the right of the direction of travel, and -0.3 to the left.

    >>> from workbench import figures
    >>> figure, ax = figures.diagrams.sheet(20, "A sketch")
    >>> figures.diagrams.arrow(ax, figures.diagrams.box(ax, 20, 10, "Eggs"), (80, 10), "hatch")
    """
    (x0, y0), (x1, y1) = (one.get_position() if isinstance(one, Text) else one for one in (start, end))
    start_frame, end_frame = (one.get_bbox_patch() if isinstance(one, Text) else None for one in (start, end))
    # A box learns its size only as it is drawn, so arrows are drawn after boxes.
    line = FancyArrowPatch(
        (x0, y0), (x1, y1), patchA=start_frame, patchB=end_frame, connectionstyle=f"arc3,rad={bend}",
        arrowstyle="-|>", mutation_scale=13, color=colour, linewidth=1.2, shrinkA=3, shrinkB=3, zorder=4,
    )  # fmt: skip
    ax.add_artist(line)
    if text:
        middle = ((x0 + x1 + bend * (y1 - y0)) / 2, (y0 + y1 - bend * (x1 - x0)) / 2)
        offset, across, up = _SIDES[side]
        if side in ("left", "right") and abs(x1 - x0) > abs(y1 - y0) / 2:  # a slanted arrow would cut the words
            rises = (x1 - x0) * (y1 - y0) > 0
            up = "bottom" if rises == (side == "left") else "top"
        ax.annotate(text, middle, offset, textcoords="offset points", ha=across, va=up, fontsize=9.5, color=colour)


def chain(
    ax: Axes, y: float, stages: Sequence[str], steps: Sequence[str] = (), *, span: Place = (12, 88)
) -> list[Text]:
    """A row of boxes joined from left to right. ``steps`` are the words on the arrows.

    >>> from workbench import figures
    >>> figure, ax = figures.diagrams.sheet(20, "A sketch")
    >>> eggs, larvae = figures.diagrams.chain(ax, 10, ["Eggs", "Larvae"], ["hatch"])
    """
    boxes = [box(ax, x, y, stage) for x, stage in zip(np.linspace(*span, len(stages)), stages, strict=True)]
    for (start, end), step in zip(pairwise(boxes), steps or [""] * (len(stages) - 1), strict=True):
        arrow(ax, start, end, step)
    return boxes


def life_cycle(
    ax: Axes, stages: Mapping[str, str], steps: Sequence[str] = (), *, centre: Place, radii: Place
) -> list[Text]:
    """A ring of boxes, clockwise from the top. ``stages`` gives each one's words and colour.

    ``steps`` are the words on the arrow that leaves each stage, written outside the ring.

    >>> from workbench import figures
    >>> figure, ax = figures.diagrams.sheet(20, "A sketch")
    >>> stages = dict(zip(["Eggs", "Larvae", "Adults"], figures.COLOURS))
    >>> boxes = figures.diagrams.life_cycle(ax, stages, centre=(50, 10), radii=(30, 7))
    """
    angles = np.linspace(0, 2 * np.pi, len(stages), endpoint=False)
    boxes = [
        box(ax, centre[0] + radii[0] * np.sin(angle), centre[1] + radii[1] * np.cos(angle), stage, colour)
        for angle, (stage, colour) in zip(angles, stages.items(), strict=True)
    ]
    for (start, end), step in zip(pairwise([*boxes, boxes[0]]), steps or [""] * len(stages), strict=True):
        from_centre = (start.get_position()[0] + end.get_position()[0]) / 2 - centre[0]
        side: Side = "below" if abs(from_centre) < 1 else "right" if from_centre > 0 else "left"
        arrow(ax, start, end, step, bend=-0.15, side=side)
    return boxes


def bit_string(ax: Axes, x: float, y: float, bits: str, colour: str = BLUE, *, size: float = 3.6) -> list[float]:
    """A row of squares from ``x`` rightwards, such as "0010…1", with the ones filled. Returns each square's centre.

    >>> from workbench import figures
    >>> figure, ax = figures.diagrams.sheet(20, "A sketch")
    >>> figures.diagrams.bit_string(ax, 10, 10, "0110", size=4)
    [12.0, 16.0, 20.0, 24.0]
    """
    centres = [x + (place + 0.5) * size for place in range(len(bits))]
    for centre, bit in zip(centres, bits, strict=True):
        if bit in "01":
            fill = colour if bit == "1" else "white"
            ax.add_artist(Rectangle((centre - size / 2, y - size / 2), size, size, facecolor=fill, edgecolor=GREY))
        note(ax, centre, y, bit, "white" if bit == "1" else INK)
    return centres


def _pale(colour: str) -> tuple[float, ...]:
    return tuple(0.87 + 0.13 * part for part in to_rgb(colour))
