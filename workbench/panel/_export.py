"""Exporting the open notebook with its panels as the reader left them."""

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from workbench._text import InputError, current

# What the newest panel of each name in this kernel would export.
_OPEN_PANELS: dict[str, Callable[[], Mapping[str, Any]]] = {}


def remember(name: str, settings: Callable[[], Mapping[str, Any]]) -> None:
    _OPEN_PANELS[name] = settings


def export_open_notebook(live: bool = False) -> Path:
    from workbench import report  # here, since it is slow to load

    session = Path(os.environ.get("JPY_SESSION_NAME", ""))  # Jupyter's name for the kernel's notebook
    notebook = next((path for path in (session, Path(session.name)) if path.is_file()), None)
    if notebook is None:
        raise InputError(
            "This notebook's file was not found. If it was renamed, shut its kernel down and run it again; "
            "or use the command: workbench report NOTEBOOK.ipynb"
        )
    settings = {f"{panel}.{name}": value for panel, values in _OPEN_PANELS.items() for name, value in values().items()}
    return report.export(
        notebook, notebook.parent / "reports", settings=settings, strict=False, live=live, language=current()
    )
