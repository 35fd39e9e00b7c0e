"""From one notebook to its page."""

import math
import re
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

from workbench._base.checks import number
from workbench._base.files import write_whole
from workbench._base.released import routed_settings
from workbench._course.answers import remove_answers
from workbench._course.notebooks import course_table, find_notebook, lesson_name
from workbench._course.settings import keys_for
from workbench._text import ENGLISH, InputError, Note, speaking, translated
from workbench._text.catalogue import checked
from workbench.report._folder import link_pages, place_for, write_index
from workbench.report._page import Page, checksums, text_of
from workbench.report._pictures import repacked
from workbench.report._run import Kernel, ReportError
from workbench.report._sources import seeds_in

MAX_SIZE = 8  # MB

# Bytes kept free for what is not a frame: the script and the links to other pages, and each control's markup and stops.
_ROOM_FOR_PAGE = 25_000
_ROOM_FOR_CONTROL = 2_500


@dataclass(frozen=True, kw_only=True)
class Options:
    settings: Mapping[str, Any] = field(default_factory=dict)
    show_code: bool = False
    strict: bool = True
    answers: bool = True
    live: bool = False
    max_size: float = MAX_SIZE

    def __post_init__(self) -> None:
        number(Note("The greatest size of a page, in MB,"), self.max_size, above=0)


class Made(NamedTuple):
    html: bytes
    offered: set[str]  # the names of the settings that the notebook's panels have
    notes: list[str]


def export(
    notebook: str | Path,
    out: str | Path = "reports",
    *,
    settings: Mapping[str, Any] | None = None,
    show_code: bool = False,
    strict: bool = True,
    answers: bool = True,
    live: bool = False,
    max_size: float = MAX_SIZE,
    language: str = ENGLISH,
) -> Path:
    """Run a notebook, given by path or by name, and write it to the folder ``out`` as one HTML file.

    ``settings`` moves controls: "beta" in every panel that has it, "panel_name.beta" in one. If ``strict``,
    a setting that no panel has is an error. A ``live`` page has working controls, and takes at most ``max_size`` MB.
    With ``answers=False``, the exercises' answers are left out. A page in another ``language`` is named like
    start_here.pt.html.
    A failing cell raises `ReportError`, and nothing is written. The folder's index is brought up to date.

    >>> from pathlib import Path
    >>> from workbench import report
    >>> empty = '{"cells": [], "metadata": {}, "nbformat": 4, "nbformat_minor": 5}'
    >>> _ = Path("mine.ipynb").write_text(empty)
    >>> report.export("mine.ipynb", "pages").name
    'mine.html'
    """
    options = Options(
        settings=settings or {}, show_code=show_code, strict=strict, answers=answers, live=live, max_size=max_size
    )
    kernel = Kernel(find_notebook(notebook), language=checked(language))
    target = place_for(kernel.path.stem, Path(out), kernel.language)
    made = make_page(kernel, options)
    write_whole(target, made.html)
    write_index(target.parent)
    link_pages(target.parent)
    for note in made.notes:
        warnings.warn(note, stacklevel=2)
    return target


def make_page(kernel: Kernel, options: Options) -> Made:
    with speaking(kernel.language):
        return _page_of(kernel, options)


def _page_of(kernel: Kernel, options: Options) -> Made:
    from workbench.report._html import cells_as_html, panels_in

    notebook, path = kernel.notebook, kernel.path
    if not options.answers:
        remove_answers(notebook)
    settings = routed_settings(options.settings, notebook.metadata)
    with kernel.started(settings):
        files = kernel.run_cells()
        panels = panels_in(notebook)
        controls = [(panel["name"], control["name"]) for panel in panels for control in panel["controls"]]
        offered = {key for panel, control in controls for key in keys_for(panel, control)}
        if options.strict:
            require_known(settings, offered)
        offered |= options.settings.keys() - settings.keys()
        page = _plain_page(kernel, cells_as_html(notebook, path.parent, options.show_code), panels, files)
        if not (options.live and controls):
            return Made(page.html(), offered, [])
        taken = len(replace(page, body=repacked(page.body)).html()) + _ROOM_FOR_PAGE + _ROOM_FOR_CONTROL * len(controls)
        frames = kernel.frames(int(options.max_size * 1e6) - taken, options.max_size)

    if "needed" in frames:
        raise _too_small(path, taken + frames["needed"], options)
    body = repacked(cells_as_html(notebook, path.parent, options.show_code, frames["panels"]))
    html = replace(page, body=body, live=[_for_script(panel) for panel in frames["panels"]]).html()
    if len(html) > options.max_size * 1e6:
        raise _too_small(path, len(html), options)
    notes = [translated(_note_on_lack(path, one["title"])) for one in panels if one["number"] in frames["lacking"]]
    return Made(html, offered, notes)


def _note_on_lack(path: Path, title: str) -> str:
    return Note(
        "In {file}, the panel “{title}” does not hold every control's range from every preset. Allow a larger page, "
        "with --max-size, to hold more.",
        file=path.name,
        title=title,
    )


def require_known(settings: Mapping[str, Any], offered: set[str]) -> None:
    if unknown := [name for name in settings if name not in offered]:
        choices = ", ".join(sorted(name for name in offered if "." in name)) or Note("none")
        raise InputError(
            "No panel has the setting {unknown}. The settings are: {choices}.",
            unknown=Note.join(", ", map(repr, unknown)),
            choices=choices,
        )


def _plain_page(kernel: Kernel, body: str, panels: Sequence[Mapping[str, Any]], files: Sequence[str]) -> Page:
    heading = re.search(r"(?s)<h1[^>]*>(.*?)</h1>", body)
    title = text_of(heading[1]) if heading else kernel.path.stem
    code = [cell.source for cell in kernel.notebook.cells if cell.cell_type == "code"]
    seeds: dict[int, list[str]] = {seed: [] for source in code for seed in seeds_in(source)}
    for panel in panels:
        for seed in panel["seeds"]:
            seeds.setdefault(seed, []).append(panel["title"])
    question = (
        kernel.notebook.metadata.get("question")
        or course_table(kernel.language).get(lesson_name(kernel.path))
        or _opening_question(body)
    )
    return Page(
        title=title,
        body=body,
        question="" if question == title else str(question),
        files=checksums([*(file for panel in panels for file in panel["files"]), *files]),
        seeds=dict(sorted(seeds.items())),
        moved=any(panel["moved"] for panel in panels) and not any(panel["stock"] for panel in panels),
    )


def _opening_question(body: str) -> str:
    """The first question that the text asks before its first section."""
    paragraphs = re.findall(r"(?s)<p>(.*?)</p>", body.partition("<h2")[0].partition('<div class="output">')[0])
    sentences = (part for paragraph in paragraphs for part in re.split(r"(?<=[.?!])\s+", text_of(paragraph)))
    return next((sentence for sentence in sentences if sentence.endswith("?")), "")


def _for_script(panel: Mapping[str, Any]) -> dict[str, Any]:
    """Tables are HTML, so they stand in the page itself. The script's data hold only pictures and plain text."""
    return {name: value for name, value in panel.items() if name != "details"}


def _too_small(path: Path, needed: int, options: Options) -> ReportError:
    return ReportError(
        "{name} does not fit in {max_size:g} MB with every control working. Allow it more, as with --max-size "
        "{needed:.1f}.",
        name=path.name,
        max_size=options.max_size,
        needed=math.ceil(needed / 1e5) / 10 + 0.1,
    )
