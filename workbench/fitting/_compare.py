"""One fit for each group, and a test of whether they differ."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from workbench import reading
from workbench._text import InputError, Note, card, rounded
from workbench.biology import Floats
from workbench.fitting._result import Fit, Joint, by_trait, slopes_of
from workbench.reading import describe

_MOST_GROUPS = 60


@dataclass(frozen=True, kw_only=True, eq=False)
class Comparison:
    """From `compare`. Draw it with `figures.fitting.comparison`.

    ``fits`` holds each group's `Fit`, and ``missing`` why any other group has none. ``p_value`` tests whether the
    groups share one curve or rate: a small one says that they do not.
    """

    groups: str
    fits: dict[Any, Fit] = field(repr=False)
    p_value: float
    missing: dict[Any, str]
    notes: tuple[str, ...]

    @property
    def estimates(self) -> pd.DataFrame:
        """Every group's estimates, by group and parameter."""
        by_group = {str(name) if isinstance(name, tuple) else name: fit.estimates for name, fit in self.fits.items()}
        return pd.concat(by_group, names=[self.groups, "parameter"])

    def __str__(self) -> str:
        name = next(iter(self.fits.values())).name
        p = Note("p < 0.001") if self.p_value < 0.001 else Note("p = {p}", p=rounded(self.p_value, 2))
        if self.p_value < 0.05:
            return Note("{name} differs by {groups} ({p}).", name=name, groups=self.groups, p=p)
        return Note("{name} shows no clear difference by {groups} ({p}).", name=name, groups=self.groups, p=p)

    def _repr_html_(self) -> str:
        def with_interval(row: pd.Series) -> str:
            return Note(
                "{estimate} ({low} to {high})", **{name: rounded(row[name], 3) for name in ("estimate", "low", "high")}
            )

        table = pd.DataFrame(
            {str(name): by_trait(fit.estimates).apply(with_interval, axis=1) for name, fit in self.fits.items()}
        )
        return card(str(self), table.T, Note("In brackets, 95% intervals."), *self.notes, theirs=["index"])


def compare(fit: Callable[..., Fit], table: Any, groups: Any, **options: Any) -> Comparison:
    """Any ``fit``, such as `growth`, for each value of the column ``groups``, or each combination of several.

    The ``options`` go to `describe` or to the fit. The test is Wald's, on each fit's own covariance, so the groups may
    differ in scatter. Growth curves are compared by their lengths at three ages. A group whose fit has a flaw is
    shown, but stays out of the test.

    >>> from workbench import fitting
    >>> fish = fitting.simulated_sample().assign(sex=["F", "M"] * 300)
    >>> fitting.compare(fitting.growth, fish, "sex").p_value > 0.05
    True
    """
    if not callable(fit):
        raise InputError("The first argument must be a fit, as in compare(fitting.growth, table, groups='sex').")
    choices = {name: options.pop(name) for name in list(options) if name in (*reading.OPTIONS, "where", "files")}
    data = describe(table, **choices)
    split = reading.split(data, groups if isinstance(groups, list | tuple) else [groups])
    levels, title, notes = split.levels, split.title, split.notes
    if not 2 <= len(levels) <= _MOST_GROUPS:
        raise InputError(
            "The table has {n} values of {title}, and a comparison takes 2 to {most}.",
            n=len(levels),
            title=title,
            most=_MOST_GROUPS,
        )

    is_ours = getattr(getattr(fit, "func", fit), "__module__", "").startswith("workbench.")
    takes_descriptions = is_ours or reading.options_of(data).given  # a user's own function expects a DataFrame
    fits, missing = {}, {}
    for name, part in split.parts():
        try:
            fits[name] = fit(part if takes_descriptions else part.table, **options)
        except InputError as error:
            missing[name] = str(error)
    sound = [one for one in fits.values() if not one.flaw]
    reasons = [Note.join(": ", [str(name), why]) for name, why in missing.items()]
    reasons += [
        Note("{name} is not in the test: {flaw}", name=str(name), flaw=one.flaw)
        for name, one in fits.items()
        if one.flaw
    ]
    if len(sound) < 2:
        raise InputError(
            "Fewer than two groups of {title} could be fitted. {reasons}", title=title, reasons=Note.join(reasons[:3])
        )
    shared = [note for note in sound[0].notes if all(note in one.notes for one in sound)]
    return Comparison(
        groups=title, fits=fits, p_value=_p_value(sound), missing=missing, notes=(*notes, *reasons, *shared)
    )


def _p_value(fits: Sequence[Fit]) -> float:
    joints = [one.joint for one in fits if one.joint is not None]
    if len(joints) == len(fits):
        seen = [one.points["x"][one.points["used"]] for one in fits]
        low, high = max(x.quantile(0.05) for x in seen), min(x.quantile(0.95) for x in seen)
        places = np.linspace(low, high, 3) if low < high else np.linspace(0, max(x.max() for x in seen), 4)[1:]
        return _wald([_signature(joint, places) for joint in joints])
    # Without their covariance, the estimates are tested one by one, with Bonferroni's allowance.
    rows = [row for row in fits[0].estimates.index if all(one.estimates.at[row, "standard_error"] > 0 for one in fits)]
    if not rows:
        raise InputError("These fits have no standard errors, so their difference cannot be tested.")
    tests = (
        _wald([Joint(np.array([value]), np.array([[error**2]]), np.inf) for value, error in pairs])
        for pairs in ([one.estimates.loc[row, ["estimate", "standard_error"]] for one in fits] for row in rows)
    )
    return min(len(rows) * min(tests), 1.0)


def _signature(joint: Joint, places: Floats) -> Joint:
    summary = joint.signature
    if summary is None:
        return joint
    slopes = slopes_of(lambda x: summary(x, places), joint.best)
    free = int(np.count_nonzero(np.diag(joint.covariance)))
    kept = slice(-min(free, len(slopes)), None)  # with a parameter held, fewer values say it all
    return Joint(summary(joint.best, places)[kept], (slopes @ joint.covariance @ slopes.T)[kept, kept], joint.freedom)


def _wald(joints: Sequence[Joint]) -> float:
    """Whether the groups' values have one mean, allowing as Welch (1951) does for the error in their variances."""
    free = np.diag(joints[0].covariance) > 0
    if not free.any():
        free = ~free
    values = [joint.best[free] for joint in joints]
    floor = np.diag((1e-9 * np.abs(values).max(axis=0)) ** 2 + 1e-200)  # exact data have no scatter
    weights = [np.linalg.inv(joint.covariance[np.ix_(free, free)] + floor) for joint in joints]
    pooled = np.linalg.inv(np.sum(weights, axis=0))
    mean = pooled @ np.sum([weight @ value for weight, value in zip(weights, values, strict=True)], axis=0)
    statistic = sum((value - mean) @ weight @ (value - mean) for weight, value in zip(weights, values, strict=True))

    # Johansen's (1980) form of the allowance, for several values at once.
    tested, doubt = free.sum() * (len(joints) - 1), 1e-9
    for weight, joint in zip(weights, joints, strict=True):
        rest = np.eye(free.sum()) - pooled @ weight
        doubt += (np.trace(rest @ rest) + np.trace(rest) ** 2) / (2 * joint.freedom)
    scale = tested + 2 * doubt - 6 * doubt / (tested + 2)
    return float(stats.f.sf(statistic / scale, tested, tested * (tested + 2) / (3 * doubt)))
