"""What the colours that schemes name look like."""

import re
from functools import lru_cache

UNKNOWN = "#d9dedd"

_COLOURS = {
    "red": "#d32f2f", "orange": "#f57c00", "yellow": "#fdd835", "lime": "#a4dd4a",
    "light green": "#a8e0a0", "green": "#2e8b45", "dark green": "#17552b", "turquoise": "#2bbbad",
    "light blue": "#93cdf2", "blue": "#1e5fc4", "dark blue": "#172e7c", "violet": "#7b3fb0",
    "pink": "#f48fb1", "light pink": "#f9c6d7", "dark pink": "#d81b78", "brown": "#7a4b2a",
    "white": "#ffffff", "grey": "#8e9596", "black": "#1b1b1b", "metal": "#b9c0c4",
}  # fmt: skip
_SYNONYMS = {
    "pale": "light", "gray": "grey", "silver": "grey", "slate": "grey", "purple": "violet",
    "mauve": "violet", "lilac": "violet", "navy": "dark blue", "azure": "light blue",
    "sky": "light", "cyan": "turquoise", "magenta": "dark pink", "carmine": "dark pink",
    "umber": "brown", "niger": "black", "gold": "yellow", "cream": "white",
    "rood": "red", "rot": "red", "oranje": "orange", "geel": "yellow", "gelb": "yellow",
    "groen": "green", "grün": "green", "blauw": "blue", "blau": "blue", "roze": "pink",
    "rosa": "pink", "bruin": "brown", "braun": "brown", "wit": "white", "weiss": "white",
    "grijs": "grey", "grau": "grey", "zwart": "black", "schwarz": "black", "paars": "violet",
    "licht": "light", "hell": "light", "donker": "dark", "dunkel": "dark",
}  # fmt: skip


@lru_cache(maxsize=1_024)
def standard_name(name: str) -> str:
    """`Pale-green` and `lichtgroen` are `light green`. Empty if the name is not known."""
    spaced = re.sub(r"\b(light|pale|dark|licht|hell|donker|dunkel)", r"\1 ", name.casefold())
    words = " ".join(_SYNONYMS.get(word, word) for word in re.findall(r"[^\W\d_]+", spaced))
    found = [known for known in _COLOURS if f" {known} " in f" {words} "]
    return min(found, key=lambda known: (words.index(known), -len(known)), default="")


def colour_of(name: str) -> str:
    """The colour as `#rrggbb`; a pale grey if the name is not known."""
    return _COLOURS.get(standard_name(name), UNKNOWN)


def ink_on(colour: str) -> str:
    """Black or white, whichever can be read on that `#rrggbb`."""
    red, green, blue = ((value / 255) ** 2.2 for value in bytes.fromhex(colour[1:]))
    return "#000000" if 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.18 else "#ffffff"
