"""Peak memory (on Linux), and the time from a new Python process to a first picture."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from timing import Result, best_of

PEAK = """
import re
from workbench import santos
santos.simulate(santos.Stock(l_inf=90.6, beta=2, capacity={capacity}), years={years}, engine="{engine}", progress=False)
# Not getrusage, whose peak a child inherits from its parent.
print(int(re.search(r"VmHWM:\\s+(\\d+)", open("/proc/self/status").read())[1]) * 1024 / 1e6)
"""
FIRST_PANEL = """
import json, pathlib, re
for cell in json.loads(next(pathlib.Path("../notebooks").rglob("*{name}.ipynb")).read_bytes())["cells"]:
    if cell["cell_type"] == "code":
        exec(source := "".join(cell["source"]))
        if re.search(r"(?m)^(\\w+ = )?Panel\\(", source):
            break
"""


def measure() -> list[Result]:
    results = []
    for engine, capacity, years in [
        ("counts", 10**5, 10),
        ("counts", 10**5, 100_000),
        ("counts", 10**8, 1000),
        ("individuals", 10**5, 1000),
        ("individuals", 10**7, 10),
    ]:
        megabytes = float(_python(PEAK.format(engine=engine, capacity=capacity, years=years)))
        results.append(
            Result(f"peak memory, {engine}, capacity {capacity:,}, {years:,} years", None, None, f"{megabytes:.0f} MB")
        )
    for name in ("start_here", "barbado", "ch3_laws", "reference_lake"):
        with tempfile.TemporaryDirectory() as cache:
            cold, warm = (
                best_of(1, _python, FIRST_PANEL.format(name=name), NUMBA_CACHE_DIR=cache)[0] for _ in range(2)
            )
        results.append(Result(f"first picture of {name}", None, None, f"{cold:.1f} s cold, {warm:.1f} s warm"))
    return results


def _python(code: str, **environment: str) -> bytes:
    return subprocess.check_output(
        [sys.executable, "-c", code], env=os.environ | environment, cwd=Path(__file__).parent
    )
