"""Progress bars, in the reader's language, and only where someone is watching."""

import sys
from collections.abc import Iterable
from typing import Any

from tqdm import tqdm

from workbench._text import ENGLISH, current, term, translated


def progress_bar(
    steps: Iterable[Any] | None = None, *, title: str = "", unit: str = "", wanted: bool = True, **options: Any
) -> tqdm:
    """A bar that shows in a terminal and in Jupyter, but not in a log or a pipe. ``options`` are tqdm's."""
    if not (wanted and _is_watched()):
        options["disable"] = True  # never False, which would overrule the TQDM_DISABLE that reports run under
    if current() != ENGLISH:  # leave out the rate, which tqdm writes with a decimal point in any language
        options.setdefault("bar_format", "{l_bar}{bar}| {n_fmt}/{total_fmt} [{elapsed}<{remaining}]")
    return tqdm(steps, desc=translated(title), unit=f" {translated(term(unit))}", **options)


def _is_watched() -> bool:
    jupyter = sys.modules.get("ipykernel.iostream")
    in_notebook = jupyter is not None and isinstance(sys.stderr, jupyter.OutStream)
    return in_notebook or (sys.stderr is not None and sys.stderr.isatty())
