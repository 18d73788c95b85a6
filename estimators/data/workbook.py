"""Cells of xlsx, xls and ods workbooks, as the text that a CSV of them would hold."""

import datetime
import io
import re
import zipfile

from estimators.data.text import tidy
from estimators.errors import EstimationError

MAX_UNPACKED_BYTES = 2_000_000_000
MAX_PACKING_RATIO = 500
MAX_CELLS = 60_000_000

_CELL_ADDRESS = re.compile(rb"""\br=["']([A-Z]{1,3})(\d{1,7})["']""")


def is_workbook(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def read_sheets(content: bytes, only: str | None = None) -> dict[str, list[list[str]]]:
    """The visible sheets by name, or the one asked for."""
    try:
        import python_calamine as calamine
    except ImportError:
        raise EstimationError("Reading a workbook needs python-calamine. Save it as CSV.") from None
    try:
        if content.startswith(b"PK"):
            _refuse_oversize(content)
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
        if only is not None and only not in book.sheet_names:
            raise EstimationError(
                f"There is no sheet {only!r}. The sheets are: {', '.join(book.sheet_names)}."
            )
        visible = calamine.SheetVisibleEnum.Visible
        names = [only] if only else [s.name for s in book.sheets_metadata if s.visible == visible]
        return {
            name: [
                [_text(cell) for cell in row]
                for row in book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            ]
            for name in names
        }
    except (calamine.CalamineError, zipfile.BadZipFile) as error:
        raise EstimationError(
            f"This is not a workbook that can be opened ({error}). Save it as xlsx or CSV."
        ) from None


def _refuse_oversize(content: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
        if unpacked > min(MAX_UNPACKED_BYTES, 10**7 + MAX_PACKING_RATIO * len(content)):
            raise EstimationError(
                f"The workbook unpacks to {unpacked // 10**6:,} MB, which is too much. "
                "Save it as CSV, or split it."
            )
        for name in archive.namelist():
            # A sheet is read as a full grid, so one stray cell far away can exhaust memory.
            if name.startswith("xl/worksheets/") and _grid_size(archive, name) > MAX_CELLS:
                raise EstimationError(
                    f"A sheet spans more than {MAX_CELLS:,} cells. Delete the rows and columns "
                    "beyond the table, or save it as CSV."
                )


def _grid_size(archive: zipfile.ZipFile, name: str) -> int:
    letters: set[bytes] = set()
    rows, tail = 0, b""
    with archive.open(name) as sheet:
        while block := sheet.read(1 << 22):
            for column, row in _CELL_ADDRESS.findall(tail + block):
                letters.add(column)
                rows = max(rows, int(row))
            tail = block[-20:]
    columns = (sum((c - 64) * 26**i for i, c in enumerate(reversed(word))) for word in letters)
    return rows * max(columns, default=0)


def _text(cell: object) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))  # a ring typed as 5910 arrives as 5910.0
    if isinstance(cell, datetime.datetime) and cell.time() == datetime.time():
        return cell.date().isoformat()
    return tidy(str(cell))
