"""How likely a bird is to be seen in a season and at a place, from its other records."""

from collections.abc import Sequence
from dataclasses import dataclass

from ringing.validation.timeline import Profile, Seen

_SURVIVAL = 0.85  # a year; the ranking changes little between 0.6 and 0.95
_LIKENESS = 3  # birds' sighting rates are taken to be gamma-distributed with this shape
_STEADINESS = 10  # and so is one bird's rate from season to season, with this
_FIDELITY, _FIDELITY_WORTH = 0.3, 30  # a first guess, and how many pairs of records it is worth


@dataclass(frozen=True, slots=True)
class Presence:
    """`fit` is relative to a typical living bird. The counts leave out the sighting itself."""

    fit: float
    alive: float
    last_season: int
    in_season: int
    at_place: int
    records: int


def presences(
    seen: Seen, profiles: Sequence[Profile], own: Sequence[bool], horizon: float
) -> list[Presence]:
    """For rival birds. `own` marks the one whose profile includes this sighting.

    `horizon` is where the scheme's records end, as a season and the part of it that has passed.
    """
    totals = [profile.total - it for profile, it in zip(profiles, own, strict=True)]
    pairs = list(zip(profiles, own, strict=True))
    in_region = [profile.regions[seen.region] - it for profile, it in pairs]
    place, quarter = seen.place, seen.quarter
    at_place = [profile.places[place] - it for profile, it in pairs]
    fits = _affinities([profile.quarters[quarter] - it for profile, it in pairs], totals, 0.02)
    in_company = _affinities(
        [profile.with_mate[seen.mate is not None] - it for profile, it in pairs],
        [profile.with_mate.total() - it for profile, it in pairs],
        0.1,
    )
    fits = [fit * more for fit, more in zip(fits, in_company, strict=True)]
    if place:
        placed = [total - p.places[None] for total, p in zip(totals, profiles, strict=True)]
        within = (
            [max(a, b) for a, b in zip(in_region, at_place, strict=True)] if seen.region else placed
        )
        for affinities in (_affinities(within, placed), _affinities(at_place, within)):
            fits = [fit * more for fit, more in zip(fits, affinities, strict=True)]

    spans = []
    for profile, it in pairs:
        seasons = profile.other_seasons(seen.season) if it else profile.seasons
        spans.append((min(seasons, default=seen.season), max(seasons, default=seen.season)))
    usual = (1 + sum(totals)) / (1 + sum(last - first + 1 for first, last in spans))
    found = []
    for (profile, it), total, (first, last), fit, here in zip(
        pairs, totals, spans, fits, at_place, strict=True
    ):
        rate = (total + _LIKENESS) / (last - first + 1 + _LIKENESS / usual)
        alive = _alive(rate, last, seen.season, horizon)
        in_season = profile.seasons[seen.season] - it
        rate *= (_STEADINESS + in_season) / (_STEADINESS + rate)
        found.append(Presence(fit * alive * rate / usual, alive, last, in_season, here, total))
    return found


def _alive(rate: float, last: int, season: int, horizon: float) -> float:
    """The chance of being alive in a season, with no record from after `last` to the horizon."""
    if season <= last:
        return 1.0
    unseen, weights = 1.0, {}
    # Backwards: `unseen` is the chance of no later record, for a bird alive in that season.
    for later in range(max(int(horizon), season), last, -1):
        watched = min(1.0, max(0.0, horizon - later))
        passes = _SURVIVAL * (1 + rate * watched / 2) ** -2
        weights[later] = (unseen, passes)
        unseen = 1 - _SURVIVAL + passes * unseen
    chance = weights[season][0] / unseen
    for later in range(last + 1, season + 1):
        chance *= weights[later][1]
    return max(chance, 0.002)


def _affinities(
    counts: Sequence[int], totals: Sequence[int], guess: float = _FIDELITY
) -> list[float]:
    """How much more of each bird's records fall here than of all the birds' together.

    A beta-binomial model, whose spread is estimated from these birds: where birds wander freely,
    having been seen here counts for nothing.
    """
    share = (sum(counts) + 0.5) / (sum(totals) + 1)
    both_here = sum(n * (n - 1) for n in counts)
    pairs = sum(n * (n - 1) for n in totals)
    variance = share * (1 - share)
    fidelity = (both_here - pairs * share**2 + guess * _FIDELITY_WORTH / 4) / (
        pairs * variance + _FIDELITY_WORTH / 4
    )
    worth = 1 / min(0.5, max(0.005, fidelity)) - 1
    return [(n / share + worth) / (total + worth) for n, total in zip(counts, totals, strict=True)]
