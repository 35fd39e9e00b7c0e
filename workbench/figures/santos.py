"""Figures for `workbench.santos`. Most take several named results and draw them in one plot."""

from collections.abc import Mapping
from itertools import cycle

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from workbench._text import Note, term, without_unit
from workbench.classic import PennaRun
from workbench.figures._marks import band, boxes, curves, histogram, legend_name, mark
from workbench.figures._style import BLUE, COLOURS, GREY, INK, RED, label
from workbench.santos import QUANTITIES, Equilibrium, Fishery, Run, Scenarios

__all__ = [
    "against_effort",
    "bands",
    "bit_strings",
    "capture",
    "distribution",
    "phase_portrait",
    "series",
    "spread",
    "survival",
]

_DISTRIBUTIONS = {
    "age": Note("Age (years)"),
    "length": Note("Length (cm)"),
    "phenotype": Note("Ones in the phenotype (bits)"),
    "maturity_age": QUANTITIES["maturity_age"],
    "maturity_length": QUANTITIES["maturity_length"],
    "catch_length": QUANTITIES["catch_length"],
    "biomass_length": Note("Length (cm)"),
}
# Where the full name would not fit beside a small plot.
SHORT_NAMES = {
    **QUANTITIES,
    "maturity_length": Note("Maturity length (cm)"),
    "maturity_age": Note("Maturity age (years)"),
    "k": Note("k (1/year)"),
    "spawning_biomass": Note("Spawners (t)"),
}


def distribution(
    ax: Axes,
    results: Mapping[str, Equilibrium | Run | pd.Series],
    name: str,
    *,
    bin_width: float = 2.0,
    share: bool = True,
    title: str | None = None,
) -> None:
    """Histograms of the distribution ``name`` (see `Equilibrium.distribution`), in per cent or in amounts.

    For a year other than a run's last, pass ``run.distribution(name, year=...)`` in place of the run.

    >>> from workbench import figures, santos
    >>> figure, (ax,) = figures.new()
    >>> figures.santos.distribution(ax, {"unfished": santos.equilibrium(santos.BARBADO)}, "length")
    >>> figure.describe()
    'Fish (%) against Length (cm)'
    """
    width = bin_width if name.endswith("length") else 1
    for colour, (key, result) in zip(cycle(COLOURS), results.items()):
        amounts = result if isinstance(result, pd.Series) else result.distribution(name, bin_width=bin_width)
        heights = 100 * amounts / amounts.sum() if share else amounts
        histogram(ax, heights, width, colour, legend_name(key, results))
    amount = Note("Biomass (t)") if name == "biomass_length" else Note("Fish (number)")
    y = without_unit(amount) + " (%)" if share else amount
    label(ax, _DISTRIBUTIONS[name], y, title, from_zero=True, whole_x=True)


def series(
    ax: Axes, runs: Mapping[str, Run], quantity: str, *, title: str | None = None, from_zero: bool = True
) -> None:
    """A quantity year by year. Dashed lines mark changes of regime.

    >>> from workbench import figures, santos
    >>> figure, (ax,) = figures.new()
    >>> figures.santos.series(ax, {"unfished": santos.simulate(santos.BARBADO, years=50, seed=1)}, "biomass")
    >>> figure.describe()
    'Biomass (t) against Year'
    """
    for year in {year for run in runs.values() for year in list(run.regimes)[1:]}:
        mark(ax, x=year)
    lines = {name: run.series[quantity] for name, run in runs.items()}
    curves(ax, lines, Note("Year"), SHORT_NAMES[quantity], title, from_zero=from_zero)


def survival(ax: Axes, results: Mapping[str, Equilibrium | Run | PennaRun], *, title: str | None = None) -> None:
    """Survival curves, on a logarithmic scale, down to one fish in a million.

    >>> from workbench import figures, santos
    >>> figure, (ax,) = figures.new()
    >>> figures.santos.survival(ax, {"unfished": santos.equilibrium(santos.BARBADO)})
    >>> figure.describe()
    'Share still alive against Age (years)'
    """
    lines = {name: result.survival for name, result in results.items()}
    ax.set_yscale("log")
    shown = {name: line[line > 1e-6] for name, line in lines.items()}
    curves(ax, shown, Note("Age (years)"), Note("Share still alive"), title, from_zero=False)


def _periods(run: Run) -> list[tuple[bool, pd.DataFrame]]:
    """Each regime's years, and whether it has fishing."""
    ends = [*list(run.regimes)[1:], run.series.index[-1]]
    return [
        (fishery is not None, run.series.loc[first:last])
        for (first, fishery), last in zip(run.regimes.items(), ends, strict=True)
    ]


def phase_portrait(ax: Axes, run: Run, x: str = "k", y: str = "biomass", *, title: str | None = None) -> None:
    """The path of the stock in two quantities, coloured by whether it is being fished.

    >>> from workbench import figures, santos
    >>> figure, (ax,) = figures.new()
    >>> figures.santos.phase_portrait(ax, santos.simulate(santos.BARBADO, years=50, seed=1))
    >>> figure.describe()
    'Biomass (t) against Growth rate k (1/year): no fishing, start'
    """
    for fished, years in _periods(run):
        colour, path = RED if fished else BLUE, years[[x, y]].dropna().to_numpy()
        ax.plot(*path.T, color=colour, lw=1.1, label=Note("fishing") if fished else Note("no fishing"))
        if len(path) > 3 and years.index[0] != run.series.index[0]:
            arrow = {"arrowstyle": "-|>", "color": colour, "lw": 0, "mutation_scale": 15}
            ax.annotate("", path[2], path[0], arrowprops=arrow)
    ax.plot(run.series[x].iloc[0], run.series[y].iloc[0], "o", color=INK, ms=5, label=Note("start"))
    ax.locator_params(axis="x", nbins=5)
    label(ax, QUANTITIES[x], SHORT_NAMES[y], title, from_zero=True)


