"""A folder of pages: what may be overwritten, the index, and the links between pages."""

import re
from collections.abc import Iterable
from html import escape, unescape
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from workbench._base.files import write_whole
from workbench._course.notebooks import course_order, lesson_name, named_for
from workbench._text import ENGLISH, InputError, Note, current, languages, speaking, translated
from workbench.report._page import Page, checksums, page_language, template

_SIGNATURE = '<meta name="generator" content="Fishery Workbench'
_INDEX = "index.html"
_LONGEST_HEAD = 200_000  # characters before a page's style, most of them its thumbnail


class _Entry(NamedTuple):
    """What a page says of itself in its head."""

    path: Path
    href: str
    language: str
    title: str
    subtitle: str
    question: str
    thumbnail: str


def write_page(
    name: str,
    out: str | Path = "reports",
    *,
    title: str,
    body: str,
    files: Iterable[str | Path] = (),
    seeds: Iterable[int] = (),
) -> Path:
    """Write a page that has no notebook behind it, as ``name``.html in the folder ``out``, and update the index.

    ``title`` is plain text, and becomes the heading. ``body`` is HTML, so escape any text in it, and give pictures as
    ``data:`` addresses. The page states the ``seeds``, and the name and checksum of each of the data ``files``.

    >>> from workbench import report
    >>> report.write_page("pacu", "pages", title="Pacu", body="<p>To be assessed.</p>").name
    'pacu.html'
    """
    target = place_for(name, Path(out), current())
    body = f'<h1>{escape(title)}</h1>\n<div class="output">{body}</div>'
    write_whole(target, Page(title=title, body=body, files=checksums(files), seeds=dict.fromkeys(seeds, ())).html())
    write_index(target.parent)
    link_pages(target.parent)
    return target


def place_for(name: str, out: Path, language: str) -> Path:
    """Where the page of this name goes. Neither it nor the index may replace someone else's page."""
    target = named_for(out / f"{name}.html", language)
    if lesson_name(target) == "index":
        target = named_for(out / "index-notebook.html", language)
    for page in (target, out / _INDEX, named_for(out / _INDEX, language)):
        if page.exists() and _entry_of(page) is None:
            raise InputError(
                "{page} is not a Fishery Workbench report, and would be lost. Choose another folder.", page=page
            )
    return target


def write_index(out: Path) -> None:
    """Each language has its own. A folder opens at the English one, or failing that at another."""
    for place, (language, entries) in enumerate(_entries(out).items()):
        with speaking(language):
            body = template("parts.html").module.index(entries)
            html = Page(title=translated(Note("Fishery Workbench reports")), body=body, is_index=True).html()
        for path in {named_for(out / _INDEX, language), *([out / _INDEX] if place == 0 else [])}:
            write_whole(path, html)


def link_pages(out: Path) -> None:
    """Give each page its neighbours, and link its mentions of the others. Only pages that exist are linked."""
    for language, entries in _entries(out).items():
        with speaking(language):
            _link(entries)


def _link(entries: list[_Entry]) -> None:
    hrefs = {escape(entry.path.stem): entry.href for entry in entries}

    def link(mention: re.Match[str]) -> str:
        return f'<a href="{hrefs[mention[1]]}{mention[2] or ""}">' if mention[1] in hrefs else mention[0]

    for previous, entry, following in zip([None, *entries], entries, [*entries[1:], None], strict=False):
        html = entry.path.read_bytes().decode(errors="surrogateescape")
        linked = re.sub(r'<a data-notebook="([^"]*)"(?: data-anchor="([^"]*)")?>', link, html)
        if old := re.search(r'(?s)<nav class="turn">.*?</nav>', linked):
            linked = linked.replace(old[0], str(template("parts.html").module.turn(previous, following)))
        if linked != html:
            write_whole(entry.path, linked.encode(errors="surrogateescape"))


def _entries(out: Path) -> dict[str, list[_Entry]]:
    """The folder's reports in each language: the course in its order, and then any others."""
    order = {name: place for place, name in enumerate(course_order())}
    pages = sorted(out.glob("*.html"), key=lambda page: (order.get(lesson_name(page), len(order)), page.name))
    entries = [entry for page in pages if lesson_name(page) != "index" and (entry := _entry_of(page))]
    by_language = {code: [entry for entry in entries if entry.language == code] for code in languages()}
    return {code: own for code, own in by_language.items() if own}


def _entry_of(page: Path) -> _Entry | None:
    """None for a page that is not one of ours."""
    with page.open(encoding="utf-8", errors="replace") as file:
        head = file.read(_LONGEST_HEAD).partition("<style>")[0]
    title = re.search(r"(?s)<title>(.*?)</title>", head)
    if not (title and _SIGNATURE in head):
        return None
    meta = {name: unescape(value) for name, value in re.findall(r'<meta name="(\w+)" content="([^"]*)">', head)}
    details = (meta.get(name, "") for name in ("subtitle", "description", "thumbnail"))
    language = next((code for code in languages() if f'<html lang="{page_language(code)}">' in head), ENGLISH)
    return _Entry(page, quote(page.name), language, unescape(title[1]), *details)
