"""The model's parameters, and the thesis's cases."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from workbench._base.checks import Fields, number
from workbench._text import InputError, Note, term
from workbench.biology import Floats
from workbench.pirarucu import _kernels as kernels

STAGES = ("eggs", "larvae", "males", "females")


@dataclass(frozen=True, kw_only=True)
class Lake:
    """Parameters of system 6.1 of Coutinho (2008); the defaults are its Table 4.4. Rates are per year.

    Adults are counted for one generation; the lake holds about ten times as many.

    Parameters
    ----------
    capacity : k, the adults at which egg laying stops.
    fertility : a, fertilised eggs per male and female in an empty lake.
    hatching, recruitment : c₁, from egg to larva, and c₂, from larva to adult.
    egg_mortality, larval_mortality, male_mortality, female_mortality : m₁ to m₄.
    care_deficit : α. Poor guarding kills larvae at the rate ``α/(P − k/2)²``, for P males.
    male_fishing, female_fishing : f₃ and f₄.
    orphan_loss : α̂. Catching fathers kills ``α̂·f₃·P²/(P − k/2)²`` larvae a year (eq. 6.5).
    """

    capacity: float = 100
    fertility: float = 386
    hatching: float = 0.1
    recruitment: float = 0.00014
    egg_mortality: float = 0.8
    larval_mortality: float = 0.135
    male_mortality: float = 0.1
    female_mortality: float = 0.1
    care_deficit: float = 0
    male_fishing: float = 0
    female_fishing: float = 0
    orphan_loss: float = 0

    def __post_init__(self) -> None:
        check = Fields(self)
        check.positive("capacity", "fertility", "hatching", "recruitment", "male_mortality", "female_mortality")
        for name in (
            "egg_mortality",
            "larval_mortality",
            "care_deficit",
            "male_fishing",
            "female_fishing",
            "orphan_loss",
        ):
            check.number(name, 0)

    @property
    def _terms(self) -> kernels.Terms:
        return kernels.Terms(
            capacity=self.capacity,
            fertility=self.fertility,
            hatching=self.hatching,
            recruitment=self.recruitment,
            egg_loss=self.hatching + self.egg_mortality,
            larval_loss=self.recruitment + self.larval_mortality,
            male_loss=self.male_mortality + self.male_fishing,
            female_loss=self.female_mortality + self.female_fishing,
            care_deficit=self.care_deficit,
            orphans=self.orphan_loss * self.male_fishing,
        )


def checked_state(state: ArrayLike) -> Floats:
    if np.shape(state) != (4,):
        raise InputError(
            "state is {state!r}, but must be four numbers: {stages}.",
            state=state,
            stages=Note.join(", ", map(term, STAGES)),
        )
    return np.array([number(name, value, 0) for name, value in zip(STAGES, np.asarray(state).tolist(), strict=True)])


def rates(lake: Lake, state: ArrayLike) -> Floats:
    """Yearly change in (eggs, larvae, males, females) at that state (system 6.1).

    >>> from workbench import pirarucu
    >>> pirarucu.rates(pirarucu.Lake(), [0, 0, 10, 10]).round().tolist()
    [30880.0, 0.0, -1.0, -1.0]
    """
    change = np.empty(4)
    kernels.rates(checked_state(state), lake._terms, change)
    return change


def _fished(effort: float, orphan_loss: float = 0) -> Lake:
    return Lake(male_fishing=effort, female_fishing=effort, orphan_loss=orphan_loss)


CASES = {
    "4.I": Lake(capacity=40, fertility=965),
    "4.II": Lake(capacity=40, fertility=1002, recruitment=0.00027, male_mortality=0.2, female_mortality=0.2),
    "4.III": Lake(),
    "5.I": Lake(care_deficit=30),
    "5.II": Lake(care_deficit=100),
    "5.III": Lake(care_deficit=221),
    "6.I": _fished(0.05),
    "6.II": _fished(0.10),
    "6.III": _fished(0.1776),  # the thesis's 0.1777 is the same case with its rates rounded to four digits
    "6.IV": _fished(0.05, 3600),
    "6.V": _fished(0.10, 7200),
    "6.VI": _fished(0.15, 10800),
}
"""The twelve cases of Tables 4.5, 5.1 and 6.2, by chapter and number."""
