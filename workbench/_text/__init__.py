"""Everything that a reader sees is a `Note`, and is translated where it is shown. A plain str is the user's own."""

from workbench._text.catalogue import ENGLISH, language_of, languages, locale_of
from workbench._text.display import as_html, card, fold, listed, rounded
from workbench._text.notes import (
    InputError,
    Note,
    as_warning,
    assumption,
    at_level,
    capitalised,
    changed,
    kind_of,
    reshaped,
    term,
    warning,
    without_unit,
)  # fmt: skip
from workbench._text.remedies import Audience, as_in, for_python, place, to_pass
from workbench._text.speech import current, in_english, label, labelled, speaking, terms, translated

__all__ = [
    "ENGLISH", "Audience", "InputError", "Note", "as_html", "as_in", "as_warning", "assumption",
    "at_level", "capitalised", "card", "changed", "current", "fold", "for_python", "in_english", "kind_of", "label",
    "labelled", "language_of", "languages", "listed", "locale_of", "place", "reshaped", "rounded", "speaking", "term",
    "terms", "to_pass", "translated", "warning", "without_unit",
]  # fmt: skip
