"""Choose new codes from a series, as unlike the codes in use as can be."""

import math
import random
from collections.abc import Collection, Iterator
from itertools import product

import numpy as np

from ringing.errors import RecordError
from ringing.marks.lookalikes import LookAlikes
from ringing.marks.mark import UNREAD, Mark
from ringing.marks.slips import MIRROR, Slip, Slot, filled, shape, slots

MAX_CODES = 1_000
_MOST_TRIED = 200_000  # of a larger series, a sample is tried
_COMPARISONS = 50_000_000  # of free codes with codes in use


def choose(
    lookalikes: LookAlikes,
    series: str,
    count: int,
    issued: Collection[str],
    in_use: Collection[str],
) -> list[str]:
    """Codes that fill in each `?` of the series, and that neither are nor mirror `issued` ones.

    Each in turn is the one least likely to be confused with those `in_use` or already chosen.
    """
    if not 1 <= count <= MAX_CODES:
        raise RecordError(f"Ask for 1 to {MAX_CODES:,} codes at a time.")
    notation = lookalikes.notation
    base, blanks = _template(lookalikes, series)
    wanted = max(3 * count, min(5_000, _COMPARISONS // (1 + len(in_use))))
    free: dict[str, Mark] = {}
    for mark in _members(lookalikes, base, blanks):
        if (code := notation.write(mark)) in issued or notation.write(mark.mirror()) in issued:
            continue
        reading = notation.read(code)
        if not (
            reading.faults or reading.is_anonymous or any(a in issued for a in reading.aliases)
        ):
            free[code] = mark
        if len(free) == wanted:
            break

    codes = sorted(free)
    risk = _Risk(lookalikes, base, [free[code] for code in codes])
    for code in in_use:
        if worn := notation.read(code).mark:
            risk.add(worn)
    chosen: list[str] = []
    while len(chosen) < count:
        if not np.isfinite(risk.total).any():
            raise RecordError(f"{series} has room for {len(chosen)} more codes, not {count}.")
        reading = notation.read(codes[int(risk.total.argmin())])
        chosen.append(reading.code)
        risk.add(free[reading.code])
        for code in {reading.code, reading.mirror_code} & free.keys():
            risk.total[codes.index(code)] = math.inf
    return chosen


def _template(lookalikes: LookAlikes, series: str) -> tuple[Mark, list[Slot]]:
    """A member of the series, and the slots that may vary in it."""
    notation = lookalikes.notation
    first, second = (notation.read(series.replace(UNREAD, letter)).mark for letter in "QZ")
    if first is None or second is None or UNREAD not in series or shape(first) != shape(second):
        raise RecordError(
            f"Write the series as {notation.layout}, with ? for each colour or symbol to vary."
        )
    others = slots(second)
    return first, [slot for slot, value in slots(first).items() if others[slot] != value]


def _members(lookalikes: LookAlikes, base: Mark, blanks: list[Slot]) -> Iterator[Mark]:
    """In a shuffled order that is the same every time."""
    choices = [lookalikes.alphabet[slot.kind] for slot in blanks]
    chance = random.Random(0)
    if math.prod(map(len, choices)) <= _MOST_TRIED:
        members = list(product(*choices))
        chance.shuffle(members)
    else:
        members = list(zip(*(chance.choices(c, k=_MOST_TRIED) for c in choices), strict=True))
    for values in members:
        yield filled(base, dict(zip(blanks, values, strict=True)))


class _Risk:
    """For each free mark, the summed chance of being confused with the marks added so far."""

    def __init__(self, lookalikes: LookAlikes, base: Mark, free: list[Mark]) -> None:
        self.lookalikes, self.shape = lookalikes, shape(base)
        self.total = np.zeros(len(free))
        self._free = [slots(mark) for mark in free]
        self._columns: dict[tuple[Slot, str], np.ndarray] = {}

    def add(self, mark: Mark) -> None:
        for seen, chance in ((mark, 1.0), (mark.mirror(), self.lookalikes.rate(Slip(MIRROR)))):
            if shape(seen) == self.shape:
                columns = (self._column(*pair) for pair in slots(seen).items())
                self.total += math.prod(columns, start=chance)

    def _column(self, slot: Slot, value: str) -> np.ndarray:
        if (slot, value) not in self._columns:
            rate = self.lookalikes.rate
            self._columns[slot, value] = np.array([
                1.0 if (other := values[slot]) == value
                else (rate(Slip(slot.kind, value, other)) + rate(Slip(slot.kind, other, value))) / 2
                for values in self._free
            ])  # fmt: skip
        return self._columns[slot, value]
