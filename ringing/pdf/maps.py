"""A plain projection for a page's maps, true to scale at the middle latitude."""

import math
from dataclasses import dataclass
from typing import Any

from reportlab.graphics.shapes import Path

from ringing.maps import land
from ringing.pdf.style import WIDTH

_KM_A_DEGREE = 111.2


def squeeze_at(latitude: float) -> float:
    """The width of a degree against its height."""
    return max(math.cos(math.radians(latitude)), 0.2)


@dataclass(frozen=True)
class Projection:
    """A map as wide as the page around this middle. `scale` is points to a degree of latitude."""

    north: float
    east: float
    scale: float
    height: float

    def __call__(self, longitude: float, latitude: float) -> tuple[float, float]:
        x = WIDTH / 2 + (longitude - self.east) * squeeze_at(self.north) * self.scale
        return x, self.height / 2 + (latitude - self.north) * self.scale

    @property
    def box(self) -> tuple[float, float, float, float]:
        """West, south, east and north."""
        across, up = WIDTH / 2 / squeeze_at(self.north) / self.scale, self.height / 2 / self.scale
        return self.east - across, self.north - up, self.east + across, self.north + up

    @property
    def points_a_km(self) -> float:
        return self.scale / _KM_A_DEGREE

    def coast(self, **style: Any) -> Path:
        path = Path(**style)
        for first, *others in land(*self.box):
            path.moveTo(*self(*first))
            for corner in others:
                path.lineTo(*self(*corner))
            path.closePath()
        return path
