"""Figures for the β × L∞ grid of `workbench.santos.life_histories` (Anjos 2017, chapters 3 and 4)."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter, ScalarFormatter
from scipy import stats

from workbench._text import Note, term, without_unit
from workbench.figures._marks import boxes, mark
from workbench.figures._style import BLUE, GREY, INK, ORANGE, RED, label
from workbench.santos import QUANTITIES, EffectRegression, LifeHistories
from workbench.species import Species

__all__ = ["effect_boxes", "effect_residuals", "effect_surface", "scatter", "trait_boxes", "viability"]

_NAMES = {
    **QUANTITIES,
    "l_inf": "L∞ (cm)",
    "beta": Note("β (years)"),
    "maturity_ratio": Note("Length at maturity ÷ L∞"),
}
_BOX_WIDTHS = {"l_inf": 6.0, "beta": 0.42}


def _tables(grid: LifeHistories) -> list[tuple[str, str, pd.DataFrame]]:
    def flat(table: pd.DataFrame) -> pd.DataFrame:
        return table.reset_index().eval("maturity_ratio = maturity_length / l_inf").dropna(subset="k")

    return [(Note("unfished"), BLUE, flat(grid.unfished)), (Note("fished"), RED, flat(grid.fished))]


def _trait(fish: Species, name: str) -> float:
    if name == "beta":  # Anjos (2017), eq. 2.11
        return (fish.maturity_length or np.nan) / (fish.k * fish.l_inf)
    return getattr(fish, name, None) or np.nan


def scatter(
    ax: Axes, grid: LifeHistories, x: str, y: str, *, species: Iterable[Species] = (), log: bool = False
) -> None:
    """One trait against another, a dot per stock. Real ``species`` with both traits are drawn as stars.

    With ``log``, both scales are logarithmic and a line is fitted to each group.

    >>> from workbench import figures, published
    >>> figure, (ax,) = figures.new()
    >>> figures.life_histories.scatter(ax, published.printed_life_histories(), "k", "maturity_age")
    >>> figure.describe()
    'Age at maturity (years) against Growth rate k (1/year): unfished, fished'
    """
    for name, colour, table in _tables(grid):
        ax.plot(table[x], table[y], "o", color=colour, ms=3.5, alpha=0.65, mew=0, label=name)
        if log:
            slope, intercept = np.polyfit(np.log10(table[x]), np.log10(table[y]), 1)
            ends = table[x].agg(["min", "max"])
            ax.plot(ends, 10**intercept * ends**slope, color=colour, label=Note("slope {slope:.2f}", slope=slope))
    real = [(_trait(one, x), _trait(one, y)) for one in species]
    if real:
        ax.plot(*np.transpose(real), "*", color=INK, mfc="#F0E442", mew=0.7, ms=11, label=Note("real"))
    if log:
        ax.set(xscale="log", yscale="log")
        for axis in (ax.xaxis, ax.yaxis):
            axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
            axis.set(major_formatter=ScalarFormatter(), minor_formatter=NullFormatter())
    label(ax, _NAMES[x], _NAMES[y])


def trait_boxes(ax: Axes, grid: LifeHistories, trait: str) -> None:
    """Box-plots of a trait by L∞, unfished beside fished (Figures 3.4 and 3.5).

    >>> from workbench import figures, published
    >>> figure, (ax,) = figures.new()
    >>> figures.life_histories.trait_boxes(ax, published.printed_life_histories(), "k")
    >>> figure.describe()
    'Growth rate k (1/year) against L∞ (cm): unfished, fished'
    """
    for shift, (name, colour, table) in zip((-2, 2), _tables(grid), strict=True):
        boxes(ax, table.set_index("l_inf")[trait], 3.2, colour, name, shift)
    label(ax, _NAMES["l_inf"], _NAMES[trait])


def effect_boxes(ax: Axes, grid: LifeHistories, trait: str, by: str) -> None:
    """Box-plots by "l_inf" or "beta" of fishing's effect on a trait (Figures 4.3 and 4.4).

    For "harvest_rate", the share of the biomass caught each year (Figure 4.2).

    >>> from workbench import figures, published
    >>> figure, (ax,) = figures.new()
    >>> figures.life_histories.effect_boxes(ax, published.printed_life_histories(), "k", by="l_inf")
    >>> figure.describe()
    'Growth rate k: Change (%) against L∞ (cm)'
    """
    taken = trait == "harvest_rate"
    values = 100 * (grid.fished if taken else grid.effects)[trait]
    mark(ax, y=0)
    boxes(ax, values.set_axis(values.index.get_level_values(by)), _BOX_WIDTHS[by], RED)
    if taken:
        label(ax, _NAMES[by], Note("Caught (%/year)"), Note("Biomass taken"))
    else:
        label(ax, _NAMES[by], Note("Change (%)"), without_unit(QUANTITIES[trait]))


def viability(ax: Axes, statuses: pd.Series, title: str) -> None:
    """A map of each stock's fate, from statuses indexed by (l_inf, beta) (Figure 4.1).

    >>> from workbench import figures, published
    >>> figure, (ax,) = figures.new()
    >>> figures.life_histories.viability(ax, published.printed_viability(), "As printed")
    >>> figure.describe()
    'As printed: β (years) against L∞ (cm): extinct, stable, exploded'
    """
    marks = {
        "extinct": ("x", GREY),
        "stable": ("s", BLUE),
        "oscillating": ("D", ORANGE),
        "overshoot": ("^", RED),
        "exploded": ("^", RED),
    }
    for status, (marker, colour) in marks.items():
        cells = statuses[statuses == status].index.to_frame()
        if len(cells):
            ax.plot(cells["l_inf"], cells["beta"], marker, color=colour, ms=5, label=term(status))
    label(ax, _NAMES["l_inf"], _NAMES["beta"], title)


def effect_surface(ax: Any, fit: EffectRegression) -> None:
    """On 3-D axes, each stock's change in a trait with the fitted surface (Figures 4.5–4.7).

    >>> from workbench import figures, published, santos
    >>> figure, (ax,) = figures.new(three_d=[0])
    >>> figures.life_histories.effect_surface(ax, santos.regress_effect(published.printed_life_histories(), "k"))
    >>> figure.describe()
    'Growth rate k: β (years) against L∞ (cm)'
    """
    l_inf, beta = fit.effects.index.to_frame().to_numpy(float).T
    mesh = np.meshgrid(np.linspace(l_inf.min(), l_inf.max(), 16), np.linspace(beta.min(), beta.max(), 8))
    surface = 100 * fit.predict(*mesh)
    # Beyond the largest stock of each β, a cubic says nothing.
    largest = pd.Series(l_inf).groupby(beta).max()
    surface[mesh[0] > np.interp(mesh[1], largest.index, largest) + 10] = np.nan
    ax.plot_wireframe(*mesh, surface, color=BLUE, lw=0.7)
    ax.plot(l_inf, beta, 100 * fit.effects.to_numpy(), "o", color=RED, ms=3, mew=0, label="_stocks")
    ax.view_init(elev=18, azim=-58)
    ax.set_box_aspect(None, zoom=0.95)
    for axis in (ax.xaxis, ax.yaxis, ax.zaxis):
        axis.set_major_locator(MaxNLocator(4))
    ax.set_zlabel(Note("Change (%)"), fontsize=10.5)
    label(ax, _NAMES["l_inf"], _NAMES["beta"], without_unit(QUANTITIES[fit.trait]))


def effect_residuals(ax: Axes, fits: Iterable[EffectRegression]) -> None:
    """A normal quantile plot of each regression's standardised residuals.

    >>> from workbench import figures, published, santos
    >>> figure, (ax,) = figures.new()
    >>> figures.life_histories.effect_residuals(ax, [santos.regress_effect(published.printed_life_histories(), "k")])
    >>> figure.describe()
    'Residuals: Residual (standard deviations) against Normal quantile: Growth rate k'
    """
    ax.plot([-2.5, 2.5], [-2.5, 2.5], color=GREY, lw=1)
    for fit in fits:
        residuals = fit.effects - fit.predict(*fit.effects.index.to_frame().to_numpy(float).T)
        quantiles = stats.probplot(stats.zscore(residuals), fit=False)
        ax.plot(*quantiles, "o", ms=3, mew=0, label=without_unit(QUANTITIES[fit.trait]))
    label(ax, Note("Normal quantile"), Note("Residual (standard deviations)"), Note("Residuals"))
