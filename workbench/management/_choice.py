"""The result of `advise`: its tables, and the choice of a rule."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from workbench._base.checks import one_of
from workbench._text import InputError
from workbench.management._importance import UNKNOWNS, shares_explained
from workbench.management._outcomes import COLLAPSE, OUTCOMES, PATHS, Stakes
from workbench.management._rules import Conditions, Prices

_QUANTILES = (0.5, 0.025, 0.975)
_MOST_CONFLICTS = 0.25  # beyond this share, the draws that are left no longer stand for the data


@dataclass(frozen=True, kw_only=True, eq=False)
class Choice:
    """The numbers of an `Advice`."""

    conditions: Conditions
    probability: float
    prices: Prices
    years: int
    scenario: str
    candidates: dict[str, Any] = field(repr=False)
    draws: pd.DataFrame = field(repr=False)
    outcomes: pd.DataFrame = field(repr=False)
    _paths: np.ndarray = field(repr=False)
    _stakes: Stakes | None = field(default=None, repr=False)

    @cached_property
    def _sound(self) -> pd.DataFrame:
        return self.draws[self.draws["conflict"] == ""]

    @property
    def present(self) -> str:
        """The name of the present fishery among the rules."""
        return next(iter(self.candidates))

    @property
    def has_warming(self) -> bool:
        return "M_warm" in self.draws

    @cached_property
    def status(self) -> pd.DataFrame:
        """Today's ``M``, ``Z``, ``F``, ``f_over_m``, ``spr`` and ``spawning_share``, each with its range."""
        draws = self._sound if len(self._sound) else self.draws
        values = draws.assign(f_over_m=draws["F"] / draws["M"])[["M", "Z", "F", "f_over_m", "spr", "spawning_share"]]
        return values.quantile(list(_QUANTILES)).T.set_axis(["estimate", "low", "high"], axis=1)

    def chance_spr_below(self, level: float) -> float:
        """The chance that today's SPR is below this share, such as 0.2 or 0.4.

        >>> from workbench import fitting, management
        >>> from workbench.assessment import Assessment
        >>> stock = Assessment(fitting.simulated_sample())
        >>> advice = stock.advise(draws=20, years=10, rules=[management.Rule(effort=0.5)])
        >>> advice.chance_spr_below(0.2) <= advice.chance_spr_below(0.4)
        True
        """
        return float((self._sound["spr"] < level).mean())

    @property
    def chance_z_below_m(self) -> float:
        """The share of draws that leave no room for fishing. They are kept, with an F of 0."""
        return float((self.draws["F"] == 0).mean())

    def across_draws(self, outcome: str, *, warm: bool = False) -> pd.DataFrame:
        """One column of ``outcomes``, with a row for each draw and a column for each rule.

        >>> from workbench import fitting, management
        >>> from workbench.assessment import Assessment
        >>> stock = Assessment(fitting.simulated_sample())
        >>> advice = stock.advise(draws=20, years=10, rules=[management.Rule(effort=0.5)])
        >>> advice.across_draws("catch").shape
        (20, 2)
        """
        values = self.outcomes[one_of("outcome", outcome, self.outcomes.columns)].to_numpy()
        by_climate = values.reshape(self._paths.shape[:3])
        return pd.DataFrame(by_climate[:, self._climate(warm)], self._sound.index, list(self.candidates))

    def paths(self, rule: str, quantity: str = "spawning_share", *, warm: bool = False) -> pd.DataFrame:
        """A row for each year and a column for each draw, under the rule of this name.

        "spawning_share" is of the unfished stock; "catch", "l_inf" and "maturity_length" are shares of today's.

        >>> from workbench import fitting, management
        >>> from workbench.assessment import Assessment
        >>> stock = Assessment(fitting.simulated_sample())
        >>> advice = stock.advise(draws=20, years=10, rules=[management.Rule(effort=0.5)])
        >>> advice.paths("50% effort").shape
        (11, 20)
        """
        plan = list(self.candidates).index(one_of("rule", rule, self.candidates))
        output = list(PATHS).index(one_of("quantity", quantity, PATHS))
        values = self._paths[:, self._climate(warm), plan, :, output].T.astype(float)
        return pd.DataFrame(values, columns=self._sound.index).rename_axis("year")

    def _climate(self, warm: bool) -> int:
        if warm and not self.has_warming:
            raise InputError("This advice has no warmer climate. Give the draws a column M_warm.")
        return int(warm)

    @cached_property
    def rules(self) -> pd.DataFrame:
        """A row for each rule. Under warming, ``_warm`` follows each name, as in ``catch_warm_low``.

        ``chance`` is that of meeting the conditions, and ``chance_bad_years`` the same with bad recruitment years.
        ``chance_collapse`` is that of ending under a tenth of the unfished spawners, and ``chance_more_catch`` that of
        out-fishing the present fishery in the same draw. Each of the `OUTCOMES` also has ``_low`` and ``_high``.
        """
        columns = {}
        for warm in (False, True) if self.has_warming else (False,):
            end, catch = "_warm" if warm else "", self.across_draws("catch", warm=warm)
            columns[f"chance{end}"] = (self.across_draws("margin", warm=warm) >= 0).mean()
            columns[f"chance_bad_years{end}"] = (self.across_draws("margin_bad_years", warm=warm) >= 0).mean()
            columns[f"chance_collapse{end}"] = (self.across_draws("spawning_share", warm=warm) < COLLAPSE).mean()
            columns[f"chance_more_catch{end}"] = catch.gt(catch[self.present], axis=0).mean()
            for name in OUTCOMES:
                quantiles = self.across_draws(name, warm=warm).quantile(list(_QUANTILES))
                for share, part in zip(_QUANTILES, ("", "_low", "_high"), strict=True):
                    columns[f"{name}{end}{part}"] = quantiles.loc[share]
        return pd.DataFrame(columns, dtype=float).rename_axis("rule")

    @cached_property
    def verdict(self) -> str:
        """One word for the result: "advised", or why no rule is.

        "conflict": over a quarter of the draws are no possible fish. "z_below_m": most draws leave no room for fishing.
        "collapse": the stock more likely than not collapses under every rule. "none_meets": every rule fails the
        conditions with the chosen probability. "cannot_tell": some rule may meet them, but none surely enough.
        """
        if len(self._sound) < (1 - _MOST_CONFLICTS) * len(self.draws):
            return "conflict"
        if self.chance_z_below_m > 0.5:
            return "z_below_m"
        if len(self._passing("")):
            return "advised"
        if (self.rules["chance_collapse"] > 0.5).all():
            return "collapse"
        return "none_meets" if self.rules["chance"].max() <= 1 - self.probability else "cannot_tell"

    def _passing(self, end: str) -> pd.Index:
        """The rules that meet the conditions surely enough, from the most catch to the least."""
        passing = self.rules[self.rules[f"chance{end}"] >= self.probability]
        return passing.sort_values(f"catch{end}", ascending=False, kind="stable").index

    @property
    def best(self) -> str | None:
        """The name of the advised rule, in today's climate, or None."""
        return self._passing("")[0] if self.verdict == "advised" else None

    @property
    def best_warm(self) -> str | None:
        """The same in the warmer climate."""
        if not self.has_warming or self.verdict in ("conflict", "z_below_m"):
            return None
        return next(iter(self._passing("_warm")), None)

    @property
    def rule(self) -> Any:
        """The advised `Rule` itself, or None."""
        return None if self.best is None else self.candidates[self.best]

    @property
    def leading(self) -> str:
        """The name of the advised rule, or else of the one that comes nearest to the conditions."""
        if self.best or self._sound.empty:
            return self.best or self.present
        nearness = self.rules[["chance"]].assign(margin=self.across_draws("margin").median())
        return nearness.sort_values(["chance", "margin"], ascending=False, kind="stable").index[0]

    @cached_property
    def importance(self) -> pd.DataFrame:
        """A row for each unknown, the weightiest first: the share of the spread that knowing it alone would remove.

        ``status`` is for today's SPR, and ``advice`` for the margin by which the `leading` rule meets the conditions.
        An unknown that is not ``varied`` among the draws cannot show its weight.
        """
        results = {"advice": self.across_draws("margin")[self.leading], "status": self._sound["spr"]}
        table = pd.DataFrame({name: shares_explained(self._sound, values) for name, values in results.items()})
        table.insert(0, "label", [unknown.label for unknown in UNKNOWNS.values()])
        table["varied"] = [self._sound[list(one.columns)].nunique().max() > 1 for one in UNKNOWNS.values()]
        return table.sort_values(["advice", "status"], ascending=False, kind="stable").rename_axis("unknown")

    @property
    def matters_most(self) -> str | None:
        """The first row of `importance`, or None if no unknown explains a tenth of the spread."""
        return self.importance.index[0] if self.importance["advice"].iloc[0] >= 0.1 else None
