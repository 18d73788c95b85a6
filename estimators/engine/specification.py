"""What the analyst asks of a model: formulas, and parameters that are fixed or shared."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from estimators.engine.formula import Formula, parse
from estimators.errors import EstimationError
from estimators.results import Level

_TARGET = re.compile(r"\s*(\w+)\s*(?:\[([^\[\]]*)\])?\s*")


@dataclass(frozen=True)
class Fix:
    """A value for a parameter wherever the named terms have the given levels."""

    text: str
    parameter: str
    levels: Mapping[str, str]
    value: float


@dataclass(frozen=True)
class Specification:
    formulas: Mapping[str, Formula] = field(default_factory=dict)
    fixes: tuple[Fix, ...] = ()
    shared: Mapping[str, str] = field(default_factory=dict)
    time_covariates: Mapping[str, Sequence[Level]] = field(default_factory=dict)
    young: Mapping[str, Level] = field(default_factory=dict)

    @property
    def parameters(self) -> set[str]:
        """Every parameter that is mentioned. Mentioning an optional one brings it in."""
        fixed = (fix.parameter for fix in self.fixes)
        return {*self.formulas, *fixed, *self.shared, *self.shared.values()}

    @property
    def terms(self) -> set[str]:
        in_formulas = {v.name for formula in self.formulas.values() for v in formula.variables}
        return in_formulas | {name for fix in self.fixes for name in fix.levels}


def specify(
    formulas: Mapping[str, str] | None = None,
    fixed: Mapping[str, float] | None = None,
    shared: Mapping[str, str] | None = None,
    time_covariates: Mapping[str, Sequence[Level]] | None = None,
    young: Mapping[str, Level] | None = None,
) -> Specification:
    fixes = [_fix(target, value) for target, value in (fixed or {}).items()]
    return Specification(
        {name: parse(text) for name, text in (formulas or {}).items()},
        tuple(sorted(fixes, key=lambda fix: len(fix.levels))),  # the most specific is applied last
        dict(shared or {}),
        dict(time_covariates or {}),
        dict(young or {}),
    )


def _fix(target: str, value: float) -> Fix:
    match = _TARGET.fullmatch(target)
    conditions = [part.split("=") for part in match[2].split(",")] if match and match[2] else []
    if not match or any(len(condition) != 2 for condition in conditions):
        raise EstimationError(
            f"{target!r} does not name a parameter. Write F, p[time=6] or S[sex=Male,time=2]."
        )
    if not math.isfinite(value):
        raise EstimationError(f"{target} must be fixed at a number.")
    levels = {name.strip(): level.strip() for name, level in conditions}
    return Fix(target, match[1], levels, float(value))
