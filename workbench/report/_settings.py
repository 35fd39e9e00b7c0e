"""How settings reach the panels of a notebook that is run for a report, and how the panels answer."""

import json
import os
from collections.abc import Iterable
from typing import Any

VARIABLE = "WORKBENCH_REPORT_SETTINGS"
PANEL_MIME = "application/vnd.workbench.panel+json"


def requested_settings(panel: str, controls: Iterable[str]) -> dict[str, Any] | None:
    """What the report asks of this panel, or None outside a report. "panel.name" wins over "name"."""
    if VARIABLE not in os.environ:
        return None
    asked = json.loads(os.environ[VARIABLE])
    return {name: asked[key] for name in controls for key in (name, f"{panel}.{name}") if key in asked}
