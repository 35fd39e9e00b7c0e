"""The kinds of plot that several models share."""

from collections.abc import Mapping
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from workbench._text import Note
from workbench.figures._style import BLUE, COLOURS, GREY, INK, label, named, unlisted


def curves(
    ax: Axes,
    series: Mapping[Any, pd.Series] | pd.DataFrame,
    x: str,
    y: str,
    title: str | None = None,
    *,
    from_zero: bool = True,
) -> None:
    """A line for each named Series, against its index.

    >>> import pandas as pd
    >>> from workbench import figures
    >>> figure, (ax,) = figures.new()
    >>> figures.curves(ax, {"pacu": pd.Series([12, 15, 11]), "jaú": pd.Series([4, 3, 5])}, "Year", "Catch (t)")
    >>> figure.describe()
    'Catch (t) against Year: pacu, jaú'
    """
    lines = dict(series.items())
    for colour, (name, values) in zip(cycle(COLOURS), lines.items()):
        width = 1.8 if len(values) < 150 or values.index.dtype.kind == "f" else 1
        ax.plot(values.index, values.to_numpy(), color=colour, lw=width, label=legend_name(name, lines))
    whole_x = all(values.index.dtype.kind == "i" for values in lines.values())
    label(ax, x, y, title, from_zero=from_zero, whole_x=whole_x)


def legend_name(name: object, among: Mapping[Any, Any]) -> str:
    """A lone series needs no legend, but keeps its name in saved data."""
    return named(name) if len(among) > 1 else unlisted(name)


def histogram(ax: Axes, heights: pd.Series, width: float, colour: str = BLUE, name: str = "") -> None:
    """A shaded outline of bins ``width`` wide, centred on the index. Empty tails are left out.

    >>> import pandas as pd
    >>> from workbench import figures
    >>> figure, (ax,) = figures.new()
    >>> figures.histogram(ax, pd.Series([3, 9, 4], index=[25, 30, 35]), width=5, name="fish")
    >>> figure.describe()
    'fish'
    """
    seen = heights.index[heights > heights.max() / 2000]
    if seen.empty:
        return
    heights = heights.loc[seen[0] : seen[-1]]
    x = np.r_[seen[0] - width, heights.index, seen[-1] + width]
    y = np.r_[0, heights, 0]
    ax.fill_between(x, y, step="mid", color=colour, alpha=0.22, lw=0)
    ax.plot(x, y, drawstyle="steps-mid", color=colour, lw=1.5, label=named(name))


def boxes(ax: Axes, values: pd.Series, width: float, colour: str = BLUE, name: str = "", shift: float = 0) -> None:
    """A box-plot of ``values`` at each distinct number in their index, with every value as a dot.

    Boxes span the quartiles, and whiskers reach the last value within 1.5 boxes. Three artists draw them
    all, where matplotlib's own box-plot takes seven a box and is too slow for a slider.

    >>> import pandas as pd
    >>> from workbench import figures
    >>> figure, (ax,) = figures.new()
    >>> figures.boxes(ax, pd.Series([20, 22, 25, 31, 35, 36], index=[1, 1, 1, 2, 2, 2]), width=0.5, name="fish")
    >>> figure.describe()
    'fish'
    """
    values = values.dropna()
    places, heights = values.index.to_numpy(float), values.to_numpy(float)
    outlines, medians = [np.empty((0, 2))], [np.empty((0, 2))]
    gap = (np.nan, np.nan)
    for place in np.unique(places):
        group = heights[places == place]
        low, median, high = np.percentile(group, [25, 50, 75])
        inside = group[np.abs(group - (low + high) / 2) <= 2 * (high - low)]
        left, middle, right = place + shift + np.array([-0.5, 0, 0.5]) * width
        box = [(left, low), (right, low), (right, high), (left, high), (left, low), gap]
        least, most = inside.min(initial=low), inside.max(initial=high)
        whiskers = [(middle, low), (middle, least), gap, (middle, high), (middle, most), gap]
        outlines.append(np.array(box + whiskers))
        medians.append(np.array([(left, median), (right, median), gap]))
    ax.plot(places + shift, heights, "o", color=colour, ms=2.6, alpha=0.5, mew=0, label=f"_{name or 'values'}")
    ax.plot(*np.vstack(outlines).T, color=colour, lw=1, label=named(name))
    ax.plot(*np.vstack(medians).T, color=INK, lw=1.8, solid_capstyle="butt", label="_medians")


def mark(ax: Axes, *, x: float | None = None, y: float | None = None, name: str = "", colour: str = GREY) -> None:
    """A dashed reference line at ``x`` or at ``y``. Call it before the plot is labelled, to have it in the legend.

    >>> from workbench import figures
    >>> figure, (ax,) = figures.new()
    >>> figures.mark(ax, x=60, name="minimum size")
    >>> figure.describe()
    'minimum size'
    """
    if x is not None:
        ax.axvline(x, color=colour, lw=1.1, ls="--", label=named(name), zorder=1.5)
    if y is not None:
        ax.axhline(y, color=colour, lw=1.1, ls="--", label=named(name), zorder=1.5)


def band(ax: Axes, middle: pd.Series, low: pd.Series, high: pd.Series, colour: str = BLUE, name: str = "") -> None:
    """A line within a shaded range."""
    ax.fill_between(
        middle.index,
        low,
        high,
        color=colour,
        alpha=0.2,
        lw=0,
        label=f"_{str(name).lstrip('_')} range",
    )
    ax.plot(middle.index, middle.to_numpy(), color=colour, lw=1.5, label=named(name))


def contour_map(
    ax: Axes,
    table: pd.DataFrame,
    colours: str = "Blues",
    *,
    steps: int = 7,
    span: tuple[float, float] | None = None,
) -> None:
    """A table's values over its columns (x) and index (y), shaded, with numbered contours in place of a key.

    The contours cut the ``span`` of values, by default the table's own, in at most this many ``steps``.
    """
    values = np.ma.masked_invalid(table.to_numpy(float))
    low, high = (span or (values.min(), values.max())) if values.count() else (0, 0)
    spare = 0.6 * (high - low)  # the darkest shades would hide the numbers
    lightest, darkest = (low - spare, high) if colours.endswith("_r") else (low, high + spare)
    mesh = table.columns, table.index, values
    ax.pcolormesh(*mesh, cmap=colours, vmin=lightest, vmax=darkest, shading="nearest", label="_map")
    if high - low > 1e-9 * abs(high):
        levels = np.asarray(MaxNLocator(steps, steps=[1, 2, 2.5, 5, 10]).tick_values(low, high))
        inside = levels[(levels > low) & (levels < high)]
        lines = ax.contour(*mesh, levels=inside, colors=INK, linewidths=0.6, linestyles="solid")
        ax.clabel(lines, fmt=lambda level: Note("{height:,.6g}", height=level), fontsize=8.5)
