"""The β × L∞ experiment of Anjos (2017), chapters 3 and 4."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from workbench._base.checks import number, one_of
from workbench._text import InputError, Note, card, reshaped, rounded
from workbench.biology import Floats
from workbench.santos._model.census import QUANTITIES, plain_name
from workbench.santos._model.equilibrium import equilibrium
from workbench.santos._model.parameters import BARBADO, Fishery, Stock

_LARGEST_L_INF = {1.5: 100, 2: 110, 4: 150, 6.5: 150, 9: 170, 10.5: 170, 12: 190}
THESIS_GRID = tuple(
    sorted((float(l_inf), float(beta)) for beta, top in _LARGEST_L_INF.items() for l_inf in range(40, top + 1, 10))
)
"""The (L∞, β) pairs that Anjos (2017) simulated."""

# Each term is a product of powers of L∞ and β.
_POWERS = {"intercept": (0, 0), "l_inf": (1, 0), "l_inf³": (3, 0), "beta": (0, 1), "l_inf × beta": (1, 1)}
_TERMS = {
    "maturity_length": ("intercept", "l_inf", "beta"),
    "maturity_age": ("intercept", "l_inf", "l_inf³", "beta", "l_inf × beta"),
    "k": ("intercept", "l_inf", "beta", "l_inf × beta"),
}


@dataclass(frozen=True, kw_only=True, eq=False)
class LifeHistories:
    """Summaries of the same stocks without and with fishing, each table indexed by (l_inf, beta)."""

    unfished: pd.DataFrame
    fished: pd.DataFrame

    @property
    def effects(self) -> pd.DataFrame:
        """(fished − unfished) / unfished for each trait, in the stocks that outlive fishing."""
        names = [
            "maturity_length",
            "maturity_age",
            "k",
            "longevity",
            "abundance",
            "biomass",
            "spawning_biomass",
        ]
        shared = [name for name in names if name in self.fished]
        return (self.fished[shared] / self.unfished[shared] - 1).dropna(subset=["k"])

    def _repr_html_(self) -> str:
        title = Note(
            "Change under fishing (%) in the {n} of {total} stocks that outlive it",
            n=len(self.effects),
            total=len(self.unfished),
        )
        changes = 100 * self.effects.agg(["min", "median", "max"]).T
        return card(title, changes.round(1).rename(plain_name))


def life_histories(
    cells: Iterable[tuple[float, float]] = THESIS_GRID, *, encounter: float = 0.5, stock: Stock = BARBADO
) -> LifeHistories:
    """The equilibrium of each (L∞ in cm, β) pair, unfished and then fished (Anjos 2017, §3.2).

    The minimum size is each stock's own unfished length at maturity. Other parameters come from ``stock``.

    >>> from workbench import santos
    >>> santos.life_histories([(90, 2), (150, 4)]).effects["maturity_length"].round(2).tolist()
    [-0.06, -0.17]
    """
    number("encounter", encounter, 0, 1)
    cells = list(cells)
    unfished, fished = [], []
    for l_inf, beta in cells:
        before = after = equilibrium(replace(stock, l_inf=l_inf, beta=beta))
        if (min_length := before.summary["maturity_length"]) > 0:
            fishery = Fishery(encounter=encounter, min_length=min_length)
            after = equilibrium(before.stock, fishery, max_age=before.lifespan)
        unfished.append([*before.summary, before.status])
        fished.append([*after.summary, after.status])
    index = pd.MultiIndex.from_tuples(cells, names=["l_inf", "beta"])
    columns = [*QUANTITIES, "status"]
    return LifeHistories(unfished=pd.DataFrame(unfished, index, columns), fished=pd.DataFrame(fished, index, columns))


@dataclass(frozen=True, kw_only=True, eq=False)
class EffectRegression:
    """A least-squares surface of fishing's relative effect on ``trait``, from `regress_effect`.

    ``anova`` adds the terms in order, as R does. ``shapiro_w`` and ``shapiro_p`` test the residuals' normality.
    """

    trait: str
    coefficients: pd.DataFrame
    anova: pd.DataFrame
    r_squared: float
    shapiro_w: float
    shapiro_p: float
    effects: pd.Series = field(repr=False)

    def predict(self, l_inf: ArrayLike, beta: ArrayLike) -> Floats:
        """The fitted relative change at L∞ (cm) and β (Anjos 2017, Tables 4.2–4.4).

        >>> from workbench import published, santos
        >>> fit = santos.regress_effect(published.printed_life_histories(), "maturity_length")
        >>> round(float(fit.predict(150, 4)), 2)
        -0.18
        """
        return _design(self.coefficients.index, l_inf, beta) @ self.coefficients["estimate"].to_numpy()

    def _repr_html_(self) -> str:
        checks = Note(
            "R² = {r2:.3f} over {n} stocks. Shapiro–Wilk on the residuals: W = {w:.3f}, p = {p}.",
            r2=self.r_squared,
            n=len(self.effects),
            w=self.shapiro_w,
            p=rounded(self.shapiro_p, 2),
        )
        title = Note("Relative change in {trait}", trait=reshaped(plain_name(self.trait), str.lower))
        return card(title, self.coefficients) + card(Note("Analysis of variance"), self.anova, checks)


def _design(terms: Iterable[str], l_inf: Any, beta: Any) -> Floats:
    return np.stack([np.power(l_inf, _POWERS[term][0]) * np.power(beta, _POWERS[term][1]) for term in terms], -1)


def regress_effect(grid: LifeHistories, trait: str) -> EffectRegression:
    """Regress the relative change in "maturity_length", "maturity_age" or "k" on L∞ and β.

    The terms are those of Anjos (2017), Tables 4.2–4.4.

    >>> from workbench import published, santos
    >>> round(float(santos.regress_effect(published.printed_life_histories(), "maturity_length").r_squared), 2)
    0.51
    """
    from scipy import stats
    from statsmodels.regression.linear_model import OLS

    terms = list(_TERMS[one_of("trait", trait, _TERMS)])
    effects = grid.effects[trait].dropna()
    design = _design(terms, *effects.index.to_frame().to_numpy(float).T)
    if len(effects) < len(terms) + 3 or np.linalg.matrix_rank(design) < len(terms):
        raise InputError(
            "Only {n} stocks outlive fishing, too few or too alike to fit {total} terms. Use more values of L∞ and β, "
            "or less effort.",
            n=len(effects),
            total=len(terms),
        )
    if np.ptp(effects) < 1e-9:
        raise InputError("Fishing changes nothing in this grid, so there is no effect to fit. Raise the effort.")
    nested = [OLS(effects.to_numpy(), design[:, : n + 1]).fit() for n in range(len(terms))]
    full = nested[-1]
    anova = pd.DataFrame({"df": 1, "sum_of_squares": -np.diff([fit.ssr for fit in nested])}, index=terms[1:])
    anova["F"] = anova["sum_of_squares"] / full.mse_resid
    anova["p"] = stats.f.sf(anova["F"], 1, full.df_resid)
    anova.loc["residuals"] = [full.df_resid, full.ssr, np.nan, np.nan]
    normality = stats.shapiro(full.resid)
    return EffectRegression(
        trait=trait,
        coefficients=pd.DataFrame(
            {"estimate": full.params, "standard_error": full.bse, "t": full.tvalues, "p": full.pvalues},
            index=terms,
        ),
        anova=anova,
        r_squared=full.rsquared,
        shapiro_w=normality.statistic,
        shapiro_p=normality.pvalue,
        effects=effects,
    )
