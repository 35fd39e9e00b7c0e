"""Total mortality Z from the way that numbers fall with age."""

from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.random import Generator
from scipy import optimize

from workbench import reading
from workbench._base.allowances import allowance
from workbench._base.checks import numbers, one_of
from workbench._text import InputError, Note, assumption, rounded, to_pass, warning
from workbench.biology import Floats
from workbench.fitting._design import quota_flaw
from workbench.fitting._key import Sample, aged_sample
from workbench.fitting._result import Fit, Joint, Wald, delta_method, straight_line
from workbench.reading import Description, describe

NEEDS_GROWTH = Note(
    "Turning lengths into ages needs growth: call length_catch_curve(table, l_inf=..., k=...), in cm and per year."
)
DOES_NOT_FALL = Note(
    "The catch does not fall over these classes, so it gives no Z. Add older fish, or choose other classes."
)
TOO_FEW_AGES = Note(
    "The catch curve rests on age 0 and one more, and the gear misses the smallest fish of age 0, so Z is too low. Age "
    "this short-lived fish in months, or use its lengths."
)
_LABELS = Note("Age (years)"), Note("ln(catch)", kind="logarithm")
_SPREADS = np.linspace(0, 1.5, 51)  # standard deviations of the logarithm of year-class strength


class _AtAge(NamedTuple):
    """The catch in evenly spaced classes. ``places`` holds the class of each of the sample's rows."""

    ages: Floats
    amounts: Floats
    step: float
    has_plus_group: bool
    sample: Sample
    places: np.ndarray


def catch_curve(
    table: Any,
    *,
    column: Any = None,
    ages: tuple[float, float] | None = None,
    method: str = "regression",
    plus_group: bool = False,
    key: bool | None = None,
    **choices: Any,
) -> Fit:
    """Total mortality ``Z`` per year and yearly survival ``S``, from the model ``catch ∝ exp(−Z·age)``.

    ``table`` has a row per fish with its ``age``, or tallies with the catch in ``column``. The ``ages`` used run by
    default from the peak to the last. A last age written "7+" is a plus group. ``key`` is as in `growth`, and the
    ``choices`` are those of `describe`.

    ``method`` is "regression", the textbook line through the logarithms; "chapman_robson", for counts that run on to
    the oldest fish; "poisson", for counts that stop at some age; or "auto", the best of these for the table.

    >>> from workbench import fitting
    >>> round(fitting.catch_curve({"age": [1, 2, 3, 4], "number": [800, 400, 200, 100]}).Z, 2)
    0.69
    """
    one_of("method", method, ("regression", "chapman_robson", "poisson", "auto"))
    data = describe(table, column=column, plus_group=plus_group, **choices)
    if "age" not in data.table and data.has("length"):
        raise InputError("The table has lengths but no ages. {remedy}", remedy=NEEDS_GROWTH)
    catch = _catch_at_age(data, key)
    closed = len(catch.ages) - catch.has_plus_group
    used = chosen_classes("ages", catch.ages, catch.amounts[: max(closed, 1)], ages)
    are_counts = (catch.sample.rows.counts % 1 == 0).all()
    if method == "regression" or (method == "auto" and not are_counts):
        return _by_regression(catch, used, are_counts)
    if not are_counts:
        raise InputError(
            '{which} needs counts of fish, and these are not whole numbers. For catch rates use method="regression".',
            which="Chapman–Robson" if method == "chapman_robson" else Note("A Poisson fit"),
        )
    return _by_likelihood(catch, used, method, from_peak=ages is None)


def require_counts(data: Description) -> None:
    if data.rows == "average":
        raise InputError(
            "Each row is a class, and no column says how many fish it holds. Add a column 'number'. If each row is one "
            "fish, {remedy}.",
            remedy=to_pass(rows="'fish'"),
        )


