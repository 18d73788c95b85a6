"""One observer reported the bird twice for one day and place. Analyses count it once anyway."""

import datetime
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from ringing.models import Finding
from ringing.validation.case import Doubt
from ringing.validation.evidence import Evidence
from ringing.validation.timeline import Seen, Timeline


def check(timeline: Timeline, evidence: Evidence) -> Iterator[tuple[Seen, Doubt]]:
    days = defaultdict(list)
    for seen in timeline.sightings:
        days[seen.date, seen.observer, seen.site or seen.position].append(seen)
    for alike in days.values():
        if len(alike) == 1:
            continue
        # Not by id, which tells the order of arrival.
        alike.sort(key=lambda s: (s.time or datetime.time(), s.reference, s.fingerprint))
        for earlier, seen in pairwise(alike):
            if earlier.time in (None, seen.time):
                message = "The same observer reported this bird for the same day and place."
                yield seen, Doubt(Finding.Kind.DUPLICATE, message, holds=False)
