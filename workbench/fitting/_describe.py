"""Settling what a table holds, from the table itself and the user's choices."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from workbench import _tables as tables
from workbench._base.checks import instance, number, one_of
from workbench._text import InputError, place
from workbench.fitting import _groups as grouping
from workbench.fitting._description import ROW_KINDS, Description, selected
from workbench.fitting._layout import Layout, layout_of
from workbench.fitting._stacking import stacked_samples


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
) -> Description:
    """Settle what a table or file holds. Each argument overrides a decision, and every fit takes them too.

    A table of lengths with a column of counts under each date or year becomes rows of tallies.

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

    >>> from workbench import fitting
    >>> data = fitting.describe({"length": [30, 35, 40, 45], "number": [12, 30, 9, 2]})
    >>> data.rows, data.column, data.class_width
    ('tally', 'number', 5.0)
    """
    given: dict[str, Any] = {
        "rows": one_of("rows", rows, (None, *ROW_KINDS)),
        "column": column,
        "groups": [groups] if isinstance(groups, str) else groups,
        "age_step": None if age_step is None else number("age_step", age_step, above=0),
        "class_width": None if class_width is None else number("class_width", class_width, above=0),
        "length_marks": one_of("length_marks", length_marks, (None, "lower", "middle")),
        "plus_group": plus_group or None,
    }
    given = {name: value for name, value in given.items() if value is not None}
    where = dict(instance("where", {} if where is None else where, Mapping))  # type: ignore[type-abstract]
    if isinstance(table, Description):
        if not given:
            return table._select(where) if where else table
        earlier = {name: value for name, value in table._given.items() if name not in ("rows", "column")}
        given = {**(earlier if {"rows", "column"} & set(given) else table._given), **given}
        where = {**given.pop("where"), **where}
        table = table._whole if table._unstacked is None else table._unstacked
    return selected(_settled(tables.as_table(table), given), where)


def _settled(table: pd.DataFrame, given: dict[str, Any]) -> Description:
    if table.index.has_duplicates:
        table = table.reset_index(drop=True)
    remarks: list[str] = []
    unstacked = None
    may_stack = "column" not in given and given.get("rows") in (None, "tally")
    if may_stack and (stack := stacked_samples(table, remarks)) is not None:
        unstacked, table = table, stack
    names = given.get("groups", grouping.group_columns(table))
    groups = []
    for wanted in dict.fromkeys([*names, *filter(None, [grouping.species_column(table)])]):
        table, name = grouping.with_column(table, wanted)
        groups.append(name)
    table = table.copy(deep=False)
    for name in [*groups, *({"date"} & set(table))]:
        table[name] = grouping.tidied(grouping.filled_down(table[name], remarks), remarks)
    layout = _layout(table, tuple(groups), given) if unstacked is None else Layout("tally", ("number",))
    return Description(
        table=table,
        rows=layout.rows,
        column=layout.columns if len(layout.columns) > 1 else next(iter(layout.columns), None),
        groups=tuple(name for name in dict.fromkeys(groups) if name not in layout.columns),
        where={},
        question=layout.question,
        _whole=table,
        _given={**given, "where": {}},
        _species_note="",
        _remarks=(*layout.notes, *remarks),
        _unstacked=unstacked,
    )


def _layout(table: pd.DataFrame, groups: tuple[Any, ...], given: dict[str, Any]) -> Layout:
    rows, column = given.get("rows"), given.get("column")
    if column is not None:
        if rows not in (None, "tally"):
            raise InputError("rows is {rows!r}, so no column counts the fish. Give either rows or column.", rows=rows)
        names = column if isinstance(column, list | tuple) else [column]
        return Layout("tally", tuple(dict.fromkeys(tables.name_in(table, name) for name in names)))
    if rows not in (None, "tally"):
        return Layout(rows)
    layout = layout_of(table, groups)
    if rows == "tally" and not layout.columns:
        raise InputError(
            "rows is 'tally', but it is not clear which column counts the fish. Name it with {place}.",
            place=place("column"),
        )
    return layout
