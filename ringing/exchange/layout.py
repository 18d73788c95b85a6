"""Which header of a file holds each of our columns, and what holds for the whole file."""

import datetime
from collections.abc import Collection
from functools import cached_property

from estimators.data.table import Table, header_key
from ringing.exchange.dates import date_order
from ringing.exchange.mapping import ColumnMapping
from ringing.exchange.species import species_spellings
from ringing.exchange.synonyms import loose_key, synonyms
from ringing.models import Scheme


class Layout:
    def __init__(
        self,
        scheme: Scheme,
        table: Table,
        mapping: ColumnMapping,
        columns: Collection[str],
        kind: str = "",
    ) -> None:
        self.scheme, self.table, self.mapping = scheme, table, mapping
        self.notation = scheme.notation
        self.last_day = scheme.today() + datetime.timedelta(1)  # it is tomorrow somewhere
        self.notes: dict[str, None] = {}  # what was assumed, each once and in order
        self.headers = self._mapped(columns)
        self._add_synonyms(kind, [c for c in columns if mapping.columns.get(c) != ""])
        self.spellings = {
            column: {theirs.casefold(): ours for theirs, ours in values.items()}
            for column, values in mapping.values.items()
        }
        self.date_orders: dict[str, str] = {}

    @cached_property
    def species(self) -> dict[str, str]:
        return species_spellings(self.scheme)

    def note(self, text: str) -> None:
        self.notes[text] = None

    def settle_date_order(self, column: str) -> None:
        if header := self.headers.get(column):
            setting = self.mapping.date_order or self.scheme.date_order
            self.date_orders[column], note = date_order(header, self.table.column(header), setting)
            if note:
                self.note(note)

    def _mapped(self, columns: Collection[str]) -> dict[str, str]:
        """The mapping's headers, then our own. A column that is mapped to "" is not read."""
        present = {header_key(header): header for header in self.table.headers}
        mapped = {
            column: present[key]
            for column, header in self.mapping.columns.items()
            if column in columns and (key := header_key(header)) in present
        }
        own = {
            column: present[key]
            for column in columns
            if (key := header_key(column)) in present
            and present[key] not in mapped.values()
            and self.mapping.columns.get(column) != ""
        }
        return own | mapped

    def _add_synonyms(self, kind: str, columns: list[str]) -> None:
        free = {loose_key(h): h for h in self.table.headers if h not in self.headers.values()}
        guessed = []
        for column in columns:
            keys = (loose_key(name) for name in (column, *synonyms(kind, column)))
            if column not in self.headers and (key := next((k for k in keys if k in free), None)):
                self.headers[column] = free.pop(key)
                guessed.append(f"{self.headers[column]!r} as {column}")
        if guessed:
            self.note(f"Read {', '.join(guessed)}.")
