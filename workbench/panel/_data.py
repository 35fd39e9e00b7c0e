"""The numbers behind a figure, as a tidy table."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection, PolyCollection, QuadMesh
from matplotlib.container import BarContainer
from matplotlib.figure import Figure

from workbench._text import in_english


def plotted_data(figure: Figure) -> pd.DataFrame:
    """A row per plotted point: its plot, series, x and y with their names, and z for maps and 3-D plots."""
    tables = [
        pd.DataFrame(dict(zip("xyz", map(np.ravel, columns), strict=False)))
        .dropna()
        .assign(
            plot=place,
            series=str(name).lstrip("_"),
            x_name=in_english(ax.get_xlabel()),
            y_name=in_english(ax.get_ylabel()),
        )
        for place, ax in enumerate(figure.axes, start=1)
        for name, columns in _series(ax)
        if not str(name).startswith("_child")  # unnamed marks are decoration
    ]
    columns = ["plot", "series", "x_name", "x", "y_name", "y", "z"]
    table = pd.concat(tables, ignore_index=True) if tables else pd.DataFrame()
    return table.reindex(columns=columns if "z" in table else columns[:-1])


def _series(ax: Axes) -> Iterator[tuple[object, Any]]:
    for line in ax.lines:
        if hasattr(line, "get_data_3d"):
            yield line.get_label(), line.get_data_3d()
        elif line.get_transform() == ax.transData:
            yield line.get_label(), np.transpose(line.get_xydata())
    for bars in ax.containers:
        if isinstance(bars, BarContainer):
            places, sizes = np.transpose([bar.get_center() for bar in bars]).reshape(2, -1), bars.datavalues
            yield bars.get_label(), (sizes, places[1]) if bars.orientation == "horizontal" else (places[0], sizes)
    for collection in ax.collections:
        if isinstance(collection, QuadMesh):
            corners = np.asarray(collection.get_coordinates())
            middles = (corners[1:, 1:] + corners[:-1, :-1]) / 2
            values: Any = np.ma.filled(np.ma.asarray(collection.get_array(), float), np.nan)
            yield collection.get_label(), (middles[..., 0], middles[..., 1], values)
        elif isinstance(collection, PathCollection):
            yield collection.get_label(), np.transpose(collection.get_offsets())
        elif isinstance(collection, PolyCollection) and collection.get_transform() == ax.transData:
            for path in collection.get_paths():
                yield collection.get_label(), np.transpose(path.vertices)
