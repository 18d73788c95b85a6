"""Simulate a goose scheme, with known survival and known rates of reading errors.

Geese are caught in autumn, watched until spring, and die over the summer, more of them after a
hard winter. Mates are seen together. Birds differ for life in how often they are seen, and now and
then lose a ring. The population that they belong to is counted, and its flocks are aged.
"""

import datetime
import math
import random
import tomllib
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from itertools import product
from pathlib import Path
from statistics import fmean
from typing import Any

SCHEME_FILE = Path(__file__).with_name("geese.toml")

_MARKS = tomllib.loads(SCHEME_FILE.read_text(encoding="utf-8"))["marks"]
_SITES = {
    "North Saltmarsh": (53.47, 6.17),
    "Lake Polder": (53.36, 6.21),
    "Sea Dike Meadows": (53.33, 5.78),
    "Inland Pastures": (52.96, 5.61),
    "River Flats": (52.58, 5.86),
    "Delta Islands": (51.76, 4.21),
}
_OBSERVERS = [f"Observer {number:02}" for number in range(1, 31)]
_EFFORT = [1 / rank for rank in range(1, 31)]  # a few observers make most readings
_BROODS = (1, 2, 3, 4)
_AGED = 2_000  # birds in a season's flock scans


@dataclass(frozen=True)
class Truth:
    """What is planted. Errors are shares of readings; losses are a year's chance for one ring.

    `survival` is that after an average winter, and `winter_effect` the change in its log odds for
    each unit of winter severity.
    """

    survival: float = 0.90
    first_season: int = 2016
    ringed: tuple[int, ...] = (220, 70, 60, 90, 50, 40, 40, 30, 0)
    readings_a_season: float = 6.9
    reversed: float = 0.016
    misread: float = 0.008
    impossible: float = 0.002
    ring_loss: float = 0.003
    divorce: float = 0.017
    carcass_found: float = 0.2
    winter_effect: float = -0.25
    population: int = 60_000
    count_error: float = 0.03


@dataclass
class Simulation:
    """Rows by kind of file. `planted` has each sighting's true ring and error, by reference."""

    tables: dict[str, list[dict[str, Any]]] = field(default_factory=lambda: defaultdict(list))
    planted: dict[str, tuple[str, str]] = field(default_factory=dict)
    errors: Counter[str] = field(default_factory=Counter)


@dataclass(eq=False)
class _Goose:
    ring: str
    wears: str
    sex: str
    ringed: datetime.date
    home: str
    visibility: float
    adult_from: int
    mate: "_Goose | None" = None
    young: int = 0


def simulate(seed: int = 1991, truth: Truth | None = None) -> Simulation:
    return _Flock(random.Random(seed), truth or Truth()).run()


