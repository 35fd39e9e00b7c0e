"""How results show themselves in Jupyter."""

import math
import re
from collections.abc import Iterable
from html import escape
from numbers import Real

import pandas as pd

from workbench._text.labels import label, labelled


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


def listed(items: Iterable[object], joiner: str = "and", most: int = 8) -> str:
    """Texts in quotes and numbers bare, as in "'F', 'M' and 3 more"."""
    words = [repr(item[:40]) if isinstance(item, str) else _number_or_text(item) for item in items]
    if len(words) > most:
        words[most - 1 :] = [f"{len(words) - most + 1:,} more"]
    return f"{', '.join(words[:-1])} {joiner} {words[-1]}" if len(words) > 1 else "".join(words)


def _number_or_text(item: object) -> str:
    return f"{item:.12g}" if isinstance(item, float) else str(item)


def card(
    title: str,
    table: pd.DataFrame | None = None,
    *notes: str,
    index: bool = True,
    header: bool = True,
    names: bool = False,
) -> str:
    """A heading, a table and notes as HTML, with labels for identifiers. Text is escaped, and is not read as TeX.

    With ``names``, each row begins with a name as it was published, which is not translated.
    """
    parts = [f"<p><strong>{escape(labelled(title))}</strong></p>"]
    if table is not None:
        cells = table.map(lambda value: labelled(rounded(value))).rename(index=label, columns=label)
        cells = cells.rename_axis(index=label, columns=label)
        html = cells.to_html(border=0, index=index, header=header)
        html = re.sub(r"<tr>\s*<t[dh]", r'\g<0> translate="no"', html) if names else html
        is_prose = cells.size and cells.map(len).max(axis=None) > 32
        parts.append(
            re.sub('<(t[dh](?: translate="no")?)>', r'<\1 style="text-align: left">', html) if is_prose else html
        )
    parts += [f"<p><small>{escape(labelled(note))}</small></p>" for note in notes if note]
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'
