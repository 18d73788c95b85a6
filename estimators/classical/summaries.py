"""Estimates with their intervals and flags, and the Result that explains those flags."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from estimators.classical.inputs import Floats
from estimators.results import Estimate, Level, Result, SignificanceTest, criterion, finite

Where = Mapping[str, Level] | None

Z = float(special.ndtri(0.975))
FEW = 5

EXPLANATIONS = {
    "above_one": "is above 1, through sampling error or a broken assumption, and is not clipped",
    "below_zero": "is below 0, through sampling error or a broken assumption, and is not clipped",
    "sparse": "rests on very few birds or events, so its interval is rough",
    "boundary": "lies at the edge of its possible range, so its uncertainty is understated",
    "not_identifiable": "cannot be estimated from these data",
}


def ratio(top: ArrayLike, bottom: ArrayLike) -> Floats:
    """A quotient that is NaN, without a warning, where the divisor is 0."""
    divisor = np.asarray(bottom, dtype=float)
    return np.asarray(top, dtype=float) / np.where(divisor == 0, np.nan, divisor)


def estimate(
    parameter: str,
    value: float | Floats,
    se: float | Floats = math.nan,
    where: Where = None,
    *,
    interval: Sequence[float] | Floats | None = None,
    share: bool = False,
    sparse: bool = False,
    boundary: bool = False,
) -> Estimate:
    """An estimate, with a normal interval unless one is given. A `share` belongs in 0 to 1."""
    value, se = float(value), float(se)
    if not math.isfinite(value):
        return Estimate(parameter, None, where=where or {}, flags=("not_identifiable",))
    low, high = (value - Z * se, value + Z * se) if interval is None else interval
    raised = {
        "above_one": share and value > 1 + 1e-12,
        "below_zero": share and value < -1e-12,
        "sparse": sparse,
        "boundary": boundary,
    }
    flags = tuple(flag for flag, on in raised.items() if on)
    return Estimate(parameter, value, finite(se), finite(low), finite(high), where or {}, flags)


def proportion(
    parameter: str, events: float, trials: float, where: Where = None, *, scale: float = 1.0
) -> Estimate:
    """A binomial share, times `scale`. Wilson's interval holds for no events and for all."""
    if trials == 0:
        return estimate(parameter, math.nan, where=where)
    p = events / trials
    variance = p * (1 - p) / trials
    pull = Z**2 / trials
    half = Z * math.sqrt(variance + pull / (4 * trials))
    low = 0.0 if events == 0 else (p + pull / 2 - half) / (1 + pull)
    high = 1.0 if events == trials else (p + pull / 2 + half) / (1 + pull)
    return estimate(
        parameter,
        scale * p,
        scale * math.sqrt(variance),
        where,
        interval=(scale * low, scale * high),
        share=True,
        sparse=trials < 2 * FEW,
    )


def positive(
    parameter: str, log_value: float, log_se: float, where: Where = None, *, share: bool = False
) -> Estimate:
    """An estimate made on the log scale, with the interval from there."""
    with np.errstate(over="ignore", invalid="ignore"):
        value, *interval = np.exp(log_value + Z * log_se * np.array([0, -1, 1]))
        if math.isnan(log_se):
            value = np.exp(log_value)
        return estimate(parameter, value, value * log_se, where, interval=interval, share=share)


def surviving(
    parameter: str, hazard: float, se: float, where: Where = None, *, sparse: bool = False
) -> Estimate:
    """Survival exp(−H) from a cumulative hazard H and its error, with the log-log interval."""
    if hazard == 0 or math.isinf(hazard):
        return estimate(parameter, math.exp(-hazard), where=where, sparse=sparse, boundary=True)
    spread = math.exp(min(Z * se / hazard, 500))
    value, interval = math.exp(-hazard), (math.exp(-hazard * spread), math.exp(-hazard / spread))
    return estimate(parameter, value, value * se, where, interval=interval, sparse=sparse)


def mean_of(parameter: str, rows: Iterable[Estimate]) -> Estimate:
    """The plain mean of those that could be estimated, their errors taken as independent."""
    known = [row for row in rows if row.estimate is not None]
    if not known:
        return estimate(parameter, math.nan)
    values, errors = np.array([(row.estimate, row.se) for row in known], dtype=float).T
    se, sparse = np.linalg.norm(errors) / len(known), all("sparse" in row.flags for row in known)
    return estimate(parameter, values.mean(), se, share=True, sparse=sparse, boundary=se == 0)


def chi_square(name: str, statistic: float, df: float, where: Where = None) -> SignificanceTest:
    if df < 1 or not math.isfinite(statistic):
        return SignificanceTest(name, None, None, None, where or {})
    statistic = max(float(statistic), 0.0)
    p_value = float(special.chdtrc(df, statistic))
    return SignificanceTest(name, statistic, int(df), p_value, where or {})


def normal_test(name: str, statistic: float | Floats, where: Where = None) -> SignificanceTest:
    """Two-sided."""
    z = float(statistic)
    return SignificanceTest(name, finite(z), None, finite(2 * special.ndtr(-abs(z))), where or {})


def student_test(name: str, statistic: float | Floats, df: int) -> SignificanceTest:
    """Two-sided."""
    t = float(statistic)
    return SignificanceTest(name, finite(t), df, finite(2 * special.stdtr(df, -abs(t))))


def student(
    parameter: str, value: float, se: float, df: float, where: Where = None, *, share: bool = False
) -> Estimate:
    """An estimate whose error comes from a few replicates."""
    half = float(special.stdtrit(df, 0.975)) * se
    return estimate(parameter, value, se, where, interval=(value - half, value + half), share=share)


def result(
    model: str,
    estimates: Iterable[Estimate],
    sample_size: float | np.floating,
    *,
    tests: Iterable[SignificanceTest] = (),
    warnings: Iterable[str] = (),
) -> Result:
    """A Result with one warning for each kind of flag, and for each test that has no value."""
    rows, checks, notes = tuple(estimates), tuple(tests), list(warnings)
    for flag, explanation in EXPLANATIONS.items():
        if flagged := [_name(row.parameter, row.where) for row in rows if flag in row.flags]:
            notes.append(f"{_some(flagged)} {explanation}.")
    if empty := [_name(test.name, test.where) for test in checks if test.statistic is None]:
        notes.append(f"The test of {_some(empty)} has too few or too uniform data.")
    return Result(
        model=model,
        estimates=rows,
        sample_size=float(sample_size),
        tests=checks,
        warnings=tuple(notes),
    )


def with_likelihood(found: Result, log_likelihood: float, npar: int) -> Result:
    neg2lnL = -2 * float(log_likelihood)
    aicc = criterion(neg2lnL, npar, found.sample_size)
    return replace(found, neg2lnL=neg2lnL, npar=npar, aicc=aicc)


def _name(name: str, where: Mapping[str, Level]) -> str:
    return f"{name} ({', '.join(f'{k} {v}' for k, v in where.items())})" if where else name


def _some(names: list[str]) -> str:
    return names[0] if len(names) == 1 else f"{names[0]}, like {len(names) - 1} more,"
