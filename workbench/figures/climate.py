"""Figures for `workbench.climate`."""

from collections.abc import Mapping
from itertools import cycle

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from workbench._text import Note
from workbench.climate import FuzzyNumber
from workbench.figures._marks import legend_name, mark
from workbench.figures._style import BLUE, COLOURS, RED, label, named

__all__ = ["bands", "membership", "ranges"]


def membership(ax: Axes, numbers: Mapping[str, FuzzyNumber], x: str, *, alpha: float | None = None) -> None:
    """How possible each value is (Campos 2021, chapter II, Figure 2), with the cut at ``alpha`` as a bar.

    >>> from workbench import climate, figures
    >>> figure, (ax,) = figures.new()
    >>> figures.climate.membership(ax, {"RCP8.5": climate.warming("RCP8.5")}, "Warming (°C)")
    >>> figure.describe()
    'Possibility α against Warming (°C)'
    """
    mark(ax, y=alpha)
    for colour, (name, number) in zip(cycle(COLOURS), numbers.items()):
        cuts = number.cuts()
        outline = np.r_[cuts["low"], cuts["high"][::-1]], np.r_[cuts.index, cuts.index[::-1]]
        ax.fill(*outline, color=colour, alpha=0.2, lw=0)
        ax.plot(*outline, color=colour, label=legend_name(name, numbers))
        if alpha is not None:
            ax.plot(
                number.cut(alpha),
                [alpha, alpha],
                color=colour,
                lw=4,
                solid_capstyle="butt",
                label=f"_{name}, cut",
            )
    ax.locator_params(axis="x", nbins=5)
    label(ax, x, Note("Possibility α"), from_zero=True)


def ranges(ax: Axes, intervals: Mapping[str, tuple[float, float]], x: str, *, chosen: str | None = None) -> None:
    """A bar from low to high for each name, such as each scenario, with the ``chosen`` one picked out.

    >>> from workbench import climate, figures
    >>> figure, (ax,) = figures.new()
    >>> figures.climate.ranges(ax, climate.SCENARIOS, "Warming (°C)", chosen="RCP8.5")
    """
    for place, (name, ends) in enumerate(intervals.items()):
        colour = RED if name == chosen else BLUE
        ax.plot(
            ends,
            [-place] * 2,
            "-|",
            color=colour,
            lw=5,
            ms=8,
            solid_capstyle="butt",
            label=f"_{name}",
        )
    ax.set_yticks(-np.arange(len(intervals)), list(intervals))
    ax.set_ylim(0.4 - len(intervals), 0.6)
    ax.locator_params(axis="x", nbins=5)
    label(ax, x, "")


def bands(ax: Axes, tables: Mapping[str, pd.DataFrame], y: str, *, from_zero: bool = True) -> None:
    """Each `climate.yield_band` against F (chapter III, Figures 3 and 4).

    >>> from workbench import climate, figures
    >>> band = climate.yield_band(climate.SPECIES["Cichla temensis"], [0, 0.5, 1], "RCP8.5")
    >>> figure, (ax,) = figures.new()
    >>> figures.climate.bands(ax, {"RCP8.5": band}, "Yield (g/recruit)")
    >>> figure.describe()
    'Yield (g/recruit) against F fishing mortality (1/year): RCP8.5'
    """
    for colour, (name, table) in zip(cycle(COLOURS), tables.items()):
        ax.fill_between(table.index, table["low"], table["high"], color=colour, alpha=0.35, lw=0)
        ax.plot(table["low"], color=colour, lw=1, label=named(name))
        ax.plot(table["high"], color=colour, lw=1, label=f"_{name}, high")
    label(ax, Note("F fishing mortality (1/year)"), y, from_zero=from_zero)
