"""What may be known of a fish."""

from dataclasses import asdict, dataclass

from workbench import biology
from workbench._base.checks import Fields, about, shown
from workbench._base.released import has_aliases
from workbench._text.notes import InputError, term

_ORDERED = (("maturity_length", "l_inf"), ("maturity_age", "max_age"), ("t_c", "max_age"))


@has_aliases
@dataclass(frozen=True, kw_only=True)
class Traits:
    """Any subset of these. Lengths are in cm, weights in grams, ages in years, and rates per year.

    Parameters
    ----------
    l_inf, w_inf, k, t0 : von Bertalanffy growth.
    weight_a, weight_b : weight is ``weight_a·L^weight_b`` kg, which gives ``w_inf`` where that is not known.
    max_age, maturity_age, maturity_length : the greatest age, and the age and length at maturity.
    temperature : the water's yearly mean, in °C.
    length, weight, dry_weight, age : of the fish whose M is wanted. With the growth traits, a length gives the
        weight and age, and an age the length.
    gsi : gonad weight as a share of body weight.
    t_c, sample_size : the first fully sampled age, and the effective number aged, for Kenchington's estimator.
    surviving_share : the share that reaches ``max_age``, for Tanaka's.
    """

    l_inf: float | None = None
    w_inf: float | None = None
    k: float | None = None
    t0: float | None = None
    weight_b: float | None = None
    max_age: float | None = None
    maturity_age: float | None = None
    maturity_length: float | None = None
    temperature: float | None = None
    length: float | None = None
    weight: float | None = None
    dry_weight: float | None = None
    age: float | None = None
    gsi: float | None = None
    t_c: float | None = None
    sample_size: float | None = None
    surviving_share: float = 0.01
    weight_a: float | None = None

    def __post_init__(self) -> None:
        check, given = Fields(self), self._given()
        ranges = {"t0": (-50, 50), "temperature": (-3, 45), "age": (0,), "t_c": (0,), "sample_size": (1,)}
        for name in given:
            if name in ranges:
                check.number(name, *ranges[name])
            else:
                check.number(name, above=0, below=1 if name in ("gsi", "surviving_share") else float("inf"))
        for smaller, larger in _ORDERED:
            if smaller in given and larger in given and given[smaller] >= given[larger]:
                raise InputError(
                    "{name} is {value}, but must be below {other} ({limit}). "
                    "Check that both are of the same stock and in the same unit.",
                    other=term(larger),
                    limit=shown(given[larger]),
                    **about(smaller, given[smaller]),
                )

    def _given(self) -> dict[str, float]:
        return {name: value for name, value in asdict(self).items() if value is not None}

    def _known(self) -> dict[str, float]:
        """The given traits, and the size and age that follow from them."""
        known = self._given()
        if self.l_inf and self.k and self.t0 is not None:
            growth = {"l_inf": self.l_inf, "k": self.k, "t0": self.t0}
            if self.age is not None and self.age > self.t0:
                known.setdefault("length", float(biology.length_at_age(self.age, **growth)))
            if self.length and self.length < self.l_inf:
                known.setdefault("age", float(biology.age_at_length(self.length, **growth)))
        if self.weight_a and self.weight_b and self.l_inf:
            known.setdefault(
                "w_inf", float(biology.weight_at_length(self.l_inf, weight_a=self.weight_a, weight_b=self.weight_b))
            )
        if "length" in known and "w_inf" in known and self.l_inf and self.weight_b:
            known.setdefault("weight", known["w_inf"] * (known["length"] / self.l_inf) ** self.weight_b)
        return known
