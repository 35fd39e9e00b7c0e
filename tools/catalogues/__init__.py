"""Keeping the gettext catalogues in step with the English: ``python -m tools.catalogues LOCALE``."""
