"""Finds the English that a Portuguese reader would meet."""

import logging
import re
from contextlib import contextmanager
from functools import cache

import pandas as pd
from matplotlib.text import Text

from workbench import figures, published
from workbench._text import speaking, translated
from workbench._text.catalogue import FOLDER, read
from workbench._text.display import table_html


def words(text):
    return set(re.findall(r"(?<![\w.])[^\W\d_]{2,}(?![\w=(])", text.lower()))


@cache
def english_words():
    """Those of the English texts that no translation uses. So Barbado and Pauly are not among them."""
    catalogue = read(sorted((FOLDER / "pt").rglob("*.po")))
    prose = re.sub(
        r"\]\([^)]*\)|`[^`]*`|\$[^$]*\$",
        " ",
        "\n".join(new for old, new in catalogue.items() if new != old or (" " in old and old.istitle())),
    )
    return words("\n".join(old for old, new in catalogue.items() if new != old)) - words(prose)


@cache
def journals():
    """They are data, and stay as they were published."""
    return [*published.portfolio().count("journal").index, *published.table("campos2021-I.1").iloc[:, 0]]


class _Untranslated(logging.Handler):
    def __init__(self):
        super().__init__()
        self.found = {}

    def emit(self, record):
        (text,) = record.args
        if any(name.startswith(text.rstrip("…")) for name in journals()):
            return
        if words(re.sub(r"'[^']*'|\$[^$]*\$|\S+\.[a-z]{3,5}\b", " ", text)) & english_words():
            self.found[text] = record.msg.partition(":")[0]


@contextmanager
def in_portuguese():
    """Yield what stays English in the block: each plain str, and each template that has no translation."""
    log, handler = logging.getLogger("workbench.language"), _Untranslated()
    log.addHandler(handler)
    log.setLevel(logging.DEBUG)
    try:
        with speaking("pt"):
            yield handler.found
    finally:
        log.removeHandler(handler)
        log.setLevel(logging.NOTSET)


def show(output):
    """Translate what a cell's result shows, without changing it."""
    if isinstance(output, figures.Figure):
        with speaking("en"):
            output.draw_without_rendering()
        for text in output.findobj(Text):
            translated(text.get_text() if text.get_visible() else "")
    elif hasattr(output, "parts") and not isinstance(output, str):  # a fold
        translated(output.title)
        for part in output.parts:
            translated(part) if isinstance(part, str) else show(part)
    elif isinstance(output, pd.DataFrame):
        table_html(output, with_names=False)
    elif hasattr(output, "_repr_html_"):
        output._repr_html_()
