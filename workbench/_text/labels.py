"""What a reader is shown in place of an identifier. Tables and arguments keep their own names.

A label has no unit, since one name may head a table of values or of their changes. Names of one letter have none: F may
be a fishing mortality, or the females.
"""

import re
from collections.abc import Mapping

from workbench._text.notes import Note

# These could be ordinary words in a sentence, so they are replaced only in headings and before " = ".
_WORDS = {
    "alpha": "α",
    "beta": "β",
    "delta": "δ",
    "omega": "ω",
    "quali": "Quali",
    "encounter": Note("γ effort"),
    "df": Note("degrees of freedom"),
    "cv": "CV",
}
LABELS = {
    # Life history
    "l_inf": "L∞",
    "w_inf": "W∞",
    "t0": "t₀",
    "weight_a": Note("weight coefficient a"),
    "weight_b": Note("weight exponent b"),
    "maturity_length": Note("length at maturity"),
    "maturity_length_95": Note("length at 95% maturity"),
    "maturity_age": Note("age at maturity"),
    "max_age": Note("greatest age"),
    "l_mat": Note("length at maturity"),
    "t_mat": Note("age at maturity"),
    "t_max": Note("greatest age"),
    "l50": "L50",
    "l95": "L95",
    "m_over_k": "M/k",
    "phi_prime": "φ′",
    "t_anchor": Note("time of year at length 0"),
    "dry_weight": Note("dry weight"),
    "mutation_limit": Note("mutations that kill"),
    # Fishing
    "min_length": Note("minimum size"),
    "max_length": Note("maximum size"),
    "l_c": Note("length at first capture"),
    "t_c": Note("age at first capture"),
    "l_r": Note("length at recruitment"),
    "t_r": Note("age at recruitment"),
    "first_age": Note("first age fully caught"),
    "sl50": Note("length at 50% selection"),
    "sl95": Note("length at 95% selection"),
    "f_over_m": "F/M",
    "F_low": Note("F, low"),
    "F_high": Note("F, high"),
    "spr": Note("SPR"),
    "msy": Note("MSY"),
    "msy_low": Note("MSY, low"),
    "msy_high": Note("MSY, high"),
    "effort_at_msy": Note("effort at MSY"),
    "first_biomass": Note("first biomass"),
    "spawning_biomass": Note("spawning biomass"),
    "spawning_share": Note("share of unfished spawners"),
    "maturity_shift": Note("shift in maturity"),
    "catch_number": Note("catch in numbers"),
    "catch_length": Note("length in the catch"),
    "harvest_rate": Note("harvest rate"),
    "most_recruits": Note("most recruits"),
    "max_value": Note("greatest value"),
    "mean_length": Note("mean length"),
    "mean_weight": Note("mean weight"),
    "mean_age": Note("mean age"),
    # Pirarucu
    "care_deficit": Note("care deficit α"),
    "male_fishing": Note("fishing of males"),
    "female_fishing": Note("fishing of females"),
    "male_mortality": Note("mortality of males"),
    "female_mortality": Note("mortality of females"),
    "eggs_per_larva": Note("eggs per larva"),
    "eggs_per_male": Note("eggs per male"),
    # Statistics
    "standard_error": Note("standard error"),
    "sum_of_squares": Note("sum of squares"),
    "p_value": "p",
    "r_squared": "R²",
    "long_run": Note("long run"),
    "long_run_low": Note("long run, low"),
    "long_run_high": Note("long run, high"),
    **{f"{term}{lag}": f"{term.upper()} {lag}" for term in ("ar", "ma") for lag in range(1, 6)},
    **{f"seasonal_{term}{lag}": f"seasonal {term.upper()} {lag}" for term in ("ar", "ma") for lag in range(1, 6)},
    **{f"{term}{n}": f"{_WORDS[term]}{'₀₁₂₃₄₅'[n]}" for term in ("omega", "delta") for n in range(6)},
}

# Quoted text and ``name=`` are advice on what to type, $t_c$ is a formula, and {l_inf} is a template's field.
_QUOTED = r"""(?<!\w)(?:'[^']*'|"[^"]*"|“[^”]*”|`[^`]*`|\$[^$]*\$)|\{[^{}]*\}"""
_NAME = r"(?<![\w/\\.-])(?P<name>[A-Za-z][A-Za-z0-9_]*+)(?![^\W²³]|[=(/\\]|[.-]\w)(?=(?P<equals> = )?)"
_IN_TEXT = re.compile(f"{_QUOTED}|{_NAME}")

OPTIONS = {"jones": Note("Jones")}
"""What a menu shows for an argument's value, where the value is not fit to be read."""


def with_labels(template: str, translations: Mapping[str, str] | None = None) -> str:
    """One of our own templates or names, with labels for the identifiers in it."""

    def replaced(found: re.Match[str]) -> str:
        name = found["name"]
        label = _WORDS[name] if found["equals"] and name in _WORDS else LABELS.get(name)
        return (translations or {}).get(label, label) if label else found[0]

    return _WORDS.get(template) or _IN_TEXT.sub(replaced, template)
