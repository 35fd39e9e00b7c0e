"""A stock's choices as a TOML file, which a person can read and edit. Reading one runs no code."""

import os
import re
import tomllib
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from workbench import reading
from workbench._base.checks import about, instance, number, one_of, whole
from workbench._base.files import write_whole
from workbench._text import InputError, Note, translated
from workbench.assessment._choices import PUBLISHED, Choices
from workbench.assessment._settings import SETTINGS, checked_setting
from workbench.assessment._traits import TRAITS, checked
from workbench.species import Species

FORMAT = 1
_LARGEST = 1_000_000  # bytes
_FITS = ("first_age", "last_age", "key", "compare")
_OPENING = Note("A stock of Fishery Workbench. Paths start from this file's folder. In [advice], shares are in %.")

Check = Callable[[str, Any], object]


def read_stock(path: str | Path) -> Choices:
    path = Path(path)
    if path.is_file():
        reading.require_size(path.name, path.stat().st_size, _LARGEST)
    text = reading.decode(*reading.content_of(path))
    try:
        document = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        line = re.search(r"line (\d+)", str(error))  # the parser has it nowhere else before Python 3.14
        raise InputError(
            "{name}, line {line}: this is not TOML. Put text in quotes, write numbers with a decimal point and paths "
            "with /, and give each key once.",
            name=path.name,
            line=line[1] if line else str(text.count("\n") + 1),
        ) from None
    return _Reader(path, text).choices(document)


class _Reader:
    def __init__(self, path: Path, text: str) -> None:
        self._path, self._lines = path, text.split("\n")

    def choices(self, document: dict[str, Any]) -> Choices:
        with self._at("", "format"):
            if whole("format", document.get("format", FORMAT), 1) > FORMAT:
                raise InputError("It has format {n}, from a later Workbench. Upgrade to open it.", n=document["format"])
        sections: dict[str, tuple[Collection[str] | None, Check]] = {
            "reading": (reading.OPTIONS, _check_option),
            "group": (None, _check_group),
            "traits": (TRAITS, lambda name, value: checked({name: value})),
            "fits": (_FITS, _check_fit),
            "advice": (SETTINGS, checked_setting),
        }
        self._table("", document, ["format", "species", "data", *sections], _check_top)
        found = {name: self._table(name, document.get(name, {}), *rule) for name, rule in sections.items()}
        with self._at("", "traits"):
            checked(found["traits"])
        choices = {"where": found.pop("group"), **found.pop("fits"), **found, "species": document.get("species")}
        choices |= {"more": [], "files": {}, "checksums": {}}
        for place, entry in enumerate(document.get("data", [])):
            options = self._table("data", entry, ["path", "sha256", *reading.OPTIONS], _check_option, place)
            with self._at("data", "path", place):
                if "path" not in options:
                    raise InputError('Each [[data]] needs a path, as in path = "fish.csv".')
                if (file := os.path.normpath(self._path.parent / options.pop("path"))) in choices["more"]:
                    raise InputError("{name} is given twice. Leave one out.", name=Path(file).name)
            choices["more"].append(file)
            choices["checksums"][file], choices["files"][file] = options.pop("sha256", ""), options
        return pruned(choices)

    def _table(
        self, section: str, table: Mapping[str, Any], keys: Collection[str] | None, check: Check, place: int = 0
    ) -> dict[str, Any]:
        for key, value in table.items():
            with self._at(section, key, place):
                if keys is not None and key not in keys:
                    near = get_close_matches(key, keys, 1) or list(keys)
                    raise InputError(
                        "{key!r} is not a key of this part of a stock file. Write {keys}, or delete the line.",
                        key=key,
                        keys=Note.join(", ", near),
                    )
                check(key, value)
        return dict(table)

    @contextmanager
    def _at(self, section: str, key: str, place: int = 0) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            line = str(self._line_of(section, key, place))
            raise InputError(
                "{name}, line {line}: {error}", name=self._path.name, line=line, error=error.note
            ) from None

    def _line_of(self, section: str, key: str, place: int) -> int:
        """Of the key in the ``place``-th such section, or else of the section. No parser of TOML keeps the lines."""
        inside, seen, opening = "", -1, 1
        for at, line in enumerate(self._lines, start=1):
            head = re.match(r"\s*(\[+)?([^=\]#]*)", line)
            names = [name.strip(" \t\"'") for name in head[2].split(".")] if head else []
            if head and head[1]:
                inside, seen = names[0], seen + (names == [section])
                path = names
            else:
                path = [inside, *names] if inside else names
            if path == [section] and seen <= place:
                opening = at
            if (path[:2] == [section, key] and max(seen, 0) == place) if section else path[:1] == [key]:
                return at
        return opening


