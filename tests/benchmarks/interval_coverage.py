"""How often the 95% intervals cover the truth, in seeded simulations of every family of models.

Run with: .venv/bin/python -m tests.benchmarks.interval_coverage [REPLICATES]
"""

import sys
from collections import defaultdict
from dataclasses import replace

import numpy as np

from estimators import fit, mean_across_time, simulate
from tests.estimators.scenarios import SCENARIOS, cohorts

# With four primaries, staying away can hardly be told from dying.
WEAK = replace(
    SCENARIOS["robust"],
    releases=cohorts(12, 250, every=3, intervals=[0, 0, 1, 0, 0, 2, 0, 0, 1, 0, 0]),
)


def coverage(scenario, replicates, **options):
    """For each quantity, the share of intervals that hold its true value. None is a miss."""
    hits = defaultdict(list)
    for seed in range(replicates):
        result = scenario.fit(scenario.simulate(seed), starts=1, **options)
        for name, row, truth in scenario.against_truth(result):
            hits[name].append(row.lcl is not None and row.lcl <= truth <= row.ucl)
    return {name: np.mean(covered) for name, covered in hits.items()}


def coverage_across_time(replicates, mean=0.65, sd=0.07, years=14):
    hits = defaultdict(list)
    for seed in range(replicates):
        yearly = np.random.default_rng([seed, 1]).normal(mean, sd, years)
        values = {f"Phi[time={year}]": phi for year, phi in enumerate(yearly, 1)}
        data = simulate("cjs", cohorts(years + 1, 150), {**values, "p": 0.6}, seed=seed)
        result = mean_across_time(fit("cjs", data, formulas={"Phi": "~time"}), "Phi")
        for name, truth in (("mean", mean), ("process_sd", sd)):
            hits[name].append(result.get(name).lcl <= truth <= result.get(name).ucl)
    return {name: np.mean(covered) for name, covered in hits.items()}


def report(name, shares):
    values = list(shares.values())
    figures = " | ".join(f"{share:.1%}" for share in (np.mean(values), min(values), max(values)))
    print(f"| {name} | {len(values)} | {figures} |", flush=True)
    return min(values) >= 0.92 and max(values) <= 0.98


def main(replicates=1000):
    print("| Model | Quantities | Coverage | Lowest | Highest |\n|---|---|---|---|---|")
    passed = [report(name, coverage(study, replicates)) for name, study in SCENARIOS.items()]
    passed.append(report("mean across time", coverage_across_time(replicates)))
    # Where the usual intervals are known to fall short. These rows are for information.
    report("weak robust design", coverage(WEAK, replicates // 5))
    report("weak robust design, profile", coverage(WEAK, replicates // 5, profile="all"))
    return int(not all(passed))


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
