"""A live page in Chromium. Its panels draw each value as a bar, so a picture can be read back from its pixels."""

import base64
import hashlib
import os
import random
import re
from io import BytesIO

import nbformat
import numpy as np
import pytest
from jupyterlab_driver import CHROMIUM, browser
from PIL import Image
from playwright.sync_api import expect

from workbench import report

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not CHROMIUM and not os.environ.get("CI"), reason="Chromium is not on PATH"),
]

MARKUP = "</script><img src=x onerror=alert(1)> & <!--"
FILE = "piraputanga <b>&.csv" if os.name != "nt" else "piraputanga &.csv"
MAX_SIZE = 0.42
BARS = f"""
import pandas as pd
from workbench import InputError, figures
from workbench.panel import Choice, Panel, Seed, Slider, Source

def draw(ax, *values):
    for place, (value, colour) in enumerate(zip(values, ["#ff0000", "#00ff00", "#0000ff"])):
        ax.barh(place, value, color=colour)
    figures.label(ax, "amount", "bar")

def bars(axes, red, green, blue, name, source):
    if red == 0:
        raise InputError("Nothing <is> red.")
    if blue == 12:
        raise KeyError("twelve")
    draw(axes[0], red, green, blue)
    return f"{{red:g}} {{green:g}} {{blue:g}} {{name}}", pd.DataFrame({{"l_inf": [red], "name": [name]}})

first = Panel(
    "Bars", bars, Slider("red", "Red", 2.5, 0, 12, 0.5), Slider("green", "Green", 4, 2, 14, 1),
    Choice("blue", "Blue", 3, [3, 6, 12], ordered=True), Choice("name", "Name", "plain", ["plain", {MARKUP!r}]),
    Source("source", "Data", "none", ["none"]), height=1.6, presets={{{MARKUP!r}: {{"red": 8, "green": 10}}}},
)
first
"""
FOLLOWER = """
def after(axes, red, green, seed, **others):
    draw(axes[0], red + 1, green, seed)
    return f"{red + 1:g} {green:g} {seed}"

Panel("After", after, Seed(value=3), height=1.6, follows=first)
"""
SCREENS = {
    "laptop": {"viewport": {"width": 1366, "height": 768}},
    "phone": {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True},
}


@pytest.fixture(scope="module")
def pages(tmp_path_factory):
    folder, v4 = tmp_path_factory.mktemp("live"), nbformat.v4
    (folder / FILE).write_text("abc")
    wide = "| " + " | ".join(["Pseudoplatystoma"] * 9) + " |\n" + "|---" * 9 + "|"
    cells = [
        v4.new_markdown_cell(f"# Bars\n\n{wide}\n\n$${'+'.join(['x^2'] * 60)}$$"),
        v4.new_markdown_cell("Choose Run All Cells.", metadata={"tags": ["jupyter-only"]}),
        v4.new_code_cell(BARS),
        v4.new_code_cell(FOLLOWER),
    ]
    nbformat.write(v4.new_notebook(cells=cells), path := folder / "bars.ipynb")
    settings = {"source": FILE, "green": 5}
    return {
        "live": report.export(path, folder / "live", settings=settings, live=True, max_size=MAX_SIZE),
        "plain": report.export(path, folder / "plain", settings=settings),
    }


@pytest.fixture(scope="module")
def chromium():
    with browser() as chromium:
        yield chromium


@pytest.fixture(params=SCREENS)
def page(request, chromium, pages):
    """Any request, error or dialog fails the test."""
    context, trouble = chromium.new_context(**SCREENS[request.param]), []
    page = context.new_page()
    page.set_default_timeout(20_000)
    page.on("request", lambda sent: sent.url.startswith("data:") or trouble.append(sent.url))
    for event in ("pageerror", "console", "dialog"):
        page.on(event, lambda what: trouble.append(str(what)))
    page.goto(pages["live"].as_uri())
    yield page
    context.close()
    assert trouble == [pages["live"].as_uri()]


