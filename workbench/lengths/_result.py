"""What the estimators return."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from workbench._base import sampling
from workbench._text import Note, term, warning
from workbench.biology import Floats
from workbench.fitting import Fit, Joint
from workbench.lengths._curve import cohort_length
from workbench.lengths._frequencies import Frequencies
from workbench.lengths._restructuring import by_sample, peak_tops, restructured

_SEASONS = ("t_anchor", "t_anchor_2", "peak")

NO_AGES = Note(
    "Lengths give no true ages, and so no t0: t_anchor is the fraction of the year when the curve leaves zero."
)


@dataclass(frozen=True, kw_only=True, eq=False)
class LengthFit(Fit):
    """A `fitting.Fit` with ``draws``: a row for each plausible set of the estimates.

    A high L∞ goes with a low k, so carry uncertainty onward with `sample`, and not by separate intervals.
    ``samples`` are the length frequencies that were fitted, if any.
    """

    draws: pd.DataFrame = field(repr=False)
    samples: Frequencies | None = field(default=None, repr=False)


def summarised(best: Mapping[str, float], draws: Mapping[str, Any] | pd.DataFrame) -> dict[str, Any]:
    """The ``estimates`` and ``draws`` of a result, with φ′ added where there is a k.

    Fractions of the year are drawn to within half a year of their estimate, so their intervals may pass 0 or 1.
    """
    estimate, table = pd.Series(best, dtype=float), pd.DataFrame(draws, columns=list(best), dtype=float)
    for name in set(_SEASONS) & set(best):
        estimate[name] %= 1
        table[name] = estimate[name] + (table[name] - estimate[name] + 0.5) % 1 - 0.5
    if "k" in best:
        estimate["phi_prime"] = np.log10(estimate["k"] * estimate["l_inf"] ** 2)
        table["phi_prime"] = np.log10(table["k"] * table["l_inf"] ** 2)
    # Half the central 68% is the standard deviation of a normal, and one wild draw cannot inflate it.
    error = (table.quantile(0.8413) - table.quantile(0.1587)) / 2
    columns = {"standard_error": error, "low": table.quantile(0.025), "high": table.quantile(0.975)}
    draw = partial(sampling.resampled, table) if len(table) else None
    result = {"estimates": pd.DataFrame({"estimate": estimate, **columns}), "draws": table, "sampler": draw}
    if "k" in best and len(table):  # `fitting.compare` then tests the curves, and not their seasons
        curve = ["l_inf", "k"]
        covariance = (table[curve] - estimate[curve]).cov().to_numpy()
        return result | {"joint": Joint(estimate[curve].to_numpy(), covariance, np.inf)}
    return result


def modes_and_curve(samples: Frequencies, window: int, best: Mapping[str, float]) -> dict[str, Any]:
    """What a `Fit` draws: each peak of the samples at the age of the nearest cohort, and the curve."""
    shape = {name: best[name] for name in ("l_inf", "k", "amplitude", "peak") if name in best}
    tops = peak_tops(restructured(by_sample(samples), window, False))
    sample, top = np.nonzero(tops == np.arange(tops.shape[1]))
    distinct = samples._mids[top] < 0.9 * best["l_inf"]  # above that, cohorts run together
    times, modes = samples.times[sample[distinct], None], samples._mids[top[distinct]]
    ages: Floats = np.hstack(
        [(times - best[name]) % 1 + np.arange(np.ceil(3 / best["k"])) for name in best if name.startswith("t_anchor")]
    )
    nearest = np.abs(cohort_length(times, born=times - ages, **shape) - modes[:, None]).argmin(axis=1)
    x = ages[np.arange(len(ages)), nearest]
    along = np.linspace(0, x.max(initial=1), 200)
    return {
        "x_label": Note("Relative age of the nearest cohort (years)"),
        "y_label": Note("Length of a mode (cm)"),
        "points": pd.DataFrame({"x": x, "y": modes, "used": True}),
        "curve": pd.Series(cohort_length(best["t_anchor"] + along, born=best["t_anchor"], **shape), along),
    }


def doubts_about_growth(estimates: pd.DataFrame, large: float, largest: float) -> list[Note]:
    """Notes on a loose estimate, and on an L∞ that the lengths seen do not support.

    Few fish are longer than ``large``, and none than ``largest``.
    """
    l_inf, notes = estimates["estimate"]["l_inf"], []
    ratios = estimates["high"] / estimates["low"]
    for name, limit in (("l_inf", 1.5), ("k", 2)):
        if ratios[name] > limit:
            notes.append(
                warning(
                    "The data fix {name} poorly. Use the whole interval, and not the estimate alone.", name=term(name)
                )
            )
    if l_inf > 1.2 * largest:
        notes.append(
            warning(
                "l_inf lies far above the largest fish ({largest:.3g} cm), so it is an extrapolation, and the "
                "intervals may miss the truth. Compare it with the largest fish known of this stock.",
                largest=largest,
            )
        )
    if l_inf < 0.85 * large:
        notes.append(
            warning(
                "Over 1% of the fish reach {large:.3g} cm, far above l_inf. It may be too low, or the samples may mix "
                "sexes or species that grow differently.",
                large=large,
            )
        )
    return notes


def flaw_in_growth(estimates: pd.DataFrame, largest: float) -> str:
    """Why nothing should be built on these estimates, if so. No fish is longer than ``largest``."""
    l_inf, k = estimates.loc["l_inf"], estimates.loc["k"]
    if l_inf["high"] > 2.5 * l_inf["low"] or k["high"] > 5 * k["low"]:
        return Note(
            "The data hardly fix growth: l_inf could be anything from {l_inf[low]:.3g} to {l_inf[high]:.3g} cm, and k "
            "from {k[low]:.2g} to {k[high]:.2g}. Measure more fish, or take l_inf from a published study.",
            l_inf=dict(l_inf),
            k=dict(k),
        )
    if l_inf["estimate"] > 2 * largest:
        return Note(
            "l_inf is {l_inf:.3g} cm, over twice the largest fish, and cannot be trusted. Add larger fish, or take "
            "l_inf from a published study.",
            l_inf=l_inf["estimate"],
        )
    return ""
