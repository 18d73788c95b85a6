"""One observer reported the bird twice for one day and place. Analyses count it once anyway."""

import datetime
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise

from ringing.models import Finding
from ringing.validation.case import Doubt
from ringing.validation.evidence import Evidence
from ringing.validation.timeline import Seen, Timeline


def prefetch(timelines: Iterable[Timeline], evidence: Evidence) -> None:
    evidence.labels(seen for one in timelines for alike in _repeats(one) for seen in alike)


def check(timeline: Timeline, evidence: Evidence) -> Iterator[tuple[Seen, Doubt]]:
    for alike in _repeats(timeline):
        labels = evidence.labels(alike)  # not ids, which tell the order of arrival
        alike.sort(key=lambda seen: (seen.time or datetime.time(), labels[seen]))
        for earlier, seen in pairwise(alike):
            if earlier.time in (None, seen.time):
                message = "The same observer reported this bird for the same day and place."
                yield seen, Doubt(Finding.Kind.DUPLICATE, message, holds=False)


def _repeats(timeline: Timeline) -> list[list[Seen]]:
    days = defaultdict(list)
    for seen in timeline.sightings:
        days[seen.date, seen.observer, seen.site or seen.position].append(seen)
    return [alike for alike in days.values() if len(alike) > 1]
