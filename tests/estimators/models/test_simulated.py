"""Simulators follow birds one by one and share no formula with the likelihoods."""

import numpy as np
import pytest

from estimators import EncounterHistories, EstimationError, fit, simulate
from tests.benchmarks.interval_coverage import coverage
from tests.estimators.scenarios import SCENARIOS, cohorts, in_groups


@pytest.mark.parametrize("name", SCENARIOS)
def test_known_values_are_recovered_from_a_large_study(name):
    scenario = SCENARIOS[name]
    result = scenario.fit(scenario.simulate(seed=1, scale=25))
    assert result.converged
    for target, row, truth in scenario.against_truth(result):
        scale = 25 if target == "N" else 1
        assert abs(row.estimate - scale * truth) < 3.5 * row.se, target
        assert row.se < 0.05 * scale * truth, target


def test_intervals_cover_the_truth():
    """The quick version. So few runs can show only a gross fault in any one family."""
    replicates, overall = 80, []
    for name, scenario in SCENARIOS.items():
        shares = list(coverage(scenario, replicates).values())
        chance = 3 * np.sqrt(0.95 * 0.05 / (replicates * len(shares)))
        assert abs(np.mean(shares) - 0.95) < chance, name
        overall += shares
    assert 0.94 <= np.mean(overall) <= 0.96


@pytest.mark.parametrize("name", SCENARIOS)
def test_gradient_is_that_of_the_likelihood(name):
    scenario = SCENARIOS[name]
    likelihood = scenario.fit(scenario.simulate(seed=2), starts=1)._solution.likelihood
    theta = likelihood.design.scatter(np.random.default_rng(0), 0.2)
    steps = 1e-5 * np.eye(len(theta))
    numeric = [(likelihood(theta + h)[0] - likelihood(theta - h)[0]) / 2e-5 for h in steps]
    assert likelihood(theta)[1] == pytest.approx(numeric, rel=1e-5, abs=1e-4)
    assert likelihood.scores(theta).gradient == pytest.approx(numeric, rel=1e-5, abs=1e-4)


def test_a_seed_repeats_and_another_differs():
    runs = [SCENARIOS["cjs"].simulate(seed) for seed in (1, 1, 2)]
    tallies = [(data.ch, data.freq.tolist()) for data in runs]
    assert tallies[0] == tallies[1] != tallies[2]


def test_simulation_keeps_dots_and_the_rate_of_loss():
    releases = EncounterHistories(["10.0", "01.0", "01.0"], [2000, 1500, -500])
    data = simulate("cjs", releases, {"Phi": 0.8, "p": 0.6})
    assert {history[2] for history in data.ch} == {"."}
    caught = np.array([history[1] == "1" for history in data.ch])
    lost = -data.freq[data.freq < 0].sum()
    assert lost / np.abs(data.freq[caught]).sum() == pytest.approx(0.25, abs=0.03)
    assert fit("cjs", data).get("Phi").estimate == pytest.approx(0.8, abs=0.03)


def test_simulation_needs_every_parameter():
    with pytest.raises(EstimationError, match="Missing: p"):
        simulate("cjs", cohorts(4, 10), {"Phi": 0.5})


def test_an_individual_covariate_has_its_slope_on_the_logit_scale():
    rng = np.random.default_rng(3)
    mass = rng.normal(1500, 100, 4000)
    survives = rng.random((4000, 4)) < 1 / (1 + np.exp(-(0.8 + 0.006 * (mass[:, None] - 1500))))
    seen = np.logical_and.accumulate(survives, axis=1) & (rng.random((4000, 4)) < 0.6)
    ch = ["1" + "".join(map(str, row.astype(int))) for row in seen]
    result = fit("cjs", EncounterHistories(ch, None, {"mass": mass}), formulas={"Phi": "~mass"})
    (slope,) = (row for row in result.coefficients if row.where == {"term": "mass"})
    assert abs(slope.estimate - 0.006) < 3 * slope.se < 0.0015
    assert result.get("Phi").estimate == pytest.approx(1 / (1 + np.exp(-0.8)), abs=0.02)


def test_brownies_models_0_to_3_have_their_published_numbers_of_parameters():
    data = simulate("brownie", cohorts(6, 2000, width=2), {"S": 0.6, "f": 0.08})
    models = [("~time", "~tsm*time"), ("~time", "~time"), ("~1", "~time"), ("~1", "~1")]
    counts = [fit("brownie", data, formulas={"S": s, "f": f}).npar for s, f in models]
    assert counts == [3 * 6 - 3, 2 * 6 - 1, 6 + 1, 2]


def test_first_year_survival_needs_birds_ringed_as_adults():
    values = {"S": 0.7, "r": 0.2, "S[as=young,tsm=first]": 0.4, "r[as=young,tsm=first]": 0.3}
    data = simulate("seber", in_groups(cohorts(8, 3000, width=2), "as", "young", "adult"), values)
    options = {"formulas": {"S": "~ageclass", "r": "~ageclass"}, "young": {"as": "young"}}
    both = fit("seber", data, **options)
    assert both.get("S", ageclass="young").estimate == pytest.approx(0.4, abs=0.03)
    assert (both.npar, both.warnings) == (4, ())

    alone = fit("seber", data.select(**{"as": "young"}), **options)
    assert alone.npar == 3
    assert alone.get("S", ageclass="young").flags == ("not_identifiable",)
    assert alone.get("S", ageclass="adult").estimate == pytest.approx(0.7, abs=0.04)
    assert any("ringed as adults" in warning for warning in alone.warnings)


def test_full_robust_likelihood_finds_the_population():
    rng = np.random.default_rng(4)
    alive = np.logical_and.accumulate(rng.random((1000, 3)) < [1, 0.8, 0.8], axis=1)
    seen = np.repeat(alive, 3, axis=1) & (rng.random((1000, 9)) < 0.3)
    ch = ["".join(map(str, row.astype(int))) for row in seen]
    data = EncounterHistories(ch, intervals=[0, 0, 1, 0, 0, 1, 0, 0])
    fixed = {"GammaDoublePrime": 0, "GammaPrime": 1}
    result = fit("robust", data, formulas={"f0": "~primary"}, shared={"c": "p"}, fixed=fixed)
    for row, truth in zip(result.select("N"), alive.sum(axis=0), strict=True):
        assert abs(row.estimate - truth) < 3 * row.se < 0.15 * truth
