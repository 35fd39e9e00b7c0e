"""A checked specification: the series, its orders and its regressors, ready for the likelihood."""

import warnings
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
from scipy import linalg

from workbench._base.checks import shown, whole
from workbench._text import InputError, Note
from workbench.biology import Floats
from workbench.timeseries._describe import differenced
from workbench.timeseries._interventions import Intervention, Step, respond
from workbench.timeseries._likelihood import Likelihood, Maximum, Orders
from workbench.timeseries._series import checked, given_times

FIRST_DELTAS = (0.3, 0.8, 0.98)  # the likelihood often has one peak for a quick response and one for a slow


def _orders(name: str, given: Any, letters: str) -> tuple[int, ...]:
    if np.ndim(given) != 1 or len(given) != len(letters):
        raise InputError(
            "{name} is {given}, but must be the whole numbers ({letters}).",
            name=name,
            given=shown(given),
            letters=Note.join(", ", letters),
        )
    return tuple(
        whole(Note("{letter} in {name}", letter=letter, name=name), value, 0, 1000)
        for letter, value in zip(letters, given, strict=True)
    )


def covariate_table(covariates: Any, needed: pd.Series) -> pd.DataFrame:
    """A row for each time of ``needed``, which is True where the covariates must be known."""
    if covariates is None:
        return pd.DataFrame(index=needed.index)
    table = pd.DataFrame(covariates).apply(pd.to_numeric, errors="coerce").astype(float)
    if len(table) != len(needed) or not np.isfinite(table[needed.to_numpy()]).all(axis=None):
        raise InputError(
            "covariates must have a row for each of the {n} times, in order, with a number in every column except "
            "where the series has a gap.",
            n=len(needed),
        )
    return table.set_axis(needed.index)[needed]


