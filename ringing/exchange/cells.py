"""Read one file's cells as the values of our columns."""

import datetime
import math
from collections.abc import Callable, Collection, Mapping
from typing import Any, TypeVar

from estimators import EstimationError
from estimators.data.table import Row, Table, header_key, parse_number
from ringing.dates import EURING_ACCURACY, Precision, Span
from ringing.errors import RecordError
from ringing.exchange.dates import When, date_order, parse_date, parse_time
from ringing.exchange.mapping import ColumnMapping, to_degrees
from ringing.exchange.spreadsheet import unprotect
from ringing.models import Scheme

T = TypeVar("T")

ENCOUNTER_COLUMNS = (
    "date", "date_precision", "year", "site", "latitude", "longitude", "easting", "northing",
    "notes",
)  # fmt: skip
MAX_NOTES = 10_000

_NO_VALUE = {"", "na", "n/a", "-", "?"}  # only in columns of numbers, dates and keywords
_PRECISIONS = {**{value: value for value in Precision.values}, **EURING_ACCURACY}
_YES_OR_NO = {
    **dict.fromkeys(("yes", "y", "true", "1"), True),
    **dict.fromkeys(("no", "n", "false", "0"), False),
}


class Layout:
    """Which header of this file holds each of our columns, and what holds for the whole file."""

    def __init__(
        self, scheme: Scheme, table: Table, mapping: ColumnMapping, columns: Collection[str]
    ) -> None:
        self.scheme, self.table, self.mapping = scheme, table, mapping
        self.notation = scheme.notation
        self.last_day = scheme.today() + datetime.timedelta(1)  # it is tomorrow somewhere
        present = {header_key(header): header for header in table.headers}
        mapped = {
            column: present[key]
            for column, header in mapping.columns.items()
            if (key := header_key(header)) in present
        }
        own = {
            column: present[key]
            for column in columns
            if (key := header_key(column)) in present and present[key] not in mapped.values()
        }
        self.headers = own | mapped
        self.spellings = {
            column: {theirs.casefold(): ours for theirs, ours in values.items()}
            for column, values in mapping.values.items()
        }
        self.species = {
            spelling: species.name
            for species in scheme.species.all()
            for spelling in (species.name.casefold(), species.euring_code.lstrip("0"))
            if spelling
        }
        self.date_orders: dict[str, str] = {}

    def settle_date_order(self, column: str) -> None:
        if header := self.headers.get(column):
            texts = (row.cells[header] for row in self.table)
            self.date_orders[column] = date_order(header, texts, self.scheme.date_order)


class Cells:
    """One row. Each method raises RecordError, naming the column, for a value it cannot use."""

    def __init__(self, layout: Layout, row: Row) -> None:
        self.layout, self._cells = layout, row.cells

    def text(self, column: str, longest: int = 200) -> str:
        text = unprotect(self._cells.get(self.layout.headers.get(column, ""), ""))
        if len(text) > longest:
            raise self.fault(column, f"it is longer than {longest:,} characters.")
        return self.layout.spellings.get(column, {}).get(text.casefold(), text)

    def required(self, column: str) -> str:
        if text := self.text(column):
            return text
        raise self.fault(column, "it is empty.")

    def fault(self, column: str, cause: object) -> RecordError:
        return RecordError(f"Column {self.layout.headers.get(column, column)!r}: {cause}")

    def parsed(self, column: str, parse: Callable[[str], T]) -> T | None:
        text = self.text(column)
        try:
            return None if text.casefold() in _NO_VALUE else parse(text)
        except (RecordError, EstimationError) as error:
            raise self.fault(column, error) from None

    def choice(self, column: str, choices: Mapping[str, T], hint: str) -> T | None:
        def choose(text: str) -> T:
            key = text.casefold().removesuffix(".0").removesuffix(".")
            if key not in choices:
                raise RecordError(f"{text!r} is not {hint}.")
            return choices[key]

        return self.parsed(column, choose)

    def flag(self, column: str) -> bool:
        return bool(self.choice(column, _YES_OR_NO, "yes or no"))

    def count(self, column: str, most: int = 1_000) -> int | None:
        value = self.parsed(column, parse_number)
        if value is not None and not (value.is_integer() and 0 <= value <= most):
            raise self.fault(column, f"{value:g} is not a whole number from 0 to {most:,}.")
        return None if value is None else int(value)

    def species(self) -> str:
        text, known = self.text("species"), self.layout.species
        if text and (key := " ".join(text.casefold().split()).lstrip("0")) not in known:
            names = ", ".join(sorted(set(known.values())))
            raise self.fault("species", f"{text!r} is not one of the scheme's species ({names}).")
        return known[key] if text else ""

    def when(self, column: str) -> When | None:
        """A date, with the precision that its own form or `COLUMN_precision` gives it."""
        order = self.layout.date_orders.get(column, "")
        when = self.parsed(column, lambda text: parse_date(text, order))
        if when is None:
            return None
        stated = self.choice(f"{column}_precision", _PRECISIONS, "a precision or a EURING accuracy")
        if stated and when.precision == Precision.DAY:
            first = Span.of(when.date, stated).earliest
            calendar = stated in (Precision.MONTH, Precision.YEAR)
            when = When(first if calendar else when.date, stated, when.time)
        if when.date > self.layout.last_day:
            raise self.fault(column, f"{when.date} is in the future.")
        return when

    def date(self) -> When:
        """The row's own date. `year` stands in for an empty one."""
        if when := self.when("date") or self.when("year"):
            return when
        raise self.fault("date", "it is empty.")

    def time(self) -> datetime.time | None:
        if (time := self.parsed("time", parse_time)) is not None:
            return time
        when = self.when("date")
        return when.time if when and when.time != datetime.time() else None

    def position(self) -> tuple[float | None, float | None]:
        """Latitude and longitude, to about ten centimetres."""
        latitude, longitude = self._both("latitude", "longitude")
        if latitude is None and self.layout.mapping.crs:
            easting, northing = self._both("easting", "northing")
            if easting is not None:
                grid = to_degrees(self.layout.mapping.crs)
                longitude, latitude = grid.transform(easting, northing)
                if not math.isfinite(latitude):
                    raise self.fault("easting", f"it lies outside {self.layout.mapping.crs}.")
        if latitude is None or longitude is None:
            return None, None
        for column, value, limit in (("latitude", latitude, 90), ("longitude", longitude, 180)):
            if abs(value) > limit:
                raise self.fault(column, f"{value:g} is not between -{limit} and {limit}.")
        return round(latitude, 6), round(longitude, 6)

    def encounter(self) -> dict[str, Any]:
        """The fields of an EncounterRow."""
        when = self.date()
        latitude, longitude = self.position()
        return {
            "date": when.date,
            "date_precision": when.precision,
            "site": self.text("site"),
            "latitude": latitude,
            "longitude": longitude,
            "notes": self.text("notes", MAX_NOTES),
        }

    def _both(self, first: str, second: str) -> tuple[float | None, float | None]:
        a, b = self.parsed(first, parse_number), self.parsed(second, parse_number)
        if (a is None) != (b is None):
            empty, given = (first, second) if a is None else (second, first)
            raise self.fault(empty, f"it is empty, but the {given} is given.")
        return a, b
