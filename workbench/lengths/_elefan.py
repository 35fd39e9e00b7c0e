"""ELEFAN: the growth curve that passes through the most peaks and the fewest troughs."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from workbench._base.checks import number, one_of, shown, whole
from workbench._base.cores import cores
from workbench._base.progress import progress_bar
from workbench._text import InputError, Note, assumption, term, warning
from workbench.biology import Floats
from workbench.lengths._cohorts import Cohorts, require_dates
from workbench.lengths._frequencies import Frequencies
from workbench.lengths._progression import require_moving_modes
from workbench.lengths._reading import frequencies
from workbench.lengths._restructuring import by_sample, checked_window, mode_width, restructured, usual_window
from workbench.lengths._result import (
    NO_AGES,
    LengthFit,
    doubts_about_growth,
    flaw_in_growth,
    modes_and_curve,
    summarised,
)
from workbench.lengths._search import Peaks, best_over_anchors, evolve, explained

_NAMES = ("l_inf", "k", "t_anchor", "amplitude", "peak")
_FLOCK, _RESTARTS = 80, 6
_BOOTSTRAP_WARNING = warning(
    "The bootstrap shows sampling and search noise, but not ELEFAN's bias or the likeness of fish in one haul. Its "
    "intervals may miss the truth more often than 1 time in 20."
)


def restructure(samples: Any, *, window: int = 5, square_root: bool = False) -> pd.DataFrame:
    """The samples as ELEFAN sees them: positive in peaks, and negative in troughs.

    Each count is compared with the mean of the ``window`` classes centred on it. ``square_root`` lowers the peaks that
    hold few fish.

    >>> import pandas as pd
    >>> from workbench import lengths
    >>> counts = pd.DataFrame({"all": [5, 20, 60, 20, 5, 15, 5]}, range(10, 17))
    >>> (lengths.restructure(lengths.Frequencies(counts=counts))["all"] > 0).tolist()
    [False, False, True, False, False, True, False]
    """
    samples = frequencies(samples)
    values = restructured(by_sample(samples), checked_window(window), bool(square_root))
    return pd.DataFrame(values.T, samples.counts.index, samples.counts.columns)


def score(
    samples: Any,
    *,
    l_inf: float,
    k: float,
    t_anchor: float,
    amplitude: float = 0,
    peak: float = 0,
    window: int = 5,
    square_root: bool = False,
    flagging: bool = True,
    max_age: float | None = None,
) -> float:
    """ELEFAN's Rn for one curve: 1 if it hits every peak's top and no trough, and 0.1 if gains and losses cancel.

    A cohort leaves length zero at the fraction ``t_anchor`` of each year; see `cohort_length` for the rest, and
    `elefan` for the rules. Scores compare only under the same classes and rules.

    >>> from workbench import lengths
    >>> samples = lengths.simulated_samples(l_inf=50, k=0.6, t_anchor=0.2)
    >>> [round(lengths.score(samples, l_inf=50, k=k, t_anchor=0.2), 1) for k in (0.6, 1)]
    [0.2, 0.1]
    """
    samples = frequencies(samples)
    curve = [
        number("l_inf", l_inf, above=0),
        number("k", k, 0.001),
        number("t_anchor", t_anchor),
        number("amplitude", amplitude, 0, 1),
        number("peak", peak),
    ]
    peaks = _peaks(samples, _rules(window, square_root, flagging, max_age))
    return _rn(explained(peaks, np.array(curve)), peaks)


@dataclass(frozen=True, kw_only=True, eq=False)
class ElefanFit(LengthFit):
    """A `LengthFit` with the best ``score``, and the ``settings`` with which `elefan` finds it again."""

    score: float
    settings: dict[str, Any] = field(repr=False)
    samples: Frequencies = field(repr=False)

    def surface(self, size: int = 60) -> pd.DataFrame:
        """The score by k (rows) and L∞ (columns) between the bounds, each at its best t_anchor.

        >>> from workbench import lengths
        >>> fit = lengths.elefan(lengths.simulated_samples(), k=(0.3, 1.2), replicates=0)
        >>> fit.surface(20).shape
        (20, 20)
        """
        size, settings = whole("size", size, 2, 500), self.settings
        peaks = _peaks(self.samples, settings)
        rest = self.estimates["estimate"].reindex(_NAMES[2:], fill_value=0).tolist()
        (l_low, l_high), (k_low, k_high) = settings["l_inf"], settings["k"]
        l_infs = pd.Index(np.linspace(l_low, l_high, size), name="l_inf")
        ks = pd.Index(np.geomspace(k_low, k_high, size), name="k")
        sums = [[best_over_anchors(peaks, np.array([l_inf, k, *rest]), 48) for l_inf in l_infs] for k in ks]
        return pd.DataFrame(_rn(np.array(sums), peaks), ks, l_infs)

    def sensitivity(self) -> pd.DataFrame:
        """The best curve under other windows, classes and bounds: a row for each change.

        An answer that moves from row to row comes from the settings, and not from the fish.

        >>> from workbench import lengths
        >>> fit = lengths.elefan(lengths.simulated_samples(), k=(0.3, 1.2), replicates=0)
        >>> list(fit.sensitivity())
        ['width', 'window', 'l_inf', 'k', 'score']
        """
        window, width = self.settings["window"], self.samples.width
        (l_low, l_high), (k_low, k_high) = self.settings["l_inf"], self.settings["k"]
        changes: dict[str, dict[str, Any]] = {Note("none"): {}}
        for other in (window - 4, window - 2, window + 2, window + 4):
            if other >= 3:
                changes[Note("window {window}", window=other)] = {"window": other}
        if len(self.samples.counts) >= 12:
            changes[Note("width {width:g} cm", width=2 * width)] = {
                "width": 2 * width,
                "window": max(3, window // 2 | 1),
            }
        changes[Note("wider bounds")] = {"l_inf": (0.8 * l_low, 1.25 * l_high), "k": (k_low / 2, 2 * k_high)}
        changes[Note("another seed")] = {"seed": self.settings["seed"] + 1}
        rows = {}
        for change, changed in changes.items():
            settings = self.settings | changed
            samples = self.samples.regroup(settings["width"])
            rn, (l_inf, k, *_) = _best_curve(samples, settings)
            rows[change] = {"width": samples.width, "window": settings["window"], "l_inf": l_inf, "k": k, "score": rn}
        return pd.DataFrame.from_dict(rows, orient="index").rename_axis("change")


def elefan(
    samples: Any,
    *,
    seasonal: bool = False,
    width: float | None = None,
    window: int | None = None,
    l_inf: tuple[float, float] | None = None,
    k: tuple[float, float] | None = None,
    square_root: bool = False,
    flagging: bool = True,
    max_age: float | None = None,
    replicates: int = 500,
    seed: int = 1,
    workers: int | None = None,
    progress: bool = True,
    **choices: Any,
) -> ElefanFit:
    """The growth curve of highest `score`, with the bootstrap of Schwamborn, Mildenberger and Taylor (2019).

    Use it to compare with published work; `growth` is nearer the truth. What is left as None is chosen from the data,
    and stated in the notes.

    Parameters
    ----------
    seasonal : also estimate the ``amplitude`` and ``peak`` of `cohort_length`.
    width : regroup the classes first. If only ``window`` is given, they stay as they are.
    window, square_root : as in `restructure`.
    l_inf, k : the bounds of the search, as (low, high).
    flagging : count each peak once, however many cohorts pass through it.
    max_age : of the oldest cohort; by default the age at 95% of L∞, rounded up.
    replicates : of the bootstrap, which redraws each sample's fish and searches afresh. 0 skips it.
    workers : how many cores to use; by default all. The result does not depend on it.
    choices : those of `frequencies`.

    >>> from workbench import lengths
    >>> fit = lengths.elefan(lengths.simulated_samples(), k=(0.3, 1.2), replicates=0)
    >>> list(fit.estimates.index), fit.settings["k"]
    (['l_inf', 'k', 't_anchor', 'phi_prime'], (0.3, 1.2))
    """
    given = frequencies(samples, width=width, **choices).monthly_if_thin()
    require_dates(given)
    if 0 < whole("replicates", replicates, 0, 100_000) < 40:
        raise InputError(
            "replicates is {replicates}, too few for a 95% interval. Give 40 or more, or 0 for none.",
            replicates=replicates,
        )
    workers = cores() if workers is None else whole("workers", workers, 1)
    asked = {"width": window or width, "window": window, "l_inf": l_inf, "k": k}
    chosen = [term(name) for name, value in asked.items() if value is None]
    samples = given.regroup(_usual_width(given, window)) if width is None else given
    large = samples._quantile(0.995)
    modes = _moving_modes(given) if k is None else None
    is_faint = modes is not None and bool(modes.notes or modes.flaw)
    settings = {
        "seasonal": one_of("seasonal", seasonal, (True, False)),
        "width": samples.width,
        "l_inf": _bounds(
            "l_inf", _rounded((0.65 if is_faint else 0.85) * large, 1.5 * large) if l_inf is None else l_inf
        ),
        "k": _bounds("k", _usual_k(modes) if modes else k),
        "seed": whole("seed", seed, 0),
        **_rules(usual_window(samples) if window is None else window, square_root, flagging, max_age),
    }
    rn, curve = _best_curve(samples, settings)
    best = dict(zip(_NAMES if seasonal else _NAMES[:3], curve, strict=False))
    result = summarised(best, _bootstrap(samples, settings, int(replicates), workers, progress))
    modes = modes or _moving_modes(given, best)
    notes = [
        *samples.notes,
        *_doubts_about_modes(modes, best),
        *_settings_in_words(rn, settings, chosen),
        *_doubts_about_bounds(best, result["draws"], settings),
        *doubts_about_growth(result["estimates"], samples._quantile(0.99), samples._quantile(1)),
        Note("The best score need not be the true curve: compare with lengths.growth."),
        _BOOTSTRAP_WARNING if replicates else Note("There are no intervals, since replicates is 0."),
        NO_AGES,
    ]
    return ElefanFit(
        name=Note("Growth by ELEFAN"),
        notes=tuple(notes),
        flaw=modes.flaw or flaw_in_growth(result["estimates"], samples._quantile(1)),
        score=rn,
        settings=settings,
        samples=samples,
        **result,
        **modes_and_curve(samples, settings["window"], best),
    )


def _rules(window: int, square_root: bool, flagging: bool, max_age: float | None) -> dict[str, Any]:
    return {
        "window": checked_window(window),
        "square_root": bool(square_root),
        "flagging": bool(flagging),
        "max_age": None if max_age is None else number("max_age", max_age, high=3000, above=0),
    }


def _peaks(samples: Frequencies, settings: dict[str, Any]) -> Peaks:
    peaks = Peaks.of(by_sample(samples), samples.times, samples._edges, **_only_rules(settings))
    if peaks.available < 1e-9:
        raise InputError(
            "The samples cannot fix growth: they have no peaks in classes of {width:g} cm. Use narrower classes, or "
            "measure more fish.",
            width=samples.width,
        )
    return peaks


def _only_rules(settings: dict[str, Any]) -> dict[str, Any]:
    return {name: settings[name] for name in ("window", "square_root", "flagging", "max_age")}


def _rn(explained: Any, peaks: Peaks) -> Any:
    return 10 ** (explained / peaks.available) / 10


def _usual_width(samples: Frequencies, window: int | None) -> float:
    """Classes so fine that a mode spans very many hold mostly noise. A given window refers to the given classes."""
    if window is not None:
        return samples.width
    return samples.width * max(1, int(mode_width(samples) / samples.width / 4))


class _Modes(NamedTuple):
    """The curve along which the modes move, and any doubts. If none do, it is NaN and ``flaw`` says so."""

    l_inf: float
    k: float
    notes: list[str]
    flaw: str = ""


def _moving_modes(samples: Frequencies, guess: dict[str, float] | None = None) -> _Modes:
    """Some curve always scores best, even in noise, so the mixture of cohorts judges. A good ``guess`` saves time."""
    try:
        cohorts = Cohorts.of(samples, seasonal=True)
        if guess:
            with suppress(InputError):
                found = cohorts.near(guess["l_inf"], guess["k"], guess["t_anchor"])
                if not require_moving_modes(cohorts, found):  # a doubt may be the guess's fault
                    return _Modes(found.l_inf, found.k, [])
        found = cohorts.search((1, 2))[0]
        return _Modes(found.l_inf, found.k, require_moving_modes(cohorts, found))
    except InputError as error:
        return _Modes(np.nan, np.nan, [], str(error))


def _usual_k(modes: _Modes) -> tuple[float, float]:
    """Near the modes' own pace, if that is clear. A far lower k packs in cohorts until they hit every peak."""
    if modes.flaw:
        return 0.1, 4
    return _rounded(modes.k / 2, max(modes.k * 2, 4) if modes.notes else modes.k * 2)


