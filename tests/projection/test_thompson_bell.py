import numpy as np
import pandas as pd
import pytest

from workbench import InputError, projection, published
from workbench.published import NEMIPTERUS

AGES = pd.DataFrame({"age": [1, 2, 3, 4], "F": [0.2, 0.8, 1, 1], "weight": [1, 4, 9, 14], "price": [1, 1, 2, 2]})


def bream_by_age(step):
    ages = np.arange(0.4, 15, step).round(9)
    weight = 286 * (1 - np.exp(-0.37 * (ages + step / 2 + 0.2))) ** 3
    return projection.by_age(pd.DataFrame({"age": ages, "weight": weight, "F": 1.0 * (ages >= 1)}), M=1.1, recruits=1)


def bream_by_length(step, method):
    recruit, caught = 28.4 * (1 - np.exp(-0.37 * np.array([0.6, 1.2])))
    lengths = np.r_[recruit, np.arange(caught, 28.4 - 3 * step, step)]
    table = pd.DataFrame({"length": lengths, "F": 1.0 * (lengths > recruit)})
    return projection.by_length(table, l_inf=28.4, k=0.37, M=1.1, a=286 / 28.4**3, recruits=1, method=method)


@pytest.mark.parametrize(
    "model",
    [bream_by_age, lambda step: bream_by_length(4 * step, "exact"), lambda step: bream_by_length(4 * step, "jones")],
)
def test_it_converges_to_beverton_and_holt_as_classes_narrow(model):
    exact = projection.yield_per_recruit([0.5, 1], NEMIPTERUS).catch.to_numpy()
    errors = [np.abs(model(step).curve([0.5, 1]).catch.to_numpy() / exact - 1).max() for step in (0.2, 0.02, 0.002)]
    assert errors[2] < errors[1] / 30 < errors[0] / 900
    assert errors[2] < 1e-5


def test_the_haddock_of_the_ices_course(outside):
    table = (
        pd.read_csv(outside / "haddock_ypr_inputs.csv").eval("F = F_at_age / F_at_age.max()").drop(columns="F_at_age")
    )
    model = projection.by_age(table, M=0.2, recruits=1)
    points = model.reference_points()
    assert model.curve(0).spawning_biomass.item() == pytest.approx(1764.3, abs=0.05)
    assert points["max"] == pytest.approx(0.558, abs=0.0005)
    assert points["spr"] == pytest.approx(0.38, abs=0.005)


def test_the_hake_as_tropfishr_holds_it(outside):
    table = pd.read_csv(outside / "hake_length.csv").rename(columns={"mid_length_cm": "mid_length"})
    analysed = projection.length_cohort_analysis(table, l_inf=130, k=0.1, M=0.28)
    assert analysed.number[0] == pytest.approx(98_919.3, abs=0.5)
    np.testing.assert_allclose(analysed.F, table.F, atol=0.005)


def test_the_whiting_catches_give_the_books_recruitment_and_mean_f(outside):
    table = pd.read_csv(outside / "whiting_catch_at_age.csv").head(7)
    table.loc[6, "1980"] += 1  # the book adds the last plus group to age 6
    cohort = pd.DataFrame({"age": range(7), "catch": np.diag(table.iloc[:, 1:])})
    guesses = projection.cohort_analysis(cohort, M=0.2, terminal_F=0.5, method="pope").F.catch
    result = projection.cohort_analysis(table, M=0.2, terminal_F=guesses, method="pope")
    assert result.numbers.iloc[0, :6].mean() == pytest.approx(2849, rel=0.01)
    np.testing.assert_allclose(result.F.iloc[:, :6].mean(axis=1), published.table("sparre1997-8.6.6").F, atol=0.02)


@pytest.mark.parametrize(("method", "within"), [("vpa", 1e-8), ("pope", 0.02)])
def test_cohort_analysis_recovers_a_simulated_history(method, within):
    random = np.random.default_rng(1)
    F, stock = random.uniform(0.1, 0.8, (5, 8)), random.uniform(500, 1000, (5, 8))
    F[-1] = F[-1, -1]
    for age in range(1, 5):
        stock[age, 1:] = (stock * np.exp(-F - 0.2))[age - 1, :-1]
    caught = pd.DataFrame(stock * F / (F + 0.2) * (1 - np.exp(-F - 0.2)), columns=range(2000, 2008)).rename_axis("age")
    result = projection.cohort_analysis(caught, M=0.2, terminal_F=F[:, -1], method=method)
    np.testing.assert_allclose(result.numbers, stock, rtol=within)
    np.testing.assert_allclose(result.F, F, rtol=within)


def test_a_plus_group_stands_for_all_older_ages():
    many = pd.concat([AGES, *[AGES.tail(1)] * 200]).assign(age=range(1, 205), mature=1)
    marked = AGES.assign(age=["1", "2", "3", "4+"], mature=1)
    pd.testing.assert_frame_equal(*(projection.by_age(table, M=0.3).curve([0, 1]) for table in (many, marked)))
    shrimp = published.table("sparre1997-8.6.3").assign(weight=1)
    plus = projection.by_age(shrimp, M=3, time_step=1 / 12, plus_group=True).table().catch_number.iloc[-1]
    assert plus == pytest.approx(7.1, abs=0.05)  # §8.6


