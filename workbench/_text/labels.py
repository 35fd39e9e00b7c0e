"""What a reader is shown in place of an identifier. Tables and arguments keep their own names.

A label has no unit, since one name may head a table of values or of their changes. Names of one letter have none: F may
be a fishing mortality, or the females.
"""

import re

# These could be ordinary words in a sentence, so they are replaced only in headings and before " = ".
_WORDS = {
    "alpha": "α",
    "beta": "β",
    "delta": "δ",
    "omega": "ω",
    "quali": "Quali",
    "encounter": "γ effort",
    "df": "degrees of freedom",
    "cv": "CV",
}
LABELS = {
    # Life history
    "l_inf": "L∞",
    "w_inf": "W∞",
    "t0": "t₀",
    "weight_a": "weight coefficient a",
    "weight_b": "weight exponent b",
    "maturity_length": "length at maturity",
    "maturity_length_95": "length at 95% maturity",
    "maturity_age": "age at maturity",
    "max_age": "greatest age",
    "l_mat": "length at maturity",
    "t_mat": "age at maturity",
    "t_max": "greatest age",
    "l50": "L50",
    "l95": "L95",
    "m_over_k": "M/k",
    "phi_prime": "φ′",
    "t_anchor": "time of year at length 0",
    "dry_weight": "dry weight",
    "mutation_limit": "mutations that kill",
    # Fishing
    "min_length": "minimum size",
    "max_length": "maximum size",
    "l_c": "length at first capture",
    "t_c": "age at first capture",
    "l_r": "length at recruitment",
    "t_r": "age at recruitment",
    "first_age": "first age fully caught",
    "sl50": "length at 50% selection",
    "sl95": "length at 95% selection",
    "f_over_m": "F/M",
    "F_low": "F, low",
    "F_high": "F, high",
    "spr": "SPR",
    "msy": "MSY",
    "msy_low": "MSY, low",
    "msy_high": "MSY, high",
    "effort_at_msy": "effort at MSY",
    "first_biomass": "first biomass",
    "spawning_biomass": "spawning biomass",
    "spawning_share": "share of unfished spawners",
    "maturity_shift": "shift in maturity",
    "catch_number": "catch in numbers",
    "catch_length": "length in the catch",
    "harvest_rate": "harvest rate",
    "most_recruits": "most recruits",
    "max_value": "greatest value",
    "mean_length": "mean length",
    "mean_weight": "mean weight",
    "mean_age": "mean age",
    # Pirarucu
    "care_deficit": "care deficit α",
    "male_fishing": "fishing of males",
    "female_fishing": "fishing of females",
    "male_mortality": "mortality of males",
    "female_mortality": "mortality of females",
    "eggs_per_larva": "eggs per larva",
    "eggs_per_male": "eggs per male",
    # Statistics
    "standard_error": "standard error",
    "sum_of_squares": "sum of squares",
    "p_value": "p",
    "r_squared": "R²",
    "long_run": "long run",
    "long_run_low": "long run, low",
    "long_run_high": "long run, high",
    **{f"{term}{lag}": f"{term.upper()} {lag}" for term in ("ar", "ma") for lag in range(1, 6)},
    **{f"seasonal_{term}{lag}": f"seasonal {term.upper()} {lag}" for term in ("ar", "ma") for lag in range(1, 6)},
    **{f"{term}{n}": f"{_WORDS[term]}{'₀₁₂₃₄₅'[n]}" for term in ("omega", "delta") for n in range(6)},
}

# Quoted text is the user's own, as is a name within a file's name. ``name=`` is advice on what to type, and $t_c$
# is a formula.
_QUOTED = r"""(?<!\w)(?:'[^']*'|"[^"]*"|“[^”]*”|`[^`]*`|\$[^$]*\$)"""
_NAME = r"(?<![\w/\\.-])(?P<name>[A-Za-z][A-Za-z0-9_]*+)(?![^\W²³]|[=(/\\]|[.-]\w)(?=(?P<equals> = )?)"
_IN_TEXT = re.compile(f"{_QUOTED}|{_NAME}")

OPTIONS = {"jones": "Jones"}
"""What a menu shows for an argument's value, where the value is not fit to be read."""

FIELDS = {
    "sheet": "Sheet",
    "columns": "Role",
    "column": "Role",
    "units": "Unit",
    "rows": "A row is",
    "where": "Group",
    "mature_stages": "Mature stages",
    "header_row": "Row of headings",
    "skip_rows": "Rows to leave out",
    "missing": "Marks for no value",
    "decimal": "Decimal mark",
    "day_first": "Dates",
    "delimiter": "Between cells",
    "encoding": "Encoding",
    "length_marks": "A length is its class's",
    "age_step": "Age classes (years)",
    "ages": "First age fully caught",
    "key": "Aged fish are",
    "compare": "Compare by",
}
"""The label, in the form for a user's own data, for what each argument sets."""


def label(name: object) -> object:
    """A row's or a column's heading."""
    if not isinstance(name, str):
        return name
    return _WORDS.get(name) or _IN_TEXT.sub(_replaced, name)


def labelled(text: str) -> str:
    """A sentence with labels for the identifiers in it."""
    shown = _IN_TEXT.sub(_replaced, text)
    opens_with_label = not shown.startswith(text.partition(" ")[0]) and re.match(r"[a-z]{2}", shown)
    return shown[0].upper() + shown[1:] if opens_with_label else shown


def _replaced(found: re.Match[str]) -> str:
    name = found["name"]
    if found["equals"] and name in _WORDS:
        return _WORDS[name]
    return LABELS.get(name, found[0])
