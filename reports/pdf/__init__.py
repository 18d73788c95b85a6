"""The annual report as a PDF."""

from typing import Any

from reports.pdf.sections import story
from ringing import __version__
from ringing.pdf.pages import build_pdf


def render(inputs: dict[str, Any], results: dict[str, Any]) -> bytes:
    footer = "SIMULATED DATA · " * inputs["simulated"] + f"Made with Resight {__version__}"
    return build_pdf(story(inputs, results), f"{inputs['name']}: annual survival report", footer)
