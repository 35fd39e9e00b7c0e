import pytest

from workbench import published, santos
from workbench.published._comparison import Within, against_print


@pytest.mark.parametrize("name", published.COMPARED)
def test_the_printed_table_is_met(name):
    comparison = published.compare(name)
    assert comparison.failures.empty, comparison.failures.to_string()
    assert set(comparison.exceptions) == set(comparison._reasons), "a listed exception is no longer needed"


@pytest.mark.parametrize("name", published.TABLES)
def test_every_table_has_its_citation(name):
    assert name.split("-")[0][-4:] in published.citation(name)
    assert not published.table(name).empty


def test_a_value_outside_its_tolerance_fails():
    printed = published.table("anjos2017-5.1").set_index("quali")
    comparison = against_print("anjos2017-5.1", ["quali"], lambda quali: printed.loc[quali] * 1.1, Within(0.02))
    assert len(comparison.failures) == printed.size
    assert comparison.summary["worst"] == pytest.approx(0.1)


@pytest.mark.parametrize("name", ["anjos2017-A.1", "anjos2017-A.2"])
def test_anjos_2017_grid_is_met_to_a_third_of_a_percent_in_the_median(name):
    values = published.compare(name).values.query("quantity in ['k', 'maturity_age', 'maturity_length']")
    assert values.difference.abs().median() < 0.003


def test_anjos_2017_extinctions_under_fishing():
    grid, printed = santos.life_histories(), published.printed_life_histories().fished
    lost = set(printed.index[printed.k.isna()])
    assert set(grid.fished.index[grid.fished.status == "extinct"]) == lost - {(40, 6.5)}
    fishery = santos.Fishery(encounter=0.5, min_length=grid.unfished.maturity_length[40, 6.5])
    assert santos.simulate(santos.Stock(l_inf=40, beta=6.5), fishery, years=50_000, seed=1).status == "extinct"


def test_anjos_2017_small_fish_die_out_as_in_figure_4_1():
    printed = published.printed_viability()
    ours = santos.life_histories(printed.index).unfished.status
    assert (ours == "extinct").tolist() == (printed == "extinct").tolist()
    assert set(ours[printed == "stable"]) == {"stable"}
