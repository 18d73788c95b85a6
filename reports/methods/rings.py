"""The loss of colour rings, from sightings of birds that have one of two left."""

import datetime
from collections import defaultdict

from django.db.models import Count, Max

from estimators import classical
from reports.methods.errors import of_whole_scheme
from reports.methods.method import EBBINGE, Inputs, Method, calling, need, showing
from reports.methods.readings import Fault, colour_rings
from reports.methods.records import Records
from ringing.models import Status

_NEARLY_ALL = 0.9


def _ring_loss(records: Records) -> Inputs:
    readings, read = records.readings, records.readings.notation.read
    marked: dict[int, datetime.date] = {}
    for worn in readings.worn:
        if worn.code in readings.issued and colour_rings(readings.issued[worn.code]) == 2:
            marked[worn.bird] = min(worn.start, marked.get(worn.bird, worn.start))
    everyone = {worn.bird for worn in readings.worn if worn.code in readings.issued}
    need(
        marked and len(marked) >= _NEARLY_ALL * len(everyone),
        "This needs a scheme whose birds wear two colour rings each.",
    )
    one_ring = sum(
        row.fault == Fault.LOST_RING
        and row.status in (Status.HELD, Status.UNIDENTIFIED)
        and colour_rings(row.reading) == 1
        for row in readings.faulty
    )
    two_rings, days = 0, defaultdict[int, int](int)
    accepted = readings.sightings.filter(status=Status.ACCEPTED).order_by()
    for bird, code, count, last in accepted.values_list("bird", "code").annotate(
        Count("pk"), Max("date")
    ):
        if bird not in marked:
            continue
        if (rings := colour_rings(read(code))) == 1:
            one_ring += count
        elif rings == 2:
            two_rings += count
            days[bird] = max(days[bird], (last - marked[bird]).days)
    need(any(days.values()), "No bird has been seen since it was given its two colour rings.")
    return {
        "years": [sum(days.values()) / 365.25],
        "birds": [len(marked)],
        "two_rings": [two_rings],
        "one_ring": [one_ring],
        "population": ["all"],
        "notes": of_whole_scheme(records),
    }


METHODS = {
    "ring-loss": Method(
        title="Loss of colour rings",
        citation=EBBINGE,
        topic="quality",
        caveat="It is too low if one-ring birds go unreported, and while most birds are alive.",
        collect=_ring_loss,
        compute=calling(classical.ring_loss),
        summary=showing(
            ("loss", "Rings lost in a year", "all birds", "rate"),
            ("identity_loss", "Birds that lose their identity in a year", "all birds", "rate"),
        ),
    ),
}
