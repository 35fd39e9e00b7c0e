"""Figures and tables that stay out of a reader's way until asked for."""

import base64
from dataclasses import dataclass
from html import escape
from typing import Any

import pandas as pd

from workbench._text import as_html, fold
from workbench._text.display import table_card
from workbench.figures._style import Figure


@dataclass(frozen=True, eq=False, repr=False)
class _Folded:
    title: str
    parts: tuple[Any, ...]

    def __repr__(self) -> str:
        return self.title

    def _repr_html_(self) -> str:
        return fold(self.title, "".join(map(_part_as_html, self.parts)))


def folded(title: str, *parts: Any) -> _Folded:
    """Paragraphs of text, figures, tables and results, shown in Jupyter as one line that unfolds.

    >>> from workbench import figures
    >>> figures.folded("More", "A paragraph that stays hidden until it is asked for.")
    More
    """
    return _Folded(title, parts)


def _part_as_html(part: Any) -> str:
    if isinstance(part, str):
        return f'<p class="mathjax_ignore">{as_html(part)}</p>'
    if isinstance(part, Figure):
        picture = base64.b64encode(part.png()).decode()
        return f'<img src="data:image/png;base64,{picture}" alt="{escape(part.describe())}" width="780">'
    if isinstance(part, pd.DataFrame):
        return table_card(part)
    return part._repr_html_()
