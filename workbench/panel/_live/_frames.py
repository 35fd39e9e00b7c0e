"""Drawing one panel at many settings, on axes that hold still."""

import pickle
from collections import defaultdict
from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.transforms import Bbox

from workbench.figures import Figure
from workbench.panel._canvas import fills_frame, subject
from workbench.panel._live._dials import Dial, Shown
from workbench.panel._live._plan import Key
from workbench.panel._live._scales import Span, Want, held, wild_sweeps
from workbench.panel._live._webp import webp
from workbench.panel._outcome import Outcome, failure, outcome_of

_DPI = 100
_SQUASHED = 2.5  # how much longer than a result needs it an axis may be held, before a close-up is offered

Place = tuple[int, int]  # a plot, and which of its axes


@dataclass
class Sketch:
    """A frame whose model has run. It is painted once the limits of all the frames are known."""

    outcome: Outcome
    figure: Figure | None = None
    subjects: str = ""
    layout: str = ""  # sketches that agree here have their plots in the same places
    wanted: dict[Place, tuple[Hashable, Want]] = field(default_factory=dict)
    limits: dict[Place, Span] = field(default_factory=dict)
    wording: list[Hashable] = field(
        default_factory=list
    )  # the room that each plot's title, legend and named ticks take


@dataclass(frozen=True)
class Frame:
    outcome: Outcome
    picture: str = ""  # WebP, in base64
    alt: str = ""
    scale: str = ""  # the same for frames whose axes are
    boxes: Sequence[Sequence[float]] = ()  # of the plots over which a pinned result can be laid


