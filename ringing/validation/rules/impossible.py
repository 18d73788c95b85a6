"""The reading lies outside the scheme's colours, symbols or layout."""

from ringing.models import Finding
from ringing.validation.case import Case, Doubt


def check(case: Case) -> Doubt | None:
    # What a bird has worn is possible, even if the scheme has since dropped that colour.
    if not case.reading.faults or case.wearers:
        return None
    return Doubt(
        Finding.Kind.IMPOSSIBLE, f"This cannot be right: {'; '.join(case.reading.faults)}."
    )
