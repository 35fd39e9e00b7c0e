"""Simulated field data, for trying the fits."""

import numpy as np
import pandas as pd

from workbench import biology, classic
from workbench._base.checks import whole
from workbench._text import Note


def simulated_sample(size: int = 600, seed: int = 1) -> pd.DataFrame:
    """SIMULATED fish of an imaginary catfish, with 25 simulated years of its fishery in the first rows.

    The truth: L∞ 100 cm, k 0.22, t0 −0.5; weight 0.011·L³ g; half mature at 58 cm; Z 0.55; r 0.4 and capacity 900 t.

    >>> from workbench import fitting
    >>> list(fitting.simulated_sample())
    ['age', 'length', 'weight', 'mature', 'year', 'catch', 'effort']
    """
    random, size = np.random.default_rng(whole("seed", seed, 0)), whole("size", size, 25, 10**7)
    ages = np.arange(1, 21)
    sampled = np.exp(-0.55 * ages) * np.where(ages == 1, 0.3, 1)  # the gear misses most of the youngest
    age = random.choice(ages, size, p=sampled / sampled.sum())
    length = biology.length_at_age(age, l_inf=100, k=0.22, t0=-0.5) * random.normal(1, 0.07, size)
    fish = {
        "age": age.astype(float),
        "length": length.round(1),
        "weight": (
            biology.weight_at_length(length, weight_a=1.1e-5, weight_b=3) * random.lognormal(0, 0.1, size)
        ).round(),
        "mature": (random.random(size) < biology.logistic(length, l50=58, slope=0.25)).astype(float),
    }
    effort = np.interp(np.arange(25), [0, 12, 17, 24], [100, 900, 250, 350]).round()
    history = classic.Schaefer(r=0.4, capacity=900, catchability=4e-4).project(effort)
    fishery = {
        "year": np.arange(2000.0, 2025),
        "catch": history["catch"].round(1),
        "effort": (effort * random.lognormal(0, 0.08, 25)).round(),
    }
    table = pd.DataFrame(fish).join(pd.DataFrame(fishery))
    table.attrs["notes"] = [Note("These data are simulated.", kind="simulated")]
    return table
