"""What the columns with unusual headings hold, told from their shape, their neighbours and any hint in their words."""

from typing import Any

import numpy as np
import pandas as pd

from workbench._text import Note, assumption
from workbench.reading import _dates as dates
from workbench.reading._cells import is_yes_or_no
from workbench.reading._headings import unit_in
from workbench.reading._hints import TIMES, hints
from workbench.reading._options import ROLES
from workbench.reading._questions import Answer, question
from workbench.reading._scales import (
    are_years,
    holds_ranges,
    in_order,
    is_grid,
    marks_in,
    may_be_ages,
    numbers_in,
    runs_in_order,
)
from workbench.reading._table import Draft

SIZES = ("age", "length", "mid_length")
_NOT_MEASURES = {*TIMES, "id", "count", "species", "sex", "group", "remark", "not of the fish", "cumulative"}


def amounts(draft: Draft, names: list[Any]) -> list[Any]:
    """Those of these columns that hold numbers or classes, none of them negative."""
    tops = {
        name: marks_in(draft.table[name].dropna().head(400)) for name in names if draft.table[name].dtype.kind != "M"
    }
    return [name for name, top in tops.items() if top.notna().mean() >= 0.7 and not (top[np.isfinite(top)] < 0).any()]


def take(draft: Draft, column: Any, meaning: str, unit: str = "") -> None:
    title = draft.title(column)
    draft.name(column, meaning, unit)
    about = "date" if meaning in TIMES else meaning
    draft.record.say(assumption("{title!r} is taken as the {role}.", title=title, role=ROLES[meaning]), about)


def ask_role(draft: Draft, column: Any, roles: list[str]) -> None:
    """The first of the ``roles`` is taken for now."""
    title = draft.title(column)
    if roles[0] in (*SIZES, "weight", "month"):
        draft.name(column, roles[0])
    answers = [Answer(ROLES[role], {title: role}, role == roles[0]) for role in roles]
    draft.record.say(question(Note("What does the column {title!r} hold?", title=title), "roles", answers))


def name_times(draft: Draft, spare: list[Any]) -> None:
    """Dates, years and months, under whatever headings."""
    hinted = {hint for name in spare for hint in hints(draft.title(name))}
    is_dated = "month" in hinted and (draft.has("year") or "year" in hinted)  # then other dates are of something else
    for name in spare:
        meaning = "" if _is_of_something_else(draft, name) else _time_held(draft, name)
        if meaning in ("month", "day"):
            _rename(draft, name, meaning)
        elif meaning and meaning not in draft.table and not (meaning == "date" and is_dated):
            take(draft, name, meaning)
    _ask_month(draft, [name for name in spare if name in draft.spare()])
    years = numbers_in(draft.table["year"]) if draft.has("year") and not draft.has("date") else pd.Series([0.0])
    if (years % 1).nunique() > 1 and are_years(years):
        draft.name("year", "date")
        draft.table = draft.table.assign(year=np.floor(years))


def _is_of_something_else(draft: Draft, name: Any) -> bool:
    """Station 3/21 is no date, and the day that a fish hatched is not in the year of its capture."""
    if not draft.has("year"):
        return False
    top = draft.table[[name, "year"]].dropna().head(200)
    gaps = (top[name].map(lambda cell: dates.year_in(str(cell))).astype(float) - numbers_in(top["year"])).dropna()
    return bool(hints(draft.title(name)) & {"group", "remark", "id"}) or (gaps.abs() > 1).mean() > 0.2


def _time_held(draft: Draft, name: Any) -> str:
    cells, hinted = draft.table[name].dropna().head(2000), hints(draft.title(name))
    if cells.dtype.kind == "M":
        return "date"
    distinct, values = cells.unique()[:300].tolist(), numbers_in(cells)
    if values.isna().mean() > 0.5:
        if len(distinct) > 1 and dates.season_years(distinct):
            return "year"
        if _are_dates(distinct) and not hinted & {"length", "weight", "class"}:
            return "date"
        if len(distinct) > 1 and all(map(dates.month_number, distinct)):
            return "month"
    elif are_years(values) and (hinted & TIMES or not _has_meaning(draft, name)):
        return "date" if (values % 1).any() else "year"
    elif values.min() > 10_000 and (hinted & TIMES or (not hinted and _are_numbered_months(distinct))):
        return "date"
    return next((part for part in ("month", "day") if part in hinted), "")


def _are_numbered_months(cells: list[Any]) -> bool:
    return len(cells) > 2 and bool(dates.numbered_months(cells))


def _has_meaning(draft: Draft, name: Any) -> bool:
    title = draft.title(name)
    return bool(hints(title) or unit_in(title, "length") or unit_in(title, "weight"))


def _are_dates(cells: list[Any]) -> bool:
    months = dates.month_dates(cells)
    if all(str(cell).lower().startswith("set") for cell in cells):  # hauls
        return False
    return sum(cell in months or dates.is_date(cell) for cell in cells) > 0.8 * len(cells)


