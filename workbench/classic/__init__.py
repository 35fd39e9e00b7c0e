"""The classical population models that the others build on."""

from workbench.classic._growth import VerhulstFit, fit_verhulst, verhulst

__all__ = ["VerhulstFit", "fit_verhulst", "verhulst"]
