"""Compilation with numba, cached on disk where that is possible."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

from workbench._base.collector import paused
from workbench._base.files import write_whole

F = TypeVar("F", bound=Callable[..., Any])

_OPTIONS: dict[str, Any] = {"error_model": "numpy", "nogil": True, "no_cfunc_wrapper": True}
_TESTED_NUMBA = [(0, 68)]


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
            cached.compile = paused()(cached.compile)
        return cast(F, cached)

    return decorate


def helper(function: F) -> F:
    """For a function that only compiled code calls, and that neither makes nor returns an array.

    numba would give it an entrance from Python and machine code of its own, and then optimise it again within each
    caller. A helper is only translated. It is optimised once, with the `compiled` function that needs it.
    """
    return _as_part(function, "noinline", "optsize")


def unrolled(function: F) -> F:
    """A `helper` with long loops, worth the time that it takes to compile them to do several steps at once."""
    return _as_part(function, "noinline")


def inlined(function: F) -> F:
    """A `helper` of an innermost loop, where a call would cost too much."""
    return _as_part(function, "alwaysinline")


def _as_part(function: F, *attributes: str) -> F:
    """With an untested numba, it is an ordinary compiled function, which does the same but compiles more slowly."""
    if numba.version_info.short not in _TESTED_NUMBA or getattr(numba.config, "DISABLE_JIT", False):
        return cast(F, numba.njit(**_OPTIONS, forceinline="alwaysinline" in attributes)(function))
    from workbench._base.jit_parts import as_part

    return as_part(function, *attributes)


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