def _catch_at_age(data: Description, key: bool | None) -> _AtAge:
    require_counts(data)
    sample = aged_sample(data, ["age"], 3, key=key, keep_plus=True)
    if key is not False:
        sample = replace(sample, flaw=sample.flaw or quota_flaw(data))
    step, plus = data.age_step or 1.0, data.plus_groups.get("age", np.inf)
    age = np.minimum(sample.rows["age"], plus)
    places = reading.age_places(age, step)
    offset = np.min(age - step * places).round(6) if data.rows != "fish" or step > 1 else 0
    amounts = np.bincount(places - places.min(), sample.weights).astype(float)
    ages = max(offset, 0) + step * (places.min() + np.arange(len(amounts)))
    if step != 1:
        sample.rows.notes.append(
            assumption(
                "Ages are taken in classes of {step} years. For others, {remedy}.",
                step=rounded(step, 3),
                remedy=to_pass(age_step=""),
            )
        )
    return _AtAge(ages, amounts, step, bool(np.isfinite(plus) and age.max() == plus), sample, places - places.min())


def chosen_classes(name: str, places: Floats, heights: Floats, limits: Any) -> np.ndarray:
    """The classes within the limits, or else those from the peak on, where fish are fully caught."""
    if limits is None:
        return np.arange(len(places)) >= np.argmax(heights)
    if numbers(name, limits, 0).shape != (2,):
        raise InputError(
            "{name} is {limits!r}, but must be the first and the last to use, as in {name}=(2, 6).",
            name=name,
            limits=limits,
        )
    return (places >= limits[0] - 0.005) & (places <= limits[1] + 0.005)  # a month may be written 0.08


def mortality_fit(
    name: str, joint: Joint, points: pd.DataFrame, curve: pd.Series, notes: list[str], labels: tuple[str, str],
    flaw: str = "", survival: float | None = None,
) -> Fit:  # fmt: skip
    """A `Fit` from Z alone. Chapman and Robson have a ``survival`` of their own, which is not quite exp(−Z)."""
    (Z,) = joint.best
    scale = 1.0 if survival is None else survival * np.exp(Z)
    wald = delta_method(lambda x: {"Z": x[0], "S": scale * np.exp(-x[0])}, joint, ["S"])
    estimates = wald.estimates
    estimates.loc["Z", "low"] = max(estimates.at["Z", "low"], 0)
    estimates.loc["S", "high"] = min(estimates.at["S", "high"], 1)
    if not flaw and estimates.at["Z", "standard_error"] > 0.5 * Z:
        flaw = Note("The catch falls so unevenly that Z cannot be told from 0. Add more fish, or other years' catches.")
    return Fit(
        name=name,
        estimates=estimates,
        notes=tuple(notes),
        flaw=flaw,
        x_label=labels[0],
        y_label=labels[1],
        points=points,
        curve=curve,
        joint=joint,
        sampler=partial(_rates, wald),
    )


def _rates(wald: Wald, n: int, random: Generator) -> pd.DataFrame:
    return wald.draw(n, random).clip(upper=pd.Series({"Z": np.inf, "S": 1}), axis=1)


def regression(
    name: str,
    ages: Floats,
    amounts: Floats,
    used: np.ndarray,
    notes: list[str],
    labels: tuple[str, str],
    flaw: str = "",
) -> Fit:
    if zeros := int((used & (amounts == 0)).sum()):
        notes.append(Note("{zeros} classes with no catch stay out of the fit.", zeros=zeros))
    ages, logs, used = ages[amounts > 0], np.log(amounts[amounts > 0]), used[amounts > 0]
    if used.sum() < 3:
        raise InputError(
            "Only {n} classes lie on the falling side of the catch curve, and a fit needs 3. Add older fish.",
            n=used.sum(),
        )
    line = straight_line(ages[used], logs[used])
    if line.best[1] >= -1e-12:
        raise InputError(DOES_NOT_FALL)
    joint = Joint(-line.best[1:], line.covariance[1:, 1:], line.freedom)
    curve = pd.Series(line.best[0] + line.best[1] * ages[used], ages[used])
    return mortality_fit(name, joint, pd.DataFrame({"x": ages, "y": logs, "used": used}), curve, notes, labels, flaw)


