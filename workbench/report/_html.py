"""An executed notebook's cells as HTML."""

import base64
import mimetypes
import re
from collections.abc import Mapping, Sequence
from html import escape, unescape
from itertools import pairwise
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from workbench._course.lessons import written_in
from workbench._course.settings import PANEL_MIME
from workbench._text import ENGLISH, current, label
from workbench.report._maths import mathml
from workbench.report._page import template
from workbench.report._run import COLOUR_CODES


def _render_maths(tex: str, options: Mapping[str, Any]) -> str:
    return mathml(tex, block=options["display_mode"])


_MARKDOWN = MarkdownIt().enable("table").use(dollarmath_plugin, double_inline=True, renderer=_render_maths)


def _markdown(text: str, folder: Path, attachments: Mapping[str, Mapping[str, str]]) -> str:
    tokens = _MARKDOWN.parse(text)
    for token in (child for block in tokens for child in block.children or []):
        if token.type == "image":
            token.attrSet("src", _embedded(str(token.attrGet("src")), folder, attachments))
        target, _, anchor = str(token.attrGet("href") or "").partition("#")
        if target.endswith(".ipynb") and "://" not in target:
            token.attrs = {"data-notebook": Path(unquote(target)).stem}  # linked once the folder is known
            if anchor:
                token.attrSet("data-anchor", f"#{anchor}")
    for opening, words in pairwise(tokens):
        if opening.type == "heading_open":
            opening.attrSet("id", words.content.replace(" ", "-"))  # as in JupyterLab, so one link serves both
    html = _MARKDOWN.renderer.render(tokens, _MARKDOWN.options, {})
    return re.sub(r"(?s)<table>.*?</table>", r'<div class="text">\g<0></div>', html)  # or it widens the page


def _with_labels(html: str) -> str:
    """A bare DataFrame gets the headings that a card has."""
    if "<style scoped>" not in html or current() != ENGLISH:  # in other languages, the kernel has done it
        return html
    return re.sub(r"(?<=<th>)[^<]+(?=</th>)", lambda name: escape(str(label(unescape(name[0])))), html)


def _embedded(source: str, folder: Path, attachments: Mapping[str, Mapping[str, str]]) -> str:
    name = unquote(source)
    for kind, content in attachments.get(name.removeprefix("attachment:"), {}).items():
        return f"data:{kind};base64,{content}"
    if source.startswith("data:"):
        return source
    if "://" not in source and (folder / name).is_file():
        content = base64.b64encode((folder / name).read_bytes()).decode()
        return f"data:{mimetypes.guess_type(name)[0]};base64,{content}"
    return "data:,"  # a page makes no requests, so a remote picture shows its alt text


def _output(output: Mapping[str, Any], folder: Path, live: Mapping[int, Any]) -> str:
    if output["output_type"] == "stream":
        # A carriage return overwrites its line, which is how a progress bar erases itself.
        text = "\n".join(
            line.rstrip("\r").rpartition("\r")[2] if "\r" in line[:-1] else line for line in output["text"].split("\n")
        )
        return f"<pre>{escape(COLOUR_CODES.sub('', text))}</pre>" if text.strip() else ""
    data = output.get("data", {})
    if panel := data.get(PANEL_MIME):
        return str(template("parts.html").module.panel(panel, live.get(panel["number"])))
    if "text/html" in data:
        return _with_labels(data["text/html"])
    for kind in ("text/markdown", "text/latex"):
        if kind in data:
            return _markdown(data[kind], folder, {})
    for kind in ("image/png", "image/jpeg", "image/svg+xml"):
        if kind in data:
            details = output.get("metadata", {}).get(kind, {})
            content = base64.b64encode(data[kind].encode()).decode() if "svg" in kind else data[kind]
            width = f' width="{int(details["width"])}"' if "width" in details else ""
            return f'<img src="data:{kind};base64,{content}" alt="{escape(details.get("alt", "Figure"))}"{width}>'
    if "application/vnd.jupyter.widget-view+json" in data:
        return ""
    return f"<pre>{escape(data['text/plain'])}</pre>" if "text/plain" in data else ""


def panels_in(notebook: Any) -> list[Mapping[str, Any]]:
    outputs = (output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", []))
    return [data[PANEL_MIME] for data in outputs if PANEL_MIME in data]


def cells_as_html(notebook: Any, folder: Path, show_code: bool, live: Sequence[Mapping[str, Any]] = ()) -> str:
    """``live`` describes the panels that have working controls."""
    parts, by_number = [], {panel["number"]: panel for panel in live}
    panels = panels_in(notebook)
    stock = next((panel["stock"] for panel in panels if panel["stock"]), "")
    left_out = {"jupyter-only", *(["example-only"] if stock else [])}
    for cell in notebook.cells:
        if left_out & set(cell.metadata.get("tags", [])):
            continue
        if cell.cell_type == "markdown":
            html = _markdown(cell.source, folder, cell.get("attachments", {}))
            if written_in(notebook) != ENGLISH and "id" in cell and html[:2] == "<h":  # its links name cells
                tag, end, rest = html.partition(">")
                html = f'{tag}{end}<span id="cell-id={escape(cell.id)}"></span>{rest}'
            parts.append(html)
        elif cell.cell_type == "code":
            if (show_code or "worked" in cell.metadata.get("tags", [])) and cell.source.strip():
                parts.append(highlight(cell.source, PythonLexer(), HtmlFormatter(noclasses=True, cssclass="code")))
            outputs = (_output(output, folder, by_number) for output in cell.outputs)
            parts += [f'<div class="output">{html}</div>' for html in outputs if html]
    if stock:
        questions = [question for panel in panels for question in panel["questions"]]
        parts.insert(1, str(template("parts.html").module.opening(stock, questions)))  # under the title
    return "\n".join(parts)
