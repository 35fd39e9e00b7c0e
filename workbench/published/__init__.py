"""The publications' printed tables, and each one's comparison with what the package computes."""

from collections.abc import Callable
from importlib import import_module
from typing import Any

from workbench._base.checks import one_of
from workbench._text import InputError
from workbench.published._comparison import TABLES, Comparison, citation, table
from workbench.published._rules import Evidence
from workbench.published._summary import Summary

__all__ = [
    "COMPARED",
    "NEMIPTERUS",
    "PINTADO_MODELS",
    "TABLES",
    "Comparison",
    "Evidence",
    "PintadoModel",
    "Summary",
    "citation",
    "compare",
    "hake_model",
    "portfolio",
    "printed_life_histories",
    "printed_viability",
    "shrimp_model",
    "summary",
    "table",
    "whiting_model",
]

# Each publication loads its models, which takes a while. So it is loaded when one of its names is first used.
_PUBLICATIONS = {
    "anjos2013": ("PINTADO_MODELS", "PintadoModel"),
    "anjos2017": ("printed_life_histories", "printed_viability"),
    "campos2021": ("portfolio",),
    "coutinho2008": (),
    "sparre1997": ("NEMIPTERUS", "hake_model", "shrimp_model", "whiting_model"),
}
COMPARED: tuple[str, ...]
"""The names that `compare` accepts."""


def __getattr__(name: str) -> Any:
    if name == "COMPARED":
        return _compared()
    for publication, names in _PUBLICATIONS.items():
        if name in names:
            return getattr(import_module(f"{__name__}._{publication}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted(__all__)


def _comparisons(publication: str) -> dict[str, Callable[[str], Comparison]]:
    return import_module(f"{__name__}._{publication}").COMPARISONS if publication in _PUBLICATIONS else {}


def _compared() -> tuple[str, ...]:
    return tuple(name for publication in _PUBLICATIONS for name in _comparisons(publication))


def compare(name: str) -> Comparison:
    """Recompute a printed table, such as "anjos2017-5.3", and set it beside the print.

    >>> from workbench import published
    >>> len(published.compare("sparre1997-8.2.1").failures)
    0
    """
    comparisons = _comparisons(str(name).partition("-")[0])
    if str(name) not in comparisons:
        one_of("name", name, _compared())  # refuses it, and lists the names of every publication
    return comparisons[name](name)


def summary(*names: str) -> Summary:
    """Several comparisons under one line of verdict, as a lesson's last cell shows them.

    >>> from workbench import published
    >>> published.summary("sparre1997-8.2.1").verdict
    '23 of 23 independent values agree with the print. Differences among all 69: 1 explained, 0 unexplained.'
    """
    if not names:
        raise InputError('Name at least one table, as in summary("anjos2017-5.3"). COMPARED lists them.')
    return Summary(tuple(compare(name) for name in dict.fromkeys(names)))
