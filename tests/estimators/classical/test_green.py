"""Green's models, whose data were not printed, and the life table, against known truth."""

import numpy as np
import pytest
from scipy import optimize, special, stats

from estimators import EstimationError, classical
from tests.estimators.classical import simulate
from tests.estimators.classical.simulate import OLDER, YEARLING, assert_recovers


def inventory(*columns, **options):
    return classical.modified_inventory(
        *columns, **{"yearling": YEARLING, "older": OLDER} | options
    )


def test_inventory_maximises_greens_likelihood():
    a, previous, current = simulate.feathers(np.random.default_rng(1))

    def deviance(phi):
        v = phi * previous / current
        mixture = (1 - v) * stats.norm.pdf(a, *YEARLING) + v * stats.norm.pdf(a, *OLDER)
        return -2 * np.log(mixture).sum()

    best = optimize.minimize_scalar(deviance, bounds=(0, 0.8))
    found = inventory(a, previous, current, bootstraps=0)
    assert found.get("S").estimate == pytest.approx(best.x, abs=1e-5)
    assert found.neg2lnL == pytest.approx(best.fun)


def test_inventory_recovers_survival_with_an_interval_as_wide_as_greens():
    rng = np.random.default_rng(2)
    found = [inventory(*simulate.feathers(rng), bootstraps=400).get("S") for _ in range(150)]
    assert_recovers(found, 0.286)
    assert np.mean([row.ucl - row.lcl for row in found]) == pytest.approx(0.393 - 0.191, abs=0.025)


def test_uncertain_means_widen_the_interval_by_what_they_add():
    rng = np.random.default_rng(3)
    found = []
    for _ in range(100):
        yearling = (*rng.normal(YEARLING, (2.4, 1.7)), 2.4, 1.7)
        older = (*rng.normal(OLDER, (3.5, 2.4)), 3.5, 2.4)
        birds = simulate.feathers(rng, 300)
        found.append(inventory(*birds, yearling=yearling, older=older, bootstraps=100))
    assert_recovers([f.get("S") for f in found], 0.286)
    assert all(f.get("S").se > f.get("S_fixed_shapes").se for f in found)


def test_inventory_tests_reject_true_models_rarely():
    rng = np.random.default_rng(4)
    factors = {"sex": ["m"] * 100 + ["f"] * 80 + [""] * 20}
    runs = (
        inventory(*simulate.feathers(rng, 200), factors=factors, bootstraps=0) for _ in range(300)
    )
    rejected = np.mean([[test.p_value < 0.05 for test in run.tests] for run in runs], axis=0)
    assert rejected == pytest.approx([0.05, 0.05], abs=0.035)


def test_inventory_tests_find_a_difference_and_a_poor_fit():
    rng = np.random.default_rng(5)
    birds = np.hstack([simulate.feathers(rng, 200, 0.1), simulate.feathers(rng, 200, 0.6)])
    found = inventory(*birds, factors={"sex": ["m"] * 200 + ["f"] * 200}, bootstraps=100)
    assert (found.tests[1].df, found.tests[1].p_value < 1e-6) == (1, True)
    assert found.get("S_group", sex="f").estimate == pytest.approx(0.6, abs=0.12)
    assert inventory(rng.normal(425, 5, 100), 1, 1, bootstraps=0).tests[0].p_value < 1e-6


@pytest.mark.parametrize(("a", "s", "text"), [(380, 0, "below 0"), (470, 1.25, "above 1")])
def test_a_share_outside_its_range_is_flagged(a, s, text):
    found = inventory([a] * 30, 80, 100, bootstraps=0)
    assert (found.get("S").estimate, "boundary" in found.get("S").flags) == (s, True)
    assert any(f"share of older birds {text}" in warning for warning in found.warnings)


def test_the_seed_fixes_the_bootstrap():
    birds = simulate.feathers(np.random.default_rng(6))
    assert inventory(*birds, seed=1) == inventory(*birds, seed=1) != inventory(*birds, seed=2)


def test_recovery_years_are_365_days_and_leave_out_radio_finds_and_unfinished_years():
    died = [364, 365, 100, 740, np.nan, 10, 5]
    followed = [800, 800, 800, 800, 800, 400, 300]
    table = classical.recovery_table(died, followed, radio=[0, 0, 1, 0, 0, 0, 0])
    assert table.ringed.tolist() == [5, 1]
    np.testing.assert_array_equal(table.found, [[1, 1], [1, np.nan]])


def test_haldane_allows_for_short_cohorts_and_for_chicks():
    rng = np.random.default_rng(7)
    found = []
    for _ in range(150):
        died, followed, young = simulate.recoveries(rng, years=5)
        _, table, ages = classical.recovery_table(died, followed, young=young)
        found.append(classical.haldane_survival(table, ages, bootstraps=200))
    assert_recovers([f.get("S") for f in found], 0.6)
    profiles = [f.get("S_profile") for f in found]
    assert np.mean([row.lcl < 0.6 < row.ucl for row in profiles]) > 0.9


