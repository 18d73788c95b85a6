"""Store sightings, from a file or from the form."""

from collections.abc import Sequence
from uuid import UUID

from ringing.models import Scheme, Sighting, User
from ringing.services.checks import check_sightings
from ringing.services.recorder import Recorder
from ringing.services.rows import Entry, SightingRow
from ringing.services.writing import Origin, writing


def store_sightings(
    scheme: Scheme, entries: Sequence[Entry[SightingRow]], origin: Origin
) -> dict[int, str]:
    """No sighting is refused: a doubtful one is held."""
    with writing(scheme):
        recorder = Recorder(scheme, origin)
        sightings = [recorder.build(Sighting, entry) for entry in entries]
        origin.create(sightings)
        check_sightings(scheme, [sighting.pk for sighting in sightings])
    return {}


def submit_sighting(
    scheme: Scheme, row: SightingRow, user: User | None = None, token: UUID | None = None
) -> Sighting:
    """Store and check one sighting. Sending it again returns the one that is stored."""
    fingerprint = row.fingerprint()
    with writing(scheme):
        alike = list(Sighting.objects.filter(scheme=scheme, fingerprint=fingerprint))
        for earlier in alike:
            if not scheme.notation.read(row.reading).is_anonymous or (
                token and earlier.token == token
            ):
                return earlier
        if token and Sighting.objects.filter(token=token).exists():
            token = None  # the form was reopened with Back and filled in for another bird
        origin = Origin(user)
        entry = Entry(row, fingerprint, 1 + max((s.occurrence for s in alike), default=0))
        sighting = Recorder(scheme, origin).build(Sighting, entry, token=token)
        origin.create([sighting])
        check_sightings(scheme, [sighting.pk])
    sighting.refresh_from_db()
    return sighting
