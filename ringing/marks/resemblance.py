"""The chance, before any evidence, that two symbols or colours look alike in the field.

The tables are model-made judgements of shape and hue. They include the confusions that Ebbinge,
van Biezen & van der Voet (1991) report: 5, 6 and 8; B for 8 or 9; O for C or D; Y for J; T for a
bar; white and light green. A scheme's own records soon outweigh them.
"""

from ringing.marks.colours import standard_name

UNLIKE = 0.04

_SYMBOLS = {
    0.55: "0O 0D 0Q OQ OD OC 0C CG G6 B8 B9 83 86 89 56 5S 58 69 1I 17 IT IJ IL 7T 2Z EF FP PR RB "
    "HN HM MN KX KR HK UV VY XY A4 TY JY CD -= =# -T MW",
    0.25: "AH AR AN AK AV AX 35 39 23 27 7Z DP FT FK KN KY C6 J1 T1 L1 Y7 Y1 J7 JT JU J3 -1 -7 -# "
    "#H =H #3 #E =2 F7 P9 PB NZ NW NV VW HW 08 06 09 0G OG OU DU S8 S3 B3 BD B6 EB E3 LC LE "
    "49 59 25",
}
_COLOURS = {
    0.8: "white/light green, yellow/lime, orange/red, red/dark pink, pink/light pink, "
    "pink/dark pink, blue/dark blue, black/dark blue, black/dark green, green/dark green, "
    "lime/light green, white/light pink, white/light blue, white/yellow, white/grey, "
    "turquoise/light blue",
    0.4: "yellow/orange, yellow/light green, red/pink, red/brown, orange/pink, orange/brown, "
    "blue/green, blue/violet, blue/light blue, blue/black, dark blue/dark green, dark blue/violet, "
    "black/brown, black/violet, black/green, green/lime, green/light green, green/turquoise, "
    "blue/turquoise, light green/light blue, light green/turquoise, light blue/grey, white/lime, "
    "white/pink, violet/dark pink, violet/pink",
}
_BY_SYMBOLS = {
    frozenset(pair): alike for alike, pairs in _SYMBOLS.items() for pair in pairs.split()
}
_BY_COLOURS = {
    frozenset(pair.split("/")): alike
    for alike, pairs in _COLOURS.items()
    for pair in pairs.split(", ")
}


def of_symbols(first: str, second: str) -> float:
    return _BY_SYMBOLS.get(frozenset((first, second)), UNLIKE)


def of_colours(first: str, second: str) -> float:
    """By their names. Two shades that go by one standard name are as alike as can be."""
    names = frozenset(map(standard_name, (first, second)))
    return 0.9 if len(names) == 1 and "" not in names else _BY_COLOURS.get(names, UNLIKE)
