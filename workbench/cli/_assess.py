"""``workbench assess``: from the flags to a stock, its questions and its page."""

import argparse
import sys
from pathlib import Path
from typing import Any

from workbench import assessment, reading
from workbench._base.checks import one_of
from workbench._base.files import checksum, require_writable
from workbench._text import InputError, Note, translated
from workbench.cli._assess_flags import flags_for, reword


def run(flags: argparse.Namespace) -> Path:
    """A file that cannot be read, or a wrong flag, is an error. A step that the data cannot support is a sentence."""
    choices = _choices_of(flags)
    require_writable(flags.out)
    if flags.save:
        assessment.require_place(flags.save)
    has_others = len(choices.get("more", [])) > 1
    try:
        stock = assessment.assessed(choices, reword)
    except InputError as error:
        raise InputError(_with_flags(error.note, has_others) if error.note.answers else error.note) from None
    if flags.save:
        assessment.write_stock(
            flags.save, choices | {"checksums": {one: checksum(one) for one in choices.get("more", [])}}
        )
    for said in [
        *map(reword, assessment.changed_files(choices).values()),
        *(_with_flags(one, has_others) for one in stock.questions),
    ]:
        print(f"workbench: {translated(said)}", file=sys.stderr, flush=True)

    from workbench.cli._assess_page import write  # here, since the figures are slow to load

    return write(stock, choices, Path(flags.files[0]), flags.out)


def _with_flags(question: Note, has_others: bool) -> Note:
    lines = [reword(reading.bare(question))]
    for answer in question.answers:
        flags = flags_for(question, answer.value, has_others=has_others)
        lines.append(Note.join("   ", ["", flags, reading.answer_in_words(answer)]))
    return Note.join("\n", lines)


def _choices_of(flags: argparse.Namespace) -> dict[str, Any]:
    """Those of the stock file, if there is one, with the flags in place of its own."""
    stocks, tables = ([path for path in flags.files if path.lower().endswith(".toml") is one] for one in (True, False))
    if len(stocks) > 1:
        raise InputError("{name} is a second stock. Assess one at a time.", name=stocks[1])
    for path in tables:
        reading.require_file(path)
    choices = assessment.read_stock(stocks[0]) if stocks else {}
    choices["more"] = [*choices.get("more", []), *tables]
    for scope, options in (flags.reading or {}).items():
        names = {Path(path).name: path for path in choices["more"]} | {path: path for path in choices["more"]}
        files = choices.setdefault("files", {})
        if scope is None:
            choices["reading"] = assessment.with_options(choices.get("reading", {}), options)
        for path in list(files) if scope is None else [names[one_of("--in", scope, names)]]:
            own = files.get(path, {})
            files[path] = assessment.with_options(own, options) if scope else assessment.without_options(own, options)
    choices["where"] = {**choices.get("where", {}), **dict(flags.where)}
    choices["traits"] = assessment.checked_traits({**choices.get("traits", {})}) | assessment.checked_traits(
        dict(flags.trait)
    )
    fits = {"compare": flags.compare, "first_age": flags.first_age, "key": False if flags.no_key else None}
    settings = {
        name: assessment.checked_setting(name, value, "--" + name.replace("_", "-"))
        for name in assessment.SETTINGS
        if (value := getattr(flags, name)) is not None
    }
    return assessment.pruned(choices | assessment.pruned(fits) | {"advice": choices.get("advice", {}) | settings})
