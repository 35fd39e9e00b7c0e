"""The folder of a user's stocks, in which a panel saves every change."""

import json
import re
from collections.abc import Mapping
from contextlib import suppress
from itertools import chain, count
from pathlib import Path
from typing import Any

from workbench import assessment
from workbench._base.files import checksum, write_whole
from workbench._text import InputError
from workbench.panel._stock import SIMULATED, as_json, choices_for, is_stock_file


class Shelf:
    """A source that is no stock file, such as a published species, has one under its own name once it is changed."""

    def __init__(self, folder: str, named: list[str]) -> None:
        self._folder, self._named = Path(folder), named
        self.started: set[str] = set()  # from a data file, here
        self._last = self._folder / ".last"

    def stocks(self) -> list[str]:
        paths = sorted([*self._folder.glob("*.toml")], key=lambda path: path.name.casefold())
        return [path.as_posix() for path in paths if path.stem not in self._named]

    def last(self) -> str | None:
        """The source that was open when the notebook was left."""
        with suppress(OSError, ValueError):
            source = self._last.read_text(encoding="utf-8")
            return source if source in self._named or Path(source).is_file() else None
        return None

    def leave_open(self, source: str) -> None:
        if source != (self.last() or SIMULATED):
            with suppress(OSError):  # saving the stock says so
                write_whole(self._last, source.encode())

    def file_of(self, source: str) -> Path | None:
        if source == SIMULATED:
            return None
        return Path(source) if is_stock_file(source) else self._folder / f"{str.__str__(source)}.toml"

    def _saved(self, source: str) -> dict[str, Any]:
        path = self.file_of(source)
        if path and (path.exists() or is_stock_file(source)):
            return assessment.read_stock(path)
        return assessment.pruned(choices_for(source, "{}"))

    def choices(self, source: str) -> str:
        """As a form holds them. A file that cannot be read gives none, and drawing the stock then says why."""
        with suppress(InputError):
            if (path := self.file_of(source)) and path.exists():
                return as_json(
                    {key: value for key, value in self._saved(source).items() if key != "advice"} | {"source": source}
                )
        return "{}"

    def advice(self, source: str) -> dict[str, Any]:
        with suppress(InputError):
            return self._saved(source).get("advice", {})
        return {}

    def save(self, source: str, before: Mapping[str, Any], after: Mapping[str, Any]) -> None:
        """Only what changed is written, so an edit made meanwhile, by hand or in another notebook, is kept."""
        if (path := self.file_of(source)) and before != after:
            assessment.write_stock(path, _patched(self._saved(source), before, after))

    def stock_of(self, table: str, others: Mapping[str, Any] | None = None) -> str:
        """The stock that starts from this data file. If there is none, or it has ``others`` too, it is made."""
        for stock in [] if others else self.stocks():
            with suppress(InputError):
                if [Path(one).resolve() for one in assessment.read_stock(stock).get("more", [])[:1]] == [
                    Path(table).resolve()
                ]:
                    return stock
        stock = self.new(Path(table).stem, {**(others or {}), "more": [table], "checksums": {table: checksum(table)}})
        self.started.add(stock)
        return stock

    def copy(self, source: str, held: str, name: str) -> str:
        choices = choices_for(source, held) | {"advice": self.advice(source)}
        return self.new(name, json.loads(as_json(choices)))

    def new(self, name: str, choices: Mapping[str, Any]) -> str:
        stem = re.sub(r'[\\/:*?"<>|\x00-\x1f]', "_", name.removesuffix(".toml")).strip(". ")[:80] or "stock"
        paths = (self._folder / f"{one}.toml" for one in chain([stem], (f"{stem}-{n}" for n in count(2))))
        path = next(path for path in paths if not path.exists() and path.stem not in self._named)
        assessment.write_stock(path, choices)
        return path.as_posix()


def _patched(saved: Mapping[str, Any], before: Mapping[str, Any], after: Mapping[str, Any]) -> dict[str, Any]:
    patched = dict(saved)
    for key in before.keys() | after.keys():
        old, new = before.get(key), after.get(key)
        if (
            old != new
            and all(isinstance(one or {}, Mapping) for one in (old, new, saved.get(key)))
            and isinstance(old or new, Mapping)
        ):
            patched[key] = _patched(saved.get(key) or {}, old or {}, new or {})
        elif old != new:
            patched[key] = new
    return patched
