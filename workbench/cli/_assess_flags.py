"""The flags of ``workbench assess``, which set what the controls of "Your own stock" do."""

import argparse
from pathlib import Path
from typing import Any

from workbench._text import Audience, InputError, Note

# The flag that sets each argument which a message may name.
PLACES = {
    "sheet": "--sheet",
    "columns": Note("--role HEADING=ROLE"),
    "column": Note("--role HEADING=count"),
    "units": Note("--unit HEADING=UNIT"),
    "rows": "--rows",
    "where": Note("--where COLUMN=VALUE"),
    "mature_stages": "--mature-stages",
    "header_row": "--header-row",
    "skip_rows": "--skip-rows",
    "missing": "--missing",
    "decimal": "--decimal",
    "day_first": "--dates",
    "delimiter": "--delimiter",
    "encoding": "--encoding",
    "length_marks": "--length-marks",
    "age_step": "--age-step",
    "ages": "--first-age",
    "key": "--no-key",
    "traits": Note("give the values with --trait NAME=VALUE"),
}
reword = Audience(PLACES, Note("give"))
_OF_EVERY_FILE = (
    "rows", "mature_stages", "header_row", "skip_rows", "missing", "decimal", "delimiter", "encoding", "length_marks",
    "age_step",
)  # fmt: skip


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


def _trait(text: str) -> tuple[str, float]:
    name, value = _pair(text)
    return name, _number(value)


def _list(text: str) -> list[str]:
    return [part.strip() for part in text.split(",")]


def _rows(text: str) -> list[int]:
    if not all(part.isdecimal() for part in _list(text)):
        raise argparse.ArgumentTypeError(f"{text!r} must be row numbers, as in 12,40")
    return list(map(int, _list(text)))


def add_to(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="the tables of one stock")
    parser.add_argument("--out", type=Path, default=Path("reports"), metavar="DIR", help="default: reports")
    repeated: dict[str, Any] = {"action": "append", "default": []}

    add = parser.add_argument_group("how the files are read").add_argument
    add("--sheet", **repeated, metavar="NAME", help="a sheet to read; repeat it for several")
    add("--role", **repeated, type=_pair, metavar="HEADING=ROLE", help="such as CT=length, numF=count or ID=unused")
    add("--unit", **repeated, type=_pair, metavar="HEADING=UNIT", help="such as CT=mm")
    add("--rows", choices=["fish", "average", "year"], help="what a row is, if no column counts the fish")
    add("--mature-stages", type=_list, metavar="A,B", help="the stages that count as mature")
    add("--header-row", type=int, metavar="N")
    add("--skip-rows", type=_rows, metavar="N,N")
    add("--missing", type=_list, metavar="A,B", help="further marks for no value")
    add("--decimal", choices=[".", ","], metavar="MARK")
    add("--dates", choices=["day-first", "month-first"])
    add("--delimiter", metavar="MARK")
    add("--encoding", metavar="NAME")
    add("--length-marks", choices=["lower", "middle"], help="what a length names of its class")
    add("--age-step", type=_number, metavar="YEARS")

    add = parser.add_argument_group("the stock").add_argument
    add("--where", **repeated, type=_pair, metavar="COLUMN=VALUE", help="take one group, such as sex=F")
    add("--compare", metavar="COLUMN", help="also repeat each fit by this column")
    add("--trait", **repeated, type=_trait, metavar="NAME=VALUE", help="such as l_inf=60, maturity_length=32 or M=0.4")
    add("--first-age", type=_number, metavar="YEARS", help="the first age that is fully caught")
    add("--no-key", action="store_true", help="the aged fish are a random sample")
    add("--temperature", type=_number, metavar="°C", help="the water's yearly mean; warming needs it")
    add("--first-capture", type=_number, default=0, metavar="%", help="of L∞, for yield per recruit; default today's")

    add = parser.add_argument_group("the advice").add_argument
    add("--scenario", default="SSP2-4.5", metavar="NAME", help="default: %(default)s")
    for flag, default, meaning in [
        ("--min-spr", 40, "least SPR"),
        ("--max-shift", 10, "most evolution of a trait"),
        ("--probability", 80, "least chance of meeting those conditions"),
        ("--release-mortality", 10, "released fish that die"),
        ("--cost", 50, "today's cost of fishing, of its revenue"),
    ]:
        add(flag, type=_number, default=default, metavar="%", help=f"{meaning}; default %(default)s")
    add("--steepness", type=_number, metavar="H", help="if known; default 0.45 to 0.95")
    add("--heritability", type=_number, metavar="H2", help="if known; default 0.05 to 0.35")
    add("--draws", type=int, default=500, metavar="N", help="default: %(default)s")
    add("--seed", type=int, default=1, metavar="N", help="default: %(default)s")


def choices_of(flags: argparse.Namespace) -> dict[str, Any]:
    """As the notebook's form holds them."""
    from workbench import _tables as tables

    shared = {name: value for name in _OF_EVERY_FILE if (value := getattr(flags, name)) is not None}
    if flags.dates:
        shared["day_first"] = flags.dates == "day-first"
    files, unused = {}, {*flags.sheet, *(title for title, _ in [*flags.role, *flags.unit])}
    for path in flags.files:
        options = files[path] = dict(shared)
        if sheets := [name for name in flags.sheet if name in tables.glimpse(path, {}).sheets]:
            options["sheets"] = sheets
        titles = {tables.plain(title): title for title in tables.glimpse(path, options).cells}
        unused -= set(sheets)
        for name, pairs in (("roles", flags.role), ("units", flags.unit)):
            for title, value in pairs:
                if tables.plain(title) in titles:
                    options.setdefault(name, {})[titles[tables.plain(title)]] = (
                        _role(value) if name == "roles" else value
                    )
                    unused.discard(title)
    if unused:
        seen = [tables.glimpse(path, files[path]) for path in flags.files]
        known = ", ".join(repr(name) for one in seen for name in [*one.sheets, *one.cells]) or Note(
            "none that can be read"
        )
        raise InputError("No file has the sheet or heading {name!r}. They have {known}.", name=min(unused), known=known)
    optional = {"compare": flags.compare, "first_age": flags.first_age, "key": False if flags.no_key else None}
    return {
        "more": flags.files[1:],
        "files": files,
        "where": dict(flags.where),
        "traits": dict(flags.trait),
        **{name: value for name, value in optional.items() if value is not None},
    }


def _role(name: str) -> str:
    from workbench import _tables as tables
    from workbench._base.checks import one_of

    others = {"count": tables.COUNT, "group": tables.GROUP, "unused": tables.UNUSED}
    return others.get(name) or one_of(Note("A role"), name, [*tables.MEANINGS, *others])
