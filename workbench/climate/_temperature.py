"""Water temperature as a fuzzy number, today and under the IPCC's scenarios."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from workbench._base.checks import number, shown
from workbench._text import InputError, Note, card, rounded, warning
from workbench.climate._fuzzy import LOWEST_LEVEL, FuzzyNumber, interval
from workbench.reading import as_table, column

Scenario = str | tuple[float, float] | None

# AR6's very likely ranges for 2081–2100 count from 1850–1900. Some of that warming is already in today's water.
_AR6 = {
    "SSP1-1.9": (1.0, 1.8),
    "SSP1-2.6": (1.3, 2.4),
    "SSP2-4.5": (2.1, 3.5),
    "SSP3-7.0": (2.8, 4.6),
    "SSP5-8.5": (3.3, 5.7),
}
_WARMING_BY_1995_2014 = 0.85

SCENARIOS = {
    "RCP2.6": (0.3, 1.7),
    "RCP4.5": (1.1, 2.6),
    "RCP6.0": (1.4, 3.1),
    "RCP8.5": (2.6, 4.8),
    **{
        name: (round(low - _WARMING_BY_1995_2014, 2), round(high - _WARMING_BY_1995_2014, 2))
        for name, (low, high) in _AR6.items()
    },
}
"""Warming in °C by 2081–2100: RCPs since 1986–2005 (AR5), SSPs since 1995–2014 (AR6). These are global air means."""


def warming(scenario: Scenario) -> FuzzyNumber:
    """The warming of a name in `SCENARIOS` or of your own (low, high) in °C, as a plain interval. None is today.

    >>> from workbench import climate
    >>> climate.warming("RCP8.5").cut(1)
    (2.6, 4.8)
    """
    if isinstance(scenario, str):
        scenario = SCENARIOS.get(scenario.upper().replace(" ", ""), scenario)
    if scenario is not None and (isinstance(scenario, str) or np.shape(scenario) != (2,)):
        raise InputError(
            "scenario is {scenario}, but must be None, a range (low, high) in °C, or one of {scenarios}.",
            scenario=shown(scenario),
            scenarios=Note.join(", ", SCENARIOS),
        )
    return interval(*((0, 0) if scenario is None else scenario))


class FuzzyTemperature(FuzzyNumber):
    """From `fuzzy_temperature`. ``shapiro_p`` tests the record's normality, and ``notes`` hold any doubts.

    >>> from workbench import climate
    >>> water = climate.fuzzy_temperature([27.1, 27.6, 26.9, 27.4, 27.5])
    >>> round(water.mean, 1), round(water.standard_error, 2)
    (27.3, 0.13)
    """

    def __init__(self, mean: float, standard_error: float, shapiro_p: float | None = None, notes: tuple[str, ...] = ()):
        self.mean, self.standard_error = number("mean", mean, -3, 45), number("standard_error", standard_error, 0)
        self.shapiro_p, self.notes = shapiro_p, notes
        super().__init__(self._confidence_interval)

    def _confidence_interval(self, alpha: float) -> tuple[float, float]:
        reach = special.ndtri(1 - max(alpha, LOWEST_LEVEL) / 2) * self.standard_error
        return self.mean - reach, self.mean + reach

    def _repr_html_(self) -> str:
        mean, error = rounded(self.mean), rounded(self.standard_error, 3)
        title = Note("Mean temperature {mean} °C, standard error {error}", mean=mean, error=error)
        check = "" if self.shapiro_p is None else Note("Shapiro–Wilk p = {p}.", p=rounded(self.shapiro_p, 2))
        return card(title, None, check, *self.notes)


def fuzzy_temperature(
    record: Any = None, *, mean: float | None = None, standard_error: float | None = None
) -> FuzzyTemperature:
    """Buckley's (2005) fuzzy mean: its α-cut is the (1 − α) confidence interval, held constant below α = 0.01.

    Give a ``mean`` and ``standard_error`` in °C, or a ``record``: numbers, or a table with one column or a column
    ``temperature``. Gaps in a record are skipped, and counted in the notes.

    >>> from workbench import climate
    >>> climate.fuzzy_temperature(mean=27.3, standard_error=0.133).cuts([0.05, 1]).round(2)
             low   high
    alpha
    0.05   27.04  27.56
    1.00   27.30  27.30
    """
    if record is None and mean is not None and standard_error is not None:
        return FuzzyTemperature(mean, standard_error)
    if record is None or mean is not None or standard_error is not None:
        raise InputError("Give either a record, or both mean and standard_error.")
    from scipy import stats  # here, since it is slow to load

    table = pd.Series(record).to_frame("temperature") if np.ndim(record) == 1 else as_table(record)
    numeric = table.select_dtypes("number").columns
    name = numeric[0] if len(numeric) == 1 and "temperature" not in table else "temperature"
    values = column(table.dropna(subset=name) if name in table else table, name, -3, 45)
    if len(values) < 3 or np.ptp(values) == 0:
        raise InputError("The record has {n} temperatures, but needs at least 3, not all equal.", n=len(values))
    p, centred = float(stats.shapiro(values[:: len(values) // 5000 + 1]).pvalue), values - values.mean()
    doubts = {
        Note("{n} empty values were skipped.", n=len(table) - len(values)): len(values) < len(table),
        warning('The record is not normal, so the cuts are approximate.'): p < 0.05,
        warning('Successive values are correlated, so the standard error is too small. Use yearly means.'):
            centred[1:] @ centred[:-1] / (centred @ centred) > 2 / np.sqrt(len(values)),
    }  # fmt: skip
    return FuzzyTemperature(
        values.mean(), stats.sem(values), p, tuple(text for text, applies in doubts.items() if applies)
    )
