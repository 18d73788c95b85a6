"""Several living birds wore the code."""

from ringing.models import Finding
from ringing.validation.case import Case, Doubt


def check(case: Case) -> Doubt | None:
    if len(case.living) < 2:
        return None
    code, count = case.reading.code, len(case.living)
    living = set(case.living)
    adults = sum(not w.fitted_when_young for w in case.wearers if w.life in living)
    # A mark that was put mostly on young birds was meant to be shared: no curator can do better.
    if case.reading.is_cohort or adults < count / 2:
        return Doubt(Finding.Kind.AMBIGUOUS, f"{code} is a cohort mark, on {count} birds.", False)
    return Doubt(
        Finding.Kind.AMBIGUOUS,
        f"{count} birds wore {code} then, and none of them is known to have been dead.",
    )
