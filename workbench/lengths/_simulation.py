"""Simulated length samples, for learning the methods and for planning a survey."""

import numpy as np
import pandas as pd

from workbench import biology
from workbench._base.checks import number, whole
from workbench._text import Note
from workbench.lengths._curve import cohort_length
from workbench.lengths._frequencies import Frequencies

_CANDIDATES = 20_000  # fish from which each month's catch is drawn


def simulated_samples(
    *,
    l_inf: float = 50,
    k: float = 0.6,
    t_anchor: float = 0.2,
    amplitude: float = 0,
    peak: float = 0,
    cv: float = 0.08,
    M: float = 0.9,
    F: float = 0.9,
    sl50: float | None = None,
    spawning_months: float = 3,
    months: int = 12,
    fish: int = 300,
    width: float | None = None,
    seed: int = 1,
) -> Frequencies:
    """SIMULATED monthly samples of a catch, from January 2021. The notes state the truth.

    Each fish has its own birthday and L∞. Every year brings as many recruits. The curve is that of `cohort_length`.

    Parameters
    ----------
    cv : the standard deviation of L∞ among fish, as a share of its mean.
    M, F : natural and fishing mortality, per year.
    sl50 : the length at which the gear keeps half the fish; by default 30% of L∞. It keeps 95% a tenth of L∞ later.
    spawning_months : how long hatching lasts, at a steady rate. 12 is all year.
    months, fish : how many samples, and how many fish in each.
    width : of the classes; by default a fiftieth of L∞.

    >>> from workbench import lengths
    >>> lengths.simulated_samples(months=3, fish=200).counts.sum().tolist()
    [200.0, 200.0, 200.0]
    """
    l_inf, k, cv = number("l_inf", l_inf, above=0), number("k", k, 0.02, 10), number("cv", cv, 0, 0.2)
    M, F, t_anchor = number("M", M, 0.05, 20), number("F", F, 0, 20), number("t_anchor", t_anchor, 0, 1)
    sl50 = 0.3 * l_inf if sl50 is None else number("sl50", sl50, 0, 0.9 * l_inf)
    width = l_inf / 50 if width is None else number("width", width, l_inf / 1000, l_inf / 5)
    season, fish = number("spawning_months", spawning_months, 0, 12) / 12, whole("fish", fish, 1, 10**6)
    random, gear = np.random.default_rng(whole("seed", seed, 0)), {"l50": sl50, "slope": np.log(19) / (0.1 * l_inf)}
    curve = {"l_inf": 1.0, "k": k, "amplitude": amplitude, "peak": peak}
    edges, counts = np.arange(0, 2 * l_inf + width, width), {}
    for month in range(whole("months", months, 1, 240)):
        date = pd.Timestamp(2021 + month // 12, month % 12 + 1, 15)
        now = (date.day_of_year - 1) / 365
        # Hatchlings are drawn from all past years, and each is weighted by its chance of being alive and caught.
        born = t_anchor + season * (random.random(_CANDIDATES) - 0.5)
        born -= random.integers(-1, int(3 + 7 / M), _CANDIDATES)
        born = born[born < now]
        own_l_inf, ages = l_inf * random.normal(1, cv, len(born)), now - born
        moments = born + ages * (np.arange(24)[:, None] + 0.5) / 24
        exposure = biology.logistic(own_l_inf * cohort_length(moments, born=born, **curve), **gear).mean(axis=0)
        lengths = own_l_inf * cohort_length(now, born=born, **curve)
        chances = np.exp(-(M + F * exposure) * ages) * biology.logistic(lengths, **gear)
        counts[date] = np.histogram(random.choice(lengths, fish, p=chances / chances.sum()), edges)[0]
    table = pd.DataFrame(counts, edges[:-1] + width / 2)
    seen = table.index[table.sum(axis=1) > 0]
    swing = Note(", amplitude {amplitude:g}, peak {peak:g}", amplitude=amplitude, peak=peak) if amplitude else ""
    truth = Note("l_inf {l_inf:g} cm, k {k:g}, t_anchor {t_anchor:g}", l_inf=l_inf, k=k, t_anchor=t_anchor) + swing
    truth += Note(", M {M:g}, F {F:g}, sl50 {sl50:g} cm", M=M, F=F, sl50=sl50)
    return Frequencies(
        counts=table.loc[seen[0] - 1.5 * width : seen[-1] + 1.5 * width],
        notes=(Note("These data are simulated. The truth: {truth}.", truth=truth),),
    )
