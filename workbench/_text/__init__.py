"""Everything that a reader sees is a `Note`, and is translated where it is shown. A plain str is the user's own."""

from workbench._text.catalogue import ENGLISH, language_of, languages, locale_of
from workbench._text.display import as_html, card, listed, rounded
from workbench._text.notes import InputError, Note, capitalised, changed, reshaped, term
from workbench._text.remedies import Audience, as_in, for_python, place, to_pass
from workbench._text.speech import current, in_english, label, labelled, speaking, terms, translated

__all__ = [
    "ENGLISH", "Audience", "InputError", "Note", "as_html", "as_in", "capitalised", "card", "changed", "current",
    "for_python", "in_english", "label", "labelled", "language_of", "languages", "listed", "locale_of", "place",
    "reshaped", "rounded", "speaking", "term", "terms", "to_pass", "translated",
]  # fmt: skip
