"""Every tolerance can fail, and no value is counted as an independent test twice."""

from dataclasses import replace

import pandas as pd
import pytest

from workbench import pirarucu, published, santos
from workbench.climate import _stocks, warming

every_table = pytest.mark.parametrize("name", published.COMPARED)


def accepts(values, wrong):
    return (values.lowest <= wrong) & (wrong <= values.highest)


@pytest.mark.slow
@every_table
def test_no_value_would_pass_with_the_wrong_sign_or_as_zero_or_doubled(name, compared):
    values = compared(name).values.query("printed != 0")
    for factor in (-1, 0, 2):
        assert values[accepts(values, factor * values.printed)].empty, factor


@pytest.mark.slow
@every_table
def test_no_constant_passes_a_column(name, compared):
    for quantity, column in compared(name).values.query("evidence == 'independent'").groupby("quantity"):
        if column.printed.nunique() >= 3:
            assert column.lowest.max() > column.highest.min(), quantity


@pytest.mark.parametrize("name", ["anjos2017-A.1", "anjos2017-A.2"])
def test_the_best_constant_misses_most_longevities(name, compared):
    longevities = compared(name).values.query("quantity == 'longevity'")
    assert max(accepts(longevities, years).mean() for years in range(50)) < 1 / 3


@pytest.mark.parametrize("name", ["campos2021-II.4", "campos2021-III.2", "campos2021-III.3"])
def test_with_no_warming_every_independent_value_under_a_scenario_is_caught(name, monkeypatch):
    monkeypatch.setattr(_stocks, "warming", lambda _: warming(None))
    comparison = published.compare(name)
    warmed = comparison.values.query("evidence == 'independent' and case.str.contains('RCP')")
    assert len(warmed) > 30
    assert warmed[warmed.agrees].empty
    assert not comparison.failures.empty


def test_eigenvalues_of_the_wrong_sign_all_fail(monkeypatch):
    def flipped(lake, equilibria=pirarucu.equilibria):
        table = equilibria(lake)
        return table.assign(eigenvalues=[[-value.conjugate() for value in row] for row in table.eigenvalues])

    monkeypatch.setattr(pirarucu, "equilibria", flipped)
    values = published.compare("coutinho2008-6.4").values.query("quantity.str.startswith('λ')")
    assert values.printed.abs().min() == 0.004
    assert set(values.outcome) == {"fails"}


def test_the_printed_asymptotic_length_fails_the_pintado(monkeypatch):
    monkeypatch.setattr(santos, "PINTADO", replace(santos.PINTADO, l_inf=149.7))
    assert published.compare("anjos2013-3").failures.quantity.tolist().count("catch") == 3


@pytest.mark.slow
def test_no_computed_number_is_counted_twice_as_independent(compared):
    values = published.Summary(tuple(map(compared, published.COMPARED))).values.query("evidence == 'independent'")
    values = values[values.ours % 1 != 0]  # whole years and papers coincide by chance
    same = pd.DataFrame({"source": values.table.str.partition("-")[0], "ours": values.ours.map("{:.9g}".format)})
    assert values[same.duplicated(keep=False).to_numpy()].empty
