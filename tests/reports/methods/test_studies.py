"""Censuses, measurements and tracks with known survival, from files to estimates."""

import datetime
import math
import random

import pytest

from reports.methods import MissingData
from tests.reports.methods.running import csv_of, gather, records_of, run, run_all, summarise
from tests.schemes import METAL, load, make_scheme


@pytest.fixture
def crakes(db):
    return make_scheme("crakes", METAL, ["Crex crex"], season_start="01-01")


def near(figure, truth):
    return abs(figure.estimate - truth) < 3 * figure.se and figure.se < 0.07


def test_counts_need_no_ringed_bird(crakes):
    load(crakes, "censuses", "season,count,young_share\n1990,1000,\n1991,1100,0.2\n1992,990,0.1")
    survival = run(records_of(crakes), "counts").select("S")
    assert [row.estimate for row in survival] == pytest.approx([0.88, 0.81])


def test_areas_stand_in_for_the_whole_only_if_always_counted(crakes):
    rows = [(1990, "A", 600, ""), (1990, "B", 400, ""), (1991, "A", 750, 0.1)]
    rows += [(1991, "B", 250, 0.3), (1991, "C", 5000, "")]
    load(crakes, "censuses", csv_of("season,area,count,young_share", rows))
    assert summarise(records_of(crakes), "counts")[0].estimate == pytest.approx(0.85)


def test_the_inventory_finds_survival_from_the_measurement_that_tells_age(crakes):
    chance, shapes = random.Random(1), {"yearling": (401, 20), "older": (450, 16)}
    rows = [(2000, "", age, age) for age in shapes for _ in range(60)]
    for year, older in ((2001, 0.3 * 100 / 150), (2002, 0.3 * 150 / 100)):
        ages = chance.choices(list(shapes), [1 - older, older], k=200)
        rows += [(year, "Isle", "", age) for age in ages]
    cells = [
        (*row, name, round(value, 1))
        for *row, age in rows
        for name, value in (("vane", chance.gauss(*shapes[age])), ("bill", chance.gauss(20, 1)))
    ]
    load(crakes, "measurements", csv_of("date,site,age,name,value", cells))
    with pytest.raises(MissingData, match="census"):
        gather(records_of(crakes), "inventory")
    load(crakes, "censuses", "season,area,count\n2000,Isle,100\n2001,Isle,150\n2002,Isle,100")
    [figure] = summarise(records_of(crakes), "inventory")
    assert near(figure, 0.3)
    assert figure.n == 400


def test_the_register_tells_the_age_of_a_measured_bird(crakes):
    load(crakes, "ringings", csv_of("ring,date,age", [(i, 2000, "chick") for i in range(5)]))
    values = {2000: 100, 2001: 400, 2002: 450}
    rows = [(i, year, "vane", value + i) for i in range(5) for year, value in values.items()]
    load(crakes, "measurements", csv_of("ring,date,name,value", rows))
    load(crakes, "censuses", "season,count\n2000,10\n2001,10\n2002,10")
    inputs = gather(records_of(crakes), "inventory")
    assert (inputs["yearling"][0], inputs["older"][0], len(inputs["measurement"])) == (402, 452, 10)


def test_recaptures_are_set_against_the_coverage_of_the_census(crakes):
    chance, coverage, rows = random.Random(2), {2001: 0.6, 2002: 0.3, 2003: 0.5}, []
    for ring in range(400):
        rows.append((ring, 2000, "adult", "M", "Isle"))
        for year, caught in coverage.items():
            if chance.random() > 0.4:
                break
            rows += [(ring, year, "adult", "M", "Isle")] * (chance.random() < caught)
    load(crakes, "ringings", csv_of("ring,date,age,sex,site", rows))
    load(
        crakes, "censuses", csv_of("season,coverage,area", [(*c, "Isle") for c in coverage.items()])
    )
    assert near(summarise(records_of(crakes), "census-recapture")[0], 0.4)


def follow(scheme, days, males_risk=1):
    """Tag 300 birds each 1 May of three years, with a yearly survival of 0.6 in females."""
    chance, birds, tracks = random.Random(3), [], []
    for ring in range(300):
        start, sex = datetime.date(2000 + ring % 3, 5, 1), "FM"[ring % 2]
        lived = chance.expovariate(-math.log(0.6) / 365 * (males_risk if sex == "M" else 1))
        end = start + datetime.timedelta(math.ceil(min(lived, days)))
        birds.append((ring, start, "adult", sex))
        tracks.append((ring, start, end, *(("dead", "cat") if lived < days else ("alive", ""))))
    load(scheme, "ringings", csv_of("ring,date,age,sex", birds))
    assert not load(scheme, "tracks", csv_of("ring,start,end,fate,cause", tracks)).rejected


@pytest.mark.parametrize("days", [150, 600])
def test_radio_methods_give_annual_survival_however_long_the_tracks(crakes, days):
    follow(crakes, days)
    outcomes = run_all(records_of(crakes))
    for name in ("kaplan-meier", "heisey-fuller", "known-fate", "parametric-hazards"):
        assert near(outcomes[name][0], 0.6), name
    assert ("all year" in outcomes["kaplan-meier"][0].label) == (days < 365)


def test_the_sexes_risks_are_compared(crakes):
    follow(crakes, 300, males_risk=2.5)
    [males] = summarise(records_of(crakes), "proportional-hazards")
    assert 1 < males.lcl < 2.5 < males.ucl


def test_a_track_is_cut_at_the_end_of_the_last_season(crakes):
    load(crakes, "ringings", "ring,date\n1,2001-12-01")
    load(crakes, "tracks", "ring,start,end,fate\n1,2001-12-22,2002-01-11,dead")
    assert gather(records_of(crakes, 2001), "kaplan-meier") == {
        "start": [355],
        "end": [365],
        "died": [False],
    }
    assert gather(records_of(crakes, 2002), "kaplan-meier")["died"] == [False, True]


def test_the_unseen_season_is_the_year_divided_by_the_tracked_part(crakes):
    follow(crakes, 150)
    load(crakes, "censuses", "season,count,young_share\n1990,100,\n1991,100,0.5\n1992,100,0.4")
    watched, unseen = summarise(records_of(crakes), "seasonal")
    assert near(watched, 0.6 ** (150 / 365))
    assert watched.estimate * unseen.estimate == pytest.approx(0.55)


def test_survival_is_regressed_on_a_covariate(crakes):
    alive = {2000: 100, 2001: 90, 2002: 63, 2003: 50, 2004: 25, 2005: 25}
    rows = [(ring, year) for year, birds in alive.items() for ring in range(birds)]
    load(crakes, "ringings", csv_of("ring,date", rows))
    frost = [(y, "frost", round(100 - 100 * alive[y + 1] / alive[y], 4)) for y in range(2000, 2004)]
    load(crakes, "covariates", csv_of("season,name,value", frost))
    assert summarise(records_of(crakes), "survival-regression")[0].estimate == pytest.approx(
        -0.01, rel=1e-4
    )
