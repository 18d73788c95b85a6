from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ringing.errors import RecordError
from ringing.marks import make_notation, ring_key
from ringing.marks.drawing import draw
from tests.schemes import LEG_PAIR, METAL, QUADRANTS

geese, plovers = make_notation(LEG_PAIR), make_notation(QUADRANTS)
COLOURS = {"G": "green", "R": "red", "Y": "yellow", "W": "white", "B": "blue", "O": "orange"}
ENGRAVED = {"notation": "engraved", "colours": COLOURS}
LAYOUT = {"notation": "layout", "colours": COLOURS}
gulls, godwits = make_notation(ENGRAVED | {"lengths": [3, 4]}), make_notation({"notation": "bto"})
exact_gulls = make_notation(ENGRAVED | {"dot_matters": True, "leg_matters": True})
knots = make_notation(
    LAYOUT
    | {"layouts": ["{LB}-{RB}", "{LA}//{LB}-{RB}", "{LB}-{RA}//{RB}", "{?A}"], "flag": "flag"}
    | {"spellings": {"geel": "Y"}}
)
columns = make_notation(
    {"notation": "layout", "layouts": ["{LA}|{LB}|{RA}|{RB}"], "separator": ",", "flag": "F"}
    | {"colours": {"DB": "dark blue", "LG": "light green", "G": "green"}, "empty": "X"}
)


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
        (gulls, "b - uba.s", "B-UBAS", ""),
        (exact_gulls, "l: B-UBA:S", "L:B-UBA.S", "R:B-UBA.S"),
        (godwits, "rbwn(509x); lbr,o", "LBR,O;RBWN(509X)", "LBWN(509X);RBR,O"),
        (godwits, "?AWFN(7K);NCY", "?AWFN(7K);NCY", ""),
        (knots, "ob-oo", "OB-OO", "OO-OB"),
        (knots, "G//R-GY", "G//R-GY", "GY-G//R"),
        (knots, "white flag (7k)", "WFLAG(7K)", ""),
        (knots, "geel blue - red", "YB-R", "R-YB"),
        (columns, "gf|DB, LG||m", "GF|DB,LG|X|M", "X|M|GF|DB,LG"),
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
        (gulls, "B-UBASS", "have 3 or 4 symbols, not 5"),
        (gulls, "P-UBAS", "P is not one"),
        (godwits, "LBR;LBO", "not written as"),
        (godwits, "LBQ", "Q is not one"),
        (knots, "OZ-OO", "Z is not one"),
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


@settings(max_examples=300)
@given(
    st.tuples(st.just(geese), st.from_regex(r"([YWR?][AC=?]|__){2}", fullmatch=True))
    | st.tuples(
        st.just(plovers), st.from_regex(r"[RBMX?]{0,3}\.[RX?]{0,3}\|[BX?]{0,3}\.", fullmatch=True)
    )
    | st.tuples(
        st.sampled_from([gulls, exact_gulls]),
        st.from_regex(r"([LR]:)?[BW?]-[A1?]{1,2}\.?[A1?]{0,2}", fullmatch=True),
    )
    | st.tuples(
        st.just(godwits),
        st.from_regex(
            r"(LA|\?B|NC)[RM?](,WF?N?(\([A7?]{1,3}\))?)?(;R[BW][OM?](,L)?)?", fullmatch=True
        ),
    )
    | st.tuples(
        st.just(knots),
        st.from_regex(r"([GM?]{0,2}//)?[RY?]{0,3}-(Wflag(\(7\))?)?[BO]{0,2}", fullmatch=True),
    )
    | st.tuples(
        st.just(columns), st.from_regex(r"((DB|GF|X|\?)(,LG)?\|){3}(M,)?G?", fullmatch=True)
    )
)
def test_writing_is_stable_and_mirroring_twice_changes_nothing(example):
    notation, typed = example
    reading = notation.read(typed)
    assert notation.read(reading.code).mark == reading.mark == reading.mark.mirror().mirror()
    assert notation.read(reading.code).code == reading.code
    if reading.mirror_code:
        assert notation.read(reading.mirror_code).mirror_code == reading.code


def test_a_mark_can_be_written_in_another_notation():
    assert godwits.write(geese.read("YPWA").mark) == "LBY(P);RBW(A)"
    assert godwits.write(plovers.read("RX.MX|XX.WB").mark) == "LAR;LBM;RBW,B"
    assert gulls.write(godwits.read("LBM;RBBW(UBAS)").mark) == "B-UBAS"


def test_a_drawing_says_in_text_what_its_colours_show():
    notation = make_notation(LEG_PAIR | {"colours": {"Y": 'yellow"<', "W": "wit", "G": "green"}})
    picture = ElementTree.fromstring(draw(notation.read("Y<WA").mark, notation))
    assert picture.get("aria-label") == 'left below: yellow"< <; right below: wit A'
    assert {"Y", "<", "W", "A"} <= {element.text for element in picture}
    assert {"#fdd835", "#ffffff"} <= {element.get("fill") for element in picture}
    assert not any(element.get("style") for element in picture.iter())


@pytest.mark.parametrize(
    ("marks", "message"),
    [
        ({"notation": "flags"}, "marks.notation must be one of"),
        ({"notation": "quadrants"}, "marks.colours"),
        (QUADRANTS | {"colours": {"M": "mauve"}}, "means metal"),
        (LEG_PAIR | {"colour_pairs": ["YR"]}, "'YR'"),
        (LEG_PAIR | {"symbol": "A"}, "marks.symbol is not a key"),
        (ENGRAVED | {"dot_matters": "yes"}, "true or false"),
        (LAYOUT | {"layouts": ["{LB}{RB}"]}, "needs a sign"),
        (LAYOUT | {"layouts": ["{LEFT}"]}, "must name positions"),
        (LAYOUT | {"layouts": ["{LB}"], "colours": COLOURS | {"GB": "grey"}}, "Set a separator"),
    ],
)
def test_faulty_settings_name_the_key(marks, message):
    with pytest.raises(RecordError, match=message):
        make_notation(marks)
