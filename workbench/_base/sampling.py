"""What the ``sample`` of every fit shares."""

from collections.abc import Callable
from contextlib import suppress
from zlib import crc32

import numpy as np
import pandas as pd
from numpy.random import Generator
from scipy import stats

from workbench._base.checks import instance, numbers, whole
from workbench._text import InputError

_USUAL_SIZE = 500


def start(
    n: int | None, seed: int | Generator, estimates: pd.Series, given: pd.DataFrame | None = None
) -> tuple[int, Generator]:
    """How many rows to draw, and with what. Estimates join the seed, so that two fits never share errors."""
    rows = _USUAL_SIZE if given is None else len(instance("given", given, pd.DataFrame))
    n = whole("n", rows if n is None else n, 1, 1_000_000)
    if given is not None and n != rows:
        raise InputError("n is {n}, but given has {rows} rows, and each gets one draw. Leave n out.", n=n, rows=rows)
    if isinstance(seed, Generator):
        return n, seed
    mark = " ".join(f"{name}={value:.5g}" for name, value in estimates.items())
    return n, np.random.default_rng([whole("seed", seed, 0), crc32(mark.encode())])


def earlier(given: pd.DataFrame, names: list[str]) -> pd.DataFrame:
    """Of the traits that a fit rests on, those that ``given`` holds."""
    found = {name: given[name] for name in names if name in given}
    if not found:
        raise InputError("given has no column that this fit rests on: {names}.", names=", ".join(names))
    for name, values in found.items():
        numbers(name, values, above=-np.inf if name in ("t0", "temperature") else 0)
    return pd.DataFrame(found, dtype=float)


def errors(covariance: np.ndarray, freedom: float, n: int, random: Generator) -> np.ndarray:
    """Rows of errors from Student's t. Below 4 degrees of freedom its 95% interval is kept, but not its wild tails."""
    scale = np.sqrt(np.maximum(np.diag(covariance), 0))
    sizes, axes = np.linalg.eigh(covariance / (np.outer(scale, scale) + 1e-300))
    normal = random.standard_normal((n, len(scale))) @ (axes * np.sqrt(np.maximum(sizes, 0))) @ axes.T
    tame = np.clip(freedom, 4, 1e6)
    stretch = stats.t.ppf(0.975, freedom) / stats.t.ppf(0.975, tame)
    return stretch * scale * normal / np.sqrt(random.chisquare(tame, (n, 1)) / tame)


def resampled(draws: pd.DataFrame, n: int, random: Generator) -> pd.DataFrame:
    return draws.sample(n, replace=True, random_state=random, ignore_index=True)


def along_l_inf(estimate_at: Callable[[float], float], l_inf: float, drawn: pd.DataFrame) -> np.ndarray:
    """How many times larger an estimate is at each drawn L∞ than at ``l_inf``, from a few fits across their range."""
    if "l_inf" not in drawn:
        return np.ones(len(drawn))
    found = {l_inf: estimate_at(l_inf)}
    for other in drawn["l_inf"].quantile([0.01, 0.15, 0.85, 0.99]):
        with suppress(InputError):  # nothing fits with this L∞, so its draws take the nearest that does
            found[other] = estimate_at(other)
    if len(found) == 1 and (drawn["l_inf"] != l_inf).any():
        raise InputError(
            "These lengths cannot be fitted with the l_inf of given, near {value:.3g} cm. Check that both are of one "
            "stock, and in cm.",
            value=drawn["l_inf"].median(),
        )
    known = pd.Series(found).sort_index()
    return np.interp(drawn["l_inf"], known.index, known) / found[l_inf]
