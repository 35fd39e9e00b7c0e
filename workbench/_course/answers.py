"""Notebooks without the answers to their exercises, for a class."""

import re
from collections.abc import MutableMapping
from pathlib import Path
from typing import Any

_OPENING = re.compile(
    r'<details[^>]*>\s*<summary[^>]*>\s*Answer\s*</summary>|<details class=\\?"answer\\?">', re.IGNORECASE
)
_FOLD_TAG = re.compile(r"<(/?)details[^>]*>", re.IGNORECASE)


def remove_answers(notebook: MutableMapping[str, Any]) -> None:
    """Take each folded answer out of the notebook's text. Other folds stay."""
    for cell in notebook["cells"]:
        if cell["cell_type"] == "markdown":
            cell["source"] = _text_without_answers("".join(cell["source"]))


def holds_answers(path: Path) -> bool:
    return bool(_OPENING.search(path.read_text(encoding="utf-8", errors="replace")))


def _text_without_answers(text: str) -> str:
    while opening := _OPENING.search(text):
        before, after = text[: opening.start()], text[_end_of_fold(text, opening.start()) :]
        text = f"{before.rstrip()}\n\n{after.lstrip()}".strip()
    return text


def _end_of_fold(text: str, start: int) -> int:
    """An answer may hold folds of its own. One that is never closed runs to the end of the cell."""
    depth = 0
    for tag in _FOLD_TAG.finditer(text, start):
        depth += -1 if tag[1] else 1
        if depth == 0:
            return tag.end()
    return len(text)
