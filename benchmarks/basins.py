"""A 200 × 200 map of basins against a loop over solve_ivp with the same tolerance and early stopping."""

import sys
from pathlib import Path

import numpy as np
from timing import Result, best_of

from workbench import pirarucu

sys.path.append(str(Path(__file__).resolve().parents[1] / "tests"))
from pirarucu.plain_model import fate_by_scipy

SAMPLE = 800  # of the 40,000 starts; scipy's time is scaled up from these


def measure() -> list[Result]:
    results = []
    for case in ("4.III", "6.V"):
        lake = pirarucu.CASES[case]
        ours, basins = best_of(3, pirarucu.basins, lake)
        fates = basins.fate.stack()
        sample, rests = fates.sample(SAMPLE, random_state=1), pirarucu.equilibria(lake).iloc[:, :4].to_numpy()
        scipy_time, theirs = best_of(1, _loop, lake, sample.index, rests)
        detail = f"{ours:.2f} s; the same fate at {np.mean(sample.to_numpy() == theirs):.1%} of {SAMPLE} starts"
        results.append(
            Result(f"basins of case {case} against solve_ivp", scipy_time * len(fates) / SAMPLE / ours, 100, detail)
        )
    return results


def _loop(lake: pirarucu.Lake, starts: list[tuple[float, float]], rests: np.ndarray) -> list[str]:
    return [fate_by_scipy(lake, males, larvae, rests, rtol=1e-5) for larvae, males in starts]
