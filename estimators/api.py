"""Fitting and simulating models by name."""

from collections.abc import Mapping, Sequence

from estimators.data.histories import EncounterHistories, encountered
from estimators.engine.fitting import Fit, fit_model
from estimators.engine.solution import Profiling
from estimators.engine.specification import specify
from estimators.models import model_named
from estimators.results import Level


def fit(
    model: str,
    data: EncounterHistories,
    *,
    formulas: Mapping[str, str] | None = None,
    fixed: Mapping[str, float] | None = None,
    shared: Mapping[str, str] | None = None,
    time_covariates: Mapping[str, Sequence[Level]] | None = None,
    young: Mapping[str, Level] | None = None,
    c_hat: float = 1.0,
    starts: int | None = None,
    seed: int = 0,
    profile: Profiling = "boundary",
) -> Fit:
    """Fit a model by maximum likelihood.

    formulas: such as {"Phi": "~sex+time"}. A parameter without one is constant.
    fixed: such as {"F": 1, "p[time=6]": 0}.
    shared: {"c": "p"} gives c the formula and coefficients of p.
    time_covariates: a value for each interval or occasion, such as {"flood": [0, 1, 1, 0]}.
    young: the birds marked as young, such as {"marked": "chick"}, for `ageclass` and `age`.
    c_hat: overdispersion, by which variances are multiplied.
    starts, seed: how many starting points to try (by default, as the model needs), and their seed.
    profile: which estimates get profile-likelihood intervals: "boundary", "all" or "none".
    """
    specification = specify(formulas, fixed, shared, time_covariates, young)
    data, warnings = encountered(data)
    declared = model_named(model)(data, specification)
    return fit_model(
        declared, c_hat=c_hat, starts=starts, seed=seed, profile=profile, warnings=warnings
    )
