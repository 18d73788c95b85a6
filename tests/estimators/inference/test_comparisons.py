"""Known fates have closed forms, against which the comparisons can be checked."""

import json

import numpy as np
import pytest
from scipy import stats

from estimators import (
    EncounterHistories,
    EstimationError,
    analysis_of_deviance,
    compare,
    fit,
    likelihood_ratio_test,
)
from tests.estimators.scenarios import SCENARIOS

FOLLOWED, DIED = 100, np.array([10, 22, 15, 25])
DATA = EncounterHistories(
    ["00" * t + fate + "00" * (3 - t) for fate in ("10", "11") for t in range(4)],
    [*(FOLLOWED - DIED), *DIED],
)
YEARLY = 1 - DIED / FOLLOWED


def survival(formula, **options):
    harsh = {"harsh": [0, 1, 0, 1]}
    return fit("known-fate", DATA, formulas={"S": formula}, time_covariates=harsh, **options)


def neg2lnL(s):
    return -2 * ((FOLLOWED - DIED) * np.log(s) + DIED * np.log(1 - s)).sum()


@pytest.mark.parametrize("c_hat", [1, 1.8])
def test_weights_and_unconditional_errors(c_hat):
    values = np.array([np.full(4, YEARLY.mean()), YEARLY])
    variances = c_hat * values * (1 - values) / [[400], [100]]
    k = np.array([1, 4])
    qaicc = np.array([neg2lnL(s) for s in values]) / c_hat + 2 * k + 2 * k * (k + 1) / (399 - k)
    weights = np.exp(-qaicc / 2) / np.exp(-qaicc / 2).sum()
    mean = weights @ values

    models = compare([survival("~1", c_hat=c_hat), survival("~time", c_hat=c_hat)])
    assert [row.weight for row in models.ranking] == pytest.approx(sorted(weights)[::-1])
    assert [row.fit.qaicc for row in models.ranking] == pytest.approx(sorted(qaicc))
    rows = models.select("S")
    assert [row.estimate for row in rows] == pytest.approx(mean, abs=1e-5)
    errors = np.sqrt(weights @ (variances + (values - mean) ** 2))
    assert [row.se for row in rows] == pytest.approx(errors, rel=1e-3)
    assert ("QAICc" in str(models)) == (c_hat > 1)
    assert len(json.loads(json.dumps(models.as_dict()))["ranking"]) == 2


def test_averages_pair_each_year_with_its_own_covariate():
    rows = compare([survival("~harsh"), survival("~Time")]).select("S")
    assert [(row.where["Time"], row.where["harsh"]) for row in rows] == list(
        enumerate([0, 1, 0, 1])
    )


def test_a_confounded_estimate_is_averaged_over_the_models_that_have_it():
    data = SCENARIOS["cjs"].simulate(1)
    both, one = (fit("cjs", data, formulas={"Phi": "~time", "p": p}) for p in ("~time", "~1"))
    last = compare([both, one]).select("Phi")[-1]
    assert last.flags == ("partial",)
    assert last.estimate == pytest.approx(one.select("Phi")[-1].estimate)
    assert compare([both]).select("Phi")[-1].estimate is None


def test_likelihood_ratio_is_the_g_test():
    table = [DIED, FOLLOWED - DIED]
    g, p, df, _ = stats.chi2_contingency(table, lambda_="log-likelihood")
    test = likelihood_ratio_test(survival("~1"), survival("~time"))
    assert (test.statistic, test.df, test.p_value) == pytest.approx((g, df, p))
    with pytest.raises(EstimationError, match="simpler model first"):
        likelihood_ratio_test(survival("~time"), survival("~1"))


def test_analysis_of_deviance():
    by_winter = np.tile([YEARLY[::2].mean(), YEARLY[1::2].mean()], 2)
    constant, covariate, general = map(neg2lnL, (YEARLY.mean(), by_winter, YEARLY))
    f = (constant - covariate) / ((covariate - general) / 2)
    result = analysis_of_deviance(survival("~1"), survival("~harsh"), survival("~time"))
    assert (result.tests[0].statistic, result.tests[0].p_value) == pytest.approx(
        (f, stats.f.sf(f, 1, 2))
    )
    share = (constant - covariate) / (constant - general)
    assert result.get("share_explained").estimate == pytest.approx(share)


def test_fits_that_cannot_be_compared_are_refused():
    data = SCENARIOS["cjs"].simulate(1)
    for pair, reason in [
        ([fit("cjs", data), fit("cjs", data.select(sex="F"))], "different data"),
        ([fit("cjs", data), fit("pradel", data)], "cjs and pradel"),
        ([fit("cjs", data), fit("cjs", data, c_hat=2)], "c-hat"),
        ([fit("popan", data), fit("popan", data, formulas={"N": "~sex"})], "same groups"),
        ([], "at least one"),
    ]:
        with pytest.raises(EstimationError, match=reason):
            compare(pair)
