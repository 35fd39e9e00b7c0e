"""Sliders and redrawing, written once for all notebooks."""

from workbench.panel._catalogue import controls
from workbench.panel._controls import Choice, Seed, Slider, Source
from workbench.panel._panel import Panel

__all__ = ["Choice", "Panel", "Seed", "Slider", "Source", "controls"]
