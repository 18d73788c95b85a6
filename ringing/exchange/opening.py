"""Open a file as a kind of record: find its table, and the columns that we read."""

from collections.abc import Mapping
from typing import Any

from estimators.data.table import parse_table
from estimators.data.text import Source
from ringing.errors import RecordError
from ringing.exchange.cells import GRID_COLUMNS
from ringing.exchange.kinds import KINDS, Kind
from ringing.exchange.layout import Layout
from ringing.exchange.mapping import ColumnMapping, merged
from ringing.exchange.rejected import REASON
from ringing.exchange.synonyms import synonyms
from ringing.models import Scheme


def open_records(
    scheme: Scheme, kind_name: str, content: Source, settings: Mapping[str, Any] | None = None
) -> tuple[Kind[Any], Layout]:
    """`settings` are keys of `[imports.KIND]` that hold for this file only."""
    kind = KINDS[kind_name]
    given = merged(scheme.imports.get(kind_name, {}), dict(settings or {}))
    mapping = kind.mapping({kind_name: given})
    table = parse_table(
        content,
        encoding=scheme.code_page,
        expect=[*kind.columns, *filter(None, mapping.columns.values())],
        sheet=mapping.sheet or None,
        hints=[name for column in kind.columns for name in synonyms(kind_name, column)],
    )
    if not settings and table.headers[: len(kind.exported)] == kind.exported:
        mapping = ColumnMapping()  # our own export, which the scheme's spellings would spoil
    layout = Layout(scheme, table, mapping, kind.columns, kind_name)
    if not table.encoding.startswith(("utf", "workbook")):
        layout.note(
            f"The file is not Unicode, so it was read as {table.encoding}. If its accents are "
            "wrong, set the scheme's code_page."
        )
    if table.other_sheets:
        layout.note(f"Read the sheet {table.sheet!r}, and not: {', '.join(table.other_sheets)}.")
    return kind, layout


def settle(kind: Kind[Any], layout: Layout) -> None:
    """Refuse a file that lacks a needed column, or whose dates can be read in two ways."""
    for group in kind.required:
        if not layout.headers.keys() & group:
            raise RecordError(
                f"There is no column {layout.mapping.columns.get(group[0]) or group[0]!r}, only: "
                f"{', '.join(layout.table.headers[:40])}. Rename one, or say which it is: with "
                f"--column {group[0]}=HEADER, or under [imports.{kind.name}.columns]."
            )
    for column in kind.dates:
        layout.settle_date_order(column)


def unmapped(kind: Kind[Any], layout: Layout) -> list[str]:
    """Columns that are kept as text. Grid positions are among them, as they were written."""
    read = {REASON, *(h for column, h in layout.headers.items() if column not in GRID_COLUMNS)}
    ours = set(kind.exported) - set(kind.columns)
    own_export = ours and ours <= set(layout.table.headers)
    return [h for h in layout.table.headers if h not in read and not (own_export and h in ours)]
