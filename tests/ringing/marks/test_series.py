from itertools import combinations

import pytest

from ringing.errors import RecordError
from ringing.marks import make_notation
from ringing.marks.lookalikes import LookAlikes
from ringing.marks.ring_numbers import ring_range
from ringing.marks.series import choose
from ringing.marks.slips import SYMBOL, Slip
from tests.schemes import LEG_PAIR, QUADRANTS

geese = LookAlikes(make_notation(LEG_PAIR))


def test_the_slips_of_ebbinges_observers_are_likelier_than_others():
    unlike = geese.chance("YPW5", "YPWK")
    for read in ("YPW8", "YPW6", "YPG5", "W5YP"):
        assert geese.chance("YPW5", read) > 5 * unlike
    assert geese.chance("YPW5", "YKWK") < unlike / 100


def test_the_chances_of_all_readings_of_a_code_add_up_to_one():
    rings = [colour + symbol for colour in "YWG" for symbol in LEG_PAIR["symbols"]]
    small = sum(geese.chance("YPW5", a + b) for a in rings for b in ("W5", "YP", "W8"))
    rest = sum(geese.chance("YPW5", "YP" + b) for b in rings if b not in ("W5", "YP", "W8"))
    assert small + rest == pytest.approx(1, abs=0.005)


def test_slips_that_are_seen_outweigh_the_table():
    taught = LookAlikes(geese.notation, {Slip(SYMBOL, "5", "K"): 20})
    assert taught.chance("YPW5", "YPWK") > 3 * taught.chance("YPW5", "YPW8")


def test_a_series_is_used_up_without_one_mirror_pair():
    three = LookAlikes(make_notation(LEG_PAIR | {"symbols": "ACD"}))
    codes = choose(three, "Y?Y?", 5, {"YAYC"}, ["YAYC"])
    assert sorted("".join(sorted(code[1::2])) for code in codes) == ["AA", "AD", "CC", "CD", "DD"]
    with pytest.raises(RecordError, match="room for 5 more codes, not 6"):
        choose(three, "Y?Y?", 6, {"YAYC"}, ["YAYC"])


def test_new_codes_are_two_slips_from_all_others_while_there_is_room():
    living = ["YPWA", "Y5W5"]
    for a, b in combinations(living + choose(geese, "Y?W?", 15, living, living), 2):
        assert a[1] != b[1]
        assert a[3] != b[3]


def test_a_series_of_plain_rings_keeps_its_fixed_places():
    plovers = LookAlikes(make_notation(QUADRANTS))
    codes = choose(plovers, "?X.MX|RX.?X", 16, [], [])
    assert set(codes) == {f"{a}X.MX|RX.{b}X" for a in "RBWY" for b in "RBWY"}
    with pytest.raises(RecordError, match="Write the series as"):
        choose(plovers, "red ones", 1, [], [])


def test_a_run_of_rings_keeps_its_zeros():
    assert ring_range("L..0098", "l0101") == ["L0098", "L0099", "L0100", "L0101"]
    for first, last in (("L1", "M2"), ("L9", "L1"), ("1", "9" * 40)):
        with pytest.raises(RecordError):
            ring_range(first, last)
