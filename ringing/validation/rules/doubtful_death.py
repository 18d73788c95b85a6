"""So many people have seen the bird since its death that the death record is the likelier error."""

from collections.abc import Iterator

from ringing.models import Finding
from ringing.validation.case import Doubt
from ringing.validation.evidence import Evidence
from ringing.validation.timeline import Seen, Timeline, independent

_REPORTS = 3  # independent ones


def check(timeline: Timeline, evidence: Evidence) -> Iterator[tuple[Seen, Doubt]]:
    if (reports := independent(timeline.after_death)) < _REPORTS:
        return
    observers = {seen.observer for seen in timeline.after_death}
    if len(observers) == 1 and None not in observers:
        return  # one person can make the same slip every time
    message = (
        f"There are {reports} independent sightings of "
        f"{evidence.register.life(timeline.bird).label} after its death. "
        "The death record may be wrong."
    )
    for seen in timeline.after_death:
        yield seen, Doubt(Finding.Kind.DOUBTFUL_DEATH, message)
