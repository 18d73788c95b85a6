"""Lay a story out on numbered A4 pages. The same story gives the same bytes."""

import io
from collections.abc import Iterable

from reportlab.lib.pagesizes import A4
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import BaseDocTemplate, Flowable, Frame, PageTemplate, Paragraph

from ringing.pdf.style import FONT, MARGIN, QUIET, WIDTH


class _Document(BaseDocTemplate):
    def afterFlowable(self, flowable: Flowable) -> None:
        if isinstance(flowable, Paragraph) and flowable.style.name == "heading":
            key = f"{self.canv.getPageNumber()}: {flowable.getPlainText()}"
            self.canv.bookmarkPage(key)
            self.canv.addOutlineEntry(flowable.getPlainText(), key)


def build_pdf(story: Iterable[Flowable], title: str, footer: str) -> bytes:
    """Each heading gets a bookmark."""

    def draw_footer(canvas: Canvas, document: BaseDocTemplate) -> None:
        canvas.setFont(FONT, 7.5)
        canvas.setFillColor(QUIET)
        canvas.drawString(MARGIN, MARGIN / 2, footer)
        canvas.drawRightString(MARGIN + WIDTH, MARGIN / 2, str(canvas.getPageNumber()))

    frame = Frame(MARGIN, MARGIN, WIDTH, A4[1] - 2 * MARGIN, 0, 0, 0, 0)
    document = _Document(
        file := io.BytesIO(),
        pagesize=A4,
        pageTemplates=[PageTemplate(frames=[frame], onPage=draw_footer)],
        title=title,
        author="",
        subject="",
        creator="Resight",
        initialFontName=FONT,
        invariant=1,
    )
    document.build(list(story))
    return file.getvalue()
