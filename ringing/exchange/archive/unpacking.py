"""Read an archive as a stranger's file: check its sizes, names and values before any is used."""

import json
import math
import re
import zipfile
from collections.abc import Callable, Iterator
from typing import IO, Any

from django.core.exceptions import ValidationError
from django.db import models

from ringing.errors import RecordError
from ringing.exchange.archive import tables as layout

MAX_UNPACKED_BYTES = 200 * 10**9
MAX_PACKING_RATIO = 200
MAX_ROW_BYTES = 200 * 10**6
MAX_FILE_BYTES = 100 * 10**6
MAX_ID = 10**9

_FILE_NAME = re.compile(
    r"(?:[\w-][\w.-]{0,150}/){0,5}[\w-][\w.-]{0,150}\.(pdf|jpe?g|png|webp)", re.ASCII
)
_STARTS = {
    "pdf": b"%PDF-",
    "jpg": b"\xff\xd8",
    "jpeg": b"\xff\xd8",
    "png": b"\x89PNG",
    "webp": b"RIFF",
}


class Archive:
    def __init__(self, file: zipfile.ZipFile) -> None:
        self._zip = file
        self._sizes = {member.filename: member.file_size for member in file.infolist()}
        unpacked = sum(member.file_size for member in file.infolist())
        packed = file.start_dir  # where the members end, whatever sizes they claim
        if unpacked > min(MAX_UNPACKED_BYTES, 2 * 10**7 + MAX_PACKING_RATIO * packed):
            raise RecordError(f"It unpacks to {unpacked // 10**6:,} MB, which is too much.")
        small = self._sizes.get("manifest.json", math.inf) < 10**6
        manifest = _json(file.read("manifest.json"), "manifest.json") if small else None
        if not isinstance(manifest, dict) or manifest.get("format") != layout.FORMAT:
            raise RecordError("This is not an archive that export_records wrote.")
        if manifest.get("version") != layout.VERSION:
            raise RecordError(
                f"The archive has format version {str(manifest.get('version'))[:20]}, and this "
                f"Resight reads version {layout.VERSION}. Upgrade Resight."
            )
        self.slug = manifest.get("scheme")
        self.contents = _contents(manifest.get("tables"))

    def rows(self, table: str, fields: dict[str, Any]) -> Iterator[dict[str, Any]]:
        """A table's rows, with each value checked against its column."""
        names, expected = self.contents[table]
        if unknown := [name for name in names if name not in fields]:
            raise RecordError(f"{table} has a column {unknown[0]!r} that cannot be restored.")
        cleaners = [(name, _cleaner(fields[name])) for name in names]
        number = 0
        with self._zip.open(self._present(f"tables/{table}.jsonl")) as member:
            while line := member.readline(MAX_ROW_BYTES):
                number += 1
                values, row = _json(line, f"{table}, row {number},"), {}
                if not isinstance(values, list) or len(values) != len(names):
                    raise RecordError(f"{table}, row {number}, lacks one value for each column.")
                try:
                    for (name, clean), value in zip(cleaners, values, strict=True):
                        row[name] = clean(value)
                except (ValidationError, ValueError, TypeError, OverflowError):
                    raise RecordError(f"{table}, row {number}, has a bad {name}.") from None
                yield row
        if number != expected:
            raise RecordError(f"{table} has {number:,} rows, where the manifest says {expected}.")

    def file(self, name: str, field: "models.FileField") -> IO[bytes] | None:
        """A photo or a PDF, or None if it was missing when the archive was made."""
        folder = (
            field.upload_to.split("%")[0].rstrip("/") if isinstance(field.upload_to, str) else ""
        )
        match = _FILE_NAME.fullmatch(name)
        if not match or (folder and not name.startswith(f"{folder}/")):
            raise RecordError(f"{name[:100]!r} is not the name of a stored photo or PDF.")
        if (size := self._sizes.get(f"files/{name}")) is None:
            return None
        member = self._zip.open(f"files/{name}")
        if size > MAX_FILE_BYTES or not member.read(8).startswith(_STARTS[match[1]]):
            raise RecordError(f"{name} is not a {match[1]} file of up to 100 MB.")
        member.seek(0)
        return member

    def _present(self, name: str) -> str:
        if name not in self._sizes:
            raise RecordError(f"{name} is missing.")
        return name


def _contents(listed: Any) -> dict[str, tuple[list[str], int]]:
    try:
        contents = {k: ([*map(str, v["columns"])], int(v["rows"])) for k, v in listed.items()}
    except (AttributeError, KeyError, TypeError, ValueError):
        raise RecordError("The manifest does not list the tables.") from None
    for name in sorted(contents.keys() - {"accounts", *layout.tables()}):
        raise RecordError(f"It has a table {name[:100]!r} that is no part of a scheme.")
    for name in sorted({"accounts", "ringing.scheme"} - contents.keys()):
        raise RecordError(f"The table {name} is missing.")
    return contents


def _json(text: bytes, where: str) -> Any:
    try:
        return _DECODER.decode(text.decode())
    except (ValueError, RecursionError):
        raise RecordError(f"{where} is not valid JSON.") from None


def _finite(text: str) -> float:
    if not math.isfinite(value := float(text)):
        raise ValueError(text)
    return value


_DECODER = json.JSONDecoder(parse_float=_finite, parse_constant=_finite)


def _cleaner(field: Any) -> Callable[[Any], Any]:
    is_id = (field.is_relation or field.primary_key or field.name == "id") and isinstance(
        getattr(field, "target_field", field), models.IntegerField
    )
    is_text = isinstance(field, models.CharField | models.TextField | models.FileField)
    is_json = isinstance(field, models.JSONField)
    longest = (not isinstance(field, models.TextField) and field.max_length) or math.inf

    def clean(value: Any) -> Any:
        if value is None:
            valid = field.null
        elif is_id:
            valid = type(value) is int and 0 < value <= MAX_ID
        elif is_text:
            valid = type(value) is str and len(value) <= longest and "\0" not in value
        elif is_json:
            valid = field.default not in (dict, list) or type(value) is field.default
        else:
            value = field.to_python(value)
            valid = not isinstance(value, float) or math.isfinite(value)
        if not valid:
            raise ValueError(value)
        return value

    return clean
