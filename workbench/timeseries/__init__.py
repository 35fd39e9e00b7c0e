"""Time series and intervention analysis, for any evenly spaced series (Anjos 2013, §2.4)."""

from workbench.timeseries._analysis import Analysis, analyse, compare
from workbench.timeseries._describe import (
    Test,
    box_pierce,
    correlogram,
    cox_stuart,
    difference,
    fisher,
    ljung_box,
    periodogram,
    range_mean,
)
from workbench.timeseries._fit import Fit, fit
from workbench.timeseries._interventions import Pulse, Step, Window

__all__ = [
    "Analysis",
    "Fit",
    "Pulse",
    "Step",
    "Test",
    "Window",
    "analyse",
    "box_pierce",
    "compare",
    "correlogram",
    "cox_stuart",
    "difference",
    "fisher",
    "fit",
    "ljung_box",
    "periodogram",
    "range_mean",
]
