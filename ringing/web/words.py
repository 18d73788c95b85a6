"""Colours, marks and dates in the reader's language."""

import datetime

from django.utils.formats import date_format
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy as lazy

from ringing.dates import Precision
from ringing.marks import Mark, Notation, Piece
from ringing.marks.colours import standard_name
from ringing.marks.mark import UNREAD
from ringing.models import Scheme

COLOURS = {
    "red": lazy("red"), "orange": lazy("orange"), "yellow": lazy("yellow"), "lime": lazy("lime"),
    "light green": lazy("light green"), "green": lazy("green"), "dark green": lazy("dark green"),
    "turquoise": lazy("turquoise"), "light blue": lazy("light blue"), "blue": lazy("blue"),
    "dark blue": lazy("dark blue"), "violet": lazy("violet"), "pink": lazy("pink"),
    "light pink": lazy("light pink"), "dark pink": lazy("dark pink"), "brown": lazy("brown"),
    "white": lazy("white"), "grey": lazy("grey"), "black": lazy("black"), "metal": lazy("metal"),
}  # fmt: skip
PLACES = {
    "LA": lazy("left leg, above the joint"),
    "LB": lazy("left leg, below the joint"),
    "RA": lazy("right leg, above the joint"),
    "RB": lazy("right leg, below the joint"),
    "?A": lazy("either leg, above the joint"),
    "?B": lazy("either leg, below the joint"),
    "NC": lazy("neck"),
    "LW": lazy("left wing"),
    "RW": lazy("right wing"),
}
STATUSES = {
    "accepted": lazy("Accepted"),
    "held": lazy("Waits for a curator"),
    "unidentified": lazy("No single bird"),
    "rejected": lazy("Not accepted"),
}
AGES = {"chick": lazy("chick"), "juvenile": lazy("juvenile"), "adult": lazy("adult")}
SEXES = {"F": lazy("female"), "M": lazy("male")}

_LAYOUTS = {
    "leg-pair": lazy(
        "Left colour, left symbol, right colour, right symbol. "
        "Write ? for what you could not read, and __ for a leg with no ring."
    ),
    "quadrants": lazy(
        "Left above . left below | right above . right below. "
        "M is metal, X is no ring, and ? is what you could not read."
    ),
    "engraved": lazy(
        "The ring's colour, a hyphen and the inscription. Write ? for what you could not read."
    ),
    "bto": lazy(
        "A position (LA, LB, RA, RB, NC, LW, RW), then its rings from the top: colour, F for a "
        "flag, text colour, (inscription). Put , between rings and ; between positions."
    ),
    "metal": lazy("The number on the metal ring."),
}


def colour_name(notation: Notation, letter: str) -> str:
    """The scheme's own word, if it is English to an English reader or has no sure translation."""
    if letter == UNREAD:
        return _("unread")
    name = notation.colour_name(letter)
    standard = standard_name(name)
    namesakes = [one for one in notation.colours.values() if standard_name(one) == standard]
    english = str(get_language()).startswith("en") and standard.split()[-1:] == name.split()[-1:]
    return name if english or len(namesakes) > 1 else str(COLOURS.get(standard, name))


def describe(mark: Mark, notation: Notation) -> str:
    def ring(piece: Piece) -> str:
        colour = _("metal") if piece.kind == "metal" else colour_name(notation, piece.colour)
        flag = _("(flag)") if piece.kind == "flag" else ""
        return " ".join(filter(None, (colour, flag, piece.inscription)))

    parts = [
        f"{place}: {_('not seen') if stack is None else ', '.join(map(ring, stack))}"
        for position, place in PLACES.items()
        if (stack := mark.at(position)) != ()
    ]
    return "; ".join(parts) or _("no ring")


def how_to_write(scheme: Scheme) -> str:
    if scheme.marks["notation"] == "layout":
        places = {position: f" {place} " for position, place in PLACES.items()}
        return " ".join(scheme.marks["layouts"][0].upper().format_map(places).split())
    words = str(_LAYOUTS.get(scheme.marks["notation"], scheme.notation.layout))
    if scheme.marks["notation"] == "engraved" and scheme.notation.has_open_sides:
        words += " " + _("Start with L: or R: for the leg.")
    return words


def date_in_words(date: datetime.date, precision: str = "day") -> str:
    if precision == Precision.YEAR:
        return str(date.year)
    if precision == Precision.MONTH:
        return date_format(date, "M Y")
    # Translators: the order of day (j), month (M) and year (Y).
    day = date_format(date, _("j M Y"))
    if precision == Precision.DAY:
        return day
    hedge = _("by %(date)s") if precision == Precision.UNKNOWN else _("about %(date)s")
    return hedge % {"date": day}
