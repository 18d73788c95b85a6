"""Whether the register contradicts a curator's decision."""

from ringing.models import Decision, Finding
from ringing.validation.case import Case, Doubt

OTHER_MARK = "other_mark"

_OBJECTIONS: dict[str, str] = {
    Finding.Kind.POSTHUMOUS: "is now known to have been dead by then",
    Finding.Kind.BEFORE_RINGING: "is now known to have been ringed later",
    OTHER_MARK: "is no longer on record as wearing that mark then",
}


def objections(case: Case, decision: Decision) -> list[str]:
    """What the register holds against the bird that a decision names."""
    if decision.bird_id is None:
        return []
    life = case.register.life(decision.bird_id)
    corrected = decision.corrected_reading
    reading = case.register.notation.read(corrected) if corrected else case.reading
    worn = any(w.life == life and w.wore_during(case.span) for w in case.register.wearers(reading))
    holds: dict[str, bool] = {
        Finding.Kind.POSTHUMOUS: life.dead_before(case.span),
        Finding.Kind.BEFORE_RINGING: life.ringed_after(case.span),
        OTHER_MARK: not worn,
    }
    return [str(objection) for objection, true in holds.items() if true]


def reopening(case: Case, decision: Decision) -> Doubt | None:
    """A contradiction that the curator cannot have known of."""

    def reopen(bird: int, news: str) -> Doubt:
        label = case.register.life(bird).label
        message = f"A curator {decision.get_action_display()} this, but {label} {news}."
        return Doubt(Finding.Kind.REOPENED, message)

    fitted = case.register.named(case.reading, case.span)
    if fitted is not None and fitted not in (decision.bird_id, decision.fitted_id):
        return reopen(fitted, "now fits the reading as it was typed")
    new = [found for found in objections(case, decision) if found not in decision.overruled]
    if new and decision.bird_id is not None:
        return reopen(decision.bird_id, _OBJECTIONS[new[0]])
    return None
