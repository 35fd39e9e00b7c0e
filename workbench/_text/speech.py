"""The language that this process shows its text in."""

import logging
import math
import re
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date
from functools import cache
from html import escape, unescape

from workbench._text.catalogue import ENGLISH, FOLDER, checked, locale_of, read
from workbench._text.labels import labelled
from workbench._text.matching import Translator
from workbench._text.numbers import Marks

_LOG = logging.getLogger("workbench.language")
_MARKUP = r'<(style|script|code|pre)\b.*?</\1>|<(\w+)[^>]* translate="no".*?</\2>|<[^>]*>'
_IN_HTML = re.compile(rf"(?s){_MARKUP}|(?P<text>[^<]+)")

_chosen = ENGLISH
_for_now = threading.local()  # pages in different languages may be made side by side


class Translated(str):
    """Text that is not to be translated again, with the English that it came from."""

    english: str

    def __str__(self) -> str:
        return self  # matplotlib keeps str(text), which would otherwise be a plain str


def current() -> str:
    return getattr(_for_now, "language", None) or _chosen


def speak(language: str) -> None:
    global _chosen
    _chosen = checked(language)


@contextmanager
def speaking(language: str) -> Iterator[None]:
    before = getattr(_for_now, "language", None)
    _for_now.language = checked(language)
    try:
        yield
    finally:
        _for_now.language = before


@cache
def translator(language: str) -> Translator:
    from babel import Locale

    countries, english = Locale.parse(locale_of(language)).territories, Locale(ENGLISH).territories
    catalogue = {english[code]: name for code, name in countries.items() if code.isalpha() and code in english}
    return Translator(catalogue | read(sorted((FOLDER / language).glob("*.po"))), Marks.of(locale_of(language)))


def translated(text: str, *, most_unknown: float = math.inf) -> str:
    """English text as the reader is shown it. Words that the catalogues lack are kept, and logged.

    With more of them than ``most_unknown``, the text is taken to be someone else's, and none of it is changed.
    """
    if current() == ENGLISH or not text or isinstance(text, Translated):
        return text
    reading = translator(current()).read(labelled(text))
    if reading.unknown:
        _LOG.debug("Not translated: %r in %r", reading.unknown, text)
    shown = Translated(text if len(" ".join(reading.unknown).split()) > most_unknown else reading.text)
    shown.english = text
    return shown


def as_written(text: str) -> str:
    """A user's own text, which `translated` will leave alone."""
    kept = Translated(text)
    kept.english = text
    return kept


def in_english(text: str) -> str:
    return text.english if isinstance(text, Translated) else text


def translated_html(html: str, translate: Callable[[str], str] = translated) -> str:
    """The text between the tags, but for code and what is marked ``translate="no"``."""
    if current() == ENGLISH:
        return html
    return _IN_HTML.sub(lambda found: escape(translate(unescape(found[0]))) if found["text"] else found[0], html)


def message(english: str, *values: object) -> str:
    """One entry of the catalogues, with ``values`` put in as they are."""
    catalogue = {english: english} if current() == ENGLISH else translator(current()).catalogue
    if english not in catalogue:
        _LOG.debug("Not translated: %r in %r", (english,), english)
    return catalogue.get(english, english).format(*values)


def with_local_numbers(text: str) -> str:
    """Only the numbers change."""
    return text if current() == ENGLISH else translator(current()).marks.in_text(text)


def local_date(day: date) -> str:
    """As 2020-03-31 in English, whose readers disagree on the order of day and month."""
    if current() == ENGLISH:
        return f"{day:%Y-%m-%d}"
    from babel.dates import format_date

    return format_date(day, "short", locale_of(current()))
