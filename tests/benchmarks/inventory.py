"""Time Green's 1,000 bootstraps, and measure the interval of his inventory by simulation.

Run with: .venv/bin/python -m tests.benchmarks.inventory
"""

import time

import numpy as np

from estimators.classical import modified_inventory, recovery_table, young_and_adult
from tests.estimators.classical.simulate import OLDER, YEARLING, feathers, recoveries

RUNS, SURVIVAL = 300, 0.286


def main():
    for title, errors in (
        ("fixed shapes", ((), ())),
        ("uncertain shapes", ((2.4, 1.7), (3.5, 2.4))),
    ):
        rng, rows, seconds = np.random.default_rng(0), [], []
        for _ in range(RUNS):
            birds = feathers(rng, 136, SURVIVAL)
            began = time.perf_counter()
            found = modified_inventory(
                *birds, yearling=YEARLING + errors[0], older=OLDER + errors[1]
            )
            seconds.append(time.perf_counter() - began)
            row = found.get("S")
            rows.append((row.estimate, row.lcl, row.ucl, row.lcl <= SURVIVAL <= row.ucl))
        mean, low, high, covered = np.mean(rows, axis=0)
        print(
            f"{title}: {np.median(seconds):.3f} s a fit (slowest {max(seconds):.3f}); "
            f"mean S {mean:.3f}, mean interval {low:.3f} to {high:.3f}, covering {covered:.0%}"
        )
    died, followed, young = recoveries(np.random.default_rng(0))
    table = recovery_table(died, followed, young=young)
    began = time.perf_counter()
    young_and_adult(*table)
    print(f"young and adult, {len(died):,} birds: {time.perf_counter() - began:.3f} s")


if __name__ == "__main__":
    main()
