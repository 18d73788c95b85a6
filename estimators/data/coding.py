"""Histories as checked integer matrices: 0 not seen, above 0 seen, and -1 not sampled."""

import numpy as np
from numpy.typing import NDArray

from estimators.data.histories import EncounterHistories, is_encounter, refuse_any, symbols
from estimators.errors import EstimationError

Codes = NDArray[np.int8]
UNSAMPLED = -1
FOUND_DEAD, RESIGHTED = 1, 2
MAX_STATES = 12


def _encode(data: EncounterHistories, matrix: NDArray[np.str_], seen: str, cure: str) -> Codes:
    codes = np.full(matrix.shape, -2, dtype=np.int8)
    for code, symbol in enumerate(".0" + seen, start=UNSAMPLED):
        codes[matrix == symbol] = code
    refuse_any(data, codes == -2, cure)
    return codes


def live_codes(data: EncounterHistories, states: str = "1") -> Codes:
    """One column for each occasion (LLLL). The states are numbered from 1."""
    cure = "use only 1 (seen), 0 (not seen) and . (not sampled). For states, fit multistate."
    return _encode(data, symbols(data), states, cure)


def paired_codes(
    data: EncounterHistories, states: str = "1", reports: str = "1"
) -> tuple[Codes, Codes]:
    """The live and the dead halves of histories with two columns for each occasion (LDLD)."""
    matrix = symbols(data)
    if matrix.shape[1] % 2:
        raise EstimationError(
            f"This model needs a live and a dead column for each occasion (LDLD), but the "
            f"histories have {matrix.shape[1]} columns. For live encounters alone, fit cjs."
        )
    cure = f"the first column of each live-dead pair must be 0, {', '.join(states)} or a dot."
    live = _encode(data, matrix[:, 0::2], states, cure)
    cure = f"the second column of each live-dead pair must be 0, {', '.join(reports)} or a dot."
    dead = _encode(data, matrix[:, 1::2], reports, cure)
    marked = np.logical_or.accumulate(live > 0, axis=1)
    refuse_any(
        data,
        (dead > 0) & ~marked,
        "the bird is reported before it was marked. Histories must be live-dead pairs (LDLD), "
        "with the marking in the first column of a pair.",
    )
    gone = np.logical_or.accumulate(dead == FOUND_DEAD, axis=1)[:, :-1]
    refuse_any(
        data,
        gone & ((live > 0) | (dead > 0))[:, 1:],
        "the bird is encountered after it was found dead. Correct the record, or check that "
        "the histories are live-dead pairs (LDLD).",
    )
    return live, dead


def states_in(data: EncounterHistories, *, paired: bool = False) -> str:
    """The letters or digits that name states, in order."""
    matrix = symbols(data)[:, 0::2] if paired else symbols(data)
    found = set(map(chr, np.unique(np.ascontiguousarray(matrix).view(np.uint32)))) - set("0.")
    for symbol in sorted(symbol for symbol in found if not symbol.isalnum()):
        refuse_any(data, matrix == symbol, f"{symbol!r} cannot name a state; use letters or 1-9.")
    if len(found) > MAX_STATES:
        raise EstimationError(
            f"The histories have {len(found)} states; the limit is {MAX_STATES}. Merge some."
        )
    return "".join(sorted(found))


def looks_paired(data: EncounterHistories) -> bool:
    """Whether every second column holds nothing but deaths, each of which ends a history."""
    matrix = symbols(data)
    if matrix.shape[1] % 2 or not np.isin(matrix[:, 1::2], list("01.")).all():
        return False
    seen = is_encounter(matrix)
    rows, pairs = np.nonzero(seen[:, 1::2])
    if not np.isin(matrix[:, 0::2], list("1")).any() and seen[:, 0::2].any():
        return matrix.shape[1] > 2 or len(rows) > 0
    ends_history = last_seen(seen)[rows] == 2 * pairs + 1
    return len(rows) > 0 and bool((ends_history & (first_seen(seen)[rows] % 2 == 0)).all())


def first_seen(codes: Codes | NDArray[np.bool_]) -> NDArray[np.intp]:
    return (codes > 0).argmax(axis=1)


def last_seen(codes: Codes | NDArray[np.bool_]) -> NDArray[np.intp]:
    return codes.shape[1] - 1 - (codes[:, ::-1] > 0).argmax(axis=1)


def releases(codes: Codes, freq: NDArray[np.float64]) -> NDArray[np.float64]:
    """Birds of each history released at each occasion: those seen, less those lost on capture."""
    released = np.where(codes > 0, np.abs(freq)[:, None], 0.0)
    lost = np.flatnonzero(freq < 0)
    released[lost, last_seen(codes)[lost]] = 0
    return released


def distinct_rows(*columns: NDArray[np.generic]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """One example of each distinct row of the columns, in sorted order, and each row's example."""
    key = np.zeros(len(columns[0]), dtype=np.intp)
    for column in columns:
        if column.ndim > 1:
            flat = np.ascontiguousarray(column.reshape(len(column), -1))
            column = flat.view(f"V{flat.shape[1] * flat.itemsize}").ravel()
        levels, codes = np.unique(column, return_inverse=True)
        if (int(key.max(initial=0)) + 1) * len(levels) > 2**62:
            key = np.unique(key, return_inverse=True)[1]
        key = key * len(levels) + codes
    _, examples, kinds = np.unique(key, return_index=True, return_inverse=True)
    return examples, kinds
