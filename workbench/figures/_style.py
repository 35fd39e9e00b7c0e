"""The look of every figure: frame, palette, labels and legend."""

from collections.abc import Collection
from functools import partial
from io import BytesIO
from textwrap import fill
from typing import Any

import matplotlib.figure
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.ticker import AutoLocator, FixedLocator, MaxNLocator, ScalarFormatter

from workbench._text import Note, kind_of, reshaped, translated
from workbench.figures._translating import NAMING, translate

# Okabe and Ito's palette, which readers with any colour blindness can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#222222", "#8C6D31")
BLUE, RED, GREEN, _, ORANGE, _, INK, _ = COLOURS
GREY = "#8A8A8A"

PIXELS_PER_INCH = 100  # as shown on a page; pictures hold more, for sharpness
_LEGEND_POINTS = 9.5
_IN_LEGEND: dict[object, bool] = {"named": True, "unlisted": False}  # by a label's kind


def named(name: object) -> str:
    """A label that the legend shows as written, though matplotlib would hide one that begins with an underscore."""
    return name if isinstance(name, Note) and name.kind in _IN_LEGEND else Note("{name}", name=name, kind="named")


def unlisted(name: object) -> str:
    """A label for saved data only, which `named` leaves out of the legend."""
    return Note("_{name}", name=name, kind="unlisted")


def wrapped(text: str, width: int, **options: Any) -> str:
    """In lines of this many letters, in whatever language it is shown."""
    return reshaped(text, partial(fill, width=width, **options))


def _legend_entries(ax: Axes) -> dict[str, Artist]:
    usual = set(map(id, ax.get_legend_handles_labels()[0]))
    artists: list[Any] = [*ax.get_children(), *ax.containers]
    labels = [(artist.get_label(), artist) for artist in artists if not isinstance(artist, Axis)]
    return {name: artist for name, artist in labels if name and _IN_LEGEND.get(kind_of(name), id(artist) in usual)}


class Figure(matplotlib.figure.Figure):
    """A figure that shows itself in Jupyter, with alt text, and without pyplot."""

    def png(self, dpi: float = 2 * PIXELS_PER_INCH) -> bytes:
        """The picture as a PNG file's bytes.

        >>> from workbench import figures
        >>> figure, _ = figures.new()
        >>> figure.png(dpi=50)[1:4]
        b'PNG'
        """
        picture = BytesIO()
        self.savefig(picture, format="png", dpi=dpi)
        return picture.getvalue()

    def describe(self) -> str:
        """What each plot shows, in words, for readers who cannot see it.

        >>> from workbench import figures
        >>> figure, (ax,) = figures.new()
        >>> figures.label(ax, "Age", "Length")
        >>> figure.describe()
        'Length against Age'
        """
        self.translate()
        sentences = []
        for ax in self.axes:
            y, x = ax.get_ylabel(), ax.get_xlabel()
            axes = translated(Note("{y} against {x}", y=y, x=x)) if x and y else x or y
            series = ", ".join(map(translated, _legend_entries(ax)))
            sentences.append(": ".join(filter(None, [ax.get_title("left"), axes, series])))
        return ". ".join(filter(None, sentences))

    def draw(self, renderer: Any) -> None:
        """As matplotlib's, in the reader's language.

        >>> from workbench import figures
        >>> figure, _ = figures.new()
        >>> figure.draw(figure.canvas.get_renderer())
        """
        self.translate()
        super().draw(renderer)

    def translate(self) -> None:
        """Put its notes in the reader's language. Drawing does so too.

        >>> from workbench import Note, figures, set_language
        >>> figure, (ax,) = figures.new()
        >>> figures.label(ax, Note("Year"), "Lago Azul")
        >>> set_language("pt")
        >>> figure.translate()
        >>> ax.get_xlabel(), ax.get_ylabel()
        ('Ano', 'Lago Azul')
        """
        translate(self)

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        details = {"width": round(self.get_figwidth() * PIXELS_PER_INCH), "alt": self.describe()}
        return {"image/png": self.png(), "text/plain": details["alt"]}, {"image/png": details}

    def lay_out_afresh(self) -> None:
        """Let the next drawing place the plots again, where a panel had fixed them.

        >>> from workbench import figures
        >>> figure, _ = figures.new()
        >>> figure.lay_out_afresh()
        """
        self.set_layout_engine(ConstrainedLayoutEngine(h_pad=0.06, w_pad=0.06, hspace=0.04, wspace=0.03))