def test_haldane_with_two_years_has_a_closed_form():
    found = classical.haldane_survival([[9, 3]])
    assert found.get("S").estimate == pytest.approx(3 / 9)
    assert found.neg2lnL == pytest.approx(-2 * (9 * np.log(0.75) + 3 * np.log(0.25)))
    assert "boundary" in classical.haldane_survival([[3, 9]]).get("S").flags


def test_life_table_recovers_survival():
    rng = np.random.default_rng(8)
    runs = (simulate.recoveries(rng, years=20, adult=0.4, first_year=0.4) for _ in range(200))
    tables = [classical.recovery_table(died, followed)[:2] for died, followed, _ in runs]
    for specific in (False, True):
        found = [classical.life_table(*table, time_specific=specific) for table in tables]
        assert_recovers([f.get("S") for f in found], 0.4)
        assert_recovers([f.get("q", year=1) for f in found], 0.6)


@pytest.mark.parametrize("q", [1, 0.75])
def test_census_recapture_recovers_its_rates(q):
    rng = np.random.default_rng(9)
    runs = (simulate.recaptures(rng, 2000, q=q) for _ in range(150))
    found = [classical.census_recapture(*run, estimate_q=q < 1) for run in runs]
    for parameter, truth in {"S": 0.3, "S_first": 0.25, **({"q": q} if q < 1 else {})}.items():
        assert_recovers([f.get(parameter) for f in found], truth)


def test_q_cannot_be_estimated_without_late_recaptures():
    caught = [[1, 0]] * 10 + [[0, 0]] * 90
    with pytest.raises(EstimationError, match="two or more years after ringing"):
        classical.census_recapture(np.full((100, 2), 0.5), caught, estimate_q=True)


def recovery_table(seed, **truth):
    died, followed, young = simulate.recoveries(np.random.default_rng(seed), years=5, **truth)
    return classical.recovery_table(died, followed, young=young)


def test_young_and_adult_maximises_sebers_likelihood():
    table = recovery_table(10, birds=1500)

    def deviance(logits):
        s, first, r, *young_r = special.expit(logits)
        total = 0
        for ringed, row, young in zip(*table, strict=True):
            found = row[~np.isnan(row)]
            rates = np.array([first if young else s] + [s] * (len(found) - 1))
            chances = np.cumprod([1, *rates[:-1]]) * (1 - rates) * r
            chances[0] *= young_r[0] / r if young and young_r else 1
            total += found @ np.log(chances) + (ringed - found.sum()) * np.log(1 - chances.sum())
        return -2 * total

    best, by_age = (optimize.minimize(deviance, np.zeros(size)) for size in (3, 4))
    found = classical.young_and_adult(*table, bootstraps=0)
    assert [row.estimate for row in found.estimates] == pytest.approx(
        special.expit(best.x), abs=1e-4
    )
    assert found.tests[0].statistic == pytest.approx(best.fun - by_age.fun, abs=1e-3)
    assert found.tests[0].df == 1


def test_young_and_adult_bootstrap_agrees_with_the_likelihood_in_a_large_sample():
    table = recovery_table(11, birds=20_000)
    resampled, direct = (classical.young_and_adult(*table, bootstraps=n) for n in (60, 0))
    for name, truth in (("S", 0.6), ("S_first", 0.35), ("r", 0.2)):
        row = resampled.get(name)
        assert row.estimate == pytest.approx(truth, abs=3 * row.se)
        assert row.se != direct.get(name).se == pytest.approx(row.se, rel=0.3)


def test_young_and_adult_finds_an_age_effect_on_reporting():
    found = classical.young_and_adult(*recovery_table(12, young_found=0.05), bootstraps=0)
    assert found.tests[0].p_value < 1e-6


@pytest.mark.parametrize(
    "table",
    [
        recovery_table(13, birds=600),
        # As few recoveries as Green had, so that some samples put a rate at 0 or 1.
        ([700, 900], [[5, 1, 0, 0, 0, 0], [8, 3, 0, 0, 0, 0]], [1, 0]),
    ],
)
def test_young_and_adult_bootstraps_as_if_each_sample_were_fitted_alone(table):
    ringed, found, young = map(np.array, table)
    cells = np.column_stack([np.nan_to_num(found), ringed - np.nansum(found, axis=1)])
    filled, alone = cells > 0, []
    chances = cells[filled] / ringed.sum()
    for sample in np.random.default_rng(0).multinomial(ringed.sum(), chances, 40):
        cells[filled] = sample
        again = classical.young_and_adult(
            cells.sum(axis=1), cells[:, :-1] + 0 * found, young, bootstraps=0
        )
        alone.append([row.estimate for row in again.estimates])
    together = classical.young_and_adult(*table, bootstraps=40).estimates
    assert [row.se for row in together] == pytest.approx(np.std(alone, axis=0, ddof=1), rel=0.001)
