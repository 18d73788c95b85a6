"""The chance that one code is read as another."""

import math
import string
from collections.abc import Mapping
from functools import cache, cached_property
from typing import NamedTuple

from ringing.marks import resemblance
from ringing.marks.notation import BLANK, Notation, Reading
from ringing.marks.slips import (
    COLOUR,
    EXTRA,
    LOST,
    MIRROR,
    MISSED,
    ORDER,
    SYMBOL,
    Slip,
    differences,
    filled,
    reordered,
    respelt,
    slots,
)

# Chances for one reading. Reversals and symbols are of the size that Ebbinge et al. (1991) found.
_SYMBOL_RATE = 0.012  # that a symbol is read as any other
_COLOUR_RATE = 0.003  # that a colour is taken for one that is very like it
_RATES = {MIRROR: 0.012, ORDER: 0.0003, MISSED: 0.001, EXTRA: 0.0003, LOST: 0.005}
_UNRELATED = 1e-8
_TABLE_WORTH = 2.0  # the default table counts as this many seen slips for each symbol and colour


class Route(NamedTuple):
    """How a code may have become the reading."""

    chance: float
    slips: tuple[Slip, ...]


class LookAlikes:
    """The default table, drawn towards the slips that have been `seen` in the scheme."""

    def __init__(self, notation: Notation, seen: Mapping[Slip, float] | None = None) -> None:
        self.notation = notation
        self.alphabet = {
            SYMBOL: list(notation.symbols or string.ascii_uppercase + string.digits),
            COLOUR: list(notation.colours),
        }
        self._seen = {slip: n for slip, n in (seen or {}).items() if slip.kind in self.alphabet}
        self.rate = cache(self._rate)
        self._sources = cache(self._find_sources)
        self._likeness = cache(self._total_likeness)

    def chance(self, worn: str, read: str) -> float:
        """The chance that a bird that wears one code is reported as the other."""
        was, seen = self.notation.read(worn), self.notation.read(read)
        if was.code != seen.code:
            return self.route(was, seen).chance
        right = 1 - _RATES[MIRROR] * bool(was.mirror_code)
        for kind, value in self._values(was):
            others = (other for other in self.alphabet[kind] if other != value)
            right *= 1 - sum(self.rate(Slip(kind, value, other)) for other in others)
        return right

    def route(self, worn: Reading, read: Reading) -> Route:
        """The likeliest way from one code to another, however far apart they are."""
        routes = [self.near(read).get(worn.code, Route(_UNRELATED, ()))]
        if worn.mark and read.mark:
            for mark, first in ((worn.mark, ()), (worn.mark.mirror(), (Slip(MIRROR),))):
                if (slips := differences(mark, read.mark)) is not None:
                    every = (*first, *slips)
                    routes.append(Route(math.prod(map(self.rate, every)), every))
        return max(routes)

    def near(self, reading: Reading) -> dict[str, Route]:
        """The codes, issued or not, that one slip would turn into this reading."""
        notation, mark = self.notation, reading.mark
        near: dict[str, Route] = {}

        def add(kind: str, codes: list[str]) -> None:
            near.update(dict.fromkeys(codes, Route(_RATES[kind], (Slip(kind),))))

        if mark is not None:
            add(ORDER, [notation.write(other) for other in reordered(mark, notation)])
            add(EXTRA, notation.remnants(reading) if notation.stacked else [])
            for kind, other in respelt(mark):
                code = notation.write(other)
                add(kind, [code.replace(BLANK, symbol) for symbol in self.alphabet[SYMBOL]])
        add(LOST, notation.completions(reading))
        near.update(self.substitutes(reading))
        add(MIRROR, [reading.mirror_code] if reading.mirror_code else [])
        near.pop(reading.code, None)
        return near

    def substitutes(self, reading: Reading) -> dict[str, Route]:
        """The codes that differ from it in one colour or symbol."""
        if (mark := reading.mark) is None:  # the number of a metal ring
            code = reading.code[:20]
            blanks = [(SYMBOL, s, code[:at] + BLANK + code[at + 1 :]) for at, s in enumerate(code)]
        else:
            blanks = [
                (slot.kind, value, self.notation.write(filled(mark, {slot: BLANK})))
                for slot, value in slots(mark).items()
            ]
        return {
            blank.replace(BLANK, worn): route
            for kind, value, blank in blanks
            for worn, route in self._sources(kind, value)
        }

    def _values(self, reading: Reading) -> list[tuple[str, str]]:
        if reading.mark is None:
            return [(SYMBOL, symbol) for symbol in reading.code]
        return [(slot.kind, value) for slot, value in slots(reading.mark).items()]

    def _find_sources(self, kind: str, read: str) -> list[tuple[str, Route]]:
        slips = (Slip(kind, worn, read) for worn in self.alphabet[kind] if worn != read)
        return [(slip.worn, Route(self.rate(slip), (slip,))) for slip in slips]

    def _rate(self, slip: Slip) -> float:
        """The mean of a Dirichlet posterior over slips, which keeps their total rate."""
        kind, worn, read = slip
        if kind not in self.alphabet:
            return _RATES[kind]
        if not self._seen:
            return self._default(slip)
        # Looking alike goes both ways, though not always equally.
        seen = 0.7 * self._seen.get(slip, 0) + 0.3 * self._seen.get(Slip(kind, read, worn), 0)
        worth = _TABLE_WORTH * sum(map(len, self.alphabet.values()))
        evidence = seen * self._total_rate * len(self.alphabet[kind])
        rate = (worth * self._default(slip) + evidence) / (worth + self._all_seen)
        return min(rate, 0.5 / len(self.alphabet[kind]))

    @cached_property
    def _all_seen(self) -> float:
        return sum(self._seen.values())

    @cached_property
    def _total_rate(self) -> float:
        """The default chance of a slip in one symbol, plus that in one colour."""
        return sum(
            self._default(Slip(kind, worn, read)) / len(values)
            for kind, values in self.alphabet.items()
            for worn in values
            for read in values
            if worn != read
        )

    def _default(self, slip: Slip) -> float:
        kind, worn, read = slip
        if kind == SYMBOL:
            return _SYMBOL_RATE * resemblance.of_symbols(worn, read) / self._likeness(worn)
        name = self.notation.colour_name
        return _COLOUR_RATE * resemblance.of_colours(name(worn), name(read))

    def _total_likeness(self, symbol: str) -> float:
        others = (other for other in self.alphabet[SYMBOL] if other != symbol)
        return max(1.0, sum(resemblance.of_symbols(symbol, other) for other in others))
