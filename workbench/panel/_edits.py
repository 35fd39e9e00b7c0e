"""What each action in the form does to a stock's choices. Each returns new choices."""

from collections.abc import Mapping
from copy import deepcopy
from pathlib import Path
from typing import Any

from workbench import assessment, reading
from workbench._base.files import checksum
from workbench._text import InputError, Note
from workbench.panel._fields import Place
from workbench.panel._file_fields import UNITS

Choices = dict[str, Any]
_BY_ROW = ("header_row", "skip_rows", "outliers", "stack")  # they were settled for the rows of one file


def chosen(choices: Choices, place: Place, value: Any) -> Choices:
    """With one value set, or unset by None. A value that no stock could have is refused."""
    choices = holder = deepcopy(choices)
    for key in place[:-1]:
        holder = holder.setdefault(key, {})
    holder[place[-1]] = list(value) if isinstance(value, tuple) else value
    if place[0] == "files" and len(place) > 2:
        options = choices["files"][place[1]]
        if place[2] == "roles":
            _free_role(options, place[3], value)
        if place[2] == "rows" and value:
            options.pop("column", None)
        options = assessment.pruned(options)
        reading.Options(**options)
        if place[2] in ("sheet", "header_row", "encoding", "delimiter"):
            choices["files"][place[1]] = _suiting(place[1], options)
    if place[0] == "traits":
        assessment.checked_traits(assessment.pruned(choices["traits"]))
    return assessment.pruned(choices) | (
        {"traits": {}} if place[0] == "traits" and not assessment.pruned(choices["traits"]) else {}
    )


def _free_role(options: dict[str, Any], title: str, role: str | None) -> None:
    """One column has each meaning, but catches add up. A column keeps its unit while that suits its role."""
    rivals = [other for other, held in options["roles"].items() if held == role != "catch" and role in reading.MEANINGS]
    options["roles"] |= dict.fromkeys(rivals, "unused") | {title: role}
    if role in reading.MEANINGS and options.get("units", {}).get(title) not in UNITS.get(role, ()):
        options.get("units", {}).pop(title, None)
    options["columns"] = {
        name: one for name, one in options.get("columns", {}).items() if one != title and name != role
    }
    if role == "count" or title in (options.get("column") or []):
        options["rows"] = options["column"] = None


def answered(choices: Choices, question: Note, value: Any) -> Choices:
    answer = {str(question.argument): value}
    if question.file is None:
        return choices | {"reading": assessment.with_options(choices.get("reading", {}), answer)}
    files = choices.get("files", {})
    return choices | {"files": files | {question.file: assessment.with_options(files.get(question.file, {}), answer)}}


def require_table(path: str) -> None:
    """Refuse a file that no choice in the form could make readable."""
    if reading.glimpse(path, {}).columns:
        return
    try:
        reading.describe(path)
    except InputError as error:
        if not error.note.argument:
            raise


def with_file(choices: Choices, path: str) -> Choices:
    if path in choices.get("more", []):
        raise InputError("{name} is already among this stock's files.", name=Path(path).name)
    return accepted(choices | {"more": [*choices.get("more", []), path]}, path)


def accepted(choices: Choices, path: str) -> Choices:
    return choices | {"checksums": choices.get("checksums", {}) | {path: checksum(path)}}


def without_file(choices: Choices, path: str) -> Choices:
    kept = {
        key: {file: one for file, one in choices.get(key, {}).items() if file != path} for key in ("files", "checksums")
    }
    return choices | kept | {"more": [file for file in choices["more"] if file != path]}


def replaced(choices: Choices, old: str, new: str) -> Choices:
    """The new file is read as the old one was, as far as it has the same sheets and headings."""
    if new != old and new in choices["more"]:
        raise InputError("{name} is already among this stock's files.", name=Path(new).name)
    options = choices.get("files", {}).get(old, {})
    options = options if new == old else {name: value for name, value in options.items() if name not in _BY_ROW}
    seen, earlier = reading.glimpse(new, {}), {one.title for one in reading.glimpse(old, options).columns}
    if all(one.role == "unused" and one.title not in earlier for one in seen.columns) and earlier and seen.descriptions:
        raise InputError(
            "{name} has no column of {old}, and none that is known. If it is the right file, add it as another.",
            name=Path(new).name,
            old=Path(old).name,
        )
    sheets = seen.sheets
    options = options | {"sheet": [sheet for sheet in options.get("sheet") or [] if sheet in sheets]}
    files = {file: one for file, one in choices.get("files", {}).items() if file != old} | {new: _suiting(new, options)}
    more = [new if file == old else file for file in choices["more"]]
    return accepted(choices | {"files": files, "more": more}, new)


def _suiting(path: str, options: Mapping[str, Any]) -> dict[str, Any]:
    """Without what is said of headings that the file does not have."""
    layout = {name: value for name, value in options.items() if reading.OPTIONS[name].of_file}
    known = {*reading.MEANINGS, *(one.title for one in reading.glimpse(path, assessment.pruned(layout)).columns)}
    by_heading = {
        name: {title: value for title, value in options.get(name, {}).items() if title in known}
        for name in ("roles", "units", "convert")
    }
    columns = {role: title for role, title in options.get("columns", {}).items() if title in known}
    counted = [title for title in options.get("column") or [] if title in known]
    return assessment.pruned({**options, **by_heading, "columns": columns, "column": counted})
