import pytest

from ringing.models import Census, Covariate, Measurement, Track
from tests.schemes import RINGINGS, exported, load, make_scheme

FILES = {
    "censuses": """
        season,area,date,count,young_share,aged,coverage,counter
        1981/82,Total,1982-01-15,50000,12.5%,800,,Observer 1
        ,Marsh,1982-11-15,0,,,0.4,
    """,
    "measurements": """
        date,name,value,ring,source,site,age,sex
        1981-01-15,wing,401.125,1,,Marsh,,F
        1981,wing,-3,,carcass,,yearling,
        1981,wing,-3,,carcass,,yearling,
    """,
    "tracks": """
        ring,start,end,fate,cause
        1,1980-10-10,1981-02-01,lost,
        1,1981-02-01,1981-03-01,died,fox
    """,
    "covariates": "season,name,value\n1980,winter severity,-1.5\n1981-1982,winter severity,2",
}


@pytest.mark.parametrize("kind", FILES)
def test_an_export_adds_nothing_here_and_makes_the_same_records_elsewhere(scheme, kind):
    first = load(scheme, kind, FILES[kind])
    assert (first.stored, first.rejected) == (len(FILES[kind].strip().splitlines()) - 1, [])
    text = exported(scheme, kind)
    again = load(scheme, kind, text)
    assert (again.stored, again.duplicates) == (0, first.stored)
    load(other := make_scheme("other"), "ringings", RINGINGS)
    load(other, kind, text)
    assert exported(other, kind) == text


def test_cells_become_the_right_values(scheme):
    for kind, text in FILES.items():
        load(scheme, kind, text)
    assert list(Census.objects.order_by("pk").values_list("season", "count", "young_share")) == [
        (1981, 50_000, 0.125),
        (1982, 0, None),
    ]
    assert Census.objects.get(season=1981).area == ""
    assert Measurement.objects.get(bird__label="1").value == 401.125
    assert Measurement.objects.filter(date_precision="year", source="carcass").count() == 2
    assert Track.objects.get(fate="dead").cause == "fox"
    assert Covariate.objects.get(season=1980).value == -1.5
    assert {model.history.count() for model in (Census, Track, Covariate)} == {2}


@pytest.mark.parametrize(
    ("counts", "stored"),
    [
        (["50,000", "48,250"], [50_000, 48_250]),
        (["50.000", "1.200.000"], [50_000, 1_200_000]),
        (["50 000", "12.0"], [50_000, 12]),
        (["50,000", "900"], [900]),
        (["50.000", "900"], [900]),
    ],
)
def test_thousands_are_read_rightly_or_refused(scheme, counts, stored):
    result = load(scheme, "censuses", "season;count\n" + "\n".join(f"1981;{c}" for c in counts))
    assert list(Census.objects.order_by("pk").values_list("count", flat=True)) == stored
    assert len(result.rejected) == len(counts) - len(stored)


@pytest.mark.parametrize(
    ("kind", "text", "reason"),
    [
        ("censuses", "season,young_share\n1981,15", "such as 0.15 or 15%"),
        ("censuses", "season,count\n1981/83,5", "not a season"),
        ("censuses", "season,count\n2981,5", "must start in a year from"),
        ("censuses", "year,count\n1981,5", "lies in two seasons"),
        ("censuses", "season,count\n1981,", "Give a count"),
        ("censuses", "season,date,count\n1982,1982-01-15,5", "starts in 1981, not 1982"),
        ("measurements", "date,name,value,ring\n1981-01-15,wing,400,9", "Ring 9 is on none"),
        ("measurements", "date,name,value,ring\n1979-01-15,wing,400,1", "ringed later"),
        ("measurements", "date,name,value\n1981-01-15,wing,long", "not a number"),
        ("measurements", "date,name,value,age\n1981-01-15,wing,4,adult", "yearling, older"),
        ("tracks", "ring,start,end,fate\n2,1981-02-01,1981-01-01,alive", "ends before it starts"),
        ("tracks", "ring,start,end,fate\n2,1981-02,1981-03-01,alive", "whole date"),
        ("tracks", "ring,start,end,fate\n1,1981-01-01,1981-01-05,alive", "overlaps"),
        ("tracks", "ring,start,end,fate\n1,1982-01-01,1982-01-05,alive", "after death"),
        ("tracks", "ring,start,end,fate,cause\n2,1981-01-01,1981-02-01,lost,fox", "is not dead"),
        ("covariates", "season,name,value\n1980,Winter Severity,3", "already -1.5 in 1980"),
    ],
)
def test_a_bad_row_is_rejected_with_its_cause(scheme, kind, text, reason):
    load(scheme, kind, FILES[kind])
    result = load(scheme, kind, text)
    assert result.stored == 0
    assert reason in result.rejected[0]["reason"]


def test_a_scheme_of_several_species_needs_the_species_or_the_ring(db):
    scheme = make_scheme(species=("Anser anser", "Anser fabalis"))
    load(scheme, "ringings", "ring,date,species\n1,1980-10-10,Anser fabalis")
    rows = "1981,wing,1,1,\n1981,wing,2,,\n1981,wing,3,1,Anser anser"
    result = load(scheme, "measurements", f"date,name,value,ring,species\n{rows}")
    assert [row["row"] for row in result.rejected] == [3, 4]
    assert Measurement.objects.get().species.name == "Anser fabalis"
