"""Import a file: all of its good rows or, if anything breaks, none."""

import hashlib
from collections import Counter
from collections.abc import Iterator
from typing import Any

from django.db import transaction

from estimators import EstimationError
from estimators.data.table import Row, parse_table
from ringing.batches import batches
from ringing.errors import RecordError
from ringing.exchange.cells import Cells, Layout
from ringing.exchange.kinds import KINDS, Kind
from ringing.exchange.spreadsheet import unprotect
from ringing.models import Carcass, Import, Scheme, User
from ringing.services.rows import Entry
from ringing.services.writing import Origin, writing


def import_records(
    scheme: Scheme,
    kind_name: str,
    content: bytes,
    file_name: str,
    *,
    user: User | None = None,
    dry_run: bool = False,
) -> Import:
    """Raises RecordError for a file that cannot be understood. A dry run stores nothing."""
    kind = KINDS[kind_name]
    try:
        layout = _layout(scheme, kind, content)
        with writing(scheme):
            record = Import.objects.create(
                scheme=scheme,
                kind=kind.name,
                file_name=file_name.encode(errors="replace").decode()[-255:],
                sha256=hashlib.sha256(content).hexdigest(),
                user=user,
            )
            _store(kind, layout, record)
            record.notes = list(_notes(kind, layout, record))
            record.save()
            transaction.set_rollback(dry_run)
    except (EstimationError, RecordError) as error:
        raise RecordError(f"{file_name}: {error} Nothing was stored.") from None
    return record


def _layout(scheme: Scheme, kind: Kind[Any], content: bytes) -> Layout:
    mapping = kind.mapping(scheme.imports)
    table = parse_table(
        content,
        encoding=scheme.code_page,
        expect=[*kind.columns, *mapping.columns.values()],
        sheet=mapping.sheet or None,
    )
    layout = Layout(scheme, table, mapping, kind.columns)
    for group in kind.required:
        if not layout.headers.keys() & group:
            raise RecordError(
                f"There is no column {mapping.columns.get(group[0], group[0])!r}, only: "
                f"{', '.join(table.headers[:40])}. Rename one, or name it in the scheme file "
                f"under [imports.{kind.name}.columns]."
            )
    for column in kind.dates:
        layout.settle_date_order(column)
    return layout


def _store(kind: Kind[Any], layout: Layout, record: Import) -> None:
    scheme, reasons = record.scheme, dict[int, str]()
    stored = kind.model._default_manager.filter(scheme=scheme).exclude(fingerprint="")
    # Ringings go in together, since a row may depend on one further down the file.
    size = 10**9 if kind.name == "ringings" else 20_000
    for entries in batches(_entries(kind, layout, record, reasons), size):
        known = {
            identity
            for fingerprints in batches({entry.fingerprint for entry in entries})
            for identity in stored.filter(fingerprint__in=fingerprints).values_list(
                "fingerprint", "occurrence"
            )
        }
        new = [entry for entry in entries if (entry.fingerprint, entry.occurrence) not in known]
        refused = kind.store(scheme, new, Origin(record.user, record)) if new else {}
        record.duplicates += len(entries) - len(new)
        record.stored += len(new) - len(refused)
        reasons |= refused
    record.rejected = [
        {"row": row.number, "reason": reasons[row.number], "cells": row.cells}
        for row in (layout.table if reasons else ())
        if row.number in reasons
    ]


def _entries(
    kind: Kind[Any], layout: Layout, record: Import, reasons: dict[int, str]
) -> Iterator[Entry[Any]]:
    """The rows that can be read, less those that merely repeat an earlier one of the file."""
    unmapped = _unmapped(kind, layout)
    occurrences: Counter[str] = Counter()
    seen: set[tuple[str, int]] = set()
    for source in layout.table:
        cells = Cells(layout, source)
        try:
            row = _parse(kind, cells, source)
        except RecordError as error:
            reasons[source.number] = str(error)
            continue
        extra = {unprotect(h): unprotect(source.cells[h]) for h in unmapped if source.cells[h]}
        fingerprint = row.fingerprint()
        if not kind.may_repeat(cells, row):
            whole = (fingerprint, hash(tuple(extra.items())))
            if whole in seen:
                record.duplicates += 1
                continue
            seen.add(whole)
        occurrences[fingerprint] += 1
        yield Entry(row, fingerprint, occurrences[fingerprint], source.number, extra)


def _parse(kind: Kind[Any], cells: Cells, source: Row) -> Any:
    if source.fault:
        raise RecordError(source.fault)
    return kind.parse(cells)


def _unmapped(kind: Kind[Any], layout: Layout) -> list[str]:
    """Columns that are kept as text. Grid positions are among them, as they were written."""
    read = {h for column, h in layout.headers.items() if column not in ("easting", "northing")}
    ours = set(kind.exported) - set(kind.columns)
    own_export = ours and ours <= set(layout.table.headers)
    return [h for h in layout.table.headers if h not in read and not (own_export and h in ours)]


def _notes(kind: Kind[Any], layout: Layout, record: Import) -> Iterator[str]:
    encoding = layout.table.encoding
    if not encoding.startswith(("utf", "workbook")):
        yield (
            f"The file is not Unicode, so it was read as {encoding}. If its accents are wrong, "
            "set the scheme's code_page."
        )
    if unmapped := _unmapped(kind, layout):
        yield f"Kept with each record as plain text: {', '.join(unmapped)}."
    if "easting" in layout.headers and not layout.mapping.crs:
        yield f"Grid positions were not converted, since imports.{kind.name}.crs is not set."
    unmatched = Carcass.objects.filter(imported_in=record, bird=None).exclude(ring="", reading="")
    if count := unmatched.count():
        yield f"Carcasses that fit no single bird on their date, and are kept unmatched: {count}."
