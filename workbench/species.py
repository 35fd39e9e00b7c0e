"""Field estimates for real species, with their sources."""

from dataclasses import dataclass

from workbench._base.checks import Fields
from workbench._text import InputError, Note

__all__ = ["BARBADO", "CACHARA", "CURIMATA", "JAU", "PINTADO", "Species"]


@dataclass(frozen=True, kw_only=True)
class Species:
    """A stock's measured life history.

    Lengths are in cm, ages in years and ``k`` per year; weight is ``weight_a·L^weight_b`` kg.
    None marks what the source does not give.

    >>> from workbench import species
    >>> fish = species.Species(name="My fish", l_inf=60, k=0.3, maturity_length=35)
    >>> fish.maturity_length, species.PINTADO.maturity_length
    (35.0, 75.0)
    """

    name: str
    l_inf: float
    k: float
    t0: float | None = None
    maturity_length: float | None = None
    maturity_age: float | None = None
    weight_a: float | None = None
    weight_b: float | None = None
    scientific_name: str = ""
    source: str = ""
    max_age: float | None = None

    def __post_init__(self) -> None:
        check = Fields(self)
        check.positive("l_inf", "k")
        if self.t0 is not None:
            check.number("t0")
        for name in ("maturity_length", "maturity_age", "weight_a", "weight_b", "max_age"):
            if getattr(self, name) is not None:
                check.positive(name)
        if self.maturity_length is not None and self.maturity_length >= self.l_inf:
            raise InputError(
                "maturity_length is {maturity_length:g}, but must be below l_inf ({l_inf:g}). Check that both are of "
                "the same stock and in cm.",
                maturity_length=self.maturity_length,
                l_inf=self.l_inf,
            )


_CATFISHES = Note("Mateus and Penha (2007), as in Anjos (2017), Table 2.1 and eqs. 2.1–2.4")

# fmt: off
BARBADO = Species(
    name="Barbado", scientific_name="Pinirampus pirinampu", source=_CATFISHES,
    l_inf=90.6, k=0.30, t0=-0.410, maturity_length=52.13, maturity_age=2.09, weight_a=14e-6, weight_b=2.945,
)
CACHARA = Species(
    name="Cachara", scientific_name="Pseudoplatystoma fasciatum", source=_CATFISHES,
    l_inf=122.4, k=0.131, t0=-0.898, maturity_length=62.6, maturity_age=4.61, weight_a=6e-6, weight_b=3.126,
)
JAU = Species(
    name="Jaú", scientific_name="Paulicea luetkeni", source=_CATFISHES,
    l_inf=172.0, k=0.128, t0=-0.832, maturity_length=85.0, maturity_age=4.49, weight_a=5e-6, weight_b=3.228,
)
PINTADO = Species(
    name="Pintado", scientific_name="Pseudoplatystoma corruscans", source=_CATFISHES,
    l_inf=149.7, k=0.127, t0=-0.871, maturity_length=75.0, maturity_age=4.6, weight_a=5e-6, weight_b=3.172,
)
CURIMATA = Species(
    name="Curimatá", scientific_name="Prochilodus lineatus",
    source=Note("Vicentin et al. (2013), as in Anjos (2017), Table 3.1"),
    l_inf=55.68, k=0.46, maturity_length=28.2, maturity_age=2.0,
)
# fmt: on
