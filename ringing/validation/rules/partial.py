"""Part of the mark was not read."""

from ringing.models import Finding
from ringing.validation.case import Case, Doubt

_WORTH_SUGGESTING = 5  # birds


def check(case: Case) -> Doubt | None:
    mark = case.reading.mark
    if mark is None or not mark.is_partial:
        return None
    birds = dict.fromkeys(
        life
        for issued in case.register.fitting(mark)
        for life in case.register.living(issued, case.span)
    )
    return Doubt(
        Finding.Kind.PARTIAL,
        f"Part of the mark was not read. The rest fits {len(birds)} of the birds alive then.",
        holds=False,
        suggests=tuple(birds) if len(birds) <= _WORTH_SUGGESTING else (),
    )
