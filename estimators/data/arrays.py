"""The m-array and the recovery matrix: releases by the occasion of their next encounter."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from estimators.data.coding import Codes, first_seen, live_codes, paired_codes, releases, states_in
from estimators.data.histories import EncounterHistories, as_level, encountered
from estimators.display import Cell, Grid, Printable, count
from estimators.errors import EstimationError
from estimators.results import Level


@dataclass(frozen=True, eq=False)
class MArray(Printable):
    """`counts[i, j]` of the birds released at `rows[i]` were next encountered at `columns[j]`."""

    title: str
    rows: tuple[Level, ...]
    columns: tuple[Level, ...]
    released: NDArray[np.float64]
    counts: NDArray[np.float64]

    @property
    def never(self) -> NDArray[np.float64]:
        """Birds not encountered again."""
        return self.released - self.counts.sum(axis=1)

    def _parts(self) -> list[str | Grid]:
        numbers = np.column_stack([self.released, self.counts, self.never]).tolist()
        lines: list[list[Cell]] = [
            [str(label), *map(count, line)] for label, line in zip(self.rows, numbers, strict=True)
        ]
        return [self.title, Grid(["Time", "Released", *map(str, self.columns), "Never"], lines)]


def m_array(data: EncounterHistories) -> MArray:
    """Live releases by the time of their next recapture. States, if any, are pooled."""
    data = encountered(data)[0]
    live = np.minimum(live_codes(data, states_in(data)), 1)
    times = _times(data, live.shape[1])
    counts = next_encounters(live, data.freq, 1)[:-1, 0, 1:, 0]
    released = releases(live, data.freq).sum(axis=0)[:-1]
    return MArray("m-array", times[:-1], times[1:], released, counts)


def recovery_matrix(data: EncounterHistories) -> MArray:
    """Birds by the time of their marking and the interval of their recovery, from LDLD pairs."""
    data = encountered(data)[0]
    live, dead = paired_codes(data, states_in(data, paired=True), "12")
    years, cohort = live.shape[1], first_seen(live)
    counts = np.zeros((years, years))
    np.add.at(counts, cohort, (dead == 1) * np.abs(data.freq)[:, None])
    lost_at_once = (data.freq < 0) & ((live > 0).sum(axis=1) == 1) & (dead <= 0).all(axis=1)
    released = np.bincount(cohort, np.abs(data.freq) * ~lost_at_once, years).astype(float)
    times = _times(data, years)
    return MArray("Recovery matrix", times, times, released, counts)


def next_encounters(live: Codes, freq: NDArray[np.float64], states: int) -> NDArray[np.float64]:
    """Birds by occasion and state of release, then by occasion and state of next encounter."""
    bird, occasion = np.nonzero(live > 0)
    state = live[bird, occasion] - 1
    again = np.flatnonzero(bird[1:] == bird[:-1])
    counts = np.zeros((live.shape[1], states) * 2)
    place = occasion[again], state[again], occasion[again + 1], state[again + 1]
    np.add.at(counts, place, np.abs(freq)[bird[again]])
    return counts


def _times(data: EncounterHistories, occasions: int) -> tuple[Level, ...]:
    lengths = data.intervals or np.ones(occasions)
    if len(lengths) < occasions - 1:
        raise EstimationError(f"{occasions} occasions need {occasions - 1} intervals between them.")
    return tuple(map(as_level, data.begin_time + np.cumsum([0, *lengths[: occasions - 1]])))
