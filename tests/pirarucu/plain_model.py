"""System 6.1 of Coutinho (2008) written out plainly, and its fates by scipy. The benchmarks time this too."""

import numpy as np
from scipy.integrate import solve_ivp

from workbench import pirarucu


def plain_rates(lake, state):
    eggs, larvae, males, females = state
    unguarded = lake.care_deficit * larvae + lake.orphan_loss * lake.male_fishing * males**2
    if lake.care_deficit or lake.orphan_loss * lake.male_fishing:
        unguarded /= (males - lake.capacity / 2) ** 2
    laid = lake.fertility * males * females * (1 - (males + females) / lake.capacity)
    return np.array(
        [
            laid - (lake.hatching + lake.egg_mortality) * eggs,
            lake.hatching * eggs - (lake.recruitment + lake.larval_mortality) * larvae - unguarded,
            lake.recruitment * larvae / 2 - (lake.male_mortality + lake.male_fishing) * males,
            lake.recruitment * larvae / 2 - (lake.female_mortality + lake.female_fishing) * females,
        ]
    )


def fate_by_scipy(lake, males, larvae, rests=None, rtol=1e-8):
    """Stops as soon as the fate is clear, as the compiled integrator does."""
    _, saddle, haven = pirarucu.equilibria(lake).iloc[:, :4].to_numpy() if rests is None else rests
    singular = bool(lake.care_deficit or lake.orphan_loss * lake.male_fishing)
    near = min(0.03, 0.2 * (haven[2] / saddle[2] - 1))
    ends = {
        "negative": lambda _, y: y.min() + 1e-6,
        "singular": lambda _, y: (
            (y[2] - lake.capacity / 2) * np.sign(males - lake.capacity / 2) - 0.05 if singular else 1
        ),
        "extinct": lambda _, y: (y / saddle).max() - 0.3,
        "survives": lambda _, y: np.abs(y / haven - 1).max() - near,
    }
    start = np.array([0, larvae, males, males])
    for fate, end in ends.items():
        end.terminal = True
        if end(0, start) < 0:
            return fate
    path = solve_ivp(lambda _, y: plain_rates(lake, y), (0, 20_000), start, events=list(ends.values()), rtol=rtol)
    return next((fate for fate, times in zip(ends, path.t_events, strict=True) if len(times)), "undecided")
