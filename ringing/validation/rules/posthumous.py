"""Every bird that wore the code was dead by then."""

from ringing.dates import in_words
from ringing.models import Finding
from ringing.validation.case import Case, Doubt


def check(case: Case) -> Doubt | None:
    if (life := case.dead) is None or life.died_by is None:
        return None
    return Doubt(
        Finding.Kind.POSTHUMOUS,
        f"{life.label}, which wore {case.reading.code}, was dead by {in_words(life.died_by)}.",
    )
