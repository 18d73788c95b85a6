"""The observer writes one colour for another throughout, and this may be a case that fits."""

from collections.abc import Iterator

from ringing.marks.slips import put_right
from ringing.models import Finding
from ringing.validation.case import Doubt
from ringing.validation.evidence import Evidence
from ringing.validation.timeline import Seen, Timeline


def check(timeline: Timeline, evidence: Evidence) -> Iterator[tuple[Seen, Doubt]]:
    register = evidence.register
    for seen in timeline.sightings if evidence.habits else ():
        for habit in evidence.habits.get(seen.observer, ()):
            meant = put_right(register.notation, seen.reading, habit)
            if meant and (bird := register.named(meant, seen.span)) not in (None, seen.named):
                message = (
                    f"This observer writes {habit.read} for "
                    f"{register.notation.colour_name(habit.worn)} throughout, so this may be "
                    f"{register.name(bird, seen.span)}."
                )
                yield seen, Doubt(Finding.Kind.HABIT, message, holds=False, advises=True)
                break
