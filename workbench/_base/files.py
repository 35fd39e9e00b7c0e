"""Writing files so that nothing is lost."""

import hashlib
import os
import re
import tempfile
import uuid
from itertools import chain, count
from pathlib import Path
from typing import TYPE_CHECKING

from workbench._text import InputError

if TYPE_CHECKING:
    import pandas as pd


def write_whole(path: Path, content: bytes) -> None:
    """Replace ``path`` in one step: a crash or a full disk leaves the earlier file as it was."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{uuid.uuid4().hex}.part")
    try:
        with draft.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def require_writable(folder: Path) -> None:
    """Before the work whose result would go there. Nothing is left behind."""
    nearest = next(one for one in (folder.absolute(), *folder.absolute().parents) if one.exists())
    try:
        tempfile.TemporaryFile(dir=nearest).close()
    except OSError:
        raise InputError("Nothing can be written in {folder}. Choose another folder.", folder=folder) from None


def checksum(path: str | Path) -> str:
    with Path(path).open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def unused_paths(folder: Path, stem: str, *suffixes: str) -> list[Path]:
    """``stem-N`` with each suffix, for the first N at which none of them exists."""
    candidates = ([folder / f"{stem}-{n}{suffix}" for suffix in suffixes] for n in count(1))
    return next(paths for paths in candidates if not any(path.exists() for path in paths))


def keep_upload(folder: Path, name: str, content: bytes) -> Path:
    """Store an upload under its own name, or under a numbered one if that holds another file."""
    path = folder / (re.sub(r'[\\/:*?"<>|\x00-\x1f]', "_", name).strip(". ") or "upload")
    candidates = chain([path], (path.with_stem(f"{path.stem}-{n}") for n in count(1)))
    path = next(one for one in candidates if not one.exists() or one.read_bytes() == content)
    write_whole(path, content)
    return path


def write_csv(path: Path, table: "pd.DataFrame") -> None:
    write_whole(path, csv_bytes(table))


def csv_bytes(table: "pd.DataFrame") -> bytes:
    """A CSV that spreadsheets open with its accents intact, and in which no text runs as a formula."""

    def inert(cell: object) -> object:
        return f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")) else cell

    return table.map(inert).rename(columns=inert).to_csv(index=False).encode("utf-8-sig")
