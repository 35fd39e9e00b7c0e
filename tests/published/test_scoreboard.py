from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

from workbench import cli, published, santos
from workbench.cli import _scoreboard


def test_it_scores_the_tables_and_writes_each_value(tmp_path, capsys):
    assert cli.main(["reproduce", "anjos2017-5.3", "sparre1997-8.4", f"--csv={tmp_path / 'all.csv'}"]) == 0
    printed, values = capsys.readouterr().out, pd.read_csv(tmp_path / "all.csv").query("table == 'anjos2017-5.3'")
    comparison = published.compare("anjos2017-5.3")
    assert values.printed.tolist() == comparison.values.printed.tolist()
    assert all(text in printed for text in [*comparison.exceptions, f"{comparison.summary['worst']:.2%}", "2 tables"])
    assert values.evidence.value_counts().to_dict() == {"independent": 45, "derived": 30}
    assert "\n45 of 46 independent values agree" in printed
    assert "0 explained, 1 unexplained" in printed


@pytest.mark.slow
def test_the_readme_and_the_manual_state_the_present_counts(compared):
    summary = published.Summary(tuple(map(compared, published.COMPARED)))
    counts, root = _scoreboard.counts(summary.values), Path(__file__).parents[2]
    readme, manual = (" ".join((root / page).read_text("utf-8").split()) for page in ("README.md", "docs/evidence.md"))
    assert set(summary.values.evidence) == {"independent", "derived", "fitted", "input"}

    agreeing, explained, unexplained, _ = counts.loc["independent"]
    assert f"{agreeing:,} of {counts.loc['independent'].sum():,} independent values" in readme
    assert f"{explained} differ for a known reason, and {unexplained} are unexplained" in readme
    for evidence, row in counts.iterrows():
        assert f"| {row.sum():,} | {row.agrees:,} | {row.explained} | {row.unexplained} |" in manual, evidence


def test_a_wrong_model_fails_the_command(monkeypatch, capsys):
    monkeypatch.setattr(santos, "BARBADO", replace(santos.BARBADO, beta=2.5))
    assert cli.main(["reproduce", "anjos2017-5.1"]) == 1
    assert "FAILS" in capsys.readouterr().out


def test_all_five_publications_are_scored_and_a_wrong_name_is_refused(capsys):
    assert sorted(_scoreboard.chosen([])) == sorted(published.COMPARED)
    assert len({name.partition("-")[0] for name in published.COMPARED}) == 5
    assert cli.main(["reproduce", "anjos"]) == 1
    assert "anjos2017-5.3" in capsys.readouterr().err
