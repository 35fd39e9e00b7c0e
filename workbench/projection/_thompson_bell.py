"""Thompson and Bell's projection, for classes of age or of length (Sparre and Venema 1997, §8.6–8.8)."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from workbench import biology
from workbench._base.checks import Fields, instance, number, numbers, one_of, shown, whole
from workbench._text import InputError, Note, card, term
from workbench.biology import Floats
from workbench.projection._points import Curve, ReferencePoints, collect, falls_to, peak, tenth_of_slope

Effort = float | Mapping[str, float]


@dataclass(frozen=True, kw_only=True)
class Mesh:
    """A trawl that keeps half the fish of length ``l50``, and three quarters at ``l75`` (eq. 8.8.4).

    >>> from workbench import projection
    >>> projection.Mesh(l50=25, l75=28)
    Mesh(l50=25.0, l75=28.0)
    """

    l50: float
    l75: float

    def __post_init__(self) -> None:
        Fields(self).positive("l50", "l75")
        if self.l75 <= self.l50:
            raise InputError("l75 is {l75}, but must be above l50 ({l50}).", l75=shown(self.l75), l50=shown(self.l50))

    def retention(self, length: ArrayLike) -> Floats:
        """The share kept at each length (eq. 8.8.4).

        >>> from workbench import projection
        >>> projection.Mesh(l50=25, l75=28).retention([22, 25, 28]).round(2)
        array([0.25, 0.5 , 0.75])
        """
        return biology.logistic(length, l50=self.l50, slope=np.log(3) / (self.l75 - self.l50))

    def scaled(self, factor: float) -> "Mesh":
        """A mesh with both lengths multiplied.

        >>> from workbench import projection
        >>> projection.Mesh(l50=25, l75=28).scaled(1.5)
        Mesh(l50=37.5, l75=42.0)
        """
        return Mesh(l50=self.l50 * factor, l75=self.l75 * factor)


@dataclass(frozen=True, kw_only=True, eq=False)
class ThompsonBell:
    """A fishery at rest, from `by_age` or `by_length`.

    ``classes`` holds each class's duration in ``years`` (endless for a plus group), M, weight and, if given, price,
    mature share and length. ``F`` has a column per fleet. An ``effort`` multiplies F: one number for all fleets,
    or a mapping by fleet. Catches are per year, in the unit of recruits × weight.

    >>> import pandas as pd
    >>> from workbench import projection
    >>> table = pd.DataFrame({"age": [1, 2, 3], "weight": [100, 400, 900], "F": [0.2, 0.8, 0.8]})
    >>> model = projection.by_age(table, M=0.3, plus_group=True)
    >>> model.classes
         years    M  weight
    age
    1.0    1.0  0.3   100.0
    2.0    1.0  0.3   400.0
    3.0    inf  0.3   900.0
    """

    classes: pd.DataFrame = field(repr=False)
    F: pd.DataFrame = field(repr=False)
    recruits: float
    method: str = "exact"

    def at_effort(self, effort: Effort) -> "ThompsonBell":
        """The fishery with this effort as its new normal.

        >>> import pandas as pd
        >>> from workbench import projection
        >>> table = pd.DataFrame({"age": [1, 2, 3], "weight": [100, 400, 900], "F": [0.2, 0.8, 0.8]})
        >>> model = projection.by_age(table, M=0.3, plus_group=True)
        >>> model.at_effort(0.5).table()["F"].tolist()
        [0.1, 0.4, 0.4]
        """
        return replace(self, F=self.F * self._factors(effort))

    def with_mesh(self, current: Mesh, new: Mesh, *, fleet: str | None = None, by: str = "length") -> "ThompsonBell":
        """The fishery after a change of mesh (eqs. 8.8.1–8.8.6). With ``by="age"``, the meshes hold t50 and t75.

        Each class's F changes by the ratio of the two retentions, but never passes the fleet's present highest F.

        >>> import pandas as pd
        >>> from workbench import projection
        >>> table = pd.DataFrame({"length": [20, 30, 40], "F": [0.2, 0.8, 0.8]})
        >>> model = projection.by_length(table, l_inf=60, k=0.3, M=0.3, weight_a=1e-5)
        >>> mesh = projection.Mesh(l50=25, l75=28)
        >>> model.with_mesh(mesh, mesh.scaled(1.4)).table()["F"].round(2).tolist()
        [0.03, 0.41, 0.78]
        """
        sizes = self.classes.reset_index().get(one_of("by", by, ("length", "age")))
        if sizes is None:
            raise InputError("A change of mesh by {by} needs a column {by!r} in the table.", by=term(by))
        sizes = sizes.to_numpy()
        before, after = (instance("mesh", mesh, Mesh).retention(sizes) for mesh in (current, new))
        ratio = np.maximum(after, 1e-300) / np.maximum(before, 1e-300)
        changed = {name: np.minimum(self.F[name] * ratio, self.F[name].max()) for name in self._fleets(fleet)}
        return replace(self, F=self.F.assign(**changed))

    def with_closed_season(
        self, months: Iterable[int], *, recruit_month: int = 1, fleet: str | None = None
    ) -> "ThompsonBell":
        """The fishery closed in these months (1 to 12), for fish that recruit as ``recruit_month`` begins.

        Each class loses the share of its F that falls in them. The effort is not moved to other months.

        >>> import pandas as pd
        >>> from workbench import projection
        >>> table = pd.DataFrame({"age": [1, 2, 3], "weight": [100, 400, 900], "F": [0.2, 0.8, 0.8]})
        >>> model = projection.by_age(table, M=0.3, plus_group=True)
        >>> model.with_closed_season([11, 12, 1]).table()["F"].round(2).tolist()
        [0.15, 0.6, 0.6]
        """
        closed = np.zeros(12)
        closed[[whole("month", month, 1, 12) - 1 for month in months]] = 1
        years = self.classes["years"].replace(np.inf, 1).to_numpy()
        calendar = whole("recruit_month", recruit_month, 1, 12) - 1 + 12 * np.r_[0, np.cumsum(years)]
        closed_so_far = calendar // 12 * closed.sum() + np.interp(calendar % 12, range(13), np.r_[0, closed.cumsum()])
        still_open = np.clip(1 - np.diff(closed_so_far) / np.diff(calendar), 0, 1).round(12)
        return replace(self, F=self.F.assign(**{name: self.F[name] * still_open for name in self._fleets(fleet)}))

    def table(self, effort: Effort = 1.0) -> pd.DataFrame:
        """Class by class (eqs. 8.6.1 and 8.7.7): F, the ``number`` entering, deaths, and the columns of `curve`.

        >>> import pandas as pd
        >>> from workbench import projection
        >>> table = pd.DataFrame({"age": [1, 2, 3], "weight": [100, 400, 900], "F": [0.2, 0.8, 0.8]})
        >>> model = projection.by_age(table, M=0.3, plus_group=True)
        >>> model.table()[["number", "catch_number"]].round()
             number  catch_number
        age
        1.0  1000.0         157.0
        2.0   607.0         294.0
        3.0   202.0         147.0
        """
        results = self._project(self._factors(effort)[np.newaxis])
        return pd.DataFrame({name: values[0] for name, values in results.items()}, self.classes.index)

    def curve(self, effort: ArrayLike, *, fleet: str | None = None) -> pd.DataFrame:
        """Totals at each effort factor, for all fleets together, or for one while the others stay as they are.

        ``catch_number``, ``catch`` and mean ``biomass``; ``value`` with prices; ``spawning_biomass`` with maturity;
        and each fleet's catch and value if there are several. See Tables 8.6.4 and 8.7.4.

        >>> import pandas as pd
        >>> from workbench import projection
        >>> table = pd.DataFrame({"age": [1, 2, 3], "weight": [100, 400, 900], "F": [0.2, 0.8, 0.8]})
        >>> model = projection.by_age(table, M=0.3, plus_group=True)
        >>> model.curve([0.5, 1])[["catch", "biomass"]].round(-3)
                   catch   biomass
        effort
        0.5     257000.0  703000.0
        1.0     266000.0  391000.0
        """
        efforts = numbers("effort", effort, 0).ravel()
        return pd.DataFrame(self._totals(efforts, fleet), pd.Index(efforts, name="effort"))

    def mesh_table(
        self,
        current: Mesh,
        *,
        efforts: ArrayLike = (0.8, 0.9, 1, 1.1, 1.2),
        meshes: ArrayLike = (0.7, 0.85, 1, 1.15, 1.3),
        quantity: str = "catch",
    ) -> pd.DataFrame:
        """A total of `curve` with effort across and L50 down; ``meshes`` are multiples of the current (§8.8).

        >>> import pandas as pd
        >>> from workbench import projection
        >>> table = pd.DataFrame({"length": [20, 30, 40], "F": [0.2, 0.8, 0.8]})
        >>> model = projection.by_length(table, l_inf=60, k=0.3, M=0.3, weight_a=1e-5)
        >>> model.mesh_table(projection.Mesh(l50=25, l75=28), efforts=[0.5, 1], meshes=[1, 1.2]).round(-3)
        effort       0.5       1.0
        l50
        25.0    304000.0  300000.0
        30.0    318000.0  332000.0
        """
        one_of("quantity", quantity, self.curve(1).columns)
        trials = [current.scaled(factor) for factor in numbers("meshes", meshes, above=0).ravel()]
        rows = [self.with_mesh(current, mesh).curve(efforts)[quantity] for mesh in trials]
        return pd.DataFrame(rows, pd.Index([mesh.l50 for mesh in trials], name="l50"))

    def reference_points(
        self, *, cost: float | None = None, spr: float = 0.4, fleet: str | None = None
    ) -> ReferencePoints:
        """The effort and totals at "max" (the MSY) and "0.1"; with prices, "max_value"; with maturity, "spr".

        With a ``cost`` per unit of effort: "max_profit", and "open_access", where profit is gone. If one ``fleet``
        varies, the catch, value and profit that count are its own.

        >>> import pandas as pd
        >>> from workbench import projection
        >>> table = pd.DataFrame({"age": [1, 2, 3], "weight": [100, 400, 900], "F": [0.2, 0.8, 0.8]})
        >>> model = projection.by_age(table, M=0.3, plus_group=True)
        >>> round(model.reference_points()["max"], 2)
        0.79
        """
        limit, own = self._largest_effort(fleet), f"_{fleet}" if fleet and self.F.shape[1] > 1 else ""
        spr = number("spr", spr, above=0, below=1)
        reach = "" if self.method == "exact" else Note(' as far as Jones\'s form holds; try method="exact"')

        def total(name: str) -> Curve:
            return lambda efforts: self._totals(efforts, fleet)[name]

        found = {
            "max": (
                peak(total(f"catch{own}"), limit),
                Note("There is no MSY: the catch rises with effort{reach}.", reach=reach),
            ),
            "0.1": (
                tenth_of_slope(total(f"catch{own}"), limit),
                Note("There is no F0.1: the slope stays steep{reach}.", reach=reach),
            ),
        }
        if "price" in self.classes:
            found["max_value"] = (
                peak(total(f"value{own}"), limit),
                Note("The value has no maximum: it rises with effort{reach}.", reach=reach),
            )
        if "mature" in self.classes:
            virgin = self._totals(np.zeros(1), None)["spawning_biomass"][0]
            found["spr"] = (
                falls_to(total("spawning_biomass"), spr * virgin, limit),
                Note("No effort gives an SPR of {spr:.0%}{reach}.", spr=spr, reach=reach),
            )
        if cost is None:
            return collect(found, lambda efforts: self.curve(efforts, fleet=fleet))
        if "price" not in self.classes:
            raise InputError("Profit needs prices: add a column 'price' to the table.")
        unit_cost = number("cost", cost, above=0)

        def profit(efforts: Floats) -> Floats:
            return total(f"value{own}")(efforts) - unit_cost * efforts

        best = peak(profit, limit)
        why = (
            Note("No effort pays at this cost.")
            if best == 0
            else Note("Profit lasts at every effort{reach}.", reach=reach)
        )
        found |= {"max_profit": (best, why), "open_access": (falls_to(profit, 0, limit), why)}
        return collect(found, lambda efforts: self.curve(efforts, fleet=fleet).assign(profit=profit(np.array(efforts))))

    def _fleets(self, fleet: str | None) -> list[str]:
        return list(self.F) if fleet is None else [one_of("fleet", fleet, self.F.columns)]

    def _factors(self, effort: Effort) -> Floats:
        given = effort if isinstance(effort, Mapping) else dict.fromkeys(self.F, effort)
        factors = {one_of("fleet", name, self.F.columns): number("effort", value, 0) for name, value in given.items()}
        return np.array([factors.get(name, 1.0) for name in self.F])

    def _jones_factor(self) -> Floats:
        """H of eq. 8.7.7, which is endless for a plus group."""
        return np.exp(self.classes["M"].to_numpy() * self.classes["years"].to_numpy() / 2)

    def _largest_effort(self, fleet: str | None) -> float:
        varied = self.F[self._fleets(fleet)].sum(axis=1).to_numpy()
        if not varied.any():
            raise InputError("F is 0 in every class, so no effort catches anything.")
        limit = 1e4 * self.classes["M"].max() / varied.max()
        if self.method == "exact":
            return limit
        room = self.classes["M"].to_numpy() / (self._jones_factor() - 1) - (self.F.sum(axis=1).to_numpy() - varied)
        bounded = (varied > 0) & np.isfinite(self.classes["years"].to_numpy())
        return 0.9999 * np.min(room[bounded] / varied[bounded], initial=limit)

    def _totals(self, efforts: Floats, fleet: str | None) -> dict[str, Floats]:
        results = self._project(np.where(self.F.columns.isin(self._fleets(fleet)), efforts[:, np.newaxis], 1.0))
        return {name: values.sum(axis=1) for name, values in results.items() if name not in ("F", "number", "deaths")}

    def _survival(self, F: Floats, total: Floats) -> Floats:
        years = self.classes["years"].to_numpy()
        if self.method == "exact":
            return np.exp(-total * years)
        factor = self._jones_factor()
        survival = (1 / factor - F / total) / (factor - F / total)
        if (survival < 0).any():
            case, place = np.argwhere(survival < 0)[0]
            raise InputError(
                "With F = {F:.3g} in the class from {start:g}, Jones's approximation gives negative numbers of fish. "
                'Use method="exact", or narrower classes.',
                F=F[case, place],
                start=self.classes.index[place],
            )
        return survival

    def _project(self, factors: Floats) -> dict[str, Floats]:
        """Arrays by [row of factors, class]."""
        by_fleet = factors[:, np.newaxis, :] * self.F.to_numpy()
        F = by_fleet.sum(axis=2)
        total = F + self.classes["M"].to_numpy()
        survival = self._survival(F, total)
        entering = self.recruits * np.cumprod(np.column_stack([np.ones(len(F)), survival[:, :-1]]), axis=1)
        deaths = entering * (1 - survival)
        weight = self.classes["weight"].to_numpy()
        biomass = deaths / total * weight  # not catch ÷ F, which fails at F = 0
        results = {"F": F, "number": entering, "deaths": deaths, "catch_number": deaths * F / total}
        results |= {"catch": biomass * F, "biomass": biomass}
        prices = {"catch": 1.0}
        if "price" in self.classes:
            prices["value"] = self.classes["price"].to_numpy()
            results["value"] = results["catch"] * prices["value"]
        if "mature" in self.classes:
            results["spawning_biomass"] = self._spawning_stock(entering * weight, biomass, total)
        for place, fleet in enumerate(self.F if self.F.shape[1] > 1 else []):
            results |= {f"{name}_{fleet}": biomass * by_fleet[..., place] * price for name, price in prices.items()}
        return results

    def _spawning_stock(self, entering: Floats, mean: Floats, total: Floats) -> Floats:
        """Age classes spawn as they begin; length classes have no season, and count their mean biomass."""
        years, mature = self.classes["years"].to_numpy(), self.classes["mature"].to_numpy()
        if self.classes.index.name != "age":
            return mean * mature
        step = years[-2] if len(years) > 1 else 1.0
        return entering * mature * np.where(np.isinf(years), step / -np.expm1(-total * step), years)

    def _repr_html_(self) -> str:
        kind = "age" if self.classes.index.name == "age" else "length"
        title = Note("Thompson–Bell by {size}, for {recruits:,.6g} recruits", size=term(kind), recruits=self.recruits)
        return card(title, self.table().rename(index="{:g}".format).rename(columns=lambda name: name.replace("_", " ")))
