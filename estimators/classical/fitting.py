"""Maximum likelihood and the bootstrap, for models with a few parameters."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from scipy import optimize

from estimators.classical import inputs
from estimators.classical.inputs import Floats
from estimators.classical.summaries import Where, estimate
from estimators.errors import EstimationError
from estimators.results import Estimate

MOST_BOOTSTRAPS = 100_000
MOST_RESAMPLED = 50_000_000
BLOCK = 200_000  # values held at once

LogLikelihood = Callable[[Floats], tuple[float, Floats]]


class Maximum(NamedTuple):
    values: Floats
    covariance: Floats
    log_likelihood: float


def maximise(log_likelihood: LogLikelihood, start: Floats, remedy: str) -> Maximum:
    """Maximise a function that gives its value and gradient, in parameters of order 1."""

    def cost(values: Floats) -> tuple[float, Floats]:
        with np.errstate(all="ignore"):  # a trial step may overflow; it is then refused
            value, gradient = log_likelihood(values)
        if not np.isfinite(value + gradient.sum()):
            return 1e100, np.zeros_like(values)
        return -value, -gradient

    def information(values: Floats) -> Floats:
        steps = 1e-5 * np.eye(len(values))
        rows = np.array([cost(values + h)[1] - cost(values - h)[1] for h in steps]) / 2e-5
        return (rows + rows.T) / 2

    with np.errstate(all="ignore"):
        found = optimize.minimize(
            cost, start, jac=True, hess=information, method="trust-exact", options={"gtol": 1e-7}
        )
    curvature = information(found.x)
    # A likelihood that only levels off as a parameter runs away has almost no curvature there.
    if np.linalg.eigvalsh(curvature).min() > 1e-4:
        covariance = np.linalg.inv(curvature)
        if found.jac @ covariance @ found.jac < 1e-6:
            return Maximum(found.x, covariance, -found.fun)
    raise EstimationError(f"The likelihood has no maximum at finite values. {remedy}")


def root(slope: Callable[[Floats], Floats], size: int, top: float) -> Floats:
    """Where each of `size` falling slopes crosses 0; exactly 0 or `top` if it never does."""
    low, high = np.zeros(size), np.full(size, top)
    for _ in range(30):
        middle = (low + high) / 2
        rising = slope(middle) > 0
        low, high = np.where(rising, middle, low), np.where(rising, high, middle)
    return np.where(low == 0, 0, np.where(high == top, top, (low + high) / 2))


def generator(seed: int) -> np.random.Generator:
    return np.random.default_rng(int(inputs.number("seed", seed, whole=True)))


def resamples(counts: Floats, bootstraps: int, rng: np.random.Generator) -> Iterator[Floats]:
    """Blocks of bootstrap samples, each a row of new counts with the same total."""
    total = int(inputs.number("bootstraps", bootstraps, high=MOST_BOOTSTRAPS, whole=True))
    if total * len(counts) > MOST_RESAMPLED:
        most = MOST_RESAMPLED // len(counts)
        raise EstimationError(f"The limit for so many birds is {most:,} bootstraps; ask for fewer.")
    if 0 < total < 40:
        raise EstimationError("A 95% interval needs at least 40 bootstraps; give 0 for none.")
    rows = max(BLOCK // len(counts), 1)
    for done in range(0, total, rows):
        size = min(rows, total - done)
        yield rng.multinomial(int(counts.sum()), counts / counts.sum(), size).astype(float)


def bootstrapped(
    parameter: str,
    value: float,
    draws: list[Floats],
    where: Where = None,
    *,
    sparse: bool = False,
    boundary: bool = False,
) -> Estimate:
    """A share with the spread and the central 95% of its bootstrap estimates."""
    values = np.concatenate([[], *draws])
    values = values[~np.isnan(values)]
    se, interval = np.nan, None
    if len(values) > 1:
        se, interval = values.std(ddof=1), np.percentile(values, [2.5, 97.5])
    return estimate(
        parameter, value, se, where, interval=interval, share=True, sparse=sparse, boundary=boundary
    )