class Painter:
    def __init__(self, panel: Shown, dials: Sequence[Dial]) -> None:
        self._panel, self._dials = panel, dials
        figure, axes = panel.make_figure()
        self._blank = pickle.dumps((figure, axes))  # copied four times as fast as it is made
        self.colours = 64
        self.plots = len(axes)
        self.size = [round(inches * _DPI) for inches in figure.get_size_inches()]
        self._renderer = RendererAgg(self.size[0], self.size[1], _DPI)
        self._sketches: dict[Key, Sketch] = {}
        self._positions: dict[str, list[Bbox]] = {}
        self._backgrounds: dict[str, Any] = {}

    def settings(self, key: Key) -> dict[str, Any]:
        # A follower's control hides a leader's of the same name, and comes later.
        moved = {dial.name: dial.values[stop] for dial, stop in zip(self._dials, key, strict=True)}
        fixed = self._panel.controls.keys() - {dial.name for dial in self._dials if dial.panel is self._panel}
        return self._panel.settings | {name: value for name, value in moved.items() if name not in fixed}

    def sample(self) -> Frame:
        """The report's own setting on its own axes, to judge the size of the others by."""
        return self.close_up(tuple(dial.start for dial in self._dials))

    def is_squashed(self, key: Key) -> bool:
        sketch = self._sketches.get(key)
        return sketch is not None and any(
            not want.is_flat and np.ptp(sketch.limits[place]) > _SQUASHED * np.ptp(want.span)
            for place, (_, want) in sketch.wanted.items()
        )

    def close_up(self, key: Key) -> Frame:
        """On the axes that this setting alone would have."""
        outcome, figure = self._run(key)
        if figure is None:
            return Frame(outcome)
        self._renderer.clear()
        figure.draw(self._renderer)
        return Frame(outcome, self._webp())

    def sketch(self, key: Key, sweep: Hashable, keep: bool) -> None:
        """Run the model. A figure that is not kept in memory is drawn again when it is painted."""
        outcome, figure = self._run(key)
        self._sketches[key] = sketch = Sketch(outcome, figure if keep else None)
        if figure is None:
            return
        menus = tuple(stop for dial, stop in zip(self._dials, key, strict=True) if dial.kind == "menu")
        sketch.subjects = repr([subject(ax) for ax in figure.axes])
        sketch.layout = repr([(ax.get_xlabel(), ax.get_ylabel()) for ax in figure.axes])
        for plot, ax in enumerate(figure.axes[: self.plots]):
            sketch.wording.append(_room_for_words(ax))
            for side, axis in enumerate(_axes_of(ax)):
                low, high = sorted(axis.get_transform().transform(_limits_of(ax, side)).tolist())
                least, most = axis.get_data_interval()
                want = Want((low, high), menus, sweep, is_flat=not most > least)
                sketch.wanted[plot, side] = (axis.get_label_text(), axis.get_scale()), want

    def hold_still(self) -> None:
        """Settle the limits of every sketch, and where the plots stand in the picture."""
        alike = defaultdict(list)
        for sketch in self._sketches.values():
            for place, (quantity, _) in sketch.wanted.items():
                alike[place, quantity].append(sketch)
        wants = {axis: [sketch.wanted[axis[0]][1] for sketch in sketches] for axis, sketches in alike.items()}
        wild = {sweep for of_axis in wants.values() for sweep in wild_sweeps(of_axis)}
        for (place, quantity), sketches in alike.items():
            for sketch, span in zip(sketches, held(wants[place, quantity], wild), strict=True):
                sketch.limits[place] = span

        measured: set[Hashable] = set()
        for key, sketch in self._sketches.items():
            needs = {(sketch.layout, *need) for need in [*sketch.limits.items(), *enumerate(sketch.wording)]}
            if not needs <= measured:  # laying out is slow
                measured |= needs
                self._make_room(key)

    def _make_room(self, key: Key) -> None:
        """Shrink the plots until this sketch's labels fit too."""
        sketch = self._sketches[key]
        _, figure = self._on_held_axes(key)
        if figure is None:
            return
        with suppress(Exception):  # painting will fail too, and say why
            layout: Any = figure.get_layout_engine()
            layout.execute(figure)
            boxes = [ax.get_position(original=True) for ax in figure.axes]
            earlier = self._positions.get(sketch.layout, boxes)
            self._positions[sketch.layout] = [
                Bbox.intersection(old, new) or old for old, new in zip(earlier, boxes, strict=True)
            ]

    def paint(self, key: Key) -> Frame:
        outcome, figure = self._on_held_axes(key)
        sketch = self._sketches[key]
        sketch.figure = None
        if figure is None:
            return Frame(outcome)
        alt = figure.describe()
        try:
            if sketch.layout in self._positions:
                figure.set_layout_engine("none")
                for ax, box in zip(figure.axes, self._positions[sketch.layout], strict=False):
                    ax.set_position(box)
            self._render(figure)
        except Exception as error:  # as in JupyterLab, where a figure that cannot be rendered gives a sentence
            return Frame(failure(error))
        flat = [ax for ax in figure.axes[: self.plots] if ax.name != "3d" and not fills_frame(ax)]
        boxes = [np.round(100 * ax.get_position().extents, 2).tolist() for ax in flat]
        return Frame(outcome, self._webp(), alt, repr((sketch.subjects, sorted(sketch.limits.items()))), boxes)

    def _run(self, key: Key) -> tuple[Outcome, Figure | None]:
        """Each frame has a new figure, so nothing of another setting can linger in it."""
        figure, axes = pickle.loads(self._blank)
        FigureCanvasAgg(figure)
        figure.set_dpi(_DPI)
        outcome = outcome_of(lambda: self._panel.draw(axes, **self.settings(key)))
        if outcome.error:
            return outcome._replace(error=outcome.error.with_traceback(None)), None
        figure.translate()
        return outcome, figure

    def _on_held_axes(self, key: Key) -> tuple[Outcome, Figure | None]:
        sketch = self._sketches[key]
        outcome, figure = sketch.outcome, sketch.figure
        if figure is None and outcome.error is None:
            outcome, figure = self._run(key)
        if figure is not None:
            for (plot, side), span in sketch.limits.items():
                ax = figure.axes[plot]
                axis, (first, last) = _axes_of(ax)[side], _limits_of(ax, side)
                limits = axis.get_transform().inverted().transform(span).tolist()
                ax.set(**{f"{'xyz'[side]}lim": limits if first < last else limits[::-1]})
        return outcome, figure

    def _render(self, figure: Figure) -> None:
        """Ticks and grids cost more than all the rest, so they are rendered once for all frames that share them."""
        self._renderer.clear()
        if len(figure.axes) > self.plots or any(ax.name == "3d" for ax in figure.axes):
            figure.draw(self._renderer)
            return
        key = repr([_background_of(ax) for ax in figure.axes])
        if key in self._backgrounds:
            self._renderer.restore_region(self._backgrounds[key])
        else:
            figure.patch.draw(self._renderer)
            for ax in figure.axes:
                ax.apply_aspect()
                for part in (ax.patch, ax.xaxis, ax.yaxis, *ax.spines.values()) if ax.axison else ():
                    part.draw(self._renderer)
            self._backgrounds[key] = self._renderer.copy_from_bbox(figure.bbox)
        figure.patch.set_visible(False)
        for ax in figure.axes:
            ax.set_axis_off()
        figure.draw(self._renderer)

    def _webp(self) -> str:
        return webp(np.asarray(self._renderer.buffer_rgba()), self.colours)


def _axes_of(ax: Any) -> list[Axis]:
    return [ax.xaxis, ax.yaxis, ax.zaxis] if ax.name == "3d" else [ax.xaxis, ax.yaxis]


def _limits_of(ax: Axes, side: int) -> Span:
    return getattr(ax, f"get_{'xyz'[side]}lim")()


def _room_for_words(ax: Axes) -> Hashable:
    legend = ax.get_legend()
    names = [text.get_text() for text in legend.get_texts()] if legend else []
    has_title = any(ax.get_title(side) for side in ("left", "center"))
    return tuple(map(len, names)), has_title, repr(subject(ax))


def _background_of(ax: Axes) -> list[Any]:
    """All that decides how a plot looks without its data."""
    looks: list[Any] = [ax.get_position().bounds, ax.axison, ax.get_facecolor(), ax.get_xlim(), ax.get_ylim()]
    looks.append(subject(ax))
    for axis in _axes_of(ax):
        ticks = [float(tick) for tick in axis.get_majorticklocs()]
        looks += [ticks, axis.get_major_formatter().format_ticks(ticks)]
    return looks
