"""Working back from catches to numbers and F, which the projections need."""

from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from workbench import biology
from workbench._base.checks import number, numbers, one_of
from workbench._text import InputError, Note, card
from workbench.projection._inputs import class_durations, length_edges, natural_mortality
from workbench.reading import as_table, classes, column, row_of


@dataclass(frozen=True, kw_only=True, eq=False)
class CohortAnalysis:
    """``numbers`` at the start of each age and ``F`` per year, with ages down and the catch's columns across.

    >>> import pandas as pd
    >>> from workbench import projection
    >>> catches = pd.DataFrame({"age": [1, 2, 3], "catch": [200, 300, 100]})
    >>> projection.cohort_analysis(catches, M=0.2, terminal_F=0.5).numbers.round()
          catch
    age
    1.0  1034.0
    2.0   667.0
    3.0   278.0
    """

    numbers: pd.DataFrame
    F: pd.DataFrame

    def _repr_html_(self) -> str:
        return card(Note("Numbers"), self.numbers) + card(Note("F (1/year)"), self.F)


def _share_caught(F: float, M: float, years: float) -> float:
    """Baranov's catch equation."""
    return F / (F + M) * -np.expm1(-(F + M) * years)


def _step_back(caught: float, survivors: float, M: float, years: float, method: str) -> tuple[float, float]:
    """The number at the start, and F, given the catch and the survivors."""
    from scipy.optimize import brentq  # here, since it is slow to load

    half = np.exp(M * years / 2)
    number_before = (survivors * half + caught) * half
    F = max(np.log(number_before / survivors) / years - M, 0.0) if caught else 0.0
    if method == "vpa" and caught:
        F = brentq(
            lambda F: survivors * np.exp((F + M) * years) * _share_caught(F, M, years) - caught, 0, 2 * F + 2 * M
        )
        number_before = survivors * np.exp((F + M) * years)
    return number_before, F


def cohort_analysis(
    table: Any,
    *,
    terminal_F: ArrayLike,
    M: ArrayLike | None = None,
    method: str = "vpa",
    time_step: float | None = None,
    plus_group: bool = False,
) -> CohortAnalysis:
    """Virtual population analysis ("vpa"), or its approximation by "pope" (Sparre and Venema 1997, chapter 5).

    ``table`` has ``age`` and numbers caught: a column ``catch`` for one cohort, or else a column for each successive
    year. ``terminal_F`` is the guess for each cohort's last catch: one number, or one for each age. A plus group holds
    the fish that entered it that year. The other arguments are those of `by_age`.

    >>> import pandas as pd
    >>> from workbench import projection
    >>> catches = pd.DataFrame({"age": [1, 2, 3], "catch": [200, 300, 100]})
    >>> projection.cohort_analysis(catches, M=0.2, terminal_F=0.5).F.round(2)
         catch
    age
    1.0   0.24
    2.0   0.67
    3.0   0.50
    """
    table = as_table(table, 2)
    one_of("method", method, ("vpa", "pope"))
    ages, marked = classes(table, "age")
    years, mortality = class_durations(table, ages, time_step), natural_mortality(table, M)
    names = ["catch"] if "catch" in table else [name for name in table if str(name).strip().isdigit()]
    if not names:
        raise InputError("The table has no column 'catch', and none named after a year. Add the numbers caught.")
    if len(names) > 1 and ((np.diff([int(name) for name in names]) != 1).any() or not np.allclose(years, years[0])):
        raise InputError(
            "The columns {names} must follow one another, and the ages be evenly spaced.",
            names=Note.join(", ", map(str, names)),
        )
    if plus_group or marked:
        years[-1] = np.inf
    guesses = numbers("terminal_F", terminal_F, above=0)
    if guesses.shape not in ((), ages.shape):
        raise InputError(
            "terminal_F has {n} values, but must be one, or one for each of the {total} ages.",
            n=guesses.size,
            total=len(ages),
        )
    caught, guesses = np.column_stack([column(table, name, 0) for name in names]), np.broadcast_to(guesses, ages.shape)

    stock, F = np.zeros((len(ages) + 1, len(names) + 1)), np.zeros(caught.shape)
    for row, year in product(reversed(range(len(ages))), range(len(names))):
        if survivors := stock[row + 1, year + (len(names) > 1)]:
            stock[row, year], F[row, year] = _step_back(
                caught[row, year], survivors, mortality[row], years[row], method
            )
        else:  # the cohort's last catch
            F[row, year] = guesses[row]
            stock[row, year] = caught[row, year] / _share_caught(guesses[row], mortality[row], years[row])
    index = pd.Index(ages, name="age")
    return CohortAnalysis(numbers=pd.DataFrame(stock[:-1, :-1], index, names), F=pd.DataFrame(F, index, names))


def length_cohort_analysis(
    table: Any, *, l_inf: float, k: float, M: ArrayLike | None = None, terminal_E: float = 0.5
) -> pd.DataFrame:
    """Jones's analysis of a steady fishery: the table with ``number``, ``F`` and ``M`` added, ready for `by_length`.

    ``table`` has ``length`` or ``mid_length``, and the yearly ``catch`` in numbers. Its last class is a plus group,
    in which fishing causes the share ``terminal_E`` of deaths. See Table 8.7.2.

    >>> import pandas as pd
    >>> from workbench import projection
    >>> catches = pd.DataFrame({"length": [20, 30, 40], "catch": [200, 300, 100]})
    >>> projection.length_cohort_analysis(catches, l_inf=60, k=0.3, M=0.3)["F"].round(2).tolist()
    [0.24, 0.54, 0.3]
    """
    table, l_inf = as_table(table, 2), number("l_inf", l_inf, above=0)
    years = np.diff(biology.age_at_length(length_edges(table, l_inf, True), l_inf=l_inf, k=number("k", k, above=0)))
    caught, mortality = column(table, "catch", 0), natural_mortality(table, M)
    if not caught[-1]:
        raise InputError(
            "Column 'catch', row {row}, is 0. Drop the empty classes at the end of the table.", row=row_of(table, -1)
        )
    stock = [caught[-1] / number("terminal_E", terminal_E, above=0, below=1)]
    for row in reversed(range(len(table) - 1)):
        stock.insert(0, _step_back(caught[row], stock[0], mortality[row], years[row], "pope")[0])
    exploitation = caught / -np.diff([*stock, 0])
    return table.assign(number=stock, F=mortality * exploitation / (1 - exploitation), M=mortality)
