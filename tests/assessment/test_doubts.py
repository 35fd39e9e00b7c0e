"""Data that would give a confident wrong answer. All tables here are simulated."""

import numpy as np
import pandas as pd
import pytest
from field_samples import fish, subsampled

from workbench import InputError, read_table
from workbench.assessment import Assessment


@pytest.fixture
def sample():
    return fish(np.random.default_rng(1), 900)


def test_a_sound_sample_and_true_values_raise_no_doubt(sample):
    table = sample.assign(sex=["F", "M"] * 450, gear="seine")
    assert Assessment(table, l_inf=100, maturity_length=58, maturity_age=3.4, max_age=25, Z=0.55, sl50=24).doubts == []


@pytest.mark.parametrize(
    "typed", [{"sl50": 80}, {"max_age": 4}, {"Z": 0.2}, {"maturity_length": 85}, {"maturity_age": 9}, {"l_inf": 62}]
)
def test_a_typed_value_that_the_data_contradict(sample, typed):
    assert f"The given {next(iter(typed))} is" in " ".join(Assessment(sample, **typed).doubts)


def test_doubts_open_the_summary_and_more_effort_is_not_tried(sample):
    advice = Assessment(sample, sl50=80).advise(draws=20, years=5, progress=False)
    assert advice.summary["status"].startswith("The given sl50")
    assert max(rule.effort for rule in advice.candidates.values()) == 1


def test_gillnets_slips_and_unlike_sexes(sample):
    assert "gillnets" in Assessment(sample.assign(Apetrecho="Malhadeira")).doubts[0]
    slipped = sample.assign(length=sample.length.where(sample.index != 5, 10 * sample.length.max()))
    assert "bend the fits" in " ".join(Assessment(slipped).doubts)
    both = pd.concat([sample.assign(sex="F"), sample.assign(sex="M", length=0.7 * sample.length)])
    assert "pooled over sex, but maturity_length is 4" in " ".join(Assessment(both).doubts)
    assert not Assessment(both, where={"sex": "F"}).doubts


@pytest.mark.parametrize(("each", "width"), [(8, 2), (10, 5), (5, 2.54)])
def test_only_the_aged_fish_of_a_stratified_sample_give_no_z(each, width):
    random = np.random.default_rng(2)
    stock = Assessment(subsampled(random, fish(random, 3000), each, width).dropna())
    assert stock.Z is None
    with pytest.raises(InputError, match="picked for ageing"):
        stock.draws()


def test_small_random_samples_are_not_taken_for_quotas():
    fits = (Assessment(fish(np.random.default_rng(seed), 60)[["age", "length"]]).fits for seed in range(25))
    assert not any("picked for ageing" in fit.flaw for one in fits for fit in one.values())


def test_zero_for_not_aged_is_flagged(sample):
    stock = Assessment(sample.assign(age=sample.age.where(sample.index % 3 == 0, 0)), l_inf=100)
    assert "If 0 means not aged" in stock._repr_html_()
    assert "k" not in stock.traits
    assert stock.Z is None


def test_a_fish_that_hardly_passes_age_one_gives_no_z_by_age():
    stock = Assessment(pd.DataFrame({"age": [0, 1, 2], "number": [760, 39, 1]}))
    assert stock.Z is None
    assert "in months" in stock.fits["Catch curve"].flaw


def test_m_above_z_is_no_clean_bill_of_health(sample):
    status = Assessment(sample, M=1.5).advise(draws=20, rules=[], years=1, progress=False).summary["status"]
    assert "one of the two is wrong" in status
    assert "SPR" not in status


def test_columns_that_were_not_understood_are_named(sample):
    assert "not used: Anéis" in " ".join(Assessment(sample.rename(columns={"age": "Anéis"})).notes).replace("'", "")


@pytest.mark.parametrize("stage", ["Estádio", "Estágio de maturação", "EMG"])
def test_brazilian_headings_of_stages_and_classes(stage):
    table = read_table(f"Classe de comprimento (cm);{stage}\n10-12;I\n12-14;III\n".encode(), mature_stages=["III"])
    assert table[["length", "mature"]].to_numpy().tolist() == [[10, 0], [12, 1]]


def test_a_groups_mean_is_no_fish():
    table = read_table("Local;CT (cm)\nCáceres;30\nCáceres;32\nMédia Cáceres;31\nMédia Sorocabana;40\n".encode())
    assert table["length"].tolist() == [30, 32, 40]
