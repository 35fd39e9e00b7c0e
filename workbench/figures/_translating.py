"""A figure's words and numbers in the reader's language. The labels of its data stay as saved files have them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from matplotlib.category import StrCategoryFormatter
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.ticker import FixedFormatter, Formatter, FuncFormatter

from workbench._text import ENGLISH, current, translated
from workbench._text.speech import local_marks

NAMING = (FixedFormatter, FuncFormatter, StrCategoryFormatter)
"""The formatters whose ticks are names. The others write numbers."""


@dataclass
class _TranslatedTicks:
    """It stands in for one method, since matplotlib and drawing code both go by a formatter's class."""

    formatter: Formatter

    def __call__(self, values: Sequence[float]) -> list[str]:
        texts = map(str, type(self.formatter).format_ticks(self.formatter, list(values)))
        return list(map(translated if isinstance(self.formatter, NAMING) else local_marks().in_text, texts))


def translate(figure: Figure) -> None:
    """It may be called again after more is drawn."""
    if current() == ENGLISH:
        return
    texts = list(figure.texts)
    for ax in _all_axes(figure.axes):
        texts += [child for child in ax.get_children() if isinstance(child, Text)]
        if legend := ax.get_legend():
            texts += [legend.get_title(), *legend.get_texts()]
        for axis in [ax.xaxis, ax.yaxis, *([ax.zaxis] if ax.name == "3d" else [])]:
            texts.append(axis.label)
            for formatter in (axis.get_major_formatter(), axis.get_minor_formatter()):
                formatter.format_ticks = _TranslatedTicks(formatter)
    for text in texts:
        text.set_text(translated(text.get_text()))


def _all_axes(axes: Sequence[Any]) -> Iterator[Any]:
    for ax in axes:
        yield ax
        yield from _all_axes(ax.child_axes)
