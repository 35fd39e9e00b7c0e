"""Figures for `workbench.pirarucu`. Eggs and larvae are drawn in thousands."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.ticker import MaxNLocator

from workbench import pirarucu
from workbench._text import Note, term
from workbench.figures._marks import curves, mark
from workbench.figures._style import BLUE, GREEN, GREY, INK, RED, label, named, unlisted
from workbench.pirarucu import Basins, Bifurcation, Lake, Trajectory, larval_scale

__all__ = [
    "basins",
    "bifurcation",
    "gains_and_losses",
    "overview",
    "phase_portrait",
    "phase_space",
    "safe_region",
    "series",
]

_NAMES = {
    "eggs": Note("Eggs g₁ (thousands)"),
    "larvae": Note("Larvae g₂ (thousands)"),
    "males": Note("Males P"),
    "females": Note("Females Q"),
}
_PARAMETERS = {
    "care_deficit": Note("α care deficit (males²/year)"),
    "fishing": Note("f fishing rate (1/year)"),
    "fertility": Note("a fertility (eggs/meeting/year)"),
    "male_fishing": Note("f₃ fishing of males (1/year)"),
}
_PATH_COLOURS = {"survives": "#8FBFDF", "extinct": "#EDB088"}
_REGIONS = {
    "dies out": "#F6CDB0",
    "survives": "#8FC3E6",
    "overfills": "#D3E8F6",
    "invalid": "#C9C9C9",
    "unsettled": "#F0E442",
}


def _scaled(table: pd.DataFrame, *stages: str) -> list[Any]:
    return [table[stage].to_numpy(float) / (1000 if stage in ("eggs", "larvae") else 1) for stage in stages]


def _phases(ax: Any, lake: Lake, path: Trajectory | None, stages: tuple[str, ...], legend: bool) -> None:
    """Paths from larvae alone and from adults alone, as in the thesis, then the equilibria and the chosen path."""
    starts = [{"larvae": share * larval_scale(lake)} for share in (0.1, 0.2, 0.45, 0.75, 1.1)]
    starts += [{"males": share * lake.capacity} for share in (0.05, 0.12, 0.25, 0.45)]
    for start in starts:
        one = pirarucu.trajectory(lake, **start, years=80, points=161)
        colour = _PATH_COLOURS.get(one.status, "#C9C9C9")
        ax.plot(
            *_scaled(one.series, *stages),
            color=colour,
            lw=0.9,
            label="_other starts",
        )
    entry = named if legend else unlisted
    for males, larvae in pirarucu.separatrix(lake, 2).to_numpy():
        edge = pirarucu.trajectory(lake, males=males, larvae=larvae, years=50, points=101).series
        ax.plot(*_scaled(edge, *stages), "--", color=INK, lw=1, label=entry(Note("separatrix")))
    if path is not None:
        name = entry(Note("your start"))
        ax.plot(*_scaled(path.series, *stages), "-o", markevery=[0], color=GREEN, lw=1.8, ms=5, label=name)
    states = pirarucu.equilibria(lake)
    for stable, name, face in ((True, Note("stable"), INK), (False, Note("unstable"), "white")):
        points = _scaled(states[states["stable"] == stable], *stages)
        ax.plot(*points, "o", color=INK, mfc=face, ms=6, label=entry(name))


def gains_and_losses(ax: Axes, lake: Lake, title: str | None = None) -> None:
    """Males gained and lost each year against their number, crossing at the equilibria (after Figures 5.1 and 6.1).

    >>> from workbench import figures, pirarucu
    >>> figure, (ax,) = figures.new()
    >>> figures.pirarucu.gains_and_losses(ax, pirarucu.Lake())
    >>> figure.describe()
    'Males per year against Males P: gained, lost, stable, unstable'
    """
    flows = pirarucu.gains_and_losses(lake, np.linspace(0, lake.capacity / 2, 201))
    ax.plot(flows["gained"], color=BLUE, lw=1.8, label=Note("gained"))
    ax.plot(flows["lost"], color=RED, lw=1.8, label=Note("lost"))
    states = pirarucu.equilibria(lake)
    for stable, name, face in ((True, Note("stable"), INK), (False, Note("unstable"), "white")):
        rests = pirarucu.gains_and_losses(lake, states["males"])["lost"][states["stable"].to_numpy() == stable]
        if not rests.empty:
            ax.plot(rests, "o", color=INK, mfc=face, ms=7, label=name, clip_on=False)
    label(ax, _NAMES["males"], Note("Males per year"), title, from_zero=True)


def phase_portrait(ax: Axes, lake: Lake, path: Trajectory | None = None) -> None:
    """Trajectories projected on males × larvae: blue if they survive, orange if they die out (Figure 4.2).

    >>> from workbench import figures, pirarucu
    >>> figure, (ax,) = figures.new()
    >>> figures.pirarucu.phase_portrait(ax, pirarucu.Lake())
    >>> figure.describe()
    'Larvae g₂ (thousands) against Males P: separatrix, stable, unstable'
    """
    _phases(ax, lake, path, ("males", "larvae"), legend=True)
    label(ax, _NAMES["males"], _NAMES["larvae"])


def phase_space(ax: Any, lake: Lake, path: Trajectory | None = None) -> None:
    """On 3-D axes, the same trajectories in eggs × larvae × males (Figure 4.5 and Appendices A–C).

    >>> from workbench import figures, pirarucu
    >>> figure, (ax,) = figures.new(three_d=[0])
    >>> figures.pirarucu.phase_space(ax, pirarucu.Lake())
    >>> figure.describe()
    'Larvae g₂ (thousands) against Eggs g₁ (thousands)'
    """
    _phases(ax, lake, path, ("eggs", "larvae", "males"), legend=False)
    ax.view_init(elev=20, azim=-62)
    ax.set_box_aspect(None, zoom=0.95)
    for axis in (ax.xaxis, ax.yaxis, ax.zaxis):
        axis.set_major_locator(MaxNLocator(4))
    ax.set_zlabel(_NAMES["males"], fontsize=10.5)
    label(ax, _NAMES["eggs"], _NAMES["larvae"])


def series(ax: Axes, path: Trajectory) -> None:
    """All four stages through time (Figure 4.6).

    >>> from workbench import figures, pirarucu
    >>> figure, (ax,) = figures.new()
    >>> figures.pirarucu.series(ax, pirarucu.trajectory(pirarucu.Lake(), males=20))
    >>> figure.describe()
    'Number against Year: males, females, larvae/1000, eggs/1000'
    """
    stages = ("males", "females", "larvae", "eggs")
    names = (Note("males"), Note("females"), Note("larvae/1000"), Note("eggs/1000"))
    lines = {
        name: pd.Series(values, path.series.index)
        for name, values in zip(names, _scaled(path.series, *stages), strict=True)
    }
    curves(ax, lines, Note("Year"), Note("Number"))
    ax.lines[-3].set_linestyle("--")  # the sexes often coincide


def basins(ax: Axes, result: Basins, path: Trajectory | None = None) -> None:
    """The fate of each start (Figure 4.17). "Overfills" survives, but is not admissible; "invalid" breaks the model.

    >>> from workbench import figures, pirarucu
    >>> figure, (ax,) = figures.new()
    >>> figures.pirarucu.basins(ax, pirarucu.basins(pirarucu.Lake(), size=20))
    """
    fate = result.fate.to_numpy()
    kinds = [fate == "extinct", result.admissible.to_numpy(), fate == "survives", fate != "undecided"]
    region = np.select(kinds, range(4), default=4)
    colours = ListedColormap(list(_REGIONS.values()))
    meaning = ", ".join(f"{code} {name}" for code, name in enumerate(_REGIONS))
    ax.pcolormesh(
        result.fate.columns, result.fate.index / 1000, region, cmap=colours, vmin=0, vmax=4, label=f"_{meaning}"
    )
    for code, (name, colour) in enumerate(_REGIONS.items()):
        if (region == code).any():
            ax.plot([], [], "s", color=colour, ms=8, label=term(name))
    if path is not None:
        start = _scaled(path.series.head(1), "males", "larvae")
        ax.plot(*start, "o", color=GREEN, mec="white", ms=8, label="_your start", clip_on=False, in_layout=False)
    label(ax, Note("Males, at the start"), Note("Larvae (thousands)"))


def bifurcation(ax: Axes, result: Bifurcation, stage: str = "males", *, now: float | None = None) -> None:
    """Stable equilibria solid and unstable ones dashed, with folds and changes of kind (Figures 5.19 and 5.20).

    >>> from workbench import figures, pirarucu
    >>> figure, (ax,) = figures.new()
    >>> figures.pirarucu.bifurcation(ax, pirarucu.bifurcation(pirarucu.Lake(), "fishing", 0, 0.2, 21))
    >>> figure.describe()
    'Males P against f fishing rate (1/year): unstable, stable, kind changes, fold'
    """
    for _, branch in result.branches.groupby("branch"):
        for stable, style, colour in ((True, "-", BLUE), (False, "--", RED)):
            (sizes,), kept = _scaled(branch, stage), branch["stable"] == stable
            if kept.any():
                name = Note("stable") if stable else Note("unstable")
                ax.plot(branch["value"], np.where(kept, sizes, np.nan), style, color=colour, label=name)
    for event, value, males in result.events.itertuples(index=False):
        name = term(event) if event == "fold" else Note("kind changes")
        there = result.branches[result.branches["value"] == value]
        state = there.iloc[[(there["males"] - males).abs().argmin()]]
        ax.plot(value, *_scaled(state, stage), "o" if event == "fold" else "D", color=INK, ms=5, label=name)
    mark(ax, x=now, colour=GREY)
    label(
        ax, _PARAMETERS.get(result.parameter, term(result.parameter.replace("_", " "))), _NAMES[stage], from_zero=True
    )


def safe_region(ax: Axes, lake: Lake) -> None:
    """The fishing rates and care deficits at which a stock can exist, with this lake's place among them.

    >>> from workbench import figures, pirarucu
    >>> figure, (ax,) = figures.new()
    >>> figures.pirarucu.safe_region(ax, pirarucu.Lake())
    >>> figure.describe()
    'α care deficit (males²/year) against f fishing rate (1/year): a stock can exist, now'
    """
    limit = pirarucu.safe_region(lake)
    ax.fill_between(limit.index, limit, color=BLUE, alpha=0.22, lw=0, label=Note("a stock can exist"))
    ax.plot(limit, color=BLUE, label="_fold")
    ax.plot(lake.male_fishing, lake.care_deficit, "o", color=GREEN, ms=7, label=Note("now"), clip_on=False)
    label(ax, _PARAMETERS["fishing"], _PARAMETERS["care_deficit"], from_zero=True)


def overview(axes: Sequence[Axes], path: Trajectory) -> str:
    """On three axes, the phase portrait, basins and series of a path's lake. Returns what they show, in words.

    >>> from workbench import figures, pirarucu
    >>> figure, axes = figures.new(1, 3)
    >>> figures.pirarucu.overview(axes, pirarucu.trajectory(pirarucu.Lake(), males=20))
    'There is a saddle at 5.0 males. The stock can settle at 45.0 males, which is a focus. From this start the stock
    survives.'
    """
    lake, start = path.lake, path.series.iloc[0]
    window = {
        "max_males": max(0.56 * lake.capacity, 1.05 * start["males"]),
        "max_larvae": max(2 * larval_scale(lake), 1.05 * start["larvae"]),
    }
    phase_portrait(axes[0], lake, path)
    basins(axes[1], pirarucu.basins(lake, size=90, eggs=start["eggs"], **window), path)
    series(axes[2], path)
    living = pirarucu.equilibria(lake).iloc[1:]
    rests = [_in_words(rest.kind, rest.stable, rest.males) for rest in living.itertuples()]
    return Note.join([*(rests or [Note("This lake can hold no stock.")]), path.fate])


def _in_words(kind: str, is_stable: bool, males: float) -> Note:
    if kind == "saddle":
        return Note("There is a saddle at {males:.1f} males.", males=males)
    if not is_stable:
        return Note("There is an unstable focus at {males:.1f} males, where the stock cannot settle.", males=males)
    if kind == "node":
        return Note("The stock can settle at {males:.1f} males, which is a node.", males=males)
    return Note("The stock can settle at {males:.1f} males, which is a focus.", males=males)
