"""ELEFAN's view of a sample: peaks above the running mean, and troughs below it."""

import numpy as np
from scipy.ndimage import gaussian_filter1d
from scipy.signal import peak_widths

from workbench._base.checks import whole
from workbench._base.jit import compiled
from workbench._text import InputError
from workbench.biology import Floats
from workbench.lengths._frequencies import Frequencies


@compiled()
def restructured(counts: Floats, window: int, square_root: bool) -> Floats:
    """From counts by sample and class, the value of each class: positive in peaks and negative in troughs."""
    values = np.zeros(counts.shape)
    for sample in range(len(counts)):
        filled = np.nonzero(counts[sample])[0]
        if len(filled):
            first, end = filled[0], filled[-1] + 1
            _restructure_span(counts[sample, first:end], values[sample, first:end], window, square_root)
    return values


@compiled()
def _restructure_span(counts: Floats, values: Floats, window: int, square_root: bool) -> None:
    size, reach = len(counts), window // 2
    for i in range(size):
        if counts[i] > 0:
            values[i] = counts[i] / (counts[max(i - reach, 0) : i + reach + 1].sum() / window)
    mean = values.mean()
    peaks = troughs = 0.0
    for i in range(size):
        values[i] = values[i] / mean - 1
        if values[i] > 0:  # a peak among empty classes may be chance
            values[i] *= 0.5 ** (window - np.count_nonzero(counts[max(i - reach, 0) : i + reach + 1]))
            peaks += values[i]
        else:  # the largest fish are too few to make a trough
            values[i] *= min(size - 1 - i, 2) / 2
            troughs -= values[i]
    for i in range(size):
        if abs(values[i] + 1) < 1e-8:
            values[i] = 0
        elif values[i] < 0:
            values[i] *= peaks / troughs
        elif square_root and values[i] > 0:
            values[i] /= np.sqrt(1 + 2 / counts[i])


@compiled()
def peak_tops(values: Floats) -> np.ndarray:
    """For each class in a peak, the class at that peak's top; elsewhere −1."""
    tops = np.full(values.shape, -1)
    for sample in range(len(values)):
        start = 0
        while start < values.shape[1]:
            end, top = start, start
            while end < values.shape[1] and values[sample, end] > 0:
                if values[sample, end] > values[sample, top]:
                    top = end
                end += 1
            for i in range(start, end):
                tops[sample, i] = top
            start = end + 1
    return tops


def by_sample(samples: Frequencies) -> Floats:
    """The counts as the kernels take them. Always a fresh array, since numba compiles again for a read-only one."""
    return np.array(samples._measured.T, order="C")


def checked_window(window: int) -> int:
    if whole("window", window, 3, 999) % 2 == 0:
        raise InputError(
            "window is {window}, but must be odd, to centre on a class. Try {odd}.", window=window, odd=int(window) + 1
        )
    return int(window)


def mode_width(samples: Frequencies) -> float:
    """The usual width in cm, at half its height, of a sample's tallest mode."""
    smoothing = max(0.5, samples._quantile(0.99) / 80 / samples.width)  # in classes
    widths = []
    for counts in by_sample(samples):
        smooth = np.pad(gaussian_filter1d(counts, smoothing, mode="constant"), 1)
        widths.append(peak_widths(smooth, [np.argmax(smooth)])[0][0])
    return float(np.median(widths)) * samples.width


def usual_window(samples: Frequencies) -> int:
    """About as many classes as a young cohort spans."""
    return int(np.clip(2 * round(0.9 * mode_width(samples) / samples.width - 0.5) + 1, 5, 15))