def seen(page):
    """What the reader sees: each control's value, and each panel's sentence and picture."""
    return page.evaluate(
        """() => ({
            values: Object.fromEntries([...document.querySelectorAll("[data-dial]")].map(label => [
                label.querySelector("[name]").name,
                label.querySelector("output")?.innerText ?? label.querySelector("select").value])),
            panels: [...document.querySelectorAll(".panel")].map(panel => {
                const picture = panel.querySelector(".picture img");
                const isShown = picture.checkVisibility({visibilityProperty: true});
                return [panel.querySelector(".sentence").innerText, isShown ? picture.src : null] })})"""
    )


def decoded(source):
    return Image.open(BytesIO(base64.b64decode(source.partition(",")[2]))).convert("RGB")


def bar_lengths(source):
    pixels = np.asarray(decoded(source)).astype(int)
    return np.array([(abs(pixels - colour).sum(axis=2) < 60).sum(axis=1).max() for colour in 255 * np.eye(3)])


def assert_true_to_its_controls(page, pixels_per_unit):
    now = seen(page)
    red, green, blue, seed = (float(now["values"][name]) for name in ("red", "green", "blue", "seed"))
    (sentence, picture), (following, its_picture) = now["panels"]
    if red == 0 or blue == 12:
        assert sentence == ("Nothing <is> red." if red == 0 else "This panel failed with KeyError: 'twelve'")
        assert picture is None
    else:
        assert sentence == f"{red:g} {green:g} {blue:g} {now['values']['name']}"
        assert bar_lengths(picture) == pytest.approx(pixels_per_unit[0] * np.array([red, green, blue]), abs=6)
    assert following == f"{red + 1:g} {green:g} {seed:g}"
    assert bar_lengths(its_picture) == pytest.approx(pixels_per_unit[1] * np.array([red + 1, green, seed]), abs=6)
    return now["values"]


def scales(page):
    return [bar_lengths(picture)[1] / 5 for _, picture in seen(page)["panels"]]


def control(page, name):
    return page.locator(f"[name={name}]")


def test_whatever_is_pressed_each_picture_is_for_the_values_shown_on_still_axes(page):
    chance, pixels_per_unit = random.Random(1), scales(page)
    before = assert_true_to_its_controls(page, pixels_per_unit)
    assert before == {"red": "2.5", "green": "5", "blue": "3", "name": "plain", "seed": "3"}
    returns = 0
    for _ in range(40):
        name = chance.choice(list(before))
        control(page, name).press(chance.choice(["ArrowUp", "ArrowUp", "ArrowDown", "Home", "End"]))
        now = assert_true_to_its_controls(page, pixels_per_unit)
        for other in (other for other in now if other != name and now[other] != before[other]):
            returns += 1
            notice = page.locator(".panel", has=control(page, name)).locator(".returned")
            expect(notice).to_be_visible()
            expect(notice).to_contain_text(f" = {now[other]}")
        before = now
    assert returns, "the page is meant to be too small for every combination"


def drag(page, name):
    """From end to end, by finger where there is a touch screen, and the values passed."""
    control(page, name).scroll_into_view_if_needed()
    control(page, name).press("Home")
    box, passed = control(page, name).bounding_box(), []
    touch = page.context.new_cdp_session(page) if page.evaluate("navigator.maxTouchPoints") else None
    for step, x in enumerate(np.linspace(box["x"] + 8, box["x"] + box["width"] - 2, 17)):
        point = {"x": x, "y": box["y"] + box["height"] / 2}
        if touch:
            kind = "touchMove" if step else "touchStart"
            touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
            page.evaluate("new Promise(requestAnimationFrame)")
        else:
            page.mouse.move(**point)
            if not step:
                page.mouse.down()
        passed.append(seen(page)["values"][name])
    if touch:
        touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    else:
        page.mouse.up()
    return list(dict.fromkeys(passed))


