"""From a key press to the new picture in real JupyterLab: a Panel against ``interact`` with pyplot."""

import statistics
import sys
import tempfile
from pathlib import Path

import nbformat
from timing import Result

sys.path.append(str(Path(__file__).resolve().parents[1] / "tests"))
from jupyterlab_driver import browser, run_notebook, server

DRAWING = """
import matplotlib.pyplot as plt
from ipywidgets import FloatSlider, interact
from workbench import figures, santos
from workbench.panel import Panel, Slider

def stock(axes, encounter):
    fishery = santos.Fishery(encounter=encounter, min_length=60)
    states = {"unfished": santos.equilibrium(santos.BARBADO), "fished": santos.equilibrium(santos.BARBADO, fishery)}
    for ax, name in zip(axes, ["age", "length", "maturity_length", "phenotype"]):
        figures.santos.distribution(ax, states, name)

panel = Panel("Barbado", stock, Slider("encounter", "γ", 0.2, 0, 1, 0.01), grid=(2, 2))
"""
WAYS = {
    "Panel": "panel",
    "interact": """
@interact(encounter=FloatSlider(0.2, min=0, max=1, step=0.01))
def redraw(encounter):
    _, axes = plt.subplots(2, 2, figsize=panel.figure.get_size_inches(), dpi=panel.figure.dpi, layout="constrained")
    stock(axes.ravel(), encounter)
    plt.show()
""",
}
WATCH = """() => { window.shown = new Promise(done => {
    const picture = () => document.querySelector('.jp-OutputArea img'), before = picture().src;
    document.addEventListener('keydown', event => {
        const look = () => picture()?.complete && picture().src && picture().src !== before
            ? done(performance.now() - event.timeStamp) : requestAnimationFrame(look);
        look();
    }, {once: true, capture: true});
}) }"""


def measure() -> list[Result]:
    times = {}
    with tempfile.TemporaryDirectory() as folder, server(home := Path(folder)) as lab, browser() as chromium:
        for way, source in WAYS.items():
            cell = nbformat.v4.new_code_cell(DRAWING + source, metadata={"jupyter": {"source_hidden": True}})
            kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
            nbformat.write(nbformat.v4.new_notebook(cells=[cell], metadata=kernel), home / "notebooks" / f"{way}.ipynb")
            page = run_notebook(chromium, lab, f"{way}.ipynb")
            page.locator(".jp-OutputArea img").wait_for()
            presses = []
            for _ in range(22):
                page.wait_for_timeout(400)
                page.evaluate(WATCH)
                page.locator(".noUi-handle").press("ArrowRight")
                presses.append(page.evaluate("window.shown"))
            times[way] = statistics.median(presses[2:])
            page.close()
    detail = f"{times['interact']:.0f} and {times['Panel']:.0f} ms, medians of 20"
    return [Result("key press to picture, against interact", times["interact"] / times["Panel"], 3, detail)]
