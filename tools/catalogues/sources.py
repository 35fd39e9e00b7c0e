"""Every text that needs a translation, by the catalogue that holds it. Babel extracts them, as ``pybabel`` would."""

import json
import re
from collections.abc import Iterator
from importlib import import_module
from io import BytesIO
from pathlib import Path

from babel.messages.extract import extract

import workbench
from workbench._course.lessons import lesson_messages
from workbench._course.notebooks import bundled_notebooks
from workbench._text.catalogue import known_terms
from workbench._text.labels import LABELS

PACKAGE = Path(workbench.__file__).parent
KEYWORDS = dict.fromkeys(["Note", "InputError", "ReportError", "warning", "assumption", "_"])
_NO_WORDS = r"\{[^{}]*(?:\{\w+\}\w?)?\}|\$[^$]*\$|\b(?:[cm]m|kg|ln)\b"


def wanted() -> dict[str, dict[str, list[str]]]:
    """For each catalogue, its texts and the files that they are in. Lessons have their own, under lessons/."""
    messages: dict[str, list[str]] = {}
    for file, text in _shown_by_code():
        if has_words(text) and file not in messages.setdefault(text, []):
            messages[text].append(file)
    lessons = {path.stem: lesson_messages(json.loads(path.read_bytes())) for path in bundled_notebooks()}
    return {"messages": messages} | {f"lessons/{name}": {text: [] for text in texts} for name, texts in lessons.items()}


def has_words(template: str) -> bool:
    """One that holds only values, symbols and units is the same in every language."""
    return re.search(r"[A-Za-z]{2}", re.sub(_NO_WORDS, " ", template)) is not None


def python_code() -> Iterator[tuple[str, str]]:
    """The package's files, and the notebooks' cells and worked answers, each with its file's name."""
    for path in sorted(PACKAGE.rglob("*.py")):
        yield path.relative_to(PACKAGE).as_posix(), path.read_text(encoding="utf-8")
    for path in bundled_notebooks():
        for cell in json.loads(path.read_bytes())["cells"]:
            source = "".join(cell["source"])
            for code in [source] if cell["cell_type"] == "code" else re.findall(r"(?s)```python\n(.*?)```", source):
                yield path.name, code


def _shown_by_code() -> Iterator[tuple[str, str]]:
    for file, code in python_code():
        yield from _extracted("python", file, code)
    for path in sorted(PACKAGE.glob("report/*.html")):
        yield from _extracted("jinja2.ext:babel_extract", f"report/{path.name}", path.read_text(encoding="utf-8"))
    for path in sorted(PACKAGE.glob("published/tables/*.csv")):
        yield f"published/tables/{path.name}", path.read_text(encoding="utf-8").partition("\n")[0].removeprefix("# ")
    import_module("workbench.mortality")  # it adds its estimators to the labels
    yield from (("_text/labels.py", text) for text in LABELS.values() if re.search(r"\b[a-z]{3}", text))
    yield from (("locale/terms.txt", name) for name in known_terms())


def _extracted(method: str, file: str, source: str) -> Iterator[tuple[str, str]]:
    for _, text, _, _ in extract(method, BytesIO(source.encode()), keywords=KEYWORDS):
        yield file, str(text)
