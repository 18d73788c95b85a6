"""Every figure of the papers that can be recomputed, to its printed precision.

Where a paper rounded on the way or slipped, the test says so and expects the figure worked by hand.
"""

import json

import numpy as np
import pytest
from scipy import optimize

from estimators import classical
from tests.reference import reference_path


def paper(name):
    return json.loads(reference_path(f"reference/papers/{name}.json").read_text())


def values(found, parameter, field="estimate"):
    return [getattr(row, field) for row in found.select(parameter)]


def printed(figures, decimals):
    return pytest.approx(figures, abs=0.5 * 10**-decimals + 1e-12)


def padded(rows):
    width = max(map(len, rows))
    return [row + [np.nan] * (width - len(row)) for row in rows]


@pytest.mark.parametrize("sex", ["males", "females"])
@pytest.mark.parametrize("name", ["table_13_all_sightings", "table_12_seen_at_least_twice"])
def test_ebbinge_resighting_survival(name, sex):
    table = paper("ebbinge-1991")[name]
    data = table[sex]
    found = classical.resighting_survival(
        data["seen_in_previous_season"], data["a11"], data["a10"], data["a01"]
    )
    assert values(found, "S") == printed(data["printed_survival"], 2)
    # The paper averages its rounded rates: 0.904 for Table 13's males, which unrounded give 0.906.
    assert np.round(values(found, "S"), 2).mean() == printed(table["printed_mean"], 2)
    assert found.get("S_mean").estimate == pytest.approx(np.mean(values(found, "S")))
    misprinted = 1 if name.startswith("table_12") else 0
    assert values(found, "S_marked", "se")[misprinted:] == printed(
        data["printed_se"][misprinted:], 2
    )


def test_ebbinge_counts():
    table = paper("ebbinge-1991")["table_9_counts"]
    columns = np.array([range(1972, 1989), table["count"], table["proportion_first_winter"]])
    found = classical.count_survival(*columns)
    assert values(found, "S") == printed(table["printed_survival"], 2)
    assert [row.where["season"] for row in found.select("S") if row.flags] == [1986, 1987]
    since_1979 = classical.count_survival(*columns[:, 6:])
    assert since_1979.get("S_mean").estimate == printed(table["printed_mean_from_1979"], 2)


def test_ebbinge_undetected_misreading():
    table = paper("ebbinge-1991")["table_5_undetected_misreading"]
    keys = ("observations", "obvious_misreadings", "potentially_present", "possible_combinations")
    found = classical.undetected_misreading(*(table[key] for key in keys))
    assert values(found, "p") == printed(table["printed"], 4)
    assert found.get("p_mean").estimate == printed(table["printed_mean"], 4)


def test_ebbinge_mixing():
    table = paper("ebbinge-1991")["table_6_mixing"]
    columns = np.ravel(table["seen_in_watched_area"]), np.ravel(table["seen_only_elsewhere"])
    found = classical.mixing(*columns, season=list(range(9)) * 3)
    assert [test.p_value for test in found.tests] == printed(table["printed_p"], 2)
    assert [test.df for test in found.tests] == [1] * 3 + [2] * 6


def test_ebbinge_young_per_pair_lies_within_the_rounding_of_its_two_factors():
    table = paper("ebbinge-1991")["table_7_breeding"]
    families, brood = np.round(1000 * np.array(table["proportion_with_young"])), table["mean_brood"]
    low, high = (
        values(
            classical.breeding_success([1000] * 7, families + 5 * way, np.add(brood, 0.05 * way)),
            "young_per_pair",
        )
        for way in (-1, 1)
    )
    assert (np.less(low, table["printed_young_per_pair"])).all()
    assert (np.greater(high, table["printed_young_per_pair"])).all()


def test_ebbinge_observer_test():
    table = paper("ebbinge-1991")["appendix_1_observer_test"]
    for errors, expected in (("errors_equal_rates", "T_equal_rates"), ("errors", "recomputed_T")):
        found = classical.observer_errors(table["sightings"], table[errors])
        assert found.tests[0].statistic == printed(table[expected], 2)


