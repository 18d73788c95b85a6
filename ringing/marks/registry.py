"""The notations by name."""

import json
from functools import lru_cache

from ringing.errors import RecordError
from ringing.marks.bto import Bto
from ringing.marks.engraved import Engraved
from ringing.marks.layout import Layout
from ringing.marks.leg_pair import LegPair
from ringing.marks.metal import Metal
from ringing.marks.notation import Notation
from ringing.marks.quadrants import Quadrants

NOTATIONS: dict[str, type[Notation]] = {
    "leg-pair": LegPair,
    "quadrants": Quadrants,
    "engraved": Engraved,
    "bto": Bto,
    "layout": Layout,
    "metal": Metal,
}


def make_notation(settings: object) -> Notation:
    """The notation that a scheme's `[marks]` table describes."""
    return _make(json.dumps(settings, default=str))


@lru_cache(maxsize=64)
def _make(settings_json: str) -> Notation:
    settings = json.loads(settings_json)
    name = settings.get("notation") if isinstance(settings, dict) else None
    if not isinstance(name, str) or name not in NOTATIONS:
        raise RecordError(f"marks.notation must be one of: {', '.join(NOTATIONS)}.")
    notation = NOTATIONS[name]
    if unknown := sorted(settings.keys() - notation.keys - {"notation"}):
        raise RecordError(
            f"marks.{unknown[0]} is not a key of the {name} notation, "
            f"which takes: {', '.join(sorted(notation.keys)) or 'no others'}."
        )
    return notation(settings)
