"""Real JupyterLab, started by ``workbench lab`` and driven in Chromium."""

import json
import os
import re
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager
from urllib.parse import quote

from playwright.sync_api import sync_playwright

CHROMIUM = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
PATIENCE = 240_000  # ms; the first run compiles the models


@contextmanager
def browser():
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=CHROMIUM, args=["--disable-background-networking"])
        yield chromium
        chromium.close()


@contextmanager
def server(home, command=(sys.executable, "-m", "workbench"), options=(), **environment):
    """Serve copies of the notebooks from home/notebooks, and yield Jupyter's description of the server."""
    names = ["JUPYTER_RUNTIME_DIR", "JUPYTER_CONFIG_DIR", "JUPYTERLAB_WORKSPACES_DIR", "JUPYTERLAB_SETTINGS_DIR"]
    options = [
        *options,
        "--no-browser", "--allow-root", "--port=0", "--LabApp.expose_app_in_browser=True", "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate", "--LabApp.extension_manager=readonly",
    ]  # fmt: skip
    quiet = home / "jupyter" / "@jupyterlab" / "apputils-extension" / "notification.jupyterlab-settings"
    quiet.parent.mkdir(parents=True, exist_ok=True)
    quiet.write_text('{"fetchNews": "false"}')
    log = home / "lab.log"
    with log.open("wb") as output:
        process = subprocess.Popen(
            [*command, "lab", "notebooks", *options],
            cwd=home,
            env={**os.environ, **dict.fromkeys(names, str(home / "jupyter")), **environment},
            stdout=output,
            stderr=output,
        )
    try:
        deadline = time.monotonic() + 120
        described = home / "jupyter" / f"jpserver-{process.pid}.json"
        while not (b"is running at" in log.read_bytes() and described.exists() and described.stat().st_size):
            if process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(log.read_text(errors="replace"))
            time.sleep(0.2)
        yield json.loads(described.read_text())
    finally:
        process.terminate()
        process.wait(60)


def run_notebook(chromium, lab, path):
    """Open a notebook on a laptop-sized screen, run all its cells, and return the page."""
    page = chromium.new_page(viewport={"width": 1366, "height": 768})
    page.set_default_timeout(PATIENCE)
    page.goto(f"{lab['url']}lab/tree/{quote(path)}?reset&token={lab['token']}")
    page.wait_for_function(
        """name => { const open = window.jupyterapp?.shell.currentWidget;
            return open?.context?.path === name && open.sessionContext.kernelDisplayStatus === 'idle' }""",
        arg=path,
    )
    page.evaluate("window.jupyterapp.commands.execute('notebook:run-all-cells').then(() => null)")
    return page


def panel_on(page, number=0):
    """Scroll to a panel. JupyterLab builds only the cells that are in view."""
    page.evaluate(
        """async number => {
            const notebook = window.jupyterapp.shell.currentWidget.content;
            const makesPanel = cell => /^(\\w+ = )?Panel\\(/m.test(cell.model.sharedModel.getSource());
            const cell = notebook.widgets.filter(makesPanel)[number];
            await notebook.scrollToItem(notebook.widgets.indexOf(cell));
            cell.node.id = `panel-${number}`;
        }""",
        number,
    )
    panel = page.locator(f"#panel-{number} .wb-panel")
    panel.locator("img").wait_for()
    panel.evaluate("node => node.scrollIntoView({block: 'center'})")
    return panel


def panels_in(path):
    """How many cells of a notebook `panel_on` can find."""
    cells = json.loads(path.read_bytes())["cells"]
    return sum(bool(re.search(r"(?m)^(\w+ = )?Panel\(", "".join(cell["source"]))) for cell in cells)


def height_and_room(panel):
    """In pixels: a panel's heading, controls, figure and sentence, and the part of the notebook that is in view."""
    return panel.evaluate(
        """async node => {
            await node.querySelector('img').decode();
            const [heading, body] = [...node.children].map(part => part.getBoundingClientRect());
            return [body.bottom - heading.top, node.closest('.jp-WindowedPanel-outer').clientHeight];
        }"""
    )
