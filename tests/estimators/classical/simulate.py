"""Simulated birds with known rates. Nothing here uses the code under test."""

import numpy as np

YEARLING, OLDER = (401.2, 20.4), (450.1, 16.4)  # Green (2004)


def sightings(rng, birds=600, seasons=7, survival=0.85, rate=1.5, visibility_variance=0.0):
    """Counts by bird and season, the season of marking from 1, and whether each was alive."""
    first = rng.integers(0, seasons - 2, birds)
    last = first + rng.geometric(1 - survival, birds) - 1
    season = np.arange(seasons)
    alive = (season >= first[:, None]) & (season <= last[:, None])
    v = visibility_variance
    visibility = rng.gamma(1 / v, v, (birds, 1)) if v else 1
    return rng.poisson(rate * visibility * alive), first + 1, alive


def open_population(rng, size=600, periods=6, survival=0.7, capture=0.5):
    """Histories of the birds caught in a population whose recruits make up for its deaths."""
    entry = np.repeat(np.arange(periods), [size] + [round(size * (1 - survival))] * (periods - 1))
    last = entry + rng.geometric(1 - survival, len(entry)) - 1
    period = np.arange(periods)
    alive = (period >= entry[:, None]) & (period <= last[:, None])
    caught = alive & (rng.random(alive.shape) < capture)
    return 1 * caught[caught.any(axis=1)], alive.sum(axis=0)


def feathers(rng, birds=136, survival=0.286):
    """Measurements, and the counts of the year before and of the year itself."""
    previous = rng.integers(40, 60, birds)
    current = np.round(previous * rng.uniform(0.85, 1.2, birds))
    older = rng.random(birds) < survival * previous / current
    return (
        np.where(older, rng.normal(*OLDER, birds), rng.normal(*YEARLING, birds)),
        previous,
        current,
    )


def recaptures(rng, birds=900, survival=0.3, first_year=0.25, q=1.0):
    """Chances and recaptures for three years, and which birds were ringed as chicks."""
    young = rng.random(birds) < 0.4
    chance = rng.uniform(0.2, 0.7, (birds, 3))
    lives = rng.random((birds, 3)) < survival
    lives[young, 0] = rng.random(young.sum()) < first_year * 0.5  # half of the chicks are female
    return chance, np.cumprod(lives, axis=1) * (rng.random((birds, 3)) < q * chance), young


def recoveries(rng, birds=4000, years=10, adult=0.6, first_year=0.35, found=0.2, young_found=None):
    """Days to a death that was reported (NaN for none), days followed, and who was young."""
    young = rng.random(birds) < 0.5
    followed = rng.integers(365, 365 * (years + 1), birds)
    past_first = rng.random(birds) < np.where(young, first_year, adult)
    lived = past_first * rng.geometric(1 - adult, birds)
    died = 365 * lived + rng.integers(0, 365, birds)
    chance = np.where(young & ~past_first, young_found or found, found)
    reported = (rng.random(birds) < chance) & (died <= followed)
    return np.where(reported, died, np.nan), followed, young


def tracks(rng, birds=300, shape=1.0, scale=150.0, hazard_ratio=2.0):
    """Weibull lives, tagged at staggered times if still alive; males have the higher hazard."""
    male = rng.random(birds) < 0.5
    death = scale * (rng.exponential(size=birds) / np.where(male, hazard_ratio, 1)) ** (1 / shape)
    start = np.where(rng.random(birds) < 0.4, 0, rng.uniform(0, 60, birds))
    lost = start + rng.uniform(60, 140, birds)
    tagged = death > start
    return start[tagged], np.minimum(death, lost)[tagged], (death <= lost)[tagged], male[tagged]


def assert_recovers(estimates, truth, *, cover=0.9, se_within=(0.8, 1.25)):
    """Over repeated simulations: no visible bias, honest errors, and intervals that cover."""
    values = np.array([row.estimate for row in estimates])
    spread = values.std(ddof=1)
    assert abs(values.mean() - truth) < 3.5 * spread / np.sqrt(len(values))
    assert se_within[0] < np.mean([row.se for row in estimates]) / spread < se_within[1]
    assert np.mean([row.lcl <= truth <= row.ucl for row in estimates]) >= cover
