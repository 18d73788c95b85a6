from datetime import date

import pytest

from ringing.dates import EURING_ACCURACY, Seasons, Span, in_words
from ringing.errors import RecordError


def test_a_season_may_span_new_year():
    seasons = Seasons.starting("09-01")
    days = [date(1984, 8, 31), date(1984, 9, 1), date(1985, 2, 1)]
    assert [seasons.of(day) for day in days] == [1983, 1984, 1984]
    assert (seasons.last_day(1984), seasons.label(1999)) == (date(1985, 8, 31), "1999/00")


def test_a_year_places_a_record_only_where_seasons_are_calendar_years():
    assert Seasons.starting("01-01").certainly_of(date(1984, 1, 1), "year") == 1984
    assert Seasons.starting("09-01").certainly_of(date(1984, 1, 1), "year") is None


@pytest.mark.parametrize("start", ["02-29", "13-01", "9-1", "September"])
def test_a_season_starts_on_a_day_that_every_year_has(start):
    with pytest.raises(RecordError, match="09-01"):
        Seasons.starting(start)


def test_rough_dates_span_what_is_known():
    assert Span.of(date(1984, 2, 1), "month") == Span(date(1984, 2, 1), date(1984, 2, 29))
    assert Span.of(date(1984, 2, 15), EURING_ACCURACY["4"]).earliest == date(1984, 2, 1)
    assert Span.of(date(1984, 2, 15), EURING_ACCURACY["9"]).latest == date(1984, 2, 15)
    assert in_words(date(1984, 2, 1), "month") == "Feb 1984"
