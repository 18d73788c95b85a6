"""A sighting's status, from the rules and from any decision by a curator."""

from dataclasses import dataclass, replace

from ringing.models import Decision, Finding, Status
from ringing.validation.case import Case, Doubt
from ringing.validation.register import Life
from ringing.validation.rules import RULES

MAX_SUGGESTIONS = 5
OTHER_MARK = "other_mark"

_OBJECTIONS: dict[str, str] = {
    Finding.Kind.POSTHUMOUS: "is now known to have been dead by then",
    Finding.Kind.BEFORE_RINGING: "is now known to have been ringed later",
    OTHER_MARK: "is no longer on record as wearing that mark then",
}


@dataclass(frozen=True)
class Verdict:
    status: str
    bird: int | None
    doubts: tuple[Doubt, ...]

    @property
    def suggestions(self) -> list[tuple[int, str]]:
        """Birds and the reason for each, best first."""
        if self.status == Status.ACCEPTED:
            return []
        reasons: dict[int, str] = {}
        for doubt in self.doubts:
            for life in doubt.suggests:
                reasons.setdefault(life.bird, doubt.message)
        return list(reasons.items())[:MAX_SUGGESTIONS]


def judge(case: Case, decision: Decision | None = None) -> Verdict:
    verdict = _by_the_rules(case)
    if decision is None:
        return verdict
    if news := _contradiction(case, verdict, decision):
        return Verdict(Status.HELD, None, (*verdict.doubts, news))
    status = Status.ACCEPTED if decision.bird_id else Status.REJECTED
    return replace(verdict, status=status, bird=decision.bird_id)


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


def _by_the_rules(case: Case) -> Verdict:
    doubts = tuple(doubt for rule in RULES if (doubt := rule(case)))
    if any(doubt.holds for doubt in doubts):
        return Verdict(Status.HELD, None, doubts)
    if len(case.living) == 1 and not case.reading.is_anonymous:
        return Verdict(Status.ACCEPTED, case.living[0].bird, doubts)
    return Verdict(Status.UNIDENTIFIED, None, doubts)


def _contradiction(case: Case, verdict: Verdict, decision: Decision) -> Doubt | None:
    def reopen(life: Life, news: str, suggests: tuple[Life, ...] = ()) -> Doubt:
        message = f"A curator {decision.get_action_display()} this, but {life.label} {news}."
        return Doubt(Finding.Kind.REOPENED, message, suggests=suggests)

    if verdict.bird is not None and verdict.bird not in (decision.bird_id, decision.fitted_id):
        life = case.register.life(verdict.bird)
        return reopen(life, "now fits the reading as it was typed", (life,))
    new = [found for found in objections(case, decision) if found not in decision.overruled]
    if new and decision.bird_id is not None:
        return reopen(case.register.life(decision.bird_id), _OBJECTIONS[new[0]])
    return None
