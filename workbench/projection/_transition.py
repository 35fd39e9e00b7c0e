"""The years between one steady fishery and the next (Sparre and Venema 1997, example 29a)."""

import math
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from workbench._base.checks import instance, numbers, one_of, whole
from workbench._text import InputError, Note, card, rounded, term
from workbench.biology import Floats
from workbench.projection._thompson_bell import ThompsonBell


@dataclass(frozen=True, kw_only=True, eq=False)
class Transition:
    """From `transition`. Year 0 is the last of the old fishery.

    ``series`` holds the totals of `ThompsonBell.curve` by year, and ``baseline`` the same had nothing changed.
    ``numbers`` (as the year begins) and ``catch_numbers`` have a row per whole year since recruitment.
    ``loss`` is the deepest that the summed shortfall in ``quantity`` gets. ``recovered`` is the first year after a
    shortfall that beats the baseline, and ``repaid`` the first in which the sum does; each is None if that never comes.

    >>> import pandas as pd
    >>> from workbench import projection
    >>> table = pd.DataFrame({"age": [1, 2, 3], "weight": [100, 400, 900], "F": [0.2, 0.8, 0.8]})
    >>> model = projection.by_age(table, M=0.3, plus_group=True)
    >>> change = projection.transition(model, model.at_effort(0.8))
    >>> change.recovered, change.repaid
    (3, 13)
    """

    quantity: str
    loss: float
    recovered: int | None
    repaid: int | None
    series: pd.DataFrame = field(repr=False)
    baseline: pd.DataFrame = field(repr=False)
    numbers: pd.DataFrame = field(repr=False)
    catch_numbers: pd.DataFrame = field(repr=False)

    def __str__(self) -> str:
        name = term(self.quantity.replace("_", " "))
        if not self.loss:
            return Note("The summed {name} never falls behind that of the old fishery.", name=name)
        if self.repaid is None:
            return Note("The {name} falls behind that of the old fishery, and the loss is never repaid.", name=name)
        return Note(
            "The {name} falls {loss} behind in all, is above its old level from year {recovered}, and has repaid the "
            "loss in year {repaid}.",
            name=name,
            loss=rounded(self.loss, 3),
            recovered=self.recovered,
            repaid=self.repaid,
        )

    def _repr_html_(self) -> str:
        return card(str(self), self.series)


def _age_years(model: ThompsonBell) -> tuple[Floats, pd.DataFrame]:
    """For a fish starting each whole year since recruitment: its chance of ending it, and what it yields in it."""
    durations = model.classes["years"].to_numpy()
    ends = np.cumsum(durations).round(9)
    starts = np.union1d(np.r_[0, ends[:-1]], np.arange(math.ceil(ends[np.isfinite(ends)].max(initial=0))))
    rows = np.searchsorted(ends, starts, side="right")
    pieces = model.classes.iloc[rows].assign(years=np.diff(np.r_[starts, ends[-1]]))
    survival, yields = [], []
    for year in range(int(starts[-1]) + 1):
        within = starts.astype(int) == year
        table = replace(model, classes=pieces[within], F=model.F.iloc[rows[within]], recruits=1, method="exact").table()
        survival.append(table["number"].iloc[-1] - table["deaths"].iloc[-1])
        yields.append(table.drop(columns=["F", "number", "deaths"]).sum())
    return np.array(survival), pd.DataFrame(yields)


def transition(
    old: ThompsonBell, new: ThompsonBell, *, years: int = 15, start: ArrayLike | None = None, quantity: str = "catch"
) -> Transition:
    """Year by year after ``old`` gives way to ``new``, such as ``old.at_effort(0.5)`` or ``old.with_mesh(...)``.

    Recruitment is constant. The stock begins at rest, unless ``start`` gives its numbers in year 0, one for each whole
    year since recruitment. As in the book, a plus group yields its all in the year that fish enter it.
    Length classes are followed in the exact form. See example 29a.

    >>> import pandas as pd
    >>> from workbench import projection
    >>> table = pd.DataFrame({"age": [1, 2, 3], "weight": [100, 400, 900], "F": [0.2, 0.8, 0.8]})
    >>> model = projection.by_age(table, M=0.3, plus_group=True)
    >>> change = projection.transition(model, model.at_effort(0.6), years=3)
    >>> change.series["catch"].round(-3).tolist()
    [266000.0, 202000.0, 251000.0, 264000.0]
    """
    years = whole("years", years, 1, 10_000)
    if (
        not instance("old", old, ThompsonBell)
        .classes["years"]
        .equals(instance("new", new, ThompsonBell).classes["years"])
    ):
        raise InputError("old and new have different classes. Make new from old, as in `old.at_effort(0.5)`.")
    (old_survival, old_yields), (new_survival, new_yields) = _age_years(old), _age_years(new)
    one_of("quantity", quantity, old_yields.columns)
    first = old.recruits * np.cumprod(np.r_[1, old_survival[:-1]]) if start is None else numbers("start", start, 0)
    if first.shape != old_survival.shape:
        raise InputError(
            "start has {n} numbers, but needs one for each of {total} years of age.",
            n=first.size,
            total=len(old_survival),
        )

    def follow(survival: Floats, recruits: float) -> pd.DataFrame:
        stock = [first]
        for year in range(max(years, len(first) + 1)):  # until the old cohorts are gone
            stock.append(np.r_[recruits, (stock[-1] * (survival if year else old_survival))[:-1]])
        return pd.DataFrame(stock).rename_axis(index="year", columns=Note("years since recruitment"))

    stock = follow(new_survival, new.recruits)
    baseline, series, caught = (
        follow(old_survival, old.recruits) @ old_yields,
        stock @ new_yields,
        stock * new_yields["catch_number"],
    )
    series.loc[0], caught.loc[0] = baseline.loc[0], first * old_yields["catch_number"]
    gain = series[quantity] - baseline[quantity]
    gain[gain.abs() < 1e-10 * baseline[quantity].max()] = 0
    loss, recovered, repaid = _repayment(gain)
    return Transition(
        quantity=quantity,
        loss=loss,
        recovered=recovered,
        repaid=repaid,
        series=series.loc[:years],
        baseline=baseline.loc[:years],
        numbers=stock.loc[:years].T,
        catch_numbers=caught.loc[:years].T,
    )


def _repayment(gain: pd.Series) -> tuple[float, int | None, int | None]:
    """The last gain is the lasting one."""
    summed, lasting = gain.cumsum(), gain.iloc[-1]
    if lasting < 0:
        return math.inf, None, None
    if summed.min() >= 0:
        return 0.0, None, None
    deepest = summed.idxmin()
    recovered = next(iter(gain.index[(gain > 0) & (gain.index > deepest)]), None)
    later = summed.index[-1] + math.ceil(-summed.iloc[-1] / lasting) if lasting else None
    return -summed.min(), recovered, next(iter(summed.index[(summed >= 0) & (summed.index > deepest)]), later)
