import pandas as pd
import pytest

from workbench import InputError, santos


@pytest.fixture(scope="module")
def scenarios():
    timelines = {str(number): santos.pintado_scenario(number) for number in range(1, 6)}
    return santos.compare_laws(santos.PINTADO, timelines, years=80, replicates=4, seed=1, record=[2012])


@pytest.mark.parametrize(("one", "other", "parting"), [("1", "2", 2000), ("2", "3", 2012), ("4", "5", 2013)])
def test_scenarios_are_one_river_until_their_laws_differ(scenarios, one, other, parting):
    first, second = scenarios.replicates(one, "catch"), scenarios.replicates(other, "catch")
    pd.testing.assert_frame_equal(first.loc[: parting - 1], second.loc[: parting - 1], check_exact=True)
    assert (first.loc[parting] != second.loc[parting]).all()
    assert first.loc[1946].nunique() == 4


def test_the_slot_spares_the_largest_fish(scenarios):
    run = scenarios.runs["3"][0]
    assert (
        run.distribution("catch_length", year=2012).index.max()
        < 102
        < run.distribution("length", year=2012).index.max()
    )


def test_anjos_2013_differences_of_table_3(scenarios):
    differences = scenarios.differences["3"][["abundance", "biomass", "catch", "maturity_length"]]
    assert list(differences) == pytest.approx([6, 21, -41, 7], abs=0.5)


def test_bands_and_true_effects(scenarios):
    band = scenarios.band("2", "biomass")
    assert ((band.low <= band["mean"]) & (band["mean"] <= band.high)).all()
    effect = scenarios.true_effect("2", "catch")
    assert (effect.loc[:1999] == 0).all()
    assert effect[2000] < -0.3


def test_a_users_own_timeline_with_a_closure():
    law = santos.Fishery(encounter=0.3, min_length=80)
    result = santos.compare_laws(
        santos.PINTADO, {"as is": {2020: law}, "ban": {2020: law, 2025: None}}, years=10, replicates=2
    )
    assert result.band("ban", "catch")["mean"].gt(0).tolist() == [True] * 5 + [False] * 5
    assert result.differences.loc["catch", "ban"] == -100
    with pytest.raises(InputError, match="timeline 2020"):
        santos.compare_laws(santos.PINTADO, {2020: law})
