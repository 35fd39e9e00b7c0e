"""Printed tables, and their comparison with computed ones."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from importlib.resources import files
from io import StringIO
from typing import Any

import numpy as np
import pandas as pd

from workbench._base.checks import one_of
from workbench._text import Note, card, fold, rounded, term
from workbench.published._rules import Evidence, Known, Unexplained, Within, last_digit
from workbench.santos import QUANTITIES

_FOLDER = files("workbench.published") / "tables"
TABLES = tuple(sorted(file.name.removesuffix(".csv") for file in _FOLDER.iterdir() if file.name.endswith(".csv")))
"""The names that `table` accepts."""

_ROWS_SHOWN_UNFOLDED = 16
_SANTOS_HEADINGS = {
    **QUANTITIES,
    "l_inf": "L∞ (cm)",
    "beta": "β",
    "quali": Note("Quali"),
    "encounter": "γ",
    "harvest_rate": "qE",
    "maturity_ratio": Note("Length at maturity ÷ L∞"),
}


def _text(name: str) -> str:
    return (_FOLDER / f"{one_of('name', name, TABLES)}.csv").read_text(encoding="utf-8")


def citation(name: str) -> str:
    """Where a table was printed, and what it holds.

    >>> from workbench import published
    >>> published.citation("anjos2017-5.3")
    'Anjos (2017), Table 5.3: Barbado under rising effort with Quali 2'
    """
    return term(_text(name).splitlines()[0].removeprefix("# "))


def table(name: str) -> pd.DataFrame:
    """A table as printed, such as "anjos2017-A.1". It is for comparison: no model reads it as a result.

    >>> from workbench import published
    >>> list(published.table("sparre1997-8.2.1"))
    ['F', 'Y/R', 'B/R', '% of virgin']
    """
    return pd.read_csv(StringIO(_text(name)), skiprows=1)


@dataclass(frozen=True, kw_only=True, eq=False)
class Comparison:
    """A printed table beside ours.

    ``values`` has a row per printed number: its case and quantity, ``printed`` and its ``digits``, ``ours``, and
    their relative ``difference``. Ours ``agrees`` if it is from ``lowest`` to ``highest``. The ``outcome`` is "agrees",
    "explained" or "unexplained", each of the last two with its ``exception`` in words, or else "fails".
    ``evidence`` is "independent", "derived", "fitted" or "input": only the first tests the model afresh.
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
        """The values that do not agree, and are not listed as differing."""
        return self.values[self.values["outcome"] == "fails"]

    @property
    def exceptions(self) -> list[str]:
        """What is known of the values that miss the tolerance."""
        return [reason for reason in self.values["exception"].unique() if reason]

    @property
    def summary(self) -> pd.Series:
        """How many values were compared, and their median and worst relative difference.

        Those two leave out inputs, exceptions and, where the table has better, numbers printed to one or two
        digits, whose difference is mostly rounding.
        """
        usual = self.values[(self.values["exception"] == "") & (self.values["evidence"] != "input")]
        precise = usual[usual["digits"] >= 3]
        gaps = (precise if len(precise) else usual)["difference"].abs()
        return pd.Series(
            {
                "values": len(self.values),
                "independent": (self.values["evidence"] == "independent").sum(),
                "median": gaps.median(),
                "worst": gaps.max(),
                "exceptions": (self.values["exception"] != "").sum(),
                "unexplained": (self.values["outcome"] == "unexplained").sum(),
                "failures": len(self.failures),
            }
        )

    @property
    def notes(self) -> list[str]:
        """Each exception, labelled as explained or not, with the number of its values."""
        counts = self.values[self.values["exception"] != ""].groupby(["outcome", "exception"], sort=False).size()
        reasons = {reason: reason for reason in self._reasons}  # a table may keep only a note's text
        return [
            Note("Explained ({count}): {reason}", count=count, reason=reasons[reason])
            if outcome == "explained"
            else Note("Unexplained ({count}): {reason}", count=count, reason=reasons[reason])
            for (outcome, reason), count in counts.items()
        ]

    def _repr_html_(self) -> str:
        verdict = Note(
            "Ours, with the printed value in brackets. Values that agree: {total} of {n}. Values that are independent "
            "tests: {independent:.0f}.",
            total=self.values["agrees"].sum(),
            n=len(self.values),
            independent=self.summary["independent"],
        )
        notes = [self.method, *("* " + note for note in self.notes)]
        if len(self._wide) <= 8 < self._wide.shape[1]:  # too wide for a page
            return card(self.citation, self._wide.T, verdict, *notes, header=False)
        if len(self._wide) <= _ROWS_SHOWN_UNFOLDED:
            return card(self.citation, self._wide, verdict, *notes, index=False)
        rows = card("", self._wide, index=False)
        return card(self.citation, None, verdict, *notes) + fold(Note("All {n} rows", n=len(self._wide)), rows)


def against_print(
    name: str,
    keys: list[str],
    ours: Callable[..., Mapping[str, Any] | pd.Series],
    tolerance: Within | Callable[[Any, str], Within | None],
    *,
    evidence: Evidence | Callable[[Any, str], Evidence],
    known: Iterable[Known] = (),
    method: str = "",
) -> Comparison:
    """Compare every printed number outside the ``keys`` columns with ``ours(*keys of its row)``.

    ``tolerance`` and ``evidence`` may depend on the row's keys and the quantity. Where the tolerance is None, the pair
    is only shown.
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
            value = float(computed[quantity])
            wide.at[position, quantity] = Note("{ours} ({printed})", ours=_like(text, value), printed=term(text))
            within = tolerance if isinstance(tolerance, Within) else tolerance(row, quantity)
            if within is None:
                continue
            record = _judged(row, quantity, text, value, within, known)
            kind = evidence if isinstance(evidence, str) else evidence(row, quantity)
            records.append({"case": case, "quantity": quantity, **record, "evidence": kind})
            wide.at[position, quantity] += "" if record["agrees"] else " *"
    translated = [key for key in keys if key not in ("journal", "authors")]
    wide[translated] = wide[translated].map(term)
    headings = _SANTOS_HEADINGS if name.startswith("anjos") else {}
    return Comparison(
        name=name,
        citation=citation(name),
        method=method,
        values=pd.DataFrame(records),
        _wide=wide.replace("", "–").rename(columns=lambda name: headings.get(name, name.replace("_", " "))),
        _reasons=tuple(one.reason for one in known),
    )


def _judged(row: Any, quantity: str, text: str, value: float, within: Within, known: list[Known]) -> dict[str, Any]:
    printed = float(text)
    lowest, highest = within.limits(text)
    difference = (value - printed) / abs(printed) if printed else np.nan
    listed = [one for one in known if one.covers(row, quantity, difference)]
    if lowest <= value <= highest:
        outcome, exception = "agrees", ""
    elif listed:
        outcome, exception = "unexplained" if isinstance(listed[0], Unexplained) else "explained", listed[0].reason
    else:
        outcome, exception = "fails", ""
    return {
        "printed": printed,
        "digits": len(Decimal(text).as_tuple().digits),
        "ours": value,
        "difference": difference,
        "agrees": outcome == "agrees",
        "exception": exception,
        "outcome": outcome,
        "lowest": lowest,
        "highest": highest,
    }


def _like(printed: str, value: float) -> str:
    """Our value written to the printed one's digits."""
    if not np.isfinite(value):
        return rounded(value)
    if "e" in printed:
        return Note("{value:.{n}e}", value=value, n=len(Decimal(printed).as_tuple().digits) - 1)
    return Note("{value:.{n}f}", n=max(-last_digit(printed), 0), value=value)
