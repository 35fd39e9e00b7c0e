"""How settings reach the panels of a notebook that is run for a report, and how the panels answer."""

import json
import os
from collections.abc import Iterable
from typing import Any

from workbench._base.released import control_names

VARIABLE = "WORKBENCH_REPORT_SETTINGS"
PANEL_MIME = "application/vnd.workbench.panel+json"
FRAMES_MIME = "application/vnd.workbench.frames+json"
PROGRESS_MIME = "application/vnd.workbench.progress+json"
FILES_MIME = "application/vnd.workbench.files+json"


def requested_settings(panel: str, controls: Iterable[str]) -> dict[str, Any] | None:
    """What the report asks of this panel, or None outside a report. "panel.name" wins over "name"."""
    if VARIABLE not in os.environ:
        return None
    asked = json.loads(os.environ[VARIABLE])
    return {name: asked[key] for name in controls for key in keys_for(panel, name) if key in asked}


def keys_for(panel: str, control: str) -> list[str]:
    """The names by which a control can be set, weakest first."""
    names = control_names(control)
    return [*names, *(f"{panel}.{name}" for name in names)]
