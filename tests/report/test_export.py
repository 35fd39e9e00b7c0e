import re

import nbformat
import pytest

from workbench import InputError, __version__, report
from workbench.cli import main
from workbench.report import _maths
from workbench.report._maths import mathml

PANEL = """
from workbench import figures
from workbench.panel import Panel, Slider
def ramp(axes, top):
    axes[0].plot([0, top])
    figures.label(axes[0], "across", "up")
    return f"<Top> is {top}."
Panel("Ramp", ramp, Slider("top", "Height (m)", 2, 0, 9, 0.5))
"""


def test_a_report_holds_everything_and_hides_the_code(write_notebook, tmp_path):
    lesson = write_notebook(
        "lição", "# Peixes & <rios>\n$x^2$, [next](next.ipynb), ![far](https://example.org/a.png)", PANEL
    )
    out = tmp_path / "out"
    assert main(["report", str(lesson), "--out", str(out), "--set", "top=3.5"]) == 0
    html = (out / "lição.html").read_text(encoding="utf-8")
    for expected in [
        "<msup>",
        "font/woff",
        "&lt;Top&gt; is 3.5.",
        "<b>3.5</b> (default 2)",
        'alt="up against across"',
        __version__,
    ]:
        assert expected in html
    assert "ramp" not in html
    assert "<script" not in html
    assert not re.search(r'src="(?!data:)', html)

    following = report.export(write_notebook("next", "# Next", "print('a < b')"), out, show_code=True)
    assert "a &lt; b" in following.read_text(encoding="utf-8")
    assert 'class="code"' in following.read_text(encoding="utf-8")
    assert '<a href="next.html">next</a>' in (out / "lição.html").read_text(encoding="utf-8")
    index = (out / "index.html").read_text(encoding="utf-8")
    assert re.findall(r'<li><a href="(.*?)"', index) == ["li%C3%A7%C3%A3o.html", "next.html"]


@pytest.mark.slow
def test_a_link_keeps_its_heading_and_a_worked_cell_is_shown(write_notebook, tmp_path):
    lesson = write_notebook("lesson", "# Lesson\n[term](terms.ipynb#Plus-group)", "by_hand = 1", "drawing = 2")
    notebook = nbformat.read(lesson, 4)
    notebook.cells[1].metadata.tags = ["worked"]
    nbformat.write(notebook, lesson)
    page = report.export(lesson, tmp_path)
    terms = report.export(write_notebook("terms", "# Plus group"), tmp_path)
    html = page.read_text(encoding="utf-8")
    assert '<a href="terms.html#Plus-group">term</a>' in html
    assert '<h1 id="Plus-group">' in terms.read_text(encoding="utf-8")
    assert "by_hand" in html
    assert "drawing" not in html


def test_a_failing_cell_is_named_and_the_earlier_report_stays(write_notebook, tmp_path, capsys):
    page = report.export(write_notebook("lesson", "1 + 1"), tmp_path)
    earlier = page.read_bytes()
    assert main(["report", str(write_notebook("lesson", "1 + 1", "x = 1 / 0")), "--out", str(tmp_path)]) == 1
    assert re.search("lesson.ipynb failed in cell 2.*x = 1 / 0.*ZeroDivisionError", capsys.readouterr().err)
    assert page.read_bytes() == earlier


@pytest.mark.slow
@pytest.mark.parametrize(
    ("settings", "message"), [({"tpo": 1}, "'tpo'.*ramp.top"), ({"ramp.top": "99"}, "top is 99.*from 0 to 9")]
)
def test_a_bad_setting_writes_nothing(write_notebook, tmp_path, settings, message):
    with pytest.raises((InputError, report.ReportError), match=message):
        report.export(write_notebook("lesson", PANEL), tmp_path / "out", settings=settings)
    assert not (tmp_path / "out").exists()


def test_someone_elses_page_is_not_overwritten(write_notebook, tmp_path):
    (tmp_path / "index.html").write_text("<title>Mine</title>")
    with pytest.raises(InputError, match="would be lost"):
        report.export(write_notebook("lesson", "1"), tmp_path)


@pytest.mark.parametrize("content", ["", "not json", "[]", "{}"])
def test_a_file_that_is_no_notebook_is_refused(tmp_path, content):
    (tmp_path / "bad.ipynb").write_text(content)
    with pytest.raises(InputError, match="not a readable notebook"):
        report.export(tmp_path / "bad.ipynb", tmp_path)


def test_notebooks_are_found_by_part_of_their_name():
    assert report.find_notebook("Barbado").name == "anjos2017_ch5_barbado.ipynb"
    with pytest.raises(InputError, match="several"):
        report.find_notebook("anjos2017")
    with pytest.raises(InputError, match=r"neither a file.*start_here"):
        report.find_notebook("salmon")


def test_copying_notebooks_never_touches_a_users_edits(tmp_path):
    edited, deleted, *_ = report.copy_notebooks(tmp_path)
    edited.write_text("mine")
    deleted.unlink()
    assert report.copy_notebooks(tmp_path) == [deleted]
    assert edited.read_text() == "mine"


def test_text_in_a_formula_stays_text():
    assert "<mtext>&lt;b&gt;" in mathml(r"\text{<b>}", block=False)


@pytest.mark.slow
def test_the_export_button_can_write_a_live_page(write_notebook, tmp_path, monkeypatch):
    monkeypatch.setenv("JPY_SESSION_NAME", str(write_notebook("lesson", PANEL.replace("0, 9, 0.5", "1, 3, 1"))))
    exec(PANEL.replace("\nPanel(", "\npanel = Panel("), namespace := {})
    view = namespace["panel"]._view
    view.inputs["top"].value, view.export_live.value = 3, True
    view.buttons["Export"].click()
    assert "Report written" in view.notice.value
    html = (tmp_path / "reports" / "lesson.html").read_text(encoding="utf-8")
    assert re.search(r'<input type="range" name="top".* min="0" max="2" step="1" value="2"', html)


def test_formulas_side_by_side_can_part_but_no_bracket_is_cut():
    assert mathml(r"a = 1, \qquad b = \left(x \quad y\right) \frac{1 \quad 2}{3}", block=True).count("<math") == 2


def test_formulas_are_shown_also_if_the_package_with_their_font_moves_it(monkeypatch):
    formula = _maths.mathml(r"\sqrt{ж}", block=False)
    assert _maths._font_file().is_file()
    assert _maths._font_file("json") is _maths._font_file("no_such_package") is None
    monkeypatch.setattr(_maths, "_font_file", lambda: None)
    assert "<msqrt>" in formula
    assert _maths.font_for(formula) == ""


@pytest.mark.slow
def test_the_same_command_gives_the_same_page_on_another_day(write_notebook, tmp_path, monkeypatch):
    lesson, pages = write_notebook("lesson", "# A lesson\n$x^2$", PANEL), []
    for clock in ("1000000000", "1500000000"):
        monkeypatch.setenv("SOURCE_DATE_EPOCH", clock)  # the time of day, to the library that packs the font
        _maths._subset.cache_clear()
        pages.append(report.export(lesson, tmp_path / clock, live=True).read_bytes())
    assert pages[0] == pages[1]
