import pytest
from pytest import approx

from workbench import InputError, fitting, species
from workbench.assessment import Assessment


def test_the_simulated_truth_comes_back():
    stock = Assessment(fitting.simulated_sample(20_000))
    assert not stock.missing
    assert stock.require("l_inf", "k", "b", "l_mat") == approx({"l_inf": 100, "k": 0.22, "b": 3, "l_mat": 58}, rel=0.02)
    assert stock.cohort(M=0.3, l_c=40).w_inf == approx(0.011 * 100**3, rel=0.05)


@pytest.mark.slow
def test_small_samples_give_an_unbiased_z_with_honest_intervals():
    samples = (fitting.simulated_sample(seed=seed)[["age"]] for seed in range(100))
    found = [Assessment(sample).fits["Catch curve"].estimates.loc["Z"] for sample in samples]
    assert sum(one.estimate for one in found) / 100 == approx(0.55, rel=0.02)
    assert sum(one.low < 0.55 < one.high for one in found) >= 88


def test_lengths_alone_say_what_is_missing_and_typed_growth_supplies_it():
    lengths = fitting.simulated_sample()[["length"]]
    assert "l_inf and k: add ages and lengths" in Assessment(lengths).missing["Length curve"]
    typed = Assessment(lengths, l_inf=100, k=0.22)
    assert approx(0.55, rel=0.15) == typed.Z
    with pytest.raises(InputError, match="lengths and weights"):
        typed.cohort(M=0.3, l_c=40)


def test_typed_values_override_published_ones_and_are_checked():
    stock = Assessment(species=species.BARBADO, k=0.5)
    assert (stock.traits["k"], stock.sources["k"], stock.sources["l_inf"]) == (0.5, "typed", "published")
    with pytest.raises(InputError, match=r"35.*27\.18"):
        Assessment(l_inf=27.18, l_mat=35)
    with pytest.raises(InputError, match="linf"):
        Assessment(linf=30)


def test_z_from_the_pooled_lengths_of_a_short_lived_fish_comes_with_a_caution():
    lengths = fitting.simulated_sample()[["length"]]
    assert "short-lived" in " ".join(Assessment(lengths, l_inf=100, k=1.5).doubts)
    assert not Assessment(lengths, l_inf=100, k=0.3).doubts
