"""ARIMA and SARIMA models with interventions (Anjos 2013, eq. 2.24)."""

import warnings
from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.random import Generator
from scipy import stats

from workbench._base import sampling
from workbench._base.checks import number, whole
from workbench._text import InputError, Note, assumption, card, rounded, warning
from workbench.biology import Floats
from workbench.timeseries._describe import box_pierce, ljung_box
from workbench.timeseries._equation import Equation, equation
from workbench.timeseries._interventions import Intervention, Step
from workbench.timeseries._likelihood import DELTA_LIMITS, Maximum
from workbench.timeseries._model import Model, covariate_table
from workbench.timeseries._series import following, gaps_in_words

_SHORT = 100  # values, below which the memory of the noise is poorly known


def fit(
    series: Any,
    order: tuple[int, int, int] = (0, 1, 1),
    seasonal_order: tuple[int, int, int, int] | None = None,
    interventions: Iterable[Intervention] = (),
    *,
    covariates: pd.DataFrame | None = None,
) -> "Fit":
    """Fit ``Z = Σ ω/(1 − δB)·X + N`` by exact maximum likelihood, with ARIMA or SARIMA noise N (Anjos 2013, eq. 2.24).

    Parameters
    ----------
    series : evenly spaced values, indexed by years, dates or periods. A plain list is indexed from 0.
        Gaps, whether NaN or times left out, are bridged: the likelihood is that of the values that there are.
    order, seasonal_order : (p, d, q) and (P, D, Q, s). There is a mean only without differencing, and no drift.
    interventions : `Step`, `Pulse` and `Window`, placed by labels of the index.
    covariates : other explanatory series, a row for each value of ``series``.

    >>> import numpy as np
    >>> from workbench import timeseries
    >>> simulated = np.random.default_rng(1).normal(size=60) + 5 * (np.arange(60) >= 30)
    >>> fit = timeseries.fit(simulated, (1, 0, 0), interventions=[timeseries.Step(30)])
    >>> round(fit.effects["omega"].item())
    5
    """
    model = Model(series, order, seasonal_order, interventions, covariates)
    return Fit(model, model.estimate())


