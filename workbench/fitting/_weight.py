"""The relation of weight to length."""

from typing import Any

import numpy as np
import pandas as pd

from workbench import biology, reading
from workbench._base.checks import number
from workbench._text import Note, for_python, place, rounded
from workbench.fitting._key import Sample
from workbench.fitting._regression import LABELS, points, require_spread, robust_covariance, strays
from workbench.fitting._result import Fit, Joint, by_trait, delta_method, vague
from workbench.reading import describe

_MORE = Note("Check the weights, or add a wider range of lengths.")
_IN_READER = Note(', or as in read_table(..., units={"length": "mm"})')
_IN_FORM = Note(", or with {place}", place=place("units"))


def length_weight(table: Any, *, weight_a: float | None = None, weight_b: float | None = None, **choices: Any) -> Fit:
    """``weight_a`` (kg) and ``weight_b`` of weight = weight_a·length^weight_b, by logs (Anjos 2017, §2.1).

    One that is given is held, and the other is fitted to go with it. In ``estimates`` they are the rows ``a``, in
    grams, and ``b``. The ``choices`` are those of `describe`.

    >>> from workbench import fitting
    >>> round(fitting.length_weight(fitting.simulated_sample()).weight_b, 1)
    3.0
    """
    data = describe(table, **choices)
    rows = reading.rows_of(data, ["length", "weight"], 3)
    length, weight = rows["length"], rows["weight"]
    require_spread("length", length, 2)
    design, logs = np.column_stack([np.ones(len(length)), np.log(length)]), np.log(weight)
    best = np.array(
        [
            np.nan if weight_a is None else np.log(1000 * number("weight_a", weight_a, above=0)),
            np.nan if weight_b is None else number("weight_b", weight_b, above=0),
        ]
    )
    free, covariance, freedom = np.isnan(best), np.zeros((2, 2)), np.inf
    if free.any():
        root = np.sqrt(rows.counts)
        unexplained = logs - design[:, ~free] @ best[~free]
        best[free] = np.linalg.lstsq(design[:, free] * root[:, np.newaxis], unexplained * root)[0]
        sample, are_means = Sample(rows=rows, raising=np.ones(len(logs))), reading.are_means(data, rows, "length")
        covariance[np.ix_(free, free)], freedom = robust_covariance(
            sample, design[:, free], logs - design @ best, are_means
        )
    joint, a, b = Joint(best, covariance, freedom), np.exp(best[0]), best[1]
    wald = delta_method(lambda x: {"a": np.exp(x[0]), "b": x[1]}, joint, ["a"])

    flaw = ""
    if not 0.03 < np.median(100 * weight / length**3) < 10:  # Fulton's factor, from eels to puffers
        flaw = Note(
            "These weights are unlikely for these lengths. Check that each is the weight of one fish, and the units. "
            "State those in the headings{how}.",
            how=for_python(_IN_READER, _IN_FORM),
        )
    elif not 1.5 < b < 4.5:
        flaw = Note(
            "The exponent comes out at {b}, where fish have about 3. Check that each weight is of one fish, or add a "
            "wider range of lengths.",
            b=rounded(b, 3),
        )
    lengths = np.linspace(0, length.max(), 100)[1:]
    return Fit(
        name=Note("Length and weight"),
        estimates=wald.estimates,
        notes=(*rows.notes, *strays(rows, logs - design @ best), *vague(by_trait(wald.estimates), ["weight_b"], _MORE)),
        flaw=flaw,
        x_label=LABELS["length"],
        y_label=Note("Weight (g)"),
        points=points(length, weight),
        curve=pd.Series(biology.weight_at_length(lengths, weight_a=a / 1000, weight_b=b), lengths),
        joint=joint,
        sampler=wald.draw if free.any() else None,
    )
