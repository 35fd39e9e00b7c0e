"""The stock that a `Source` and a `DataForm` stand for."""

import json
from functools import lru_cache
from pathlib import Path
from typing import Any

from workbench._base.released import with_one_sheet_key
from workbench._text import Audience, Note

SIMULATED, TYPED = Note("simulated sample"), Note("typed values")
EXAMPLE_TRAITS = {"l_inf": 70, "k": 0.3, "t0": -0.4, "weight_a": 1.2e-5, "weight_b": 3, "maturity_length": 40}
_QUICK = {"draws": 200}  # for the examples, which nobody acts on
_WITHOUT_CONTROLS = ("draws", "steepness", "heritability")


def is_stock_file(source: Any) -> bool:
    return str(source).lower().endswith(".toml")


def as_json(choices: dict[str, Any]) -> str:
    return json.dumps(choices, ensure_ascii=False, sort_keys=True)


def choices_for(source: str, held: str) -> dict[str, Any]:
    """All that is chosen for this source, with every file under ``more``. Choices for another do not carry over."""
    from workbench import assessment

    choices = json.loads(held)
    choices = choices if choices.get("source", source) == source else {}
    if is_stock_file(source):
        saved = assessment.read_stock(source)
        advice = {name: value for name, value in saved.get("advice", {}).items() if name in _WITHOUT_CONTROLS}
        return (choices if "source" in choices else saved | choices) | {"advice": advice}
    choices["files"] = {path: with_one_sheet_key(options) for path, options in choices.get("files", {}).items()}
    if source in assessment.PUBLISHED:
        return {"species": source, **choices}
    if source == TYPED:
        return {"traits": {} if choices.get("more") else dict(EXAMPLE_TRAITS), **choices}
    if source == SIMULATED:
        return choices if choices.get("more") else {**choices, "advice": _QUICK}
    return choices | {"more": list(dict.fromkeys([source, *choices.get("more", [])]))}


def choices_in_words(source: str, held: str) -> str:
    from workbench.assessment import in_words

    return in_words(choices_for(source, held))


def stock_from(source: str, choices: str = "{}") -> Any:
    """The `Assessment` of a table's file, a stock file, "simulated sample", "typed values", or a published species.

    >>> from workbench import panel
    >>> panel.stock_from("Barbado").traits["l_inf"]
    90.6
    """
    chosen = choices_for(source, choices)
    return _stock_from(source == SIMULATED, as_json(chosen), stamps(chosen))


def stamps(choices: dict[str, Any]) -> tuple[int, ...]:
    return tuple(Path(path).stat().st_mtime_ns if Path(path).is_file() else 0 for path in choices.get("more", []))


@lru_cache(1)
def reword() -> Audience:
    from workbench.assessment import LABELS

    places = {name: "“" + label + "”" for name, label in LABELS.items()}
    places |= {"column": Note("the role “count of fish”"), "traits": Note("type them under “Known traits”")}
    places["accept"] = Note("press “I changed this file myself”")
    return Audience(places, Note("use"))


@lru_cache(4)
def _stock_from(is_simulated: bool, choices: str, _: tuple[int, ...]) -> Any:
    from workbench import assessment, fitting

    return assessment.assessed(json.loads(choices), reword(), fitting.simulated_sample() if is_simulated else None)
