"""ELEFAN, its bootstrap and LBSPR on the R packages' own example data. R's times were measured on another machine."""

import os
import subprocess
import sys
from pathlib import Path

from timing import Result, best_of

from workbench import lengths

OUTSIDE = Path(os.environ.get("WORKBENCH_OUTSIDE_DATA") or Path(__file__).resolve().parents[2] / "shared/outside")
FOLDER = OUTSIDE / "lengths"
SETTINGS = {"window": 11, "seasonal": True, "l_inf": (70, 90), "k": (0.25, 0.7), "progress": False}
TRAITS = {"l_inf": 100, "m_over_k": 1.5, "maturity_length": 66, "maturity_length_95": 70}
BEST_SCORE_OF_R = 0.508486
PEAK = f"""
import re
from workbench import lengths
lengths.growth({str(FOLDER / "synLFQ4.csv")!r})
lengths.elefan({str(FOLDER / "synLFQ4.csv")!r}, **{SETTINGS})
print(int(re.search(r"VmHWM:\\s+(\\d+)", open("/proc/self/status").read())[1]) * 1024 / 1e6)
"""


def measure() -> list[Result]:
    """Each ratio is the time or memory used, over what is allowed."""
    if not (FOLDER / "synLFQ4.csv").is_file():
        return [Result("length-based methods", None, None, f"not measured, since synLFQ4.csv is not in {FOLDER}")]
    samples, years = (lengths.frequencies(FOLDER / f"{name}.csv") for name in ("synLFQ4", "lbspr_example"))
    search, fit = best_of(5, lengths.elefan, samples, **SETTINGS, replicates=0)
    bootstrap, _ = best_of(1, lengths.elefan, samples, **SETTINGS, replicates=500)
    status, _ = best_of(5, lengths.lbspr, years, **TRAITS)
    likelihood, _ = best_of(2, lengths.growth, samples)
    megabytes = float(subprocess.check_output([sys.executable, "-c", PEAK]))
    return [
        Result("ELEFAN's search against 0.5 s", search / 0.5, 1, f"{search:.2f} s; R about 100 s", at_most=True),
        Result("its score against R's best", fit.score / BEST_SCORE_OF_R, 1, f"{fit.score:.4f}; R {BEST_SCORE_OF_R}"),
        Result("500 replicates against 30 s", bootstrap / 30, 1, f"{bootstrap:.1f} s; R about 14 h", at_most=True),
        Result("six years of LBSPR against 0.1 s", status / 0.1, 1, f"{status:.3f} s; R 0.49 s", at_most=True),
        Result("growth by likelihood", None, None, f"{likelihood:.1f} s"),
        Result("peak memory against 500 MB", megabytes / 500, 1, f"{megabytes:.0f} MB", at_most=True),
    ]


if __name__ == "__main__":
    print(*measure(), sep="\n")
