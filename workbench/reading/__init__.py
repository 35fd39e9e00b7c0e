"""Users' files in, clean tables out."""

from workbench.reading._table import read_table

__all__ = ["read_table"]
