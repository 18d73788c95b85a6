"""Colour marks and ring numbers. Plain Python: no Django and no database."""

from ringing.marks.mark import Mark, Piece
from ringing.marks.notation import Notation, Reading
from ringing.marks.registry import make_notation
from ringing.marks.ring_numbers import ring_key

__all__ = ["Mark", "Notation", "Piece", "Reading", "make_notation", "ring_key"]
