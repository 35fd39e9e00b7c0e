"""The spawning potential ratio from the lengths in the catch."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from numpy.random import Generator
from scipy import optimize, special

from workbench._base import sampling
from workbench._base.checks import number, numbers, one_of, shown
from workbench._text import InputError, Note, assumption, card, warning
from workbench.biology import Floats
from workbench.lengths import _lbspr_model as model
from workbench.lengths._curve import year_class_covariance
from workbench.lengths._frequencies import Frequencies
from workbench.lengths._reading import frequencies

_QUANTITIES = ("spr", "f_over_m", "sl50", "sl95")
_FEWEST_FISH = 30
_BOUNDS = np.log([(0.01, 1), (0.002, 1), (1, 51)])  # of the parameters of the model's `catch`


# Those of the kind "f_over_m" say nothing against the gear's ogive, which is all that the advice takes from here.
_UNFISHED = warning(
    "F/M lies on its bound of 0, so SPR is 1. The catch holds as many large fish as an unfished stock would, or more: "
    "l_inf may be too low, or m_over_k too high.",
    kind="f_over_m",
)
_OVERFISHED = warning(
    "F/M is above 5, or on its bound of 50, which is seldom real. l_inf may be too high, or the gear may miss large "
    "fish.",
    kind="f_over_m",
)
_SHARP = Note(
    "The gear's ogive is sharper than the classes can show, or lies on a bound, so do not use sl50 and sl95 to within "
    "a class."
)
_NO_OGIVE = warning("The catch shows no rising ogive that the model can place, so the estimates are unreliable.")
_UNSTEADY = warning("The lengths fit a steady stock badly. The intervals are widened, but the estimates may be biased.")
_PART_OF_YEAR = warning("The samples miss half the year or more, so a passing cohort may bias SPR.")
_SEASONAL = warning(
    "The sizes caught change greatly over the year. If the months of large fish were sampled beyond their share of the "
    "catch, SPR is far too high: raise each sample to its month's landings."
)


@dataclass(frozen=True, kw_only=True, eq=False)
class SprFit:
    """What `lbspr` finds.

    ``estimates`` has a row per year: ``spr``, ``f_over_m``, ``sl50`` and ``sl95``, each with a 95% interval as in
    ``spr_low`` and ``spr_high``; the ``fish`` measured; and their ``dispersion``, which is 1 if they scatter about the
    fit as independent fish would. ``observed`` and ``fitted`` are shares of the catch by length and year.
    """

    estimates: pd.DataFrame
    notes: tuple[str, ...]
    observed: pd.DataFrame = field(repr=False)
    fitted: pd.DataFrame = field(repr=False)
    samples: Frequencies = field(repr=False)
    settings: dict[str, Any] = field(repr=False)
    _covariances: dict[Any, Floats] = field(default_factory=dict, repr=False)  # by year, of `_with_intervals`' logs

    def sample(
        self, n: int | None = None, seed: int | Generator = 1, *, given: pd.DataFrame | None = None, year: Any = None
    ) -> pd.DataFrame:
        """As `fitting.Fit.sample`, of ``spr``, ``f_over_m``, ``sl50`` and ``sl95`` in one year, by default the last.

        The year is fitted again for each row of ``given``, with its ``l_inf``, ``cv``, ``weight_b`` and lengths at
        maturity, and its ``m_over_k``, or ``M`` and ``k``. A row is blank where `lbspr` refuses those traits.

        >>> from workbench import lengths
        >>> fit = lengths.lbspr(lengths.simulated_samples(), l_inf=50, m_over_k=1.5, maturity_length=28)
        >>> draws = fit.sample(500, seed=1)
        >>> list(draws), bool(draws["spr"].corr(draws["f_over_m"]) < -0.8)
        (['spr', 'f_over_m', 'sl50', 'sl95'], True)
        """
        year, samples = self._one_year(year)
        best = self.estimates.loc[year, list(_QUANTITIES)]
        n, random = sampling.start(n, seed, best, given)
        if given is not None:
            rows = []
            for traits in self._traits_in(given).to_dict("records"):
                try:
                    rows.append(lbspr(samples, **self.settings | traits).sample(1, random).iloc[0].to_dict())
                except InputError:
                    rows.append({})
            return pd.DataFrame(rows, given.index, _QUANTITIES, float)
        moves = np.exp(sampling.errors(self._covariances[year], np.inf, n, random))
        spr, z_over_m, sl50, sl95 = ((best.to_numpy() + np.array([0, 1, 0, 0])) * moves).T
        columns = np.minimum(spr, 1), np.maximum(z_over_m - 1, 0), sl50, np.maximum(sl95, sl50 * (1 + 1e-6))
        return pd.DataFrame(np.column_stack(columns), columns=_QUANTITIES)

    def _traits_in(self, given: pd.DataFrame) -> pd.DataFrame:
        settings = self.settings
        names = ["l_inf", "m_over_k", "maturity_length", "maturity_length_95", "cv", "weight_b"]
        if "M" in given:
            if "k" not in given and settings["k"] is None:
                raise InputError("given has M but no k, and this fit rests on M/k. Add a column k.")
            rates = sampling.earlier(given, ["M", "k"])
            given = given.assign(m_over_k=(rates["M"] / rates.get("k", settings["k"])).clip(0.1, 10))
        traits = sampling.earlier(given, names)
        if "maturity_length" in traits and "maturity_length_95" not in traits:
            width = settings["maturity_length_95"] / settings["maturity_length"]
            traits["maturity_length_95"] = width * traits["maturity_length"]
        return traits

    def _one_year(self, year: Any) -> tuple[Any, Frequencies]:
        year = self.estimates.index[-1] if year is None else one_of("year", year, self.estimates.index.tolist())
        return year, Frequencies(counts=self.samples.counts.loc[:, self.samples._years == year])

    def sensitivity(
        self, *, l_inf: Sequence[float] | None = None, m_over_k: Sequence[float] | None = None, year: Any = None
    ) -> pd.DataFrame:
        """One year's SPR by L∞ (rows) and M/K (columns). It is blank where `lbspr` refuses that L∞.

        By default the year is the last, L∞ varies by a tenth, and M/K by a third.

        >>> from workbench import lengths
        >>> fit = lengths.lbspr(lengths.simulated_samples(), l_inf=50, m_over_k=1.5, maturity_length=28)
        >>> fit.sensitivity(l_inf=[48, 52], m_over_k=[1.5]).round(1)
        m_over_k  1.5
        l_inf
        48.0      0.3
        52.0      0.2
        """
        _, samples = self._one_year(year)
        if l_inf is None:
            l_inf = np.round(self.settings["l_inf"] * np.array([0.9, 0.95, 1, 1.05, 1.1]), 8).tolist()
        if m_over_k is None:
            m_over_k = np.round(self.settings["m_over_k"] * np.array([2 / 3, 1, 4 / 3]), 8).tolist()
        rows = pd.Index(np.unique(numbers("l_inf", l_inf, above=0)), name="l_inf")
        columns = pd.Index(np.unique(numbers("m_over_k", m_over_k, 0.1, 10)), name="m_over_k")
        table = pd.DataFrame(np.nan, rows, columns)
        for length, ratio in product(rows, columns):
            try:
                fit = lbspr(samples, **self.settings | {"l_inf": length, "m_over_k": ratio})
            except InputError:
                continue
            table.loc[length, ratio] = fit.estimates["spr"].item()
        return table

    def _repr_html_(self) -> str:
        table = self.estimates
        titles = {"spr": "SPR", "f_over_m": "F/M", "sl50": "SL50 (cm)", "sl95": "SL95 (cm)"}
        cells = {}
        for name, title in titles.items():
            digits = 1 if name.startswith("sl") else 2
            rows = table[[name, f"{name}_low", f"{name}_high"]].to_numpy()
            cells[title] = [Note("{row[0]:.{n}f} ({row[1]:.{n}f}–{row[2]:.{n}f})", row=row, n=digits) for row in rows]
        summary = pd.DataFrame(cells | {Note("fish"): table["fish"].to_numpy()}, table.index.rename(None))
        return card(
            Note("Spawning potential ratio from lengths, with 95% intervals"), summary, *self.notes, theirs=["index"]
        )


def lbspr(
    samples: Any,
    *,
    l_inf: float,
    m_over_k: float,
    maturity_length: float,
    maturity_length_95: float | None = None,
    cv: float = 0.1,
    weight_b: float = 3,
    k: float | None = None,
    dome: tuple[float, float] | None = None,
    rules: str = "mid-length",
    **choices: Any,
) -> SprFit:
    """For each year, the eggs that a recruit lays as a share of what it would lay unfished (Hordyk et al. 2016).

    The fewer large fish the catch holds, the higher F/M must be. The gear's ogive is estimated with it: it keeps half
    the fish of length SL50, and 95% at SL95. Dated samples are pooled by calendar year.

    Parameters
    ----------
    maturity_length, maturity_length_95 : where 50% and 95% are mature. The second is by default 10% above the first.
    cv : the standard deviation of L∞ among fish, as a share of its mean.
    weight_b : a fish's eggs rise with its length to this power.
    k : the growth rate, if known. It leaves the estimates alone, but lets the intervals allow for strong and weak
        year classes, which usually matter more than the number of fish.
    dome : for gear that misses large fish, the lengths at which selection starts to fall and is down to a half. It
        must come from other evidence, since lengths cannot tell large fish that escape from large fish that are dead.
    rules : "mid-length" fishes each class as at its middle. "reference" follows the R package LBSPR, whose SPR rises
        with the width of the classes; use it only to reproduce published numbers.
    choices : those of `frequencies`.

    >>> from workbench import lengths
    >>> fit = lengths.lbspr(lengths.simulated_samples(), l_inf=50, m_over_k=1.5, maturity_length=28)
    >>> fit.estimates["spr"].round(1).item()
    0.2
    """
    samples = frequencies(samples, **choices)
    l_inf = number("l_inf", l_inf, above=0)
    half = number("maturity_length", maturity_length, above=0, below=l_inf)
    most = 1.1 * half if maturity_length_95 is None else number("maturity_length_95", maturity_length_95, above=half)
    traits: dict[str, Any] = {
        "l_inf": l_inf,
        "m_over_k": number("m_over_k", m_over_k, 0.1, 10),
        "maturity_length": half,
        "maturity_length_95": most,
        "cv": number("cv", cv, 0, 0.3),
        "weight_b": number("weight_b", weight_b, 1, 6),
        "dome": _checked_dome(dome),
    }
    k = None if k is None else number("k", k, above=0)
    settings = {**traits, "k": k, "rules": one_of("rules", rules, ("mid-length", "reference"))}
    reach = l_inf * (1 + 2 * cv)
    notes = [*samples.notes, *_doubts_about_sizes(samples, l_inf, reach)]
    edges, first = _edges_from_zero(samples, reach)
    if rules == "reference":
        fitted_by, reported_by = (model.groups(edges, **traits, rule=rule) for rule in ("likelihood", "simulation"))
        notes.append(warning("By the R package's rules, SPR comes out too high, and more so in wide classes."))
    else:
        fitted_by = reported_by = model.groups(edges, **traits)

    counts = np.zeros((len(edges) - 1, samples.counts.shape[1]))
    counts[first : first + len(samples.counts)] = samples.counts
    years, measured = samples._years, samples._measured.sum(axis=0)
    rows, covariances, observed, fitted, sparse = {}, {}, {}, {}, []
    for year in years.unique():
        hauls, fish = counts[:, years == year], measured[years == year].sum()
        if fish < _FEWEST_FISH or np.count_nonzero(hauls.sum(axis=1)) < 5:
            sparse.append(str(year))
            continue
        hauls = hauls * fish / hauls.sum()
        x = _best(fitted_by, hauls.sum(axis=1), rules == "reference")
        found, covariances[year] = _with_intervals(x, fitted_by, reported_by, hauls, k)
        rows[year] = {**found, "fish": round(fish)}
        observed[year], fitted[year] = hauls.sum(axis=1) / fish, model.catch(fitted_by, x)[0]
    if sparse:
        lack = Note(
            "Fewer than {n} fish, or fewer than 5 filled classes, stand for {years}",
            n=_FEWEST_FISH,
            years=Note.join(", ", sparse),
        )
        if not rows:
            raise InputError("{lack}. Measure more fish, pool the samples, or use narrower classes.", lack=lack)
        notes.append(Note("{lack}: left out.", lack=lack))

    estimates = pd.DataFrame.from_dict(rows, orient="index").rename_axis("year")
    notes += _doubts_about_years(estimates, samples, l_inf)
    notes += _assumptions(traits, guessed=maturity_length_95 is None, steady=k is None)
    lengths = pd.Index(fitted_by.mids, name="length")
    return SprFit(
        estimates=estimates,
        notes=tuple(notes),
        observed=pd.DataFrame(observed, lengths),
        fitted=pd.DataFrame(fitted, lengths),
        samples=samples,
        settings=settings,
        _covariances=covariances,
    )


def _checked_dome(dome: Any) -> tuple[float, float] | None:
    if dome is None:
        return None
    if not isinstance(dome, tuple | list) or len(dome) != 2:
        raise InputError(
            "dome is {dome}, but must be two lengths: where selection starts to fall, and is half.", dome=shown(dome)
        )
    start = number(Note("The first length of dome"), dome[0], above=0)
    return start, number(Note("The second length of dome"), dome[1], above=start)


def _edges_from_zero(samples: Frequencies, reach: float) -> tuple[Floats, int]:
    """Class edges from 0 to beyond every fish, and the place among them of the samples' first class."""
    lowest, width = samples._edges[0], samples.width
    first = int(np.ceil(lowest / width - 1e-6))
    classes = max(len(samples.counts), int((reach - lowest) / width) + 2)
    return np.maximum(lowest + width * np.arange(-first, classes + 1), 0), first


