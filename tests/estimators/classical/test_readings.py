"""Misreading, ring loss, and whether marked birds are representative."""

import numpy as np
import pytest
from scipy import stats

from estimators import classical
from tests.estimators.classical.simulate import assert_recovers


def test_reversals_by_observer_and_season():
    found = classical.reversal_rate(
        [100, 300, 10], [2, 3, 1], observer=["a", "a", "b"], season=[1, 2, 2]
    )
    assert found.get("rate").estimate == pytest.approx(6 / 410)
    assert found.get("rate_mean").estimate == pytest.approx((0.02 + 0.01 + 0.1) / 3)
    assert found.get("rate_observer", observer="a").estimate == pytest.approx(5 / 400)
    assert found.get("rate_season", season=2).estimate == pytest.approx(4 / 310)
    row = found.get("rate_row", observer="b", season=2)
    assert (row.lcl, row.ucl) == pytest.approx(
        stats.binomtest(1, 10).proportion_ci(method="wilson")
    )


def test_observer_statistic_is_standard_normal_when_errors_fall_at_random():
    rng = np.random.default_rng(1)
    readings, season = np.tile([5, 20, 60, 200, 700], 3), [1] * 5 + [2] * 5 + [3] * 5
    runs = (rng.binomial(readings, 0.03) for _ in range(400))
    t = [classical.observer_errors(readings, m, season=season).tests[-1].statistic for m in runs]
    assert np.mean(t) == pytest.approx(0, abs=0.15)
    assert np.std(t) == pytest.approx(1, abs=0.12)


def test_a_season_without_errors_is_left_out_of_the_combined_test():
    found = classical.observer_errors(
        [10, 40, 100] * 2, [2, 3, 1, 0, 0, 0], season=[1] * 3 + [2] * 3
    )
    first, second, combined = found.tests
    assert (second.statistic, combined.statistic) == (None, first.statistic)


@pytest.mark.parametrize(
    ("settings", "presumed", "of_dead", "of_widowed"),
    [
        ({}, [0, 0, 0, 1], [0, 0, 0, 1], [0, 0, 0, 4]),
        ({"minimum": 1}, [0, 0, 1, 1], [0, 0, 0, 1], [0, 0, 3, 4]),
        ({"reports": [1, 1, np.nan]}, [0] * 4, [0] * 4, [0] * 4),
        ({"paired": [4, 4, np.nan]}, [0] * 4, [0] * 4, [0] * 4),
        ({"found_dead": [3, np.nan, np.nan]}, [0] * 4, [0] * 4, [0] * 4),
    ],
)
def test_who_is_presumed_dead(settings, presumed, of_dead, of_widowed):
    counts = [[2, 0, 0, 1], [2, 1, 3, 4], [1, 0, 0, 0]]
    pairs = {"mate": [1, 0, np.nan], "reports": [2, 2, np.nan]}
    table = classical.widowed_table(counts, **pairs | settings)
    assert table.presumed_dead.tolist() == presumed
    assert (table.of_dead.tolist(), table.of_widowed.tolist()) == (of_dead, of_widowed)


def test_widowed_birds_reveal_the_planted_misreading():
    rng = np.random.default_rng(2)
    birds, found = 200, []
    for _ in range(100):
        alive = np.arange(8) < rng.geometric(0.15, (birds, 1))
        true = rng.poisson(15 * alive)
        wrong = rng.binomial(true, 0.01)
        counts = true - wrong + rng.multinomial(wrong.sum(axis=0), [1 / birds] * birds).T
        table = classical.widowed_table(counts, 1, mate=np.arange(birds) ^ 1, reports=2)
        found.append(classical.widowed_misreading(*table, divorce=0).get("p"))
    assert_recovers(found, 0.01)


def test_more_divorce_than_readings_is_flagged_not_clipped():
    row = classical.widowed_misreading([5], [101], [1000], [1], [100], divorce=0.05).get("p")
    assert row.estimate == pytest.approx(-4 / 50)
    assert "below_zero" in row.flags


def test_ring_loss_recovers_the_planted_rate_although_sightings_clump():
    rng = np.random.default_rng(3)
    birds, loss, leaving, seen_a_year, found = 1500, 0.01, 0.25, 8, []
    for _ in range(200):
        gone = rng.exponential(1 / leaving, birds)
        first, second = np.minimum(np.sort(rng.exponential(1 / loss, (2, birds)), axis=0), gone)
        two, one = rng.poisson(seen_a_year * first), rng.poisson(seen_a_year * (second - first))
        last = first * rng.random(birds) ** (1 / np.maximum(two, 1)) * (two > 0)
        found.append(classical.ring_loss(last.sum(), birds, two.sum(), one.sum(), survival=0.8))
    assert_recovers([f.get("loss") for f in found], loss)
    assert_recovers([f.get("S_corrected") for f in found], 0.8 / (1 - 2 * loss))


def test_area_share_is_a_paired_t_test():
    marked, counted = [30, 45, 38, 52], [0.28, 0.40, 0.41, 0.47]
    found = classical.area_share([100] * 4, marked, 1000, np.multiply(counted, 1000))
    expected = stats.ttest_rel(np.divide(marked, 100), counted)
    assert found.tests[0].p_value == pytest.approx(expected.pvalue)
    row = found.get("difference")
    assert (row.lcl, row.ucl) == pytest.approx(expected.confidence_interval())


def test_young_of_marked_pairs_against_flock_scans():
    found = classical.breeding_success([10, 10], [5, 10], [1, 2], flock_young=[0.1, 0.3])
    assert [row.estimate for row in found.select("young")] == pytest.approx([0.2, 0.5])
    assert found.tests[0].p_value == pytest.approx(stats.ttest_rel([0.2, 0.5], [0.1, 0.3]).pvalue)


def test_site_fidelity_against_both_extremes():
    strict, mixed = classical.site_fidelity([0.5, 0.6, 0.2], birds=100, visited=70).tests
    assert strict.statistic == pytest.approx(stats.chisquare([70, 30], [60, 40]).statistic)
    assert mixed.p_value == pytest.approx(stats.chisquare([70, 30], [84, 16]).pvalue)


def test_sparse_tables_are_pointed_out():
    assert any("sparse" in note for note in classical.mixing([1, 4], [12, 9]).warnings)
    assert not classical.mixing([10, 40], [120, 90]).warnings
