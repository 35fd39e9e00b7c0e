"""The units of lengths and weights whose headings state none, and those that cannot be right."""

import re
from itertools import product

import numpy as np
import pandas as pd

from workbench._text import Note, as_in, assumption, term
from workbench.reading._classes import resolution
from workbench.reading._headings import UNITS, with_kilotonnes
from workbench.reading._hints import hints, words
from workbench.reading._questions import Answer, question
from workbench.reading._record import Record
from workbench.reading._scales import numbers_in
from workbench.reading._source import plain

UNIT_NAMES = {
    "m": Note("metres"), "in": Note("inches"), "g": Note("grams"), "lb": Note("pounds"), "years": Note("years"),
    "months": Note("months"), "days": Note("days"), "oz": Note("ounces"),
}  # fmt: skip
_USUAL_CONDITION = (0.06, 8.0)  # Fulton's 100·g/cm³, from eels to puffers
_STOUT, _TOO_STOUT = 1.8, 2.8  # a weight in pounds, read as kg, makes a usual fish 2.2 times as stout
_LONGEST_MEDIAN, _LONGEST = 280, 450  # cm: hardly any fishery's catch is longer, in the middle or at the top
_LONG = {True: 120, False: 300}  # by whether they are whole numbers, lengths that are as likely mm as cm
_PRECISION = re.compile(r"nearest|precis|aproxim|proximo|accura|resolu")

Units = tuple[str, str]  # of length and of weight


def settle_units(table: pd.DataFrame, record: Record) -> pd.DataFrame:
    """Convert where a title, the weights or the sizes settle the unit. Ask where they leave two."""
    length = "mid_length" if "mid_length" in table and "length" not in table else "length"
    for name in (length, "weight", "catch"):
        if record.units.get(name) == "" and name not in record.guessed and (unit := _in_captions(record, name)):
            table, record.units[name] = _converted(table, record, name, unit), unit
            record.say(assumption("The {name} is in {unit}, as the title says.", **_about(name, unit)), name)
    unstated = [name for name in (length, "weight") if record.units.get(name) == "" and name not in record.guessed]
    if not unstated:
        return table
    lengths, weights = (_numbers(table, name) for name in (length, "weight"))
    # A model's table of classes keeps its own unit of weight, which the results then take.
    has_rates = any(name in ("catch", "F", "price") or str(name).startswith("F_") for name in table)
    if has_rates and lengths.nunique() == lengths.count() and "weight" in unstated:
        weights = weights * np.nan
    readings, reason = _readings(lengths, weights, length in unstated, "weight" in unstated)
    named = [{name: pair[name == "weight"] for name in unstated} for pair in readings]
    doubted = [name for name in unstated if len({units[name] for units in named}) > 1]
    for name, unit in named[0].items():
        table, record.guessed[name] = _converted(table, record, name, unit), unit
        if name not in doubted:
            record.say(_note(name, unit, reason if weights.notna().any() or name == length else ""), name)
    if doubted:
        options = [{name: units[name] for name in doubted} for units in named]
        asked = Note(
            "The file gives no unit for {names}, and more than one would fit. Which is it?", names=_and(doubted)
        )
        record.say(unit_question(asked, options, record), doubted[0])
    return table


def unit_question(asked: str, options: list[dict[str, str]], record: Record) -> Note:
    """Each of the ``options`` gives units by column. The first is in use."""
    answers = [
        Answer(
            _and([UNIT_NAMES.get(unit, Note("{unit}", unit=unit)) for unit in units.values()]),
            {str(record.title(name)): unit for name, unit in units.items()},
            units is options[0],
        )
        for units in options
    ]
    return question(asked, "units", answers)


def _and(names: list[str]) -> str:
    first, *others = map(term, names)
    return Note("{first} and {last}", first=first, last=others[0]) if others else first


