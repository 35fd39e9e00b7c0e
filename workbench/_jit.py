"""Compilation with numba, cached on disk where that is possible."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

F = TypeVar("F", bound=Callable[..., Any])


def compiled(**options: Any) -> Callable[[F], F]:
    """``numba.njit`` with a disk cache, or without one in a read-only install."""
    options = {"error_model": "numpy", "nogil": True, **options}

    def decorate(function: F) -> F:
        try:
            return cast(F, numba.njit(cache=True, **options)(function))
        except RuntimeError:  # numba found no folder that it may write to
            return cast(F, numba.njit(**options)(function))

    return decorate
