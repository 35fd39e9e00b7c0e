"""The course as people meet it: its notebooks, their copies and translations, and how a report sets their panels."""
