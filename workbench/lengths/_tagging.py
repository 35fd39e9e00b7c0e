"""Growth from fish that were measured, released and caught again."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import optimize, special, stats

from workbench._base.allowances import allowance
from workbench._base.checks import number, one_of, whole
from workbench._text import InputError, Note, assumption, warning
from workbench.biology import Floats
from workbench.lengths._result import LengthFit, doubts_about_growth, flaw_in_growth, summarised
from workbench.reading import as_table, column, require

_DRAWS = 4000
_NO_SLOWING = Note(
    "The recaptures cannot fix growth: they do not show clearly that large fish grow more slowly than small. Tag fish "
    "of more sizes, or leave them free for longer."
)


def tagging(
    table: Any,
    *,
    released: str = "l1",
    recaptured: str = "l2",
    days: str = "days",
    cv: float = 0.1,
    method: str = "fabens",
    seed: int = 1,
) -> LengthFit:
    """``l_inf`` and ``k`` from a table with a row for each recaptured fish.

    Parameters
    ----------
    released, recaptured, days : the columns with the two lengths in cm, and with the days between them.
    cv : the standard deviation of L∞ among fish, as a share of its mean. A fish that is large when tagged tends to have
        a large L∞ of its own, and ignoring that puts l_inf too high and k too low. 0 gives the fit of Fabens (1965).
    method : "fabens", or "gulland-holt" for the textbook's straight line, which ignores ``cv``.

    >>> import numpy as np
    >>> from workbench import lengths
    >>> first = np.linspace(15, 60, 12)  # simulated, with an L∞ of 80 cm and a k of 0.3
    >>> tagged = {"l1": first, "l2": first + (80 - first) * (1 - np.exp(-0.3)) + np.tile([-0.3, 0.3], 6), "days": 365}
    >>> round(lengths.tagging(tagged, cv=0).l_inf, -1)
    80.0
    """
    first, gain, years, notes = _recaptures(table, released, recaptured, days)
    cv, random = number("cv", cv, 0, 0.3), np.random.default_rng(whole("seed", seed, 0))
    textbook = one_of("method", method, ("fabens", "gulland-holt")) == "gulland-holt"
    if not textbook and cv * first.mean() > 0.7 * first.std():
        raise InputError(
            "The fish were all tagged near {length:.3g} cm, so they differ little more than fish of one age would with "
            "cv {cv:g}. Tag fish of more sizes.",
            length=first.mean(),
            cv=cv,
        )

    def residuals(x: Floats, cv: float) -> Floats:
        """``x`` is the growth rate at length zero, k·L∞, and k. Both are near normal, where L∞ is not."""
        rate, k = x
        if textbook:
            return gain / years - (rate - k * (first + gain / 2))
        # The regression of a fish's own L∞ on its length, if its age at tagging has nothing to do with its L∞.
        own_rate = rate * (1 + cv**2 * first.mean() * (first - first.mean()) / first.var())
        return (gain - (own_rate - k * first) * years * special.exprel(-k * years)) / np.sqrt(years + years.mean())

    slope, intercept = np.polyfit(first + gain / 2, gain / years, 1)
    fit = optimize.least_squares(residuals, [intercept, -slope], args=(cv,), xtol=1e-12, ftol=1e-12)
    # Leaving out each fish in turn gives errors that hold however unevenly the fish scatter.
    influence = np.linalg.pinv(fit.jac)
    moves = influence * fit.fun / np.maximum(1 - np.sum(fit.jac * influence.T, axis=1), 1e-6)
    freedom = min(len(first) - 2, 3 * np.sum(moves[1] ** 2) ** 2 / (np.sum(moves[1] ** 4) + 1e-300))
    spread = stats.multivariate_t(shape=moves @ moves.T, df=freedom, allow_singular=True, seed=random).rvs(_DRAWS)
    for_higher_cv = optimize.least_squares(residuals, fit.x, args=(cv + allowance("tagging_cv") * cv,)).x - fit.x
    rate, k = (fit.x + spread + np.outer(random.standard_normal(_DRAWS), for_higher_cv)).T
    sound = (rate > 0) & (k > 0)
    if fit.x.min() <= 0 or sound.mean() < 0.975:
        raise InputError(_NO_SLOWING)

    best = {"l_inf": fit.x[0] / fit.x[1], "k": fit.x[1]}
    result = summarised(best, {"l_inf": rate[sound] / k[sound], "k": k[sound]})
    if textbook or cv == 0:
        notes.append(
            warning("All fish are taken to share one L∞. If they differ, l_inf is too high and the intervals may miss.")
        )
    else:
        plain_rate, plain_k = optimize.least_squares(residuals, fit.x, args=(0,)).x
        notes.append(
            assumption(
                "L∞ is taken to vary among fish with cv {cv:g}. The intervals allow for half that more or less.", cv=cv
            )
        )
        if plain_k > 0:
            notes.append(
                Note("With cv 0, l_inf would be {l_inf:.3g} cm and k {k:.2g}.", l_inf=plain_rate / plain_k, k=plain_k)
            )
    if textbook and best["k"] * years.max() > 1:
        notes.append(warning("Some fish were free too long for Gulland and Holt's line, which then puts k too low."))
    if (odd := np.abs(fit.fun) > 5 * stats.median_abs_deviation(fit.fun, scale="normal") + 1e-6).any():
        lengths = Note.join(", ", (Note("{length:g}", length=length) for length in first[odd][:5]))
        notes.append(
            warning("Some fish grew very unlike the rest. Check those released at {lengths} cm.", lengths=lengths)
        )
    notes += doubts_about_growth(result["estimates"], np.quantile(first + gain, 0.99), np.max(first + gain))
    ends = np.array([first.min(), best["l_inf"]])
    return LengthFit(
        name=Note("Growth from tagging"),
        notes=(*notes, Note("Tagging gives no ages, and so no t0.")),
        flaw=flaw_in_growth(result["estimates"], np.max(first + gain)),
        x_label=Note("Mean length while free (cm)"),
        y_label=Note("Growth (cm/year)"),
        points=pd.DataFrame({"x": first + gain / 2, "y": gain / years, "used": True}),
        curve=pd.Series(best["k"] * (best["l_inf"] - ends), ends),
        **result,
    )


def _recaptures(table: Any, released: str, recaptured: str, days: str) -> tuple[Floats, Floats, Floats, list[Note]]:
    """Each fish's first length, its gain and its years of freedom, and notes."""
    table = as_table(table).rename(columns=lambda name: str(name).casefold())
    names = [str(name).casefold() for name in (released, recaptured, days)]
    complete = pd.concat([require(table, name) for name in names], axis=1).notna().all(axis=1)
    first, second = (column(table[complete], name, above=0) for name in names[:2])
    years = column(table[complete], names[2], 0) / 365
    kept, notes = years > 0, []
    if kept.sum() < 6:
        raise InputError(
            "Only {n} fish have both lengths and some days between them, and the fit needs 6.", n=kept.sum()
        )
    if kept.sum() < len(table):
        notes.append(
            Note(
                "{n} of {total} fish lack a length or any days free, and are left out.",
                n=len(table) - kept.sum(),
                total=len(table),
            )
        )
    if years.max() < 15 / 365:
        raise InputError(
            "No fish was free for more than {most:g} days. Give {days!r} in days.", most=365 * years.max(), days=days
        )
    if np.median(second - first) <= 0:
        raise InputError(
            "Most fish are no longer in {recaptured!r} than in {released!r}. Check which is which.",
            recaptured=recaptured,
            released=released,
        )
    return first[kept], (second - first)[kept], years[kept], notes
