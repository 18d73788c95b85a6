"""How often the true bird is suggested: `./run test -s tests/benchmarks/suggestions.py`."""

import numpy as np
import pytest

from ringing.demo.loading import load_tables
from tests import misreadings
from tests.schemes import exported, make_scheme, rows_of


@pytest.mark.parametrize(
    ("alike", "flock"),
    [
        ("print", {}),
        ("random", {}),
        ("print", {"with_mate": 0}),
        ("print", {"with_mate": 0, "at_home": 0}),
    ],
    ids=str,
)
def test_suggestions(db, alike, flock):
    scores = []
    for seed in (11, 12, 13):
        table = (
            misreadings.alike_in_print() if alike == "print" else misreadings.alike_at_random(seed)
        )
        tables, truth = misreadings.simulate(seed, table, **flock)
        load_tables(scheme := make_scheme(f"seed-{seed}"), tables)
        scores.append(misreadings.score(tables, truth, rows_of(exported(scheme, "sightings"))))
    means = {name: round(float(np.mean([s[name] for s in scores])), 4) for name in scores[0]}
    print(f"\n{alike} {flock}: {means}")
    assert means["errors held"] == 1
