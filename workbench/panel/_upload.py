"""A button that brings a file from the browser to the folder ``uploads``."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from workbench._base.files import keep_upload
from workbench._text import InputError
from workbench.reading import LARGEST_FILE, require_size


class Upload(anywidget.AnyWidget):
    """``on_file`` gets a function that stores the file and returns its path, or says why it did not arrive."""

    _esm = Path(__file__).with_name("upload.js").read_text(encoding="utf-8")
    description = traitlets.Unicode().tag(sync=True)
    disabled = traitlets.Bool(False).tag(sync=True)
    accept = traitlets.Unicode(".csv,.tsv,.txt,.xlsx,.xls,.ods").tag(sync=True)
    limit = traitlets.Int(LARGEST_FILE).tag(sync=True)

    def __init__(
        self,
        description: str,
        on_file: Callable[[Callable[[], str]], None],
        on_start: Callable[[str], None] = lambda name: None,
    ):
        super().__init__(description=description, layout={"flex": "0 0 auto", "margin": "6px 8px 0 2px"})
        self._on_file, self._on_start, self._content = on_file, on_start, bytearray()
        self.on_msg(self._receive)

    def _receive(self, _: Any, message: dict[str, Any], pieces: list[Any]) -> None:
        if message.get("done"):
            content, self._content = bytes(self._content), bytearray()
            self._on_file(lambda: _stored(message["name"], message["size"], content))
        elif message["start"] == 0:
            self._content = bytearray(pieces[0])
            self._on_start(message["name"])
        elif message["start"] == len(self._content):
            self._content += pieces[0]


def _stored(name: str, size: int, content: bytes) -> str:
    require_size(name, size)
    if len(content) != size:
        raise InputError("Only part of {name} arrived. Close it in other programs, and try again.", name=name)
    return keep_upload(Path("uploads"), name, content).as_posix()
