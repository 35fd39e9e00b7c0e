"""A sweep's finished runs on disk: a line of JSON for its settings, and then one for each run as it ends."""

import json
from pathlib import Path
from typing import Any

from workbench import __version__
from workbench._base.files import write_whole
from workbench._text import InputError, Note

FORMAT = 1
_KIND = "Fishery Workbench sweep"


def open_journal(path: Path, settings: dict[str, Any]) -> dict[str, dict[str, Any]]:
    """Begin a journal, or return the results in one that has the same settings."""
    if not path.exists():
        write_whole(
            path,
            json.dumps({"kind": _KIND, "format": FORMAT, "version": __version__, "settings": settings}).encode()
            + b"\n",
        )
    content = path.read_bytes()
    header, *lines = map(_parsed, content.split(b"\n"))
    if header.get("kind") != _KIND or not {"format", "settings"} <= header.keys():
        raise InputError("{path} is not a sweep's journal, or is damaged. Move it, or choose another name.", path=path)
    if header["format"] > FORMAT:
        raise InputError(
            "{path} has format {format}, which is newer. Upgrade Fishery Workbench.", path=path, format=header["format"]
        )
    if changed := [name for name, value in settings.items() if header["settings"].get(name) != value]:
        if "replicates" in changed:  # the grid's digest covers them, so it cannot tell whether the grid changed too
            changed = [name for name in changed if name != "grid"]
        raise InputError(
            "{path} holds a sweep that differs in {changed}, so it cannot be resumed. Restore those settings, or "
            "choose another name for this one: --out for the command, or journal=.",
            path=path,
            changed=Note.join(" and ", changed),
        )
    if not content.endswith(b"\n"):  # a line cut short is passed over, and its run repeated
        with path.open("ab") as file:
            file.write(b"\n")
    return {line["cell"]: line["results"] for line in lines if {"cell", "results"} <= line.keys()}


def add_to_journal(path: Path, key: str, results: dict[str, Any]) -> None:
    with path.open("ab") as file:
        file.write(json.dumps({"cell": key, "version": __version__, "results": results}).encode() + b"\n")


def _parsed(line: bytes) -> dict[str, Any]:
    try:
        return value if isinstance(value := json.loads(line), dict) else {}
    except ValueError:
        return {}
