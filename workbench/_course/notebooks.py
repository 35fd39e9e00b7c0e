"""Finding the notebooks that come with the package."""

import json
import re
from pathlib import Path

from workbench._base.files import write_whole
from workbench._course.answers import remove_answers
from workbench._course.lessons import translated_notebook
from workbench._text import ENGLISH, InputError, Note, language_of
from workbench._text.catalogue import checked

_PACKAGE = Path(__file__).resolve().parents[1]
IN_CHECKOUT = not (_PACKAGE / "_notebooks").is_dir()
FOLDER = _PACKAGE.parent / "notebooks" if IN_CHECKOUT else _PACKAGE / "_notebooks"
OWN_COPIES = Path("workbench-notebooks")
COPIES_WITHOUT_ANSWERS = Path("workbench-exercises")


def notebook_folder(language: str) -> Path:
    """The user's copies if they are here, else the package's own."""
    return OWN_COPIES if notebooks_in(OWN_COPIES, language) else FOLDER


def notebooks_in(folder: Path, language: str = ENGLISH) -> list[Path]:
    """In reading order: those at the top first, then each publication's, then the glossary.

    A notebook's copy in ``language`` stands in for the English one. Copies in other languages are left out.
    """
    paths = {path for path in folder.rglob("*.ipynb") if ".ipynb_checkpoints" not in path.parts}
    own = {path for path in paths if language_of(path) == language}
    own |= {path for path in paths if language_of(path) == ENGLISH and named_for(path, language) not in own}
    return sorted(own, key=lambda path: (lesson_name(path) == "glossary", path.parent != folder, path.parts))


def named_for(path: Path, language: str) -> Path:
    """start_here.ipynb becomes start_here.pt.ipynb, so that both can be in one folder."""
    return path if language in (ENGLISH, language_of(path)) else path.with_stem(f"{path.stem}.{language}")


def lesson_name(path: Path) -> str:
    return path.stem if language_of(path) == ENGLISH else path.stem.removesuffix(f".{language_of(path)}")


def bundled_notebooks() -> list[Path]:
    """The package's own notebooks.

    >>> from workbench import report
    >>> report.bundled_notebooks()[0].name
    'start_here.ipynb'
    """
    return notebooks_in(FOLDER)


def course_table(language: str = ENGLISH) -> dict[str, str]:
    """The lessons that the first notebook's table lists, in its order, each with the question that ends its row."""
    cells = json.loads(_copy_of(bundled_notebooks()[0], language))["cells"]
    text = "\n".join("".join(cell["source"]) for cell in cells)
    rows = re.findall(r"(?m)^\|.*?[(/](\w+)(?:\.\w+)?\.ipynb\).*\|([^|\n]*)\|$", text)
    return {name: question.strip() if question.strip().endswith("?") else "" for name, question in rows}


def course_order() -> list[str]:
    """The notebooks' names: the first, then the lessons of its table, then the rest."""
    first, *others = (path.stem for path in bundled_notebooks())
    return list(dict.fromkeys([first, *course_table(), *others]))


def find_notebook(name_or_path: str | Path, folder: str | Path | None = None, *, language: str = ENGLISH) -> Path:
    """A notebook by its path, or by any unambiguous part of its name among those in ``folder``.

    The default folder is the package's own. A copy in ``language`` is preferred to the English one.

    >>> from workbench import report
    >>> report.find_notebook("barbado").name
    'anjos2017_ch5_barbado.ipynb'
    """
    if Path(name_or_path).is_file():
        return Path(name_or_path)
    root = FOLDER if folder is None else Path(folder)
    names = {path.relative_to(root).with_suffix("").as_posix(): path for path in notebooks_in(root, checked(language))}
    wanted = Path(name_or_path).as_posix().removesuffix(".ipynb").casefold()
    exact = [
        name
        for name, path in names.items()
        if wanted in (name.casefold(), path.stem.casefold(), lesson_name(path).casefold())
    ]
    matches = exact or [name for name in names if wanted in name.casefold()]
    if len(matches) != 1:
        problem = (
            Note("matches several notebooks") if matches else Note("is neither a file nor part of a notebook's name")
        )
        choices = ", ".join(matches or names)
        raise InputError(
            "{name!r} {problem}. Choose from: {choices}.", name=str(name_or_path), problem=problem, choices=choices
        )
    return names[matches[0]]


def copy_notebooks(folder: str | Path, *, answers: bool = True, language: str = ENGLISH) -> list[Path]:
    """Copy the package's notebooks into ``folder``, and return the new files. Existing files are left alone.

    With ``answers=False``, the new copies lack the answers to the exercises. Copies in another ``language`` are named
    like start_here.pt.ipynb.

    >>> from workbench import report
    >>> report.copy_notebooks("curso", language="pt")[0].name
    'start_here.pt.ipynb'
    """
    copied, language = [], checked(language)
    for source in bundled_notebooks():
        target = named_for(Path(folder) / source.relative_to(FOLDER), language)
        if not target.exists():
            write_whole(target, _copy_of(source, language, answers))
            copied.append(target)
    return copied


def _copy_of(source: Path, language: str, answers: bool = True) -> bytes:
    if answers and language == ENGLISH:
        return source.read_bytes()
    notebook = json.loads(source.read_bytes())
    if not answers:
        remove_answers(notebook)
    if language != ENGLISH:
        notebook = translated_notebook(notebook, source.stem, language)
    return json.dumps(notebook, indent=1, ensure_ascii=False).encode()
