"""Compilation with numba, cached on disk where that is possible."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

F = TypeVar("F", bound=Callable[..., Any])


def compiled(**options: Any) -> Callable[[F], F]:
    """``numba.njit`` with a disk cache, or without one in a read-only install."""
    options = {"error_model": "numpy", "nogil": True, **options}

    def decorate(function: F) -> F:
        try:
            cached = numba.njit(cache=True, **options)(function)
        except RuntimeError:  # numba found no folder that it may write to
            return cast(F, numba.njit(**options)(function))
        if hasattr(cached, "stats"):
            _drop_stale_indexes(function, Path(cached.stats.cache_path))
        return cast(F, cached)

    return decorate


def _drop_stale_indexes(function: Callable[..., Any], cache: Path) -> None:
    """numba's cache notices edits to a function's own file, but not to the files of those that it calls."""
    helpers = (value.py_func for value in function.__globals__.values() if hasattr(value, "py_func"))
    edited = max((Path(name).stat().st_mtime for name in {one.__code__.co_filename for one in helpers}), default=0)
    for index in cache.glob(f"{Path(function.__code__.co_filename).stem}.{function.__name__}-*.nbi"):
        with suppress(FileNotFoundError):  # another process got there first
            if index.stat().st_mtime < edited:
                index.unlink()
