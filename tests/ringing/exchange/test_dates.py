from datetime import date, time

import pytest

from ringing.errors import RecordError
from ringing.exchange.dates import When, date_order, parse_date, parse_time


@pytest.mark.parametrize(
    "text",
    [
        "1984-11-03",
        "1984/11/3",
        "19841103",
        "03.11.1984",
        "3 Nov 1984",
        "November 3rd, 1984",
        "30989",
    ],
)
def test_spellings_of_one_day(text):
    assert parse_date(text, "day-first") == When(date(1984, 11, 3))


def test_a_date_may_be_rough_or_have_a_time():
    assert parse_date("1984", "") == When(date(1984, 1, 1), "year")
    assert parse_date("Nov 1984", "") == When(date(1984, 11, 1), "month")
    assert parse_date("1984-11-03T09:30:00", "").time == time(9, 30)
    assert parse_date("30989.5", "").time == time(12)


@pytest.mark.parametrize("text", ["03-11-04", "1984-02-30", "soon", "0084-11-03", "3 Nox 1984"])
def test_what_is_not_a_date_is_refused(text):
    with pytest.raises(RecordError, match=text):
        parse_date(text, "day-first")


def test_the_column_decides_whether_the_day_comes_first():
    assert date_order("date", ["3/11/1984", "12/25/1984"], "day-first") == ("month-first", "")
    order, note = date_order("date", ["3/11/1984"], "month-first")
    assert (order, "It was read month-first" in note) == ("month-first", True)


@pytest.mark.parametrize("texts", [["3/11/1984"], ["25/12/1984", "12/25/1984"]])
def test_a_column_that_cannot_tell_is_refused(texts):
    with pytest.raises(RecordError, match="date_order"):
        date_order("date", texts, "")


def test_times():
    assert {parse_time(text) for text in ("2130", "21:30", "21.30", "9:30 PM")} == {time(21, 30)}
    with pytest.raises(RecordError):
        parse_time("25:00")
