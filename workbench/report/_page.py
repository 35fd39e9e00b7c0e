"""One page: its frame, and its statement of what it was made from."""

import base64
import hashlib
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cache
from html import unescape
from pathlib import Path
from typing import Any

from workbench import __version__
from workbench._base.files import checksum
from workbench._course.notebooks import named_for
from workbench._text import Note, current, locale_of, translated
from workbench._text.speech import local_date
from workbench.report._maths import font_for
from workbench.report._pictures import thumbnail

_FEWEST_SECTIONS = 3  # for a list of contents


@dataclass(frozen=True, kw_only=True)
class Page:
    title: str
    body: str
    question: str = ""
    files: Sequence[tuple[str, str]] = ()  # names and checksums
    seeds: Mapping[int, Sequence[str]] = field(default_factory=dict)  # each with the titles of the panels that use it
    moved: bool = False
    live: Sequence[Mapping[str, Any]] = ()  # the script's data
    is_index: bool = False

    def html(self) -> bytes:
        sections = re.findall(r'(?s)<h2 id="([^"]*)">(.*?)</h2>', self.body)
        sections = sections if len(sections) >= _FEWEST_SECTIONS else []
        opening, heading, rest = self.body.partition("<h2 id=")
        subtitle = re.search(r"</h1>\s*<p><em>([^<]*)</em></p>", self.body)
        script = Path(__file__).with_name("live.js").read_text(encoding="utf-8") if self.live else ""
        page = template("page.html").render(
            page=self,
            language=page_language(current()),
            index=named_for(Path("index.html"), current()),
            opening=opening,
            contents=[(unescape(anchor), text_of(words)) for anchor, words in sections],
            rest=heading + rest,
            subtitle=unescape(subtitle[1]) if subtitle else "",
            thumbnail="" if self.is_index else thumbnail(self.body),
            font=font_for(self.body),
            script=script,
            script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
            version=__version__,
            date=local_date(date.today()),
        )
        return page.encode()


@cache
def template(name: str) -> Any:
    from jinja2 import Environment, PackageLoader

    loader = PackageLoader("workbench.report", ".")
    environment = Environment(loader=loader, autoescape=True, trim_blocks=True, lstrip_blocks=True)
    return environment.get_template(name, globals={"_": lambda text, **values: translated(Note(text, **values))})


def page_language(language: str) -> str:
    return locale_of(language).replace("_", "-")


def text_of(html: str) -> str:
    return unescape(re.sub(r"<[^>]+>", "", html))


def checksums(files: Iterable[str | Path]) -> list[tuple[str, str]]:
    """Each file's name and SHA-256. Its folder is left out, since pages are made to be handed on."""
    return list(dict.fromkeys((path.name, checksum(path)) for path in map(Path, files)))
