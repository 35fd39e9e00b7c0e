"""An assessment as HTML: the traits and what to doubt, with each fit folded beneath."""

import re
from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from workbench import fitting
from workbench._text import Note, card
from workbench.assessment._traits import TRAITS

_DOUBT = re.compile("too (low|high)|poorly|extrapolation|far from|would be|stop at|age–length key|left out")


def traits_card(
    traits: Mapping[str, float],
    sources: Mapping[str, str],
    with_gear: Mapping[str, float],
    notes: list[str],
    fits: Mapping[str, fitting.Fit],
) -> str:
    """The doubts of the ``fits`` stand beside the traits. What merely tells how they were made does not."""
    names = [name for name in TRAITS if name in traits or name in with_gear]
    rows = [(traits.get(name, "–"), sources.get(name, "–") if name in traits else "–") for name in names]
    doubts: dict[str, str] = {}
    for name, fit in fits.items():
        for note in fit.notes:
            if _DOUBT.search(note) and note not in notes:
                doubts.setdefault(note, f"{name}: {note}")
    table = pd.DataFrame(rows, [TRAITS[name].meaning for name in names], ["value", "source"])
    if with_gear:
        table["allowing for the gear, as the advice does"] = [with_gear.get(name, "–") for name in names]
    return card(
        Note("Traits") if names else Note("No traits are known"),
        table if names else None,
        *dict.fromkeys(notes),
        *doubts.values(),
    )


def comparison_cards(comparisons: Mapping[str, fitting.Comparison], said: list[str]) -> str:
    return "".join(
        replace(one, notes=tuple(note for note in one.notes if note not in said))._repr_html_()
        for one in comparisons.values()
    )


def folded_fits(descriptions: list[fitting.Description], fits: Mapping[str, fitting.Fit]) -> str:
    read = [
        card(Note("How the table is read"), pd.Series(one._facts()).to_frame(), header=False) for one in descriptions
    ]
    folded = "".join([*read, *(fit._repr_html_() for fit in fits.values())])
    return f"<details><summary>Each fit, with its intervals and notes</summary>{folded}</details>" if folded else ""
