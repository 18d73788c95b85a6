"""The mean of yearly estimates, with their real variation told apart from sampling error.

The method of moments of Burnham & White 2002, Journal of Applied Statistics 29:245. With sampling
covariance W and D = variance * I + W, the process variance makes the residual sum of squares
(y - mean)' inv(D) (y - mean) equal to its degrees of freedom.
"""

import math

import numpy as np

from estimators.engine.autodiff import Array
from estimators.engine.fitting import Fit, describe
from estimators.engine.links import Link, interval
from estimators.engine.solution import FIXED
from estimators.errors import EstimationError
from estimators.results import Estimate, Level, Result

_TIME_TERMS = ("time", "primary")


def mean_across_time(fit: Fit, parameter: str, **where: Level) -> Result:
    """The `mean`, the `process_sd` and the `shrunk` yearly values, from a fit by `time`.

    `where` picks one series, as in sex="F". Years that cannot be estimated are left out.
    """
    from scipy.special import chdtri, stdtrit

    rows = _series(fit, parameter, where)
    values = np.array([row.estimate for row in rows])
    sampling = fit.covariance(rows)
    unknown = np.flatnonzero(np.diag(sampling) <= 0)  # a boundary without a profile interval
    sampling[unknown, unknown] = np.diag(sampling).max() or 0.25
    spread, axes = np.linalg.eigh(sampling)
    spread = np.maximum(spread, 1e-12 * spread.max())
    y, ones, df = axes.T @ values, axes.sum(axis=0), len(rows) - 1

    def weighted_mean(variance: float) -> tuple[float, float, Array]:
        precision = float(ones**2 @ (1 / (variance + spread)))
        mean = float((ones * y) @ (1 / (variance + spread))) / precision
        return mean, precision**-0.5, (y - mean * ones) / np.sqrt(variance + spread)

    def sd_at(squares: float) -> float:
        low, high = 0.0, math.sqrt(((values - values.mean()) ** 2).sum() / squares)
        for _ in range(60):
            middle = (low + high) / 2
            too_small = (weighted_mean(middle**2)[2] ** 2).sum() > squares
            low, high = (middle, high) if too_small else (low, middle)
        return low

    sd = sd_at(df)
    mean, se, residuals = weighted_mean(sd**2)
    link: Link = "logit" if _is_probability(fit, parameter) else "log"
    top = 1.0 if link == "logit" else math.inf
    mean, t = min(max(mean, 0.0), top), float(stdtrit(df, 0.975))
    limits = (max(mean - t * se, 0.0), min(mean + t * se, top))
    if limits[0] > 0 and limits[1] < top:
        limits = interval(link, mean, se, t)
    shrunk = np.clip(mean + sd * axes @ residuals, 0, top).tolist()
    sd_limits = sd_at(chdtri(df, 0.025)), sd_at(chdtri(df, 0.975))
    return Result(
        model=f"{parameter} across time",
        estimates=(
            Estimate("mean", mean, se, *limits, where),
            Estimate("process_sd", sd, None, *sd_limits, where),
            *(Estimate("shrunk", x, where=row.where) for x, row in zip(shrunk, rows, strict=True)),
        ),
        sample_size=len(rows),
        warnings=("With under 10 years, the process variance is rough.",) if df < 9 else (),
    )


def _series(fit: Fit, parameter: str, where: dict[str, Level]) -> list[Estimate]:
    rows = [
        row
        for row in fit.select(parameter, **where)
        if row.estimate is not None and FIXED not in row.flags
    ]
    term = next((term for term in _TIME_TERMS if rows and term in rows[0].where), None)
    if term is None or len(rows) < 3:
        raise EstimationError(
            f"A mean across time needs {parameter} estimated by time in at least 3 intervals. "
            "With fewer, use the estimate from a constant model."
        )
    if len({row.where[term] for row in rows}) < len(rows):
        raise EstimationError(
            f"{parameter} has several series, such as that of {describe(rows[0])}. "
            "Pick one by naming its levels."
        )
    return rows


def _is_probability(fit: Fit, parameter: str) -> bool:
    design = fit._solution.design
    if parameter in design.parameters:
        return design.parameters[parameter].link != "log"
    return parameter not in (*design.model.counts, "Lambda")
