"""Writing files so that nothing is lost."""

import os
import re
import uuid
from itertools import count
from pathlib import Path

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


def unused_paths(folder: Path, stem: str, *suffixes: str) -> list[Path]:
    """``stem-N`` with each suffix, for the first N at which none of them exists."""
    candidates = ([folder / f"{stem}-{n}{suffix}" for suffix in suffixes] for n in count(1))
    return next(paths for paths in candidates if not any(path.exists() for path in paths))


def keep_upload(folder: Path, name: str, content: bytes) -> Path:
    """Store an upload under its own name, or under a numbered one if that holds another file."""
    path = folder / (re.sub(r'[\\/:*?"<>|\x00-\x1f]', "_", name).strip(". ") or "upload")
    if path.exists() and path.read_bytes() != content:
        (path,) = unused_paths(folder, path.stem, path.suffix)
    write_whole(path, content)
    return path


def write_csv(path: Path, table: pd.DataFrame) -> None:
    """A CSV that spreadsheets open with its accents intact, and in which no text runs as a formula."""

    def inert(cell: object) -> object:
        return f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")) else cell

    write_whole(path, table.map(inert).rename(columns=inert).to_csv(index=False).encode("utf-8-sig"))
