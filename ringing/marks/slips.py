"""The single slips of eye or pen by which one mark is reported as another."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import lru_cache
from itertools import combinations, pairwise
from typing import NamedTuple

from ringing.marks.mark import Mark, Piece
from ringing.marks.notation import BLANK, Notation, Reading

SYMBOL, COLOUR = "symbol", "colour"
MIRROR, ORDER, MISSED, EXTRA, LOST = "mirror", "order", "missed", "extra", "lost"

_TOKEN = 0xE000  # the first character for private use
_IN_WORDS = {
    MIRROR: "left and right exchanged",
    ORDER: "rings or symbols in another order",
    MISSED: "a symbol missed",
    EXTRA: "a ring or symbol too many",
    LOST: "a ring lost or overlooked",
}


class Slip(NamedTuple):
    """Only a slip in one symbol or colour says what was `worn` and what was `read`."""

    kind: str
    worn: str = ""
    read: str = ""

    def in_words(self, notation: Notation) -> str:
        if self.kind == COLOUR:
            return f"{notation.colour_name(self.worn)} taken for {notation.colour_name(self.read)}"
        return _IN_WORDS.get(self.kind) or f"“{self.worn}” read as “{self.read}”"


class Slot(NamedTuple):
    """Where a mark has a colour or a symbol."""

    kind: str
    position: str
    place: int
    offset: int = 0


@lru_cache(maxsize=4_096)
def slots(mark: Mark) -> Mapping[Slot, str]:
    found = {}
    for position, place, piece in _placed(mark):
        if piece.kind != "metal":
            found[Slot(COLOUR, position, place)] = piece.colour
        for offset, symbol in enumerate(piece.inscription):
            if symbol != ".":
                found[Slot(SYMBOL, position, place, offset)] = symbol
    return found


def filled(mark: Mark, values: dict[Slot, str]) -> Mark:
    stacks = dict(mark.positions)
    for (kind, position, place, offset), value in values.items():
        stack = list(stacks[position] or ())
        piece, text = stack[place], stack[place].inscription
        colour = value if kind == COLOUR else piece.colour
        text = text if kind == COLOUR else text[:offset] + value + text[offset + 1 :]
        stack[place] = Piece(colour, text, piece.kind, piece.ink)
        stacks[position] = tuple(stack)
    return Mark(tuple(stacks.items()))


@lru_cache(maxsize=4_096)
def shape(mark: Mark) -> Mark:
    """What is left of a mark when each colour and symbol is replaced by a token for its slot."""
    return filled(mark, {slot: chr(_TOKEN + n) for n, slot in enumerate(slots(mark))})


@lru_cache(maxsize=4_096)
def forms(notation: Notation, shaped: Mark) -> dict[str, list[str]]:
    """By kind of slip, the codes next to any mark of this shape, to `format` with its values.

    Under SYMBOL there is one for each slot, colours included, with a blank in it.
    """
    marks = {
        SYMBOL: [filled(shaped, {slot: BLANK}) for slot in slots(shaped)],
        ORDER: list(_reordered(shaped, notation)),
        EXTRA: shaped.without_one() if notation.stacked else [],
        MISSED: [],
    }
    for kind, other in _respelt(shaped):
        marks[kind].append(other)
    fields = {_TOKEN + n: f"{{{n}}}" for n in range(len(marks[SYMBOL]))}
    fields |= {ord("{"): "{{", ord("}"): "}}"}
    return {
        kind: [notation.write(mark).translate(fields) for mark in some]
        for kind, some in marks.items()
    }


def differences(worn: Mark, read: Mark) -> list[Slip] | None:
    """The colours and symbols that differ; None if the marks differ in more than those."""
    if shape(worn) != shape(read):
        return None
    pairs = zip(slots(worn).items(), slots(read).values(), strict=True)
    return [Slip(slot.kind, was, seen) for (slot, was), seen in pairs if was != seen]


def only_slip(worn: Reading, read: Reading) -> Slip | None:
    """The one colour or symbol in which two codes differ, if that is all."""
    slips = differences(worn.mark, read.mark) if worn.mark and read.mark else None
    return slips[0] if slips and len(slips) == 1 else None


def one_slip_apart(worn: Reading, read: Reading) -> bool:
    return worn.mirror_code == read.code or only_slip(worn, read) is not None


def put_right(notation: Notation, reading: Reading, slip: Slip) -> Reading | None:
    """The reading with a slip undone wherever it can have been made; None if nowhere."""
    if reading.mark is None:
        return None
    made = [
        s for s, value in slots(reading.mark).items() if (s.kind, value) == (slip.kind, slip.read)
    ]
    if not made:
        return None
    return notation.read(notation.write(filled(reading.mark, dict.fromkeys(made, slip.worn))))


def _reordered(mark: Mark, notation: Notation) -> Iterator[Mark]:
    """With two colours or two neighbouring symbols exchanged, or one ring in another place."""
    values = slots(mark)
    colours, symbols = ([slot for slot in values if slot.kind == kind] for kind in (COLOUR, SYMBOL))
    for a, b in (*combinations(colours, 2), *pairwise(symbols)):
        yield filled(mark, {a: values[b], b: values[a]})
    for position, place, piece in _placed(mark) if notation.stacked else ():
        stacks = dict(mark.positions)
        stack = stacks[position] or ()
        stacks[position] = stack[:place] + stack[place + 1 :]
        for other in notation.stacked:
            there = stacks.get(other) or ()
            for at in range(len(there) + 1):
                yield Mark.of(stacks | {other: (*there[:at], piece, *there[at:])})


def _respelt(mark: Mark) -> Iterator[tuple[str, Mark]]:
    """With a symbol taken out of a longer inscription, or a blank put into one."""
    for position, place, piece in _placed(mark):
        text, stack = piece.inscription, mark.at(position) or ()
        if len(text) < 2:
            continue
        shorter = [(EXTRA, text[:at] + text[at + 1 :]) for at in range(len(text))]
        longer = [(MISSED, text[:at] + BLANK + text[at:]) for at in range(len(text) + 1)]
        for kind, other in shorter + longer:
            new = (*stack[:place], replace(piece, inscription=other), *stack[place + 1 :])
            yield kind, Mark.of(dict(mark.positions) | {position: new})


def _placed(mark: Mark) -> Iterator[tuple[str, int, Piece]]:
    for position, stack in mark.positions:
        for place, piece in enumerate(stack or ()):
            yield position, place, piece
