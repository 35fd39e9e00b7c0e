from dataclasses import replace

import pandas as pd

from workbench import cli, published, santos
from workbench.published import _scoreboard


def test_it_scores_the_tables_and_writes_each_value(tmp_path, capsys):
    assert cli.main(["reproduce", "anjos2017-5.3", "sparre1997-8.4", f"--csv={tmp_path / 'all.csv'}"]) == 0
    printed, values = capsys.readouterr().out, pd.read_csv(tmp_path / "all.csv").query("table == 'anjos2017-5.3'")
    comparison = published.compare("anjos2017-5.3")
    assert values.printed.tolist() == comparison.values.printed.tolist()
    assert all(text in printed for text in [*comparison.exceptions, f"{comparison.summary['worst']:.2%}", "2 tables"])


def test_a_wrong_model_fails_the_command(monkeypatch, capsys):
    monkeypatch.setattr(santos, "BARBADO", replace(santos.BARBADO, beta=2.5))
    assert cli.main(["reproduce", "anjos2017-5.1"]) == 1
    assert "FAILS" in capsys.readouterr().out


def test_all_five_publications_are_scored_and_a_wrong_name_is_refused(capsys):
    assert sorted(_scoreboard.chosen([])) == sorted(published.COMPARED)
    assert len({name.partition("-")[0] for name in published.COMPARED}) == 5
    assert cli.main(["reproduce", "anjos"]) == 1
    assert "anjos2017-5.3" in capsys.readouterr().err
