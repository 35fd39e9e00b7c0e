"""The publications' printed tables, and each one's comparison with what the package computes."""

from workbench._checks import one_of
from workbench.published import _anjos2013, _anjos2017, _coutinho2008
from workbench.published._anjos2013 import PINTADO_MODELS, PintadoModel
from workbench.published._anjos2017 import printed_life_histories, printed_viability
from workbench.published._comparison import TABLES, Comparison, citation, table

__all__ = [
    "COMPARED",
    "PINTADO_MODELS",
    "TABLES",
    "Comparison",
    "PintadoModel",
    "citation",
    "compare",
    "printed_life_histories",
    "printed_viability",
    "table",
]

_COMPARISONS = {**_anjos2013.COMPARISONS, **_anjos2017.COMPARISONS, **_coutinho2008.COMPARISONS}
COMPARED = tuple(_COMPARISONS)
"""The names that `compare` accepts."""


def compare(name: str) -> Comparison:
    """Recompute a printed table, such as "anjos2017-5.3", and set it beside the print."""
    return _COMPARISONS[one_of("name", name, COMPARED)](name)
