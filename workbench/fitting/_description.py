"""One settled reading of a table, which every fit takes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from workbench import _tables as tables
from workbench._text import InputError, Note, assumption, card, kind_of, listed, rounded, term, to_pass
from workbench.biology import Floats
from workbench.fitting import _classes as classes
from workbench.fitting import _groups as grouping
from workbench.fitting._layout import numbers_in

ROW_KINDS = {
    "fish": Note("one fish"),
    "tally": Note("a number of fish"),
    "average": Note("a class of fish, with no count"),
    "year": Note("a year of the fishery"),
}
_NEVER_ZERO = ("length", "mid_length", "weight")
CATCH_WEIGHTS = ("t", "ton", "tons", "tonnes", "toneladas", "kg", "quilos", "kilos", "g", "lb", "lbs")


@dataclass(frozen=True, eq=False)
class Rows:
    """Checked numbers for a fit, indexed by their rows in the spreadsheet."""

    values: pd.DataFrame
    counts: Floats
    notes: list[str]

    def __getitem__(self, name: str) -> Floats:
        return self.values[name].to_numpy()


@dataclass(frozen=True, kw_only=True, eq=False)
class Description:
    """What a table holds, from `describe`. Any fit takes it in place of the table.

    Attributes
    ----------
    table : the rows in use.
    rows : "fish", "tally", "average" (a class with no count) or "year"; None until the ``question`` is answered.
    column : the column that counts the fish, a tuple of several that are added up, or None.
    groups, where : the columns that sort the rows into groups, and the groups that were taken.
    notes : what was decided or assumed, with the way to change it.
    """

    table: pd.DataFrame = field(repr=False)
    rows: str | None
    column: Any
    groups: tuple[Any, ...]
    where: Mapping[Any, Any]
    question: str
    _whole: pd.DataFrame = field(repr=False)
    _given: Mapping[str, Any] = field(repr=False)
    _species_note: str = field(repr=False)
    _remarks: tuple[str, ...] = field(repr=False)
    _unstacked: pd.DataFrame | None = field(default=None, repr=False)  # as given, with a column for each sample

    @property
    def notes(self) -> tuple[str, ...]:
        return (*filter(None, [self._species_note]), *self._decisions, *self.table.attrs.get("notes", []))

    @cached_property
    def counts(self) -> pd.Series:
        """How many fish each row stands for. NaN where its count is empty."""
        if self.question:
            raise InputError(self.question)
        return _counts(self.table, self.count_columns, "column" in self._given)

    @cached_property
    def age_step(self) -> float | None:
        """The width of the age classes, in years."""
        ages = self._sizes("age")
        if "age_step" in self._given or not len(ages):
            return self._given.get("age_step")
        counts = np.ones(len(ages)) if self.question else self.counts[ages.index].fillna(0).to_numpy()
        return classes.age_step(ages.to_numpy(), counts)

    @cached_property
    def class_width(self) -> float | None:
        """The step in which lengths were recorded, in cm. None if they show none."""
        return self._given.get("class_width") or classes.resolution(self._sizes(self._length).to_numpy()) or None

    @cached_property
    def length_marks(self) -> str | None:
        """Whether a length names the "lower" limit or the "middle" of its class. None where nothing tells."""
        if "length_marks" in self._given:
            return self._given["length_marks"]
        if "length" in self.table.attrs.get("ranges", []):
            return "lower"
        lengths = self._sizes(self._length).to_numpy()
        if self._unstacked is not None:  # as FiSAT and the R packages write such tables
            return "middle" if lengths.min(initial=np.inf) >= (self.class_width or 0) / 2 - 1e-9 else "lower"
        is_tally_of_whole_cm = self.rows == "tally" and (lengths % 1 == 0).all() and "age" not in self.table
        if self._length == "mid_length" or (
            classes.are_middles(lengths, self.class_width or 0) and not is_tally_of_whole_cm
        ):
            return "middle"
        return None

    @cached_property
    def plus_groups(self) -> dict[str, float]:
        """By column, the age or length from which larger fish were pooled."""
        found = {}
        for name in ("age", self._length):
            if name in self.table and grouping.is_text(self.table[name]):
                labels = pd.Series(self.table[name].dropna().unique()).astype(str).str.strip()
                sizes, marked = numbers_in(labels), labels.str.endswith("+")
                # "0+" and "1+" name young fish, and are plain classes.
                if (old := sizes[marked & (sizes > sizes[~marked].median())]).size and (marked.sum() - old.size) <= 1:
                    found[name] = float(old.min())
        if self._given.get("plus_group") and "age" in self.table:
            found.setdefault("age", float(self._sizes("age").max()))
        return found

    @property
    def count_columns(self) -> tuple[Any, ...]:
        """The ``column`` or columns that count the fish, always as a tuple."""
        return () if self.column is None else self.column if isinstance(self.column, tuple) else (self.column,)

    @property
    def _length(self) -> str:
        return "mid_length" if "mid_length" in self.table and "length" not in self.table else "length"

    @property
    def species_column(self) -> Any:
        """The column that names the species, or None."""
        return grouping.species_column(self._whole)

    def levels(self) -> dict[Any, list[Any]]:
        """The groups that there are to choose from, by column.

        >>> from workbench import fitting
        >>> fitting.describe({"length": [31.5, 40.2, 28.1], "sex": ["F", "M", "F"]}).levels()
        {'sex': ['F', 'M']}
        """
        names = [name for name in self.groups if name != "year" or not self._holds_history]
        return {name: found for name in names if 1 < len(found := grouping.levels(self._whole[name])) <= 200}

    def measured(self, name: str) -> pd.DataFrame:
        """Each ``value`` of "age", "length" or "weight" and its number of ``fish``, by row of the spreadsheet.

        A length that names the lower limit of its class is given as the middle.

        >>> from workbench import fitting
        >>> fitting.describe({"length": [30, 35, 40], "number": [12, 0, 3]}).measured("length")
           value  fish
        0   30.0  12.0
        2   40.0   3.0
        """
        rows = self._rows([name], 1, keep_plus=True)
        to_middle = (self.class_width or 0) / 2 if name == "length" and self.length_marks == "lower" else 0
        return pd.DataFrame({"value": rows.values[name] + to_middle, "fish": rows.counts})[rows.counts > 0]

    def has(self, *names: str) -> bool:
        """Whether each of these standard columns holds any value.

        >>> from workbench import fitting
        >>> data = fitting.describe({"length": [31.5, 40.2, 28.1]})
        >>> data.has("length"), data.has("length", "age")
        (True, False)
        """
        columns = [self._length if name == "length" else name for name in names]
        return all(name in self.table and self.table[name].notna().any() for name in columns)

    def _sizes(self, name: str) -> pd.Series:
        return numbers_in(self.table[name]).dropna() if name in self.table else pd.Series(dtype=float)

    @cached_property
    def _decisions(self) -> list[str]:
        counted = []
        if self._unstacked is not None:
            is_told = "length_marks" in self._given or self._length == "mid_length"
            if not is_told and self.length_marks == "middle":
                counted = [
                    assumption(
                        "Lengths are taken as the middles of their classes. If not, {remedy}.",
                        remedy=to_pass(length_marks="'lower'"),
                    )
                ]
        elif self.count_columns:
            titles = listed(self.table.attrs.get("headings", {}).get(name, name) for name in self.count_columns)
            counted = [Note("Each row stands for as many fish as {titles} says.", titles=titles)]
            if self.count_columns[1:]:
                counted = [Note("Each row stands for as many fish as {titles} add up to.", titles=titles)]
            if "column" not in self._given:
                counted[0] += assumption(" If each row is one fish, {remedy}.", remedy=to_pass(rows="'fish'"))
            if _is_catch_weight(self.table, self.count_columns) and "weight" in self.table:
                counted.append(Note("The catch is a weight, and is divided by the mean weight to give numbers."))
        chosen = {name: value for name, value in self.where.items() if name in self._given["where"]}
        taken = [Note("Only rows with {conditions} are used.", conditions=grouping.in_words(chosen))] if chosen else []
        groups = tuple(name for name in self.groups if name != "year" or not self._holds_history)
        return [*taken, *counted, *self._remarks, *grouping.pooling_note(self.table, groups)]

    @property
    def _holds_history(self) -> bool:
        return self.rows == "year" or ("year" in self._whole and self._whole["year"].dropna().is_unique)

    def _rows(
        self, names: Sequence[str], at_least: int, *, optional: Sequence[str] = (), keep_plus: bool = False
    ) -> Rows:
        """The rows that have these columns and stand for some fish, with notes on the rest. See `_notes_for`."""
        if self.rows == "year":
            raise InputError(
                "Each row is a year of the fishery, and this fit needs fish. If they are, {remedy}.",
                remedy=to_pass(rows="'fish'"),
            )
        values = pd.DataFrame({name: self._checked(name) for name in [*names, *optional]})
        counts, notes, total = self.counts, [], len(values)
        for name in values.columns.intersection(_NEVER_ZERO):
            if (zeros := (values[name] == 0) & (self.rows != "tally" or name == "weight")).any():
                where = listed(self._row_numbers[zeros.to_numpy()], most=5)
                notes.append(
                    Note(
                        "{n} rows with a {name} of 0 are left out ({where}).",
                        n=zeros.sum(),
                        name=term(name),
                        where=where,
                    )
                )
                values.loc[zeros, name] = np.nan
                total -= int(zeros.sum()) if name in names else 0
        kept = values[list(names)].notna().all(axis=1)
        if lacking := total - kept.sum():
            absent = listed(map(term, names), "or")
            notes.insert(
                0,
                Note("{n} of {total} rows lack {names}, and are left out.", n=lacking, total=len(values), names=absent),
            )
        if uncounted := (kept & counts.isna()).sum():
            notes.append(assumption("{n} rows have no count, and are taken to hold no fish.", n=uncounted))
        for name in [] if keep_plus else names:
            if (limit := self.plus_groups.get(self._length if name == "length" else name)) is not None:
                pooled = kept & (values[name] >= limit)
                notes.append(
                    Note(
                        "{n} rows in the plus group ({name} {limit:g}+) are left out.",
                        n=pooled.sum(),
                        name=term(name),
                        limit=limit,
                    )
                )
                kept &= ~pooled
        kept &= counts.notna() if keep_plus else counts > 0
        require_rows(kept.sum(), names, at_least)
        if "length" in values and not keep_plus and "length" in self.table.attrs.get("ranges", []):
            values["length"] += (self.class_width or 0) / 2
        values.index = pd.Index(self._row_numbers)
        return Rows(values[kept.to_numpy()], counts[kept].to_numpy(), self._notes_for(list(values), notes))

    def _notes_for(self, names: Sequence[str], own: Sequence[str]) -> list[str]:
        """What a result from these columns must say: the species first."""
        columns = [self._length if name == "length" else name for name in names]
        assumed = [note for name in columns for note in self.table.attrs.get("column_notes", {}).get(name, [])]
        return [*filter(None, [self._species_note]), *own, *self._decisions, *assumed]

    @cached_property
    def _row_numbers(self) -> np.ndarray:
        return np.asarray(tables.row_numbers(self.table))

    def _checked(self, name: str) -> pd.Series:
        name = self._length if name == "length" else name
        cells = tables.require(self.table, name)
        values = numbers_in(cells)
        highest = {"mature": 1, "age": 500}.get(name, np.inf)
        bad = cells.notna() & ~(values.between(0, highest) & np.isfinite(values))
        if bad.any():
            tables.column(self.table.loc[bad, [name]], name, 0, highest)  # it names the first, with its row
        return values

    def _are_means(self, rows: Rows, by: str) -> bool:
        """With one row for each size in each group, the other columns hold means and not the measures of fish."""
        if self.rows == "fish":
            return False
        if (rows.counts % 1 != 0).any():
            return True
        keys = self.table[[*self.groups, *({"date"} & set(self.table))]].assign(size=self._checked(by))
        return not keys[keys["size"].notna() & (self.counts > 0)].duplicated().any()

    def _select(self, where: Mapping[Any, Any]) -> "Description":
        """The same reading, for other rows."""
        return selected(self, {**self._given["where"], **where})

    def facts(self) -> dict[str, str]:
        """How the table is read, in words.

        >>> from workbench import fitting
        >>> fitting.describe(fitting.simulated_sample()).facts()["Each row is"]
        'one fish'
        """
        facts: dict[str, str] = {
            Note("Each row is"): ROW_KINDS.get(self.rows or "", Note("not known yet")),
            Note("Rows in use"): Note("{n:,}", n=len(self.table)),
        }
        if self._unstacked is not None:
            facts[Note("Counted by")] = Note("a column for each sample")
        elif self.count_columns:
            facts[Note("Counted by")] = listed(
                self.table.attrs.get("headings", {}).get(name, name) for name in self.count_columns
            )
        if self.rows == "year":
            return facts
        if self.has("age") and not self.question and (step := self.age_step):
            count = rounded(12 * step, 3) if step < 1 else rounded(step)
            one, several = (
                (Note("1 month"), Note("{n} months", n=count))
                if step < 1
                else (Note("1 year"), Note("{n} years", n=count))
            )
            facts[Note("Age classes")] = one if count == "1" else several
        if self.has("length") and self.class_width:
            facts[Note("Lengths recorded to")] = rounded(self.class_width) + " cm"
        if self.plus_groups:
            limits = (Note("{name} {limit:g}+", name=term(name), limit=at) for name, at in self.plus_groups.items())
            facts[Note("Plus group")] = Note.join(", ", limits)
        return facts | (
            {Note("Groups"): Note.join(", ", map(tables.column_title, groups))} if (groups := self.levels()) else {}
        )

    def _repr_html_(self) -> str:
        facts = pd.Series(self.facts()).to_frame()
        return card(Note("How the table is read"), facts, self.question, *self.notes, header=False)


def lower_limits_note(width: float) -> Note:
    return assumption(
        "Lengths are taken as the lower limits of classes of {width} cm. If they are the middles, {remedy}.",
        width=rounded(width, 3),
        remedy=to_pass(length_marks="'middle'"),
    )


def require_rows(n: int, names: Sequence[str], least: int) -> None:
    if n < least:
        raise InputError(
            "Only {n} rows have {names}, and this fit needs {least}.", n=n, names=listed(map(term, names)), least=least
        )


def _is_catch_weight(table: pd.DataFrame, columns: tuple[Any, ...]) -> bool:
    return columns == ("catch",) and table.attrs.get("units", {}).get("catch") in CATCH_WEIGHTS


def _counts(table: pd.DataFrame, columns: tuple[Any, ...], is_chosen: bool) -> pd.Series:
    if not columns:
        return pd.Series(1.0, table.index)
    for name in columns:
        tables.column(table.loc[table[name].notna(), [name]], name, 0)
    counts = pd.concat([numbers_in(table[name]) for name in columns], axis=1).sum(axis=1, min_count=1)
    if _is_catch_weight(table, columns) and "weight" in table:
        return 1e6 * counts / numbers_in(table["weight"]).where(lambda grams: grams > 0)
    if _is_catch_weight(table, columns) and not is_chosen:
        title = table.attrs["headings"]["catch"]
        raise InputError(
            "{title!r} is a weight of fish, and mortality needs their numbers. Add a column with the mean weight of "
            "each class. If it does hold numbers, {remedy}.",
            title=title,
            remedy=to_pass(column=repr(title)),
        )
    return counts


def selected(description: Description, where: Mapping[Any, Any]) -> Description:
    table, chosen = description._whole, {}
    for wanted, value in where.items():
        table, name = grouping.with_column(table, wanted)
        chosen[name] = value
    given, species, species_note = dict(chosen), grouping.species_column(table), ""
    if isinstance(chosen.get(species), list | tuple | set) and len(chosen[species]) > 1:
        raise InputError(
            "where names the species {chosen}, but species are never pooled. Choose one, or set them side by side with "
            "fitting.compare.",
            chosen=listed(chosen[species]),
        )
    if species is not None and species not in chosen:
        rows = table[grouping.chosen_rows(table, chosen, [])]
        amounts = [numbers_in(rows[name]) for name in description.count_columns or {"catch"} & set(rows)]
        is_counted = amounts and description.rows != "fish"
        counts = pd.concat(amounts, axis=1).sum(axis=1) if is_counted else pd.Series(1, rows.index)
        commonest, species_note = grouping.most_numerous(rows[species], counts)
        chosen |= {} if commonest is None else {species: commonest}
    remarks = [note for note in description._remarks if kind_of(note) != "unlabelled_rows"]
    kept = table[grouping.chosen_rows(table, chosen, remarks)] if chosen else table
    return replace(
        description,
        table=kept,
        where=chosen,
        _given={**description._given, "where": given},
        _species_note=species_note,
        _remarks=tuple(remarks),
    )
