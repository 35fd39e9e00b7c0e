"""The estimates of M, and the doubt about them as random draws."""

from typing import Any, ClassVar

import numpy as np
import pandas as pd
from numpy.random import Generator
from scipy import optimize, special

from workbench._base import sampling
from workbench._base.allowances import allowance
from workbench._base.checks import instance, whole
from workbench._base.released import as_trait
from workbench._text import InputError
from workbench.mortality._estimate import outcomes, sound, summarise, table_for

_ALLOWANCE_OF = {"growth": "M_from_growth", "longevity": "M_from_longevity"}


class Estimates(pd.DataFrame):
    """The table from `estimate`, which remembers its traits."""

    _metadata: ClassVar = ["_traits"]
    _traits: dict[str, float]

    def sample(
        self, n: int | None = None, seed: int | Generator = 1, *, given: pd.DataFrame | None = None
    ) -> pd.DataFrame:
        """``n`` draws of ``M``, by default 500, about the overall M of `summarise`.

        Each takes one of the sound estimators, with an equal chance for each family, and the error that such an
        estimator has. With draws of some of the traits as ``given``, each row's M is from the same row of those.

        >>> from workbench import fitting, mortality
        >>> fit = fitting.growth(fitting.simulated_sample())
        >>> M = mortality.estimate(l_inf=fit.l_inf, k=fit.k).sample(given=fit.sample(2000, seed=1))["M"]
        >>> round(float(M.median()), 1), round(float(M.quantile(0.975) / M.median()))
        (0.3, 5)
        """
        n, random = sampling.start(n, seed, self["M"], given)
        traits = pd.DataFrame(self._traits, range(n) if given is None else given.index)
        if given is not None:
            traits = traits.assign(**sampling.earlier(given, list(self._traits)))
        return _drawn(pd.DataFrame(self), traits, random).to_frame()


def estimate(**traits: float | None) -> Estimates:
    """M per year by every estimator that the given `Traits` allow, such as ``estimate(l_inf=19.8, k=0.57)``.

    Beside ``M`` stand the facts of `estimators`, and a ``note`` where one is used outside its range. The "size" family
    applies to fish of the given size or age only. No row has a negative or undefined value: see `left_out`. The
    table's ``sample`` draws values of M, as a fit's does. See Campos 2021, Appendix A.

    >>> from workbench import mortality
    >>> mortality.estimate(max_age=10).at["hamel_cope_2022_longevity", "M"].round(2).item()
    0.54
    """
    table = Estimates(table_for(traits))
    table._traits = dict(as_trait(name, value) for name, value in traits.items() if value is not None)
    return table


def draw(estimates: pd.DataFrame, traits: pd.DataFrame, *, seed: int = 1) -> pd.Series:
    """As `Estimates.sample`, for any rows of such a table. The median is exactly `summarise`'s overall M.

    ``traits`` has a row for each draw, and every trait in a column named as in `Traits`.

    >>> import pandas as pd
    >>> from workbench import mortality
    >>> traits = pd.DataFrame({"max_age": [9, 10, 11] * 20})
    >>> round(float(mortality.draw(mortality.estimate(max_age=10), traits).median()), 2)
    0.45
    """
    random = np.random.default_rng(whole("seed", seed, 0))
    values = _drawn(pd.DataFrame(estimates), instance("traits", traits, pd.DataFrame), random)
    return values * summarise(estimates).at["overall", "M"] / values.median()


def _drawn(estimates: pd.DataFrame, traits: pd.DataFrame, random: Generator) -> pd.Series:
    size, overall, usable = len(traits), summarise(estimates).at["overall", "M"], estimates[sound(estimates)]
    if (usable["family"] != "size").any():
        usable = usable[usable["family"] != "size"]
    usable = usable.assign(spread=[allowance(_ALLOWANCE_OF.get(one, "M_from_others")) for one in usable["family"]])
    chances = 1 / usable.groupby("family")["M"].transform("size")
    chosen = usable.sample(size, replace=True, weights=chances, random_state=random)
    rows = zip(chosen.index, chosen["M"], traits.to_dict("records"), strict=True)
    centres = np.array([_estimate(name, row) or best for name, best, row in rows])
    evenly_spread = special.ndtri((random.permutation(size) + random.random(size)) / size)  # for steadier tails
    # The median of this mixture, at the best traits, is moved to the overall M.
    logs, spreads = np.log(usable["M"]), usable["spread"]
    middle = optimize.brentq(lambda x: chances @ (special.ndtr((x - logs) / spreads) - 0.5), -30, 30)
    values = overall * centres * np.exp(chosen["spread"].to_numpy() * evenly_spread - middle)
    return pd.Series(values, traits.index, name="M")


def _estimate(name: str, traits: dict[Any, Any]) -> float | None:
    """None where these traits conflict, or give this estimator no value."""
    try:
        value = outcomes(traits)[name]
    except InputError:
        return None
    return None if isinstance(value, str) else value
