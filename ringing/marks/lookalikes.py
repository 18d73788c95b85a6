"""The chance that one code is read as another."""

import math
import string
from collections.abc import Iterable, Mapping
from functools import cache, cached_property
from itertools import permutations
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
    forms,
    shape,
    slots,
)

# Chances for one reading. Reversals and symbols are of the size that Ebbinge et al. (1991) found.
_SYMBOL_RATE = 0.012  # that a symbol is read as any other
_COLOUR_RATE = 0.003  # that a colour is taken for a certain look-alike
_RATES = {MIRROR: 0.012, ORDER: 0.0003, MISSED: 0.001, EXTRA: 0.0003, LOST: 0.005}
_UNRELATED = 1e-8
_CONTRAST = 22  # how much oftener look-alikes are confused than other pairs
_SHAPE = 2  # of the gamma distribution of rates within each of those two classes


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
        self.seen = {slip: n for slip, n in (seen or {}).items() if slip.kind in self.alphabet}
        self.rate = cache(self._rate)
        self._sources = cache(self._find_sources)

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
        notation, near = self.notation, dict[str, Route]()

        def add(kind: str, codes: Iterable[str]) -> None:
            near.update(dict.fromkeys(codes, Route(_RATES[kind], (Slip(kind),))))

        if reading.mark is not None:
            values = [value for _, value in self._values(reading)]
            for kind, written in self._forms(reading).items():
                codes = [form.format(*values) for form in written]
                if kind == MISSED:
                    codes = [c.replace(BLANK, s) for c in codes for s in self.alphabet[SYMBOL]]
                if kind != SYMBOL:
                    add(kind, codes)
        add(LOST, notation.completions(reading))
        near.update(self.substitutes(reading))
        add(MIRROR, [reading.mirror_code] if reading.mirror_code else [])
        near.pop(reading.code, None)
        return near

    def substitutes(self, reading: Reading) -> dict[str, Route]:
        """The codes that differ from it in one colour or symbol."""
        kinds = self._values(reading)
        if reading.mark is None:  # the number of a metal ring
            code = reading.code
            blanks = [code[:at] + BLANK + code[at + 1 :] for at in range(min(len(code), 20))]
        else:
            values = [value for _, value in kinds]
            blanks = [form.format(*values) for form in self._forms(reading)[SYMBOL]]
        return {
            blank.replace(BLANK, worn): route
            for (kind, value), blank in zip(kinds, blanks, strict=False)
            for worn, route in self._sources(kind, value)
        }

    def _forms(self, reading: Reading) -> dict[str, list[str]]:
        assert reading.mark is not None
        return forms(self.notation, shape(reading.mark))

    def _values(self, reading: Reading) -> list[tuple[str, str]]:
        if reading.mark is None:
            return [(SYMBOL, symbol) for symbol in reading.code]
        return [(slot.kind, value) for slot, value in slots(reading.mark).items()]

    def _find_sources(self, kind: str, read: str) -> list[tuple[str, Route]]:
        slips = (Slip(kind, worn, read) for worn in self.alphabet[kind] if worn != read)
        return [(slip.worn, Route(self.rate(slip), (slip,))) for slip in slips]

    def _rate(self, slip: Slip) -> float:
        """The posterior mean. Two values either look alike or do not; the table is the prior.

        So a slip that is seen once by chance counts for little, and one seen often for much.
        """
        kind, worn, read = slip
        if kind not in self.alphabet:
            return _RATES[kind]
        one_way = self.seen.get(slip, 0)
        both_ways = one_way + self.seen.get(Slip(kind, read, worn), 0)
        ways = 1 + (read in self.alphabet[kind])
        exposure = ways * self._readings / len(self.alphabet[kind])
        alike, high = self._prior(slip), self._alike_rate[kind]
        logs, means = [], []
        for prior, mean in ((alike, high), (1 - alike, high / _CONTRAST)):
            scale = _SHAPE / mean + exposure
            logs.append(
                math.log(prior) - _SHAPE * math.log(mean * scale) - both_ways * math.log(scale)
            )
            means.append((_SHAPE + both_ways) / scale)
        weights = [math.exp(log - max(logs)) for log in logs]
        rate = sum(w * mean for w, mean in zip(weights, means, strict=True)) / sum(weights)
        # Looking alike goes both ways, though not always equally.
        direction = (2 * one_way + 8) / (both_ways + 8) if ways == 2 else 1
        return min(rate * direction, 0.5 / len(self.alphabet[kind]))

    def _prior(self, slip: Slip) -> float:
        if slip.kind == SYMBOL:
            return resemblance.of_symbols(slip.worn, slip.read)
        name = self.notation.colour_name
        return resemblance.of_colours(name(slip.worn), name(slip.read))

    @cached_property
    def _alikes(self) -> dict[str, float]:
        """How many look-alikes a symbol or a colour has, with the others counted as fractions."""
        return {
            kind: sum(
                (alike := self._prior(Slip(kind, *pair))) + (1 - alike) / _CONTRAST
                for pair in permutations(values, 2)
            )
            / max(1, len(values))
            for kind, values in self.alphabet.items()
        }

    @cached_property
    def _alike_rate(self) -> dict[str, float]:
        return {SYMBOL: _SYMBOL_RATE / max(1, self._alikes[SYMBOL]), COLOUR: _COLOUR_RATE}

    @cached_property
    def _readings(self) -> float:
        """How many readings the slips seen would take, so that only their shares matter."""
        seen = sum(n for slip, n in self.seen.items() if slip.read in self.alphabet[slip.kind])
        return seen / (_SYMBOL_RATE + _COLOUR_RATE * self._alikes[COLOUR])
