import json

import numpy as np
import pytest
from scipy.optimize import brentq, minimize_scalar
from scipy.stats import chi2

from estimators import EncounterHistories, fit, simulate
from tests.estimators.scenarios import cohorts

TIME = {"Phi": "~time", "p": "~time"}
CUTOFF = chi2.ppf(0.95, 1)


def fates(survived, died, **options):
    return fit("known-fate", EncounterHistories(["10", "11"], [survived, died]), **options).get("S")


def test_a_binomial_has_its_textbook_error():
    row = fates(30, 10)
    assert (row.estimate, row.se) == pytest.approx((0.75, np.sqrt(0.75 * 0.25 / 40)), rel=1e-4)
    assert fates(30, 10, c_hat=4).se == pytest.approx(2 * row.se)


@pytest.mark.parametrize("c_hat", [1, 2.5])
def test_a_boundary_gets_its_profile_limit(c_hat):
    limit = np.exp(-c_hat * CUTOFF / 2 / 20)
    top, bottom = fates(20, 0, c_hat=c_hat), fates(0, 20, c_hat=c_hat)
    assert (top.estimate, top.se, top.ucl, top.flags) == (1, None, 1, ("boundary", "profile"))
    assert (top.lcl, bottom.ucl) == pytest.approx((limit, 1 - limit), abs=0.001)


def test_a_tiny_probability_is_not_a_boundary():
    row = fates(8, 1_000_000)
    assert row.flags == ()
    assert row.estimate == pytest.approx(8e-6, rel=1e-3)


@pytest.mark.parametrize("counts", [(12, 9, 6, 23), (5, 4, 7, 3)])  # the second reaches 1
def test_profile_limits_allow_for_the_other_parameters(counts):
    def deviance(s):
        def at(p):
            cells = np.array([s * p * s * p, s * p * (1 - s * p), s * (1 - p) * s * p])
            return -2 * np.log([*cells, 1 - cells.sum()]) @ counts

        return minimize_scalar(at, bounds=(1e-6, 1 - 1e-6), method="bounded").fun

    data = EncounterHistories(["111", "110", "101", "100"], counts)
    result = fit("cjs", data, profile="all")
    row = result.get("Phi")
    limit = brentq(lambda s: deviance(s) - result.neg2lnL - CUTOFF, 0.1, row.estimate - 1e-6)
    assert row.lcl == pytest.approx(limit, abs=0.001)
    if deviance(1) - result.neg2lnL < CUTOFF:
        assert row.ucl == 1
    else:
        assert deviance(row.ucl) - result.neg2lnL == pytest.approx(CUTOFF, abs=0.02)


def test_the_last_survival_and_detection_are_given_only_as_a_product():
    data = simulate("cjs", cohorts(5, 400), {"Phi": 0.7, "p": 0.5})
    result = fit("cjs", data, formulas=TIME)
    assert result.npar == 7
    assert result.get("Phi", time=4).estimate is result.get("p", time=5).estimate is None
    released = np.array([history[3] == "1" for history in data.ch])
    returned = np.array([history[3:] == "11" for history in data.ch])
    share = data.freq[returned].sum() / data.freq[released].sum()
    assert result.get("Phi*p").estimate == pytest.approx(share, abs=1e-5)


def test_parameters_at_a_boundary_are_counted():
    result = fit("cjs", simulate("cjs", cohorts(6, 50), {"Phi": 0.7, "p": 1}), formulas=TIME)
    assert result.npar == 9
    assert [row.flags[0] for row in result.select("p")] == ["boundary"] * 4 + ["not_identifiable"]


def test_the_count_does_not_depend_on_which_moves_happened_to_be_seen():
    data = EncounterHistories(["AA", "A0", "BB", "B0", "CC", "C0"], [5] * 6)
    formulas = {"S": "~stratum", "Psi": "~stratum:tostratum"}
    assert fit("multistate", data, formulas=formulas, fixed={"p": 0.9}).npar == 9


def test_an_unsampled_occasion_confounds_the_intervals_on_both_sides():
    releases = EncounterHistories(["10.00", "01.00", "00.10"], [300] * 3)
    result = fit(
        "cjs", simulate("cjs", releases, {"Phi": 0.8, "p": 0.5}), formulas={"Phi": "~time"}
    )
    assert [row.estimate is None for row in result.select("Phi")] == [False, True, True, False]


@pytest.mark.parametrize("seed", range(3))
def test_sparse_data_with_empty_occasions_give_numbers_or_blanks(seed):
    releases = cohorts(16, 4, every=2)
    values = {"Phi": 0.7, "p": 0.4, "p[time=4]": 0, "p[time=10]": 0}
    result = fit("cjs", simulate("cjs", releases, values, seed=seed), formulas=TIME)
    assert result.converged
    assert any("No bird was seen at time" in warning for warning in result.warnings)
    json.dumps(result.as_dict(), allow_nan=False)
    for row in result.estimates:
        if row.estimate is None:
            assert row.flags == ("not_identifiable",)
        else:
            assert 0 <= row.lcl <= row.estimate <= row.ucl <= 1


def test_a_long_study_of_many_birds():
    data = simulate("cjs", cohorts(40, 1250), {"Phi": 0.8, "p": 0.4})
    result = fit("cjs", data, formulas=TIME)
    assert (result.converged, result.npar) == (True, 77)
    assert all(abs(row.estimate - 0.8) < 4 * row.se for row in result.select("Phi")[:-1])


def test_very_long_histories_do_not_underflow():
    data = EncounterHistories(["1" + "01" * 400], covariates={})
    result = fit("cjs", data, fixed={"Phi": 0.1, "p": 0.5, "pi": 0.5})
    assert result.neg2lnL == pytest.approx(-2 * 800 * np.log(0.05))


def test_ages_that_no_recovered_bird_reached_are_still_counted():
    # Each age has one recovery probability, so 25 survival rates and r make 25 parameters.
    data = simulate("seber", cohorts(25, 200, width=2), {"S": 0.6, "r": 0.1})
    assert fit("seber", data, formulas={"S": "~age"}, starts=1, profile="none").npar == 25
