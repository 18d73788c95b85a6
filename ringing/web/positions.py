"""Read a position as people type it: in degrees, or as a grid reference."""

import re
from contextlib import suppress

from django.utils.translation import gettext as _

from ringing.errors import RecordError
from ringing.exchange.positions import from_grid, from_reference, from_utm

_NUMBER = r"\d{1,3}(?:[.,]\d+)?"
_ANGLE = rf"({_NUMBER})(?:[°:\s]+({_NUMBER})(?:[':\s]+({_NUMBER}))?)?[°'\"\s]*"
_SIGNS = str.maketrans({"′": "'", "’": "'", "″": '"', "”": '"', "º": "°", "−": "-"})
_METRES = r"(\d{1,8})(?:\.\d+)?[\s,;]+(\d{1,8})(?:\.\d+)?"


def read_position(typed: str) -> tuple[float, float]:
    """The latitude and longitude in WGS 84."""
    text = typed.translate(_SIGNS).upper().strip("() ")
    for reader in (_decimal, _with_hemispheres, _lettered_grid, _dutch_grid, _utm):
        with suppress(RecordError):  # its message is in English only
            if (position := reader(text)) and abs(position[0]) <= 90 and abs(position[1]) <= 180:
                return round(position[0], 6), round(position[1], 6)
    raise RecordError(
        _("This is no position that we can read. Write it like one of these: %(examples)s")
        % {
            "examples": "53.38, 6.15 · 53°22'48\"N 6°09'00\"E · TF 742 447 · RD 205000 599000 · "
            "UTM 32 north 310000 5918000"
        }
    )


def write_position(latitude: float | None, longitude: float | None) -> str:
    if latitude is None or longitude is None:
        return ""
    return ", ".join(f"{one:.6f}".rstrip("0").rstrip(".") for one in (latitude, longitude))


def _number(text: str) -> float:
    return float(text.replace(",", ".") or 0)


def _decimal(text: str) -> tuple[float, float] | None:
    point, comma = r"([+-]?\d{1,3}(?:\.\d+)?)°?", r"([+-]?\d{1,3}(?:,\d+)?)°?"
    if re.fullmatch(r"[+-]?\d+,\d+", text):  # more likely one number than two
        return None
    match = re.fullmatch(rf"{point}[\s,;]+{point}", text) or re.fullmatch(
        rf"{comma},?[\s;]+{comma}", text
    )
    return (_number(match[1]), _number(match[2])) if match else None


def _with_hemispheres(text: str) -> tuple[float, float] | None:
    """O is east, as it is in Dutch and German."""
    match = re.fullmatch(rf"{_ANGLE}[NSZ][\s,;]*{_ANGLE}[EOW]", text) or re.fullmatch(
        rf"[NSZ]\s*{_ANGLE}[,;]?\s*[EOW]\s*{_ANGLE}", text
    )
    if not match:
        return None
    parts = [_number(part) for part in match.groups("")]
    if max(*parts[1:3], *parts[4:]) >= 60:
        return None
    north, east = (d + m / 60 + s / 3600 for d, m, s in (parts[:3], parts[3:]))
    return -north if re.search("[SZ]", text) else north, -east if "W" in text else east


def _lettered_grid(text: str) -> tuple[float, float] | None:
    """The British grid has two letters, and the Irish one."""
    match = re.fullmatch(r"([HJNOST]?[A-HJ-Z])\s*(\d+)\s*(\d*)", text)
    if not match or len(match[2] + match[3]) not in (4, 6, 8, 10):
        return None
    return from_reference(text, *match.groups())


def _dutch_grid(text: str) -> tuple[float, float] | None:
    match = re.fullmatch(rf"RD[\s:]*{_METRES}", text)
    if match and int(match[1]) <= 300_000 and 289_000 <= int(match[2]) <= 629_000:
        return from_grid("EPSG:28992", int(match[1]), int(match[2]))
    return None


def _utm(text: str) -> tuple[float, float] | None:
    """A lone S is refused: it is both "south" and the band of southern Spain."""
    match = re.fullmatch(rf"(?:UTM\s*)?(\d\d?)\s*(NORTH|SOUTH|[C-HJ-NP-RT-X])\s+{_METRES}", text)
    if not match or not 100_000 <= int(match[3]) < 900_000:
        return None
    return from_utm(match[1] + match[2], int(match[3]), int(match[4]))
