"""The one reader of tables, as people save them: CSV, TSV or a workbook. Every cell is text."""

import csv
import math
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import islice
from pathlib import Path

from estimators.data import workbook
from estimators.data.text import decode, read_bytes, read_text
from estimators.errors import EstimationError

__all__ = ["Row", "Table", "header_key", "parse_number", "parse_table", "read_table", "read_text"]

MAX_ROWS = 2_000_000
MAX_COLUMNS = 2_000
_HEADER_WITHIN = 30  # rows
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
_LINE = re.compile(r"[^\n]*\n|[^\n]+")

_Records = Callable[[], Iterator[tuple[int, list[str]]]]


@dataclass(frozen=True, slots=True)
class Row:
    """`number` is the row's line in the file, or its row in the sheet."""

    number: int
    cells: dict[str, str]
    fault: str = ""


@dataclass(frozen=True)
class Table:
    """Iterate to stream the rows, faulty ones included; `rows` is a list, and refuses those."""

    headers: tuple[str, ...]
    encoding: str
    _records: _Records
    _header_row: int

    def __iter__(self) -> Iterator[Row]:
        width = len(self.headers)
        for number, values in self._records():
            if number <= self._header_row:
                continue
            values = [value.strip() for value in values]
            if not any(values):
                continue
            fault = ""
            if any(values[width:]):
                fault = (
                    f"It has more cells than the {width} of the header. "
                    "Put quotes around text that holds the separator."
                )
            values += [""] * (width - len(values))
            yield Row(number, dict(zip(self.headers, values, strict=False)), fault)

    @cached_property
    def rows(self) -> list[Row]:
        rows = list(self)
        for row in rows:
            if row.fault:
                raise EstimationError(f"Row {row.number}: {row.fault}")
        return rows

    def number(self, text: str) -> float:
        return parse_number(text)


def parse_number(text: str) -> float:
    """A finite number, written with a decimal point or a decimal comma."""
    plain = unicodedata.normalize("NFKC", text).strip().replace("−", "-").replace(",", ".")
    if not _NUMBER.fullmatch(plain) or not math.isfinite(value := float(plain)):
        raise EstimationError(f"{text!r} is not a number.")
    return value


def header_key(header: str) -> str:
    """Headers that differ only in case, spaces or underscores name the same column."""
    return re.sub(r"[\s_]+", "", header.casefold())


def read_table(
    path: str | Path,
    *,
    encoding: str | None = None,
    expect: Iterable[str] = (),
    sheet: str | None = None,
) -> Table:
    """Read a file. The `expect`ed headers locate the table, and are returned in that spelling."""
    return parse_table(read_bytes(path), encoding=encoding, expect=expect, sheet=sheet)


def parse_table(
    content: bytes,
    *,
    encoding: str | None = None,
    expect: Iterable[str] = (),
    sheet: str | None = None,
) -> Table:
    """As `read_table`, for a file's content."""
    expected = {header_key(name): name for name in expect}
    layouts: list[_Records]
    if workbook.is_workbook(content):
        used = "workbook"
        sheets = workbook.read_sheets(content, sheet).values()
        layouts = [partial(enumerate, rows, 1) for rows in sheets]
    else:
        text, used = decode(content, encoding)
        if text.count("\n") > MAX_ROWS + _HEADER_WITHIN:
            raise EstimationError(f"The file has more than {MAX_ROWS:,} rows. Split it.")
        layouts = [partial(_delimited, text, separator) for separator in ",;\t"]
        if declared := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):
            layouts = [partial(_delimited, text[declared.end() - 1 :], declared[1])]

    found = [
        (_likeness(values, expected), -number, records, values)
        for records in layouts
        for number, values in _opening(records)
    ]
    if not found:
        list(islice(layouts[0](), _HEADER_WITHIN) if layouts else ())  # raises what hid the header
        raise EstimationError("The file is empty.")
    _, number, records, values = max(found, key=lambda candidate: candidate[:2])
    return Table(_headers(values, expected), used, records, -number)


def _opening(records: _Records) -> Iterator[tuple[int, list[str]]]:
    filled = (record for record in records() if any(cell.strip() for cell in record[1]))
    try:
        yield from islice(filled, _HEADER_WITHIN)
    except EstimationError:
        return  # quotes may only make sense with another separator


def _likeness(values: Sequence[str], expected: dict[str, str]) -> tuple[int, int]:
    """How much a row looks like the header: by the expected names, and failing those by width."""
    known = len({header_key(value) for value in values} & expected.keys())
    return known, 0 if known else min(sum(bool(value.strip()) for value in values), 2)


def _headers(values: Sequence[str], expected: dict[str, str]) -> tuple[str, ...]:
    names = [expected.get(header_key(value), " ".join(value.split())) for value in values]
    while not names[-1]:
        names.pop()
    if len(names) > MAX_COLUMNS:
        raise EstimationError(f"The table has more than {MAX_COLUMNS:,} columns.")
    names = [name or f"column {place}" for place, name in enumerate(names, 1)]
    for place, name in enumerate(names):
        if name in names[:place]:
            if header_key(name) in expected:
                raise EstimationError(f"Two columns are headed {name!r}. Rename one.")
            names[place] = f"{name} (column {place + 1})"
    return tuple(names)


def _delimited(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    taken: list[str] = []

    def lines() -> Iterator[str]:
        for line in _LINE.finditer(text):
            taken.append(line[0])
            yield line[0]

    reader = partial(csv.reader, delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for values in reader(lines()):
            if len(taken) > 1:  # a quote left open would swallow the rows after it
                next(reader(taken, strict=True))
            yield number, values
            number += len(taken)
            taken.clear()
    except csv.Error:
        raise EstimationError(
            f"Line {number} opens a quote that is not closed, or has a cell of more than "
            f"{csv.field_size_limit():,} characters."
        ) from None
