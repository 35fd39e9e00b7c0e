"""The classical population models that the others build on."""

from workbench.classic._growth import VerhulstFit, discrete_verhulst, fit_verhulst, malthus, verhulst
from workbench.classic._harvest import HarvestedLogistic, Schaefer
from workbench.classic._penna import Penna, PennaRun, simulate_penna

__all__ = [
    "HarvestedLogistic",
    "Penna",
    "PennaRun",
    "Schaefer",
    "VerhulstFit",
    "discrete_verhulst",
    "fit_verhulst",
    "malthus",
    "simulate_penna",
    "verhulst",
]
