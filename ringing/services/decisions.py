"""A curator accepts, corrects or rejects a sighting."""

from ringing.dates import Span, in_words
from ringing.errors import RecordError
from ringing.models import Bird, Decision, Sighting, User
from ringing.services.checks import check_sightings
from ringing.services.writing import writing
from ringing.validation.case import Case
from ringing.validation.register import Register
from ringing.validation.verdict import judge, objections

ANY_DECISION = -1


def accept(
    sighting: Sighting,
    curator: User,
    bird: Bird | None = None,
    reason: str = "",
    after: int | None = ANY_DECISION,
) -> Decision:
    """Match the sighting to this bird, or else to the one bird that wore the reading.

    `after` is the id of the latest decision that the curator saw, or None if they saw none. If
    someone has decided since, nothing is stored.
    """
    decision = Decision(action=Decision.Action.ACCEPT, bird=bird, curator=curator, reason=reason)
    return _decide(sighting, decision, after)


def correct(
    sighting: Sighting,
    curator: User,
    reading: str,
    reason: str = "",
    after: int | None = ANY_DECISION,
) -> Decision:
    """Match the sighting to the bird that wore another mark or ring. The typed reading stays."""
    decision = Decision(
        action=Decision.Action.CORRECT, corrected_reading=reading, curator=curator, reason=reason
    )
    return _decide(sighting, decision, after)


def reject(
    sighting: Sighting, curator: User, reason: str = "", after: int | None = ANY_DECISION
) -> Decision:
    decision = Decision(action=Decision.Action.REJECT, curator=curator, reason=reason)
    return _decide(sighting, decision, after)


def _decide(sighting: Sighting, decision: Decision, after: int | None) -> Decision:
    scheme = sighting.scheme
    with writing(scheme):
        latest = sighting.decisions.last()
        if latest and after not in (ANY_DECISION, latest.pk):
            raise RecordError(f"{latest.curator} has meanwhile decided this: {latest}.")
        if decision.bird and decision.bird.scheme_id != scheme.pk:
            raise RecordError("That bird belongs to another scheme.")
        register = Register(scheme)
        span = Span.of(sighting.date, sighting.date_precision)
        case = Case(register.notation.read(sighting.reading), span, register)
        if decision.action != Decision.Action.REJECT and decision.bird is None:
            named = register.notation.read(decision.corrected_reading or sighting.reading)
            decision.bird_id = _the_wearer(Case(named, span, register), sighting)
        decision.sighting = sighting
        decision.fitted_id = judge(case).bird
        decision.overruled = objections(case, decision)
        decision.save()
        check_sightings(scheme, [sighting.pk])
    sighting.refresh_from_db()
    return decision


def _the_wearer(case: Case, sighting: Sighting) -> int:
    """The living bird that wore it; failing that the only one that ever did, dead or not."""
    birds = {life.bird for life in case.living} or {wearer.life.bird for wearer in case.wearers}
    if len(birds) == 1:
        return birds.pop()
    if not birds:
        raise RecordError(
            f"No bird has worn {case.reading.code}. Give a mark or a ring that exists."
        )
    raise RecordError(
        f"{len(birds)} birds fit {case.reading.code} on "
        f"{in_words(sighting.date, sighting.date_precision)}. Give the ring number of one."
    )
