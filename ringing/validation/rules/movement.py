"""Two records of the bird are too far apart for the time between them."""

import datetime
from collections.abc import Iterator

from ringing.dates import in_words
from ringing.maps import kilometres
from ringing.models import Finding
from ringing.validation.case import Doubt
from ringing.validation.evidence import Evidence
from ringing.validation.timeline import Met, Position, Seen, Timeline, independent

_KM_PER_HOUR = 150  # faster than level flight with a tail wind
_LOOSE_KM = 50  # positions and times of day are not exact
_KM_PER_DEGREE = 112
_RECENT = datetime.timedelta(30)


def check(timeline: Timeline, evidence: Evidence) -> Iterator[tuple[Seen, Doubt]]:
    placed = [
        (met, position)
        for met in timeline.records
        if (position := met.position) and met.span.earliest == met.span.latest
    ]
    found: dict[Seen, list[Doubt]] = {}
    for pair in _too_far_apart(placed, evidence.register.settings.km_per_day):
        for seen, other in (pair[:2], pair[1::-1]):
            if isinstance(seen, Seen) and (doubt := _doubt(evidence, placed, seen, other, pair[2])):
                found.setdefault(seen, []).append(doubt)
    for seen, doubts in found.items():
        yield seen, max(doubts, key=lambda doubt: (doubt.holds, doubt.message))


def _too_far_apart(
    placed: list[tuple[Met, Position]], km_per_day: float
) -> Iterator[tuple[Met, Met, float]]:
    if len(placed) < 2:
        return
    norths, easts = zip(*(position for _, position in placed), strict=True)
    extent = _KM_PER_DEGREE * (max(norths) - min(norths) + max(easts) - min(easts))
    if extent <= min(km_per_day, _LOOSE_KM):
        return
    for number, (first, start) in enumerate(placed, 1):
        for index in range(number, len(placed)):
            second, end = placed[index]
            days = (second.date - first.date).days
            if days * km_per_day > extent:
                break
            allowed = km_per_day * max(days, 1)
            if not days and first.time and second.time:
                allowed = min(allowed, _LOOSE_KM + _KM_PER_HOUR * _hours(first.time, second.time))
            if allowed < extent and (distance := kilometres(start, end)) > allowed:
                yield first, second, distance


def _hours(first: datetime.time, second: datetime.time) -> float:
    return abs(first.hour - second.hour + (first.minute - second.minute) / 60)


def _doubt(
    evidence: Evidence, placed: list[tuple[Met, Position]], seen: Seen, other: Met, distance: float
) -> Doubt | None:
    """The blame goes to the one that the bird's other records support less, or else to both."""

    def support(met: Met) -> tuple[bool, int, int]:
        near = [
            m for m, at in placed if met.position and kilometres(met.position, at) < distance / 2
        ]
        recent = (m for m in near if abs(m.date - met.date) <= _RECENT)
        return met.is_certain, independent(recent), independent(near)

    if support(seen) > support(other):
        return None
    where = f"at {name}, " if (name := evidence.site_name(other)) else ""
    message = (
        f"On {in_words(other.date)} the bird was {'seen' if isinstance(other, Seen) else 'caught'} "
        f"{where}{distance:,.0f} km away. The reading, the place or the date may be wrong."
    )
    # Where both name one site only a position is wrong; and clocks are in many time zones.
    is_one_site = seen.site is not None and seen.site == other.site
    holds = not is_one_site and distance > evidence.register.settings.km_per_day
    return Doubt(Finding.Kind.MOVEMENT, message, holds, advises=True)
