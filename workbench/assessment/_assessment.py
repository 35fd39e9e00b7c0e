"""Connecting the fits of one stock to the models."""

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import replace
from functools import cached_property, wraps
from typing import Any, TypeVar, cast

import numpy as np
import pandas as pd

from workbench import biology, climate, fitting, lengths, management, mortality, projection, reading, santos
from workbench._base.checks import number, whole
from workbench._base.released import BothSpellings
from workbench._text import InputError, Note, assumption, at_level, kind_of, listed, rounded, term
from workbench.assessment import _draws
from workbench.assessment._doubts import doubts
from workbench.assessment._fitted import OF_A_CATCH, STEP, not_given
from workbench.assessment._gear import Gear, gear_from_ages, gear_from_lengths, typed_gear
from workbench.assessment._kept import Kept
from workbench.assessment._traits import TRAITS, USUAL_WEIGHT, of_the_fish
from workbench.reading import column_title
from workbench.species import Species

Scenario = str | tuple[float, float] | None
_STEEPNESS, _HERITABILITY = (0.45, 0.95), (0.05, 0.35)
_WITH_GEAR = Note("fitted with the gear")
_FROM_FITS = ("fitted", "from lengths", _WITH_GEAR)
_M_IS_ESTIMATED = assumption(
    "Natural mortality is not measured, but estimated from the traits, to within a factor of about 5."
)
_FLAT_GEAR = assumption(
    "Larger fish are all taken to be caught alike: if the gear misses the largest, the stock is better off than it "
    "looks."
)
R = TypeVar("R", lengths.SprFit, lengths.Indicators)
F = TypeVar("F", bound=Callable[..., Any])
_NO_FISHERY_GEAR = Note(
    "A survey or a market does not show the fishery's gear. Add a sample of the catch, or give the length at which the "
    "gear holds half the fish as the trait sl50."
)


def _with_saved_settings(method: F) -> F:
    """What a call leaves out comes from the stock's file, if it has one."""

    @wraps(method)
    def call(stock: "Assessment", **options: Any) -> Any:
        return method(stock, **(stock._settings.wishes() if stock.settings else {}) | options)

    return cast(F, call)


