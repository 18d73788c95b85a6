"""Keeping linear algebra on one thread.

The engine's matrices are small. OpenBLAS still shares them among threads that spin while they
wait, which made fits five times slower whenever another process wanted a core.
"""

import ctypes
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from importlib import import_module
from threading import Lock

_lock = Lock()
_waiting: list[int] = []  # for each fit under way, the thread count from before the first


@cache
def _controls() -> tuple[Callable[[], int], Callable[[int], None]]:
    """The getter and setter of the OpenBLAS in numpy's wheels. Any other library is left alone."""
    try:
        library = ctypes.CDLL(import_module("numpy._core._multiarray_umath").__file__)
        return library.scipy_openblas_get_num_threads64_, library.scipy_openblas_set_num_threads64_
    except (ImportError, OSError, AttributeError):
        return lambda: 1, lambda count: None


@contextmanager
def one_thread() -> Iterator[None]:
    get, set_count = _controls()
    with _lock:
        _waiting.append(_waiting[0] if _waiting else get())
        set_count(1)
    try:
        yield
    finally:
        with _lock:
            before = _waiting.pop()
            if not _waiting:
                set_count(before)