def _rounded(low: float, high: float) -> tuple[float, float]:
    return float(f"{low:.2g}"), float(f"{high:.2g}")


def _bounds(name: str, bounds: Any) -> tuple[float, float]:
    if not isinstance(bounds, tuple | list) or len(bounds) != 2:
        raise InputError(
            "{name} is {bounds}, but must be the bounds of the search, as (low, high).",
            name=term(name),
            bounds=shown(bounds),
        )
    low = number(Note("The lower bound of {name}", name=term(name)), bounds[0], 0.001)
    return low, number(Note("The upper bound of {name}", name=term(name)), bounds[1], low)


def _search(peaks: Peaks, settings: dict[str, Any], random: np.random.Generator, restarts: int) -> tuple[float, Floats]:
    low, high = np.array([settings["l_inf"], settings["k"], (0, 1), (0, settings["seasonal"]), (0, 1)]).T.copy()
    generations = 200 if settings["seasonal"] else 100
    seeds = random.integers(2**32, size=restarts).tolist()
    return max((evolve(peaks, low, high, _FLOCK, generations, seed) for seed in seeds), key=lambda found: found[0])


def _best_curve(samples: Frequencies, settings: dict[str, Any]) -> tuple[float, Floats]:
    peaks = _peaks(samples, settings)
    total, curve = _search(peaks, settings, np.random.default_rng(settings["seed"]), _RESTARTS)
    return _rn(total, peaks), curve


