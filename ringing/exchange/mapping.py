"""How one scheme's files name their columns and spell their values."""

from collections.abc import Collection
from dataclasses import dataclass, field
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from ringing.errors import RecordError

if TYPE_CHECKING:
    from pyproj import Transformer


@dataclass(frozen=True)
class ColumnMapping:
    """An `[imports.KIND]` table of a scheme file."""

    columns: dict[str, str] = field(default_factory=dict)
    values: dict[str, dict[str, str]] = field(default_factory=dict)
    crs: str = ""
    sheet: str = ""

    @classmethod
    def from_settings(cls, kind: str, known: Collection[str], settings: Any) -> "ColumnMapping":
        where = f"imports.{kind}"
        _table(where, settings, ("columns", "values", "crs", "sheet"))
        mapping = cls(**settings)
        _table(f"{where}.columns", mapping.columns, known, of_text=True)
        _table(f"{where}.values", mapping.values, known)
        for column, spellings in mapping.values.items():
            _table(f"{where}.values.{column}", spellings, spellings, of_text=True)
        if not isinstance(mapping.crs, str) or not isinstance(mapping.sheet, str):
            raise RecordError(f"{where}: crs and sheet must be text, in quotes.")
        if mapping.crs:
            to_degrees(mapping.crs)
        return mapping


def _table(where: str, table: Any, keys: Collection[str], of_text: bool = False) -> None:
    if not isinstance(table, dict):
        raise RecordError(f"{where} must be a table.")
    for key, value in table.items():
        if key not in keys:
            raise RecordError(f"{where}.{key} is not known. Use one of: {', '.join(keys)}.")
        if of_text and not isinstance(value, str):
            raise RecordError(f"{where}.{key} must be text, in quotes.")


@lru_cache
def to_degrees(crs: str) -> "Transformer":
    import pyproj

    try:
        return pyproj.Transformer.from_crs(crs, "EPSG:4326", always_xy=True)
    except pyproj.exceptions.ProjError:
        raise RecordError(f"{crs!r} is not a coordinate system such as EPSG:32613.") from None
