"""Fishery Workbench: fish population dynamics for Jupyter.

Topics load on first use, so ``import workbench`` is quick: ``from workbench import santos``.
"""

from importlib import import_module
from typing import Any

__version__ = "0.1.0"

_TOPICS = (
    "assessment",
    "bibliometrics",
    "fitting",
    "lengths",
    "biology",
    "climate",
    "management",
    "mortality",
    "classic",
    "figures",
    "panel",
    "pirarucu",
    "projection",
    "published",
    "report",
    "santos",
    "species",
    "timeseries",
)
_HOMES = {
    "InputError": "_text",
    "Note": "_text",
    "read_table": "reading",
    "set_language": "_course.outputs",
    "write_template": "reading",
}

__all__ = [*_TOPICS, *_HOMES]


def __getattr__(name: str) -> Any:
    if name in _TOPICS:
        return import_module(f"{__name__}.{name}")
    if name in _HOMES:
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted(__all__)
