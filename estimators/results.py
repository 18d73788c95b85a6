"""What every method returns."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from estimators.display import Cell, Grid, Printable, count, show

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
class Result(Printable):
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

    def _heading(self) -> tuple[str, dict[str, float | None]]:
        figures = {"-2lnL": self.neg2lnL, "parameters": self.npar, "AICc": self.aicc}
        return self.model, {**figures, "sample size": count(self.sample_size)}

    def _parts(self) -> list[str | Grid]:
        title, figures = self._heading()
        known = [f"{name} {show(value)}" for name, value in figures.items() if value is not None]
        parts: list[str | Grid] = [title, ", ".join(known)]
        if self.estimates:
            parts.append(_estimates_grid(self.estimates))
        if self.tests:
            rows: list[list[Cell]] = [
                [test.name, _levels(test.where), test.statistic, count(test.df), test.p_value]
                for test in self.tests
            ]
            parts.append(Grid(["Test", "Where", "Statistic", "df", "P"], rows))
        return parts + [f"Note: {warning}" for warning in self.warnings]


def _estimates_grid(estimates: Sequence[Estimate]) -> Grid:
    rows: list[list[Cell]] = [
        [e.parameter, _levels(e.where), e.estimate, e.se, e.lcl, e.ucl, ", ".join(e.flags)]
        for e in estimates
    ]
    return Grid(["Parameter", "Where", "Estimate", "SE", "Lower 95%", "Upper 95%", "Flags"], rows)


def _levels(where: Mapping[str, Level]) -> str:
    return " ".join(f"{name}={level}" for name, level in where.items())


def criterion(neg2lnL: float, npar: int, sample_size: float) -> float | None:
    """AICc, which is QAICc if the likelihood has been divided by c-hat."""
    spare = sample_size - npar - 1
    return neg2lnL + 2 * npar + 2 * npar * (npar + 1) / spare if spare > 0 else None


def finite(value: float | None) -> float | None:
    return float(value) if value is not None and math.isfinite(value) else None
