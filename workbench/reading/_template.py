"""An empty spreadsheet with headings that need no guessing."""

from pathlib import Path

from workbench._base.files import write_whole
from workbench._text import InputError, Note, translated

SHEETS = {
    Note("Fish"): [
        Note("Species"),
        Note("Site"),
        Note("Date"),
        Note("Sex"),
        Note("Length (cm)"),
        Note("Weight (g)"),
        Note("Age (years)"),
        Note("Mature"),
    ],
    Note("Landings"): [Note("Year"), Note("Catch (t)"), Note("Effort")],
}
_HELP = [
    Note("Fill in what you have, and leave the rest empty. Either sheet may stay empty."),
    Note("On the first sheet, write one row for each fish that was measured, whether or not it was aged."),
    Note("Under Mature write yes or no. Leave the cell empty if you could not tell."),
    Note("For another unit, change it in the heading, as in Length (mm) or Weight (kg)."),
    Note("For tallies, add a column headed Number, with how many fish each row stands for."),
    Note("On the second sheet, write one row for each year, with no year missing. Effort may be in any one unit."),
]


def template_bytes() -> bytes:
    from io import BytesIO

    from openpyxl import Workbook, styles

    book = Workbook()
    book.remove(book.active)
    for title, headings in SHEETS.items():
        sheet = book.create_sheet(translated(title))
        sheet.append([translated(heading) for heading in headings])
        sheet.freeze_panes = "A2"
        for cell in sheet[1]:
            cell.font = styles.Font(bold=True)
            sheet.column_dimensions[cell.column_letter].width = max(14, len(str(cell.value)) + 2)
    book.worksheets[0].column_dimensions["C"].number_format = "yyyy-mm-dd"
    sheet = book.create_sheet(translated(Note("How to fill it in")))
    for line in _HELP:
        sheet.append([translated(line)])
    book.save(content := BytesIO())
    return content.getvalue()


def write_template(path: str | Path = "stock-template.xlsx") -> Path:
    """Write an empty workbook for a stock's fish and landings. A file that exists is never replaced.

    >>> from workbench import write_template
    >>> write_template("pacu.xlsx").name
    'pacu.xlsx'
    """
    if Path(path).exists():
        raise InputError("{path} exists, and would be lost. Choose another name.", path=path)
    write_whole(Path(path), template_bytes())
    return Path(path)
