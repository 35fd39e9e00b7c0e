"""What a manager sets: the rule, the prices that value it, and the conditions that it must meet."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from workbench._base.checks import Fields, instance, number, shown, whole
from workbench._text import InputError, Note


@dataclass(frozen=True, kw_only=True)
class Rule:
    """How a stock is fished. ``Rule()`` is today's F and gear with no other limit, and ``Rule(effort=0)`` a closure.

    Parameters
    ----------
    F : fishing mortality (per year) of the fish that the gear holds fully, with no closed season. None is today's.
    effort : multiplies that F, so 0.75 is a cut of a quarter.
    min_length, max_length : shorter and longer fish are released (cm). None is no limit.
    closed_months : months a year without fishing. The effort of those months is lost, not moved.
    release_mortality : the share of released fish that die.
    """

    F: float | None = None
    effort: float = 1.0
    min_length: float | None = None
    max_length: float | None = None
    closed_months: float = 0.0
    release_mortality: float = 0.0

    def __post_init__(self) -> None:
        check = Fields(self)
        for name, most in (("F", 50), ("min_length", 5000), ("max_length", 5000)):
            if getattr(self, name) is not None:
                check.number(name, 0, most)
        check.number("effort", 0, 100)
        check.number("closed_months", 0, 12)
        check.number("release_mortality", 0, 1)
        if self.max_length is not None and self.max_length <= (self.min_length or 0):
            raise InputError(
                "max_length is {max_length}, but must be above min_length ({min_length}), or None for no upper limit.",
                max_length=shown(self.max_length),
                min_length=shown(self.min_length or 0),
            )

    def yearly_F(self, present: float | None = None) -> float:
        """The F of fully selected fish over a whole year, where today's is ``present``.

        >>> from workbench import management
        >>> round(management.Rule(effort=0.5, closed_months=3).yearly_F(present=0.8), 2)
        0.3
        """
        share = self.effort * (1 - self.closed_months / 12)
        F = present if self.F is None else self.F
        if F is None and share > 0:
            raise InputError("The rule has no F, and there is no present fishery to take it from. Give Rule(F=...).")
        return share * (F or 0.0)

    def __str__(self) -> str:
        if self.F == 0 or self.effort == 0 or self.closed_months == 12:
            return Note("No fishing")
        parts = []
        if self.min_length and self.max_length:
            parts.append(Note("{low:g} to {high:g} cm", low=self.min_length, high=self.max_length))
        elif self.min_length:
            parts.append(Note("From {min_length:g} cm", min_length=self.min_length))
        elif self.max_length:
            parts.append(Note("Up to {max_length:g} cm", max_length=self.max_length))
        if self.F is not None:
            parts.append(Note("F {F:.3g}", F=self.F * self.effort))
        elif self.effort != 1:
            parts.append(Note("{effort:.3g}% effort", effort=100 * self.effort))
        if self.closed_months:
            parts.append(Note("{closed_months:g}-month closure", closed_months=self.closed_months))
        return Note.join(", ", parts) or Note("Present fishery")


Plan = Rule | Mapping[int, Rule | None] | None
"""One rule, or {years from now: the rule that then begins}. None is no fishing."""

CLOSED = Rule(effort=0)


def timeline(plan: Any) -> dict[int, Rule]:
    """A plan as {years from now: rule}, in order."""
    given = plan if isinstance(plan, Mapping) else {0: plan}
    if not given:
        raise InputError("The plan is empty. Give a Rule, or rules by year, as in {0: Rule(effort=0), 5: Rule()}.")
    rules = {
        whole(Note("A year of the plan"), year, 0): CLOSED if rule is None else instance("rule", rule, Rule)
        for year, rule in given.items()
    }
    return dict(sorted(rules.items()))


def plan_name(plan: dict[int, Rule]) -> str:
    names = {year: str(rule) for year, rule in plan.items()}
    return Note.join("; ", [Note("after year {n}: {rule}", n=n, rule=rule) if n else rule for n, rule in names.items()])


@dataclass(frozen=True, kw_only=True)
class Prices:
    """What fish are worth, and what fishing costs. Costs rise in step with effort.

    Parameters
    ----------
    price : per kg, as one number or as {from this length in cm: price}. Fish below the first length are worth nothing.
    cost_share : the share of today's revenue that today's fishing costs.
    cost_per_F : or else the yearly cost of an F of 1, in money. Only `project` takes it, with its ``recruits``.
    discount_rate : per year. The first year is not discounted.
    """

    price: float | Mapping[float, float] = 1.0
    cost_share: float = 0.0
    cost_per_F: float = 0.0
    discount_rate: float = 0.05

    def __post_init__(self) -> None:
        check = Fields(self)
        check.number("cost_share", 0, 10)
        check.number("cost_per_F", 0)
        check.number("discount_rate", 0, 1)
        if self.cost_share and self.cost_per_F:
            raise InputError("Give the cost in one way: cost_share or cost_per_F.")
        if not any(price for _, price in self._by_length()):
            raise InputError("No price is above 0. Give a number, or prices by length, as in {0: 8, 70: 12}.")

    def _by_length(self) -> list[tuple[float, float]]:
        given = self.price if isinstance(self.price, Mapping) else {0: self.price}
        return sorted(
            (number(Note("A length in price"), length, 0), number("price", price, 0)) for length, price in given.items()
        )


@dataclass(frozen=True, kw_only=True)
class Conditions:
    """What a rule must do. It meets the conditions in a draw when all four hold; each is a share, from 0 to 1.

    Parameters
    ----------
    min_spr : least spawning per recruit under the rule, over that of an unfished recruit, both with today's traits.
    min_spawning : least spawning biomass in the last year, over that of today's stock if it were unfished.
    max_shift : most that L∞ or the length at maturity of the last year's young may differ from today's, up or down.
    min_catch : least catch in the worst year, over today's catch.
    """

    min_spr: float = 0.4
    min_spawning: float = 0.2
    max_shift: float = 0.1
    min_catch: float = 0.0

    def __post_init__(self) -> None:
        check = Fields(self)
        for name in ("min_spr", "min_spawning", "max_shift", "min_catch"):
            check.number(name, 0, 1)
