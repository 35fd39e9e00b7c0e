"""What a translation must share with its English."""

import re
from collections import Counter

from workbench._text import locale_of
from workbench._text.labels import with_labels
from workbench._text.numbers import REFERENCE, Marks

_FORMULA = r"(?s)(?<!\\)\$\$.*?\$\$|(?<!\\)\$.*?(?<!\\)\$"
_FIELD = r"\{\w+[^{}]*(?:\{\w+\}\w?)?\}"
_KEPT = {
    "code": r"`[^`]*`|(?<![\w-])--[a-z][a-z-]+|\b[a-z_]+=(?=\S)",
    "links": r"\]\([^)]*\)",
    "formulas": _FORMULA,
    "layout": r"(?m)^#+ |^\s*[-|]|^\d+\. |\|(?!\Z)|\*\*",
}
_NUMBER = r"\d+(?:[.,]\d+)*"


def differences(english: str, translation: str, language: str) -> list[str]:
    both = (english, translation)
    counts = {kind: [_counted(pattern, text) for text in both] for kind, pattern in _KEPT.items()}
    counts["placeholders"] = [_counted(_FIELD, re.sub(_FORMULA, " ", text)) for text in both]
    due = [_counted(_NUMBER, _as_due(_prose(text), language)) for text in (english, with_labels(english))]
    given = _counted(_NUMBER, _prose(translation))
    counts["numbers"] = [given if given in due else due[0], given]  # a label, such as t₀, may hide a number
    return [
        f"{kind} differ, {[*(ours - theirs)]} against {[*(theirs - ours)]}"
        for kind, (ours, theirs) in counts.items()
        if ours != theirs
    ]


def _counted(pattern: str, text: str) -> Counter[str]:
    """Words within a formula are translated."""
    return Counter(re.sub(r"\\text\{[^}]*\}", r"\\text{}", one) for one in re.findall(pattern, text))


def _prose(text: str) -> str:
    return re.sub("|".join([_FORMULA.removeprefix("(?s)"), _KEPT["code"], _KEPT["links"], _FIELD]), " ", text)


def _as_due(english: str, language: str) -> str:
    """Numbers as the translation must write them. A link that is named after a section keeps its point."""
    parts = re.split(rf"({REFERENCE}|\[\d[\d.–]*\. )", english.replace('"', " "))
    marks = Marks.of(locale_of(language))
    return "".join(part if place % 2 else marks.in_text(part) for place, part in enumerate(parts))
