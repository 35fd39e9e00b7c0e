"""A sheet with several tables one under another, each with its headings and perhaps a title, as one table."""

import re
from itertools import pairwise

import numpy as np

from workbench._text import Note, assumption, listed
from workbench.reading import _dates as dates
from workbench.reading._body import Body, body_of, laid_out
from workbench.reading._cells import class_limits
from workbench.reading._grids import Grid, Row
from workbench.reading._heading_rows import filled, head_of, title_of
from workbench.reading._options import Options
from workbench.reading._totals import without_summaries


def whole_body(name: str, grid: Grid, options: Options) -> Body:
    grid = laid_out(name, grid, options)
    head = head_of(name, grid.rows, options.header_row)
    heading_rows = _heading_rows(grid.rows, head.first, head.last)
    if len(heading_rows) < 2:
        return without_summaries(body_of(name, grid, options))
    starts = [0, *(_with_title(grid.rows, number) for number in heading_rows[1:]), max(grid.rows) + 1]
    blocks, titles = [], []
    for first, (start, stop) in zip(heading_rows, pairwise(starts), strict=True):
        rows = {number: grid.rows[number] for number in range(start, stop) if number in grid.rows}
        if max(rows) > first + head.last - head.first:
            block = body_of(name, grid._replace(rows=rows), options.updated({"header_row": first}))
            blocks.append(without_summaries(block))
            titles.append(" ".join(map(title_of, filled(rows.get(first - 1) or rows.get(first - 2, ())))))
    return _as_one(blocks, titles, heading_rows) if blocks else body_of(name, grid, options)


def _heading_rows(rows: dict[int, Row], first: int, last: int) -> list[int]:
    """The rows that open with the same word as the headings do."""
    place, word = next(((place, cell) for place, cell in enumerate(rows[first]) if cell is not None))
    if not isinstance(word, str) or class_limits(word) or len(filled(rows[first])) < 2:
        return [first]
    found = [number for number, row in rows.items() if word in row and not first < number <= last]
    found = [number for number in found if rows[number].index(word) == place and len(filled(rows[number])) > 1]
    return found if 3 * len(found) <= len(rows) and len(found) <= 500 else [first]


def _with_title(rows: dict[int, Row], number: int) -> int:
    """Where a block starts. Its title is a cell or two that stand apart from the data above, or are no data."""
    above = next((row for row in (number - 1, number - 2) if row in rows), None)
    if above is None or len(cells := filled(rows[above])) > 2:
        return number
    is_apart = above - 1 not in rows and len(cells) == 1
    is_words = isinstance(cells[0], str) and (cells[0].endswith(":") or (len(cells) == 1 and len(cells[0]) > 1))
    is_year = len(cells) == 1 and dates.year_in(title_of(cells[0])) is not None
    return above if is_apart or is_words or is_year else number


def _as_one(blocks: list[Body], titles: list[str], heading_rows: list[int]) -> Body:
    headings = list(dict.fromkeys(title for block in blocks for title in block.titles))
    cells = [np.concatenate([_column(block, title) for block in blocks]) for title in headings]
    record = blocks[0].record
    for block in blocks[1:]:
        record.captions += block.record.captions
        record.merged |= {
            title: [*record.merged.get(title, []), *spans] for title, spans in block.record.merged.items()
        }
        for note in block.record.remarks:
            record.say(note)
    record.say(Note("Rows {rows} are headings, and the tables under them are read as one.", rows=listed(heading_rows)))
    if len(set(titles)) > 1:
        heading, labels = _labels(titles)
        heading = "block" if heading in headings else heading
        headings.append(heading)
        cells.append(np.repeat(np.array(labels, object), [len(block.numbers) for block in blocks]))
        record.say(assumption("The titles of those tables are taken as a column {title!r}.", title=heading))
    return Body(headings, cells, np.concatenate([block.numbers for block in blocks]), record)


def _column(block: Body, title: str) -> np.ndarray:
    return block.cells[block.titles.index(title)] if title in block.titles else np.full(len(block.numbers), None)


def _labels(titles: list[str]) -> tuple[str, list[object]]:
    """A heading for the blocks' titles, and each one's value under it."""
    pairs = [found.groups() for title in titles if (found := re.fullmatch(r"([^:\d]+?) ?: *(.+)", title))]
    if len(pairs) == len(titles) and len({key for key, _ in pairs}) == 1:
        return pairs[0][0], [value for _, value in pairs]
    if all(days := [next(filter(dates.is_date, title.split()), None) for title in titles]):
        return "date", [*days]
    for heading, read in (("date", dates.date_in), ("year", dates.year_in)):
        if all(values := list(map(read, titles))) and len(set(values)) > 1:
            return heading, [*values]
    return "group", [title or None for title in titles]
