import numpy as np
import pandas as pd
from matplotlib.cbook import boxplot_stats

from workbench import figures


def test_boxes_have_matplotlibs_quartiles_and_whiskers():
    values = np.random.default_rng(1).standard_t(2, 60)
    _, (ax,) = figures.new()
    figures.boxes(ax, pd.Series(values, index=[3] * 60), width=1)
    (expected,) = boxplot_stats(values)
    dots, outline, median = (np.unique(line.get_ydata()) for line in ax.lines)
    assert len(dots) == 60
    np.testing.assert_allclose(outline[:4], [expected[name] for name in ("whislo", "q1", "q3", "whishi")])
    assert median[0] == expected["med"]


def test_dollar_signs_stay_text_and_reach_the_alt_text():
    figure, (ax,) = figures.new()
    name = r"R$ \frac or US$"
    figures.curves(ax, {name: pd.Series([1, 2]), "other": pd.Series([2, 1])}, name, name, name)
    bundle, metadata = figure._repr_mimebundle_()
    assert bundle["image/png"].startswith(b"\x89PNG")
    assert metadata["image/png"]["alt"].count(name) == 4
