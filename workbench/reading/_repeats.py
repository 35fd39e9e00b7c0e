"""Rows that are not what they seem: one fish written several times, a merged count, or two species in one table."""

from typing import Any

import numpy as np
import pandas as pd

from workbench._text import Note, assumption, listed
from workbench.reading._hints import TIMES, hints
from workbench.reading._options import ROLES
from workbench.reading._questions import Answer, question
from workbench.reading._record import row_numbers
from workbench.reading._scales import numbers_in
from workbench.reading._table import Draft

_NO_SPECIES = {*TIMES, "sex", "gear", "remark", "mature", "age", "class", "not of the fish"}
_MOST_ROWS = 50_000  # that are looked at


def share_merged_cells(draft: Draft, names: list[Any]) -> None:
    """An amount in a merged cell is that of all its rows together."""
    for name in names:
        if not (spans := draft.record.merged.get(draft.title(name))):
            continue
        rows, values = np.asarray(row_numbers(draft.table)), numbers_in(draft.table[name]).to_numpy(copy=True)
        for places in (np.flatnonzero((rows >= top) & (rows <= foot)) for top, foot in spans):
            if len(places) and np.isfinite(total := values[places[0]]):
                shares = np.arange(len(places) + 1) * total / len(places)
                values[places] = np.diff(shares if total % 1 else np.ceil(shares - 1e-9))
        draft.table = draft.table.assign(**{name: values})
        draft.record.merged.pop(draft.title(name))
        draft.record.say(
            assumption(
                "A merged cell of {title!r} counts once, and is shared evenly among its rows: see rows {rows}.",
                title=draft.title(name),
                rows=listed(top for top, _ in spans),
            )
        )


def keep_each_fish_once(draft: Draft, groups: list[Any]) -> None:
    """Ages are often written with a row for each ring, and the fish's own age and length on every one."""
    table = draft.table
    sizes = [name for name in ("age", "length", "weight") if draft.has(name)]
    chosen = [name for name in table if draft.role(name) == "id"]
    if not sizes:
        return
    if not chosen and _keep_last_rings(draft, sizes):
        return
    for name in chosen or draft.spare():
        keys = [
            name,
            *(one for one in (*groups, "date") if one in table and one != name and hints(one) and draft.has(one)),
        ]
        is_sure = bool(chosen) or _repeats_fish(draft, keys, sizes)
        if is_sure is None:
            continue
        order = table.sort_values(sizes[0], key=numbers_in, kind="stable")
        is_extra = (order.duplicated(keys, keep="last") & order[name].notna()).reindex(table.index)
        if not is_extra.any():
            continue
        draft.table, title = table[~is_extra], draft.title(name)
        said = _fewer_fish(len(table), len(draft.table), title)
        if is_sure:
            draft.record.say(_taken_once(said))
        else:
            answers = [Answer(Note("one fish"), {title: "id"}, True), Answer(Note("different fish"), {title: "unused"})]
            asked = Note("{said}. Are the rows that share a name one fish?", said=said)
            draft.record.say(question(asked, "roles", answers))
        return


def _fewer_fish(rows: int, fish: int, title: str) -> Note:
    return Note("The {n:,} rows name only {fish:,} fish in {title!r}", n=rows, fish=fish, title=title)


def _taken_once(said: Note) -> Note:
    return assumption("{said}, and each is taken once, at its greatest age.", said=said)


def _keep_last_rings(draft: Draft, sizes: list[str]) -> bool:
    """With no name for the fish, a column may still run from 1 to each one's age, while its sizes stay the same."""
    table = draft.table
    if "age" not in sizes or len(sizes) < 2 or any("id" in hints(draft.title(name)) for name in table):
        return False
    for name in draft.spare() if len(table) <= _MOST_ROWS else []:
        rings = numbers_in(table[name])
        goes_on = rings.diff() == 1
        is_last = ~goes_on.shift(-1, fill_value=False)
        if goes_on.sum() < 10 or (rings[is_last] == numbers_in(table["age"])[is_last]).mean() < 0.8:
            continue
        if (table[sizes] == table[sizes].shift())[goes_on].all(axis=None):
            draft.table = table[is_last]
            said = _fewer_fish(len(table), len(draft.table), draft.title(name))
            draft.record.say(_taken_once(said))
            return True
    return False