def _best(stock: model.Groups, counts: Floats, penalised: bool) -> Floats:
    """Heavy fishing with late selection can mimic light fishing, so the search starts from the best of a grid."""
    running = np.cumsum(counts) / counts.sum()
    lengths = stock.mids[np.searchsorted(running, [0.05, 0.25, 0.5, 0.8])] / stock.l_inf
    grid = np.clip(np.log(list(product(lengths, (0.04, 0.15), (1.2, 2, 4, 8)))), *_BOUNDS.T)
    arguments = (stock, counts * 100 / counts.sum(), penalised)
    start = min(grid, key=lambda x: model.misfit(x, *arguments))
    options = {"ftol": 1e-11, "gtol": 1e-5}
    return optimize.minimize(
        model.misfit_and_slopes, start, arguments, "L-BFGS-B", jac=True, bounds=_BOUNDS, options=options
    ).x


def _with_intervals(
    x: Floats, fitted_by: model.Groups, reported_by: model.Groups, hauls: Floats, k: float | None
) -> tuple[dict[str, float], Floats]:
    """Estimates with intervals by the delta method, and the covariance of the logarithms of SPR, Z/M, SL50 and SL95.

    ``hauls`` holds one year's counts by class and sample.
    """

    def logarithms(x: Floats) -> Floats:
        sl50, spread = fitted_by.l_inf * np.exp(x[:2])
        shares = model.catch(fitted_by, x)[0] + 1e-6
        return np.log(np.r_[max(model.spr(reported_by, x), 1e-12), np.exp(x[2]), sl50, sl50 + spread, shares])

    at_best = logarithms(x)
    slopes = np.column_stack([(logarithms(x + step) - at_best) / 1e-6 for step in 1e-6 * np.eye(3)])
    values, by_value, shares, by_share = at_best[:4], slopes[:4], np.exp(at_best[4:]), slopes[4:]
    counts, expected = hauls.sum(axis=1), hauls.sum() * shares
    # The identity matrix keeps the errors finite where the gear cuts so sharply that its spread has no effect.
    influence = by_value @ np.linalg.inv((by_share.T * expected) @ by_share + np.eye(3))
    filled = expected >= min(2, np.sort(expected)[-5])
    freedom = filled.sum() - 4
    dispersion = np.sum((counts - expected)[filled] ** 2 / expected[filled]) / freedom
    errors = np.sqrt(np.sum(influence * by_value, axis=1))
    reach = errors * max(special.ndtri(0.975), special.stdtrit(freedom, 0.975) * np.sqrt(dispersion))
    if (size := hauls.shape[1]) >= 3:
        # Fish of one haul are alike, so the samples' own disagreement is the better measure where it is larger.
        pulls = influence @ by_share.T @ (hauls - np.outer(counts, hauls.sum(axis=0) / hauls.sum()))
        reach = np.maximum(reach, special.stdtrit(size - 1, 0.975) * np.sqrt(size * pulls.var(axis=1, ddof=1)))
    widening = reach / special.ndtri(0.975) / (errors + 1e-300)
    covariance = influence @ by_value.T * np.outer(widening, widening)
    if k is not None:
        ages = -np.log1p(-np.minimum(fitted_by.mids / fitted_by.l_inf, 0.95)) / k
        by_class = influence @ by_share.T * expected
        covariance += by_class @ year_class_covariance(ages) @ by_class.T
    reach = special.ndtri(0.975) * np.sqrt(np.diag(covariance))
    within_reason = 10 / np.maximum(reach, 10)

    table = np.exp(values[:, None] + np.outer(reach * within_reason, [0, -1, 1]))
    table[0], table[1] = np.minimum(table[0], 1), np.maximum(table[1] - 1, 0)
    names = [f"{name}{end}" for name in _QUANTITIES for end in ("", "_low", "_high")]
    found = {**dict(zip(names, table.ravel(), strict=True)), "dispersion": dispersion}
    return found, covariance * np.outer(within_reason, within_reason)


