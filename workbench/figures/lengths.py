"""Figures for `workbench.lengths`."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.ticker import FixedLocator, NullLocator, StrMethodFormatter

from workbench import lengths
from workbench._base.checks import one_of
from workbench._text import InputError, Note, listed, term
from workbench.figures._marks import histogram, mark
from workbench.figures._style import BLUE, GREEN, GREY, INK, ORANGE, RED, label
from workbench.fitting import Fit

__all__ = ["cloud", "histograms", "lbspr_fit", "ogive", "score_surface", "spr_by_year"]

_L_INF, _K = Note("L∞ asymptotic length (cm)"), Note("k growth rate (1/year)")
_MONTHS = (
    Note("Jan"), Note("Feb"), Note("Mar"), Note("Apr"), Note("May"), Note("Jun"),
    Note("Jul"), Note("Aug"), Note("Sep"), Note("Oct"), Note("Nov"), Note("Dec"),
)  # fmt: skip


def histograms(
    ax: Axes,
    samples: Any,
    curve: Fit | Mapping[str, float] | None = None,
    title: str | None = None,
    *,
    window: int | None = None,
) -> None:
    """Each sample as a histogram on its side at its date, with every cohort's growth curve through them.

    ``curve`` is a fit, or a dict of ``l_inf``, ``k``, ``t_anchor`` and optionally ``amplitude`` and ``peak``. With a
    ``window``, the bars are ELEFAN's peaks and troughs. Without one, each sample is scaled to its tallest bar.

    >>> from workbench import figures, lengths
    >>> figure, (ax,) = figures.new()
    >>> figures.lengths.histograms(ax, lengths.simulated_samples(), {"l_inf": 50, "k": 0.6, "t_anchor": 0.2})
    >>> figure.describe()
    'Length (cm) against Date of the sample: growth of each cohort'
    """
    samples = lengths.frequencies(samples).monthly_if_thin()
    places = samples.times if samples.dated else np.arange(samples.counts.shape[1], dtype=float)
    gap = float(np.quantile(np.diff(places), 0.1)) if len(places) > 1 else 1 / 12 if samples.dated else 1
    if window is None:
        _bars(ax, places, 0.88 * gap * samples.counts / samples.counts.max(), samples.width, BLUE, "_fish")
    else:
        values = lengths.restructure(samples, window=window)
        values *= 0.55 * gap / (values.abs().max(axis=None) or 1)
        _bars(ax, places, values.clip(lower=0), samples.width, BLUE, Note("peaks"))
        _bars(ax, places, values.clip(upper=0), samples.width, GREY, Note("troughs"))
    start, end = places[0] - 0.6 * gap, places[-1] + gap
    if curve is not None:
        _cohorts(ax, curve, samples.times[0] - 0.6 * gap, end)
    if samples.dated:
        _date_ticks(ax, start, end)
    else:
        ax.set_xticks(places, [str(name) for name in samples.counts], parse_math=False)
    seen = samples.counts.index[samples.counts.sum(axis=1) > 0]
    ax.set(xlim=(start, end), ylim=(0, 1.04 * (seen[-1] + samples.width)))
    undated = Note("Year") if samples.counts.columns.dtype.kind == "i" else Note("Sample")
    label(ax, Note("Date of the sample") if samples.dated else undated, Note("Length (cm)"), title)


def _bars(ax: Axes, places: np.ndarray, heights: pd.DataFrame, width: float, colour: str, name: str) -> None:
    """One outline for each sample, since a bar for each class would be too slow for a slider."""
    y = np.repeat(heights.index, 2) + np.tile([-width / 2, width / 2], len(heights))
    outlines = [
        np.column_stack([place + np.r_[0, np.repeat(sample, 2), 0], np.r_[y[0], y, y[-1]]])
        for place, sample in zip(places, heights.to_numpy().T, strict=True)
    ]
    ax.add_collection(PolyCollection(outlines, facecolor=colour, alpha=0.6, lw=0, label=name))


def _cohorts(ax: Axes, curve: Fit | Mapping[str, float], start: float, end: float) -> None:
    values = dict(curve.estimates["estimate"] if isinstance(curve, Fit) else curve)
    if missing := [name for name in ("l_inf", "k", "t_anchor") if name not in values]:
        raise InputError(
            "The curve has no {missing}. Give a fit by lengths.growth or lengths.elefan.",
            missing=listed(map(term, missing), "or"),
        )
    shape = {name: values[name] for name in ("l_inf", "k", "amplitude", "peak") if name in values}
    times = np.linspace(start, end, max(100, round(30 * (end - start))))
    for anchor, style, name in (
        ("t_anchor", "-", Note("growth of each cohort")),
        ("t_anchor_2", "--", Note("second cohorts")),
    ):
        if anchor in values:
            years = np.arange(np.floor(start - 3 / max(values["k"], 0.05)), end)
            born = years[:, None] + values[anchor] % 1
            grown = np.where(times >= born, lengths.cohort_length(times, born=born, **shape), np.nan)
            grown[:, -1] = np.nan  # parts one cohort's line from the next
            ax.plot(np.tile(times, len(years)), grown.ravel(), style, color=RED, lw=1.3, label=name)


def _date_ticks(ax: Axes, start: float, end: float) -> None:
    grid = ax.get_gridspec()
    room = 9 / (grid.ncols if grid else 1)
    step = next((step for step in (1, 2, 3, 6, 12, 24, 60) if 12 * (end - start) / step <= room), 120)
    months = step * np.arange(np.ceil(12 * start / step), 12 * end / step).astype(int)
    names = [_MONTHS[month % 12] + f"\n{month // 12}" * bool(month % 12 == 0 or month == months[0]) for month in months]
    ax.set_xticks(months / 12, names)


def score_surface(
    ax: Axes, fit: lengths.ElefanFit, title: str | None = Note("ELEFAN's score (darker is higher)")
) -> None:
    """The score between the bounds of the search. Curves along its ridge fit almost equally well.

    >>> from workbench import figures, lengths
    >>> fit = lengths.elefan(lengths.simulated_samples(), k=(0.3, 1.2), replicates=0)
    >>> figure, (ax,) = figures.new()
    >>> figures.lengths.score_surface(ax, fit)
    """
    surface = fit.surface()
    ax.pcolormesh(surface.columns, surface.index, surface, cmap="Blues", shading="nearest", label="_score")
    best = Note("best, {score:.2f}", score=fit.score)
    ax.plot(fit.l_inf, fit.k, "*", color=RED, mec="white", ms=14, clip_on=False, label=best)
    near = surface.where(surface >= 0.9 * fit.score).stack().dropna().index.to_frame()
    ax.plot(near["l_inf"], near["k"], "s", color=ORANGE, ms=2.6, mew=0, zorder=1.9, label=Note("within 10% of it"))
    ax.set_yscale("log")
    low, high = surface.index[[0, -1]]
    steps = (1, 2, 5) if high > 8 * low else (1, 1.5, 2, 3, 4, 5, 6, 8)
    ax.yaxis.set_major_locator(FixedLocator(np.outer([0.01, 0.1, 1, 10], steps).ravel().tolist()))
    ax.yaxis.set_minor_locator(NullLocator())
    ax.yaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
    label(ax, _L_INF, _K, title)


def cloud(
    ax: Axes, fit: lengths.LengthFit, title: str | None = None, *, truth: tuple[float, float] | None = None
) -> None:
    """Plausible pairs of L∞ and k, with each one's 95% interval. ``truth`` marks a simulation's (L∞, k).

    >>> from workbench import figures, lengths
    >>> figure, (ax,) = figures.new()
    >>> figures.lengths.cloud(ax, lengths.growth(lengths.simulated_samples()), truth=(50, 0.6))
    """
    if fit.draws.empty or "k" not in fit.draws:
        raise InputError(
            "This fit ({name}) has no draws of l_inf and k. For ELEFAN, give replicates above 0.", name=fit.name
        )
    draws, low, high = fit.draws.head(1000), fit.estimates["low"], fit.estimates["high"]
    draws = draws[draws["l_inf"] < 1.5 * high["l_inf"]]
    name = Note("replicates") if isinstance(fit, lengths.ElefanFit) else Note("plausible pairs")
    ax.plot(draws["l_inf"], draws["k"], "o", color=BLUE, ms=3, alpha=0.35, mew=0, label=name)
    across = [low["l_inf"], high["l_inf"], np.nan, fit.l_inf, fit.l_inf]
    ax.plot(across, [fit.k, fit.k, np.nan, low["k"], high["k"]], color=RED, lw=1.3, label=Note("95% intervals"))
    ax.plot(fit.l_inf, fit.k, "o", color=RED, mec="white", ms=8, label=Note("estimate"))
    if truth is not None:
        ax.plot(*truth, "X", color=INK, mec="white", ms=10, label=Note("truth"))
    label(ax, _L_INF, _K, fit.name if title is None else title)


def lbspr_fit(ax: Axes, fit: lengths.SprFit, year: Any = None, title: str | None = None) -> None:
    """One year's catch, by default the last, and what the fitted steady stock would give.

    >>> from workbench import figures, lengths
    >>> fit = lengths.lbspr(lengths.simulated_samples(), l_inf=50, m_over_k=1.5, maturity_length=28)
    >>> figure, (ax,) = figures.new()
    >>> figures.lengths.lbspr_fit(ax, fit)
    >>> figure.describe()
    'Catch, 2021: Share of the catch (%) against Length (cm): measured, fitted, half mature, L∞'
    """
    year = fit.estimates.index[-1] if year is None else one_of("year", year, fit.estimates.index.tolist())
    fitted = 100 * fit.fitted[year]
    histogram(ax, 100 * fit.observed[year], fit.samples.width, name=Note("measured"))
    ax.plot(fitted[fitted > fitted.max() / 2000], color=RED, lw=1.8, label=Note("fitted"))
    mark(ax, x=fit.settings["maturity_length"], name=Note("half mature"), colour=GREEN)
    ax.axvline(fit.settings["l_inf"], color=INK, lw=1.1, ls=":", label="L∞")
    ax.set_xlim(
        0, max(1.1 * fit.settings["l_inf"], fit.samples.counts.sum(axis=1).cumsum().idxmax() + fit.samples.width)
    )
    title = Note("Catch, {year}", year=year) if title is None else title
    label(
        ax,
        Note("Length (cm)"),
        Note("Share of the catch (%)"),
        title,
        from_zero=True,
    )


def spr_by_year(ax: Axes, fit: lengths.SprFit, title: str | None = None) -> None:
    """Each year's SPR with its 95% interval, against the usual target of 0.4 and limit of 0.2.

    >>> from workbench import figures, lengths
    >>> fit = lengths.lbspr(lengths.simulated_samples(), l_inf=50, m_over_k=1.5, maturity_length=28)
    >>> figure, (ax,) = figures.new()
    >>> figures.lengths.spr_by_year(ax, fit)
    >>> figure.describe()
    'SPR (share of unfished) against Year: 95% interval, target, limit'
    """
    table = fit.estimates
    by_year = table.index.dtype.kind == "i"
    x = table.index.to_numpy(float) if by_year else np.arange(len(table), dtype=float)
    gaps = np.full(len(x), np.nan)
    ranges = np.column_stack([table["spr_low"], table["spr_high"], gaps]).ravel()
    ax.plot(np.repeat(x, 3), ranges, color=BLUE, lw=1.5, clip_on=False, label=Note("95% interval"))
    ax.plot(x, table["spr"].to_numpy(), "o", color=BLUE, ms=6, clip_on=False, label="_SPR")
    mark(ax, y=0.4, name=Note("target"), colour=GREEN)
    ax.axhline(0.2, color=RED, lw=1.3, ls=":", label=Note("limit"))
    if len(x) <= 6 or not by_year:
        ax.set_xticks(x, [str(name) for name in table.index], parse_math=False)
    ax.set(xlim=(x[0] - 0.5, x[-1] + 0.5), ylim=(0, 1))
    label(ax, Note("Year") if by_year else Note("Sample"), Note("SPR (share of unfished)"), title, whole_x=True)


def ogive(ax: Axes, fit: Fit, title: str | None = None) -> None:
    """The result of `lengths.ogive`: the share of the fish of each length that the gear keeps.

    >>> from workbench import figures, lengths
    >>> figure, (ax,) = figures.new()
    >>> figures.lengths.ogive(ax, lengths.ogive(lengths.simulated_samples(), l_inf=50, k=0.6))
    """
    used, unused = (fit.points[fit.points["used"] == flag] for flag in (True, False))
    ax.plot(used["x"], used["y"], "o", color=BLUE, ms=5, label=Note("classes fitted"))
    ax.plot(unused["x"], unused["y"], "o", color=GREY, mfc="none", ms=5, label=Note("fully selected"))
    ax.plot(fit.curve, color=RED, lw=1.8, label="_ogive")
    corner = [fit.curve.index[0], fit.sl50, fit.sl50]
    ax.plot(corner, [0.5, 0.5, 0], "--", color=INK, lw=1, label=Note("SL50, {sl50:.3g} cm", sl50=fit.sl50))
    label(ax, fit.x_label, fit.y_label, fit.name if title is None else title, from_zero=True)
