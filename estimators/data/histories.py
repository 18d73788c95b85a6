"""Encounter histories with their frequencies and covariates."""

import math
from collections.abc import Mapping, Sequence
from numbers import Real
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike, NDArray

from estimators.errors import EstimationError
from estimators.results import Level

MAX_HISTORY_LENGTH = 1000


class EncounterHistories:
    """One history for each bird, or for each set of like birds.

    ch: strings such as "01101", where "." is an occasion without sampling.
    freq: birds with each history (default 1); negative if not released after the last encounter.
    covariates: a value for each history. Text makes groups; numbers make individual covariates.
    intervals: times between occasions (default 1); 0 between the secondaries of a robust design.
    begin_time: the label of the first occasion, such as its year.
    """

    def __init__(
        self,
        ch: Sequence[str],
        freq: ArrayLike | None = None,
        covariates: Mapping[str, Any] | None = None,
        *,
        intervals: Sequence[float] | None = None,
        begin_time: float = 1,
        _lines: Sequence[int] | None = None,
        _notes: Sequence[str] = (),
        _tallies: Mapping[str, NDArray[np.float64]] | None = None,
    ) -> None:
        self.ch = tuple(ch)
        self._lines = None if _lines is None else np.asarray(_lines)
        self._notes = tuple(_notes)
        self._tallies = dict(_tallies or {})  # a row for each history; see `sighting_counts`
        self._symbols = self._split()
        self.freq = self._frequencies(freq)
        self.covariates = {
            name: _column(name, values, len(self.ch)) for name, values in (covariates or {}).items()
        }
        self.intervals = None if intervals is None else tuple(float(x) for x in intervals)
        if not all(0 <= length < math.inf for length in self.intervals or ()):
            raise EstimationError("Intervals must be lengths of time, such as 1,1,1.5.")
        self.begin_time = begin_time

    def __len__(self) -> int:
        return len(self.ch)

    def __repr__(self) -> str:
        birds, width = np.abs(self.freq).sum(), self._symbols.shape[1]
        return f"<EncounterHistories: {birds:g} birds, {width} columns, {list(self.covariates)}>"

    def select(self, **levels: Level) -> "EncounterHistories":
        """The histories whose covariates have the given values."""
        keep = np.ones(len(self), dtype=bool)
        for name, level in levels.items():
            keep &= column_of(self, name) == level
        return take(self, np.flatnonzero(keep))

    def _split(self) -> NDArray[np.str_]:
        if not self.ch:
            raise EstimationError(
                "There are no encounter histories. Give at least one, such as 01101, "
                "with a frequency other than 0."
            )
        for row, history in enumerate(self.ch):
            if not isinstance(history, str) or not history:
                refuse(self, row, "a history is text such as 01101. Keep its leading zeros.")
        lengths = np.fromiter(map(len, self.ch), dtype=int)
        width = int(np.bincount(lengths).argmax())
        if width > MAX_HISTORY_LENGTH:
            raise EstimationError(
                f"Histories have {width} characters; the limit is {MAX_HISTORY_LENGTH}. "
                "Pool the occasions into longer periods."
            )
        for odd in np.flatnonzero(lengths != width)[:1]:
            refuse(
                self,
                odd,
                f"this history has {lengths[odd]} characters and most have {width}. Give all the "
                "same length; if a spreadsheet dropped leading zeros, format the column as text.",
            )
        return np.array(self.ch, dtype=f"U{width}").view("U1").reshape(-1, width)

    def _frequencies(self, freq: ArrayLike | None) -> NDArray[np.float64]:
        try:
            counts = np.ones(len(self)) if freq is None else np.array(freq, dtype=float)
        except (TypeError, ValueError):
            raise EstimationError("Frequencies must be numbers of birds.") from None
        if counts.shape != (len(self),):
            raise EstimationError(f"Give one frequency for each of the {len(self)} histories.")
        for row in np.flatnonzero(~(np.abs(counts) < 1e12))[:1]:
            refuse(self, row, f"the frequency {counts[row]:g} is not a number of birds.")
        return counts


def _column(name: str, values: Any, size: int) -> NDArray[Any]:
    """Floats with NaN for a missing value, or text with "" for one."""
    if len(values) != size:
        raise EstimationError(f"Covariate {name} has {len(values)} values for {size} histories.")
    if isinstance(values, np.ndarray) and values.dtype.kind in "Uf":
        return values
    if all(value is None or isinstance(value, Real | np.bool_) for value in values):
        return np.array([np.nan if value is None else value for value in values], dtype=float)
    return np.array(["" if value is None or value != value else str(value) for value in values])


def symbols(data: EncounterHistories) -> NDArray[np.str_]:
    """The histories as a matrix of single characters."""
    return data._symbols


def is_encounter(matrix: NDArray[np.str_]) -> NDArray[np.bool_]:
    return (matrix != "0") & (matrix != ".")


def join_symbols(matrix: NDArray[np.str_]) -> list[str]:
    rows = np.ascontiguousarray(matrix, dtype="U1")
    return rows.view(f"U{matrix.shape[1]}").ravel().tolist()


def column_of(data: EncounterHistories, name: str) -> NDArray[Any]:
    if name not in data.covariates:
        known = ", ".join(data.covariates) or "none"
        raise EstimationError(f"The data have no column {name}. Their columns are: {known}.")
    return data.covariates[name]


def take(
    data: EncounterHistories,
    rows: NDArray[np.intp],
    *,
    ch: Sequence[str] | None = None,
    freq: ArrayLike | None = None,
) -> EncounterHistories:
    """The given rows, with other histories or frequencies if these are given."""
    return EncounterHistories(
        [data.ch[row] for row in rows] if ch is None else ch,
        data.freq[rows] if freq is None else freq,
        {name: values[rows] for name, values in data.covariates.items()},
        intervals=data.intervals,
        begin_time=data.begin_time,
        _lines=None if data._lines is None else data._lines[rows].tolist(),
        _notes=data._notes,
        _tallies={name: rows_of[rows] for name, rows_of in data._tallies.items() if ch is None},
    )


def encountered(data: EncounterHistories) -> tuple[EncounterHistories, list[str]]:
    """The data without rows that hold no bird, and warnings about how they were read."""
    seen = is_encounter(symbols(data)).any(axis=1)
    keep = seen & (data.freq != 0)
    if not keep.any():
        raise EstimationError(
            "No bird was ever encountered: every history is all zeros or has frequency 0. "
            "Mark each encounter with 1, as in 01101."
        )
    warnings = list(data._notes)
    if unseen := np.abs(data.freq[~seen]).sum():
        warnings.append(f"Histories without any encounter were left out ({unseen:g} birds).")
    return (data if keep.all() else take(data, np.flatnonzero(keep))), warnings


def refuse(data: EncounterHistories, row: int | np.integer, problem: str) -> NoReturn:
    """Raise an error that points at one history, by its line if it came from a file."""
    place = f"History {row + 1}" if data._lines is None else f"Line {data._lines[row]}"
    raise EstimationError(f"{place} ({str(data.ch[row])[:60]}): {problem}")


def refuse_any(data: EncounterHistories, faulty: NDArray[np.bool_], problem: str) -> None:
    for row in np.flatnonzero(faulty.reshape(len(data), -1).any(axis=1))[:1]:
        refuse(data, row, problem)


def as_level(value: Any) -> Level:
    """A plain label for a result: 3 rather than 3.0 or a numpy scalar."""
    if isinstance(value, str):
        return str(value)
    number = round(float(value), 9)
    return int(number) if number.is_integer() else number
