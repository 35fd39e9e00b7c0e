"""One settled reading of a table, which every fit takes."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from workbench._text import InputError, Note, assumption, at_level, card, listed, rounded, term, to_pass
from workbench.reading import _classes as classes
from workbench.reading import _groups as grouping
from workbench.reading._headings import CATCH_WEIGHTS
from workbench.reading._history import ERROR, INDEX
from workbench.reading._options import OPTIONS, Options
from workbench.reading._record import Record, row_numbers
from workbench.reading._sample_dates import row_dates
from workbench.reading._scales import numbers_in
from workbench.reading._taking import column, require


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
    questions : the notes that only the user can settle. Each names an ``argument`` of `describe`, and its ``options``.
    """

    table: pd.DataFrame = field(repr=False)
    rows: str | None
    column: Any
    groups: tuple[Any, ...]
    where: Mapping[Any, Any]
    question: str
    _whole: pd.DataFrame = field(repr=False)
    _source: Any = field(repr=False)  # to be read again with other options
    _options: Options = field(repr=False)
    _record: Record = field(repr=False)
    _classes: tuple[float | None, str | None] = field(repr=False)
    _wanted: Mapping[Any, Any] = field(default_factory=dict, repr=False)  # of ``where``, what the user asked for
    _species_note: str = field(default="", repr=False)
    _unlabelled: tuple[str, ...] = field(default=(), repr=False)
    _unchecked: "Description | None" = field(default=None, repr=False)

    @property
    def notes(self) -> tuple[str, ...]:
        asked = at_level("question", [self.question, *self._record.problems.values()])
        return tuple(dict.fromkeys(filter(None, [self._species_note, *asked, *self._decisions, *self._record.notes])))

    @property
    def questions(self) -> list[Note]:
        return at_level("question", self.notes)

    @cached_property
    def counts(self) -> pd.Series:
        """How many fish each row stands for. NaN where its count is empty."""
        if self.question:
            raise InputError(self.question)
        return counts_of(self.table, self.count_columns, self._is_count_chosen)

    @cached_property
    def age_step(self) -> float | None:
        """The width of the age classes, in years."""
        ages = self._sizes("age")
        if self._options.age_step or not len(ages):
            return self._options.age_step
        counts = np.ones(len(ages)) if self.question else self.counts[ages.index].fillna(0).to_numpy()
        return classes.age_step(ages.to_numpy(), counts)

    @property
    def class_width(self) -> float | None:
        """The step in which lengths were recorded, in cm. None if they show none."""
        return self._classes[0]

    @property
    def length_marks(self) -> str | None:
        """Whether a length names the "lower" limit or the "middle" of its class. None where nothing tells."""
        return self._classes[1]

    @property
    def indices(self) -> pd.DataFrame:
        """Of a table of years: each index of abundance, by year."""
        return self._series(INDEX, "index")

    @property
    def index_errors(self) -> pd.DataFrame:
        """The errors that the table gives for those, under the same names."""
        return self._series(ERROR)

    def _series(self, opening: str, *others: str) -> pd.DataFrame:
        names = [name for name in self.table if str(name).startswith(opening) or name in others]
        table = self.table[names].apply(numbers_in).set_axis(pd.Index(numbers_in(require(self.table, "year"))))
        return table.rename(columns=lambda name: name.removeprefix(opening).strip() or "index")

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
        if self._options.plus_group and "age" in self.table:
            found.setdefault("age", float(self._sizes("age").max()))
        return found

    @property
    def count_columns(self) -> tuple[Any, ...]:
        """The ``column`` or columns that count the fish, always as a tuple."""
        return () if self.column is None else self.column if isinstance(self.column, tuple) else (self.column,)

    @property
    def _is_count_chosen(self) -> bool:
        return self._options.column is not None or "count" in self._options.roles.values()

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
        values = self._checked(name)
        is_seen = values.notna() & (self.counts > 0) & ((values > 0) | (name == "age" or self.rows == "tally"))
        if name == "length" and self.length_marks == "lower":
            values = self._middles(values)
        return pd.DataFrame({"value": values, "fish": self.counts}).set_axis(self._row_numbers)[is_seen.to_numpy()]

    def _middles(self, lower: pd.Series) -> pd.Series:
        widths = {low: high - low for low, high in self._record.ranges.get(self._length, [])}
        return lower + lower.map(widths).fillna(self.class_width or 0) / 2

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
        if self.count_columns and not self._record.wide and not self._record.is_stack:
            titles = listed(map(self._record.title, self.count_columns))
            counted = [Note("Each row stands for as many fish as {titles} says.", titles=titles)]
            if self.count_columns[1:]:
                counted = [Note("Each row stands for as many fish as {titles} add up to.", titles=titles)]
            if not self._is_count_chosen:
                counted[0] += assumption(" If each row is one fish, {remedy}.", remedy=to_pass(rows="'fish'"))
            if _is_catch_weight(self.table, self.count_columns) and "weight" in self.table:
                counted.append(Note("The catch is a weight, and is divided by the mean weight to give numbers."))
        chosen = {name: value for name, value in self.where.items() if name in self._wanted}
        taken = [Note("Only rows with {conditions} are used.", conditions=grouping.in_words(chosen))] if chosen else []
        groups = tuple(name for name in self.groups if name != "year" or not self._holds_history)
        return [*taken, *counted, *self._record.remarks, *self._unlabelled, *grouping.pooling_note(self.table, groups)]

    @property
    def _holds_history(self) -> bool:
        return self.rows == "year" or ("year" in self._whole and self._whole["year"].dropna().is_unique)

    def _dates(self, notes: list[str]) -> pd.Series | None:
        return row_dates(self.table, self._record, notes)

    @cached_property
    def _row_numbers(self) -> np.ndarray:
        return np.asarray(row_numbers(self.table))

    def _checked(self, name: str) -> pd.Series:
        name = self._length if name == "length" else name
        if name not in self.table and (asked := [one for one in self.questions if one.argument in ("roles", "cells")]):
            raise InputError(asked[0])
        cells = require(self.table, name)
        values = numbers_in(cells)
        highest = {"mature": 1, "age": 500}.get(name, np.inf)
        bad = cells.notna() & ~(values.between(0, highest) & np.isfinite(values))
        if bad.any():
            column(self.table.loc[bad, [name]], name, 0, highest)  # it names the first, with its row
        return values

    def facts(self) -> dict[str, str]:
        """How the table is read, in words.

        >>> from workbench import fitting
        >>> fitting.describe(fitting.simulated_sample()).facts()["Each row is"]
        'one fish'
        """
        facts: dict[str, str] = {
            Note("Each row is"): OPTIONS["rows"].menu.get(self.rows, Note("not known yet")),
            Note("Rows in use"): Note("{n:,}", n=len(self.table)),
        }
        if self.rows == "tally":
            facts[Note("Fish")] = Note("{n:,.0f}", n=self.table[list(self.count_columns)].apply(numbers_in).sum().sum())
        if "count" in self._record.wide.values():
            facts[Note("Counted by")] = Note("a column for each sample")
        elif self.count_columns:
            facts[Note("Counted by")] = listed(map(self._record.title, self.count_columns))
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
            {Note("Groups"): Note.join(", ", map(grouping.column_title, groups))} if (groups := self.levels()) else {}
        )

    def _repr_html_(self) -> str:
        facts = pd.Series(self.facts()).to_frame()
        return card(Note("How the table is read"), facts, *self.notes, header=False)


def _is_catch_weight(table: pd.DataFrame, columns: tuple[Any, ...]) -> bool:
    return columns == ("catch",) and table.attrs.get("units", {}).get("catch") in CATCH_WEIGHTS


def counts_of(table: pd.DataFrame, columns: tuple[Any, ...], is_chosen: bool) -> pd.Series:
    if not columns:
        return pd.Series(1.0, table.index)
    for name in columns:
        column(table.loc[table[name].notna(), [name]], name, 0)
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
    unlabelled: list[str] = []
    kept = table[grouping.chosen_rows(table, chosen, unlabelled)] if chosen else table
    return replace(
        description, table=kept, where=chosen, _wanted=given, _species_note=species_note, _unlabelled=tuple(unlabelled)
    )
