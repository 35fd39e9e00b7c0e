"""The relation of recruits to spawners, and its steepness."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from workbench._base import sampling
from workbench._base.checks import number, one_of, shown, whole
from workbench._text import InputError, Note, listed, term, warning
from workbench.biology import Floats
from workbench.fitting import Fit
from workbench.reading import as_table, column, hints, name_in

_CURVES = {"beverton-holt": Note("Beverton–Holt curve"), "ricker": Note("Ricker curve")}
_FEWEST_YEARS = 8


def stock_recruitment(
    table: Any,
    curve: str = "beverton-holt",
    *,
    spawners: str | None = None,
    recruits: str | None = None,
    lag: int = 0,
    unfished_spawners: float | None = None,
    spawners_per_recruit: float | None = None,
) -> Fit:
    """Fit recruits to spawners by logs, with a row for each year. ``curve`` is "beverton-holt" or "ricker".

    It gives the ``slope`` at the origin, the ``most_recruits`` and the ``scatter`` of the logs. For ``steepness`` too,
    give one fact about the unfished stock, in the table's own units: its ``unfished_spawners``, or the
    ``spawners_per_recruit`` that a recruit gives over its life. ``spawners`` and ``recruits`` name the columns, if
    their headings do not. A row's recruits come from the spawners of ``lag`` years before.

    The intervals are by profile likelihood, widened where good and bad years come in runs.

    >>> import numpy as np
    >>> from workbench import management
    >>> spawners = np.linspace(5, 100, 20)
    >>> recruits = 100 * spawners / (20 + spawners) * np.tile([0.9, 1.1], 10)
    >>> fit = management.stock_recruitment({"spawners": spawners, "recruits": recruits}, unfished_spawners=100)
    >>> round(fit.steepness, 1)
    0.6
    """
    is_ricker = one_of("curve", curve, _CURVES) == "ricker"
    if unfished_spawners is not None and spawners_per_recruit is not None:
        raise InputError("Give only one of unfished_spawners and spawners_per_recruit.")
    parents, young, notes = _pairs(as_table(table), spawners, recruits, whole("lag", lag, 0, 50))

    def crowding(beta: Any, stock: Any) -> Floats:
        """The log of what crowding divides the recruits by."""
        return beta * stock if is_ricker else np.log1p(beta * stock)

    # Both curves are recruits = slope × spawners ÷ crowding. For each β, the best log slope is a mean.
    beta = np.geomspace(1e-4, 1e2 if is_ricker else 1e5, 6000) / parents.mean()
    logs = np.log(young / parents) + crowding(beta[:, np.newaxis], parents)
    log_slope, squares = logs.mean(axis=1), len(young) * logs.var(axis=1)
    best = int(squares.argmin())
    variance = max(squares[best] / (len(young) - 2), 1e-12)
    allowed = variance * _allowance(logs[best] - log_slope[best])
    room = squares[best] + allowed - squares
    inside = room >= 0
    reach = np.sqrt(room[inside] / len(young))

    def derived(slope: Floats, beta: Floats) -> dict[str, Floats]:
        values = {"slope": slope, "most_recruits": slope / beta / (np.e if is_ricker else 1)}
        if unfished_spawners is not None:
            stock = number("unfished_spawners", unfished_spawners, above=0)
            values["steepness"] = 0.2 * np.exp(crowding(beta, stock) - crowding(beta, 0.2 * stock))
        if spawners_per_recruit is not None:  # good years lift the mean above the curve, which is the median
            ratio = slope * np.exp(variance / 2) * number("spawners_per_recruit", spawners_per_recruit, above=0)
            values["steepness"] = 0.2 * ratio**0.8 if is_ricker else ratio / (4 + ratio)
        return values

    def sampler(n: int, random: np.random.Generator) -> pd.DataFrame:
        """The signed root of the rise in the sum of squares is normal, so the draws span the profile's intervals."""
        roots = np.maximum.accumulate(np.sign(np.arange(len(beta)) - best) * np.sqrt(squares - squares[best]))
        along, across = np.sqrt(allowed) / stats.norm.ppf(0.975) * random.standard_normal((2, n))
        places = np.minimum(np.searchsorted(roots, along), len(beta) - 1)
        drawn = derived(np.exp(log_slope[places] + across / np.sqrt(len(young))), beta[places])
        return pd.DataFrame(drawn).assign(scatter=np.sqrt(squares[best] / random.chisquare(len(young) - 2, n)))

    middle = derived(np.exp(log_slope[best]), beta[best])
    edge = derived(np.exp(np.r_[log_slope[inside] - reach, log_slope[inside] + reach]), np.tile(beta[inside], 2))
    rows = {name: [middle[name], np.nan, edge[name].min(), edge[name].max()] for name in middle}
    ends = np.sqrt((len(young) - 2) * variance / stats.chi2.ppf([0.975, 0.025], len(young) - 2))
    rows["scatter"] = [np.sqrt(variance), np.nan, *ends]
    estimates = pd.DataFrame.from_dict(rows, "index", float, ["estimate", "standard_error", "low", "high"])

    flaw = ""
    if inside[0]:
        estimates.loc["most_recruits", "high"] = np.inf
        notes.append(warning("Recruits may rise in step with spawners: the data show no ceiling."))
    if inside[-1]:
        estimates.loc["slope", "high"] = np.inf
        notes.append(
            warning("Recruits may not depend on spawners at all in these years, so the slope has no upper limit.")
        )
    if best in (0, len(beta) - 1) or (inside[0] and inside[-1]):
        flaw = Note("These years do not fix the bend of the curve. That needs years of both few and many spawners.")
    elif middle.get("steepness", 1) <= 0.2:
        flaw = Note("This stock could not replace itself even unfished. Check the units of spawners_per_recruit.")
    if "steepness" not in middle:
        notes.append(Note("For steepness, give unfished_spawners or spawners_per_recruit, in the table's own units."))
    elif is_ricker:
        notes.append(Note("A Ricker steepness may exceed 1. Projections take that of the Beverton–Holt curve."))
    stock = np.linspace(0, 1.05 * parents.max(), 200)
    return Fit(
        name=_CURVES[curve],
        estimates=estimates,
        notes=tuple(notes),
        flaw=flaw,
        x_label=Note("Spawners"),
        y_label=Note("Recruits"),
        points=pd.DataFrame({"x": parents, "y": young, "used": True}),
        curve=pd.Series(stock * np.exp(log_slope[best] - crowding(beta[best], stock)), stock),
        sampler=partial(sampling.resampled, sampler(20_000, np.random.default_rng(0))),  # a table pickles
    )


