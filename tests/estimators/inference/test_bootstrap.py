import numpy as np
import pytest
from scipy.stats import chi2_contingency

from estimators import (
    EncounterHistories,
    EstimationError,
    bootstrap,
    bootstrap_goodness_of_fit,
    fit,
)
from tests.estimators.scenarios import SCENARIOS


def test_resampling_gives_the_binomial_error_and_repeats():
    result = fit("known-fate", EncounterHistories(["10", "11"], [140, 60]))
    row = bootstrap(result, replicates=200, seed=1).get("S")
    assert row.flags == ("bootstrap",)
    assert row.se == pytest.approx(np.sqrt(0.7 * 0.3 / 200), rel=0.15)
    assert (row.lcl, row.ucl) == pytest.approx((0.636, 0.764), abs=0.015)
    runs = [bootstrap(result, replicates=20, seed=seed).get("S") for seed in (1, 1, 2)]
    assert runs[0] == runs[1] != runs[2]


def test_population_sizes_keep_their_likelihood_intervals():
    result = fit("popan", SCENARIOS["popan"].simulate(1))
    again = bootstrap(result, replicates=20)
    assert again.get("N") == result.get("N")
    assert again.get("Phi").flags == ("bootstrap",)


def test_the_deviance_is_the_g_statistic_and_its_mean_the_degrees_of_freedom():
    # Two cohorts in their last interval, and the first in its first: three binomials.
    data = EncounterHistories(["1010", "1011", "1100", "0010", "0011"], [150, 50, 80, 120, 80])
    test = bootstrap_goodness_of_fit(fit("known-fate", data), replicates=300).total()
    g, p, df, _ = chi2_contingency([[200, 150, 120], [80, 50, 80]], lambda_="log-likelihood")
    assert test.statistic == pytest.approx(g, abs=1e-4)
    assert test.df == pytest.approx(df, abs=0.4)
    assert test.p_value == pytest.approx(p, abs=0.02)


@pytest.mark.parametrize("name", ["burnham", "robust"])
def test_overdispersion_is_found_where_there_is_some(name):
    scenario = SCENARIOS[name]
    data = scenario.simulate(1)
    flocks = EncounterHistories(data.ch, 3 * data.freq, intervals=data.intervals)
    fair, flocked = (
        bootstrap_goodness_of_fit(scenario.fit(d), replicates=20) for d in (data, flocks)
    )
    assert fair.c_hat() < 1.3 < flocked.c_hat()
    assert flocked.total().p_value < 0.05 < fair.total().p_value


def test_limits():
    data = EncounterHistories(["110", "101", "100", "111"], covariates={"x": [1, 2, 3, 5]})
    with pytest.raises(EstimationError, match="20 to 100,000"):
        bootstrap(fit("cjs", data), replicates=10**9)
    with pytest.raises(EstimationError, match="without the covariate"):
        bootstrap_goodness_of_fit(fit("cjs", data, formulas={"Phi": "~x"}))
