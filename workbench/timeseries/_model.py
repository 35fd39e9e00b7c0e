"""A checked specification: the series, its orders and its regressors, ready for the likelihood."""

import warnings
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from workbench._checks import InputError, shown, whole
from workbench.biology import Floats
from workbench.timeseries._describe import differenced
from workbench.timeseries._interventions import Intervention, Step, respond
from workbench.timeseries._likelihood import Likelihood, Maximum, Orders
from workbench.timeseries._series import checked

FIRST_DELTAS = (0.3, 0.8, 0.98)  # the likelihood often has one peak for a quick response and one for a slow


def _orders(name: str, given: Any, letters: str) -> tuple[int, ...]:
    if np.ndim(given) != 1 or len(given) != len(letters):
        raise InputError(f"{name} is {shown(given)}, but must be the whole numbers ({', '.join(letters)}).")
    return tuple(whole(f"{letter} in {name}", value, 0, 1000) for letter, value in zip(letters, given, strict=True))


def covariate_table(covariates: Any, index: pd.Index) -> pd.DataFrame:
    if covariates is None:
        return pd.DataFrame(index=index)
    table = pd.DataFrame(covariates).apply(pd.to_numeric, errors="coerce").astype(float)
    if len(table) != len(index) or not np.isfinite(table).all(axis=None):
        raise InputError(f"covariates must have a number in every column for each of the {len(index)} times, in order.")
    return table.set_axis(index)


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
            raise InputError(f"s in seasonal_order is {period}, but a season must be at least 2 steps long.")
        self.interventions: Sequence[Intervention] = (
            (interventions,) if isinstance(interventions, Intervention) else tuple(interventions)
        )
        if strangers := [one for one in self.interventions if not isinstance(one, Intervention)]:
            raise InputError(f"{shown(strangers[0])} is not an intervention. Write Step(2000), Pulse or Window.")
        self.orders = Orders(p, q, seasonal_p, seasonal_q, period)
        self.lost = d + seasonal_d * period
        self.gradual = [place for place, one in enumerate(self.interventions) if one._estimates_delta]
        reach = max(p + seasonal_p * period, q + seasonal_q * period)
        unknowns = self.orders.size + len(self.interventions) + len(self.gradual)
        self.series = checked(series, self.lost + max(reach + 1, 2 * unknowns) + 6, self.name)
        self.covariates = covariate_table(covariates, self.series.index)
        self._indicators = [one._indicator(self.series.index) for one in self.interventions]

        y = self.stationary(self.series.to_numpy())
        if np.std(y) <= 1e-11 * self.series.abs().max():
            raise InputError("Once differenced, the series is constant: it has no noise to model. Difference it less.")
        self.scale = float(np.std(y))  # optimisers go astray on very large or small numbers
        self.centre = 0.0 if self.lost else float(y.mean())
        design = lru_cache(2)(lambda deltas: self.stationary(self.regressors(np.array(deltas))))
        self.likelihood = Likelihood((y - self.centre) / self.scale, lambda deltas: design(tuple(deltas)), self.orders)
        self._require_estimable()

    @property
    def name(self) -> str:
        plain = "ARIMA({},{},{})".format(*self.order)
        return (
            "S{}({},{},{}) with period {}".format(plain, *self.seasonal_order)
            if any(self.seasonal_order[:3])
            else plain
        )

    def stationary(self, values: Floats) -> Floats:
        return differenced(differenced(values, self.order[1], 1), self.seasonal_order[1], self.seasonal_order[3])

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
            if isinstance(one, Step) and indicator[0]:
                reason = "it starts at the first observation, so there is no level before it to compare with"
            elif not indicator.any():
                reason = "its delay puts it after the last observation"
            elif one._estimates_delta and not indicator[:-2].any():
                reason = "a gradual effect needs at least three observations from its start"
            else:
                continue
            raise InputError(f"The {one} cannot be estimated: {reason}.")
        design = self.likelihood.design(np.full(len(self.gradual), 0.5))
        design = design / np.maximum(np.abs(design).max(axis=0), 1e-300)
        names = [*map(str, self.interventions), *(f"covariate {name!r}" for name in self.covariates)]
        mean = list(range(len(names), design.shape[1]))
        for place, name in enumerate(names):
            columns = [*mean, *range(place + 1)]
            if np.linalg.matrix_rank(design[:, columns], tol=1e-9) < len(columns):
                raise InputError(
                    f"The {name} cannot be estimated: the level of the series, its differencing or the terms "
                    "before it already account for the same pattern. Leave one of them out."
                )

    def arima(self, order: tuple[int, ...], seasonal_order: tuple[int, ...], y: Floats, **options: Any) -> Any:
        """pmdarima's fit. Its default intercept would be a drift; its warnings are replaced by our own checks."""
        from pmdarima import ARIMA

        seasonal_order = seasonal_order if any(seasonal_order[:3]) else (0, 0, 0, 0)
        with warnings.catch_warnings(action="ignore"):
            return ARIMA(order, seasonal_order, with_intercept=False, **options).fit(y)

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
        p, q, seasonal_p, seasonal_q, period = self.orders
        with suppress(ValueError, IndexError):  # it refuses lags that the seasonal and plain parts share
            starts.append(self.arima((p, 0, q), (seasonal_p, 0, seasonal_q, period), noise / noise.std()).params()[:-1])
        if not starts:
            return best
        other = self.likelihood.maximise([(arma, best.deltas) for arma in starts])
        return other if other.log_likelihood > best.log_likelihood + 1e-6 else best

    def log_likelihood(self, best: Maximum) -> float:
        """In the series' own units."""
        return best.log_likelihood - len(best.residuals) * np.log(self.scale)

    def aic(self, best: Maximum) -> float:
        return 2 * (len(best.arma) + len(best.deltas) + len(best.slopes) + 1 - self.log_likelihood(best))
