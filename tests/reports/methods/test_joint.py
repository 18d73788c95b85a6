import numpy as np
import pytest

from reports.methods import METHODS, Records
from tests.schemes import load, make_scheme

SURVIVAL, SEEN, FOUND, SEASONS = 0.75, 0.7, 0.3, 8


@pytest.mark.parametrize("marked_later", [0, 0.2])
def test_birds_with_only_a_metal_ring_are_not_taken_for_emigrants(db, marked_later):
    """Simulated birds that never leave. Half are not seen until they are caught and marked."""
    marks = {"notation": "engraved", "colours": {"Y": "yellow"}}
    scheme, rng = make_scheme(marks=marks, season_start="01-01"), np.random.default_rng(0)
    files = {"ringings": ["ring,mark,date,age"], "carcasses": ["ring,date"]}
    files["sightings"] = ["reading,date"]
    for bird in range(1_200):
        mark, ringed = f"Y-{bird:04}" * (bird % 2), 2000 + bird // 2 % 5
        files["ringings"].append(f"R{bird},{mark},{ringed}-01-02,adult")
        last = ringed + rng.geometric(1 - SURVIVAL) - 1
        for year in range(ringed + 1, min(last + 1, 2000 + SEASONS)):
            if mark and rng.random() < SEEN:
                files["sightings"].append(f"{mark},{year}-01-02")
            elif not mark and marked_later and rng.random() < marked_later:
                mark = f"Y-{bird:04}"
                files["ringings"].append(f"R{bird},{mark},{year}-01-02,adult")
        if last < 2000 + SEASONS and rng.random() < FOUND:
            files["carcasses"].append(f"R{bird},{last}-07-01")
    for kind, rows in files.items():
        load(scheme, kind, "\n".join(rows))

    method = METHODS["burnham"]
    found = method.estimate(inputs := method.gather(Records(scheme, "Branta leucopsis", 2007)))
    assert method.summary(found, inputs)[0].n == 1_200
    assert abs(found.get("S").estimate - SURVIVAL) < 3 * found.get("S").se < 0.06
    assert found.get("F").estimate > 0.95
