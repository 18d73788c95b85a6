"""What anyone but a curator may learn of places and people."""

import math
from functools import cached_property

from django.db.models import F
from django.db.models.functions import Floor

from ringing.models import Capture, Carcass, Observer, Scheme, Sighting, Site

Position = tuple[float, float] | tuple[None, None]

_COARSE = 5  # squares to a degree, of which a blurred position gives the middle
_FINE = 50  # squares to a degree, by which nearness to a sensitive place is judged


def public_position(latitude: float | None, longitude: float | None, site: Site | None) -> Position:
    """The record's latitude and longitude, or else its site's; blurred if the site is sensitive.

    `Blur` also covers records that lie near a sensitive site without naming it.
    """
    if latitude is None and site:
        latitude, longitude = site.latitude, site.longitude
    if latitude is None or longitude is None:
        return None, None
    return blurred(latitude, longitude) if site and site.sensitive else (latitude, longitude)


def blurred(latitude: float, longitude: float) -> tuple[float, float]:
    """The middle of its square. The grid is fixed, since random offsets could be averaged away."""

    def middle(degrees: float, limit: int) -> float:
        return round((min(math.floor(degrees * _COARSE), limit * _COARSE - 1) + 0.5) / _COARSE, 1)

    return middle(latitude, 90), middle(longitude, 180)


def public_name(observer: Observer | None) -> str:
    return observer.name if observer and observer.may_be_named else ""


class Blur:
    """One scheme's sensitive places. Make one for a page or a file, and ask it of each record."""

    def __init__(self, scheme: Scheme) -> None:
        self.scheme = scheme

    def hides(self, latitude: float | None, longitude: float | None, site: Site | None) -> bool:
        """Whether the place is a sensitive site or is near one, so that its name is secret too."""
        if site and site.sensitive:
            return True
        latitude, longitude = public_position(latitude, longitude, site)
        if latitude is None or longitude is None:
            return False
        return (math.floor(latitude * _FINE), math.floor(longitude * _FINE)) in self._squares

    def position(
        self, latitude: float | None, longitude: float | None, site: Site | None
    ) -> Position:
        north, east = position = public_position(latitude, longitude, site)
        if north is not None and east is not None and self.hides(latitude, longitude, site):
            return blurred(north, east)
        return position

    @cached_property
    def _squares(self) -> set[tuple[int, int]]:
        """Around each sensitive site and, since few sites have a position, each record at one."""
        sites = self.scheme.sites.filter(sensitive=True)
        if not sites.exists():
            return set()
        records = (model.objects.filter(site__in=sites) for model in (Capture, Sighting, Carcass))
        return {
            (int(row) + north, int(column) + east)
            for table in (sites, *records)
            for row, column in table.exclude(latitude=None)
            .values_list(Floor(F("latitude") * _FINE), Floor(F("longitude") * _FINE))
            .order_by()
            .distinct()
            for north in (-1, 0, 1)
            for east in (-1, 0, 1)
        }
