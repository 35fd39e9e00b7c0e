"""Schaefer's surplus production, fitted to a history of catches."""

from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from scipy import linalg
from scipy.optimize import least_squares

from workbench import reading
from workbench._base.checks import number
from workbench._text import InputError, Note, assumption, listed, warning
from workbench.biology import Floats
from workbench.fitting._result import Fit, Joint, delta_method, inverse_information, slopes_of, vague
from workbench.reading import Description, describe


def _history(data: Description) -> tuple[pd.DataFrame, list[str]]:
    """A row per year, with its catch and the abundance index where there is one."""
    notes: list[str] = []
    table = _with_one_index(data, notes)
    complete = pd.concat([reading.require(table, name) for name in ("year", "catch")], axis=1).notna().all(axis=1)
    if "index" not in table and "effort" not in table:
        if complete.sum() >= 7:
            _require_every_year(np.unique(reading.column(table[complete], "year")))
        raise InputError("Schaefer's model needs a column 'effort', or 'index' for catch per effort or a survey.")
    if "catch" in data.count_columns:
        raise InputError("This catch counts fish by age or length. Schaefer's model needs each year's total weight.")
    if (lost := (table["year"].notna() & ~complete).sum()) and data.rows == "year":
        notes.append(Note("{lost} of {n} rows lack the catch, and are left out.", lost=lost, n=len(table)))
    table, measure = table[complete], "index" if "index" in table else "effort"
    rows = pd.DataFrame({"year": reading.column(table, "year"), "catch": reading.column(table, "catch", 0)})
    rows.loc[table[measure].notna().to_numpy(), measure] = reading.column(table[table[measure].notna()], measure, 0)
    if data.rows != "year":  # the year's figures, repeated beside each of its fish
        rows = rows.drop_duplicates()
    elif not rows["year"].is_unique:
        if rows.assign(**{f"by {name}": table[name].to_numpy() for name in table}).duplicated().any():
            year = rows["year"][rows.duplicated()].iloc[0]
            raise InputError("The year {year:g} has the same row twice. Delete one of them.", year=year)
        averaged = assumption("Rows of the same year are added up, and their indexes averaged.")
        notes.append(averaged if measure == "index" else assumption("Rows of the same year are added up."))

    is_zero = (rows[measure] == 0) | ((rows["catch"] == 0) & rows[measure].notna() & (measure == "effort"))
    if is_zero.any():
        notes.append(
            Note(
                "{n} rows with an index of 0 are left out of it: {years}.",
                n=is_zero.sum(),
                years=listed(rows["year"][is_zero]),
            )
        )
    seen = rows[rows[measure].notna() & ~is_zero].groupby("year")
    index = seen["index"].mean() if measure == "index" else seen["catch"].sum() / seen["effort"].sum()
    history = pd.DataFrame({"catch": rows.groupby("year")["catch"].sum(), "index": index})
    if len(history) < 7:
        raise InputError("Only {n} years have a catch, and this fit needs 7.", n=len(history))
    _require_every_year(history.index.to_numpy())
    return history, reading.notes_for(data, ["year", "catch", measure], notes, of_rows=data.rows == "year")


def _with_one_index(data: Description, notes: list[str]) -> pd.DataFrame:
    """The model takes one index, and so the longest of several."""
    if "index" in data.table or "year" not in data.table or (indices := data.indices).empty:
        return data.table
    longest = indices.count().idxmax()
    notes.append(
        warning(
            "Of {n} indices, only the longest is used: {name!r}. For another, give its column the role of index.",
            n=indices.shape[1],
            name=longest,
        )
    )
    return data.table.assign(index=indices[longest].to_numpy())


def _is_in_tonnes(data: Description) -> bool:
    return reading.record_of(data).units.get("catch") in reading.CATCH_WEIGHTS


def _require_every_year(years: Floats) -> None:
    gaps = np.flatnonzero(np.diff(years) != 1)
    if len(gaps):
        before, after = years[gaps[0] : gaps[0] + 2]
        raise InputError(
            "There is no catch between {before:g} and {after:g}. Give every year one, 0 if none.",
            before=before,
            after=after,
        )


def _biomass(r: float, capacity: float, first: float, catch: Floats, shocks: Floats | None = None) -> Floats:
    """``shocks`` are the logarithms of the factors by which good and bad years multiply the stock."""
    biomass = [first]
    factors = [1.0] * (len(catch) - 1) if shocks is None else np.exp(shocks).tolist()
    for taken, factor in zip(catch[:-1].tolist(), factors, strict=True):
        following = (biomass[-1] * (1 + r * (1 - biomass[-1] / capacity)) - taken) * factor
        floor = 1e-3 * capacity  # approached smoothly, so that the search can climb back from a crash
        biomass.append(following if following > floor else floor / (2 - following / floor))
    return np.array(biomass)


