"""The code is possible, but was on no bird."""

from ringing.dates import in_words
from ringing.models import Finding
from ringing.validation.case import Case, Doubt


def check(case: Case) -> Doubt | None:
    if not case.is_unexplained or case.is_remnant:
        return None
    code = case.reading.code
    if not case.wearers:
        if case.reading.faults:
            return None
        return Doubt(Finding.Kind.UNISSUED, f"No bird has been given {code}.")
    ends = [wearer.worn_until for wearer in case.wearers]
    if not all(end and end < case.span.earliest for end in ends):
        return None  # then it is a posthumous sighting, or one before ringing
    last = case.wearers[-1].life
    return Doubt(
        Finding.Kind.UNISSUED,
        f"No bird wore {code} then: {last.label} last had it on "
        f"{in_words(ends[-1] or case.span.earliest)}.",
    )
