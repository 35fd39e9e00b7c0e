"""Figures for `workbench.fitting`."""

from collections.abc import Sequence
from itertools import cycle, product
from typing import Any

from matplotlib.axes import Axes

from workbench._text import Note, kind_of
from workbench.assessment import Assessment
from workbench.figures._style import BLUE, COLOURS, GREY, RED, label, named, unlisted, wrapped
from workbench.fitting import Comparison, Fit

__all__ = ["all_fits", "comparison", "fit"]

_MOST_POINTS = 5000


def _data(ax: Axes, result: Fit, colour: str, name: str, hollow: str) -> None:
    """Of a very large sample, evenly spaced rows: more would only be a slow blot."""
    points = result.points.iloc[:: len(result.points) // _MOST_POINTS + 1]
    used, unused = (points[points["used"] == flag] for flag in (True, False))
    style: dict[str, Any] = {"ms": 2.5, "alpha": 0.35} if len(used) > 60 else {"ms": 4.5}
    ax.plot(used["x"], used["y"], "o", color=colour, mew=0, label=f"_{name}data", **style)
    ax.plot(unused["x"], unused["y"], "o", color=hollow, mfc="none", ms=4.5, label=f"_{name}left out")


def _label(ax: Axes, result: Fit, title: str) -> None:
    is_whole = bool((result.points["x"] % 1 == 0).all())
    label(ax, result.x_label, result.y_label, title, from_zero=kind_of(result.y_label) != "logarithm", whole_x=is_whole)


def fit(ax: Axes, result: Fit, title: str | None = None) -> None:
    """The data and the fitted curve. Hollow points stayed out of the fit. A curve with a flaw is grey and dashed.

    >>> from workbench import figures, fitting
    >>> figure, (ax,) = figures.new()
    >>> figures.fitting.fit(ax, fitting.growth(fitting.simulated_sample()))
    >>> figure.describe()
    'Growth: Length (cm) against Age (years)'
    """
    _data(ax, result, BLUE, "", GREY)
    ax.plot(result.curve, "--" if result.flaw else "-", color=GREY if result.flaw else RED, lw=1.8, label="_fitted")
    _label(ax, result, (title or result.name) + (Note(" (not used)") if result.flaw else ""))


def comparison(ax: Axes, result: Comparison, title: str | None = None) -> None:
    """Each group's data and curve in its own colour, with the test's p-value. A curve with a flaw is dashed.

    >>> from workbench import figures, fitting
    >>> fish = fitting.simulated_sample().assign(sex=["F", "M"] * 300)
    >>> figure, (ax,) = figures.new()
    >>> figures.fitting.comparison(ax, fitting.compare(fitting.growth, fish, "sex"))
    """
    styles = product(("-", "-.", ":"), COLOURS)
    for (line, colour), (group, one) in zip(cycle(styles), result.fits.items()):
        name = " ".join(map(str, group)) if isinstance(group, tuple) else str(group)
        _data(ax, one, colour, f"{name} ", colour)
        short = name if len(name) <= 24 else f"{name[:23]}…"
        entry = named(short) if len(result.fits) <= 12 else unlisted(name)
        ax.plot(one.curve, "--" if one.flaw else line, color=colour, lw=1.8, label=entry)
    p = Note("p < 0.001") if result.p_value < 0.001 else Note("p = {p_value:.2g}", p_value=result.p_value)
    _label(ax, one, (title or Note("{name} by {groups}", name=one.name, groups=result.groups)) + ", " + p)


def all_fits(axes: Sequence[Axes], assessment: Assessment) -> None:
    """On six axes, each fit that the data allow, and in place of each other what it would need.

    >>> from workbench import figures, fitting
    >>> from workbench.assessment import Assessment
    >>> figure, axes = figures.new(2, 3)
    >>> figures.fitting.all_fits(axes, Assessment(fitting.simulated_sample()))
    >>> [ax.get_title("left") for ax in axes]
    ['Growth', 'Weight', 'Maturity', 'Catch curve', 'Length curve', 'Production']
    """
    for ax, name in zip(axes, [*assessment.fits, *assessment.missing], strict=True):
        ax.axison = name in assessment.fits or name in assessment.comparisons
        if name in assessment.comparisons:
            comparison(ax, assessment.comparisons[name], name)
        elif name in assessment.fits:
            fit(ax, assessment.fits[name], name)
        else:
            reason = wrapped(assessment.missing[name], 27, max_lines=10, placeholder="…")
            words = ax.text(0, 0.95, reason, transform=ax.transAxes, va="top", size=9, color="#555555")
            words.set(parse_math=False, in_layout=False)
            label(ax, "", "", name)
