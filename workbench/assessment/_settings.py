"""The settings of the advice, as a stock file, the command's flags and the notebook's sliders all hold them."""

from dataclasses import dataclass, fields
from typing import Any

from workbench import climate, management
from workbench._base.checks import instance, number, whole
from workbench._text import InputError

PERCENTAGES = {"min_spr": 0, "max_shift": 0, "probability": 50, "release_mortality": 0, "cost": 0, "first_capture": 0}
_LIMITS = {"temperature": (0.5, 45), "steepness": (0.21, 1), "heritability": (0, 1)}


@dataclass(frozen=True, kw_only=True)
class Settings:
    """Shares are in %. None leaves warming out, and takes the usual ranges of steepness and heritability."""

    temperature: float | None = None
    scenario: str = "SSP2-4.5"
    min_spr: float = 40
    max_shift: float = 10
    probability: float = 80
    release_mortality: float = 10
    cost: float = 50
    first_capture: float = 0
    steepness: float | None = None
    heritability: float | None = None
    draws: int = 500
    seed: int = 1

    def wishes(self) -> dict[str, Any]:
        """As the arguments of `Assessment.advise`."""
        known = {name: getattr(self, name) for name in _LIMITS if getattr(self, name) is not None}
        return known | {
            "scenario": self.scenario,
            "draws": self.draws,
            "seed": self.seed,
            "probability": self.probability / 100,
            "conditions": management.Conditions(min_spr=self.min_spr / 100, max_shift=self.max_shift / 100),
            "release_mortality": self.release_mortality / 100,
            "prices": management.Prices(cost_share=self.cost / 100),
        }


SETTINGS = tuple(one.name for one in fields(Settings))


def checked_setting(name: str, value: Any, label: str = "") -> Any:
    """``label`` is what the user wrote for it, if that is not its name."""
    label = label or name
    if name == "scenario":
        climate.warming(instance(label, value, str))
        return value
    if name in ("draws", "seed"):
        return whole(label, value, 20, 100_000) if name == "draws" else whole(label, value, 0)
    if name in _LIMITS:
        return number(label, value, *_LIMITS[name])
    if 0 < number(label, value, 0, 95 if name == "first_capture" else 100) < 1 and label == name:
        raise InputError(
            "{name} is {value:g}, but is in %. Write {percent:g}.", name=name, value=value, percent=100 * value
        )
    number(label, value, PERCENTAGES[name], 100)
    return value
