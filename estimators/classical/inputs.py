"""Checks that turn a caller's arrays into clean ones, or say which value is wrong."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from estimators.errors import EstimationError
from estimators.results import Level

Floats = NDArray[np.floating]
Bools = NDArray[np.bool_]
Labels = Sequence[Level]

# Within these, no product or quotient of a few inputs overflows.
LARGEST = 1e12
SMALLEST = 1e-12
MOST_OCCASIONS = 1000
MOST_COVARIATES = 50


class BadValue(EstimationError):
    """One wrong value. It keeps its place, so that a file's reader can name the row."""

    def __init__(self, argument: str, index: tuple[int, ...], problem: str) -> None:
        place = f"[{', '.join(map(str, index))}]" if index else ""
        super().__init__(f"{argument}{place} {problem}.")
        self.argument, self.index, self.problem = argument, index, problem


def require(holds: ArrayLike, argument: str, problem: str) -> None:
    """Raise for the first place where a condition fails."""
    failed = np.argwhere(~np.asarray(holds, dtype=bool))
    if len(failed):
        raise BadValue(argument, tuple(int(i) for i in failed[0]), problem)


def numbers(
    argument: str,
    values: ArrayLike,
    size: int | None = None,
    *,
    low: float = 0.0,
    high: float = LARGEST,
    whole: bool = False,
    missing: bool = False,
    ndim: int = 1,
) -> Floats:
    """An array of `size` rows within limits. One number stands for all rows; NaN is a blank."""
    try:
        array = np.array(values, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise EstimationError(f"{argument} must hold numbers, in rows of equal length.") from None
    if array.ndim == 0 and ndim == 1:
        array = np.full(size or 1, array)
    if array.ndim != ndim:
        raise EstimationError(f"{argument} needs {ndim} dimension(s), but has {array.ndim}.")
    if array.size == 0:
        raise EstimationError(f"{argument} is empty; give at least one row.")
    if size is not None and len(array) != size:
        raise EstimationError(f"{argument} has {len(array)} rows, but the other data have {size}.")
    _check_values(argument, array, low, high, whole, missing)
    return array


def _check_values(
    argument: str, array: Floats, low: float, high: float, whole: bool, missing: bool
) -> None:
    blank = np.isnan(array)
    require(missing | ~blank, argument, "is missing; give a number")
    floor = "above 0" if low == SMALLEST else f"at least {low:g}"
    require(blank | (array >= low), argument, f"must be {floor}")
    hint = " (a share, not a percentage)" if high == 1 and not whole else ""
    require(blank | (array <= high), argument, f"must be at most {high:g}{hint}")
    if whole:
        require(blank | (array == np.round(array)), argument, "must be a whole number")
    array[np.abs(array) < SMALLEST] = 0


def number(
    argument: str, value: float, *, low: float = 0.0, high: float = LARGEST, whole: bool = False
) -> float:
    """One setting within limits."""
    try:
        return float(numbers(argument, value, 1, low=low, high=high, whole=whole)[0])
    except BadValue as error:
        raise BadValue(argument, (), error.problem) from None


def tallies(argument: str, values: ArrayLike, size: int | None = None) -> Floats:
    """Whole numbers from 0 up."""
    return numbers(argument, values, size, whole=True)


def part_of(argument: str, values: ArrayLike, total_name: str, total: Floats) -> Floats:
    """Whole numbers that cannot exceed a total."""
    part = tallies(argument, values, len(total))
    require(part <= total, argument, f"must not exceed {total_name}")
    return part


def optional(argument: str, values: ArrayLike | None, size: int, **limits: float) -> Floats:
    """A column that may have blanks, or be left out altogether."""
    given = np.nan if values is None else values
    low, high = limits.get("low", 0.0), limits.get("high", LARGEST)
    return numbers(argument, given, size, low=low, high=high, missing=True)


def switches(argument: str, values: ArrayLike | None, size: int) -> Bools:
    """Yes or no for each row; no where the column is left out."""
    return numbers(argument, 0 if values is None else values, size, high=1, whole=True) == 1


def labels(argument: str, values: Labels | None, size: int) -> list[Level]:
    """A name for each row; 1, 2, ... where none is given."""
    if values is None:
        return list(range(1, size + 1))
    if len(values) != size:
        raise EstimationError(f"{argument} has {len(values)} rows, but the other data have {size}.")
    return [value.item() if isinstance(value, np.generic) else value for value in values]


def groups(argument: str, values: Labels | None, size: int) -> dict[Level, list[int]]:
    """The rows of each label, in order of appearance; one group, "all", where none is given."""
    rows: dict[Level, list[int]] = {}
    for row, name in enumerate(
        labels(argument, ["all"] * size if values is None else values, size)
    ):
        rows.setdefault(name, []).append(row)
    return rows


def at_most(count: float, limit: int, what: str) -> None:
    if count > limit:
        raise EstimationError(f"There are {count:,.0f} {what}; the limit is {limit:,}.")


class Design(NamedTuple):
    """Covariates as columns of mean 0 and spread 1, with the `centre` and `scale` taken out."""

    names: list[str]
    matrix: Floats
    centre: Floats
    scale: Floats


def design(covariates: Mapping[str, ArrayLike], size: int) -> Design:
    """Numbers stay as they are. Text gives a 0/1 column for each level after the first sorted."""
    columns: dict[str, Floats] = {}
    for name, values in covariates.items():
        array = np.asarray(values)
        if array.dtype.kind == "U" and array.shape == (size,):
            require(array != "", name, "is missing; give a level")
            levels = np.unique(array)
            at_most(len(levels), MOST_COVARIATES, f"levels of {name}")
            columns |= {f"{name}={v}": 1.0 * (array == v) for v in levels[1:]}
        else:
            levels = columns[name] = numbers(name, values, size, low=-LARGEST)
        if (levels == levels[0]).all():
            raise EstimationError(f"The covariate {name} never varies; leave it out.")
    at_most(len(columns), MOST_COVARIATES, "covariates")
    matrix = np.array(list(columns.values())).reshape(len(columns), size).T
    centre, scale = matrix.mean(axis=0), matrix.std(axis=0)
    matrix = (matrix - centre) / scale
    if columns and np.linalg.matrix_rank(matrix, tol=1e-5) < len(columns):
        raise EstimationError("One covariate follows from the others; leave it out.")
    return Design(list(columns), matrix, centre, scale)
