"""Tables for a terminal and for a notebook."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

Cell = str | float | None


@dataclass(frozen=True)
class Grid:
    """A table. Columns without text are aligned as numbers."""

    headers: Sequence[str]
    rows: Sequence[Sequence[Cell]]

    def _numeric(self) -> list[bool]:
        columns = range(len(self.headers))
        return [not any(isinstance(row[k], str) for row in self.rows) for k in columns]

    def text(self) -> str:
        lines = [list(self.headers), *([show(cell) for cell in row] for row in self.rows)]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        lines.insert(1, ["-" * width for width in widths])
        layout = list(zip(widths, self._numeric(), strict=True))
        return "\n".join(
            "  ".join(
                cell.rjust(width) if numeric else cell.ljust(width)
                for cell, (width, numeric) in zip(line, layout, strict=True)
            ).rstrip()
            for line in lines
        )

    def html(self) -> str:
        sides = ["right" if numeric else "left" for numeric in self._numeric()]

        def line(tag: str, cells: Sequence[Cell]) -> str:
            inner = "".join(
                f'<{tag} style="text-align:{side}">{escape(show(cell))}</{tag}>'
                for cell, side in zip(cells, sides, strict=True)
            )
            return f"<tr>{inner}</tr>"

        body = "".join(line("td", row) for row in self.rows)
        return f"<table><thead>{line('th', self.headers)}</thead><tbody>{body}</tbody></table>"


class Printable:
    """Shows its `_parts` as text and as HTML. The first part is the title."""

    def _parts(self) -> list[str | Grid]:
        raise NotImplementedError

    def __str__(self) -> str:
        return "\n\n".join(
            part.text() if isinstance(part, Grid) else textwrap.fill(part, 100)
            for part in self._parts()
        )

    def _repr_html_(self) -> str:
        title, *parts = self._parts()
        rest = (
            part.html() if isinstance(part, Grid) else f"<p>{escape(part)}</p>" for part in parts
        )
        return f"<p><strong>{escape(str(title))}</strong></p>{''.join(rest)}"


def show(cell: Cell) -> str:
    if isinstance(cell, str):
        return "".join(letter if letter.isprintable() else " " for letter in cell)
    if cell is None or not abs(cell) < float("inf"):
        return "-"
    if isinstance(cell, int):
        return str(cell)
    if cell and not 1e-4 <= abs(cell) < 1e10:
        return f"{cell:.1e}"
    return f"{cell:.2f}" if abs(cell) >= 100 else f"{cell:.4f}"


def count(number: float | None) -> float | None:
    """A count without decimals, if it is whole."""
    return int(number) if number is not None and float(number).is_integer() else number
