"""The eight steps of Anjos (2013), §3.3, as one call."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import compress, product
from typing import Any

import numpy as np
import pandas as pd

from workbench._base.checks import whole
from workbench._text import InputError, Note, card, listed, rounded, term
from workbench.timeseries._averaging import AveragedFit
from workbench.timeseries._describe import Test, box_pierce, correlogram, cox_stuart, difference, fisher
from workbench.timeseries._fit import Fit
from workbench.timeseries._interventions import Intervention
from workbench.timeseries._likelihood import Maximum
from workbench.timeseries._model import FIRST_DELTAS, Model
from workbench.timeseries._series import checked, gaps_in_words, seasons_per_year


def compare(fits: Iterable[Fit]) -> pd.DataFrame:
    """Fits of one series, ranked by AIC (§2.4.6). Unequal differencing is refused: each would describe other data.

    >>> import numpy as np
    >>> from workbench import timeseries
    >>> walk = np.random.default_rng(1).normal(size=60).cumsum()
    >>> timeseries.compare([timeseries.fit(walk, (p, 0, 0)) for p in (0, 1)])["model"].tolist()
    ['ARIMA(1,0,0)', 'ARIMA(0,0,0)']
    """
    fits = list(fits)
    if not fits or not all(fit.series.equals(fits[0].series) for fit in fits):
        raise InputError("AIC compares fits of one and the same series. Give at least one, all of the same values.")
    if len({(fit.order[1], fit._model.lost, fit.seasonal_order[1]) for fit in fits}) > 1:
        names = listed(dict.fromkeys(fit.name for fit in fits), quoted=False)
        raise InputError(
            "{names} are not differenced alike, so their AICs cannot be compared. Use the same d and D.", names=names
        )
    return _ranking([(fit._model, fit._best) for fit in fits])


def _ranking(candidates: Sequence[tuple[Model, Maximum]]) -> pd.DataFrame:
    rows = [(model.name, len(model.interventions), model.aic(best), best.converged) for model, best in candidates]
    table = pd.DataFrame(rows, columns=["model", "interventions", "aic", "converged"])
    return table.assign(above_best=table["aic"] - table["aic"].min()).sort_values("aic", ignore_index=True)


@dataclass(frozen=True, kw_only=True, eq=False)
class Analysis:
    """What `analyse` found.

    ``with_interventions`` (None if none were given) and ``without_interventions`` are the best fits of each kind,
    and ``candidates`` ranks every model tried. A lower AIC is no proof of an effect: read ``best`` or step 6.
    """

    trend: Test
    cycle: Test
    with_interventions: Fit | None
    without_interventions: Fit
    stationary: pd.Series = field(repr=False)
    candidates: pd.DataFrame = field(repr=False)

    @property
    def best(self) -> Fit:
        """The fit with the interventions if any of them has a clear effect, and otherwise the one without."""
        return self.with_interventions if self.with_interventions and self._found else self.without_interventions

    @property
    def _found(self) -> list[str]:
        fit = self.with_interventions
        if isinstance(fit, AveragedFit):
            return list(map(str, compress(fit.interventions, fit._clear)))
        return list(map(str, fit.interventions)) if fit and fit.aic < self.without_interventions.aic else []

    def _verdict(self, fit: Fit) -> str:
        """Each effect in words, with its interval."""
        sentences, names = [], {str(one): str(one) for one in fit.interventions}  # a table may keep only a note's text
        for name, row in fit.effects.iterrows():
            omega, low, high = map(rounded, row[["omega", "omega_low", "omega_high"]])
            found = Note("has a clear effect") if name in self._found else Note("has no clear effect")
            size = Note("ω = {omega}, 95% from {low} to {high}", omega=omega, low=low, high=high)
            sentences.append(Note("The {name} {found}: {size}.", name=names.get(name, name), found=found, size=size))
        if len(sentences) > 1:
            sentences.append(Note("With {n} interventions, a clear effect needs p < 0.05/{n}.", n=len(sentences)))
        if not self._found:
            sentences.append(
                Note("That does not show that nothing happened: any effect within those limits is possible.")
            )
        return Note.join(sentences)

    @property
    def steps(self) -> pd.Series:
        """The eight steps, each with its finding in words."""
        best = self.best
        series, (_, seasonal_d, _, period) = best.series, best.seasonal_order
        lags = correlogram(self.stationary)
        strong = {name: list(map(str, lags.index[lags[name].abs() > lags["bound"]][:6])) for name in ("acf", "pacf")}
        name = Note("{model} with the interventions", model=best.name) if best.interventions else best.name
        chosen = Note("{name}, AIC {aic:.1f}.", name=name, aic=best.aic)
        if self.with_interventions:
            chosen += " " + self._verdict(self.with_interventions)
        span = Note(
            "{n} values, from {first} to {last}.", n=series.count(), first=series.index[0], last=series.index[-1]
        )
        differencing = f"d = {best.order[1]}" + (Note(", and once at lag {n}", n=period) if seasonal_d else "") + "."
        if best.order[1] and not self.trend.significant:
            differencing += Note(" There is no trend, but the level is not steady.")
        findings = {
            Note("Look at the series"): span + (" " + gaps_in_words(series) + "." if series.hasnans else ""),
            Note("Read its autocorrelation"): Note("{acf} at lag 1.", acf=rounded(correlogram(series)["acf"][1], 2)),
            Note("Test for trend and cycle"): Note.join([str(self.trend), str(self.cycle)]),
            Note("Difference it"): differencing,
            Note("Read the new correlogram"): Note.join(
                Note(
                    "First notable {name} lags: {lags}.", name=term(name.upper()), lags=", ".join(lags) or Note("none")
                )
                for name, lags in strong.items()
            ),
            Note("Fit and choose"): chosen,
            Note("Check the residuals"): str(box_pierce(best.residuals, fitted=best._model.orders.size)),
            Note("Write the model"): Note("It is in .best.equation, as a formula."),
        }
        return pd.Series({f"{n}. " + step: text for n, (step, text) in enumerate(findings.items(), 1)}, name="finding")

    def _repr_html_(self) -> str:
        return card(Note("The eight steps"), self.steps.to_frame(), header=False) + self.best._repr_html_()


def analyse(
    series: Any,
    interventions: Iterable[Intervention] = (),
    *,
    differences: int | None = None,
    period: int | None = None,
    max_order: int = 2,
) -> Analysis:
    """Test, difference, and fit every ARMA order up to ``max_order``, with and without the interventions.

    The differencing is settled first, so that all AICs are comparable. By default, d is 1 if Cox–Stuart finds a trend,
    or more if the KPSS test asks for it. A cycle is differenced out if Fisher's test finds one and the autocorrelation
    at its period agrees. ``differences`` sets d, and ``period`` the cycle; ``period=0`` means none.
    See Anjos 2013, §3.3.

    AIC chooses the noise, but does not decide whether there is an effect. That rests on intervals averaged over many
    models of the noise, from none to a random walk, with and without a trend. ``differences=0`` rules out the random
    walks. Gaps are bridged as in `fit`.

    >>> import numpy as np
    >>> from workbench import timeseries
    >>> simulated = np.random.default_rng(1).normal(size=60) + 5 * (np.arange(60) >= 30)
    >>> round(timeseries.analyse(simulated, [timeseries.Step(30)], max_order=1).best.effects["omega"].item())
    5
    """
    series, max_order = checked(series, 20, Note("choosing a model")), whole("max_order", max_order, 0, 8)
    trend = cox_stuart(series)
    automatic = differences is None
    if differences is None:
        differences = max(int(trend.significant), _kpss_differences(series))
    plain = Model(series, (0, differences, 0), None, interventions, None)  # checks all that was given
    if automatic and differences == 2 and plain.interventions:
        # A gradual effect bends the series, which is no reason to difference the noise twice.
        once = Model(series, (0, 1, 0), None, plain.interventions, None)
        differences = max(1, _kpss_differences(Fit(once, once.estimate()).counterfactual))
    stationary = difference(series, differences)
    if series.diff().count() < 6 or stationary.count() < 6:
        raise InputError(
            "{gaps}, which leaves too few neighbouring values to choose a model. If the series was sampled only every "
            "few years, leave out the rows between; otherwise give the orders to timeseries.fit.",
            gaps=gaps_in_words(series),
        )
    cycle = fisher(stationary)
    period = _period(stationary, cycle) if period is None else whole("period", period, 0)
    if period:
        stationary = difference(stationary, lag=period)
    searches = [
        _search(series, differences, period, chosen, max_order) for chosen in dict.fromkeys([(), plain.interventions])
    ]
    winners = [min(search, key=_merit) for search in searches]
    plain_fit, *others = [(model, model.estimate([(best.arma, best.deltas)])) for model, best in winners]
    most_differences = max(differences, 1) if automatic else differences  # a short random walk often passes the tests
    fits = [Fit(*plain_fit), *(AveragedFit(*other, most_differences) for other in others)]
    refitted = {fit._model: fit._best for fit in fits}
    return Analysis(
        trend=trend,
        cycle=cycle,
        without_interventions=fits[0],
        with_interventions=fits[1] if plain.interventions else None,
        stationary=stationary,
        candidates=_ranking([(model, refitted.get(model, best)) for search in searches for model, best in search]),
    )


def _kpss_differences(series: pd.Series) -> int:
    from pmdarima.arima import ndiffs

    return ndiffs(((series.dropna() - series.mean()) / series.std()).to_numpy())


def _period(stationary: pd.Series, cycle: Test) -> int:
    """A peak alone may be autocorrelation; a true cycle also repeats itself."""
    period = seasons_per_year(stationary.index) or round(cycle.period or 0)
    if not (cycle.significant and 2 <= period <= len(stationary) / 5):
        return 0
    repeats = correlogram(stationary, 2 * period).loc[[period, 2 * period]]
    return period if (repeats["acf"] > repeats["bound"]).all() else 0


def _merit(candidate: tuple[Model, Maximum]) -> tuple[bool, float]:
    model, best = candidate
    return not best.converged, model.aic(best)


def _search(
    series: pd.Series, d: int, period: int, interventions: Sequence[Intervention], max_order: int
) -> list[tuple[Model, Maximum]]:
    """Every (p, q), with the seasonal MA term usual after a seasonal difference; then other seasonal terms."""

    def candidate(p: int, q: int, seasonal: tuple[int, int]) -> tuple[Model, Maximum]:
        model = Model(series, (p, d, q), (seasonal[0], 1, seasonal[1], period) if period else None, interventions, None)
        deltas = FIRST_DELTAS[::2] if model.gradual else FIRST_DELTAS[:1]
        starts = [(np.zeros(model.orders.size), np.full(len(model.gradual), delta)) for delta in deltas]
        return model, model.likelihood.maximise(starts)

    _, *others = product(range(max_order + 1), repeat=2)
    found = [candidate(0, 0, (0, 1))]
    for p, q in others:
        with suppress(InputError):  # too many terms for a short series
            found.append(candidate(p, q, (0, 1)))
    p, _, q = min(found, key=_merit)[0].order
    for seasonal in [(0, 0), (1, 0), (1, 1)] if period else []:
        with suppress(InputError):
            found.append(candidate(p, q, seasonal))
    return found
