"""Counts of known errors, by season and by observer."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from django.db.models import Count, QuerySet

from ringing.models import Decision, Finding, Scheme, Sighting, Status
from ringing.validation.decided import OTHER_MARK

_Kind = Finding.Kind
_UNEXPLAINED = {_Kind.IMPOSSIBLE, _Kind.UNISSUED, _Kind.POSTHUMOUS, _Kind.BEFORE_RINGING}
ERRORS = ("reversed", "impossible", "unissued", "not_alive", "corrected")
LOST = "lost"


@dataclass
class Tally:
    """`readings` leaves out unidentified sightings, which can show no error."""

    readings: int = 0
    held: int = 0
    faults: Counter[str] = field(default_factory=Counter)
    short_codes: set[str] = field(default_factory=set)

    @property
    def by_kind(self) -> list[int]:
        return [self.faults[kind] for kind in ERRORS]

    @property
    def errors(self) -> int:
        return sum(self.by_kind)

    @property
    def percent(self) -> float:
        return 100 * self.errors / max(1, self.readings)


def by_season(scheme: Scheme) -> dict[int, Tally]:
    return _tallies(Sighting.objects.filter(scheme=scheme), "date", scheme.seasons.of)


def by_observer(sightings: QuerySet[Sighting]) -> dict[int | None, Tally]:
    return _tallies(sightings, "observer", lambda observer: observer)


def _tallies(sightings: QuerySet[Sighting], column: str, key: Any) -> dict[Any, Tally]:
    tallies: dict[Any, Tally] = defaultdict(Tally)
    counts = sightings.order_by().values_list("status", column).annotate(Count("pk"))
    for status, value, count in counts:
        tally = tallies[key(value)]
        tally.readings += count * (status != Status.UNIDENTIFIED)
        tally.held += count * (status == Status.HELD)
    for value, code, fault in _faults(sightings, column):
        tallies[key(value)].faults[fault] += 1
        if fault == LOST:
            tallies[key(value)].short_codes.add(code)
    return dict(tallies)


def _faults(sightings: QuerySet[Sighting], column: str) -> Iterator[tuple[Any, str, str]]:
    """One for each faulty sighting. A reading that a curator upheld has none."""
    columns = ("sighting", f"sighting__{column}", "sighting__code")
    kinds: dict[tuple, set[str]] = defaultdict(set)
    telling = [*_UNEXPLAINED, _Kind.REVERSAL, _Kind.LOST_RING]
    findings = Finding.objects.filter(sighting__in=sightings, kind__in=telling).order_by()
    for *sighting, kind in findings.values_list(*columns, "kind"):
        kinds[tuple(sighting)].add(kind)
    decided = Decision.objects.standing().filter(sighting__in=sightings).order_by("id")
    upheld = {}
    for *sighting, action, bird, fitted, overruled in decided.values_list(
        *columns, "action", "bird", "fitted", "overruled"
    ):
        as_read = action == Decision.Action.ACCEPT and OTHER_MARK not in overruled
        if bird is not None:
            upheld[tuple(sighting)] = as_read or bird == fitted
            if fitted not in (None, bird):
                kinds[tuple(sighting)].add("corrected")
    for row, found in kinds.items():
        is_explained = not found & _UNEXPLAINED
        if _Kind.LOST_RING in found:
            fault = LOST
        elif _Kind.REVERSAL in found and not is_explained:
            fault = "reversed"
        elif _Kind.IMPOSSIBLE in found:
            fault = "impossible"
        elif _Kind.UNISSUED in found:
            fault = "unissued"
        elif upheld.get(row) or (is_explained and "corrected" not in found):
            continue
        else:
            fault = "corrected" if is_explained else "not_alive"
        yield row[1], row[2], fault