def _in_captions(record: Record, name: str) -> str:
    """The one unit that the titles name. That of a mesh, an otolith or the precision is not the fish's."""
    known = {"weight": ("g", "kg", "lb"), "catch": ("kg", "t", "kt")}.get(name, ("cm", "mm", "in"))
    spellings = {word: unit for unit in known for word, size in UNITS[name].items() if size == UNITS[name][unit]}
    spellings.pop("in", None)  # the word
    for text in (record.span, " ; ".join(record.captions)):
        found = set()
        for clause in re.split(r"[;,]|\. ", with_kilotonnes(text)):
            for word in re.finditer(r"(?<![\d/])(?<!\d )(?<!\bmil )\b[a-z]+\b(?!/)", clause):
                before = " ".join(words(clause[: word.start()]).split()[-4:])
                if word[0] in spellings and "not of the fish" not in hints(before) and not _PRECISION.search(before):
                    found.add(spellings[word[0]])
        if len(found) == 1:
            return found.pop()
    return ""


def _readings(lengths: pd.Series, weights: pd.Series, any_length: bool, any_weight: bool) -> tuple[list[Units], str]:
    """The pairs of units that fit, the likeliest first, and the reason. A stated unit is already converted."""
    large = lengths.quantile(0.95)
    is_mm = any_length and (lengths.median() > _LONGEST_MEDIAN or large > _LONGEST or lengths.max() > 600 > large > 280)
    metric = ["mm"] if is_mm else ["cm", "mm", "m"] if any_length else ["cm"]
    condition = (100 * weights / lengths**3).median()

    def stoutness(pair: Units) -> float:
        return condition * UNITS["weight"][pair[1]] / UNITS["length"][pair[0]] ** 3

    def fitting(length_units: list[str], weight_units: list[str]) -> list[Units]:
        pairs = product(length_units, weight_units if any_weight else ["g"])
        return [pair for pair in pairs if _USUAL_CONDITION[0] < stoutness(pair) < _USUAL_CONDITION[1]]

    found = fitting(metric, ["g", "kg"])
    if ("mm", "g") in found and ("cm", "kg") in found:
        # A fish of 100 mm and 10 g has the shape of one of 100 cm and 10 kg. Only habits of writing tell them apart.
        in_mm = (_is_whole(lengths) and _is_whole(100 * weights)) or weights.max() > 300
        is_either = weights.max() <= 300 and large <= 300
        found = [("mm", "g"), ("cm", "kg")][:: 1 if in_mm else -1][: 1 + is_either]
    if found and found[0][1] == "kg" and stoutness(found[0]) > _STOUT:
        found.insert(int(stoutness(found[0]) < _TOO_STOUT), (found[0][0], "lb"))
    if found:
        return found, Note("as the weights for these lengths show")
    if imperial := fitting(["in"] if any_length else [], ["lb", "g", "kg"]) or fitting(metric[:1], ["lb"]):
        is_eel = _USUAL_CONDITION[0] / 3 < stoutness((metric[0], "g")) <= _USUAL_CONDITION[0]
        return [imperial[0], (metric[0], "g")][:: -1 if is_eel else 1], ""
    if is_mm:
        return [("mm", "g")], Note("as few fish are {length:.0f} cm long", length=large)
    is_either = any_length and lengths.quantile(0.99) >= _LONG[_is_whole(lengths)]
    is_either &= not 1 < resolution(lengths.dropna().head(5000).to_numpy()) < 5  # nobody makes classes of 2 mm so far
    if any_length and lengths.max() < 3:
        return [("cm", "g"), ("m", "g")], ""
    return [("cm", "g"), ("mm", "g")][: 1 + is_either], ""


