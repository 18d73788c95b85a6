"""Both the code and its mirror image are on living birds, and the other fits much better."""

from collections.abc import Iterator

from ringing.maps import kilometres
from ringing.models import Finding
from ringing.validation.bonds import are_paired
from ringing.validation.case import Doubt
from ringing.validation.evidence import Evidence
from ringing.validation.timeline import Seen, Timeline

# How many times better the twin must fit. Some 1 in 60 readings is reversed.
_MENTION, _ADVISE, _HOLD = 10, 30, 100
_FAR = 50  # km


def check(timeline: Timeline, evidence: Evidence) -> Iterator[tuple[Seen, Doubt]]:
    register = evidence.register
    if not any(register.wearers_of(w.mirror_code) for w in register.marks_of(timeline.bird)):
        return
    for seen in timeline.sightings:
        twin = register.twin(seen.reading, seen.span)
        if twin is None or twin == timeline.bird:
            continue
        mate = seen.named_mate
        if mate and are_paired(evidence, timeline.bird, mate):
            continue
        if mate and are_paired(evidence, twin, mate):
            odds, reasons, holds = float(_HOLD), ["is paired with the mate that was reported"], True
        else:
            odds, reasons = _odds(seen, timeline, evidence.timeline(twin))
            holds = odds >= _HOLD and _is_far(seen, timeline)
        if odds >= _MENTION:
            message = (
                f"The mirror image is in use too, and fits better: "
                f"{register.name(twin, seen.span)} {', and '.join(reasons)}."
            )
            yield seen, Doubt(Finding.Kind.REVERSAL, message, holds, advises=odds >= _ADVISE)


def _odds(seen: Seen, own: Timeline, twin: Timeline) -> tuple[float, list[str]]:
    """How much better the twin fits the place and the season, this sighting left out."""
    mine, theirs = own.profile, twin.profile
    odds, reasons = 1.0, []
    if place := seen.place:
        here, there = mine.places[place] - 1, theirs.places[place]
        elsewhere = mine.total - mine.places[None] - mine.places[place]
        odds = (there + 0.5) / (theirs.total - theirs.places[None] + 1)
        odds /= (here + 0.5) / (here + elsewhere + 1)
        # A twin that is seldom seen at all is no likely source, however faithful to the place.
        odds = min(odds, 2 * (there + 0.5) / (here + 0.5))
        if odds > 1:
            reasons.append(f"has {there} records at this place, where the bird as read has {here}")
    unseen = seen.season - max(mine.other_seasons(seen.season), default=seen.season)
    if unseen > 0 and theirs.seasons[seen.season]:
        odds *= 3 ** min(unseen, 3)
        reasons.append("was about that season, when the bird as read was no longer being seen")
    elif max(theirs.seasons, default=0) < seen.season:
        odds /= 3
    return odds, reasons


def _is_far(seen: Seen, timeline: Timeline) -> bool:
    """From all else on record of the bird. A wrong position at a known site does not count."""
    others = [m for m in timeline.records if (m.date, m.observer) != (seen.date, seen.observer)]
    if seen.position is None or any(seen.site and met.site == seen.site for met in others):
        return False
    distances = [kilometres(seen.position, met.position) for met in others if met.position]
    return min(distances, default=0) > _FAR
