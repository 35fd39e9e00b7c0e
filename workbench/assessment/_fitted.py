"""Making every fit that a stock's tables allow, and taking its traits from them."""

from collections.abc import Callable, Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import asdict, replace
from functools import partial
from os import PathLike
from typing import Any

from workbench import biology, fitting, lengths, reading
from workbench._base.checks import instance, one_of
from workbench._base.released import TRAIT_OF, BothSpellings
from workbench._text import (
    InputError,
    Note,
    assumption,
    at_level,
    card,
    for_python,
    kind_of,
    listed,
    place,
    reshaped,
    rounded,
    term,
)
from workbench.assessment import _card
from workbench.assessment._traits import TRAITS, USUAL_WEIGHT, checked
from workbench.species import Species

_TYPING = for_python(Note("type the values"), place("traits"))
STEP = Note("This step needs")  # a value of its own, so that a page can name the step


OF_A_CATCH = (None, "trawl", "hook", "gillnet")  # the samples that show the fishery's gear
_SHOWS_DEATHS = (*OF_A_CATCH, "survey")
_CHOSEN_BY_BUYERS = Note("A sample from a market holds the sizes that buyers chose, and so gives no mortality.")


def not_given(names: list[str], reason: str) -> InputError:
    return InputError(
        "{needs} {names}, which the data did not give. {reason}",
        needs=STEP,
        names=listed(map(term, names)),
        reason=reason,
    )


