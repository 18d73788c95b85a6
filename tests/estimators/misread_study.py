"""Simulated birds with three-symbol codes, whose readings are spoilt one symbol at a time.

Nothing here is shared with the model. A spoilt reading counts for whichever bird wears that code.
"""

from dataclasses import dataclass

import numpy as np

from estimators import sighting_counts

SYMBOLS, PLACES = 12, 3
VISIBILITIES = {
    "equal": lambda rng, n: np.ones(n),
    "gamma": lambda rng, n: rng.gamma(2.5, 0.4, n),
    "lognormal": lambda rng, n: rng.lognormal(-0.32, 0.8, n),
    "two kinds": lambda rng, n: rng.choice([0.35, 1.65], n),
}


@dataclass(frozen=True)
class Study:
    survival: float = 0.85
    misread: float = 0.03
    visibility: str = "gamma"
    ringed: int = 80  # in each season but the last
    seasons: int = 15
    sightings: float = 3.0
    growth: float = 1.0  # of effort, from the first season to the last
    in_runs: bool = False  # codes are issued in order, and not at random
    unsteady: float = 0.0  # the variance of a bird's visibility between seasons
    away: float = 0.0
    transients: float = 0.0
    found: float = 0.0
    caught: float = 0.0

    def run(self, seed):
        return Outcome(self, np.random.default_rng(seed))


class Outcome:
    def __init__(self, study, rng):
        self.first = np.repeat(np.arange(study.seasons - 1), study.ringed)
        birds, season = len(self.first), np.arange(study.seasons)
        symbols = max(SYMBOLS, int(np.ceil(birds ** (1 / PLACES))))
        self.size = (symbols,) * PLACES
        numbers = np.arange(birds) if study.in_runs else rng.permutation(symbols**PLACES)[:birds]
        self.codes = np.array(np.unravel_index(numbers, self.size))
        wearer = np.full(self.size, -1)
        wearer[*self.codes] = np.arange(birds)

        years = rng.geometric(1 - study.survival, birds) - 1
        self.last = self.first + years * (rng.random(birds) >= study.transients)
        alive = (season >= self.first[:, None]) & (season <= self.last[:, None])
        effort = rng.uniform(0.6, 1.4, study.seasons) * study.growth ** (season / season[-1] - 0.5)
        rate = study.sightings * VISIBILITIES[study.visibility](rng, birds)[:, None] * effort
        if study.unsteady:
            rate *= rng.gamma(1 / study.unsteady, study.unsteady, rate.shape)
        met = rng.poisson(rate * alive * (rng.random(rate.shape) >= study.away))

        bird, when = np.divmod(np.repeat(np.arange(met.size), met.ravel()), study.seasons)
        read, wrong = self.codes[:, bird], np.flatnonzero(rng.random(len(bird)) < study.misread)
        place = rng.integers(PLACES, size=len(wrong))
        # Half of the slips give the symbol's double, and the rest any other.
        worn = read[place, wrong]
        other = (worn + rng.integers(1, symbols, len(wrong))) % symbols
        read[place, wrong] = np.where(rng.random(len(wrong)) < 0.5, (worn + 1) % symbols, other)
        named = wearer[*read]
        self.readings = read, when
        accepted = (named >= 0) & (when >= self.first[named])
        self.counts, self.false = np.zeros((2, birds, study.seasons), dtype=int)
        np.add.at(self.counts, (named[accepted], when[accepted]), 1)
        np.add.at(self.false, (named[accepted], when[accepted]), (named != bird)[accepted])

        self.captures = alive & (rng.random(alive.shape) < study.caught)
        self.counts += self.captures
        found = (rng.random(birds) < study.found) & (self.last < study.seasons)
        self.dead = (self.last + 1) * found
        self.later = season > self.first[:, None]

    @property
    def false_share(self):
        return self.false[self.later].sum() / (self.counts - self.captures)[self.later].sum()

    @property
    def survived(self):
        """The survival that these very birds had, which chance puts off the study's own."""
        end = self.counts.shape[1] - 1
        years = (np.minimum(self.last, end) - self.first).sum()
        return years / (years + (self.last < end).sum())

    def lookalikes(self):
        """Sightings of the codes one symbol away, without knowing which slips are common."""
        seen = np.zeros((*self.size, self.counts.shape[1]))
        seen[*self.codes] = self.counts
        return sum(seen.sum(axis=place, keepdims=True) - seen for place in range(PLACES))[
            *self.codes
        ]

    def data(self, least=1, weighted=False):
        """`least` sightings in a season are needed for any to count."""
        return sighting_counts(
            self.first + 1,
            self.counts * (self.counts >= least),
            dead=self.dead,
            captures=self.captures * (self.counts >= least),
            lookalikes=self.lookalikes() if weighted else None,
        )
