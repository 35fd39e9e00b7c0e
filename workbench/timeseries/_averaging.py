"""Intervals for effects when the form of the noise is not known.

A short series fits many noise models about equally well, and the one of lowest AIC tends to have too little memory.
So the effects are estimated under a few hundred of them, and the answers are pooled by how well each model explains
the series: Bayesian model averaging, with flat priors on the effects and on log σ.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.random import Generator
from scipy import optimize, special, stats
from scipy.stats import qmc

from workbench._text import Note
from workbench.biology import Floats
from workbench.timeseries._fit import Fit
from workbench.timeseries._interventions import Step
from workbench.timeseries._likelihood import DELTA_LIMITS, Maximum, Orders
from workbench.timeseries._model import Model

# Each ARIMA order's prior weight, and the number of models that stand for it.
_FAMILIES = {
    (1, 0, 0): (0.35, 32),
    (1, 0, 1): (0.15, 64),
    (2, 0, 0): (0.10, 64),
    (0, 1, 0): (0.20, 1),
    (0, 1, 1): (0.10, 32),
    (1, 1, 0): (0.10, 16),
}
_CHOSEN_WEIGHT = 0.1
_TREND_WEIGHT = 0.2
_TREND_RISE = 5  # the prior standard deviation of a trend's rise over the whole series, in units of σ
# Priors on -1 to 1. A stock carries over from year to year, so memory is more often strong than negative.
_MEMORY = stats.beta(1.5, 0.5, loc=-1, scale=2)
_FURTHER_TERM = stats.beta(3, 3, loc=-1, scale=2)
_DELTA = stats.beta(2, 1, loc=-1, scale=2)


class Mixture(NamedTuple):
    """What is known of one ω: a t distribution for each pair of a noise model and a δ, with its weight."""

    weights: Floats
    centres: Floats
    errors: Floats
    deltas: Floats
    freedom: int

    def below(self, omega: float | Floats) -> float:
        """The probability that ω is below this value, which may be one for each pair."""
        return float(np.sum(self.weights * special.stdtr(self.freedom, (omega - self.centres) / self.errors)))

    @property
    def p_value(self) -> float:
        """Below 0.05 exactly when the 95% interval leaves out zero."""
        negative = self.below(0)
        return max(2 * min(negative, 1 - negative), 0)

    def interval(self, divisors: float | Floats = 1.0) -> tuple[float, float]:
        """95% limits of ω ÷ ``divisors``. A divisor of 0 can leave a side unbounded."""
        unit = float(np.sum(self.weights * (np.abs(self.centres) + self.errors)))

        def limit(share: float) -> float:
            def excess(stretched: float) -> float:
                return self.below(unit * np.sinh(stretched) * divisors) - share

            if excess(-20) > 0:
                return -np.inf
            return np.inf if excess(20) < 0 else unit * np.sinh(optimize.brentq(excess, -20, 20, xtol=1e-9))

        return limit(0.025), limit(0.975)


class AveragedFit(Fit):
    """The chosen model's estimates, with intervals and standard errors of the effects that allow for the choice."""

    def __init__(self, model: Model, best: Maximum, most_differences: int) -> None:
        super().__init__(model, best)
        delta_errors = self._errors[[f"delta{place + 1}" for place in model.gradual]].to_numpy()
        self._mixtures = average(model, best, delta_errors, most_differences)

    @cached_property
    def effects(self) -> pd.DataFrame:
        """As for `Fit`, but ω and the long-run effect have intervals averaged over models of the noise.

        They always hold the estimate, and need not be symmetric. The standard errors follow their longer side.
        """
        table = self._effects_given_model()
        for row, (one, mixture) in enumerate(zip(self.interventions, self._mixtures, strict=True)):
            limits: dict[str, Any] = {"omega": mixture.interval()}
            if one._estimates_delta:
                squares = (mixture.deltas - table["delta"].iloc[row]) ** 2
                table.iloc[row, table.columns.get_loc("delta_se")] = np.sqrt(mixture.weights @ squares)
            if isinstance(one, Step) and one._estimates_delta:
                # A rise that takes longer than the series to get half way cannot be told from one that never ends.
                levels_off = np.maximum(mixture.deltas, 0) ** len(self.series) < 0.5
                limits["long_run"] = mixture.interval((1 - mixture.deltas) * levels_off)
            elif np.isfinite(multiple := table["long_run"].iloc[row] / table["omega"].iloc[row]):
                limits["long_run"] = multiple * np.array(limits["omega"]) + 0.0
            for name, (low, high) in limits.items():
                estimate = table[name].iloc[row]
                error = max(high - estimate, estimate - low) / stats.norm.ppf(0.975)
                columns = table.columns.get_indexer([f"{name}_low", f"{name}_high", f"{name}_se"])
                table.iloc[row, columns] = min(low, estimate), max(high, estimate), error
        return table

    @cached_property
    def coefficients(self) -> pd.DataFrame:
        """As for `Fit`, with the standard errors of each ω and δ from `effects`."""
        table = super().coefficients.copy()
        for place, row in enumerate(self.effects.itertuples()):
            table.loc[f"omega{place + 1}", "standard_error"] = row.omega_se
            if place in self._model.gradual:
                table.loc[f"delta{place + 1}", "standard_error"] = row.delta_se
        return table

    def _drawn(self, errors: Floats, random: Generator) -> pd.DataFrame:
        """Each row takes its ωs and δs from one model of the noise, chosen by its weight."""
        table, weights = super()._drawn(errors, random), self._mixtures[0].weights
        deviates = pd.DataFrame(errors, columns=table.columns) / self._errors
        chosen = random.choice(len(weights), len(table), p=weights / weights.sum())
        for place, mixture in enumerate(self._mixtures):
            omega = f"omega{place + 1}"
            table[omega] = mixture.centres[chosen] + mixture.errors[chosen] * deviates[omega]
            if place in self._model.gradual:
                table[f"delta{place + 1}"] = mixture.deltas[chosen]
        return table

    @property
    def _clear(self) -> list[bool]:
        """Whether each effect stands out. The 5% chance of a false one is shared among them, as Bonferroni's is."""
        apart = (self.effects["omega_low"] > 0) | (self.effects["omega_high"] < 0)
        return [bool(yes and one.p_value < 0.05 / len(apart)) for yes, one in zip(apart, self._mixtures, strict=True)]

    def _interval_notes(self) -> list[str]:
        notes: list[str] = [Note("The effects' intervals allow for doubt about the model of the noise.")]
        if len(self.interventions) > 1:
            notes.append(
                Note(
                    "Each of the {n} intervals has its own 5% chance of showing a false effect. Step 6 of the analysis "
                    "allows for their number.",
                    n=len(self.interventions),
                )
            )
        return notes


