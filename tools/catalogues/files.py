"""A language's .po files: bringing them up to date, and finding what is wrong with them."""

from difflib import get_close_matches
from io import BytesIO
from pathlib import Path

from babel.messages import Catalog, Message
from babel.messages.pofile import read_po, write_po

from tools.catalogues.agreement import differences
from tools.catalogues.sources import wanted
from workbench._base.files import write_whole
from workbench._text.catalogue import FOLDER, languages, locale_of, read

_HEADER = """msgid ""
msgstr ""
"Project-Id-Version: Fishery Workbench\\n"
"Language: {locale}\\n"
"MIME-Version: 1.0\\n"
"Content-Type: text/plain; charset=utf-8\\n"
"Content-Transfer-Encoding: 8bit\\n"

"""


def update(locale: str) -> str:
    """A text whose English changed keeps its old translation, marked fuzzy. Returns the language's code."""
    language = next((code for code in languages() if locale in (code, locale_of(code))), locale)
    locale, folder = locale_of(language), FOLDER / language
    for name, sources in wanted().items():
        path = folder / f"{name}.po"
        known = _entries(path)
        outdated = [text for text in known if text not in sources]
        catalogue = Catalog(locale=locale)
        for text, files in sources.items():
            nearest = [text] if text in known else get_close_matches(text, outdated, n=1, cutoff=0.8)
            old = known[nearest[0]] if nearest else Message(text)
            entry = catalogue.add(text, old.string, [(file, 0) for file in files], user_comments=old.user_comments)
            entry.flags = {"fuzzy"} if old.fuzzy or old.id != text else set()  # Babel takes "5% of" for a format
        write_po(content := BytesIO(), catalogue, width=0, omit_header=True, include_lineno=False)
        write_whole(path, _HEADER.format(locale=locale).encode() + content.getvalue().rstrip() + b"\n")
    languages.cache_clear()
    return language


def _entries(path: Path) -> dict[str, Message]:
    if not path.is_file():
        return {}
    with path.open("rb") as file:
        return {str(entry.id): entry for entry in read_po(file) if entry.id and entry.string}


def faults(language: str) -> list[str]:
    """Translations that are missing, older than their English, or at odds with it."""
    found = []
    for name, sources in wanted().items():
        path = FOLDER / language / f"{name}.po"
        held = read([path] if path.is_file() else [])
        for text in sources:
            problems = differences(text, held[text], language) if text in held else ["missing, or marked fuzzy"]
            found += [f"{name}.po: {problem}: {text[:80]!r}" for problem in problems]
        found += [f"{name}.po: its English is gone: {text[:80]!r}" for text in held if text not in sources]
    return found
