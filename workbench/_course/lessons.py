"""A notebook in another language: the same code, with each paragraph and comment from a catalogue."""

import io
import re
import tokenize
import unicodedata
from collections.abc import Callable, Iterator, Mapping
from copy import deepcopy
from functools import cache
from pathlib import Path
from typing import Any

from workbench._text.catalogue import ENGLISH, FOLDER, languages, locale_of, read
from workbench._text.numbers import Marks

Translate = Callable[[str], str]

_BLOCK = re.compile(
    r"(?ms)^```python\n(?P<code>.*?)^```|^```.*?^```|^<details><summary>(?P<fold>[^\n]*?)</summary>$|^</details>$"
    r"|(?P<paragraph>\S.*?)(?=\n\n|\n*\Z)"
)
_FORMULA = re.compile(r"`[^`]*`|(?<!\\)(?P<tex>\$\$.*?\$\$|\$.*?(?<!\\)\$)", re.DOTALL)
_LINK = re.compile(r"\]\((?P<notebook>[^():#]*\.ipynb)?(?:#(?P<anchor>[^)]*))?\)")
_GLOSSARY = "glossary"
_LANGUAGE = "workbench_language"  # in a translated notebook's metadata


def written_in(notebook: Mapping[str, Any]) -> str:
    language = notebook["metadata"].get(_LANGUAGE)
    return language if language in languages() else ENGLISH


def lesson_messages(notebook: Mapping[str, Any]) -> list[str]:
    """The texts that a notebook's catalogue must hold, in their order."""
    found: dict[str, str] = {}
    _with_text(notebook, lambda text: found.setdefault(text, text))
    return list(found)


def translated_notebook(notebook: Mapping[str, Any], name: str, language: str) -> Any:
    """A copy, in which text that the catalogue of ``name`` lacks stays as it is."""
    catalogue, marks = _catalogue(name, language), Marks.of(locale_of(language))
    own_cells = _cells_by_heading(notebook)

    def relinked(link: re.Match[str]) -> str:
        """JupyterLab does not find a heading that has an accent, so a link names the heading's cell."""
        target, heading = link["notebook"] or "", link["anchor"] or ""
        cell = heading.lower() if Path(target).stem == _GLOSSARY else "" if target else own_cells.get(heading)
        anchor = f"#cell-id={cell}" if cell else heading and f"#{heading}"
        return f"]({target.replace('.ipynb', f'.{language}.ipynb')}{anchor})"

    copy = _with_text(notebook, lambda text: catalogue.get(text, text))
    for cell in copy["cells"]:
        if cell["cell_type"] == "markdown":
            text = _LINK.sub(relinked, cell["source"])
            cell["source"] = _FORMULA.sub(lambda one: marks.in_formula(one[0]) if one["tex"] else one[0], text)
    if name == _GLOSSARY:
        copy["cells"][1:] = sorted(copy["cells"][1:], key=_alphabetical)
    first_code = next((place for place, cell in enumerate(copy["cells"]) if cell["cell_type"] == "code"), None)
    if first_code is not None:
        copy["cells"].insert(first_code, _cell_that_chooses(language, has_id=copy["nbformat_minor"] >= 5))
    copy["metadata"][_LANGUAGE] = language
    return copy


@cache
def _catalogue(name: str, language: str) -> dict[str, str]:
    """A user's renamed copy of a lesson finds its paragraphs among those of all the lessons."""
    folder = FOLDER / language / "lessons"
    own = folder / f"{name}.po"
    return read([own] if own.is_file() else sorted(folder.glob("*.po")))


def _cells_by_heading(notebook: Mapping[str, Any]) -> dict[str, str]:
    return {
        heading.replace(" ", "-"): cell["id"]
        for cell in notebook["cells"]
        if cell["cell_type"] == "markdown" and "id" in cell
        for heading in re.findall(r"\A#+ (.*)", "".join(cell["source"]))
    }


def _alphabetical(cell: Mapping[str, Any]) -> bytes:
    heading = cell["source"].partition("\n")[0]
    return unicodedata.normalize("NFD", heading.casefold()).encode("ascii", "ignore")


def _cell_that_chooses(language: str, has_id: bool) -> dict[str, Any]:
    """With it, the notebook speaks its language wherever it is opened."""
    from babel import Locale

    name = Locale.parse(locale_of(language)).display_name or language
    return {
        "cell_type": "code",
        **({"id": "language"} if has_id else {}),
        "metadata": {"jupyter": {"source_hidden": True}},
        "source": f'# {name[0].upper()}{name[1:]}\nimport workbench\n\nworkbench.set_language("{language}")',
        "outputs": [],
        "execution_count": None,
    }


def _with_text(notebook: Mapping[str, Any], translate: Translate) -> Any:
    copy: Any = deepcopy(notebook)
    for cell in copy["cells"]:
        source = "".join(cell["source"])
        if cell["cell_type"] == "markdown":
            cell["source"] = _BLOCK.sub(lambda block: _block(block, translate), source)
        elif cell["cell_type"] == "code":
            cell["source"] = _with_comments(source, translate)
    if "question" in copy["metadata"]:
        copy["metadata"]["question"] = translate(copy["metadata"]["question"])
    return copy


def _block(block: re.Match[str], translate: Translate) -> str:
    if block["code"]:
        return f"```python\n{_with_comments(block['code'], translate)}```"
    if block["fold"]:
        kind = ' class="answer"' if block["fold"] == "Answer" else ""  # so that a class's copies can leave it out
        return f"<details{kind}><summary>{translate(block['fold'])}</summary>"
    is_bare_formula = block[0].startswith("$$") and block[0].endswith("$$") and "\\text" not in block[0]
    return translate(block[0]) if block["paragraph"] and not is_bare_formula else block[0]


def _with_comments(code: str, translate: Translate) -> str:
    lines = code.split("\n")
    for (row, column), comment in _comments(code):
        lines[row - 1] = f"{lines[row - 1][:column]}# {translate(comment)}"
    return "\n".join(lines)


def _comments(code: str) -> Iterator[tuple[tuple[int, int], str]]:
    try:
        for token in tokenize.generate_tokens(io.StringIO(code).readline):
            if token.type == tokenize.COMMENT and re.match(r"# (?!fmt:|noqa)", token.string):
                yield token.start, token.string[2:]
    except (tokenize.TokenError, SyntaxError):  # a user's unfinished cell
        return