def test_ebbinge_widowed_birds():
    table = paper("ebbinge-1991")["appendix_2_posthumous"]
    keys = "codes_declared_dead codes_in_use observations observations_of_declared_dead"
    found = classical.widowed_misreading(
        *(table[key] for key in keys.split()),
        table["observations_of_widowed"],
        divorce=table["divorce_rate"],
    )
    assert found.get("exposure").estimate == printed(table["printed"]["denominator"], 0)
    assert found.get("p").estimate == printed(table["printed"]["p"], 4)
    assert found.get("p").se == printed(table["printed"]["se"], 4)


def poisson_deviance(table):
    counts = np.array(table, dtype=float).ravel()[1:]

    def deviance(effects):
        expected = np.exp(np.add.outer(effects[:3], [0, *effects[3:]])).ravel()[1:]
        return 2 * (counts * np.log(counts / expected) - counts + expected).sum()

    return optimize.minimize(deviance, np.ones(5)).fun


def test_ebbinge_unequal_sighting():
    table = paper("ebbinge-1991")["appendix_3_heterogeneity"]
    tests = classical.unequal_sighting(table["tables"]).tests
    deviances = [test.statistic for test in tests]
    # The sixth is 74.746, printed as 74.8.
    assert deviances.pop(5) == pytest.approx(poisson_deviance(table["tables"][5]))
    assert deviances == printed(np.delete(table["printed_deviance"], 5), 1)
    assert {test.df for test in tests} == {3}
    *_, interaction, residual, f = classical.unequal_sighting(
        table["combined_tables"], combine=True
    ).tests
    figures = table["printed_combined"]
    assert (interaction.df, residual.df) == (figures["interaction_df"], figures["residual_df"])
    assert interaction.statistic == printed(figures["interaction_deviance"], 2)
    assert residual.statistic == printed(figures["residual_deviance"], 2)
    assert f.statistic == printed(figures["F"], 2)
    assert f.p_value == printed(figures["p"], 3)


def test_ebbinge_ring_loss():
    table = paper("ebbinge-1991")["appendix_4_ring_loss"]
    keys = "years_to_last_two_ring_sighting birds two_ring_sightings one_ring_sightings"
    found = classical.ring_loss(*(table[key] for key in keys.split()))
    losses = values(found, "loss")
    # The fourth is 0.00305; it is the printed 0.0031 with s rounded to 0.054, as in the paper.
    losses[3] *= 3793 / 69773 / 0.054
    assert losses == printed(table["printed_ring_loss"], 4)
    leaving = values(found, "disappearance")
    # The third is 0.35145, printed as 0.352.
    d2 = (69773 / 1360 + 0.5) * 3793 / 69773
    assert leaving.pop(2) == pytest.approx(1 / d2 - 2 * losses[2])
    assert leaving == printed(np.delete(table["printed_disappearance"], 2), 3)


def test_ebbinge_life_span():
    figures = paper("ebbinge-1991")["life_span"]
    found = classical.life_span(figures["survival"])
    assert found.get("life_span").estimate == printed(figures["printed_years"], 1)


def test_green_haldane():
    figures = paper("green-2004")["haldane"]
    found = classical.haldane_survival([figures["recoveries_by_adult_year"]], complete=True)
    assert found.get("S").estimate == printed(figures["recomputed_without_truncation"], 3)


@pytest.mark.parametrize("row", range(7))
def test_roberts_table_6(row):
    data = paper("roberts-1971")["table_6"][row]
    found = classical.roberts_survival(
        data["D_K"], data["D_J"], data["intervening_years"], data["intervening_years_seen"]
    ).get("S")
    assert found.estimate == printed(data["printed_S"], 3)
    misprinted = data["name"] == "Group I"
    assert found.se == (printed(0.0965, 4) if misprinted else printed(data["printed_se"], 3))


def test_roberts_table_follows_from_the_histories():
    figures = paper("roberts-1971")
    histories = [list(map(int, ch)) for ch in figures["yellow_warbler_histories_1958_to_1964"]]
    table, expected = classical.roberts_table(histories), figures["table_6"][0]
    assert (table.D_K.tolist(), table.D_J.tolist()) == (expected["D_K"], expected["D_J"])
    assert (table.caught, table.intervening) == (10, 23)


