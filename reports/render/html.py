"""The report as part of a page, with its charts as SVG pictures."""

import base64
import re
from collections.abc import Sequence

from django.utils.html import format_html, format_html_join
from reportlab.graphics import renderSVG

from reports.content.blocks import Block, Chart, Document, Table, Text

_TAGS = {"title": "h1", "heading": "h2", "subheading": "h3"}


def render_html(document: Document) -> str:
    return format_html_join("\n", "{}", ((_html(block),) for block in document.blocks))


def _html(block: Block) -> str:
    if isinstance(block, Text):
        tag = _TAGS.get(block.style, "p")
        return format_html('<{0} class="{1}">{2}</{0}>', tag, block.style, block.words)
    if isinstance(block, Chart):
        svg = re.sub(
            r"font-family: [\w-]+",
            "font-family: DejaVu Sans, Verdana, sans-serif",
            renderSVG.drawToString(block.drawing),
        )
        return format_html(
            '<figure><img src="data:image/svg+xml;base64,{}" alt="Chart">'
            "<figcaption>{}</figcaption></figure>",
            base64.b64encode(svg.encode()).decode(),
            block.caption,
        )
    if isinstance(block, Table):
        rows = [_row(block, "th", block.header), *(_row(block, "td", row) for row in block.rows)]
        return format_html(
            "<figure><table>{}</table><figcaption>{}</figcaption></figure>",
            format_html_join("", "<tr>{}</tr>", ((row,) for row in rows)),
            block.caption,
        )
    return ""


def _row(table: Table, tag: str, cells: Sequence[object]) -> str:
    return format_html_join(
        "",
        '<{0} class="{1}">{2}</{0}>',
        (
            (
                tag,
                "label" if place < len(table.labels) else "figure",
                f"{cell:,}" if isinstance(cell, int) else cell,
            )
            for place, cell in enumerate(cells)
        ),
    )