class Assessment(Kept):
    """Fits what a ``table`` or file allows, and says what else it would need. A list of tables feeds one stock.

    ``where`` takes one group, as in ``{"species": "Brown"}``. It, ``files``, ``rows`` and the other arguments of
    `fitting.describe` override how the table is read; ``key`` and ``ages`` are those of `fitting.catch_curve`.
    ``compare`` names a column by which each fit is also repeated, with `fitting.compare`.

    Traits may also come from a published ``species``, or be typed, which overrides both: ``l_inf`` and
    ``maturity_length`` (cm), ``k``, ``t0``, ``maturity_age`` and ``max_age`` (years), ``weight_a`` (kg) and
    ``weight_b``. The other parameters of the same curve are then fitted to go with them. So may what is known of the
    fishery: ``M`` and ``Z`` per year, and the length ``sl50`` at which the gear holds half the fish.

    ``audience`` is for a form or a command, whose users write no Python: it rewords each remedy, and a weight that is
    not known is assumed and not asked for.

    With no ages, growth comes from `lengths.growth`, if the lengths have dates.

    Attributes
    ----------
    fits, missing : by name, each `fitting.Fit` that was made, and why each other was not. Nothing is taken from a fit
        that has a ``flaw``.
    traits, sources : the values in use, and where each came from.
    descriptions, notes : how each table was read, and all that was assumed.
    cautions : what a reader must know before any number: the species taken, guessed units and flaws.
    settings : those of the advice that were saved with the stock.
    comparisons : by the name of the fit, each `fitting.Comparison` that ``compare`` gave.
    """

    _catch_model: fitting.Fit | None = None

    @cached_property
    def doubts(self) -> list[str]:
        """Reasons to distrust the advice, such as typed values that the data contradict, or unlike groups."""
        strays = [self._reword(note) for note in self.notes if kind_of(note) == "odd_length"]
        return [*self._doubts, *strays]

    @cached_property
    def _doubts(self) -> list[str]:
        """Without those that are also among the `questions`."""
        return [*self._changed, *doubts(self)]

    @property
    def warnings(self) -> list[str]:
        """Every warning that the advice rests on, once: of the reading, of the `doubts`, and of each step in use."""
        stock = self.allowing_for_gear
        steps = stock._notes_of_traits
        if (fit := self._mortality_fit) and not self._given("Z"):
            steps |= {name: fit.notes for name, one in self.fits.items() if one is fit}
        if stock._catch_model:  # it does what the plain fits warn that they lack
            steps = {name: [note for note in notes if kind_of(note) != "selection"] for name, notes in steps.items()}
            steps[stock._catch_model.name] = stock._catch_model.notes
        with suppress(InputError):  # then there is no advice
            steps[Note("Gear selectivity")] = stock._gear_and_notes[1]
        read = at_level("warning", [note for one in self.descriptions for note in map(self._reword, one.notes)])
        first = list(dict.fromkeys([*self._species_taken, *self._doubts, *read]))
        return first + self._warnings_of(steps, first)

    @property
    def _notes_of_traits(self) -> dict[str, Sequence[str]]:
        """Of each fit that gave a trait in use."""
        used = {about.fit for name, about in TRAITS.items() if self.sources.get(name) in _FROM_FITS and name != "t0"}
        return {name: fit.notes for name, fit in self._fits_in_use.items() if name in used}

    def _resting_on_traits(self, result: R) -> R:
        return replace(result, notes=(*self._warnings_of(self._notes_of_traits, result.notes), *result.notes))

    @property
    def _questions_in_card(self) -> list[Note]:
        return [] if self._arguments["audience"] else self.questions  # a form or a page has already opened with them

    def _repr_html_(self) -> str:
        adjusted = self.allowing_for_gear
        return self._as_html(self._doubts, {} if adjusted is self else adjusted.traits, self._questions_in_card)

    @cached_property
    def allowing_for_gear(self) -> "Assessment":
        """This stock with the growth, gear and Z of `fitting.catch_model`.

        Unless those clearly differ from the plain fits, it is this stock itself. `advise` works from it.
        """
        data, held = self._table_with(["age", "length"], OF_A_CATCH), self._known(*self._given("l_inf", "k", "t0"))
        if data is None or self._catch_model or self._key is False:
            return self
        try:
            fit = fitting.catch_model(data, M=self.traits.get("M") or 1.5 * self.traits.get("k", 0.3), **held)
        except InputError:
            return self
        curve = self._sound("Catch curve")
        if fit.flaw or not curve or self._used["Catch curve"] is not data:
            return self
        if fit.Z < 0.8 * curve.Z:  # gear hides deaths, and adds none: the model has taken year classes for it
            return self
        if _agree(fit, curve, "Z") and ("k" in held or _agree(fit, self._sound("Growth"), "k")):
            return self

        stock = copy(self)
        stock._doubts, stock._weighed = self._doubts, self._weighed
        stock._catch_model, stock.traits, stock.sources = fit, BothSpellings(), BothSpellings()
        stock.sources.converts = False
        for name, value in self.traits.named().items():
            if self._given(name) or name not in (*fit.estimates.index, "maturity_age"):
                stock._take(self.sources[name], **{name: value})
        stock._take(_WITH_GEAR, l_inf=fit.l_inf, k=fit.k, t0=fit.t0, Z=fit.Z, sl50=fit.sl50)
        stock._take_age_at_maturity()
        for name in ("gear", "_gear_and_notes", "calibration"):
            vars(stock).pop(name, None)
        stock.cautions = [
            *self.cautions,
            Note(
                "The gear misses the smaller young fish, which distorts the plain growth and catch curves. Fitted "
                "together with the gear, L∞ is {l_inf} cm, k is {k:.2f} and Z is {Z:.2f}. The advice uses these.",
                l_inf=rounded(fit.l_inf, 3),
                k=fit.k,
                Z=fit.Z,
            ),
        ]
        return stock

    @property
    def _traits_for_mortality(self) -> dict[str, Any]:
        """Without weights that are only assumed, or a maturity that conflicts with the rest, which `advise` reports."""
        known = {name: one for name, one in of_the_fish(self.traits.named()).items() if self.sources[name] != "assumed"}
        for name, limit in (("maturity_length", "l_inf"), ("maturity_age", "max_age")):
            if known.get(name, 0) >= known.get(limit, np.inf):
                del known[name]
        return known

    def mortality(self, temperature: float | None = None) -> mortality.Estimates:
        """`mortality.estimate` for these traits and a mean temperature in °C.

        Fishing kills the oldest fish early. So estimates from the oldest in the sample are only an upper limit, and get
        a note that keeps them out of `mortality.summarise` unless they are below the rest.

        >>> from workbench.assessment import Assessment
        >>> Assessment(l_inf=100, k=0.22).mortality().at["jensen_1996_growth", "M"].round(2).item()
        0.33
        """
        if not {"k", "max_age", "maturity_age"} & set(self.traits):
            self.require("l_inf", "k")
        temperature = self._settings.temperature if temperature is None else temperature
        table = mortality.estimate(**self._traits_for_mortality, temperature=temperature)
        by_longevity = table["family"] == "longevity"
        if self.sources.get("max_age") == "oldest fish":
            with suppress(InputError):  # nothing else is sound
                limit, rest = (
                    mortality.summarise(part).at["overall", "M"] for part in (table[by_longevity], table[~by_longevity])
                )
                if limit > rest:
                    table.loc[by_longevity, "note"] = Note("The oldest fish of a fished stock shows Z, and not M.")
        return table

    def natural_mortality(self, temperature: float | None = None) -> float:
        """The M per year that every step uses: as typed, or the overall one of `mortality`.

        >>> from workbench.assessment import Assessment
        >>> round(Assessment(l_inf=100, k=0.22).natural_mortality(temperature=26), 2)
        0.33
        """
        return self.traits.get("M") or float(mortality.summarise(self.mortality(temperature)).at["overall", "M"])

    @cached_property
    def gear(self) -> Gear:
        """The present gear's ``sl50`` and ``sl95`` in cm: as typed, or from the lengths in the catch, or its ages."""
        return self._gear_and_notes[0]

    @cached_property
    def _gear_and_notes(self) -> tuple[Gear, Sequence[str]]:
        if self._given("sl50"):
            return typed_gear(self.traits["sl50"]), ()
        if fit := self._catch_model:
            return Gear(fit.sl50, fit.sl95, fit.estimates.at["sl50", "standard_error"] / fit.sl50, _WITH_GEAR), ()
        growth, by_age, data = self._growth, self._sound("Catch curve"), self._table_with(["length"], OF_A_CATCH)
        if by_age and reading.options_of(self._used["Catch curve"]).caught_by not in OF_A_CATCH:
            by_age = None
        if data is None and by_age is None and self._table_with(["length"]):
            raise not_given(["sl50"], _NO_FISHERY_GEAR)
        if by_age and not self._used["Catch curve"].has("length"):
            data = None  # other tables' fish may be from other gear
        try:
            if data is not None:
                return gear_from_lengths(data, growth["l_inf"], np.clip(self.natural_mortality() / growth["k"], 0.3, 5))
        except InputError:
            if by_age is None:
                raise
        if by_age is None:
            return typed_gear(self.require("sl50")["sl50"]), ()  # which says what is missing
        return gear_from_ages(by_age, self._used["Catch curve"].age_step or 1, growth), by_age.notes

    def draws(
        self,
        size: int = 500,
        *,
        temperature: float | None = None,
        scenario: Scenario = "SSP2-4.5",
        steepness: Any = _STEEPNESS,
        heritability: Any = _HERITABILITY,
        seed: int = 1,
    ) -> pd.DataFrame:
        """A row for each stock that the data allow, as `management.advise` takes them.

        ``steepness`` and ``heritability`` are each one number or a 95% range, and steepness may be a fit from
        `management.stock_recruitment`. With a ``temperature`` in °C, ``M_warm`` is M under the ``scenario``.

        >>> from workbench import fitting
        >>> from workbench.assessment import Assessment
        >>> Assessment(fitting.simulated_sample()).draws(100)["l_inf"].median().round(-1).item()
        100.0
        """
        size, random = whole("draws", size, 20, 100_000), np.random.default_rng(whole("seed", seed, 0))
        table = self.allowing_for_gear._drawn(size, temperature, random)
        table["steepness"] = _draws.share("steepness", steepness, 0.2, size, random)
        table["heritability"] = _draws.share("heritability", heritability, 0, size, random)
        if temperature is not None and scenario is not None:
            table["M_warm"] = _draws.warmed(
                table, number("temperature", temperature, high=45, above=0), scenario, random
            )
        return table

    def _drawn(self, size: int, temperature: float | None, random: np.random.Generator) -> pd.DataFrame:
        best, typed = self._growth, set(self._given("l_inf", "k"))
        curve = self._catch_model or (None if len(typed) == 2 else self._sound("Growth"))
        ogive = self._sound("Maturity") if self.sources.get("maturity_length") == "fitted" else None
        weighed = self._sound("Weight") if self.sources.get("weight_b") == "fitted" else None
        parts = [
            _draws.growth(curve, best, typed, size, random),
            _draws.weight(weighed, USUAL_WEIGHT | self._known(*USUAL_WEIGHT), size, random),
            _draws.maturity(ogive, self._maturity_length, size, random),
        ]
        table = pd.concat(parts, axis=1)
        if self._catch_model is None or self._given("Z"):  # else its own draws hold Z and the gear
            table["Z"] = self._drawn_Z(table, random)
        if self._catch_model is None or self._given("sl50"):
            table[["sl50", "sl95"]] = _draws.selectivity(self.gear, size, random)
        if "M" in self.traits:
            return table.assign(M=_draws.about(self.traits["M"], "typed_rate", size, random))
        M = self.mortality(temperature).sample(seed=random, given=table)["M"]
        return table.assign(M=M * self.natural_mortality(temperature) / M.median())  # so that every step shows one M

    @property
    def _maturity_length(self) -> float:
        if "maturity_length" not in self.traits and self.traits.get("maturity_age", -np.inf) > self._growth["t0"]:
            return float(biology.length_at_age(self.traits["maturity_age"], **self._growth))
        return self.require("maturity_length")["maturity_length"]

    @property
    def _required_Z(self) -> float:
        if self.Z is not None:
            return self.Z
        if reason := self._failure("Catch curve") or self._failure("Length curve"):
            raise not_given(["Z"], reason)
        return self.require("Z")["Z"]

    def _drawn_Z(self, table: pd.DataFrame, random: np.random.Generator) -> pd.Series | biology.Floats:
        Z, fit = self._required_Z, None if "Z" in self.traits else self._mortality_fit
        if fit is None:
            return _draws.about(Z, "typed_rate", len(table), random)
        if fit is self.fits.get("Length curve"):
            return fit.sample(seed=random, given=table)["Z"] * _draws.about(1, "Z_from_lengths", len(table), random)
        return fit.sample(len(table), random)["Z"]

    @_with_saved_settings
    def advise(
        self,
        *,
        temperature: float | None = None,
        draws: int = 500,
        seed: int = 1,
        scenario: Scenario = "SSP2-4.5",
        steepness: Any = _STEEPNESS,
        heritability: Any = _HERITABILITY,
        release_mortality: float = 0.1,
        **options: Any,
    ) -> management.Advice:
        """The stock's status and the best rule, with the doubt in every fit and in M carried through to them.

        The arguments are those of `draws`, and the ``options`` those of `management.advise`, such as ``rules``,
        ``conditions``, ``probability`` and ``prices``. ``release_mortality`` is that of the default rules.
        None of those raises effort, since most faults in a sample make a stock look less fished than it is.

        >>> from workbench import fitting, management
        >>> from workbench.assessment import Assessment
        >>> stock = Assessment(fitting.simulated_sample())
        >>> advice = stock.advise(draws=20, years=10, rules=[management.Rule(effort=0.5)])
        >>> list(advice.rules.index)
        ['Present fishery', '50% effort']
        """
        table = self.draws(
            draws, temperature=temperature, scenario=scenario, steepness=steepness, heritability=heritability, seed=seed
        )
        if "rules" not in options:
            rules = management.candidate_rules(table, release_mortality=release_mortality)
            options["rules"] = [rule for rule in rules if rule.effort <= 1]
        advice = management.advise(table, scenario=scenario if isinstance(scenario, str) else "", seed=seed, **options)
        stock = self.allowing_for_gear
        assumed = stock._assumptions(temperature, is_usual=steepness is _STEEPNESS and heritability is _HERITABILITY)
        first = (*self._species_taken, *self._doubts)
        others = [caution for caution in stock.cautions if caution not in first]
        warnings = tuple(note for note in self.warnings if note not in first)
        unasked = [reading.as_assumed(one.question) for one in self._weighed if not one.matters]
        return replace(
            advice,
            cautions=first,
            warnings=warnings,
            assumptions=(*others, *map(self._reword, unasked), *assumed),
            questions=tuple(self.questions),
            is_withheld=any(one.is_decisive for one in self._weighed),
        )

    def _assumptions(self, temperature: float | None, is_usual: bool) -> list[str]:
        said = []
        if "M" not in self.traits:
            said.append(_M_IS_ESTIMATED)
        if given := self._given(*TRAITS):
            said.append(
                assumption(
                    "Values that were given ({names}) are not taken as exact: a length may be off by about 10%, and a "
                    "rate of growth or mortality by about 30%.",
                    names=Note.join(", ", map(term, given)),
                )
            )
        said += [
            assumption("The sample is taken to be a fair one of the catch."),
            assumption("Of the fish of {sl50:.3g} cm that meet the gear, half are caught.", sl50=self.gear.sl50),
            _FLAT_GEAR,
        ]
        headings = reading.record_of(data).headings if (data := self._table_with(["length"])) else {}
        if title := headings.get("length", headings.get("mid_length")):
            said.append(Note("Size limits are in the kind of length that the column {title!r} holds.", title=title))
        pooled = (name for one in self.descriptions for name in one.levels() if one.table[name].nunique() > 1)
        if names := listed(dict.fromkeys(map(column_title, pooled)), quoted=False):
            said.append(assumption("The fish are pooled over {names}.", names=names))
        if history := self._sound("Production"):
            said.append(
                Note(
                    "The yearly landings have no part in this status. By themselves they put the biomass at "
                    "{depletion:.0%} of the unfished one.",
                    depletion=history.depletion,
                )
            )
        if self.sources.get("weight_b") in (None, "assumed"):
            said.append(assumption("Weight is taken to rise with the cube of length."))
        if is_usual:
            said.append(assumption("Steepness and heritability are usual values for fish, and not from these data."))
        if temperature is None:
            return [*said, Note("No water temperature was given, so warming under an IPCC scenario is left out.")]
        return [*said, Note("The water's mean temperature is taken as {degrees:g} °C.", degrees=temperature)]

    @property
    def frequencies(self) -> lengths.Frequencies:
        """The lengths of the catch, by date or year where they have one, without the notes that this stock has."""
        if (data := self._table_with(["length"], OF_A_CATCH)) is None:
            raise InputError("{needs} the lengths of a catch. Add a column of lengths, or a file of them.", needs=STEP)
        samples = lengths.frequencies(data)
        return replace(samples, notes=tuple(self._reword(note) for note in samples.notes if note not in data.notes))

    def _for_length_methods(self, temperature: float | None) -> dict[str, Any]:
        growth = self._growth
        m_over_k = float(np.clip(self.natural_mortality(temperature) / growth["k"], 0.1, 10))
        known = {"l_inf": growth["l_inf"], "maturity_length": self._maturity_length, "m_over_k": m_over_k}
        return known | self._known("weight_b")

    def spr_from_lengths(self, temperature: float | None = None) -> lengths.SprFit:
        """`lengths.lbspr` for each year, with these traits and M.

        >>> from workbench import fitting
        >>> from workbench.assessment import Assessment
        >>> Assessment(fitting.simulated_sample()).spr_from_lengths().estimates["spr"].round(1).item()
        0.4
        """
        traits, ogive = self._for_length_methods(temperature), self._sound("Maturity")
        spread = ogive.l95 / ogive.l50 if ogive else _draws.USUAL_MATURING
        most = spread * traits["maturity_length"]
        return self._resting_on_traits(
            lengths.lbspr(self.frequencies, **traits, maturity_length_95=most, k=self.traits["k"])
        )

    def indicators(self, temperature: float | None = None) -> lengths.Indicators:
        """`lengths.indicators` for each year, with these traits and M.

        >>> from workbench import fitting
        >>> from workbench.assessment import Assessment
        >>> Assessment(fitting.simulated_sample()).indicators().lights.iloc[0].item()
        'poor'
        """
        return self._resting_on_traits(lengths.indicators(self.frequencies, **self._for_length_methods(temperature)))

    def second_opinion(self, rules: Any = None, *, temperature: float | None = None) -> management.SecondOpinion:
        """`management.second_opinion` from the present fishery. By default, on half the effort and a minimum size.

        >>> from workbench import fitting, management
        >>> from workbench.assessment import Assessment
        >>> stock = Assessment(fitting.simulated_sample())
        >>> list(stock.second_opinion([management.Rule(effort=0.5)]).table)
        ['two_parents', 'clones', 'disagreement']
        """
        stock = self.allowing_for_gear
        fish, M, Z = stock._species(), stock.natural_mortality(temperature), stock._required_Z
        if Z <= M:
            raise InputError(
                "Z ({Z:.2f}) is not above M ({M:.2f}), so there is no fishing for the models to compare.", Z=Z, M=M
            )
        if rules is None:
            size = float(f"{max(stock._maturity_length, 1.15 * stock.gear.sl50):.2g}")
            rules = [management.Rule(effort=0.5), management.Rule(min_length=size)]
        opinion = management.second_opinion(fish, rules, M=M, F=Z - M, sl50=stock.gear.sl50, sl95=stock.gear.sl95)
        return replace(opinion, notes=tuple(self.warnings))

    def _species(self) -> Species:
        known = self._growth | self._known("maturity_length", "maturity_age")
        if "maturity_age" not in known:
            self.require("maturity_length")
        return Species(name="", **(USUAL_WEIGHT | known | self._known(*USUAL_WEIGHT)))

    @property
    def _weight(self) -> dict[str, Any]:
        l_inf, weight = self.require("l_inf")["l_inf"], self.require("weight_a", "weight_b")
        return {"w_inf": float(biology.weight_at_length(l_inf, **weight)), "weight_b": weight["weight_b"]}

    def cohort(self, *, M: float, l_c: float) -> projection.Cohort:
        """For yield per recruit in grams, with this M per year and length at first capture in cm.

        >>> from workbench import fitting
        >>> from workbench.assessment import Assessment
        >>> stock = Assessment(fitting.simulated_sample())
        >>> round(stock.cohort(M=0.3, l_c=40).t_c, 1)
        1.8
        """
        maturity = self._known("maturity_length")
        return projection.Cohort.from_lengths(**self._growth, **self._weight, **maturity, M=M, l_c=l_c)

    def climate_stock(self, *, temperature: climate.FuzzyNumber | float, l_c: float) -> climate.Stock:
        """The same for `workbench.climate`, where M follows from the temperature.

        >>> from workbench import fitting
        >>> from workbench.assessment import Assessment
        >>> stock = Assessment(fitting.simulated_sample())
        >>> round(stock.climate_stock(temperature=26, l_c=40).t_c, 1)
        1.8
        """
        fish = self.cohort(M=1, l_c=l_c)
        return climate.Stock(**self._growth, **self._weight, temperature=temperature, t_c=fish.t_c, t_r=fish.t_r)

    @cached_property
    def calibration(self) -> santos.Calibration:
        """The Santos stock that grows, matures and dies most like this one, under the present fishery if known."""
        stock, fishery = self.allowing_for_gear, None
        fish, M = stock._species(), stock.natural_mortality()
        if stock.Z and stock.Z > M:
            with suppress(InputError):
                fishery = santos.Fishery.from_mortality(stock.Z - M, sl50=stock.gear.sl50, sl95=stock.gear.sl95)
        found = santos.calibrate(fish, fishery, M=M)
        return replace(found, notes=(*self.warnings, *found.notes))


def assessed(choices: Mapping[str, Any], reword: Callable[[str], str] | None = None, table: Any = None) -> Assessment:
    """The stock that these choices describe. The ``table`` stands in only where they name no file."""
    return Assessment._from_choices(choices, reword, table)


def _agree(joint: fitting.Fit, plain: fitting.Fit | None, name: str) -> bool:
    if plain is None:
        return False
    value, (estimate, _, low, high) = getattr(joint, name), plain.estimates.loc[name]
    return bool(low < value < high and abs(math.log(value / estimate)) < 0.15)
