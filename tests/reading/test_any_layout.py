"""Every layout of a sample gives the same fish, or a question whose answer does."""

import pytest
from layouts import outcome

QUICK = 24


@pytest.mark.parametrize(
    "seed", [*range(QUICK), *(pytest.param(n, marks=pytest.mark.slow) for n in [*range(QUICK, 400), 611, 693, 100_877])]
)
def test_no_layout_gives_other_fish_in_silence(seed, tmp_path):
    assert outcome(seed, tmp_path) in ("right", "right, with a question", "answerable")
