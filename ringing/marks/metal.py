"""No colour marks: a reading is the number on the metal ring."""

from ringing.marks.mark import Mark
from ringing.marks.notation import UNRINGED, Notation


class Metal(Notation):
    keys = frozenset()
    layout = "the number on the metal ring"

    def parse(self, text: str) -> Mark | None:
        return None

    def write(self, mark: Mark) -> str:
        return UNRINGED

    def _layout_faults(self) -> tuple[str, ...]:
        return ()
