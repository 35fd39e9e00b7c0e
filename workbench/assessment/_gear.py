"""The lengths at which the present gear holds fish."""

import math
from typing import NamedTuple

import numpy as np

from workbench import biology, fitting, lengths, reading
from workbench._base.allowances import allowance
from workbench._text import InputError, Note, at_level

_USUAL_WIDTH = 1.2  # sl95 over sl50


class Gear(NamedTuple):
    """The gear holds half the fish of length ``sl50`` and 95% at ``sl95``. ``error`` is a share of those lengths."""

    sl50: float
    sl95: float
    error: float
    source: str


def typed_gear(sl50: float) -> Gear:
    return Gear(sl50, _USUAL_WIDTH * sl50, allowance("typed_length"), Note("typed"))


def gear_from_lengths(data: fitting.Description, l_inf: float, m_over_k: float) -> tuple[Gear, list[str]]:
    """LBSPR's ogive, and the notes that bear on it. Unlike a catch curve's, it exists for a gear that cuts sharply."""
    samples = lengths.frequencies(reading.undated(data))
    fit = lengths.lbspr(samples, l_inf=l_inf, m_over_k=m_over_k, maturity_length=l_inf / 2)  # maturity has no part
    found = fit.estimates.iloc[0]
    if found["sl50"] > 0.9 * l_inf:
        raise InputError(
            "The catch holds little but fish near L∞, so it does not show the gear. If you know the length at which "
            "the gear holds half the fish, give it as the trait sl50."
        )
    notes = [note.values.get("doubt", note) for note in at_level("warning", fit.notes) if note.kind != "f_over_m"]
    error = np.log(found["sl50_high"] / found["sl50_low"]) / 3.92
    error = min(math.hypot(error, allowance("gear_from_lengths")), 0.3)
    return Gear(float(found["sl50"]), float(found["sl95"]), error, Note("from lengths")), notes


def gear_from_ages(curve: fitting.Fit, step: float, growth: dict[str, float]) -> Gear:
    """From the age at which a sharp edge would take as many fish as the ages before the peak really gave."""
    first = curve.curve.index[0]
    young = curve.points[curve.points["x"] < first]
    expected = curve.curve.iloc[0] + curve.Z * (first - young["x"])
    age = first - step * (0.5 + np.minimum(np.exp(young["y"] - expected), 1).sum())
    sl50 = max(float(biology.length_at_age(max(age, growth["t0"]), **growth)), 0.05 * growth["l_inf"])
    return Gear(sl50, _USUAL_WIDTH * sl50, allowance("gear_from_ages"), Note("from ages"))