def new(
    rows: int = 1, columns: int = 1, *, height: float | None = None, three_d: Collection[int] = ()
) -> tuple[Figure, list[Axes]]:
    """A figure and its axes in reading order. ``height`` is in inches; ``three_d`` lists the 3-D axes.

    >>> from workbench import figures
    >>> figure, axes = figures.new(2, 3)
    >>> len(axes)
    6
    """
    figure = Figure(figsize=(7.8, height or 1.9 + 1.6 * rows), facecolor="white")
    figure.lay_out_afresh()
    FigureCanvasAgg(figure)
    for place in range(rows * columns):
        ax = figure.add_subplot(rows, columns, place + 1, projection="3d" if place in three_d else None)
        ax.set_prop_cycle(color=COLOURS)
        ax.tick_params(labelsize=9 if place in three_d else 10, color=GREY)
        if place not in three_d:
            ax.spines[["top", "right"]].set_visible(False)
            ax.spines[["left", "bottom"]].set_color(GREY)
            ax.grid(color="#ECECEC")
            ax.set_axisbelow(True)
    return figure, list(figure.axes)


def label(
    ax: Axes, x: str, y: str, title: str | None = None, *, from_zero: bool = False, whole_x: bool = False
) -> None:
    """Name the axes, and put a legend of the labelled series above them, where no data can hide it.

    All of it, and any names on the ticks, is shown as written: a ``$`` starts no formula.
    ``whole_x`` keeps x ticks on whole numbers.

    >>> from workbench import figures
    >>> figure, (ax,) = figures.new()
    >>> figures.label(ax, "Year", "Catch (t)", "Landings")
    >>> figure.describe()
    'Landings: Catch (t) against Year'
    """
    ax.set_xlabel(x, fontsize=10.5, parse_math=False)
    ax.set_ylabel(y, fontsize=10.5, parse_math=False)
    if from_zero:
        ax.set_ylim(0, max(ax.dataLim.y1, 0) * 1.06 or 1, auto=None)
    if whole_x and isinstance(ax.xaxis.get_major_locator(), AutoLocator):
        ax.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    for axis in (ax.xaxis, ax.yaxis):
        if isinstance(formatter := axis.get_major_formatter(), ScalarFormatter):
            formatter.set_useOffset(False)
            formatter.set_powerlimits((-5, 7))
        elif isinstance(formatter, NAMING):
            for text in axis.get_ticklabels():
                text.set_parse_math(False)
    legend_rows = _legend(ax)
    title = ax.get_title("left") if title is None else title
    ax.set_title(title, loc="left", y=1, pad=6 + 13.5 * legend_rows, fontsize=11, weight="bold", parse_math=False)


def _legend(ax: Axes) -> int:
    entries = {translated(name): artist for name, artist in _legend_entries(ax).items()}
    grid = ax.get_gridspec()
    room = 72 * (7.8 / (grid.ncols if grid else 1) - 0.65) - _overhang(ax)
    widths = [0.54 * _LEGEND_POINTS * len(name) + 28 for name in entries]
    rows = next(rows for rows in range(1, len(entries) + 2) if _width(widths, rows) <= room or rows >= len(entries))
    old = ax.get_legend()
    if old is not None and [text.get_text() for text in old.get_texts()] == list(entries):
        return rows  # a panel's redraw keeps the legend it has
    if old is not None:
        old.remove()
    if not entries:
        return 0
    legend = ax.legend(
        entries.values(), entries, loc="lower left", bbox_to_anchor=(0, 1), ncols=-(-len(entries) // rows),
        fontsize=_LEGEND_POINTS, frameon=False, borderaxespad=0.2, borderpad=0, handlelength=1.4,
        handletextpad=0.4, columnspacing=1, labelspacing=0.3,
    )  # fmt: skip
    for text in legend.get_texts():
        text.set_parse_math(False)
    return rows


def _overhang(ax: Axes) -> float:
    """In points, how much more room named rows take than numbers would."""
    locator = ax.yaxis.get_major_locator()
    names = ax.yaxis.get_major_formatter().format_ticks(list(locator())) if isinstance(locator, FixedLocator) else []
    lengths = [len(line) for name in names for line in translated(str(name)).splitlines()]
    return 4.8 * max(max(lengths, default=0) - 10, 0)


def _width(widths: list[float], rows: int) -> float:
    return sum(max(widths[first : first + rows]) for first in range(0, len(widths), rows))
