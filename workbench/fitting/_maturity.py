"""The maturity ogive."""

import warnings
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.random import Generator
from scipy import special

from workbench._base.checks import one_of
from workbench._text import InputError, Note, rounded, term
from workbench.biology import Floats
from workbench.fitting._key import Sample, aged_sample
from workbench.fitting._regression import LABELS
from workbench.fitting._result import Fit, Joint, Wald, delta_method
from workbench.reading import describe


def maturity(table: Any, by: str = "length", *, key: bool | None = None, **choices: Any) -> Fit:
    """The logistic ogive of ``mature``: its ``slope``, and ``l50`` and ``l95`` in cm (by age, ``t50`` and ``t95``).

    The halfway point is also the attribute ``maturity_length``, or ``maturity_age``. Rows are single fish, or classes
    with the share mature and their count. ``key`` is as in `growth`, and the ``choices`` are those of `describe`.
    See Anjos 2017, eq. 2.25.

    >>> from workbench import fitting
    >>> round(fitting.maturity(fitting.simulated_sample()).maturity_length)
    57
    """
    from statsmodels.genmod import families, generalized_linear_model
    from statsmodels.tools.sm_exceptions import PerfectSeparationWarning

    data = describe(table, **choices)
    sample = aged_sample(data, [one_of("by", by, LABELS), "mature"], 3, key=key if by == "age" else False)
    size, mature = sample.rows[by], sample.rows["mature"]
    if data.column is None and ((mature > 0) & (mature < 1)).any():
        raise InputError("Column 'mature' holds shares, so the table needs a column 'number' with the fish examined.")
    _require_an_ogive(by, size, mature, sample.weights)
    sums = pd.DataFrame({"n": sample.weights, "y": mature * sample.weights}).groupby(size).sum()
    sizes, fish = sums.index.to_numpy(), sums["n"].to_numpy()
    design = np.column_stack([np.ones(len(sizes)), sizes])
    shares = np.clip(sums["y"].to_numpy() / fish, 0, 1)
    # Here those only mean a perfect fit, as with two ages.
    with warnings.catch_warnings(action="ignore", category=PerfectSeparationWarning), np.errstate(all="ignore"):
        model = generalized_linear_model.GLM(shares, design, families.Binomial(), var_weights=fish).fit()
    joint = Joint(model.params, _covariance(sample, size, mature, model.params, model.cov_params()), np.inf)
    letter = "l" if by == "length" else "t"

    def figures(x: Floats) -> dict[str, float]:
        return {f"{letter}50": -x[0] / x[1], f"{letter}95": (np.log(19) - x[0]) / x[1], "slope": x[1]}

    wald = delta_method(figures, joint)
    estimates = wald.estimates
    binned = sums.assign(x=sizes * fish).groupby(pd.cut(sizes, 20), observed=True).sum()
    shown = np.linspace(size.min(), size.max(), 100)
    return Fit(
        name=Note("Maturity by {by}", by=term(by)),
        estimates=estimates,
        notes=tuple(sample.rows.notes),
        flaw=sample.flaw or _flaw(by, estimates, size, np.average(mature, weights=sample.weights)),
        x_label=LABELS[by],
        y_label=Note("Share mature"),
        points=binned[["x", "y"]].div(binned["n"], axis=0).assign(used=True).reset_index(drop=True),
        curve=pd.Series(special.expit(model.params[0] + model.params[1] * shown), shown),
        joint=joint,
        sampler=partial(_ogives, wald),
    )


def _ogives(wald: Wald, n: int, random: Generator) -> pd.DataFrame:
    """The slope is drawn in its logarithm, and the 95% point follows from it, so that every ogive rises."""
    table, (half, most, _) = wald._replace(logged=["slope"]).draw(n, random), wald.best.index
    return table.assign(**{most: table[half] + np.log(19) / table["slope"]})


def _require_an_ogive(by: str, size: Floats, mature: Floats, weights: Floats) -> None:
    young, grown = size[mature < 1], size[mature > 0]
    if not len(young) or not len(grown):
        if len(young):
            raise InputError("Every fish is immature, and an ogive needs both kinds.")
        raise InputError(
            "Every fish is mature, and an ogive needs both kinds. If an empty cell means immature, write no in it."
        )
    if young.max() <= grown.min():
        raise InputError(
            "Immature and mature fish do not overlap, so no ogive is defined: half mature lies between {by} {low:g} "
            "and {high:g}. Sample more fish there, or give {trait} yourself.",
            by=term(by),
            low=young.max(),
            high=grown.min(),
            trait=term(f"maturity_{by}"),
        )
    if grown.max() <= young.min() or np.cov(size, mature, aweights=weights)[0, 1] <= 0:
        raise InputError("Maturity does not rise with {by}. Check that 1 or 'yes' marks the mature fish.", by=term(by))


def _covariance(sample: Sample, size: Floats, mature: Floats, best: Floats, binomial: Floats) -> Floats:
    if sample.strata is None:
        return binomial
    design = np.column_stack([np.ones(len(size)), size])
    return sample.covariance(design @ binomial * (mature - special.expit(design @ best))[:, np.newaxis])


def _flaw(by: str, estimates: pd.DataFrame, size: Floats, share: float) -> str:
    """A halfway point that cannot be true is refused. One that the fish do not show is flagged."""
    half = estimates["estimate"].iloc[0]
    seen = Note(
        "{share:.0%} of these fish, of {by} {least} to {most}, are mature",
        share=share,
        by=term(by),
        least=rounded(size.min(), 3),
        most=rounded(size.max(), 3),
    )
    remedy = Note("Add larger fish, or give {trait} from the literature.", trait=term(f"maturity_{by}"))
    if share > 0.5:
        remedy = Note("Add smaller fish, or give {trait} from the literature.", **remedy.values)
    if half <= 0:
        raise InputError(
            "{seen}, and the share hardly changes: half mature would fall below {by} 0. {remedy}",
            seen=seen,
            by=term(by),
            remedy=remedy,
        )
    if not size.min() <= half <= size.max():
        return Note(
            "{seen}. Half mature, at {half}, lies outside that range and cannot be trusted. {remedy}",
            seen=seen,
            half=rounded(half, 3),
            remedy=remedy,
        )
    if estimates.at["slope", "low"] <= 0 and estimates["standard_error"].iloc[0] > 0.15 * half:
        return Note(
            "{seen}, and the share does not clearly rise with {by}. Sample more fish, over a wider range.",
            seen=seen,
            by=term(by),
        )
    return ""
