"""A report's blocks as a PDF, and as a page."""
