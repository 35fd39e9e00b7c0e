"""Controls that several notebooks share, so that each has one label and one range."""

from dataclasses import replace
from typing import Any

from workbench import climate
from workbench._base.checks import one_of
from workbench._text import Note
from workbench.panel._controls import Choice, Control, Seed, Slider

_SHARED: list[Control] = [
    Slider("beta", Note("β growth time scale (years)"), 2, 1, 12, 0.25),
    Slider("l_inf", Note("L∞ asymptotic length (cm)"), 90, 10, 200, 0.1),
    Slider("quali", Note("Quali fecundity (young/kg)"), 2, 0.1, 4, 0.1),
    Slider("encounter", Note("γ effort (chance found per boat)"), 0.5, 0, 1, 0.01),
    Choice("boats", Note("NB effort (boats)"), 1, (1, 2, 3, 4, 5, 8, 15, 30, 60, 160, 500, 1000), ordered=True),
    Slider("min_length", Note("LC minimum size (cm)"), 60, 0, 150, 1.0),
    Slider("care_deficit", Note("α care deficit (males²/year)"), 0, 0, 260, 1),
    Slider("males", Note("P start: adults of each sex"), 0, 0, 56, 1),
    Slider("larvae", Note("g₂ start: larvae (thousands)"), 25, 0, 200, 1),
    Choice("species", Note("Species"), "Triportheus angulatus", list(climate.SPECIES)),
    Choice("scenario", Note("IPCC scenario"), "RCP8.5", list(climate.SCENARIOS), ordered=True),
    Slider("alpha", Note("α least possibility"), 0.05, 0.01, 1, 0.01),
    Seed(),
]
_BY_NAME = {control.name: control for control in _SHARED}


def controls(**values: Any) -> list[Control]:
    """The usual controls for these names, starting at these values: ``controls(beta=2, seed=1)``.

    >>> from workbench import panel
    >>> [control.label for control in panel.controls(beta=2, seed=1)]
    ['β growth time scale (years)', 'Random seed']
    """
    return [replace(_BY_NAME[one_of("control", name, _BY_NAME)], value=value) for name, value in values.items()]
