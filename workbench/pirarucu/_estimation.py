"""From field counts to the model's parameters (Coutinho 2008, §2.1 and §4.2)."""

from dataclasses import replace
from typing import Any

import pandas as pd

from workbench._base.checks import number
from workbench._text import InputError
from workbench.pirarucu._lake import Lake


def egg_recruitment(adults: Any, breeding_share: Any, eggs_per_pair: float = 438) -> pd.DataFrame:
    """Possible pairs, breeding pairs and fertilised eggs in each year (Table 2.1).

    ``adults`` counts both sexes, and ``breeding_share`` is the share of females that spawn that year.

    >>> from workbench import pirarucu
    >>> pirarucu.egg_recruitment([100, 140], breeding_share=0.5)["eggs"].tolist()
    [10950.0, 15330.0]
    """
    adults = pd.Series(adults).map(lambda value: number("adults", value, 0))
    shares = pd.Series(breeding_share, index=adults.index if pd.api.types.is_scalar(breeding_share) else None)
    if len(shares) != len(adults):
        raise InputError(
            "There are {n} adult counts but {total} breeding shares. Give one for each.",
            n=len(adults),
            total=len(shares),
        )
    pairs = adults / 2 * [number("breeding_share", share, 0, 1) for share in shares]
    eggs = pairs * number("eggs_per_pair", eggs_per_pair, above=0)
    return pd.DataFrame({"possible_pairs": adults / 2, "pairs": pairs, "eggs": eggs})


def estimate_lake(
    *,
    capacity: float = 100,
    adults: float = 90,
    mortality: float = 0.1,
    reproductive_years: float = 10,
    eggs_per_larva: float = 1.35,
    eggs_per_male: float = 200,
    hatching: float = 0.1,
    egg_mortality: float = 0.8,
    recruitment: float | None = None,
) -> Lake:
    """The lake that rests with ``adults`` per generation and shows the given field ratios.

    Larval mortality comes from eq. 4.11, recruitment from eq. 4.14 and fertility from eq. 4.7b. ``mortality`` is the
    adults', per year, and ``eggs_per_male`` counts males of all ``reproductive_years``. The thesis rounds recruitment
    before going on: pass its ``recruitment`` to follow it exactly.

    >>> from workbench import pirarucu
    >>> round(pirarucu.estimate_lake(capacity=100, adults=90).fertility)
    400
    """
    larval_mortality = number("eggs_per_larva", eggs_per_larva, above=0) * number("hatching", hatching, above=0)
    eggs = number("eggs_per_male", eggs_per_male, above=0) * number("reproductive_years", reproductive_years, above=0)
    mortality = number("mortality", mortality, above=0)
    lake = Lake(
        capacity=capacity,
        hatching=hatching,
        egg_mortality=egg_mortality,
        larval_mortality=larval_mortality,
        recruitment=2 * mortality * larval_mortality / (hatching * eggs) if recruitment is None else recruitment,
        male_mortality=mortality,
        female_mortality=mortality,
    )
    fullness = number("adults", adults, above=lake.capacity / 2, below=lake.capacity) / lake.capacity
    losses = (1 + egg_mortality / hatching) * (1 + larval_mortality / lake.recruitment) * mortality
    return replace(lake, fertility=4 * losses / (capacity * fullness * (1 - fullness)))
