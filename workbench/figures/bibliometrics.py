"""Figures for `workbench.bibliometrics`."""

from textwrap import shorten

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patheffects import withStroke
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Bbox

from workbench._text import Note, term
from workbench._text.speech import local_country
from workbench.bibliometrics import Network
from workbench.figures._marks import histogram
from workbench.figures._style import BLUE, COLOURS, GREY, INK, label, unlisted

__all__ = ["counts", "network"]


def _name(name: str, width: int, of: object) -> str:
    """Journals, authors and keywords stay as they were published."""
    return shorten(local_country(name) if of == "countries" else name, width, placeholder="…")


def counts(ax: Axes, papers: pd.Series, top: int = 10) -> None:
    """A result of `Bibliography.count`: every year, or the ``top`` few of anything else.

    >>> from workbench import figures, published
    >>> figure, (ax,) = figures.new()
    >>> figures.bibliometrics.counts(ax, published.portfolio().count("year"))
    >>> figure.describe()
    'Papers against Year'
    """
    if papers.index.name == "year":
        histogram(ax, papers, 1, name=unlisted("papers"))
        ax.yaxis.set_major_locator(MaxNLocator(integer=True))
        label(ax, Note("Year"), Note("Papers"), from_zero=True, whole_x=True)
        return
    papers = papers.head(top)
    places = -np.arange(len(papers))
    ax.hlines(places, 0, papers, color=BLUE)
    ax.plot(papers.to_numpy(), places, "o", color=BLUE, label="_papers")
    ax.set_yticks(places, [_name(name, 36, papers.index.name) for name in papers.index], fontsize=9)
    ax.set_xlim(left=0)
    label(ax, Note("Papers"), "", whole_x=True)


def network(ax: Axes, net: Network) -> None:
    """A map like VOSviewer's: size is papers, and colour is cluster. Names that find no room are left out.

    >>> from workbench import figures, published
    >>> figure, (ax,) = figures.new()
    >>> figures.bibliometrics.network(ax, published.portfolio().network("authors"))
    >>> figure.describe()
    'Network of authors'
    """
    items = net.items
    for a, b, shared in net.graph.edges(data="weight"):
        ax.plot(
            *items.loc[[a, b], ["x", "y"]].to_numpy().T, color="#C4C4C4", lw=min(0.45 * shared, 3), alpha=0.7, zorder=1
        )
    colours = [COLOURS[cluster - 1] if cluster <= 6 else GREY for cluster in items["cluster"]]
    ax.scatter(
        items["x"], items["y"], 260 * items["papers"] / items["papers"].max(), colours, alpha=0.75, lw=0, label="_items"
    )
    left, right, bottom, top = -1.22, 1.22, -1.08, 1.08
    points_across, points_up = 72 * ax.get_position().size * ax.get_figure(root=True).get_size_inches()  # type: ignore[union-attr]
    taken: list[Bbox] = []
    for name, x, y in zip(items.index, items["x"], items["y"], strict=True):
        text = _name(name, 28, net.of)
        half_width, half_height = 2.5 * len(text) * (right - left) / points_across, 4.5 * (top - bottom) / points_up
        heights = y + half_height * np.array([0, 1.3, -1.3, 2.2, -2.2])
        boxes = (Bbox([[x - half_width, at - half_height], [x + half_width, at + half_height]]) for at in heights)
        if box := next((box for box in boxes if not box.count_overlaps(taken)), None):
            taken.append(box)
            words = ax.text(x, box.y0 + half_height, text, ha="center", va="center", size=8.5, parse_math=False)
            words.set(color=INK, path_effects=[withStroke(linewidth=2, foreground="white", alpha=0.7)])
    ax.set(xlim=(left, right), ylim=(bottom, top))
    ax.set_axis_off()
    label(ax, "", "", Note("Network of {of}", of=term(net.of.replace("_", " "))))
