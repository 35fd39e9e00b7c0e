"""The flags of ``workbench assess``, which set what the controls of "Your own stock" do."""

import argparse
import shlex
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from workbench import reading
from workbench._text import Audience, Note

_DATES = {"day-first": True, "month-first": False}
_YES_NO = {"yes": True, "no": False}
# Each of the reader's options has a flag of its own name, but for these.
_FLAGS = {name: "--" + name.replace("_", "-") for name in reading.OPTIONS}
_FLAGS |= {"roles": "--role", "units": "--unit", "day_first": "--dates"}
_AS_ROLES = ("columns", "column", "groups")
_PAIRS = {
    "roles": ("HEADING=ROLE", "such as CT=length, numF=count or ID=unused"),
    "units": ("HEADING=UNIT", "such as CT=mm"),
    "convert": ("HEADING=FACTOR", "turn one kind of length into another, such as CP=1.2"),
    "relabel": ("LABEL=LABEL", "join the first label of a group to the second"),
    "outliers": ("KIND=keep|drop", "for a length, weight, age or date that is far from the rest"),
}
_PLACES: dict[str, str] = {
    **_FLAGS,
    "columns": Note("--role HEADING=ROLE"),
    "roles": Note("--role HEADING=ROLE"),
    "column": Note("--role HEADING=count"),
    "units": Note("--unit HEADING=UNIT"),
    "convert": Note("--convert HEADING=FACTOR"),
    "where": Note("--where COLUMN=VALUE"),
    "accept": Note("write it again with --save"),
    "ages": "--first-age",
    "key": "--no-key",
    "traits": Note("give the values with --trait NAME=VALUE"),
}
reword = Audience(_PLACES, Note("give"))


def _pair(text: str) -> tuple[str, str]:
    name, _, value = text.rpartition("=")
    if not name or not value:
        raise argparse.ArgumentTypeError(f"{text!r} must be written as NAME=VALUE")
    return name, value


def _number(text: str) -> float:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number") from None


def _numbered(text: str) -> tuple[str, float]:
    name, value = _pair(text)
    return name, _number(value)


def _list(text: str) -> list[str]:
    return [part.strip() for part in text.split(",")]


def _rows(text: str) -> list[int]:
    if not all(part.isdecimal() for part in _list(text)):
        raise argparse.ArgumentTypeError(f"{text!r} must be row numbers, as in 12,40")
    return list(map(int, _list(text)))


def _words_of(name: str) -> Mapping[str, Any]:
    menu = reading.OPTIONS[name].menu
    return _DATES if name == "day_first" else _YES_NO if True in menu else {value: value for value in menu}


class _Reading(argparse.Action):
    """Gathers the options of reading, by the file that the last --in named, or by None for all."""

    def __call__(self, parser: Any, flags: Any, value: Any, flag: str | None = None) -> None:
        name, flags.reading = self.const, flags.reading or {}
        options = flags.reading.setdefault(flags.scope, {})
        if name == "sheet":
            options.setdefault(name, []).append(value)
        elif reading.OPTIONS[name].holds == "pairs":
            options.setdefault(name, {}).update([value])
        else:
            options[name] = _words_of(name)[value] if self.choices else value


def add_to(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="the tables of one stock, or its STOCK.toml")
    parser.add_argument("--out", type=Path, default=Path("reports"), metavar="DIR", help="default: reports")
    parser.add_argument(
        "--save", type=Path, metavar="STOCK.toml", help="also write the files and flags as a stock file"
    )
    repeated: dict[str, Any] = {"action": "append", "default": []}

    add = parser.add_argument_group("how the files are read").add_argument
    add("--in", dest="scope", metavar="FILE", help="the flags of this group that follow are for this file alone")
    kinds: dict[str, dict[str, Any]] = {
        "row": {"type": int, "metavar": "N"},
        "rows": {"type": _rows, "metavar": "N,N"},
        "number": {"type": _number, "metavar": "NUMBER"},
        "text": {"metavar": "TEXT"},
        "texts": {"type": _list, "metavar": "A,B"},
    }
    for name, option in reading.OPTIONS.items():
        shape = {"help": option.label.lower(), **kinds.get(option.holds, {})}
        if name == "sheet":
            shape = {"metavar": "NAME", "help": "a sheet to read; repeat it for several"}
        elif name in _PAIRS:
            shape = dict(zip(("metavar", "help"), _PAIRS[name], strict=True))
            shape["type"] = _numbered if name == "convert" else _pair
        elif option.holds == "choice":
            shape["choices"] = list(_words_of(name))
        if name not in _AS_ROLES:
            add(_FLAGS[name], action=_Reading, dest="reading", const=name, **shape)

    add = parser.add_argument_group("the stock").add_argument
    add("--where", **repeated, type=_pair, metavar="COLUMN=VALUE", help="take one group, such as sex=F")
    add("--compare", metavar="COLUMN", help="also repeat each fit by this column")
    add("--trait", **repeated, type=_numbered, metavar="NAME=VALUE", help="such as maturity_length=32 or M=0.4")
    add("--first-age", type=_number, metavar="YEARS", help="the first age that is fully caught")
    add("--no-key", action="store_true", help="the aged fish are a random sample")
    add("--temperature", type=_number, metavar="°C", help="the water's yearly mean; warming needs it")
    add("--first-capture", type=_number, metavar="%", help="of L∞, for yield per recruit; default today's")

    add = parser.add_argument_group("the advice").add_argument
    add("--scenario", metavar="NAME", help="default SSP2-4.5")
    add("--min-spr", type=_number, metavar="%", help="least SPR; default 40")
    add("--max-shift", type=_number, metavar="%", help="most evolution of a trait; default 10")
    add("--probability", type=_number, metavar="%", help="least chance of meeting those conditions; default 80")
    add("--release-mortality", type=_number, metavar="%", help="released fish that die; default 10")
    add("--cost", type=_number, metavar="%", help="today's cost of fishing, of its revenue; default 50")
    add("--steepness", type=_number, metavar="H", help="if known; default 0.45 to 0.95")
    add("--heritability", type=_number, metavar="H2", help="if known; default 0.05 to 0.35")
    add("--draws", type=int, metavar="N", help="default 500")
    add("--seed", type=int, metavar="N", help="default 1")


def flags_for(question: Note, value: Any, *, has_others: bool) -> str:
    """What to add to the command for one answer."""
    name, words = str(question.argument), []
    if name == "columns":
        name, value = "roles", {title: role for role, title in value.items()}
    elif name == "column":
        name, value = "roles", dict.fromkeys(value if isinstance(value, list) else [value], "count")
    if isinstance(value, Mapping):
        values = [f"{key}={one}" for key, one in value.items()]
    elif name == "sheet":
        values = value if isinstance(value, list) else [value]
    elif isinstance(value, list):
        values = [",".join(map(str, value))]
    else:
        values = [next((word for word, one in _words_of(name).items() if one == value), str(value))]
    for one in values:
        words += [f"{_FLAGS[name]}={one}"] if one.startswith("-") else [_FLAGS[name], one]
    return shlex.join([*(["--in", str(question.file)] if has_others and question.file is not None else []), *words])
