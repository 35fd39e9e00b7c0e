"""The stock that a `Source` and a `DataForm` stand for."""

import json
from functools import lru_cache
from pathlib import Path
from typing import Any

from workbench._text import Audience, Note
from workbench._text.labels import FIELDS

SIMULATED, TYPED = Note("simulated sample"), Note("typed values")
EXAMPLE_TRAITS = {"l_inf": 70, "k": 0.3, "t0": -0.4, "weight_a": 1.2e-5, "weight_b": 3, "maturity_length": 40}


def choices_for(source: str, as_json: str) -> dict[str, Any]:
    """Choices that were made for another source do not carry over."""
    choices = json.loads(as_json)
    choices = choices if choices.get("source", source) == source else {}
    return {"traits": dict(EXAMPLE_TRAITS), **choices} if source == TYPED else choices


def choices_in_words(source: str, as_json: str) -> str:
    from workbench._course.choices import in_words

    return in_words(choices_for(source, as_json))


def stock_from(source: str, choices: str = "{}") -> Any:
    """The `Assessment` of a file, of "simulated sample", of "typed values", or of a published species by its name.

    >>> from workbench import panel
    >>> panel.stock_from("Barbado").traits["l_inf"]
    90.6
    """
    files = [source, *choices_for(source, choices).get("more", [])]
    return _stock_from(source, choices, tuple(Path(path).stat().st_mtime_ns for path in files if Path(path).is_file()))


_PLACES = {name: "“" + label + "”" for name, label in FIELDS.items()}
_PLACES |= {"column": Note("the role “count of fish”"), "traits": Note("type them under “Known traits”")}
reword = Audience(_PLACES, Note("use"))


@lru_cache(4)
def _stock_from(source: str, as_json: str, _: tuple[int, ...]) -> Any:
    from workbench import fitting, species
    from workbench._course.choices import assessed

    choices = choices_for(source, as_json)
    published = {fish.name: fish for fish in vars(species).values() if isinstance(fish, species.Species)}
    if source in published:
        return assessed(None, choices, reword, species=published[source])
    data = fitting.simulated_sample() if source == SIMULATED else None if source == TYPED else source
    return assessed(data, choices, reword)