def test_roberts_first_year_survival():
    figures = paper("roberts-1971")["implied_first_year_survival"]
    found = classical.first_year_survival(
        figures["adult_survival"], figures["fledglings_per_pair"] / 2
    )
    assert found.get("S_first").estimate == printed(figures["printed"], 2)
    assert found.get("S_minimum").estimate == printed(figures["printed_minimum_adult_survival"], 2)


def test_williams_jolly():
    table = paper("williams-1965")["table_1_jolly_poison_creek"]
    spans = [tuple(map(int, span.split("-"))) for span in table["periods_in_that_mean"]]
    found = classical.jolly_estimates(*(table[key] for key in "mnsZR"), spans=spans)
    assert [0, *values(found, "M")] == printed(table["printed_M"], 2)
    # Williams divides his M as printed, which shifts the fourth decimal of six rates.
    exact, new = np.array([0, *values(found, "M")]), np.subtract(table["s"], table["m"])
    rounded = exact.round(2)
    assert rounded[1:] / (rounded + new)[:-1] == printed(table["printed_survival"], 4)
    assert values(found, "Phi") == pytest.approx(exact[1:] / (exact + new)[:-1])
    mortality = 1 - found.get("Phi_mean").estimate
    assert mortality == printed(table["printed_march_to_march_mortality"], 2)


def assert_mortality(found, table, totals):
    d = np.divide(totals, table["printed_available"])
    assert values(found, "q") == pytest.approx([d[k] / d[k:].sum() for k in range(len(d) - 1)])


@pytest.mark.parametrize(
    ("name", "percentages", "slips"),
    [
        ("table_2_shot", [18.99, 6.74, 1.58, 0.15], {3: 1.58 / 1.73}),
        ("table_3_known_survivors_poison_creek", [13.00, 4.61, 1.57, 0.66, 0.21], {}),
        (
            "table_5_known_survivors_cairnmuir",
            [28.75, 16.74, 9.83, 4.58, 3.90, 2.78],
            {5: 3.90 / 6.68},
        ),
    ],
)
def test_williams_mortality_from_the_percentages_that_he_printed(name, percentages, slips):
    """He divides these, and not his counts. Two of the quotients are not what he prints."""
    figures = paper("williams-1965")[name]["printed_mortality"]
    found = classical.life_table([10_000], [np.round(100 * np.array(percentages))])
    expected = [slips.get(year, figure) for year, figure in enumerate(figures, 1)]
    assert values(found, "q") == printed(expected, 3)
    assert all(figures[year - 1] != printed(quotient, 3) for year, quotient in slips.items())


def test_williams_shot_birds():
    table = paper("williams-1965")["table_2_shot"]
    columns = table["ringed"], padded(table["recovered_by_year_after_ringing"])
    found = classical.life_table(*columns)
    assert values(found, "available") == table["printed_available"]
    assert_mortality(found, table, [179, 59, 12, 1])
    assert found.get("mortality").estimate == printed(table["printed_weighted_mean"], 3)
    assert found.get("further_life").estimate == printed(table["printed_further_life_years"], 2)
    specific = classical.life_table(*columns, time_specific=True)
    assert specific.get("mortality").estimate == printed(table["printed_mortality"][0], 3)


@pytest.mark.parametrize(
    ("name", "totals"),
    [
        ("table_3_known_survivors_poison_creek", [125, 38, 11, 4, 1]),
        ("table_5_known_survivors_cairnmuir", [92, 39, 17, 6, 3, 1]),
    ],
)
def test_williams_known_survivors(name, totals):
    table = paper("williams-1965")[name]
    found = classical.known_survivors(table["ringed"], padded(table["survivors"]))
    assert values(found, "available") == table["printed_available"]
    assert_mortality(found, table, totals)
    assert found.get("mortality").estimate == printed(table["recomputed_mean"], 4)


def test_sandercock_daily_survival():
    table = paper("sandercock-2003")["table_3_daily_survival"]
    found = classical.heisey_fuller(table["exposure_days"], table["losses"])
    assert values(found, "S_daily") == printed(table["printed"], 4)