def test_m_by_age_sets_the_survivors():
    table = projection.by_age(AGES.assign(M=[1, 0.5, 0.2, 0.2])).table(0)
    np.testing.assert_allclose(table.number, 1000 * np.exp([0, -1, -1.5, -1.7]))
    assert table.biomass.gt(0).all()


def test_profit_peaks_and_vanishes_where_a_fine_search_finds():
    hake = published.hake_model("exact")
    points, curve = hake.reference_points(cost=20_000), hake.curve(np.linspace(0.001, 2, 2000))
    profit = curve.value - 20_000 * curve.index
    assert (points["max_profit"], points["open_access"]) == pytest.approx(
        (profit.idxmax(), profit.abs().idxmin()), abs=1e-3
    )
    assert hake.reference_points(cost=1e9).missing["open_access"] == "No effort pays at this cost."


def test_a_curve_that_only_rises_has_no_msy():
    points = projection.by_age(AGES.assign(weight=1), M=0.5).reference_points()
    assert points["max"] is None
    assert "no MSY" in points._repr_html_()


def test_jones_form_refuses_negative_numbers_and_points_to_the_exact_one():
    with pytest.raises(InputError, match=r'class from 18.*method="exact"'):
        published.hake_model("jones").curve([1, 5])
    assert published.hake_model("exact").table(5).number.gt(0).all()


def test_closed_months_follow_the_calendar():
    shrimp = published.shrimp_model().with_closed_season([12, 1], recruit_month=11, fleet="industrial")
    assert list(shrimp.F.index[shrimp.F.industrial == 0]) == [2, 3]
    assert shrimp.F.artisanal.gt(0).all()
    np.testing.assert_allclose(projection.by_age(AGES, M=0.3).with_closed_season([1, 2, 3]).F["all"], 0.75 * AGES.F)


def test_a_new_mesh_gives_eq_8_8_6():
    def ogive(l50, l75):
        return 1 / (1 + np.exp(np.log(3) * (l50 - np.arange(11, 61, 2)) / (l75 - l50)))

    table = pd.DataFrame({"length": np.arange(10, 60, 2), "F": 0.9 * ogive(20, 23)})
    model, current = (
        projection.by_length(table, l_inf=70, k=0.2, M=0.3, a=1e-5, plus_group=False),
        projection.Mesh(l50=20, l75=23),
    )
    wider = model.with_mesh(current, current.scaled(1.3))
    np.testing.assert_allclose(wider.F["all"], 0.9 * ogive(26, 29.9))
    catches = model.mesh_table(current)
    assert (catches.loc[20, 1], catches.loc[26, 1.2]) == pytest.approx(
        (model.table().catch.sum(), wider.table(1.2).catch.sum())
    )


@pytest.mark.parametrize(
    "model", [published.hake_model("exact"), published.shrimp_model(), projection.by_age(AGES, M=0.3)]
)
def test_a_transition_leads_from_one_equilibrium_to_the_other(model):
    change = projection.transition(model, model.at_effort(0.4), years=30)
    np.testing.assert_allclose(change.series.loc[[0, 30]], model.curve([1, 0.4]))
    np.testing.assert_allclose(change.baseline.catch, change.series.catch[0])


def test_the_loss_and_its_repayment_do_not_depend_on_the_years_shown():
    hake = published.hake_model("exact")
    long, short = (projection.transition(hake, hake.at_effort(0.2), years=years) for years in (60, 2))
    summed = (long.series.catch - long.baseline.catch).cumsum()
    assert (long.loss, long.repaid) == (-summed.min(), summed.index[summed > 0][0]) == (short.loss, short.repaid)
    assert long.recovered == summed.idxmin() + 1
    assert "never repaid" in str(projection.transition(hake, hake.at_effort(2)))


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (AGES.drop(columns="F"), "no column 'F'"),
        (AGES.assign(F=np.nan), "Column 'F', row 0, is empty"),
        (AGES.assign(F=[0.2, 0.8, -1, 1]), "Column 'F', row 2, is -1, but must be a number of at least 0"),
        (AGES.assign(weight=[1, "four", 9, 14]), "Column 'weight', row 1, is 'four'"),
        (AGES.assign(age=[1, 3, 2, 4]), "Column 'age', row 2, is 2, after 3"),
        (AGES.assign(F_nets=0.1), "not the sum of the fleets"),
    ],
)
def test_a_bad_table_is_refused_by_column_and_row(table, message):
    with pytest.raises(InputError, match=message):
        projection.by_age(table, M=0.3)


def test_a_length_past_l_inf_is_refused_by_column_and_row():
    with pytest.raises(InputError, match=r"Column 'length', row 2, reaches 60.*l_inf \(55\)"):
        projection.by_length(pd.DataFrame({"length": [20, 40, 60], "F": 1}), l_inf=55, k=0.2, M=0.3, a=1e-5)
