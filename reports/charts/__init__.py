"""Vector charts that also read in grey. One drawing serves the PDF and the page."""
