"""Every text that needs a translation, by the catalogue that holds it."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import workbench
from tools.catalogues.literals import Literal, literals_in, literals_of
from workbench._course.lessons import lesson_messages
from workbench._course.notebooks import bundled_notebooks
from workbench._text import FOLDER
from workbench._text.labels import LABELS
from workbench.cli._assess_flags import reword as for_command
from workbench.panel._stock import reword as for_form

_PACKAGE = Path(workbench.__file__).parent
# They speak only to programmers, or hold the words that are looked for in users' files.
_UNSHOWN = (
    "_catalogues",
    "_text/catalogue.py",
    "_text/matching.py",
    "_text/notes.py",
    "_text/numbers.py",
    "_text/speech.py",
    "_text/splitting.py",
    "_course/lessons.py",
    "_notebooks",
    "cli/_scoreboard.py",
    "bibliometrics/_countries.py",
    "report/_maths.py",
    "santos/_experiments/journal.py",
    "santos/_experiments/workers.py",
)


class Source(NamedTuple):
    file: str
    values: tuple[str, ...] = ()


def wanted() -> dict[str, dict[str, Source]]:
    """A text that several files use is in the first one's catalogue. Lessons have their own, under lessons/."""
    catalogues: dict[str, dict[str, Source]] = {}
    seen = set()
    for catalogue, file, literal in _shown_by_code():
        same = literal.text.strip(" ,;:.")
        if same not in seen or catalogue == "pages":  # those are looked up just as they are written
            seen.add(same)
            catalogues.setdefault(catalogue, {})[literal.text] = Source(file, literal.values)
    for path in bundled_notebooks():
        texts = lesson_messages(json.loads(path.read_bytes()))
        catalogues[f"lessons/{path.stem}"] = dict.fromkeys(texts, Source(""))
    return catalogues


def _shown_by_code() -> Iterator[tuple[str, str, Literal]]:
    for path in sorted(_PACKAGE.glob("report/*.html")):
        for text in re.findall(r'_\("(.*?)"[,)]', path.read_text(encoding="utf-8")):
            yield "pages", f"report/{path.name}", Literal(text)
    for path in sorted(_PACKAGE.rglob("*.py")):
        file = path.relative_to(_PACKAGE).as_posix()
        if not file.startswith(_UNSHOWN):
            catalogue = file.partition("/")[0].strip("_") if "/" in file else "common"
            code = path.read_text(encoding="utf-8")
            yield from ((catalogue, file, literal) for literal in literals_in(code, [for_form, for_command]))
    for path in sorted(_PACKAGE.glob("published/tables/*.csv")):
        title = path.read_text(encoding="utf-8").partition("\n")[0].removeprefix("# ")
        yield from (("published", f"published/tables/{path.name}", literal) for literal in literals_of(title))
    for path in bundled_notebooks():
        for cell in json.loads(path.read_bytes())["cells"]:
            source = "".join(cell["source"])
            for code in [source] if cell["cell_type"] == "code" else re.findall(r"(?s)```python\n(.*?)```", source):
                yield from (("notebooks", path.name, literal) for literal in literals_in(code))
    labels = [text for text in LABELS.values() if re.search("[a-z]{3}", text)]
    listed = (FOLDER / "words.txt").read_text(encoding="utf-8").splitlines()
    yield from (("words", "", Literal(text)) for text in [*labels, *listed] if text and not text.startswith("#"))
