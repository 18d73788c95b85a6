import itertools

import pytest

from tests.schemes import METAL, QUADRANTS, exported, load, make_scheme, outcome, rows_of, see


@pytest.mark.parametrize(
    ("reading", "date", "expected"),
    [
        ("yp wa", "1981-01-15", ("accepted", "1", set())),
        ("YPWA", "1980-10-10", ("accepted", "1", set())),
        ("2", "1981-01-15", ("accepted", "2", set())),
        ("YBWA", "1981-01-15", ("held", None, {"impossible_combination"})),
        ("a goose", "1981-01-15", ("held", None, {"impossible_combination"})),
        ("Y9W9", "1981-01-15", ("held", None, {"unissued_combination"})),
        ("YDYC", "1981-01-15", ("held", None, {"unissued_combination", "left_right_reversal"})),
        ("WAYP", "1981-01-15", ("held", None, {"impossible_combination", "left_right_reversal"})),
        ("YPWA", "1980-10-09", ("held", None, {"before_ringing"})),
        ("YPW?", "1981-01-15", ("unidentified", None, {"partial_reading"})),
        ("unringed", "1981-01-15", ("unidentified", None, set())),
    ],
)
def test_each_reading_gets_its_status_and_stays_as_typed(scheme, reading, date, expected):
    sighting = see(scheme, reading, date)
    assert outcome(sighting) == expected
    assert sighting.reading == reading


def test_a_reversal_suggests_the_mirrored_bird_first(scheme):
    assert see(scheme, "WAYP").suggestions.first().bird.label == "1"


@pytest.mark.parametrize(
    ("died", "last_possible", "first_impossible"),
    [("1982-03-05", "1982-03-05", "1982-03-06"), ("1982-03", "1982-03-31", "1982-04-01")],
)
def test_posthumous_respects_the_precision_of_the_death(
    scheme, died, last_possible, first_impossible
):
    load(scheme, "carcasses", f"ring,date,date_died\n1,1982-06-01,{died}")
    assert outcome(see(scheme, "YPWA", last_possible))[0] == "accepted"
    assert outcome(see(scheme, "YPWA", first_impossible)) == ("held", None, {"posthumous"})


def test_a_code_reused_after_a_death_names_the_bird_of_that_date(scheme):
    load(scheme, "ringings", "ring,date,mark\n4,1984-10-10,YPWA")
    load(scheme, "carcasses", "reading,date\nYPWA,1982-06-01\nYPWA,1987-01-01")
    seen = [outcome(see(scheme, "YPWA", f"{year}-01-15"))[1] for year in (1981, 1983, 1986, 1988)]
    assert seen == ["1", None, "4", None]


def test_a_bird_that_is_marked_anew_answers_to_each_code_in_its_time(scheme):
    load(scheme, "ringings", "ring,date,mark\n1,1982-10-10,\n1,1983-10-10,G1W1")
    birds = {
        code: [
            outcome(see(scheme, code, day))[1] for day in ("1983-01-01", "1983-10-10", "1984-01-01")
        ]
        for code in ("YPWA", "G1W1")
    }
    assert birds == {"YPWA": ["1", "1", None], "G1W1": [None, "1", "1"]}


def test_a_code_on_two_adults_is_held_but_a_cohort_mark_is_not(db):
    plovers = make_scheme("plovers", QUADRANTS)
    ringings = """
        ring,date,mark,age
        A1,1980-05-01,RX.MX|BX.BX,adult
        A2,1980-05-01,RX.MX|BX.BX,adult
        C1,1980-05-01,MX.XX|BX.XX,chick
        C2,1980-05-01,MX.XX|BX.XX,chick
    """
    load(plovers, "ringings", ringings)
    assert outcome(see(plovers, "RX.MX|BX.BX")) == ("held", None, {"ambiguous"})
    assert outcome(see(plovers, "MX.XX|BX.XX")) == ("unidentified", None, {"ambiguous"})