class Fitted:
    """The half of `Assessment` that looks at the data."""

    def __init__(
        self,
        table: Any = None,
        *,
        species: Species | None = None,
        where: Mapping[Any, Any] | None = None,
        rows: str | None = None,
        column: Any = None,
        key: bool | None = None,
        ages: tuple[float, float] | None = None,
        compare: Any = None,
        audience: Callable[[str], str] | None = None,
        files: Mapping[Any, Mapping[str, Any]] | None = None,
        **typed: Any,
    ) -> None:
        choices = {"rows": rows, "column": column} | {
            name: typed.pop(name) for name in reading.OPTIONS if name in typed
        }
        given = [] if table is None else list(map(_kept, table)) if isinstance(table, list | tuple) else [_kept(table)]
        self._tables = given
        self._arguments: dict[str, Any] = choices | {
            "species": species,
            "where": where,
            "key": key,
            "ages": ages,
            "compare": compare,
        }
        self._arguments |= {"audience": audience, "files": files, "typed": typed}
        self.descriptions = fitting.describe_all(given, where=where, files=files, **choices) if given else []
        self.table = self.descriptions[0].table if given else None
        self.fits: dict[str, fitting.Fit] = {}
        self.missing: dict[str, str] = {}
        self.traits, self.sources = BothSpellings(), BothSpellings()
        self.sources.converts = False
        self.notes = list(dict.fromkeys(note for one in self.descriptions for note in one.notes))
        self._key = key
        self._used: dict[str, fitting.Description] = {}
        self._reword: Callable[[str], str] = audience or str

        self._take("typed", **checked(typed))
        if isinstance(species, str):
            raise InputError(
                "species is for published traits. To choose rows, pass where={{'species': {species!r}}}.",
                species=species,
            )
        if species is not None:
            published = asdict(instance("species", species, Species))
            self._take("published", **{name: published.get(name) for name in TRAITS})
        self._fit_traits()
        self._fit_mortality(ages)
        self._try(Note("Production"), ["year", "catch"], fitting.schaefer)
        self._derive_ages()
        self.comparisons = {} if compare is None else self._compared(compare)
        self.cautions = self._cautions()
        if audience:
            self._assume_weight()
            self._reword_all()

    def _reword_all(self) -> None:
        def reworded(result: Any) -> Any:
            flaw = {"flaw": self._reword(result.flaw)} if isinstance(result, fitting.Fit) else {}
            return replace(result, notes=tuple(map(self._reword, result.notes)), **flaw)

        self.notes, self.cautions = list(map(self._reword, self.notes)), list(map(self._reword, self.cautions))
        self.missing = {name: self._reword(reason) for name, reason in self.missing.items()}
        self.fits = {name: reworded(fit) for name, fit in self.fits.items()}
        self.comparisons = {name: reworded(one) for name, one in self.comparisons.items()}

    def _take(self, source: str, **traits: Any) -> None:
        for name, value in traits.items():
            if value is not None and name not in self.traits:
                self.traits[name], self.sources[name] = value, source

    def _known(self, *names: str) -> dict[str, Any]:
        return {name: self.traits[name] for name in names if name in self.traits}

    def _given(self, *names: str) -> list[str]:
        """Those that were typed or published, and so come with no interval."""
        return [name for name in names if self.sources.get(name) in ("typed", "published")]

    def _table_with(self, columns: list[str], gears: Collection[Any] | None = None) -> fitting.Description | None:
        """Of the tables that have these columns, and were caught by one of these ``gears``, the one with most fish."""
        having = [one for one in self.descriptions if one.has(*columns) and ("year" in columns or one.rows != "year")]
        having = [one for one in having if gears is None or reading.options_of(one).caught_by in gears]
        if "year" in columns:
            return min(having, key=lambda one: one.rows != "year", default=None)
        return max(having, key=_fish_in, default=None)

    def _try(
        self,
        name: str,
        columns: list[str],
        fit: Callable[[fitting.Description], fitting.Fit],
        gears: Collection[Any] | None = None,
    ) -> None:
        data = self._table_with(columns, gears)
        if data is None:
            self.missing[name] = Note(
                "Needs a table with {columns}.", columns=listed(map(term, columns)), kind="no_columns"
            )
            return
        try:
            self.fits[name], self._used[name] = fit(data), data
        except InputError as error:
            self.missing[name] = str(error)
        if name in self.fits and len(self.descriptions) > 1 and (file := reading.record_of(data).file):
            self.fits[name] = replace(
                self.fits[name], notes=(*self.fits[name].notes, Note("The data are from {file}.", file=file))
            )

    def _sound(self, name: str) -> fitting.Fit | None:
        return self.fits[name] if name in self.fits and not self.fits[name].flaw else None

    def _fit_curve(self, name: str, columns: list[str], fit: Callable[..., fitting.Fit]) -> None:
        """With the traits already known held. If that is all of them, the free fit is kept, to compare with them."""
        traits = [trait for trait, about in TRAITS.items() if about.fit == name]
        held = self._known(*traits)
        self._try(name, columns, partial(fit, **held))
        if len(held) == len(traits) and name in self.fits:
            self.notes += [name + ": " + flaw for flaw in [self.fits.pop(name).flaw] if flaw]
            self._try(name, columns, fit)
        if found := self._sound(name):
            self._take("fitted", **{trait: getattr(found, trait) for trait in traits})

    def _fit_traits(self) -> None:
        self._fit_curve(Note("Growth"), ["age", "length"], partial(fitting.growth, key=self._key))
        if not {"l_inf", "k"} <= set(self.traits):
            self._fit_growth_to_lengths()
        self._fit_curve(Note("Weight"), ["length", "weight"], fitting.length_weight)
        if isinstance(self._sound("Growth"), lengths.LengthFit):
            self._assume_weight()
        self._try(Note("Maturity"), ["length", "mature"], fitting.maturity)
        if ogive := self._sound("Maturity"):
            if ogive.l50 < self.traits.get("l_inf", float("inf")):
                self._take("fitted", maturity_length=ogive.l50)
            else:
                flaw = Note(
                    "Half mature at {l50} cm is not below L∞ ({l_inf}). Check that both are of the same stock and sex, "
                    "and which stages count as mature.",
                    l50=rounded(ogive.l50, 3),
                    l_inf=rounded(self.traits["l_inf"], 3),
                )
                self.fits["Maturity"] = replace(ogive, flaw=flaw)

    def _fit_growth_to_lengths(self) -> None:
        dated = [one for one in self.descriptions if one.has("length") and one.rows != "year" and reading.is_dated(one)]
        if not dated:
            if not self._failure("Growth"):
                self.missing["Growth"] = Note(
                    "Needs a table with age and length, or with lengths by month.", kind="no_columns"
                )
            return
        data, by_age = max(dated, key=_fish_in), self._failure("Growth")
        try:
            fit = lengths.growth(data, **self._known("l_inf", "k"))
        except InputError as error:
            if not by_age:
                self.missing["Growth"] = str(error)
            return
        if by_age and fit.flaw:
            return
        if by_age:
            self.notes.append(Note("Growth is from the lengths, since the ages give none. {reason}", reason=by_age))
        self.missing.pop("Growth", None)
        self.fits[Note("Growth")], self._used["Growth"] = fit, data
        if not fit.flaw:
            self._take(Note("from lengths"), l_inf=fit.l_inf, k=fit.k)

    def _assume_weight(self) -> None:
        if "l_inf" in self.traits and not USUAL_WEIGHT.keys() <= set(self.traits):
            self._take("assumed", **USUAL_WEIGHT)
            self.notes.append(
                assumption(
                    "No weights are known, so a fish of 10 cm is taken to weigh 10 g. Shares and advice hardly depend "
                    "on that, but yields in grams do."
                )
            )

    def _fit_mortality(self, ages: tuple[float, float] | None) -> None:
        if self._table_with(["length"], _SHOWS_DEATHS) is self._table_with(["age"], _SHOWS_DEATHS) is None and (
            self._table_with(["length"]) or self._table_with(["age"])
        ):
            self.missing |= dict.fromkeys([Note("Catch curve"), Note("Length curve")], _CHOSEN_BY_BUYERS)
            return
        self._try(
            Note("Catch curve"),
            ["age"],
            partial(fitting.catch_curve, method="auto", key=self._key, ages=ages),
            _SHOWS_DEATHS,
        )
        self._try(
            Note("Length curve"),
            ["length"],
            lambda data: fitting.length_catch_curve(data, **self.require("l_inf", "k")),
            _SHOWS_DEATHS,
        )

    def _derive_ages(self) -> None:
        if self.sources.get("maturity_length") in (None, "fitted") and (data := self._table_with(["age", "mature"])):
            with suppress(InputError):
                ogive = fitting.maturity(data, by="age", key=self._key)
                self._take("fitted", maturity_age=None if ogive.flaw else ogive.t50)
        self._take_age_at_maturity()
        data = self._table_with(["age"])
        curve = self.fits.get("Catch curve")
        stops_short = curve is not None and kind_of(curve.name) == "stops_short"
        if data is not None and "age" not in data.plus_groups and not stops_short:
            with suppress(InputError):
                ages = data.measured("age")
                is_enough = ages["fish"].sum() >= 30 or data.rows != "fish"  # a handful of fish shows no lifespan
                if is_enough and ages["value"].max() > self.traits.get("maturity_age", 0):
                    self._take(Note("oldest fish"), max_age=float(ages["value"].max()))

    def _take_age_at_maturity(self) -> None:
        if {"l_inf", "k", "maturity_length"} <= set(self.traits):
            size, l_inf = self.traits["maturity_length"], self.traits["l_inf"]
            age = float(biology.age_at_length(size, **self._growth)) if size < l_inf else 0
            self._take(Note("from maturity_length"), maturity_age=age if age > 0 else None)

    def _compared(self, groups: Any) -> dict[str, fitting.Comparison]:
        fits: dict[str, tuple[list[str], Callable[..., fitting.Fit]]] = {
            Note("Growth"): (["age", "length"], partial(fitting.growth, key=self._key)),
            Note("Weight"): (["length", "weight"], fitting.length_weight),
            Note("Maturity"): (["length", "mature"], fitting.maturity),
            Note("Catch curve"): (["age"], partial(fitting.catch_curve, method="auto", key=self._key)),
        }
        if isinstance(self.fits.get("Growth"), lengths.LengthFit):
            fits["Growth"] = (["length"], lengths.growth)
        found = {}
        for name, (columns, fit) in fits.items():
            try:
                if data := self._table_with(columns):
                    found[name] = fitting.compare(fit, data, groups)
            except InputError as error:
                self.notes.append(Note("{name} is not compared. {error}", name=name, error=str(error)))
        return found

    def require(self, *names: str) -> dict[str, Any]:
        """These traits, or an `InputError` that says how to supply them.

        >>> from workbench.assessment import Assessment
        >>> Assessment(l_inf=100, k=0.22).require("l_inf")
        {'l_inf': 100}
        """
        if lacking := [TRAIT_OF.get(name, name) for name in names if name not in self.traits]:
            about = [TRAITS[one_of("A trait", name, TRAITS)] for name in lacking]
            reasons = (self._failure(name) for name in dict.fromkeys(trait.fit for trait in about))
            if failed := Note.join(filter(None, reasons)):
                raise not_given(lacking, failed)
            data = listed(dict.fromkeys(trait.data for trait in about))
            remedy = self._reword(Note("add {data} to the table, or {typing}", data=data, typing=_TYPING))
            raise InputError("{needs} {names}: {remedy}.", needs=STEP, names=listed(map(term, lacking)), remedy=remedy)
        return {name: self.traits[name] for name in names}

    def _failure(self, fit: str) -> str:
        """Why a fit that had its columns gave nothing."""
        reason = self.fits[fit].flaw if fit in self.fits else self.missing.get(fit, "")
        return "" if kind_of(reason) == "no_columns" else reason

    @property
    def _growth(self) -> dict[str, Any]:
        return {**self.require("l_inf", "k"), "t0": self.traits.get("t0", 0.0)}

    @property
    def Z(self) -> float | None:
        """Total mortality per year: as typed, or from the catch curve, by age if there is one."""
        fit = self._mortality_fit
        return self.traits.get("Z", fit.Z if fit else None)

    @property
    def _mortality_fit(self) -> fitting.Fit | None:
        """Where the ages show no steady fall, the lengths of the same fish cannot show one either."""
        if (
            "Catch curve" in self.fits
            and self._used["Catch curve"] is self._used.get("Growth")
            and self._sound("Growth")
            and self.fits["Catch curve"].points["used"].sum() > 3
        ):
            return self._sound("Catch curve")
        return self._sound("Catch curve") or self._sound("Length curve")

    def _cautions(self) -> list[str]:
        said = [*self._species_taken, *(one.question for one in self.descriptions)]
        for one in self.descriptions:
            guessed = reading.record_of(one).guessed if one.rows != "year" else {}
            said += [
                assumption(
                    "The file gives no unit for {name}, so {unit} is assumed.",
                    name=term(name.replace("_", " ")),
                    unit=unit,
                )
                for name, unit in guessed.items()
                if unit
            ]
        if flawed := [reshaped(name, str.lower) for name, fit in self.fits.items() if fit.flaw]:
            said.append(Note("Not fit for use: {flawed}.", flawed=Note.join(", ", flawed)))
        return list(dict.fromkeys(filter(None, said)))

    def _warnings_of(self, steps: Mapping[str, Iterable[str]], said: Iterable[str] = ()) -> list[str]:
        """The warnings among each step's notes, after its name. None is repeated, nor is any that was ``said``."""
        found: dict[str, str] = dict.fromkeys(said, "")
        for name, notes in steps.items():
            for note in at_level("warning", map(self._reword, notes)):
                found.setdefault(note, note if note in self.notes else name + ": " + note)
        return list(filter(None, found.values()))

    def _as_html(self, doubts: list[str], with_gear: Mapping[str, float], questions: list[Note]) -> str:
        flaws = [
            Note("{name} is not used. {flaw}", name=name, flaw=fit.flaw) for name, fit in self.fits.items() if fit.flaw
        ]
        failures = [name + ": " + reason for name in self.missing if (reason := self._failure(name))]
        first = [*questions, *self._species_taken]
        notes = dict.fromkeys(note for note in [*doubts, *self._statements, *flaws, *failures] if note not in first)
        warnings = self._warnings_of({name: fit.notes for name, fit in self._fits_in_use.items()}, self.notes)
        traits = {**self.traits, **({} if self.Z is None else {"Z": self.Z})}
        return (
            "".join(map(card, first))
            + _card.traits_card(traits, {"Z": "fitted", **self.sources}, with_gear, *notes, *warnings)
            + _card.comparison_cards(self.comparisons, self.notes)
            + _card.folded_fits(self.descriptions, self.fits)
        )

    @property
    def _statements(self) -> list[str]:
        asked = at_level("question", self.notes)
        return [note for note in self.notes if note not in asked]

    @property
    def _species_taken(self) -> list[str]:
        """The note that must come first, if the tables hold several species."""
        return [note for note in self.notes if kind_of(note) == "species"]

    @property
    def _fits_in_use(self) -> dict[str, fitting.Fit]:
        sound = {name: fit for name, fit in self.fits.items() if not fit.flaw}
        return {name: fit for name, fit in sound.items() if name != "Length curve" or fit is self._mortality_fit}


def _kept(table: Any) -> Any:
    """An upload or an open file as its name and bytes, since each answer to a question reads it again."""
    if isinstance(table, str | PathLike | reading.Description) or reading.is_table(table):
        return table
    return dict(zip(("name", "content"), reading.content_of(table), strict=True))


def _fish_in(data: fitting.Description) -> float:
    try:
        return float(data.counts.sum()) if data.rows != "average" else 0.0
    except InputError:
        return float("inf")  # so that its question is asked