def _doubts_about_sizes(samples: Frequencies, l_inf: float, reach: float) -> list[Note]:
    beyond, largest = samples._share_above(reach), samples._quantile(1)
    remedy = Note("Check that l_inf is of this stock, and that both are the same kind of length, in cm.")
    if beyond > 0.05:
        raise InputError(
            "l_inf is {l_inf:g}, but {beyond:.0%} of the fish exceed even {reach:.3g} cm. {remedy}",
            l_inf=l_inf,
            beyond=beyond,
            reach=reach,
            remedy=remedy,
        )
    if largest < 0.35 * l_inf:
        raise InputError(
            "l_inf is {l_inf:g}, but the largest fish is only {largest:.3g} cm. {remedy}",
            l_inf=l_inf,
            largest=largest,
            remedy=remedy,
        )
    if samples.width > l_inf / 8:
        raise InputError(
            "Classes of {width:g} cm are too wide. Use at most {most:.2g} cm if you can.",
            width=samples.width,
            most=l_inf / 20,
        )
    notes = []
    if beyond > 0:
        notes.append(
            warning(
                "{percent:.2g}% of the fish exceed {reach:.3g} cm, the most that l_inf and cv allow, and do not count "
                "in the fit. If l_inf is too low, SPR is too high.",
                percent=100 * beyond,
                reach=reach,
            )
        )
    if samples.width > l_inf / 15:
        notes.append(
            warning(
                "Classes of {width:g} cm blur the fit. Use at most {most:.2g} cm if you can.",
                width=samples.width,
                most=l_inf / 20,
            )
        )
    return notes


