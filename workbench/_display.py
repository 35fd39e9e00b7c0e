"""How results show themselves in Jupyter."""

import math
import re
from html import escape
from numbers import Real

import pandas as pd


def rounded(value: object, digits: int = 4) -> str:
    """A number to a few significant digits, never in e-notation at everyday sizes."""
    if value is None or isinstance(value, bool) or not isinstance(value, Real):
        return "–" if value is None else str(value)
    size = float(value)
    if math.isnan(size):
        return "–"
    if math.isinf(size):
        return "∞" if size > 0 else "−∞"
    return f"{size:,.0f}" if 10 ** (digits - 1) <= abs(size) < 1e15 else f"{size:.{digits}g}"


def card(title: str, table: pd.DataFrame | None = None, *notes: str, index: bool = True, header: bool = True) -> str:
    """A heading, a table and notes as HTML. All text is escaped, and is not read as TeX."""
    parts = [f"<p><strong>{escape(title)}</strong></p>"]
    if table is not None:
        cells = table.map(rounded)
        html = cells.to_html(border=0, index=index, header=header)
        is_prose = cells.size and cells.map(len).max(axis=None) > 32
        parts.append(re.sub("<(t[dh])>", r'<\1 style="text-align: left">', html) if is_prose else html)
    parts += [f"<p><small>{escape(note)}</small></p>" for note in notes if note]
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'
