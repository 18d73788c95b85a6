import datetime

import pytest
from euring import EuringRecord

from ringing.errors import RecordError
from ringing.models import Capture, Carcass, Sighting
from tests.schemes import METAL, load, make_scheme

# Made up: a ringing at 0°30' west, a reading in the field, and a death.
RINGED = (
    "GBTA0AB...1234501ZZ1515015150N0MNMM44N-----0308200200630GBLI+531500-0003000082004-------------"
)
SEEN = (
    "GBTA0AB...1234504ZZ1515015150N0--UU00U-----050620030----GBLI+531500-000300007280400000---00306"
)
DEAD = (
    "GBTA0AB...1234514ZZ0000015150N9--UU00U-----170920044----NL--+520000+005000012400400396109 0776"
)
DEAD = DEAD.replace(" ", "0")
MORE = "|95|||31.5" + "|" * 20 + "|Marsh|by the gate|R7"
LINES = [RINGED, SEEN, DEAD]


def values(line):
    record = EuringRecord.decode(line)
    # The package refuses decimal degrees between -1 and 0, which the code allows.
    errors = [e for e in record.errors["fields"] if not e["value"].startswith("-0.")]
    assert errors + record.errors["record"] == []
    return {key: field["value"] for key, field in record.fields.items() if field["value"]}


def piped(line):
    return "|".join(values(line).values()) + MORE


@pytest.fixture
def shrikes(db):
    return make_scheme("shrikes", METAL, ["Lanius collurio"])


@pytest.fixture
def export(command):
    def run(edition, *more, slug="shrikes"):
        return command("export_records", slug, "euring", "--format", edition, *more).splitlines()

    return run


def test_lines_become_records_and_come_back_the_same(shrikes, export):
    record = load(shrikes, "euring", "\n".join(LINES))
    assert (record.stored, record.warnings) == (3, [])
    capture, carcass = Capture.objects.get(), Carcass.objects.get()
    assert (capture.longitude, capture.time, capture.age) == (-0.5, datetime.time(6, 30), "adult")
    assert Sighting.objects.get().bird == carcass.bird == capture.bird
    assert carcass.date_precision == "2 weeks"
    assert export("euring2000") == LINES
    assert [values(line) for line in export("euring2020")] == [values(line) for line in LINES]
    assert load(shrikes, "euring", "\n".join(export("euring2000+"))).duplicates == 3


def test_the_later_editions_come_back_the_same(shrikes, export):
    decimal = piped(SEEN).replace("+531500-0003000|0", "." * 15 + "|D") + "|53.25|-0.0125||"
    load(shrikes, "euring", f"{piped(RINGED)}\n{decimal}")
    assert Sighting.objects.get().longitude == -0.0125
    assert export("euring2020") == [piped(RINGED) + "||||", decimal]
    assert export("euring2000+")[0] == piped(RINGED)
    assert values(export("euring2000")[1])["geographical_coordinates"] == "+531500-0000045"


def test_a_correction_goes_out_and_the_rest_stays(shrikes, export):
    load(shrikes, "euring", RINGED)
    Capture.objects.update(longitude=-0.25, sex="F")
    assert export("euring2000") == [RINGED.replace("-0003000", "-0001500").replace("MM44", "MF44")]


def test_faults_are_listed_by_line(shrikes, export):
    padded, odd = RINGED.replace("03082002", "3 8 2002"), SEEN.replace("GBLI", "ZZ99")
    lines = [
        padded,
        odd,
        DEAD.replace("17092004", "31092004"),
        DEAD.replace("15150", "01670"),
        "GBT",
    ]
    record = load(shrikes, "euring", "\n".join(lines))
    assert record.warnings == [{"row": 2, "reason": "Place code: 'ZZ99' is not valid."}]
    assert [(r["row"], r["reason"][:7]) for r in record.rejected] == [
        (3, "Date: '"), (4, "Species"), (5, "It has "),
    ]  # fmt: skip
    assert export("euring2000")[0] == RINGED


def test_a_table_is_not_taken_for_euring(shrikes):
    with pytest.raises(RecordError, match="No line is a EURING record"):
        load(shrikes, "euring", "ring,date\n1,1984-11-03")


@pytest.mark.parametrize("edition", ["euring2000", "euring2000+", "euring2020"])
def test_our_own_records_make_valid_lines(scheme, export, edition):
    load(
        scheme, "ringings", "ring,date,mark,age,latitude,longitude\nL77,1980-06,YDWD,chick,53,-0.5"
    )
    text = "reading,date,latitude,longitude,notes\nYDWD,1981-06-15,54,-0.5,a|b\nGAWA,1981-01-15,,,"
    load(scheme, "sightings", text)
    load(scheme, "carcasses", "ring,date\nL77,1983-02-01")
    lines = export(edition, "--centre", "NLA", "--place-code", "NL--", slug="geese")
    *_, ringed, seen, dead = records = [values(line) for line in lines]
    assert len(records) == 6  # not the doubtful sighting
    assert (ringed["identification_number"], ringed["species_concluded"]) == ("L.......77", "01670")
    assert (ringed["date"], ringed["age_concluded"], dead["condition"]) == ("15061980", "1", "1")
    assert (seen["circumstances"], seen["derived_data_distance"]) == ("81", "00111")
    copy = make_scheme("copy", METAL)
    assert load(copy, "euring", "\n".join(lines)).stored == 6
    assert Sighting.objects.get(scheme=copy, status="accepted").longitude == -0.5
