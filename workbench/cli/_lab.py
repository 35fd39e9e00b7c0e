"""``workbench lab``: the user's copies of the notebooks, opened in JupyterLab."""

import json
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from workbench._base.files import write_whole
from workbench._course import notebooks as course
from workbench._course.answers import holds_answers
from workbench._text import ENGLISH, InputError, Note, locale_of, translated
from workbench.cli import _precompile


def open_lab(folder: Path | None, answers: bool, language: str, for_jupyter: Sequence[str]) -> None:
    from jupyterlab.labapp import LabApp

    folder = (folder or _usual_folder(answers, language)).resolve()
    _fill(folder, answers, language)
    first = course.named_for(Path("start_here.ipynb"), language)
    with _precompile.in_background(), _menus_in(language):
        LabApp.launch_instance(
            [f"--ServerApp.root_dir={folder}", f"--LabApp.default_url=/lab/tree/{first}", *for_jupyter]
        )


def _usual_folder(answers: bool, language: str) -> Path:
    if not answers:
        return course.COPIES_WITHOUT_ANSWERS
    return course.notebook_folder(language) if course.IN_CHECKOUT and language == ENGLISH else course.OWN_COPIES


def _fill(folder: Path, answers: bool, language: str) -> None:
    if folder == course.FOLDER:
        if not answers:
            raise InputError(
                "{folder} holds the package's own notebooks, which keep their answers. Name another folder.",
                folder=folder,
            )
        if language != ENGLISH:
            raise InputError(
                "{folder} holds the package's own notebooks, which are in English. Name another folder.", folder=folder
            )
    elif copied := course.copy_notebooks(folder, answers=answers, language=language):
        print(translated(Note("Copied {n} notebooks to {folder}", n=len(copied), folder=folder)))
    if not answers and (kept := [path.name for path in course.notebooks_in(folder, language) if holds_answers(path)]):
        warning = Note(
            "workbench: These notebooks were already there, and still hold answers: {kept}. For copies without them, "
            "name a new folder.",
            kept=Note.join(", ", kept),
        )
        print(translated(warning), file=sys.stderr)


@contextmanager
def _menus_in(language: str) -> Iterator[None]:
    """As a default for this run only, so that the user's own settings are not touched."""
    if language == ENGLISH:
        yield
        return
    with TemporaryDirectory() as settings:
        choice = {"@jupyterlab/translation-extension:plugin": {"locale": locale_of(language)}}
        write_whole(Path(settings, "labconfig", "default_setting_overrides.json"), json.dumps(choice).encode())
        os.environ["JUPYTER_CONFIG_PATH"] = os.pathsep.join(filter(None, [settings, os.getenv("JUPYTER_CONFIG_PATH")]))
        yield
