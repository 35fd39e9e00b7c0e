"""What each answer to a question about the reading would do to a stock's results."""

import math
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from workbench import reading
from workbench._text import InputError, Note, changed, listed, rounded

_MATTERS = 0.03
_SHOWN = {
    "l_inf": Note("L∞ {value} cm"),
    "k": Note("k {value}"),
    "Z": Note("Z {value}"),
    "M": Note("M {value}"),
    "maturity_length": Note("maturity at {value} cm"),
    "length": Note("mean length {value} cm"),
    "msy": Note("MSY {value}"),
    "fish": Note("{value} fish"),
    "weight": Note("mean weight {value} g"),
    "age": Note("mean age {value}"),
    "days": Note("samples over {value} days"),
    "catch": Note("total catch {value}"),
}
_BEHIND_ADVICE = ("l_inf", "k", "Z", "M", "maturity_length", "length")


class Weighed(NamedTuple):
    """A question with its effects. It ``matters`` if any result moves, and is ``decisive`` if the advice could."""

    question: Note
    matters: bool
    is_decisive: bool


def weighed(question: Note, stock: Any, answered: Callable[[Any], Any]) -> Weighed:
    now = _figures(stock)
    outcomes: list[dict[str, float] | str] = []
    for answer in question.answers:
        try:
            # Until it is told, a fit by age takes a class's length as it stands, and one by length as its lower limit.
            is_now = answer.in_use and question.argument != "length_marks"
            outcomes.append(now if is_now else answer.effect or _figures(answered(answer.value)))
        except InputError:
            outcomes.append(Note("the tables could not be read so"))
    tried = [outcome for outcome in outcomes if isinstance(outcome, dict)]
    is_open = question.argument == "outliers" or not question.answers[0].in_use or len(tried) < len(outcomes)
    tried += [] if question.answers[0].in_use else [now]
    moved = [name for name in _SHOWN if _differ([figures.get(name) for figures in tried])]
    effects = [outcome if isinstance(outcome, str) else _in_words(outcome, moved[:3]) for outcome in outcomes]
    return Weighed(
        reading.with_effects(question, effects), bool(moved) or is_open, any(map(moved.count, _BEHIND_ADVICE))
    )


def _differ(values: list[float | None]) -> bool:
    known = [value for value in values if value is not None]
    return bool(known) and (len(known) < len(values) or max(known) > (1 + _MATTERS) * min(known))


def _in_words(figures: dict[str, float], names: list[str]) -> str:
    if not names:
        return Note("much the same results")
    said = [changed(_SHOWN[name], values={"value": rounded(figures[name], 3)}) for name in names if name in figures]
    return listed(said) if said else Note("that fit cannot be made")


def _figures(stock: Any) -> dict[str, float]:
    figures = {name: stock.traits.get(name) for name in ("l_inf", "k", "maturity_length")} | {"Z": stock.Z}
    with suppress(InputError):
        figures["M"] = stock.natural_mortality()
    if history := stock._sound("Production"):
        figures["msy"] = history.msy
    for name in ("weight", "age", "length"):
        with suppress(InputError):
            if (data := stock._table_with([name])) and len(rows := data.measured(name)):
                figures |= {name: np.average(rows["value"], weights=rows["fish"]), "fish": rows["fish"].sum()}
    for data in stock.descriptions:
        with suppress(InputError):
            if data.rows == "year" and data.has("catch"):
                figures["catch"] = reading.values_of(data, "catch").sum()
            elif reading.is_dated(data) and isinstance(
                span := np.ptp(reading.sample_labels(data, []).dropna()), pd.Timedelta
            ):
                figures["days"] = span.days + 1
    return {name: float(value) for name, value in figures.items() if value is not None and math.isfinite(value)}
