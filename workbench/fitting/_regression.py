"""What the fits of one measurement to another share."""

import numpy as np
import pandas as pd

from workbench._text import InputError, Note, listed, warning
from workbench.biology import Floats
from workbench.fitting._key import Sample
from workbench.fitting._result import inverse_information
from workbench.reading import Rows

LABELS = {"age": Note("Age (years)"), "length": Note("Length (cm)")}


def require_spread(name: str, values: Floats, distinct: int) -> None:
    if len(np.unique(values)) < distinct:
        raise InputError(
            "Column {name!r} has {n} different values, and this fit needs {distinct}.",
            name=name,
            n=len(np.unique(values)),
            distinct=distinct,
        )


def robust_covariance(sample: Sample, slopes: Floats, residuals: Floats, are_means: bool) -> tuple[Floats, float]:
    """The covariance of a weighted least-squares fit, whatever the scatter at each size, and its degrees of freedom.

    This is the HC3 sandwich, which statsmodels offers neither for tallies nor for a sample raised by a key.
    """
    bread, parameters = inverse_information(slopes, sample.weights), slopes.shape[1]
    if are_means:  # a few means cannot show how their scatter varies
        freedom = max(len(residuals) - parameters, 1)
        return bread * (sample.weights @ residuals**2) / freedom, freedom
    pull = slopes @ bread
    leverage = np.minimum(sample.raising * np.sum(pull * slopes, axis=1), 0.9)
    covariance = sample.covariance(pull * (residuals / (1 - leverage))[:, np.newaxis])
    # Satterthwaite's count of the fish that the errors really rest on: often a few old ones.
    shares = (sample.raising[:, np.newaxis] * pull) ** 2
    effective = (sample.rows.counts @ shares) ** 2 / (sample.rows.counts @ shares**2)
    return covariance, max(min(effective.min(), sample.rows.counts.sum() - parameters), 1)


def strays(rows: Rows, residuals: Floats) -> list[str]:
    """Slips of the pen, such as a length in mm, stand far outside the rest."""
    distances = np.abs(residuals - np.median(residuals))
    far = rows.values.index[distances > 9 * np.median(distances) + 1e-6]
    note = warning("{n} rows lie far from the curve, and are kept: check rows {rows}.", n=len(far), rows=listed(far))
    return [note] if len(far) else []


def points(x: Floats, y: Floats) -> pd.DataFrame:
    return pd.DataFrame({"x": x, "y": y, "used": True})
