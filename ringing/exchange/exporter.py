"""Export a scheme: in the layout that the importer reads, or in one of the field's formats."""

import io
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import BinaryIO, TextIO

from estimators.data.table import header_key
from ringing.errors import RecordError
from ringing.exchange.archive.packing import write_archive
from ringing.exchange.euring.fields import EDITIONS
from ringing.exchange.euring.writing import write_euring
from ringing.exchange.formats import crbirding
from ringing.exchange.formats.darwin_core import write_darwin_core
from ringing.exchange.formats.events import ENCOUNTER_KINDS
from ringing.exchange.formats.geojson import write_geojson
from ringing.exchange.kinds import KINDS
from ringing.exchange.spreadsheet import write_csv, write_xlsx
from ringing.models import Scheme

_TABLES = ("csv", "xlsx")
_OF_ENCOUNTERS = ("cr-birding-export", "dwca", "geojson")

# The formats of each kind, its default first.
FORMATS: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(KINDS, _TABLES),
    "ringings": (*_TABLES, "cr-birding", *_OF_ENCOUNTERS),
    "sightings": (*_TABLES, "cr-birding", *_OF_ENCOUNTERS),
    "carcasses": (*_TABLES, *_OF_ENCOUNTERS),
    "encounters": ("cr-birding-export", "cr-birding", "dwca", "geojson"),
    "euring": tuple(reversed(EDITIONS)),
    "archive": ("zip",),
}
SUFFIXES = {
    **{name: name for name in ("csv", "xlsx", "geojson", "zip")},
    **dict.fromkeys(("cr-birding", "cr-birding-export"), "csv"),
    **dict.fromkeys(EDITIONS, "txt"),
    "dwca": "zip",
}


def export_records(scheme: Scheme, kind_name: str) -> Iterator[Sequence[object]]:
    """The header, then a row for each record, with the columns that came in unmapped last."""
    kind = KINDS[kind_name]
    extras = kind.model._default_manager.filter(scheme=scheme).exclude(extra={})
    names = sorted(
        {name for extra in extras.values_list("extra", flat=True).iterator() for name in extra}
    )
    taken = {header_key(column) for column in kind.exported}
    yield [*kind.exported, *(f"{n} (imported)" if header_key(n) in taken else n for n in names)]
    for record, cells in kind.export(scheme):
        yield [*(cells[column] for column in kind.exported), *map(record.extra.get, names)]


def write_export(
    scheme: Scheme,
    kind: str,
    format: str,
    output: BinaryIO,
    note: Callable[[str], None] = lambda text: None,
    *,
    centre: str = "",
    place_code: str = "",
) -> None:
    """`note` is told what was left out. `centre` and `place_code` are for EURING."""
    if format not in FORMATS[kind]:
        raise RecordError(f"The formats of {kind} are: {', '.join(FORMATS[kind])}.")
    kinds = ENCOUNTER_KINDS if kind == "encounters" else (kind,)
    if format == "zip":
        write_archive(scheme, output, note)
    elif format == "dwca":
        write_darwin_core(scheme, kinds, output, note)
    elif format == "xlsx":
        write_xlsx(export_records(scheme, kind), output, kind)
    else:
        with as_text(output) as text:
            if format in EDITIONS:
                write_euring(scheme, text, format, note, centre, place_code)
            elif format == "geojson":
                write_geojson(scheme, kinds, text)
            elif format == "cr-birding-export":
                write_csv(crbirding.export(scheme, kinds), text)
            elif format == "csv":
                write_csv(export_records(scheme, kind), text)
            elif kind == "ringings":
                write_csv(crbirding.birds(scheme), text)
            else:
                write_csv(crbirding.observations(scheme, kinds), text)


@contextmanager
def as_text(output: BinaryIO) -> Iterator[TextIO]:
    """Write UTF-8 to a file, and leave it open."""
    text = io.TextIOWrapper(output, "utf-8", newline="")
    try:
        yield text
    finally:
        text.detach()
