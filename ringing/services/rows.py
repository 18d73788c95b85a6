"""Records as they arrive from a form or a file, before they meet the register."""

import datetime
import hashlib
import json
from dataclasses import dataclass, field, fields
from typing import Any, Generic, TypeVar

from ringing.marks import ring_key
from ringing.models.base import name_key


@dataclass(frozen=True, kw_only=True)
class Row:
    notes: str = ""

    def fingerprint(self) -> str:
        """Stored with the record, so it must not change between releases.

        Fields left at their default are left out, so that a new optional field changes nothing.
        """
        said = {
            f.name: (ring_key if f.name.endswith("ring") else name_key)(str(value))
            for f in fields(self)
            if (value := getattr(self, f.name)) != f.default
        }
        return hashlib.blake2b(
            json.dumps(said, sort_keys=True).encode(), digest_size=16
        ).hexdigest()


@dataclass(frozen=True, kw_only=True)
class EncounterRow(Row):
    date: datetime.date
    date_precision: str = "day"
    site: str = ""
    latitude: float | None = None
    longitude: float | None = None


@dataclass(frozen=True, kw_only=True)
class RingingRow(EncounterRow):
    ring: str = ""
    new_ring: str = ""
    centre: str = ""
    bird_reference: str = ""
    species: str = ""
    mark: str = ""
    mark_until: datetime.date | None = None
    time: datetime.time | None = None
    age: str = ""
    euring_age: str = ""
    sex: str = ""
    ringer: str = ""


@dataclass(frozen=True, kw_only=True)
class SightingRow(EncounterRow):
    reading: str
    reference: str = ""
    time: datetime.time | None = None
    observer: str = ""
    mate: str = ""
    young: int | None = None
    flock_size: int | None = None
    certainty: str = ""
    co_observers: str = ""
    first_reading: str = ""
    prompted: bool = False


@dataclass(frozen=True, kw_only=True)
class CarcassRow(EncounterRow):
    ring: str = ""
    reading: str = ""
    date_died: datetime.date | None = None
    date_died_precision: str = "day"
    date_reported: datetime.date | None = None
    condition: str = ""
    cause: str = ""
    finder: str = ""
    species: str = ""
    age: str = ""
    sex: str = ""
    died_in_nest: bool = False
    found_by_radio: bool = False
    withdrawn: bool = False


@dataclass(frozen=True, kw_only=True)
class PairRow(Row):
    ring: str
    mate_ring: str = ""
    first_date: datetime.date
    last_date: datetime.date | None = None
    date_precision: str = "day"
    evidence: str = "other"
    site: str = ""
    young: int | None = None
    reference: str = ""


R = TypeVar("R", bound=Row, covariant=True)


@dataclass(frozen=True)
class Entry(Generic[R]):
    """A row with its number in the file, its unmapped columns and its identity."""

    row: R
    fingerprint: str
    occurrence: int = 1
    number: int = 0
    extra: dict[str, Any] = field(default_factory=dict)
