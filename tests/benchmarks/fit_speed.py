"""Time and memory of whole fits (pooling, search, Hessian, rank and intervals), default settings.

Run with: .venv/bin/python -m tests.benchmarks.fit_speed
Each case runs in a process of its own, so that the peak memory is its own.
"""

import resource
import subprocess
import sys
import time

import numpy as np

from estimators import fit, read_histories, simulate
from tests.estimators.scenarios import cohorts
from tests.reference import REFERENCE_DATA, ROOT

RUNS = 9
MARK = REFERENCE_DATA / "reference/mark"
BY_TIME = {"Phi": "~time", "p": "~time"}
CASES = {
    "sim_cjs_100k": ("cjs", {"Phi": "~sex*time", "p": "~time"}),
    "sim_ms_10k": ("multistate", {"S": "~stratum", "p": "~stratum"}),
    "sim_cjs_cov_10k": ("cjs", {"Phi": "~time+mass", "p": "~time"}),
    "long": ("cjs", BY_TIME),
    "sparse": ("cjs", BY_TIME),
}


def load(case):
    if case == "long":  # 50,000 birds over 40 occasions
        return simulate("cjs", cohorts(40, 1250), {"Phi": 0.8, "p": 0.4})
    if case == "sparse":  # 160 birds over 40 occasions, three of them without a sighting
        empty = {f"p[time={occasion}]": 0 for occasion in (8, 20, 30)}
        return simulate("cjs", cohorts(40, 8, every=2), {"Phi": 0.7, "p": 0.3, **empty})
    return read_histories(MARK / case / "data.csv")


def clocks():
    """Elapsed time, and the processor time of this process and its children."""
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return np.array([time.perf_counter(), time.process_time() + sum(children[:2])])


def best_time(action):
    times = []
    for _ in range(RUNS):
        start = clocks()
        action()
        times.append(clocks() - start)
    return " | ".join(f"{best:.3f} s" for best in np.min(times, axis=0))


def measure(case):
    (model, formulas), data = CASES[case], load(case)
    seconds = best_time(lambda: fit(model, data, formulas=formulas))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024  # kilobytes, on Linux
    print(f"| {case} | {seconds} | {peak:.0f} MB |")


def main():
    print("| Case | Elapsed | Processor | Peak memory |\n|---|---|---|---|", flush=True)
    for case in CASES:
        subprocess.run([sys.executable, "-m", __spec__.name, case], cwd=ROOT, check=True)
    command = [sys.executable, ROOT / "run", "estimate", "cjs", MARK / "dipper/data.csv"]
    seconds = best_time(lambda: subprocess.run(command, check=True, stdout=subprocess.DEVNULL))
    print(f"| estimate cjs, from start to end | {seconds} | |")


if __name__ == "__main__":
    measure(sys.argv[1]) if sys.argv[1:] else main()
