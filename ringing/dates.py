"""Seasons, and dates that are known only roughly."""

import datetime
import re
from calendar import monthrange
from dataclasses import dataclass

from django.db import models

from ringing.errors import RecordError

EARLIEST_YEAR = 1889  # the first metal rings went on birds in the 1890s
_UNKNOWN_DAYS = 3653


class Precision(models.TextChoices):
    """EURING's ten date accuracies, then the calendar month and year."""

    DAY = "day", "the day"
    DAYS_1 = "1 day", "within a day"
    DAYS_3 = "3 days", "within 3 days"
    WEEK = "1 week", "within a week"
    WEEKS_2 = "2 weeks", "within 2 weeks"
    WEEKS_6 = "6 weeks", "within 6 weeks"
    MONTHS_3 = "3 months", "within 3 months"
    MONTHS_6 = "6 months", "within 6 months"
    YEARS = "years", "within some years"
    UNKNOWN = "unknown", "unknown: on or before this date"
    MONTH = "month", "the month"
    YEAR = "year", "the year"


EURING_ACCURACY = dict(zip("0123456789", Precision.values, strict=False))
_DAYS_EITHER_WAY = dict(
    zip(Precision.values, (0, 1, 3, 7, 14, 42, 92, 183, 1096), strict=False),
)


@dataclass(frozen=True, slots=True)
class Span:
    """The first and the last day on which something may have happened."""

    earliest: datetime.date
    latest: datetime.date

    @classmethod
    def of(cls, date: datetime.date, precision: str = "day") -> "Span":
        if (days := _DAYS_EITHER_WAY.get(precision)) is not None:
            return cls(date - datetime.timedelta(days), date + datetime.timedelta(days))
        if precision == Precision.MONTH:
            return cls(date.replace(day=1), date.replace(day=monthrange(date.year, date.month)[1]))
        if precision == Precision.YEAR:
            return cls(date.replace(month=1, day=1), date.replace(month=12, day=31))
        return cls(date - datetime.timedelta(_UNKNOWN_DAYS), date)


def in_words(date: datetime.date, precision: str = "day") -> str:
    """A date that claims no more than is known: `3 Nov 1984`, `Nov 1984`, `about 3 Nov 1984`."""
    if precision == Precision.YEAR:
        return str(date.year)
    if precision == Precision.MONTH:
        return f"{date:%b %Y}"
    hedge = {"day": "", "unknown": "by "}.get(precision, "about ")
    return f"{hedge}{date.day} {date:%b %Y}"


@dataclass(frozen=True, slots=True)
class Seasons:
    """A scheme's years. A season is named by the calendar year in which it starts."""

    month: int
    day: int

    @classmethod
    def starting(cls, month_day: str) -> "Seasons":
        if match := re.fullmatch(r"(\d\d)-(\d\d)", month_day):
            month, day = int(match[1]), int(match[2])
            if 1 <= month <= 12 and 1 <= day <= monthrange(2001, month)[1]:
                return cls(month, day)
        raise RecordError(
            f"The season's start, {month_day!r}, must be a month and day that every year has, "
            'such as "09-01".'
        )

    def of(self, date: datetime.date) -> int:
        return date.year - ((date.month, date.day) < (self.month, self.day))

    def certainly_of(self, date: datetime.date, precision: str) -> int | None:
        """The season, unless the date is so rough that it could be in another."""
        span = Span.of(date, precision)
        season = self.of(span.earliest)
        return season if season == self.of(span.latest) else None

    def first_day(self, season: int) -> datetime.date:
        return datetime.date(season, self.month, self.day)

    def last_day(self, season: int) -> datetime.date:
        return self.first_day(season + 1) - datetime.timedelta(1)

    def label(self, season: int) -> str:
        if (self.month, self.day) == (1, 1):
            return str(season)
        return f"{season}/{(season + 1) % 100:02}"