def schaefer(table: Any, *, first_share: float | None = None, **choices: Any) -> Fit:
    """Eq. 2.18 of Anjos (2017) from ``year``, ``catch``, and ``effort`` or an ``index``, by least squares on its log.

    Gives ``r`` per year; ``capacity``, ``first_biomass`` and ``msy`` in the catch's unit; ``catchability``;
    ``effort_at_msy``; and ``depletion``, the last biomass as a share of capacity. ``first_share`` fixes the first
    biomass as such a share. The index may have gaps, but the catch may not. The intervals allow for good and bad years
    as well as for error in the index. The ``choices`` are those of `describe`.

    >>> from workbench import fitting
    >>> round(fitting.schaefer(fitting.simulated_sample()).msy, -1)
    90.0
    """
    data = describe(table, **choices)
    history, notes = _history(data)
    years, catch, seen = history.index.to_numpy(), history["catch"].to_numpy(), history["index"].notna().to_numpy()
    index = history["index"].to_numpy()[seen]
    if seen.sum() < 6 or not catch.any() or np.ptp(index) == 0:
        raise InputError(
            "Schaefer's model needs catches, and an index that varies over at least 6 years; there are {n}.",
            n=seen.sum(),
        )
    fixed = None if first_share is None else number("first_share", first_share, above=0, below=2)

    def unpack(x: Floats, shocks: Floats | None = None) -> tuple[float, float, Floats]:
        r, capacity = np.exp(x[0]), np.exp(x[1]) * catch.max()
        return r, capacity, _biomass(r, capacity, capacity * (fixed or np.exp(x[2])), catch, shocks)

    def misfit(x: Floats) -> Floats:
        ratios = np.log(index / unpack(x)[2][seen])
        return ratios - ratios.mean()  # the best catchability is their mean

    free = 2 if fixed else 3
    bounds = np.log([[0.005, 1, 0.02], [2, 1e4, 3]])[:, :free]
    starts = sorted(
        np.log(list(product((0.1, 0.3, 0.9), (3, 8, 20, 60), (0.4, 1))))[:, :free], key=lambda x: np.sum(misfit(x) ** 2)
    )
    found = min(
        (least_squares(misfit, x, bounds=bounds, xtol=1e-12, ftol=1e-12) for x in starts[:8]), key=lambda fit: fit.cost
    )
    biomass = unpack(found.x)[2]
    best = np.r_[found.x, np.log(index / biomass[seen]).mean(), np.zeros(len(years) - 1)]

    def log_index(x: Floats) -> Floats:
        """From the parameters, the logarithm of catchability, and each year's shock."""
        return x[free] + np.log(unpack(x, x[free + 1 :])[2][seen])

    def figures(x: Floats) -> dict[str, float]:
        (r, capacity, biomass), q = unpack(x, x[free + 1 :]), np.exp(x[free])
        sizes = {"r": r, "capacity": capacity, "first_biomass": biomass[0], "catchability": q}
        return sizes | {"msy": r * capacity / 4, "effort_at_msy": r / (2 * q), "depletion": biomass[-1] / capacity}

    covariance, has_shocks = _covariance(slopes_of(log_index, best), free + 1, found.fun)
    freedom = (seen.sum() - free - 1) / (2 if has_shocks else 1)  # two variances share the residuals
    notes.append(
        Note("The intervals allow for good and bad years in the stock, which these data cannot rule out.")
        if has_shocks
        else warning(
            "The index shows no sign of good and bad years. If the stock has them, the intervals are too narrow."
        )
    )
    if _is_in_tonnes(data):
        notes.append(Note("MSY, the capacity and the biomass are in tonnes."))
    joint = Joint(best, covariance, freedom, lambda x, _: np.log([figures(x)[name] for name in ("msy", "r")]))
    wald = delta_method(figures, joint, figures(best))
    estimates, flaw = wald.estimates, ""
    if np.isclose(found.x, bounds, atol=1e-3).any():
        flaw = Note("An estimate is at the limit of the search, so do not rely on this fit.")
    notes += vague(estimates, ["r", "capacity"], Note("They part only where a stock has both fallen and recovered."))
    return Fit(
        name=Note("Schaefer production"),
        estimates=estimates,
        notes=tuple(notes),
        flaw=flaw,
        x_label=Note("Year"),
        y_label=Note("Abundance index"),
        points=pd.DataFrame({"x": years[seen], "y": index, "used": True}),
        curve=pd.Series(estimates["estimate"]["catchability"] * biomass, years),
        joint=joint,
        sampler=wald.draw,
    )


def _covariance(slopes: Floats, parameters: int, residuals: Floats) -> tuple[Floats, bool]:
    """Of the errors in the fitted parameters and in the yearly shocks, which the fit takes to be 0; and whether
    it allows for any shocks.

    A shock lingers in the stock, so it shows as runs in the residuals. Each split of the scatter between shocks and
    error in the index is weighted by how well it explains those runs.
    """
    by_parameter, by_shock = slopes[:, :parameters], slopes[:, parameters:]
    pull = inverse_information(by_parameter) @ by_parameter.T
    errors_by_shock = np.vstack([pull @ by_shock, -np.eye(by_shock.shape[1])])
    errors_by_index = np.vstack([pull, np.zeros((by_shock.shape[1], len(residuals)))])

    unfitted = linalg.null_space(by_parameter.T, rcond=1e-15)[:, -(len(residuals) - parameters) :]
    lingering, directions = np.linalg.eigh(unfitted.T @ by_shock @ by_shock.T @ unfitted)
    squares = (directions.T @ unfitted.T @ residuals) ** 2 + 1e-30
    shares = np.linspace(0, 0.99, 51)  # of the variance that is in the shocks
    patterns = np.outer(shares, np.maximum(lingering, 0) - 1) + 1
    variances = (squares / patterns).mean(axis=1)
    likelihoods = -(np.log(patterns).sum(axis=1) + len(squares) * np.log(variances)) / 2
    weights = np.exp(likelihoods - likelihoods.max())
    if weights[0] > 2.4 * weights.mean():  # fair evidence that there are no shocks
        weights[1:] = 0
    of_shocks, of_index = (np.average(variances * share, weights=weights) for share in (shares, 1 - shares))
    covariance = of_shocks * errors_by_shock @ errors_by_shock.T + of_index * errors_by_index @ errors_by_index.T
    return covariance, bool(of_shocks)