def _doubts_about_years(estimates: pd.DataFrame, samples: Frequencies, l_inf: float) -> list[str]:
    spread, f_over_m = estimates["sl95"] - estimates["sl50"], estimates["f_over_m"]
    applying = {
        _UNFISHED: f_over_m < 1e-4,
        _OVERFISHED: f_over_m > 5,
        warning("SL50 is above 85% of l_inf, so the catch says little about the stock."): estimates["sl50"]
        > 0.85 * l_inf,
        _SHARP: spread < samples.width / 2,
        _NO_OGIVE: (spread > 0.99 * l_inf) | (estimates["sl50"] < 0.0101 * l_inf),
        _UNSTEADY: estimates["dispersion"] > 3,
        warning("Under 200 fish were measured, so the intervals are rough."): estimates["fish"] < 200,
    }
    if samples.dated:
        quarters, months = pd.Series(samples.counts.columns.quarter), samples.pool("month")
        applying[_PART_OF_YEAR] = quarters.groupby(samples._years).nunique() < 3
        applying[_SEASONAL] = months.counts.T.groupby(months._years).apply(_share_between_samples) > 0.35
    return [
        Note("For {years}: {doubt}", years=Note.join(", ", years), doubt=doubt, level=doubt.level, kind=doubt.kind)
        for doubt, applies in applying.items()
        if (years := [str(year) for year in estimates.index if applies[year]])
    ]


