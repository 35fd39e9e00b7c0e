"""Logistic growth under harvest."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from workbench._base.checks import Fields, number, numbers
from workbench._text import InputError
from workbench.biology import Floats


@dataclass(frozen=True, kw_only=True)
class HarvestedLogistic:
    """``dN/dt = r·N·(1 − N/capacity) − quota − harvest_rate·N`` (Coutinho 2008, eqs. 3.5 and 3.6), per year.

    >>> from workbench import classic
    >>> classic.HarvestedLogistic(r=0.5, capacity=1000, quota=80).equilibria
        size  stable
    0  200.0   False
    1  800.0    True
    """

    r: float
    capacity: float
    quota: float = 0.0
    harvest_rate: float = 0.0

    def __post_init__(self) -> None:
        check = Fields(self)
        check.positive("r", "capacity")
        check.number("quota", 0)
        check.number("harvest_rate", 0)

    def growth(self, size: ArrayLike) -> Floats:
        """Yearly gain before any harvest (Coutinho 2008, §3.1.2).

        >>> from workbench import classic
        >>> classic.HarvestedLogistic(r=0.5, capacity=1000).growth([200, 500, 1000])
        array([ 80., 125.,   0.])
        """
        size = numbers("size", size, 0)
        return self.r * size * (1 - size / self.capacity)

    def harvest(self, size: ArrayLike) -> Floats:
        """Yearly removal (Coutinho 2008, §3.1.3).

        >>> from workbench import classic
        >>> classic.HarvestedLogistic(r=0.5, capacity=1000, harvest_rate=0.1).harvest([200, 500])
        array([20., 50.])
        """
        return self.quota + self.harvest_rate * numbers("size", size, 0)

    @property
    def _parabola(self) -> tuple[float, float]:
        """The net rate is ``(r/capacity)·(spread − (N − centre)²)``."""
        centre = self.capacity * (1 - self.harvest_rate / self.r) / 2
        return centre, centre**2 - self.quota * self.capacity / self.r

    @property
    def equilibria(self) -> pd.DataFrame:
        """Each resting ``size``, rising, and whether it is ``stable``. Under a quota, 0 is an end and not a rest."""
        centre, spread = self._parabola
        sizes = sorted({centre - spread**0.5, centre + spread**0.5}) if spread >= 0 else []
        rows = [(size, size > centre or size == centre == 0) for size in sizes if size >= 0]
        return pd.DataFrame(rows, columns=["size", "stable"]).astype({"size": float, "stable": bool})

    def trajectory(self, time: ArrayLike, initial: float) -> Floats:
        """The exact size at each time in years. A stock that reaches 0 stays there.

        >>> from workbench import classic
        >>> stock = classic.HarvestedLogistic(r=0.5, capacity=1000, quota=80)
        >>> stock.trajectory([0, 5, 50], initial=1000).round()
        array([1000.,  835.,  800.])
        """
        centre, spread = self._parabola
        start, width = number("initial", initial, 0) - centre, abs(spread) ** 0.5
        elapsed = numbers("time", time, 0) * self.r / self.capacity
        if spread < 0:  # past a quarter turn the tangent would come back from infinity
            offset = width * np.tan(np.maximum(np.arctan(start / width) - width * elapsed, -np.pi / 2))
        else:
            reach = np.tanh(width * elapsed) / width if width else elapsed
            ahead = 1 + start * reach
            offset = np.divide(start + spread * reach, ahead, out=np.full_like(reach, -np.inf), where=ahead > 0)
        return np.maximum(centre + offset, 0.0) if initial else np.zeros_like(elapsed)


@dataclass(frozen=True, kw_only=True)
class Schaefer:
    """Logistic biomass, of which each unit of effort takes the share ``catchability`` a year (Anjos 2017, §2.5).

    >>> from workbench import classic
    >>> stock = classic.Schaefer(r=0.5, capacity=1000, catchability=0.001)
    >>> stock.msy, stock.effort_at_msy
    (125.0, 250.0)
    """

    r: float
    capacity: float
    catchability: float

    def __post_init__(self) -> None:
        Fields(self).positive("r", "capacity", "catchability")

    @property
    def msy(self) -> float:
        """The maximum sustainable yield, ``r·capacity/4`` a year."""
        return self.r * self.capacity / 4

    @property
    def effort_at_msy(self) -> float:
        """Half the effort that ends the stock."""
        return self.r / (2 * self.catchability)

    def growth(self, biomass: ArrayLike) -> Floats:
        """Yearly gain in biomass (eq. 2.16).

        >>> from workbench import classic
        >>> stock = classic.Schaefer(r=0.5, capacity=1000, catchability=0.001)
        >>> stock.growth([200, 500, 1000])
        array([ 80., 125.,   0.])
        """
        return HarvestedLogistic(r=self.r, capacity=self.capacity).growth(biomass)

    def biomass(self, effort: ArrayLike) -> Floats:
        """The biomass at rest under a steady effort (eq. 2.21).

        >>> from workbench import classic
        >>> stock = classic.Schaefer(r=0.5, capacity=1000, catchability=0.001)
        >>> stock.biomass([0, 250, 500])
        array([1000.,  500.,    0.])
        """
        return self.capacity * np.maximum(1 - self.catchability * numbers("effort", effort, 0) / self.r, 0)

    def sustainable_yield(self, effort: ArrayLike) -> Floats:
        """The yearly catch at that rest (eq. 2.22).

        >>> from workbench import classic
        >>> stock = classic.Schaefer(r=0.5, capacity=1000, catchability=0.001)
        >>> stock.sustainable_yield([100, 250, 400]).round()
        array([ 80., 125.,  80.])
        """
        return self.catchability * numbers("effort", effort, 0) * self.biomass(effort)

    def project(self, effort: ArrayLike, initial: float | None = None) -> pd.DataFrame:
        """Biomass and catch year by year, for each year's effort (eqs. 2.18 and 2.19), by default from capacity.

        >>> from workbench import classic
        >>> stock = classic.Schaefer(r=0.5, capacity=1000, catchability=0.001)
        >>> stock.project([200, 200, 200]).round()
              biomass  catch
        year
        0      1000.0  200.0
        1       800.0  160.0
        2       720.0  144.0
        """
        if np.ndim(effort) != 1:
            raise InputError(
                "effort is {effort!r}, but must hold a value for each year, such as [2000] * 30.", effort=effort
            )
        efforts = pd.Series(effort)
        biomass, rows = self.capacity if initial is None else number("initial", initial, 0), []
        for one_effort in numbers("effort", efforts, 0):
            available = max(biomass + float(self.growth(biomass)), 0)
            rows.append((biomass, min(self.catchability * one_effort * biomass, available)))
            biomass = available - rows[-1][1]
        return pd.DataFrame(rows, efforts.index.rename("year"), ["biomass", "catch"])
