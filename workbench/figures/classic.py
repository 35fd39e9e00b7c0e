"""Figures for `workbench.classic`."""

from collections.abc import Mapping
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes

from workbench._text import Note
from workbench.classic import HarvestedLogistic, VerhulstFit
from workbench.figures._style import BLUE, COLOURS, INK, RED, label, named

__all__ = ["harvested_paths", "phase_line", "surplus_growth", "verhulst_fit"]


def verhulst_fit(ax: Axes, fits: Mapping[str, VerhulstFit], y: str = Note("Biomass (t)")) -> None:
    """Sizes by year as dots, and the fitted logistic curves (Anjos 2017, Figure 5.1).

    >>> from workbench import classic, figures
    >>> fit = classic.fit_verhulst([100, 232, 451, 691, 858, 943])
    >>> figure, (ax,) = figures.new()
    >>> figures.classic.verhulst_fit(ax, {"pacu": fit})
    >>> figure.describe()
    'Regrowth and its Verhulst fit: Biomass (t) against Years of regrowth: pacu'
    """
    for colour, (name, fit) in zip(cycle(COLOURS), fits.items()):
        years = fit.observed.index - fit.observed.index[0]
        ax.plot(years, fit.observed, "o", color=colour, ms=2.5, alpha=0.6, mew=0, label=f"_{name}, observed")
        ax.plot(years, fit.fitted, color=colour, label=named(name))
    label(ax, Note("Years of regrowth"), y, Note("Regrowth and its Verhulst fit"), from_zero=True)


def surplus_growth(ax: Axes, fits: Mapping[str, VerhulstFit]) -> None:
    """Each year's gain against the biomass, with the fitted parabola (Anjos 2017, eq. 2.16).

    >>> from workbench import classic, figures
    >>> fit = classic.fit_verhulst([100, 232, 451, 691, 858, 943])
    >>> figure, (ax,) = figures.new()
    >>> figures.classic.surplus_growth(ax, {"pacu": fit})
    >>> figure.describe()
    'Growth of the stock: Gain (t/year) against Biomass (t): pacu'
    """
    for colour, (name, fit) in zip(cycle(COLOURS), fits.items()):
        sizes = fit.observed.to_numpy()
        gains = np.diff(sizes) / np.diff(fit.observed.index)
        middles = (sizes[1:] + sizes[:-1]) / 2
        ax.plot(middles, gains, "o", color=colour, ms=2.5, alpha=0.6, mew=0, label=f"_{name}, observed")
        biomass = np.linspace(0, min(fit.capacity, 1.2 * sizes.max()))
        ax.plot(biomass, fit.r * biomass * (1 - biomass / fit.capacity), color=colour, label=named(name))
    label(ax, Note("Biomass (t)"), Note("Gain (t/year)"), Note("Growth of the stock"))


def phase_line(ax: Axes, model: HarvestedLogistic) -> None:
    """Growth and harvest against size, with the equilibria and arrows on the axis (Coutinho 2008, Figure 3.6).

    >>> from workbench import classic, figures
    >>> figure, (ax,) = figures.new()
    >>> figures.classic.phase_line(ax, classic.HarvestedLogistic(r=0.5, capacity=100, quota=10))
    >>> figure.describe()
    'Fish per year against Stock N (fish): growth, harvest, stable, unstable'
    """
    size = np.linspace(0, 1.15 * model.capacity, 200)
    ax.plot(size, model.growth(size), color=BLUE, label=Note("growth"))
    ax.plot(size, model.harvest(size), color=RED, label=Note("harvest"))
    ax.axhline(0, color=INK, lw=0.8)
    arrows = size[12::25]
    rising = model.growth(arrows) > model.harvest(arrows)
    for marker, where in ((">", arrows[rising]), ("<", arrows[~rising])):
        ax.plot(where, 0 * where, marker, color=INK, ms=5, mew=0)
    for stable, name, face in ((True, Note("stable"), INK), (False, Note("unstable"), "white")):
        rests = model.equilibria.query(f"stable == {stable}")["size"]
        ax.plot(rests, 0 * rests, "o", color=INK, mfc=face, ms=8, label=name)
    label(ax, Note("Stock N (fish)"), Note("Fish per year"))


def harvested_paths(ax: Axes, model: HarvestedLogistic, years: float = 30) -> None:
    """Sizes through time from several starts (Coutinho 2008, Figures 3.5–3.11).

    >>> from workbench import classic, figures
    >>> figure, (ax,) = figures.new()
    >>> figures.classic.harvested_paths(ax, classic.HarvestedLogistic(r=0.5, capacity=100, quota=10))
    >>> figure.describe()
    'Stock N (fish) against Year: dies out, lasts'
    """
    time = np.linspace(0, years, 200)
    for initial in model.capacity * np.array([0.03, 0.12, 0.25, 0.4, 0.6, 0.85, 1.15]):
        lasts = model.trajectory([1e4 / model.r], initial)[0] > 1e-3 * model.capacity
        colour, name = (BLUE, Note("lasts")) if lasts else (RED, Note("dies out"))
        ax.plot(time, model.trajectory(time, initial), color=colour, label=name)
    label(ax, Note("Year"), Note("Stock N (fish)"), from_zero=True)
