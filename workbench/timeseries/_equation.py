"""A fitted model as readable maths."""

from workbench.biology import Floats
from workbench.timeseries._model import Model


class Equation(str):
    """TeX that Jupyter shows as a formula."""

    def _repr_latex_(self) -> str:
        return f"$${self}$$"


def _number(value: float) -> str:
    digits, _, exponent = f"{abs(value):.4g}".partition("e")
    return rf"{digits} \times 10^{{{int(exponent)}}}" if exponent else digits


def _term(value: float) -> str:
    return f"{'-' if value < 0 else '+'} {_number(value)}"


def _shift(lag: int) -> str:
    return {0: "", 1: "B"}.get(lag, f"B^{{{lag}}}")


def _polynomial(coefficients: Floats, lag: int = 1) -> str:
    terms = [f"{_term(value)}{_shift(lag * power)}" for power, value in enumerate(coefficients, start=1)]
    return f"(1 {' '.join(terms)})" if terms else ""


def _differences(times: int, lag: int) -> str:
    return {0: "", 1: f"(1 - {_shift(lag)})"}.get(times, f"(1 - {_shift(lag)})^{{{times}}}")


def equation(model: Model, arma: Floats, deltas: Floats, slopes: Floats) -> Equation:
    """Eq. 2.24 of Anjos (2013), then its noise. X are the interventions, and W the covariates, in order."""
    terms = [] if model.lost else [_term(slopes[-1])]
    for place, (one, delta) in enumerate(zip(model.interventions, model.all_deltas(deltas), strict=True)):
        size = _number(slopes[place]) + _shift(one.delay)
        response = rf"\frac{{{size}}}{{1 {_term(-delta).removesuffix(' 1')}B}}" if delta else size
        terms.append(rf"{'-' if slopes[place] < 0 else '+'} {response}\,X_{{{place + 1},t}}")
    for place in range(model.covariates.shape[1]):
        terms.append(rf"{_term(slopes[len(model.interventions) + place])}\,W_{{{place + 1},t}}")
    level = " ".join([*terms, "+ N_t"]).removeprefix("+ ")

    ar, ma, seasonal_ar, seasonal_ma = model.orders.split(arma)
    period = model.orders.period
    above = _polynomial(ma) + _polynomial(seasonal_ma, period)
    below = _polynomial(-ar) + _polynomial(-seasonal_ar, period)
    below += _differences(model.order[1], 1) + _differences(model.seasonal_order[1], period)
    noise = rf"\frac{{{above or 1}}}{{{below}}}" if below else above
    return Equation(rf"\begin{{aligned}} Z_t &= {level} \\ N_t &= {noise}\,a_t \end{{aligned}}")