def average(chosen: Model, best: Maximum, delta_errors: Floats, most_differences: int) -> list[Mixture]:
    """A mixture for each intervention, over noise with up to ``most_differences``, with and without a trend."""
    # Every model is judged on the same differences. One that needs fewer undoes the rest with an MA root of 1.
    differences, (_, seasonal_d, _, period) = max(most_differences, 1), chosen.seasonal_order
    model = Model(chosen.series, (0, differences, 0), (0, seasonal_d, 0, period), chosen.interventions, None)
    deltas, delta_weights = _deltas(best.deltas, delta_errors)
    count, length = len(model.interventions), len(model.series)
    trend = model.stationary(np.arange(length) * _TREND_RISE / length)
    columns = np.column_stack([trend, model.likelihood.y, *map(model.likelihood.design, deltas)])
    freedom = model.likelihood.count - count

    rows = []
    for prior, d, ar, ma in _noise_models(chosen, best, most_differences):
        for _ in range(differences - d):
            ma = np.convolve(ma, [1, -1])
        try:
            white, log_determinant = model.likelihood.whitened(columns, ar, ma)
        except np.linalg.LinAlgError:  # on the edge of stationarity, within rounding
            continue
        slope, plain = white[:, 0], white[:, 1:]
        # A trend of unknown size is noise of covariance slope·slopeᵀ, and this whitens that too.
        spread = np.sqrt(1 + slope @ slope)
        trendless = plain - np.outer(slope, slope @ plain) / (spread * (spread + 1))
        for share, values in ((1 - _TREND_WEIGHT, plain), (_TREND_WEIGHT / spread, trendless)):
            evidence, centres, errors = _regressions(values, count, freedom)
            rows.append((np.log(prior * share * delta_weights) - log_determinant / 2 + evidence, centres, errors))
    log_weights, centres, errors = map(np.array, zip(*rows, strict=True))
    weights, all_deltas = special.softmax(log_weights), np.array([model.all_deltas(row) for row in deltas])
    kept = weights > 1e-7  # the rest cost time, and move no limit
    all_deltas = all_deltas[kept.nonzero()[1]]
    parts = zip(model.scale * centres[kept].T, model.scale * errors[kept].T, all_deltas.T, strict=True)
    return [Mixture(weights[kept], *part, freedom) for part in parts]


