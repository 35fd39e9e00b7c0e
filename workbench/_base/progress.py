"""Progress bars in the reader's language."""

from typing import Any

from workbench._text import ENGLISH, current, translated


def bar_words(title: str = "", *, unit: str) -> dict[str, Any]:
    """Arguments for tqdm, which would write a rate with a decimal point in any language."""
    words = {"desc": translated(title), "unit": f" {translated(unit)}"}
    if current() != ENGLISH:
        words["bar_format"] = "{l_bar}{bar}| {n_fmt}/{total_fmt} [{elapsed}<{remaining}]"
    return words
