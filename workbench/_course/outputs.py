"""Choosing the language in a notebook, so that what its cells show is translated too."""

import builtins
import os
import sys
import warnings
from numbers import Real
from typing import Any

import pandas as pd

from workbench._course.settings import VARIABLE
from workbench._text import ENGLISH, InputError, Note, current, translated
from workbench._text.display import table_html
from workbench._text.speech import speak

_usual_warning = warnings.formatwarning


def set_language(language: str) -> None:
    """Show figures, panels, tables and messages in this language, such as "pt". Data and code stay in English.

    >>> import workbench
    >>> workbench.set_language("pt")
    >>> workbench.set_language("en")
    """
    speak(language)
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if shell is not None and current() != ENGLISH:
        shell.display_formatter.formatters["text/html"].for_type(pd.DataFrame, _table)
        shell.user_ns["print"] = _print
        shell.set_custom_exc((InputError,), _show_error)
        warnings.formatwarning = _warning


def _table(table: Any) -> str:
    """Outside a report, a student will type the names of its rows and columns, so those are shown too."""
    return table._repr_html_() if current() == ENGLISH else table_html(table, with_names=VARIABLE not in os.environ)


def _print(*values: Any, **options: Any) -> None:
    """A line that holds a note is for the reader. Anything else is printed as Python has it."""
    if any(isinstance(value, Note) for value in values):
        values = tuple(translated(Note.join([value])) if isinstance(value, Note | Real) else value for value in values)
    builtins.print(*values, **options)


def _show_error(shell: Any, kind: type, error: InputError, traceback: Any, tb_offset: Any = None) -> None:
    """The English stays above the translation, since it names the arguments as they must be typed."""
    if VARIABLE in os.environ:  # a report shows the message alone
        error.args = (translated(str(error)),)
    elif current() != ENGLISH:
        error.add_note(translated(str(error)))
    shell.showtraceback((kind, error, traceback), tb_offset=tb_offset)


def _warning(message: Any, category: type[Warning], filename: str, lineno: int, line: str | None = None) -> str:
    return _usual_warning(translated(str(message)), category, filename, lineno, line)
