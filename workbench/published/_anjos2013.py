"""The tables of Anjos (2013) against the equilibrium, and against replicated simulations."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

from workbench import santos, timeseries
from workbench._text import Note
from workbench.published._comparison import Comparison, against_print, table
from workbench.published._rules import Evidence, Known, Unexplained, Within
from workbench.timeseries import Pulse, Step, Window


class PintadoModel(NamedTuple):
    """The orders and interventions that Anjos (2013) chose for a series, and the table of its estimates."""

    table: int
    order: tuple[int, int, int]
    seasonal_order: tuple[int, int, int, int] | None = None
    interventions: tuple[Step | Pulse | Window, ...] = ()

    def fit(self, series: pd.Series) -> timeseries.Fit:
        """This model, fitted to a series indexed by calendar year.

        >>> from workbench import published, santos
        >>> laws = santos.pintado_scenario(2)
        >>> run = santos.simulate(santos.PINTADO, laws, first_year=1946, years=320, seed=1)
        >>> published.PINTADO_MODELS["biomass", 2].fit(run.series["biomass"]).converged
        True
        """
        return timeseries.fit(series, self.order, self.seasonal_order, self.interventions)


_GRADUAL = (Step(2000, decay=True),)
PINTADO_MODELS = {
    ("catch", 1): PintadoModel(7, (0, 0, 0), (0, 1, 1, 6)),
    ("catch", 2): PintadoModel(8, (0, 1, 1), None, (Step(2000),)),
    ("catch", 3): PintadoModel(9, (0, 1, 1), None, (Window(2000, 2011), Step(2012))),
    ("catch", 5): PintadoModel(10, (0, 1, 1), None, (Window(2000, 2011), Pulse(2012), Step(2013))),
    ("maturity_length", 1): PintadoModel(11, (2, 1, 2)),
    ("maturity_length", 2): PintadoModel(12, (6, 1, 0), None, _GRADUAL),
    ("maturity_length", 3): PintadoModel(13, (5, 1, 0), None, _GRADUAL),
    ("maturity_length", 5): PintadoModel(14, (1, 1, 1), None, _GRADUAL),
    ("biomass", 1): PintadoModel(15, (2, 1, 3), (0, 1, 1, 6)),
    ("biomass", 2): PintadoModel(16, (3, 1, 1), (0, 1, 1, 6), _GRADUAL),
    ("biomass", 3): PintadoModel(17, (2, 1, 2), (0, 1, 1, 7), _GRADUAL),
    ("biomass", 5): PintadoModel(18, (2, 1, 2), (0, 1, 1, 7), _GRADUAL),
}
"""By (quantity, scenario), the models of §4.3."""


def _long_run(name: str, encounter: float) -> Comparison:
    timelines = {str(number): santos.pintado_scenario(number, encounter) for number in range(1, 6)}
    means = santos.compare_laws(santos.PINTADO, timelines, years=1, replicates=1, seed=1, progress=False).long_run

    def evidence(scenario: int, quantity: str) -> Evidence:
        if scenario == 1 and name == "anjos2013-3":
            return "fitted"  # L∞ = 150 cm was chosen to meet this row
        if scenario == 1 and name != "anjos2013-5":
            return "derived"
        if scenario == 5:
            return "derived"  # it ends in the law of scenario 2, so our figures are the same
        return "independent"

    excess = Unexplained(
        Note("Our abundance is 0.5–0.7% higher, while the biomass and the catch agree."),
        quantities=("abundance",),
        gap=(0.004, 0.008),
    )
    return against_print(
        name, ["scenario"], lambda number: means[str(number)], Within(0.003), evidence=evidence, known=[excess]
    )


_CHANCE = Note("This term is poorly fixed by one run: the print lies within the range of twelve of ours.")
_KNOWN = {
    "anjos2013-15": [Known(_CHANCE, rows=("ma3",), gap=(0, 1))],
    "anjos2013-16": [
        Known(_CHANCE, rows=("omega1",), gap=(-0.9, 0)),
        Unexplained(
            Note(
                "Twelve of our runs give φ₁ from 0.57 to 0.74 and φ₂ from −0.45 to −0.25. The print has 0.35 and −0.19."
            ),
            rows=("ar1", "ar2"),
            gap=(-1.5, 1.2),
        ),
    ],
}


def _estimates(name: str, ours: pd.DataFrame, reach: pd.Series, method: str) -> Comparison:
    """Estimates are judged, and standard errors only shown. However noisy a term, half its size is the most allowed."""
    printed = table(name).set_index("term")["estimate"]

    def tolerance(term: Any, column: str) -> Within | None:
        return Within(absolute=min(reach[term], abs(printed[term]) / 2)) if column == "estimate" else None

    def evidence(term: Any, _: str) -> Evidence:
        """Θ is near −1 for any series that is differenced for a season it does not have."""
        return "derived" if term == "seasonal_ma1" else "independent"

    known = _KNOWN.get(name, [])
    return against_print(
        name, ["term"], lambda term: ours.loc[term], tolerance, evidence=evidence, known=known, method=method
    )


def _fits(quantity: str, scenario: int, replicates: int) -> list[pd.DataFrame]:
    engine = "individuals" if quantity == "maturity_length" else "counts"  # counts would smooth this series
    timeline = {"": santos.pintado_scenario(scenario)}
    laws = santos.compare_laws(santos.PINTADO, timeline, replicates=replicates, seed=1, engine=engine, progress=False)
    return [PINTADO_MODELS[quantity, scenario].fit(run.series[quantity]).coefficients for run in laws.runs[""]]


def _over_replicates(name: str, quantity: str, scenario: int, replicates: int = 20) -> Comparison:
    fits = pd.concat(_fits(quantity, scenario, replicates)).groupby(level=0)
    reach = stats.t.ppf(0.9975, replicates - 1) * np.sqrt(1 + 1 / replicates) * fits.std()["estimate"]
    method = Note(
        "Ours is the mean of {replicates} runs. The print is one run, and agrees if 99.5% of runs lie as near.",
        replicates=replicates,
    )
    return _estimates(name, fits.mean(), reach, method)


def _few_runs(name: str, quantity: str, scenario: int) -> Comparison:
    """For the slower fits. Now and then a run's likelihood peaks somewhere odd, which a median ignores."""
    ours, printed = pd.concat(_fits(quantity, scenario, 3)).groupby(level=0).median(), table(name).set_index("term")
    errors = np.hypot(ours["standard_error"], printed["standard_error"])
    method = Note("Ours is the median of 3 runs. The print is one run, and agrees if within 3 joint standard errors.")
    return _estimates(name, ours, 3 * errors, method)


COMPARISONS: dict[str, Callable[[str], Comparison]] = {
    **{f"anjos2013-{n}": partial(_long_run, encounter=0.3 if n < 5 else 0.5) for n in range(3, 7)},
    **{
        f"anjos2013-{model.table}": partial(
            _over_replicates if quantity == "catch" else _few_runs, quantity=quantity, scenario=scenario
        )
        for (quantity, scenario), model in PINTADO_MODELS.items()
    },
}
