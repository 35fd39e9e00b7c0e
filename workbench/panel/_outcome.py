"""What a drawing function says, or why it could not draw."""

from collections.abc import Callable
from typing import Any, NamedTuple

import pandas as pd

from workbench._text import InputError, Note, labelled
from workbench._text.display import table_card


class Outcome(NamedTuple):
    sentence: str
    details: str = ""  # HTML
    error: Exception | None = None


def outcome_of(draw: Callable[[], Any]) -> Outcome:
    try:
        said = draw()
        sentence, *results = said if isinstance(said, tuple) else [said]
        details = "".join(table_card(one) if isinstance(one, pd.DataFrame) else one._repr_html_() for one in results)
    except Exception as error:  # a widget callback would swallow it
        return failure(error)
    return Outcome("" if sentence is None else labelled(str(sentence)), details)


def failure(error: Exception) -> Outcome:
    if isinstance(error, InputError):
        return Outcome(labelled(str(error)), error=error)
    return Outcome(
        Note("This panel failed with {name}: {error}", name=type(error).__name__, error=str(error)), error=error
    )