def _rename(draft: Draft, column: Any, name: str) -> None:
    if name not in draft.table:
        title = draft.title(column)
        draft.record.forget(column)
        draft.table, draft.record.headings[name] = draft.table.rename(columns={column: name}), title
    if name == column or name not in draft.record.units:
        draft.record.units[name] = ""


def name_sizes(draft: Draft, spare: list[Any], *, is_wide: bool) -> None:
    """The length, and an age that its heading hints at. Beside columns of samples, they can only be classes."""
    candidates = [name for name in amounts(draft, spare) if not hints(draft.title(name)) & _NOT_MEASURES]
    aged = [name for name in candidates if "age" in hints(draft.title(name))]
    if len(aged) == 1 and not draft.has("age") and not hints(draft.title(aged[0])) & {"length", "weight", "mature"}:
        take(draft, aged[0], "age")
    candidates = [
        name
        for name in candidates
        if name not in aged
        and not hints(draft.title(name)) & {"weight", "catch", "mature"}
        and hints(draft.title(name)) != {"total"}
    ]
    if draft.has("length", "mid_length"):
        _join_limits(draft, candidates)
        return
    if (is_wide and draft.has("age")) or _is_history(draft):
        return
    likely = [name for name in candidates if _says_length(draft, name)]
    if not likely and not draft.has("age"):
        likely = [name for name in candidates if holds_ranges(draft.table[name]) or "class" in hints(draft.title(name))]
        likely = likely or [name for name in candidates if is_scale(draft, name) and (is_wide or len(candidates) > 1)]
        if likely and not is_wide and not _has_meaning(draft, likely[0]) and not holds_ranges(draft.table[likely[0]]):
            likely = []  # it is asked about, with the other bare numbers
    if likely:
        _take_length(draft, likely, is_wide)
        _join_limits(draft, [name for name in candidates if name in draft.table])
    elif not is_wide:
        _guess_length(draft, candidates)


def _says_length(draft: Draft, name: Any) -> bool:
    hinted = hints(draft.title(name))
    return "length" in hinted or "limit" in hinted or unit_in(draft.title(name), "length") not in ("", "m")


def is_scale(draft: Draft, name: Any) -> bool:
    marks = marks_in(draft.table[name]).dropna()
    return is_grid(marks[np.isfinite(marks)]) and (in_order(marks) or marks.is_unique) and not are_years(marks)


def _is_history(draft: Draft) -> bool:
    if not draft.has("year"):
        return False
    return draft.table["year"].dropna().is_unique or draft.has("catch", "effort", "index") or bool(draft.options.cells)


def _take_length(draft: Draft, likely: list[Any], is_wide: bool) -> None:
    def merit(name: Any) -> tuple[bool, ...]:
        hinted = hints(draft.title(name))
        is_numbering = runs_in_order(numbers_in(draft.table[name])) and numbers_in(draft.table[name]).min() <= 1
        return "upper" not in hinted, not is_numbering, "length" in hinted, not hinted & {"standard", "fork"}

    best, *others = sorted(likely, key=merit, reverse=True)
    marks, title = marks_in(draft.table[best]).dropna(), draft.title(best)
    if not _says_length(draft, best) and not holds_ranges(draft.table[best]) and may_be_ages(marks):
        ask_role(draft, best, ["age", "length"] if marks.max() <= 20 else ["length", "age"])
    elif (rivals := [one for one in others if merit(one) == merit(best)]) and not is_scale(draft, best) and not is_wide:
        answers = [Answer(draft.title(one), {draft.title(one): "length"}, one == best) for one in (best, *rivals)]
        draft.name(best, "length")
        draft.record.say(question(Note("Which column holds the length of the fish?"), "roles", answers), "length")
    elif (
        hints(title) & {"length", "limit", "class"}
        or is_wide
        or is_scale(draft, best)
        or holds_ranges(draft.table[best])
    ):
        take(draft, best, "length")
    else:
        ask_role(draft, best, ["length", "unused"])


def _join_limits(draft: Draft, others: list[Any]) -> None:
    """Two columns that stay one class apart are the limits of the classes."""
    if "length" not in draft.table or "length" in draft.record.ranges or len(draft.table) > 20_000:
        return
    lower, factor = numbers_in(draft.table["length"]), draft.factor("length")
    for name in others:
        upper = numbers_in(draft.table[name]) * factor
        steps, widths = np.diff(np.unique(lower.dropna())), (upper - lower).dropna()
        if len(steps) > 1 and widths.min() > 0.7 * steps.min() and (widths <= 1.001 * steps.max()).all():
            gap = max(steps.min() - widths.min(), 0)  # as in 100 to 119, and then 120
            limits = np.c_[lower[widths.index], upper[widths.index] + gap].round(9)
            draft.record.ranges["length"] = np.unique(limits, axis=0).tolist()
            draft.record.notes.append(Note("{title!r} is taken as the classes' upper limit.", title=draft.title(name)))
            draft.table = draft.table.drop(columns=name)
            return


