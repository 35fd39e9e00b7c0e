"""Sparing Python's garbage collector some useless work."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def paused() -> Iterator[None]:
    """For importing and compiling. They make many lasting objects, which the collector would search over and over."""
    if not gc.isenabled():
        yield
        return
    gc.disable()
    try:
        yield
    finally:
        if not gc.get_freeze_count():
            gc.freeze()  # this pair moves them to the oldest generation, which is seldom searched
            gc.unfreeze()
        gc.enable()
