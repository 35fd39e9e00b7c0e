"""A column of classes that are written by their limits, such as "10-12"."""

import math
from typing import Any, NamedTuple

import numpy as np

from workbench._text import InputError, assumption, listed
from workbench.reading._cells import class_limits


class Ranges(NamedTuple):
    """Each cell's ``lower`` limit, and the ``limits`` of the closed classes, each reaching to the start of the next."""

    lower: dict[Any, float]
    limits: list[tuple[float, float]]
    spans: dict[Any, float]  # as written
    notes: list[str]

    @classmethod
    def among(cls, cells: list[Any]) -> "Ranges | None":
        """None unless these distinct cells are classes. A lone "10-12" among plain numbers is a slip."""
        written = {cell: found for cell in cells[:500] if (found := class_limits(cell))}
        closed = {cell: limits for cell, limits in written.items() if math.isfinite(limits[1] - limits[0])}
        singles = {cell: lower for cell, (lower, upper) in written.items() if math.isnan(upper)}
        are_apart = not any(low <= size < high for size in singles.values() for low, high in closed.values())
        if len(cells) > 500 or not (2 * len(closed) > len(cells) or (len(closed) > 1 and are_apart)):
            return None
        lowers, uppers = np.transpose(sorted(set(closed.values())))
        gaps = lowers[1:] - uppers[:-1]
        gap = gaps.min() if len(gaps) and 0 < gaps.min() <= 1.001 else 0  # as in 11-15, 16-20
        limits = [(float(low), round(float(high + gap), 9)) for low, high in zip(lowers, uppers, strict=True)]
        (first, _), width = limits[0], limits[-1][1] - limits[-1][0]
        lower = {cell: low for cell, (low, _) in closed.items()}
        lower |= {cell: max(2 * first - limits[0][1], 0) for cell, (low, _) in written.items() if low == -math.inf}
        for cell, size in singles.items():
            lower[cell] = round(limits[-1][0] + width * math.floor((size - limits[-1][0]) / width + 1e-9), 9)
        loose = [cell for cell in lower if cell not in closed]
        limits = sorted({*limits, *((lower[cell], lower[cell] + width) for cell in singles)})
        notes: list[str] = (
            [assumption("{cells} are put in classes like the others.", cells=listed(loose))] if loose else []
        )
        spans = {cell: high - low for cell, (low, high) in closed.items()} | dict.fromkeys(singles, 0.0)
        return cls(lower, limits, spans, notes)

    def require_even(self, title: str) -> None:
        if np.ptp(list(self.spans.values())) > 1e-9:
            raise InputError(
                "Column {text!r} has classes of unequal width: {spans}. Give each age its own row, or pool the oldest "
                'as a plus group, such as "7+".',
                text=title,
                spans=listed(self.spans),
            )
