"""Files as pieces that can be sent on while the rest is still being read from the database."""

import zipfile
from collections.abc import Iterable, Iterator
from typing import IO, Any

from ringing.batches import batches

Pieces = Iterator[bytes]
Members = Iterator[tuple[str, Iterable[bytes]]]  # of a zip file: names and their content
_LINES, _BYTES = 1_000, 1 << 18  # in a piece


def encoded(lines: Iterable[str]) -> Pieces:
    return ("".join(batch).encode() for batch in batches(lines, _LINES))


def read_out(file: IO[bytes]) -> Pieces:
    """The file is closed at its end."""
    with file:
        while piece := file.read(_BYTES):
            yield piece


def zipped(members: Members, *, large: bool = False) -> Pieces:
    """Each member is read to its end before the next is asked for.

    A member may pass 2 GB only if `large`, which Java's streaming reader then cannot unpack.
    """
    packed: Any = _Packed()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in members:
            info = zipfile.ZipInfo(name)  # dated 1980
            info.compress_type, info.external_attr = zipfile.ZIP_DEFLATED, 0o600 << 16
            with archive.open(info, "w", force_zip64=large) as member:
                for piece in content:
                    member.write(piece)
                    yield packed.take()
    yield packed.take()


class _Packed:
    """Without `tell` and `seek`, so that zipfile never goes back to what has been sent."""

    def __init__(self) -> None:
        self._pieces: list[bytes] = []

    def write(self, piece: bytes) -> int:
        self._pieces.append(piece)
        return len(piece)

    def flush(self) -> None:
        pass

    def take(self) -> bytes:
        pieces, self._pieces = self._pieces, []
        return b"".join(pieces)
