"""Figures for `workbench.mortality`."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from workbench import mortality
from workbench._text import Note, term
from workbench.figures._marks import mark
from workbench.figures._style import BLUE, GREY, INK, RED, label
from workbench.mortality import sound

__all__ = ["estimates"]


class _RoundTicks(LogLocator):
    """As many as there is room for. A panel may hold the axis far wider than these estimates."""

    def tick_values(self, vmin: float, vmax: float) -> Any:
        decades = np.log10(vmax / vmin)
        return LogLocator(subs=(1, 2, 5) if decades < 2.2 else (1,), numticks=12 if decades < 5 else 4).tick_values(
            vmin, vmax
        )


def estimates(ax: Axes, table: pd.DataFrame) -> None:
    """A table from `mortality.estimate`, a row of dots per family. Hollow ones are unchecked or out of their range.

    >>> from workbench import figures, mortality
    >>> figure, (ax,) = figures.new()
    >>> figures.mortality.estimates(ax, mortality.estimate(l_inf=100, k=0.22, max_age=14))
    >>> figure.describe()
    'Estimated from against M (1/year): recommended, checked, doubtful, overall'
    """
    families = sorted(set(table["family"]))
    by_family = table.sort_values("M").groupby("family")
    height = table["family"].map(families.index) + (by_family.cumcount() % 3 - 1) * 0.16
    groups: list[tuple[str, pd.Series, dict[str, Any]]] = [
        ("recommended", table["recommended"], {"marker": "*", "color": RED, "ms": 12, "mew": 0}),
        ("checked", sound(table) & ~table["recommended"], {"marker": "o", "color": BLUE, "ms": 5}),
        ("doubtful", ~sound(table) & ~table["recommended"], {"marker": "o", "color": GREY, "mfc": "none", "ms": 5}),
    ]
    for name, chosen, style in groups:
        ax.plot(table["M"][chosen], height[table.index[chosen]], ls="", label=term(name), **style)
    if sound(table).any():
        mark(ax, x=mortality.summarise(table)["M"]["overall"], name=Note("overall"), colour=INK)
    ax.set_xscale("log")
    ax.xaxis.set_major_locator(_RoundTicks())
    ax.xaxis.set(major_formatter=StrMethodFormatter("{x:g}"), minor_formatter=NullFormatter())
    ax.set_yticks(range(len(families)), list(map(term, families)))
    ax.set_ylim(-0.6, len(families) - 0.4)
    label(ax, Note("M (1/year)"), Note("Estimated from"))