def _allowance(residuals: Floats) -> float:
    """By how many variances the sum of squares may rise within a 95% interval. Runs of like years count as fewer."""
    years = len(residuals)
    seen = float(residuals[1:] @ residuals[:-1] / (residuals @ residuals + 1e-300))
    likeness = min(max(seen + (2 + 4 * seen) / years, 0), 0.9)  # a short series understates it
    inflation = (1 + likeness) / (1 - likeness)
    return float(inflation * stats.t.ppf(0.975, max(years / inflation - 1, 3)) ** 2)


def _column_of(table: pd.DataFrame, role: str, given: str | None) -> Any:
    if given is not None:
        return name_in(table, given)
    headings = {name: table.attrs.get("headings", {}).get(name, name) for name in table}
    found = [name for name in table if role in hints(headings[name])]
    if len(found) != 1:
        raise InputError(
            'Say which column holds the {role}, with {role!s}="...". There are {titles}.',
            role=term(role),
            titles=listed(headings.values()),
        )
    return found[0]


def _pairs(
    table: pd.DataFrame, spawners: str | None, recruits: str | None, lag: int
) -> tuple[Floats, Floats, list[Note]]:
    """Spawners, and the recruits that they gave, in order of year."""
    names = _column_of(table, "spawners", spawners), _column_of(table, "recruits", recruits)
    if names[0] == names[1]:
        raise InputError(
            "Column {name!r} cannot hold both the spawners and the recruits. Name each one's column.", name=names[0]
        )
    table, series = table.dropna(subset=list(names), how="all") if "year" in table else table, []
    years = pd.Index(column(table, "year") if "year" in table else range(len(table)))
    if years.has_duplicates:
        raise InputError(
            "The year {year} has two rows. Give one stock, a row a year.", year=shown(years[years.duplicated()][0])
        )
    for name in names:
        known = table[name].notna().to_numpy()
        series.append(pd.Series(column(table[known], name, 0), years[known]))
    pairs = pd.concat([series[0], series[1].set_axis(series[1].index - lag)], axis=1, join="inner").sort_index()
    usable = pairs[(pairs > 0).all(axis=1)]
    if len(usable) < _FEWEST_YEARS or usable[0].nunique() < 3:
        raise InputError(
            "{n} years have both spawners and recruits. The fit needs {least}, with varied spawners.",
            n=len(usable),
            least=_FEWEST_YEARS,
        )
    notes = [
        Note(
            "Spawners are column {spawners!r} and recruits are column {recruits!r}, with a lag of {lag} years.",
            spawners=names[0],
            recruits=names[1],
            lag=lag,
        )
    ]
    if len(usable) < len(table):
        notes.append(
            Note(
                "{n} of {total} rows are left out, for a value that is missing or 0.",
                n=len(table) - len(usable),
                total=len(table),
            )
        )
    return usable[0].to_numpy(), usable[1].to_numpy(), notes
