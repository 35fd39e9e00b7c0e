"""Sorting ages and lengths into classes that respect how they were recorded."""

from typing import NamedTuple

import numpy as np

from workbench.biology import Floats

_CALENDAR_STEPS = (1 / 52, 1 / 12, 1 / 4, 1 / 2, 1.0)


class Classes(NamedTuple):
    """``amounts`` between each pair of ``edges``. If ``is_open``, the last class holds all larger fish too."""

    edges: Floats
    amounts: Floats
    is_open: bool = False


def resolution(values: Floats) -> float:
    """The step in which nearly all the values were recorded, or 0 where they show none."""
    distinct, repeats = np.unique(np.round(values, 9), return_counts=True)
    if len(distinct) < 2:
        return 0.0
    gaps, seen = np.unique(np.round(np.diff(distinct), 7), return_counts=True)
    origin = distinct[np.argmax(repeats)]
    for gap in [*sorted(gaps[np.argsort(-seen)[:4]], reverse=True), 1, 0.5, 0.1]:
        places = (distinct - origin) / gap if gap else np.full(len(distinct), 0.5)
        if repeats[np.abs(places - places.round()) < 0.01].sum() >= 0.99 * len(values):
            return float(gap)
    return 0.0


def age_step(ages: Floats, counts: Floats) -> float:
    """The recorded step, or the finest of weeks, months, quarters, half-years and years that leaves few gaps.

    Ages such as 2.25 and 3.33, which add the season of capture to a count of rings, thus fall into whole years.
    """
    recorded = resolution(ages)
    if recorded >= 1 or np.ptp(ages) == 0:
        return recorded or 1.0
    order = np.argsort(ages)
    oldest = ages[order][np.searchsorted(np.cumsum(counts[order]), 0.9 * counts.sum())]
    young = ages[ages <= max(oldest, np.unique(ages)[:4].max())]
    for step in [*([recorded] if recorded else []), *(step for step in _CALENDAR_STEPS if step > recorded)]:
        places, classes = np.unique(age_places(young, step), return_inverse=True)
        span = places[-1] - places[0] + 1
        is_lumpy = step != recorded and np.ptp(np.bincount(classes)) == 1 and len(young) < 2 * span
        if len(places) >= 0.8 * span and span <= 40 and not is_lumpy:
            return min(_CALENDAR_STEPS, key=lambda one: abs(one - step)) if abs(12 * step - 1) < 0.01 else step
    return 1.0


def age_places(ages: Floats, step: float) -> np.ndarray:
    """Each age's class, counted from age 0. A month rounded to 0.08 years still falls in its own."""
    return np.floor(ages / step + min(0.006 / step, 0.1)).astype(int)


def are_middles(lengths: Floats, width: float) -> bool:
    """Lengths such as 6.5, 7.5 and 8.5 lie halfway between the round limits of their classes."""
    return bool(width and np.isclose(np.median(lengths / width % 1), 0.5, atol=0.01))


def own_edges(marks: Floats, amounts: Floats, width: float) -> Floats | None:
    """The limits of a tally's classes, from their lower ones, if they are uneven and not just short of empty rows."""
    steps = np.diff(marks)
    if len(steps) < 2 or np.allclose(steps, steps[0], rtol=0.01):
        return None
    is_wide = steps > 1.5 * (width or steps.min())
    beside_gaps = np.minimum(amounts[:-1], amounts[1:])[is_wide]
    is_sparse = (amounts % 1 == 0).all() and len(beside_gaps) and np.median(beside_gaps) < 8
    runs_of_wide = is_wide.sum() >= 2 and (is_wide[1:] & is_wide[:-1]).any()
    if width and (is_sparse or not runs_of_wide):
        return None
    return np.r_[marks, marks[-1] + steps[-1]]


def even_classes(lengths: Floats, counts: Floats, width: float, recorded: float, middles: bool) -> Classes:
    """In classes of this width, whose limits are limits of the ``recorded`` classes too."""
    lower = lengths - (recorded / 2 if middles else 0)
    origin = np.median(np.round(lower % recorded, 6) % round(recorded, 6)) if recorded else 0.0
    places = np.floor((lower - origin) / width + 1e-6).astype(int)
    amounts = np.bincount(places - places.min(), counts).astype(float)
    edges = origin + width * (places.min() + np.arange(len(amounts) + 1))
    return Classes(np.maximum(edges, 0), amounts)


def nearest_width(wanted: float, recorded: float) -> float:
    """A whole number of recorded classes: any other width would hold now one of them and now two."""
    return max(round(wanted / recorded), 1) * recorded if recorded else wanted
