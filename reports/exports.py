"""Encounter histories as files for other programs."""

from collections.abc import Iterator, Sequence

from reports.histories import encounter_histories
from ringing.models import Scheme


def history_rows(scheme: Scheme) -> Iterator[Sequence[object]]:
    """A table that `estimate` reads."""
    histories = encounter_histories(scheme)
    yield ("ch", "freq", "ring", "species", "sex", "ringed_as")
    for bird in histories.birds:
        traits = (bird.ring, bird.species, bird.sex or "U", bird.ringed_as or "unknown")
        yield (histories.live(bird), 1, *traits)
