"""Whether every panel, from its heading to its sentence, fits a 1366 × 768 screen in real JupyterLab."""

import sys
import tempfile
from pathlib import Path

from timing import Result

from workbench._course.notebooks import FOLDER, bundled_notebooks

sys.path.append(str(Path(__file__).resolve().parents[1] / "tests"))
from jupyterlab_driver import browser, height_and_room, panel_on, panels_in, run_notebook, server


def measure() -> list[Result]:
    heights, too_tall = {}, []
    with tempfile.TemporaryDirectory() as folder, server(Path(folder)) as lab, browser() as chromium:
        for path in filter(panels_in, bundled_notebooks()):
            page = run_notebook(chromium, lab, path.relative_to(FOLDER).as_posix())
            for number in range(panels_in(path)):
                name = f"{path.stem}, panel {number + 1}"
                heights[name], room = height_and_room(panel_on(page, number))
                if heights[name] > room:
                    too_tall.append(f"{name} ({heights[name]:.0f} px)")
            page.evaluate("window.jupyterapp.shell.currentWidget.sessionContext.shutdown()")
            page.close()
    tallest = max(heights, key=heights.get)
    return [
        Result("tallest panel", None, None, f"{heights[tallest]:.0f} px of the {room:.0f} in view ({tallest})"),
        Result(f"panels that do not fit, of {len(heights)}", None, None, "; ".join(too_tall) or "none"),
    ]
