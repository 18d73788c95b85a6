"""Read a position as people type it: in degrees, or as a grid reference."""

import math
import re

from django.utils.translation import gettext as _

from ringing.errors import RecordError
from ringing.exchange.mapping import to_degrees

_LETTERS = "ABCDEFGHJKLMNOPQRSTUVWXYZ"  # the squares of a grid, five to a row from the north-west
_NUMBER = r"\d{1,3}(?:[.,]\d+)?"
_ANGLE = rf"({_NUMBER})(?:[°:\s]+({_NUMBER})(?:[':\s]+({_NUMBER}))?)?[°'\"\s]*"
_SIGNS = str.maketrans({"′": "'", "’": "'", "″": '"', "”": '"', "º": "°", "−": "-"})
_METRES = r"(\d{1,8})(?:\.\d+)?[\s,;]+(\d{1,8})(?:\.\d+)?"


def read_position(typed: str) -> tuple[float, float]:
    """The latitude and longitude in WGS 84."""
    text = typed.translate(_SIGNS).upper().strip("() ")
    for reader in (_decimal, _with_hemispheres, _lettered_grid, _dutch_grid, _utm):
        if position := reader(text):
            latitude, longitude = position
            if abs(latitude) <= 90 and abs(longitude) <= 180:
                return round(latitude, 6), round(longitude, 6)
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
    """The middle of a square of the British grid (two letters) or the Irish (one)."""
    match = re.fullmatch(r"([HJNOST]?)([A-HJ-Z])\s*(\d+)\s*(\d*)", text)
    if not match or (match[4] and len(match[3]) != len(match[4])):
        return None
    if len(digits := match[3] + match[4]) not in (4, 6, 8, 10):
        return None
    half = len(digits) // 2
    east, north = ((int(part) + 0.5) * 10 ** (5 - half) for part in (digits[:half], digits[half:]))
    row, column = divmod(_LETTERS.index(match[2]), 5)
    east, north = east + column * 100_000, north + (4 - row) * 100_000
    if not match[1]:
        return _from("EPSG:29903", east, north)
    row, column = divmod(_LETTERS.index(match[1]), 5)
    return _from("EPSG:27700", east + (column - 2) * 500_000, north + (3 - row) * 500_000)


def _dutch_grid(text: str) -> tuple[float, float] | None:
    match = re.fullmatch(rf"RD[\s:]*{_METRES}", text)
    if match and int(match[1]) <= 300_000 and 289_000 <= int(match[2]) <= 629_000:
        return _from("EPSG:28992", int(match[1]), int(match[2]))
    return None


def _utm(text: str) -> tuple[float, float] | None:
    """A lone S is refused: it is both "south" and the band of southern Spain."""
    match = re.fullmatch(rf"(?:UTM\s*)?(\d\d?)\s*(NORTH|SOUTH|[C-HJ-NP-RT-X])\s+{_METRES}", text)
    if not match or not 1 <= int(match[1]) <= 60 or not 100_000 <= int(match[3]) < 900_000:
        return None
    south = match[2] == "SOUTH" or match[2] < "N"
    return _from(
        f"EPSG:{(32700 if south else 32600) + int(match[1])}", *map(int, match.group(3, 4))
    )


def _from(crs: str, east: float, north: float) -> tuple[float, float] | None:
    longitude, latitude = to_degrees(crs).transform(east, north)
    return (latitude, longitude) if math.isfinite(latitude + longitude) else None