def _check_top(key: str, value: Any) -> None:
    if key == "data":
        if not (isinstance(value, list) and all(isinstance(entry, dict) for entry in value)):
            raise InputError("Give each data file under a line of its own that reads [[data]].")
    elif key == "species" and isinstance(value, dict):
        try:
            Species(**value)
        except TypeError:
            raise InputError("A species needs a name, l_inf and k, and may have only the other traits.") from None
    elif key == "species":
        one_of(key, value, PUBLISHED)
    elif key != "format" and not isinstance(value, dict):
        raise InputError("Give these under a line of their own that reads [{key}].", key=key)


def _check_option(key: str, value: Any) -> None:
    if key in ("path", "sha256"):
        if not isinstance(value, str) or "\0" in value:
            raise InputError("{name} is {value}, but must be text, in quotes.", **about(key, value))
    else:
        reading.Options(**{key: value})


def _check_group(key: str, value: Any) -> None:
    if not all(isinstance(one, str | int | float) for one in (value if isinstance(value, list) else [value])):
        raise InputError(
            "{name} is {value}, but must be one value or a plain list.", **about(key, value) | {"name": key}
        )


def _check_fit(key: str, value: Any) -> None:
    if key == "compare":
        _check_group(key, value)
    elif key == "key":
        instance(key, value, bool)
    else:
        number(key, value, 0)


def pruned(choices: Mapping[str, Any]) -> Choices:
    """Without what is empty, so that equal choices are equal data."""
    inner = {key: pruned(value) if isinstance(value, Mapping) else value for key, value in choices.items()}
    return {key: value for key, value in inner.items() if value is not None and value not in ({}, [], "")}


def write_stock(path: str | Path, choices: Mapping[str, Any]) -> None:
    """In one step, and keeping the comments of a file that is there."""
    import tomlkit

    path, choices = Path(path), pruned(choices)
    data = [
        {
            "path": _from(path.parent, file),
            "sha256": choices.get("checksums", {}).get(file),
            **choices.get("files", {}).get(file, {}),
        }
        for file in choices.get("more", [])
    ]
    wanted = {"format": FORMAT, "species": choices.get("species"), "data": [pruned(entry) for entry in data]}
    wanted |= {"reading": choices.get("reading"), "group": choices.get("where"), "traits": choices.get("traits")}
    wanted |= {"fits": {key: choices.get(key) for key in _FITS}, "advice": choices.get("advice")}
    wanted = pruned(wanted)
    fresh = f"# {translated(_OPENING)}\n"
    earlier = fresh
    with suppress(InputError):
        earlier = reading.decode(*reading.content_of(path))
    for start in (earlier, fresh):  # a file laid out in some unusual way may not take the change
        with suppress(tomlkit.exceptions.TOMLKitError, tomllib.TOMLDecodeError, TypeError):
            document = tomlkit.parse(start)
            _update(document, wanted, 0)
            if tomllib.loads(text := tomlkit.dumps(document)) == wanted:
                break
    try:
        write_whole(path, text.encode())
    except OSError as error:
        raise InputError(
            "{path} could not be saved ({reason}). Check that its folder can be written to.",
            path=path,
            reason=error.strerror,
        ) from None


def _from(folder: Path, file: str) -> str:
    try:
        return Path(os.path.relpath(file, folder)).as_posix()
    except ValueError:  # on another drive
        return Path(file).absolute().as_posix()


def _update(table: Any, wanted: Mapping[str, Any], depth: int) -> None:
    """Change only what differs. Within a section, what goes by heading stays on one line."""
    import tomlkit

    for key in [key for key in table if key not in wanted]:
        del table[key]
    for key, value in wanted.items():
        if key in table and table[key] == value:
            continue
        if depth == 0 and key == "data":
            entries = table.setdefault(key, tomlkit.aot())
            del entries[len(value) :]
            for place, entry in enumerate(value):
                if place == len(entries):
                    entries.append(tomlkit.table())
                _update(entries[place], entry, 1)
        elif isinstance(value, Mapping):
            if not isinstance(table.get(key), Mapping):
                table[key] = tomlkit.inline_table() if depth else tomlkit.table()
            _update(table[key], value, depth + 1)
        else:
            table[key] = value