def _regressions(white: Floats, count: int, freedom: int) -> tuple[Floats, Floats, Floats]:
    """The first column on each later group of ``count``: the restricted log-likelihood, slopes and their errors."""
    y, designs = white[:, 0], white[:, 1:].T.reshape(-1, count, len(white))
    products = designs @ designs.mT
    inverse = np.linalg.inv(products)
    slopes = np.einsum("dij,dj->di", inverse, designs @ y)
    variance = np.sum((y - np.einsum("di,dit->dt", slopes, designs)) ** 2, axis=1) / freedom
    errors = np.sqrt(variance[:, np.newaxis] * np.abs(inverse.diagonal(axis1=1, axis2=2)))
    return -(np.linalg.slogdet(products)[1] + freedom * np.log(variance)) / 2, slopes, errors


def _evenly(count: int, dimensions: int) -> Floats:
    """Points that fill the unit cube evenly. Unlike random ones, they give the same answer every time."""
    return qmc.Sobol(dimensions, scramble=False).random(count) + 0.5 / count


def _noise_models(chosen: Model, best: Maximum, most_differences: int) -> Iterator[tuple[float, int, Floats, Floats]]:
    """Prior weight, d, and AR and MA polynomials. All share the chosen model's seasonal terms."""
    # The chosen model pays BIC's price for its fitted terms, and so leads only where the series clearly needs them.
    price = chosen.likelihood.count ** (-(chosen.orders.ar + chosen.orders.ma) / 2)
    yield _CHOSEN_WEIGHT * price, chosen.order[1], *chosen.orders.polynomials(best.arma)
    seasonal = best.arma[chosen.orders.ar + chosen.orders.ma :]
    for (p, d, q), (weight, count) in _FAMILIES.items():
        points = _evenly(count, 2)
        first = _FURTHER_TERM if d and p else _MEMORY
        partials = np.column_stack([first.ppf(points[:, 0]), _FURTHER_TERM.ppf(points[:, 1])])[:, : p + q]
        for row in partials:
            arma = np.r_[Orders(p, q, 0, 0, 0).coefficients(row), seasonal]
            ar, ma = chosen.orders._replace(ar=p, ma=q).polynomials(arma)
            for level in range(d, most_differences + 1) if d else [0]:
                yield weight / count, level, ar, ma


def _deltas(estimates: Floats, errors: Floats) -> tuple[Floats, Floats]:
    """Rows of δs to try, and their weights. Half crowd round the estimates, which a clear effect pins down closely."""
    if not len(estimates):
        return np.empty((1, 0)), np.ones(1)
    points = _evenly(min(16 * 4 ** len(estimates), 1024), len(estimates))
    grid = np.union1d(np.linspace(*DELTA_LIMITS, 2000), 1 - np.geomspace(1 - DELTA_LIMITS[1], 0.1, 500))
    deltas, weights = [], np.ones(len(points))
    for shares, estimate, error in zip(points.T, estimates, np.fmin(errors, 0.5), strict=True):
        knots = np.union1d(grid, np.clip(estimate + error * np.linspace(-5, 5, 101), *DELTA_LIMITS))
        tried = _DELTA.cdf(knots) + stats.cauchy.cdf(knots, estimate, error)
        tried = (tried - tried[0]) / (tried[-1] - tried[0])
        deltas.append(drawn := np.interp(shares, tried, knots))
        weights /= 1 + stats.cauchy.pdf(drawn, estimate, error) / _DELTA.pdf(drawn)
    return np.column_stack(deltas), weights