class Fit:
    """A fitted model, from `fit`. Effects are in the series' own unit.

    Attributes
    ----------
    name, series, order, seasonal_order, interventions : the model and what it was fitted to.
    log_likelihood, aic : of the differenced series, so comparable only at equal differencing.
    sigma : the standard deviation of the shocks.
    residuals : the shocks, without the first values that differencing uses up. NaN at gaps.
    converged : False if the search stopped short of a maximum, which also raises a warning.
    """

    def __init__(self, model: Model, best: Maximum) -> None:
        self._model, self._best = model, best
        self.name, self.series, self.interventions = model.name, model.series, model.interventions
        self.order, self.seasonal_order = model.order, model.seasonal_order
        self.log_likelihood, self.aic = model.log_likelihood(best), model.aic(best)
        self.sigma = float(model.scale * np.sqrt(np.sum(best.residuals**2) / model.likelihood.count))
        self.converged = best.converged
        self._slopes = best.slopes * model.scale
        if not model.lost:
            self._slopes[-1] += model.centre
        if not self.converged:
            warnings.warn(self.notes[0], RuntimeWarning, stacklevel=3)

    @cached_property
    def residuals(self) -> pd.Series:
        model = self._model
        shocks = self._best.residuals * model.scale
        if not model.observed.all():
            noise = self.series.to_numpy() - model.regressors(self._best.deltas) @ self._slopes
            foreseen, error = model.one_step_ahead(noise, self._best.arma)
            shocks = ((noise - foreseen) / error)[model.lost :]
        return pd.Series(shocks, self.series.index[model.lost :], name="residual")

    @cached_property
    def _covariance(self) -> pd.DataFrame:
        model = self._model
        kinds = zip(("ar", "ma", "seasonal_ar", "seasonal_ma"), model.orders, strict=False)
        names = [f"{kind}{lag + 1}" for kind, count in kinds for lag in range(count)]
        names += [f"delta{place + 1}" for place in model.gradual]
        units = np.r_[np.ones(len(names)), np.full(len(self._slopes), model.scale)]
        names += [f"omega{place + 1}" for place in range(len(self.interventions))]
        names += [Note("covariate {name}", name=name) for name in model.covariates] + ([] if model.lost else ["mean"])
        return pd.DataFrame(model.likelihood.covariance(self._best) * np.outer(units, units), names, names)

    @cached_property
    def coefficients(self) -> pd.DataFrame:
        """Every estimate with its standard error. MA terms have R's sign: ``1 + θB``."""
        estimates = np.concatenate([self._best.arma, self._best.deltas, self._slopes])
        return pd.DataFrame({"estimate": estimates, "standard_error": self._errors})

    def sample(self, n: int | None = None, seed: int | Generator = 1) -> pd.DataFrame:
        """``n`` joint draws of the `coefficients`, by default 500. Every draw is a stationary, invertible model.

        >>> from workbench import timeseries
        >>> import numpy as np
        >>> simulated = np.random.default_rng(1).normal(size=60) + 5 * (np.arange(60) >= 30)
        >>> draws = timeseries.fit(simulated, (1, 0, 0), interventions=[timeseries.Step(30)]).sample(500, seed=1)
        >>> list(draws), round(draws["omega1"].median())
        (['ar1', 'omega1', 'mean'], 5)
        """
        n, random = sampling.start(n, seed, self.coefficients["estimate"])
        if self._covariance.empty or not np.isfinite(self._covariance).all(axis=None):
            raise InputError("This fit has no intervals to draw from. Its notes say why.")
        return self._drawn(sampling.errors(self._covariance.to_numpy(), self._freedom, n, random), random)

    def _drawn(self, errors: Floats, random: Generator) -> pd.DataFrame:
        orders, table = self._model.orders, self.coefficients["estimate"].to_numpy() + errors
        arma, deltas, _ = np.split(table, np.cumsum([orders.size, len(self._best.deltas)]), axis=1)
        arma[:] = [orders.coefficients(orders.partials(row)) for row in arma]
        deltas[:] = deltas.clip(*DELTA_LIMITS)
        return pd.DataFrame(table, columns=self._covariance.index)

    @property
    def _freedom(self) -> int:
        return self._model.likelihood.count - len(self._covariance)

    @property
    def _errors(self) -> pd.Series:
        return pd.Series(np.sqrt(np.diag(self._covariance)), self._covariance.index)

    @cached_property
    def effects(self) -> pd.DataFrame:
        """A row per intervention: ``omega``, ``delta`` and ``long_run``, each with a standard error (``_se``).

        ``omega_low`` to ``omega_high`` and ``long_run_low`` to ``long_run_high`` are 95% intervals. A gradual step's
        long-run effect is ω/(1 − δ), and its interval is Fieller's: unbounded if δ may be 1.
        """
        return self._effects_given_model()

    def _effects_given_model(self) -> pd.DataFrame:
        critical = stats.t.ppf(0.975, self._freedom)
        deltas = self._model.all_deltas(self._best.deltas)
        rows = []
        for place, (one, omega, delta) in enumerate(zip(self.interventions, self._slopes, deltas, strict=False)):
            pair = [f"omega{place + 1}", f"delta{place + 1}"]
            covariance = self._covariance.reindex(index=pair, columns=pair, fill_value=0.0).to_numpy()
            omega_se, delta_se = np.sqrt(np.diag(covariance))
            if isinstance(one, Step):
                long_run = _ratio(omega, delta, covariance, critical)
            else:  # it fades away, unless δ = 1 adds it up
                steps = one._indicator(self.series.index, one.delay).sum() * (delta == 1)
                long_run = _ratio(omega * steps + 0.0, 0.0, covariance * steps**2, critical)
            omega_range = omega - critical * omega_se, omega + critical * omega_se
            rows.append([omega, omega_se, *omega_range, delta, delta_se if one._estimates_delta else np.nan, *long_run])
        columns = ["omega", "omega_se", "omega_low", "omega_high", "delta", "delta_se"]
        columns += ["long_run", "long_run_se", "long_run_low", "long_run_high"]
        return pd.DataFrame(rows, pd.Index(map(str, self.interventions), name="intervention"), columns, dtype=float)

    @property
    def effect(self) -> pd.Series:
        """The interventions' joint effect at each time."""
        count = len(self.interventions)
        effect = self._model.regressors(self._best.deltas)[:, :count] @ self._slopes[:count]
        return pd.Series(effect, self.series.index, name="effect")

    @property
    def counterfactual(self) -> pd.Series:
        """The series as it would have been without the interventions."""
        return (self.series - self.effect).rename("counterfactual")

    @property
    def equation(self) -> Equation:
        """The model with its estimates, as TeX that Jupyter shows as a formula."""
        return equation(self._model, self._best.arma, self._best.deltas, self._slopes)

    @property
    def checks(self) -> pd.DataFrame:
        """Tests that the residuals are white noise (Box–Pierce, Ljung–Box) and normal (Shapiro–Wilk)."""
        tests = [test(self.residuals, fitted=self._model.orders.size) for test in (box_pierce, ljung_box)]
        rows = {test.name: (test.statistic, test.p_value) for test in tests}
        rows["Shapiro–Wilk W"] = tuple(stats.shapiro(self.residuals.dropna().iloc[-5000:] / self.sigma))
        return pd.DataFrame(rows, ["statistic", "p"]).T

    @property
    def notes(self) -> list[str]:
        """Reasons to distrust the fit, if any."""
        unfinished = warning("{name} did not converge, so do not rely on it. Try lower orders.", name=self.name)
        notes: list[str] = [] if self.converged else [unfinished]
        for place, delta in zip(self._model.gradual, self._best.deltas, strict=True):
            if not DELTA_LIMITS[0] + 1e-4 < delta < DELTA_LIMITS[1] - 1e-5:
                notes.append(
                    warning(
                        "δ of the {name} is at its limit: the effect does not level off.",
                        name=str(self.interventions[place]),
                    )
                )
        ma = self._model.orders.polynomials(self._best.arma)[1]
        if self._model.lost and len(ma) > 1 and np.abs(np.roots(ma)).max(initial=0) > 0.998:
            notes.append(
                warning("An MA term cancels a difference, so the series may be differenced more than it needs.")
            )
        if not self._model.observed.all():
            notes.append(
                assumption(
                    "{gaps}. The exact likelihood bridges gaps, which is sound unless values are missing because they "
                    "were high or low.",
                    gaps=gaps_in_words(self.series),
                )
            )
        return notes + self._interval_notes()

    def _interval_notes(self) -> list[str]:
        if not self.interventions or self._model.likelihood.count >= _SHORT:
            return []
        return [
            warning(
                "With only {n} values, these intervals may be too narrow: they take the model of the noise as known. "
                "timeseries.analyse gives intervals that allow for doubt about it.",
                n=self.series.count(),
            )
        ]

    def forecast(self, steps: int = 10, *, level: float = 0.95, covariates: pd.DataFrame | None = None) -> pd.DataFrame:
        """The next ``steps`` values, interventions included, with ``low`` and ``high`` limits.

        The limits allow for future shocks, and take the estimates as exact. A seasonally differenced model gives NaN
        for a season that was never observed.

        >>> import numpy as np
        >>> from workbench import timeseries
        >>> simulated = np.random.default_rng(1).normal(size=60) + 5 * (np.arange(60) >= 30)
        >>> fit = timeseries.fit(simulated, (1, 0, 0), interventions=[timeseries.Step(30)])
        >>> fit.forecast(3)["forecast"].round().tolist()
        [5.0, 5.0, 5.0]
        """
        steps, level = whole("steps", steps, 1, 100_000), number("level", level, above=0, below=1)
        model, index = self._model, following(self.series.index, steps)
        future = covariate_table(covariates, pd.Series(True, index))
        if set(future) != set(model.covariates):
            raise InputError(
                "The forecast needs future values of {covariates}, passed as covariates=.",
                covariates=list(model.covariates),
            )
        known = model.regressors(self._best.deltas, future[model.covariates.columns]) @ self._slopes
        noise = self.series.to_numpy() - known[:-steps]
        foreseen, error = model.one_step_ahead(np.r_[noise, np.full(steps, np.nan)], self._best.arma)
        middle, margin = (known + foreseen)[-steps:], stats.norm.ppf((1 + level) / 2) * self.sigma * error[-steps:]
        table = np.column_stack([middle, middle - margin, middle + margin])
        return pd.DataFrame(table, index, ["forecast", "low", "high"])

    def __repr__(self) -> str:
        return f"<{self.name}, {len(self.interventions)} interventions, AIC {self.aic:.2f}>"

    def _repr_html_(self) -> str:
        facts = Note(
            "{n} values; σ = {sigma}; AIC = {aic:.1f}; Ljung–Box p = {p}.",
            n=self.series.count(),
            sigma=rounded(self.sigma),
            aic=self.aic,
            p=rounded(self.checks["p"].iloc[1], 2),
        )
        html = card(self.name, self.coefficients, facts, *self.notes)
        if self.interventions:
            effects = self.effects[["omega", "delta", "long_run", "long_run_low", "long_run_high"]]
            html += card(
                Note("Effects"),
                effects.set_axis(["ω", "δ", Note("long run"), Note("95% from"), "to"], axis=1).rename_axis(None),
            )
        return html


def _ratio(omega: float, delta: float, covariance: Floats, critical: float) -> tuple[float, float, float, float]:
    """ω/(1 − δ), its standard error, and Fieller's interval."""
    if delta == 1:
        return np.copysign(np.inf, omega), np.nan, np.nan, np.nan
    ratio = omega / (1 - delta)
    slope = np.array([1, ratio]) / (1 - delta)
    a = (1 - delta) ** 2 - critical**2 * covariance[1, 1]
    b = omega * (1 - delta) + critical**2 * covariance[0, 1]
    c = omega**2 - critical**2 * covariance[0, 0]
    spread = np.sqrt(max(b**2 - a * c, 0))
    low, high = (-np.inf, np.inf) if a <= 0 else ((b - spread) / a, (b + spread) / a)
    return ratio, np.sqrt(slope @ covariance @ slope), low, high
