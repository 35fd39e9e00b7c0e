"""The languages there are, and their gettext catalogues. A language is a folder of .po files."""

import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from workbench._text.notes import InputError

ENGLISH = "en"
FOLDER = Path(__file__).resolve().parents[1] / "locale"


@cache
def languages() -> tuple[str, ...]:
    return (ENGLISH, *sorted({path.parent.name for path in FOLDER.glob("*/*.po")}))


@cache
def messages(language: str) -> dict[str, str]:
    """What the code shows. Each lesson has a catalogue of its own."""
    return read((FOLDER / language).glob("*.po"))


@cache
def known_terms() -> tuple[str, ...]:
    """Our own words that reach a reader through a variable, and so cannot be extracted from the code."""
    lines = (FOLDER / "terms.txt").read_text(encoding="utf-8").splitlines()
    return tuple(line for line in lines if not line.startswith("#"))


def checked(language: object) -> str:
    """The language's code. "pt-BR" and "PT" are "pt" too."""
    given = str(language).strip().replace("-", "_").casefold()
    for code in languages():
        if given in (code.casefold(), locale_of(code).casefold()):
            return code
    codes = ", ".join(map(repr, languages()))
    raise InputError("language is {language!r}, but must be one of {codes}.", language=language, codes=codes)


@cache
def locale_of(language: str) -> str:
    """What the catalogues say they are in, such as "pt_BR". It decides the marks in numbers, and JupyterLab's menus."""
    for path in sorted((FOLDER / language).glob("*.po")):
        if stated := re.search(r'"Language: (\w+)', path.read_text(encoding="utf-8")):
            return stated[1]
    return language


def language_of(path: Path) -> str:
    """What a notebook's or a page's name says, as in start_here.pt.ipynb. Jupyter adds -Copy1 to a duplicate's."""
    marks = re.findall(r"\.(\w+)", path.stem)
    return next((mark for mark in marks if mark in languages()), ENGLISH)


def read(paths: Iterable[Path]) -> dict[str, str]:
    """Each English text with its translation. Those that are empty or marked fuzzy are left out."""
    from babel.messages.pofile import read_po

    found: dict[str, str] = {}
    for path in paths:
        with path.open("rb") as file:
            entries = read_po(file, ignore_obsolete=True)
        found |= {
            str(entry.id): str(entry.string) for entry in entries if entry.id and entry.string and not entry.fuzzy
        }
    return found
