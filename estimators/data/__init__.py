"""Encounter histories, their summaries, and the files that hold them."""
