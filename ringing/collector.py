"""Spare large jobs Python's search for reference cycles."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_SELDOM = 500_000  # new objects


@contextmanager
def collecting_seldom() -> Iterator[None]:
    """Rows make no cycles, yet the search for them would take a fifth of the time."""
    usual = gc.get_threshold()
    gc.set_threshold(_SELDOM)
    try:
        yield
    finally:
        if usual[0] != _SELDOM:  # or else an outer block, or another thread, will put it back
            gc.set_threshold(*usual)
