"""Printed tables, and their comparison with computed ones."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from html import escape
from importlib.resources import files
from io import StringIO
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from workbench._checks import one_of
from workbench._display import card, rounded
from workbench.santos import QUANTITIES

_FOLDER = files("workbench.published") / "tables"
TABLES = tuple(sorted(file.name.removesuffix(".csv") for file in _FOLDER.iterdir() if file.name.endswith(".csv")))
"""The names that `table` accepts."""

_ROWS_SHOWN_UNFOLDED = 16
_SANTOS_HEADINGS = {
    **QUANTITIES,
    "l_inf": "L∞ (cm)",
    "beta": "β",
    "quali": "Quali",
    "encounter": "γ",
    "harvest_rate": "qE",
    "maturity_ratio": "Length at maturity ÷ L∞",
}


def _text(name: str) -> str:
    return (_FOLDER / f"{one_of('name', name, TABLES)}.csv").read_text(encoding="utf-8")


def citation(name: str) -> str:
    """Where a table was printed, and what it holds."""
    return _text(name).splitlines()[0].removeprefix("# ")


def table(name: str) -> pd.DataFrame:
    """A table as printed, such as "anjos2017-A.1". It is for comparison: no model reads it as a result."""
    return pd.read_csv(StringIO(_text(name)), skiprows=1)


class Within(NamedTuple):
    """A tolerance. A value that rounds to the printed digits always agrees."""

    relative: float = 0.0
    absolute: float = 0.0


class Known(NamedTuple):
    """Why some values miss the tolerance. ``row`` is its keys, its first key, or None; no quantities means all."""

    row: Hashable
    quantities: tuple[str, ...]
    reason: str


@dataclass(frozen=True, kw_only=True, eq=False)
class Comparison:
    """A printed table beside ours.

    ``values`` has a row per printed number: its case and quantity, ``printed`` and its ``digits``, ``ours``,
    their relative ``difference``, whether it ``agrees``, and the ``exception`` that explains it if it does not.
    ``method`` says how the values were compared, where that is not plain.
    """

    name: str
    citation: str
    method: str
    values: pd.DataFrame = field(repr=False)
    _wide: pd.DataFrame = field(repr=False)
    _reasons: tuple[str, ...] = field(repr=False)

    @property
    def failures(self) -> pd.DataFrame:
        """The values that neither agree nor have a known reason."""
        return self.values[~self.values["agrees"] & (self.values["exception"] == "")]

    @property
    def exceptions(self) -> list[str]:
        """The reasons that some values miss the tolerance."""
        return [reason for reason in self.values["exception"].unique() if reason]

    @property
    def summary(self) -> pd.Series:
        """How many values were compared, and their median and worst relative difference.

        Those two leave out exceptions and, where the table has better, numbers printed to one or two
        digits, whose difference is mostly rounding.
        """
        usual = self.values[self.values["exception"] == ""]
        precise = usual[usual["digits"] >= 3]
        gaps = (precise if len(precise) else usual)["difference"].abs()
        return pd.Series(
            {
                "values": len(self.values),
                "median": gaps.median(),
                "worst": gaps.max(),
                "exceptions": (self.values["exception"] != "").sum(),
                "failures": len(self.failures),
            }
        )

    def _repr_html_(self) -> str:
        verdict = (
            f"Ours, with the printed value in brackets. {self.values['agrees'].sum()} of {len(self.values)} "
            f"values agree; the median difference is {self.summary['median']:.2%}."
        )
        notes = [self.method, *(f"* {reason}" for reason in self.exceptions)]
        if len(self._wide) <= 8 < self._wide.shape[1]:  # too wide for a page
            return card(self.citation, self._wide.T, verdict, *notes, header=False)
        if len(self._wide) <= _ROWS_SHOWN_UNFOLDED:
            return card(self.citation, self._wide, verdict, *notes, index=False)
        rows = card("", self._wide, index=False)
        folded = f"<details><summary>{escape(f'All {len(self._wide)} rows')}</summary>{rows}</details>"
        return card(self.citation, None, verdict, *notes) + folded


def against_print(
    name: str,
    keys: list[str],
    ours: Callable[..., Mapping[str, Any] | pd.Series],
    tolerance: Within | Callable[[Any, str], Within | None],
    known: Iterable[Known] = (),
    method: str = "",
) -> Comparison:
    """Compare every printed number outside the ``keys`` columns with ``ours(*keys of its row)``.

    ``tolerance`` may depend on the row's keys and the quantity; where it is None, the pair is only shown.
    """
    known = list(known)
    numbers = table(name)
    wide = pd.read_csv(StringIO(_text(name)), skiprows=1, dtype=str, keep_default_na=False).astype(object)
    records = []
    for position, key_values in enumerate(numbers[keys].itertuples(index=False, name=None)):
        row = key_values if len(keys) > 1 else key_values[0]
        computed = ours(*key_values)
        case = ", ".join(f"{key} {wide.at[position, key]}" for key in keys)
        for quantity in numbers.columns.drop(keys):
            if not (text := wide.at[position, quantity]):
                continue
            value, printed = float(computed[quantity]), float(text)
            within = tolerance if isinstance(tolerance, Within) else tolerance(row, quantity)
            last_digit = int(Decimal(text).as_tuple().exponent)
            wide.at[position, quantity] = f"{_like(text, value, last_digit)} ({text})"
            if within is None:
                continue
            allowed = max(within.relative * abs(printed), within.absolute, 0.5 * 10.0**last_digit)
            agrees = bool(abs(value - printed) <= allowed * (1 + 1e-9))
            reasons = (
                k.reason
                for k in known
                if k.row in (row, key_values[0], None) and quantity in (k.quantities or [quantity])
            )
            exception = "" if agrees else next(reasons, "")
            difference = (value - printed) / abs(printed) if printed else np.nan
            digits = len(Decimal(text).as_tuple().digits)
            records.append((case, quantity, printed, digits, value, difference, agrees, exception))
            wide.at[position, quantity] += "" if agrees else " *"
    headings = _SANTOS_HEADINGS if name.startswith("anjos") else {}
    columns = ["case", "quantity", "printed", "digits", "ours", "difference", "agrees", "exception"]
    return Comparison(
        name=name,
        citation=citation(name),
        method=method,
        values=pd.DataFrame(records, columns=columns),
        _wide=wide.replace("", "–").rename(columns=lambda name: headings.get(name, name.replace("_", " "))),
        _reasons=tuple(k.reason for k in known),
    )


def _like(printed: str, value: float, last_digit: int) -> str:
    """Our value written to the printed one's digits."""
    if not np.isfinite(value):
        return rounded(value)
    if "e" in printed:
        return f"{value:.{len(Decimal(printed).as_tuple().digits) - 1}e}"
    return f"{value:.{max(-last_digit, 0)}f}"
