"""The indices, and what is done with rates once they are estimated."""

import numpy as np
import pytest
from scipy import stats

from estimators import EstimationError, classical
from tests.estimators.classical.simulate import assert_recovers

SURVIVAL, WINTER = [0.91, 0.94, 0.91, 0.95, 0.89, 0.84], [-3, -4, -9, -7, -18, -16]


def test_regression_agrees_with_scipy():
    found = classical.survival_regression(SURVIVAL, {"winter": WINTER})
    line = stats.linregress(WINTER, SURVIVAL)
    slope, intercept = found.get("slope"), found.get("intercept")
    assert (slope.estimate, slope.se) == pytest.approx((line.slope, line.stderr))
    assert (intercept.estimate, intercept.se) == pytest.approx(
        (line.intercept, line.intercept_stderr)
    )
    assert found.tests[0].p_value == pytest.approx(line.pvalue)


def test_each_slope_is_given_the_others():
    age = np.arange(6)
    found = classical.survival_regression(SURVIVAL, {"winter": WINTER, "age": age})
    expected = np.linalg.lstsq(np.column_stack([np.ones(6), WINTER, age]), SURVIVAL)[0]
    assert [row.estimate for row in found.estimates] == pytest.approx(expected)
    with pytest.raises(EstimationError, match="follows from the others"):
        classical.survival_regression(SURVIVAL, {"age": age, "year": age + 1980})


def test_wilcoxon_when_one_sex_always_does_better():
    found = classical.sex_difference(SURVIVAL, SURVIVAL - np.arange(1, 7) / 100)
    assert found.tests[0].p_value == pytest.approx(2 / 2**6)
    assert found.get("difference").estimate == pytest.approx(0.035)


def test_only_independent_estimates_of_one_class_are_compared():
    found = classical.compare_estimates(
        ["a", "b", "c", "d"],
        [0.5, 0.6, 0.6, 0.9],
        se=[0.03, 0.04, 0.1, 0.1],
        within=["adult"] * 3 + ["young"],
        data=["A", "B", "A", "C"],
    )
    assert [(t.where["of"], t.where["and"]) for t in found.tests] == [("a", "b"), ("b", "c")]
    assert found.tests[0].statistic == pytest.approx(-2)


def test_the_unseen_season_follows_by_division():
    rng = np.random.default_rng(1)
    found = [
        classical.seasonal_survival(
            rng.normal([0.98, 0.97], 0.004),
            se=0.004,
            length=[3, 6],
            annual=rng.normal(0.55, 0.02),
            annual_se=0.02,
            unseen_length=3,
        )
        for _ in range(300)
    ]
    unseen = 0.55 / (0.98**3 * 0.97**6)
    assert_recovers([f.get("S_unseen") for f in found], unseen)
    assert_recovers([f.get("S_unseen_rate") for f in found], unseen ** (1 / 3))
    assert classical.seasonal_survival(0.5, annual=0.6).get("S_unseen").flags == ("above_one",)


def test_derived_rates_carry_the_error_of_survival():
    draws = np.random.default_rng(2).normal(0.7, 0.01, 300)
    spans = [classical.life_span(s, se=0.01).get("life_span") for s in draws]
    assert_recovers(spans, -1 / np.log(0.7))
    young = [classical.first_year_survival(s, 1.5, se=0.01).get("S_first") for s in draws]
    assert_recovers(young, 0.7 ** (1 / 6) * 0.3 / 1.5)


def test_known_growth_corrects_a_standing_age_distribution():
    rng = np.random.default_rng(3)
    runs = rng.poisson(1000 * (0.6 / 1.1) ** np.arange(20), (300, 20))
    tables = [classical.age_distribution(run[:4], growth=1.1) for run in runs]
    assert_recovers([f.get("S_pooled") for f in tables], 0.6)
    assert_recovers([f.get("S", age=1) for f in tables], 0.6)
    ratios = [classical.age_ratio(run[1:].sum(), run[0], growth=1.1) for run in runs]
    assert_recovers([f.get("S") for f in ratios], 0.6)


def test_a_cohort_has_binomial_errors():
    row = classical.age_distribution([100, 60, 20], cohort=True).get("S_pooled")
    assert (row.estimate, row.se) == pytest.approx((0.5, (0.25 / 160) ** 0.5))


def test_every_index_carries_its_warning():
    assert "Do not use" in classical.longevity([3, 8]).warnings[0]
    assert "biased" in classical.age_ratio(60, 40).warnings[0]
    assert "biased" in classical.age_distribution([100, 60]).warnings[0]
    assert "lower limit" in classical.return_rate(100, 60).warnings[0]


def test_harvests_are_compared_within_a_class():
    found = classical.harvest_rate(
        [200, 100, 50], [60, 15, 9], population=["a", "b", "a"], within=["adult", "adult", "young"]
    )
    expected = stats.chi2_contingency([[60, 140], [15, 85]], correction=False)
    assert [test.p_value for test in found.tests] == pytest.approx([expected.pvalue])
