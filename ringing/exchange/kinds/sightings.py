"""Sightings: a row for each reading."""

from collections.abc import Iterator

from ringing.exchange.cells import ENCOUNTER_COLUMNS, Cells
from ringing.exchange.kinds.kind import Kind, encounter_cells
from ringing.models import Scheme, Sighting
from ringing.models.sightings import Certainty
from ringing.services.rows import SightingRow
from ringing.services.sightings import store_sightings

_CERTAINTIES = {value: value for value in Certainty.values}


def _parse(cells: Cells) -> SightingRow:
    return SightingRow(
        reading=cells.required("reading"),
        **cells.encounter(),
        reference=cells.text("reference", 100),
        time=cells.time(),
        observer=cells.text("observer"),
        mate=cells.text("mate"),
        young=cells.count("young"),
        flock_size=cells.count("flock_size", 10_000_000),
        certainty=cells.choice("certainty", _CERTAINTIES, "certain, probable or unsure") or "",
        co_observers=cells.text("co_observers"),
        first_reading=cells.text("first_reading"),
        prompted=cells.flag("prompted"),
    )


def _export(scheme: Scheme) -> Iterator[tuple[Sighting, dict[str, object]]]:
    sightings = (
        Sighting.objects.filter(scheme=scheme)
        .select_related("bird", "site", "observer")
        .prefetch_related("findings", "suggestions__bird")
        .order_by("pk")
    )
    for sighting in sightings.iterator(2_000):
        yield sighting, encounter_cells(sighting) | {
            "reading": sighting.reading,
            "reference": sighting.reference,
            "time": sighting.time,
            "observer": sighting.observer.name if sighting.observer else "",
            "mate": sighting.mate,
            "young": sighting.young,
            "flock_size": sighting.flock_size,
            "certainty": sighting.certainty,
            "co_observers": sighting.co_observers,
            "first_reading": sighting.first_reading,
            "prompted": "yes" if sighting.prompted else "",
            "ring": sighting.bird.label if sighting.bird else "",
            "status": sighting.status,
            "findings": ";".join(finding.kind for finding in sighting.findings.all()),
            "suggestions": ";".join(s.bird.label for s in sighting.suggestions.all()),
        }  # fmt: skip


_AS_REPORTED = (
    "reading", "date", "reference", "time", "observer", "site", "latitude", "longitude", "mate",
    "young", "notes", "date_precision", "flock_size", "certainty", "co_observers", "first_reading",
    "prompted",
)  # fmt: skip

SIGHTINGS = Kind(
    name="sightings",
    model=Sighting,
    columns=tuple(dict.fromkeys(_AS_REPORTED + ENCOUNTER_COLUMNS)),
    required=(("reading",), ("date", "year")),
    dates=("date",),
    parse=_parse,
    store=store_sightings,
    exported=(*_AS_REPORTED, "ring", "status", "findings", "suggestions"),
    export=_export,
    may_repeat=lambda cells, row: cells.layout.notation.read(row.reading).is_anonymous,
)
