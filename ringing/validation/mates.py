"""Who is paired with whom, from the table of pairs and from mates named in sightings."""

import datetime
from collections import defaultdict
from dataclasses import dataclass

from ringing.dates import Span
from ringing.validation.register import Register
from ringing.validation.timeline import Met, Timeline, independent

CONFIRMED_BY = 2  # independent reports
_OUTWEIGHED_BY = 10  # times as many reports of another mate, before and after
_BEFORE, _AFTER = datetime.timedelta(180), datetime.timedelta(730)  # a bond outlasts its reports


@dataclass(frozen=True, slots=True)
class Pairing:
    mate: int
    first: datetime.date
    last: datetime.date
    reports: int
    is_recorded: bool  # it is in the table of pairs

    def outweighs(self, other: "Pairing") -> bool:
        """The same misreading can be made twice, in the middle of a well-known bond."""
        return (
            not other.is_recorded
            and self.reports >= _OUTWEIGHED_BY * other.reports
            and self.first <= other.first
            and other.last <= self.last
        )

    @property
    def in_words(self) -> str:
        if self.is_recorded and self.reports < CONFIRMED_BY:
            return "is on record as paired with"
        return f"has been seen {'once' if self.reports == 1 else f'{self.reports} times'} with"


class Mates:
    """One bird's partners, as its own reports tell."""

    __slots__ = ("_register", "confirmed", "reported")

    def __init__(self, timeline: Timeline, register: Register) -> None:
        self._register = register
        reports: dict[int | None, list[Met]] = defaultdict(list)
        for seen in timeline.sightings:
            reports[seen.named_mate].append(seen)
        for seen in timeline.as_mate:
            reports[seen.named].append(seen)
        recorded: dict[int, list[datetime.date]] = defaultdict(list)
        for mate, span in timeline.pairs:
            recorded[mate] += [span.earliest, span.latest]

        self.reported: dict[int, Pairing] = {}
        for mate in {*filter(None, reports), *recorded}:
            dates = [met.date for met in reports[mate]] + recorded.get(mate, [])
            count = independent(reports[mate])
            self.reported[mate] = Pairing(mate, min(dates), max(dates), count, mate in recorded)
        self.confirmed = {
            mate: pairing
            for mate, pairing in self.reported.items()
            if (pairing.is_recorded or pairing.reports >= CONFIRMED_BY)
            and not any(other.outweighs(pairing) for other in self.reported.values())
        }

    def on(self, date: datetime.date) -> Pairing | None:
        """The bond to be expected then: one that spans the date, or the last, or the next."""
        life, day = self._register.life, Span(date, date)

        def distance(bond: Pairing) -> tuple:
            gap = max(bond.first - date, date - bond.last, datetime.timedelta(0))
            return bond.first > date, gap, -bond.reports, life(bond.mate).label

        bonds = (
            bond
            for bond in self.confirmed.values()
            if bond.first - _BEFORE <= date <= bond.last + _AFTER
            and not life(bond.mate).dead_before(day)
            and not life(bond.mate).ringed_after(day)
        )
        return min(bonds, key=distance, default=None)

    def next_after(self, bond: Pairing, partner: int) -> datetime.date | None:
        """When the bird was first reported with another than `partner`, once the bond was over."""
        later = (p for p in self.confirmed.values() if p.mate != partner and p.last > bond.last)
        return min((max(p.first, bond.last) for p in later), default=None)
