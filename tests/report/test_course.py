import hashlib
import os
import re
import signal
import subprocess
import sys
import time

import psutil
import pytest

from workbench._course.notebooks import course_order, course_table
from workbench.cli import main
from workbench.report._sources import seeds_in

# Neither of two such notebooks can end unless the other is running.
MEETING = """
import pathlib, time
pathlib.Path("{0}.here").touch()
for _ in range(1200):
    if len(list(pathlib.Path().glob("*.here"))) == 2:
        break
    time.sleep(0.1)
else:
    raise TimeoutError
"""
PICTURE = """
from io import BytesIO
from IPython.display import Image as Shown
from PIL import Image
Image.new("RGB", (900, 600), "red").save(png := BytesIO(), "png")
Shown(png.getvalue())
"""
READING = """
pathlib.Path("result.csv").write_text("made here"), pathlib.Path("result.csv").read_text()
dict(rows=open("fish" + ".csv").read(), seed=77)
"""


def test_notebooks_run_side_by_side_into_a_linked_course(write_notebook, tmp_path, capsys):
    (tmp_path / "fish.csv").write_text("age\n1")
    sections = "# One\n\nFish grow. Do they *ever* stop & rest? Yes.\n## A b\n## C\n## D"
    one = write_notebook("one", sections, MEETING.format(1), PICTURE, READING)
    two = write_notebook("two", "# Why two?\n[One](one.ipynb#A-b)", MEETING.format(2))
    assert main(["report", str(one), str(two), "--out", str(tmp_path / "out"), "--workers", "2"]) == 0
    assert capsys.readouterr().out.count(".html") == 2
    index, first, second = ((tmp_path / f"out/{name}.html").read_text("utf-8") for name in ("index", "one", "two"))

    assert re.search(r'(?s)"one.html"><img src="data:image/webp.*<p>Do they ever stop &amp; rest\?</p>.*Why two', index)
    assert re.findall(r'rel="(prev|next)" href="(.*?)"', first + second) == [("next", "two.html"), ("prev", "one.html")]
    assert re.findall(r'href="#(.*?)"', first) == re.findall(r'<h2 id="(.*?)"', first) == ["A-b", "C", "D"]
    assert 'href="one.html#A-b"' in second
    checksum = hashlib.sha256((tmp_path / "fish.csv").read_bytes()).hexdigest()
    assert re.findall(r"Data file: (.*?), SHA-256 <code>(\w+)", first) == [("fish.csv", checksum)]
    assert re.findall(r"Random seed: (\d+)", first) == ["77"]


@pytest.mark.slow
@pytest.mark.skipif(os.name == "nt", reason="Ctrl+C cannot be sent to one process")
def test_an_interrupted_build_leaves_whole_pages_and_no_kernel(write_notebook, tmp_path):
    endless = "import os, time\nopen('kernel.pid', 'w').write(str(os.getpid()))\ntime.sleep(600)"
    names = [write_notebook("done", "# Done"), write_notebook("endless", endless), write_notebook("waiting", "1")]
    command = [sys.executable, "-m", "workbench", "report", *names, "--out", tmp_path / "out", "--workers", "1"]
    pid, deadline = tmp_path / "kernel.pid", time.monotonic() + 120
    # A background job inherits a deaf ear for Ctrl+C.
    with subprocess.Popen(command, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as process:
        while not (pid.exists() and pid.read_text() and (tmp_path / "out/index.html").exists()):
            assert process.poll() is None and time.monotonic() < deadline
            time.sleep(0.1)
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 130
    pages = {page.name: page.read_text(encoding="utf-8") for page in (tmp_path / "out").iterdir()}
    assert sorted(pages) == ["done.html", "index.html"]
    assert all(page.endswith("</html>") and "endless" not in page for page in pages.values())
    assert not psutil.pid_exists(int(pid.read_text()))


@pytest.mark.parametrize(
    ("flags", "message"),
    [("--live --max-size 0", "above 0"), ("--live --max-size nan", "nan"), ("--max-size 9", "Add --live"),
     ("--workers 0", "at least 1")],
)  # fmt: skip
def test_a_bad_option_is_refused_before_anything_runs(flags, message, tmp_path, capsys):
    assert main(["report", "start_here", "--out", str(tmp_path), *flags.split()]) == 1
    assert message in capsys.readouterr().err


def test_seeds_are_found_in_code_but_not_where_a_control_may_change_them():
    assert sorted(seeds_in("%time f(seed=4)\nSEED = 5\nnp.random.default_rng(6)\ng(seed=7)\ncontrols(seed=8)")) == [
        5,
        6,
        7,
    ]


def test_the_course_runs_as_its_first_page_lists_it():
    order = course_order()
    assert (order[0], order[-1]) == ("start_here", "glossary")
    assert order.index("anjos2017_ch5_barbado") < order.index("anjos2013_ch3_laws")
    assert course_table()["anjos2017_ch5_barbado"].endswith("?")
