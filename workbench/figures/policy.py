"""Figures for the advice in `workbench.santos`."""

import pandas as pd
from matplotlib.axes import Axes

from workbench._text import Note
from workbench.figures._marks import band, contour_map, mark
from workbench.figures._style import BLUE, INK, RED, label
from workbench.santos import RuleCheck

__all__ = ["recovery", "size_limit_map"]

_AXES = {
    "encounter": Note("γ effort"),
    "boats": Note("Boats"),
    "min_length": Note("Minimum (cm)"),
    "max_length": Note("Maximum (cm)"),
}
_MAPS = {
    "catch": (Note("Catch (t/year)"), 1, "Blues"),
    "spawning_share": (Note("Spawners (%)"), 100, "Greens"),
    "maturity_shift": (Note("Maturity shift (%)"), 100, "Oranges_r"),
    "evolution_share": (Note("Due to evolution (%)"), 100, "Purples"),
}


_SHORT = {"catch": Note("Catch"), "spawning_share": Note("Spawners"), "maturity_shift": Note("Maturity")}


def size_limit_map(
    ax: Axes, table: pd.DataFrame, quantity: str, x: str, y: str, *, now: tuple[float, float] | None = None
) -> None:
    """One column of `santos.size_limit_map` over the two of its settings that vary.

    >>> from workbench import figures, santos
    >>> nets = santos.Fishery(encounter=0.3, min_length=60)
    >>> table = santos.size_limit_map(santos.BARBADO, nets, encounter=[0.2, 0.5], min_length=[50, 70])
    >>> figure, (ax,) = figures.new()
    >>> figures.policy.size_limit_map(ax, table, "catch", "encounter", "min_length")
    >>> figure.describe()
    'Catch (t/year): Minimum (cm) against γ effort'
    """
    kind = quantity.removesuffix("_frozen")
    name, scale, colours = _MAPS[kind]
    both = scale * table.filter([kind, f"{kind}_frozen"])  # one scale of shades, so that the two maps compare
    span = both.min(axis=None), both.max(axis=None)
    contour_map(ax, scale * table.pivot(index=y, columns=x, values=quantity), colours, steps=5, span=span)
    if now:
        ax.plot(*now, "o", color=INK, mec="white", ms=7, label="_now", scalex=False, scaley=False)
    label(ax, _AXES[x], _AXES[y], name if quantity == kind else Note("{name}, unevolved", name=_SHORT[kind]))


def recovery(ax: Axes, check: RuleCheck, title: str | None = None) -> None:
    """Spawners and length at maturity through fishing and the closure: the median replicate, and the range of all.

    >>> from workbench import figures, santos
    >>> nets = santos.Fishery(encounter=0.3, min_length=60)
    >>> figure, (ax,) = figures.new()
    >>> figures.policy.recovery(ax, santos.check_rule(santos.BARBADO, nets, replicates=3, seed=1))
    >>> figure.describe()
    '% of unfished (simulated) against Year: closure, spawners, maturity length'
    """
    mark(ax, x=check.closure_year, name=Note("closure"))
    for name, values, colour in (
        (Note("spawners"), check.spawners, BLUE),
        (Note("maturity length"), check.maturity, RED),
    ):
        band(ax, 100 * values.median(axis=1), 100 * values.min(axis=1), 100 * values.max(axis=1), colour, name)
    label(ax, Note("Year"), Note("% of unfished (simulated)"), title, from_zero=True)
