"""Which of a table's columns take the standard names, by their headings."""

import re
from contextlib import suppress

import numpy as np
import pandas as pd

from workbench._text import InputError, Note, assumption, term
from workbench.reading._body import Body
from workbench.reading._cells import readings
from workbench.reading._headings import UNITS, Heading, heading, loose_heading, unit_in, unit_of
from workbench.reading._hints import hints
from workbench.reading._options import MEANINGS, Options
from workbench.reading._questions import Answer, question
from workbench.reading._scales import are_years, classes_among, times_among
from workbench.reading._source import plain


def headings_of(body: Body, options: Options) -> list[Heading]:
    chosen = {plain(title): heading(name).name for name, title in options.columns.items()}
    chosen |= {plain(title): role for title, role in options.roles.items() if role in MEANINGS}
    if list(options.roles.values()).count("catch") > 1:  # they are added up later
        chosen = {title: meaning for title, meaning in chosen.items() if meaning != "catch"}
    vouched = {*chosen, *map(plain, options.units)}
    headings, classes = [], classes_among(body.titles).marks
    for title, cells in zip(body.titles, body.cells, strict=True):
        if meaning := chosen.get(plain(title)):
            headings.append(Heading(title, meaning, True, -1, unit_in(title, meaning)))
        elif options.role_of(title) in ("unused", "group", "id", "catch") or title in classes:
            headings.append(_spare(title))
        elif plain(title) not in vouched and (reason := _why_no_length(title, cells, body)):
            body.record.notes.append(
                assumption("{title!r} is not taken as a length, since {reason}.", title=title, reason=reason)
            )
            headings.append(_spare(title))
        else:
            headings.append(heading(title))
    return _one_for_each_name(headings, body.record.notes)


def _spare(title: str) -> Heading:
    """A column with no meaning, whose name must not be a standard one."""
    name = " ".join(title.casefold().split())
    return Heading(title, f"other {name}" if heading(title).known and name == heading(title).name.lower() else name)


def _numbers(cells: np.ndarray) -> pd.Series:
    return pd.Series([min(values.values()) for values in map(readings, cells[:200].tolist()) if values], dtype=float)


def _years_column(body: Body) -> int | None:
    """Of a table with one row for each year."""
    for place, cells in enumerate(body.cells[:3]):
        years = _numbers(cells)
        if 5 <= len(years) == len(cells) and are_years(years) and years.is_unique and years.diff().abs().median() == 1:
            return place
    return None


def _why_no_length(title: str, cells: np.ndarray, body: Body) -> str:
    """For a title that names a length, over numbers that are something else."""
    if heading(title).name != "length" or unit_in(title, "length"):
        return ""
    middle = _numbers(cells).median()
    has_latitude = any(re.match(r"lat(itude?)?\b", plain(other).replace("_", " ")) for other in body.titles)
    if re.fullmatch(r"longitud\b(?! total| est| furc| horq).*", plain(title)) and (has_latitude or middle < 0):
        return Note("it is a longitude")
    if "catch" in hints(title) and _years_column(body) is not None:
        return Note("each row is a year")
    return Note("no fish is so long") if middle > 6000 else ""


def _one_for_each_name(headings: list[Heading], notes: list[str]) -> list[Heading]:
    for name in dict.fromkeys(one.name for one in headings):
        places = sorted((at for at, one in enumerate(headings) if one.name == name), key=lambda at: headings[at].rank)
        first, *others = (headings[place] for place in places)
        if others and plain(first.text) == plain(others[0].text):
            raise InputError("Two columns have the heading {text!r}. Rename one.", text=first.text)
        if rivals := [one.text for one in others if one.rank == first.rank]:
            asked = Note(
                "Both {text!r} and {other!r} could be the {name}. Which is it?",
                text=first.text,
                other=rivals[0],
                name=term(name),
            )
            answers = [Answer(title, {name: title}) for title in (first.text, *rivals)]
            raise InputError(question(asked, "columns", answers))
        for place, other in zip(places[1:], others, strict=True):
            headings[place] = _spare(other.text)
            notes.append(
                assumption(
                    "The {name} is taken from {text!r}, and not from {other!r}.",
                    name=term(name),
                    text=first.text,
                    other=other.text,
                )
            )
    return headings


def added_headings(body: Body, headings: list[Heading], options: Options) -> dict[int, Heading]:
    """By place, standard columns to add beside unusual ones, such as ``weight`` beside "Peso total do peixe (g)"."""
    free = {at: one.text for at, one in enumerate(headings) if not one.known and not options.role_of(one.text)}
    loose = {place: loose_heading(title) for place, title in free.items() if not heading(title).known}
    loose = {at: one for at, one in loose.items() if one.name in ("length", "weight", "age", "mature", "sex")}
    if (years := _years_column(body)) is not None:
        for place, title in free.items():
            meaning = "year" if place == years else history_meaning(title)
            if meaning in ("year", "catch", "effort", "index"):
                loose[place] = Heading(title, meaning, True, 0, unit_in(title, meaning))
    elif times_among(body.titles) and not {"length", "mid_length", "age"} & {one.name for one in headings}:
        for place, title in free.items():
            if "length" in hints(title) and not hints(title) & {"age", "weight", "not of the fish"}:
                loose.setdefault(place, Heading(title, "length", True, 0, unit_in(title, "length")))
    names, added = [one.name for one in [*headings, *loose.values()]], {}
    for place, one in loose.items():
        if names.count(one.name) == 1 and not (one.name == "catch" and "catch" in options.roles.values()):
            with suppress(InputError):  # an unknown unit
                unit_of(one, UNITS.get(one.name, {}))
                added[place] = one
    return added


def history_meaning(title: str) -> str:
    """What a column beside years holds, if its heading tells. "Catch per effort" is an index."""
    found = hints(title)
    if "error" in found:
        return "index_error"
    if "index" in found or {"catch", "effort"} <= found:
        return "index"
    return next((meaning for meaning in ("effort", "catch") if meaning in found), "")
