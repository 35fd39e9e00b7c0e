"""The doubt about M, as random draws."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtri

from workbench._base.checks import instance, whole
from workbench._text import InputError
from workbench.mortality._estimate import outcomes, sound, summarise

# Standard deviations of ln M about one estimator. Hamel and Cope (2022) give 0.31 for longevity. Their 0.85 for growth
# includes the error in the published M and k that they compared, and a draw carries its own error in k.
_SPREADS = {"longevity": 0.31}
_USUAL_SPREAD = 0.5


def draw(estimates: pd.DataFrame, traits: pd.DataFrame, *, seed: int = 1) -> pd.Series:
    """A plausible M for each row of ``traits``, whose columns are named as `Traits`.

    ``estimates`` is `estimate` at the best values of those traits. Each row takes one of its sound estimators, with an
    equal chance for each family, and the error that such an estimator has. The median is `summarise`'s overall M.
    """
    random, size = np.random.default_rng(whole("seed", seed, 0)), len(instance("traits", traits, pd.DataFrame))
    overall, usable = summarise(estimates).at["overall", "M"], estimates[sound(estimates)]
    if (usable["family"] != "size").any():
        usable = usable[usable["family"] != "size"]
    chances = 1 / usable.groupby("family")["M"].transform("size")
    chosen = usable.sample(size, replace=True, weights=chances, random_state=random)
    rows = zip(chosen.index, chosen["M"], traits.to_dict("records"), strict=True)
    centres = np.array([_estimate(name, row) or best for name, best, row in rows])
    evenly_spread = ndtri((random.permutation(size) + 0.5) / size)  # steadier tails than chance would give
    values = centres * np.exp(chosen["family"].map(_SPREADS).fillna(_USUAL_SPREAD).to_numpy(float) * evenly_spread)
    return pd.Series(values * overall / np.median(values), traits.index, name="M")


def _estimate(name: str, traits: dict[Any, Any]) -> float | None:
    """None where these traits conflict, or give this estimator no value."""
    try:
        value = outcomes(traits)[name]
    except InputError:
        return None
    return None if isinstance(value, str) else value
