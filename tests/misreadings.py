"""A simulated goose scheme with half of its codes issued, and with errors planted in its readings.

Its look-alikes owe nothing to Resight's table. They are either the symbols whose blurred images
in a real typeface are closest, or pairs drawn at random.
"""

import datetime
import random
from itertools import product

import numpy as np
from PIL import Image, ImageDraw, ImageFilter, ImageFont

from tests.reference import ROOT
from tests.schemes import LEG_PAIR

SYMBOLS = LEG_PAIR["symbols"]
_NOT_IN_USE = "BEOSZ4"


def alike_in_print():
    font = ImageFont.truetype(ROOT / "ringing/pdf/fonts/DejaVuSans-Bold.ttf", 40)
    images = {}
    for symbol in SYMBOLS:
        image = Image.new("L", (64, 64))
        ImageDraw.Draw(image).text((32, 32), symbol, fill=255, font=font, anchor="mm")
        images[symbol] = np.asarray(image.filter(ImageFilter.GaussianBlur(3)), float).ravel()
    return {
        a: sorted(set(SYMBOLS) - {a}, key=lambda b: -np.corrcoef(images[a], images[b])[0, 1])[:2]
        for a in SYMBOLS
    }


def alike_at_random(seed):
    order = random.Random(seed).sample(SYMBOLS, len(SYMBOLS))
    return {a: [order[n - 1], order[(n + 1) % len(order)]] for n, a in enumerate(order)}


def simulate(seed, alike, *, seasons=5, readings=3.0, places=20, at_home=0.8, with_mate=0.5):
    """Returns the tables to import, and each sighting's true ring and error by reference."""
    chance = random.Random(seed)
    space = [
        f"{c}{a}{d}{b}" for c, d in LEG_PAIR["colour_pairs"] for a, b in product(SYMBOLS, repeat=2)
    ]
    codes = []
    for code in chance.sample(space, len(space)):
        if len(codes) < len(space) // 2 and _mirror(code) not in codes:
            codes.append(code)
    sites = {
        f"Site {n}": (52 + chance.random() * 2, 4 + chance.random() * 4) for n in range(places)
    }
    tables = {"ringings": [], "carcasses": [], "sightings": []}
    truth, flock, mates = {}, [], {}

    def read(code):
        roll, place = chance.random(), chance.choice((1, 3))
        if roll < 0.01 and code != _mirror(code):
            return _mirror(code), "reversed"
        if 0.01 <= roll < 0.02:
            symbol, error = chance.choice(_NOT_IN_USE), "impossible"
        elif 0.02 <= roll < 0.05:
            others = (
                alike[code[place]] if chance.random() < 0.8 else SYMBOLS.replace(code[place], "")
            )
            symbol, error = chance.choice(others), "misread"
        else:
            return code, ""
        return code[:place] + symbol + code[place + 1 :], error

    for year in range(2000, 2000 + seasons):
        caught = codes[year - 2000 :: 2] if year < 2002 else []
        homes = {code: chance.choice(list(sites)) for code in caught}
        for first, second in zip(caught[::3], caught[1::3], strict=False):
            mates[first], mates[second], homes[second] = second, first, homes[first]
        flock += [(code, homes[code], chance.gammavariate(4, readings / 4)) for code in caught]
        tables["ringings"] += [
            {"ring": f"R{codes.index(code)}", "date": f"{year}-10-01", "mark": code}
            for code in caught
        ]
        for code, home, rate in flock:
            day = chance.expovariate(rate)
            while day < 1:
                site = home if chance.random() < at_home else chance.choice(list(sites))
                reading, error = read(code)
                truth[reference := f"S{len(truth)}"] = (f"R{codes.index(code)}", error)
                seen_with = mates.get(code) if chance.random() < with_mate else None
                tables["sightings"].append(
                    {"reading": reading, "reference": reference, "site": site}
                    | {"date": datetime.date(year, 10, 2) + datetime.timedelta(int(180 * day))}
                    | {"latitude": round(sites[site][0], 3), "longitude": round(sites[site][1], 3)}
                    | {"observer": f"Observer {chance.randrange(40)}"}
                    | {"mate": read(seen_with)[0] if seen_with else ""}
                )
                day += chance.expovariate(rate)
        for goose in [goose for goose in flock if chance.random() > 0.85]:
            flock.remove(goose)
            mates.pop(mates.pop(goose[0], None), None)
            if chance.random() < 0.25:
                ring = f"R{codes.index(goose[0])}"
                tables["carcasses"].append({"ring": ring, "date": f"{year + 1}-06-01"})
    return tables, truth


def score(tables, truth, exported):
    """The figures that matter, from the exported sightings."""
    worn = {row["mark"]: row["ring"] for row in tables["ringings"]}
    died = {row["ring"]: row["date"] for row in tables["carcasses"]}
    right, must_be_held, ranks = [], [], []
    for row in exported:
        ring, error = truth[row["reference"]]
        is_held, as_read = row["status"] == "held", worn.get(row["reading"])
        if not error:
            right.append(is_held)
        elif as_read is None or died.get(as_read, "9999") < row["date"]:
            must_be_held.append(is_held)
        if error == "misread" and as_read is None:
            ranks.append([*row["suggestions"].split(";"), *[""] * 3, ring].index(ring))
    return {
        "sightings": len(exported),
        "errors held": np.mean(must_be_held),
        "right held": np.mean(right),
        "misreads": len(ranks),
        "first": np.mean(np.array(ranks) < 1),
        "first three": np.mean(np.array(ranks) < 3),
    }


def _mirror(code):
    return code[2:] + code[:2]