def spread(ax: Axes, run: Run, quantity: str, *, parts: int = 9, title: str | None = None) -> None:
    """Box-plots of a quantity's yearly values in equal parts of a run, coloured by fishing.

    >>> from workbench import figures, santos
    >>> figure, (ax,) = figures.new()
    >>> figures.santos.spread(ax, santos.simulate(santos.BARBADO, years=50, seed=1), "biomass", parts=5)
    >>> figure.describe()
    'Biomass (t) against Year'
    """
    years = run.series.index
    width = len(years) / parts
    for fished, period in _periods(run):
        values = period[quantity].iloc[:-1]
        middles = years[0] + ((values.index - years[0]) // width + 0.5) * width
        boxes(ax, values.set_axis(middles), 0.7 * width, RED if fished else BLUE)
    label(ax, Note("Year"), SHORT_NAMES[quantity], title)


def against_effort(
    ax: Axes,
    curve: pd.DataFrame,
    quantity: str,
    *,
    printed: pd.DataFrame | None = None,
    now: Equilibrium | None = None,
) -> None:
    """A quantity against qE along an `effort_curve` (Anjos 2017, Figures 5.9–5.11), with the MSY marked.

    >>> from workbench import figures, santos
    >>> curve = santos.effort_curve(santos.BARBADO, santos.Fishery(encounter=0.1, min_length=60), [0, 2, 5, 20])
    >>> figure, (ax,) = figures.new()
    >>> figures.santos.against_effort(ax, curve, "catch")
    >>> figure.describe()
    'Catch (t/year) against qE = catch ÷ biomass (1/year): model, MSY'
    """
    ax.plot(curve["harvest_rate"], curve[quantity], color=BLUE, lw=1.8, label=Note("model"))
    if printed is not None:
        ax.plot(printed["harvest_rate"], printed[quantity], "o", color=INK, mfc="none", ms=5, label=Note("printed"))
    if curve["catch"].max() > 0:
        mark(ax, x=curve["harvest_rate"].iloc[curve["catch"].argmax()], name=Note("MSY"), colour=GREY)
    if now is not None:
        ax.plot(now.summary["harvest_rate"], now.summary[quantity], "o", color=RED, ms=7, label=Note("now"))
    label(ax, Note("qE = catch ÷ biomass (1/year)"), SHORT_NAMES[quantity], from_zero=quantity != "k")


def bands(ax: Axes, scenarios: Scenarios, quantity: str, *, from_zero: bool = False) -> None:
    """Each scenario's mean over replicates by year, within the band that holds 90% of them.

    >>> from workbench import figures, santos
    >>> laws = {"open": {0: santos.Fishery(encounter=0.3)}, "closed": {0: None}}
    >>> result = santos.compare_laws(santos.BARBADO, laws, years=20, replicates=3, seed=1)
    >>> figure, (ax,) = figures.new()
    >>> figures.santos.bands(ax, result, "biomass")
    >>> figure.describe()
    'Biomass (t) against Year: open, closed'
    """
    for colour, name in zip(cycle(COLOURS), scenarios.runs):
        values = scenarios.band(name, quantity)
        band(ax, values["mean"], values["low"], values["high"], colour, name)
    label(ax, Note("Year"), SHORT_NAMES[quantity], from_zero=from_zero, whole_x=True)


def capture(ax: Axes, fisheries: Mapping[str, Fishery], lengths: tuple[float, float]) -> None:
    """The yearly chance of being caught, between two lengths in cm (Anjos 2013, Figure 4).

    >>> from workbench import figures, santos
    >>> figure, (ax,) = figures.new()
    >>> figures.santos.capture(ax, {"85 cm": santos.pintado_strategy(2)}, lengths=(60, 120))
    >>> figure.describe()
    'Yearly chance of capture against Length (cm)'
    """
    length = np.linspace(*lengths, 400)
    chances = {name: pd.Series(fishery.capture_probability(length), length) for name, fishery in fisheries.items()}
    curves(ax, chances, Note("Length (cm)"), Note("Yearly chance of capture"))


def bit_strings(ax: Axes, ones: int, lifespan: int, bits: int = 128) -> None:
    """One fish's strings, in rows of 32. Only the phenotype's count matters, so its ones are placed arbitrarily.

    >>> from workbench import figures
    >>> figure, (ax,) = figures.new()
    >>> figures.santos.bit_strings(ax, ones=80, lifespan=10)
    >>> figure.describe()
    '1 in the genotype, 1 in the phenotype'
    """
    place = np.arange(bits)
    rows = -(-bits // 32)
    strings = [
        ("genotype", place == lifespan, RED, 0),
        ("phenotype", np.random.default_rng(0).permutation(bits) < ones, BLUE, rows + 1),
    ]
    for name, is_one, colour, top in strings:
        x, y = place % 32, -(top + place // 32)
        ax.plot(x[~is_one], y[~is_one], "s", color="#E3E3E3", ms=5, mew=0)
        ax.plot(x[is_one], y[is_one], "s", color=colour, ms=5, mew=0, label=Note("1 in the {name}", name=term(name)))
    ax.set_axis_off()
    label(ax, "", "")