def _guess_length(draft: Draft, candidates: list[Any]) -> None:
    """No heading says which column is the length. Classes, or else the first that is no numbering, may be."""
    bare = [name for name in candidates if not unit_in(draft.title(name), "weight")]
    bare = [name for name in bare if draft.table[name].nunique() > 2 and not _numbers_rows(draft.table[name])]
    if draft.has("age"):
        bare = [name for name in bare if _correlation(draft, name, "age") > 0.5]
    if not bare:
        return
    aged = [name for name in bare if may_be_ages(marks_in(draft.table[name]).dropna())]
    scales = [name for name in bare if is_scale(draft, name)]
    best = [*scales, *(name for name in bare if name not in aged), *bare][0]
    roles = ["length"] if draft.has("age") else ["age", "length"] if best in aged else ["length", "weight"]
    marks, is_series = marks_in(draft.table[best]).dropna(), draft.has("date") and draft.table["date"].is_unique
    is_likely = len(marks) >= (6 if best in scales else 20) and 1 < marks.median() < 2000 and not is_series
    ask_role(draft, best, [*roles, "unused"] if is_likely else ["unused", *roles])


def _numbers_rows(cells: pd.Series) -> bool:
    values = numbers_in(cells)
    return runs_in_order(values) and values.is_unique and (values.min() <= 1 or len(values) > 100)


def _correlation(draft: Draft, name: Any, other: Any) -> float:
    top = draft.table[[name, other]].dropna().head(3000).apply(numbers_in).rank()
    return top[name].corr(top[other]) if len(top) >= 8 and top.nunique().min() > 1 else 0.0


def name_measures(draft: Draft) -> None:
    """A weight, an age or a maturity beside the lengths rises with them, each in its own way."""
    length = "length" if draft.has("length") else "mid_length"
    if not draft.has(length):
        return
    for name in draft.spare():
        title, cells = draft.title(name), draft.table[name].dropna().head(3000)
        if hints(title) & _NOT_MEASURES or _says_length(draft, name):
            continue
        is_binary = cells.nunique() == 2 and all(map(is_yes_or_no, cells.unique()))
        if not draft.has("mature") and (is_binary or "mature" in hints(title)):
            sizes = numbers_in(draft.table[length]).groupby(draft.table[name]).mean()
            if is_binary and "mature" in hints(title):
                take(draft, name, "mature")
            elif 1 < len(sizes) <= 8 and sizes.max() > 1.2 * sizes.min():
                ask_role(draft, name, ["unused", "mature"])
        elif (
            amounts(draft, [name])
            and not _is_running_total(draft, name)
            and (correlation := _correlation(draft, name, length)) > 0.5
        ):
            _name_rising(draft, name, length, correlation)


def _is_running_total(draft: Draft, name: Any) -> bool:
    top = draft.table.head(20).select_dtypes("number")
    return name in top and any(np.allclose(top[other].cumsum(), top[name]) for other in top if other != name)


def _name_rising(draft: Draft, name: Any, length: str, correlation: float) -> None:
    pairs = draft.table[[length, name]].head(3000).apply(numbers_in).dropna()
    logs = np.log(pairs[(pairs > 0).all(axis=1)])
    power = logs.cov().iloc[0, 1] / logs[length].var()
    if correlation > 0.85 and 2.3 < power < 3.8 and not draft.has("weight"):
        if "weight" in hints(draft.title(name)) or unit_in(draft.title(name), "weight"):
            take(draft, name, "weight")
        elif not _numbers_rows(draft.table[name]):  # eggs rise in the same way, but are far more than grams
            condition = 100 * np.exp((logs[name] - 3 * logs[length]).median())
            ask_role(draft, name, ["weight", "unused"][:: 1 if condition < 5 else -1])
    elif not draft.has("age") and not pairs[name].is_unique and pairs[name].nunique() > 2 and may_be_ages(pairs[name]):
        ask_role(draft, name, ["unused", "age"])


def _ask_month(draft: Draft, spare: list[Any]) -> None:
    """Numbers from 1 to 12 that stand next to the year, and do not rise with any size as ages would."""
    if draft.has("date", "month") or not draft.has("year") or draft.table["year"].is_unique:
        return
    order, sizes = list(draft.table), [*amounts(draft, spare), *(name for name in SIZES if draft.has(name))]
    for name in spare:
        values = numbers_in(draft.table[name]).dropna()
        is_beside = abs(order.index(name) - order.index("year")) == 1 and not hints(draft.title(name))
        if is_beside and len(values) and values.isin(range(1, 13)).all():
            is_in_runs = (values.diff() == 0).mean() > 0.6 or len(sizes) == 1
            if is_in_runs or all(abs(_correlation(draft, name, one)) < 0.5 for one in sizes if one != name):
                ask_role(draft, name, ["month", "unused"])
                return