def test_a_metal_scheme_reads_ring_numbers(db):
    gulls = make_scheme("gulls", METAL)
    load(gulls, "ringings", "ring,date\nL....89194,1980-06-01")
    assert outcome(see(gulls, "L89194")) == ("accepted", "L....89194", set())
    assert outcome(see(gulls, "L89195")) == ("held", None, {"unissued_combination"})


def test_another_schemes_birds_do_not_count(scheme):
    assert outcome(see(make_scheme("other"), "YPWA")) == ("held", None, {"unissued_combination"})


def test_the_order_in_which_files_arrive_changes_nothing(db):
    files = [
        ("ringings", "ring,date,mark\n1,1980-10-10,YPWA\n2,1980-10-10,YAWC"),
        ("ringings", "ring,date,mark\n1,1982-10-10,G1W1\n3,1984-10-10,YAWC"),
        ("carcasses", "date,reading\n1982-01-01,YAWC"),
        (
            "sightings",
            "reading,date\n"
            + "\n".join(
                f"{code},{year}-02-01"
                for code in ("YPWA", "WAYP", "YAWC", "G1W1", "Y?W?")
                for year in (1980, 1981, 1983, 1985)
            ),
        ),
    ]
    results = set()
    for number, order in enumerate(itertools.permutations(files)):
        scheme = make_scheme(f"order-{number}")
        for kind, text in order:
            load(scheme, kind, text)
        results.add(exported(scheme, "sightings"))
    assert len(results) == 1
    accepted = {(r["reading"], r["date"][:4], r["ring"]) for r in rows_of(*results) if r["ring"]}
    assert accepted == {
        ("YPWA", "1981", "1"),
        ("YAWC", "1981", "2"),
        ("YAWC", "1985", "3"),
        ("G1W1", "1983", "1"),
        ("G1W1", "1985", "1"),
    }


def test_a_scheme_may_accept_reversals_on_the_record(scheme):
    sighting = see(scheme, "WAYP")
    make_scheme(checks={"accept_reversals": True})
    assert outcome(sighting)[:2] == ("accepted", "1")
    assert "automatically" in sighting.findings.get(kind="left_right_reversal").message
    make_scheme(checks={})
    assert outcome(sighting)[0] == "held"


def test_a_bird_with_one_ring_left_waits_only_if_one_bird_fits(scheme):
    sighting = see(scheme, "YP__")
    assert outcome(sighting) == ("held", None, {"lost_ring"})
    assert "lost_ring" in outcome(see(scheme, "YP"))[2]
    load(scheme, "ringings", "ring,date,mark\n4,1980-10-10,YPW5")
    assert outcome(sighting) == ("unidentified", None, {"lost_ring"})
    assert {s.bird.label for s in sighting.suggestions.all()} == {"1", "4"}
    assert outcome(see(scheme, "Y9__")) == ("held", None, {"unissued_combination"})


def test_a_lost_or_unread_ring_suggests_the_bird_with_the_rest(db):
    plovers = make_scheme("plovers", QUADRANTS)
    load(plovers, "ringings", "ring,date,mark\nA,1980-05-01,RX.MX|BX.BY\nB,1980-05-01,WX.MX|WX.RX")
    lost, unread = see(plovers, "RX.MX|BX.YX"), see(plovers, "RX.MX|??.?Y")
    assert outcome(lost) == ("held", None, {"unissued_combination", "lost_ring"})
    assert lost.suggestions.first().bird.label == unread.suggestions.get().bird.label == "A"


def test_a_side_may_be_left_open_in_the_reading_or_in_the_register(db):
    godwits = make_scheme("godwits", {"notation": "bto"})
    early = see(godwits, "?BWN(509X)")
    load(godwits, "ringings", "ring,date,mark\nA,1980-05-01,RBWN(509X)\nB,1980-05-01,?AYFN(7K)")
    assert outcome(early) == ("accepted", "A", set())
    assert outcome(see(godwits, "LAYFN(7K)")) == ("accepted", "B", set())
    assert "left_right_reversal" in outcome(see(godwits, "LBWN(509X)"))[2]
