"""What a translation must share with its English."""

import re
from collections import Counter

from workbench._text import REFERENCE, speaking, with_local_numbers

_FORMULA = r"(?s)(?<!\\)\$\$.*?\$\$|(?<!\\)\$.*?(?<!\\)\$"
_KEPT = {
    "placeholders": r"(?<![\w^}\\])\{\d+\}",
    "code": r"`[^`]*`|(?<![\w-])--[a-z][a-z-]+|\b[a-z_]+=(?=\S)",
    "links": r"\]\([^)]*\)",
    "formulas": _FORMULA,
    "layout": r"(?m)^#+ |^\s*[-|]|^\d+\. |\|(?!\Z)|\*\*",
}
_NUMBER = r"\d+(?:[.,]\d+)*"


def differences(english: str, translation: str, language: str) -> list[str]:
    found = []
    for kind, pattern in _KEPT.items():
        ours, theirs = (_counted(pattern, text) for text in (english, translation))
        if ours != theirs:
            found.append(f"{kind} differ, {[*(ours - theirs)]} against {[*(theirs - ours)]}")
    with speaking(language):
        ours = _counted(_NUMBER, _as_due(_prose(english).replace('"', " ")))
    theirs = _counted(_NUMBER, _prose(translation))
    if ours != theirs:
        found.append(f"numbers differ, {[*(ours - theirs)]} against {[*(theirs - ours)]}")
    return found


def _counted(pattern: str, text: str) -> Counter[str]:
    """Words within a formula are translated."""
    return Counter(re.sub(r"\\text\{[^}]*\}", r"\\text{}", one) for one in re.findall(pattern, text))


def _prose(text: str) -> str:
    return re.sub("|".join([_FORMULA.removeprefix("(?s)"), _KEPT["code"], _KEPT["links"], r"\{\d+\}"]), " ", text)


def _as_due(english: str) -> str:
    """Numbers as the translation must write them. A link that is named after a section keeps its point."""
    parts = re.split(rf"({REFERENCE}|\[\d[\d.–]*\. )", english)
    return "".join(part if place % 2 else with_local_numbers(part) for place, part in enumerate(parts))
