"""How long usual files take to read, and how layouts that tuned nothing are read."""

import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

import numpy as np
from timing import Result

from workbench import fitting

sys.path.append(str(Path(__file__).resolve().parents[1] / "tests"))
import field_samples
import layouts

SEEDS = range(200_000, 201_000)  # none of which was used to mend the reader


def _seconds(paths: list[str]) -> float:
    began = time.perf_counter()
    fitting.describe(paths)
    return time.perf_counter() - began


def measure() -> list[Result]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        outcomes = Counter(layouts.outcome(seed, folder) for seed in SEEDS)
        # Each is read once, since the reader keeps the last few files.
        times = [_seconds(layouts.Layout(seed).save(folder)[:1]) for seed in SEEDS[:200]]
        biometries: dict[str, list[float]] = {"csv": [], "xlsx": []}
        for seed in range(5):
            fish = field_samples.fish(np.random.default_rng(seed), 1000).round(1)
            fish.to_csv(folder / "fish.csv", index=False)
            fish.to_excel(folder / "fish.xlsx", index=False)
            for kind, seconds in biometries.items():
                seconds.append(_seconds([str(folder / f"fish.{kind}")]))
    return [
        Result(f"{len(SEEDS):,} layouts", None, None, ", ".join(f"{n} {what}" for what, n in outcomes.most_common())),
        Result("one of their files", None, None, f"median {np.median(times):.3f} s, slowest {max(times):.3f} s"),
        *(Result(f"1,000 fish as {kind}", None, None, f"{np.median(one):.3f} s") for kind, one in biometries.items()),
    ]
