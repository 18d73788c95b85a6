"""The bird turns up after seasons without a record. If that is wrong, survival is overstated."""

from collections.abc import Iterator
from itertools import pairwise

from ringing.dates import in_words
from ringing.models import Finding
from ringing.validation.case import Doubt
from ringing.validation.evidence import Evidence
from ringing.validation.timeline import Seen, Timeline, independent


def check(timeline: Timeline, evidence: Evidence) -> Iterator[tuple[Seen, Doubt]]:
    records, long = timeline.records, evidence.register.settings.gap_seasons
    for earlier, later in pairwise(records):
        if (missed := later.season - earlier.season - 1) < long:
            continue
        is_alone = independent(met for met in records if met.date >= later.date) == 1
        message = (
            f"The bird was last recorded on {in_words(earlier.date)}, and went unrecorded for "
            f"{missed} whole season{'s' * (missed > 1)}. "
            + ("Nothing else says that it was still alive." if is_alone else "Others confirm it.")
        )
        for seen in timeline.sightings:
            if seen.date == later.date:
                yield seen, Doubt(Finding.Kind.LONG_GAP, message, holds=False, advises=is_alone)
