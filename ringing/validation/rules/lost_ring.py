"""The reading is a living bird's mark, less one ring."""

from ringing.models import Finding
from ringing.validation.case import Case, Doubt


def check(case: Case) -> Doubt | None:
    if not (birds := case.one_ring_short):
        return None
    if len(birds) > 1:
        # Nothing was misread, and a curator could only guess.
        message = f"{len(birds)} living birds would look like this after losing a ring."
        return Doubt(Finding.Kind.LOST_RING, message, holds=False)
    [(life, code)] = birds.items()
    return Doubt(
        Finding.Kind.LOST_RING,
        f"{life.label}, which wore {code}, would look like this after losing a ring.",
    )
