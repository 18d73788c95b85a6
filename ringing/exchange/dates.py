"""Dates and times as people write them."""

import datetime
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

from ringing.dates import EARLIEST_YEAR, Precision
from ringing.errors import RecordError
from ringing.models import Scheme

_MONTHS = (
    "january", "february", "march", "april", "may", "june",
    "july", "august", "september", "october", "november", "december",
)  # fmt: skip
_EXCEL_EPOCH = datetime.datetime(1899, 12, 30)  # noqa: DTZ001 - a spreadsheet has no time zone
_CLOCK = r"(\d{1,2}):(\d\d)(?::(\d\d)(?:\.\d+)?)? ?([ap]m)?"
_WITH_CLOCK = re.compile(rf"(.+?)[ t]+({_CLOCK})(?:z|[+-]\d\d:?\d\d)?")
_EITHER_WAY = re.compile(r"(\d{1,2})[-/. ]+(\d{1,2})[-/. ]+(\d{4})")
_FORMS = [
    re.compile(form.replace("~", "[-/., ]+"))
    for form in (
        r"(?P<year>\d{4})(?:~(?P<month>\d{1,2})(?:~(?P<day>\d{1,2}))?)?",
        r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)",
        r"(?:(?P<day>\d{1,2})(?:st|nd|rd|th)?~)?(?P<month>[a-z]{3,9})~(?P<year>\d{4})",
        r"(?P<month>[a-z]{3,9})~(?P<day>\d{1,2})(?:st|nd|rd|th)?~(?P<year>\d{4})",
        r"(?P<month>\d{1,2})~(?P<year>\d{4})",
    )
]


@dataclass(frozen=True, slots=True)
class When:
    date: datetime.date
    precision: str = "day"
    time: datetime.time | None = None


def date_order(column: str, texts: Iterable[str], setting: str) -> str:
    """Whether a column has the day or the month first: by its own dates, else by the setting."""
    proof: dict[str, str] = {}
    doubtful = ""
    for text in texts:
        if match := _EITHER_WAY.match(_plain(text)):
            first, second = int(match[1]), int(match[2])
            if 31 >= first > 12 >= second:
                proof.setdefault(Scheme.DateOrder.DAY_FIRST, text)
            elif 31 >= second > 12 >= first:
                proof.setdefault(Scheme.DateOrder.MONTH_FIRST, text)
            elif first != second and max(first, second) <= 12:
                doubtful = doubtful or text
    if len(proof) == 1:
        return next(iter(proof))
    if setting or not (proof or doubtful):
        return setting or Scheme.DateOrder.DAY_FIRST
    cause = (
        f"has both {' and '.join(proof.values())}"
        if proof
        else f"has dates such as {doubtful}, which can be read in two ways"
    )
    raise RecordError(
        f"Column {column!r} {cause}. Write the dates as 1984-11-03, or set the scheme's "
        'date_order to "day-first" or "month-first".'
    )


def parse_date(text: str, order: str) -> When:
    plain, time = _plain(text), None
    if match := _WITH_CLOCK.fullmatch(plain):
        plain, time = match[1], parse_time(match[2])
    if re.fullmatch(r"\d{5}([.,]\d+)?", plain):
        seconds = round(float(plain.replace(",", ".")) * 86_400)
        moment = _EXCEL_EPOCH + datetime.timedelta(seconds=seconds)
        return When(moment.date(), time=moment.time() if seconds % 86_400 else time)
    parts = _parts(plain, order)
    try:
        month = _month(parts["month"] or "1")
        date = datetime.date(int(parts["year"]), month, int(parts["day"] or 1))
    except (KeyError, ValueError):
        raise RecordError(
            f"{text!r} is not a date. Write it as 1984-11-03, with four digits for the year."
        ) from None
    if date.year < EARLIEST_YEAR:
        raise RecordError(f"{text!r} is before birds were first ringed.")
    rough = Precision.MONTH if parts["month"] else Precision.YEAR
    return When(date, str(Precision.DAY if parts["day"] else rough), time)


def write_date(date: datetime.date | None, precision: str = "day") -> str:
    length = {"year": 4, "month": 7}.get(precision, 10)
    return date.isoformat()[:length] if date else ""


def parse_time(text: str) -> datetime.time:
    """`9:30`, `09:30:15`, `9.30`, `0930` or `9:30 pm`."""
    plain = re.sub(r"^(\d{1,2})[.h]?(\d\d)$", r"\1:\2", _plain(text))
    if match := re.fullmatch(_CLOCK, plain):
        hour, minute, second = (int(part or 0) for part in match.groups()[:3])
        if match[4] and hour <= 12:
            hour = hour % 12 + (12 if match[4] == "pm" else 0)
        if hour < 24 and minute < 60 and second < 60:
            return datetime.time(hour, minute, second)
    raise RecordError(f"{text!r} is not a time of day such as 09:30.")


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).strip().lower()


def _parts(text: str, order: str) -> dict[str, str]:
    if match := _EITHER_WAY.fullmatch(text):
        day, month = (1, 2) if order == Scheme.DateOrder.DAY_FIRST else (2, 1)
        return {"day": match[day], "month": match[month], "year": match[3]}
    for form in _FORMS:
        if match := form.fullmatch(text):
            return {"day": "", **match.groupdict("")}
    return {}


def _month(text: str) -> int:
    if text.isdecimal():
        return int(text)
    return 1 + [name.startswith(text) for name in _MONTHS].index(True)
