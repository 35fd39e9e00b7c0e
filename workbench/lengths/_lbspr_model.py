"""A steady stock by length class, in groups that differ in L∞ (Hordyk et al. 2016)."""

import math
from typing import NamedTuple

import numpy as np

from workbench._base.jit import compiled
from workbench.biology import Floats

_LN_19 = math.log(19)


class Groups(NamedTuple):
    """What does not depend on the fishing. Tables are by group and class, and parameters are described in `catch`."""

    l_inf: float
    mids: Floats
    recruits: Floats
    passage: Floats  # k times the years that a fish takes to grow through the class
    eggs: Floats
    natural: Floats  # M/K by class
    m_over_k: float
    fished_at: Floats  # the length whose selection sets each class's mortality
    dome: Floats  # what is left of selection at the mid-length, and at ``fished_at``


def groups(
    edges: Floats,
    *,
    l_inf: float,
    m_over_k: float,
    maturity_length: float,
    maturity_length_95: float,
    cv: float,
    weight_b: float,
    dome: tuple[float, float] | None = None,
    rule: str = "mid-length",
) -> Groups:
    """``edges`` start at 0. Besides "mid-length", ``rule`` can be the R package's "likelihood" or "simulation"."""
    mids, width, spread = (edges[1:] + edges[:-1]) / 2, edges[-1] - edges[-2], cv * l_inf
    count = 13 if rule == "likelihood" else max(13, math.ceil((4 * spread + 1) / width))
    scores = np.linspace(-2, 2, count)
    asymptotes, recruits = (l_inf + spread * scores)[:, None], np.exp(-0.5 * scores**2)
    left = np.maximum(asymptotes - edges, 0)
    with np.errstate(divide="ignore", invalid="ignore"):
        passage = np.where(left[:, 1:] > 0, np.log(left[:, :-1] / left[:, 1:]), np.inf)
    ripeness = (mids * l_inf / asymptotes - maturity_length) / (maturity_length_95 - maturity_length)
    eggs = mids**weight_b * (1 + np.tanh(_LN_19 * ripeness / 2)) / 2
    natural = np.full(len(mids), float(m_over_k))
    if rule == "likelihood":
        natural[0] = 0
    fished_at = {"mid-length": mids, "likelihood": edges[:-1], "simulation": mids - width}[rule].copy()
    falling = np.ones((2, len(mids)))
    if dome is not None:
        falling = 0.5 ** ((np.maximum([mids, fished_at], dome[0]) - dome[0]) / (dome[1] - dome[0])) ** 2
    shares = recruits / recruits.sum()
    return Groups(float(l_inf), mids, shares, passage, eggs, natural, float(m_over_k), fished_at, falling)


@compiled()
def catch(stock: Groups, x: Floats) -> tuple[Floats, float]:
    """The share of the catch in each class, and the eggs per recruit.

    ``x`` holds the logarithms of SL50/L∞, of (SL95 − SL50)/L∞ and of 1 + F/M. The last keeps F = 0 within reach.
    """
    sl50, spread, f_over_m = stock.l_inf * math.exp(x[0]), stock.l_inf * math.exp(x[1]), math.expm1(x[2])
    alive, caught, eggs = stock.recruits.copy(), np.zeros(len(stock.mids)), 0.0
    for i in range(len(caught)):
        exposed = stock.dome[1, i] * _rising(stock.fished_at[i], sl50, spread)
        z_over_k = max(stock.natural[i] + stock.m_over_k * f_over_m * exposed, 1e-12)
        for group in range(len(alive)):
            if alive[group] > 0:
                deaths = -alive[group] * math.expm1(-z_over_k * stock.passage[group, i])
                alive[group] -= deaths
                caught[i] += deaths / z_over_k
                eggs += deaths / z_over_k * stock.eggs[group, i]
        caught[i] *= stock.dome[0, i] * _rising(stock.mids[i], sl50, spread)
    total = caught.sum()
    for i in range(len(caught)):
        caught[i] /= total
    return caught, eggs


@compiled()
def _rising(length: float, half: float, spread: float) -> float:
    return 1 / (1 + math.exp(min(-_LN_19 * (length - half) / spread, 300.0)))


@compiled()
def misfit(x: Floats, stock: Groups, counts: Floats, penalised: bool) -> float:
    """Half the deviance. The R package's penalty, a beta density, keeps SL50 away from L∞."""
    shares, total, value = catch(stock, x)[0], counts.sum(), 0.0
    for i in range(len(counts)):
        if counts[i] > 0:
            value -= counts[i] * math.log((shares[i] + 1e-6) / (counts[i] / total + 1e-6))
    if penalised:
        r = math.exp(x[0])
        scale = math.exp(math.lgamma(5.01) - math.lgamma(5) - math.lgamma(0.01))
        value *= 1 + (scale * r**4 * (1 - r) ** -0.99 if r < 1 else r)
    return value


@compiled()
def misfit_and_slopes(x: Floats, stock: Groups, counts: Floats, penalised: bool) -> tuple[float, Floats]:
    value, slopes = misfit(x, stock, counts, penalised), np.empty(3)
    for j in range(3):
        moved = x.copy()
        moved[j] += 1e-7
        slopes[j] = (misfit(moved, stock, counts, penalised) - value) / 1e-7
    return value, slopes


def spr(stock: Groups, x: Floats) -> float:
    return catch(stock, x)[1] / catch(stock, np.array([x[0], x[1], 0.0]))[1]
