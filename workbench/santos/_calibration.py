"""Choosing β so that the model's fish grow and mature like a real stock's."""

from dataclasses import dataclass, field, replace
from functools import cache

import numpy as np
import pandas as pd

from workbench import biology
from workbench._checks import InputError, instance
from workbench._display import card
from workbench.santos._census import QUANTITIES
from workbench.santos._equilibrium import Equilibrium, equilibrium
from workbench.santos._parameters import BARBADO, Fishery, Stock
from workbench.species import Species

_TRAITS = ("k", "maturity_length", "maturity_age")


@dataclass(frozen=True, kw_only=True, eq=False)
class Calibration:
    """The ``stock`` with the best β, from `calibrate`.

    ``table`` sets the observed traits beside the model's. ``error`` is the root mean square of their log ratios, about
    a relative error, and ``profile`` is that error by β.
    """

    stock: Stock
    error: float
    notes: tuple[str, ...]
    table: pd.DataFrame = field(repr=False)
    profile: pd.Series = field(repr=False)

    def __str__(self) -> str:
        verdict = (
            "good" if self.error < 0.1 else "fair" if self.error < 0.2 else "poor, so distrust what follows from it"
        )
        return f"With β = {self.stock.beta:.2f} the traits are missed by about {self.error:.0%}: the fit is {verdict}."

    def _repr_html_(self) -> str:
        return card(str(self), self.table.rename(QUANTITIES), *self.notes)


def _template(fish: Species, quali: float | None, bits: int, capacity: int) -> tuple[Stock, list[str]]:
    stock, notes = Stock(l_inf=fish.l_inf, beta=1, t0=fish.t0 or 0, bits=bits, capacity=capacity), []
    if fish.weight_a and fish.weight_b:
        stock = replace(stock, weight_a=fish.weight_a, weight_b=fish.weight_b)
    else:
        notes.append("There is no length–weight relation, so the Barbado's is used.")
    first_length = fish.maturity_length or 0.6 * fish.l_inf
    first_weight = float(biology.weight_at_length(first_length, a=stock.weight_a, b=stock.weight_b))
    if quali is None and BARBADO.quali * first_weight < 1:
        quali = float(f"{3 / first_weight:.2g}")
        notes.append(f"Quali is raised to {quali:g}, so that a fish this small has a first brood of about three.")
    return replace(stock, quali=BARBADO.quali if quali is None else quali), notes


def calibrate(
    fish: Species,
    fishery: Fishery | None = None,
    *,
    quali: float | None = None,
    bits: int = 128,
    capacity: int = 100_000,
) -> Calibration:
    """The β whose equilibrium best matches the observed k and maturity, which Anjos (2017) seeks by hand.

    Pass the ``fishery`` that the stock has long been under, if any. ``quali`` is 2 unless that leaves a newly mature
    fish without young.
    """
    observed = pd.Series(
        {name: getattr(instance("fish", fish, Species), name) for name in _TRAITS}, dtype=float
    ).dropna()
    if len(observed) < 2:
        raise InputError("Calibration needs maturity_length or maturity_age, besides growth.")
    template, notes = _template(fish, quali, bits, capacity)

    @cache
    def state(beta: float) -> Equilibrium:
        return equilibrium(replace(template, beta=beta), fishery)

    def errors(betas: np.ndarray) -> pd.Series:
        with np.errstate(divide="ignore"):
            ratios = np.log([state(beta).summary[observed.index] / observed for beta in betas])
        return pd.Series(np.sqrt(np.mean(ratios**2, axis=1)), pd.Index(betas, name="beta"), name="error")

    # Broods are whole numbers, which makes the error jagged: scan ever closer, rather than follow its slope.
    profile = errors(0.6 / fish.k * np.geomspace(0.3, 3, 40))
    if not np.isfinite(profile).any():
        raise InputError(
            "The model stock dies out for every β. Raise quali, lighten the fishery, or check that weights are in kg."
        )
    for reach in (1.12, 1.012):
        profile = profile.combine_first(errors(profile.idxmin() * np.geomspace(1 / reach, reach, 21)))
    best = state(profile.idxmin())
    if best.status == "oscillating":
        notes.append("The model stock breeds so fast that it oscillates. A lower quali would steady it.")
    table = pd.DataFrame({"observed": observed, "model": best.summary[observed.index]})
    return Calibration(
        stock=best.stock,
        error=profile.min(),
        notes=tuple(notes),
        table=table.assign(**{"difference (%)": (100 * (table["model"] / observed - 1)).round(1)}),
        profile=profile,
    )
