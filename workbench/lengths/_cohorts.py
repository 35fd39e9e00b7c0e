"""Searching for the row of cohorts that best explains the samples."""

from dataclasses import dataclass, field, replace
from itertools import product

import numpy as np
import pandas as pd

from workbench._text import InputError, Note, warning
from workbench.biology import Floats
from workbench.lengths import _mixture as m
from workbench.lengths._frequencies import Frequencies
from workbench.lengths._hauls import Problem, Trial

_MOST_CLASSES = 60
_MOST_SEARCHED = 26  # samples; the best curves found on these are then fitted to all
_MOST_FISH = 1000  # a larger sample counts as this many, as in Fournier et al. (1990)
_EARLIER_YEARS = 8  # cohorts born longer before the first sample are taken to be average
_COHORT_SPREADS = (0.7, 0.04, 0.03)  # among cohorts: of log strength, of birthday in years, and of log L∞
_SECOND_PULSE_COST = 14.0  # in deviance, for its two parameters and the search among their values


def require_dates(samples: Frequencies) -> None:
    """Refuse samples whose dates leave no way to watch a cohort grow."""
    if samples.counts.shape[1] < 3:
        dates = Note("there is one") if samples.counts.shape[1] == 1 else Note("there are two")
        raise InputError(
            "The samples cannot fix growth: {dates}, and following a mode takes at least 3 dates. Sample every month "
            "or two for a year.",
            dates=dates,
        )
    seasons = np.sort(samples.times % 1)
    if np.diff(seasons, append=seasons[0] + 1).max() > 0.88:
        raise InputError(
            "The samples cannot fix growth: all are from the same six weeks of the year, so no mode is seen to move. "
            "Sample every month or two for a year."
        )


