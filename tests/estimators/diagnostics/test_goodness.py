import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.special import softmax
from scipy.stats import chi2, chi2_contingency, fisher_exact

from estimators import (
    EncounterHistories,
    EstimationError,
    goodness_of_fit,
    m_array,
    read_histories,
    simulate,
)
from estimators.diagnostics import components, contingency
from tests.estimators.mark import data_file, expected
from tests.estimators.scenarios import SCENARIOS, cohorts

SINGLE_STATE = [
    ("capsid", "cjs", {}),
    ("dipper", "cjs_pooled", {}),
    ("dipper", "cjs_female", {"sex": "Female"}),
    ("dipper", "cjs_male", {"sex": "Male"}),
    ("geese", "cjs_states_pooled", {}),
]


def parts(result, name):
    return [test for test in result.tests if test.name == name and test.where]


@pytest.mark.parametrize(("data_set", "section", "group"), SINGLE_STATE)
def test_single_state_tests_agree_with_r2ucare(data_set, section, group):
    reference = expected(data_set)["gof"][section]
    data = read_histories(data_file(data_set)).select(**group)
    result = goodness_of_fit("cjs", data)
    total = 0
    for name in ("TEST3.SR", "TEST3.SM", "TEST2.CT", "TEST2.CL"):
        ours, theirs = parts(result, name), reference[name]
        assert [t.where["occasion"] for t in ours] == [t["component"] for t in theirs["components"]]
        rounded = [round(test.statistic, 3) for test in ours]
        assert rounded == [test["stat"] for test in theirs["components"]]
        assert [round(t.p_value or 0, 3) for t in ours] == [
            t["p_val"] for t in theirs["components"]
        ]
        # R2ucare adds up components that it has already rounded.
        assert round(sum(rounded), 3) == theirs["total"]["stat"]
        assert result.total(name).statistic == pytest.approx(sum(t.statistic for t in ours))
        assert result.total(name).df == theirs["total"]["df"]
        if "sign_test" in theirs["total"]:
            signed = result.total(f"{name} signed").statistic
            assert signed == pytest.approx(theirs["total"]["sign_test"], abs=0.005)
        total += sum(rounded)
    assert round(total, 3) == reference["overall"]["chi2"]
    assert result.total().df == reference["overall"]["degree_of_freedom"]
    array = m_array(data)
    ours = {"released": array.released, "m": array.counts, "never": array.never}
    assert {name: values.tolist() for name, values in ours.items()} == reference["m_array"]


def test_multistate_tests_agree_with_r2ucare():
    reference = expected("geese")["gof"]["jmv"]
    result = goodness_of_fit("multistate", read_histories(data_file("geese")))
    for name in ("TEST3G.SR", "TEST3G.SM", "TEST3G.WBWA", "TESTM.ITEC", "TESTM.LTEC"):
        ours, theirs = parts(result, name), reference[name]["components"]
        assert [test.df for test in ours] == [test["df"] for test in theirs]
        # R2ucare stops fitting its mixtures early. The next test checks ours exactly.
        tolerance = 0.03 if name.startswith("TESTM") else 1e-6
        statistics = [test["stat"] for test in theirs]
        assert [test.statistic for test in ours] == pytest.approx(statistics, abs=tolerance)
    assert result.total().df == reference["overall"]["degree_of_freedom"]


def mixture_by_brute_force(table, bases):
    table = contingency.pool_thinnest(table, bases)
    split = bases * table.shape[1]

    def cells(x):
        pure = softmax(x[:split].reshape(bases, -1), axis=1)
        return np.vstack([softmax(x[split:].reshape(-1, bases), axis=1) @ pure, pure])

    start = np.append(np.log(table[-bases:] + 1), np.eye(len(table) - bases, bases))
    best = minimize(
        lambda x: -(table * np.log(cells(x))).sum(), start, jac="3-point", options={"gtol": 1e-7}
    )
    means = cells(best.x) * table.sum(axis=1, keepdims=True)
    return ((table - means) ** 2 / means).sum()


def test_the_geese_mixtures_are_fitted_to_their_maximum(monkeypatch):
    tables = []

    def record(table, bases):
        tables.append(table)
        return contingency.mixture(table, bases)

    monkeypatch.setattr(components, "mixture", record)
    goodness_of_fit("multistate", read_histories(data_file("geese")))
    assert len(tables) == 5
    for table in tables:
        statistic = contingency.mixture(table, 3).statistic
        assert statistic == pytest.approx(mixture_by_brute_force(table, 3), abs=0.0005)


def test_tables_get_pearsons_test_or_if_thin_fishers():
    full, thin = np.array([[20.0, 5, 9], [7, 15, 11]]), np.array([[1.0, 6], [3, 1]])
    assert contingency.independence(full).statistic == pytest.approx(chi2_contingency(full)[0])
    assert chi2.sf(contingency.independence(thin).statistic, 1) == pytest.approx(
        fisher_exact(thin)[1]
    )


@pytest.mark.parametrize("name", ["cjs", "multistate", "brownie"])
def test_a_true_model_has_c_hat_near_1(name):
    scenario = SCENARIOS[name]
    by = list(scenario.releases.covariates)
    totals = [
        goodness_of_fit(scenario.model, scenario.simulate(seed, scale=10), by=by).total()
        for seed in range(25)
    ]
    df = sum(test.df for test in totals)
    assert 0.001 < chi2.sf(sum(test.statistic for test in totals), df) < 0.999


def test_birds_in_flocks_of_three_have_c_hat_near_3():
    data = simulate("cjs", cohorts(14, 800), {"Phi": 0.8, "p": 0.4})
    assert goodness_of_fit(
        "cjs", EncounterHistories(data.ch, 3 * data.freq)
    ).c_hat() == pytest.approx(3, rel=0.25)


def test_transients_show_in_test_3sr_alone():
    result = goodness_of_fit("cjs", SCENARIOS["cjs with transients"].simulate(1, scale=10))
    assert result.total("TEST3.SR signed").statistic > 5
    assert result.c_hat() > 5
    assert result.c_hat(without=["TEST3.SR"]) < 2
    assert "transients" in result.warnings[0]


def test_heavier_recovery_in_the_first_year_shows_in_the_direct_test():
    data = simulate(
        "brownie", cohorts(7, 3000, width=2), {"S": 0.6, "f": 0.06, "f[tsm=first]": 0.1}
    )
    result = goodness_of_fit("brownie", data)
    assert result.total("DIRECT").p_value < 1e-6 < 0.01 < result.total("LATER").p_value


def test_an_unsampled_occasion_is_passed_over():
    data = SCENARIOS["cjs"].simulate(1)
    dotted = EncounterHistories([f"{ch[:3]}.{ch[3:]}" for ch in data.ch], data.freq)
    assert goodness_of_fit("cjs", dotted).total() == goodness_of_fit("cjs", data).total()


def test_two_occasions_cannot_be_tested():
    result = goodness_of_fit("cjs", EncounterHistories(["11", "10"]))
    assert (result.c_hat(), result.total().p_value) == (1, None)
    assert "too few" in result.warnings[0]


def test_other_models_are_sent_to_the_bootstrap():
    with pytest.raises(EstimationError, match="bootstrap"):
        goodness_of_fit("burnham", SCENARIOS["burnham"].releases)
