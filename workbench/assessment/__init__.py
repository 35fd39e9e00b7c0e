"""One stock, from its measurements or typed traits to the inputs of every model, and to advice.

Only the names in ``__all__`` are public. The others serve the form and the command, and may change.
"""

# ruff: noqa: F401
from workbench.assessment._assessment import Assessment, assessed
from workbench.assessment._choices import (
    KEYING,
    LABELS,
    PUBLISHED,
    changed_files,
    in_words,
    options_in_words,
    with_options,
    without_options,
)
from workbench.assessment._kept import NO_VERDICT
from workbench.assessment._saving import require_place
from workbench.assessment._settings import SETTINGS, Settings, checked_setting
from workbench.assessment._stock_file import pruned, read_stock, write_stock
from workbench.assessment._traits import TRAITS
from workbench.assessment._traits import checked as checked_traits

__all__ = ["TRAITS", "Assessment"]
