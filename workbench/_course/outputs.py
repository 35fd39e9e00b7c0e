"""Choosing the language in a notebook, so that what its cells show is translated too."""

import builtins
import os
import re
import sys
import warnings
from functools import partial
from numbers import Real
from typing import Any

import pandas as pd

from workbench._course.settings import VARIABLE
from workbench._text import ENGLISH, InputError, current, speak, translated, translated_html, with_local_numbers

_NAME_IN_CODE = re.compile(r"(?<=>)[a-z][a-z\d_]*(?=</th>)")
_NUMBER_IN_CELL = re.compile(r"(?<=<td>)-?\d+\.\d+(?:e[-+]\d+)?(?=</td>)")
_usual_warning = warnings.formatwarning


def set_language(language: str) -> None:
    """Show figures, panels, tables and messages in this language, such as "pt". Data and code stay in English."""
    speak(language)
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if shell is not None and current() != ENGLISH:
        _translate_outputs(shell)


def _translate_outputs(shell: Any) -> None:
    from IPython.core.formatters import HTMLFormatter

    class Translating(HTMLFormatter):
        def __call__(self, result: Any) -> Any:
            html = super().__call__(result)
            return _as_shown(result, html) if isinstance(html, str) else html

    formatters = shell.display_formatter.formatters
    formatters["text/html"] = Translating(
        parent=shell.display_formatter, type_printers=formatters["text/html"].type_printers
    )
    shell.user_ns["print"] = _print
    shell.set_custom_exc((InputError,), _show_error)
    warnings.formatwarning = _warning


def _as_shown(result: Any, html: str) -> str:
    if not isinstance(result, pd.DataFrame) or current() == ENGLISH:
        return translated_html(html)
    if "headings" in result.attrs:  # a user's own table, whose words are theirs
        return _NUMBER_IN_CELL.sub(lambda number: with_local_numbers(number[0]), html)
    if VARIABLE not in os.environ:  # outside a report, a student will type these names
        html = _NAME_IN_CODE.sub(_with_name_in_code, html)
    # A table may hold anything, such as papers' titles.
    return translated_html(html, partial(translated, most_unknown=2))


def _with_name_in_code(name: re.Match[str]) -> str:
    return name[0] if translated(name[0]) == name[0] else f"{name[0]}<br><code>{name[0]}</code>"


def _print(*values: Any, **options: Any) -> None:
    """A lesson's own lines are translated. Anything else is printed as Python has it."""
    line = " ".join(map(str, values))
    is_for_reader = not options and " " in line and all(isinstance(value, str | Real) for value in values)
    if is_for_reader and not re.search(r"\d,\d{1,2}(?!\d)|[\[\]{}]", line):  # a file's lines, or Python's own values
        builtins.print(translated(line, most_unknown=0))
    else:
        builtins.print(*values, **options)


def _show_error(shell: Any, kind: type, error: InputError, traceback: Any, tb_offset: Any = None) -> None:
    """The English stays above the translation, since it names the arguments as they must be typed."""
    if current() != ENGLISH:
        error.add_note(translated(str(error)))
    shell.showtraceback((kind, error, traceback), tb_offset=tb_offset)


def _warning(message: Any, category: type[Warning], filename: str, lineno: int, line: str | None = None) -> str:
    text = translated(str(message)) if issubclass(category, UserWarning) else message
    return _usual_warning(text, category, filename, lineno, line)
