"""The Santos model in slow, readable Python, sharing no code with the package."""

import math
import random
from dataclasses import dataclass


@dataclass
class Fish:
    genotype: set
    phenotype: set
    age: int = 0
    matured_at: int | None = None


def history(stock, fishery, founders, years, seed):
    """The last year's abundance, biomass, spawning biomass, catch, k, and length and age at maturity."""
    chance = random.Random(seed).random

    def place():
        return int(chance() * stock.bits)

    def k(fish):
        return len(fish.phenotype) / (stock.bits * stock.beta)

    def length(fish, age):
        return stock.l_inf * (1 - math.exp(-k(fish) * (age - stock.t0)))

    def weight(fish, age):
        return stock.weight_a * length(fish, age) ** stock.weight_b

    def brood(fish, matured_at):
        if stock.fecundity == "original":
            return int(1 + stock.quali * (weight(fish, fish.age) - weight(fish, matured_at)))
        return int(stock.quali * weight(fish, fish.age))

    def child_of(fish):
        child = Fish(set(fish.genotype), set(fish.phenotype))
        for _ in range(stock.mutations):
            child.genotype.add(place())
            if chance() < stock.flip_probability:
                child.phenotype ^= {place()}
        return child

    river = [Fish(set(), {bit for bit in range(stock.bits) if chance() < 0.5}) for _ in range(founders)]
    for _ in range(years):
        adults = [fish for fish in river if fish.matured_at is not None]
        census = {
            "abundance": len(river),
            "biomass": sum(weight(fish, fish.age) for fish in river) / 1000,
            "spawning_biomass": sum(weight(fish, fish.age) for fish in adults) / 1000,
            "catch": 0,
            "k": sum(map(k, river)) / len(river),
            "maturity_length": sum(length(fish, fish.matured_at) for fish in adults) / max(len(adults), 1),
            "maturity_age": sum(fish.matured_at for fish in adults) / max(len(adults), 1),
        }
        v = 1 - len(river) / stock.capacity
        later = []
        for fish in river:
            size = length(fish, fish.age)
            ready = 1 / (1 + math.exp(-0.5 * (size - stock.beta * k(fish) * stock.l_inf)))
            if fish.matured_at is None and brood(fish, fish.age) >= 1 and chance() < ready:
                fish.matured_at = fish.age
            if fish.matured_at is not None:
                later += [child_of(fish) for _ in range(brood(fish, fish.matured_at)) if chance() < v]
            kept = (size <= fishery.max_length) / (1 + math.exp(-fishery.slope * (size - fishery.min_length)))
            if any(chance() < fishery.encounter * kept for _ in range(int(fishery.boats))):
                census["catch"] += weight(fish, fish.age) / 1000
                continue
            expressed = sum(bit <= fish.age for bit in fish.genotype)
            if expressed < stock.mutation_limit and fish.age < stock.bits - 1 and chance() < v:
                fish.age += 1
                later.append(fish)
        river = later
    return census
