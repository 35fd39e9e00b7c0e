"""How results show themselves in Jupyter."""

import math
import re
from collections.abc import Callable, Collection, Iterable
from html import escape
from numbers import Real
from typing import TYPE_CHECKING, Any

from workbench._text.catalogue import ENGLISH
from workbench._text.notes import Note, at_level, term
from workbench._text.speech import current, labelled, local_marks, terms, translated

if TYPE_CHECKING:
    import pandas as pd


def rounded(value: object, digits: int = 4) -> str:
    """A number to a few significant digits, never in e-notation at everyday sizes."""
    if value is None or isinstance(value, bool) or not isinstance(value, Real):
        return "–" if value is None else str(value)
    size = float(value)
    if not math.isfinite(size):
        return "–" if math.isnan(size) else "∞" if size > 0 else "−∞"
    is_large = 10 ** (digits - 1) <= abs(size) < 1e15
    return Note("{size:,.0f}", size=size) if is_large else Note("{size:.{digits}g}", size=size, digits=digits)


def listed(items: Iterable[object], joiner: str = "and", most: int = 8, *, quoted: bool = True) -> Note:
    """As "'F', 'M' and 3 more". Notes and numbers are bare, and the user's texts are in quotes if ``quoted``."""
    words = [_in_list(item, quoted) for item in items]
    if len(words) > most:
        words[most - 1 :] = [Note("{n:,} more", n=len(words) - most + 1)]
    if len(words) < 2:
        return Note.join(words)
    both: dict[str, Any] = {"first": Note.join(", ", words[:-1]), "last": words[-1]}
    return Note("{first} or {last}", **both) if joiner == "or" else Note("{first} and {last}", **both)


def _in_list(item: object, quoted: bool) -> object:
    if isinstance(item, str) and not isinstance(item, Note) and quoted:
        return Note("{text!r}", text=item[:40])
    return Note("{size:.12g}", size=item) if isinstance(item, float) else item


def as_html(text: str) -> str:
    """A note in the reader's language and with labels, or a user's own text, to stand between tags."""
    return escape(translated(labelled(text)))


def fold(title: str, html: str) -> str:
    return f"<details><summary>{as_html(title)}</summary>{html}</details>"


def card(
    title: str,
    table: "pd.DataFrame | None" = None,
    *notes: str,
    index: bool = True,
    header: bool = True,
    theirs: Collection[str] = (),
    words: Collection[Any] = (),
) -> str:
    """A heading, a table and notes as HTML, in the reader's language. Text is escaped, and is not read as TeX.

    Headings are our own terms, but on the axes that are ``theirs``, "index" or "columns". Of the cells, only notes are
    translated, and the columns named in ``words``.
    """
    parts = [f"<p><strong>{as_html(title)}</strong></p>"]
    if table is not None:
        cells = table.astype(object)
        for place, name in enumerate(table.columns):
            column = [term(cell) if name in words else cell for cell in cells.iloc[:, place]]
            cells.isetitem(place, [translated(labelled(rounded(cell))) for cell in column])
        for axis in ("index", "columns"):
            heading = _heading if axis in theirs else _our_heading
            cells = cells.rename(heading, axis=axis)
            cells = cells.rename_axis(list(map(heading, getattr(cells, axis).names)), axis=axis)
        html = cells.to_html(border=0, index=index, header=header)
        is_prose = cells.size and cells.map(len).max(axis=None) > 32
        parts.append(re.sub("<(t[dh])>", r'<\1 style="text-align: left">', html) if is_prose else html)
    for note in filter(None, notes):
        tag = "strong" if at_level("warning", [note]) else "small"
        parts.append(f"<p><{tag}>{as_html(note)}</{tag}></p>")
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def table_card(table: "pd.DataFrame") -> str:
    """The `card` of a table that may be ours or the user's."""
    return card("", _with_terms(table, lambda name: name), theirs=("index", "columns"))


def _with_terms(table: "pd.DataFrame", show: Callable[[Any], Any]) -> "pd.DataFrame":
    """A copy with notes for our own `terms`, and each heading as ``show`` gives it."""
    import pandas as pd

    ours: Callable[[Any], list[Any]] = list if table.attrs.get("headings") else terms  # a file's words are the user's
    copy = table.copy()
    for place, kind in enumerate(table.dtypes):
        if pd.api.types.is_string_dtype(kind):
            copy.isetitem(place, pd.Series(ours(table.iloc[:, place]), dtype=object).map(_heading).to_numpy())
    for axis, headings in zip(("index", "columns"), table.axes, strict=True):
        levels = [list(map(show, ours(headings.get_level_values(level)))) for level in range(headings.nlevels)]
        names = list(map(_heading, terms(headings.names)))
        setattr(copy, axis, pd.MultiIndex.from_arrays(levels, names=names) if levels[1:] else pd.Index(*levels))
        getattr(copy, axis).names = names
    return copy


def table_html(table: "pd.DataFrame", with_names: bool) -> str:
    """Any table as pandas shows it, in the reader's language. ``with_names`` puts our names under their labels."""
    import pandas as pd

    most = pd.get_option("display.max_rows")
    html = _with_terms(table, _with_name if with_names else _heading).to_html(
        notebook=True,
        decimal=local_marks().decimal,
        max_rows=pd.get_option("display.min_rows") if most and len(table) > most else None,
        max_cols=pd.get_option("display.max_columns"),
    )
    return re.sub(r"\x02(\w+)\x03", r"<br><code>\1</code>", html)


def _with_name(name: Any) -> Any:
    is_labelled = isinstance(name, Note) and re.fullmatch(r"[a-z]\w*", name) and _heading(name) != name
    return f"{_heading(name)}\x02{name}\x03" if is_labelled else _heading(name)  # marks that escaping leaves alone


def _heading(name: Any) -> Any:
    if isinstance(name, float) and math.isfinite(name) and current() != ENGLISH:
        name = Note("{size:.6g}", size=name)
    return translated(labelled(name)) if isinstance(name, str) else name


def _our_heading(name: Any) -> Any:
    return _heading(term(name))
