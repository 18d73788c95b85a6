import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ringing.errors import RecordError
from ringing.marks import make_notation, ring_key
from tests.schemes import LEG_PAIR, METAL, QUADRANTS

geese, plovers = make_notation(LEG_PAIR), make_notation(QUADRANTS)


@pytest.mark.parametrize(
    ("notation", "typed", "code", "mirror"),
    [
        (geese, " yp wa", "YPWA", "WAYP"),
        (geese, "Y-W#", "Y-W#", "W#Y-"),
        (geese, "YAYA", "YAYA", ""),
        (geese, "YP__", "YP__", "__YP"),
        (plovers, "rx.mx | bx.bx", "RX.MX|BX.BX", "BX.BX|RX.MX"),
        (plovers, "XR.M|XX.WWB", "RX.MX|XX.WWB", "XX.WWB|RX.MX"),
        (plovers, "|YX.MX", "??.??|YX.MX", "YX.MX|??.??"),
    ],
)
def test_a_reading_has_one_spelling_and_a_mirror_image(notation, typed, code, mirror):
    reading = notation.read(typed)
    assert (reading.code, reading.mirror_code, reading.faults) == (code, mirror, ())


@pytest.mark.parametrize(
    ("notation", "typed", "fault"),
    [
        (geese, "RPWA", "R is not one of the scheme's colours"),
        (geese, "YBWA", "B is not one of the scheme's symbols"),
        (geese, "WAYP", "never puts white on the left with yellow"),
        (geese, "YPWAA", "not written as"),
        (plovers, "GX.MX|BX.BX", "G is not one"),
        (plovers, "RRRR.MX|BX.BX", "not written as"),
        (plovers, "unclear", "not written as"),
    ],
)
def test_a_reading_outside_the_scheme_says_how(notation, typed, fault):
    assert fault in notation.read(typed).faults[0]


def test_an_empty_place_differs_from_one_that_was_not_seen():
    worn = plovers.read("RX.MX|BX.BX").mark
    assert plovers.read("RX.MX|BX.?X").mark.fits(worn)
    assert plovers.read("RX.MX|").mark.fits(worn)
    assert not plovers.read("RX.MX|BX.XX").mark.fits(worn)
    assert not plovers.read("WX.MX|BX.?X").mark.fits(worn)


def test_unringed_birds_and_cohort_marks_are_anonymous():
    cohorts = make_notation(QUADRANTS | {"cohort_marks": ["MX.XX|?X.XX"]})
    for typed in ("XX.XX|XX.XX", "Unringed", "XX.MX|XX.XX", "MX.XX|RX.XX"):
        assert cohorts.read(typed).is_anonymous
    assert not cohorts.read("MX.BX|RX.XX").is_anonymous


def test_padding_does_not_change_a_ring_number_but_leading_zeros_do():
    assert make_notation(METAL).read("L....89194").code == ring_key("l 89194") == "L89194"
    assert ring_key("007") != ring_key("7")


@settings(derandomize=True, deadline=None)
@given(
    st.tuples(st.just(geese), st.from_regex(r"([YWR?][AC=?]|__){2}", fullmatch=True))
    | st.tuples(
        st.just(plovers), st.from_regex(r"[RBMX?]{0,3}\.[RX?]{0,3}\|[BX?]{0,3}\.", fullmatch=True)
    )
)
def test_writing_is_stable_and_mirroring_twice_changes_nothing(example):
    notation, typed = example
    reading = notation.read(typed)
    assert notation.read(reading.code).mark == reading.mark == reading.mark.mirror().mirror()


@pytest.mark.parametrize(
    ("marks", "message"),
    [
        ({"notation": "flags"}, "marks.notation must be one of"),
        ({"notation": "quadrants"}, "marks.colours"),
        (QUADRANTS | {"colours": {"M": "mauve"}}, "means metal"),
        (LEG_PAIR | {"colour_pairs": ["YR"]}, "'YR'"),
        (LEG_PAIR | {"symbol": "A"}, "marks.symbol is not a key"),
    ],
)
def test_faulty_settings_name_the_key(marks, message):
    with pytest.raises(RecordError, match=message):
        make_notation(marks)