def _by_regression(catch: _AtAge, used: np.ndarray, are_counts: bool) -> Fit:
    notes = catch.sample.rows.notes
    if catch.has_plus_group:
        used[-1] = False
        notes.append(Note("The plus group stays out of the fit."))
    if are_counts and (catch.amounts[used] < 5).any():
        notes.append(
            warning(
                "Some ages hold under 5 fish. A regression leans on those, and its Z is then often too low, by more "
                'than its interval says. Prefer method="auto".'
            )
        )
    return regression(Note("Catch curve"), catch.ages, catch.amounts, used, notes, _LABELS, catch.sample.flaw)


def _shares(z: float, size: int, is_open: bool) -> Floats:
    """Of the catch in each class, at a mortality of z a class. An open last class holds all older fish."""
    shares = np.exp(-z * np.arange(size))
    if is_open:
        shares[-1] /= -np.expm1(-z)
    return shares / shares.sum()


def _most_likely(seen: Floats, is_open: bool) -> float:
    def misfit(z: float) -> float:
        return float(-seen @ np.log(_shares(z, len(seen), is_open) + 1e-300))

    return optimize.minimize_scalar(misfit, bounds=(1e-6, 12), options={"xatol": 1e-10}).x


def _stops_short(seen: Floats, z: float) -> bool:
    """Whether the ages end abruptly, where a sample that ran on would have held many older fish."""
    beyond = 1 / np.expm1(z * len(seen))  # older fish to expect, for each one seen
    peters_out = seen[-1] < 0.3 * seen.sum() * _shares(z, len(seen), False)[-1]
    return bool(not peters_out and (seen.sum() * beyond > 20 or (seen.sum() * beyond > 6 and beyond > 0.01)))


def _by_likelihood(catch: _AtAge, used: np.ndarray, method: str, from_peak: bool) -> Fit:
    seen, notes = catch.amounts[used], catch.sample.rows.notes
    if used.sum() < 2 or not seen[1:].any():
        raise InputError("The catch curve needs fish of at least two ages from the peak on. Add older fish.")
    is_pooled = catch.has_plus_group and bool(used[-1])
    z = _most_likely(seen, is_pooled)
    if z < 1e-3:
        raise InputError(DOES_NOT_FALL)
    n = seen.sum()
    stops_short = not is_pooled and (_stops_short(seen, z) or (method == "auto" and not used[-1]))
    runs_on = not is_pooled and (method == "chapman_robson" or (method == "auto" and not stops_short))
    survival, fitted = None, z
    if is_pooled:
        notes.append(Note("The plus group counts only as having reached its age."))
    elif runs_on:
        total = seen @ np.arange(len(seen))
        survival = total / (n + total - 1)
        if survival >= 1:
            raise InputError(DOES_NOT_FALL)
        z = -np.log(survival) - (n - 1) * (n - 2) / (n * (total + 1) * (n + total - 1))
        fitted, survival = -np.log(survival), survival ** (1 / catch.step)
    if stops_short and runs_on:
        notes.append(
            warning(
                'The ages stop short, while this method expects them to run on, so Z is too high. Use method="auto".'
            )
        )
    elif stops_short and used[-1]:
        notes.append(
            warning(
                "The ages stop at {last:g}, though older fish would be expected, so the fit stops there too. If that "
                "age holds all older fish, write it with a plus, as in 7+.",
                last=catch.ages[used][-1],
            )
        )

    variance, expected = _variance(catch, used, fitted, is_open=is_pooled or runs_on, runs_on=runs_on)
    notes += _partial_selection(catch, used, is_pooled or runs_on) if from_peak else []
    flaw = catch.sample.flaw
    if n < 20:
        flaw = flaw or Note("Only {n:.0f} fish lie on the falling side of the catch curve. Sample at least 50.", n=n)
    if method == "auto" and from_peak and catch.ages[used][0] == 0 and (seen >= 5).sum() < 3:
        flaw = flaw or TOO_FEW_AGES
    caught = catch.amounts > 0
    return mortality_fit(
        Note("Chapman–Robson") if is_pooled or runs_on else Note("Poisson catch curve", kind="stops_short"),
        Joint(np.array([z / catch.step]), np.array([[variance / catch.step**2]]), np.inf),
        pd.DataFrame({"x": catch.ages[caught], "y": np.log(catch.amounts[caught]), "used": used[caught]}),
        pd.Series(np.log(expected) - fitted * np.arange(len(seen)), catch.ages[used]),
        notes,
        _LABELS,
        flaw,
        survival,
    )


