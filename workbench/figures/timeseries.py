"""Figures for `workbench.timeseries`."""

import re
from collections.abc import Mapping
from itertools import cycle
from textwrap import fill
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from workbench import timeseries
from workbench._text import Note, capitalised, term, terms
from workbench.figures._marks import band, mark
from workbench.figures._style import BLUE, COLOURS, GREEN, GREY, INK, RED, label, named

__all__ = ["coefficients", "correlogram", "effect", "fitted", "periodogram", "range_mean"]

_SYMBOLS = {"seasonal_ar": "Φ", "seasonal_ma": "Θ", "ar": "φ", "ma": "θ", "omega": "ω", "delta": "δ"}


def _plottable(values: Any) -> Any:
    return values.to_timestamp() if isinstance(values.index, pd.PeriodIndex) else values


def _time(series: pd.Series) -> str:
    return capitalised(terms([str(series.index.name or "time")])[0])


def _term(name: str, width: int) -> str:
    """A coefficient's symbol, or a covariate's own name in lines of ``width``."""
    parts = re.fullmatch(r"(\D+)(\d+)", name)
    if parts and parts[1] in _SYMBOLS:
        return _SYMBOLS[parts[1]] + parts[2]
    return fill(name.removeprefix("covariate "), width)


def correlogram(ax: Axes, series: Any, *, title: str | None = None, lags: int | None = None) -> None:
    """ACF and PACF side by side at each lag. White noise stays between the dashed lines.

    >>> import numpy as np
    >>> from workbench import figures
    >>> figure, (ax,) = figures.new()
    >>> figures.timeseries.correlogram(ax, np.random.default_rng(1).normal(size=60))
    >>> figure.describe()
    'Correlation against Lag (time steps): ACF, PACF'
    """
    table = timeseries.correlogram(series, lags)
    for column, shift, colour in (("acf", -0.17, BLUE), ("pacf", 0.17, RED)):
        ax.vlines(table.index + shift, 0, table[column], color=colour, lw=1.6)
        ax.plot(table.index + shift, table[column], "o", color=colour, ms=2.5, label=term(column.upper()))
    for sign in (-1, 1):
        if table["bound"].nunique() == 1:
            mark(ax, y=sign * table["bound"].max())
        else:  # gaps leave some lags fewer pairs
            ax.plot(sign * table["bound"], "--", color=GREY, lw=1.1, drawstyle="steps-mid", zorder=1.5, label="_bound")
    label(ax, Note("Lag (time steps)"), Note("Correlation"), title, whole_x=True)


def periodogram(ax: Axes, series: Any, *, title: str | None = None) -> None:
    """Each frequency's share of the intensity, with the share that Fisher's test calls a cycle at 5%.

    >>> import numpy as np
    >>> from workbench import figures
    >>> figure, (ax,) = figures.new()
    >>> figures.timeseries.periodogram(ax, np.random.default_rng(1).normal(size=60))
    >>> figure.describe()
    "Intensity (%) against Frequency (cycles per step): Fisher's 5% limit"
    """
    intensity = timeseries.periodogram(series)
    ax.plot(intensity.index, 100 * intensity / intensity.sum(), color=BLUE, lw=1, label="_share")
    mark(ax, y=100 * (timeseries.fisher(series).critical_value or 0), name=Note("Fisher's 5% limit"))
    label(ax, Note("Frequency (cycles per step)"), Note("Intensity (%)"), title, from_zero=True)


def range_mean(ax: Axes, series: Any, group_size: int = 12, *, unit: str = "") -> None:
    """Range against mean in groups of successive values.

    >>> import numpy as np
    >>> from workbench import figures
    >>> figure, (ax,) = figures.new()
    >>> figures.timeseries.range_mean(ax, np.random.default_rng(1).normal(10, 1, 60), unit="t")
    >>> figure.describe()
    'Group range (t) against Group mean (t)'
    """
    groups, unit = timeseries.range_mean(series, group_size), " (" + unit + ")" if unit else ""
    ax.plot(groups["mean"], groups["range"], "o", color=BLUE, ms=4, label="_groups")
    label(ax, Note("Group mean{unit}", unit=unit), Note("Group range{unit}", unit=unit), from_zero=True)


