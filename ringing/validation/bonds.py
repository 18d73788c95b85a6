"""Confirmed pairs, and how they ended."""

import datetime
from collections.abc import Iterator

from ringing.models import Bond
from ringing.validation.evidence import Evidence
from ringing.validation.mates import Pairing


def are_paired(evidence: Evidence, bird: int, mate: int) -> bool:
    return mate in evidence.mates(bird).confirmed and bird in evidence.mates(mate).confirmed


def bonds(evidence: Evidence, bird: int) -> Iterator[tuple[Pairing, str]]:
    """Each with its ending, which is empty while nothing says that it is over."""
    for mate, bond in sorted(evidence.mates(bird).confirmed.items()):
        if are_paired(evidence, bird, mate):
            yield bond, _ending(evidence, bird, bond)


def _ending(evidence: Evidence, bird: int, bond: Pairing) -> str:
    mate = bond.mate
    moved_on = evidence.mates(bird).next_after(bond, mate)
    was_left = evidence.mates(mate).next_after(bond, bird)
    if _alive_after(evidence, mate, moved_on) or _alive_after(evidence, bird, was_left):
        return Bond.Ending.DIVORCED
    died, mate_died = (evidence.register.life(one).died_by for one in (bird, mate))
    if mate_died and mate_died < (died or datetime.date.max) and not was_left:
        return Bond.Ending.WIDOWED
    if moved_on:
        return Bond.Ending.NEW_MATE
    return Bond.Ending.DIED if died else ""


def _alive_after(evidence: Evidence, bird: int, date: datetime.date | None) -> bool:
    if date is None:
        return False
    dates = [met.date for met in evidence.timeline(bird).records[-1:]]
    dates += [pairing.last for pairing in evidence.mates(bird).confirmed.values()]
    return any(later > date for later in dates)
