"""A mark as a small picture and in words. Letters stand beside the rings: colour is no sole cue."""

from html import escape

from ringing.marks.colours import UNKNOWN, colour_of, ink_on
from ringing.marks.mark import POSITIONS, UNREAD, Mark, Piece
from ringing.marks.notation import Notation

__all__ = ["colour_of", "describe", "draw"]

_RING = 17  # the height of a ring and the gap below it
_LINE = "#445553"
_COLUMNS = {"LW": "L wing", "L": "L", "?": "", "R": "R", "RW": "R wing", "NC": "neck"}


def describe(mark: Mark, notation: Notation) -> str:
    """As in `left below: yellow P; right below: white A`."""
    parts = [
        f"{words}: "
        + ("not seen" if stack is None else " over ".join(_words(p, notation) for p in stack))
        for position, words in POSITIONS.items()
        if (stack := mark.at(position)) != ()
    ]
    return "; ".join(parts) or "no rings"


def draw(mark: Mark, notation: Notation) -> str:
    """An SVG element, safe to put in a page as it is. The bird is seen from behind."""
    used = {name[0] if name[1] in "AB" else name for name, _ in mark.positions}
    if not used or used & {"L", "R"}:
        used |= {"L", "R"}
    above, below = (
        max([0, *(len(_pieces(mark, name)) for name in POSITIONS if (name[1] == "A") == upper)])
        for upper in (True, False)
    )
    joint = 8 + above * _RING if above else 4
    foot = joint + 9 + max(below, 1) * _RING
    ring = max([20, *(8 * len(piece.inscription) + 8 for piece in mark.pieces())])
    flag = 10 * any(piece.kind == "flag" for piece in mark.pieces())
    step = ring + flag + 8 + 8 * max([1, *(len(piece.colour) for piece in mark.pieces())])
    step = max(step, 40)

    shapes = []
    for number, column in enumerate(name for name in _COLUMNS if name in used):
        middle = number * step + 2 + ring // 2
        is_leg = len(column) == 1
        path = f"M{middle} 2V{foot}" + ("m-9 5l9-5l9 5m-9-5l2 7" if is_leg else "")
        shapes.append(f'<path d="{path}" fill="none" stroke="{_LINE}" stroke-width="2"/>')
        if is_leg and above:
            shapes.append(f'<circle cx="{middle}" cy="{joint}" r="3.5" fill="{_LINE}"/>')
        shapes.append(_text(middle, foot + 19, _COLUMNS[column], _LINE, 10))
        places = (
            ((column + "A", 4), (column + "B", joint + 6)) if is_leg else ((column, joint + 6),)
        )
        for position, top in places:
            for place, piece in enumerate(_pieces(mark, position)):
                shapes.append(_ring(piece, notation, middle, top + place * _RING, ring))
    width, height = len(used) * step, foot + 22
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="mark" role="img" width="{width}" '
        f'height="{height}" viewBox="0 0 {width} {height}" font-family="sans-serif" '
        f'font-weight="bold" aria-label="{escape(describe(mark, notation))}">'
        f"{''.join(shapes)}</svg>"
    )


def _pieces(mark: Mark, position: str) -> tuple[Piece, ...]:
    stack = mark.at(position)
    return (Piece(UNREAD),) if stack is None else stack


def _words(piece: Piece, notation: Notation) -> str:
    colour = "metal" if piece.kind == "metal" else notation.colour_name(piece.colour)
    ink = f"in {notation.colour_name(piece.ink)}" if piece.ink else ""
    return " ".join(filter(None, (colour, "flag" * (piece.kind == "flag"), piece.inscription, ink)))


def _ring(piece: Piece, notation: Notation, middle: int, top: int, width: int) -> str:
    fill = colour_of("metal" if piece.kind == "metal" else notation.colour_name(piece.colour))
    dashes = ' stroke-dasharray="2 2"' if fill == UNKNOWN else ""
    left, right = middle - width // 2, middle + width // 2
    outline = f"M{left} {top}H{right}"
    if piece.kind == "flag":
        outline += "v2h10v11h-10"
        right += 10
    return (
        f'<path d="{outline}V{top + 15}H{left}Z" fill="{fill}" stroke="#14211f"{dashes}/>'
        + _text(middle, top + 12, piece.inscription, ink_on(fill), 11)
        + _text(right + 3, top + 12, piece.colour, _LINE, 10, "start")
    )


def _text(x: int, y: int, text: str, fill: str, size: int, anchor: str = "middle") -> str:
    if not text:
        return ""
    return (
        f'<text x="{x}" y="{y}" fill="{fill}" font-size="{size}" text-anchor="{anchor}">'
        f"{escape(text)}</text>"
    )