class Model:
    def __init__(
        self, series: Any, order: Any, seasonal_order: Any, interventions: Iterable[Intervention], covariates: Any
    ) -> None:
        self.order = p, d, q = _orders("order", order, "pdq")
        self.seasonal_order = _orders(
            "seasonal_order", (0, 0, 0, 0) if seasonal_order is None else seasonal_order, "PDQs"
        )
        seasonal_p, seasonal_d, seasonal_q, period = self.seasonal_order
        if any(self.seasonal_order[:3]) and period < 2:
            raise InputError(
                "s in seasonal_order is {period}, but a season must be at least 2 steps long.", period=period
            )
        self.interventions: Sequence[Intervention] = (
            (interventions,) if isinstance(interventions, Intervention) else tuple(interventions)
        )
        if strangers := [one for one in self.interventions if not isinstance(one, Intervention)]:
            raise InputError(
                "{value} is not an intervention. Write Step(2000), Pulse or Window.", value=shown(strangers[0])
            )
        self.orders = Orders(p, q, seasonal_p, seasonal_q, period)
        self.lost = d + seasonal_d * period
        self.gradual = [place for place, one in enumerate(self.interventions) if one._estimates_delta]
        reach = max(p + seasonal_p * period, q + seasonal_q * period)
        unknowns = self.orders.size + len(self.interventions) + len(self.gradual)
        self.series = checked(series, self.lost + max(reach + 1, 2 * unknowns) + 6, self.name)
        self.observed = self.series.notna().to_numpy()
        given = given_times(series)
        if covariates is not None and len(pd.DataFrame(covariates)) == len(self.series):
            given = self.series.index
        known = covariate_table(covariates, self.series.notna()[given])
        self.covariates = known.reindex(self.series.index).fillna(known.mean())  # at a gap, any number will do
        self._indicators = [one._indicator(self.series.index) for one in self.interventions]

        times = np.arange(len(self.series))
        y = self.stationary(np.interp(times, times[self.observed], self.series.dropna()))
        if np.std(y) <= 1e-11 * self.series.abs().max():
            raise InputError("Once differenced, the series is constant: it has no noise to model. Difference it less.")
        self.scale = float(np.std(y))  # optimisers go astray on very large or small numbers
        self.centre = 0.0 if self.lost else float(y.mean())
        design = lru_cache(2)(lambda deltas: self.stationary(self.regressors(np.array(deltas))))
        self.likelihood = Likelihood(
            (y - self.centre) / self.scale, lambda deltas: design(tuple(deltas)), self.orders, self._gaps()
        )
        self._require_estimable()

    @property
    def name(self) -> str:
        plain = "ARIMA({},{},{})".format(*self.order)
        P, D, Q, period = self.seasonal_order
        seasonal = f"S{plain}({P},{D},{Q})"
        return Note("{seasonal} with period {period}", seasonal=seasonal, period=period) if P or D or Q else plain

    def stationary(self, values: Floats) -> Floats:
        return differenced(differenced(values, self.order[1], 1), self.seasonal_order[1], self.seasonal_order[3])

    def _gaps(self) -> Floats:
        """A differenced pulse at each missing time, without those that the others add up to."""
        pulses = self.stationary(1.0 * (np.arange(len(self.series))[:, np.newaxis] == np.flatnonzero(~self.observed)))
        if not pulses.size:
            return pulses
        triangle, columns = linalg.qr(pulses, mode="r", pivoting=True)  # as with a month that is missing every year
        return pulses[:, columns[: np.count_nonzero(np.abs(triangle.diagonal()) > 1e-9)]]

    def all_deltas(self, estimated: Floats) -> Floats:
        deltas = np.array([one.delta or 0.0 for one in self.interventions])
        deltas[self.gradual] = estimated
        return deltas

    def regressors(self, deltas: Floats, future: pd.DataFrame | None = None) -> Floats:
        """A column for each intervention, each covariate and, without differencing, the mean."""
        indicators, covariates = self._indicators, self.covariates.to_numpy()
        if future is not None:
            indicators = [one._indicator(self.series.index, len(future)) for one in self.interventions]
            covariates = np.vstack([covariates, future.to_numpy()])
        responses = map(respond, indicators, self.all_deltas(deltas))
        return np.column_stack([*responses, covariates, np.ones((len(covariates), 0 if self.lost else 1))])

    def _require_estimable(self) -> None:
        for one, indicator in zip(self.interventions, self._indicators, strict=True):
            if isinstance(one, Step) and indicator[self.observed][0]:
                reason = Note("it starts at the first observation, so there is no level before it to compare with")
            elif not indicator.any():
                reason = Note("its delay puts it after the last observation")
            elif not respond(indicator, 0.5 if one._estimates_delta else one.delta or 0.0)[self.observed].any():
                reason = Note("the series has no value at the times when it acts")
            elif one._estimates_delta and self.observed[indicator.argmax() :].sum() < 3:
                reason = Note("a gradual effect needs at least three observations from its start")
            else:
                continue
            raise InputError("The {name} cannot be estimated: {reason}.", name=str(one), reason=reason)
        design = self.likelihood.design(np.full(len(self.gradual), 0.5))
        design = design / np.maximum(np.abs(design).max(axis=0), 1e-300)
        design = self.likelihood.whitened(design, np.ones(1), np.ones(1))[0] if design.size else design
        names = [*map(str, self.interventions), *(Note("covariate {name!r}", name=name) for name in self.covariates)]
        mean = list(range(len(names), design.shape[1]))
        for place, name in enumerate(names):
            columns = [*mean, *range(place + 1)]
            if np.linalg.matrix_rank(design[:, columns], tol=1e-9) < len(columns):
                raise InputError(
                    "The {name} cannot be estimated: the level of the series, its differencing, its gaps or the terms "
                    "before it already account for the same pattern. Leave one of them out.",
                    name=name,
                )

    def one_step_ahead(self, noise: Floats, arma: Floats) -> tuple[Floats, Floats]:
        """Each value of the noise as foreseen from those before it, and that guess's error in units of σ.

        Both are NaN where the past says nothing, as for the values that differencing uses up.
        """
        from statsmodels.tsa.statespace.sarimax import SARIMAX

        ar, ma = self.orders.polynomials(arma)
        _, seasonal_d, _, period = self.seasonal_order
        # The seasonal terms go in multiplied out, since statsmodels refuses lags that both parts share.
        kalman = SARIMAX(
            noise,
            order=(len(ar) - 1, self.order[1], len(ma) - 1),
            seasonal_order=(0, seasonal_d, 0, period * bool(seasonal_d)),
            use_exact_diffuse=True,
        )
        run = kalman.filter(np.r_[-ar[1:], ma[1:], 1.0], return_ssm=True)
        weights = kalman["design"][0]
        middle = weights @ run.predicted_state[:, :-1]
        variance = np.einsum("i,ijt,j->t", weights, run.predicted_state_cov[..., :-1], weights)
        if self.lost:
            unknown = np.einsum("i,ijt,j->t", weights, run.predicted_diffuse_state_cov[..., :-1], weights) > 1e-8
            middle[unknown] = variance[unknown] = np.nan
        return middle, np.sqrt(variance)

    def _pmdarima_estimate(self, noise: Floats) -> Floats:
        """Its default intercept would be a drift; its warnings are replaced by our own checks."""
        from pmdarima import ARIMA

        p, q, seasonal_p, seasonal_q, period = self.orders
        seasonal_order = (seasonal_p, 0, seasonal_q, period) if seasonal_p or seasonal_q else (0, 0, 0, 0)
        with warnings.catch_warnings(action="ignore"):
            return ARIMA((p, 0, q), seasonal_order, with_intercept=False).fit(noise / noise.std()).params()[:-1]

    def estimate(self, more_starts: Iterable[tuple[Floats, Floats]] = ()) -> Maximum:
        """Search from white noise with several δs, and from pmdarima's estimate of the noise around the best."""
        white = np.zeros(self.orders.size)
        firsts = [np.full(len(self.gradual), delta) for delta in (FIRST_DELTAS if self.gradual else FIRST_DELTAS[:1])]
        if self.likelihood.evaluate(white, firsts[0])[2].std() < 1e-9:
            raise InputError("The interventions explain the series exactly, which leaves no noise to model.")
        best = self.likelihood.maximise([*((white, deltas) for deltas in firsts), *more_starts])
        if self.orders.size == 0:
            return best
        starts = []
        if self.orders.ar and self.orders.ma:  # AR and MA terms that nearly cancel make a peak far from white noise
            partials = white.copy()
            partials[[0, self.orders.ar]] = 0.7, 0.95
            starts.append(self.orders.coefficients(partials))
        noise = self.likelihood.y - self.likelihood.design(best.deltas) @ best.slopes
        with suppress(ValueError, IndexError):  # it refuses lags that the seasonal and plain parts share
            starts.append(self._pmdarima_estimate(noise))
        if not starts:
            return best
        other = self.likelihood.maximise([(arma, best.deltas) for arma in starts])
        return other if other.log_likelihood > best.log_likelihood + 1e-6 else best

    def log_likelihood(self, best: Maximum) -> float:
        """In the series' own units."""
        return best.log_likelihood - self.likelihood.count * np.log(self.scale)

    def aic(self, best: Maximum) -> float:
        return 2 * (len(best.arma) + len(best.deltas) + len(best.slopes) + 1 - self.log_likelihood(best))
