"""Compilation with numba, cached on disk where that is possible."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

from workbench._base.files import write_whole

F = TypeVar("F", bound=Callable[..., Any])

_OPTIONS: dict[str, Any] = {"error_model": "numpy", "nogil": True, "no_cfunc_wrapper": True}


def compiled(**options: Any) -> Callable[[F], F]:
    """``numba.njit`` with a disk cache, or without one in a read-only install."""
    options = _OPTIONS | options

    def decorate(function: F) -> F:
        try:
            cached = numba.njit(cache=True, **options)(function)
        except RuntimeError:  # numba found no folder that it may write to
            return cast(F, numba.njit(**options)(function))
        if hasattr(cached, "stats"):
            _forget_if_helpers_changed(function, cached)
        return cast(F, cached)

    return decorate


def helper(function: F, *, forceinline: bool = False) -> F:
    """For a function that only compiled code calls. It compiles sooner, as it needs no entrance from Python."""
    vars(function)["py_func"] = function  # as on a `compiled` one, so that edits to its file are noticed
    return cast(F, register_jitable(**_OPTIONS, forceinline=forceinline)(function))


def inlined(function: F) -> F:
    """A `helper` of an innermost loop, where a call would cost too much."""
    return helper(function, forceinline=True)


def pasted(function: F) -> F:
    """A short step that calls large helpers. Compiled apart from its caller, it would optimise them all once more."""
    return cast(F, numba.njit(**_OPTIONS, inline="always")(function))


def _forget_if_helpers_changed(function: Callable[..., Any], cached: Any) -> None:
    """numba's cache notices edits to a function's own file, but not to the files of those that it calls.

    So their dates are kept in a small file of ours beside the cache.
    """
    own = Path(function.__code__.co_filename)
    files = sorted(map(Path, _files_called_from(function, set()) - {function.__code__.co_filename}))
    dates = " ".join(str(file.stat().st_mtime_ns) for file in files)
    record = Path(cached.stats.cache_path) / f"{own.stem}.{function.__name__}.helpers"
    if files and (not record.exists() or record.read_text() != dates):
        with suppress(OSError):  # the next start tries again
            cached.recompile()  # with nothing yet compiled, this only empties the cache
            write_whole(record, dates.encode())


def _files_called_from(function: Callable[..., Any], found: set[str]) -> set[str]:
    """Its own file, those of the compiled functions that are named there, and so on."""
    if function.__code__.co_filename not in found:
        found.add(function.__code__.co_filename)
        for value in function.__globals__.values():
            if hasattr(value, "py_func"):
                _files_called_from(value.py_func, found)
    return found
