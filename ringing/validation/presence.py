"""How likely a bird is to be seen in a season and at a place, from its other records."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from ringing.validation.timeline import Profile, Seen

_SURVIVAL = 0.85  # a year; the ranking changes little between 0.6 and 0.95
_LIKENESS = 3  # birds' sighting rates are taken to be gamma-distributed with this shape
_STEADINESS = 10  # and so is one bird's rate from season to season, with this
_REGULARS = 0.1  # a first guess of the share of birds for which a place is a haunt
_VISITS = 10  # it takes about so many to show that birds from nearby come oftener
_GUESS_WORTH = 7.5  # pairs of records, for the guess of how much birds differ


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
        nearby = [
            seen.region is not None and 4 * (there - here) > total - here
            for there, here, total in zip(in_region, at_place, placed, strict=True)
        ]
        fits = [a * b for a, b in zip(fits, _haunts(at_place, placed, nearby), strict=True)]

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


def _haunts(counts: Sequence[int], totals: Sequence[int], nearby: Sequence[bool]) -> list[float]:
    """How much more of each bird's records fall at this place than of all the birds' together.

    A bird is either a regular here, with any share of its records, or a visitor. Visitors have one
    rate if they live `nearby` and another if not. The mixture is fitted to these birds by EM, so
    where birds wander freely, having been seen here counts for little.
    """
    share = (sum(counts) + 0.5) / (sum(totals) + 1)
    birds = list(zip(counts, totals, nearby, strict=True))
    ways = [math.lgamma(n + 2) - math.lgamma(k + 1) - math.lgamma(n - k + 1) for k, n, _ in birds]
    rates, regulars = {True: share / 2, False: share / 2}, _REGULARS
    for _ in range(3):
        odds = (
            math.exp(way + k * math.log(rates[near]) + (n - k) * math.log1p(-rates[near]))
            for way, (k, n, near) in zip(ways, birds, strict=True)
        )
        is_regular = [regulars / (regulars + (1 - regulars) * visitor) for visitor in odds]
        regulars = (sum(is_regular) + 3 * _REGULARS) / (len(birds) + 3)
        here, anywhere = dict.fromkeys(rates, 0.0), dict.fromkeys(rates, 0.0)
        for chance, (k, n, near) in zip(is_regular, birds, strict=True):
            here[near] += k * (1 - chance)
            anywhere[near] += n * (1 - chance)
        common = (sum(here.values()) + 1) / (sum(anywhere.values()) + 2 / share)
        rates = {
            near: (here[near] + _VISITS) / (anywhere[near] + _VISITS / common) for near in rates
        }
    return [
        (chance * (k + 1) / (n + 2) + (1 - chance) * (k + 3) / (n + 3 / rates[near])) / share
        for chance, (k, n, near) in zip(is_regular, birds, strict=True)
    ]


def _affinities(counts: Sequence[int], totals: Sequence[int], guess: float) -> list[float]:
    """How much more of each bird's records are like this one than of all the birds' together.

    A beta-binomial model. Its spread is estimated from these birds, starting from `guess`.
    """
    share = (sum(counts) + 0.5) / (sum(totals) + 1)
    both_alike = sum(n * (n - 1) for n in counts)
    pairs = sum(n * (n - 1) for n in totals)
    spread = (both_alike - pairs * share**2 + guess * _GUESS_WORTH) / (
        pairs * share * (1 - share) + _GUESS_WORTH
    )
    worth = 1 / min(0.5, max(0.005, spread)) - 1
    return [(n / share + worth) / (total + worth) for n, total in zip(counts, totals, strict=True)]
