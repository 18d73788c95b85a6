"""What a bird wears, whichever notation it was written in."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Literal

UNREAD = "?"

# L and R are the sides, and ? is either; A and B are above and below the joint; W is the wing.
POSITIONS = {
    "LA": "left above",
    "LB": "left below",
    "RA": "right above",
    "RB": "right below",
    "?A": "above, on either leg",
    "?B": "below, on either leg",
    "NC": "neck",
    "LW": "left wing",
    "RW": "right wing",
}
_OPPOSITE = {"LA": "RA", "RA": "LA", "LB": "RB", "RB": "LB", "LW": "RW", "RW": "LW"}


@dataclass(frozen=True, slots=True)
class Piece:
    """One ring or flag. Its colour and inscription are the scheme's letters, or `?` if unread."""

    colour: str
    inscription: str = ""
    kind: Literal["ring", "flag", "metal"] = "ring"
    ink: str = ""  # the colour of the inscription, in the notations that tell it

    @property
    def is_partial(self) -> bool:
        return UNREAD in (self.colour, self.ink) or UNREAD in self.inscription

    def fits(self, worn: "Piece") -> bool:
        """Whether this piece, as read, may be that one."""
        if self.colour != UNREAD and (self.colour, self.kind) != (worn.colour, worn.kind):
            return False
        if self.ink not in ("", UNREAD, worn.ink):
            return False
        if self == Piece(UNREAD):
            return True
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

    def other_sides(self) -> list["Mark"]:
        """The same mark with a side that is unknown filled in, or with a known one left open."""
        names = [name for name, _ in self.positions]
        choices = [
            (name, f"L{name[1]}", f"R{name[1]}") if name[0] == UNREAD
            else (name, UNREAD + name[1]) if name[1] in "AB"
            else (name,)
            for name in names
        ]  # fmt: skip
        return [
            Mark.of({new: stack for new, (_, stack) in zip(moved, self.positions, strict=True)})
            for moved in product(*choices)
            if list(moved) != names and len(set(moved)) == len(names)
        ]

    def without_one(self) -> list["Mark"]:
        """What is left after the loss of each colour ring or flag."""
        return [
            Mark.of(dict(self.positions) | {name: stack[:place] + stack[place + 1 :]})
            for name, stack in self.positions
            if stack
            for place, piece in enumerate(stack)
            if piece.kind != "metal"
        ]

    @property
    def is_partial(self) -> bool:
        unseen = any(stack is None for _, stack in self.positions)
        return unseen or any(piece.is_partial for piece in self.pieces())

    @property
    def is_blank(self) -> bool:
        """No colour mark: an unringed bird, or one with only a metal ring."""
        return all(piece.kind == "metal" for piece in self.pieces()) and not self.is_partial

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