class _Flock:
    def __init__(self, chance: random.Random, truth: Truth) -> None:
        self.chance, self.truth, self.result = chance, truth, Simulation()
        self.geese: list[_Goose] = []
        # Where both rings have one colour, only one of each two mirror images is used.
        self.unused = [
            f"{left}{a}{right}{b}"
            for left, right in _MARKS["colour_pairs"]
            for a, b in product(_MARKS["symbols"], repeat=2)
            if left != right or a <= b
        ]
        chance.shuffle(self.unused)
        self.population = float(truth.population)
        winters = [chance.gauss(0, 1) for _ in truth.ringed]
        self.winters = [round(winter - fmean(winters), 1) for winter in winters]
        efforts = [chance.uniform(0.75, 1.25) for _ in truth.ringed]
        self.efforts = [effort / fmean(efforts) for effort in efforts]

    def run(self) -> Simulation:
        truth = self.truth
        seasons = zip(truth.ringed, self.winters, self.efforts, strict=True)
        for season, (caught, winter, effort) in enumerate(seasons, truth.first_season):
            success = self.chance.uniform(0.03, 0.2)
            self.geese += [self._ring(season) for _ in range(caught)]
            self._pair(season, success)
            self._count(season, success)
            for goose in self.geese:
                if not goose.mate or goose.sex == "F":  # a male goes where his mate does
                    self._watch(goose, season, truth.readings_a_season * effort * goose.visibility)
            self.result.tables["covariates"].append(
                {"season": season, "name": "winter severity", "value": winter}
            )
            living = truth.survival * math.exp(truth.winter_effect * winter)
            survival = living / (living + 1 - truth.survival)
            self.population *= survival
            self.geese = [goose for goose in self.geese if self._survives(goose, season, survival)]
        self.result.tables["sightings"].sort(key=lambda row: row["date"])
        return self.result

    def _ring(self, season: int) -> _Goose:
        chance, ringings = self.chance, self.result.tables["ringings"]
        site, juvenile = chance.choice(list(_SITES)[:3]), chance.random() < 0.15
        goose = _Goose(
            ring=f"SIM{len(ringings) + 1:04}",
            wears=self.unused.pop(),
            sex=chance.choice("FM"),
            ringed=datetime.date(season, 10, chance.choice((8, 15, 22))),
            home=chance.choice(list(_SITES)),
            visibility=chance.gammavariate(4, 1 / 4),
            adult_from=season + 2 * juvenile,
        )
        ringings.append(
            {"ring": goose.ring, "date": goose.ringed, "mark": goose.wears, "sex": goose.sex}
            | {"age": "juvenile" if juvenile else "adult", "ringer": _OBSERVERS[0]}
            | self._place(site)
        )
        return goose

    def _pair(self, season: int, success: float) -> None:
        chance = self.chance
        single = [g for g in self.geese if g.mate is None and g.adult_from <= season]
        # Families are caught together. A widowed bird seldom finds another ringed one.
        looking = [
            g for g in single if chance.random() < (0.7 if g.ringed.year == season else 0.05)
        ]
        by_sex = ([goose for goose in looking if goose.sex == sex] for sex in "FM")
        for female, male in zip(*by_sex, strict=False):
            female.mate, male.mate, male.home = male, female, female.home
            self.result.tables["pairs"].append(
                {"ring": female.ring, "mate_ring": male.ring, "evidence": "sightings"}
                | {"date": datetime.date(season, 10, 22)}
            )
        for goose in (goose for goose in self.geese if goose.sex == "F" and goose.mate):
            goose.young = chance.choice(_BROODS) if chance.random() < success else 0
            if goose.mate:
                goose.mate.young = goose.young

    def _count(self, season: int, success: float) -> None:
        """Three counts of the whole population, a scan of its flocks, and a count of each site."""
        chance, truth, censuses = self.chance, self.truth, self.result.tables["censuses"]
        young_per_pair = success * fmean(_BROODS)
        share = young_per_pair / (young_per_pair + 2)
        self.population /= 1 - share
        dates = [datetime.date(season, 11, 15), *(datetime.date(season + 1, m, 15) for m in (1, 3))]
        for area, date in [*(("", date) for date in dates), *((site, dates[1]) for site in _SITES)]:
            present = self.population / (len(_SITES) if area else 1)
            count = round(present * chance.gauss(1, truth.count_error))
            censuses.append({"season": season, "area": area, "date": date, "count": count})
        young = sum(chance.random() < share for _ in range(_AGED))
        censuses.append({"season": season, "young_share": young / _AGED, "aged": _AGED})

    def _watch(self, goose: _Goose, season: int, readings: float) -> None:
        chance, winter = self.chance, 170
        day = chance.expovariate(readings / winter)
        while day < winter:
            meeting = {
                "date": datetime.date(season, 10, 25) + datetime.timedelta(int(day)),
                "observer": chance.choices(_OBSERVERS, _EFFORT)[0],
            } | self._place(goose.home if chance.random() < 0.7 else chance.choice(list(_SITES)))
            birds = [goose, goose.mate] if goose.mate else [goose]
            seen = [self._read(bird.wears) for bird in birds]
            as_a_pair = goose.mate and chance.random() < 0.6
            for bird, (reading, error), (mate, _) in zip(birds, seen, seen[::-1], strict=True):
                reference = f"S{len(self.result.planted) + 1:05}"
                self.result.planted[reference] = (bird.ring, error)
                self.result.errors[error] += 1
                self.result.tables["sightings"].append(
                    {"reading": reading, "reference": reference, **meeting}
                    | {"mate": mate if as_a_pair else "", "young": bird.young if as_a_pair else ""}
                )
            day += chance.expovariate(readings / winter)

    def _read(self, wears: str) -> tuple[str, str]:
        chance, truth = self.chance, self.truth
        if "_" in wears:
            return wears, "lost_ring"
        roll, place = chance.random(), chance.choice((1, 3))
        if roll < truth.reversed and wears[:2] != wears[2:]:
            return wears[2:] + wears[:2], "reversed"
        if roll > 1 - truth.misread:
            symbol, error = chance.choice(_MARKS["symbols"].replace(wears[place], "")), "misread"
        elif roll > 1 - truth.misread - truth.impossible:
            symbol, error = chance.choice("BEOSZ4"), "impossible"
        else:
            return wears, ""
        return wears[:place] + symbol + wears[place + 1 :], error

    def _survives(self, goose: _Goose, season: int, survival: float) -> bool:
        chance, truth = self.chance, self.truth
        survives = chance.random() < survival
        if goose.mate and (not survives or chance.random() < truth.divorce / 2):
            goose.mate.mate, goose.mate = None, None
        legs = (goose.wears[:2], goose.wears[2:])
        goose.wears = "".join("__" if chance.random() < truth.ring_loss else leg for leg in legs)
        if not survives and chance.random() < truth.carcass_found:
            died = datetime.date(season + 1, 4, 15) + datetime.timedelta(chance.randrange(120))
            self.result.tables["carcasses"].append(
                {"ring": goose.ring, "date": died, "finder": chance.choice(_OBSERVERS)}
                | {"cause": chance.choice(("shot", "shot", "power line", "predator", "unknown"))}
            )
        return survives

    def _place(self, site: str) -> dict[str, Any]:
        latitude, longitude = (round(self.chance.gauss(at, 0.01), 4) for at in _SITES[site])
        return {"site": site, "latitude": latitude, "longitude": longitude}
