"""The radio-tracking methods, against scipy, direct likelihoods and known truth."""

import warnings

import numpy as np
import pytest
from scipy import optimize, stats

from estimators import EstimationError, classical
from tests.estimators.classical import simulate
from tests.estimators.classical.simulate import assert_recovers


def test_kaplan_meier_agrees_with_scipy_when_all_enter_together():
    rng = np.random.default_rng(1)
    end, died = rng.integers(1, 30, 80), rng.random(80) < 0.5
    end[0], died[0] = 40, False
    curve = stats.ecdf(stats.CensoredData.right_censored(end, ~died)).sf
    with warnings.catch_warnings(action="ignore"):
        limits = curve.confidence_interval(method="log-log")
    for row in classical.kaplan_meier(0, end, died).estimates:
        expected = [float(f.evaluate(row.where["time"])) for f in (curve, limits.low, limits.high)]
        assert [row.estimate, row.lcl, row.ucl] == pytest.approx(expected)


def test_a_late_entrant_is_not_at_risk_before_or_at_its_start():
    found = classical.kaplan_meier([0, 0, 0, 5, 6], [5, 8, 9, 9, 9], [1, 1, 0, 0, 0])
    assert [row.estimate for row in found.estimates] == pytest.approx([2 / 3, 1 / 2, 1 / 2])


def test_kaplan_meier_warns_of_an_empty_risk_set():
    notes = " ".join(classical.kaplan_meier([0, 10, 10], [5, 20, 20], [1, 0, 0]).warnings)
    assert "No bird was tracked from 5 to 10" in notes
    assert "Every bird at risk died at 5" in notes


def test_exposure_is_split_at_the_breaks():
    table = classical.exposure_table(
        [0, 5, 12], [10, 25, 15], [1, 0, 1], breaks=[0, 10, 20], cause=["fox", "", ""]
    )
    assert table.exposure.tolist() == [15, 13]
    assert {k: v.tolist() for k, v in table.deaths.items()} == {"fox": [1, 0], "unknown": [0, 1]}


def test_heisey_fuller_recovers_survival_and_mortality_by_cause():
    rng = np.random.default_rng(2)
    daily = np.repeat([[0.004, 0.002], [0.003, 0.012]], [40, 20], axis=0)
    reached = np.cumprod(np.append(1, 1 - daily.sum(axis=1)))
    fates = np.append((reached[:-1, None] * daily).ravel(), reached[-1])
    found = []
    for _ in range(300):
        day, cause = np.divmod(rng.choice(len(fates), 300, p=fates), 2)
        names = np.array(["fox", "shot"])[cause]
        table = classical.exposure_table(
            0, np.minimum(day + 1, 60), day < 60, breaks=[0, 40, 60], cause=names
        )
        found.append(classical.heisey_fuller(*table))
    assert_recovers([f.get("S") for f in found], reached[-1])
    for cause, truth in zip(("fox", "shot"), reached[:-1] @ daily, strict=True):
        assert_recovers([f.get("mortality", cause=cause) for f in found], truth)


def test_cox_maximises_efrons_partial_likelihood_with_ties_and_late_entry():
    start, end, died, male = simulate.tracks(np.random.default_rng(3), 80)
    start, end = np.floor(start / 10), np.ceil(end / 10)

    def deviance(beta):
        risk, total = np.exp(beta * male), 0
        for time in set(end[died]):
            tied, at_risk = risk[died & (end == time)], risk[(start < time) & (time <= end)].sum()
            total += sum(np.log(r / (at_risk - tied.mean() * j)) for j, r in enumerate(tied))
        return -2 * total

    best = optimize.minimize_scalar(deviance)
    found = classical.proportional_hazards(start, end, died, {"sex": np.where(male, "m", "f")})
    assert found.get("hazard_ratio", covariate="sex=m").estimate == pytest.approx(np.exp(best.x))
    assert found.neg2lnL == pytest.approx(best.fun)
    assert found.tests[0].statistic == pytest.approx(deviance(0) - best.fun)


def test_hazard_models_recover_the_truth_despite_staggered_entry():
    rng = np.random.default_rng(4)
    runs = [simulate.tracks(rng, 600, shape=1.5) for _ in range(200)]
    cox = [classical.proportional_hazards(*run[:3], {"male": run[3]}) for run in runs]
    assert_recovers([f.get("hazard_ratio") for f in cox], 2)
    weibull = [classical.parametric_hazards(*run[:3], {"male": run[3]}) for run in runs]
    assert_recovers([f.get("hazard_ratio") for f in weibull], 2)
    assert_recovers([f.get("shape") for f in weibull], 1.5)
    females = [[column[~run[3]] for column in run[:3]] for run in runs]
    found = [classical.parametric_hazards(*run, times=100) for run in females]
    assert_recovers([f.get("scale") for f in found], 150)
    assert_recovers([f.get("S") for f in found], np.exp(-((100 / 150) ** 1.5)))


def test_gompertz_agrees_with_scipys_distribution():
    life = stats.gompertz.rvs(0.2, scale=50, size=300, random_state=5)
    end, died = np.minimum(life, 110), life < 110
    data = stats.CensoredData.right_censored(end, ~died)
    c, _, scale = stats.gompertz.fit(data, 0.2, floc=0, scale=50)
    found = classical.parametric_hazards(0, end, died, shape="gompertz", times=[60])
    assert found.get("slope").estimate == pytest.approx(1 / scale, rel=1e-3)
    assert found.get("rate").estimate == pytest.approx(c / scale, rel=1e-3)
    assert found.get("S").estimate == pytest.approx(stats.gompertz.sf(60, c, 0, scale), rel=1e-3)
    assert found.tests[0].p_value < 1e-6


def test_an_exponential_hazard_is_deaths_over_exposure():
    found = classical.parametric_hazards([0, 10, 0], [30, 50, 30], [1, 1, 0], shape="exponential")
    assert (found.get("rate").estimate, found.get("rate").se) == pytest.approx(
        (0.02, 0.02 / 2**0.5)
    )
    assert found.neg2lnL == pytest.approx(-2 * (2 * np.log(0.02) - 2))


@pytest.mark.parametrize("fit", [classical.proportional_hazards, classical.parametric_hazards])
def test_a_group_without_deaths_has_no_hazard_ratio(fit):
    with pytest.raises(EstimationError, match="parts them from the survivors"):
        fit(0, [3, 5, 8, 9, 9, 9], [1, 1, 1, 0, 0, 0], {"x": [1, 1, 1, 1, 0, 0]})
