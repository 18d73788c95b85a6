"""The numbers on metal rings."""

import re
import unicodedata

from ringing.errors import RecordError

MAX_RUN = 20_000


def ring_key(number: str) -> str:
    """What two spellings of one ring share: `L....89194`, `l 89194` and `L89194` are the same."""
    return re.sub(r"[\s.]+", "", unicodedata.normalize("NFKC", number)).upper()


def ring_range(first: str, last: str) -> list[str]:
    """The keys of a run of rings, such as `L00098` to `L00102`."""
    start, end = (re.fullmatch(r"(.*?)([0-9]+)([^0-9]*)", ring_key(n)) for n in (first, last))
    if not start or not end or start.group(1, 3) != end.group(1, 3):
        raise RecordError("The first and the last ring must differ only in their final digits.")
    numbers = range(int(start[2]), int(end[2]) + 1)
    if not 0 < numbers.stop - numbers.start <= MAX_RUN:
        raise RecordError(f"A run must go upwards, and have at most {MAX_RUN:,} rings.")
    return [f"{start[1]}{number:0{len(start[2])}}{start[3]}" for number in numbers]