@dataclass(frozen=True, kw_only=True, eq=False)
class Cohorts:
    """Samples made ready for the mixture.

    ``counts`` are by sample and class, scaled down from the ``fish`` measured. ``times`` start in year 0, and ``large``
    is a length that few fish exceed. ``held`` has, by place, the parameters that are not to be fitted.
    """

    counts: Floats
    fish: Floats
    times: Floats
    mids: Floats
    large: float
    seasonal: bool
    notes: tuple[str, ...]
    held: dict[int, float] = field(default_factory=dict)

    @classmethod
    def of(cls, samples: Frequencies, seasonal: bool) -> "Cohorts":
        require_dates(samples)
        notes = []
        samples = Frequencies(counts=pd.DataFrame(samples._measured, samples.counts.index, samples.counts.columns))
        if samples.counts.shape[1] > 36 and len(set(samples._pools("month"))) >= 6:
            samples = samples.pool("month")
            notes.append(Note("The samples are pooled by month."))
        small, large = samples._quantile(1e-9), samples._quantile(0.99)
        largest = min(samples._quantile(1), 1.6 * large)
        if samples._quantile(1) > largest:
            notes.append(
                warning(
                    "Fish above {largest:.3g} cm are far larger than the rest, and are left out. Check them.",
                    largest=largest,
                )
            )
        if (joined := np.ceil((largest - small) / samples.width / _MOST_CLASSES)) > 1:
            samples = samples.regroup(joined * samples.width)
            notes.append(Note("The fish are regrouped in classes of {width:g} cm.", width=samples.width))
        # Empty classes above the largest fish are evidence too.
        mids = np.arange(samples._quantile(1e-9), largest + 2.5 * samples.width, samples.width)
        counts = samples.counts.reindex(mids, method="nearest", tolerance=samples.width / 4).fillna(0).to_numpy().T
        if np.count_nonzero(counts.sum(axis=0)) < 8:
            raise InputError(
                "The samples cannot fix growth: the fish fill only {n} classes of {width:g} cm, too few to show modes. "
                "Use narrower classes, to have 20 or more.",
                n=np.count_nonzero(counts.sum(axis=0)),
                width=samples.width,
            )
        kept = counts.sum(axis=1) > 0
        fish = counts[kept].sum(axis=1)
        return cls(
            counts=counts[kept] * np.minimum(1, _MOST_FISH / fish[:, None]),
            fish=fish,
            times=samples.times[kept] - np.floor(samples.times[0]),
            mids=mids,
            large=large,
            seasonal=seasonal,
            notes=tuple(notes),
        )

    def holding(self, given: dict[str, float]) -> "Cohorts":
        """The same samples, to be fitted with this ``l_inf`` or ``k``, or both."""
        places = {"l_inf": m.L_INF, "k": m.K}
        return replace(self, held={places[name]: np.log(value) for name, value in given.items()})

    def search(self, pulses: tuple[int, ...]) -> list["Candidate"]:
        """The distinct curves that fit well, with the best first."""
        part = self._busiest_part()
        found: list[tuple[int, Floats]] = []
        for count in pulses:
            problem = part._problem(count, own=1)
            starts = [
                part._start(problem, l_inf=1.15 * self.large, k=k, anchor=(phase + turn / 2) / 3 / count)
                for (turn, k), phase in product(enumerate(np.geomspace(0.1, 4, 9)), range(3))
            ]
            for earlier, delay in product(found[:1], (0.3, 0.5, 0.7)):
                start = problem.usual.copy()
                start[: m.SHARED] = earlier[1][: m.SHARED]
                start[[m.SECOND_DELAY, m.SECOND_SIZE]] = delay, -1
                starts.append(start)
            trials = [Trial(problem, start) for start in starts]
            for steps, kept in ((5, 10), (8, 5), (20, 3)):
                trials = _distinct([trial.improved(steps, tolerance=0.2) for trial in trials])[:kept]
            close = [trial for trial in trials if trial.misfit < 1.15 * trials[0].misfit + 20]
            found += [(count, trial.x) for trial in close]
        return self._refined(found)

    def near(self, l_inf: float, k: float, anchor: float) -> "Candidate":
        """The best fit that lies downhill of this curve."""
        part = self._busiest_part()
        problem = part._problem(1, own=1)
        trial = Trial(problem, part._start(problem, l_inf=l_inf, k=k, anchor=anchor)).improved(15, tolerance=0.5)
        return Candidate(trial, 1, part._noise)

    def _refined(self, found: list[tuple[int, Floats]]) -> list["Candidate"]:
        """Fit all the samples, with cohorts free to differ, and with fish weighted by how independent they prove."""
        trials = []
        for pulses, x in found:
            problem, start = self._problem(pulses, own=3), x[: m.SHARED].copy()
            start[m.ANCHOR] %= 1
            trials.append(Trial(problem, np.r_[start, problem.usual[m.SHARED :]]).improved(15, tolerance=0.2))
        dispersion = max(1, min(trials, key=lambda trial: trial.misfit).dispersion)
        candidates = []
        for (pulses, _), trial in zip(found, trials, strict=True):
            problem = replace(trial.problem, counts=self.counts / dispersion)
            refitted = Trial(problem, trial.x, trial.bends).improved(40)
            candidates.append(Candidate(refitted, pulses, self._noise / dispersion))
        return sorted(candidates, key=lambda candidate: candidate.misfit)

    @property
    def _noise(self) -> float:
        return float(np.mean(self.counts.sum(axis=1) / self.fish))

    def _busiest_part(self) -> "Cohorts":
        """The run of samples to search on. Scaling them down smooths the way to the best fit."""
        totals = self.counts.sum(axis=1)
        size = min(len(totals), _MOST_SEARCHED)
        first = int(np.argmax(np.convolve(totals, np.ones(size), "valid")))
        counts, run = self.counts * np.minimum(1, 300 / totals[:, None]), slice(first, first + size)
        return replace(self, counts=counts[run], fish=self.fish[run], times=self.times[run])

    def _problem(self, pulses: int, own: int) -> Problem:
        commonest = self.mids[np.argmax(self.counts.sum(axis=0))]
        season = 0.7 if self.seasonal else 1e-6
        priors = {
            m.L_INF: (np.log(1.3 * self.large), 0.3),
            m.K: (np.log(0.5), 1.5),
            m.CV: (np.log(0.07), 0.3),
            m.SPAWNING_SPREAD: (np.log(0.08), 0.7),
            m.CV_K: (np.log(0.1), 0.5),
            m.M_OVER_K: (np.log(1.5), 0.5),
            m.F_OVER_K: (np.log(2), 1.5),
            m.GEAR_SPREAD: (np.log(0.03 * self.large), 1),
            m.GEAR_LENGTH: (0.8 * commonest, 0.25 * self.large),
            m.ANCHOR: (0.5, 10),
            m.SEASON_COS: (0, season),
            m.SEASON_SIN: (0, season),
            m.SECOND_DELAY: (0.5, 0.15),
            m.SECOND_SIZE: (0, 1),
            m.YOUNG_SKEW: (0.3, 0.3),
            m.OLD_SKEW: (0, 0.1),
        }
        priors |= {place: (value, 1e-6) for place, value in self.held.items()}
        usual, spread = np.array([priors[place] for place in range(m.SHARED)]).T
        first_year = int(self.times[0]) - _EARLIER_YEARS
        years = int(self.times[-1]) + 1 - first_year
        return Problem(
            counts=self.counts,
            model=lambda x: m.log_catch(x, self.times, self.mids, pulses, first_year, years),
            usual=np.r_[usual, np.zeros(own * pulses * years)],
            spread=np.r_[spread, np.tile(_COHORT_SPREADS[:own], pulses * years)],
        )

    def _start(self, problem: Problem, *, l_inf: float, k: float, anchor: float) -> Floats:
        start = problem.usual.copy()
        start[[m.L_INF, m.K, m.ANCHOR]] = np.log(l_inf), np.log(k), anchor % 1
        for place, value in self.held.items():
            start[place] = value
        return start


@dataclass(frozen=True, eq=False)
class Candidate:
    """A fitted mixture with this many ``pulses`` of recruits a year.

    ``noise`` is the dispersion that the sampling of independent fish would leave in the weighted counts.
    """

    trial: Trial
    pulses: int
    noise: float

    @property
    def l_inf(self) -> float:
        return float(np.exp(self.trial.x[m.L_INF]))

    @property
    def k(self) -> float:
        return float(np.exp(self.trial.x[m.K]))

    @property
    def misfit(self) -> float:
        return self.trial.misfit + _SECOND_PULSE_COST * (self.pulses - 1)


def _distinct(trials: list[Trial]) -> list[Trial]:
    """From best to worst, without those that have come to the same curve as a better one."""
    kept: list[Trial] = []
    for trial in sorted(trials, key=lambda trial: trial.misfit):
        gaps = [trial.x - other.x for other in kept]
        if not any(abs(gap[m.K]) < 0.1 and abs((gap[m.ANCHOR] + 0.5) % 1 - 0.5) < 0.08 for gap in gaps):
            kept.append(trial)
    return kept
