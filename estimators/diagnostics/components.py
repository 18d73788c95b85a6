"""The components of the tests of fit for one group of birds, occasion by occasion.

TEST3 asks whether birds released together fare alike whatever their past; TEST2 and TESTM whether
birds missed at an occasion fare like those caught (Pradel, Gimenez & Lebreton 2005, Animal
Biodiversity and Conservation 28:189).
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from estimators.data.arrays import next_encounters
from estimators.data.coding import Codes, last_seen
from estimators.diagnostics.contingency import (
    ChiSquare,
    independence,
    mixture,
    pool_ends,
    pool_thinnest,
)
from estimators.engine.autodiff import Array


class Component(NamedTuple):
    name: str
    occasion: int
    result: ChiSquare
    state: int | None = None


def single_state(live: Codes, freq: Array) -> Iterator[Component]:
    occasions = live.shape[1]
    for t in range(1, occasions - 1):
        again, never = _fates(live, freq, t, 1, 1)
        dates = again[::-1, :, 0]  # marked before, then newly marked
        returned = np.column_stack([dates.sum(axis=1), never[::-1]])
        yield Component("TEST3.SR", t, independence(returned))
        yield Component("TEST3.SM", t, independence(pool_ends(dates)))
    counts = next_encounters(live, freq, 1)[:-1, 0, 1:, 0]
    yield from by_cohort(counts, "TEST2.CT", "TEST2.CL")


def by_cohort(counts: Array, at_once: str, later: str) -> Iterator[Component]:
    """Of the birds next encountered after an occasion, are those released at it like the rest?"""
    for t in range(1, len(counts) - 1):
        table = np.array([counts[:t, t:].sum(axis=0), counts[t, t:]])
        soon_or_late = np.column_stack([table[:, 0], table[:, 1:].sum(axis=1)])
        yield Component(at_once, t, independence(soon_or_late))
        if t < len(counts) - 2:
            yield Component(later, t, independence(pool_ends(table[:, 1:])))


def multistate(live: Codes, freq: Array, states: int) -> Iterator[Component]:
    """The test of the Jolly-movement model (Pradel, Wintrebert & Gimenez 2003, Biometrics 59)."""
    occasions = live.shape[1]
    for t in range(1, occasions - 1):
        for state in range(states):
            again, never = _fates(live, freq, t, state + 1, states)
            returned = np.column_stack([again.sum(axis=(1, 2)), never])
            new_or_old = np.array([returned[0], returned[1:].sum(axis=0)])
            yield Component("TEST3G.SR", t, independence(new_or_old), state)
            tables = [
                np.array([again[0].ravel(), again[1:].sum(axis=0).ravel()]),
                returned[1:],
                *(again[1:, :, target] for target in range(states)),
            ]
            total = sum((independence(pool_thinnest(table)) for table in tables), ChiSquare())
            yield Component("TEST3G.SM", t, total, state)
            before_and_after = pool_thinnest(again[1:].sum(axis=1))
            yield Component("TEST3G.WBWA", t, independence(before_and_after), state)
    counts = next_encounters(live, freq, states)
    for t in range(1, occasions - 2):
        # Birds missed at t, by their last state, are mixtures of those caught in each state.
        table = np.concatenate([counts[:t, :, t + 1 :].sum(axis=0), counts[t, :, t + 1 :]])
        soon_or_late = np.hstack([table[:, 0], table[:, 1:].sum(axis=1)])
        yield Component("TESTM.ITEC", t, mixture(soon_or_late, states))
        if t < occasions - 3:
            yield Component("TESTM.LTEC", t, mixture(table[:, 1:].reshape(2 * states, -1), states))


def _fates(live: Codes, freq: Array, t: int, state: int, states: int) -> tuple[Array, Array]:
    """Birds released in a state at t, by their previous state (0 if newly marked).

    Those seen again are also sorted by the time and state of that encounter.
    """
    here = live[:, t] == state
    past, future, freq = live[here, :t], live[here, t + 1 :], freq[here]
    birds = np.arange(len(freq))
    previous = np.maximum(past[birds, last_seen(past)], 0)
    wait = (future > 0).argmax(axis=1)
    target = future[birds, wait]
    seen = target > 0
    again = np.zeros((states + 1, future.shape[1], states))
    np.add.at(again, (previous[seen], wait[seen], target[seen] - 1), np.abs(freq[seen]))
    never = np.bincount(previous[~seen], np.maximum(freq[~seen], 0), states + 1).astype(float)
    return again, never
