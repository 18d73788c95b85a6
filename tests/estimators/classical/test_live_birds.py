"""Tables derived from histories, and the methods that use them, against known truth."""

import numpy as np
import pytest

from estimators import EstimationError, classical
from tests.estimators.classical import simulate
from tests.estimators.classical.simulate import assert_recovers

COUNTS = [[1, 2, 0, 1], [0, 1, 0, 0], [3, 0, 2, 0], [0, 0, 0, 0], [0, 2, 1, 2]]
FIRST = [1, 1, 1, 1, 2]


def lists(table):
    return [np.asarray(column).tolist() for column in table]


def test_resighting_cells_count_the_ringing_season_as_seen():
    assert lists(classical.resighting_table(COUNTS, FIRST)) == [[4, 3], [1, 1], [1, 0], [1, 1]]


def test_birds_seen_once_can_be_left_out():
    table = classical.resighting_table(COUNTS, FIRST, minimum=2)
    assert lists(table) == [[4, 2], [0, 0], [1, 0], [1, 1]]


def test_reporting_rate_uses_birds_known_before_and_after():
    assert lists(classical.reporting_table(COUNTS, FIRST)) == [[2, 2], [1, 1]]


def test_returns_next_season_or_ever():
    assert lists(classical.return_table(COUNTS, FIRST)) == [[4, 3, 2], [2, 1, 1]]
    assert lists(classical.return_table(COUNTS, FIRST, ever=True)) == [[4, 3, 2], [3, 2, 1]]


def test_sighting_tables_add_up_later_seasons_unless_combined():
    first, second = classical.sighting_tables(COUNTS, FIRST).tolist()
    assert first == [[0, 0, 1], [1, 0, 0], [0, 1, 0]]
    assert second == [[0, 1, 0], [0, 0, 1], [0, 0, 0]]
    combined = classical.sighting_tables(COUNTS, FIRST, combine=True).tolist()
    assert combined == [[[0, 0, 1], [1, 0, 0], [1, 0, 0]]]


def test_jolly_table_counts_frequencies_and_losses_on_capture():
    table = classical.jolly_table([[1, 0, 1], [1, 1, 0], [0, 1, 1]], freq=[2, -3, 4])
    assert lists(table) == [[0, 3, 6], [5, 7, 6], [5, 4, 6], [0, 2, 0], [5, 4, 0]]


def test_survivors_are_known_alive_or_retrapped():
    known = classical.survivor_table(COUNTS, FIRST)
    np.testing.assert_array_equal(known.found, [[3, 2, 1], [1, 1, np.nan]])
    assert known.ringed.tolist() == [4, 1]
    retrapped = classical.survivor_table(COUNTS, FIRST, retrapped=True)
    assert retrapped.found[0].tolist() == [2, 1, 1]


def test_raitt_and_genelly_keep_the_first_year_of_young_apart():
    found = classical.known_survivors([100, 50], [[40, 20], [10, 6]], young=[0, 1])
    assert found.get("S_ratio").estimate == pytest.approx((40 + 20 + 6) / (100 + 40 + 10))
    assert found.get("S_first").estimate == pytest.approx(10 / 50)


def test_a_sighting_before_marking_is_refused():
    with pytest.raises(EstimationError, match=r"counts\[0, 0\] is before the marking"):
        classical.resighting_table([[1, 1, 1]], [2])


def test_resighting_and_reporting_recover_the_truth():
    rng = np.random.default_rng(1)
    runs = [simulate.sightings(rng)[:2] for _ in range(200)]
    found = [classical.resighting_survival(*classical.resighting_table(*run)) for run in runs]
    assert_recovers([f.get("S", season=3) for f in found], 0.85)
    assert_recovers([f.get("S_mean") for f in found], 0.85)
    rates = [classical.reporting_rate(*classical.reporting_table(*run)) for run in runs]
    assert_recovers([f.get("p_pooled") for f in rates], 1 - np.exp(-1.5))


