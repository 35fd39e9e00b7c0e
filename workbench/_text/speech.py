"""The language that this process shows its text in, and notes as they read in it."""

import logging
import re
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import date
from functools import lru_cache
from numbers import Number
from string import Formatter
from typing import Any

from workbench._text.catalogue import ENGLISH, checked, known_terms, locale_of, messages
from workbench._text.labels import LABELS, with_labels
from workbench._text.notes import Note, _restored, term
from workbench._text.numbers import Marks

_LOG = logging.getLogger("workbench.language")

_chosen = ENGLISH
_for_now = threading.local()  # pages in different languages may be made side by side


def current() -> str:
    return getattr(_for_now, "language", None) or _chosen


def speak(language: str) -> None:
    global _chosen
    _chosen = _prepared(language)


@contextmanager
def speaking(language: str) -> Iterator[None]:
    before = getattr(_for_now, "language", None)
    _for_now.language = _prepared(language)
    try:
        yield
    finally:
        _for_now.language = before


def _prepared(language: str) -> str:
    if checked(language) != ENGLISH:
        import pandas as pd

        pd.set_option("mode.string_storage", "python")  # where pyarrow is installed, tables would keep no notes
    return checked(language)


def translated(text: str) -> str:
    """A note as the reader is shown it. It is still that note, so a second pass does no harm. Other text stays."""
    if current() == ENGLISH:
        return text
    shown = _Wording(current()).of(text)
    return _restored(shown, vars(text) | {"_english": in_english(text)}) if isinstance(text, Note) else text


def in_english(text: str) -> str:
    return getattr(text, "_english", None) or text


def labelled(text: str) -> str:
    """A note with labels for our identifiers, as L∞ for l_inf. Translations always have them."""
    return _restored(_Wording(ENGLISH).of(text), vars(text) | {"_english": None}) if isinstance(text, Note) else text


def label(name: Any) -> Any:
    """One of our own names, as the heading of a row or a column."""
    return labelled(term(name))


def terms(names: Iterable[Any]) -> list[Any]:
    """Names that may be ours or the user's. But for the likes of l_inf, they are ours only if all are our terms."""
    names, known = list(names), known_terms()
    words = [name for name in names if isinstance(name, str) and not isinstance(name, Note)]
    are_ours = all(name in known or with_labels(name) != name or re.fullmatch(r"[A-Za-z]?", name) for name in words)
    return [term(name) if are_ours or (name in LABELS and "_" in name) else name for name in names]


def local_marks() -> Marks:
    return Marks.of(locale_of(current()))


def local_date(day: date) -> str:
    """As 2020-03-31 in English, whose readers disagree on the order of day and month."""
    if current() == ENGLISH:
        return f"{day:%Y-%m-%d}"
    from babel.dates import format_date

    return format_date(day, "short", locale_of(current()))


def local_country(name: str) -> str:
    """A country's English name, in the reader's language."""
    from babel import Locale

    code = next((code for code, english in Locale(ENGLISH).territories.items() if english == name), "")
    if current() == ENGLISH:
        return name
    return Locale.parse(locale_of(current())).territories.get(code, name)


class _Wording(Formatter):
    """Fills the translation of a template. Each value is formatted by its type, and !r or !s keeps it as it is."""

    def __init__(self, language: str) -> None:
        self.language = language

    def of(self, text: str) -> str:
        shown = self.format_field(text, "")
        name = text.partition(" ")[0]
        opens_with_label = name != text and with_labels(name) != name and not shown.startswith(name)
        return shown[0].upper() + shown[1:] if opens_with_label and re.match("[a-z]{2}", shown) else shown

    def convert_field(self, value: Any, conversion: str | None) -> Any:
        return value if conversion is None else _AsTyped(super().convert_field(value, conversion))

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, Note):
            return format(self._filled(value), format_spec)
        text = format(value, format_spec)
        if self.language == ENGLISH or isinstance(value, _AsTyped):
            return text
        if isinstance(value, Number):
            return Marks.of(locale_of(self.language)).in_number(text)
        _LOG.debug("Left as it is: %r", text)
        return text

    def _filled(self, note: Note) -> str:
        template, is_known = _template_in(self.language, note.template)
        if not is_known:
            _LOG.debug("Not translated: %r", re.sub(r"\{[^{}]*\}", "…", note.template))
        if self.language != ENGLISH and "}, {" in template and any(map(_has_decimals, note.values.values())):
            template = template.replace("}, {", "}; {")  # 0,5; 2 and not 0,5, 2
        text = self.vformat(template, (), note.values) if note.values else template
        return note._reshape(text) if note._reshape else text


class _AsTyped(str):
    """A value that the template asks for just as it is."""


def _has_decimals(value: Any) -> bool:
    return isinstance(value, Note | Number) and re.fullmatch(r"[-−+]?[\d,]+\.\d+", str(value)) is not None


@lru_cache(8192)
def _template_in(language: str, template: str) -> tuple[str, bool]:
    """The translation, or else the English with its labels and the language's marks; and whether it was found."""
    english = with_labels(template)
    if language == ENGLISH:
        return english, True
    found = messages(language).get(template) or messages(language).get(english)
    if found is None:
        return Marks.of(locale_of(language)).in_text(english), False
    return with_labels(found, messages(language)), True
