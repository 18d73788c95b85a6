"""The misreading model beside CJS and the seen-twice rule, on simulated readings; and its speed.

Run with: .venv/bin/python -m tests.benchmarks.misreading study|shapes|weighting|speed [RUNS]
"""

import sys
import time
from itertools import product

import numpy as np

from estimators import false_sighting_chances, fit
from tests.estimators.misread_study import Study

SHAPES = {
    "Lognormal visibility": {"visibility": "lognormal"},
    "Two kinds of bird": {"visibility": "two kinds"},
    "Visibility also varies by season": {"unsteady": 0.4},
    "Away in 15% of seasons": {"away": 0.15},
    "Effort grows sixfold": {"growth": 6},
    "1.5 sightings a season": {"sightings": 1.5},
    "10 sightings a season": {"sightings": 10},
    "Codes issued in runs": {"in_runs": True},
    "Deaths found, birds recaught": {"found": 0.2, "caught": 0.1},
}


def misread(data, survival="~1"):
    return fit("misread", data, formulas={"Phi": survival}, profile="none")


def cjs(data, survival="~1"):
    return fit("cjs", data, formulas={"Phi": survival, "p": "~time"}, profile="none")


def summary(fits, truth):
    """The mean bias, the share of intervals that hold the truth, and the mean standard error."""
    rows = [one.get("Phi") for one in fits]
    return np.mean([(r.estimate - truth, r.lcl < truth < r.ucl, r.se) for r in rows], axis=0)


def trend(fits):
    """The mean slope of logit survival in ten seasons, and how many were significant."""
    rows = [r for one in fits for r in one.coefficients if r.where["term"] == "Time"]
    return 10 * np.mean([r.estimate for r in rows]), sum(r.lcl * r.ucl > 0 for r in rows)


def outcomes(study, case, runs):
    return [study.run([case, run]) for run in range(runs)]


def line(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def luck(made, truth):
    """How far the simulated birds' own survival was from the truth."""
    return np.mean([outcome.survived for outcome in made]) - truth


def study(runs, part=slice(None)):
    cases = product((0.6, 0.85), ("equal", "gamma"), (0, 0.01, 0.03, 0.05))
    for case, (survival, visibility, rate) in list(enumerate(cases))[part]:
        made = outcomes(Study(survival, rate, visibility), case, runs)
        data = [outcome.data() for outcome in made]
        plain = summary(map(cjs, data), survival)
        twice = summary([cjs(outcome.data(least=2)) for outcome in made], survival)
        own = summary(map(misread, data), survival)
        trends = [trend([model(one, "~Time") for one in data]) for model in (cjs, misread) if rate]
        line(
            survival,
            visibility,
            f"{rate:.0%}",
            *(f"{bias:+.4f} ({cover:.0%})" for bias, cover, _ in (plain, twice, own)),
            f"{own[0] - luck(made, survival):+.4f}",
            f"{own[2] / plain[2]:.2f}",
            *(f"{slope:+.2f} ({clear})" for slope, clear in trends),
        )


def shapes(runs):
    for case, (name, options) in enumerate(SHAPES.items(), 100):
        cells = []
        for survival in (0.6, 0.85):
            made = outcomes(Study(survival, **options), case, runs)
            for model in (cjs, misread):
                bias = summary([model(outcome.data()) for outcome in made], survival)[0]
                cells.append(f"{bias - luck(made, survival):+.4f}")
        line(name, *cells)


def weighting(runs):
    """Also the Brier score of the chances that lone sightings are false."""
    for case, (survival, in_runs) in enumerate(product((0.6, 0.85), (False, True)), 200):
        made, cells = outcomes(Study(survival, 0.05, in_runs=in_runs), case, runs), []
        for weighted in (False, True):
            fits = [misread(outcome.data(weighted=weighted)) for outcome in made]
            errors = [
                (false_sighting_chances(one) - outcome.false)[outcome.later & (outcome.counts == 1)]
                for one, outcome in zip(fits, made, strict=True)
            ]
            bias, _, se = summary(fits, survival)
            cells += [f"{bias:+.4f}", f"{se:.4f}", f"{np.mean(np.concatenate(errors) ** 2):.4f}"]
        line(survival, "in runs" if in_runs else "at random", *cells)


def speed(runs):
    for rate in (0.03, 0):
        outcome = Study(misread=rate, ringed=188, seasons=17, sightings=5.6).run(1)
        data, times = outcome.data(), []
        for _ in range(min(runs, 3)):
            start = np.array([time.perf_counter(), time.process_time()])
            fit("misread", data)
            times.append([time.perf_counter(), time.process_time()] - start)
        sightings = outcome.counts[outcome.later].sum()
        line(len(data), sightings, f"{rate:.0%}", *(f"{t:.1f} s" for t in np.min(times, axis=0)))


if __name__ == "__main__":
    part = {f.__name__: f for f in (study, shapes, weighting, speed)}[sys.argv[1]]
    part(int(sys.argv[2]) if len(sys.argv) > 2 else 20)
