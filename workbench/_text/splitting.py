"""Sentences are the unit of translation, since models join them in many ways."""

import re

from workbench._text.numbers import QUOTED

_ABBREVIATION = r"\b(?:al|e\.g|i\.e|eqs?|Eqs?|Figs?|vs|spp?)\. |\.\.\. "
_END = re.compile(rf"{QUOTED}|{_ABBREVIATION}|(?P<end>[.?!] +)(?=\S)")


def sentences(text: str) -> list[str]:
    """Each keeps the spaces that follow it, so that together they are the text."""
    ends = [found.end() for found in _END.finditer(text) if found["end"]]
    return [text[start:end] for start, end in zip([0, *ends], [*ends, len(text)], strict=True)]
