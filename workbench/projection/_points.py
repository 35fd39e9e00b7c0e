"""Finding reference points on a curve, and saying so where there is none."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from workbench._base.checks import one_of
from workbench._text import Note, card
from workbench.biology import Floats

Curve = Callable[[Floats], Floats]

_NAMES = {"max": Note("greatest yield"), "0.1": "F0.1"}


@dataclass(frozen=True, kw_only=True, eq=False)
class ReferencePoints:
    """``table`` has a row for each point that exists, and ``missing`` says why each other does not.

    ``points["max"]`` is that point's F or effort, or None.

    >>> from workbench import projection
    >>> points = projection.reference_points(M=1.1, k=0.37, w_inf=286, t_c=1)
    >>> points["spr"] is None, list(points.table.index)
    (True, ['max', '0.1', 'half_biomass'])
    """

    table: pd.DataFrame
    missing: Mapping[str, str]

    def __getitem__(self, name: str) -> float | None:
        one_of(Note("reference point"), name, [*self.table.index, *self.missing])
        return None if name in self.missing else float(self.table.loc[name].iloc[0])

    def _repr_html_(self) -> str:
        table = self.table.rename(index=lambda name: _NAMES.get(name, name.replace("_", " "))).rename_axis(None)
        return card(Note("Reference points"), table, *self.missing.values())


def collect(
    found: Mapping[str, tuple[float | None, str]], at: Callable[[list[float]], pd.DataFrame]
) -> ReferencePoints:
    """From each point's place, or None and the reason."""
    places = {name: place for name, (place, _) in found.items() if place is not None}
    table = at(list(places.values())).reset_index().set_axis(pd.Index(places, name="point"))
    return ReferencePoints(table=table, missing={name: why for name, (_, why) in found.items() if name not in places})


def _grid(limit: float) -> Floats:
    return np.r_[0, np.geomspace(limit * 1e-9, limit, 280)]


def _at(curve: Curve, x: float) -> float:
    return float(curve(np.array([x]))[0])


def peak(curve: Curve, limit: float) -> float | None:
    """Where the curve is highest; None if it is as high at the limit, and so has no peak below it."""
    from scipy.optimize import minimize_scalar  # here, since it is slow to load

    grid = _grid(limit)
    heights = curve(grid)
    best = int(np.argmax(heights))
    if heights[best] - heights[-1] <= 1e-11 * abs(heights[best]):
        return None
    if best == 0:
        return 0.0
    bounds = grid[best - 1], grid[best + 1]
    return float(minimize_scalar(lambda x: -_at(curve, x), bounds=bounds, options={"xatol": 1e-10 * bounds[1]}).x)


def falls_to(curve: Curve, level: float, limit: float) -> float | None:
    """Where the curve first drops through the level."""
    from scipy.optimize import brentq  # here, since it is slow to load

    grid = _grid(limit)
    above = curve(grid) > level
    for place in np.flatnonzero(above[:-1] & ~above[1:]):
        return brentq(lambda x: _at(curve, x) - level, grid[place], grid[place + 1], xtol=1e-14)
    return None


def tenth_of_slope(curve: Curve, limit: float) -> float | None:
    """Where the curve's slope is a tenth of that at the origin."""

    def slope(x: Floats) -> Floats:
        step = 1e-6 * x + 1e-12 * limit
        return (curve(x + step) - curve(x)) / step

    return falls_to(slope, 0.1 * _at(slope, 0), 0.99 * limit)
