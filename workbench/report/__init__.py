"""Notebooks as self-contained web pages."""

from workbench._course.notebooks import bundled_notebooks, copy_notebooks, find_notebook
from workbench.report._build import export_all
from workbench.report._export import export
from workbench.report._folder import write_page
from workbench.report._run import ReportError

__all__ = ["ReportError", "bundled_notebooks", "copy_notebooks", "export", "export_all", "find_notebook", "write_page"]
