"""From any tables, files or sheets of one stock to their descriptions."""

import os
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from workbench._base.checks import instance, one_of
from workbench._text import InputError, Note, as_in, listed, warning
from workbench.reading import _groups as grouping
from workbench.reading._describe import checked, described
from workbench.reading._description import Description, selected
from workbench.reading._frames import is_table
from workbench.reading._grids import sheet_names
from workbench.reading._joining import joined_years, with_errors_told
from workbench.reading._options import OPTIONS, Options
from workbench.reading._questions import Answer, of_file, question
from workbench.reading._source import content_of, plain
from workbench.reading._stacking import Part, stacked, with_marks_shared
from workbench.reading._table import require_headings

_OF_FISH = ("rows", "column", "groups", "age_step", "class_width", "length_marks", "plus_group", "across")


def describe(
    table: Any,
    *,
    where: Mapping[Any, Any] | None = None,
    rows: str | None = None,
    column: Any = None,
    groups: Sequence[Any] | None = None,
    age_step: float | None = None,
    class_width: float | None = None,
    length_marks: str | None = None,
    plus_group: bool = False,
    **choices: Any,
) -> Description:
    """Settle what a table or file holds. A list of them is one sample. Every fit takes these arguments too.

    Whatever its layout, the table becomes a row for each fish, tally or year. Each argument overrides a decision, or
    answers one of the description's ``questions``.

    Parameters
    ----------
    where : the groups to take, as in ``{"sex": "F", "year": [2019, 2020]}``. Of several species, the most numerous is
        taken unless this names another.
    rows : what a row is: "fish", "tally", "average" or "year".
    column : the column that counts the fish in a row, or a list of columns to add up.
    groups : the columns that sort rows into groups.
    age_step, class_width : the width of the classes in which ages (years) and lengths (cm) were recorded.
    length_marks : whether a length is the "lower" limit or the "middle" of its class.
    plus_group : the last age stands for all older fish too, though it is not written like "7+".
    sheet : a workbook's sheet, by name or counted from 0, or a list of them.
    header_row, skip_rows : the row of headings, and rows to leave out, numbered as in the spreadsheet.
    encoding, delimiter, decimal : of a text file. The last is "." or ",".
    missing : further marks that mean no value.
    day_first, swap_dates : whether 03/04/2020 is the third of April, and whether Excel has swapped day and month.
    mature_stages : the values of the ``mature`` column that count as mature. The others count as immature, but for
        the likes of "unknown".
    columns : the heading to use for a standard name, as in ``{"length": "CP (mm)"}``.
    roles : the same the other way round, as in ``{"CP": "length"}``. A role may also be "count", "group", "unused", or
        "id" for a name that each fish keeps on all its rows.
    units : by heading or standard name, as in ``{"length": "mm"}``.
    convert : by heading, a factor that turns one kind of length into another, as in ``{"CP": 1.2}``.
    relabel : labels of groups to replace, as in ``{"R. Negro": "Rio Negro"}``.
    across : what numbers as headings are: "length", "age", "month" or "sample".
    cells : what stands under dates or other bare headings: "count", "length", "weight", "age", "catch", "effort",
        "index", "index_error" or "unused".
    outliers : whether to "keep" or "drop" a "length", "weight", "age" or "date" far from the rest, as in
        ``{"weight": "drop"}``.
    stack : whether to add a table that seems to repeat another, or holds another kind of length.
    caught_by : "trawl", "hook", "gillnet", "market" or "survey".
    files : any of these for one table of a list, by its path or its place, as in ``{"a.csv": {"decimal": ","}}``.

    >>> from workbench import fitting
    >>> data = fitting.describe({"length": [30, 35, 40, 45], "number": [12, 30, 9, 2]})
    >>> data.rows, data.column, data.class_width
    ('tally', 'number', 5.0)
    """
    choices |= {"rows": rows, "column": column, "groups": groups, "age_step": age_step, "class_width": class_width}
    choices |= {"length_marks": length_marks, "plus_group": plus_group or None}
    if isinstance(table, Description) and not where and all(value is None for value in choices.values()):
        return table
    sources = table if isinstance(table, list | tuple) else [table]
    found = _all(sources, where, choices.pop("files", None), choices, as_one=True)
    return max(found, key=lambda one: (one.rows != "year", one.has("length"), len(one.table)))


