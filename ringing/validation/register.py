"""Who wore which code and when, read from the database as it is needed."""

import datetime
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db.models import QuerySet, Value

from ringing.batches import batches
from ringing.dates import Span
from ringing.marks import Mark, Reading
from ringing.models import Bird, ColourCombination, Ring, Scheme

_LIFE = ("id", "label", "ringed_on", "ringed_precision", "died_by")


@dataclass(frozen=True, slots=True)
class Life:
    bird: int
    label: str
    ringed_on: datetime.date
    ringed_precision: str
    died_by: datetime.date | None

    def dead_before(self, span: Span) -> bool:
        return self.died_by is not None and self.died_by < span.earliest

    def ringed_after(self, span: Span) -> bool:
        return Span.of(self.ringed_on, self.ringed_precision).earliest > span.latest


@dataclass(frozen=True, slots=True)
class Wearer:
    life: Life
    worn_from: datetime.date
    worn_until: datetime.date | None
    fitted_when_young: bool

    def wore_during(self, span: Span) -> bool:
        return self.worn_from <= span.latest and (
            self.worn_until is None or span.earliest <= self.worn_until
        )


class Register:
    """Remembers what it has read, so make a new one after the register changes."""

    def __init__(self, scheme: Scheme) -> None:
        self.scheme = scheme
        self.notation = scheme.notation
        self._by_code: dict[str, list[Wearer]] = {}
        self._by_ring: dict[str, list[Wearer]] = {}
        self._lives: dict[int, Life] = {}

    def prefetch(self, readings: Iterable[Reading]) -> None:
        """Look up many readings, and their mirror images, in a few queries."""
        codes, rings = set(), set()
        for reading in readings:
            if reading.mark is None:
                rings.add(reading.code)
            else:
                codes |= {reading.code, reading.mirror_code or reading.code}
        self._fetch(self._by_code, codes, ColourCombination.objects.all(), "code")
        numbers = Ring.objects.annotate(fitted_when_young=Value(False))
        self._fetch(self._by_ring, rings, numbers, "key")

    def wearers(self, reading: Reading) -> list[Wearer]:
        """Every bird that has worn this mark or ring, in the order in which they were given it."""
        known = self._by_ring if reading.mark is None else self._by_code
        if reading.code not in known:
            self.prefetch([reading])
        return known[reading.code]

    def living(self, reading: Reading, span: Span) -> list[Life]:
        """The birds that wore it then and are not known to have been dead."""
        wearing = (wearer.life for wearer in self.wearers(reading) if wearer.wore_during(span))
        return list(dict.fromkeys(life for life in wearing if not life.dead_before(span)))

    def life(self, bird: int) -> Life:
        if bird not in self._lives:
            self._lives[bird] = Life(*Bird.objects.values_list(*_LIFE).get(pk=bird))
        return self._lives[bird]

    def fitting(self, partial: Mark) -> list[Reading]:
        """The issued codes that a partly read mark may be."""
        found = [issued for issued in self._issued if issued.mark and partial.fits(issued.mark)]
        self.prefetch(found)
        return found

    @cached_property
    def _issued(self) -> list[Reading]:
        codes = ColourCombination.objects.filter(scheme=self.scheme).values_list("code", flat=True)
        return [self.notation.read(code) for code in sorted(set(codes.order_by()))]

    def _fetch(
        self, known: dict[str, list[Wearer]], wanted: set[str], worn: QuerySet[Any], column: str
    ) -> None:
        for codes in batches(code for code in wanted if code not in known):
            known.update({code: [] for code in codes})
            rows = worn.filter(scheme=self.scheme, **{f"{column}__in": codes}).values_list(
                column,
                "worn_from",
                "worn_until",
                "fitted_when_young",
                *(f"bird__{f}" for f in _LIFE),
            )
            for code, start, end, young, *life in rows:
                known[code].append(Wearer(Life(*life), start, end, young))
            for code in codes:
                known[code].sort(key=lambda wearer: (wearer.worn_from, wearer.life.label))
