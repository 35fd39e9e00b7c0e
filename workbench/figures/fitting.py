"""Figures for `workbench.fitting`."""

from collections.abc import Sequence
from textwrap import fill

from matplotlib.axes import Axes

from workbench.assessment import Assessment
from workbench.figures._style import BLUE, GREY, RED, label
from workbench.fitting import Fit

__all__ = ["all_fits", "fit"]


def fit(ax: Axes, result: Fit, title: str | None = None) -> None:
    """The data and the fitted curve. Hollow points stayed out of the fit."""
    used, unused = (result.points[result.points["used"] == flag] for flag in (True, False))
    crowded = len(used) > 60
    ax.plot(
        used["x"],
        used["y"],
        "o",
        color=BLUE,
        ms=2.5 if crowded else 4.5,
        alpha=0.35 if crowded else 1,
        mew=0,
        label="_data",
    )
    ax.plot(unused["x"], unused["y"], "o", color=GREY, mfc="none", ms=4.5, label="_left out")
    ax.plot(result.curve, color=RED, lw=1.8, label="_fitted")
    label(ax, result.x_label, result.y_label, title or result.name, from_zero=not result.y_label.startswith("ln"))


def all_fits(axes: Sequence[Axes], assessment: Assessment) -> None:
    """On six axes, each fit that the data allow, and in place of each other what it would need."""
    for ax, name in zip(axes, [*assessment.fits, *assessment.missing], strict=True):
        ax.axison = name in assessment.fits
        if name in assessment.fits:
            fit(ax, assessment.fits[name], name)
        else:
            reason = fill(assessment.missing[name], 30, max_lines=9, placeholder="…")
            ax.text(
                0,
                0.95,
                reason,
                transform=ax.transAxes,
                va="top",
                size=9,
                color="#555555",
                parse_math=False,
                in_layout=False,
            )
            label(ax, "", "", name)
