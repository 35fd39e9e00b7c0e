"""Growth from length frequencies by the likelihood of a mixture of cohorts."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from workbench._base.allowances import allowance
from workbench._base.checks import number, one_of, whole
from workbench._text import Note, assumption, term, warning
from workbench.biology import Floats
from workbench.lengths import _mixture as m
from workbench.lengths._cohorts import Candidate, Cohorts
from workbench.lengths._frequencies import Frequencies
from workbench.lengths._progression import require_moving_modes
from workbench.lengths._reading import frequencies
from workbench.lengths._restructuring import usual_window
from workbench.lengths._result import (
    NO_AGES,
    LengthFit,
    doubts_about_growth,
    flaw_in_growth,
    modes_and_curve,
    summarised,
)

_DRAWS = 4000
_FAR = 4.0  # standard deviations
_ONE_SEASON = 0.2  # years; two pulses closer than this are one long spawning season


def growth(
    samples: Any,
    *,
    l_inf: float | None = None,
    k: float | None = None,
    seasonal: bool = True,
    recruitments: int | None = None,
    seed: int = 1,
    **choices: Any,
) -> LengthFit:
    """L∞ and k from dated length frequencies, with no settings needed. It comes nearer the truth than `elefan`.

    The samples are fitted by likelihood as a mixture of cohorts along one growth curve, after Fournier et al. (1990).
    The intervals allow for selective gear, for hauls that favour one size, and for cohorts that differ in strength,
    timing and growth. Samples that show no moving modes raise an `InputError`.

    The rows are ``l_inf``, ``k``, ``t_anchor``, ``amplitude`` and ``peak`` (see `cohort_length`), ``cv`` (of L∞ among
    fish) and ``phi_prime``. A second, weaker cohort each year adds ``t_anchor_2``.

    Parameters
    ----------
    l_inf, k : a value that is given is held, and the rest are fitted to go with it.
    seasonal : whether growth may speed up and slow down over the year.
    recruitments : cohorts a year, 1 or 2; by default whichever fits better. Two that lie close are reported as one.
    seed : of the ``draws``. The estimates do not depend on it.
    choices : those of `frequencies`.

    >>> from workbench import lengths
    >>> fit = lengths.growth(lengths.simulated_samples(l_inf=50, k=0.6))
    >>> bool(fit.estimates.at["k", "low"] < 0.6 < fit.estimates.at["k", "high"])
    True
    """
    samples, random = frequencies(samples, **choices), np.random.default_rng(whole("seed", seed, 0))
    held = _checked_traits(samples, l_inf, k)
    one_of("recruitments", recruitments, (None, 1, 2))
    pulses = (1, 2) if recruitments is None else (int(recruitments),)
    cohorts = Cohorts.of(samples, one_of("seasonal", seasonal, (True, False)))
    candidates = cohorts.search(pulses)
    faint, conflict = require_moving_modes(cohorts, candidates[0]), ""
    if held:
        conflict = _conflict(held, _draws(candidates, {}, random))
        candidates = cohorts.holding(held).search(pulses)

    best = _named(candidates[0].trial.x[None], candidates[0].pulses).iloc[0].to_dict() | held
    twice = best["t_anchor_2"] != best["t_anchor"]
    unused = [*([] if twice else ["t_anchor_2"]), *([] if seasonal else ["amplitude", "peak"])]
    best = {name: value for name, value in best.items() if name not in unused}
    result = summarised(best, _draws(candidates, held, random))
    largest = min(samples._quantile(1), cohorts.mids[-1])
    notes = [
        *samples.notes,
        *faint,
        *cohorts.notes,
        Note("The fit has two cohorts a year.") if twice else Note("The fit has one cohort a year."),
        *(
            assumption(
                "{name} is held at {value:.4g}, so the intervals leave out its error.", name=term(name), value=value
            )
            for name, value in held.items()
        ),
        *doubts_about_growth(result["estimates"], cohorts.large, largest),
        *_doubts_about_fit(cohorts, candidates, best, held),
        NO_AGES,
    ]
    return LengthFit(
        name=Note("Growth from length frequencies"),
        notes=tuple(notes),
        flaw=conflict or flaw_in_growth(result["estimates"], largest),
        samples=samples,
        **result,
        **modes_and_curve(samples, usual_window(samples), best),
    )


def _checked_traits(samples: Frequencies, l_inf: float | None, k: float | None) -> dict[str, float]:
    held = {}
    if l_inf is not None:
        held["l_inf"] = samples._checked_l_inf(l_inf)
    if k is not None:
        held["k"] = number("k", k, 0.02, 10)
    return held


def _conflict(held: dict[str, float], free: pd.DataFrame) -> str:
    """Whether the held values lie far outside the cloud of draws that the samples alone allow."""
    cloud = np.log(free[list(held)].to_numpy())
    gap = np.log(list(held.values())) - cloud.mean(axis=0)
    if gap @ np.linalg.solve(np.atleast_2d(np.cov(cloud.T)), gap) < _FAR**2:
        return ""
    return Note(
        "The given growth does not suit these samples, whose modes move with l_inf near {l_inf:.3g} cm and k near "
        "{k:.2g}. Check that all are of one stock, in cm and years.",
        l_inf=free["l_inf"].median(),
        k=free["k"].median(),
    )


def _named(x: Floats, pulses: int) -> pd.DataFrame:
    """Rows of parameters as the quantities that users know. The stronger pulse comes first."""
    first, delay = x[:, m.ANCHOR], (pulses - 1) * (x[:, m.SECOND_DELAY] - np.round(np.median(x[:, m.SECOND_DELAY])))
    second = first + delay
    if abs(np.median(delay)) < _ONE_SEASON:
        first = second = first + delay * special.expit(x[:, m.SECOND_SIZE])
    swapped = np.median(x[:, m.SECOND_SIZE]) > 0
    swing = np.hypot(x[:, m.SEASON_COS], x[:, m.SEASON_SIN])
    named = {
        "l_inf": np.exp(x[:, m.L_INF]),
        "k": np.exp(x[:, m.K]),
        "t_anchor": second if swapped else first,
        "t_anchor_2": first if swapped else second,
        "amplitude": swing / np.hypot(1, swing),
        "peak": np.arctan2(x[:, m.SEASON_SIN], x[:, m.SEASON_COS]) / (2 * np.pi),
        "cv": np.exp(x[:, m.CV]),
    }
    return pd.DataFrame(named)


def _weights(candidates: list[Candidate]) -> Floats:
    """How far each curve is believed. Discounting the evidence allows for a model that is never quite right."""
    misfits = np.array([candidate.misfit for candidate in candidates])
    weights = np.exp(-(misfits - misfits[0]) / (2 * allowance("rival_curves")))
    weights[1:][np.diff(misfits) < 0.1] = 0  # the same fit, found twice
    return weights / weights.sum()


def _draws(candidates: list[Candidate], held: dict[str, float], random: np.random.Generator) -> pd.DataFrame:
    """From a normal distribution about each curve that fits, widened where the samples disagree among themselves."""
    parts = []
    free = [place for name, place in (("l_inf", m.L_INF), ("k", m.K)) if name not in held]
    # What the fit cannot see, such as gear that misses large fish, moves ln L∞ and ln k along their ridge.
    unseen = [allowance("modes_beside_held" if held else name) for name in ("modes_l_inf", "modes_k")]
    for candidate, size in zip(candidates, random.multinomial(_DRAWS, _weights(candidates)), strict=True):
        if size:
            modelled, jackknifed = candidate.trial.covariances()
            widening = np.max((jackknifed.diagonal() / modelled.diagonal())[free], initial=allowance("modes_variance"))
            root = np.linalg.cholesky(widening * modelled[: m.SHARED, : m.SHARED])
            x = candidate.trial.x[: m.SHARED] + random.standard_normal((size, m.SHARED)) @ root.T
            x[:, [m.L_INF, m.K]] += np.outer(random.standard_normal(size), unseen) * [1, -1]
            parts.append(_named(x, candidate.pulses))
    return pd.concat(parts).assign(**held).sample(frac=1, random_state=random, ignore_index=True)


def _doubts_about_fit(
    cohorts: Cohorts, candidates: list[Candidate], best: dict[str, float], held: dict[str, float]
) -> list[Note]:
    notes = []
    for rival, weight in zip(candidates, _weights(candidates), strict=True):
        if weight > 0.05 and abs(np.log(rival.k / best["k"])) > 0.25:
            notes.append(
                warning(
                    "A second curve, with l_inf {l_inf:.3g} cm and k {k:.2g}, fits almost as well. The intervals allow "
                    "for it, but only more samples or some ages can choose between them.",
                    l_inf=rival.l_inf,
                    k=rival.k,
                )
            )
            break
    if len(cohorts.times) < 6 or np.ptp(cohorts.times) < 0.7:
        notes.append(
            warning(
                "With {n} dates over {months:.0f} months, the fit may have joined the wrong modes, and the intervals "
                "may be too narrow. Six dates over a year are the least to rely on.",
                n=len(cohorts.times),
                months=12 * np.ptp(cohorts.times),
            )
        )
    heavily_fished = candidates[0].trial.x[m.F_OVER_K] > np.log(3)
    if heavily_fished and not held and best["l_inf"] <= 1.2 * cohorts.mids[-1]:  # else flagged as an extrapolation
        notes.append(
            warning(
                "Few fish live to come near l_inf, or the gear misses them. It then tends to come out too low, and k "
                "too high, and the intervals may miss the truth. Compare l_inf with the largest fish known of this "
                "stock."
            )
        )
    if "amplitude" in best and best["amplitude"] < 0.25:
        notes.append(
            Note("The seasonal swing is too small to tell from none: do not read anything into amplitude and peak.")
        )
    if best.get("amplitude", 0) > 0.9:
        notes.append(warning("amplitude is near its bound of 1: growth seems to stop for part of the year."))
    return notes
