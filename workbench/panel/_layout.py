"""Where the plots stand. Laying out is slow and moves the frames, so it waits until some text needs other room."""

import math
from collections.abc import Hashable, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.transforms import Bbox

from workbench.figures import Figure

_DIGIT = 0.088  # inches across


def _ticks(axis: Axis) -> list[tuple[float, str]]:
    """For each tick in view, how far along the axis it is, from 0 to 1, and its label."""
    places, scale = axis.get_majorticklocs(), axis.get_transform()
    first, last = scale.transform(axis.get_view_interval())
    shares = (scale.transform(places) - first) / (last - first)
    ticks = zip(shares, axis.get_major_formatter().format_ticks(list(places)), strict=True)
    return [(share, text) for share, text in ticks if -1e-9 <= share <= 1 + 1e-9]


def _tick_room(ax: Axes) -> tuple[int, int]:
    """How far tick labels stick out to the left and to the right, in digits."""
    digits = ax.bbox.width / ax.figure.dpi / _DIGIT
    left = max((len(text) for _, text in _ticks(ax.yaxis)), default=0)
    right = max((len(text) / 2 - (1 - share) * digits for share, text in _ticks(ax.xaxis)), default=0)
    return left, max(math.ceil(right - 0.5), 0)  # the figure's margin holds half a digit


class _Room(NamedTuple):
    headings: tuple[Any, ...]
    ticks: tuple[int, ...]

    def holds(self, need: "_Room") -> bool:
        ticks_fit = all(had >= wanted for had, wanted in zip(self.ticks, need.ticks, strict=True))
        return ticks_fit and self.headings == need.headings


Plans = dict[_Room, tuple[list[Bbox], _Room]]
"""For a need that has been met: where the plots were put, and the room that this gave."""


class Layout:
    """``plans`` are shared among figures of the same subjects, so that a new one need not be laid out again."""

    def __init__(self, figure: Figure, axes: Sequence[Axes], plans: Plans) -> None:
        self._figure, self._axes, self._plans = figure, axes, plans
        self._room: _Room | None = None
        self._legend_sizes: dict[Hashable, tuple[int, int]] = {}

    def update(self, ignored: Sequence[Artist]) -> None:
        """Make room for all but the ``ignored``, if there is not room already."""
        need = self._need()
        if self._room and self._room.holds(need):
            return
        if need in self._plans and len(self._figure.get_children()) == 1 + len(self._axes):  # no heading or colour bar
            boxes, self._room = self._plans[need]
            self._place(boxes)
            if self._room.holds(self._need()):  # a plot of another size may have other ticks
                return
        self._lay_out([artist for artist in ignored if artist.get_in_layout()])
        self._room = self._need()
        self._plans.setdefault(need, ([ax.get_position(original=True) for ax in self._axes], self._room))

    def _need(self) -> _Room:
        ticks = tuple(side for ax in self._axes for side in _tick_room(ax))
        return _Room(tuple(map(self._heading, self._axes)), ticks)

    def _place(self, boxes: Sequence[Bbox]) -> None:
        self._figure.set_layout_engine("none")
        for ax, box in zip(self._axes, boxes, strict=True):
            ax.set_position(box)
            ax.set_in_layout(True)  # which placing it by hand turns off

    def _lay_out(self, ignored: Sequence[Artist]) -> None:
        self._figure.lay_out_afresh()
        engine: Any = self._figure.get_layout_engine()
        for artist in ignored:
            artist.set_in_layout(False)
        with suppress(ValueError):  # as matplotlib does, which leaves the plots where they were
            engine.execute(self._figure)
        self._figure.set_layout_engine("none")
        for artist in ignored:
            artist.set_in_layout(True)

    def _heading(self, ax: Axes) -> tuple[Any, ...]:
        """The room taken above a plot, and beside it by a legend that is too wide. Other words fit in the same."""
        width, height = self._legend_size(ax)
        return ax.axison, len(ax.get_title("left").splitlines()), height, width if width > ax.bbox.width else 0

    def _legend_size(self, ax: Axes) -> tuple[int, int]:
        if (legend := ax.get_legend()) is None:
            return 0, 0
        key = ax, *(text.get_text() for text in legend.get_texts())
        if key not in self._legend_sizes:
            box = legend.get_window_extent()
            self._legend_sizes[key] = round(box.width), round(box.height)
        return self._legend_sizes[key]
