"""Figures for `workbench.classic`."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes

from workbench.classic import VerhulstFit
from workbench.figures._style import COLOURS, label

__all__ = ["surplus_growth", "verhulst_fit"]


def verhulst_fit(ax: Axes, fits: Mapping[str, VerhulstFit], y: str = "Biomass (t)") -> None:
    """Sizes by year as dots, and the fitted logistic curves (Anjos 2017, Figure 5.1)."""
    for colour, (name, fit) in zip(COLOURS, fits.items(), strict=False):
        years = fit.observed.index - fit.observed.index[0]
        ax.plot(years, fit.observed, "o", color=colour, ms=2.5, alpha=0.6, mew=0, label=f"_{name}, observed")
        ax.plot(years, fit.fitted, color=colour, label=name)
    label(ax, "Years of regrowth", y, "Regrowth and its Verhulst fit", from_zero=True)


def surplus_growth(ax: Axes, fits: Mapping[str, VerhulstFit]) -> None:
    """Each year's gain against the biomass, with the fitted parabola (Anjos 2017, eq. 2.16)."""
    for colour, (name, fit) in zip(COLOURS, fits.items(), strict=False):
        sizes = fit.observed.to_numpy()
        gains = np.diff(sizes) / np.diff(fit.observed.index)
        ax.plot(
            (sizes[1:] + sizes[:-1]) / 2,
            gains,
            "o",
            color=colour,
            ms=2.5,
            alpha=0.6,
            mew=0,
            label=f"_{name}, observed",
        )
        biomass = np.linspace(0, min(fit.capacity, 1.2 * sizes.max()))
        ax.plot(biomass, fit.r * biomass * (1 - biomass / fit.capacity), color=colour, label=name)
    label(ax, "Biomass (t)", "Gain (t/year)", "Growth of the stock")
