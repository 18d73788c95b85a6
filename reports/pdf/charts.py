"""Vector charts that also read in grey."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from reportlab.graphics.shapes import Circle, Drawing, Line, String

from ringing.dates import Seasons
from ringing.pdf.style import BRAND, FONT, QUIET, RULE, WIDTH

_LEFT, _BOTTOM, _TOP = 30, 18, 8


def by_season(
    rows: Sequence[Mapping[str, Any]], seasons: Seasons, mean: float | None = None
) -> Drawing:
    """Probabilities with their intervals, and the mean as a dashed line."""
    drawing = Drawing(WIDTH, 170)
    lowest = min(row["estimate"] if row["lcl"] is None else row["lcl"] for row in rows)
    floor = min(math.floor(min(lowest, mean or 1) * 10), 8)
    first, last = rows[0]["season"], rows[-1]["season"]

    def x(season: float) -> float:
        return _LEFT + (season - first + 0.5) / (last - first + 1) * (WIDTH - _LEFT)

    def y(value: float) -> float:
        return _BOTTOM + (value * 10 - floor) / (10 - floor) * (drawing.height - _BOTTOM - _TOP)

    for tenth in range(floor, 11):
        drawing.add(
            Line(_LEFT, y(tenth / 10), WIDTH, y(tenth / 10), strokeColor=RULE, strokeWidth=0.4)
        )
        drawing.add(_label(_LEFT - 5, y(tenth / 10) - 2.5, f"{tenth / 10:.1f}", "end"))
    for season in range(first, last + 1, math.ceil((last - first + 1) / 11)):
        drawing.add(_label(x(season), 4, seasons.label(season), "middle"))
    if mean is not None:
        drawing.add(Line(_LEFT, y(mean), WIDTH, y(mean), strokeColor=QUIET, strokeDashArray=[4, 3]))
    for row in rows:
        at = x(row["season"])
        if row["lcl"] is not None:
            drawing.add(
                Line(at, y(row["lcl"]), at, y(row["ucl"]), strokeColor=BRAND, strokeWidth=1.2)
            )
        drawing.add(Circle(at, y(row["estimate"]), 2.8, fillColor=BRAND, strokeColor=BRAND))
    return drawing


def _label(x: float, y: float, words: str, anchor: Any) -> String:
    return String(x, y, words, fontName=FONT, fontSize=7.5, fillColor=QUIET, textAnchor=anchor)