def _share_between_samples(counts: pd.DataFrame) -> float:
    """How much of the variance in length lies between the samples, which are the rows."""
    mids, fish = counts.columns.to_numpy(float), counts.sum(axis=1).to_numpy()
    mean = counts.sum().to_numpy() @ mids / fish.sum()
    between = fish @ (counts.to_numpy() @ mids / fish - mean) ** 2
    return float(between / (counts.sum().to_numpy() @ (mids - mean) ** 2 + 1e-12))


def _assumptions(traits: dict[str, Any], guessed: bool, steady: bool) -> list[str]:
    recruits = assumption(
        "Fishing is taken to be steady. The intervals allow for year classes that vary as much as is usual."
    )
    if steady:
        recruits = assumption(
            "Recruitment and fishing are taken to be steady. Where year classes vary, a year's interval misses the "
            "truth far more often than 1 time in 20. Give k to allow for that, and read several years together."
        )
    gear = assumption(
        "The gear is taken to catch all large fish alike. If it misses them, as gillnets do, SPR is too low."
    )
    if traits["dome"]:
        gear = assumption(
            "Selection is taken to fall from {dome[0]:g} cm, to a half at {dome[1]:g} cm.", dome=traits["dome"]
        )
    return [
        assumption(
            "Taken as exact: l_inf {l_inf:.4g} cm with cv {cv:.2g}, M/K {m_over_k:.3g}, and 50% and 95% mature at "
            "{maturity_length:.4g} and {maturity_length_95:.4g} cm. The intervals leave out their errors, which "
            "usually matter more.",
            **traits,
        ),
        *(
            [assumption("The length at which 95% are mature is a guess. Give maturity_length_95 if you know it.")]
            * guessed
        ),
        recruits,
        gear,
    ]