def fitted(ax: Axes, fit: timeseries.Fit, y: str, *, forecast: int = 0) -> None:
    """The series, the series without its interventions, and ``forecast`` further steps with 95% limits.

    >>> import numpy as np
    >>> from workbench import figures, timeseries
    >>> simulated = np.random.default_rng(1).normal(size=60) + 5 * (np.arange(60) >= 30)
    >>> fit = timeseries.fit(simulated, (1, 0, 0), interventions=[timeseries.Step(30)])
    >>> figure, (ax,) = figures.new()
    >>> figures.timeseries.fitted(ax, fit, "Catch (t)", forecast=5)
    >>> figure.describe()
    'Catch (t) against Time: without, series, forecast'
    """
    dots = "o" if fit.series.hasnans else ""  # a line alone would hide a value between two gaps
    if fit.interventions:
        ax.plot(_plottable(fit.counterfactual), color=GREY, lw=0.8, label=Note("without"))
    ax.plot(_plottable(fit.series), color=BLUE, lw=0.8, marker=dots, ms=2.5, label=Note("series"))
    if forecast:
        ahead = _plottable(fit.forecast(forecast))
        band(ax, ahead["forecast"], ahead["low"], ahead["high"], GREEN, Note("forecast"))
    label(ax, _time(fit.series), y)


def effect(ax: Axes, fit: timeseries.Fit, y: str, *, truth: pd.Series | None = None) -> None:
    """The estimated effect through time and, where it is known, the true one.

    >>> import numpy as np
    >>> from workbench import figures, timeseries
    >>> simulated = np.random.default_rng(1).normal(size=60) + 5 * (np.arange(60) >= 30)
    >>> fit = timeseries.fit(simulated, (1, 0, 0), interventions=[timeseries.Step(30)])
    >>> figure, (ax,) = figures.new()
    >>> figures.timeseries.effect(ax, fit, "Effect (t)")
    >>> figure.describe()
    'Effect (t) against Time: estimated'
    """
    mark(ax, y=0)
    if truth is not None:
        ax.plot(_plottable(truth), color=INK, lw=0.8, label=Note("true"))
    ax.plot(_plottable(fit.effect), color=RED, lw=2, label=Note("estimated"))
    label(ax, _time(fit.series), y)


def coefficients(ax: Axes, tables: Mapping[str, pd.DataFrame]) -> None:
    """Estimates ± 2 standard errors, from tables like `Fit.coefficients`, in the first one's order.

    >>> import numpy as np
    >>> from workbench import figures, timeseries
    >>> simulated = np.random.default_rng(1).normal(size=60) + 5 * (np.arange(60) >= 30)
    >>> fit = timeseries.fit(simulated, (1, 0, 0), interventions=[timeseries.Step(30)])
    >>> figure, (ax,) = figures.new()
    >>> figures.timeseries.coefficients(ax, {"ours": fit.coefficients})
    >>> figure.describe()
    'Estimate ± 2 errors against Coefficient: ours'
    """
    names = next(iter(tables.values())).index
    for place, (colour, (name, table)) in enumerate(zip(cycle(COLOURS), tables.items())):
        estimates, errors = table.reindex(names)[["estimate", "standard_error"]].to_numpy().T
        x = np.arange(len(names)) + 0.25 * (place - (len(tables) - 1) / 2)
        ax.vlines(x, estimates - 2 * errors, estimates + 2 * errors, color=colour)
        ax.plot(x, estimates, "o", color=colour, ms=4, label=named(name))
    letters = max(int(80 * ax.get_position().width / len(names)), 6)  # about 80 fit across a figure
    ax.set_xticks(range(len(names)), [_term(str(name), letters) for name in names])
    ax.set_xlim(-0.6, len(names) - 0.4)
    label(ax, Note("Coefficient"), Note("Estimate ± 2 errors"))