def test_a_slider_is_dragged_through_its_range_from_a_preset(page):
    pixels_per_unit = scales(page)
    page.get_by_label("Case").select_option(label=MARKUP)
    assert drag(page, "red") == ["0", "2.5", "4", "6", "8", "10", "12"]
    assert assert_true_to_its_controls(page, pixels_per_unit)["green"] == "10"
    assert page.get_by_label("Case").input_value() == "(your own)"
    assert drag(page, "blue") == ["3", "6", "12"]
    page.get_by_role("button", name="New seed").click()
    assert assert_true_to_its_controls(page, pixels_per_unit)["seed"] == "4"


def test_pin_keeps_a_grey_bar_in_view_until_reset(page):
    panel, start = page.locator(".panel").first, seen(page)

    def grey_pixels():
        pixels = np.asarray(Image.open(BytesIO(panel.locator(".picture").screenshot())).convert("RGB")).astype(int)
        return ((np.ptp(pixels, axis=2) < 5) & (pixels[..., 0] > 120) & (pixels[..., 0] < 200)).mean()

    control(page, "red").press("End")
    panel.get_by_role("button", name="Pin").click()
    same = grey_pixels()
    for _ in range(5):
        control(page, "red").press("ArrowLeft")
    assert grey_pixels() > same + 0.04
    expect(panel).to_contain_text("Grey: Red = 12. 12 5 3 plain", use_inner_text=True)
    control(page, "green").press("End")
    panel.get_by_role("button", name="Reset").click()
    assert seen(page) == start
    assert panel.locator("img").count() == 1


def test_a_squashed_result_has_a_close_up_until_a_control_moves(chromium, write_notebook, tmp_path):
    panel = "Panel('Bar', lambda axes, red: draw(axes[0], red), Slider('red', 'Red', 1, 1, 7, 1), height=1.6)"
    tab = chromium.new_page()
    tab.goto(report.export(write_notebook("zoom", BARS.partition("first =")[0] + panel), tmp_path, live=True).as_uri())

    def bar():
        return bar_lengths(tab.locator(".picture img").get_attribute("src"))[0]

    held = bar()
    tab.get_by_role("button", name="Zoom in").click()
    assert bar() == pytest.approx(7 * held, rel=0.06)
    control(tab, "red").press("End")
    assert bar() == pytest.approx(7 * held, rel=0.03)
    assert tab.get_by_role("button", name="Zoom in").is_disabled()
    control(tab, "red").press("Home")
    assert bar() == held


def test_text_stays_text_and_nothing_is_wider_than_the_screen(page):
    control(page, "name").select_option(label=MARKUP)
    expect(page.locator(".results").first).to_contain_text(MARKUP)
    expect(page.locator(".results th").nth(1)).to_have_text("L∞")
    assert page.locator("img").count() == 2
    assert page.evaluate("document.documentElement.scrollWidth") == page.viewport_size["width"]
    page.emulate_media(media="print")
    expect(page.locator(".settings").first).to_contain_text(f"Name: {MARKUP} (default plain)", use_inner_text=True)
    expect(control(page, "red")).to_be_hidden()


def test_with_scripts_off_it_reads_as_the_plain_page(chromium, pages):
    page, read = chromium.new_context(java_script_enabled=False).new_page(), {}
    for kind, path in pages.items():
        page.goto(path.as_uri())
        pictures = [decoded(image.get_attribute("src")).tobytes() for image in page.locator("img").all()]
        read[kind] = page.inner_text("body"), pictures
    assert read["live"] == read["plain"]
    text = read["live"][0]
    assert "Green: 5 (default 4)" in text
    assert f"{FILE}, SHA-256 {hashlib.sha256(b'abc').hexdigest()}" in text
    assert "Random seed: 3 (After)" in text
    assert "Run All" not in text


def test_the_page_keeps_to_its_size_and_only_a_live_one_has_a_script(pages):
    assert 0.8 * MAX_SIZE < pages["live"].stat().st_size / 1e6 <= MAX_SIZE
    assert not re.search("<script|script-src", pages["plain"].read_text(encoding="utf-8"))
