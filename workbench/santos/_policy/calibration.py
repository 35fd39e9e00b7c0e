"""Choosing β and Quali so that the model's fish grow, mature and die like a real stock's."""

from dataclasses import dataclass, field, replace
from functools import cache

import numpy as np
import pandas as pd

from workbench import biology
from workbench._base.checks import instance, number
from workbench._text import InputError, Note, assumption, card, rounded, warning
from workbench.santos._model.census import QUANTITIES
from workbench.santos._model.equilibrium import Equilibrium, equilibrium
from workbench.santos._model.parameters import BARBADO, LARGEST_BROOD, Fishery, Stock
from workbench.species import Species

_TRAITS = ("k", "maturity_length", "maturity_age")


@dataclass(frozen=True, kw_only=True, eq=False)
class Calibration:
    """The ``stock`` with the best β, from `calibrate`, under the ``fishery`` that it was given.

    ``table`` sets the observed traits beside the model's. ``error`` is the root mean square of their log ratios, about
    a relative error, and ``profile`` is that error by β. ``M`` is the model's own natural mortality.
    """

    stock: Stock
    error: float
    notes: tuple[str, ...]
    table: pd.DataFrame = field(repr=False)
    profile: pd.Series = field(repr=False)
    M: float = np.nan
    fishery: Fishery | None = None

    @property
    def verdict(self) -> str:
        """It is "good" if the traits, and any M given, are missed by under 10%; "fair" under 20%; else "poor"."""
        miss = self.error
        if "M" in self.table.index:
            miss = max(miss, abs(np.log(self.M / self.table.at["M", "observed"])))
        return "good" if miss < 0.1 else "fair" if miss < 0.2 else "poor"

    def __str__(self) -> str:
        fitted = Note(
            "With β = {beta:.2f} and Quali = {quali}, growth and maturity are missed by about {error:.0%}.",
            beta=self.stock.beta,
            quali=rounded(self.stock.quali, 2),
            error=self.error,
        )
        poor = warning("The fit is poor, so distrust what follows from it.")
        if "M" not in self.table.index:
            verdicts = {
                "good": Note("For those traits alone, the fit is good."),
                "fair": Note("For those traits alone, the fit is fair."),
            }
            mortality = Note(
                "The model's own M is {M:.2f}, and advice depends on it: give the stock's M to match it.", M=self.M
            )
            return Note.join([fitted, verdicts.get(self.verdict, poor), mortality])
        verdicts, observed = (
            {"good": Note("The fit is good."), "fair": Note("The fit is fair.")},
            self.table.at["M", "observed"],
        )
        mortality = Note(
            "The model's own M is {M:.2f}, and the stock's is {observed:.2f}.", M=self.M, observed=observed
        )
        return Note.join([fitted, mortality, verdicts.get(self.verdict, poor)])

    def _repr_html_(self) -> str:
        return card(str(self), self.table.rename(QUANTITIES | {"M": Note("Natural mortality M (1/year)")}), *self.notes)


def _template(fish: Species, quali: float | None, bits: int, capacity: int) -> tuple[Stock, list[Note]]:
    stock, notes = Stock(l_inf=fish.l_inf, beta=1, t0=fish.t0 or 0, bits=bits, capacity=capacity), []
    if fish.weight_a and fish.weight_b:
        stock = replace(stock, weight_a=fish.weight_a, weight_b=fish.weight_b)
    else:
        notes.append(assumption("There is no length–weight relation, so the Barbado's is used."))
    first_length = fish.maturity_length or 0.6 * fish.l_inf
    first_weight = float(biology.weight_in_kg(first_length, weight_a=stock.weight_a, weight_b=stock.weight_b))
    if quali is None and BARBADO.quali * first_weight < 1:
        quali = float(f"{3 / first_weight:.2g}")
        notes.append(
            assumption(
                "Quali is raised to {quali:g}, so that a fish this small has a first brood of about three.", quali=quali
            )
        )
    return replace(stock, quali=BARBADO.quali if quali is None else quali), notes


def calibrate(
    fish: Species,
    fishery: Fishery | None = None,
    *,
    M: float | None = None,
    quali: float | None = None,
    bits: int = 128,
    capacity: int = 100_000,
) -> Calibration:
    """The β whose equilibrium best matches the observed k and maturity, which Anjos (2017) seeks by hand.

    Pass the ``fishery`` that the stock has long been under, if any, and its natural mortality ``M``. Most deaths in the
    model come from crowding, which Quali drives, so for each β Quali is fitted to M. A ``quali`` that is given is held.
    With neither, it is 2 unless that leaves a newly mature fish without young.

    >>> from workbench import santos, species
    >>> round(santos.calibrate(species.BARBADO).stock.beta, 1)
    1.6
    """
    observed = pd.Series(
        {name: getattr(instance("fish", fish, Species), name) for name in _TRAITS}, dtype=float
    ).dropna()
    if len(observed) < 2:
        raise InputError("Calibration needs maturity_length or maturity_age, besides growth.")
    M = None if M is None else number("M", M, 0.01, 10)
    fits_quali = M is not None and quali is None
    template, notes = _template(fish, BARBADO.quali if fits_quali else quali, bits, capacity)

    qualis: dict[float, float] = {}  # by β, since a neighbour's is nearly right

    @cache
    def state(beta: float) -> Equilibrium:
        if not (M and fits_quali):
            return equilibrium(replace(template, beta=beta), fishery)
        guess = qualis[min(qualis, key=lambda other: abs(other - beta))] if qualis else template.quali
        found = _with_mortality(replace(template, beta=beta, quali=guess), fishery, M)
        qualis[beta] = found.stock.quali
        return found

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
        notes.append(
            warning(
                "The model stock breeds so fast that it oscillates. A lower quali, and so a lower M, would steady it."
            )
        )
    table = pd.DataFrame({"observed": observed, "model": best.summary[observed.index]})
    if M is not None:
        table.loc["M"] = M, best.M
    return Calibration(
        stock=best.stock,
        error=profile.min(),
        notes=tuple(notes),
        table=table.assign(**{Note("difference (%)"): (100 * (table["model"] / observed - 1)).round(1)}),
        profile=profile,
        M=best.M,
        fishery=fishery,
    )


def _with_mortality(stock: Stock, fishery: Fishery | None, M: float) -> Equilibrium:
    """The equilibrium at the Quali whose natural mortality is nearest to M, sought outwards from the stock's own."""
    from scipy.optimize import brentq  # here, since it is slow to load

    heaviest = float(biology.weight_in_kg(stock.l_inf, weight_a=stock.weight_a, weight_b=stock.weight_b))

    @cache
    def state(log_brood: float) -> Equilibrium:
        return equilibrium(replace(stock, quali=np.exp(log_brood) / heaviest), fishery)

    def excess(log_brood: float) -> float:
        return float(np.nan_to_num(state(log_brood).M)) - M  # too few young to last counts as too few deaths

    fewest, most = 0.0, np.log(LARGEST_BROOD / 2)
    here = float(np.clip(np.log(stock.quali * heaviest), fewest, most))
    step = -0.02 if excess(here) > 0 else 0.02
    while (there := float(np.clip(here + step, fewest, most))) != here:
        if excess(here) * excess(there) <= 0:
            return state(brentq(excess, here, there, xtol=0.01))
        here, step = there, 4 * step
    return state(here)
