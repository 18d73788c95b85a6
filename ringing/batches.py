"""Work through long lists a piece at a time."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TypeVar

T = TypeVar("T")


def batches(items: Iterable[T], size: int = 5_000) -> Iterator[list[T]]:
    """The default size fits in one `IN (...)` on either database."""
    iterator = iter(items)
    while batch := list(islice(iterator, size)):
        yield batch
