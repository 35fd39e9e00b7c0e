"""Users' files in, clean tables out. No other package knows headings, units, dates or layouts.

Only the names in ``__all__`` are public. The others serve the rest of Workbench, and may change.
"""

# ruff: noqa: F401
from workbench.reading._classes import Classes, age_places, even_classes, nearest_width, own_edges
from workbench.reading._description import Description
from workbench.reading._frames import is_table
from workbench.reading._glimpse import Glimpse, Seen, glimpse, stages_in
from workbench.reading._groups import column_title, is_time
from workbench.reading._headings import CATCH_WEIGHTS
from workbench.reading._hints import hints
from workbench.reading._options import MEANINGS, OPTIONS, ROLES, Option, Options
from workbench.reading._questions import Answer, answer_in_words, as_assumed, bare, with_effects
from workbench.reading._record import Record, row_of
from workbench.reading._rows import (
    Rows,
    are_means,
    by_sample,
    is_dated,
    marks_note,
    notes_for,
    options_of,
    origin_of,
    plus_length,
    record_of,
    require_rows,
    rows_of,
    sample_labels,
    split,
    undated,
    values_of,
    written_limits,
)
from workbench.reading._several import describe, describe_all, has_group, key_of, options_by_table
from workbench.reading._source import LARGEST_FILE, content_of, decode, plain, require_file, require_size
from workbench.reading._table import read_table
from workbench.reading._taking import as_table, classes, column, name_in, require, rising
from workbench.reading._template import template_bytes, write_template
from workbench.reading._units import UNIT_NAMES

__all__ = ["read_table", "write_template"]
