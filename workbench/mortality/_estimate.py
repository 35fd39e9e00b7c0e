"""Applying the estimators, and weighing their answers."""

import math
from dataclasses import fields
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from workbench._base.checks import numbers
from workbench._base.released import spelt_as_released, spelt_like, trait_columns
from workbench._text import InputError, Note, term
from workbench.mortality._estimators import ESTIMATORS, RECOMMENDED, UNCHECKED, Estimator
from workbench.mortality._traits import Traits
from workbench.reading import as_table, column, row_of


def estimators() -> pd.DataFrame:
    """Every estimator: its source, equation in Campos (2021), formula, and the traits that it needs.

    ``kind`` is "M", or "Z" for total mortality, which is M only in an unfished stock. ``standing`` says whether the
    formula was checked against other software or Maunder et al. (2023); the original papers were not seen.

    >>> from workbench import mortality
    >>> mortality.estimators().at["jensen_1996_growth", "formula"]
    '1.5k'
    """
    rows = [
        {**one._asdict(), "needs": ", ".join(spelt_as_released(one.needs)), "recommended": one.name in RECOMMENDED}
        | {"formula": term(one.formula)}
        for one in ESTIMATORS
    ]
    table = pd.DataFrame(rows).drop(columns="function").astype({"equation": "Int64"})
    return table.set_index("name").rename_axis("estimator")


def _apply(estimator: Estimator, known: dict[str, float], given: dict[str, Any]) -> float | str:
    """The estimate, or why there is none."""
    if missing := [name for name in estimator.needs if name not in known]:
        return Note("needs {traits}", traits=Note.join(", ", map(term, spelt_like(given, missing))))
    try:
        value = estimator.function(**{name: known[name] for name in estimator.needs})
    except (ArithmeticError, ValueError):
        value = math.nan
    if isinstance(value, complex) or not math.isfinite(value):
        return Note("is undefined for these traits")
    return value if value > 0 else Note("is not positive for these traits")


def outcomes(traits: dict[str, Any]) -> dict[str, float | str]:
    known = Traits(**traits)._known()
    return {one.name: _apply(one, known, traits) for one in ESTIMATORS}


def _values(traits: dict[str, Any]) -> dict[str, float]:
    return {name: value for name, value in outcomes(traits).items() if not isinstance(value, str)}


def _note(estimator: Estimator, known: dict[str, float], value: float) -> str:
    cautions = {
        Note("Made for {made_for}.", made_for=estimator.made_for): estimator.made_for,
        Note("Outside the 4–30 °C that it was fitted to."): estimator.name.startswith("pauly")
        and not 4 <= known["temperature"] <= 30,
        Note("The length is beyond L∞."): "length" in estimator.needs and known["length"] > known["l_inf"],
        Note("The age is beyond tmax."): "age" in estimator.needs and known["age"] > known.get("max_age", math.inf),
        Note("Beyond any usual range: check the units."): not 0.005 < value < 20 and estimator.family != "size",
    }
    return Note.join(text for text, applies in cautions.items() if applies)


def table_for(traits: dict[str, Any]) -> pd.DataFrame:
    values, known = _values(traits), Traits(**traits)._known()
    if not values:
        raise InputError(
            "No estimator works from {traits}. Give at least k, max_age or maturity_age.",
            traits=Note.join(", ", map(term, traits)) or Note("nothing"),
        )
    table = estimators().loc[list(values), ["kind", "family", "source", "equation", "standing", "recommended"]]
    table.insert(0, "M", pd.Series(values))
    return table.assign(note=[_note(one, known, values[one.name]) for one in ESTIMATORS if one.name in values])


def left_out(**traits: float | None) -> pd.Series:
    """For each estimator missing from `estimate`, the traits it needs, or that its value makes no sense.

    >>> from workbench import mortality
    >>> mortality.left_out(k=0.3)["then_2015_growth"]
    'needs l_inf'
    """
    reasons = {name: value for name, value in outcomes(traits).items() if isinstance(value, str)}
    return pd.Series(reasons, name="reason", dtype=object).rename_axis("estimator")


