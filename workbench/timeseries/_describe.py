"""Looking at a series before and after a model: correlations, cycles, and tests."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from workbench._base.checks import number, whole
from workbench._text import InputError, Note, card, rounded
from workbench.biology import Floats
from workbench.timeseries._series import checked


@dataclass(frozen=True, kw_only=True)
class Test:
    """A hypothesis test. ``conclusion`` says in words whether ``p_value`` is below the significance level.

    Fisher's test also gives its ``critical_value`` and the ``period`` of the highest peak.
    """

    __test__ = False  # not one of pytest's

    name: str
    statistic: float
    p_value: float
    significant: bool
    conclusion: str
    critical_value: float | None = None
    period: float | None = None

    def __str__(self) -> str:
        return (
            self.name
            + " = "
            + rounded(self.statistic)
            + ", p = "
            + rounded(self.p_value, 2)
            + ": "
            + self.conclusion
            + "."
        )

    def _repr_html_(self) -> str:
        return card(str(self))


def _verdict(name: str, statistic: float, p: float, alpha: float, yes: str, no: str, **more: float) -> Test:
    significant = bool(p < number("alpha", alpha, above=0, below=1))
    conclusion = yes if significant else no
    return Test(name=name, statistic=statistic, p_value=p, significant=significant, conclusion=conclusion, **more)


def differenced(values: Floats, times: int, lag: int) -> Floats:
    for _ in range(times):
        values = values[lag:] - values[:-lag]
    return values


def difference(series: Any, times: int = 1, lag: int = 1) -> pd.Series:
    """``(1 − B^lag)^times`` of the series (Anjos 2013, eqs. 2.5–2.7); the first ``times·lag`` values are lost.

    >>> from workbench import timeseries
    >>> timeseries.difference([1, 4, 9, 16, 25]).tolist()
    [3.0, 5.0, 7.0, 9.0]
    """
    times, lag = whole("times", times, 0), whole("lag", lag, 1)
    series = checked(series, times * lag + 3, Note("this differencing"))
    return pd.Series(differenced(series.to_numpy(), times, lag), series.index[times * lag :], name=series.name)


def correlogram(series: Any, lags: int | None = None) -> pd.DataFrame:
    """Autocorrelation ``acf`` and partial autocorrelation ``pacf`` by lag, as R computes them (§2.4.4).

    White noise stays within ± ``bound`` at 95% of lags. The default is 10·log10(n) lags. With gaps, each lag uses
    the pairs of values that it has.

    >>> import numpy as np
    >>> from workbench import timeseries
    >>> wave = np.sin(2 * np.pi * np.arange(60) / 6) + np.random.default_rng(1).normal(0, 0.3, 60)
    >>> timeseries.correlogram(wave, lags=6)["acf"].round(1).tolist()
    [0.4, -0.4, -0.8, -0.4, 0.4, 0.8]
    """
    return _correlations(series, lags).drop(columns="pairs")


def _correlations(series: Any, lags: int | None) -> pd.DataFrame:
    from statsmodels.tsa.stattools import acovf, levinson_durbin

    values = checked(series, 6, Note("a correlogram"))
    n = len(values)
    lags = min(int(10 * np.log10(n)), n // 2) if lags is None else whole("lags", lags, 1, n - 1)
    products, pairs = (
        n * acovf(column.to_numpy(float), demean=False, nlag=lags) for column in (_centred(values), values.notna())
    )
    pairs = np.where(pairs > 0.5, pairs.round(), np.nan)
    sizes = pairs + np.arange(lags + 1)  # n at every lag, if there are no gaps
    correlations = np.clip(products / sizes / (products[0] / sizes[0]), -1, 1)
    with np.errstate(divide="ignore", invalid="ignore"):
        partial = levinson_durbin(correlations, lags, isacov=True)[2]
    # Correlations from different pairs can contradict each other, and no partial one exists from that lag on.
    partial[np.maximum.accumulate(np.abs(partial) > 1)] = np.nan
    table = {"acf": correlations, "pacf": partial, "bound": stats.norm.ppf(0.975) / np.sqrt(sizes), "pairs": pairs}
    return pd.DataFrame(table).rename_axis("lag").iloc[1:]


def _centred(values: pd.Series) -> pd.Series:
    """Departures from the mean. A gap is 0, and so adds nothing to a sum."""
    return (values - values.mean()).fillna(0)


def periodogram(series: Any) -> pd.Series:
    """Intensity at each Fourier frequency, in cycles per time step (Anjos 2013, eq. 2.13). Gaps add nothing.

    >>> import numpy as np
    >>> from workbench import timeseries
    >>> wave = np.sin(2 * np.pi * np.arange(60) / 6) + np.random.default_rng(1).normal(0, 0.3, 60)
    >>> round(1 / timeseries.periodogram(wave).idxmax())
    6
    """
    values = checked(series, 6, Note("a periodogram"))
    intensity = 2 / values.count() * np.abs(np.fft.rfft(_centred(values))[1:]) ** 2
    return pd.Series(intensity, pd.Index(np.fft.rfftfreq(len(values))[1:], name="frequency"), name="intensity")


def range_mean(series: Any, group_size: int = 12) -> pd.DataFrame:
    """Mean and range of each full group of successive values (§2.4.4). Ranges that grow with means call for logs.

    Groups run on across any gaps, since fewer values would have a smaller range.

    >>> from workbench import timeseries
    >>> timeseries.range_mean([1, 2, 3, 10, 20, 30], group_size=3)
       mean  range
    0   2.0    2.0
    1  20.0   20.0
    """
    size = whole("group_size", group_size, 2)
    values = checked(series, 2 * size, Note("comparing groups of {size}", size=size)).dropna().to_numpy()
    groups = values[: len(values) // size * size].reshape(-1, size)
    return pd.DataFrame({"mean": groups.mean(axis=1), "range": np.ptp(groups, axis=1)})


def cox_stuart(series: Any, alpha: float = 0.05) -> Test:
    """The sign test for a trend (§2.4.1.1), with its exact two-sided binomial p-value.

    The statistic counts the values of the first half that lie below their partner in the second.

    >>> from workbench import timeseries
    >>> timeseries.cox_stuart(range(20)).conclusion
    'a rising trend'
    """
    values = checked(series, 6, Note("the Cox–Stuart test")).to_numpy()
    half = len(values) // 2
    changes = values[-half:] - values[:half]
    rises, pairs = int((changes > 0).sum()), int((np.abs(changes) > 0).sum())
    p = stats.binomtest(rises, pairs).pvalue if pairs else 1.0
    trend = Note("a rising trend") if 2 * rises > pairs else Note("a falling trend")
    return _verdict(Note("Cox–Stuart T"), rises, p, alpha, trend, Note("no evidence of a trend"))


def fisher(series: Any, alpha: float = 0.05) -> Test:
    """Fisher's test of the periodogram's highest peak against white noise (eqs. 2.14 and 2.15).

    Remove any trend first. The p-value is the first term of Fisher's series, which is accurate where it is small.

    >>> import numpy as np
    >>> from workbench import timeseries
    >>> wave = np.sin(2 * np.pi * np.arange(60) / 6) + np.random.default_rng(1).normal(0, 0.3, 60)
    >>> timeseries.fisher(wave).conclusion
    'a cycle of 6.0 steps'
    """
    intensity = periodogram(series)
    n, g, period = len(intensity), intensity.max() / intensity.sum(), 1 / intensity.idxmax()
    critical = 1 - (number("alpha", alpha, above=0, below=1) / n) ** (1 / (n - 1))
    cycle = Note("a cycle of {period:.1f} steps", period=period)
    p = min(n * (1 - g) ** (n - 1), 1.0)
    return _verdict(
        Note("Fisher g"), g, p, alpha, cycle, Note("no evidence of a cycle"), critical_value=critical, period=period
    )


def box_pierce(series: Any, lags: int | None = None, fitted: int = 0, alpha: float = 0.05) -> Test:
    """Whether the first ``lags`` autocorrelations are those of white noise (§2.4.5).

    For residuals, ``fitted`` is the number of AR and MA coefficients. The default is 24 lags, fewer if short.

    >>> import numpy as np
    >>> from workbench import timeseries
    >>> timeseries.box_pierce(np.random.default_rng(1).normal(size=60)).conclusion
    'consistent with white noise'
    """
    return _portmanteau(Note("Box–Pierce Q"), series, lags, fitted, alpha, small_sample=False)


def ljung_box(series: Any, lags: int | None = None, fitted: int = 0, alpha: float = 0.05) -> Test:
    """As `box_pierce`, with Ljung and Box's correction for short series.

    >>> import numpy as np
    >>> from workbench import timeseries
    >>> timeseries.ljung_box(np.random.default_rng(1).normal(size=60).cumsum()).conclusion
    'not white noise'
    """
    return _portmanteau(Note("Ljung–Box Q"), series, lags, fitted, alpha, small_sample=True)


def _portmanteau(name: str, series: Any, lags: int | None, fitted: int, alpha: float, small_sample: bool) -> Test:
    n, fitted = checked(series, 6, Note("a white-noise test")).count(), whole("fitted", fitted, 0)
    table = _correlations(series, max(min(24, n // 4), fitted + 1) if lags is None else lags).dropna(subset="acf")
    if lags is not None and len(table) <= fitted:
        raise InputError(
            "lags is {lags}, but must be above the {fitted} fitted coefficients.", lags=lags, fitted=fitted
        )
    sizes = table["pairs"] + table.index
    weights = (sizes + 2) / table["pairs"] if small_sample else 1
    q = (sizes * weights * table["acf"] ** 2).sum()
    p = stats.chi2.sf(q, max(len(table) - fitted, 1))
    return _verdict(name, q, p, alpha, Note("not white noise"), Note("consistent with white noise"))