def _repeats_fish(draft: Draft, keys: list[Any], sizes: list[str]) -> bool | None:
    """True if these keys surely name fish that recur, False if they may, and None if they do not."""
    top, name = draft.table.head(_MOST_ROWS), keys[0]
    is_headed = "id" in hints(draft.title(name))
    if top[name].nunique() < max(5, len(top) / 40) or top.duplicated(keys)[top[name].notna()].mean() < 0.03:
        return None
    fish = top.groupby(keys, dropna=False)
    recur = fish.size() > 1
    if (fish[sizes].nunique()[recur] <= 1).all(axis=1).mean() > 0.95:
        if not is_headed and (len(sizes) < 2 or top[name].nunique() <= top[sizes].nunique().max()):
            return None  # it is a size by another name
        others = [one for one in draft.spare() if one != name]
        return any((fish[one].nunique() == fish.size()).all() for one in others)  # one of them numbers the rings
    if is_headed and "age" in sizes:
        ages = top.assign(age=numbers_in(top["age"])).groupby(keys, dropna=False)["age"]
        by_ring = (ages.max() - ages.min() + 1 == fish.size()) & (ages.nunique() == fish.size()) & (ages.min() <= 1)
        return False if (by_ring | (ages.max() == fish.size()))[recur].mean() > 0.9 else None
    return None


def ask_about_species(draft: Draft, counts: pd.Series, skipped: list[Any]) -> None:
    """A code under an unusual heading may tell species apart. Then its groups differ in size, even at one age."""
    length = "length" if draft.has("length") else "mid_length"
    if not draft.has(length):
        return
    top = draft.table.iloc[:: len(draft.table) // _MOST_ROWS + 1]
    for name in draft.spare():
        title, hinted = draft.title(name), hints(draft.title(name))
        is_code = not (numbers_in(top[name].head(500)) % 1).any() and 1 < top[name].nunique() <= min(40, len(top) / 8)
        is_asked = any(
            title in option
            for note in draft.record.notes
            for option in getattr(note, "options", ())
            if isinstance(option, dict)
        )
        if not is_code or is_asked or name in skipped or hinted & _NO_SPECIES:
            continue
        if (ratio := _size_ratio(top, counts[top.index], name, length)) > (
            1.5 if "group" in hinted else 1
        ):  # sites differ too
            asked = Note(
                "The fish of one value of {title!r} are {ratio:.1f} times as long as those of another. Does it tell "
                "species apart?",
                title=title,
                ratio=ratio,
            )
            answers = [
                Answer(Note("one species"), {title: "group"}, True),
                Answer(ROLES["species"], {title: "species"}),
            ]
            draft.record.say(question(asked, "roles", answers))


def _size_ratio(table: pd.DataFrame, counts: pd.Series, name: Any, length: str) -> float:
    """Between the two groups that differ most, if that is well beyond chance and matters. Otherwise 1."""
    fish = pd.DataFrame({"size": np.log(numbers_in(table[length]).where(lambda cm: cm > 0)), "n": counts})
    fish["age"] = numbers_in(table["age"]).round() if "age" in table and table["age"].count() >= 40 else 0
    fish = fish.assign(group=table[name]).dropna().query("n > 0")

    def mean(values: pd.Series, by: str) -> pd.Series:
        return (values * fish["n"]).groupby(fish[by]).sum() / fish["n"].groupby(fish[by]).sum()

    misses = fish["size"] - fish["age"].map(mean(fish["size"], "age"))
    sizes, means = fish.groupby("group")["n"].sum(), mean(misses, "group")
    errors = mean((misses - fish["group"].map(means)) ** 2, "group") / sizes
    means = means[sizes >= max(10, 0.03 * sizes.sum())]
    if len(means) < 2:
        return 1
    gap, error = np.ptp(means), np.sqrt(errors[means.idxmax()] + errors[means.idxmin()])
    return float(np.exp(gap)) if gap > max(np.log(1.15 if fish["age"].any() else 1.2), 4.5 * error) else 1