def _bootstrap(
    samples: Frequencies, settings: dict[str, Any], replicates: int, workers: int, progress: bool
) -> pd.DataFrame:
    """Each replicate has its own stream of random numbers, so it does not matter which core runs it."""
    counts, times, edges = by_sample(samples), samples.times, samples._edges
    totals = counts.sum(axis=1)

    def replicate(stream: np.random.SeedSequence) -> Floats:
        random = np.random.default_rng(stream)
        redrawn = random.multinomial(totals.round().astype(int), counts / totals[:, None]).astype(float)
        return _search(Peaks.of(redrawn, times, edges, **_only_rules(settings)), settings, random, 1)[1]

    executor = ThreadPoolExecutor(workers)  # the compiled search releases Python's lock
    try:
        curves = executor.map(replicate, np.random.SeedSequence(settings["seed"]).spawn(replicates))
        bar = progress_bar(curves, unit=Note("replicates"), wanted=progress, total=replicates, delay=1)
        return pd.DataFrame(list(bar), columns=_NAMES)
    finally:
        executor.shutdown(cancel_futures=True)


def _settings_in_words(rn: float, settings: dict[str, Any], chosen: list[str]) -> list[Note]:
    notes = [
        Note(
            "The score is {rn:.3f}, with width {width:g} cm, window {window}, l_inf from {l_inf[0]:g} to {l_inf[1]:g} "
            "cm and k from {k[0]:g} to {k[1]:g}. Call .sensitivity() to see how far the answer depends on them.",
            rn=rn,
            **{name: settings[name] for name in ("width", "window", "l_inf", "k")},
        )
    ]
    return [*notes, Note("Chosen from the data: {chosen}.", chosen=Note.join(", ", chosen))] if chosen else notes


