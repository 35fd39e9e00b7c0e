from math import exp, log

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from workbench import InputError, mortality

TRAITS = {
    "l_inf": 19.8,
    "w_inf": 17.3,
    "k": 0.57,
    "t0": -0.9,
    "b": 3.3,
    "t_max": 5.5,
    "t_mat": 0.5,
    "temperature": 19,
    "length": 10,
}
FSA_NAMES = {
    "PaulyL": "pauly_1980_length", "PaulyW": "pauly_1980_weight", "HoenigO": "hoenig_1983_all_taxa",
    "HoenigOF": "hoenig_1983_fish", "HoenigO2F": "hoenig_1983_geometric", "JensenK1": "jensen_1996_growth",
    "Gislason": "gislason_2010", "AlversonCarney": "alverson_carney_1975", "Charnov": "charnov_2013",
    "ZhangMegreyD": "zhang_megrey_2006_pelagic", "RikhterEfanov1": "rikhter_efanov_1976",
    "RikhterEfanov2": "rikhter_efanov_1976_growth", "HoenigNLS": "then_2015_longevity",
    "HewittHoenig": "hewitt_hoenig_2005", "PaulyLNoT": "then_2015_growth", "QuinnDeriso": "tanaka_1960",
    "PetersonWroblewski": "peterson_wroblewski_1984_dry",
}  # fmt: skip


def test_the_values_of_fsa_and_kenchington(outside):
    cases = pd.read_csv(outside / "mortality_values.csv")
    offered = cases[cases.method_fsa_name.isin(FSA_NAMES)].reset_index(drop=True)
    assert cases.thesis_eq.count() == offered.thesis_eq.count()
    names = ["t_max", "l_inf", "w_inf", "k", "t0", "b", "t_mat", "temperature", "length", "surviving_share"]
    ours = mortality.estimate_many(offered.iloc[:, 3:13].set_axis(names, axis=1).eval("dry_weight = w_inf"))
    for row, case in offered.iterrows():
        assert ours.at[row, FSA_NAMES[case.method_fsa_name]] == pytest.approx(
            case.expected_M_per_yr, abs=case.abs_tol
        ), case


def test_all_thirty_equations_are_there_and_work():
    table = mortality.estimate(**TRAITS, l_mat=11, t_c=1, sample_size=200, gsi=0.2, dry_weight=1)
    assert set(table.equation.dropna()) == set(range(1, 31))
    assert list(table.index) == list(mortality.estimators().index)
    assert set(table.index[table.kind == "Z"].str.split("_").str[0]) == {"bayliff", "hoenig", "kenchington"}


def test_formulas_meet_their_identities_and_limits():
    M = mortality.estimate(**TRAITS | {"t0": 0}, l_mat=19.8 * (1 - exp(-0.57 * 0.5)), t_c=1, sample_size=200).M
    assert M.roff_1984_length == pytest.approx(M.groeneveld_2000) == pytest.approx(M.roff_1984)
    assert M.sekharan_1975 == pytest.approx(M.tanaka_1960, rel=0.002)
    assert log(400 * (1 - exp(-M.kenchington_2013)) + 1) / M.kenchington_2013 + 1 == pytest.approx(5.5)
    assert M.lorenzen_1996 == pytest.approx(3 * (17.3 * (10 / 19.8) ** 3.3) ** -0.288)
    slow = mortality.estimate(k=1e-6, t_mat=4).M
    assert slow.roff_1984 == pytest.approx(slow.roff_1984_simple, rel=1e-5)


def test_chen_and_watanabe_is_a_smooth_bathtub():
    curve = mortality.by_age(np.linspace(0.5, 16, 400), l_inf=100, k=0.2, t0=-1).chen_watanabe_1989
    assert curve.iloc[0] == pytest.approx(0.2 / (1 - exp(-0.3)))
    assert curve.diff().abs().loc[5:].max() < 0.002
    assert 0 < curve.argmin() < 399


@given(
    st.fixed_dictionaries(
        {"k": st.floats(0.005, 5)},
        optional={"l_inf": st.floats(2, 900), "t0": st.floats(-8, 8), "b": st.floats(2, 4), "t_max": st.floats(41, 500),
                  "t_mat": st.floats(0.1, 40), "temperature": st.floats(-2, 40), "length": st.floats(0.1, 900)},
    )
)  # fmt: skip
def test_no_estimate_is_negative_or_undefined_and_none_is_unaccounted_for(traits):
    table = mortality.estimate(**traits)
    assert (table.M > 0).all()
    assert np.isfinite(table.M).all()
    assert sorted([*table.index, *mortality.left_out(**traits).index]) == sorted(mortality.estimators().index)


def test_reasons_and_notes():
    reasons = mortality.left_out(t_mat=30, l_inf=100, k=0.1, temperature=-1)
    assert "not positive" in reasons.rikhter_efanov_1976
    assert "undefined" in reasons.pauly_1980_length
    assert reasons.tanaka_1960 == "needs t_max"
    assert "4–30" in mortality.estimate(l_inf=30, k=0.5, temperature=32).note.pauly_1980_length


def test_the_summary_gives_many_near_duplicates_one_vote():
    table = mortality.estimate(t_max=5, k=0.1, gsi=0.2)
    summary = mortality.summarise(table)
    assert summary.estimators.longevity > 7
    assert summary.M.overall == table.M.hamel_2015  # the middle family, though it is one formula
    pd.testing.assert_series_equal(
        mortality.summarise(pd.concat([table, table.query("family == 'longevity'")])).M, summary.M
    )


def test_bad_traits_are_named():
    with pytest.raises(InputError, match=r"l_mat is 35.*l_inf \(27.18\)"):
        mortality.estimate(l_inf=27.18, l_mat=35, k=0.5)
    with pytest.raises(InputError, match=r"Row 1: k is -0\.2"):
        mortality.estimate_many(pd.DataFrame({"species": ["a", "b"], "k": [0.3, -0.2]}))
    with pytest.raises(TypeError, match="linf"):
        mortality.estimate(linf=20, k=0.5)
