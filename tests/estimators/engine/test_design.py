import numpy as np
import pytest

from estimators import EncounterHistories, EstimationError, fit, simulate
from tests.estimators.scenarios import SCENARIOS, cohorts, in_groups

DATA = simulate(
    "cjs", in_groups(cohorts(6, 300), "sex", "F", "M"), {"Phi": 0.7, "Phi[sex=M]": 0.6, "p": 0.5}
)


def phi(formula, data=DATA, **options):
    return fit("cjs", data, formulas={"Phi": formula}, **options)


@pytest.mark.parametrize(
    ("formula", "values"),
    [
        ("~sex*time", 10), ("~sex:time", 10), ("~sex+time", 6), ("~Time", 2), ("~sex:Time", 3),
        ("~Time+I(Time^2)", 3), ("~age", 5), ("~Age", 2), ("~cap(age,2)", 3), ("~cohort", 5),
        ("~tsm*time", 9), ("~cohort*time", 15), ("~time+Time", 5),
    ],
)  # fmt: skip
def test_parameters_are_counted_once(formula, values):
    assert phi(formula).npar == values + 1


def test_equivalent_formulas_give_the_same_fit():
    season = {"wet": [0, 1, 1, 0, 0], "word": list("abbaa")}
    for one, other in [("~sex*time", "~-1+time:sex"), ("~tsm", "~cap(age,1)"), ("~wet", "~word")]:
        values = [phi(formula, time_covariates=season).neg2lnL for formula in (one, other)]
        assert values[0] == pytest.approx(values[1], abs=1e-5)


def test_coefficients_are_treatment_contrasts():
    result = phi("~sex")
    female, male = (np.log(x / (1 - x)) for x in (row.estimate for row in result.select("Phi")))
    found = {row.where["term"]: row.estimate for row in result.coefficients[:2]}
    assert found == pytest.approx({"(Intercept)": female, "sex=M": male - female})


def test_the_scale_of_a_covariate_does_not_matter():
    x = np.random.default_rng(1).normal(size=len(DATA))
    fits = [
        phi("~x+I(x^2)", EncounterHistories(DATA.ch, DATA.freq, {"x": values}))
        for values in (x, 2000 + 10 * x, 1e-6 * x)
    ]
    assert [result.npar for result in fits] == [4, 4, 4]
    assert np.ptp([result.neg2lnL for result in fits]) < 1e-4


def test_time_can_be_counted_in_days():
    days = EncounterHistories(DATA.ch, DATA.freq, intervals=[365] * 5)
    daily = fit("cjs", days).get("Phi")
    assert daily.flags == ()
    assert daily.estimate**365 == pytest.approx(fit("cjs", DATA).get("Phi").estimate, abs=1e-4)


def test_times_are_labelled_from_the_first_occasion():
    data = EncounterHistories(DATA.ch, DATA.freq, intervals=[1, 0.5, 1, 1, 2], begin_time=1990)
    times = [row.where["time"] for row in phi("~time", data).select("Phi")]
    assert times == [1990, 1991, 1991.5, 1992.5, 1993.5]


def test_detection_takes_a_covariate_by_interval_or_by_occasion():
    for effort in ([1, 2, 3, 4, 5], [0, 1, 2, 3, 4, 5]):
        result = fit("cjs", DATA, formulas={"p": "~time+e"}, time_covariates={"e": effort})
        assert result.select("p")[0].where == {"time": 2, "e": 1}


def test_a_fixed_value_is_shown_and_not_counted():
    result = fit("cjs", DATA, formulas={"Phi": "~time", "p": "~time"}, fixed={"p[time=6]": 0.5})
    assert result.npar == 9
    assert (result.get("p", time=6).estimate, result.get("p", time=6).flags) == (0.5, ("fixed",))
    assert result.get("Phi", time=5).estimate == pytest.approx(0.65, abs=0.06)


def test_fixing_one_move_leaves_the_rest_to_the_others():
    values = {"S": 0.8, "p": 0.7, "Psi": 0.2, "Psi[stratum=A,tostratum=B]": 0.5}
    data = simulate("multistate", cohorts(4, 2000, marks="ABC"), values)
    result = fit("multistate", data, fixed={"Psi[stratum=A,tostratum=B]": 0.5})
    assert result.npar == 7
    assert result.get("Psi", stratum="A", tostratum="C").estimate == pytest.approx(0.2, abs=0.02)


def test_a_sharing_parameter_can_differ_by_a_constant():
    data = SCENARIOS["robust"].simulate(1)
    apart = fit("robust", data)
    offset = fit("robust", data, formulas={"p": "~c"}, shared={"c": "p"})
    assert offset.neg2lnL == pytest.approx(apart.neg2lnL, abs=1e-4)
    assert fit("robust", data, shared={"c": "p"}).npar == apart.npar - 1


def test_a_column_called_age_hides_the_term_and_says_so():
    data = EncounterHistories(DATA.ch, DATA.freq, {"age": DATA.covariates["sex"]})
    result = phi("~age", data)
    assert result.neg2lnL == pytest.approx(phi("~sex").neg2lnL)
    assert "the data's column" in result.warnings[0]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"formulas": {"Phi": "~sexx"}}, "Did you mean sex"),
        ({"formulas": {"phi": "~1"}}, "Did you mean Phi"),
        ({"formulas": {"Phi": "~ageclass"}}, "--young"),
        ({"formulas": {"Phi": "~I(sex^2)"}}, "is a factor"),
        ({"formulas": {"Phi": "~cap(sex,2)"}}, "is text"),
        ({"formulas": {"Phi": "~e"}, "time_covariates": {"e": [1, 2]}}, "needs 5 or 6"),
        ({"time_covariates": {"sex": [1] * 5}}, "both a column and a covariate"),
        ({"young": {"sex": "chick"}}, "Its values are: F, M"),
        ({"fixed": {"p": 2}}, "from 0 to 1"),
        ({"fixed": {"p[time=1]": 0}}, "time is one of: 2, 3"),
        ({"fixed": {"p[time]": 0}}, "does not name a parameter"),
        ({"fixed": {"p[time=3]": 0}}, "cannot happen under this model, such as"),
        ({"shared": {"p": "Phi"}, "formulas": {"p": "~1"}}, "give p none"),
        ({"c_hat": 0.5}, "at least 1"),
        ({"starts": 0}, "from 1 to"),
        ({"seed": -1}, "seed"),
    ],
)
def test_a_faulty_request_is_explained(options, message):
    with pytest.raises(EstimationError, match=message):
        fit("cjs", DATA, **options)


def test_a_missing_value_matters_only_if_it_is_used():
    mass = [None, *range(1, len(DATA))]
    data = EncounterHistories(DATA.ch, DATA.freq, {"mass": mass})
    assert fit("cjs", data).converged
    with pytest.raises(EstimationError, match=r"History 1 .*mass is missing"):
        phi("~mass", data)


def test_a_factor_with_a_level_for_every_bird_is_refused():
    rings = [f"ring {number}" for number in range(5000)]
    with pytest.raises(EstimationError, match="limit of 600"):
        phi("~ring", EncounterHistories(["110", "101"] * 2500, None, {"ring": rings}))
