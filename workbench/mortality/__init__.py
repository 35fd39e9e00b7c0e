"""Natural mortality from life-history traits: the estimators of Campos (2021), Appendix A, and later ones."""

from workbench.mortality._draws import Estimates, draw, estimate
from workbench.mortality._estimate import by_age, by_length, estimate_many, estimators, left_out, sound, summarise
from workbench.mortality._traits import Traits

__all__ = [
    "Estimates",
    "Traits",
    "by_age",
    "by_length",
    "draw",
    "estimate",
    "estimate_many",
    "estimators",
    "left_out",
    "sound",
    "summarise",
]
