"""Every bird that wore the code was dead by then."""

from ringing.dates import in_words
from ringing.models import Finding
from ringing.validation.case import Case, Doubt


def check(case: Case) -> Doubt | None:
    if not case.is_unexplained:
        return None
    deaths = [
        (wearer.life.died_by, wearer.life.label)
        for wearer in case.wearers
        if wearer.wore_during(case.span) and wearer.life.died_by
    ]
    if not deaths:
        return None
    died_by, label = max(deaths)
    return Doubt(
        Finding.Kind.POSTHUMOUS,
        f"{label}, which wore {case.reading.code}, was dead by {in_words(died_by)}.",
    )
