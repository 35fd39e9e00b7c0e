"""Figures for `workbench.projection`."""

from collections.abc import Mapping
from itertools import cycle

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from workbench._text import Note
from workbench.figures._marks import contour_map, legend_name, mark
from workbench.figures._style import BLUE, COLOURS, GREEN, GREY, INK, RED, label
from workbench.projection import ReferencePoints, Transition

__all__ = ["curve", "isopleths", "transition"]

_POINTS = {
    "max": (Note("max"), "^"),
    "0.1": (Note("F0.1"), "s"),
    "half_biomass": (Note("½ biomass"), "v"),
    "spr": (Note("SPR"), "D"),
    "max_value": (Note("max value"), "P"),
    "max_profit": (Note("max profit"), "*"),
    "open_access": (Note("open access"), "X"),
}


def curve(
    ax: Axes,
    lines: Mapping[str, pd.Series],
    x: str,
    y: str,
    *,
    points: ReferencePoints | None = None,
    show: tuple[str, ...] = ("max",),
    now: float | None = None,
) -> None:
    """Named curves against F or effort. The reference points in ``show`` are marked on the first, if within it.

    >>> from workbench import figures, projection
    >>> bream = projection.Cohort(M=1.1, k=0.37, w_inf=286, t_c=1, t_r=0.4, t0=-0.2)
    >>> catch = projection.yield_per_recruit([0, 1, 2, 3], bream)["catch"]
    >>> figure, (ax,) = figures.new()
    >>> figures.projection.curve(ax, {"yield": catch}, "F", "Yield", points=projection.reference_points(bream))
    >>> figure.describe()
    'Yield against F: max'
    """
    for colour, (name, line) in zip(cycle(COLOURS), lines.items()):
        ax.plot(line.index, line.to_numpy(), color=colour, lw=1.8, label=legend_name(name, lines))
    first = next(iter(lines.values()))
    for name in show if points else ():
        if points and (place := points[name]) is not None and place <= first.index[-1]:
            text, marker = _POINTS[name]
            ax.plot(place, np.interp(place, first.index, first), marker, color=INK, ms=7, mew=0, label=text)
    mark(ax, x=now)
    label(ax, x, y, from_zero=True)


def isopleths(
    ax: Axes, table: pd.DataFrame, x: str, y: str, title: str, *, now: tuple[float, float] | None = None
) -> None:
    """A table with F or effort across and the size or age at first capture down, with the best of those for each F.

    >>> from workbench import figures, projection
    >>> bream = projection.Cohort(M=1.1, k=0.37, w_inf=286, t_c=1, t_r=0.4, t0=-0.2)
    >>> figure, (ax,) = figures.new()
    >>> figures.projection.isopleths(ax, projection.isopleths(bream, [0, 1, 2], t_c=[1, 2, 3]), "F", "Tc", "Yield")
    >>> figure.describe()
    'Yield: Tc against F'
    """
    contour_map(ax, table)
    best = table.iloc[:, 1:].idxmax()
    inside = best.between(table.index[0], table.index[-1], inclusive="neither")
    ridge = best.where(inside).rolling(5, center=True).mean()
    if ridge.notna().any():
        ax.plot(ridge, "--", color=RED, lw=1.5, label=Note("best for each effort"))
    if now:
        ax.plot(*now, "o", color=INK, mec="white", ms=8, label=Note("now"))
    ax.set(xlim=(table.columns[0], table.columns[-1]), ylim=(table.index[0], table.index[-1]))
    label(ax, x, y, title)


def transition(ax: Axes, change: Transition, y: str, quantity: str | None = None) -> None:
    """A total year by year against the unchanged fishery, with losses and gains shaded (Figures 8.6.4 and 8.6.5).

    >>> from workbench import figures, projection, published
    >>> hake = published.hake_model(method="exact")
    >>> figure, (ax,) = figures.new()
    >>> figures.projection.transition(ax, projection.transition(hake, hake.at_effort(0.5)), "Catch (t)")
    >>> figure.describe()
    'Catch (t) against Years since the change: no change, after the change'
    """
    new, old = (table[quantity or change.quantity] for table in (change.series, change.baseline))
    for where, colour in ((new <= old, RED), (new >= old, GREEN)):
        ax.fill_between(new.index, new, old, where=where, interpolate=True, color=colour, alpha=0.25, lw=0)
    ax.plot(old, color=GREY, label=Note("no change"))
    ax.plot(new, "o-", color=BLUE, ms=3.5, label=Note("after the change"))
    label(ax, Note("Years since the change"), y, from_zero=True, whole_x=True)