def describe_all(
    sources: Sequence[Any], *, where: Mapping[Any, Any] | None = None, **choices: Any
) -> list[Description]:
    """`describe` for the tables of one stock, with one species throughout.

    Tables of fish, or of like tallies, are stacked, and tables of years are joined by year. A condition in ``where``,
    or a choice that names a heading, applies to each table that has its column.

    >>> from workbench import fitting
    >>> fish, landings = {"length": [31.5, 40.2, 28.1]}, {"year": [2020, 2021], "catch": [12, 15]}
    >>> [data.rows for data in fitting.describe_all([fish, landings])]
    ['fish', 'year']
    """
    return _all(sources, where, choices.pop("files", None), choices, as_one=False)


def key_of(source: Any, place: int) -> Any:
    """By which ``files`` names a table."""
    return os.fspath(source) if isinstance(source, str | os.PathLike) else place


def _all(sources: Sequence[Any], where: Any, files: Any, choices: dict[str, Any], *, as_one: bool) -> list[Description]:
    if not sources:
        raise InputError("The list of tables is empty. Give at least one.")
    conditions = dict(instance("where", {} if where is None else where, Mapping))  # type: ignore[type-abstract]
    keys = [key_of(source, place) for place, source in enumerate(sources)]
    own, shared = options_by_table(sources, files, choices), Options(**choices)
    parts = [
        part
        for key, source, options in zip(keys, sources, own, strict=True)
        for part in parts_of(source, key, choices, options, is_alone=len(sources) == 1)
    ]
    require_headings(shared, [part.data._record for part in parts])
    if isinstance(sources[0], Description) and len(sources) == 1:
        conditions = {**sources[0]._wanted, **conditions}
    for name in conditions:
        if not any(has_group(part.data, name) for part in parts):
            raise _no_such_group(parts[0].data, name)
    if len(parts) == 1:
        return [checked(_labelled(parts[0], set(), is_only=True).data, conditions)]

    parts = with_marks_shared(with_errors_told(parts))
    asked = Counter(note for part in parts for note in part.data.questions if note.argument == "roles")
    parts = [_labelled(part, {note for note, n in asked.items() if n > 1}) for part in parts]
    chosen, years = [], []
    for whole in stacked([part for part in parts if part.data.rows != "year"], as_one=as_one):
        chosen.append(checked(whole, {name: value for name, value in conditions.items() if has_group(whole, name)}))
        if lacking := [grouping.column_title(name) for name in where or {} if not has_group(whole, name)]:
            said = warning(
                "{name} does not give the {groups} of its fish, so all of them are used.",
                name=whole._record.file or Note("A table"),
                groups=listed(lacking, quoted=False),
            )
            chosen[-1]._record.say(said)
        _hold_species(chosen[-1], conditions)
    for part in (part for part in parts if part.data.rows == "year"):
        # A history needs all its years, whichever year's fish are wanted.
        held = {
            name: one for name, one in conditions.items() if has_group(part.data, name) and not grouping.is_time(name)
        }
        years.append(part._replace(data=selected(part.data, {**part.data._wanted, **held})))
        _hold_species(years[-1].data, conditions)
    return chosen + ([joined_years(years)] if years else [])


def options_by_table(sources: Sequence[Any], files: Any, shared: dict[str, Any]) -> list[dict[str, Any]]:
    """What ``files`` says of each. A ``caught_by`` with an answer for each is moved here, out of the ``shared``."""
    keys = [key_of(source, place) for place, source in enumerate(sources)]
    names = {Path(key).name: key for key in keys if isinstance(key, str)}
    found: list[dict[str, Any]] = [{} for _ in keys]
    if isinstance(gears := shared.get("caught_by"), list | tuple):
        if len(gears) != len(keys):
            raise InputError(
                "caught_by has {n} answers for {tables} tables. Give one, or one for each.",
                n=len(gears),
                tables=len(keys),
            )
        found = [{"caught_by": gear} for gear in shared.pop("caught_by")]
    for name, options in instance("files", files or {}, Mapping).items():  # type: ignore[type-abstract]
        name = os.fspath(name) if isinstance(name, os.PathLike) else name
        key = name if name in keys else names.get(name) or one_of(Note("A name in files"), name, keys)
        found[keys.index(key)] |= instance("files", options, Mapping)  # type: ignore[type-abstract]
    return found


