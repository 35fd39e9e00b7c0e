"""A quick redraw shows what a full one would."""

from io import BytesIO

import numpy as np
import pandas as pd
import pytest
from lesson_kit import run
from PIL import Image

from workbench import figures
from workbench.panel import Choice, Panel, Slider
from workbench.panel._png import png


def plots(axes, height, width, lines, name, title, shown):
    series = {f"{name} {line}": pd.Series([0, height / (line + 1)], [0, width]) for line in range(lines)}
    figures.curves(axes[0], series, "Year", "Catch", title)
    axes[1].fill_between([0, 1], [1, height], alpha=0.3)
    figures.label(axes[1], "Age", "Weight")
    axes[2].plot([0, width], [1, 2])
    axes[2].set_xticks([0, width / 2], ["start", "middle"])
    axes[2].set_xlim(0, 100)
    axes[3].plot([0, 1], [0, 1])
    axes[3].locator_params(nbins=lines)  # other ticks within the same limits
    axes[3].axison = shown


@pytest.fixture
def panel():
    return Panel(
        "Plots",
        plots,
        Slider("height", "Height", 4, 0, 1e6, 0.1),
        Slider("width", "Width", 10, 1, 100, 1),
        Slider("lines", "Lines", 2, 1, 8, 1),
        Choice("name", "Name", "fish", ["fish", "boat", "a name that is far too long to fit above one plot"]),
        Choice("title", "Title", "One", ["One", "Other", "", "Two\nlines"]),
        Choice("shown", "Shown", True, [True, False]),
        grid=(2, 2),
    )


MOVES = [
    {"height": 3},
    {"height": 9},
    {"width": 50},
    {"title": "Other"},
    {"name": "boat"},
    {"lines": 8},
    {"height": 900_000},
    {"title": "Two\nlines"},
    {"shown": False},
    {"lines": 1, "title": ""},
    {"height": 0.5, "shown": True},
    {"lines": 2, "name": "a name that is far too long to fit above one plot"},
]


def decoded(picture):
    return np.asarray(Image.open(BytesIO(picture))).astype(int)


def assert_as_if_redrawn(panel):
    assert panel.error is None, panel.message
    canvas, quick = panel._canvas, decoded(panel._picture)
    canvas._renderer._layers, canvas._renderer._background_key = {}, None
    np.testing.assert_array_equal(quick, decoded(canvas.picture()))

    data = sorted((artist for ax in canvas._axes for artist in canvas._data(ax)), key=lambda one: one.get_zorder())
    for artist in data:
        artist.set_visible(False)
    panel.figure.canvas.draw()
    for artist in data:
        artist.set_visible(True)
        panel.figure.draw_artist(artist)
    plain = np.asarray(panel.figure.canvas.buffer_rgba())[..., :3]
    assert np.abs(quick - plain).max() <= 2  # of 255: a layer is rounded to bytes, and so is its blend with the rest


@pytest.mark.slow
def test_moves_pins_and_resets_give_the_picture_of_a_full_redraw(panel):
    for step in [*MOVES, panel.reset, panel.pin, *MOVES[:6], panel.unpin, panel.pin, MOVES[6], panel.reset]:
        step() if callable(step) else panel.set(**step)
        assert_as_if_redrawn(panel)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("notebook", "name"), [("campos2021_ch3_fuzzy_yield", "fuzzy_yield"), ("sparre1997_2_thompson_bell", "mesh")]
)
def test_so_do_a_lessons_bands_and_maps(notebook, name):
    panel = run(notebook).panel(name)
    panel.pin()
    for preset in [*panel.presets.values()][::-1]:
        panel.set(**preset)
        assert_as_if_redrawn(panel)
    panel.reset()


@pytest.mark.slow
def test_words_always_have_room(panel):
    for move in MOVES:
        panel.set(**move)
        for box in (ax.get_tightbbox() for ax in panel.figure.axes):
            assert panel.figure.bbox.contains(*box.min), move
            assert panel.figure.bbox.contains(*box.max), move


def test_a_long_last_tick_gets_room():
    def line(axes, end):
        axes[0].plot([0, end], [0, 1])
        axes[0].set_xlim(0, end)
        figures.label(axes[0], "x", "y")

    panel = Panel("Line", line, Slider("end", "End", 4_300_000, 1, 5_000_000, 1))
    for end in (1, 4_300_000, 1, 400_000, 4_000_000):
        panel.reset()
        panel.set(end=end)
        assert (decoded(panel._picture)[:, -1] == 255).all(), end


def test_reset_gives_the_first_picture_from_a_remembered_layout(panel):
    first = panel._picture
    for move in MOVES[5:8]:
        panel.set(**move)
    panel.reset()
    assert panel._picture == first


def test_frames_hold_still_while_the_words_fit(panel):
    before = [ax.get_position().bounds for ax in panel.figure.axes]
    panel.set(title="Other", name="boat")
    assert [ax.get_position().bounds for ax in panel.figure.axes] == before


def test_a_saved_figure_leaves_the_next_picture_right(panel, tmp_path):
    panel.save(tmp_path)
    panel.set(height=3)
    assert_as_if_redrawn(panel)


def test_words_on_the_figure_itself_are_redrawn():
    def headed(axes, word):
        axes[0].figure.suptitle(word)

    panel = Panel("Headed", headed, Choice("word", "Word", "one", ["one", "two"]))
    before = panel._picture
    panel.set(word="two")
    assert panel._picture != before


def test_a_png_holds_its_pixels():
    pixels = np.random.default_rng(0).integers(0, 256, (7, 13, 4), np.uint8)
    Image.open(BytesIO(png(pixels))).verify()
    np.testing.assert_array_equal(decoded(png(pixels)), pixels[..., :3])
