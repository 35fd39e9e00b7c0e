"""An assessment as HTML: the traits and what to doubt, with each fit folded beneath."""

from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from workbench import fitting
from workbench._text import Note, card, fold, term
from workbench.assessment._traits import TRAITS


def traits_card(
    traits: Mapping[str, float], sources: Mapping[str, str], with_gear: Mapping[str, float], *notes: str
) -> str:
    names = [name for name in TRAITS if name in traits or name in with_gear]
    rows = [(traits.get(name, "–"), term(sources[name]) if name in traits else "–") for name in names]
    table = pd.DataFrame(rows, [TRAITS[name].meaning for name in names], ["value", "source"])
    if with_gear:
        table[Note("allowing for the gear, as the advice does")] = [with_gear.get(name, "–") for name in names]
    return card(Note("Traits"), table, *notes) if names else card(Note("No traits are known"), None, *notes)


def comparison_cards(comparisons: Mapping[str, fitting.Comparison], said: list[str]) -> str:
    return "".join(
        replace(one, notes=tuple(note for note in one.notes if note not in said))._repr_html_()
        for one in comparisons.values()
    )


def folded_fits(descriptions: list[fitting.Description], fits: Mapping[str, fitting.Fit]) -> str:
    read = [
        card(Note("How the table is read"), pd.Series(one.facts()).to_frame(), header=False) for one in descriptions
    ]
    folded = "".join([*read, *(fit._repr_html_() for fit in fits.values())])
    return fold(Note("Each fit, with its intervals and notes"), folded) if folded else ""