@pytest.mark.parametrize(("variance", "low", "high"), [(0, 0.01, 0.12), (0.8, 0.9, 1)])
def test_unequal_sighting_is_found_only_where_it_is(variance, low, high):
    rng = np.random.default_rng(2)
    runs = (simulate.sightings(rng, 3000, 4, 0.9, 1.2, variance)[:2] for _ in range(100))
    tests = [classical.unequal_sighting(classical.sighting_tables(*run)).tests[0] for run in runs]
    assert low <= np.mean([test.p_value < 0.05 for test in tests]) <= high


def test_an_empty_row_costs_degrees_of_freedom():
    found = classical.unequal_sighting([[[0, 4, 6], [0, 0, 0], [5, 8, 12]]])
    assert (found.tests[0].df, found.tests[0].statistic) == (1, pytest.approx(0, abs=1e-6))


def test_jolly_recovers_survival_size_and_recruits():
    rng = np.random.default_rng(3)
    runs = [simulate.open_population(rng, 1500) for _ in range(200)]
    options = {"spans": [(2, 4)], "intervals": [1, 0.5, 1, 1, 1]}
    found = [classical.jolly_estimates(*classical.jolly_table(h), **options) for h, _ in runs]
    assert_recovers([f.get("Phi", period=2) for f in found], 0.7)
    assert_recovers([f.get("Phi_rate", period=2) for f in found], 0.49)
    assert_recovers([f.get("Phi_span") for f in found], 0.49)
    assert_recovers([f.get("Phi_mean") for f in found], 0.49 ** (1 / 1.5))
    assert_recovers([f.get("N", period=3) for f in found], 1500)
    assert_recovers([f.get("B", period=3) for f in found], 450)
    assert [row.where["period"] for row in found[0].select("Phi")] == [1, 2, 3, 4]


def test_jolly_keeps_values_above_one_unless_asked():
    columns = [0, 12, 13, 1], [43, 54, 78, 5], [43, 54, 78, 5], [0, 8, 14, 19], [20, 19, 10, 6]
    kept = classical.jolly_estimates(*columns)
    assert "above_one" in kept.get("Phi", period=2).flags
    assert kept.get("Phi_mean").estimate == pytest.approx((0.8079 + 1.5924 + 0.0899) / 3, abs=1e-4)
    assert any("R exceeds s in period 4" in warning for warning in kept.warnings)
    dropped = classical.jolly_estimates(*columns, drop_above_one=True)
    assert dropped.get("Phi_mean").estimate == pytest.approx((0.8079 + 0.0899) / 2, abs=1e-4)
    assert any("too low" in warning for warning in dropped.warnings)


def test_roberts_is_not_misled_by_transients():
    rng = np.random.default_rng(4)
    found = []
    for _ in range(100):
        residents = simulate.open_population(rng, 300, 7, 0.6, 0.45)[0]
        transients = np.eye(7)[rng.integers(0, 7, 2000)]
        table = classical.roberts_table(np.vstack([residents, transients]))
        found.append(classical.roberts_survival(*table).get("S"))
    # Roberts's error is too small, as docs/methods.md says.
    assert_recovers(found, 0.6, cover=0.85, se_within=(0.7, 1.25))


def test_known_survivors_recover_survival_when_all_are_seen():
    rng = np.random.default_rng(5)
    runs = (simulate.open_population(rng, 300, 14, 0.45, 1.0)[0] for _ in range(200))
    found = [classical.known_survivors(*classical.survivor_table(run)) for run in runs]
    assert_recovers([f.get("S") for f in found], 0.45)
    assert_recovers([f.get("S_ratio") for f in found], 0.45)


def test_repeated_counts_give_an_interval():
    rng = np.random.default_rng(6)
    found = []
    for _ in range(300):
        count = np.repeat([50_000, 55_000], 3) * rng.normal(1, 0.05, 6)
        young = [np.nan] * 5 + [rng.binomial(500, 0.2) / 500]
        result = classical.count_survival([1] * 3 + [2] * 3, count, young, aged=500)
        found.append(result.get("S"))
    assert_recovers(found, 0.88)


def test_counts_do_not_bridge_a_missing_season():
    found = classical.count_survival([1, 2, 4], [100, 110, 120], [0.1, 0.2, 0.1])
    assert [(row.where, row.se) for row in found.select("S")] == [({"season": 2}, None)]
    assert any("No survival into 4" in warning for warning in found.warnings)
