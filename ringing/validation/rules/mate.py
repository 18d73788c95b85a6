"""The two birds reported together are not a pair, and one of them has another mate."""

from collections.abc import Iterator

from ringing.marks import Reading
from ringing.marks.slips import one_slip_apart
from ringing.models import Finding
from ringing.validation.bonds import are_paired
from ringing.validation.case import Doubt
from ringing.validation.evidence import Evidence
from ringing.validation.mates import Pairing
from ringing.validation.timeline import Seen, Timeline


def check(timeline: Timeline, evidence: Evidence) -> Iterator[tuple[Seen, Doubt]]:
    bird = timeline.bird
    paired = {mate for mate in evidence.mates(bird).confirmed if are_paired(evidence, bird, mate)}
    for seen in timeline.sightings:
        if seen.mate is None or seen.mate.is_anonymous or seen.named_mate in paired:
            continue
        if doubt := _doubt(evidence, bird, seen, seen.mate):
            yield seen, doubt


def _doubt(evidence: Evidence, bird: int, seen: Seen, mate: Reading) -> Doubt | None:
    register = evidence.register

    def resembles(bond: Pairing, reading: Reading) -> bool:
        return any(one_slip_apart(w, reading) for w in register.marks_of(bond.mate, seen.span))

    def told(who: str, bond: Pairing) -> str:
        return f"{who} {bond.in_words} {register.name(bond.mate, seen.span)}"

    own = evidence.mates(bird).on(seen.date)
    if own and (own.mate == seen.named_mate or mate in register.marks_of(own.mate, seen.span)):
        own = None
    theirs = evidence.mates(seen.named_mate).on(seen.date) if seen.named_mate else None
    if theirs and theirs.mate == bird:
        theirs = None

    mate_misread = own is not None and resembles(own, mate)
    if theirs and resembles(theirs, seen.reading):
        message = f"{told(f'The mate, {mate.code},', theirs)}, which is probably the bird seen."
        return Doubt(Finding.Kind.MATE, message, holds=not mate_misread, advises=True)
    if own:
        verdict = "The mate was probably misread." if mate_misread else "This may be a new mate."
        message = f"{told('This bird', own)}, not with {mate.code}. {verdict}"
        return Doubt(Finding.Kind.MATE, message, holds=False)
    if theirs:
        message = f"{told(f'The mate, {mate.code},', theirs)}, not with this bird."
        return Doubt(Finding.Kind.MATE, message, holds=False)
    return None
