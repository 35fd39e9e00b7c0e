"""Every notebook runs, and every panel survives its controls."""

import random
import re

import nbformat
import pytest
from language_kit import in_portuguese, show
from lesson_kit import run

from workbench import InputError, figures, report
from workbench._text import speaking, translated
from workbench.assessment import Assessment
from workbench.panel import Choice, Panel, Slider
from workbench.report._html import cells_as_html

every_notebook = pytest.mark.parametrize("path", report.bundled_notebooks(), ids=lambda path: path.stem)


def stops(control):
    """The values that a control can be moved to."""
    if isinstance(control, Choice):
        return list(control.options)
    if isinstance(control, Slider):
        steps = round((control.high - control.low) / control.step)
        return [min(control.low + step * control.step, control.high) for step in range(steps + 1)]
    return [control.value]


def trials(panel):
    defaults, chance = panel.settings, random.Random(1)
    values = {name: stops(control) for name, control in panel.controls.items()}
    ends = [{name: value} for name, options in values.items() for value in (options[0], options[-1])]
    mixtures = [{name: chance.choice(options) for name, options in values.items()} for _ in range(3)]
    return [defaults | trial for trial in [*ends, *panel.presets.values(), *mixtures] if defaults | trial != defaults]


@every_notebook
@pytest.mark.filterwarnings("error::RuntimeWarning", "error::UserWarning")
def test_it_runs_and_shows_nothing_in_english_to_a_portuguese_reader(path, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    shown = run(path).shown
    for output in shown:
        if isinstance(output, figures.Figure):
            assert output.png(dpi=40)
            assert output.describe()
        elif not isinstance(output, Panel | None):
            assert (getattr(output, "_repr_html_", None) or output._repr_latex_)(), "a raw repr"
    panels = run(path).panels
    assert panels or path.stem == "glossary"
    assert len({panel.name for panel in panels}) == len(panels), "Export tells panels apart by name"
    for panel in panels:
        run(path).panel(panel.name)  # another test may have moved it
        assert panel.error is None, panel.message
        assert not panel.data.empty
        for name, value in (
            item for settings in [panel.settings, *panel.presets.values()] for item in settings.items()
        ):
            assert pytest.approx(value) in stops(panel.controls[name]), f"the slider would show {name} rounded"
    with in_portuguese() as english:
        for output in [*shown, *(panel.figure for panel in panels)]:
            show(output)
        for line in run(path).said:
            translated(line)
    assert english == {}


@pytest.mark.slow
@every_notebook
@pytest.mark.filterwarnings("error::RuntimeWarning", "error::UserWarning")
def test_every_setting_gives_a_figure_or_a_sentence(path, monkeypatch, tmp_path):
    """The settings are tried in Portuguese, which runs all the English code too."""
    monkeypatch.chdir(tmp_path)
    panels = run(path).panels
    advise = Assessment.advise  # with all its draws, each of these settings would take seconds
    monkeypatch.setattr(Assessment, "advise", lambda stock, **wishes: advise(stock, **wishes | {"draws": 20}))
    with in_portuguese() as english:
        for panel in panels:
            try_settings(panel)
    assert english == {}


def try_settings(panel):
    try:
        panel.reset()
        assert panel._view
        panel.pin()
        for settings in trials(panel):
            panel.set(**settings)
            if panel.error and not isinstance(panel.error, InputError):
                raise AssertionError(f"{panel.name} at {settings}") from panel.error
            assert not re.search(r"\b(nan|inf)\b", panel.message), (panel.name, settings, panel.message)
    finally:
        del panel._view
        with speaking("en"):
            panel.reset()


@every_notebook
def test_it_is_stored_clean_with_sound_maths(path):
    notebook = nbformat.read(path, 4)
    nbformat.validate(notebook)
    assert not any(cell.get("outputs") or cell.get("execution_count") for cell in notebook.cells)
    html = cells_as_html(notebook, path.parent, show_code=False)
    assert "\\" not in re.sub(r"(?s)<pre.*?</pre>", "", html), "an unknown macro passes through the converter"
    assert "<summary>Answer</summary>" in html or path.stem == "glossary"


def test_start_here_maps_every_chapter():
    start, *others = report.bundled_notebooks()
    assert [path.name for path in others if path.name not in start.read_text(encoding="utf-8")] == []