def _variance(catch: _AtAge, used: np.ndarray, z: float, is_open: bool, runs_on: bool) -> tuple[float, float]:
    """Of z, and the catch expected in the first class.

    The chance of sampling is known. What the classes scatter beyond it is put down to strong and weak year classes,
    which do not average out as the sample grows.
    """
    seen = np.r_[catch.amounts[used], np.zeros(int(runs_on))]
    expected = seen.sum() * _shares(z, len(seen), is_open) + 1e-12
    higher, lower = (np.log(_shares(z + step, len(seen), is_open) + 1e-300) for step in (1e-6, -1e-6))
    scores = (higher - lower) / 2e-6
    pull = scores / (expected @ scores**2)  # how far one more fish in each class moves z

    sampling = np.diag(expected)
    if catch.sample.strata is not None:
        places = np.where(used[catch.places], catch.places - np.argmax(used), -1)
        members = places[:, np.newaxis] == np.arange(len(seen))
        sampling = sampling + catch.sample.covariance(members.astype(float)) - np.diag(seen)
    errors = np.sqrt(pull @ sampling @ pull + _SPREADS**2 * np.sum((pull * expected) ** 2))
    if used.sum() < 3:
        return errors[0] ** 2, expected[0]
    return np.average(errors, weights=_plausibility(seen, expected, np.diag(sampling), scores)) ** 2, expected[0]


def _plausibility(seen: Floats, expected: Floats, chance: Floats, scores: Floats) -> Floats:
    """Of each of the `_SPREADS`, by its restricted likelihood: a few classes cannot single one out.

    The prior lies partly on even recruitment, and partly on spreads of about the usual one.
    """
    kept = expected >= min(2, np.sort(expected)[-3])
    design = np.column_stack([np.ones(len(seen)), scores])[kept]
    residuals, noise = np.log((seen + 0.5) / (expected + 0.5))[kept], (chance / expected**2)[kept]
    likelihoods = []
    for spread in _SPREADS:
        weights = 1 / (noise + spread**2)
        information = (design.T * weights) @ design
        left = residuals - design @ np.linalg.solve(information, (design.T * weights) @ residuals)
        likelihoods.append((np.log(weights).sum() - np.linalg.slogdet(information)[1] - weights @ left**2) / 2)
    prior = np.exp(-((_SPREADS / allowance("year_classes")) ** 2) / 2)
    prior *= allowance("uneven_recruitment") / prior.sum()
    prior[0] += 1 - allowance("uneven_recruitment")
    return prior * np.exp(np.array(likelihoods) - max(likelihoods))


def _partial_selection(catch: _AtAge, used: np.ndarray, is_open: bool) -> list[str]:
    """The commonest age is often still partly missed by the gear, which flattens the curve."""
    seen = np.r_[catch.amounts[used], np.zeros(int(is_open and not catch.has_plus_group))]
    if (seen[1:] > 0).sum() < 3 or seen[1:].sum() < 30:
        return []
    z, later = _most_likely(seen, is_open), _most_likely(seen[1:], is_open)
    if later < 1.07 * z:
        return []
    first, second, last = catch.ages[used][[0, 1, -1]]
    return [
        warning(
            "From age {second:.3g} on, Z would be {Z:.2f}. If the gear still misses some fish of age {first:.3g}, that "
            "is nearer the truth: {remedy}.",
            second=second,
            Z=later / catch.step,
            first=first,
            remedy=to_pass(ages=f"({second:.3g}, {last:.3g})"),
            kind="selection",
        )
    ]
