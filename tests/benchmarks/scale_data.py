"""A simulated national goose scheme, written as the files that a curator would import."""

import csv
import datetime
import random
from dataclasses import dataclass
from itertools import accumulate, product

SLUG = "national"
SEASONS = range(2004, 2024)
SITES, OBSERVERS = 400, 1_500
SURVIVAL = 0.87
REVERSED, MISREAD, IMPOSSIBLE = 0.016, 0.012, 0.002  # shares of readings
COLOURS = {
    "Y": "yellow", "W": "white", "G": "light green", "D": "dark green", "R": "red", "B": "blue",
    "O": "orange", "N": "black", "P": "pink", "V": "violet", "C": "brown", "S": "grey",
}  # fmt: skip
SYMBOLS = "ABCDEFHJKLNPRSTUVXYZ123456789="
_WINTER = 170  # days

SCHEME_FILE = f"""
slug = "{SLUG}"
name = "Simulated national goose scheme"
simulated = true
species = ["Branta leucopsis"]
season_start = "09-01"
curators = ["curator@example.org"]

[marks]
notation = "leg-pair"
colours = {{ {", ".join(f'{letter} = "{name}"' for letter, name in COLOURS.items())} }}
symbols = "{SYMBOLS}"
"""


@dataclass(eq=False)
class Goose:
    ring: str
    mark: str
    sex: str
    seasons: range
    home: int
    mate: "Goose | None" = None


class Flock:
    """Half the birds are ringed as pairs. A bird keeps mostly to one site and its neighbours."""

    def __init__(self, birds, seed=1):
        self.chance = chance = random.Random(seed)
        self.sites = sorted((chance.uniform(51, 55), chance.uniform(3, 9)) for _ in range(SITES))
        self.effort = list(accumulate(1 / rank for rank in range(1, OBSERVERS + 1)))
        rings = ["".join(ring) for ring in product(COLOURS, SYMBOLS)]
        marks = chance.sample([left + right for left, right in product(rings, rings)], birds)
        self.geese = []
        for number, mark in enumerate(marks):
            first = SEASONS[number // 2 * 2 * len(SEASONS) // birds]
            last = first
            while last < SEASONS[-1] and chance.random() < SURVIVAL:
                last += 1
            seasons, home = range(first, last + 1), chance.randrange(SITES)
            goose = Goose(f"N{number:06}", mark, "FM"[number % 2], seasons, home)
            if number % 4 == 1:
                mate = self.geese[-1]
                goose.mate, mate.mate, goose.home = mate, goose, mate.home
            self.geese.append(goose)

    def write(self, folder, sightings):
        (folder / "scheme.toml").write_text(SCHEME_FILE, encoding="utf-8")
        tables = {
            "ringings": self._ringings(),
            "carcasses": self._carcasses(),
            "sightings": self._sightings(sightings),
        }
        for kind, rows in tables.items():
            with (folder / f"{kind}.csv").open("w", encoding="utf-8", newline="") as file:
                first = next(rows)
                csv.writer(file).writerows([first.keys(), first.values()])
                csv.writer(file).writerows(row.values() for row in rows)

    def read(self, goose):
        chance, mark = self.chance, goose.mark
        roll = chance.random()
        if roll >= REVERSED + MISREAD + IMPOSSIBLE:
            return mark
        if roll < REVERSED:
            return mark[2:] + mark[:2]
        place = chance.choice((1, 3))
        wrong = SYMBOLS.replace(mark[place], "") if roll < REVERSED + MISREAD else "GIMOQW0"
        return mark[:place] + chance.choice(wrong) + mark[place + 1 :]

    def meet(self, goose, date):
        """The goose's sighting and, if its mate is alive, the mate's."""
        chance = self.chance
        site = goose.home + (0 if chance.random() < 0.6 else chance.randint(-10, 10))
        [observer] = chance.choices(range(OBSERVERS), cum_weights=self.effort)
        meeting = {"date": date, "observer": f"Observer {observer}", **self._place(site % SITES)}
        season = date.year - (date.month < 9)
        if not (goose.mate and season in goose.mate.seasons):
            return [{"reading": self.read(goose), **meeting, "mate": "", "young": ""}]
        readings = self.read(goose), self.read(goose.mate)
        as_a_pair, young = chance.random() < 0.6, chance.choice((0, 0, 0, 0, 1, 2, 3))
        return [
            {"reading": reading, **meeting}
            | {"mate": mate if as_a_pair else "", "young": young if as_a_pair else ""}
            for reading, mate in (readings, readings[::-1])
        ]

    def _ringings(self):
        for goose in self.geese:
            yield {
                "ring": goose.ring,
                "date": datetime.date(goose.seasons[0], 10, 15),
                "mark": goose.mark,
                "sex": goose.sex,
                "age": "adult" if goose.mate or self.chance.random() < 0.7 else "juvenile",
                "ringer": f"Observer {goose.home % 20}",
                **self._place(goose.home),
            }

    def _carcasses(self):
        for goose in self.geese:
            if goose.seasons[-1] < SEASONS[-1] and self.chance.random() < 0.15:
                date = datetime.date(goose.seasons[-1] + 1, 5, self.chance.randint(1, 31))
                yield {"ring": goose.ring, "date": date, "cause": "shot"}

    def _sightings(self, count):
        """Exactly so many, in the order of their dates."""
        chance, written, lived = self.chance, 0, 0
        bird_seasons = sum(len(goose.seasons) for goose in self.geese)
        for season in SEASONS:
            alive = [goose for goose in self.geese if season in goose.seasons]
            lived += len(alive)
            rows, wanted = [], count * lived // bird_seasons - written
            while len(rows) < wanted:
                date = datetime.date(season, 10, 25) + datetime.timedelta(chance.randrange(_WINTER))
                rows += self.meet(chance.choice(alive), date)
            for row in sorted(rows[:wanted], key=lambda row: row["date"]):
                written += 1
                yield row | {"reference": f"S{written:07}"}

    def _place(self, site):
        latitude, longitude = (round(self.chance.gauss(at, 0.01), 4) for at in self.sites[site])
        return {"site": f"Site {site}", "latitude": latitude, "longitude": longitude}
