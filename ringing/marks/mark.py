"""What a bird wears, whichever notation it was written in."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

UNREAD = "?"

# L and R are the sides; A and B are above and below the joint; W is the wing.
_OPPOSITE = {"LA": "RA", "RA": "LA", "LB": "RB", "RB": "LB", "LW": "RW", "RW": "LW"}


@dataclass(frozen=True, slots=True)
class Piece:
    """One ring or flag. Its colour and inscription are the scheme's letters, or `?` if unread."""

    colour: str
    inscription: str = ""
    kind: Literal["ring", "flag", "metal"] = "ring"

    @property
    def is_partial(self) -> bool:
        return self.colour == UNREAD or UNREAD in self.inscription

    def fits(self, worn: "Piece") -> bool:
        """Whether this piece, as read, may be that one."""
        if self.colour != UNREAD and (self.colour, self.kind) != (worn.colour, worn.kind):
            return False
        return self.inscription == UNREAD or (
            len(self.inscription) == len(worn.inscription)
            and all(
                a in (b, UNREAD) for a, b in zip(self.inscription, worn.inscription, strict=True)
            )
        )


METAL = Piece("M", kind="metal")

# The pieces at one position, top to bottom. Empty is "nothing there"; None is "not seen".
Stack = tuple[Piece, ...] | None


@dataclass(frozen=True, slots=True)
class Mark:
    """Pieces by position. A position that is left out is empty."""

    positions: tuple[tuple[str, Stack], ...] = ()

    @classmethod
    def of(cls, stacks: dict[str, Stack]) -> "Mark":
        return cls(tuple((name, stacks[name]) for name in sorted(stacks) if stacks[name] != ()))

    def at(self, position: str) -> Stack:
        return dict(self.positions).get(position, ())

    def pieces(self) -> Iterator[Piece]:
        for _, stack in self.positions:
            yield from stack or ()

    def mirror(self) -> "Mark":
        """The mark with left and right exchanged."""
        return Mark.of({_OPPOSITE.get(name, name): stack for name, stack in self.positions})

    @property
    def is_partial(self) -> bool:
        unseen = any(stack is None for _, stack in self.positions)
        return unseen or any(piece.is_partial for piece in self.pieces())

    @property
    def is_blank(self) -> bool:
        """No colour mark: an unringed bird, or one with only a metal ring."""
        return not self.is_partial and all(piece.kind == "metal" for piece in self.pieces())

    def fits(self, worn: "Mark") -> bool:
        """Whether this mark, with its unread parts, may be that one."""
        names = {name for name, _ in self.positions + worn.positions}
        return all(_stack_fits(self.at(name), worn.at(name)) for name in names)


def _stack_fits(read: Stack, worn: Stack) -> bool:
    if read is None or worn is None:
        return True
    if not read:
        return not worn
    if worn and read[0].fits(worn[0]) and _stack_fits(read[1:], worn[1:]):
        return True
    # A place that could not be read at all may have been an empty one.
    return read[0] == Piece(UNREAD) and _stack_fits(read[1:], worn)
