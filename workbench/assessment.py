"""One stock, from its measurements or typed traits to the inputs of every model."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict
from functools import cached_property
from typing import Any, NamedTuple

import pandas as pd

from workbench import biology, climate, fitting, mortality, projection, santos
from workbench._checks import InputError, one_of
from workbench._display import card
from workbench._tables import as_table
from workbench.species import Species

__all__ = ["Assessment"]


class _Trait(NamedTuple):
    meaning: str
    data: str  # that would give it


_TRAITS = {
    "l_inf": _Trait("L∞, asymptotic length (cm)", "ages and lengths"),
    "k": _Trait("growth rate (1/year)", "ages and lengths"),
    "t0": _Trait("age at length zero (years)", "ages and lengths"),
    "a": _Trait("weight at 1 cm (g)", "lengths and weights"),
    "b": _Trait("weight exponent", "lengths and weights"),
    "l_mat": _Trait("length at maturity (cm)", "lengths and maturity"),
    "t_mat": _Trait("age at maturity (years)", "ages and maturity"),
    "t_max": _Trait("greatest age (years)", "ages"),
}


def _catch_curve(table: pd.DataFrame) -> fitting.Fit:
    """Chapman–Robson where ages repeat, as with a row per fish: a regression leans on the few oldest, and is low."""
    regression = fitting.catch_curve(table)  # it also says whether the numbers fall at all
    if table["age"].dropna().duplicated().any():
        with suppress(InputError):  # rates, and not counts
            return fitting.catch_curve(table, method="chapman_robson")
    return regression


class Assessment:
    """Fits what a ``table`` or file allows, and says what else it would need.

    Traits may also come from a published ``species``, or be typed, which overrides both: ``l_inf`` and ``l_mat`` (cm),
    ``k``, ``t0``, ``t_mat`` and ``t_max`` (years), and ``a`` and ``b`` for weight in grams.

    Attributes
    ----------
    fits, missing : by name, each `fitting.Fit` that worked, and why each other did not.
    traits, sources : the values in use, and where each came from.
    """

    def __init__(self, table: Any = None, *, species: Species | None = None, **typed: float | None) -> None:
        self.table = None if table is None else as_table(table)
        self.fits: dict[str, fitting.Fit] = {}
        self.missing: dict[str, str] = {}
        self.traits: dict[str, float] = {}
        self.sources: dict[str, str] = {}
        self._take("typed", **{one_of("A typed trait", name, _TRAITS): value for name, value in typed.items()})
        if species is not None:
            known = {name: value for name, value in asdict(species).items() if name in _TRAITS}
            weight = {"a": species.weight_a and 1000 * species.weight_a, "b": species.weight_b}
            self._take("published", **known, **weight, l_mat=species.maturity_length, t_mat=species.maturity_age)
        self._fit_all()
        mortality.Traits(
            **{name: value for name, value in self.traits.items() if name != "a" and self.sources[name] == "typed"}
        )

    def _take(self, source: str, **traits: Any) -> None:
        for name, value in traits.items():
            if value is not None and name not in self.traits:
                self.traits[name], self.sources[name] = value, source

    def _try(self, name: str, columns: str, fit: Callable[[pd.DataFrame], fitting.Fit], **gives: str) -> None:
        if self.table is None or not set(columns.split()) <= set(self.table):
            self.missing[name] = f"Needs a table with {' and '.join(columns.split())}."
            return
        try:
            self.fits[name] = fit(self.table)
        except InputError as error:
            self.missing[name] = str(error)
        else:
            self._take("fitted", **{trait: getattr(self.fits[name], estimate) for trait, estimate in gives.items()})

    def _fit_all(self) -> None:
        self._try("Growth", "age length", fitting.growth, l_inf="l_inf", k="k", t0="t0")
        self._try("Weight", "length weight", fitting.length_weight, a="a", b="b")
        self._try("Maturity", "length mature", fitting.maturity, l_mat="l50")
        self._try("Catch curve", "age", _catch_curve)
        self._try(
            "Length curve", "length", lambda table: fitting.length_catch_curve(table, **self.require("l_inf", "k"))
        )
        self._try("Production", "year catch", fitting.schaefer)
        if self.table is not None and "age" in self.table:
            with suppress(InputError):
                self._take("fitted", t_mat=fitting.maturity(self.table, by="age").t50)
            oldest = pd.to_numeric(self.table["age"], errors="coerce")
            if oldest.count() == self.table["age"].count() and oldest.max() > self.traits.get("t_mat", 0):
                self._take("oldest fish", t_max=float(oldest.max()))
        if {"l_inf", "k", "l_mat"} <= set(self.traits) and self.traits["l_mat"] < self.traits["l_inf"]:
            age = float(biology.age_at_length(self.traits["l_mat"], **self._growth))
            self._take("from l_mat", t_mat=age if age > 0 else None)

    def require(self, *names: str) -> dict[str, Any]:
        """These traits, or an `InputError` that says how to supply them."""
        if lacking := [name for name in names if name not in self.traits]:
            data = " and ".join(dict.fromkeys(_TRAITS[name].data for name in lacking))
            raise InputError(f"This step needs {' and '.join(lacking)}: add {data} to the table, or type the values.")
        return {name: self.traits[name] for name in names}

    @property
    def _growth(self) -> dict[str, Any]:
        return {**self.require("l_inf", "k"), "t0": self.traits.get("t0", 0.0)}

    @property
    def _weight(self) -> dict[str, Any]:
        weight = self.require("l_inf", "a", "b")
        return {
            "w_inf": float(biology.weight_at_length(weight["l_inf"], a=weight["a"], b=weight["b"])),
            "b": weight["b"],
        }

    @property
    def Z(self) -> float | None:
        """Total mortality per year from the catch curve, by age if there is one."""
        return next((self.fits[name].Z for name in ("Catch curve", "Length curve") if name in self.fits), None)

    def mortality(self, temperature: float | None = None) -> pd.DataFrame:
        """`mortality.estimate` for these traits and a mean temperature in °C."""
        traits = {name: value for name, value in self.traits.items() if name != "a"}
        with suppress(InputError):
            traits |= self._weight
        return mortality.estimate(**traits, temperature=temperature)

    def cohort(self, *, M: float, l_c: float) -> projection.Cohort:
        """For yield per recruit in grams, with this M per year and length at first capture in cm."""
        return projection.Cohort.from_lengths(
            **self._growth, **self._weight, M=M, l_c=l_c, l_mat=self.traits.get("l_mat")
        )

    def climate_stock(self, *, temperature: climate.FuzzyNumber | float, l_c: float) -> climate.Stock:
        """The same for `workbench.climate`, where M follows from the temperature."""
        fish = self.cohort(M=1, l_c=l_c)
        return climate.Stock(**self._growth, **self._weight, temperature=temperature, t_c=fish.t_c, t_r=fish.t_r)

    @cached_property
    def calibration(self) -> santos.Calibration:
        """The Santos stock that grows and matures most like this one."""
        if "t_mat" not in self.traits:
            self.require("l_mat")
        known = self._growth
        known.update(maturity_length=self.traits.get("l_mat"), maturity_age=self.traits.get("t_mat"))
        if {"a", "b"} <= set(self.traits):
            known.update(weight_a=self.traits["a"] / 1000, weight_b=self.traits["b"])
        return santos.calibrate(Species(name="", **known))

    def _repr_html_(self) -> str:
        meanings = {name: _TRAITS[name].meaning for name in self.traits}
        table = pd.DataFrame({"meaning": meanings, "value": self.traits, "source": self.sources})
        notes = self.table.attrs.get("notes", []) if self.table is not None else []
        fits = "".join(fit._repr_html_() for fit in self.fits.values())
        return card("Traits in use", table, *notes) + (
            f"<details><summary>Each fit, with its intervals and notes</summary>{fits}</details>" if fits else ""
        )
