"""Getting the bytes of a file or an upload, and decoding them."""

import codecs
import math
import os
import re
import unicodedata
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from workbench._base.checks import shown
from workbench._text import InputError, Note, as_in, assumption, to_pass

LARGEST_FILE = 50_000_000  # bytes

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def require_size(name: str, size: int, limit: int = LARGEST_FILE) -> None:
    if size > limit:
        raise InputError(
            "{name} holds {size:,} MB, and the limit is {limit:,.0f} MB. Split it up.",
            name=name,
            size=math.ceil(size / 1e6),
            limit=limit / 1e6,
        )


def require_file(source: str | os.PathLike[str]) -> Path:
    path = Path(source).expanduser()
    if not path.is_file():
        raise InputError(
            "There is no file {source!r} in {cwd}. Check its name and folder.", source=str(source), cwd=Path.cwd()
        )
    require_size(path.name, path.stat().st_size)
    return path


def content_of(source: Any) -> tuple[str, bytes]:
    """The name and bytes of a path, an open binary file, bytes, or an ipywidgets upload."""
    if hasattr(source, "accept") and hasattr(source, "value"):  # the upload button itself
        if not source.value:
            raise InputError("No file has been uploaded yet. Press the button and choose one.")
        source = source.value[0]
    if isinstance(source, str | os.PathLike):
        path = require_file(source)
        try:
            name, content = path.name, path.read_bytes()
        except OSError:
            raise InputError(
                "{name} cannot be opened. Close it in other programs, and check that you may read it.", name=path.name
            ) from None
    elif isinstance(source, Mapping) and "content" in source:
        name, content = source.get("name", Note("The file")), bytes(source["content"])
    elif isinstance(source, bytes | bytearray | memoryview):
        name, content = Note("The file"), bytes(source)
    elif hasattr(source, "read"):
        name, content = Path(str(getattr(source, "name", "The file"))).name, source.read(LARGEST_FILE + 1)
        content = content.encode() if isinstance(content, str) else content
    else:
        raise InputError("{source} is not a file. Give a path, an open file or an upload.", source=shown(source)[:60])
    require_size(name, len(content))
    if not content.strip():
        raise InputError("{name} is empty. Save the sheet that holds the data, as xlsx or CSV.", name=name)
    return name, content


def decode(name: str, content: bytes, encoding: str | None = None, notes: list[str] | None = None) -> str:
    """Text with plain line ends: by its byte-order mark, else UTF-16 by its zeros, else UTF-8, else Windows-1252.

    The last is a guess, which is added to the ``notes``.
    """
    marked = next((codec for mark, codec in _MARKS if content.startswith(mark)), None)
    head = content[:2000]
    if not marked and head.count(0) > len(head) / 4:
        marked = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    for codec in [encoding] if encoding else [marked] if marked else ["utf-8", "cp1252"]:
        try:
            text = content.decode(codec)
        except UnicodeDecodeError as error:
            if codec == "utf-8" and _is_mostly_utf8(content):  # Windows-1252 would garble its accents
                line = content.count(b"\n", 0, error.start) + 1
                raise InputError(
                    "{name} is UTF-8 but for a stray byte in line {line}. Retype that line.", name=name, line=line
                ) from None
            continue
        except LookupError:
            raise InputError(
                'encoding is {encoding!r}, which is not known. Try "utf-8" or "cp1252".', encoding=encoding
            ) from None
        if "\0" not in text:
            if codec == "cp1252" and not encoding and notes is not None:
                word = (re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text) or [""])[0]
                notes.append(
                    assumption(
                        "The text is not UTF-8, and its encoding is assumed to be Windows-1252, which gives {word!r}. "
                        "If that is garbled, name the right one{how}.",
                        word=word,
                        how=as_in(encoding='"cp1251"'),
                    )
                )
            text = re.sub(r"\x1b\[[\d;]*m", "", text)  # a terminal's colours, whose "m" would pass for metres
            return re.sub("\r\n?", "\n", unicodedata.normalize("NFC", text).replace("\ufeff", "")).rstrip("\x1a")
    raise InputError(
        "{name} is not text in {encoding}. Save it as UTF-8, or {remedy}.",
        name=name,
        encoding=encoding or Note("UTF-8, UTF-16 or Windows-1252"),
        remedy=to_pass(encoding=""),
    )


def _is_mostly_utf8(content: bytes) -> bool:
    text = content.decode("utf-8", errors="replace")
    return len(re.findall("[À-ÿ]", text)) >= text.count("\ufffd")


def plain(text: object) -> str:
    """Without accents, case or extra spaces, for matching."""
    if str(text).isascii():
        return " ".join(str(text).lower().split())
    letters = unicodedata.normalize("NFKD", str(text).replace("’", "'"))
    return " ".join("".join(letter for letter in letters if not unicodedata.combining(letter)).casefold().split())