def _no_such_group(data: Description, name: Any) -> InputError:
    if name in ("year", "month") and "date" in data._record.problems:
        return InputError(data._record.problems["date"])
    return InputError(
        "The table has no column {name!r} to take a group from. Its columns are: {names}. Choose again{how}.",
        name=name,
        names=Note.join(", ", map(repr, data._whole)),
        how=as_in(where={next(iter(data.groups), "sex"): "…"}),
    )


def _hold_species(data: Description, conditions: dict[Any, Any]) -> None:
    if data.species_column is not None and (names := grouping.levels(data.table[data.species_column])):
        conditions.setdefault("species", names[0])


def has_group(data: Description, name: Any) -> bool:
    try:
        grouping.with_column(data._whole, name)
    except InputError:
        return False
    return True


def parts_of(source: Any, key: Any, shared: Mapping[str, Any], own: Mapping[str, Any], *, is_alone: bool) -> list[Part]:
    """A part for each sheet of a workbook. A table among several takes those ``shared`` choices that suit it."""
    if isinstance(source, Description):
        if not Options(**shared).updated(own).given:
            return [Part(key, source._unchecked or source, source._wanted)]
        options = source._options.updated(shared).updated(own)
        return [Part(key, _suited(source._source, options, is_alone), source._wanted)]
    options = Options(**shared).updated(own)
    try:
        if is_table(source):
            parts = [Part(key, _suited(source, options, is_alone))]
        else:
            upload = dict(zip(("name", "content"), content_of(source), strict=True))
            parts = _sheets(upload, key, options, is_alone)
    except InputError as error:
        name = Path(key).name if isinstance(key, str) else Note("Table {place}", place=key + 1)
        is_named = is_alone or name in [value for value in error.note.values.values() if isinstance(value, str)]
        raise InputError(of_file(error.note, key, name, is_only=is_named)) from None
    require_headings(Options(**own), [part.data._record for part in parts])
    return parts


def _suited(source: Any, options: Options, is_alone: bool) -> Description:
    if is_alone:
        return described(source, options)
    general = {name: value for name, value in options.given.items() if name not in _OF_FISH}
    if is_table(source):
        general = {name: value for name, value in general.items() if not OPTIONS[name].of_file}
    plainly = described(source, Options(**general))
    of_fish = {name: value for name, value in options.given.items() if name in _OF_FISH}
    if not of_fish or plainly.rows == "year":
        return plainly
    titles = {plain(title) for title in (*plainly._record.headings.values(), *plainly._whole)}
    if not all(plain(name) in titles for name in options.column or ()):
        del of_fish["column"]
    return described(source, Options(**general, **of_fish))


def _sheets(upload: dict[str, Any], key: Any, options: Options, is_alone: bool) -> list[Part]:
    names, likely = sheet_names(upload["name"], upload["content"])
    wanted = [sheet for sheet in options.sheet or [] if is_alone or sheet in names or isinstance(sheet, int)]
    if len(sheets := wanted or likely) < 2:
        return [Part(key, _suited(upload, options.with_sheet(*sheets), is_alone))]
    answers = [Answer(sheet, sheet) for sheet in likely]
    asked = Note(
        "{name} has data in the sheets {listed}. Which are of this stock?", name=upload["name"], listed=listed(likely)
    )
    parts = []
    for sheet in sheets:
        try:
            parts.append(Part(key, _suited(upload, options.with_sheet(sheet), False), sheet=str(sheet)))
        except InputError as error:
            if not wanted:
                raise InputError(question(asked, "sheet", [*answers, Answer(Note("all of them"), likely)])) from None
            raise InputError(Note("Sheet {sheet!r}: {error}", sheet=sheet, error=error.note)) from None
    kinds = [part.data.rows == "year" for part in parts]
    if not wanted and (kinds.count(False) > 1 or kinds.count(True) > 1):
        parts[0] = parts[0].with_note(question(asked, "sheet", [Answer(Note("all of them"), likely, True), *answers]))
    return parts


def _labelled(part: Part, common: set[Note], *, is_only: bool = False) -> Part:
    """With the table's name before its notes, and its key in its questions. The ``common`` ones are asked once."""
    name = part.name

    def label(note: Note) -> Note:
        return note if note in common else of_file(note, part.key, name, is_only=is_only)

    return part.with_notes_changed(label, "" if is_only else name)
