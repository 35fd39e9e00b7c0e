"""A stock's equilibria as fishing grows (Anjos 2017, §5.3.2)."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd

from workbench._base.checks import instance
from workbench._text import InputError
from workbench.santos._model.equilibrium import Equilibrium, equilibrium
from workbench.santos._model.parameters import Fishery, Stock


def effort_curve(stock: Stock, fishery: Fishery, boats: Iterable[float] | None = None) -> pd.DataFrame:
    """The equilibrium summary and status for each number of ``boats``, with ``fishery``'s γ and size limits.

    Fishing follows an unfished past, which caps the lifespan. By default the fleet grows from none until
    γ·boats is 1,000, and the row with the largest ``catch`` is the maximum sustainable yield.
    See Anjos 2017, Tables 5.2 and 5.3.

    >>> from workbench import santos
    >>> nets = santos.Fishery(encounter=0.3, min_length=60)
    >>> santos.effort_curve(santos.BARBADO, nets, boats=[0, 1, 5])["catch"].round(1).tolist()
    [0.0, 3.6, 6.5]
    """
    from scipy.optimize import minimize_scalar  # here, since it is slow to load

    instance("fishery", fishery, Fishery)
    max_age = equilibrium(stock).lifespan

    @cache
    def fished_by(fleet: float) -> Equilibrium:
        return equilibrium(stock, replace(fishery, boats=fleet), max_age)

    if boats is None:
        if fishery.encounter == 0:
            raise InputError("encounter (γ) is 0, so no fleet catches anything. Give it a value above 0.")
        fleets = np.r_[0, np.geomspace(0.03, 1000, 36) / fishery.encounter]
        best = np.clip(np.argmax([fished_by(fleet).summary["catch"] for fleet in fleets]), 1, len(fleets) - 2)
        peak = minimize_scalar(
            lambda fleet: -fished_by(fleet).summary["catch"],
            bounds=(fleets[best - 1], fleets[best + 1]),
            options={"xatol": fleets[best] / 200},
        )
        boats = np.union1d(fleets, [peak.x])
    states = {fleet: fished_by(fleet) for fleet in boats}
    curve = pd.DataFrame([state.summary for state in states.values()], pd.Index(states, name="boats"))
    return curve.assign(status=[state.status for state in states.values()])
