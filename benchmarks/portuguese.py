"""A redraw in Portuguese against the same one in English, widgets included."""

import time
from contextlib import redirect_stdout
from io import StringIO
from statistics import median

from redraws import Lesson, drags
from timing import Result

from workbench import report
from workbench._text import speaking

LESSONS = ("start_here", "barbado", "reference_lake", "1_per_recruit", "ch2_fuzzy", "ch2_time_series")


def seconds(panel, language, settings):
    with speaking(language):
        began = time.perf_counter()
        panel.set(**settings)
        return time.perf_counter() - began


def panels_in(name, language):
    with speaking(language), redirect_stdout(StringIO()):
        return [panel for panel in Lesson(report.find_notebook(name)).panels if panel._view]


def measure():
    ratios = []
    for name in LESSONS:
        for pair in zip(panels_in(name, "en"), panels_in(name, "pt"), strict=True):
            panels = dict(zip(("en", "pt"), pair, strict=True))
            for control, values in drags(pair[0]).items():
                for value in values:
                    order = sorted(panels, reverse=len(ratios) % 2)  # the second may find a model's result cached
                    times = {language: seconds(panels[language], language, {control: value}) for language in order}
                    ratios.append(times["pt"] / times["en"])
    yield Result("a redraw in Portuguese, against English", median(ratios), None, f"median of {len(ratios)} moves")
