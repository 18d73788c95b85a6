"""The code was put on a bird only later."""

from ringing.dates import in_words
from ringing.models import Finding
from ringing.validation.case import Case, Doubt


def check(case: Case) -> Doubt | None:
    if not case.is_unexplained:
        return None
    later = next((wearer for wearer in case.wearers if wearer.worn_from > case.span.latest), None)
    if later is None:
        return None
    return Doubt(
        Finding.Kind.BEFORE_RINGING,
        f"{later.life.label} was not given {case.reading.code} until {in_words(later.worn_from)}.",
    )
