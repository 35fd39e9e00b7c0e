"""From a user's table of classes to a Thompson–Bell model."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from workbench import biology
from workbench._base.checks import number, numbers, one_of, shown
from workbench._base.released import takes_aliases
from workbench._text import InputError, Note
from workbench.biology import Floats
from workbench.projection._thompson_bell import ThompsonBell
from workbench.reading import as_table, classes, column, row_of


def natural_mortality(table: pd.DataFrame, M: ArrayLike | None) -> Floats:
    """One M for each class, from the argument or else the column."""
    if M is None:
        if "M" not in table:
            raise InputError("Natural mortality is missing: pass M=, or add a column 'M' to the table.")
        return column(table, "M", above=0)
    rates = numbers("M", M, above=0)
    if rates.shape not in ((), (len(table),)):
        raise InputError(
            "M has {n} values, but must be one number, or one for each of the {total} classes.",
            n=rates.size,
            total=len(table),
        )
    return np.broadcast_to(rates, len(table)).copy()


def class_durations(table: pd.DataFrame, ages: Floats, time_step: float | None) -> Floats:
    widths = np.diff(ages)
    if time_step is None:
        return np.r_[widths, widths[-1:] if len(widths) else 1.0]
    is_uneven = ~np.isclose(widths, widths[:1], rtol=0.05)
    if is_uneven.any():
        place = int(is_uneven.argmax()) + 1
        raise InputError(
            "Column 'age', row {row}, breaks the even spacing that time_step needs. Add the missing class, or give "
            "ages in years and leave time_step out.",
            row=row_of(table, place),
        )
    return np.full(len(ages), number("time_step", time_step, above=0))


def length_edges(table: pd.DataFrame, l_inf: float, plus_group: bool) -> Floats:
    """The limits of the length classes. A plus group ends at L∞."""
    name = "mid_length" if "mid_length" in table and "length" not in table else "length"
    lengths, marked = classes(table, name)
    widths = np.r_[np.diff(lengths), np.diff(lengths)[-1]]
    if name == "mid_length":
        if not np.allclose(widths, widths[0]):
            raise InputError(
                "Column 'mid_length' is unevenly spaced. Give the lower limits instead, as column 'length'."
            )
        lengths = np.maximum(lengths - widths / 2, 0)
    edges = np.r_[lengths, l_inf if plus_group or marked else lengths[-1] + widths[-1]]
    is_too_long = (edges[:-1] if plus_group or marked else edges) >= l_inf
    if is_too_long.any():
        place = int(is_too_long.argmax())
        raise InputError(
            "Column {name!r}, row {row}, reaches {length}, but no fish passes l_inf ({l_inf}). Pool the largest "
            "classes into a plus group, or check l_inf.",
            name=name,
            row=row_of(table, min(place, len(table) - 1)),
            length=shown(edges[place]),
            l_inf=shown(l_inf),
        )
    return edges


def _model(table: pd.DataFrame, known: pd.DataFrame, recruits: float, method: str) -> ThompsonBell:
    fleets = {name.removeprefix("F_"): name for name in table if isinstance(name, str) and name.startswith("F_")}
    F = pd.DataFrame({fleet: column(table, name, 0) for fleet, name in (fleets or {"all": "F"}).items()}, known.index)
    if fleets and "F" in table and not np.allclose(column(table, "F", 0), F.sum(axis=1), rtol=0.02, atol=0.01):
        raise InputError(
            "Column 'F' is not the sum of the fleets' columns {names}. Drop one or the other.",
            names=Note.join(", ", fleets.values()),
        )
    optional = {
        name: column(table, name, 0, high) for name, high in (("price", np.inf), ("mature", 1)) if name in table
    }
    return ThompsonBell(
        classes=known.assign(**optional), F=F, recruits=number("recruits", recruits, above=0), method=method
    )


def by_age(
    table: Any,
    *,
    M: ArrayLike | None = None,
    recruits: float = 1000,
    time_step: float | None = None,
    plus_group: bool = False,
) -> ThompsonBell:
    """Thompson and Bell's model by age (eq. 8.6.1).

    ``table`` has the columns ``age``, ``weight`` and ``F`` (per year), or ``F_name`` for each fleet. It may have ``M``,
    ``price`` per unit of weight, the share ``mature``, and ``length`` for changes of mesh. Ages are in years, unless
    ``time_step`` gives the years in each class: 1/12 for months. A last age written "7+" is a plus group.

    >>> import pandas as pd
    >>> from workbench import projection
    >>> table = pd.DataFrame({"age": [1, 2, 3], "weight": [100, 400, 900], "F": [0.2, 0.8, 0.8]})
    >>> projection.by_age(table, M=0.3).table()["number"].round().tolist()
    [1000.0, 607.0, 202.0]
    """
    table = as_table(table)
    ages, marked = classes(table, "age")
    years = class_durations(table, ages, time_step)
    if plus_group or marked:
        years[-1] = np.inf
    known = {"years": years, "M": natural_mortality(table, M), "weight": column(table, "weight", 0)}
    if "length" in table:
        known["length"] = column(table, "length", 0)
    return _model(table, pd.DataFrame(known, pd.Index(ages, name="age")), recruits, "exact")


@takes_aliases
def by_length(
    table: Any,
    *,
    l_inf: float,
    k: float,
    M: ArrayLike | None = None,
    weight_a: float | None = None,
    weight_b: float = 3.0,
    recruits: float | None = None,
    plus_group: bool = True,
    method: str = "exact",
) -> ThompsonBell:
    """Thompson and Bell's model by length: "exact" (eq. 8.7.8) or in the form of "jones" (eq. 8.7.7).

    ``table`` is as in `by_age`, with each class's lower limit in ``length``, or its middle in ``mid_length``.
    Weight at the middle of the class follows from ``weight_a`` (kg) and ``weight_b``, and is then in grams, or else
    is a column; a plus group runs to L∞. By default ``recruits`` is the first of a column ``number``, as
    `length_cohort_analysis` gives, or else 1,000.

    >>> import pandas as pd
    >>> from workbench import projection
    >>> table = pd.DataFrame({"length": [20, 30, 40], "F": [0.2, 0.8, 0.8]})
    >>> model = projection.by_length(table, l_inf=60, k=0.3, M=0.3, weight_a=1e-5)
    >>> model.classes[["years", "weight"]].round(2)
                 years   weight
    from_length
    20.0          0.96   156.25
    30.0          1.35   428.75
    40.0           inf  1250.00
    """
    table, l_inf = as_table(table, 2), number("l_inf", l_inf, above=0)
    edges = length_edges(table, l_inf, plus_group)
    middles = (edges[1:] + edges[:-1]) / 2
    if weight_a is None and "weight" not in table:
        raise InputError("Weights are missing: pass weight_a= and weight_b=, or add a column 'weight'.")
    known = {
        "years": np.diff(biology.age_at_length(edges, l_inf=l_inf, k=number("k", k, above=0))),
        "M": natural_mortality(table, M),
        "weight": column(table, "weight", 0)
        if weight_a is None
        else biology.weight_at_length(
            middles, weight_a=number("weight_a", weight_a, above=0), weight_b=number("weight_b", weight_b, above=0)
        ),
        "length": middles,
    }
    if recruits is None:
        recruits = column(table, "number", 0)[0] if "number" in table else 1000
    index = pd.Index(edges[:-1], name="from_length")
    return _model(table, pd.DataFrame(known, index), recruits, one_of("method", method, ("exact", "jones")))
