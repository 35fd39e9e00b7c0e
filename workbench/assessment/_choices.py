"""All that a user has said of one stock, as plain data: what a stock file, the form and the command's flags hold.

The keys are ``more``, the paths of the data files; ``files`` and ``checksums``, by path; ``reading``, for every file;
``species``; ``where``; ``traits``; ``compare``, ``key``, ``first_age`` and ``last_age``; and ``advice``.
"""

from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

from workbench import reading, species
from workbench._base.files import checksum
from workbench._text import InputError, Note, for_python, listed, place, term, warning

Choices = dict[str, Any]
FIT_LABELS = {"ages": Note("First age fully caught"), "key": Note("Aged fish are"), "compare": Note("Compare by")}
LABELS = {**{name: option.label for name, option in reading.OPTIONS.items()}, "where": Note("Group"), **FIT_LABELS}
"""In the form, of what each argument sets."""
KEYING = {None: Note("raised by a key, if few"), False: Note("a random sample"), True: Note("raised by a key")}
PUBLISHED = {fish.name: fish for fish in vars(species).values() if isinstance(fish, species.Species)}
_OLDEST = 500
_ACCEPT = for_python(Note("save the stock again"), place("accept"))


def arguments_of(choices: Mapping[str, Any]) -> dict[str, Any]:
    """Those of `Assessment`, but for the tables."""
    paths, named = choices.get("more", []), choices.get("species")
    ages = choices.get("first_age"), choices.get("last_age", _OLDEST)
    return {
        "files": {path: options for path, options in choices.get("files", {}).items() if path in paths},
        "species": species.Species(**named) if isinstance(named, Mapping) else PUBLISHED.get(named or ""),
        "ages": None if ages[0] is None else ages,
        **{name: choices.get(name) for name in ("where", "key", "compare")},
        **choices.get("reading", {}),
        **choices.get("traits", {}),
    }


def with_options(options: Mapping[str, Any], others: Mapping[str, Any]) -> dict[str, Any]:
    return reading.Options(**options).updated(others).given


def without_options(options: Mapping[str, Any], others: Mapping[str, Any]) -> dict[str, Any]:
    """A file's own options, less those that ``others``, given for every file, are to override."""
    return {
        name: {key: one for key, one in value.items() if key not in others.get(name, {})}
        if isinstance(value, Mapping)
        else value
        for name, value in options.items()
        if isinstance(value, Mapping) or name not in others
    }


def species_as_data(fish: species.Species) -> Any:
    if PUBLISHED.get(fish.name) == fish:
        return fish.name
    return {name: value for name, value in asdict(fish).items() if value not in (None, "") or name == "name"}


def changed_files(choices: Mapping[str, Any]) -> dict[str, Note]:
    """A warning for each data file that is not as it was when the stock was saved. One that is missing is an error."""
    sums = choices.get("checksums", {})
    if missing := [path for path in choices.get("more", []) if not Path(path).is_file()]:
        raise InputError(
            "This stock's data are not there: {missing}. Put each file back, or correct its path.",
            missing=Note.join(", ", map(repr, missing)),
        )
    for path in choices.get("more", []):
        reading.require_size(Path(path).name, Path(path).stat().st_size)
    return {
        path: warning(
            "{name} has changed since this stock was saved, and is read as it is now. Check that the choices still "
            "suit it, and {remedy}.",
            remedy=_ACCEPT,
            name=Path(path).name,
            kind="changed_file",
        )
        for path in choices.get("more", [])
        if sums.get(path) and sums[path] != checksum(path)
    }


def in_words(choices: Mapping[str, Any]) -> str:
    """The choices as a report states them."""
    parts: list[str] = [Note("also {name!r}", name=Path(path).name) for path in choices.get("more", [])[1:]]
    parts += filter(None, [Note.join(", ", options_in_words(choices.get("reading", {})))])
    for path, options in choices.get("files", {}).items():
        if said := options_in_words(options):
            parts.append(Note("in the file {name!r}, {said}", name=Path(path).name, said=Note.join(", ", said)))
    parts += [reading.column_title(name) + f" = {value!r}" for name, value in choices.get("where", {}).items()]
    parts += [
        Note("{name} = {value}", name=term(name), value=value) for name, value in choices.get("traits", {}).items()
    ]
    fits: dict[str, Any] = {"compare": repr, "first_age": repr, "key": KEYING.get}
    parts += [
        LABELS.get(name, LABELS["ages"]) + ": " + show(choices[name]) for name, show in fits.items() if name in choices
    ]
    return Note.join("; ", parts) or Note("as detected")


def options_in_words(options: Mapping[str, Any]) -> list[str]:
    said: list[str] = []
    for name, value in options.items():
        option = reading.OPTIONS[name]
        if name in ("roles", "columns"):
            roles = value.items() if name == "roles" else [(title, role) for role, title in value.items()]
            said += [
                Note("{title!r} as {role}", title=title, role=reading.ROLES.get(role, role)) for title, role in roles
            ]
        elif name == "units":
            said += [Note("{title!r} in {unit}", title=title, unit=unit) for title, unit in value.items()]
        elif option.holds == "pairs":
            pairs = (
                Note.join(" → ", [term(key) if option.menu else key, option.menu.get(one, str(one))])
                for key, one in value.items()
            )
            said.append(option.label + ": " + Note.join(", ", pairs))
        else:
            shown = listed(value, most=12) if isinstance(value, list) else option.menu.get(value) or listed([value])
            said.append(option.label + ": " + shown)
    return said