def doubt_units(table: pd.DataFrame, record: Record, length: str, chosen: list[str]) -> None:
    """Ask about a unit that was stated, or is standard, but makes monsters. ``chosen`` are the user's own word."""
    free = [
        name
        for name in (length, "weight", "age")
        if name in table and not {plain(name), plain(record.title(name))} & set(map(plain, chosen))
        if not any(getattr(note, "answers", ()) for note in record.column_notes.get(name, []))
    ]
    lengths, weights, ages = (_numbers(table, name) for name in (length, "weight", "age"))
    now = {name: record.guessed.get(name) or record.units.get(name) for name in free}
    condition = (100 * weights / lengths**3).median()
    is_asked = any(getattr(note, "argument", "") == "units" for note in record.column_notes.get(length, []))
    thinnest = _USUAL_CONDITION[0] / (1 if "weight" in record.guessed and not is_asked else 2)
    if length in free and lengths.quantile(0.9) > _LONGEST and now[length] != "mm":
        asked = Note(
            "Many of these fish would be over {metres:.1f} m long. What is their unit?",
            metres=lengths.quantile(0.9) / 100,
        )
        record.say(unit_question(asked, [{length: now[length] or "cm"}, {length: "mm"}], record), length)
    elif "weight" in free and not (np.isnan(condition) or thinnest <= condition <= _USUAL_CONDITION[1]):
        others = [{"weight": "g" if now["weight"] == "kg" else "kg"}]
        others += [{"weight": "oz"}] if "weight" in record.guessed and condition < thinnest else []
        others += [{length: "cm" if now[length] == "mm" else "mm"}] if length in free else []
        asked = Note(
            "A fish of {length:.3g} cm would weigh {weight:,.4g} g. Are the units right?",
            length=lengths.median(),
            weight=condition * lengths.median() ** 3 / 100,
        )
        record.say(unit_question(asked, [{"weight": now["weight"] or "g"}, *others], record), "weight")
    if "age" in free and not now["age"] and ages.quantile(0.9) > 60:
        asked = Note(
            "Many of these fish would be over {age:.0f} years old. What is their unit?", age=ages.quantile(0.9)
        )
        record.say(unit_question(asked, [{"age": unit} for unit in ("years", "months", "days")], record), "age")
    elif "age" in free and not now["age"] and "(m)" in str(record.title("age")):
        asked = Note("Is {title!r} in months?", title=record.title("age"))
        record.say(unit_question(asked, [{"age": unit} for unit in ("years", "months")], record), "age")


def _numbers(table: pd.DataFrame, name: str) -> pd.Series:
    values = numbers_in(table[name]) if name in table else pd.Series(np.nan, table.index)
    is_seen = values > 0
    if "number" in table and name != "weight":  # empty classes may run on far past the largest fish
        is_seen &= numbers_in(table["number"]) != 0
    return values.where(is_seen)


def _is_whole(values: pd.Series) -> bool:
    return bool(((values - values.round()).abs().dropna() < 1e-6).mean() > 0.95)


def _converted(table: pd.DataFrame, record: Record, name: str, unit: str) -> pd.DataFrame:
    return scaled(table, record, name, UNITS[name][unit])


def scaled(table: pd.DataFrame, record: Record, name: str, factor: float) -> pd.DataFrame:
    if factor == 1:
        return table
    if name in record.ranges:
        record.ranges[name] = np.round(np.multiply(record.ranges[name], factor), 10).tolist()
    if table[name].dtype.kind in "iuf":
        return table.assign(**{name: (table[name] * factor).round(10)})
    cells = table[name].map(
        lambda cell: f"{float(cell.strip('+')) * factor:g}+" if isinstance(cell, str) else round(cell * factor, 10)
    )
    return table.assign(**{name: cells})


def _about(name: str, unit: str) -> dict[str, str]:
    return {"name": term(name.replace("_", " ")), "unit": UNIT_NAMES.get(unit, unit)}


def _note(name: str, unit: str, reason: str) -> str:
    taken = Note("is assumed to be in {unit}", unit=UNIT_NAMES.get(unit, unit))
    if reason:
        taken = Note("is taken to be in {unit}, {reason}", unit=UNIT_NAMES.get(unit, unit), reason=reason)
    return assumption(
        "The {name} has no unit in its heading, and {taken}. If it is not, state the unit{how}.",
        name=term(name.replace("_", " ")),
        taken=taken,
        how=as_in(units={name: {"cm": "mm", "g": "kg", "kg": "g"}.get(unit, "cm")}),
    )