def sound(estimates: pd.DataFrame) -> pd.Series:
    """Which rows of a table from `estimate` count in `summarise`: the checked ones that have no note.

    >>> from workbench import mortality
    >>> table = mortality.estimate(k=0.3)
    >>> list(table.index[mortality.sound(table)])
    ['jensen_1996_growth', 'hamel_cope_2022_growth']
    """
    return (estimates["standing"] != UNCHECKED) & (estimates["note"] == "")


def summarise(estimates: pd.DataFrame) -> pd.DataFrame:
    """The median M and range of each family in a table from `estimate`, and "overall" the median of their medians.

    A dozen formulas in tmax are one piece of evidence, so each family counts once. Unchecked formulas and those with a
    note are left out. The "size" family is for one size of fish, and joins the overall row only if it stands alone.

    >>> from workbench import mortality
    >>> mortality.summarise(mortality.estimate(k=0.3, max_age=12))["M"].round(2).to_dict()
    {'growth': 0.46, 'longevity': 0.37, 'overall': 0.41}
    """
    usable = estimates[sound(estimates)]
    if usable.empty:
        raise InputError("Every estimate is unchecked or has a note, so there is nothing sound to summarise.")
    families = usable.groupby("family")["M"].agg(M="median", low="min", high="max", estimators="size")
    counted = families.drop(index="size", errors="ignore") if len(families) > 1 else families
    families.loc["overall"] = counted.agg({"M": "median", "low": "min", "high": "max", "estimators": "sum"})
    return families.astype({"estimators": int})


def estimate_many(table: Any) -> pd.DataFrame:
    """M by each estimator (across) for each row of a table whose columns are named as `Traits`.

    A column ``species`` labels the rows. An empty cell is an unknown trait, and gives NaN where it is needed.

    >>> from workbench import mortality
    >>> mortality.estimate_many({"k": [0.2, 0.4]})["jensen_1996_growth"].round(2).tolist()
    [0.3, 0.6]
    """
    table = as_table(table)
    names = trait_columns(table, [field.name for field in fields(Traits)])
    if not names:
        raise InputError(
            "None of the columns {names} is a trait. Name them l_inf, k, max_age and so on.",
            names=Note.join(", ", map(repr, table)),
        )
    rows = []
    for place in range(len(table)):
        row = table.iloc[[place]]
        traits = {name: column(row, name)[0] for name in names if pd.notna(row[name].iloc[0])}
        try:
            rows.append(_values(traits))
        except InputError as error:
            raise InputError("Row {row}: {error}", row=row_of(table, place), error=str(error)) from None
    order = [one.name for one in ESTIMATORS if any(one.name in row for row in rows)]
    return pd.DataFrame(rows, pd.Index(table["species"]) if "species" in table else table.index, order)


def _profile(name: str, places: np.ndarray, traits: dict[str, Any]) -> pd.DataFrame:
    rows = pd.DataFrame([_values({**traits, name: place}) for place in places], pd.Index(places, name=name))
    varying = [one.name for one in ESTIMATORS if one.name in rows and {"length", "weight", "age"} & set(one.needs)]
    if not varying:
        raise InputError(
            "M by {name} needs l_inf, k and, by age, t0. Add w_inf and weight_b for the estimators from weight.",
            name=term(name),
        )
    return rows[varying]


def by_length(lengths: ArrayLike, **traits: float | None) -> pd.DataFrame:
    """M per year at each length in cm, by the estimators that depend on size or age. NaN where one is undefined.

    >>> from workbench import mortality
    >>> mortality.by_length([25, 100], l_inf=100, k=0.22)["charnov_2013"].round(2).tolist()
    [1.76, 0.22]
    """
    return _profile("length", numbers("lengths", lengths, above=0).ravel(), traits)


def by_age(ages: ArrayLike, **traits: float | None) -> pd.DataFrame:
    """As `by_length`, at each age in years.

    >>> from workbench import mortality
    >>> mortality.by_age([1, 5], l_inf=100, k=0.22, t0=-0.5)["gislason_2010"].round(2).tolist()
    [1.34, 0.31]
    """
    return _profile("age", numbers("ages", ages, 0).ravel(), traits)