def _doubts_about_modes(modes: _Modes, best: dict[str, float]) -> list[str]:
    if abs(np.log10(best["k"] / modes.k * (best["l_inf"] / modes.l_inf) ** 2)) > 0.15:  # the difference in φ′
        return [
            warning(
                "Doubt these estimates: the modes move at a different pace, nearer l_inf {l_inf:.3g} cm and k {k:.2g}.",
                l_inf=modes.l_inf,
                k=modes.k,
            ),
            *modes.notes,
        ]
    return modes.notes


def _doubts_about_bounds(best: dict[str, float], draws: pd.DataFrame, settings: dict[str, Any]) -> list[Note]:
    notes = []
    for name in map(term, ("l_inf", "k")):
        low, high = settings[name]
        margin = min(max((high / low) ** 0.03, 1.02), (high / low) ** 0.15)  # the score is flat in small steps
        inside = (low * margin, high / margin)
        if low == high:
            notes.append(
                assumption("{name} is held at {low:g}, so the intervals leave out its uncertainty.", name=name, low=low)
            )
        elif not inside[0] < best[name] < inside[1]:
            notes.append(
                warning(
                    "{name} lies on a bound of the search, so the bound set it and not the data. Widen it.", name=name
                )
            )
        elif len(draws) and not draws[name].quantile(0.025) <= best[name] <= draws[name].quantile(0.975):
            notes.append(
                warning(
                    "{name} lies outside its own interval: few replicates find the best score's narrow summit.",
                    name=name,
                )
            )
        elif (share := (~draws[name].between(*inside)).mean()) > 0.025:
            notes.append(
                warning(
                    "In {share:.0%} of replicates {name} lies on a bound, which cuts its interval short.",
                    share=share,
                    name=name,
                )
            )
    if best.get("amplitude", 0) > 0.97:
        notes.append(warning("amplitude lies on its bound of 1: growth seems to stop for part of the year."))
    return notes
