"""The reading fits no living bird, but its mirror image does."""

from ringing.models import Finding
from ringing.validation.case import Case, Doubt


def check(case: Case) -> Doubt | None:
    if not case.is_unexplained or not case.reading.mirror_code:
        return None
    mirror = case.register.notation.read(case.reading.mirror_code)
    birds = case.register.living(mirror, case.span)
    if not birds:
        return None
    who = birds[0].label if len(birds) == 1 else f"{len(birds)} birds"
    message = f"With left and right exchanged it reads {mirror.code}, which {who} wore then."
    if case.register.named(case.reading, case.span) is not None:
        message += " The scheme accepts such reversals automatically."
    return Doubt(Finding.Kind.REVERSAL, message)
