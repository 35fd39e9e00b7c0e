"""Readers' languages. Models speak English, and their words are translated once, where they are shown."""

from workbench._text.catalogue import ENGLISH, FOLDER, checked, language_of, languages, locale_of, read
from workbench._text.notes import InputError, Note, reshaped, term
from workbench._text.numbers import REFERENCE
from workbench._text.speech import (
    as_written,
    current,
    in_english,
    local_date,
    message,
    speak,
    speaking,
    translated,
    translated_html,
    with_local_numbers,
)
from workbench._text.splitting import sentences

__all__ = [
    "ENGLISH",
    "FOLDER",
    "REFERENCE",
    "InputError",
    "Note",
    "as_written",
    "checked",
    "current",
    "in_english",
    "language_of",
    "languages",
    "local_date",
    "locale_of",
    "message",
    "read",
    "reshaped",
    "sentences",
    "speak",
    "speaking",
    "term",
    "translated",
    "translated_html",
    "with_local_numbers",
]
