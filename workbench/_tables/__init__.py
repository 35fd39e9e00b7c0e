"""The reader of users' files and tables, as the rest of the package sees it. `workbench.reading` is its public face."""

from workbench._tables.cells import is_unknown
from workbench._tables.chosen import COUNT, GROUP, MEANINGS, UNUSED, column_title, glimpse, likely_role, tables_of
from workbench._tables.rows import row_numbers, row_of
from workbench._tables.samples import dates_in, dates_of_months, row_dates, sample_times, sample_titles
from workbench._tables.source import LARGEST_FILE, content_of, decode, plain, require_size
from workbench._tables.table import read_table
from workbench._tables.taking import as_table, classes, column, name_in, require, rising
from workbench._tables.template import template_bytes, write_template

__all__ = [
    "COUNT",
    "GROUP",
    "LARGEST_FILE",
    "MEANINGS",
    "UNUSED",
    "as_table",
    "classes",
    "column",
    "column_title",
    "content_of",
    "dates_in",
    "dates_of_months",
    "decode",
    "glimpse",
    "is_unknown",
    "likely_role",
    "name_in",
    "plain",
    "read_table",
    "require",
    "require_size",
    "rising",
    "row_dates",
    "row_numbers",
    "row_of",
    "sample_times",
    "sample_titles",
    "tables_of",
    "template_bytes",
    "write_template",
]
