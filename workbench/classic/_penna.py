"""Penna's (1995) bit-string model of ageing, as given by Anjos (2017), §2.6."""

import secrets
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from workbench._base.checks import Fields, instance, whole
from workbench._text import Note, card, term


@dataclass(frozen=True, kw_only=True)
class Penna:
    """An asexual population in which bit ``a`` of the genotype is a harmful mutation that acts from age ``a`` on.

    ``mutation_limit`` (T) acting mutations kill. From ``maturity_age`` (R) on, each individual has ``births`` (b)
    young a year, with ``mutations`` (M) random bits set in each.

    >>> from workbench import classic
    >>> model = classic.Penna(maturity_age=6, births=2)
    >>> model.maturity_age, model.mutation_limit
    (6, 3)
    """

    mutation_limit: int = 3
    mutations: int = 1
    maturity_age: int = 8
    births: int = 1
    bits: int = 32
    capacity: int = 100_000

    def __post_init__(self) -> None:
        check = Fields(self)
        check.whole("bits", 2, 64)
        check.whole("mutation_limit", 1, self.bits)
        check.whole("mutations", 0, self.bits)
        check.whole("maturity_age", 0, self.bits - 1)
        check.whole("births", 1, 100)
        check.whole("capacity", 10, 10**7)


@dataclass(frozen=True, kw_only=True, eq=False)
class PennaRun:
    """A history from `simulate_penna`.

    ``status`` is "alive", "extinct" or "overshoot", and ``abundance`` is by year, up to any such end. Over the last
    fifth of the years, ``survival`` is the number at each age for each newborn. ``mutations_by_age`` is the share of
    the final population with each bit set.

    >>> from workbench import classic
    >>> run = classic.simulate_penna(classic.Penna(capacity=5000), years=50, seed=1)
    >>> len(run.abundance), float(run.survival[0])
    (50, 1.0)
    """

    model: Penna
    seed: int
    status: str
    abundance: pd.Series = field(repr=False)
    survival: pd.Series = field(repr=False)
    mutations_by_age: pd.Series = field(repr=False)

    def _repr_html_(self) -> str:
        table = pd.DataFrame({"survival": self.survival, Note("share mutated"): self.mutations_by_age}).dropna()
        return card(
            Note("Penna model after {n} years: {status}", n=len(self.abundance), status=term(self.status)), table
        )


def simulate_penna(model: Penna, *, years: int = 1000, seed: int | None = None) -> PennaRun:
    """Each year: births, genetic death, death with chance N/capacity, ageing (Anjos 2017, §2.6).

    The founders are a tenth of the capacity, free of mutations and of all ages up to maturity.

    >>> from workbench import classic
    >>> run = classic.simulate_penna(classic.Penna(capacity=5000), years=50, seed=1)
    >>> run.status
    'alive'
    """
    years = whole("years", years, 1, 10**7)
    seed = secrets.randbits(32) if seed is None else whole("seed", seed, 0)
    random, bits = np.random.default_rng(seed), instance("model", model, Penna).bits
    places = np.uint64(1) << np.arange(bits, dtype=np.uint64)
    acting = np.cumsum(places)
    ages = random.integers(model.maturity_age + 1, size=model.capacity // 10)
    genotypes = np.zeros(len(ages), np.uint64)
    abundance, by_age = [len(ages)], np.zeros(bits)
    while len(abundance) < years and 0 < abundance[-1] < model.capacity:
        parents = genotypes[ages >= model.maturity_age]
        lives = (np.bitwise_count(genotypes & acting[ages]) < model.mutation_limit) & (ages < bits - 1)
        survivors = np.flatnonzero(lives & (random.random(len(ages)) >= len(ages) / model.capacity))
        abundance.append(len(survivors) + model.births * len(parents))
        if abundance[-1] < model.capacity:
            newborn = np.repeat(parents, model.births)
            for _ in range(model.mutations):
                newborn |= places[random.integers(bits, size=len(newborn))]
            genotypes = np.concatenate([genotypes[survivors], newborn])
            ages = np.concatenate([ages[survivors] + 1, np.zeros(len(newborn), int)])
            if len(abundance) > 0.8 * years:
                by_age += np.bincount(ages, minlength=bits)
    by_age = np.trim_zeros(by_age, "b") if by_age[0] else by_age[:0]
    mutated = [np.count_nonzero(genotypes & place) / len(ages) for place in places] if len(ages) else []
    return PennaRun(
        model=model,
        seed=seed,
        status="extinct" if not abundance[-1] else "overshoot" if abundance[-1] >= model.capacity else "alive",
        abundance=pd.Series(abundance, name="abundance").rename_axis("year"),
        survival=pd.Series(by_age / by_age[:1], name="survival").rename_axis("age"),
        mutations_by_age=pd.Series(mutated, dtype=float, name="mutated").rename_axis("age"),
    )
