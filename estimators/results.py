"""What every method returns."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

Level = str | int | float


@dataclass(frozen=True)
class Estimate:
    """One estimated quantity with its 95% interval. What cannot be estimated is None."""

    parameter: str
    estimate: float | None
    se: float | None = None
    lcl: float | None = None
    ucl: float | None = None
    where: Mapping[str, Level] = field(default_factory=dict)
    flags: tuple[str, ...] = ()

    def as_dict(self) -> dict[str, Any]:
        return {
            "parameter": self.parameter,
            "where": dict(self.where),
            **{name: finite(getattr(self, name)) for name in ("estimate", "se", "lcl", "ucl")},
            "flags": list(self.flags),
        }


@dataclass(frozen=True)
class SignificanceTest:
    """A test statistic and its p-value."""

    name: str
    statistic: float | None
    df: float | None
    p_value: float | None
    where: Mapping[str, Level] = field(default_factory=dict)

    def as_dict(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "where": dict(self.where),
            **{name: finite(getattr(self, name)) for name in ("statistic", "df", "p_value")},
        }


@dataclass(frozen=True, kw_only=True)
class Result:
    """Estimates, tests and warnings. The likelihood's figures are None where there is none."""

    model: str
    estimates: tuple[Estimate, ...]
    sample_size: float
    tests: tuple[SignificanceTest, ...] = ()
    warnings: tuple[str, ...] = ()
    neg2lnL: float | None = None
    npar: int | None = None
    aicc: float | None = None
    converged: bool = True

    def select(self, parameter: str, **where: Level) -> list[Estimate]:
        """The estimates of a parameter whose `where` holds all the given levels."""
        return [
            row
            for row in self.estimates
            if row.parameter == parameter and where.items() <= row.where.items()
        ]

    def get(self, parameter: str, **where: Level) -> Estimate:
        """The one estimate that `select` finds."""
        rows = self.select(parameter, **where)
        if len(rows) != 1:
            raise KeyError(f"{len(rows)} estimates of {parameter} match {where}, not one")
        return rows[0]

    def as_dict(self) -> dict[str, Any]:
        """Plain values that are valid JSON: no NaN and no infinity."""
        return {
            "model": self.model,
            "neg2lnL": finite(self.neg2lnL),
            "npar": self.npar,
            "aicc": finite(self.aicc),
            "converged": self.converged,
            "sample_size": finite(self.sample_size),
            "warnings": list(self.warnings),
            "estimates": [row.as_dict() for row in self.estimates],
            "tests": [test.as_dict() for test in self.tests],
        }


def finite(value: float | None) -> float | None:
    return float(value) if value is not None and math.isfinite(value) else None
