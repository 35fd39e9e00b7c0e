"""The units of lengths and weights whose headings state none."""

from itertools import product

import numpy as np
import pandas as pd

from workbench._tables.headers import UNITS
from workbench._tables.typing import add_note
from workbench._text import Note, as_in_reader, at_level, term, warning

_WORDS = {"m": Note("metres"), "in": Note("inches"), "g": Note("grams"), "lb": Note("pounds")}
_USUAL_CONDITION = (0.06, 8.0)  # Fulton's 100·g/cm³, from eels to puffers
_LONGEST_MEDIAN, _LONGEST = 280, 450  # cm: hardly any fishery's catch is longer, in the middle or at the top


def settle_units(table: pd.DataFrame) -> None:
    """Convert where the weights or the sizes settle the unit, and say what was assumed in any case.

    ``attrs["guessed"]`` then holds, by column, the unit that was taken.
    """
    stated = table.attrs["units"]
    length = "length" if "length" in stated else "mid_length"
    unstated = [name for name in (length, "weight") if stated.get(name) == ""]
    table.attrs["guessed"] = {}
    if not unstated:
        return
    lengths, weights = (_numbers(table, name) for name in (length, "weight"))
    length_units = ["cm", "mm", "m"] if length in unstated else ["cm"]  # a stated unit is already converted
    if length in unstated and (lengths.median() > _LONGEST_MEDIAN or lengths.quantile(0.95) > _LONGEST):
        length_units = ["mm"]
    # A model's table of classes keeps its own unit of weight, which the results then take.
    has_rates = any(name in ("catch", "F", "price") or name.startswith("F_") for name in table)
    is_model_input = has_rates and lengths.nunique() == lengths.count()
    weight_units = ["g", "kg"] if "weight" in unstated else ["g"]
    condition = (100 * weights / lengths**3).median()
    fitting = [pair for pair in product(length_units, weight_units) if _is_usual(condition, *pair)]

    length_unit, weight_unit, reason = length_units[0], "g", ""
    if len(fitting) == 1:
        (length_unit, weight_unit), reason = fitting[0], Note("as the weights for these lengths show")
    elif ("mm", "g") in fitting and not is_model_input:
        # A fish of 100 mm and 10 g has the shape of one of 100 cm and 10 kg. Only habits of writing tell them apart.
        in_mm = (_is_whole(lengths) and _is_whole(100 * weights)) or weights.max() > 300
        length_unit, weight_unit = ("mm", "g") if in_mm else ("cm", "kg")
        reason = warning("which is a guess: the weights fit either mm with grams or cm with kg")
    elif length_unit == "mm":
        reason = Note("as few fish are {length:.0f} cm long", length=lengths.quantile(0.95))
    if is_model_input and weight_unit != "g":
        weight_unit, fitting = "g", []
        reason = ""

    for name, unit in ((length, length_unit), ("weight", weight_unit)):
        if name in unstated:
            _convert(table, name, unit)
            is_evidence = reason and (fitting or name == length)
            add_note(table, name, _note(name, unit, reason if is_evidence else ""))
            table.attrs["guessed"][name] = unit


def _numbers(table: pd.DataFrame, name: str) -> pd.Series:
    values = pd.to_numeric(table[name], errors="coerce") if name in table else pd.Series(np.nan, table.index)
    return values.where(values > 0)


def _is_usual(condition: float, length_unit: str, weight_unit: str) -> bool:
    converted = condition * UNITS["weight"][weight_unit] / UNITS["length"][length_unit] ** 3
    return bool(_USUAL_CONDITION[0] < converted < _USUAL_CONDITION[1])


def _is_whole(values: pd.Series) -> bool:
    return bool(((values - values.round()).abs().dropna() < 1e-6).mean() > 0.95)


def _convert(table: pd.DataFrame, name: str, unit: str) -> None:
    factor = UNITS[name][unit]
    if factor == 1:
        return
    if table[name].dtype == float:
        table[name] = (table[name] * factor).round(10)
    else:
        table[name] = table[name].map(
            lambda cell: f"{float(cell[:-1]) * factor:g}+" if isinstance(cell, str) else round(cell * factor, 10)
        )


def _note(name: str, unit: str, reason: str) -> str:
    other = {"cm": "mm", "g": "kg", "kg": "g"}.get(unit, "cm")
    taken = Note("is assumed to be in {unit}", unit=_WORDS.get(unit, unit))
    if reason:
        taken = Note("is taken to be in {unit}, {reason}", unit=_WORDS.get(unit, unit), reason=reason)
    return Note(
        "The {name} has no unit in its heading, and {taken}. If it is not, state the unit{how}.",
        name=term(name.replace("_", " ")),
        taken=taken,
        how=as_in_reader(units={name: other}),
        level="warning" if at_level("warning", [reason]) else "assumed",
    )
