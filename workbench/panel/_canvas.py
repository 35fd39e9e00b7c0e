"""One figure that is plotted on again and again, with limits that hold still and data that can be pinned."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.category import StrCategoryLocator
from matplotlib.collections import Collection, QuadMesh
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import FixedLocator
from matplotlib.transforms import Bbox

from workbench.figures import COLOURS, Figure
from workbench.panel._layout import Plans
from workbench.panel._png import png
from workbench.panel._renderer import Renderer

Limits = tuple[float, float]

_LIVE_DPI = 120
_HEADROOM = 0.15  # added when data outgrow the frame, so that the next step fits too
_SMALLEST_SHARE = 0.1  # data that shrink below this share of the frame get a new one
_PINNED_GREY = "#ABABAB"


def _held(limits: Limits, wanted: Limits, scale: Any, may_shrink: bool) -> Limits:
    """The limits to show: the old ones while what is wanted fits them."""
    (low, high), (least, most) = scale.transform(limits), scale.transform(wanted)
    if most < least or (may_shrink and most - least < _SMALLEST_SHARE * (high - low)):
        return wanted
    slack = 0.02 * (most - least)  # what is wanted includes a margin around the data
    if least >= low - slack and most <= high + slack:
        return limits
    room = _HEADROOM * (max(high, most) - min(low, least))
    floor = 0 if least >= 0 and min(wanted) == least else -np.inf  # headroom does not invent negative amounts
    grown = [max(least - room, floor) if least < low else low, most + room if most > high else high]
    return tuple(scale.inverted().transform(grown))


def subject(ax: Axes) -> tuple[Any, ...]:
    """What a plot is of."""
    named_ticks = [
        [(text.get_text(), text.get_fontweight(), text.get_color()) for text in axis.get_ticklabels()]
        for axis in (ax.xaxis, ax.yaxis)
        if isinstance(axis.get_major_locator(), FixedLocator | StrCategoryLocator)
    ]
    return ax.get_xlabel(), ax.get_ylabel(), ax.get_xscale(), ax.get_yscale(), named_ticks


def fills_frame(ax: Axes) -> bool:
    """Maps set their own limits."""
    return bool(ax.images) or any(isinstance(collection, QuadMesh) for collection in ax.collections)


class Canvas:
    def __init__(self, make_figure: Callable[[], tuple[Figure, list[Axes]]]) -> None:
        self._make_figure = make_figure
        self._plans: defaultdict[str, Plans] = defaultdict(dict)
        self.start_afresh()

    def start_afresh(self) -> None:
        self.figure, self._axes = self._make_figure()
        self.figure.set_dpi(_LIVE_DPI)
        self._limits: dict[Axes, tuple[Limits, Limits]] = {}
        self._subjects: list[tuple[Any, ...]] | None = None
        self.pinned: list[Artist] = []

    def forget_limits(self) -> None:
        """For other data, unless they are to be compared with those that are pinned."""
        if not self.pinned:
            self._limits.clear()

    def plot(self, draw: Callable[[list[Axes]], Any]) -> Any:
        """Replace the data with what ``draw`` plots, and pass on what it returns."""
        for ax in self._axes:
            self._clear(ax)
        caption = draw(self._axes)
        self.figure.translate()
        subjects = [subject(ax) for ax in self._axes]
        if self._subjects not in (None, subjects):  # other quantities: old limits and pins mean nothing
            self.start_afresh()
            return self.plot(draw)
        if self._subjects is None:
            self._subjects = subjects
            self._renderer = Renderer(self.figure, self._axes, self._plans[repr(subjects)])
        for ax in self._axes:
            self._hold_limits(ax)
        return caption

    def pin(self) -> None:
        """Keep the present data, in grey, behind all that follows."""
        self.unpin()
        for ax in self._axes:
            if ax.name == "3d" or fills_frame(ax):
                marks: list[Artist] = [*ax.lines]
            else:
                marks = [artist for artist in self._data(ax) if isinstance(artist, Line2D | Collection | Patch)]
            for artist in marks:
                artist.set(color=_PINNED_GREY, zorder=1.2, label="_pinned")
                if isinstance(artist, Line2D):
                    artist.set(markerfacecolor=_PINNED_GREY, markeredgecolor=_PINNED_GREY)
            self.pinned += marks

    def unpin(self) -> None:
        for artist in self.pinned:
            artist.remove()
        self.pinned = []

    def picture(self) -> bytes:
        """The figure as a PNG."""
        return png(self._renderer.pixels([artist for ax in self._axes for artist in self._data(ax)]))

    def _data(self, ax: Axes) -> list[Artist]:
        artists = [*ax.images, *ax.collections, *ax.patches, *ax.lines, *ax.texts]
        return [artist for artist in artists if artist not in self.pinned]

    def _clear(self, ax: Axes) -> None:
        for artist in [*ax.child_axes, *self._data(ax)]:
            if artist.figure is not None:  # contours take their labels with them
                artist.remove()
        ax.containers.clear()
        ax.set_prop_cycle(color=COLOURS)
        ax.dataLim.set(Bbox.null())
        ax.ignore_existing_data_limits = True
        ax.set_autoscale_on(True)

    def _hold_limits(self, ax: Axes) -> None:
        if ax.name == "3d":
            return
        x, y = ax.get_xlim(), ax.get_ylim()
        if ax in self._limits and not fills_frame(ax):
            old_x, old_y = self._limits[ax]
            if self._data(ax):
                x = _held(old_x, x, ax.xaxis.get_transform(), not self.pinned)
                y = _held(old_y, y, ax.yaxis.get_transform(), not self.pinned)
            else:
                x, y = old_x, old_y
        self._limits[ax] = x, y
        ax.set_xlim(x)
        ax.set_ylim(y)
